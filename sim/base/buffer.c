#include "sim/base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"

static void reserve(Buffer *buffer, size_t extra) {
    if (buffer->bytes == NULL || buffer->length + extra >= buffer->capacity) {
        buffer->capacity = 2 * buffer->length + extra + 64;
        buffer->bytes = alloc_resize(buffer->bytes, buffer->capacity, 1);
    }
}

void buffer_append(Buffer *buffer, const void *bytes, size_t length) {
    reserve(buffer, length);
    if (length > 0) {
        memcpy(buffer->bytes + buffer->length, bytes, length);
    }
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
}

void buffer_add(Buffer *buffer, const char *text) {
    buffer_append(buffer, text, strlen(text));
}

/* Logs are mostly small integers, and printf is several times slower at them. */
void buffer_add_int(Buffer *buffer, int64_t value) {
    char digits[24];
    size_t start = sizeof digits;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do {
        digits[--start] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (value < 0) {
        digits[--start] = '-';
    }
    buffer_append(buffer, digits + start, sizeof digits - start);
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    size_t needed = 32;
    do {
        reserve(buffer, needed);
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(buffer->bytes + buffer->length, buffer->capacity - buffer->length,
                               format, arguments);
        va_end(arguments);
        if (length < 0) {
            alloc_fail();
        }
        needed = (size_t)length;
    } while (buffer->length + needed >= buffer->capacity);
    buffer->length += needed;
}

const char *buffer_text(const Buffer *buffer) {
    return buffer->bytes != NULL ? buffer->bytes : "";
}

void buffer_clear(Buffer *buffer) {
    buffer->length = 0;
    if (buffer->bytes != NULL) {
        buffer->bytes[0] = '\0';
    }
}

void buffer_free(Buffer *buffer) {
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
