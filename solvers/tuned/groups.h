/* Disjoint sets (union-find) over 0 .. count - 1, as an array of parents. A set's leader is its
 * lowest member. search_range gives each member a set of its own. */
#ifndef SOLVERS_TUNED_GROUPS_H
#define SOLVERS_TUNED_GROUPS_H

#include <stdbool.h>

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
