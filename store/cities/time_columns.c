#include "store/cities/time_columns.h"

#include <stdio.h>
#include <string.h>

#include "sim/base/words.h"
#include "store/cities/heading.h"
#include "store/cities/moment.h"
#include "store/cities/numbers.h"

/* The first unused column whose last cell is only a date, or else is any other time. */
static int find_by_content(const Sheet *sheet, const Columns *columns, bool only_date) {
    const SheetRow *last = &sheet->rows.items[sheet->rows.count - 1];
    for (int column = 0; column < last->width; column++) {
        const char *cell = sheet_cell(last, column);
        Moment moment;
        if (!columns_use(columns, column) && !numbers_recognise(cell) &&
            moment_read(cell, &moment) && moment.kind != MOMENT_EMPTY &&
            moment.lacks_clock == only_date) {
            return column;
        }
    }
    return NO_COLUMN;
}

static bool choose_placed(CityFile *file, const Sheet *sheet, Columns *columns, Error *error) {
    int *of = columns->of;
    if (of[COLUMN_PLACED] == NO_COLUMN) {
        of[COLUMN_PLACED] = of[COLUMN_READY];
        of[COLUMN_READY] = NO_COLUMN;
    }
    int other = find_by_content(sheet, columns, false);
    if (of[COLUMN_PLACED] == NO_COLUMN) {
        other = other != NO_COLUMN ? other : of[COLUMN_DATE];
        return FILE_ERROR(
            file, sheet->header.line, error,
            "--day file needs the times at which the orders are placed, but no column is headed "
            "'placed'; name one, as in --columns %s, or draw the times with --day 8h",
            other != NO_COLUMN ? header_wish(&sheet->header, COLUMN_PLACED, other, NO_COLUMN).text
                               : "placed=COLUMN");
    }
    if (other != NO_COLUMN && file->wishes.position[COLUMN_PLACED] == 0) {
        file_note(file, sheet->header.line,
                  "the orders are placed at '%.60s'; for '%.60s', give --columns %s",
                  sheet_cell(&sheet->header, of[COLUMN_PLACED]), sheet_cell(&sheet->header, other),
                  header_wish(&sheet->header, COLUMN_PLACED, other, NO_COLUMN).text);
    }
    return true;
}

static void choose_date(CityFile *file, const Sheet *sheet, Columns *columns) {
    const SheetRow *last = &sheet->rows.items[sheet->rows.count - 1];
    Moment time;
    if (columns->of[COLUMN_DATE] != NO_COLUMN ||
        !moment_read(sheet_cell(last, columns->of[COLUMN_PLACED]), &time) ||
        time.kind != MOMENT_CLOCK) {
        return;
    }
    int date = columns->of[COLUMN_DATE] = find_by_content(sheet, columns, true);
    if (date != NO_COLUMN) {
        file_note(file, sheet->header.line,
                  "column %d, '%.60s', is taken to give the times their dates; --columns "
                  "date=COLUMN names another",
                  date + 1, sheet_cell(&sheet->header, date));
    }
}

/* In a fleet, `start` may head the time or the place at which he starts. */
static void choose_place(const Sheet *sheet, Columns *columns) {
    static const char *const headings[] = {"start", "place", "location", "site",  "address",
                                           "stop",  "city",  "node",     "depot", NULL};
    const SheetRow *last = &sheet->rows.items[sheet->rows.count - 1];
    int *of = columns->of;
    for (int column = 0;
         columns->pair == NO_PAIR && of[COLUMN_PLACE] == NO_COLUMN && column < last->width;
         column++) {
        const char *cell = sheet_cell(last, column);
        bool is_time =
            column == of[COLUMN_ON] && (numbers_recognise(cell) || moment_read(cell, &(Moment){0}));
        if (!is_time &&
            words_find(headings, heading_read(sheet_cell(&sheet->header, column)).text) >= 0) {
            of[COLUMN_PLACE] = column;
            of[COLUMN_ON] = of[COLUMN_ON] == column ? NO_COLUMN : of[COLUMN_ON];
            of[COLUMN_NAME] = of[COLUMN_NAME] == column ? NO_COLUMN : of[COLUMN_NAME];
        }
    }
}

/* Any row may tell the order of day and month, by a day past the twelfth. */
static void survey_date(CityFile *file, const char *cell) {
    Moment moment;
    if (file->date_order == EITHER_FIRST && strpbrk(cell, "/.- ") != NULL &&
        moment_read(cell, &moment) && moment.may_swap && (moment.day > 12) != (moment.month > 12)) {
        file->date_order = moment.day > 12 ? DAY_FIRST : MONTH_FIRST;
    }
}

static bool survey_column(CityFile *file, const Sheet *sheet, int column, TimeColumn *times,
                          Error *error) {
    const char *heading = sheet_cell(&sheet->header, column);
    *times = (TimeColumn){.present = true, .unit = sheet_unit(sheet, column, true)};
    snprintf(times->heading, sizeof times->heading, "%s", heading);
    times->says_clock = strcasestr(heading, "hhmm") != NULL || strcasestr(heading, "hh.mm") != NULL;
    times->odd_brackets = times->unit == NULL && strpbrk(heading, "([") != NULL;
    Survey survey = {0};
    for (int i = 0; i < sheet->rows.count; i++) {
        const SheetRow *row = &sheet->rows.items[i];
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
    if (file->is_fleet) {
        choose_place(sheet, columns);
    } else if (file->options.with_times) {
        valid = choose_placed(file, sheet, columns, error);
        choose_date(file, sheet, columns);
    }
    for (int role = COLUMN_PLACED; valid && role < COLUMN_ROLES; role++) {
        bool holds_numbers = role < COLUMN_PICKUP || (role >= COLUMN_ON && role < COLUMN_PLACE);
        file->times[role].present = columns->of[role] != NO_COLUMN && file->wishes_used[role];
        valid = !file->times[role].present || !holds_numbers ||
                survey_column(file, sheet, columns->of[role], &file->times[role], error);
    }
    return valid;
}
