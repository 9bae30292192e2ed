#include "store/query.h"

#include <string.h>

#include "sim/base/text.h"
#include "sim/cli/filter.h"

static bool print_results(const Arguments *arguments, const char *sql, Error *error) {
    RowPrinter printer = {0};
    if (!filter_format(arguments, &printer.format, error)) {
        return false;
    }
    Database *database = database_open(arguments_database(arguments), DATABASE_READ, error);
    if (database == NULL) {
        return false;
    }
    const RowSink sink = row_printer_sink(&printer);
    bool done = query_run(database, sql, &sink, error);
    database_close(database);
    row_printer_finish(&printer);
    return done;
}

static bool query(const Arguments *arguments, Error *error) {
    if (strcmp(arguments->operands[0], "-") != 0) {
        return print_results(arguments, arguments->operands[0], error);
    }
    Text sql;
    if (!text_read_file("-", 16 * MEBIBYTE, &sql, error)) {
        return false;
    }
    bool done = print_results(arguments, sql.bytes, error);
    text_free(&sql);
    return done;
}

static const Option options[] = {DATABASE_OPTION, CSV_OPTION, JSON_OPTION, {0}};

const Command command_query = {
    .name = "query",
    .operands = "SQL",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Read the database with SQL",
    .options = options,
    .examples = "  sim query 'SELECT mechanism, instances, median, decile9 FROM quantiles'\n"
                "  sim query --csv 'SELECT * FROM ratios' > ratios.csv\n"
                "  sim query 'PRAGMA table_info(runs)'\n"
                "  sim query - < queries.sql\n"
                "\nThe views are runs, cities, routes, agents, events, solves, progress, visits,\n"
                "negotiations, fleet, legs, outages, declarations, counted_runs, ratios and\n"
                "quantiles.\n",
    .run = query,
};
