/* What a table's columns can mean, and the text of `--columns`, which assigns those roles. */
#ifndef STORE_CITIES_COLUMNS_H
#define STORE_CITIES_COLUMNS_H

#include "sim/base/error.h"

/* Up to COLUMN_TO they come in pairs, and a table has one of those pairs. */
typedef enum {
    COLUMN_X,
    COLUMN_Y,
    COLUMN_LONGITUDE,
    COLUMN_LATITUDE,
    COLUMN_FROM,
    COLUMN_TO,
    COLUMN_DISTANCE,
    COLUMN_SALESMAN,
    COLUMN_NAME,
    COLUMN_ID,
    COLUMN_PLACED, /* from here on, they matter only in a day */
    COLUMN_DATE,
    COLUMN_READY,
    COLUMN_SERVICE,
    COLUMN_PICKUP,
    COLUMN_PICKUP_X, /* or its longitude */
    COLUMN_PICKUP_Y,
    COLUMN_ON, /* from here on, they are a fleet's */
    COLUMN_OFF,
    COLUMN_SPEED,
    COLUMN_CAPACITY,
    COLUMN_PLACE,
    COLUMN_ROLES,
} ColumnRole;
extern const char *const role_names[];

enum { NO_COLUMN = -1, NO_PAIR = -1, MOST_COLUMNS = 20000 };

/* What the user asked for. {0} asks for nothing. */
typedef struct {
    char heading[COLUMN_ROLES][200]; /* "" unless it was given by heading */
    int number[COLUMN_ROLES];        /* from 1; 0 unless it was given by number */
    int position[COLUMN_ROLES];      /* in the text, from 1; 0 if it was not given */
} Wishes;

/* `text` may be NULL. */
bool wishes_parse(const char *text, Wishes *wishes, Error *error);
/* The first role of the pair that they speak of, or NO_PAIR. */
int wishes_pair(const Wishes *wishes);

#endif
