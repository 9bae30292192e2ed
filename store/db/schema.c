#include "store/db/schema.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "store/db/columns.h"

#define FORMAT_PRAGMA "PRAGMA user_version = "

static const unsigned char tables_sql[] = {
#include "store/db/tables.sql.inc"
};
static const unsigned char views_sql[] = {
#include "store/db/views.sql.inc"
};

int schema_format(void) {
    const char *pragma = strstr((const char *)tables_sql, FORMAT_PRAGMA);
    return (int)strtol(pragma + strlen(FORMAT_PRAGMA), NULL, 10);
}

/* One table, index or view of the present format. */
typedef struct {
    const char *type;
    const char *name;
    const char *definition; /* its CREATE statement, without that word */
} Part;

static bool file_has(Database *file, const char *query, const char *name, const char *column) {
    Statement find = sql_statement(file, query);
    sql_bind_text(&find, name);
    sql_bind_text(&find, column);
    bool found = sql_next(&find);
    sqlite3_reset(find.handle);
    return found;
}

static bool has_table(Database *file, const char *name) {
    return file_has(file, "SELECT 1 FROM main.sqlite_master WHERE name = ? AND type = ?", name,
                    "table");
}

/* Adds a piece of SQL for each column that the file's table lacks. */
static void add_missing_columns(Buffer *sql, Database *model, Database *file, const char *table,
                                bool in_place) {
    Statement columns = sql_statement(
        model, "SELECT name, type || CASE WHEN \"notnull\" THEN ' NOT NULL' ELSE '' END, "
               "ifnull(dflt_value, 'NULL') FROM pragma_table_info(?)");
    sql_bind_text(&columns, table);
    while (sql_next(&columns)) {
        const char *name = sql_text(&columns);
        const char *type = sql_text(&columns);
        const char *fallback = sql_text(&columns);
        if (file_has(file, "SELECT 1 FROM pragma_table_info(?, 'main') WHERE name = ?", table,
                     name)) {
            continue;
        }
        if (in_place) {
            buffer_printf(sql, "ALTER TABLE %s ADD COLUMN %s %s DEFAULT %s;", table, name, type,
                          fallback);
        } else {
            buffer_printf(sql, ", %s AS %s", fallback, name);
        }
    }
}

static void upgrade_part(Buffer *script, Database *model, Database *file, const Part *part) {
    if (has_table(file, part->name)) {
        add_missing_columns(script, model, file, part->name, true);
    } else {
        buffer_printf(script, "DROP %s IF EXISTS %s; CREATE %s;", part->type, part->name,
                      part->definition);
    }
}

static void overlay_part(Buffer *script, Database *model, Database *file, const Part *part) {
    if (strcmp(part->type, "table") == 0 && has_table(file, part->name)) {
        buffer_printf(script, "CREATE TEMP VIEW %s AS SELECT *", part->name);
        add_missing_columns(script, model, file, part->name, false);
        buffer_printf(script, " FROM main.%s;", part->name);
    } else if (strcmp(part->type, "index") != 0) {
        buffer_printf(script, "CREATE TEMP %s;", part->definition);
    }
}

static void execute_expanded(Database *model, const unsigned char *script) {
    OWNED char *expanded = columns_expand((const char *)script, model->format);
    sql_execute(model, expanded);
}

/* Builds the present schema in memory, and runs on the file what `treat` writes for its parts. */
static void apply(Database *file, void (*treat)(Buffer *, Database *, Database *, const Part *)) {
    Database model = {.path = file->path, .format = file->format};
    if (sqlite3_open(":memory:", &model.handle) != SQLITE_OK) {
        alloc_fail();
    }
    execute_expanded(&model, tables_sql);
    execute_expanded(&model, views_sql);
    OWNED Buffer script = {0};
    Statement parts = sql_statement(&model, "SELECT type, name, substr(sql, length('CREATE ') + 1) "
                                            "FROM sqlite_master WHERE sql NOT NULL ORDER BY rowid");
    while (sql_next(&parts)) {
        Part part = {.type = sql_text(&parts)};
        part.name = sql_text(&parts);
        part.definition = sql_text(&parts);
        treat(&script, &model, file, &part);
    }
    if (sql_ok(file)) {
        sql_settle(&model, &file->failure);
    }
    sql_disconnect(&model);
    sql_execute(file, buffer_text(&script));
}

/* Users may have added tables and views of their own. */
static void refuse_taken_names(Database *database) {
    Statement taken = sql_statement_for(
        database,
        "SELECT type, name FROM sqlite_master WHERE type != 'trigger' AND ("
        "?1 = 1 AND lower(name) IN ('visit', 'visits', 'negotiation', 'negotiations') OR "
        "?1 <= 2 AND lower(name) IN ('shift', 'fleet', 'leg', 'legs', 'outage', 'outages', "
        "'attachment', 'declarations') OR ?1 <= 3 AND lower(name) IN "
        "('program_dependency', 'reading', 'records', 'network', 'network_node', "
        "'leg_by_salesman', 'city_by_owner'))",
        database->format);
    if (sql_next(&taken)) {
        const char *type = sql_text(&taken);
        sql_refuse(database, ERROR_USER,
                   "the database has a %s '%s' of your own, and its next format needs that name; "
                   "rename it, and try again",
                   type, sql_text(&taken));
    }
}

void schema_upgrade(Database *database) {
    refuse_taken_names(database);
    database->format = schema_format();
    apply(database, upgrade_part);
    OWNED Buffer mark = {0};
    buffer_printf(&mark, FORMAT_PRAGMA "%d", database->format);
    sql_execute(database, buffer_text(&mark));
}

void schema_overlay(Database *database) {
    apply(database, overlay_part);
}
