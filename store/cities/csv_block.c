/* Finds the extent of a CSV file's numbers. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "store/cities/csv.h"
#include "store/cities/distances.h"
#include "store/cities/point_cell.h"

int csv_numbers_in(const SheetRow *row) {
    int count = 0;
    double point[2];
    for (int column = row->first; column < row->width && count < 2; column++) {
        const char *cell = sheet_cell(row, column);
        count += distances_recognise(cell) ? 1 : point_cell_read(cell, point) != POINT_NONE ? 2 : 0;
    }
    return count < 2 ? count : 2;
}

bool csv_counts_up(const SheetRow *row, int left, int count) {
    double first = 0;
    bool regular = numbers_read(sheet_cell(row, left), '.', &first) && (first == 0 || first == 1);
    for (int i = 1; regular && i < count; i++) {
        double value = 0;
        regular = numbers_read(sheet_cell(row, left + i), '.', &value) && value == first + i;
    }
    return regular;
}

typedef struct {
    double next_number;
    int last_width;
} Trend;

static void extend(Block *block, const SheetRow *row, Trend *trend) {
    bool is_first = block->height++ == 0;
    int right = is_first ? 0 : block->left + block->width;
    block->left = is_first || row->first < block->left ? row->first : block->left;
    block->width = (row->width > right ? row->width : right) - block->left;
    int step = row->width - trend->last_width;
    block->slope = abs(step) == 1 && (block->height == 2 || step == block->slope) ? step : 0;
    const char *lead = sheet_cell(row, block->left);
    double value = -1;
    block->counts_up =
        numbers_read(lead, '.', &value) &&
        (is_first ? value == 0 || value == 1 : block->counts_up && value == trend->next_number);
    block->leads_with_numbers = (is_first || block->leads_with_numbers) && numbers_recognise(lead);
    *trend = (Trend){value + 1, row->width};
}

/* The first row of a triangle may hold only the name that also heads the first column. Returns
 * the width of that header, or 0. */
static int width_of_names_above(const Block *block, const SheetRow *row) {
    if (block->above.at == NULL) {
        return 0;
    }
    Rows above = rows_first(block->above);
    bool same = strcmp(sheet_cell(&above.row, row->first + 1), sheet_cell(row, row->first)) == 0;
    int width = same ? above.row.width : 0;
    rows_close(&above);
    return width;
}

/* The first row with any number starts it, so that a damaged city is not taken for a title. */
static bool measure(CityFile *file, RowStart start, Block *block, Error *error) {
    *block = (Block){0};
    Rows rows = rows_open(start);
    Trend trend = {0};
    while (block->height <= MAX_FILE_CITIES && rows_next(&rows)) {
        bool blank = block->height == 0 && csv_numbers_in(&rows.row) == 0;
        int named_width = blank ? width_of_names_above(block, &rows.row) : 0;
        if (blank && named_width == 0) {
            block->above = rows.row.filled > 1 ? rows.start : (RowStart){0};
            continue;
        }
        block->start = block->height == 0 ? rows.start : block->start;
        extend(block, &rows.row, &trend);
        block->width = blank ? named_width - block->left : block->width;
    }
    return rows_finish(&rows, file, true, error);
}

/* The first cell, if the row holds only whole numbers; else 0. */
static double count_in(const SheetRow *row) {
    double value = 0;
    for (int column = row->width - 1; column >= row->first; column--) {
        if (!numbers_read(sheet_cell(row, column), '.', &value) || value != floor(value)) {
            return 0;
        }
    }
    return value;
}

static bool pass_counts(CityFile *file, const Rows *first, Block *block, Error *error) {
    const SheetRow *row = &first->row;
    double count = count_in(row);
    Block rest;
    if (count < 2 || block->above.at != NULL || block->slope != 0 || block->height < 3 ||
        !measure(file, first->next, &rest, error)) {
        return true;
    }
    /* Some count the customers, without the depot. A triangle may lack its diagonal. */
    bool fits = count == rest.height || count == rest.height + (rest.slope != 0 ? 1 : -1);
    if (row->first == block->left && (row->filled == 1 || (fits && row->filled < rest.width))) {
        *block = rest;
        file->counts_line = row->line;
        file_note(file, row->line, "%.0f is read as the number of cities%s", count,
                  row->filled > 1 ? ", and the rest of this line is ignored" : "");
        return fits ||
               FILE_ERROR(file, row->line, error,
                          "this line counts %.0f cities, but %d rows follow", count, rest.height);
    }
    if (fits && row->filled == 2 && rest.width == 2) {
        file_note(file, row->line,
                  "this line is read as the first city, but may be a header that counts %.0f "
                  "cities; if it is, delete it",
                  count);
    }
    return true;
}

bool csv_find_block(CityFile *file, RowStart start, Block *block, Error *error) {
    if (!measure(file, start, block, error)) {
        return false;
    }
    if (block->height == 0) {
        return true;
    }
    Rows first = rows_first(block->start);
    bool valid = pass_counts(file, &first, block, error);
    rows_close(&first);
    return valid;
}
