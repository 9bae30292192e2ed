/* What a table's columns can mean, and the text of `--columns`, which assigns those roles. */
#ifndef STORE_CITIES_COLUMNS_H
#define STORE_CITIES_COLUMNS_H

#include "sim/base/error.h"

/* Up to ROLE_TO they come in pairs, and a table has one of those pairs. */
typedef enum {
    ROLE_X,
    ROLE_Y,
    ROLE_LONGITUDE,
    ROLE_LATITUDE,
    ROLE_FROM,
    ROLE_TO,
    ROLE_DISTANCE,
    ROLE_SALESMAN,
    ROLE_NAME,
    ROLE_ID,
    ROLE_PLACED,
    ROLE_COUNT,
} Role;
extern const char *const role_names[];

enum { NO_COLUMN = -1, NO_PAIR = -1, MOST_COLUMNS = 20000 };

/* What the user asked for. {0} asks for nothing. */
typedef struct {
    char heading[ROLE_COUNT][200]; /* "" unless it was given by heading */
    int number[ROLE_COUNT];        /* from 1; 0 unless it was given by number */
    int position[ROLE_COUNT];      /* in the text, from 1; 0 if it was not given */
} Wishes;

/* `text` may be NULL. */
bool wishes_parse(const char *text, Wishes *wishes, Error *error);
/* The first role of the pair that they speak of, or NO_PAIR. */
int wishes_pair(const Wishes *wishes);

#endif
