/* From a file's bytes to a CityFile. The content decides the format, not the name. */
#ifndef STORE_CITIES_READ_H
#define STORE_CITIES_READ_H

#include "sim/base/text.h"
#include "store/cities/file.h"

/* These read one file, and none of those that the options name. The second takes over `text`. */
CityFile *file_read(const char *path, const ReadOptions *options, Part part, Error *error);
CityFile *file_parse(const char *name, Text *text, const ReadOptions *options, Part part,
                     Error *error);
/* Notes the options for reading that had no effect. */
void file_note_idle_options(CityFile *file);

#endif
