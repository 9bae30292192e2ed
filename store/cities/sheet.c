#include "store/cities/sheet.h"

#include <string.h>

#include "sim/base/alloc.h"

/* The length of the blank or no-break space that starts, or ends, a text; or 0. */
static size_t blank_length(const char *text, size_t length, bool at_end) {
    if (length >= 1 && strchr(" \t\n", text[at_end ? length - 1 : 0]) != NULL) {
        return 1;
    }
    return length >= 2 && memcmp(text + (at_end ? length - 2 : 0), "\xc2\xa0", 2) == 0 ? 2 : 0;
}

void sheet_add_cell(SheetRow *row, const char *text, size_t length) {
    for (size_t blank = 0; (blank = blank_length(text, length, false)) > 0; length -= blank) {
        text += blank;
    }
    for (size_t blank = 0; (blank = blank_length(text, length, true)) > 0;) {
        length -= blank;
    }
    row->count++;
    if (length == 0) {
        return;
    }
    buffer_append(&row->text, "", 1);
    while (row->offsets.count < row->count - 1) {
        ints_push(&row->offsets, 0);
    }
    ints_push(&row->offsets, (int)row->text.length);
    buffer_append(&row->text, text, length);
    row->first = row->filled++ == 0 ? row->count - 1 : row->first;
    row->width = row->count;
}

const char *sheet_cell(const SheetRow *row, int column) {
    return column >= 0 && column < row->width ? row->text.bytes + row->offsets.items[column] : "";
}

void sheet_clear_row(SheetRow *row) {
    row->count = row->filled = row->first = row->width = row->offsets.count = 0;
    buffer_clear(&row->text);
}

void sheet_free_row(SheetRow *row) {
    buffer_free(&row->text);
    ints_free(&row->offsets);
    *row = (SheetRow){0};
}

void sheet_take_row(Sheet *sheet, SheetRow *row) {
    APPEND(&sheet->rows, *row);
    *row = (SheetRow){.line = row->line};
}

void sheet_free(Sheet *sheet) {
    for (int i = 0; i < sheet->rows.count; i++) {
        sheet_free_row(&sheet->rows.items[i]);
    }
    free(sheet->rows.items);
    sheet_free_row(&sheet->header);
}
