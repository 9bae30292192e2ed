/* The loop of a search by ruin and recreation, under a falling temperature.
 *
 * It knows nothing of solutions, costs or constraints. The caller keeps a present solution and the
 * best so far in a struct whose first member is the Annealer, and supplies the moves on them. */
#ifndef SOLVERS_TUNED_ANNEALING_ANNEALER_H
#define SOLVERS_TUNED_ANNEALING_ANNEALER_H

#include "sim/base/random.h"
#include "solvers/search.h"

typedef struct Annealer Annealer;

/* Each counts its own work. */
typedef struct {
    /* The unit of temperatures, such as a mean leg of the best solution. It is 0 once that solution
     * is good enough, which ends the cooling. */
    double (*heat_unit)(Annealer *annealer);
    /* Optional. Comes before each batch of steps, to adjust the cost or to make other moves. */
    void (*before_batch)(Annealer *annealer);
    /* Takes some orders out of the present solution. */
    void (*ruin)(Annealer *annealer);
    /* Puts them back. If the cost is then more than `tolerance` above what it was before the ruin,
     * it restores that solution instead, and returns false. */
    bool (*recreate)(Annealer *annealer, double tolerance);
    /* Copies the present solution if it beats the best, and says so. */
    bool (*keep_if_best)(Annealer *annealer);
    /* Hands the best solution to search_report, and returns its answer. */
    bool (*report_best)(Annealer *annealer);
} Moves;

/* The caller sets the first four members, and leaves the rest zero. */
struct Annealer {
    Search *search;
    const Moves *moves;
    int orders; /* at least 1 */
    int routes;

    Random random;
    double temperature;
    bool best_is_new;
    double keep_from; /* the counted work before which annealer_note_change does nothing */
};

/* Heats the present solution, and cools it over about that much work. Reports better solutions in
 * batches, and returns whether there were any. A first solution must have been kept. */
bool annealer_cool(Annealer *annealer, double work);

void annealer_keep_if_best(Annealer *annealer);
/* The same, unless it has only just been done: in a steady descent it would take all the time. */
void annealer_note_change(Annealer *annealer);
/* Reports the best solution if it is new. */
bool annealer_report(Annealer *annealer);

/* How much more the next change may cost. The ratio has a long tail, like the usual logarithm, and
 * is the same on every machine. */
static inline double annealer_draw_tolerance(Annealer *annealer) {
    double luck = random_unit(&annealer->random);
    return annealer->temperature * luck / (1.2 - luck);
}

/* The work after which a call settles, at an effort of 1. */
double annealer_usual_work(int orders, int routes);

/* A call cannot know when it will be stopped, so it cools again and again, in ever longer rounds.
 * It settles when none is left. */
typedef struct {
    double usual;
    double next;
    double left;
} Coolings;

Coolings coolings_new(const Annealer *annealer, double all_work);
/* The work of the next round, while `left` is above 0. */
double coolings_take(Coolings *coolings);

#endif
