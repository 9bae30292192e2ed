#include "store/cities/times.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "store/cities/moment.h"
#include "store/cities/numbers.h"

typedef enum { DAY_FIRST, MONTH_FIRST, EITHER_FIRST } DateOrder;

/* An order's time, counted from 1970 if it has a date. */
typedef struct {
    Moment moment;
    long day;
} Placing;

static bool refuse_missing(const CityFile *file, const Sheet *sheet, const Columns *columns,
                           Error *error) {
    const SheetRow *last = &sheet->rows.items[sheet->rows.count - 1];
    Buffer option = {0};
    for (int column = 0; option.length == 0 && column < last->width; column++) {
        Moment moment;
        if (!columns_use(columns, column) && moment_read(sheet_cell(last, column), &moment) &&
            moment.kind != MOMENT_EMPTY) {
            header_add_wish(&option, COLUMN_PLACED, &sheet->header, column);
        }
    }
    file_error(file, sheet->header.line, error,
               "--day file needs the times at which the orders are placed, but no column is headed "
               "'placed'; name one, as in --columns %s, or draw the times with --day 8h",
               option.length > 0 ? file_shell_word(option.bytes).text : "placed=COLUMN");
    buffer_free(&option);
    return false;
}

bool times_survey(CityFile *file, const Sheet *sheet, const Columns *columns, Error *error) {
    int column = columns->of[COLUMN_PLACED];
    if (column == NO_COLUMN) {
        return sheet->rows.count == 0 || refuse_missing(file, sheet, columns, error);
    }
    const char *heading = sheet_cell(&sheet->header, column);
    TimeColumn *times = &file->times;
    times->present = true;
    times->unit = unit_of_heading(heading, true);
    Survey survey = {0};
    for (int i = 0; i < sheet->rows.count; i++) {
        const SheetRow *row = &sheet->rows.items[i];
        const char *cell = sheet_cell(row, column);
        if (i == 0 && times->unit == NULL && strpbrk(cell, "0123456789") == NULL) {
            times->unit = unit_of_heading(cell, true); /* a row of units */
        }
        numbers_survey(&survey, cell, row->line);
    }
    if (times->unit == NULL && strpbrk(heading, "([") == NULL) {
        times->unit = unit_named("s", 1, true);
    }
    return numbers_settle(&survey, file, sheet->separator, &times->mark, error);
}

char *times_text(const SheetRow *row, const Columns *columns) {
    const char *time = sheet_cell(row, columns->of[COLUMN_PLACED]);
    const char *date = sheet_cell(row, columns->date);
    Moment moment;
    bool lacks_date = *date != '\0' && moment_read(time, &moment) && moment.kind == MOMENT_CLOCK;
    Buffer text = {0};
    buffer_printf(&text, "%s%s%s", lacks_date ? date : "", lacks_date ? " " : "", time);
    return text.bytes;
}

/* Any row may tell, by a day past the twelfth. Dates with full stops need no proof if they are all
 * one date, since the order then changes nothing. */
static DateOrder find_date_order(const CityFile *file) {
    Moment first = {0};
    bool one_dotted_date = true;
    for (int p = 0; p < file->places.count; p++) {
        Moment moment;
        if (!moment_read(file->places.items[p].placed, &moment) || moment.kind != MOMENT_DATED) {
            continue;
        }
        if (moment.may_swap && (moment.day > 12) != (moment.month > 12)) {
            return moment.day > 12 ? DAY_FIRST : MONTH_FIRST;
        }
        first = first.kind == MOMENT_DATED ? first : moment;
        one_dotted_date = one_dotted_date && moment.dotted && moment.day == first.day &&
                          moment.month == first.month;
    }
    return one_dotted_date ? DAY_FIRST : EITHER_FIRST;
}

static bool read_placing(const CityFile *file, const Place *place, DateOrder order,
                         Placing *placing, Error *error) {
    const char *text = place->placed;
    Moment *moment = &placing->moment;
    double number = 0;
    if (numbers_read(text, file->times.mark, &number)) {
        if (number != 0 && (number < 0 || file->times.unit == NULL)) {
            return FILE_ERROR(file, place->line, error, "the time '%.60s' %s", text,
                              number < 0 ? "is negative"
                                         : "has no unit, and the heading's brackets hold none of "
                                           "ms, s, min, h and days");
        }
        moment->kind = number == 0 ? MOMENT_EMPTY : MOMENT_SPAN;
        moment->seconds = number == 0 ? 0 : number * file->times.unit->size;
        return true;
    }
    if (!moment_read(text, moment)) {
        return FILE_ERROR(
            file, place->line, error,
            "'%.60s' is not a time such as 90s, 15m, 9:15, 9:15 AM or 2025-03-04 09:15", text);
    }
    if (moment->may_swap && order == EITHER_FIRST && moment->day != moment->month &&
        moment->day <= 12 && moment->month <= 12) {
        return FILE_ERROR(file, place->line, error,
                          "the date in '%.60s' is ambiguous: the day or the month may come first; "
                          "write it as year-month-day, or keep only the time",
                          text);
    }
    return moment->kind != MOMENT_DATED ||
           moment_day(moment, moment->may_swap && order == MONTH_FIRST, &placing->day) ||
           FILE_ERROR(file, place->line, error, "there is no such date as in '%.60s'%s", text,
                      !moment->may_swap || order == EITHER_FIRST ? ""
                      : order == DAY_FIRST ? ", with the day first as in other rows"
                                           : ", with the month first as in other rows");
}

static double seconds_between(const Placing *from, const Placing *to) {
    return (double)(to->day - from->day) * 86400 + (to->moment.seconds - from->moment.seconds);
}

/* Reads all the orders' times, which must be of one kind. `*earliest` stays 0 if none has one. */
static bool read_placings(const CityFile *file, const Place *const *places,
                          const Instance *instance, Placing *placings, int *earliest,
                          Error *error) {
    DateOrder order = find_date_order(file);
    for (int c = 1; c < instance->n; c++) {
        const Moment *moment = &placings[c].moment;
        if (instance_is_order(instance, c) &&
            !read_placing(file, places[c], order, &placings[c], error)) {
            return false;
        }
        if (moment->kind == MOMENT_EMPTY) {
            continue;
        }
        const Moment *other = &placings[*earliest].moment;
        if (*earliest != 0 &&
            (moment->kind != other->kind || strcmp(moment->zone, other->zone) != 0)) {
            return FILE_ERROR(file, places[c]->line, error,
                              "'%.60s' cannot be compared with '%.60s' on line %d; write all the "
                              "times in one way",
                              places[c]->placed, places[*earliest]->placed,
                              places[*earliest]->line);
        }
        if (*earliest == 0 || seconds_between(&placings[*earliest], &placings[c]) < 0) {
            *earliest = c;
        }
    }
    return true;
}

bool times_place(const CityFile *file, const Place *const *places, Instance *instance,
                 Error *error) {
    Placing *placings = NEW_ARRAY(Placing, instance->n);
    int earliest = 0;
    bool valid = read_placings(file, places, instance, placings, &earliest, error);
    Placing origin =
        placings[earliest].moment.kind == MOMENT_SPAN ? (Placing){0} : placings[earliest];
    for (int c = 1; valid && c < instance->n; c++) {
        bool empty = placings[c].moment.kind == MOMENT_EMPTY;
        double seconds = empty ? 0 : seconds_between(&origin, &placings[c]);
        valid = seconds <= duration_seconds(DURATION_MAX) ||
                FILE_ERROR(file, places[c]->line, error,
                           "'%.60s' is over the limit of 10000h after the day's start%s",
                           places[c]->placed,
                           origin.moment.kind == MOMENT_EMPTY
                               ? "; a bare number counts from there, so write timestamps as dates"
                               : "");
        instance->cities[c].placed = valid ? llround(seconds * (double)SECOND) : 0;
    }
    free(placings);
    instance->day = (Day){.kind = DAY_FROM_FILE};
    return valid;
}
