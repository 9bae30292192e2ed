/* Numbers in blobs, laid out alike on every machine. The layout is part of the file format. */
#ifndef STORE_DB_PACKING_H
#define STORE_DB_PACKING_H

#include "sim/base/buffer.h"

void pack_int(Buffer *bytes, int64_t value);
void pack_double(Buffer *bytes, double value);

/* Reading past the end gives zeros and sets `damaged`. */
typedef struct {
    const unsigned char *next;
    size_t left;
    bool damaged;
} Unpacker;

int64_t unpack_int(Unpacker *bytes);
double unpack_double(Unpacker *bytes);

#endif
