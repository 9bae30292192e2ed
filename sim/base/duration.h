/* Spans and instants of time, in integer nanoseconds. */
#ifndef SIM_BASE_DURATION_H
#define SIM_BASE_DURATION_H

#include <stdint.h>

#include "sim/base/error.h"

typedef int64_t Duration;

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
/* The most that a user may give: 10,000 hours. Sums of a few such spans cannot overflow. */
#define DURATION_MAX (SECOND * 3600 * 10000)
/* A time that no run reaches, and to which a few spans can still be added. */
#define NEVER (INT64_MAX / 2)
/* That of something that has not happened. */
enum { NOT_YET = -1 };

static inline Duration earlier(Duration a, Duration b) {
    return a < b ? a : b;
}

static inline Duration later(Duration a, Duration b) {
    return a > b ? a : b;
}

typedef struct {
    char text[32];
} DurationText;

/* Reads "250ms", "1.5 s", "30m", "1h" (also ns, us, min); a bare number is seconds. */
bool duration_parse(const char *text, Duration *duration, Error *error);
/* For people: about four digits and a unit, such as "12.35ms". */
DurationText duration_format(Duration duration);
double duration_seconds(Duration duration);

#endif
