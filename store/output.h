/* Writing the files that users ask for. A file is replaced whole or left as it was. */
#ifndef STORE_OUTPUT_H
#define STORE_OUTPUT_H

#include "sim/base/buffer.h"

/* "-" is stdout; a device or a pipe is written in place; a link to a file is followed. Refuses to
 * write over the database at `database_path`, its journals, or any other SQLite database. */
bool output_write(const char *path, const Buffer *content, const char *database_path, Error *error);

/* Makes a folder, and those above it, unless they are there. */
bool output_make_folder(const char *path, Error *error);

/* Appends `text`, quoted as one word of the shell. */
void output_add_shell_word(Buffer *script, const char *text);

#endif
