/* Matches a header to the rows below it, beyond doubt or not at all. */
#include <string.h>
#include <strings.h>

#include "sim/base/alloc.h"
#include "store/cities/csv.h"
#include "store/cities/heading.h"
#include "store/cities/numbers.h"
#include "store/cities/point_cell.h"
#include "store/cities/points.h"

bool csv_refuse_header(const CityFile *file, const SheetRow *header, const SheetRow *sample,
                       const char *cause, Error *error) {
    int found[3];
    int count = 0;
    bool fine = true;
    for (int column = sample->first; column < sample->width && count < 3; column++) {
        const char *cell = sheet_cell(sample, column);
        if (numbers_recognise(cell)) {
            found[count++] = column;
        }
    }
    /* Of three numbers, a first one that is whole is taken for an id. */
    int *pair = found + (count == 3 && strpbrk(sheet_cell(sample, found[0]), ".,") == NULL);
    for (int axis = 0; count >= 2 && axis < 2; axis++) {
        const char *cell = sheet_cell(sample, pair[axis]);
        fine = fine && strcspn(cell, ".,") <= 4 && strlen(cell) > strcspn(cell, ".,") + 3;
    }
    Buffer option = {0};
    if (count >= 2) {
        header_add_wish(&option, fine ? COLUMN_LATITUDE : COLUMN_X, header, pair[0]);
        header_add_wish(&option, fine ? COLUMN_LONGITUDE : COLUMN_Y, header, pair[1]);
    }
    file_error(file, header->line, error,
               "%s Say which columns hold x and y, or lat and lon, as in --columns %s", cause,
               count >= 2 ? file_shell_word(option.bytes).text : "x=2,y=3");
    buffer_free(&option);
    return false;
}

/* The headings of Solomon's files, and a unit in brackets, are spaced in every way. */
static bool continues_heading(const char *before, const char *word) {
    static const char *const phrases[][2] = {
        {"cust", "no"}, {"ready", "time"}, {"due", "date"}, {"due", "time"}, {"service", "time"},
    };
    bool continues = *word == '(' || *word == '[';
    for (int i = 0; i < COUNT_OF(phrases); i++) {
        continues = continues ||
                    (heading_equals(before, phrases[i][0]) && heading_equals(word, phrases[i][1]));
    }
    return continues;
}

static SheetRow join_phrases(const SheetRow *words) {
    SheetRow joined = {.line = words->line};
    Buffer heading = {0};
    for (int column = 0; column < words->width; column++) {
        buffer_printf(&heading, " %s", sheet_cell(words, column));
        if (!continues_heading(sheet_cell(words, column), sheet_cell(words, column + 1))) {
            sheet_add_cell(&joined, heading.bytes, heading.length);
            buffer_clear(&heading);
        }
    }
    buffer_free(&heading);
    return joined;
}

static SheetRow split_at_wide_gaps(RowStart start) {
    SheetRow row = {.line = start.line};
    for (const char *at = start.at + strspn(start.at, " \t#"); *at != '\n' && *at != '\0';) {
        size_t length = strcspn(at, " \t\n");
        while (at[length] == ' ' && strchr(" \t\n", at[length + 1]) == NULL) {
            length += 1 + strcspn(at + length + 1, " \t\n");
        }
        sheet_add_cell(&row, at, length);
        at += length + strspn(at + length, " \t");
    }
    return row;
}

/* Where spaces separate, a heading may hold one too, and only the number of cells can tell. */
static bool fit_spaced_header(CityFile *file, RowStart start, Sheet *sheet, const SheetRow *widest,
                              Error *error) {
    SheetRow readings[] = {join_phrases(&sheet->header), split_at_wide_gaps(start)};
    int words = sheet->header.width;
    int fit = readings[0].width == widest->width ? 0 : readings[1].width == widest->width ? 1 : -1;
    sheet_free_row(&sheet->header);
    sheet->header = fit >= 0 ? readings[fit] : (SheetRow){.line = start.line};
    for (int i = 0; i < COUNT_OF(readings); i++) {
        if (i != fit) {
            sheet_free_row(&readings[i]);
        }
    }
    int pair = wishes_pair(&file->wishes);
    if (fit >= 0 || (pair != NO_PAIR && file->wishes.number[pair] > 0)) {
        return true;
    }
    Buffer cause = {0};
    buffer_printf(&cause,
                  "the header's %d words cannot be matched to the %d cells of line %d; put quotes "
                  "around headings and names that hold spaces.",
                  words, widest->width, widest->line);
    csv_refuse_header(file, &sheet->header, widest, cause.bytes, error);
    buffer_free(&cause);
    return false;
}

/* R writes no heading over the row numbers that it adds. */
static void head_row_numbers(RowStart start, Sheet *sheet) {
    bool lacks_corner = *start.at == '"' && sheet->rows.count > 0;
    for (int i = 0; lacks_corner && i < sheet->rows.count; i++) {
        const SheetRow *row = &sheet->rows.items[i];
        double number = 0;
        lacks_corner = row->count == sheet->header.count + 1 &&
                       numbers_read(sheet_cell(row, 0), '.', &number) && number == i + 1;
    }
    if (lacks_corner) {
        SheetRow shifted = {.line = start.line};
        for (int column = -1; column < sheet->header.count; column++) {
            const char *cell = sheet_cell(&sheet->header, column);
            sheet_add_cell(&shifted, cell, strlen(cell));
        }
        sheet_free_row(&sheet->header);
        sheet->header = shifted;
    }
}

static bool is_comment(const SheetRow *row) {
    return csv_numbers_in(row) == 0 && (row->first > 0 || *sheet_cell(row, 0) == '#');
}

static bool may_be_left_out(const Columns *columns, int column) {
    bool may = column == columns->of[COLUMN_SALESMAN];
    for (int role = COLUMN_PLACED; role < COLUMN_ROLES; role++) {
        may = may || column == columns->of[role];
    }
    return may;
}

static bool check_cell_counts(CityFile *file, const Sheet *sheet, const Columns *columns, int width,
                              Error *error) {
    int count = sheet->header.count > 0 ? sheet->header.count : width;
    bool noted = false;
    for (int i = 0; i < sheet->rows.count; i++) {
        const SheetRow *row = &sheet->rows.items[i];
        if (row->width > count && !is_comment(row)) {
            return FILE_ERROR(file, row->line, error,
                              "%d cells, but the table has %d columns; quote any cell that holds "
                              "the separator",
                              row->width, count);
        }
        int lacking = row->count;
        while (may_be_left_out(columns, lacking)) {
            lacking++;
        }
        if (lacking >= width || csv_numbers_in(row) < 2 || noted) {
            continue;
        }
        /* Between spaces, an empty cell leaves no trace. Only a last word may safely be absent. */
        if (sheet->separator == ' ' &&
            (lacking + 1 < width || columns->of[COLUMN_NAME] != lacking) &&
            sheet->header.count > 0 && row != &sheet->rows.items[0]) {
            return FILE_ERROR(file, row->line, error,
                              "only %d cells for %d columns, and nothing shows which are missing",
                              row->count, width);
        }
        noted = true;
        file_note(file, row->line,
                  "only %d cells for %d columns; the last are taken to be the empty ones",
                  row->count, width);
    }
    return true;
}

/* Only its heading can tell the order of a bare pair of numbers. */
static bool match_point(CityFile *file, const Sheet *sheet, const SheetRow *sample,
                        Columns *columns, Error *error) {
    int column = point_cell_find(sample);
    double point[2];
    bool is_bare = point_cell_read(sheet_cell(sample, column), point) == POINT_BARE;
    Heading heading = heading_read(sheet_cell(&sheet->header, column));
    bool in_degrees = heading.word_role == COLUMN_LATITUDE ||
                      heading.word_role == COLUMN_LONGITUDE ||
                      strncmp(heading.text, "latl", 4) == 0 || strcmp(heading.text, "lonlat") == 0;
    if (is_bare && !in_degrees && strcmp(heading.text, "xy") != 0) {
        return FILE_ERROR(file, sample->line, error,
                          "nothing says which number comes first in '%.60s'; give them in that "
                          "order, as in --columns lat=%d,lon=%d or --columns x=%d,y=%d",
                          sheet_cell(sample, column), column + 1, column + 1, column + 1,
                          column + 1);
    }
    columns->pair = in_degrees ? COLUMN_LONGITUDE : COLUMN_X;
    columns->of[columns->pair] = columns->of[columns->pair + 1] = column;
    columns->y_first = heading.word_role == COLUMN_LATITUDE || strncmp(heading.text, "lat", 3) == 0;
    columns->may_be_degrees = !is_bare;
    return header_match(file, &sheet->header, sample->count, columns, error);
}

/* pandas and R put names in a first column with no heading. */
static void match_unheaded_names(const Sheet *sheet, const SheetRow *sample, Columns *columns) {
    int column = sample->first;
    const char *heading = sheet_cell(&sheet->header, column);
    if (columns->of[COLUMN_NAME] == NO_COLUMN && !columns_use(columns, column) &&
        (*heading == '\0' || strcmp(heading, "Unnamed: 0") == 0) &&
        !numbers_recognise(sheet_cell(sample, column))) {
        columns->of[COLUMN_NAME] = column;
    }
}

/* The first row of the greatest width among those that hold numbers. */
static const SheetRow *widest_row(const Sheet *sheet) {
    const SheetRow *widest = NULL;
    for (int i = 0; i < sheet->rows.count; i++) {
        const SheetRow *row = &sheet->rows.items[i];
        if ((widest == NULL || row->width > widest->width) && csv_numbers_in(row) > 0) {
            widest = row;
        }
    }
    return widest != NULL ? widest : &sheet->header;
}

static bool read_sheet(CityFile *file, RowStart header, RowStart body, Sheet *sheet,
                       Columns columns, Error *error) {
    const SheetRow *sample = widest_row(sheet);
    if (header.at != NULL) {
        head_row_numbers(header, sheet);
        if (sheet->separator == ' ' && sample != &sheet->header &&
            !fit_spaced_header(file, header, sheet, sample, error)) {
            return false;
        }
    }
    int width = sheet->header.width > 0 ? sheet->header.width : sample->width;
    if (!header_match(file, &sheet->header, width > sample->width ? width : sample->width, &columns,
                      error) ||
        (columns.pair == NO_PAIR && point_cell_find(sample) >= 0 &&
         !match_point(file, sheet, sample, &columns, error))) {
        return false;
    }
    if (columns.pair == NO_PAIR && !file_may_lack_positions(file)) {
        return csv_refuse_header(file, &sheet->header, sample, "no coordinates are named.", error);
    }
    if (columns.pair == COLUMN_FROM) {
        return csv_read_legs(file, &sheet->header, body, columns, error);
    }
    match_unheaded_names(sheet, sample, &columns);
    return check_cell_counts(file, sheet, &columns, width, error) &&
           points_read(file, sheet, &columns, error);
}

bool csv_read_list(CityFile *file, RowStart header, RowStart body, Columns columns, Error *error) {
    Sheet sheet = {.separator = body.separator, .header.line = body.line};
    Rows rows = rows_open(header.at != NULL ? header : body);
    if (header.at != NULL && rows_next(&rows)) {
        sheet.header = rows.row;
        rows.row = (SheetRow){0};
    }
    /* A longer list is refused, and a table of legs is read afresh. */
    while (sheet.rows.count < MAX_FILE_CITIES + ROWS_SEARCHED && rows_next(&rows)) {
        sheet_take_row(&sheet, &rows.row);
    }
    sheet.last_line = rows.next.line - 1;
    bool valid = rows_finish(&rows, file, true, error) &&
                 read_sheet(file, header, body, &sheet, columns, error);
    sheet_free(&sheet);
    return valid;
}
