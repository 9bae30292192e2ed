#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/cli/filter.h"
#include "store/query.h"

typedef enum { SHOWN_TEXT, SHOWN_COUNT, SHOWN_LENGTH, SHOWN_TIME } Shown;

static const struct {
    const char *heading;
    const char *sql;
    Shown shown;
} columns[] = {
    {"run", "run_id", SHOWN_COUNT},
    {"mechanism", "mechanism", SHOWN_TEXT},
    {"source", "source", SHOWN_TEXT},
    {"n", "n", SHOWN_COUNT},
    {"m", "m", SHOWN_COUNT},
    {"instance", "instance", SHOWN_COUNT},
    {"limit", "limit_s", SHOWN_TIME},
    {"status", "status", SHOWN_TEXT},
    {"total", "total_length", SHOWN_LENGTH},
    {"time", "virtual_time_s", SHOWN_TIME},
    {"other settings", NULL, SHOWN_TEXT},
};

static bool has_own_column(const Setting *setting) {
    for (int c = 0; columns[c].sql != NULL; c++) {
        if (strcmp(columns[c].sql, setting->column) == 0) {
            return true;
        }
    }
    return false;
}

/* SQL that spells out each setting that bears on a result, unless it is at its default. A
 * planner may have a live day's setting at its neutral value instead. */
static void add_other_settings(Buffer *sql) {
    const Setup defaults = setup_default();
    const Setup neutral = setup_neutral();
    buffer_add(sql, "trim(''");
    FOR_EACH_SETTING(setting) {
        if (setting->role == ROLE_NONE || setting->type == TYPE_TEXT || has_own_column(setting)) {
            continue;
        }
        const char *format = setting->type == TYPE_TIME   ? "%gs"
                             : setting->type == TYPE_REAL ? "%g"
                                                          : "%s";
        buffer_add(sql, " || CASE ");
        query_add_column(sql, setting);
        buffer_add(sql, " WHEN ");
        query_add_setting(sql, setting, &defaults);
        if (setting_is_live(setting)) {
            buffer_add(sql, " THEN '' WHEN CASE WHEN missed IS NULL THEN ");
            query_add_setting(sql, setting, &neutral);
            buffer_add(sql, " END");
        }
        buffer_printf(sql, " THEN '' ELSE printf(' %s=%s', %s) END", setting->name, format,
                      setting->column);
    }
    buffer_add(sql, ")");
}

static bool add_to_table(void *table, const Row *row) {
    for (int c = 0; row->fields != NULL && row->count == COUNT_OF(columns) && c < row->count; c++) {
        const Field *field = &row->fields[c];
        if (field->kind == FIELD_INTEGER) {
            table_cell(table, "%" PRId64, field->integer);
        } else if (field->kind != FIELD_REAL) {
            table_text(table, field->kind == FIELD_TEXT ? field->text : "-");
        } else if (columns[c].shown == SHOWN_TIME) {
            table_text(table, duration_format(llround(field->real * (double)SECOND)).text);
        } else {
            table_length(table, field->real);
        }
    }
    return true;
}

/* Each takes the query from its FROM on. */
static bool list_table(Database *database, const char *from, Error *error) {
    Table table = {0};
    OWNED Buffer what = {0};
    buffer_add(&what, "SELECT ");
    for (int c = 0; c < COUNT_OF(columns); c++) {
        table_column(&table, columns[c].heading,
                     columns[c].shown == SHOWN_TEXT ? ALIGN_LEFT : ALIGN_RIGHT);
        if (columns[c].sql != NULL) {
            buffer_printf(&what, "%s, ", columns[c].sql);
        }
    }
    add_other_settings(&what);
    buffer_add(&what, from);
    bool done = query_run(database, what.bytes, &(RowSink){add_to_table, &table}, error);
    if (done && table.cells.count > table.columns.count) {
        table_print(&table, stdout);
    } else if (done) {
        fputs("sim: no runs to list\n", stderr);
    }
    table_free(&table);
    return done;
}

static bool list_csv(Database *database, const char *from, Error *error) {
    OWNED Buffer sql = {0};
    buffer_printf(&sql, "SELECT *%s", from);
    return filter_print(database, sql.bytes, FORMAT_CSV, error);
}

static bool list_json(Database *database, const char *from, Error *error) {
    OWNED Buffer sql = {0};
    OWNED RunIds ids = {0};
    buffer_printf(&sql, "SELECT run_id%s", from);
    bool done = query_ids(database, sql.bytes, &ids, error);
    for (int i = 0; done && i < ids.count && !ferror(stdout); i++) {
        done = database_print_run(database, ids.items[i], error);
    }
    return done;
}

static bool list(const Arguments *arguments, Error *error) {
    RowFormat format;
    CLOSED Database *database =
        filter_format(arguments, &format, error)
            ? database_open(arguments_database(arguments), DATABASE_READ, error)
            : NULL;
    OWNED Buffer from = {0};
    buffer_add(&from, " FROM runs WHERE ");
    if (database == NULL ||
        !filter_condition(database, arguments, arguments_get(arguments, "study"), false, &from,
                          error)) {
        return false;
    }
    buffer_add(&from, " ORDER BY run_id");
    return (format == FORMAT_CSV    ? list_csv
            : format == FORMAT_JSON ? list_json
                                    : list_table)(database, from.bytes, error);
}

static const Option options[] = {CSV_OPTION, JSON_OPTION, {0}};

const Command command_list = {
    .name = "list",
    .operands = "",
    .summary = "List the stored runs",
    .options = options,
    .shared_options = filter_options,
    .examples = "  sim list\n"
                "  sim list --mech auction_b,cnp_b -n 10..55:9\n"
                "  sim list --status failed --json\n",
    .run = list,
};
