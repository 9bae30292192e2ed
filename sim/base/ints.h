/* A growing list of ints: a route, a set of cities, a solution. {0} is the empty list. */
#ifndef SIM_BASE_INTS_H
#define SIM_BASE_INTS_H

#include <stdbool.h>

#include "sim/base/alloc.h"

typedef LIST_OF(int) Ints;

void ints_push(Ints *list, int value);
void ints_append(Ints *list, const int *values, int count);
/* Replaces the content of `list`, which must not be `from`. */
void ints_assign(Ints *list, const Ints *from);
Ints ints_copy(const Ints *from);
void ints_free(Ints *list);

/* The first position of `value`, or -1. */
int ints_find(const Ints *list, int value);
/* Takes out the first `value`, if any, and keeps the order. */
void ints_remove(Ints *list, int value);
void ints_sort(Ints *list);
Ints ints_sorted(const Ints *from);
/* How many items at their starts are the same. */
int ints_common_prefix(const Ints *a, const Ints *b);
bool ints_equal(const Ints *a, const Ints *b);

#endif
