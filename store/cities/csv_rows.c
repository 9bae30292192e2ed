#include "store/cities/csv_rows.h"

#include <csv.h>
#include <string.h>

#include "sim/base/alloc.h"

enum { MOST_COLUMNS = 20000, CELL_GROWTH = 4096 };

/* The length of the blank or no-break space that starts, or ends, a text; or 0. */
static size_t blank_length(const char *text, size_t length, bool at_end) {
    if (length >= 1 && strchr(" \t\n", text[at_end ? length - 1 : 0]) != NULL) {
        return 1;
    }
    return length >= 2 && memcmp(text + (at_end ? length - 2 : 0), "\xc2\xa0", 2) == 0 ? 2 : 0;
}

static void take_cell(void *bytes, size_t length, void *context) {
    Rows *rows = context;
    const char *text = bytes;
    for (size_t blank = 0; (blank = blank_length(text, length, false)) > 0; length -= blank) {
        text += blank;
    }
    for (size_t blank = 0; (blank = blank_length(text, length, true)) > 0;) {
        length -= blank;
    }
    bool comment_mark = rows->count == 0 && length == 1 && text[0] == '#';
    if (rows->start.separator == ' ' && (length == 0 || comment_mark)) {
        return;
    }
    if (rows->count == MOST_COLUMNS) {
        rows->fault = "over the limit of 20000 columns";
        return;
    }
    ints_push(&rows->offsets, (int)rows->cells.length);
    buffer_append(&rows->cells, text, length);
    buffer_append(&rows->cells, "", 1);
    if (length > 0) {
        rows->first = rows->filled++ == 0 ? rows->count : rows->first;
        rows->width = rows->count + 1;
    }
    rows->count++;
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

static void read_row(Rows *rows) {
    rows->start = rows->next;
    rows->count = rows->filled = rows->first = rows->width = rows->offsets.count = 0;
    rows->complete = false;
    buffer_clear(&rows->cells);
    while (!rows->complete && *rows->next.at != '\0') {
        size_t length = strcspn(rows->next.at, "\n");
        feed(rows, rows->next.at, length);
        feed(rows, "\n", 1);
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

bool rows_next(Rows *rows) {
    while (rows->fault == NULL && *rows->next.at != '\0') {
        read_row(rows);
        bool code_fence = rows->filled == 1 && strncmp(rows->start.at, "```", 3) == 0;
        if (rows->fault == NULL && rows->filled > 0 && !code_fence) {
            return true;
        }
    }
    return false;
}

const char *rows_cell(const Rows *rows, int column) {
    return column >= 0 && column < rows->count ? rows->cells.bytes + rows->offsets.items[column]
                                               : "";
}

void rows_close(Rows *rows) {
    csv_free(rows->parser);
    free(rows->parser);
    buffer_free(&rows->cells);
    ints_free(&rows->offsets);
}

bool rows_finish(Rows *rows, const CityFile *file, bool so_far, Error *error) {
    rows_close(rows);
    return so_far &&
           (rows->fault == NULL || FILE_ERROR(file, rows->start.line, error, "%s", rows->fault));
}
