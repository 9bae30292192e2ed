/* The options that choose stored runs, and those that choose how rows are printed. */
#ifndef SIM_CLI_FILTER_H
#define SIM_CLI_FILTER_H

#include "sim/cli/command.h"
#include "sim/view/row_printer.h"

void filter_options(OptionSet *set);

/* Appends an SQL condition on the view `runs` that holds for the chosen runs. */
bool filter_condition(const Arguments *arguments, Buffer *sql, Error *error);
/* The same without --study. */
bool filter_condition_in_any_study(const Arguments *arguments, Buffer *sql, Error *error);

#define CSV_OPTION                                                                                 \
    { "csv", 0, NULL, "Print CSV, with every digit" }
#define JSON_OPTION                                                                                \
    { "json", 0, NULL, "Print one JSON object a line" }

bool filter_format(const Arguments *arguments, RowFormat *format, Error *error);

#endif
