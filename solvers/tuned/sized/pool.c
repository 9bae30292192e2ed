/* mtsp_s over a pool that holds the routes of the best plan, if that is shorter than a goal.
 *
 * With the routes listed, cuts need not be sums over arcs. Each round of them raises the bound and
 * thins the pool by reduced cost, until GLPK can take what is left as one MILP. */
#include <math.h>
#include <string.h>

#include "solvers/tuned/sized/listed.h"

enum { CUT_WORDS = MASTER_MOST_CUTS / 64, ROUTES_PER_PASS = 100, FIRST_MILP = 1000, PATIENCE = 3 };
/* A round of cuts that closes less of the gap than this counts against the patience. */
#define LEAST_PROGRESS 0.02

typedef struct {
    double length;
    double reduced;
} RouteCosts;

typedef struct {
    Sized *sized;
    Master *master;
    RouteList *routes;
    RouteCosts *costs;
    double target;
    double bound; /* for plans of the pool's routes, which their reduced costs add to */
    double stop_at;
    uint64_t (*cuts_at)[CUT_WORDS]; /* by city: the cuts with a dual whose sets hold it */
    uint64_t pair_cuts[CUT_WORDS];
} Pool;

static double target(const Pool *pool) {
    return fmin(pool->target, sized_target(pool->sized));
}

static void index_cuts(Pool *pool) {
    const Master *master = pool->master;
    memset(pool->cuts_at, 0, (size_t)pool->sized->nodes * sizeof *pool->cuts_at);
    memset(pool->pair_cuts, 0, sizeof pool->pair_cuts);
    for (int c = 0; c < master->cut_count; c++) {
        uint64_t bit = master->duals[master->first_cut_row + c] != 0 ? UINT64_C(1) << (c % 64) : 0;
        pool->pair_cuts[c / 64] |= master->cuts[c].kind == CUT_PAIRS ? bit : 0;
        for (int city = 1; city < pool->sized->nodes; city++) {
            pool->cuts_at[city][c / 64] |= master->cuts[c].inside[city] ? bit : 0;
        }
    }
    search_spend(pool->sized->search, 1.5 * master->cut_count * pool->sized->nodes);
}

/* What master_reduced_cost takes off a route's length, but 64 cuts at a time. */
static double reward(const Pool *pool, const int *route) {
    const Master *master = pool->master;
    double sum = 0;
    int size = 0;
    for (; route[size] != 0; size++) {
        sum += master->duals[route[size]];
    }
    int steps = size;
    for (int word = 0; 64 * word < master->cut_count; word++) {
        uint64_t once = 0;
        uint64_t twice = 0;
        for (int i = 0; i < size; i++, steps++) {
            twice |= once & pool->cuts_at[route[i]][word];
            once |= pool->cuts_at[route[i]][word];
        }
        for (uint64_t left = twice | (once & ~pool->pair_cuts[word]); left != 0; left &= left - 1) {
            sum += master->duals[master->first_cut_row + 64 * word + __builtin_ctzll(left)];
            steps++;
        }
    }
    search_spend(pool->sized->search, 20 + 1.5 * steps);
    return sum + master->duals[master_size_row(master, size)];
}

/* Prices every route, and drops those that cannot be in a plan shorter than the target. */
static void price(Pool *pool) {
    RouteList *routes = pool->routes;
    index_cuts(pool);
    double least = 0;
    for (int r = 0; r < routes->count; r++) {
        pool->costs[r].reduced = pool->costs[r].length - reward(pool, route_at(routes, r));
        least = pool->costs[r].reduced < least ? pool->costs[r].reduced : least;
    }
    pool->bound =
        master_dual_objective(pool->master, pool->master->duals) + pool->sized->routes * least;
    sized_raise_bound(pool->sized, fmin(pool->bound, target(pool)));
    double gap = target(pool) - pool->bound;
    int kept = 0;
    for (int r = 0; r < routes->count; r++) {
        if (pool->costs[r].reduced <= gap) {
            memmove(route_at(routes, kept), route_at(routes, r),
                    (size_t)routes->stride * sizeof(int));
            pool->costs[kept++] = pool->costs[r];
        }
    }
    routes->count = kept;
}

/* The cheapest route of each stretch of the pool, which gives more variety than the cheapest. */
static bool add_cheap_routes(Pool *pool) {
    int stretch = 1 + pool->routes->count / ROUTES_PER_PASS;
    int before = pool->master->routes.count;
    for (int start = 0; start < pool->routes->count; start += stretch) {
        int cheapest = start;
        for (int r = start; r < start + stretch && r < pool->routes->count; r++) {
            cheapest = pool->costs[r].reduced < pool->costs[cheapest].reduced ? r : cheapest;
        }
        if (pool->costs[cheapest].reduced < -PRICE_TOLERANCE * pool->sized->ceiling) {
            master_add_route(pool->master, route_at(pool->routes, cheapest));
        }
    }
    return pool->master->routes.count > before;
}

static bool is_open(const Pool *pool) {
    return pool->sized->bound < target(pool) && search_work(pool->sized->search) < pool->stop_at;
}

static void relax(Pool *pool) {
    for (int method = GLP_DUALP; is_open(pool); method = GLP_PRIMAL) {
        master_solve(pool->master, method);
        price(pool);
        if (!add_cheap_routes(pool)) {
            break;
        }
    }
}

static void cut(Pool *pool) {
    Master *master = pool->master;
    relax(pool);
    for (int patience = PATIENCE; patience > 0 && is_open(pool);) {
        double gap = target(pool) - pool->bound;
        master_drop_routes(master, gap / 4);
        master_drop_slack_cuts(master);
        master_solve(master, GLP_PRIMAL);
        int before = master->cut_count;
        master_cut_crowded_sets(master);
        sized_triples_cut(master);
        patience = master->cut_count > before ? patience : 0;
        master_add_best_routes(master);
        relax(pool);
        patience -= target(pool) - pool->bound > (1 - LEAST_PROGRESS) * gap;
    }
}

/* The reduced cost below which there are about `count` routes. */
static double threshold(const Pool *pool, int count) {
    double low = 0;
    double high = target(pool) - pool->bound;
    for (int step = 0; step < 12 && pool->routes->count > count; step++) {
        double middle = (low + high) / 2;
        int below = 0;
        for (int r = 0; r < pool->routes->count; r++) {
            below += pool->costs[r].reduced <= middle;
        }
        *(below > count ? &high : &low) = middle;
        search_spend(pool->sized->search, pool->routes->count);
    }
    return high;
}

static Master *master_with_cuts(const Master *from) {
    Master *master = master_new(from->sized, CUT_VISITORS);
    for (int c = 0; c < from->cut_count; c++) {
        const Cut *cut = &from->cuts[c];
        if (from->duals[from->first_cut_row + c] != 0) {
            master_add_cut(master, cut->kind == CUT_PAIRS ? CUT_PAIRS : CUT_VISITORS, cut->inside,
                           cut->limit);
        }
    }
    return master;
}

/* The cheapest routes first: they are likely to hold a better plan, which leaves fewer to try. */
static void branch(Pool *pool) {
    Search *search = pool->sized->search;
    for (int count = FIRST_MILP; is_open(pool); count *= 3) {
        double most = threshold(pool, count);
        double reach = most < target(pool) - pool->bound ? pool->bound + most : target(pool);
        Master *master = master_with_cuts(pool->master);
        for (int r = 0; r < pool->routes->count; r++) {
            if (pool->costs[r].reduced <= most) {
                master_add_route(master, route_at(pool->routes, r));
            }
        }
        MilpHooks hooks = {master, master_accept, .prunes_by_best = true,
                           .effort = fmax(1, pool->stop_at - search_work(search))};
        if (milp_solve(master->milp, &hooks) != MILP_UNFINISHED) {
            sized_raise_bound(pool->sized, reach);
        }
        milp_delete(master->milp);
    }
}

void sized_pool_solve(const Master *root, RouteList *routes, double goal, double effort) {
    Sized *sized = root->sized;
    Pool pool = {sized, master_with_cuts(root), routes, .target = goal};
    Search *search = pool.master->milp->search;
    pool.stop_at = search_work(search) + effort;
    pool.costs = SEARCH_ARRAY(search, RouteCosts, routes->count);
    pool.cuts_at = search_alloc(search, (size_t)sized->nodes, sizeof *pool.cuts_at);
    for (int r = 0; r < routes->count; r++) {
        pool.costs[r].length = master_route_cost(root, route_at(routes, r));
        search_spend(search, 3.0 * routes->stride);
    }
    cut(&pool);
    branch(&pool);
    milp_delete(pool.master->milp);
}
