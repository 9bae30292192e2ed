#include "store/cities/moment.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "sim/base/alloc.h"
#include "sim/base/fold.h"
#include "sim/base/words.h"
#include "store/cities/file.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyz"

/* Each take_ function reads folded text, and moves `*at` on only if it succeeds. */

static bool take_word(const char **at, const char *word) {
    const char *start = *at + strspn(*at, " ");
    bool found = strncmp(start, word, strlen(word)) == 0 &&
                 !(isalpha((unsigned char)*word) && isalpha((unsigned char)start[strlen(word)]));
    *at = found ? start + strlen(word) : *at;
    return found;
}

static bool take_digits(const char **at, size_t least, size_t most, int *value) {
    size_t length = strspn(*at, DIGITS);
    if (length < least || length > most) {
        return false;
    }
    *value = (int)strtol(*at, NULL, 10);
    *at += length;
    return true;
}

/* With a decimal point or comma, but 1,500 is left alone, since it may be either. */
static bool take_decimal(const char **at, bool may_group, double *value) {
    char plain[32] = "";
    size_t length = strspn(*at, DIGITS);
    size_t decimals =
        (*at)[length] == '.' || (*at)[length] == ',' ? strspn(*at + length + 1, DIGITS) : 0;
    size_t whole = length + (decimals > 0) + decimals;
    if (whole >= sizeof plain || (may_group && decimals == 3 && (*at)[length] == ',')) {
        return false;
    }
    memcpy(plain, *at, whole);
    plain[length] = decimals > 0 ? '.' : '\0';
    bool valid = file_read_number(plain, whole, value);
    *at += valid ? whole : 0;
    return valid;
}

/* A name, or at least three letters of it. Gives its position from 1. */
static bool take_name(const char **at, const char *const *names, int *value) {
    size_t length = strspn(*at, LETTERS);
    for (int i = 0; length >= 3 && names[i] != NULL; i++) {
        if (strncmp(names[i], *at, length) == 0) {
            *value = i + 1;
            *at += length;
            return true;
        }
    }
    return false;
}

static bool take_clock(const char **text, double *seconds) {
    const char *at = *text + strspn(*text, " ");
    int hours = 0;
    int minutes = 0;
    double rest = 0;
    if (!take_digits(&at, 1, 2, &hours)) {
        return false;
    }
    bool has_minutes = take_word(&at, ":");
    if (has_minutes &&
        (!take_digits(&at, 2, 2, &minutes) ||
         (take_word(&at, ":") && (strspn(at, DIGITS) != 2 || !take_decimal(&at, false, &rest))))) {
        return false;
    }
    bool morning = take_word(&at, "am") || take_word(&at, "a.m.");
    bool afternoon = !morning && (take_word(&at, "pm") || take_word(&at, "p.m."));
    /* Timetables go on past midnight as 25:10. */
    if (minutes > 59 || rest >= 61 ||
        (morning || afternoon ? hours > 12 : !has_minutes || hours > 47)) {
        return false;
    }
    hours = morning || afternoon ? hours % 12 + 12 * afternoon : hours;
    *seconds = 3600 * hours + 60 * minutes + rest;
    *text = at;
    return true;
}

static bool take_span(const char **text, double *seconds) {
    const Unit *last = NULL;
    for (const char *at = *text;; *text = at) {
        double number = 0;
        at += strspn(at, " ");
        if (!take_decimal(&at, true, &number)) {
            break;
        }
        at += strspn(at, " ");
        size_t length = strspn(at, LETTERS);
        const Unit *unit = unit_named(at, length, true);
        if (unit == NULL || (last != NULL && unit->size >= last->size)) {
            break;
        }
        *seconds += number * unit->size;
        at += length;
        last = unit;
    }
    double clock = 0;
    if (last != NULL && last->size == 86400 && take_clock(text, &clock)) {
        *seconds += clock;
    }
    return last != NULL;
}

static bool take_date(const char **text, Moment *moment) {
    static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                           "friday", "saturday", "sunday",    NULL};
    static const char *const months[] = {"january",  "february", "march",  "april",     "may",
                                         "june",     "july",     "august", "september", "october",
                                         "november", "december", NULL};
    const char *at = *text;
    take_name(&at, weekdays, &(int){0});
    int fields[3];
    size_t digits[3];
    char separator = '\0';
    for (int i = 0; i < 3; i++) {
        separator = *at;
        at += i > 0 || at != *text ? strspn(at, " ,./-") : 0;
        digits[i] = strspn(at, DIGITS);
        if (!take_digits(&at, 1, 4, &fields[i]) && !take_name(&at, months, &fields[i])) {
            return false;
        }
        (void)(take_word(&at, "st") || take_word(&at, "nd") || take_word(&at, "rd") ||
               take_word(&at, "th"));
    }
    bool named = digits[0] == 0 || digits[1] == 0;
    bool year_first = digits[0] == 4;
    /* 25-03-04 may begin or end with its year. */
    bool year_last = digits[2] == 4 || (digits[2] == 2 && (named || separator != '-'));
    if (*at == ':' || !(year_first || year_last)) {
        return false;
    }
    moment->year = year_first ? fields[0] : fields[2] + (digits[2] == 2 ? 2000 : 0);
    moment->month = fields[digits[0] != 0];
    moment->day = fields[year_first ? 2 : digits[0] == 0];
    moment->may_swap = !year_first && !named;
    moment->dotted = separator == '.';
    *text = at;
    return true;
}

static void take_zone(const char **text, Moment *moment) {
    const char *at = *text;
    bool universal = take_word(&at, "z") || take_word(&at, "utc") || take_word(&at, "gmt");
    *text = at;
    int sign = take_word(&at, "+") ? 1 : take_word(&at, "-") ? -1 : 0;
    int hours = 0;
    int minutes = 0;
    if (sign != 0 && take_digits(&at, 4, 4, &hours)) {
        minutes = hours % 100;
        hours /= 100;
    } else if (sign != 0 && (!take_digits(&at, 1, 2, &hours) ||
                             (take_word(&at, ":") && !take_digits(&at, 2, 2, &minutes)))) {
        return;
    }
    /* Without a date, 9:00-10:00 is a window of time. */
    if (hours > 14 || minutes > 59 || (sign < 0 && !universal && moment->kind != MOMENT_DATED)) {
        return;
    }
    moment->seconds -= sign * (3600 * hours + 60 * minutes);
    bool by_offset = universal || sign != 0;
    at += by_offset ? 0 : strspn(at, " ");
    int letters = by_offset || strspn(at, LETTERS) < 3 ? 0 : (int)strspn(at, LETTERS);
    if (letters <= 4 && (letters == 0 || at[letters - 1] == 't')) {
        snprintf(moment->zone, sizeof moment->zone, "%.*s", by_offset ? 3 : letters,
                 by_offset ? "utc" : at);
        *text = at + letters;
    }
}

static bool read_folded(const char *text, Moment *moment) {
    static const char *const empty[] = {"", "-", "na", "n/a", "nat", "nan", "null", "none", NULL};
    if (words_find(empty, text) >= 0) {
        return true;
    }
    const char *at = text;
    if (take_span(&at, &moment->seconds)) {
        moment->kind = MOMENT_SPAN;
        return *at == '\0';
    }
    moment->kind = take_date(&at, moment) ? MOMENT_DATED : MOMENT_CLOCK;
    if (moment->kind == MOMENT_DATED) {
        if (*at == '\0') {
            return true;
        }
        (void)(take_word(&at, "t") || take_word(&at, ",") || take_word(&at, "at"));
    }
    if (!take_clock(&at, &moment->seconds)) {
        return false;
    }
    take_zone(&at, moment);
    return *at == '\0';
}

bool moment_read(const char *text, Moment *moment) {
    *moment = (Moment){0};
    char *folded = fold_text(text);
    bool valid = read_folded(folded, moment);
    free(folded);
    return valid;
}

bool moment_day(const Moment *moment, bool swapped, long *day) {
    int month = swapped ? moment->day : moment->month;
    int of_month = swapped ? moment->month : moment->day;
    struct tm date = {.tm_year = moment->year - 1900, .tm_mon = month - 1, .tm_mday = of_month};
    *day = (long)(timegm(&date) / 86400);
    return date.tm_mon == month - 1 && date.tm_mday == of_month;
}
