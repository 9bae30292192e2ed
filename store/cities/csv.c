/* Works out a CSV file's separator, and which kind of table it holds. */
#include "store/cities/csv.h"

#include <string.h>
#include <strings.h>

#include "store/cities/numbers.h"
#include "store/cities/point_cell.h"
#include "store/cities/select.h"

/* Commas come after the others, since they may be decimal. */
#define SEPARATORS "\t;,| "

enum { BY_HEADING = 1000, BY_HEADER = 1000000000 };

/* A sure header counts most, then headings where coordinates are not needed, then numbers. */
static int try_separator(const CityFile *file, const char *text, char separator) {
    Sheet sheet = csv_load(text, separator, ROWS_SEARCHED);
    bool sure = false;
    int top = header_find(file, &sheet, &sure);
    int score = 0;
    FOR_EACH(row, sheet.rows) {
        double point[2];
        bool is_wkt = point_cell_read(sheet_cell(row, 0), point) == POINT_X_FIRST;
        score += row->count > 1 || is_wkt ? point_cell_numbers(row) : 0;
    }
    if (top >= 0) { /* a lone heading may be followed by its separator */
        score += BY_HEADING * sheet.rows.items[top].filled + (sheet.rows.items[top].count > 1);
    }
    sheet_free(&sheet);
    return sure ? BY_HEADER : score;
}

/* Moves `*text` past Excel's own first line, "sep=;", which it may have quoted or padded when
 * saving again. Spaces come last, since the words of a title are no header. */
static char choose_separator(const CityFile *file, const char **text) {
    const char *at = *text + (**text == '"');
    if (strncasecmp(at, "sep=", 4) == 0 && strchr("\n\"", at[4]) == NULL && (at[4] & 0x80) == 0) {
        *text = at + strcspn(at, "\n");
        return at[4];
    }
    char best = ',';
    int best_score = 0;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        int score =
            *separator != ' ' || best_score == 0 ? try_separator(file, *text, *separator) : 0;
        if (score > best_score) {
            best = *separator;
            best_score = score;
        }
    }
    return best;
}

/* Without a header: x and y, and a name or a running number beside them. */
static const char *guess_columns(const Sheet *sheet, Block block, Columns *columns) {
    int sampled = block.height < ROWS_SEARCHED ? block.height : ROWS_SEARCHED;
    int names_first = 0;
    int names_last = 0;
    for (int i = 0; i < sampled; i++) {
        names_first += !numbers_recognise(sheet_cell(&sheet->rows.items[i], block.left));
        names_last += !numbers_recognise(sheet_cell(&sheet->rows.items[i], block.left + 2));
    }
    bool name_last = 2 * names_last > sampled;
    bool name_first =
        !name_last && (2 * names_first > sampled ||
                       csv_counts_up(sheet->rows.items, block.left, block.height, true));
    if (block.width < 2 || block.width > 3 || (!name_first && !name_last)) {
        return NULL;
    }
    columns->pair = COLUMN_X;
    columns->of[COLUMN_X] = block.left + name_first;
    columns->of[COLUMN_Y] = block.left + name_first + 1;
    columns->of[COLUMN_NAME] = block.left + (name_first ? 0 : 2);
    return block.width == 2 ? "x, y" : name_last ? "x, y, name" : "name, x, y";
}

/* Two or three points, such as 0,5 and 5,0, may be a matrix from column `left` on. */
static bool is_small_matrix(const Sheet *sheet, int left, bool *symmetric) {
    double value[3][3] = {{0}};
    int n = sheet->rows.count;
    bool fits = n >= 2 && n <= 3;
    *symmetric = true;
    for (int i = 0; fits && i < n; i++) {
        for (int j = 0; fits && j < n; j++) {
            fits = numbers_glance(sheet_cell(&sheet->rows.items[i], left + j), &value[i][j]) &&
                   (i == j ? value[i][j] == 0 : value[i][j] > 0);
            *symmetric = *symmetric && (j >= i || value[i][j] == value[j][i]);
        }
    }
    return fits;
}

static bool refuse_block(const CityFile *file, const Sheet *sheet, Block block, Error *error) {
    OWNED Buffer cause = {0};
    header_explain(&sheet->header, &cause);
    if (cause.length == 0) {
        buffer_printf(&cause,
                      sheet->header.width > 0
                          ? "the header names neither x and y nor latitude and longitude, and the "
                            "%d by %d cells below it are not a square matrix."
                          : "a table of %d by %d cells is not a square matrix, and no header names "
                            "x and y, or latitude and longitude.",
                      block.height, block.width);
    }
    return csv_refuse_header(file, sheet, cause.bytes, error);
}

/* Only the values say what this table is. */
static bool read_block(CityFile *file, Sheet *sheet, Error *error) {
    Columns columns = columns_none();
    Block block = csv_measure(sheet, 0);
    int line = sheet->rows.items[0].line;
    bool may_guess = sheet->header.width == 0 && (block.slope == 0 || block.height < 3);
    const char *reading = may_guess ? guess_columns(sheet, block, &columns) : NULL;
    bool symmetric = false;
    bool either =
        reading != NULL &&
        is_small_matrix(sheet, block.height == 2 ? columns.of[COLUMN_X] : block.left, &symmetric);
    if (either && (!symmetric || block.height == 2)) {
        return FILE_ERROR(file, line, error, "these rows may be a matrix or points; add a header");
    }
    if (reading != NULL && !either) {
        file_note(file, line, "no header, so the columns from here on are read as %s", reading);
        return csv_read_list(file, sheet, columns, error);
    }
    return csv_is_matrix(sheet) ? csv_read_matrix(file, sheet, error)
                                : refuse_block(file, sheet, block, error);
}

/* A list that is too long is refused, and a table of legs is read on from there. */
bool csv_cities_read(CityFile *file, const char *text, Error *error) {
    char separator = choose_separator(file, &text);
    bool selects = file->options.select != NULL;
    bool is_log = selects || file_is_divided(file);
    Sheet sheet =
        csv_load(text, separator, (is_log ? MAX_LOG_ROWS : MAX_FILE_CITIES) + 2 * ROWS_SEARCHED);
    bool valid =
        csv_check(file, &sheet, error) && csv_repair(file, &sheet, error) &&
        (sheet.rows.count <= MAX_LOG_ROWS ||
         FILE_ERROR(file, sheet.last_line, error, "over the limit of %d rows", MAX_LOG_ROWS)) &&
        (!selects || sheet.rows.count == 0 || select_apply(file, &sheet, error)) &&
        (sheet.is_list ? csv_read_list(file, &sheet, columns_none(), error)
                       : read_block(file, &sheet, error));
    sheet_free(&sheet);
    return valid;
}
