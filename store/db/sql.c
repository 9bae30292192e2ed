#include "store/db/sql.h"

#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/db/columns.h"

bool sql_ok(const Database *database) {
    return database->failure.kind == ERROR_NONE;
}

void sql_refuse(Database *database, ErrorKind kind, const char *format, ...) {
    if (!sql_ok(database)) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(database->failure.message, sizeof database->failure.message, format, arguments);
    va_end(arguments);
    database->failure.kind = kind;
    error_prefix(&database->failure, "%.400s: ", database->path);
}

static void fail_input_output(Database *database) {
    int cause = 0;
    sqlite3_file_control(database->handle, "main", SQLITE_FCNTL_LAST_ERRNO, &cause);
    cause = cause != 0 ? cause : sqlite3_system_errno(database->handle);
    sql_refuse(database, ERROR_SYSTEM, "cannot read or write the database: %s",
               cause != 0 ? strerror(cause) : "the disk is full or faulty");
}

void sql_fail(Database *database) {
    const char *message = sqlite3_errmsg(database->handle);
    switch (sqlite3_errcode(database->handle)) {
    case SQLITE_BUSY:
    case SQLITE_PROTOCOL:
        sql_refuse(database, ERROR_SYSTEM,
                   "the database is locked by another program; try again once that has finished");
        break;
    case SQLITE_READONLY:
        sql_refuse(database, ERROR_SYSTEM, "the database or its folder is read-only");
        break;
    case SQLITE_FULL:
        sql_refuse(database, ERROR_SYSTEM, "the disk is full; the runs stored so far are safe");
        break;
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        fail_input_output(database);
        break;
    case SQLITE_NOMEM:
    case SQLITE_TOOBIG:
        sql_refuse(database, ERROR_SYSTEM, "%s", message);
        break;
    default: /* Our own statements fail otherwise only where tables were damaged or changed. */
        sql_refuse(database, ERROR_USER, "the database is corrupt: %s", message);
    }
}

bool sql_settle(Database *database, Error *error) {
    for (int i = 0; i < database->prepared.count; i++) {
        sqlite3_reset(database->prepared.items[i].handle);
    }
    if (database->handle != NULL && !sqlite3_get_autocommit(database->handle)) {
        sql_execute(database, "COMMIT");
        if (!sql_ok(database)) {
            sqlite3_exec(database->handle, "ROLLBACK", NULL, NULL, NULL);
        }
    }
    if (sql_ok(database)) {
        return true;
    }
    *error = database->failure;
    database->failure.kind = ERROR_NONE;
    return false;
}

void sql_disconnect(Database *database) {
    roads_free(database->roads);
    database->roads = NULL;
    for (int i = 0; i < database->prepared.count; i++) {
        sqlite3_finalize(database->prepared.items[i].handle);
        free(database->prepared.items[i].text);
    }
    free(database->prepared.items);
    memset(&database->prepared, 0, sizeof database->prepared);
    sqlite3_close(database->handle);
    database->handle = NULL;
}

void sql_execute(Database *database, const char *script) {
    if (sql_ok(database) && sqlite3_exec(database->handle, script, NULL, NULL, NULL) != SQLITE_OK) {
        sql_fail(database);
    }
}

int64_t sql_number(Database *database, const char *text) {
    Statement statement = sql_statement(database, text);
    int64_t number = sql_next(&statement) ? sql_int64(&statement) : 0;
    sqlite3_reset(statement.handle);
    return number;
}

void sql_check_pages(Database *database, const char *pragma) {
    Statement check = sql_statement(database, pragma);
    if (sql_next(&check) && strcmp(sql_text(&check), "ok") != 0) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: some of its pages are damaged");
    }
}

Statement sql_statement(Database *database, const char *text) {
    Statement statement = {.database = database};
    for (int i = 0; i < database->prepared.count; i++) {
        if (strcmp(database->prepared.items[i].text, text) == 0) {
            statement.handle = database->prepared.items[i].handle;
            sqlite3_reset(statement.handle);
            return statement;
        }
    }
    if (!sql_ok(database)) {
        return statement;
    }
    OWNED char *expanded = columns_expand(text, database->format);
    if (sqlite3_prepare_v2(database->handle, expanded, -1, &statement.handle, NULL) == SQLITE_OK) {
        APPEND(&database->prepared, (PreparedStatement){alloc_string(text), statement.handle});
    } else {
        sql_fail(database);
    }
    return statement;
}

Statement sql_statement_for(Database *database, const char *text, int64_t id) {
    Statement statement = sql_statement(database, text);
    sql_bind_int(&statement, id);
    return statement;
}

static void check_binding(Statement *statement, int result) {
    if (result != SQLITE_OK) {
        sql_refuse(statement->database, ERROR_SYSTEM, "%s", sqlite3_errstr(result));
    }
}

void sql_bind_int(Statement *statement, int64_t value) {
    check_binding(statement, sqlite3_bind_int64(statement->handle, ++statement->bound, value));
}

void sql_bind_optional(Statement *statement, int value, int none) {
    if (value == none) {
        sql_bind_text(statement, NULL);
    } else {
        sql_bind_int(statement, value);
    }
}

void sql_bind_real(Statement *statement, double value) {
    check_binding(statement, sqlite3_bind_double(statement->handle, ++statement->bound, value));
}

void sql_bind_hash(Statement *statement, uint64_t hash) {
    char text[17];
    snprintf(text, sizeof text, "%016" PRIx64, hash);
    sql_bind_copy(statement, text);
}

void sql_bind_copy(Statement *statement, const char *text) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): SQLITE_TRANSIENT is such a cast */
    sqlite3_destructor_type copy = SQLITE_TRANSIENT;
    check_binding(statement,
                  sqlite3_bind_text(statement->handle, ++statement->bound, text, -1, copy));
}

void sql_bind_text(Statement *statement, const char *text) {
    check_binding(statement, sqlite3_bind_text(statement->handle, ++statement->bound, text, -1,
                                               SQLITE_STATIC));
}

void sql_bind_blob(Statement *statement, const Buffer *bytes) {
    check_binding(statement, sqlite3_bind_blob64(statement->handle, ++statement->bound,
                                                 buffer_text(bytes), bytes->length, SQLITE_STATIC));
}

bool sql_next(Statement *statement) {
    statement->bound = statement->read = 0;
    int result = sql_ok(statement->database) ? sqlite3_step(statement->handle) : SQLITE_DONE;
    if (result == SQLITE_ROW) {
        return true;
    }
    if (result != SQLITE_DONE) {
        sql_fail(statement->database);
    }
    sqlite3_reset(statement->handle);
    return false;
}

void sql_run(Statement *statement) {
    while (sql_next(statement)) {
    }
}

bool sql_skip_null(Statement *statement) {
    bool null = sqlite3_column_type(statement->handle, statement->read) == SQLITE_NULL;
    statement->read += null;
    return null;
}

int64_t sql_int64(Statement *statement) {
    int type = sqlite3_column_type(statement->handle, statement->read);
    int64_t value = sqlite3_column_int64(statement->handle, statement->read++);
    return type == SQLITE_INTEGER || type == SQLITE_NULL ? value : INT64_MIN;
}

int sql_int(Statement *statement) {
    int64_t value = sql_int64(statement);
    return value < INT_MIN ? INT_MIN : value > INT_MAX ? INT_MAX : (int)value;
}

int sql_optional(Statement *statement, int none) {
    return sql_skip_null(statement) ? none : sql_int(statement);
}

double sql_real(Statement *statement) {
    int type = sqlite3_column_type(statement->handle, statement->read);
    double value = sqlite3_column_double(statement->handle, statement->read++);
    return type == SQLITE_NULL                          ? NAN
           : type == SQLITE_TEXT || type == SQLITE_BLOB ? -DBL_MAX
                                                        : value;
}

uint64_t sql_hash(Statement *statement) {
    const char *text = sql_text(statement);
    return strlen(text) == 16 && strspn(text, "0123456789abcdef") == 16 ? strtoull(text, NULL, 16)
                                                                        : 0;
}

int sql_choice(Statement *statement, const char *const *names) {
    const char *column = sqlite3_column_name(statement->handle, statement->read);
    const char *text = sql_text(statement);
    int choice = words_find(names, text);
    if (choice < 0) {
        sql_refuse(statement->database, ERROR_USER, "the database is corrupt: unknown %s '%.100s'",
                   column, text);
    }
    return choice < 0 ? 0 : choice;
}

const char *sql_optional_text(Statement *statement) {
    return (const char *)sqlite3_column_text(statement->handle, statement->read++);
}

const char *sql_text(Statement *statement) {
    const char *text = sql_optional_text(statement);
    return text != NULL ? text : "";
}

const unsigned char *sql_blob(Statement *statement, size_t *length) {
    const unsigned char *bytes = sqlite3_column_blob(statement->handle, statement->read);
    *length = (size_t)sqlite3_column_bytes(statement->handle, statement->read++);
    return bytes;
}
