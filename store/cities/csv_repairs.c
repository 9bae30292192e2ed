/* What people and programs put around a table, and how each is cleared away, with a note. The list
 * at the end gives the order. */
#include <math.h>
#include <string.h>

#include "sim/base/words.h"
#include "store/cities/csv.h"
#include "store/cities/distances.h"
#include "store/cities/heading.h"
#include "store/cities/point_cell.h"

/* Setting the error ends the repairs. */
typedef struct {
    CityFile *file;
    Error error;
} Work;

/* A matrix's cities may be called X and Y. Then its rows repeat the names. */
static bool heads_matrix(const SheetRow *header, const SheetRow *rows, int count) {
    int height = 0;
    while (height < count &&
           strcmp(sheet_cell(&rows[height], 0), sheet_cell(header, height + 1)) == 0 &&
           height < header->width) {
        height++;
    }
    return height >= 2 && height + 1 == header->width;
}

/* In a list it may have been numbered like the other rows. */
static bool holds_units(const SheetRow *row, bool is_list) {
    int units = 0;
    for (int column = row->first; column < row->width; column++) {
        units += unit_is_cell(sheet_cell(row, column));
        if (column >= is_list && strpbrk(sheet_cell(row, column), "0123456789") != NULL) {
            return false;
        }
    }
    return units >= 2 || units == row->filled;
}

/* The first row of a triangle may hold only the name that also heads the first column. */
static bool repeats_name(const SheetRow *above, const SheetRow *row) {
    return above->filled > 1 &&
           strcmp(sheet_cell(above, row->first + 1), sheet_cell(row, row->first)) == 0;
}

/* The first row with a number from `top` on, or the count of rows. */
static int first_numbers(const Sheet *sheet, int top) {
    const SheetRow *rows = sheet->rows.items;
    while (top < sheet->rows.count && point_cell_numbers(&rows[top]) == 0 &&
           !(top > 0 && repeats_name(&rows[top - 1], &rows[top]))) {
        top++;
    }
    return top;
}

/* Sorting a sheet may leave its header among the cities. */
static void check_title(Work *work, const Sheet *sheet, int top) {
    const SheetRow *rows = sheet->rows.items;
    for (int i = 0; i < top && top + 1 < sheet->rows.count && work->error.kind == ERROR_NONE; i++) {
        int alike = 0;
        for (int column = 0; rows[i].width >= rows[top].width - 1 && column < rows[i].width;
             column++) {
            alike += numbers_recognise(sheet_cell(&rows[i], column)) &&
                     numbers_recognise(sheet_cell(&rows[top + 1], column));
        }
        if (alike >= 2) {
            file_error(work->file, rows[i].line, &work->error,
                       "a city stands above the header of line %d", rows[top].line);
        }
    }
}

/* Unless headings show the header, the table begins at the first number, so that a damaged city is
 * not taken for a title. Several cells above that are its header. */
static void cut_title(Work *work, Sheet *sheet) {
    const SheetRow *rows = sheet->rows.items;
    int count = sheet->rows.count;
    int top = header_find(work->file, sheet, &(bool){false});
    bool has_header = sheet->is_list =
        top >= 0 && !heads_matrix(&rows[top], &rows[top + 1], count - top - 1);
    if (sheet->is_list) {
        check_title(work, sheet, top);
    } else {
        top = first_numbers(sheet, 0);
        has_header = top > 0 && rows[top - 1].filled > 1;
        if (top == count) {
            file_error(work->file, has_header ? rows[top - 1].line : 1, &work->error,
                       work->file->part == PART_FLEET
                           ? "no salesmen: expected a table with a row for each, and his place"
                           : "no cities: expected TSPLIB, JSON, or a table with coordinates or "
                             "distances; addresses alone are not enough");
            return;
        }
        top -=
            has_header + (top > 1 && has_header && holds_units(&rows[top - 1], false) &&
                          rows[top - 2].filled > 1 && rows[top - 2].width >= rows[top - 1].width);
    }
    if (top > 0) {
        const char *title = sheet_cell(rows, rows->first);
        file_note(work->file, rows->line,
                  "'%.60s' and all else above line %d is ignored as a title", title,
                  rows[top].line);
        sheet->title_unit = unit_of_heading(sheet_cell(rows, rows->width - 1), false);
    }
    sheet_drop_rows(sheet, 0, top);
    sheet->header.line = sheet->rows.items[0].line;
    if (has_header) {
        sheet_lift_row(sheet, &sheet->header);
    }
}

static void cut_units(Work *work, Sheet *sheet) {
    const SheetRow *first = sheet->rows.items;
    if (sheet->rows.count > 1 && holds_units(first, sheet->is_list) &&
        !repeats_name(&sheet->header, first)) {
        file_note(work->file, first->line, "this row of units is not a city");
        sheet_lift_row(sheet, &sheet->units);
    }
}

/* A first line of whole numbers may count the cities. Some count the customers, without the depot,
 * and a triangle may lack its diagonal. */
static void cut_count(Work *work, Sheet *sheet) {
    if (sheet->header.width > 0 || sheet->rows.count < 3 || csv_measure(sheet, 0).slope != 0) {
        return;
    }
    const SheetRow *row = sheet->rows.items;
    double count = 0;
    for (int column = row->width - 1; column >= row->first; column--) {
        if (!numbers_read(sheet_cell(row, column), '.', &count) || count != floor(count)) {
            return;
        }
    }
    Block rest = csv_measure(
        sheet, first_numbers(sheet, 1) < sheet->rows.count ? first_numbers(sheet, 1) : 1);
    bool fits = count == rest.height || count == rest.height + (rest.slope != 0 ? 1 : -1);
    if (count >= 2 && row->first <= rest.left &&
        (row->filled == 1 || (fits && row->filled < rest.width))) {
        file_note(work->file, row->line, "%.0f is read as the number of cities%s", count,
                  row->filled > 1 ? ", and the rest of this line is ignored" : "");
        if (!fits) {
            file_error(work->file, row->line, &work->error,
                       "this line counts %.0f cities, but %d rows follow", count, rest.height);
        }
        sheet_drop_rows(sheet, 0, 1);
        cut_title(work, sheet);
    } else if (count >= 2 && fits && row->filled == 2 && rest.width == 2) {
        file_note(work->file, row->line,
                  "this line is read as the first city, but may be a header that counts %.0f "
                  "cities; if it is, delete it",
                  count);
    }
}

/* It is a list if something other than their values says what the columns are. */
static void recognise_list(Work *work, Sheet *sheet) {
    sheet->is_list = sheet->is_list || sheet->rows.count == 0 ||
                     wishes_pair(&work->file->wishes) != NO_PAIR ||
                     point_cell_find(csv_sample(sheet)) >= 0 ||
                     (header_names_pair(&sheet->header) &&
                      !heads_matrix(&sheet->header, sheet->rows.items, sheet->rows.count));
}

/* R writes no heading over the row numbers that it adds. */
static void head_row_numbers(Work *work, Sheet *sheet) {
    const SheetRow *rows = sheet->rows.items;
    bool lacks_corner = sheet->is_list && sheet->header.width > 0 && *sheet->header.at == '"' &&
                        sheet->rows.count > 0 && *sheet_cell(rows, 0) != '0' &&
                        csv_counts_up(rows, 0, sheet->rows.count, true);
    for (int i = 0; lacks_corner && i < sheet->rows.count; i++) {
        lacks_corner = rows[i].count == sheet->header.count + 1;
    }
    if (lacks_corner) {
        file_note(work->file, sheet->header.line,
                  "the first column is read as R's numbering of the rows");
        SheetRow shifted = {.at = sheet->header.at, .line = sheet->header.line};
        for (int column = -1; column < sheet->header.count; column++) {
            const char *cell = sheet_cell(&sheet->header, column);
            sheet_add_cell(&shifted, cell, strlen(cell));
        }
        sheet_free_row(&sheet->header);
        sheet->header = shifted;
    }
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
    OWNED Buffer heading = {0};
    for (int column = 0; column < words->width; column++) {
        buffer_printf(&heading, " %s", sheet_cell(words, column));
        if (!continues_heading(sheet_cell(words, column), sheet_cell(words, column + 1))) {
            sheet_add_cell(&joined, heading.bytes, heading.length);
            buffer_clear(&heading);
        }
    }
    return joined;
}

/* Where spaces separate, a heading may hold one too, and only the number of cells can tell. */
static void fit_spaced_header(Work *work, Sheet *sheet) {
    const SheetRow *widest = csv_sample(sheet);
    SheetRow words = sheet->header;
    if (!sheet->is_list || sheet->separator != ' ' || words.width == 0 ||
        widest == &sheet->header) {
        return;
    }
    sheet->header = join_phrases(&words);
    int pair = wishes_pair(&work->file->wishes);
    if (sheet->header.width != widest->width) {
        sheet_clear_row(&sheet->header);
        Error cause;
        error_set(&cause, ERROR_USER,
                  "the header's %d words cannot be matched to the %d cells of line %d; put quotes "
                  "around headings and names that hold spaces.",
                  words.width, widest->width, widest->line);
        (void)((pair != NO_PAIR && work->file->wishes.number[pair] > 0) ||
               csv_refuse_header(work->file, sheet, cause.message, &work->error));
    }
    sheet_free_row(&words);
}

/* A comment, or the row 999 0 0 ... that ends some Solomon files. */
static void cut_remarks(Work *work, Sheet *sheet) {
    int kept = 0;
    for (int i = 0; i < sheet->rows.count; i++) {
        SheetRow *row = &sheet->rows.items[i];
        bool is_end = i > 0 && i == sheet->rows.count - 1 && i < 998 && row->width == 7 &&
                      strcmp(sheet_cell(row, 0), "999") == 0;
        for (int column = 1; is_end && column < row->width; column++) {
            const char *cell = sheet_cell(row, column);
            is_end = *cell == '0' && cell[strspn(cell, "0.")] == '\0';
        }
        if (is_end || (*sheet_cell(row, 0) == '#' && row->count < sheet->header.width &&
                       point_cell_numbers(row) == 0)) {
            file_note(work->file, row->line, "this row is not a city, and is ignored");
            sheet_free_row(row);
        } else {
            sheet->rows.items[kept++] = *row;
        }
    }
    sheet->rows.count = kept;
}

/* Whether the cell is the sum, not 0, of those above it. */
static bool is_sum(const SheetRow *rows, int row, int column) {
    for (const char *mark = ".,"; *mark != '\0'; mark++) {
        double total = distances_value(sheet_cell(&rows[row], column), *mark);
        double sum = 0;
        for (int i = 0; i < row; i++) {
            sum += distances_value(sheet_cell(&rows[i], column), *mark);
        }
        if (fabs(total - sum) < 1e-3 * fabs(total)) {
            return true;
        }
    }
    return false;
}

/* A city may be called Total, so two sums must agree too, or the only one of the last row. */
static void cut_totals(Work *work, Sheet *sheet) {
    static const char *const labels[] = {"total", "totals", "total:", "grand total",
                                         "sum",   "all",    NULL};
    const SheetRow *rows = sheet->rows.items;
    for (int i = 2, tries = 0; i < sheet->rows.count; i++) {
        bool is_last = i == sheet->rows.count - 1;
        bool is_tried = sheet_has_cell(&rows[i], labels) && (tries++ < 10 || is_last);
        int numbers = 0;
        int sums = 0;
        for (int column = 0; is_tried && column < rows[i].width; column++) {
            numbers += distances_glance(sheet_cell(&rows[i], column)) != 0;
            sums += is_sum(rows, i, column);
        }
        if (sums >= 2 || (sums == 1 && numbers == 1 && is_last)) {
            file_note(work->file, rows[i].line, "this row of totals is ignored");
            sheet_drop_rows(sheet, i--, 1);
        }
    }
}

static bool heads_index(const char *cell) {
    static const char *const headings[] = {"", "unnamed", "index", "level", "x", "id", "no", NULL};
    Heading heading = heading_read(cell);
    heading.text[strcspn(heading.text, "0123456789")] = '\0';
    return words_find(headings, heading.text) >= 0 && !numbers_recognise(cell);
}

/* pandas and R number a matrix's rows again each time that they save it. A column of such numbers
 * goes if the next one names the rows too. */
static void cut_index_columns(Work *work, Sheet *sheet) {
    int top = sheet->header.width == 0; /* a header of numbers is among the rows */
    const SheetRow *header = top == 0 ? &sheet->header : sheet->rows.items;
    const SheetRow *rows = sheet->rows.items + top;
    int n = sheet->rows.count - top;
    while (!sheet->is_list && n >= 2 && rows->width - rows->first >= n + 2 &&
           heads_index(sheet_cell(header, rows->first)) &&
           csv_counts_up(rows, rows->first, n, true) &&
           (!distances_recognise(sheet_cell(rows, rows->first + 1)) ||
            (heads_index(sheet_cell(header, rows->first + 1)) &&
             csv_counts_up(rows, rows->first + 1, n, true)))) {
        file_note(work->file, header->line, "column %d only numbers the rows, and is ignored",
                  rows->first + 1);
        sheet_drop_column(sheet, rows->first);
    }
}

/* By default pandas heads the columns 0, 1, ... and numbers the rows in a column before them. */
static void cut_numbering(Work *work, Sheet *sheet) {
    const SheetRow *row = sheet->rows.items;
    if (sheet->header.width > 0 || sheet->is_list || sheet->rows.count < 2 || row->filled < 2 ||
        strcmp(sheet_cell(row, row->first), "0") != 0 ||
        !csv_counts_up(row, row->first, row->filled, false) || csv_is_matrix(sheet)) {
        return;
    }
    Block block = csv_measure(sheet, 0);
    if (row->first == block.left + 1) {
        file_note(work->file, row->line,
                  "this line and the first column are read as pandas' numbering");
        sheet_drop_rows(sheet, 0, 1);
        sheet_drop_column(sheet, block.left);
    } else if (block.width <= 3) {
        file_note(work->file, row->line,
                  "this line is read as the first city, but may be the header that pandas writes; "
                  "if it is, delete it");
    }
}

bool csv_repair(CityFile *file, Sheet *sheet, Error *error) {
    static void (*const repairs[])(Work *, Sheet *) = {
        cut_title,         cut_count,         cut_remarks,   recognise_list, head_row_numbers,
        fit_spaced_header, cut_index_columns, cut_numbering, cut_units,      cut_totals};
    Work work = {.file = file};
    for (int i = 0; i < COUNT_OF(repairs) && work.error.kind == ERROR_NONE; i++) {
        repairs[i](&work, sheet);
    }
    *error = work.error;
    return error->kind == ERROR_NONE;
}
