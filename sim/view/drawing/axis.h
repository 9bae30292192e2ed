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
    double start, end; /* the pixels of least and most; the caller sets them */
    Tick ticks[MAX_TICKS];
    int tick_count; /* at least two */
} Axis;

/* With no data, pass least > most. */
Axis axis_linear(double least, double most);
/* Logarithmic, for positive seconds; the labels have units. */
Axis axis_of_times(double least, double most);

/* A value outside the range is put on its edge. */
double axis_place(const Axis *axis, double value);

#endif
