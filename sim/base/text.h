/* Users' text, on its way in and on its way to a terminal.
 *
 * However a file was saved, its reader sees valid UTF-8 with LF line ends, no byte-order mark and
 * no zero byte, on the same line numbers as an editor shows. */
#ifndef SIM_BASE_TEXT_H
#define SIM_BASE_TEXT_H

#include <stddef.h>

#include "sim/base/error.h"

#define MEBIBYTE ((size_t)1 << 20)

typedef struct {
    char *bytes; /* followed by a zero; the reader may write in it */
    size_t length;
    bool assumed_windows_1252; /* it was not Unicode, so the user should be told */
} Text;

/* Reads a file, or stdin for "-". It may be gzipped, and in UTF-8, Windows-1252 or, with a
 * byte-order mark, UTF-16 or UTF-32. `limit` is the most bytes after decompression, in whole
 * mebibytes. Errors begin with the file's name and, where there is one, the line. After a failure
 * there is nothing to free. */
bool text_read_file(const char *path, size_t limit, Text *text, Error *error);
/* The same for a file's bytes in memory. `name` is for errors. */
bool text_decode(const char *name, const void *bytes, size_t length, size_t limit, Text *text,
                 Error *error);
void text_free(Text *text);

/* What messages call the file: its path, or "stdin". */
const char *text_file_name(const char *path);

bool text_is_utf8(const char *text);

/* A copy, to be freed, that is valid UTF-8 and cannot steer a terminal: control characters (line
 * ends and tabs too), direction overrides and stray bytes are spelt out, as \n, \x1b or \u202e. */
char *text_printable(const char *text);

#endif
