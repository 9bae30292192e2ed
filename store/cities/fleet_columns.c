#include "store/cities/fleet_columns.h"

#include <ctype.h>
#include <string.h>

#include "sim/base/words.h"
#include "store/cities/heading.h"
#include "store/cities/moment.h"
#include "store/cities/numbers.h"

const char *fleet_columns_find_end(const char *cell, size_t *length, Moment ends[2]) {
    static const char *const joints[] = {"-", "\xe2\x80\x93", "\xe2\x80\x94", " to ", "/"};
    for (*length = strlen(cell); *length > 0 && *length < 200; --*length) {
        OWNED char *start = alloc_string(cell);
        start[*length] = '\0';
        for (int i = 0; i < COUNT_OF(joints); i++) {
            const char *end = cell + *length;
            if (strncmp(end, joints[i], strlen(joints[i])) == 0 && moment_read(start, &ends[0]) &&
                moment_read(end += strlen(joints[i]), &ends[1]) && ends[0].kind != MOMENT_EMPTY &&
                ends[1].kind != MOMENT_EMPTY && ends[0].window != WINDOW_YES &&
                !ends[0].lacks_clock) {
                return end;
            }
        }
    }
    return NULL;
}

bool fleet_columns_split_shift(const CityFile *file, Place *place, Error *error) {
    char *cell = place->cells[COLUMN_ON];
    Moment ends[2];
    size_t length = 0;
    if (cell == NULL || (moment_read(cell, ends) && ends->kind == MOMENT_EMPTY)) {
        return true;
    }
    const char *end = fleet_columns_find_end(cell, &length, ends);
    if (end == NULL || ends[0].says_half != ends[1].says_half ||
        strcmp(ends[0].zone, ends[1].zone) != 0) {
        return FILE_ERROR(
            file, place->line, error,
            "'%.60s' is not one shift with both ends written alike, such as 11:00-14:00 "
            "or 9 AM to 5 PM; give each shift a row",
            cell);
    }
    memcpy(place->cells[COLUMN_OFF], end, strlen(end) + 1);
    cell[length] = '\0';
    return true;
}

/* A heading such as `shift` may also stand over names, such as "lunch", or over numbers of hours.
 */
static bool holds_shifts(const Sheet *sheet, int column) {
    static const char *const words[] = {"shift",  "hours", "work", "schedule", "avail",
                                        "roster", "time",  "slot", "duty",     NULL};
    const char *cell = sheet_sample(sheet, column);
    Moment moment;
    return header_has(sheet, column, words) &&
           !header_has(sheet, column, (const char *const[]){"break", "lunch", NULL}) &&
           (fleet_columns_find_end(cell, &(size_t){0}, (Moment[2]){0}) != NULL ||
            (isdigit((unsigned char)*cell) && strchr(cell, '-') != NULL &&
             !moment_read(cell, &moment)));
}

static bool choose_shift(const CityFile *file, const Sheet *sheet, Columns *columns, Error *error) {
    int *of = columns->of;
    Moment start;
    if (of[COLUMN_OFF] == NO_COLUMN && of[COLUMN_ON] != NO_COLUMN &&
        moment_read(sheet_sample(sheet, of[COLUMN_ON]), &start) && start.window == WINDOW_YES) {
        of[COLUMN_OFF] = of[COLUMN_ON];
    }
    OWNED Ints shifts = columns_find_unused(sheet, columns, holds_shifts);
    if (of[COLUMN_ON] != NO_COLUMN || of[COLUMN_OFF] != NO_COLUMN || shifts.count == 0) {
        return true;
    }
    of[COLUMN_ON] = of[COLUMN_OFF] = shifts.items[0];
    OWNED char *list = header_list(&sheet->header, &shifts);
    return shifts.count == 1 ||
           FILE_ERROR(file, sheet->header.line, error,
                      "shifts stand in %s; give each a row, or choose a column with --columns %s",
                      list, file_cure(file, "on=COLUMN,off=COLUMN").text);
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

bool fleet_columns_choose(const CityFile *file, const Sheet *sheet, Columns *columns,
                          Error *error) {
    choose_place(sheet, columns);
    return choose_shift(file, sheet, columns, error);
}
