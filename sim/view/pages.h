/* The templates, styles and scripts of pages/, which the build puts inside the program.
 *
 * Each function appends a whole page. Its arguments are markup, already escaped. */
#ifndef SIM_VIEW_PAGES_H
#define SIM_VIEW_PAGES_H

#include "sim/base/buffer.h"

void pages_replay(Buffer *out, const char *title, const char *facts, const char *data);
void pages_report(Buffer *out, const char *body);

#endif
