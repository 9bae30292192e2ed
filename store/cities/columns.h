/* What a table's columns can mean, and the text of `--columns`, which assigns those roles. */
#ifndef STORE_CITIES_COLUMNS_H
#define STORE_CITIES_COLUMNS_H

#include "sim/base/buffer.h"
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
    COLUMN_PROMISED,
    COLUMN_DEADLINE,
    COLUMN_PREPARATION, /* from here to COLUMN_SERVICE, they are spans */
    COLUMN_PROMISED_WITHIN,
    COLUMN_SERVICE,
    COLUMN_SIZE,
    COLUMN_PICKUP,
    COLUMN_PICKUP_X, /* or its longitude */
    COLUMN_PICKUP_Y,
    COLUMN_DROPOFF,
    COLUMN_ON, /* from here on, they are a fleet's */
    COLUMN_OFF,
    COLUMN_SPEED,
    COLUMN_CAPACITY,
    COLUMN_WAGE,
    COLUMN_PLACE,
    COLUMN_ROLES,
} ColumnRole;
extern const char *const role_names[];

static inline bool role_is_span(ColumnRole role) {
    return role >= COLUMN_PREPARATION && role <= COLUMN_SERVICE;
}

enum { NO_COLUMN = -1, NO_PAIR = -1, MOST_COLUMNS = 20000 };

typedef struct {
    int of[COLUMN_ROLES];
    int pair; /* the first role of the pair that the table has, or NO_PAIR */
    /* If that pair has one column, its cells hold both coordinates. */
    bool y_first;
    bool may_be_degrees; /* nothing says whether x and y are, so their values decide */
} Columns;

/* The files of a run. A role names its file by a prefix, as in fleet.lat. */
typedef enum { PART_CITIES, PART_FLEET, PART_MATRIX, PARTS } Part;
extern const char *const part_prefixes[];

/* What the user asked for. {0} asks for nothing. */
typedef struct {
    char heading[COLUMN_ROLES][200]; /* "" unless it was given by heading */
    int number[COLUMN_ROLES];        /* from 1; 0 unless it was given by number */
    int position[COLUMN_ROLES];      /* in the text, from 1; 0 if it was not given */
} Wishes;

/* Those that have this part's prefix. `text` may be NULL. */
bool wishes_parse(const char *text, Part part, Wishes *wishes, Error *error);
/* Appends to `merged` the items of `added`, each with the part's prefix, and then those of `given`
 * that they do not contradict. */
void wishes_merge(const char *given, Part part, const char *added, Buffer *merged);
/* The first role of the pair that they speak of, or NO_PAIR. */
int wishes_pair(const Wishes *wishes);

#endif
