/* A run's routes in the formats of other programs. docs/pictures.md describes each. */
#ifndef SIM_VIEW_EXPORT_H
#define SIM_VIEW_EXPORT_H

#include "mech/world/record.h"

typedef enum { EXPORT_CSV, EXPORT_GEOJSON, EXPORT_TOUR, EXPORT_SVG } ExportFormat;
extern const char *const export_format_names[];

/* Appends the whole file. The record's plan has been checked. */
void export_plan(Buffer *out, ExportFormat format, const Instance *instance,
                 const RunRecord *record);

#endif
