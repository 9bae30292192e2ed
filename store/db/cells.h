/* Structs as rows. A list of cells says which member goes into which column, and storing, loading,
 * checking ranges and checksums all follow that one list. */
#ifndef STORE_DB_CELLS_H
#define STORE_DB_CELLS_H

#include "store/db/columns.h"
#include "store/db/sql.h"

typedef enum {
    CELL_COUNT,    /* an int, not negative */
    CELL_CITY,     /* an int */
    CELL_SITE,     /* an int: a city, or on roads a node after them */
    CELL_SALESMAN, /* an int */
    CELL_AGENT,    /* an int */
    CELL_CODE,     /* an enum, stored as its position among `words` */
    CELL_WORD,     /* an enum, stored as that word */
    CELL_FLAG,     /* a bool */
    CELL_TIME,     /* a Duration, with room to add a few up */
    CELL_SUM,      /* a Duration that is such a sum */
    CELL_HASH,     /* a uint64_t */
    CELL_REAL,     /* a double */
    CELL_LENGTH,   /* a double that is finite and not negative */
    /* Bytes that are not UTF-8 are spelt out, or Python could not read the column. */
    CELL_CHARS,  /* an array of char */
    CELL_STRING, /* a char *, which the struct owns */
} CellType;

/* A list of cells ends with {0}. */
typedef struct {
    const char *column;
    size_t member;
    size_t size;
    CellType type;
    int checksum_since; /* the first format whose checksum covers it; 0 for every one */
    bool optional;      /* NULL stands for `none`, for NAN, or for a null pointer */
    int64_t none;
    const char *const *words;
} Cell;

#define MEMBER(type, member) offsetof(type, member), sizeof(((type *)NULL)->member)
#define NULL_FOR(value) .optional = true, .none = (value)

/* In `text`, @ stands for the cells' columns, and # for a parameter for each. */
Statement cells_statement(Database *database, const Cell *cells, const char *text);
void cells_bind(Statement *statement, const Cell *cells, const void *item);
/* Returns whether all is in range. `instance` may be NULL where no cell is a city or an agent. */
bool cells_read(Statement *row, const Cell *cells, const Instance *instance, void *item);
/* Folds in the cells that the checksum covers in this format. */
uint64_t cells_hash(uint64_t hash, const Cell *cells, const void *item, int format);

/* The same for a list of settings. Texts are borrowed, from the setup or the row. */
void cells_bind_settings(Statement *statement, SettingList list, const Setup *setup);
void cells_read_settings(Statement *row, SettingList list, Setup *setup);

/* A table that holds an array for each run or instance. */
typedef struct {
    const char *name;
    const char *owner;   /* the column of that run's or instance's id */
    const char *counter; /* the column that numbers the items; NULL if the first cell sorts them */
    int first;           /* the first item's number */
    size_t item_size;
    const Cell *cells;
} ArrayTable;

void array_store(Database *database, const ArrayTable *table, int64_t id, const void *items,
                 int count);
int array_count(Database *database, const ArrayTable *table, int64_t id);
/* Returns whether there are just so many, numbered in turn, and all in range. */
bool array_load(Database *database, const ArrayTable *table, int64_t id, const Instance *instance,
                void *items, int count);
uint64_t array_hash(uint64_t hash, const ArrayTable *table, const void *items, int count,
                    int format);

#endif
