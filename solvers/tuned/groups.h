/* Disjoint sets (union-find) over 0 .. count - 1, as an array of parents. A set's leader is its
 * lowest member. */
#ifndef SOLVERS_TUNED_GROUPS_H
#define SOLVERS_TUNED_GROUPS_H

#include "solvers/search.h"

static inline int *groups_new(Search *search, int count) {
    int *parent = SEARCH_ARRAY(search, int, count);
    for (int member = 0; member < count; member++) {
        parent[member] = member;
    }
    return parent;
}

static inline int groups_leader(int *parent, int member) {
    while (parent[member] != member) {
        member = parent[member] = parent[parent[member]];
    }
    return member;
}

/* Returns whether they were apart. */
static inline bool groups_join(int *parent, int a, int b) {
    a = groups_leader(parent, a);
    b = groups_leader(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
    return a != b;
}

#endif
