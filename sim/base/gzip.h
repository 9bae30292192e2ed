/* gzip, for users' files and for recordings. */
#ifndef SIM_BASE_GZIP_H
#define SIM_BASE_GZIP_H

#include "sim/base/buffer.h"

typedef enum { GZIP_WHOLE, GZIP_CUT, GZIP_DAMAGED, GZIP_TOO_LARGE } GzipVerdict;

bool gzip_recognises(const Buffer *packed);

/* Appends the content of all members to `content`, as far as it can be read. Content of more than
 * `limit` bytes is found out before any of it is stored. */
GzipVerdict gzip_unpack(const Buffer *packed, size_t limit, Buffer *content);
/* Appends one member, quickly made. `content` has less than 4 GB. */
void gzip_pack(const Buffer *content, Buffer *packed);

#endif
