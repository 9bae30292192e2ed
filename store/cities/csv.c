/* Works out a CSV file's separator, and which kind of table it holds. */
#include "store/cities/csv.h"

#include <string.h>
#include <strings.h>

#include "store/cities/csv_numbers.h"

/* The table must begin within this many rows that are not empty. */
enum { ROWS_SEARCHED = 100 };

/* Commas come after the others, since they may be decimal. */
#define SEPARATORS "\t;,| "

/* Counts no further than 2. */
static int numbers_in(const Rows *row) {
    int count = 0;
    for (int column = row->first; column < row->width && count < 2; column++) {
        count += numbers_recognise(rows_cell(row, column));
    }
    return count;
}

/* Sets `header->at` to NULL if there is none. Returns how many numbers the first rows show. */
static int try_separator(RowStart start, RowStart *header) {
    Rows rows = rows_open(start);
    int numbers = 0;
    header->at = NULL;
    for (int i = 0; i < ROWS_SEARCHED && header->at == NULL && rows_next(&rows); i++) {
        if (csv_is_header(&rows)) {
            *header = rows.start;
        }
        numbers += rows.count > 1 ? numbers_in(&rows) : 0;
    }
    rows_close(&rows);
    return numbers;
}

/* Excel's own first line, "sep=;", which it may have quoted or padded when saving again. */
static bool take_declared_separator(RowStart *start) {
    const char *at = start->at + (*start->at == '"');
    if (strncasecmp(at, "sep=", 4) != 0 || at[4] == '\n' || at[4] == '"' || at[4] == '\0' ||
        (at[4] & 0x80) != 0) {
        return false;
    }
    start->separator = at[4];
    start->at = at + strcspn(at, "\n");
    return true;
}

/* The first separator that shows a header wins, or else the one that shows the most numbers. */
static RowStart choose_separator(const char *text, RowStart *header) {
    RowStart best = {text, 1, ','};
    if (take_declared_separator(&best)) {
        try_separator(best, header);
        return best;
    }
    int best_score = 0;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        RowStart start = {text, 1, *separator};
        int score = try_separator(start, header);
        /* Words of a title are no header. */
        if (header->at != NULL && (*separator != ' ' || best_score == 0)) {
            return start;
        }
        header->at = NULL;
        if (score > best_score && (*separator != ' ' || best_score == 0)) {
            best = start;
            best_score = score;
        }
    }
    return best;
}

static void extend_block(Block *block, const Rows *row, double *expected) {
    int right = block->height > 0 ? block->left + block->width : 0;
    if (block->height == 0 || row->first < block->left) {
        block->left = row->first;
    }
    block->width = (row->width > right ? row->width : right) - block->left;
    double value = -1;
    bool is_number = numbers_read(rows_cell(row, block->left), '.', &value);
    block->counts_up = is_number && (block->height == 0 ? value == 0 || value == 1
                                                        : block->counts_up && value == *expected);
    block->leads_with_numbers = (block->height == 0 || block->leads_with_numbers) &&
                                numbers_recognise(rows_cell(row, block->left));
    *expected = value + 1;
    block->height++;
}

/* The first row with any number starts it, so that a damaged city is not taken for a title. */
static bool find_block(CityFile *file, RowStart start, Block *block, Error *error) {
    *block = (Block){0};
    Rows rows = rows_open(start);
    double expected = 0;
    while (block->height <= MAX_FILE_CITIES && rows_next(&rows)) {
        if (block->height == 0 && numbers_in(&rows) == 0) {
            block->above = rows.filled > 1 ? rows.start : (RowStart){0};
            continue;
        }
        block->start = block->height == 0 ? rows.start : block->start;
        extend_block(block, &rows, &expected);
    }
    return rows_finish(&rows, file, true, error);
}

/* Without a header: x and y, and a name or a running number beside them. */
static const char *guess_columns(const Block *block, Columns *columns) {
    Rows rows = rows_open(block->start);
    int names_first = 0;
    int names_last = 0;
    for (int i = 0; i < ROWS_SEARCHED && rows_next(&rows); i++) {
        names_first += !numbers_recognise(rows_cell(&rows, block->left));
        names_last += !numbers_recognise(rows_cell(&rows, block->left + 2));
    }
    rows_close(&rows);
    int sampled = block->height < ROWS_SEARCHED ? block->height : ROWS_SEARCHED;
    bool name_last = 2 * names_last > sampled;
    bool name_first = !name_last && (2 * names_first > sampled || block->counts_up);
    if (block->width < 2 || block->width > 3 || (!name_first && !name_last)) {
        return NULL;
    }
    *columns = csv_no_columns();
    columns->count = block->left + block->width;
    columns->of[COLUMN_X] = block->left + name_first;
    columns->of[COLUMN_Y] = block->left + name_first + 1;
    columns->of[COLUMN_NAME] = block->left + (name_first ? 0 : 2);
    return block->width == 2 ? "x, y" : name_last ? "x, y, name" : "name, x, y";
}

/* Two or three points, such as 0,5 and 5,0, may be a matrix from column `left` on. */
static bool is_small_matrix(const Block *block, int left, bool *symmetric) {
    double value[3][3] = {{0}};
    int n = block->height;
    bool fits = n >= 2 && n <= 3 && left + n <= block->left + block->width;
    *symmetric = true;
    Rows rows = rows_open(block->start);
    for (int i = 0; fits && i < n && rows_next(&rows); i++) {
        for (int j = 0; fits && j < n; j++) {
            const char *cell = rows_cell(&rows, left + j);
            fits = numbers_read(cell, '.', &value[i][j]) || numbers_read(cell, ',', &value[i][j]);
            fits = fits && (i == j ? value[i][j] == 0 : value[i][j] > 0);
            *symmetric = *symmetric && (j >= i || value[i][j] == value[j][i]);
        }
    }
    rows_close(&rows);
    return fits;
}

static bool explain_header(const CityFile *file, const Block *block, Error *error) {
    Rows rows = rows_open(block->above);
    rows_next(&rows);
    csv_explain_header(file, &rows, block, error);
    rows_close(&rows);
    return false;
}

static bool read_block(CityFile *file, const Block *block, Error *error) {
    if (block->height == 0) {
        return block->above.at != NULL
                   ? explain_header(file, block, error)
                   : FILE_ERROR(file, 1, error, "no cities: expected TSPLIB, or CSV with numbers");
    }
    Columns columns;
    const char *reading = block->above.at == NULL ? guess_columns(block, &columns) : NULL;
    bool symmetric = false;
    bool either =
        reading != NULL &&
        is_small_matrix(block, block->height == 2 ? columns.of[COLUMN_X] : block->left, &symmetric);
    if (either && (!symmetric || block->height == 2)) {
        return FILE_ERROR(file, block->start.line, error,
                          "these rows may be a matrix or points; add a header");
    }
    if (reading != NULL && !either) {
        file_note(file, block->start.line, "no header, so the columns from here on are read as %s",
                  reading);
        return csv_read_points(file, block->start, &columns, error);
    }
    if (csv_is_square(block)) {
        return csv_read_matrix(file, block, error);
    }
    if (block->above.at != NULL) {
        return explain_header(file, block, error);
    }
    return FILE_ERROR(file, block->start.line, error,
                      "a table of %d by %d cells is not a square matrix, and no header names x and "
                      "y, or latitude and longitude",
                      block->height, block->width);
}

/* A matrix's cities may be called X and Y. Then its first row repeats the first name. */
static bool heads_matrix(const Rows *header) {
    Rows rows = rows_open(header->next);
    int height = 0;
    while (height < header->width && rows_next(&rows) &&
           strcmp(rows_cell(&rows, 0), rows_cell(header, height + 1)) == 0) {
        height++;
    }
    rows_close(&rows);
    return height >= 2 && height + 1 == header->width;
}

/* Sorting a sheet may leave its header among the cities. */
static bool check_title(const CityFile *file, RowStart start, const Rows *header,
                        const Columns *columns, Error *error) {
    Rows rows = rows_open(start);
    int coordinates = 0;
    while (coordinates < 2 && rows_next(&rows) && rows.start.line < header->start.line) {
        coordinates = 0;
        for (int role = COLUMN_X; role <= COLUMN_LATITUDE; role++) {
            coordinates += numbers_recognise(rows_cell(&rows, columns->of[role]));
        }
    }
    rows_close(&rows);
    return coordinates < 2 ||
           FILE_ERROR(file, rows.start.line, error, "a city stands above the header of line %d",
                      header->start.line);
}

/* Without a header, a first city that lacks its numbers looks just like a title. */
static void note_title(CityFile *file, RowStart start, int first_line) {
    Rows rows = rows_open(start);
    if (rows_next(&rows) && rows.start.line < first_line) {
        file_note(file, rows.start.line, "'%.60s' and all else above line %d is ignored as a title",
                  rows_cell(&rows, rows.first), first_line);
    }
    rows_close(&rows);
}

bool csv_cities_read(CityFile *file, const char *text, Error *error) {
    RowStart header;
    RowStart start = choose_separator(text, &header);
    if (header.at != NULL) {
        Rows rows = rows_open(header);
        rows_next(&rows);
        Columns columns;
        bool is_list = !heads_matrix(&rows);
        bool valid = is_list && csv_read_header(file, &rows, &columns, error) &&
                     check_title(file, start, &rows, &columns, error) &&
                     csv_read_points(file, rows.next, &columns, error);
        rows_close(&rows);
        if (valid) {
            note_title(file, start, header.line);
        }
        if (is_list) {
            return valid;
        }
    }
    Block block;
    if (!find_block(file, start, &block, error) || !read_block(file, &block, error)) {
        return false;
    }
    note_title(file, start, block.above.at != NULL ? block.above.line : block.start.line);
    return true;
}
