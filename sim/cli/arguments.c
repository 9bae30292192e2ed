#include "sim/cli/arguments.h"

#include <assert.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "sim/base/words.h"

enum { MAX_OPTIONS = 96, FIRST_LONG_CODE = 256, HELP_INDENT = 28, HELP_WIDTH = 80 };

/* All of a command's options, in the forms that getopt_long and words_suggest want. */
struct OptionSet {
    int count;
    Option options[MAX_OPTIONS];
    const char *names[MAX_OPTIONS + 1];
    struct option long_options[MAX_OPTIONS + 1];
    char letters[2 * MAX_OPTIONS + 2];
};

void option_set_add(OptionSet *set, const Option *option) {
    assert(set->count < MAX_OPTIONS);
    int at = set->count++;
    bool is_flag = option->value == NULL;
    set->options[at] =
        (Option){option->name, option->letter, is_flag ? NULL : alloc_string(option->value),
                 alloc_string(option->help)};
    set->names[at] = option->name;
    set->long_options[at] =
        (struct option){option->name, is_flag ? no_argument : required_argument, NULL,
                        option->letter != 0 ? option->letter : FIRST_LONG_CODE + at};
    if (option->letter != 0) {
        size_t end = strlen(set->letters);
        set->letters[end] = option->letter;
        set->letters[end + 1] = is_flag ? '\0' : ':';
    }
}

void option_set_add_table(OptionSet *set, const Option *table) {
    for (; table != NULL && table->name != NULL; table++) {
        option_set_add(set, table);
    }
}

OptionSet *option_set_new(const Command *command) {
    OptionSet *set = NEW(OptionSet);
    set->letters[0] = ':';
    if (command->shared_options != NULL) {
        command->shared_options(set);
    }
    option_set_add_table(set, command->options);
    option_set_add(set, &(Option){"help", 'h', NULL, "Show this help"});
    return set;
}

void option_set_free(OptionSet *set) {
    for (int i = 0; i < set->count; i++) {
        free((char *)set->options[i].value);
        free((char *)set->options[i].help);
    }
    free(set);
}

static const Option *option_with_code(const OptionSet *set, int code) {
    for (int i = 0; i < set->count; i++) {
        if (set->long_options[i].val == code) {
            return &set->options[i];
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

bool arguments_parse(const Command *command, const OptionSet *set, int argc, char **argv,
                     Arguments *arguments, Error *error) {
    int code;
    while ((code = getopt_long(argc, argv, set->letters, set->long_options, NULL)) != -1) {
        const Option *option = option_with_code(set, code);
        if (option == NULL) {
            return reject_option(set, code, argv[optind - 1], error);
        }
        APPEND(&arguments->given, (GivenOption){option, option->value != NULL ? optarg : ""});
    }
    arguments->operands = argv + optind;
    arguments->operand_count = argc - optind;
    return arguments_get(arguments, "help") != NULL || check_operands(command, arguments, error);
}

const char *arguments_get(const Arguments *arguments, const char *name) {
    for (int i = arguments->given.count - 1; i >= 0; i--) {
        if (strcmp(arguments->given.items[i].option->name, name) == 0) {
            return arguments->given.items[i].value;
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

void arguments_print_help(const Command *command, const OptionSet *set) {
    printf("Usage: sim %s [options]%s%s\n%s.\n\nOptions:\n", command->name,
           command->operands[0] != '\0' ? " " : "", command->operands, command->summary);
    for (int i = 0; i < set->count; i++) {
        print_option(&set->options[i]);
    }
    printf("\nExamples:\n%s", command->examples);
}
