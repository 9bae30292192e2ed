/* A command of `sim`: its options, its help and its job. Each has a file of its own. */
#ifndef SIM_CLI_COMMAND_H
#define SIM_CLI_COMMAND_H

#include "sim/base/alloc.h"
#include "sim/base/error.h"

typedef struct {
    const char *name;  /* without the dashes; NULL ends a table */
    char letter;       /* the short form, or 0 */
    const char *value; /* such as "FILE"; NULL for a flag */
    const char *help;  /* one sentence, wrapped when shown */
} Option;

#define DATABASE_OPTION                                                                            \
    { "db", 0, "FILE", "The run database (default sim.db)" }

/* The options that a command takes. Adding one copies its value and its help. */
typedef struct OptionSet OptionSet;
void option_set_add(OptionSet *set, const Option *option);
void option_set_add_table(OptionSet *set, const Option *table);

typedef struct {
    const Option *option;
    const char *value; /* "" for a flag */
} GivenOption;

/* A parsed command line. Borrows its strings from argv. */
typedef struct {
    LIST_OF(GivenOption) given; /* in the order typed */
    char **operands;
    int operand_count;
} Arguments;

enum { MANY_OPERANDS = 1 << 30 };

typedef struct {
    const char *name;
    const char *operands; /* for the usage line, such as "RUN"; "" for none */
    int least_operands;
    int most_operands;
    const char *summary;
    const Option *options;
    void (*shared_options)(OptionSet *set); /* adds those that others have too; or NULL */
    const char *examples;                   /* whole lines */
    /* On false, main prints the error's message, unless it is empty, and exits with its kind.
     * Main also flushes stdout and reports a failure to write it. SIGPIPE is ignored, so a long
     * listing stops once ferror(stdout) holds. */
    bool (*run)(const Arguments *arguments, Error *error);
} Command;

/* The last value given for the option with this long name, or NULL. */
const char *arguments_get(const Arguments *arguments, const char *name);
/* `--db`, or its default. */
const char *arguments_database(const Arguments *arguments);

extern const Command command_run;
extern const Command command_sweep;
extern const Command command_list;
extern const Command command_show;
extern const Command command_query;
extern const Command command_report;
extern const Command command_replay;
extern const Command command_export;
extern const Command command_merge;
extern const Command command_chart;

#endif
