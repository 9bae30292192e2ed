/* Writing the cells of a CSV file that a spreadsheet may open. The caller adds commas and line
 * ends. Text never becomes a formula, and numbers stay numbers. */
#ifndef SIM_VIEW_CELLS_H
#define SIM_VIEW_CELLS_H

#include "sim/base/buffer.h"

/* Quoted where need be. Text that a spreadsheet would evaluate gets an apostrophe before it. */
void cells_add_text(Buffer *line, const char *text);

/* In as few digits as read back to the same double; nothing for NAN. */
void cells_add_number(Buffer *line, double value);

#endif
