#include "store/cities/order_log.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "sim/base/decimal.h"
#include "sim/base/order.h"
#include "store/cities/extras.h"
#include "store/cities/points.h"
#include "store/cities/time_columns.h"
#include "store/cities/time_series.h"

#define DAY_SECONDS 86400.0
enum { SPREADSHEET_1970 = 25569 };

/* Gives each entry the date on which its hours begin, and drops those outside them. */
static void keep_hours(const CityFile *file, const Series *placed, OrderLog *log) {
    const Hours *hours = &file->hours;
    log->entries.count = 0;
    for (int row = 0; row < placed->count; row++) {
        const Stamp *stamp = &placed->items[row];
        double since = stamp->moment.seconds + stamp->moment.offset - hours->from;
        double days = floor(since / DAY_SECONDS);
        if (stamp->moment.kind == MOMENT_EMPTY && *stamp->text != '0') {
            ints_push(&log->shared, row);
        } else if (since - days * DAY_SECONDS < hours->length || hours->length == 0) {
            bool has_days = stamp->moment.kind != MOMENT_CLOCK;
            APPEND(&log->entries, (LogEntry){row, has_days ? (double)stamp->day + days : 0, ""});
        }
    }
}

static bool read_times(CityFile *file, OrderLog *log, Error *error) {
    const Sheet *sheet = &log->sheet;
    if (!file->options.with_times) {
        return USER_ERROR(error, "--hours and --each day go by the times at which the orders are "
                                 "placed, so they need --day file");
    }
    Columns columns = log->columns;
    if (!time_columns_survey(file, sheet, &columns, error)) {
        return false;
    }
    Series placed = {file, .role = COLUMN_PLACED};
    for (int i = 0; i < sheet->rows.count; i++) {
        const SheetRow *row = &sheet->rows.items[i];
        const char *date = sheet_cell(row, columns.of[COLUMN_DATE]);
        APPEND(&placed, (Stamp){.line = row->line,
                                .text = sheet_cell(row, columns.of[COLUMN_PLACED]),
                                .date = *date != '\0' ? date : NULL});
    }
    bool valid = series_read(&placed, error);
    if (valid) {
        keep_hours(file, &placed, log);
    }
    free(placed.items);
    return valid &&
           (log->entries.count > 0 ||
            FILE_ERROR(file, sheet->rows.items->line, error,
                       "no order is placed within --hours %s; the first is at '%.60s', and "
                       "--select can move the times to another zone",
                       file->options.hours,
                       sheet_cell(sheet->rows.items, columns.of[COLUMN_PLACED])));
}

static bool read_values(const CityFile *file, OrderLog *log, Error *error) {
    const Sheet *sheet = &log->sheet;
    int column = NO_COLUMN;
    if (!header_choose(file, &sheet->header, "--each", file->options.each, &column, error)) {
        return false;
    }
    char mark = extras_find_mark(sheet, column);
    int kept = 0;
    FOR_EACH(entry, log->entries) {
        LogEntry keyed = {entry->row, .text = sheet_cell(&sheet->rows.items[entry->row], column)};
        if (*keyed.text == '\0') {
            ints_push(&log->shared, entry->row);
            continue;
        }
        keyed.number =
            extras_read_number(keyed.text, mark, &keyed.number) ? keyed.number : INFINITY;
        log->entries.items[kept++] = keyed;
    }
    log->entries.count = kept;
    return kept > 0 || FILE_ERROR(file, sheet->header.line, error,
                                  "--each: no order has a value in '%.60s'", file->options.each);
}

/* Numbers rise, and then texts, in which "week 9" comes before "week 10". */
static int by_key(const void *first, const void *second) {
    const LogEntry *a = first;
    const LogEntry *b = second;
    return isinf(a->number) && isinf(b->number) ? strverscmp(a->text, b->text)
                                                : ORDER(a->number, b->number);
}

bool order_log_divide(CityFile *file, Sheet *sheet, const Columns *columns, Error *error) {
    OrderLog *log = file->log = NEW(OrderLog);
    *log = (OrderLog){*sheet, .columns = *columns};
    *sheet = (Sheet){0};
    for (int row = 0; row < log->sheet.rows.count; row++) {
        APPEND(&log->entries, (LogEntry){row, .text = ""});
    }
    const char *each = file->options.each;
    bool by_day = each != NULL && strcmp(each, EACH_DAY) == 0;
    if (((by_day || file->options.hours != NULL) && !read_times(file, log, error)) ||
        (each != NULL && !by_day && !read_values(file, log, error))) {
        return false;
    }
    assert(log->entries.items != NULL);
    qsort(log->entries.items, (size_t)log->entries.count, sizeof(LogEntry), by_key);
    for (int end = 0; end <= log->entries.count; end++) {
        const LogEntry *entry = &log->entries.items[end];
        if (end == 0 || end == log->entries.count ||
            (each != NULL && by_key(entry - 1, entry) != 0)) {
            ints_push(&log->bounds, end);
        }
    }
    return true;
}

/* Numbered days are read as a spreadsheet's, so they lie before 1970. */
static char *value_of(const LogEntry *entry) {
    char date[32];
    const time_t midnight = *entry->text == '\0' ? (time_t)(entry->number * DAY_SECONDS) : 0;
    strftime(date, sizeof date, "%F", gmtime_r(&midnight, &(struct tm){0}));
    return alloc_string(*entry->text != '\0' ? entry->text
                        : entry->number < -1000
                            ? decimal_exact(entry->number + SPREADSHEET_1970).text
                        : entry->number < 1000 ? decimal_exact(entry->number).text
                                               : date);
}

static int by_line(const void *a, const void *b) {
    return ORDER(((const SheetRow *)a)->line, ((const SheetRow *)b)->line);
}

CityFile *order_log_read(const CityFile *file, int number, Error *error) {
    const OrderLog *log = file->log;
    const int *bounds = &log->bounds.items[number];
    Sheet view = log->sheet; /* it borrows the rows */
    view.rows.items = NULL;
    view.rows.count = view.rows.capacity = 0;
    for (int i = bounds[0]; i < bounds[1]; i++) {
        APPEND(&view.rows, log->sheet.rows.items[log->entries.items[i].row]);
    }
    FOR_EACH(row, log->shared) {
        APPEND(&view.rows, log->sheet.rows.items[*row]);
        view.rows.items[view.rows.count - 1].is_shared = true;
    }
    assert(view.rows.items != NULL);
    qsort(view.rows.items, (size_t)view.rows.count, sizeof(SheetRow), by_line);
    CityFile *part = NEW(CityFile);
    *part = *file;
    part->name = alloc_string(file->name);
    part->source = alloc_string(file->source);
    part->columns = file->columns != NULL ? alloc_string(file->columns) : NULL;
    part->notes = (Buffer){0};
    part->log = NULL;
    part->each_value = file->options.each != NULL ? value_of(&log->entries.items[*bounds]) : NULL;
    Columns columns = log->columns;
    if (!points_read(part, &view, &columns, error)) {
        city_file_free(part);
        part = NULL;
    }
    free(view.rows.items);
    return part;
}
