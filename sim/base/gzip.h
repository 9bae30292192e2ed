/* Unpacking gzip, for sim/base/text.c. */
#ifndef SIM_BASE_GZIP_H
#define SIM_BASE_GZIP_H

#include "sim/base/buffer.h"

typedef enum { GZIP_WHOLE, GZIP_CUT, GZIP_DAMAGED, GZIP_TOO_LARGE } GzipVerdict;

bool gzip_recognises(const Buffer *packed);

/* Appends the content of all members to `content`, as far as it can be read. Content of more than
 * `limit` bytes is found out before any of it is stored. */
GzipVerdict gzip_unpack(const Buffer *packed, size_t limit, Buffer *content);

#endif
