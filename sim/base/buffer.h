/* A growing run of bytes, always followed by a zero. {0} is the empty buffer. */
#ifndef SIM_BASE_BUFFER_H
#define SIM_BASE_BUFFER_H

#include <stddef.h>
#include <stdint.h>

#include "sim/base/alloc.h"
#include "sim/base/error.h"

typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
} Buffer;

void buffer_append(Buffer *buffer, const void *bytes, size_t length);
void buffer_add(Buffer *buffer, const char *text);
void buffer_add_int(Buffer *buffer, int64_t value);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* The content as a string, never NULL. Valid until the buffer changes. */
const char *buffer_text(const Buffer *buffer);
void buffer_clear(Buffer *buffer);
void buffer_free(Buffer *buffer);

#endif
