/* Pictures of a showcase: the mechanisms' plans side by side, and their totals against time. */
#ifndef SIM_VIEW_GALLERY_H
#define SIM_VIEW_GALLERY_H

#include "sim/view/report/report.h"

/* All are empty for a showcase without runs. */
typedef struct {
    Buffer tiles;    /* a small SVG figure for each plan, for a page to arrange */
    Buffer sheet;    /* the same as one figure */
    Buffer key;      /* how to read the plans: our own plain sentences */
    Buffer progress; /* one figure */
} Gallery;

/* Loads one run at a time. The caller frees the gallery, whatever the result. */
bool gallery_draw(Gallery *gallery, const Showcase *showcase, Database *database, Error *error);
void gallery_free(Gallery *gallery);

#endif
