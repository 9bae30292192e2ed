#include "sim/base/alloc.h"

#include <limits.h>
#include <malloc.h>
#include <stdio.h>
#include <string.h>

enum { KEPT_BYTES = 16 << 20 };

void alloc_keep_freed_memory(void) {
#ifdef M_TRIM_THRESHOLD
    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    mallopt(M_MMAP_THRESHOLD, KEPT_BYTES / 4);
#endif
}

_Noreturn void alloc_fail(void) {
    fputs("sim: " OUT_OF_MEMORY_TEXT "\n", stderr);
    _Exit(EXIT_FAILURE);
}

static void *checked(void *block) {
    if (block == NULL) {
        alloc_fail();
    }
    return block;
}

void *alloc_zeroed(size_t count, size_t size) {
    return checked(calloc(count > 0 ? count : 1, size));
}

void *alloc_resize(void *block, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count > 0 ? count : 1, size, &bytes)) {
        alloc_fail();
    }
    return checked(realloc(block, bytes));
}

char *alloc_string(const char *text) {
    return checked(strdup(text));
}

void *alloc_one_more(void *block, int count, int *capacity, size_t size) {
    if (count < *capacity) {
        return block;
    }
    if (count > INT_MAX / 2) {
        alloc_fail();
    }
    *capacity = count < 4 ? 8 : 2 * count;
    return alloc_resize(block, (size_t)*capacity, size);
}

void alloc_free_variable(const void *variable) {
    free(*(void *const *)variable);
}
