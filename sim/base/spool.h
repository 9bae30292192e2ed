/* A growing run of bytes that takes little memory however long it gets.
 *
 * Past a mebibyte it goes on in a temporary file that has no name, and so vanishes with the last
 * process that holds it. If that file fails, the spool is lost: it takes further bytes and drops
 * them, and a process that reads it says why and ends, as it does for lack of memory (alloc.h). A
 * piece is what one spool_append added. {0} is the empty spool. */
#ifndef SIM_BASE_SPOOL_H
#define SIM_BASE_SPOOL_H

#include "sim/base/buffer.h"

typedef struct SpoolFile SpoolFile;

typedef struct {
    SpoolFile *file; /* NULL until it is needed */
    size_t filed;    /* the first bytes, which are in the file */
    Buffer rest;
    int failure; /* the errno by which it was lost, or 0 */
} Spool;

static inline size_t spool_length(const Spool *spool) {
    return spool->filed + spool->rest.length;
}

/* Returns the piece's offset. */
size_t spool_append(Spool *spool, const void *bytes, size_t length);
void spool_overwrite(Spool *spool, size_t offset, const void *bytes, size_t length);
/* A piece, with no alignment. Valid until the next call on this spool. */
const char *spool_view(const Spool *spool, size_t offset, size_t length);
void spool_free(Spool *spool);

/* To hand a spool's file to another process, whose SpoolFile then owns the descriptor. */
int spool_file_descriptor(const SpoolFile *file);
SpoolFile *spool_file_adopt(int descriptor);

#endif
