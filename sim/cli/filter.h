/* The options that choose stored runs, and those that choose how rows are printed. */
#ifndef SIM_CLI_FILTER_H
#define SIM_CLI_FILTER_H

#include "sim/cli/command.h"
#include "sim/view/row_printer.h"
#include "store/database.h"

void filter_options(OptionSet *set);

/* Appends an SQL condition on the view `runs` that holds for the chosen runs of `study`, or with
 * NULL for those of any. With `rivals`, a choice of parameters keeps the mechanisms that lack them.
 */
bool filter_condition(Database *database, const Arguments *arguments, const char *study,
                      bool rivals, Buffer *sql, Error *error);
/* Appends the name of the stored mechanism that `word` spells in any letter case, if there is one.
 * This program need not have it. */
bool filter_stored_mechanism(Database *database, const char *word, Buffer *name, Error *error);

#define CSV_OPTION                                                                                 \
    { "csv", 0, NULL, "Print CSV, with every digit" }
#define JSON_OPTION                                                                                \
    { "json", 0, NULL, "Print one JSON object a line" }

bool filter_format(const Arguments *arguments, RowFormat *format, Error *error);
/* Prints a query's results. */
bool filter_print(Database *database, const char *sql, RowFormat format, Error *error);

#endif
