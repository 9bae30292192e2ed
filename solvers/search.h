/* What a model has while it answers one call: a clock, memory, and a place for incumbents.
 *
 * A model never sees its budget. When the budget has run out, search_spend does not return: the
 * search is unwound with longjmp, and its memory and GLPK's are freed. So a search cannot depend
 * on its budget, only stop at it. GLPK errors and a lack of memory unwind the same way.
 *
 * Hence a model takes all its memory from search_alloc, and keeps no GLPK object between calls. */
#ifndef SOLVERS_SEARCH_H
#define SOLVERS_SEARCH_H

#include "sim/base/alloc.h"
#include "solvers/solver.h"

typedef struct Search Search;

/* A model. It returns once it has proven its best reported solution optimal, or after
 * search_settle, having deleted its GLPK problems. */
typedef void SearchFunction(Search *search, const Instance *instance, const Request *request);

Answer search_run(SearchFunction *model, const Instance *instance, const Request *request,
                  const Budget *budget, SolverClock clock);

/* Counts work just done, in the nanoseconds that it takes on the reference machine. This is the
 * whole of the work clock, and the only place where either clock stops a search: every loop that
 * can take a millisecond calls it. It costs a few nanoseconds. */
void search_spend(Search *search, double work);
/* The work counted so far. A model may steer by it, as it is the same on every rerun. */
double search_work(const Search *search);
/* The work of one instance_distance. */
double search_distance_work(const Instance *instance);

/* Offers a solution in the form that solver.h gives; it is kept if it is the best so far, and
 * the result says so. An infeasible one fails the call. Each one kept may end up in the log, so a
 * local search reports in batches rather than move by move. */
bool search_report(Search *search, const int *solution, int count);
/* The best reported objective, or INFINITY. */
double search_best(const Search *search);
/* The solution that has it, once there is one. It lasts until the end of the call. */
const int *search_best_solution(const Search *search);
/* States that no solution is better than `bound`. The highest stated counts. */
void search_bound(Search *search, double bound);
/* States that a proof rests on tolerances, and so does not rule out a solution as good as `lowest`.
 * An optimal answer's bound is the least of these and its objective, unless search_bound was
 * given a higher one. */
void search_concede(Search *search, double lowest);
/* States that the model will return without a proof. */
void search_settle(Search *search);

typedef struct {
    double bound;
    int *solution; /* the best that was found, or NULL */
} Aside;

/* Lets another model work on another request, for about `most_work` at most. Nothing of it is
 * reported or stated. The caller must hold no GLPK problem meanwhile. */
Aside search_aside(Search *search, SearchFunction *model, const Request *request, double most_work);

/* Sorts in ascending order, and counts the work. */
void search_sort(Search *search, double *values, int count);

_Noreturn void search_fail(Search *search, const char *format, ...) PRINTF_LIKE(2, 3);

/* For faults of our own, after which no answer can be trusted: names the call, and aborts. It
 * counts no work. */
#define SEARCH_ASSERT(search, condition)                                                           \
    ((condition) ? (void)0 : search_abort(search, __FILE__, __LINE__, #condition))
_Noreturn void search_abort(const Search *search, const char *file, int line,
                            const char *condition);

/* Zeroed memory that lasts until search_release or the end of the call. */
void *search_alloc(Search *search, size_t count, size_t size) NEVER_NULL;
/* The same, holding 0 to count - 1. */
int *search_range(Search *search, int count) NEVER_NULL;
/* Like realloc: `block` may be NULL, and the added part is not zeroed. */
void *search_resize(Search *search, void *block, size_t count, size_t size) NEVER_NULL;
/* `block` may be NULL, or a region. */
void search_release(void *block);
/* The same search, with memory of its own: releasing the region releases all that it has given. */
Search *search_region(Search *search) NEVER_NULL;

/* Marks a local pointer, or a local list, whose memory is released when its scope ends. */
#define SCOPED __attribute__((cleanup(search_release_variable)))
void search_release_variable(const void *variable);

#define SEARCH_ARRAY(search, type, count)                                                          \
    ((type *)search_alloc(search, (size_t)(count), sizeof(type)))

#endif
