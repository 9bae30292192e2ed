/* One cell of a column of times, as people and programs write them. */
#ifndef STORE_CITIES_MOMENT_H
#define STORE_CITIES_MOMENT_H

#include <stdbool.h>

typedef enum {
    MOMENT_EMPTY,
    MOMENT_SPAN,  /* 90s, 1h 30m, 0 days 00:15:00 */
    MOMENT_CLOCK, /* 9:15, 09:15:30.5, 9:15 AM */
    MOMENT_DATED, /* 2025-03-04T09:15Z, 4 Mar 2025 9:15, 04/03/2025 9:15 */
} MomentKind;

typedef struct {
    MomentKind kind;
    double seconds;       /* of the span, or since midnight, less the zone's offset */
    char zone[8];         /* "" for none, "utc" for any offset, or a name such as "cet" */
    int year, month, day; /* not checked against the calendar */
    bool may_swap;        /* it was written as day, month, year, or as month, day, year */
    bool dotted;          /* with full stops, which go with the day first */
} Moment;

/* False for any other text, and for a bare number. */
bool moment_read(const char *text, Moment *moment);
/* The days since 1970, with day and month swapped or not. False if there is no such date. */
bool moment_day(const Moment *moment, bool swapped, long *day);

#endif
