/* Writes cuts as rows of the LP, over whatever columns it has at the time. */
#ifndef SOLVERS_TUNED_ROUTING_ROWS_H
#define SOLVERS_TUNED_ROUTING_ROWS_H

#include "solvers/tuned/routing/relaxation.h"

typedef struct RowWriter RowWriter;

RowWriter *rows_new_writer(const Network *network);
/* To be called whenever columns have come or gone. */
void rows_note_columns(Relaxation *relaxation);
/* Sets the coefficients and the bound of rows.items[index]. A new row takes its sparser form. */
void rows_write(Relaxation *relaxation, int index, bool is_new);

#endif
