#include "solvers/tuned/longest/subsets.h"

#include "sim/base/order.h"

enum { MOST_ORDERS = 18 };
#define MOST_TABLE_ENTRIES 5e6
#define WORK_PER_ARC 1.5
#define WORK_PER_UNION 1.2
/* Within the tolerance of lengths_better. */
#define SAME_LONGEST (1 + 0.9e-9)

/* A bit for each order. */
typedef unsigned Set;

typedef struct {
    const Sites *sites;
    Set all;
    double arcs[MOST_ORDERS][MOST_ORDERS];
    /* By set and order in it: the shortest way from that order through the set to a tail. */
    double *finish;
    double *lengths; /* by route and set: its shortest length with these orders, if allowed */
    double *covers;  /* by route and set: the best of the routes up to it with these orders */
} Tables;

static int first_in(Set set) {
    return __builtin_ctz(set);
}

static double *finish_of(const Tables *tables, Set set) {
    return tables->finish + (size_t)set * (size_t)tables->sites->orders;
}

static double *row_of(const Tables *tables, double *table, int route) {
    return table + (size_t)route * (tables->all + 1);
}

/* The shortest way through a set that is not empty, given the distance to each order. */
static double shortest_through(const Tables *tables, const double *distances, Set set) {
    const double *finish = finish_of(tables, set);
    double least = INFINITY;
    for (Set left = set; left != 0; left &= left - 1) {
        least = LESSER(distances[first_in(left)] + finish[first_in(left)], least);
    }
    return least;
}

static void list_distances(const Sites *sites, int from, double *distances) {
    for (int order = 0; order < sites->orders; order++) {
        distances[order] = sites_distance(sites, from, order) + sites->instance->stay;
    }
    search_spend(sites->search, sites->distance_work * sites->orders);
}

static void fill_finish(Tables *tables) {
    const Sites *sites = tables->sites;
    for (int order = 0; order < sites->orders; order++) {
        list_distances(sites, order, tables->arcs[order]);
        finish_of(tables, 1U << order)[order] = sites_distance(sites, order, sites_tail(sites, 0));
    }
    for (Set set = 1; set < tables->all; set++) {
        int outside = 0;
        for (Set left = tables->all & ~set; left != 0; left &= left - 1, outside++) {
            int order = first_in(left);
            finish_of(tables, set | 1U << order)[order] =
                shortest_through(tables, tables->arcs[order], set);
        }
        search_spend(sites->search, WORK_PER_ARC * outside * (sites->orders - outside + 1));
    }
}

static void fill_lengths(const Tables *tables, int route) {
    const Sites *sites = tables->sites;
    double *lengths = row_of(tables, tables->lengths, route);
    double head_start = sites_head_start(sites, route);
    int head = sites_head(sites, route);
    double distances[MOST_ORDERS];
    list_distances(sites, head, distances);
    lengths[0] = sites->own_starts
                     ? head_start + sites_distance(sites, head, sites_tail(sites, route))
                     : INFINITY;
    for (Set set = 1; set <= tables->all; set++) {
        lengths[set] = head_start + shortest_through(tables, distances, set);
    }
    for (Set set = 0; sites->request->sizes != NULL && set <= tables->all; set++) {
        lengths[set] =
            __builtin_popcount(set) == sites_quota(sites, route) ? lengths[set] : INFINITY;
    }
    search_spend(sites->search, WORK_PER_ARC * (tables->all + 1) * (2 + sites->orders / 2.0));
}

static double combine(Objective objective, double others, double length) {
    return objective == OBJECTIVE_TOTAL ? others + length : others > length ? others : length;
}

/* Fills `covers` for all routes but the last, with none longer than the cap. */
static void fill_covers(const Tables *tables, Objective objective, double cap) {
    for (int route = 0; route < tables->sites->routes - 1; route++) {
        const double *lengths = row_of(tables, tables->lengths, route);
        double *covers = row_of(tables, tables->covers, route);
        for (Set set = 0; set <= tables->all; set++) {
            covers[set] = route == 0 && lengths[set] <= cap ? lengths[set] : INFINITY;
        }
        search_spend(tables->sites->search, 2 * WORK_PER_UNION * (tables->all + 1));
        for (Set own = 0; route > 0 && own <= tables->all; own++) {
            if (lengths[own] > cap) {
                continue;
            }
            const double *before = row_of(tables, tables->covers, route - 1);
            Set rest = tables->all & ~own;
            Set others = rest;
            do {
                covers[own | others] =
                    LESSER(combine(objective, before[others], lengths[own]), covers[own | others]);
                others = (others - 1) & rest;
            } while (others != rest);
            search_spend(tables->sites->search,
                         10 + WORK_PER_UNION * (1U << __builtin_popcount(rest)));
        }
    }
}

/* The route's best share of `set`, if the routes before it take the rest, and the plan's value. */
static Set best_share(const Tables *tables, Objective objective, double cap, int route, Set set,
                      double *value) {
    const double *lengths = row_of(tables, tables->lengths, route);
    const double *before = row_of(tables, tables->covers, route - 1);
    Set best = set;
    Set own = set;
    *value = INFINITY;
    do {
        double both = combine(objective, before[set & ~own], lengths[own]);
        if (both < *value && lengths[own] <= cap) {
            *value = both;
            best = own;
        }
        own = (own - 1) & set;
    } while (own != set);
    search_spend(tables->sites->search, WORK_PER_UNION * (1U << __builtin_popcount(set)));
    return best;
}

/* Writes the route's start, its orders in their best sequence, and the depot. */
static void write_route(const Tables *tables, int route, Set set, int *solution) {
    const Sites *sites = tables->sites;
    int node = sites_head(sites, route);
    if (sites->own_starts) {
        *solution++ = sites->city[node];
    }
    for (; set != 0; set &= ~(1U << node)) {
        double distances[MOST_ORDERS];
        list_distances(sites, node, distances);
        double least = INFINITY;
        for (Set left = set; left != 0; left &= left - 1) {
            double length = distances[first_in(left)] + finish_of(tables, set)[first_in(left)];
            node = length < least ? first_in(left) : node;
            least = LESSER(length, least);
        }
        *solution++ = sites->city[node];
    }
    *solution = DEPOT;
}

static void report_least_total(const Tables *tables, double cap) {
    const Sites *sites = tables->sites;
    int *solution = SEARCH_ARRAY(sites->search, int, sites->solution_count);
    fill_covers(tables, OBJECTIVE_TOTAL, cap);
    Set left = tables->all;
    for (int route = sites->routes - 1, at = sites->solution_count; route >= 0; route--) {
        double total = 0;
        Set own = route == 0 ? left : best_share(tables, OBJECTIVE_TOTAL, cap, route, left, &total);
        at -= sites->own_starts + __builtin_popcount(own) + 1;
        write_route(tables, route, own, solution + at);
        left &= ~own;
    }
    search_report(sites->search, solution, sites->solution_count);
}

double subsets_work(const Sites *sites) {
    double sets = 1;
    double unions = 1;
    for (int order = 0; order < sites->orders && order <= MOST_ORDERS; order++) {
        sets *= 2;
        unions *= 3;
    }
    if (sites->orders > MOST_ORDERS || sets * sites->routes > MOST_TABLE_ENTRIES) {
        return INFINITY;
    }
    return WORK_PER_ARC * sets * sites->orders * (sites->orders / 4.0 + sites->routes) +
           WORK_PER_UNION * unions * fmax(0, sites->routes - 2);
}

void subsets_solve(const Sites *sites) {
    Search *search = sites->search;
    int sets = 1 << sites->orders;
    Tables tables = {.sites = sites,
                     .all = (Set)sets - 1,
                     .finish = SEARCH_ARRAY(search, double, sets * sites->orders),
                     .lengths = SEARCH_ARRAY(search, double, sets * sites->routes),
                     .covers = SEARCH_ARRAY(search, double, sets * sites->routes)};
    fill_finish(&tables);
    for (int route = 0; route < sites->routes; route++) {
        fill_lengths(&tables, route);
    }
    double cap = search_best(search) * SAME_LONGEST;
    if (sites->routes > 1) {
        fill_covers(&tables, OBJECTIVE_LONGEST, cap);
        double longest = 0;
        best_share(&tables, OBJECTIVE_LONGEST, cap, sites->routes - 1, tables.all, &longest);
        cap = longest * SAME_LONGEST;
    }
    report_least_total(&tables, cap);
}
