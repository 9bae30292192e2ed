/* Rows of named fields, as a query gives them, and their form in JSON. */
#ifndef STORE_ROWS_H
#define STORE_ROWS_H

#include "sim/base/buffer.h"
#include "store/field.h"

typedef struct {
    int count;
    const char *const *names;
    const Field *fields; /* NULL in the heading that comes before a result's rows */
} Row;

/* Takes a heading, then its rows, each valid only during the call. False asks for no more. */
typedef struct {
    bool (*take)(void *context, const Row *row);
    void *context;
} RowSink;

/* Appends the members of a JSON object, without its braces. A repeated name gets its position
 * after it, as in "n:2". An infinity is null, and a byte that is not UTF-8 is U+FFFD. */
void row_add_json_members(Buffer *json, const Row *row);

#endif
