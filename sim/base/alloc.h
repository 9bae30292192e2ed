/* Allocation that does not return NULL.
 *
 * Runs are made in worker processes, so a process that lacks memory may simply end: it says so
 * and exits with status 1, and a worker's supervisor records a failed run. Solver calls, which
 * need most of the memory, recover by themselves instead (solvers/search.h). */
#ifndef SIM_BASE_ALLOC_H
#define SIM_BASE_ALLOC_H

#include <stddef.h>
#include <stdlib.h>

#define OUT_OF_MEMORY_TEXT "out of memory"
#define NEVER_NULL __attribute__((returns_nonnull))

/* Has the process keep some freed memory. Taking it back from the system costs a page fault every
 * 4 kB, which would be charged to solver calls, and slows storing. */
void alloc_keep_freed_memory(void);

_Noreturn void alloc_fail(void);
void *alloc_zeroed(size_t count, size_t size) NEVER_NULL;
void *alloc_resize(void *block, size_t count, size_t size) NEVER_NULL;
char *alloc_string(const char *text) NEVER_NULL;

/* Returns `block`, moved if need be, with room for `count + 1` items. */
void *alloc_one_more(void *block, int count, int *capacity, size_t size) NEVER_NULL;

/* Marks a local pointer, or a local list or Buffer, whose block is freed when its scope ends. */
#define OWNED __attribute__((cleanup(alloc_free_variable)))
void alloc_free_variable(const void *variable);

#define NEW(type) ((type *)alloc_zeroed(1, sizeof(type)))
#define NEW_ARRAY(type, count) ((type *)alloc_zeroed((size_t)(count), sizeof(type)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* The type of a growing list. {0} is empty. */
#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        type *items;                                                                               \
        int count;                                                                                 \
        int capacity;                                                                              \
    }

/* Points `item` at each item of a list, which must not move meanwhile. */
#define FOR_EACH(item, list)                                                                       \
    for (__typeof__(*(list).items) *(item) = (list).items;                                         \
         (item) != NULL && (item) < (list).items + (list).count; (item)++)

/* Appends to any struct with the fields `items`, `count` and `capacity`. */
#define APPEND(list, ...)                                                                          \
    ((list)->items = alloc_one_more((list)->items, (list)->count, &(list)->capacity,               \
                                    sizeof(__typeof__(*(list)->items))),                           \
     (void)((list)->items[(list)->count++] = __VA_ARGS__))

#endif
