/* Prints rows on stdout: as a table for people, or exactly, as CSV or lines of JSON. */
#ifndef SIM_VIEW_ROW_PRINTER_H
#define SIM_VIEW_ROW_PRINTER_H

#include "sim/view/table.h"
#include "store/rows.h"

typedef enum { FORMAT_TABLE, FORMAT_CSV, FORMAT_JSON } RowFormat;

/* {format} is a new printer. */
typedef struct {
    RowFormat format;
    int results; /* headings seen */
    bool on_terminal;
    Table table; /* the rows of a table wait here, until their widths are known */
    Buffer line;
} RowPrinter;

/* Results are set apart by an empty line, except in JSON. The sink stops once stdout has failed. */
RowSink row_printer_sink(RowPrinter *printer);
/* Prints what still waits, and frees it. */
void row_printer_finish(RowPrinter *printer);

#endif
