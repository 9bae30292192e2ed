#include "store/query.h"

#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/db/sql.h"

#define ONLY_READS "only statements that read, such as SELECT, are allowed"

/* sqlite3_stmt_readonly lets these through, though they may make files or change settings. */
static int authorize(void *context, int action, const char *name, const char *argument,
                     const char *schema, const char *view) {
    static const char *const describing[] = {
        "table_info",       "table_xinfo",       "table_list",  "index_list",
        "index_info",       "index_xinfo",       "quick_check", "integrity_check",
        "foreign_key_list", "foreign_key_check", NULL};
    static const char *const reporting[] = {"application_id", "user_version",  "page_count",
                                            "page_size",      "database_list", NULL};
    (void)context, (void)schema, (void)view;
    if (action == SQLITE_PRAGMA) {
        bool reads = words_find(describing, name) >= 0 ||
                     (argument == NULL && words_find(reporting, name) >= 0);
        return reads ? SQLITE_OK : SQLITE_DENY;
    }
    bool refused = action == SQLITE_ATTACH || action == SQLITE_DETACH ||
                   action == SQLITE_TRANSACTION || action == SQLITE_SAVEPOINT;
    return refused ? SQLITE_DENY : SQLITE_OK;
}

static void blame(Database *database) {
    int code = sqlite3_errcode(database->handle);
    const char *message = sqlite3_errmsg(database->handle);
    if (code == SQLITE_AUTH || strncmp(message, "cannot modify", strlen("cannot modify")) == 0) {
        error_set(&database->failure, ERROR_USER, ONLY_READS);
    } else if (code == SQLITE_ERROR || code == SQLITE_TOOBIG || code == SQLITE_MISMATCH) {
        error_set(&database->failure, ERROR_USER, "bad SQL: %s", message);
    } else {
        sql_fail(database);
    }
}

/* The next statement, past comments and empty ones; NULL at the end, or after a failure. */
static sqlite3_stmt *prepare_next(Database *database, const char **sql) {
    sqlite3_stmt *statement = NULL;
    while (statement == NULL && **sql != '\0' && sql_ok(database)) {
        if (sqlite3_prepare_v2(database->handle, *sql, -1, &statement, sql) != SQLITE_OK) {
            blame(database);
        }
    }
    if (statement != NULL &&
        (!sqlite3_stmt_readonly(statement) || sqlite3_column_count(statement) == 0)) {
        error_set(&database->failure, ERROR_USER, ONLY_READS);
        sqlite3_finalize(statement);
        return NULL;
    }
    return statement;
}

static Field read_field(sqlite3_stmt *statement, int column, Buffer *digits) {
    int type = sqlite3_column_type(statement, column);
    if (type == SQLITE_BLOB) {
        const unsigned char *bytes = sqlite3_column_blob(statement, column);
        buffer_clear(digits);
        for (int i = 0; i < sqlite3_column_bytes(statement, column); i++) {
            buffer_printf(digits, "%02x", bytes[i]);
        }
        return field_text(buffer_text(digits));
    }
    if (type == SQLITE_TEXT) {
        const char *text = (const char *)sqlite3_column_text(statement, column);
        return field_text(text != NULL ? text : "");
    }
    return type == SQLITE_INTEGER ? field_integer(sqlite3_column_int64(statement, column))
           : type == SQLITE_FLOAT ? field_real(sqlite3_column_double(statement, column))
                                  : (Field){.kind = FIELD_NULL};
}

/* Returns whether the sink wants more. */
static bool give_rows(Database *database, sqlite3_stmt *statement, const RowSink *sink) {
    /* The first step may prepare the statement again, which moves its names. */
    int result = sqlite3_step(statement);
    int count = sqlite3_column_count(statement);
    OWNED const char **names = NEW_ARRAY(const char *, count);
    OWNED Field *fields = NEW_ARRAY(Field, count);
    OWNED Buffer *digits = NEW_ARRAY(Buffer, count);
    for (int c = 0; c < count; c++) {
        names[c] = sqlite3_column_name(statement, c);
    }
    bool wanted = (result == SQLITE_ROW || result == SQLITE_DONE) &&
                  sink->take(sink->context, &(Row){count, names, NULL});
    for (; wanted && result == SQLITE_ROW; result = sqlite3_step(statement)) {
        for (int c = 0; c < count; c++) {
            fields[c] = read_field(statement, c, &digits[c]);
        }
        wanted = sink->take(sink->context, &(Row){count, names, fields});
    }
    if (result != SQLITE_ROW && result != SQLITE_DONE) {
        blame(database);
    }
    for (int c = 0; c < count; c++) {
        buffer_free(&digits[c]);
    }
    return wanted;
}

/* With no sink, only checks them. Returns how many statements there were. */
static int run_statements(Database *database, const char *sql, const RowSink *sink) {
    int count = 0;
    for (bool wanted = true; wanted; count++) {
        sqlite3_stmt *statement = prepare_next(database, &sql);
        if (statement == NULL) {
            break;
        }
        wanted = sink == NULL || give_rows(database, statement, sink);
        sqlite3_finalize(statement);
    }
    return count;
}

bool query_run(Database *database, const char *sql, const RowSink *sink, Error *error) {
    sqlite3_set_authorizer(database->handle, authorize, NULL);
    if (run_statements(database, sql, NULL) == 0 && sql_ok(database)) {
        error_set(&database->failure, ERROR_USER, "the query is empty");
    }
    run_statements(database, sql, sink);
    sqlite3_set_authorizer(database->handle, NULL, NULL);
    return sql_settle(database, error);
}

static bool add_text(void *text, const Row *row) {
    buffer_add(text, row->fields != NULL ? row->fields[0].text : "");
    return true;
}

bool query_text(Database *database, const char *sql, Buffer *text, Error *error) {
    return query_run(database, sql, &(RowSink){add_text, text}, error);
}

static bool add_id(void *ids, const Row *row) {
    if (row->fields != NULL) {
        APPEND((RunIds *)ids, row->fields[0].integer);
    }
    return true;
}

bool query_ids(Database *database, const char *sql, RunIds *ids, Error *error) {
    return query_run(database, sql, &(RowSink){add_id, ids}, error);
}

void query_add(Buffer *sql, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    if (text == NULL) {
        alloc_fail();
    }
    buffer_add(sql, text);
    sqlite3_free(text);
}

void query_add_column(Buffer *sql, const Setting *setting) {
    buffer_printf(sql, setting_is_limit(setting) ? "ifnull(%s, 'none')" : "%s", setting->column);
}

void query_add_strings(Buffer *sql, const char *const *texts) {
    buffer_add(sql, "(");
    for (int i = 0; texts[i] != NULL; i++) {
        query_add(sql, i > 0 ? ", %Q" : "%Q", texts[i]);
    }
    buffer_add(sql, ")");
}

void query_add_setting(Buffer *sql, const Setting *setting, const Setup *setup) {
    SettingText room;
    const Field field = setting_field(setting, setup, &room);
    if (field.kind == FIELD_TEXT || field.kind == FIELD_NULL) {
        query_add(sql, "%Q", field.kind == FIELD_TEXT ? field.text : "none");
    } else if (setting->type == TYPE_TIME) {
        /* The same division as in the view gives the same double. */
        buffer_printf(sql, "%lld / 1e9", (long long)setting_stored(setting, setup).integer);
    } else {
        buffer_add(sql, setting_text(setting, setup, &room));
    }
}

static bool add_members(void *json, const Row *row) {
    if (row->fields != NULL) {
        row_add_json_members(json, row);
    }
    return true;
}

/* Each salesman has a row of totals, even where his route is empty. */
static void add_routes(Database *database, RunId id, Buffer *json) {
    Statement rows = sql_statement_for(
        database,
        "SELECT (SELECT group_concat(city | 0) FROM (SELECT city FROM stop WHERE run_id = ?1 AND "
        "salesman = agent ORDER BY position)) FROM agent_total WHERE run_id = ?1 AND agent >= 0 "
        "ORDER BY agent",
        id);
    for (const char *comma = ""; sql_next(&rows); comma = ",") {
        buffer_printf(json, "%s[%s]", comma, sql_text(&rows));
    }
}

bool database_print_run(Database *database, RunId id, Error *error) {
    Statement run = sql_statement_for(database, "SELECT * FROM runs WHERE run_id = ?", id);
    OWNED Buffer line = {0};
    if (sql_ok(database) && give_rows(database, run.handle, &(RowSink){add_members, &line}) &&
        line.length == 0) {
        sql_refuse(database, ERROR_USER, "there is no run %lld", (long long)id);
    }
    buffer_add(&line, ",\"routes\":[");
    add_routes(database, id, &line);
    if (sql_ok(database)) {
        printf("{%s]}\n", line.bytes);
    }
    return sql_settle(database, error);
}
