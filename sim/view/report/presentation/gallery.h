/* Pictures of one of a group's instances: the plans side by side, and their lengths against time.
 */
#ifndef SIM_VIEW_GALLERY_H
#define SIM_VIEW_GALLERY_H

#include "sim/view/report/report.h"

/* All are empty for a group without runs. */
typedef struct {
    Buffer tiles;    /* a small SVG figure for each plan, for a page to arrange */
    Buffer sheet;    /* the same as one figure */
    Buffer key;      /* how to read the plans: our own plain sentences */
    Buffer progress; /* one figure; none for a day */
} Gallery;

/* Loads one run at a time. The caller frees the gallery, whatever the result. */
bool gallery_draw(Gallery *gallery, const Group *group, bool bare, Database *database,
                  Error *error);
void gallery_free(Gallery *gallery);

#endif
