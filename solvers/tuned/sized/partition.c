/* mtsp_s as set partitioning: column generation and cuts give a bound, and then the few routes
 * that can be in a better plan are listed for a MILP. It is fastest where routes are short. */
#include <math.h>
#include <string.h>

#include "solvers/tuned/sized/listed.h"

#define SMOOTHING 0.7
#define LEAST_PROGRESS 0.01
#define EFFORT_PER_HEAD 600.0
#define MOST_HEADS 3e6
/* The memory grows with the square of the nodes, and pricing's with the longest route. */
#define MOST_PRICED_ARCS 1e7
enum { MOST_NODES = 1500, LONGEST_PRICED = 128, PATIENCE = 3, ROUTES_PER_ROW = 8 };

typedef struct {
    Sized *sized;
    Master *master;
    Tails pricing;
    int *route;
    /* The LP's duals jump about. Pricing between them and the best so far needs fewer rounds. */
    double *best_duals;
    double *mixed_duals;
    double bound;       /* that best_duals prove */
    double cut_at;      /* the bound when cuts were last added */
    int patience;       /* rounds of cuts that may still gain little; below 0 the root is done */
    double crowded_gap; /* at which the routes are expected to exceed most_heads */
    double most_heads;
} SizedPartition;

static size_t dual_bytes(const Master *master) {
    return (size_t)(master->first_cut_row + MASTER_MOST_CUTS) * sizeof(double);
}

static Prover prover_new(Sized *sized) {
    Master *master = master_new(sized, CUT_ENTRIES);
    Search *search = master->milp->search;
    SizedPartition *model = SEARCH_ARRAY(search, SizedPartition, 1);
    *model = (SizedPartition){sized, master, tails_new(master), .patience = PATIENCE,
                              .crowded_gap = INFINITY};
    model->route = SEARCH_ARRAY(search, int, sized->longest + 1);
    model->best_duals = search_alloc(search, 1, dual_bytes(master));
    model->mixed_duals = search_alloc(search, 1, dual_bytes(master));
    return (Prover){master->milp, model};
}

/* Prices at a mixture of duals, and adds the routes that would improve the LP. */
static bool add_routes(SizedPartition *model, double smoothing) {
    Sized *sized = model->sized;
    Master *master = model->master;
    for (int row = 1; row < master->first_cut_row + master->cut_count; row++) {
        model->mixed_duals[row] =
            smoothing * model->best_duals[row] + (1 - smoothing) * master->duals[row];
    }
    double bound = tails_find(&model->pricing, model->mixed_duals);
    if (bound > model->bound) {
        model->bound = bound;
        memcpy(model->best_duals, model->mixed_duals, dual_bytes(master));
        sized_raise_bound(sized, bound);
    }
    int before = master->routes.count;
    for (int c = 0; c < sized->sizes.count; c++) {
        for (int city = 1; city < sized->nodes; city++) {
            const Tail *tail = tails_at(&model->pricing, sized->sizes.size[c], city);
            if (tail == tails_at(&model->pricing, sized->sizes.size[c], city + 1) ||
                !sized_may_begin(sized, city, sized->sizes.size[c])) {
                continue;
            }
            tails_route(&model->pricing, tail, model->route);
            if (master_reduced_cost(master, model->route) < -PRICE_TOLERANCE * sized->ceiling) {
                master_add_route(master, model->route);
            }
        }
    }
    return master->routes.count > before;
}

/* Starts the smoothing afresh from the LP's duals, which are optimal, and adds cuts. */
static void add_cuts(SizedPartition *model) {
    Master *master = model->master;
    double gap = sized_target(model->sized) - model->bound;
    model->patience -= model->bound - model->cut_at < LEAST_PROGRESS * gap;
    model->cut_at = model->bound;
    master_drop_slack_cuts(master);
    master_solve(master, GLP_PRIMAL);
    int before = master->cut_count;
    memset(model->best_duals, 0, dual_bytes(master));
    memcpy(model->best_duals, master->duals,
           (size_t)(master->first_cut_row + before) * sizeof(double));
    if (model->patience > 0) {
        master_cut_crowded_sets(master);
    }
    if (master->cut_count == before) {
        model->patience = -1;
        return;
    }
    master_add_best_routes(master);
    master_solve(master, GLP_DUALP);
}

static void drop_dear_routes(Master *master) {
    double sum = 0;
    for (int r = 1; r <= master->routes.count; r++) {
        sum += milp_reduced_cost(master->milp, r);
    }
    master_drop_routes(master, 0.7 * sum / master->routes.count);
}

static void advance_root(SizedPartition *model) {
    Master *master = model->master;
    double before = milp_objective(master->milp);
    master_solve(master, GLP_PRIMAL);
    /* Only while the LP improves, or the same routes could come and go for ever. */
    if (master->routes.count > ROUTES_PER_ROW * master->first_cut_row &&
        milp_objective(master->milp) < before * (1 - PRICE_TOLERANCE)) {
        drop_dear_routes(master);
    }
    if (!add_routes(model, SMOOTHING) && !add_routes(model, 0) && !sized_is_proven(model->sized)) {
        add_cuts(model);
    }
}

/* Aims to close the whole gap, and at less of it while the routes are too many. */
static bool close_gap(SizedPartition *model, double effort) {
    Sized *sized = model->sized;
    double bound = tails_find(&model->pricing, model->best_duals);
    double goal = sized_target(sized);
    double most_heads = fmin(MOST_HEADS, effort / EFFORT_PER_HEAD);
    SCOPED RouteList routes = {.stride = sized->longest + 1};
    /* The routes grow roughly with the fourth power of the gap. */
    if (most_heads > model->most_heads) {
        model->crowded_gap *= sqrt(sqrt(most_heads / fmax(1, model->most_heads)));
        model->most_heads = most_heads;
    }
    double least_gain = 0.1 * (goal - sized->bound);
    while (goal > sized->bound + least_gain && goal > bound + least_gain) {
        /* The margin keeps rounding errors from losing a route. */
        double gap = goal - bound + PRICE_TOLERANCE * sized->ceiling;
        if (gap < 0.9 * model->crowded_gap) {
            if (sized_enumerate(&model->pricing, gap, (int)most_heads, &routes)) {
                sized_pool_solve(model->master, &routes, goal, effort);
                return true;
            }
            model->crowded_gap = gap;
        }
        goal = bound + 0.6 * (goal - bound);
    }
    return most_heads < MOST_HEADS;
}

bool sized_partition_advance(Sized *sized, double effort) {
    if (sized->nodes > MOST_NODES || sized->longest > LONGEST_PRICED ||
        (double)sized->nodes * sized->nodes * sized->longest > MOST_PRICED_ARCS) {
        return false;
    }
    sized->partition = sized->partition.milp != NULL ? sized->partition : prover_new(sized);
    SizedPartition *model = sized->partition.state;
    Search *search = sized->search;
    double stop_at = search_work(search) + effort;
    while (model->patience >= 0 && !sized_is_proven(model->sized)) {
        if (search_work(search) > stop_at) {
            return true;
        }
        advance_root(model);
    }
    return sized_is_proven(model->sized) || close_gap(model, effort);
}
