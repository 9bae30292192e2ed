#include "solvers/tuned/annealing/annealer.h"

#include <math.h>

/* Temperatures, in the caller's unit. A longer run can afford to start hotter, and so can one over
 * few orders, which cools quickly. */
#define FEW_ORDERS 12.0
#define MOST_FIRST_HEAT 1.5
#define LEAST_FIRST_HEAT 0.05
#define LAST_HEAT 0.015
#define WORK_PER_ORDER_FOR_MOST_HEAT 1e6
/* Reports get rarer as the work grows, since each may end up in the log. */
#define REPORT_GROWTH 1.1
#define REPORT_WORK_PER_NODE 1e3
#define WORK_BETWEEN_KEEPS_PER_NODE 30.0
#define FIRST_ROUND_WORK_PER_ORDER 2e4
#define ROUND_GROWTH 3.0
#define LATE_GROWTH 1.2 /* past the usual work, where more rounds pay better than longer ones */

enum { STAGES = 64 };

static int nodes(const Annealer *annealer) {
    return annealer->orders + 2 * annealer->routes;
}

void annealer_keep_if_best(Annealer *annealer) {
    if (annealer->moves->keep_if_best(annealer)) {
        annealer->best_is_new = true;
        annealer->keep_from =
            search_work(annealer->search) + WORK_BETWEEN_KEEPS_PER_NODE * nodes(annealer);
    }
}

void annealer_note_change(Annealer *annealer) {
    if (search_work(annealer->search) >= annealer->keep_from) {
        annealer_keep_if_best(annealer);
    }
}

bool annealer_report(Annealer *annealer) {
    bool is_new = annealer->best_is_new;
    annealer->best_is_new = false;
    return is_new && annealer->moves->report_best(annealer);
}

/* Works at the present temperature until the counted work is `end`. */
static void run_stage(Annealer *annealer, double end) {
    const Moves *moves = annealer->moves;
    while (search_work(annealer->search) < end) {
        if (moves->before_batch != NULL) {
            moves->before_batch(annealer);
        }
        for (int steps = 8 + annealer->routes / 8; steps > 0; steps--) {
            moves->ruin(annealer);
            if (moves->recreate(annealer, annealer_draw_tolerance(annealer))) {
                annealer_note_change(annealer);
            }
        }
    }
    annealer_keep_if_best(annealer);
}

/* By square roots, which unlike pow are the same on every machine. */
static double cooling_per_stage(double first_heat) {
    double cooling = LAST_HEAT / first_heat;
    for (int stages = 1; stages < STAGES; stages *= 2) {
        cooling = sqrt(cooling);
    }
    return cooling;
}

bool annealer_cool(Annealer *annealer, double work) {
    Search *search = annealer->search;
    SEARCH_ASSERT(search, annealer->orders >= 1 && annealer->routes >= 1);
    double start = search_work(search);
    double heat = MOST_FIRST_HEAT * sqrt(work / annealer->orders / WORK_PER_ORDER_FOR_MOST_HEAT);
    heat = fmax(LEAST_FIRST_HEAT, fmin(MOST_FIRST_HEAT, heat));
    heat = fmax(heat, FEW_ORDERS / annealer->orders);
    double cooling = cooling_per_stage(heat);
    bool improved = false;
    double reported_at = start;
    for (int stage = 1; stage <= STAGES; stage++) {
        annealer->temperature = heat * annealer->moves->heat_unit(annealer);
        if (annealer->temperature == 0) {
            break;
        }
        run_stage(annealer, start + work * stage / STAGES);
        if (search_work(search) >
            reported_at * REPORT_GROWTH + REPORT_WORK_PER_NODE * nodes(annealer)) {
            improved |= annealer_report(annealer);
            reported_at = search_work(search);
        }
        heat *= cooling;
    }
    return annealer_report(annealer) || improved;
}

/* Few orders need little each, which keeps a pair's meetings and a day's negotiations cheap. */
double annealer_usual_work(int orders, int routes) {
    double each_of_few = 10e3 * orders * fmin(routes, 8);
    double each_of_many = fmin(fmax(7e6, 17e3 * orders), 20e6);
    return orders * fmin(each_of_few, each_of_many);
}

/* The first round is such that the growing ones add up to the usual work. */
Coolings coolings_new(const Annealer *annealer, double all_work) {
    Coolings coolings = {.usual = annealer_usual_work(annealer->orders, annealer->routes),
                         .left = all_work};
    coolings.next = coolings.usual * (1 - 1 / ROUND_GROWTH);
    while (coolings.next > FIRST_ROUND_WORK_PER_ORDER * annealer->orders) {
        coolings.next /= ROUND_GROWTH;
    }
    return coolings;
}

double coolings_take(Coolings *coolings) {
    double work = coolings->left < 2 * coolings->next ? coolings->left : coolings->next;
    coolings->left -= work;
    coolings->next *= coolings->next < coolings->usual / 2 ? ROUND_GROWTH : LATE_GROWTH;
    return work;
}
