#include "sim/base/ints.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/order.h"

/* Most lists are one route, for which qsort costs several times as much. */
enum { FEW_ENOUGH_TO_INSERT = 64 };

void ints_push(Ints *list, int value) {
    APPEND(list, value);
}

void ints_append(Ints *list, const int *values, int count) {
    if (count <= 0) {
        return;
    }
    if (list->count + count > list->capacity) {
        list->capacity = 2 * list->count + count;
        list->items = alloc_resize(list->items, (size_t)list->capacity, sizeof(int));
    }
    memcpy(list->items + list->count, values, (size_t)count * sizeof(int));
    list->count += count;
}

void ints_assign(Ints *list, const Ints *from) {
    list->count = 0;
    ints_append(list, from->items, from->count);
}

Ints ints_copy(const Ints *from) {
    Ints copy = {0};
    ints_append(&copy, from->items, from->count);
    return copy;
}

void ints_free(Ints *list) {
    free(list->items);
    *list = (Ints){0};
}

int ints_find(const Ints *list, int value) {
    for (int i = 0; i < list->count; i++) {
        if (list->items[i] == value) {
            return i;
        }
    }
    return -1;
}

void ints_remove(Ints *list, int value) {
    int at = ints_find(list, value);
    if (at >= 0) {
        list->count--;
        memmove(list->items + at, list->items + at + 1, (size_t)(list->count - at) * sizeof(int));
    }
}

void ints_sort(Ints *list) {
    if (list->count > FEW_ENOUGH_TO_INSERT) {
        qsort(list->items, (size_t)list->count, sizeof(int), order_ints);
        return;
    }
    for (int i = 1; i < list->count; i++) {
        int value = list->items[i];
        int at = i;
        for (; at > 0 && list->items[at - 1] > value; at--) {
            list->items[at] = list->items[at - 1];
        }
        list->items[at] = value;
    }
}

Ints ints_sorted(const Ints *from) {
    Ints sorted = ints_copy(from);
    ints_sort(&sorted);
    return sorted;
}

int ints_common_prefix(const Ints *a, const Ints *b) {
    int count = 0;
    while (count < a->count && count < b->count && a->items[count] == b->items[count]) {
        count++;
    }
    return count;
}

bool ints_equal(const Ints *a, const Ints *b) {
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->items, b->items, (size_t)a->count * sizeof(int)) == 0);
}
