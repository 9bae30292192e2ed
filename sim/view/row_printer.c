#include "sim/view/row_printer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "sim/view/cells.h"

/* A longer result is printed in pages, each with the heading, so that memory stays flat. */
enum { PAGE_CELLS = 1 << 20 };

static void start_table(RowPrinter *printer, const Row *row) {
    table_print(&printer->table, stdout);
    table_free(&printer->table);
    fputs(printer->results > 0 ? "\n" : "", stdout);
    for (int c = 0; c < row->count; c++) {
        table_column(&printer->table, row->names[c], ALIGN_LEFT);
    }
}

static void add_table_row(RowPrinter *printer, const Row *row) {
    if (row->fields == NULL || printer->table.cells.count >= PAGE_CELLS) {
        start_table(printer, row);
    }
    for (int c = 0; c < row->count && row->fields != NULL; c++) {
        const Field *field = &row->fields[c];
        if (field->kind == FIELD_INTEGER) {
            table_cell(&printer->table, "%" PRId64, field->integer);
        } else if (field->kind == FIELD_REAL) {
            table_cell(&printer->table, "%.10g", field->real);
        } else {
            table_text(&printer->table, field->kind == FIELD_TEXT ? field->text : "");
        }
        if (field->kind == FIELD_INTEGER || field->kind == FIELD_REAL) {
            printer->table.columns.items[c] = ALIGN_RIGHT;
        }
    }
}

static void add_csv_line(RowPrinter *printer, const Row *row) {
    Buffer *line = &printer->line;
    buffer_add(line, row->fields == NULL && printer->results > 0 ? "\n" : "");
    for (int c = 0; c < row->count; c++) {
        const Field field = row->fields != NULL ? row->fields[c] : field_text(row->names[c]);
        /* A file gets the text as it is, but a terminal must not be steered by it. */
        OWNED char *safe =
            printer->on_terminal && field.kind == FIELD_TEXT ? text_printable(field.text) : NULL;
        const Field shown = safe != NULL ? field_text(safe) : field;
        buffer_add(line, c > 0 ? "," : "");
        cells_add_line(line, &shown, 1);
    }
    /* Readers skip an empty line, and the row would be lost. */
    buffer_add(line, line->length == 0 ? "\"\"\n" : "\n");
}

static bool take_row(void *context, const Row *row) {
    RowPrinter *printer = context;
    buffer_clear(&printer->line);
    if (printer->format == FORMAT_TABLE) {
        add_table_row(printer, row);
    } else if (printer->format == FORMAT_CSV) {
        add_csv_line(printer, row);
    } else if (row->fields != NULL) {
        buffer_add(&printer->line, "{");
        row_add_json_members(&printer->line, row);
        buffer_add(&printer->line, "}\n");
    }
    fputs(buffer_text(&printer->line), stdout);
    printer->results += row->fields == NULL;
    return !ferror(stdout);
}

RowSink row_printer_sink(RowPrinter *printer) {
    printer->on_terminal = isatty(STDOUT_FILENO);
    return (RowSink){take_row, printer};
}

void row_printer_finish(RowPrinter *printer) {
    table_print(&printer->table, stdout);
    table_free(&printer->table);
    buffer_free(&printer->line);
}
