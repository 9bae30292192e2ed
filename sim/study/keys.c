#include "sim/study/keys.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/words.h"

const char *const key_names[] = {
    [KEY_INSTANCE] = "instance",
    [KEY_CITIES] = "cities",
    [KEY_GENERATE] = "generate",
    [KEY_DEPOT] = "depot",
    [KEY_DISTANCE] = "distance",
    [KEY_SALESMEN] = "salesmen",
    [KEY_SIZE] = "size",
    [KEY_REPEAT] = "repeat",
    [KEY_MODELS] = "models",
    [KEY_CLOCK] = "clock",
    [KEY_LIMIT] = "limit",
    [KEY_LATENCY] = "latency",
    [KEY_CA_SPEED] = "ca-speed",
    [KEY_AGENT_SPEED] = "agent-speed",
    [KEY_MEMORY] = "memory",
    [KEY_BIDS] = "bids",
    [KEY_LOG] = "log",
    [KEY_MECH] = "mech",
    [KEY_DB] = "db",
    [KEY_JOBS] = "jobs",
    [KEY_WATCHDOG] = "watchdog",
    [KEY_TASKS] = "tasks",
    [KEY_SBATCH] = "sbatch",
    [KEY_COUNT] = NULL,
};

/* The others take a single value. */
static const ValueKind list_kinds[KEY_COUNT] = {
    [KEY_INSTANCE] = VALUES_INTEGERS, [KEY_CITIES] = VALUES_WORDS,
    [KEY_GENERATE] = VALUES_WORDS,    [KEY_DISTANCE] = VALUES_WORDS,
    [KEY_SALESMEN] = VALUES_INTEGERS, [KEY_SIZE] = VALUES_INTEGERS,
    [KEY_MODELS] = VALUES_WORDS,      [KEY_CLOCK] = VALUES_WORDS,
    [KEY_LIMIT] = VALUES_TIMES,       [KEY_LATENCY] = VALUES_TIMES,
    [KEY_CA_SPEED] = VALUES_REALS,    [KEY_AGENT_SPEED] = VALUES_REALS,
    [KEY_MEMORY] = VALUES_WORDS,      [KEY_BIDS] = VALUES_INTEGERS,
};

static bool apply_to_instance(Key key, const char *value, InstanceChoice *choice, Error *error) {
    int word = 0;
    bool known = true;
    switch (key) {
    case KEY_INSTANCE:
        return words_to_int(value, 0, INT_MAX, &choice->number, error);
    case KEY_SALESMEN:
        return words_to_int(value, 1, MAX_SALESMEN, &choice->m, error);
    case KEY_SIZE:
        return words_to_int(value, 2, MAX_CITIES, &choice->n, error);
    case KEY_DEPOT:
        choice->depot = value;
        return true;
    case KEY_GENERATE:
        known = words_choose(generator_names, "generator", value, &word, error);
        choice->generator = (Generator)word;
        return known;
    case KEY_DISTANCE:
        known = words_choose(distance_rule_names, "distance", value, &word, error);
        choice->distance_rule = (DistanceRule)word;
        return known;
    default:
        return true;
    }
}

bool key_apply(Key key, const char *value, Choices *choices, Error *error) {
    if ((int)key < INSTANCE_AXES) {
        return apply_to_instance(key, value, &choices->instance, error);
    }
    switch (key) {
    case KEY_REPEAT:
        return words_to_int(value, 0, MAX_RUNS, &choices->settings.repeat, error);
    case KEY_JOBS:
        return words_to_int(value, 1, MAX_JOBS, &choices->jobs, error);
    case KEY_TASKS:
        return words_to_int(value, 1, MAX_TASKS, &choices->tasks, error);
    case KEY_WATCHDOG:
        return duration_parse(value, &choices->watchdog, error) &&
               (choices->watchdog > 0 || USER_ERROR(error, "the time must be above zero"));
    case KEY_SBATCH:
    case KEY_DB:
        return true;
    default:
        return settings_set(&choices->settings, key_names[key], value, error);
    }
}

static bool parse_mechanisms(const char *text, Values *values, Error *error) {
    Values words;
    Ints chosen = {0};
    bool known = values_parse(text, VALUES_WORDS, &words, error);
    for (int i = 0; known && i < words.count; i++) {
        known = mechanism_select(words.items[i].text, &chosen, error);
    }
    for (int i = 0; known && i < chosen.count; i++) {
        values_add(values, mechanism_at(chosen.items[i])->name);
    }
    ints_free(&chosen);
    values_free(&words);
    return known;
}

static bool parse_repeats(const char *text, Values *values, Error *error) {
    int repeats = 0;
    if (!words_to_int(text, 1, MAX_RUNS, &repeats, error)) {
        return false;
    }
    char range[32];
    snprintf(range, sizeof range, "0..%d", repeats - 1);
    return values_parse(range, VALUES_INTEGERS, values, error);
}

/* Every key allows an interval, so a range is sound if its two ends are. */
static bool check_values(Key key, const Values *values, Error *error) {
    Choices choices = {.settings = settings_default()};
    ValueText room;
    for (int i = 0; i < values->count; i++) {
        int64_t end = i + 1 < values->count ? values->items[i + 1].position : values->length;
        if (!key_apply(key, values_at(values, values->items[i].position, &room), &choices, error) ||
            !key_apply(key, values_at(values, end - 1, &room), &choices, error)) {
            return false;
        }
    }
    return true;
}

bool key_parse(Key key, const char *text, bool lists, Values *values, Error *error) {
    *values = (Values){0};
    if (key == KEY_MECH || key == KEY_REPEAT) {
        return (key == KEY_MECH ? parse_mechanisms : parse_repeats)(text, values, error);
    }
    if (values_parse(text, lists ? list_kinds[key] : VALUES_SINGLE, values, error) &&
        check_values(key, values, error)) {
        return true;
    }
    values_free(values);
    if (!lists && list_kinds[key] != VALUES_SINGLE && (strchr(text, ',') || strstr(text, ".."))) {
        const Error cause = *error;
        error_set(error, cause.kind, "%s (lists and ranges are for 'sim sweep')", cause.message);
    }
    return false;
}

int key_count(void) {
    return KEY_COUNT;
}

const char *key_name(Key key) {
    return key_names[key];
}

bool key_choose(const char *name, Key *key, Error *error) {
    static const char *const letters[] = {"n", "m", "j", NULL};
    static const Key lettered[] = {KEY_SIZE, KEY_SALESMEN, KEY_JOBS};
    int found = words_find(letters, name);
    if (found >= 0) {
        *key = lettered[found];
        return true;
    }
    bool known = words_choose(key_names, "key", name, &found, error);
    *key = (Key)found;
    return known;
}

bool key_is_axis(Key key) {
    return (int)key < GRID_AXES;
}

bool key_check(Key key, const char *text, Error *error) {
    Values values;
    bool sound = key_parse(key, text, key != KEY_CITIES, &values, error);
    values_free(&values);
    return sound;
}
