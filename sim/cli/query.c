#include "store/query.h"

#include <string.h>

#include "sim/base/text.h"
#include "sim/cli/filter.h"

static bool query(const Arguments *arguments, Error *error) {
    const char *sql = arguments->operands[0];
    OWNED Text input = {0};
    RowFormat format;
    if ((strcmp(sql, "-") == 0 && !text_read_file("-", 16 * MEBIBYTE, &input, error)) ||
        !filter_format(arguments, &format, error)) {
        return false;
    }
    CLOSED Database *database = database_open(arguments_database(arguments), DATABASE_READ, error);
    return database != NULL &&
           filter_print(database, input.bytes != NULL ? input.bytes : sql, format, error);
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
                "negotiations, fleet, legs, outages, records, declarations, counted_runs, ratios\n"
                "and quantiles.\n",
    .run = query,
};
