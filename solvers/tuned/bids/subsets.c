/* Few cities: the cheapest way for the first participants to take each set of them. */
#include <math.h>

#include "solvers/tuned/bids/methods.h"

#define WORK_PER_STEP 1.6

static unsigned set_of(const Option *option) {
    unsigned set = 0;
    for (int i = 0; i < option->size; i++) {
        set |= 1U << option->lots[i];
    }
    return set;
}

/* From the costs of the sets without a participant to those with him, and his option in each. */
static void add_participant(const Options *options, int participant, const double *before,
                            double *after, int *choice) {
    unsigned all = (1U << options->lots) - 1;
    for (unsigned set = 0; set <= all; set++) {
        after[set] = INFINITY;
    }
    for (int i = options->first[participant]; i < options->first[participant + 1]; i++) {
        const Option *option = &options->items[i];
        unsigned his = set_of(option);
        unsigned rest = all & ~his;
        unsigned others = rest;
        do {
            if (before[others] + option->price < after[others | his]) {
                after[others | his] = before[others] + option->price;
                choice[others | his] = i;
            }
            others = (others - 1) & rest;
        } while (others != rest);
        search_spend(options->search, WORK_PER_STEP * (16 + (all >> option->size)));
    }
}

void options_solve_by_subsets(const Options *options) {
    Search *search = options->search;
    size_t sets = (size_t)1 << options->lots;
    size_t participants = (size_t)options->participants;
    double *costs = SEARCH_ARRAY(search, double, 2 * sets);
    int *choices = SEARCH_ARRAY(search, int, participants *sets);
    for (size_t set = 1; set < sets; set++) {
        costs[set] = INFINITY;
    }
    for (size_t a = 0; a < participants; a++) {
        add_participant(options, (int)a, costs + a % 2 * sets, costs + (a + 1) % 2 * sets,
                        choices + a * sets);
    }
    int *taken = SEARCH_ARRAY(search, int, participants);
    for (size_t a = participants, left = sets - 1; a-- > 0;) {
        taken[a] = choices[a * sets + left];
        left &= ~set_of(&options->items[taken[a]]);
    }
    options_report(options, taken);
}
