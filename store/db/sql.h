/* SQLite statements, as the rest of store/db/ uses them.
 *
 * The first failure sticks: from then on no statement runs and no row comes, until sql_settle
 * reports it. So callers check once, at the end, and a transaction that SQLite has rolled back
 * cannot go on piecemeal. Values are bound, and columns read, from left to right. */
#ifndef STORE_DB_SQL_H
#define STORE_DB_SQL_H

#include <sqlite3.h>

#include "sim/base/alloc.h"
#include "store/database.h"

typedef struct {
    char *text;
    sqlite3_stmt *handle;
} PreparedStatement;

struct Database {
    sqlite3 *handle;
    char *path;
    int format;     /* of the file; 0 while it is empty */
    bool keeps_wal; /* it writes through a write-ahead log, which closing folds back in */
    Error failure;
    Roads *roads; /* the last network loaded, or NULL */
    LIST_OF(PreparedStatement) prepared;
};

typedef struct {
    Database *database;
    sqlite3_stmt *handle; /* NULL after a failure to prepare it */
    int bound;
    int read;
} Statement;

bool sql_ok(const Database *database);
/* Each records a failure, unless there is one already. The first explains SQLite's last error. */
void sql_fail(Database *database);
void sql_refuse(Database *database, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3, 4);
/* Ends an operation: commits an open transaction, or rolls it back and reports the failure. */
bool sql_settle(Database *database, Error *error);

/* Closes the connection, if there is one. */
void sql_disconnect(Database *database);

/* Any number of statements, with no values. */
void sql_execute(Database *database, const char *script);
/* The first column of the first row, or 0. */
int64_t sql_number(Database *database, const char *text);
/* Runs one of SQLite's checks, and refuses a file that fails it. */
void sql_check_pages(Database *database, const char *pragma);

/* Each text is prepared only once. It may name lists of columns (columns.h). */
Statement sql_statement(Database *database, const char *text);
/* The same, with `id` bound. */
Statement sql_statement_for(Database *database, const char *text, int64_t id);

void sql_bind_int(Statement *statement, int64_t value);
/* NULL if `value` is `none`. */
void sql_bind_optional(Statement *statement, int value, int none);
void sql_bind_real(Statement *statement, double value);
void sql_bind_hash(Statement *statement, uint64_t hash);
void sql_bind_copy(Statement *statement, const char *text);
/* These borrow their value until the statement has run. `text` may be NULL. */
void sql_bind_text(Statement *statement, const char *text);
void sql_bind_blob(Statement *statement, const Buffer *bytes);

/* Moves to the next row. After the last, the statement is ready for new values. */
bool sql_next(Statement *statement);
/* Runs a statement that gives no rows. */
void sql_run(Statement *statement);

/* Whether the next column is NULL, in which case it is passed. */
bool sql_skip_null(Statement *statement);
/* Text or a fraction, which SQLite would cut to a whole number, gives INT64_MIN. */
int64_t sql_int64(Statement *statement);
/* Clamped to the range of int. */
int sql_int(Statement *statement);
int sql_optional(Statement *statement, int none);
/* NULL is NAN, and text is -DBL_MAX. */
double sql_real(Statement *statement);
/* 0 unless it is written as sql_bind_hash writes it. */
uint64_t sql_hash(Statement *statement);
/* The position of the text among `names`. An unknown name is a failure, and gives 0. */
int sql_choice(Statement *statement, const char *const *names);
/* Text and bytes are valid until the next row. Only sql_optional_text may give NULL. */
const char *sql_text(Statement *statement);
const char *sql_optional_text(Statement *statement);
const unsigned char *sql_blob(Statement *statement, size_t *length);

#endif
