#include "store/cities/sheet.h"

#include <string.h>

#include "sim/base/words.h"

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

bool sheet_has_cell(const SheetRow *row, const char *const *words) {
    for (int column = row->first; column < row->width; column++) {
        const char *cell = sheet_cell(row, column);
        if (*cell > '9' && words_find(words, cell) >= 0) { /* most cells are numbers */
            return true;
        }
    }
    return false;
}

static void *copy_of(const void *bytes, size_t size) {
    return size > 0 ? memcpy(alloc_resize(NULL, size, 1), bytes, size) : NULL;
}

void sheet_add_row(Sheet *sheet, const SheetRow *row) {
    SheetRow copy = *row;
    copy.text.capacity = row->text.length + (row->text.length > 0);
    copy.text.bytes = copy_of(row->text.bytes, copy.text.capacity);
    copy.offsets.capacity = row->offsets.count;
    copy.offsets.items = copy_of(row->offsets.items, (size_t)row->offsets.count * sizeof(int));
    APPEND(&sheet->rows, copy);
}

void sheet_lift_row(Sheet *sheet, SheetRow *row) {
    *row = sheet->rows.items[0];
    sheet->rows.items[0] = (SheetRow){0};
    sheet_drop_rows(sheet, 0, 1);
}

void sheet_drop_rows(Sheet *sheet, int first, int count) {
    SheetRow *rows = sheet->rows.items;
    for (int i = first; i < sheet->rows.count; i++) {
        if (i < first + count) {
            sheet_free_row(&rows[i]);
        } else {
            rows[i - count] = rows[i];
        }
    }
    sheet->rows.count -= count;
}

void sheet_drop_column(Sheet *sheet, int column) {
    for (int i = -1; i < sheet->rows.count; i++) {
        SheetRow *row = i < 0 ? &sheet->header : &sheet->rows.items[i];
        if (*sheet_cell(row, column) != '\0') {
            row->offsets.items[column] = 0;
            row->filled--;
            row->width -= column == row->width - 1;
            while (row->first < row->width && *sheet_cell(row, row->first) == '\0') {
                row->first++;
            }
        }
    }
}

const char *sheet_sample(const Sheet *sheet, int column) {
    const char *cell = "";
    for (int i = sheet->rows.count - 1; i >= 0 && *cell == '\0'; i--) {
        cell = sheet_cell(&sheet->rows.items[i], column);
    }
    return cell;
}

const Unit *sheet_unit(const Sheet *sheet, int column, bool only_times) {
    const Unit *unit = unit_of_heading(sheet_cell(&sheet->header, column), only_times);
    return unit != NULL ? unit : unit_of_heading(sheet_cell(&sheet->units, column), only_times);
}

void sheet_free(Sheet *sheet) {
    sheet_drop_rows(sheet, 0, sheet->rows.count);
    free(sheet->rows.items);
    sheet_free_row(&sheet->header);
    sheet_free_row(&sheet->units);
}
