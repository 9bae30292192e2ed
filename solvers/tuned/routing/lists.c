#include "solvers/tuned/routing/lists.h"

#include <math.h>

#define WORK_PER_COMPARISON 9.0

static int compare_links(const void *left, const void *right) {
    const Link *a = left;
    const Link *b = right;
    if (a->value != b->value) {
        return a->value < b->value ? -1 : 1;
    }
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

void links_sort(Search *search, Links *links) {
    if (links->count > 1) {
        qsort(links->items, (size_t)links->count, sizeof(Link), compare_links);
        search_spend(search, WORK_PER_COMPARISON * links->count * log2(links->count));
    }
}
