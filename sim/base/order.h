/* Comparisons of numbers, also for qsort and bsearch. */
#ifndef SIM_BASE_ORDER_H
#define SIM_BASE_ORDER_H

/* -1, 0 or 1 as `a` is below, equal to or above `b`. */
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))
/* Unlike fmin and fmax these need no call, and take any type. Each evaluates one argument twice. */
#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

static inline int order_ints(const void *a, const void *b) {
    return ORDER(*(const int *)a, *(const int *)b);
}

static inline int order_doubles(const void *a, const void *b) {
    return ORDER(*(const double *)a, *(const double *)b);
}

#endif
