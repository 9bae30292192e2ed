/* From a CSV text to rows of cells, and their extent. */
#include <csv.h>
#include <string.h>

#include "store/cities/csv.h"
#include "store/cities/numbers.h"
#include "store/cities/point_cell.h"

enum { CELL_GROWTH = 4096 };

typedef struct {
    Sheet *sheet;
    SheetRow row;
    bool complete;
    struct csv_parser parser;
} Loader;

static void take_cell(void *bytes, size_t length, void *context) {
    Loader *loader = context;
    SheetRow *row = &loader->row;
    if (row->count == MOST_COLUMNS) {
        loader->sheet->fault = "over the limit of 20000 columns";
        return;
    }
    bool spaced = loader->sheet->separator == ' ';
    bool comment_mark = row->count == 0 && length == 1 && *(const char *)bytes == '#';
    sheet_add_cell(row, bytes, spaced && comment_mark ? 0 : length);
    row->count = spaced ? row->width : row->count;
}

static void take_row_end(int terminator, void *context) {
    (void)terminator;
    ((Loader *)context)->complete = true;
}

static void start_parser(struct csv_parser *parser, char separator, unsigned char options) {
    csv_init(parser, options);
    csv_set_delim(parser, (unsigned char)separator);
    csv_set_blk_size(parser, CELL_GROWTH);
}

/* A stray quote within one line is only text. One that joins lines would swallow cities. */
static bool properly_quoted(const Loader *loader) {
    struct csv_parser parser;
    start_parser(&parser, loader->sheet->separator, CSV_STRICT | CSV_STRICT_FINI);
    size_t length = (size_t)(loader->sheet->rest - loader->row.at);
    bool proper = csv_parse(&parser, loader->row.at, length, NULL, NULL, NULL) == length &&
                  csv_fini(&parser, NULL, NULL, NULL) == 0;
    csv_free(&parser);
    return proper;
}

static void feed(Loader *loader, const char *text, size_t length) {
    if (csv_parse(&loader->parser, text, length, take_cell, take_row_end, loader) != length) {
        alloc_fail();
    }
}

static void feed_line(Loader *loader, const char *text, size_t length) {
    const char *tab = NULL;
    while (loader->sheet->separator == ' ' && (tab = memchr(text, '\t', length)) != NULL) {
        feed(loader, text, (size_t)(tab - text));
        feed(loader, " ", 1);
        length -= (size_t)(tab + 1 - text);
        text = tab + 1;
    }
    feed(loader, text, length);
    feed(loader, "\n", 1);
}

static void read_row(Loader *loader) {
    Sheet *sheet = loader->sheet;
    sheet_clear_row(&loader->row);
    loader->row.at = sheet->rest;
    loader->row.line = sheet->last_line + 1;
    for (loader->complete = false; !loader->complete && *sheet->rest != '\0'; sheet->last_line++) {
        size_t length = strcspn(sheet->rest, "\n");
        feed_line(loader, sheet->rest, length);
        sheet->rest += length + (sheet->rest[length] == '\n');
    }
    if (!loader->complete || (sheet->last_line > loader->row.line && !properly_quoted(loader))) {
        sheet->fault = "a quote is opened and not properly closed";
    }
    sheet->last_line = sheet->fault != NULL ? loader->row.line : sheet->last_line;
}

/* A code fence around pasted text, or the last line of some benchmark files. */
static bool is_mark(const SheetRow *row) {
    const char *cell = sheet_cell(row, 0);
    return row->filled == 1 && (strncmp(cell, "```", 3) == 0 || strcmp(cell, "EOF") == 0);
}

void csv_scan(Sheet *sheet, bool (*take)(void *context, const SheetRow *row), void *context) {
    Loader loader = {.sheet = sheet};
    start_parser(&loader.parser, sheet->separator, CSV_REPALL_NL);
    for (bool more = true; more && sheet->fault == NULL && *sheet->rest != '\0';) {
        read_row(&loader);
        more = sheet->fault != NULL || loader.row.filled == 0 || is_mark(&loader.row) ||
               take(context, &loader.row);
    }
    csv_free(&loader.parser);
    sheet_free_row(&loader.row);
}

static bool keep_row(void *context, const SheetRow *row) {
    Sheet *sheet = context;
    sheet_add_row(sheet, row);
    return sheet->rows.count < sheet->most_rows;
}

Sheet csv_load(const char *text, char separator, int most) {
    Sheet sheet = {.separator = separator, .rest = text, .most_rows = most};
    csv_scan(&sheet, keep_row, &sheet);
    return sheet;
}

bool csv_check(const CityFile *file, const Sheet *sheet, Error *error) {
    return sheet->fault == NULL || FILE_ERROR(file, sheet->last_line, error, "%s", sheet->fault);
}

bool csv_counts_up(const SheetRow *row, int column, int count, bool down) {
    double first = 0;
    bool regular = numbers_read(sheet_cell(row, column), '.', &first) && (first == 0 || first == 1);
    for (int i = 1; regular && i < count; i++) {
        double value = 0;
        const char *cell = down ? sheet_cell(row + i, column) : sheet_cell(row, column + i);
        regular = numbers_read(cell, '.', &value) && value == first + i;
    }
    return regular;
}

Block csv_measure(const Sheet *sheet, int top) {
    const SheetRow *rows = sheet->rows.items + top;
    Block block = {.height = sheet->rows.count - top, .left = rows->first};
    /* A triangle's first row may hold only a name. */
    int right = point_cell_numbers(rows) == 0 ? sheet->header.width : 0;
    for (int i = 0; i < block.height; i++) {
        block.left = rows[i].first < block.left ? rows[i].first : block.left;
        right = rows[i].width > right ? rows[i].width : right;
        int step = i > 0 ? rows[i].width - rows[i - 1].width : 0;
        block.slope = abs(step) == 1 && (i == 1 || step == block.slope) ? step : 0;
    }
    block.width = right - block.left;
    return block;
}
