/* A table for the terminal, with columns aligned by the width of their UTF-8 text.
 *
 * Cells are added row by row, left to right, and may hold users' text: it is made safe to print.
 * {0} is a table with no columns. */
#ifndef SIM_VIEW_TABLE_H
#define SIM_VIEW_TABLE_H

#include <stdio.h>

#include "sim/base/alloc.h"
#include "sim/base/error.h"

typedef enum { ALIGN_LEFT, ALIGN_RIGHT } Alignment;

typedef struct {
    char *text;
    int width;
} TableCell;

typedef struct {
    LIST_OF(Alignment) columns;
    LIST_OF(TableCell) cells; /* the headings, then the rows */
} Table;

/* All columns come before the first cell. If every heading is "", there is no heading line. */
void table_column(Table *table, const char *heading, Alignment alignment);
/* Adds columns up to the first NULL. A heading that begins with '>' is aligned to the right. */
void table_columns(Table *table, const char *const *headings);
#define TABLE_COLUMNS(table, ...) table_columns(table, (const char *[]){__VA_ARGS__, NULL})

void table_text(Table *table, const char *text);
void table_cell(Table *table, const char *format, ...) PRINTF_LIKE(2, 3);
/* With this many decimals; NAN is shown as "-". */
void table_number(Table *table, double value, int decimals);
/* A distance: two decimals, or six significant digits where it is very small or very large. */
void table_length(Table *table, double value);

typedef struct {
    char text[32];
} LengthText;

/* The same outside a table. */
LengthText table_length_text(double value);

/* In terminal columns. Where the system has no UTF-8 locale, each character counts as one. */
int table_width_of(const char *text);

/* Stops early once the stream has failed. */
void table_print(const Table *table, FILE *stream);
void table_free(Table *table);

#endif
