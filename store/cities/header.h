/* Finds the roles of a table's columns: as `--columns` says, and else by their headings. */
#ifndef STORE_CITIES_HEADER_H
#define STORE_CITIES_HEADER_H

#include "store/cities/file.h"

#define TOO_MANY_CELLS                                                                             \
    "%d cells, but the table has %d columns; quote any cell that holds the separator"

Columns columns_none(void);
bool columns_use(const Columns *columns, int column);
/* The columns without a role that pass the test. To be freed. */
Ints columns_find_unused(const Sheet *sheet, const Columns *columns,
                         bool (*test)(const Sheet *sheet, int column));
/* As heading_has. */
bool header_has(const Sheet *sheet, int column, const char *const *beginnings);

/* The table must begin within this many rows that are not empty. */
enum { ROWS_SEARCHED = 100 };

/* The row that is `sure` to be the header, since it names x and y, or latitude and longitude, or
 * holds a wished heading. Where coordinates are not needed, it may be the one that names the most
 * roles. Else -1. */
int header_find(const CityFile *file, const Sheet *sheet, bool *sure);
/* Whether the row names any pair, if only as `stop_lat` and `stop_lon` do. */
bool header_names_pair(const SheetRow *row);

/* Fills in the roles that `columns` lacks. It may be left without a pair. `width` is the table's.
 */
bool header_match(CityFile *file, const SheetRow *header, int width, Columns *columns,
                  Error *error);
/* The column with the heading that this option wishes for. */
bool header_choose(const CityFile *file, const SheetRow *header, const char *option,
                   const char *wished, int *found, Error *error);
void header_note_ignored(CityFile *file, const SheetRow *header, const Columns *columns);
/* Why the header names no pair, if one half is there or is misspelt; else nothing is appended. */
void header_explain(const SheetRow *header, Buffer *cause);

typedef struct {
    char text[44];
} ColumnName;

/* For `--columns`: its heading if that will do, or else its number. */
ColumnName header_name(const SheetRow *header, int column);
/* The first few of those names, in quotes and with commas between. The caller frees it. */
char *header_list(const SheetRow *header, const Ints *columns);
/* The value of `--columns` that gives `first` the role. Unless `second` is NO_COLUMN, it gets the
 * other role of the pair. */
ShellWord header_wish(const CityFile *file, const SheetRow *header, int role, int first,
                      int second);

#endif
