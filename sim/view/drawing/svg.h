/* The pieces that every figure is made of.
 *
 * A figure uses only plain attributes: no style sheet, id or script. So it looks the same alone,
 * inside a page beside others, and after conversion to PDF. Units are pixels; y grows downwards. */
#ifndef SIM_VIEW_SVG_H
#define SIM_VIEW_SVG_H

#include "sim/view/cells.h"
#include "sim/view/drawing/layout.h"
#include "sim/view/drawing/look.h"

#define SVG_INK "#222222"
#define SVG_GRID "#e4e4e4"
#define SVG_MIDDLE " text-anchor=\"middle\""
#define SVG_END " text-anchor=\"end\""
#define SVG_BOLD " font-weight=\"bold\""
#define SVG_UPRIGHT " transform=\"rotate(-90)\"" /* at (-y, x) */
#define SVG_FAINT " fill=\"#555555\""

enum { SVG_LINE_HEIGHT = 17 };

/* Wraps `body` as a whole figure. `title` is for screen readers. `numbers`, unless NULL, are
 * what it shows as CSV, and become its metadata. */
void svg_document(Buffer *out, double width, double height, const char *title, const Buffer *body,
                  const Buffer *numbers);
/* Adds a line of CSV to those. */
void svg_add_numbers(Buffer *numbers, const Field *fields, int count);

/* `at` is on the baseline. `attributes` are ours, each after a space. */
void svg_text(Buffer *out, Point at, const char *attributes, const char *text);
/* The same, wrapped to `width`. Returns the baseline of the next line. */
double svg_paragraph(Buffer *out, Point at, double width, const char *attributes, const char *text);
/* A generous guess, since the reader's font is unknown. */
double svg_text_width(const char *text);

void svg_line(Buffer *out, Point from, Point to, const char *colour);
/* Adds a step such as "M1.0 2.0" to path data. */
void svg_path_step(Buffer *path, char command, Point to);
void svg_stroke(Buffer *out, const Buffer *path, const Look *look, double width);
/* `tip`, unless NULL, shows under the mouse. */
void svg_marker(Buffer *out, Point at, const Look *look, double scale, const char *tip);

typedef struct {
    const char *label;
    Look look;
} LegendEntry;

/* In as many columns as fit. `at` is its top left corner. Returns the y of its foot. */
double svg_legend(Buffer *out, Point at, double width, const LegendEntry *entries, int count);

#endif
