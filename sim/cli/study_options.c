#include "sim/cli/study_options.h"

#include <string.h>

#include "sim/study/meter.h"

static const Option other_options[] = {
    {"watchdog", 0, "TIME",
     "Fail a run that gives no sign of life for this much real time (default 5m)"},
    {"depends", 0, "FILE",
     "A file whose change makes the runs of your own programs stale; may be repeated"},
    {"json", 0, NULL, "Print one JSON object a line for each run"},
    DATABASE_OPTION,
    {0},
};

void study_options_add_setting(OptionSet *set, const Setting *setting, const char *value,
                               const char *help) {
    OWNED Buffer values = {0};
    for (int i = 0; setting->words != NULL && setting->words[i] != NULL; i++) {
        buffer_printf(&values, "|%s", setting->words[i]);
    }
    if (setting->type != TYPE_WORD) {
        buffer_printf(&values, "|%s", value);
    }
    option_set_add(set, &(Option){setting->name, setting->letter, buffer_text(&values) + 1, help});
}

void study_options(OptionSet *set) {
    FOR_EACH_SETTING(setting) {
        if (setting->help != NULL) {
            OWNED Buffer help = {0};
            buffer_add(&help, setting->help);
            if (setting->fallback != NULL) {
                buffer_printf(&help, " (default %s)", setting->fallback);
            }
            study_options_add_setting(set, setting, setting->value, buffer_text(&help));
        }
    }
    option_set_add_table(set, other_options);
}

static bool take_options(const Arguments *arguments, Study *study, Error *error) {
    for (int i = 0; i < arguments->given.count; i++) {
        const GivenOption *given = &arguments->given.items[i];
        Key key = key_find(given->option->name);
        if (key != NO_KEY && !section_set(&study->command_line, key, given->value, 0, error)) {
            return study_blame(study, &(Entry){0}, key, error);
        }
    }
    return true;
}

void study_options_tell_notes(const Grid *grid) {
    for (const char *note = grid_notes(grid); *note != '\0';) {
        int length = (int)strcspn(note, "\n");
        meter_say("%.*s", length, note);
        note += length + (note[length] == '\n');
    }
}

Grid *study_options_read(const Arguments *arguments, bool lists, Study *study, Choices *choices,
                         Error *error) {
    if ((arguments->operand_count > 0 && !study_read(study, arguments->operands[0], error)) ||
        !take_options(arguments, study, error) || !study_choices(study, choices, error)) {
        return NULL;
    }
    if (arguments_get(arguments, "cities") != NULL &&
        arguments_get(arguments, "generate") != NULL) {
        meter_say("--generate is ignored, as --cities names a file");
    }
    return grid_new(study, lists, error);
}
