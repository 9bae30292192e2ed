#include "sim/view/table.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "sim/base/text.h"

enum { COLUMN_GAP = 2 };

void table_column(Table *table, const char *heading, Alignment alignment) {
    assert(table->cells.count == table->columns.count);
    APPEND(&table->columns, alignment);
    table_text(table, heading);
}

void table_text(Table *table, const char *text) {
    Buffer safe = {0};
    text_add_printable(&safe, text);
    TableCell cell = {alloc_string(buffer_text(&safe)), text_width(buffer_text(&safe))};
    APPEND(&table->cells, cell);
    buffer_free(&safe);
}

void table_cell(Table *table, const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        alloc_fail();
    }
    table_text(table, text);
    free(text);
}

void table_number(Table *table, double value, int decimals) {
    if (isnan(value)) {
        table_text(table, "-");
    } else {
        table_cell(table, "%.*f", decimals, value);
    }
}

void table_length(Table *table, double value) {
    if ((value != 0 && fabs(value) < 10) || fabs(value) >= 1e15) {
        table_cell(table, "%.6g", value);
    } else {
        table_number(table, value, 2);
    }
}

/* Blanks are written only before text, so that no line ends with any. */
static void print_row(const Table *table, const TableCell *row, const int *widths, FILE *stream) {
    int blanks = 0;
    for (int c = 0; c < table->columns.count; c++) {
        int padding = widths[c] - row[c].width;
        int before = table->columns.items[c] == ALIGN_RIGHT ? padding : 0;
        blanks += before;
        if (row[c].text[0] != '\0') {
            fprintf(stream, "%*s%s", blanks, "", row[c].text);
            blanks = 0;
        }
        blanks += padding - before + COLUMN_GAP;
    }
    fputc('\n', stream);
}

void table_print(const Table *table, FILE *stream) {
    int columns = table->columns.count;
    if (columns == 0) {
        return;
    }
    assert(table->cells.count % columns == 0);
    int *widths = NEW_ARRAY(int, columns);
    bool has_headings = false;
    for (int i = 0; i < table->cells.count; i++) {
        int width = table->cells.items[i].width;
        has_headings = has_headings || (i < columns && width > 0);
        if (width > widths[i % columns]) {
            widths[i % columns] = width;
        }
    }
    for (int i = has_headings ? 0 : columns; i < table->cells.count && !ferror(stream);
         i += columns) {
        print_row(table, &table->cells.items[i], widths, stream);
    }
    free(widths);
}

void table_free(Table *table) {
    for (int i = 0; i < table->cells.count; i++) {
        free(table->cells.items[i].text);
    }
    free(table->cells.items);
    free(table->columns.items);
    *table = (Table){0};
}
