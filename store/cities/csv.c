/* Works out a CSV file's separator, and which kind of table it holds. */
#include "store/cities/csv.h"

#include <string.h>
#include <strings.h>

#include "store/cities/numbers.h"
#include "store/cities/point_cell.h"

/* Commas come after the others, since they may be decimal. */
#define SEPARATORS "\t;,| "

/* Sets `header->at` to NULL if there is none. Returns how many numbers the first rows show. */
static int try_separator(const CityFile *file, RowStart start, RowStart *header) {
    Rows rows = rows_open(start);
    int numbers = 0;
    header->at = NULL;
    for (int i = 0; i < ROWS_SEARCHED && header->at == NULL && rows_next(&rows); i++) {
        if (header_is_sure(&rows.row, &file->wishes)) {
            *header = rows.start;
        }
        double point[2];
        bool is_wkt = point_cell_read(sheet_cell(&rows.row, 0), point) == POINT_X_FIRST;
        numbers += rows.row.count > 1 || is_wkt ? csv_numbers_in(&rows.row) : 0;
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
static RowStart choose_separator(const CityFile *file, const char *text, RowStart *header) {
    RowStart best = {text, 1, ','};
    if (take_declared_separator(&best)) {
        try_separator(file, best, header);
        return best;
    }
    int best_score = 0;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        RowStart start = {text, 1, *separator};
        int score = try_separator(file, start, header);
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

/* Without a header: x and y, and a name or a running number beside them. */
static const char *guess_columns(const Block *block, Columns *columns) {
    Rows rows = rows_open(block->start);
    int names_first = 0;
    int names_last = 0;
    for (int i = 0; i < ROWS_SEARCHED && rows_next(&rows); i++) {
        names_first += !numbers_recognise(sheet_cell(&rows.row, block->left));
        names_last += !numbers_recognise(sheet_cell(&rows.row, block->left + 2));
    }
    rows_close(&rows);
    int sampled = block->height < ROWS_SEARCHED ? block->height : ROWS_SEARCHED;
    bool name_last = 2 * names_last > sampled;
    bool name_first = !name_last && (2 * names_first > sampled || block->counts_up);
    if (block->width < 2 || block->width > 3 || (!name_first && !name_last)) {
        return NULL;
    }
    columns->pair = COLUMN_X;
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
            const char *cell = sheet_cell(&rows.row, left + j);
            fits = numbers_read(cell, '.', &value[i][j]) || numbers_read(cell, ',', &value[i][j]);
            fits = fits && (i == j ? value[i][j] == 0 : value[i][j] > 0);
            *symmetric = *symmetric && (j >= i || value[i][j] == value[j][i]);
        }
    }
    rows_close(&rows);
    return fits;
}

/* A matrix's cities may be called X and Y. Then its first row repeats the first name. */
static bool heads_matrix(const Rows *header) {
    Rows rows = rows_open(header->next);
    int height = 0;
    while (height < header->row.width && rows_next(&rows) &&
           strcmp(sheet_cell(&rows.row, 0), sheet_cell(&header->row, height + 1)) == 0) {
        height++;
    }
    rows_close(&rows);
    return height >= 2 && height + 1 == header->row.width;
}

/* Sorting a sheet may leave its header among the cities. */
static bool check_title(const CityFile *file, RowStart start, const Rows *header, Error *error) {
    Rows below = rows_first(header->next);
    Rows rows = rows_open(start);
    int alike = 0;
    while (alike < 2 && rows_next(&rows) && rows.start.line < header->start.line) {
        alike = 0;
        for (int column = 0; rows.row.width >= header->row.width - 1 && column < rows.row.width;
             column++) {
            alike += numbers_recognise(sheet_cell(&rows.row, column)) &&
                     numbers_recognise(sheet_cell(&below.row, column));
        }
    }
    rows_close(&rows);
    rows_close(&below);
    return alike < 2 || FILE_ERROR(file, rows.start.line, error,
                                   "a city stands above the header of line %d", header->start.line);
}

/* Without a header, a first city that lacks its numbers looks just like a title. */
static void note_title(CityFile *file, RowStart start, int first_line) {
    Rows rows = rows_first(start);
    first_line = file->counts_line > 0 ? file->counts_line : first_line;
    if (rows.start.line < first_line) {
        file_note(file, rows.start.line, "'%.60s' and all else above line %d is ignored as a title",
                  sheet_cell(&rows.row, rows.row.first), first_line);
    }
    rows_close(&rows);
}

/* By default pandas heads the columns 0, 1, ... and numbers the rows in a column before them. */
static void pass_pandas_header(CityFile *file, Block *block) {
    Rows first = rows_first(block->start);
    const SheetRow *row = &first.row;
    bool numbered = block->above.at == NULL && row->filled >= 2 &&
                    strcmp(sheet_cell(row, row->first), "0") == 0 &&
                    csv_counts_up(row, row->first, row->filled);
    if (numbered && row->first == block->left + 1 && !csv_is_matrix(block)) {
        file_note(file, row->line, "this line and the first column are read as pandas' numbering");
        file->counts_line = row->line;
        *block = (Block){.start = first.next,
                         .height = block->height - 1,
                         .left = block->left + 1,
                         .width = block->width - 1};
    } else if (numbered && block->width <= 3 && !csv_is_matrix(block)) {
        file_note(file, row->line,
                  "this line is read as the first city, but may be the header that pandas writes; "
                  "if it is, delete it%s",
                  block->width == 2 ? " or give --columns x=0,y=1" : "");
    }
    rows_close(&first);
}

static bool refuse_block(const CityFile *file, const Block *block, Error *error) {
    Rows sample = rows_first(block->start);
    Rows header = rows_first(block->above);
    Buffer cause = {0};
    header_explain(&header.row, &cause);
    if (cause.length == 0 && block->above.at != NULL) {
        buffer_printf(&cause,
                      "the header names neither x and y nor latitude and longitude, and the %d by "
                      "%d cells below it are not a square matrix.",
                      block->height, block->width);
    } else if (cause.length == 0) {
        buffer_printf(&cause,
                      "a table of %d by %d cells is not a square matrix, and no header names x and "
                      "y, or latitude and longitude.",
                      block->height, block->width);
        header.row.line = block->start.line;
    }
    csv_refuse_header(file, &header.row, &sample.row, cause.bytes, error);
    buffer_free(&cause);
    rows_close(&header);
    rows_close(&sample);
    return false;
}

/* Whether something other than their values says what the columns are. */
static bool is_named_list(const CityFile *file, const Block *block) {
    Rows sample = rows_first(block->start);
    bool named = wishes_pair(&file->wishes) != NO_PAIR || point_cell_find(&sample.row) >= 0;
    rows_close(&sample);
    if (!named && block->above.at != NULL) {
        Rows header = rows_first(block->above);
        named = header_names_pair(&header.row) && !heads_matrix(&header);
        rows_close(&header);
    }
    return named;
}

static bool read_block(CityFile *file, Block *block, Error *error) {
    Columns columns = columns_none();
    if (block->height == 0) {
        return FILE_ERROR(file, block->above.at != NULL ? block->above.line : 1, error,
                          "no cities: expected TSPLIB, JSON, or a table with coordinates or "
                          "distances; addresses alone are not enough");
    }
    if (is_named_list(file, block)) {
        return csv_read_list(file, block->above, block->start, columns, error);
    }
    pass_pandas_header(file, block);
    bool may_guess = block->above.at == NULL && (block->slope == 0 || block->height < 3);
    const char *reading = may_guess ? guess_columns(block, &columns) : NULL;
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
        return csv_read_list(file, (RowStart){0}, block->start, columns, error);
    }
    return csv_is_matrix(block) ? csv_read_matrix(file, block, error)
                                : refuse_block(file, block, error);
}

/* Without coordinates, the header is the row that names the most roles. */
static void find_plain_header(const CityFile *file, const char *text, RowStart *start,
                              RowStart *header) {
    int most = 0;
    for (const char *separator = ",\t;|"; *separator != '\0'; separator++) {
        RowStart top = {text, 1, *separator};
        take_declared_separator(&top);
        Rows rows = rows_open(top);
        for (int i = 0; i < ROWS_SEARCHED && rows_next(&rows) && csv_numbers_in(&rows.row) == 0;
             i++) {
            int roles = header_count_roles(&rows.row, &file->wishes);
            if (roles > most) {
                most = roles;
                *start = top;
                *header = rows.start;
            }
        }
        rows_close(&rows);
    }
}

bool csv_cities_read(CityFile *file, const char *text, Error *error) {
    RowStart header;
    RowStart start = choose_separator(file, text, &header);
    if (header.at == NULL && file_may_lack_positions(file)) {
        find_plain_header(file, text, &start, &header);
    }
    if (header.at != NULL) {
        Rows rows = rows_first(header);
        bool is_list = !heads_matrix(&rows);
        bool valid = is_list && check_title(file, start, &rows, error) &&
                     csv_read_list(file, header, rows.next, columns_none(), error);
        rows_close(&rows);
        if (is_list) {
            note_title(file, start, header.line);
            return valid;
        }
    }
    Block block;
    if (!csv_find_block(file, start, &block, error) || !read_block(file, &block, error)) {
        return false;
    }
    note_title(file, start, block.above.at != NULL ? block.above.line : block.start.line);
    return true;
}
