#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/cli/command.h"
#include "store/database.h"

/* A misspelt name or a damaged run is found before anything is made, migrated or added. */
static bool check_sources(const Arguments *arguments, Error *error) {
    for (int i = 0; i < arguments->operand_count; i++) {
        if (!database_merge(NULL, arguments->operands[i], &(int){0}, &(int){0}, error)) {
            const Error cause = *error;
            error_set(error, cause.kind, "%s. Nothing was merged", cause.message);
            return false;
        }
    }
    return true;
}

static bool merge_one(Database *database, const char *path, Error *error) {
    int added = 0;
    int known = 0;
    if (!database_merge(database, path, &added, &known, error)) {
        return false;
    }
    OWNED char *name = text_printable(path);
    printf("%s: %d run%s added, %d already there\n", name, added, added == 1 ? "" : "s", known);
    return true;
}

static bool merge(const Arguments *arguments, Error *error) {
    if (strcmp(arguments_database(arguments), DATABASE_IN_MEMORY) == 0) {
        return USER_ERROR(
            error, "a merge into a database in memory would keep nothing; name a file with --db");
    }
    if (!check_sources(arguments, error)) {
        return false;
    }
    CLOSED Database *database = database_open(arguments_database(arguments), DATABASE_WRITE, error);
    bool done = database != NULL;
    for (int i = 0; i < arguments->operand_count && done; i++) {
        done = merge_one(database, arguments->operands[i], error);
    }
    return done;
}

static const Option options[] = {DATABASE_OPTION, {0}};

const Command command_merge = {
    .name = "merge",
    .operands = "SHARD.db...",
    .least_operands = 1,
    .most_operands = MANY_OPERANDS,
    .summary = "Add other databases' runs to this one, each run once",
    .options = options,
    .examples = "  sim merge shard-0.db shard-1.db\n"
                "  sim merge --db all.db laptop.db cluster.db\n",
    .run = merge,
};
