/* Progress on stderr: on a terminal a bar that is redrawn, elsewhere a plain line now and then.
 * Work that ends quickly shows nothing. */
#ifndef SIM_STUDY_METER_H
#define SIM_STUDY_METER_H

#include "sim/base/error.h"

typedef struct {
    bool terminal;
    bool drawn;
    double started; /* seconds on the monotonic clock */
    double due;     /* seconds after the start */
} Meter;

typedef struct {
    char text[32];
} SpanText;

Meter meter_new(void);
double meter_elapsed(const Meter *meter);
/* `fraction` is how much is done, from 0 to 1. The text is the program's own, in ASCII. */
void meter_show(Meter *meter, double fraction, const char *format, ...) PRINTF_LIKE(3, 4);
/* Takes the bar off the screen, before anything else is printed. */
void meter_clear(Meter *meter);

/* Real time for people, such as "42s", "3m 05s" or "2h 10m". */
SpanText meter_span(double seconds);

/* Prints one line, which may quote users' text, to stderr. */
void meter_say(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
