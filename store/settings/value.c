/* A setting's value, by its type: reading, writing and comparing it. */
#include "store/settings.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/decimal.h"
#include "sim/base/order.h"
#include "sim/base/words.h"
#include "store/cities/units.h"
#include "store/settings/params.h"

enum { MECHANISM_SIZE = sizeof((Settings){0}.mechanism) };

_Static_assert(sizeof(Family) == sizeof(int), "an enum can be read as an int");

static void *member(const Setting *setting, const Setup *setup) {
    return (char *)setup + setting->member;
}

/* For the types from TYPE_WORD on, but TYPE_REAL. */
static int64_t get_integer(const Setting *setting, const Setup *setup) {
    const void *value = member(setting, setup);
    if (setting->type == TYPE_DAY) {
        const Day *day = value;
        return day->kind == DAY_DRAWN ? day->span : day->kind == DAY_NONE ? NO_DAY : DAY_OF_FILE;
    }
    return setting->type == TYPE_TIME ? *(const Duration *)value : *(const int *)value;
}

static void set_integer(const Setting *setting, int64_t number, Setup *setup) {
    void *value = member(setting, setup);
    if (setting->type == TYPE_DAY) {
        *(Day *)value = number >= 0 ? (Day){DAY_DRAWN, number}
                                    : (Day){number == NO_DAY ? DAY_NONE : DAY_FROM_FILE, 0};
    } else if (setting->type == TYPE_TIME) {
        *(Duration *)value = number;
    } else if (setting->type == TYPE_REAL) {
        *(double *)value = (double)number;
    } else {
        *(int *)value = (int)number;
    }
}

static bool is_time(const Setting *setting) {
    return setting->type == TYPE_TIME || setting->type == TYPE_DAY;
}

/* The word that a number stands for, or NULL. */
static const char *word_for(const Setting *setting, double number) {
    for (int i = 0; setting->words != NULL && setting->words[i] != NULL; i++) {
        if (setting->first_word + i == number) {
            return setting->words[i];
        }
    }
    return NULL;
}

static bool parse_word(const Setting *setting, const char *text, Setup *setup, Error *error) {
    int position = 0;
    if (words_choose(setting->words, "value", text, &position, error)) {
        set_integer(setting, setting->first_word + position, setup);
        return true;
    }
    if (setting->value != NULL) {
        const Error cause = *error;
        error_set(error, cause.kind, "%s (or give a %s)", cause.message,
                  is_time(setting) ? "time" : "number");
    }
    return false;
}

bool setting_parse(const Setting *setting, const char *text, Setup *setup, Error *error) {
    void *value = member(setting, setup);
    bool is_number = text[0] != '\0' && strchr("+-.0123456789", text[0]) != NULL;
    if (setting->type == TYPE_WORD || (setting->words != NULL && !is_number)) {
        return parse_word(setting, text, setup, error);
    }
    if (setting->type == TYPE_INTEGER) {
        return words_to_int(text, (int)setting->least, (int)setting->most, value, error);
    }
    if (setting->type == TYPE_REAL) {
        Amount room;
        if (value == &setup->run.travel_speed) { /* converted once the instance is known */
            text = unit_split_speed(text, &room, &setup->instance.speed_unit);
        }
        return words_to_double(text, setting->least, setting->most, value, error);
    }
    if (setting->check != NULL && !setting->check(text, error)) {
        return false;
    }
    Field field = field_text(text);
    if (is_time(setting)) {
        return duration_parse(text, &field.integer, error) &&
               ((double)field.integer >= setting->least ||
                USER_ERROR(error, "'%.200s' is too short: give at least %s%s", text,
                           duration_format((Duration)setting->least).text,
                           setting_is_limit(setting) ? ", or none" : "")) &&
               setting_restore(setting, &field, setup);
    }
    if (setting->type == TYPE_MECHANISM) {
        const Mechanism *mechanism = mechanism_choose(text, error);
        field.text = mechanism != NULL ? mechanism->name : NULL;
    }
    return field.text != NULL && setting_restore(setting, &field, setup);
}

Field setting_stored(const Setting *setting, const Setup *setup) {
    const void *value = member(setting, setup);
    switch (setting->type) {
    case TYPE_TEXT:
        return field_text(*(const char *const *)value != NULL ? *(const char *const *)value : "");
    case TYPE_MECHANISM:
        return field_text(value);
    case TYPE_PARAMS:
    case TYPE_PARAMETER:
        return field_text(setup->run.params[0] != '\0' ? setup->run.params : "{}");
    case TYPE_WORD:
        return field_text(setting->words[get_integer(setting, setup)]);
    case TYPE_REAL:
        return field_real(*(const double *)value);
    default:
        return field_integer(get_integer(setting, setup));
    }
}

/* Without a day, a setting may be zero. */
static bool in_range(const Setting *setting, double number) {
    double most = is_time(setting) ? (double)DURATION_MAX : setting->most;
    return (number >= setting->least && number <= most) || word_for(setting, number) != NULL ||
           (number == 0 && setting->needs_day && setting->neutral == NULL);
}

bool setting_restore(const Setting *setting, const Field *stored, Setup *setup) {
    void *value = member(setting, setup);
    int64_t number =
        setting->type == TYPE_WORD ? words_find(setting->words, stored->text) : stored->integer;
    switch (setting->type) {
    case TYPE_TEXT:
        *(const char **)value = stored->text;
        return true;
    case TYPE_MECHANISM:
        snprintf(value, MECHANISM_SIZE, "%s", stored->text);
        return true;
    case TYPE_PARAMS:
        return snprintf(value, PARAMS_SIZE, "%s",
                        strcmp(stored->text, "{}") != 0 ? stored->text : "") < PARAMS_SIZE;
    case TYPE_REAL:
        *(double *)value = stored->real;
        return in_range(setting, stored->real);
    default:
        break;
    }
    bool sound = in_range(setting, (double)number);
    if (sound) {
        set_integer(setting, number, setup);
    }
    return sound;
}

void setting_copy(const Setting *setting, const Setup *from, Setup *to) {
    static const size_t sizes[] = {
        [TYPE_TEXT] = sizeof(char *), [TYPE_MECHANISM] = MECHANISM_SIZE,
        [TYPE_WORD] = sizeof(int),    [TYPE_INTEGER] = sizeof(int),
        [TYPE_REAL] = sizeof(double), [TYPE_TIME] = sizeof(Duration),
        [TYPE_DAY] = sizeof(Day),     [TYPE_PARAMS] = PARAMS_SIZE,
    };
    if (setting->type == TYPE_PARAMETER) {
        params_set(to->run.params, setting->name, params_find(from->run.params, setting->name));
    } else {
        memmove(member(setting, to), member(setting, from), sizes[setting->type]);
    }
}

/* NAN for a text. */
static double stored_number(const Field *stored) {
    return stored->kind == FIELD_INTEGER ? (double)stored->integer
           : stored->kind == FIELD_REAL  ? stored->real
                                         : NAN;
}

double setting_number(const Setting *setting, const Setup *setup) {
    if (setting->type == TYPE_PARAMETER) {
        const char *json = params_find(setup->run.params, setting->name);
        return json != NULL && strchr("-0123456789", *json) != NULL ? strtod(json, NULL) : NAN;
    }
    const Field stored = setting_stored(setting, setup);
    double number = stored_number(&stored);
    return word_for(setting, number) != NULL ? NAN
           : is_time(setting)                ? duration_seconds(stored.integer)
                                             : number;
}

const char *setting_text(const Setting *setting, const Setup *setup, SettingText *room) {
    if (setting->type == TYPE_PARAMETER) {
        const char *json = params_find(setup->run.params, setting->name);
        param_show(json != NULL ? json : "(unset)", room->text);
        return room->text;
    }
    const Field stored = setting_stored(setting, setup);
    double number = setting_number(setting, setup);
    if (isnan(number)) {
        return stored.kind == FIELD_TEXT ? stored.text : word_for(setting, stored_number(&stored));
    }
    snprintf(room->text, sizeof room->text, "%s",
             is_time(setting) ? duration_format(stored.integer).text : decimal_exact(number).text);
    return room->text;
}

/* A column that may hold a word holds text throughout, or R and pandas could not give it a type. */
Field setting_field(const Setting *setting, const Setup *setup, SettingText *room) {
    double number = setting_number(setting, setup);
    if (isnan(number)) {
        return setting_is_limit(setting) ? (Field){.kind = FIELD_NULL}
                                         : field_text(setting_text(setting, setup, room));
    }
    if (setting->words != NULL && !setting_is_limit(setting)) {
        snprintf(room->text, sizeof room->text, "%.15g", number);
        return field_text(room->text);
    }
    return setting->type == TYPE_INTEGER ? field_integer((int64_t)number) : field_real(number);
}

/* Numbers come first, and a run without the parameter last. */
static int compare_parameter(const Setting *setting, const Setup *a, const Setup *b) {
    if (strcmp(a->run.params, b->run.params) == 0) {
        return 0;
    }
    int order = ORDER(params_find(a->run.params, setting->name) == NULL,
                      params_find(b->run.params, setting->name) == NULL);
    double first = fmin(setting_number(setting, a), INFINITY);
    double second = fmin(setting_number(setting, b), INFINITY);
    order = order != 0 ? order : ORDER(first, second);
    SettingText rooms[2];
    return order != 0
               ? order
               : strcmp(setting_text(setting, a, &rooms[0]), setting_text(setting, b, &rooms[1]));
}

int setting_compare(const Setting *setting, const Setup *a, const Setup *b) {
    if (setting->type == TYPE_PARAMETER) {
        return compare_parameter(setting, a, b);
    }
    if (setting->type == TYPE_TEXT || setting->type == TYPE_MECHANISM ||
        setting->type == TYPE_PARAMS) {
        return strcmp(setting_stored(setting, a).text, setting_stored(setting, b).text);
    }
    if (setting_is_limit(setting)) {
        return ORDER(fmin(setting_number(setting, a), INFINITY),
                     fmin(setting_number(setting, b), INFINITY));
    }
    if (setting->type == TYPE_REAL) {
        return ORDER(*(const double *)member(setting, a), *(const double *)member(setting, b));
    }
    int64_t first = get_integer(setting, a);
    int64_t second = get_integer(setting, b);
    return ORDER(first, second);
}
