/* Growing lists in a search's memory, which is freed however the search ends. {0} is empty. */
#ifndef SOLVERS_LISTS_H
#define SOLVERS_LISTS_H

#include "sim/base/alloc.h"
#include "solvers/search.h"

static inline void *list_with_room(Search *search, void *items, int count, int *capacity,
                                   size_t size) {
    if (items != NULL && count < *capacity) {
        return items;
    }
    *capacity = 2 * count + 16;
    return search_resize(search, items, (size_t)*capacity, size);
}

#define LIST_PUSH(search, list, ...)                                                               \
    ((list)->items = list_with_room(search, (list)->items, (list)->count, &(list)->capacity,       \
                                    sizeof *(list)->items),                                        \
     (void)((list)->items[(list)->count++] = __VA_ARGS__))

typedef LIST_OF(int) IntList;

/* A pair of nodes with a number: its value in a solution, or its rank. */
typedef struct {
    int from, to;
    double value;
} Link;
typedef LIST_OF(Link) Links;

/* By ascending value; equal ones keep their order. The items may move. */
void links_sort(Search *search, Links *links);
/* Leaves the `most` links of least value, sorted. `most` is above 0. */
void links_keep_least(Search *search, Links *links, int most);

#endif
