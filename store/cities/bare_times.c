#include "store/cities/bare_times.h"

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
#define DAY_SECONDS 86400.0

enum { AS_SPAN, AS_CLOCK, AS_PART_OF_DAY, AS_SERIAL, AS_STAMP };

static size_t decimals_of(const char *text) {
    const char *mark = strpbrk(text, ".,");
    return mark != NULL ? strspn(mark + 1, DIGITS) : 0;
}

/* The seconds since midnight of 915, 9.15 or 91500; or NAN. */
static double clock_of(const char *text, double number, bool with_seconds) {
    size_t decimals = decimals_of(text);
    double digits = decimals > 0 ? round(1e4 * number) : with_seconds ? number : 100 * number;
    double minutes = fmod(floor(digits / 100), 100);
    bool valid = decimals <= 2 && digits <= 240000 && minutes < 60 && fmod(digits, 100) < 60;
    return valid ? 3600 * floor(digits / 1e4) + 60 * minutes + fmod(digits, 100) : NAN;
}

void bare_times_survey(BareTimes *bare, const char *text, double number, int line) {
    bare->has_zero = bare->has_zero || strcmp(text, "0") == 0;
    if (number == 0) {
        return;
    }
    if (bare->count++ == 0) {
        bare->line = line;
        bare->first = text;
        bare->least = number;
    }
    bare->least = fmin(bare->least, number);
    bare->most = fmax(bare->most, number);
    size_t decimals = decimals_of(text);
    bare->padded = bare->padded || (*text == '0' && strspn(text, DIGITS) > 1);
    bare->decimals = decimals > bare->decimals ? decimals : bare->decimals;
    bare->on_clock += decimals != 1 && !isnan(clock_of(text, number, strlen(text) > 4));
    bare->on_minute += fabs(remainder(1440 * number, 1)) < 0.01;
    bare->multiples[0] += fmod(number, 30) == 0;
    bare->multiples[1] += fmod(number, 50) == 0;
}

static int find_form(const BareTimes *bare, const TimeColumn *column) {
    bool fine = bare->decimals >= 4;
    if (bare->least >= 1e8 && (column->unit == NULL || column->unit->size <= 1) &&
        bare->most < 2 * bare->least) {
        return AS_STAMP;
    }
    /* As days, these are the years from 1968 to 2091. Seconds of a day are as large, but spread
     * widely, and their fractions are no whole minutes. */
    bool is_narrow = bare->most < bare->least + (fine ? 60 : 1);
    if (bare->least >= 25000 && bare->most < 70000 &&
        (column->unit != NULL
             ? column->unit->size == DAY_SECONDS
             : (is_narrow && bare->decimals > 0 && (fine || bare->least != floor(bare->least))) ||
                   (fine && bare->on_minute == bare->count))) {
        return AS_SERIAL;
    }
    if (column->says_clock || column->unit != NULL) {
        return column->says_clock ? AS_CLOCK : AS_SPAN;
    }
    if (bare->most < 2 && fine && bare->on_minute == bare->count) {
        return AS_PART_OF_DAY;
    }
    return bare->padded && bare->on_clock == bare->count ? AS_CLOCK : AS_SPAN;
}

/* What else than seconds they may well be, as a heading would say it; or NULL. */
static const char *rival_of(const BareTimes *bare) {
    bool round = bare->multiples[0] == bare->count || bare->multiples[1] == bare->count;
    /* The years from 2000 to 2050, over no more days than a run may last. */
    if (bare->least >= 36526 && bare->most < 55154 && bare->most > bare->least && !round &&
        bare->most - bare->least < duration_seconds(DURATION_MAX) / DAY_SECONDS) {
        return "days";
    }
    if (bare->count < 3 || bare->has_zero || round) {
        return NULL;
    }
    bool dotted = decimals_of(bare->first) > 0;
    if (bare->on_clock == bare->count && (dotted ? bare->most > 5 : bare->most > 500)) {
        return "hhmm";
    }
    return bare->most < 1 && bare->decimals >= 4 ? "days" : NULL;
}

bool bare_times_settle(BareTimes *bare, CityFile *file, ColumnRole role, Error *error) {
    static const char *const readings[] = {"seconds", "clock times", "a spreadsheet's times of day",
                                           "a spreadsheet's dates and times"};
    const TimeColumn *column = &file->times[role];
    const char *name =
        *column->heading != '\0' && !column->odd_brackets ? column->heading : role_names[role];
    bool is_span = role_is_span(role);
    bare->form = is_span ? AS_SPAN : find_form(bare, column);
    if (bare->count == 0 || column->says_clock || (bare->form == AS_SPAN && column->unit != NULL)) {
        return true;
    }
    if (bare->form == AS_SPAN && column->odd_brackets) {
        return FILE_ERROR(file, bare->line, error,
                          "the time '%.60s' has no unit, and the heading's brackets hold none of "
                          "ms, s, min, h, days and hhmm",
                          bare->first);
    }
    if ((role == COLUMN_PREPARATION && bare->most < 100) ||
        (role == COLUMN_PROMISED_WITHIN && bare->most < 300)) {
        return FILE_ERROR(file, bare->line, error,
                          "'%.60s' and the like may be seconds or minutes; to choose, head the "
                          "column '%s (s)' or '%s (min)'",
                          bare->first, name, name);
    }
    const char *rival = bare->form == AS_SPAN && !is_span ? rival_of(bare) : NULL;
    if (rival != NULL) {
        return FILE_ERROR(file, bare->line, error,
                          "'%.60s' and the like may be seconds or %s; to choose, head the column "
                          "'%s (s)' or '%s (%s)'",
                          bare->first, *rival == 'h' ? "clock times" : "a spreadsheet's days", name,
                          name, rival);
    }
    /* As a spreadsheet saves 1772615700000, which it shows as 1.77262E+12. */
    if (bare->form == AS_STAMP && bare->decimals < 7 && strpbrk(bare->first, "eE") != NULL) {
        return FILE_ERROR(file, bare->line, error,
                          "'%.60s' and the like are timestamps that have lost their last digits; "
                          "format the column as whole numbers, and save it again",
                          bare->first);
    }
    if (bare->form == AS_STAMP) {
        file_note(file, bare->line, "'%.60s' and the like are read as timestamps", bare->first);
        return true;
    }
    file_note(file, bare->line,
              "'%.60s' and the like are read as %s; if they are not, put their "
              "unit in the heading, as in '%s (%s)'",
              bare->first, readings[bare->form], name, bare->form == AS_SPAN ? "min" : "s");
    return true;
}

/* 20250304091500, or a Unix time in seconds, ms, us or ns. */
static bool read_stamp(const char *text, double number, Moment *moment) {
    size_t length = strspn(text, DIGITS);
    if ((length == 12 || length == 14) && text[length] == '\0') {
        return moment_read(text, moment);
    }
    while (number >= 1e11) {
        number /= 1000;
    }
    *moment = (Moment){MOMENT_DATED, number, .zone = "utc", .year = 1970, .month = 1, .day = 1};
    return true;
}

bool bare_times_read(const BareTimes *bare, const TimeColumn *column, const char *text,
                     double number, Moment *moment) {
    if (bare->form == AS_CLOCK && strcmp(text, "0") != 0) {
        *moment =
            (Moment){MOMENT_CLOCK, clock_of(text, number, bare->most > 2400 || strlen(text) > 4),
                     .window = WINDOW_NO};
        return !isnan(moment->seconds);
    }
    if (number == 0) {
        *moment = (Moment){.kind = MOMENT_EMPTY};
    } else if (bare->form == AS_STAMP) {
        return read_stamp(text, number, moment);
    } else if (bare->form == AS_SPAN) {
        *moment = (Moment){.kind = MOMENT_SPAN,
                           .seconds = number * (column->unit != NULL ? column->unit->size : 1)};
    } else {
        /* Their decimals are cut off short of the second. */
        *moment = (Moment){bare->form == AS_SERIAL ? MOMENT_DATED : MOMENT_CLOCK,
                           round(number * DAY_SECONDS), .year = 1899, .month = 12, .day = 30};
    }
    return true;
}
