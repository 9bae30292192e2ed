#include "sim/view/table.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>

#include "sim/base/text.h"
#include "sim/base/utf8.h"

enum { COLUMN_GAP = 2 };

void table_column(Table *table, const char *heading, Alignment alignment) {
    assert(table->cells.count == table->columns.count);
    APPEND(&table->columns, alignment);
    table_text(table, heading);
}

void table_columns(Table *table, const char *const *headings) {
    for (; *headings != NULL; headings++) {
        bool right = **headings == '>';
        table_column(table, *headings + right, right ? ALIGN_RIGHT : ALIGN_LEFT);
    }
}

int table_width_of(const char *text) {
    return utf8_width(text);
}

void table_text(Table *table, const char *text) {
    char *safe = text_printable(text);
    APPEND(&table->cells, (TableCell){safe, table_width_of(safe)});
}

void table_cell(Table *table, const char *format, ...) {
    OWNED char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        alloc_fail();
    }
    table_text(table, text);
}

void table_number(Table *table, double value, int decimals) {
    if (isnan(value)) {
        table_text(table, "-");
    } else {
        table_cell(table, "%.*f", decimals, value);
    }
}

LengthText table_length_text(double value) {
    LengthText length = {"-"};
    if ((value != 0 && fabs(value) < 10) || fabs(value) >= 1e15) {
        snprintf(length.text, sizeof length.text, "%.6g", value);
    } else if (!isnan(value)) {
        snprintf(length.text, sizeof length.text, "%.2f", value);
    }
    return length;
}

void table_length(Table *table, double value) {
    table_text(table, table_length_text(value).text);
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
    OWNED int *widths = NEW_ARRAY(int, columns);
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
}

void table_free(Table *table) {
    for (int i = 0; i < table->cells.count; i++) {
        free(table->cells.items[i].text);
    }
    free(table->cells.items);
    free(table->columns.items);
    *table = (Table){0};
}
