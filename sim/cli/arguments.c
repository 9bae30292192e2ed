#include "sim/cli/arguments.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "sim/base/words.h"

enum { MAX_OPTIONS = 64, FIRST_LONG_CODE = 256, HELP_INDENT = 28, HELP_WIDTH = 80 };

static const Option help_option[] = {{"help", 'h', NULL, "Show this help"}, {0}};

/* All of a command's options, in the forms that getopt_long and words_suggest want. */
typedef struct {
    int count;
    const Option *options[MAX_OPTIONS];
    const char *names[MAX_OPTIONS + 1];
    struct option long_options[MAX_OPTIONS + 1];
    char letters[2 * MAX_OPTIONS + 2];
} OptionSet;

static void add_options(OptionSet *set, const Option *table) {
    for (; table != NULL && table->name != NULL && set->count < MAX_OPTIONS; table++) {
        int at = set->count++;
        set->options[at] = table;
        set->names[at] = table->name;
        set->long_options[at] =
            (struct option){table->name, table->value != NULL ? required_argument : no_argument,
                            NULL, table->letter != 0 ? table->letter : FIRST_LONG_CODE + at};
        if (table->letter != 0) {
            size_t end = strlen(set->letters);
            set->letters[end] = table->letter;
            set->letters[end + 1] = table->value != NULL ? ':' : '\0';
        }
    }
}

static OptionSet option_set(const Command *command) {
    OptionSet set = {.letters = ":"};
    add_options(&set, command->shared_options);
    add_options(&set, command->options);
    add_options(&set, help_option);
    return set;
}

static const Option *option_with_code(const OptionSet *set, int code) {
    for (int i = 0; i < set->count; i++) {
        if (set->long_options[i].val == code) {
            return set->options[i];
        }
    }
    return NULL;
}

static bool reject_option(const OptionSet *set, int code, const char *word, Error *error) {
    const Option *known = option_with_code(set, optopt);
    if (known != NULL) {
        return USER_ERROR(error, "--%s %s", known->name,
                          code == ':' ? "needs a value" : "takes no value");
    }
    if (optopt != 0) {
        return USER_ERROR(error, "unknown option '-%c'", optopt);
    }
    char name[128];
    word += strspn(word, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const char *suggestion = words_suggest(set->names, name);
    if (suggestion != NULL) {
        return USER_ERROR(error, "unknown option '--%s'; did you mean '--%s'?", name, suggestion);
    }
    return USER_ERROR(error, "unknown option '--%s'; --help lists the options", name);
}

static bool check_operands(const Command *command, const Arguments *arguments, Error *error) {
    if (arguments->operand_count < command->least_operands) {
        return USER_ERROR(error, "%s is missing; see 'sim %s --help'", command->operands,
                          command->name);
    }
    if (arguments->operand_count > command->most_operands) {
        return USER_ERROR(error, "unexpected argument '%s'; see 'sim %s --help'",
                          arguments->operands[command->most_operands], command->name);
    }
    return true;
}

bool arguments_parse(const Command *command, int argc, char **argv, Arguments *arguments,
                     Error *error) {
    const OptionSet set = option_set(command);
    int capacity = 0;
    int code;
    while ((code = getopt_long(argc, argv, set.letters, set.long_options, NULL)) != -1) {
        const Option *option = option_with_code(&set, code);
        if (option == NULL) {
            return reject_option(&set, code, argv[optind - 1], error);
        }
        arguments->given = alloc_one_more(arguments->given, arguments->given_count, &capacity,
                                          sizeof(GivenOption));
        arguments->given[arguments->given_count++] =
            (GivenOption){option, option->value != NULL ? optarg : ""};
    }
    arguments->operands = argv + optind;
    arguments->operand_count = argc - optind;
    return arguments_get(arguments, "help") != NULL || check_operands(command, arguments, error);
}

const char *arguments_get(const Arguments *arguments, const char *name) {
    for (int i = arguments->given_count - 1; i >= 0; i--) {
        if (strcmp(arguments->given[i].option->name, name) == 0) {
            return arguments->given[i].value;
        }
    }
    return NULL;
}

const char *arguments_database(const Arguments *arguments) {
    const char *path = arguments_get(arguments, "db");
    return path != NULL ? path : "sim.db";
}

static void print_option(const Option *option) {
    int column = option->letter != 0 ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("--%s", option->name);
    if (option->value != NULL) {
        column += printf(" %s", option->value);
    }
    bool line_is_full = column >= HELP_INDENT - 1;
    for (const char *word = option->help; *word != '\0'; word += strspn(word, " ")) {
        int length = (int)strcspn(word, " ");
        if (line_is_full || column + 1 + length > HELP_WIDTH) {
            putchar('\n');
            column = 0;
            line_is_full = false;
        }
        column +=
            printf("%*s%.*s", column < HELP_INDENT ? HELP_INDENT - column : 1, "", length, word);
        word += length;
    }
    putchar('\n');
}

void arguments_print_help(const Command *command) {
    printf("Usage: sim %s [options]%s%s\n%s.\n\nOptions:\n", command->name,
           command->operands[0] != '\0' ? " " : "", command->operands, command->summary);
    const OptionSet set = option_set(command);
    for (int i = 0; i < set.count; i++) {
        print_option(set.options[i]);
    }
    printf("\nExamples:\n%s", command->examples);
}
