#include "store/cities/csv_rows.h"

#include <csv.h>
#include <string.h>

#include "sim/base/alloc.h"

enum { CELL_GROWTH = 4096 };

static void take_cell(void *bytes, size_t length, void *context) {
    Rows *rows = context;
    SheetRow *row = &rows->row;
    if (row->count == MOST_COLUMNS) {
        rows->fault = "over the limit of 20000 columns";
        return;
    }
    bool spaced = rows->start.separator == ' ';
    bool comment_mark = row->count == 0 && length == 1 && *(const char *)bytes == '#';
    sheet_add_cell(row, bytes, spaced && comment_mark ? 0 : length);
    row->count = spaced ? row->width : row->count;
}

static void take_row_end(int terminator, void *context) {
    (void)terminator;
    ((Rows *)context)->complete = true;
}

static void start_parser(struct csv_parser *parser, char separator, unsigned char options) {
    csv_init(parser, options);
    csv_set_delim(parser, (unsigned char)separator);
    csv_set_blk_size(parser, CELL_GROWTH);
}

/* A stray quote within one line is only text. One that joins lines would swallow cities. */
static bool properly_quoted(const Rows *rows) {
    struct csv_parser parser;
    start_parser(&parser, rows->start.separator, CSV_STRICT | CSV_STRICT_FINI);
    size_t length = (size_t)(rows->next.at - rows->start.at);
    bool proper = csv_parse(&parser, rows->start.at, length, NULL, NULL, NULL) == length &&
                  csv_fini(&parser, NULL, NULL, NULL) == 0;
    csv_free(&parser);
    return proper;
}

static void feed(Rows *rows, const char *text, size_t length) {
    if (csv_parse(rows->parser, text, length, take_cell, take_row_end, rows) != length) {
        alloc_fail();
    }
}

static void feed_line(Rows *rows, const char *text, size_t length) {
    const char *tab = NULL;
    while (rows->start.separator == ' ' && (tab = memchr(text, '\t', length)) != NULL) {
        feed(rows, text, (size_t)(tab - text));
        feed(rows, " ", 1);
        length -= (size_t)(tab + 1 - text);
        text = tab + 1;
    }
    feed(rows, text, length);
    feed(rows, "\n", 1);
}

static void read_row(Rows *rows) {
    rows->start = rows->next;
    rows->row.line = rows->start.line;
    rows->complete = false;
    sheet_clear_row(&rows->row);
    while (!rows->complete && *rows->next.at != '\0') {
        size_t length = strcspn(rows->next.at, "\n");
        feed_line(rows, rows->next.at, length);
        rows->next.at += length + (rows->next.at[length] == '\n');
        rows->next.line++;
    }
    if (!rows->complete || (rows->next.line > rows->start.line + 1 && !properly_quoted(rows))) {
        rows->fault = "a quote is opened and not properly closed";
    }
}

Rows rows_open(RowStart start) {
    Rows rows = {.start = start, .next = start, .parser = NEW(struct csv_parser)};
    start_parser(rows.parser, start.separator, CSV_REPALL_NL);
    return rows;
}

/* A code fence around pasted text, or the last line of some benchmark files. */
static bool is_mark(const SheetRow *row) {
    const char *cell = sheet_cell(row, 0);
    return row->filled == 1 && (strncmp(cell, "```", 3) == 0 || strcmp(cell, "EOF") == 0);
}

bool rows_next(Rows *rows) {
    while (rows->fault == NULL && rows->next.at != NULL && *rows->next.at != '\0') {
        read_row(rows);
        if (rows->fault == NULL && rows->row.filled > 0 && !is_mark(&rows->row)) {
            return true;
        }
    }
    sheet_clear_row(&rows->row);
    return false;
}

Rows rows_first(RowStart start) {
    Rows rows = rows_open(start);
    rows_next(&rows);
    return rows;
}

void rows_close(Rows *rows) {
    csv_free(rows->parser);
    free(rows->parser);
    sheet_free_row(&rows->row);
}

bool rows_finish(Rows *rows, const CityFile *file, bool so_far, Error *error) {
    rows_close(rows);
    return so_far &&
           (rows->fault == NULL || FILE_ERROR(file, rows->start.line, error, "%s", rows->fault));
}
