/* Many cities: an LP that takes in options only as its duals ask for them, and then MILPs over ever
 * more of the options with the least reduced costs. A solution costs the sum of the duals and of
 * its reduced costs, so once those left out exceed the gap, the best one found is optimal. */
#include <math.h>

#include "solvers/tuned/bids/methods.h"

#define WORK_PER_PRICING 8.0
/* What all the MILPs of a call may take before it settles. */
#define MOST_WORK 4e8
/* By this share of their sizes, a sum of prices and duals depends on the order of its terms. */
#define ROUNDING_ERROR 1e-14

enum { ENTERING_PER_PARTICIPANT = 2, FIRST_COLUMNS_PER_ROW = 3, GROWTH = 3 };

typedef struct {
    const Options *options;
    Search *search;
    double *duals;   /* by row: the participants, then the cities */
    double *reduced; /* by option; each participant's least is 0 */
    double bound;    /* the sum of the duals, less what rounding may have added */
    int *option_of;  /* by column */
    int columns;
    int *taken; /* by participant */
} Market;

static int row_count(const Options *options) {
    return options->participants + options->lots;
}

static Milp *new_model(Market *market, double largest_cost) {
    Milp *milp = milp_new(market->search, largest_cost);
    for (int row = 0; row < row_count(market->options); row++) {
        milp_add_row(milp, 1, 1);
    }
    market->columns = 0;
    return milp;
}

static void add_column(Market *market, Milp *milp, int index, double cost) {
    const Option *option = &market->options->items[index];
    market->columns = options_add_column(market->options, milp, option, INFINITY, cost);
    market->option_of[market->columns] = index;
}

/* Sets one participant's reduced costs from the cities' duals, and his own dual to suit them.
 * Returns by how much that fell. */
static double price_participant(Market *market, int participant) {
    const Options *options = market->options;
    int first = options->first[participant];
    int end = options->first[participant + 1];
    double least = INFINITY;
    for (int i = first; i < end; i++) {
        const Option *option = &options->items[i];
        market->reduced[i] = option->price;
        for (int k = 0; k < option->size; k++) {
            market->reduced[i] -= market->duals[options->participants + option->lots[k]];
        }
        least = fmin(least, market->reduced[i]);
    }
    for (int i = first; i < end; i++) {
        market->reduced[i] -= least;
    }
    search_spend(market->search, WORK_PER_PRICING * (end - first));
    double fall = market->duals[participant] - least;
    market->duals[participant] = least;
    return fall;
}

/* Adds his cheapest options that the LP lacks, as far as their reduced costs are below `limit`. */
static void enter_options(Market *market, Milp *milp, bool *entered, int participant,
                          double limit) {
    const Options *options = market->options;
    for (int k = 0; k < ENTERING_PER_PARTICIPANT; k++) {
        int best = -1;
        for (int i = options->first[participant]; i < options->first[participant + 1]; i++) {
            bool better = market->reduced[i] < (best < 0 ? limit : market->reduced[best]);
            best = better && !entered[i] ? i : best;
        }
        if (best >= 0) {
            entered[best] = true;
            add_column(market, milp, best, options->items[best].price);
        }
    }
}

/* In an auction participant a offered the city at position a, and may keep it. */
static bool changes_nothing(const Option *option) {
    return option->size == 0 || (option->size == 1 && option->lots[0] == option->participant);
}

static void solve_relaxation(Market *market, double largest) {
    const Options *options = market->options;
    bool *entered = SEARCH_ARRAY(market->search, bool, options->count);
    Milp *milp = new_model(market, largest);
    for (int i = 0; i < options->count; i++) {
        entered[i] = changes_nothing(&options->items[i]);
        if (entered[i]) {
            add_column(market, milp, i, options->items[i].price);
        }
    }
    for (int before = -1; market->columns > before;) {
        before = market->columns;
        bool feasible = before > 0 && milp_relax(milp, GLP_PRIMAL);
        for (int row = 0; row < row_count(options); row++) {
            market->duals[row] = feasible ? milp_dual(milp, row + 1) : 0;
        }
        for (int a = 0; a < options->participants; a++) {
            double fall = price_participant(market, a);
            enter_options(market, milp, entered, a, feasible ? fall - milp->doubt : INFINITY);
        }
    }
    milp_delete(milp);
    market->bound = 0;
    for (int row = 0; row < row_count(options); row++) {
        market->bound += market->duals[row] - ROUNDING_ERROR * fabs(market->duals[row]);
    }
    search_bound(market->search, market->bound);
}

static void accept(void *context, const double *values) {
    Market *market = context;
    for (int column = 1; column <= market->columns; column++) {
        if (values[column] > 0) {
            int index = market->option_of[column];
            market->taken[market->options->items[index].participant] = index;
        }
    }
    options_report(market->options, market->taken);
}

/* Solves over the options whose reduced cost is at most `most`. False if the work ran out. */
static bool solve_cheapest(Market *market, double most, double work) {
    Milp *milp = new_model(market, most);
    for (int i = 0; i < market->options->count; i++) {
        if (market->reduced[i] <= most) {
            add_column(market, milp, i, market->reduced[i]);
        }
    }
    MilpHooks hooks = {.context = market, .accept = accept, .effort = work};
    bool finished = milp_solve(milp, &hooks) != MILP_UNFINISHED;
    milp_delete(milp);
    return finished;
}

/* The first solution, so that the call has one to settle with. */
static void report_no_change(Market *market) {
    const Options *options = market->options;
    int keepers = 0;
    for (int i = 0; i < options->count; i++) {
        if (options->items[i].size == 1 && changes_nothing(&options->items[i])) {
            keepers += options->items[i].participant == keepers;
            market->taken[options->items[i].participant] = i;
        }
    }
    if (keepers == options->participants && keepers == options->lots) {
        options_report(options, market->taken);
    }
}

/* Returns by how much GLPK may have missed the optimum, or INFINITY if the work ran out. */
static double solve_ever_wider(Market *market) {
    Search *search = market->search;
    int count = market->options->count;
    double *sorted = SEARCH_ARRAY(search, double, count);
    for (int i = 0; i < count; i++) {
        sorted[i] = market->reduced[i];
    }
    search_sort(search, sorted, count);
    double end = search_work(search) + MOST_WORK;
    for (long wanted = (long)FIRST_COLUMNS_PER_ROW * row_count(market->options);;
         wanted *= GROWTH) {
        double gap = search_best(search) - market->bound;
        double most = fmin(sorted[wanted < count ? wanted : count - 1], fmax(gap, 0));
        double work = isfinite(gap) ? fmax(end - search_work(search), 1) : 0;
        if (!solve_cheapest(market, most, work)) {
            return INFINITY;
        }
        if (most >= fmin(search_best(search) - market->bound, sorted[count - 1])) {
            return MILP_DOUBT * most;
        }
    }
}

void options_solve_by_columns(Options *options) {
    Search *search = options->search;
    Market market = {.options = options, .search = search};
    market.duals = SEARCH_ARRAY(search, double, row_count(options));
    market.reduced = SEARCH_ARRAY(search, double, options->count);
    market.option_of = SEARCH_ARRAY(search, int, options->count + 1);
    market.taken = SEARCH_ARRAY(search, int, options->participants);
    report_no_change(&market);
    double doubt = 0;
    double before = INFINITY;
    double largest = options_drop_hopeless(options);
    while (largest * WIDEST_PRICE_RANGE < before && isfinite(doubt)) {
        solve_relaxation(&market, largest);
        doubt = solve_ever_wider(&market);
        before = largest;
        largest = options_drop_hopeless(options);
    }
    if (isfinite(doubt)) {
        search_concede(search, search_best(search) - doubt - ROUNDING_ERROR * before);
    } else {
        search_settle(search);
    }
}
