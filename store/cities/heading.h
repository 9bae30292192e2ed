/* What one heading says, whatever its case, punctuation and bracketed unit. */
#ifndef STORE_CITIES_HEADING_H
#define STORE_CITIES_HEADING_H

#include "store/cities/columns.h"

enum { NO_ROLE = -1 };

typedef struct {
    char text[64]; /* its folded letters and digits */
    int role;      /* of the whole, or NO_ROLE */
    int rank;      /* of several headings for a role, the lowest wins */
    bool yields;   /* it is `driver` or the like, which may not mean the first owner */
    /* One word of it may belong to a pair, as in stop_lat. Then `rest` is "stop". */
    int word_role;
    char rest[64];
} Heading;

Heading heading_read(const char *cell);
/* Whether one of its words begins with one of these. A space after it asks for the whole word. */
bool heading_has(const char *cell, const char *const *beginnings);
/* The commonest heading for the role. */
const char *heading_main(ColumnRole role);
/* Whether the cell is this heading of `--columns`. */
bool heading_equals(const char *cell, const char *wished);

#endif
