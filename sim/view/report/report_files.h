/* A report as files: one self-contained page, or its figures one to a file. */
#ifndef SIM_VIEW_REPORT_FILES_H
#define SIM_VIEW_REPORT_FILES_H

#include "sim/view/report/report.h"
#include "store/database.h"

/* Both load the runs whose plans they draw from `database`, which is open on `database_path`, and
 * never write over that file. */
bool report_write_html(const Report *report, Database *database, const char *database_path,
                       const char *path, Error *error);
/* Makes `folder` if need be. */
bool report_write_svg(const Report *report, Database *database, const char *database_path,
                      const char *folder, Error *error);

#endif
