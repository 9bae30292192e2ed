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

static bool take_clock(const char **text, Moment *moment) {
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
    moment->seconds += 3600 * hours + 60 * minutes + rest;
    moment->says_half = morning || afternoon;
    *text = at;
    return true;
}

/* Exactly so many, though more may follow. */
static bool take_field(const char **at, int digits, int *value) {
    if (strspn(*at, DIGITS) < (size_t)digits) {
        return false;
    }
    for (*value = 0; digits > 0; digits--) {
        *value = 10 * *value + (*(*at)++ - '0');
    }
    return true;
}

/* ISO 8601's 09, 0915 or 091500. */
static bool take_compact_clock(const char **text, Moment *moment) {
    const char *at = *text + strspn(*text, " ");
    int hours = 0;
    int minutes = 0;
    double rest = 0;
    if (!take_field(&at, 2, &hours) ||
        (take_field(&at, 2, &minutes) && strspn(at, DIGITS) == 2 &&
         !take_decimal(&at, false, &rest)) ||
        hours > 24 || minutes > 59 || rest >= 61) {
        return false;
    }
    moment->seconds = 3600 * hours + 60 * minutes + rest;
    *text = at;
    return true;
}

/* ISO 8601 writes P1DT2H30M. There an M before the T is months, which have no fixed length. */
static bool take_span(const char **text, Moment *moment) {
    const Unit *last = NULL;
    const char *at = *text + (**text == 'p');
    for (bool wants_t = at != *text;; *text = at) {
        double number = 0;
        at += strspn(at, " ");
        if (wants_t && *at == 't') {
            wants_t = false;
            at++;
        }
        if (!take_decimal(&at, true, &number)) {
            break;
        }
        at += strspn(at, " ");
        size_t length = wants_t ? *at == 'd' : strspn(at, LETTERS);
        const Unit *unit = unit_named(at, length, true);
        if (unit == NULL || (last != NULL && unit->size >= last->size)) {
            break;
        }
        moment->seconds += number * unit->size;
        at += length;
        last = unit;
    }
    if (last != NULL && last->size == 86400) {
        take_clock(text, moment);
    }
    return last != NULL;
}

/* ISO 8601's 20250304, 2025-063 (a day of the year) and 2025-W10-2 (of a week). */
static bool take_compact_date(const char **text, Moment *moment) {
    const char *at = *text;
    int year = 0;
    if (!take_field(&at, 4, &year) || year < 1900) {
        return false;
    }
    bool dashed = take_word(&at, "-");
    struct tm date = {.tm_year = year - 1900, .tm_mday = 4};
    int week = 0;
    int to_thursday = 0; /* a week belongs to the year of its Thursday */
    if (take_word(&at, "w")) {
        timegm(&date); /* week 1 holds the fourth of January */
        if (!take_field(&at, 2, &week) || take_word(&at, "-") != dashed ||
            !take_field(&at, 1, &date.tm_mday) || date.tm_mday < 1 || date.tm_mday > 7) {
            return false;
        }
        to_thursday = 4 - date.tm_mday;
        date.tm_mday += 7 * (week - 1) + 3 - (date.tm_wday + 6) % 7;
    } else if (!take_digits(&at, 3, 3, &date.tm_mday) || date.tm_mday > 366) {
        moment->year = year;
        bool valid =
            !dashed && take_field(&at, 2, &moment->month) && take_field(&at, 2, &moment->day);
        *text = valid ? at : *text;
        return valid;
    }
    timegm(&date);
    *moment = (Moment){.year = date.tm_year + 1900, .month = date.tm_mon + 1, .day = date.tm_mday};
    date.tm_mday += to_thursday;
    timegm(&date);
    moment->day = date.tm_year + 1900 == year ? moment->day : 0; /* no month has a day 0 */
    *text = at;
    return true;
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
    moment->offset = sign * (3600 * hours + 60 * minutes);
    moment->seconds -= moment->offset;
    bool by_offset = universal || sign != 0;
    at += by_offset ? 0 : strspn(at, " ");
    int letters = by_offset || strspn(at, LETTERS) < 3 ? 0 : (int)strspn(at, LETTERS);
    if (letters <= 4 && (letters == 0 || at[letters - 1] == 't')) {
        snprintf(moment->zone, sizeof moment->zone, "%.*s", by_offset ? 3 : letters,
                 by_offset ? "utc" : at);
        *text = at + letters;
    }
}

/* Whether the rest of the text, such as "-10:00" or " to 10 AM", ends a window of time. */
static bool ends_window(const char *at, Moment *end) {
    if (!take_word(&at, "-") && !take_word(&at, "\xe2\x80\x93") && !take_word(&at, "to") &&
        !take_word(&at, "/")) {
        return false;
    }
    at += strspn(at, " ");
    (void)(take_date(&at, end) && take_word(&at, "t"));
    if (!take_clock(&at, end)) {
        return false;
    }
    take_zone(&at, end);
    return *at == '\0';
}

/* What follows the clock. Nobody gives a window to the second. */
static bool read_tail(const char *at, bool has_seconds, Moment *moment) {
    Moment end = {0};
    Moment zoned = *moment;
    const char *rest = at;
    take_zone(&rest, &zoned);
    bool may_end = ends_window(at, &end);
    if (*rest == '\0' || (*rest == '[' && zoned.zone[0] != '\0')) { /* +01:00[Europe/Paris] */
        *moment = zoned;
        moment->window = may_end && !has_seconds ? WINDOW_OR_ZONE : WINDOW_NO;
        return true;
    }
    *moment = may_end ? *moment : zoned;
    moment->window = WINDOW_YES;
    /* In 1:00-2:00 PM, the end speaks for both. */
    if (end.says_half && !moment->says_half && moment->seconds + 12 * 3600 <= end.seconds) {
        moment->seconds += 12 * 3600;
    }
    return may_end || ends_window(rest, &end);
}

static bool read_folded(const char *text, Moment *moment) {
    static const char *const empty[] = {"",     "-",    "--",      "?",       "na",  "<na>",
                                        "n/a",  "#n/a", "nat",     "nan",     "nil", "null",
                                        "none", "\\n",  "unknown", "missing", NULL};
    if (words_find(empty, text) >= 0) {
        return true;
    }
    const char *at = text;
    if (take_span(&at, moment)) {
        moment->kind = MOMENT_SPAN;
        return *at == '\0';
    }
    bool dated = take_compact_date(&at, moment) || take_date(&at, moment);
    moment->kind = dated ? MOMENT_DATED : MOMENT_CLOCK;
    moment->lacks_clock = dated && *at == '\0';
    bool may_be_compact = take_word(&at, "t") || (dated && strspn(at + (*at == ' '), DIGITS) >= 4);
    (void)(dated && (take_word(&at, ",") || take_word(&at, "at")));
    const char *clock = at;
    return moment->lacks_clock ||
           ((take_clock(&at, moment) || (may_be_compact && take_compact_clock(&at, moment))) &&
            read_tail(at, at - clock > (int)strlen(" 09:15"), moment));
}

void moment_drop_zone(Moment *moment) {
    moment->seconds += moment->offset;
    moment->offset = 0;
    moment->zone[0] = '\0';
}

bool moment_read(const char *text, Moment *moment) {
    *moment = (Moment){0};
    OWNED char *folded = fold_text(text);
    return read_folded(folded, moment);
}

bool moment_lacks_year(const char *text) {
    int end = (int)strcspn(text, ":");
    while (text[end] != '\0' && end > 0 && text[end] != ' ') {
        end--;
    }
    OWNED Buffer whole = {0};
    buffer_printf(&whole, "%.*s 2000%s", end, text, text + end);
    Moment moment;
    return end > 0 && moment_read(whole.bytes, &moment) && moment.kind == MOMENT_DATED;
}

bool moment_same(const char *a, const char *b) {
    Moment x;
    Moment y;
    if (a == NULL || b == NULL || !moment_read(a, &x) || !moment_read(b, &y)) {
        return a != NULL && b != NULL && isdigit((unsigned char)*a) && file_same_label(a, b);
    }
    return x.kind != MOMENT_EMPTY && x.kind == y.kind && x.seconds == y.seconds &&
           x.year == y.year && x.month == y.month && x.day == y.day && !x.lacks_clock;
}

bool moment_day(const Moment *moment, bool swapped, long *day) {
    int month = swapped ? moment->day : moment->month;
    int of_month = swapped ? moment->month : moment->day;
    struct tm date = {.tm_year = moment->year - 1900, .tm_mon = month - 1, .tm_mday = of_month};
    *day = (long)(timegm(&date) / 86400);
    return date.tm_mon == month - 1 && date.tm_mday == of_month;
}
