#include "store/cities/units.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/cities.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static const Unit units[] = {
    {{"m", "metre", "metres", "meter", "meters"}, false, 1},
    {{"km", "kms", "kilometre", "kilometres", "kilometer", "kilometers"}, false, 1000},
    {{"mi", "mile", "miles"}, false, 1609.344},
    {{"ft", "feet"}, false, 0.3048},
    {{"cm"}, false, 0.01},
    {{"mm"}, false, 0.001},
    {{"ms", "milliseconds"}, true, 0.001},
    {{"s", "sec", "secs", "second", "seconds"}, true, 1},
    {{"min", "m", "mins", "minute", "minutes"}, true, 60},
    {{"h", "hr", "hrs", "hour", "hours"}, true, 3600},
    {{"d", "day", "days"}, true, 86400},
};

const Unit *unit_named(const char *word, size_t length, bool only_times) {
    char name[16] = "";
    memcpy(name, word, length < sizeof name ? length : 0);
    for (int i = 0; i < COUNT_OF(units); i++) {
        if ((units[i].is_time || !only_times) && words_find(units[i].names, name) >= 0) {
            return &units[i];
        }
    }
    return NULL;
}

/* The first unit in brackets, or else the last word. */
const Unit *unit_of_heading(const char *heading, bool only_times) {
    const char *bracket = strpbrk(heading, "([");
    const Unit *unit = NULL;
    for (const char *at = bracket != NULL ? bracket : heading; *at != '\0';) {
        size_t length = isalpha((unsigned char)*at) != 0;
        while (length > 0 && isalpha((unsigned char)at[length]) &&
               !(islower((unsigned char)at[length - 1]) && isupper((unsigned char)at[length]))) {
            length++;
        }
        if (length > 0 && (bracket == NULL || unit == NULL)) {
            unit = unit_named(at, length, only_times);
        }
        at += length > 0 ? length : 1;
    }
    /* A column called D holds distances, not days. */
    return unit != NULL && unit->size == 86400 && bracket == NULL ? NULL : unit;
}

/* The longest unit of length that begins the text, and then a unit of time. */
static double speed_at(const char *at) {
    if (strncasecmp(at, "mph", 3) == 0 || strncasecmp(at, "kph", 3) == 0) {
        return unit_named(tolower((unsigned char)*at) == 'm' ? "mi" : "km", 2, false)->size;
    }
    for (size_t length = strspn(at, LETTERS); length > 0; length--) {
        const Unit *way = unit_named(at, length, false);
        if (way != NULL && !way->is_time) {
            at += length + strspn(at + length, " _/");
            at += strncasecmp(at, "per", 3) == 0 ? 3 : tolower((unsigned char)*at) == 'p';
            at += strspn(at, " _");
            const Unit *time = unit_named(at, strspn(at, LETTERS), true);
            return time != NULL ? way->size * (3600 / time->size) : 0;
        }
    }
    return 0;
}

double unit_of_speed(const char *text) {
    const char *word = strcasestr(text, "speed");
    const char *at = word != NULL ? word + strlen("speed") : text;
    while (*(at += strcspn(at, LETTERS)) != '\0' && speed_at(at) == 0) {
        at += strspn(at, LETTERS);
    }
    return speed_at(at);
}

bool unit_is_cell(const char *cell) {
    static const char *const others[] = {"-",        "units", "deg", "degrees", "decimal degrees",
                                         "\xc2\xb0", NULL};
    char bare[24] = "";
    cell += strspn(cell, "([");
    size_t length = strcspn(cell, ")]");
    memcpy(bare, cell, length < sizeof bare ? length : 0);
    return words_find(others, bare) >= 0 || unit_named(bare, strlen(bare), false) != NULL;
}

const char *unit_split(const char *cell, bool only_times, Amount *room, const Unit **unit) {
    size_t length = strlen(cell);
    size_t end = length;
    while (end > 0 && isalpha((unsigned char)cell[end - 1])) {
        end--;
    }
    bool has_both = end > 0 && end < length && end < sizeof room->text;
    *unit = has_both ? unit_named(cell + end, length - end, only_times) : NULL;
    if (*unit == NULL) {
        return cell;
    }
    end -= cell[end - 1] == ' '                                     ? 1
           : end >= 2 && memcmp(cell + end - 2, "\xc2\xa0", 2) == 0 ? 2
                                                                    : 0;
    snprintf(room->text, sizeof room->text, "%.*s", (int)end, cell);
    return room->text;
}

const char *unit_split_speed(const char *cell, Amount *room, double *unit) {
    int end = (int)strcspn(cell, "cCfFkKmM");
    *unit = end > 0 && end < (int)sizeof room->text ? speed_at(cell + end) : 0;
    if (*unit == 0) {
        return cell;
    }
    snprintf(room->text, sizeof room->text, "%.*s", end - (cell[end - 1] == ' '), cell);
    return room->text;
}

bool instance_convert_speed(const Instance *instance, double stated, double *speed, Error *error) {
    const Unit *unit = unit_named(instance->unit, strlen(instance->unit), false);
    if (stated > 0 && (unit == NULL || unit->is_time)) {
        return USER_ERROR(error,
                          "the speed has a unit, but the distances %s; give it as a bare number of "
                          "theirs an hour",
                          unit == NULL ? "have none, as a heading 'x (km)' would give them"
                                       : "are travel times");
    }
    if (stated > 0) {
        *speed *= stated / unit->size;
        return (*speed >= 1e-6 && *speed <= 1e12) ||
               USER_ERROR(error, "%g %s an hour is not between 1e-06 and 1e+12", *speed,
                          instance->unit);
    }
    /* In a small unit, a bare speed below a slow walk was meant in a larger one. */
    double usual = instance_usual_speed(instance);
    if (unit == NULL || usual <= 100 || *speed >= usual / 30) {
        return true;
    }
    return unit->is_time
               ? USER_ERROR(error,
                            "the speed %g would make each leg take %.0f times as long, since the "
                            "distances are travel times in %s; the speed %g takes them as they are",
                            *speed, usual / *speed, instance->unit, usual)
               : USER_ERROR(
                     error,
                     "the speed %g would be in %s an hour, as the distances are in %s; write "
                     "it with its unit, as in %gkm/h",
                     *speed, instance->unit, instance->unit, *speed);
}

double instance_usual_speed(const Instance *instance) {
    const Unit *unit = unit_named(instance->unit, strlen(instance->unit), false);
    return unit == NULL ? 3600 : (unit->is_time ? 3600 : 30000) / unit->size;
}
