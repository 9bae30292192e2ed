/* Strict UTF-8: no overlong forms, no surrogates, nothing past U+10FFFF. */
#ifndef SIM_BASE_UTF8_H
#define SIM_BASE_UTF8_H

#include <stdint.h>

/* Reads the character at `text`, which a zero must follow somewhere. Returns its length in bytes,
 * or 0 if it is that zero or is not valid. */
int utf8_read(const char *text, uint32_t *code);

/* The columns that it takes on a terminal. */
int utf8_width(const char *text);

#endif
