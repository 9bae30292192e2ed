/* The forms in which a report is given. */
#ifndef SIM_VIEW_PRESENTATION_H
#define SIM_VIEW_PRESENTATION_H

#include "sim/view/report/report.h"

typedef struct {
    bool pairs; /* every pair's test is wanted */
    bool bare;  /* figures have no title and no caption */
} Style;

/* On stdout. */
void present_text(const Report *report, Style style);
/* For programs: a row for each group and contestant, or for each pair of them. */
void present_rows(const Report *report, Style style, const RowSink *sink);

/* Both load the runs whose plans they draw from `database`, and never write over its file. The
 * first writes one self-contained page; the second makes `folder` if need be. */
bool present_page(const Report *report, Style style, Database *database, const char *path,
                  Error *error);
bool present_figures(const Report *report, Style style, Database *database, const char *folder,
                     Error *error);

#endif
