/* Writing a CSV file that a spreadsheet may open. Text never becomes a formula, and numbers stay
 * numbers. */
#ifndef SIM_VIEW_CELLS_H
#define SIM_VIEW_CELLS_H

#include "sim/base/buffer.h"
#include "store/field.h"

/* Appends a line without its end. Text is quoted where need be, and gets an apostrophe before it if
 * a spreadsheet would evaluate it. A number has as few digits as read back to the same double. */
void cells_add_line(Buffer *line, const Field *fields, int count);

#endif
