#include "sim/study/keys.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "mech/program/program.h"
#include "mech/run/catalogue.h"
#include "sim/base/words.h"

static const char *const study_keys[FIRST_AXIS] = {"db",    "jobs",   "watchdog",
                                                   "tasks", "sbatch", "depends"};

int key_count(void) {
    return FIRST_AXIS + setting_count;
}

bool key_is_axis(Key key) {
    return key >= FIRST_AXIS;
}

bool key_adds_up(Key key) {
    return key == KEY_SBATCH || key == KEY_DEPENDS || key == key_find("cities") ||
           key == key_find("param");
}

const Setting *key_setting(Key axis) {
    return &setting_table[axis - FIRST_AXIS];
}

const char *key_name(Key key) {
    return key_is_axis(key) ? key_setting(key)->name : study_keys[key];
}

Key key_find(const char *name) {
    for (Key key = 0; key < key_count(); key++) {
        if (strcmp(key_name(key), name) == 0) {
            return key;
        }
    }
    return NO_KEY;
}

bool key_choose(const char *name, Key *key, Error *error) {
    const char *names[MOST_KEYS + 1] = {0};
    for (*key = 0; *key < key_count(); ++*key) {
        int letter = key_is_axis(*key) ? key_setting(*key)->letter : *key == KEY_JOBS ? 'j' : 0;
        if (strlen(name) == 1 && tolower((unsigned char)name[0]) == letter) {
            return true;
        }
        names[*key] = key_name(*key);
    }
    return words_choose(names, "key", name, key, error);
}

ValueKind key_list_kind(const Setting *setting) {
    switch (setting->type) {
    case TYPE_INTEGER:
        return VALUES_INTEGERS;
    case TYPE_REAL:
        return VALUES_REALS;
    case TYPE_TIME:
    case TYPE_DAY:
        return VALUES_TIMES;
    default:
        return setting->type == TYPE_TEXT && setting->single ? VALUES_SINGLE : VALUES_WORDS;
    }
}

bool key_apply(Key key, const char *value, Choices *choices, Error *error) {
    switch (key) {
    case KEY_JOBS:
        return words_to_int(value, 1, MAX_JOBS, &choices->jobs, error);
    case KEY_TASKS:
        return words_to_int(value, 1, MAX_TASKS, &choices->tasks, error);
    case KEY_WATCHDOG:
        return duration_parse(value, &choices->watchdog, error) &&
               (choices->watchdog > 0 || USER_ERROR(error, "the time must be above zero"));
    default:
        return true;
    }
}

bool key_parse_mechanisms(const char *text, bool has_wage, Values *values, Error *error) {
    Values words;
    OWNED Ints chosen = {0};
    bool known = values_parse(text, VALUES_WORDS, &words, error);
    for (int i = 0; known && i < words.count; i++) {
        int added = chosen.count;
        if (program_is_meant(words.items[i].text)) {
            values_add(values, words.items[i].text);
        } else {
            known = mechanism_select(words.items[i].text, has_wage, &chosen, error);
        }
        for (; added < chosen.count; added++) {
            values_add(values, mechanism_at(chosen.items[added])->name);
        }
    }
    if (!known) {
        values_free(values);
    }
    values_free(&words);
    return known;
}

static bool parse_repeats(const char *text, Values *values, Error *error) {
    int repeats = 0;
    if (!words_to_int(text, 1, MOST_REPEATS, &repeats, error)) {
        return false;
    }
    char range[32];
    snprintf(range, sizeof range, "0..%d", repeats - 1);
    return values_parse(range, VALUES_INTEGERS, values, error);
}

static bool check_value(Key key, const Values *values, int64_t position, Error *error) {
    ValueText room;
    const char *value = values_at(values, position, &room);
    return key_is_axis(key) ? setting_parse(key_setting(key), value, &(Setup){0}, error)
                            : key_apply(key, value, &(Choices){0}, error);
}

/* Every key allows an interval, so a range is sound if its two ends are. */
static bool check_values(Key key, const Values *values, Error *error) {
    for (int i = 0; i < values->count; i++) {
        if (!check_value(key, values, values->items[i].position, error) ||
            !check_value(key, values, values->items[i].last, error)) {
            return false;
        }
    }
    return true;
}

bool key_parse(Key key, const char *text, bool lists, Values *values, Error *error) {
    *values = (Values){0};
    if (key == key_find("mech")) {
        return key_parse_mechanisms(text, false, values, error);
    }
    if (key == key_find("repeat")) {
        return parse_repeats(text, values, error);
    }
    bool listable = key_is_axis(key) && !key_setting(key)->single;
    ValueKind kind = lists && listable ? key_list_kind(key_setting(key)) : VALUES_SINGLE;
    if (values_parse(text, kind, values, error) && check_values(key, values, error)) {
        return true;
    }
    values_free(values);
    if (!lists && listable && (strchr(text, ',') || strstr(text, ".."))) {
        const Error cause = *error;
        error_set(error, cause.kind, "%s (lists and ranges are for 'sim sweep')", cause.message);
    }
    return false;
}

bool key_parse_param(const char *text, bool lists, Param *param, Values *values, Error *error) {
    *values = (Values){0};
    const char *list = param_read_name(param, text, error);
    bool sound =
        list != NULL && values_parse(list, lists ? VALUES_MIXED : VALUES_SINGLE, values, error);
    for (int i = 0; sound && i < values->count; i++) {
        ValueText room;
        sound = param_read_value(param, values_at(values, values->items[i].last, &room), error);
    }
    if (!sound && list != NULL) {
        error_prefix(error, "%s: ", param->name);
    }
    return sound;
}

/* A file's name may hold a comma, so only the grid can tell whether `cities` is a list. */
bool key_check(Key key, const char *text, Error *error) {
    Values values;
    bool sound = key == key_find("param")
                     ? key_parse_param(text, true, &(Param){0}, &values, error)
                     : key_parse(key, text, key != key_find("cities"), &values, error);
    values_free(&values);
    return sound;
}
