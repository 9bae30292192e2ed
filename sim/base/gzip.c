#include "sim/base/gzip.h"

#include <assert.h>
#include <limits.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "sim/base/alloc.h"

enum { GZIP_WRAPPER = 16, CHUNK_SIZE = 1 << 16 };

bool gzip_recognises(const Buffer *packed) {
    return strncmp(buffer_text(packed), "\x1f\x8b", 2) == 0;
}

/* Tapes and some archivers pad a stream with zeros. */
static bool only_padding_left(const z_stream *stream) {
    for (uInt i = 0; i < stream->avail_in; i++) {
        if (stream->next_in[i] != 0) {
            return false;
        }
    }
    return true;
}

/* With no `content`, only measures. */
static GzipVerdict inflate_members(z_stream *stream, size_t limit, Buffer *content) {
    unsigned char chunk[CHUNK_SIZE];
    for (size_t total = 0; total <= limit;) {
        stream->next_out = chunk;
        stream->avail_out = sizeof chunk;
        int status = inflate(stream, Z_NO_FLUSH);
        size_t length = sizeof chunk - stream->avail_out;
        stream->next_out = NULL;
        total += length;
        if (content != NULL) {
            buffer_append(content, chunk, length);
        }
        if (status == Z_MEM_ERROR) {
            alloc_fail();
        } else if (status == Z_STREAM_END && only_padding_left(stream)) {
            return total <= limit ? GZIP_WHOLE : GZIP_TOO_LARGE;
        } else if (status == Z_STREAM_END) {
            inflateReset(stream);
        } else if (status != Z_OK) {
            return status == Z_BUF_ERROR ? GZIP_CUT : GZIP_DAMAGED;
        }
    }
    return GZIP_TOO_LARGE;
}

static GzipVerdict inflate_all(const Buffer *packed, size_t limit, Buffer *content) {
    assert(packed->length <= UINT_MAX);
    z_stream stream = {.next_in = (const Bytef *)packed->bytes, .avail_in = (uInt)packed->length};
    if (inflateInit2(&stream, GZIP_WRAPPER + MAX_WBITS) != Z_OK) {
        alloc_fail();
    }
    GzipVerdict verdict = inflate_members(&stream, limit, content);
    inflateEnd(&stream);
    return verdict;
}

GzipVerdict gzip_unpack(const Buffer *packed, size_t limit, Buffer *content) {
    if (inflate_all(packed, limit, NULL) == GZIP_TOO_LARGE) {
        return GZIP_TOO_LARGE;
    }
    return inflate_all(packed, limit, content);
}

void gzip_pack(const Buffer *content, Buffer *packed) {
    assert(content->length <= UINT_MAX);
    z_stream stream = {.next_in = (const Bytef *)content->bytes, .avail_in = (uInt)content->length};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WRAPPER + MAX_WBITS, MAX_MEM_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        alloc_fail();
    }
    unsigned char chunk[CHUNK_SIZE];
    for (int status = Z_OK; status == Z_OK;) {
        stream.next_out = chunk;
        stream.avail_out = sizeof chunk;
        status = deflate(&stream, Z_FINISH);
        buffer_append(packed, chunk, sizeof chunk - stream.avail_out);
    }
    deflateEnd(&stream);
}
