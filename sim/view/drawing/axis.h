/* An axis of a figure: a range that holds all the data, round ticks, and the way to pixels. */
#ifndef SIM_VIEW_AXIS_H
#define SIM_VIEW_AXIS_H

#include <stdbool.h>

enum { MAX_TICKS = 12 };

typedef struct {
    double value;
    char label[32];
} Tick;

typedef struct {
    double least, most; /* least < most */
    bool logarithmic;
    double zero;       /* on a logarithmic axis, the value that stands for 0; or 0 */
    double start, end; /* the pixels of least and most; the caller sets them */
    Tick ticks[MAX_TICKS];
    int tick_count; /* at least two */
} Axis;

/* Of the finite values seen. {0} has seen none. */
typedef struct {
    int count;
    double least, most;
    double least_positive; /* or 0 */
} Range;

void range_widen(Range *range, double value);

typedef enum { AXIS_NUMBER, AXIS_WHOLE, AXIS_SECONDS } AxisUnit;

/* Logarithmic if the values span over a factor of 20. The labels of seconds have units. */
Axis axis_fit(Range range, AxisUnit unit);

/* A value outside the range is put on its edge. */
double axis_place(const Axis *axis, double value);

#endif
