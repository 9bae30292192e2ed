/* A table of the distances between a model's nodes, where looking them up beats working them out.
 */
#ifndef SOLVERS_TUNED_TABLE_H
#define SOLVERS_TUNED_TABLE_H

#include <math.h>

#include "solvers/search.h"

enum { MOST_TABULATED = 2000 };

typedef struct {
    double *cells; /* by from * size + to; NULL until it is filled */
    bool whole;    /* every distance is known to be a whole number */
} Table;

/* It is inline so that `measure` can be. The diagonal is 0. */
static inline Table table_new(Search *search, int size, bool symmetric, double work_per_measure,
                              double (*measure)(const void *model, int from, int to),
                              const void *model) {
    Table table = {SEARCH_ARRAY(search, double, size *size), true};
    for (int from = 0; from < size; from++) {
        int end = symmetric ? from : size;
        for (int to = 0; to < end; to++) {
            double distance = to == from ? 0 : measure(model, from, to);
            table.whole = table.whole && distance == floor(distance);
            table.cells[from * size + to] = distance;
            table.cells[symmetric ? to * size + from : from * size + to] = distance;
        }
        search_spend(search, work_per_measure * end);
    }
    return table;
}

#endif
