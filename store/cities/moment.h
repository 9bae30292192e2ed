/* One cell of a column of times, as people and programs write them. */
#ifndef STORE_CITIES_MOMENT_H
#define STORE_CITIES_MOMENT_H

#include <stdbool.h>

typedef enum {
    MOMENT_EMPTY,
    MOMENT_SPAN,  /* 90s, 1h 30m, 0 days 00:15:00, PT15M */
    MOMENT_CLOCK, /* 9:15, 09:15:30.5, 9:15 AM */
    MOMENT_DATED, /* 2025-03-04T09:15Z, 4 Mar 2025 9:15, 04/03/2025 9:15 */
} MomentKind;

typedef enum {
    WINDOW_NO,
    WINDOW_OR_ZONE, /* 2025-03-04 09:15-10:00, which is read with a zone */
    WINDOW_YES,     /* 9:15 to 10:00, of which the start is read */
} Window;

typedef struct {
    MomentKind kind;
    double seconds;       /* of the span, or since midnight, less the zone's offset */
    int offset;           /* of the zone, in seconds */
    char zone[8];         /* "" for none, "utc" for any offset, or a name such as "cet" */
    int year, month, day; /* not checked against the calendar */
    bool may_swap;        /* it was written as day, month, year, or as month, day, year */
    bool lacks_clock;     /* it is only a date */
    bool says_half;       /* by AM or PM */
    Window window;
} Moment;

/* False for any other text, and for a bare number that is no date such as 20250304. */
bool moment_read(const char *text, Moment *moment);
/* Whether the text would be a date, or a date and a time, if it had a year. */
bool moment_lacks_year(const char *text);
/* Whether two cells give one time, however they spell it. An empty or NULL one is like no other. */
bool moment_same(const char *a, const char *b);
/* Leaves the time as its clock showed it. */
void moment_drop_zone(Moment *moment);
/* The days since 1970, with day and month swapped or not. False if there is no such date. */
bool moment_day(const Moment *moment, bool swapped, long *day);

#endif
