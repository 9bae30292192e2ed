/* Bare numbers in a column of times. They are spans, unless all of them together show that they are
 * a spreadsheet's dates, Unix times, or clock times without a colon. */
#ifndef STORE_CITIES_BARE_TIMES_H
#define STORE_CITIES_BARE_TIMES_H

#include "store/cities/file.h"
#include "store/cities/moment.h"

/* {0} starts a survey. The counts leave out zeros. */
typedef struct {
    int count;
    int line; /* of the first */
    const char *first;
    double least, most;
    bool has_zero;
    bool padded;      /* one begins with 0, as 0915 does */
    size_t decimals;  /* the most that one has */
    int on_clock;     /* how many could be 915, 9.15 or 91500 */
    int on_minute;    /* how many are whole minutes, if they are days */
    int multiples[2]; /* of 30 and of 50, as round numbers of seconds are */
    int form;         /* set by bare_times_settle */
} BareTimes;

void bare_times_survey(BareTimes *bare, const char *text, double number, int line);
/* Decides on the form, with a note, or refuses numbers that have two likely readings. */
bool bare_times_settle(BareTimes *bare, CityFile *file, ColumnRole role, Error *error);
/* False if the number does not have that form. 0 is empty, since it may stand among clock times. */
bool bare_times_read(const BareTimes *bare, const TimeColumn *column, const char *text,
                     double number, Moment *moment);

#endif
