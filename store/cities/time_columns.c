#include "store/cities/time_columns.h"

#include <stdio.h>
#include <string.h>

#include "store/cities/fleet_columns.h"
#include "store/cities/moment.h"
#include "store/cities/numbers.h"

static bool varies(const Sheet *sheet, int column) {
    const char *sample = sheet_sample(sheet, column);
    for (int i = 0; i < sheet->rows.count; i++) {
        const char *cell = sheet_cell(&sheet->rows.items[i], column);
        if (*cell != '\0' && strcmp(cell, sample) != 0) {
            return true;
        }
    }
    return false;
}

static bool holds_dates(const Sheet *sheet, int column) {
    const char *cell = sheet_sample(sheet, column);
    Moment moment;
    return !numbers_recognise(cell) && moment_read(cell, &moment) && moment.lacks_clock;
}

static bool holds_times(const Sheet *sheet, int column) {
    static const char *const words[] = {"time", "at ", "ts ", "date", NULL};
    const char *cell = sheet_sample(sheet, column);
    Moment moment;
    double number = 0;
    return numbers_glance(cell, &number)
               ? number >= 25000 && header_has(sheet, column, words)
               : moment_read(cell, &moment) && moment.kind != MOMENT_EMPTY && !moment.lacks_clock;
}

/* Its heading names nothing that comes after the placing. */
static bool may_be_placing(const Sheet *sheet, int column) {
    static const char *const later[] = {
        "promis", "deliver", "due ",   "deadline", "eta ",    "arriv",   "pick",  "fetch",
        "drop",   "accept",  "assign", "dispatch", "complet", "finish",  "ready", "estimat",
        "expect", "cancel",  "updat",  "end ",     "prep",    "service", NULL};
    return holds_times(sheet, column) && !header_has(sheet, column, later);
}

static bool choose_placed(CityFile *file, const Sheet *sheet, Columns *columns, Error *error) {
    int *of = columns->of;
    Columns but_date = *columns;
    but_date.of[COLUMN_DATE] = of[COLUMN_PLACED] != NO_COLUMN ? of[COLUMN_DATE] : NO_COLUMN;
    OWNED Ints times = columns_find_unused(sheet, &but_date, holds_times);
    OWNED Ints likely = columns_find_unused(sheet, &but_date, may_be_placing);
    const ShellWord cure = likely.count == 1 ? header_wish(file, &sheet->header, COLUMN_PLACED,
                                                           likely.items[0], NO_COLUMN)
                                             : file_cure(file, "placed=COLUMN");
    if (of[COLUMN_PLACED] == NO_COLUMN && likely.count == 0) {
        of[COLUMN_PLACED] = of[COLUMN_READY];
        of[COLUMN_READY] = NO_COLUMN;
    }
    OWNED char *list = header_list(&sheet->header, &times);
    if (of[COLUMN_PLACED] == NO_COLUMN) {
        return FILE_ERROR(
            file, sheet->header.line, error,
            "--day file needs the times at which the orders are placed, but no column is headed "
            "'placed'; name one with --columns %s, or draw the times with --day 8h%s%s",
            cure.text, times.count > 0 ? ". Those with times are " : "", list);
    }
    if (times.count > 0 && file->wishes.position[COLUMN_PLACED] == 0) {
        file_note(file, sheet->header.line,
                  "the orders are placed at '%.60s', and not at %s; --columns placed=COLUMN names "
                  "another",
                  sheet_cell(&sheet->header, of[COLUMN_PLACED]), list);
    }
    return true;
}

/* Such as a day of the month or of the week, which is not the same in all rows. */
static bool counts_days(const Sheet *sheet, int column) {
    static const char *const days[] = {"day ",  "date",  "weekday", "dow ", "dom ", "month ",
                                       "week ", "year ", "dt ",     "ds ",  NULL};
    static const char *const parts[] = {"hour", "time",  "minute", "part",
                                        "per ", "same ", "next ",  NULL};
    return varies(sheet, column) && !header_has(sheet, column, parts) &&
           (header_has(sheet, column, days) || (!numbers_recognise(sheet_sample(sheet, column)) &&
                                                moment_lacks_year(sheet_sample(sheet, column))));
}

/* Days of a month do not show that it ends between a 30 and a 1, unless a column of months does. */
static bool passes_month(const Sheet *sheet, int column) {
    unsigned long seen = 0;
    for (int i = 0; i < sheet->rows.count; i++) {
        double day = 0;
        if (numbers_glance(sheet_cell(&sheet->rows.items[i], column), &day)) {
            seen |= 1UL << (day >= 0 && day <= 31 ? (int)day : 0);
        }
    }
    bool has_month = false;
    for (int other = 0; seen > 1 && other < sheet->header.width; other++) {
        has_month = has_month || (other != column && varies(sheet, other) &&
                                  header_has(sheet, other, (const char *const[]){"month ", NULL}) &&
                                  !header_has(sheet, other, (const char *const[]){"day ", NULL}));
    }
    /* Some in the first week and some in the last, but none in the middle. */
    return (seen & 1) == 0 &&
           (has_month || ((seen & 0xff) != 0 && seen >> 25 != 0 && (seen & 0x7f000) == 0));
}

/* Clock times of several days must not be folded into one. */
static bool choose_date(CityFile *file, const Sheet *sheet, Columns *columns, Error *error) {
    static const char *const longer[] = {"week", "dow ", "year ", NULL};
    int *date = &columns->of[COLUMN_DATE];
    const char *sample = sheet_sample(sheet, columns->of[COLUMN_PLACED]);
    Moment time;
    if (!moment_read(sample, &time) || time.kind != MOMENT_CLOCK) {
        return true;
    }
    OWNED Ints dates = columns_find_unused(sheet, columns, holds_dates);
    if (*date == NO_COLUMN && dates.count > 0) {
        *date = dates.items[0];
        file_note(file, sheet->header.line,
                  "column %d, '%.60s', is taken to give the times their dates; --columns "
                  "date=COLUMN names another",
                  *date + 1, sheet_cell(&sheet->header, *date));
    }
    OWNED Ints days = columns_find_unused(sheet, columns, counts_days);
    int day = *date != NO_COLUMN ? *date : days.count > 0 ? days.items[0] : NO_COLUMN;
    if (passes_month(sheet, day)) {
        return FILE_ERROR(file, sheet->header.line, error,
                          "the days in '%.60s' seem to pass the end of a month; write whole dates, "
                          "as in 2025-03-04",
                          sheet_cell(&sheet->header, day));
    }
    if (day == *date) {
        return true;
    }
    OWNED char *list = header_list(&sheet->header, &days);
    bool will_do = days.count == 1 && numbers_recognise(sheet_sample(sheet, day)) &&
                   !header_has(sheet, day, longer);
    return FILE_ERROR(
        file, sheet->header.line, error,
        "the times have no dates, but %s may show several days; name a column of dates, "
        "with their year, or of numbered days with --columns %s; if it is all one day, delete %s",
        list,
        file_cure(file, "date=%s", will_do ? header_name(&sheet->header, day).text : "COLUMN").text,
        days.count > 1 ? "those columns" : "that column");
}

/* Any row may tell the order of day and month, by a day past the twelfth. */
static void survey_date(CityFile *file, const char *cell) {
    Moment moment;
    if (file->date_order == EITHER_FIRST && strspn(cell, "0123456789") != strlen("2025") &&
        strpbrk(cell, "/.- ") != NULL && moment_read(cell, &moment) && moment.may_swap &&
        (moment.day > 12) != (moment.month > 12)) {
        file->date_order = moment.day > 12 ? DAY_FIRST : MONTH_FIRST;
    }
}

static bool survey_column(CityFile *file, const Sheet *sheet, int column, TimeColumn *times,
                          Error *error) {
    const char *heading = sheet_cell(&sheet->header, column);
    *times = (TimeColumn){
        .present = true, .number = column + 1, .unit = sheet_unit(sheet, column, true)};
    snprintf(times->heading, sizeof times->heading, "%s", heading);
    times->says_clock = strcasestr(heading, "hhmm") != NULL || strcasestr(heading, "hh.mm") != NULL;
    times->odd_brackets = times->unit == NULL && strpbrk(heading, "([") != NULL;
    Survey survey = {0};
    FOR_EACH(row, sheet->rows) {
        const char *cell = sheet_cell(row, column);
        numbers_survey(&survey, unit_split(cell, true, &(Amount){""}, &(const Unit *){NULL}),
                       row->line);
        survey_date(file, cell);
    }
    return numbers_settle(&survey, file, sheet->separator, &times->mark, error);
}

bool time_columns_survey(CityFile *file, const Sheet *sheet, Columns *columns, Error *error) {
    if (sheet->rows.count == 0) {
        return true;
    }
    bool valid = true;
    if (file->part == PART_FLEET) {
        valid = fleet_columns_choose(file, sheet, columns, error);
    } else if (file->options.with_times) {
        valid =
            choose_placed(file, sheet, columns, error) && choose_date(file, sheet, columns, error);
    }
    for (int role = COLUMN_PLACED; valid && role < COLUMN_ROLES; role++) {
        bool holds_numbers = role < COLUMN_PICKUP || (role >= COLUMN_ON && role < COLUMN_PLACE);
        file->times[role].present = columns->of[role] != NO_COLUMN && file->wishes_used[role];
        valid = !file->times[role].present || !holds_numbers ||
                survey_column(file, sheet, columns->of[role], &file->times[role], error);
    }
    return valid;
}
