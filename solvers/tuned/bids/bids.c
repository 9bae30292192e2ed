#include <math.h>

#include "solvers/models.h"
#include "solvers/tuned/bids/methods.h"

/* Up to this many options times subsets, trying them is quicker than setting up an LP. */
#define MOST_SUBSET_STEPS 1e6

void tuned_allocate(Search *search, const Instance *instance, const Request *request) {
    Options options = options_new(search, instance, request);
    if (ldexp(options.count, options.lots) <= MOST_SUBSET_STEPS) {
        options_solve_by_subsets(&options);
    } else {
        options_solve_by_columns(&options);
    }
}
