/* One column's times for some of a file's places, read as a whole. */
#ifndef STORE_CITIES_TIME_SERIES_H
#define STORE_CITIES_TIME_SERIES_H

#include "sim/base/alloc.h"
#include "store/cities/file.h"
#include "store/cities/moment.h"

typedef struct {
    const Place *place; /* NULL for a log's row, of which only the placing is read */
    int line;
    Duration *time; /* where it belongs in the instance */
    const char *text;
    const char *date; /* from a column of its own, or NULL */
    Moment moment;
    bool lacks_date; /* it is a clock time, to which another time has lent its date */
    long day;        /* since 1970, if it has a date */
} Stamp;

typedef struct {
    CityFile *file;
    ColumnRole role;
    int turned;        /* how many clock times were moved on by a turn of the dial */
    bool borrows_zone; /* some clock time was taken to be in the zone of the orders */
    Stamp *items;
    int count;
    int capacity;
} Series;

/* Does nothing unless it is `wanted`, and the file has the column. */
void series_add(Series *series, bool wanted, const Place *place, Duration *time);
/* Reads each stamp's text, with its date if that has a column of its own. */
bool series_read(Series *series, Error *error);

static inline double stamp_since(const Stamp *from, const Stamp *to) {
    return (double)(to->day - from->day) * 86400 + (to->moment.seconds - from->moment.seconds);
}

#endif
