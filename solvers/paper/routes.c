/* Route, offer, mtsp and mtsp_s: their objectives, over the arcs that they have in common. */
#include <math.h>

#include "solvers/models.h"
#include "solvers/paper/arcs.h"

/* No distance on a map is longer than the routes, so ordinary instances stay within this. */
#define WIDEST_RANGE 4.0
/* Coefficients that are tiny, or all but equal, unsettle GLPK. So in a row, legs are rounded down
 * to this share of the longest. */
#define GRAIN 0x1p-13
/* How far GLPK lets a binary stray, and so a row. */
#define SLIP 1e-6
#define ROUNDING 1e-12
/* Just within what lengths_better takes for the same longest route. */
#define SAME_LONGEST 0.999e-9

typedef struct {
    Arcs arcs;      /* first, so that the hooks may share a context */
    double ceiling; /* legs are cut off here */
    int longest;    /* the column that bounds every route, as a share of the ceiling */
    double least;   /* the least longest route so far, which a tie may have put out of the answer */
    double limit;   /* on every route, once the least longest is known; else INFINITY */
} Routes;

static void charge_legs(Routes *routes) {
    const Arcs *arcs = &routes->arcs;
    for (int layer = 0; layer < arcs->layers; layer++) {
        for (int from = 0; from < arcs->nodes; from++) {
            for (int to = 0; to < arcs->nodes; to++) {
                int column = arcs_column(arcs, layer, from, to);
                if (column != 0) {
                    milp_set_cost(arcs->milp, column,
                                  fmin(arcs_leg(arcs, from, to), routes->ceiling));
                }
            }
        }
    }
}

static void bound_route(Routes *routes, int layer) {
    const Arcs *arcs = &routes->arcs;
    for (int from = 0; from < arcs->nodes; from++) {
        for (int to = 0; to < arcs->nodes; to++) {
            int column = arcs_column(arcs, layer, from, to);
            double leg = column != 0 ? fmin(arcs_leg(arcs, from, to), routes->ceiling) : 0;
            if (leg > GRAIN * routes->ceiling) {
                milp_term(arcs->milp, column, floor(leg / routes->ceiling / GRAIN) * GRAIN);
            }
        }
    }
    milp_term(arcs->milp, routes->longest, -1);
    milp_add_row(arcs->milp, -INFINITY, 0);
}

static double route_on(const Arcs *arcs, const double *values, int layer) {
    double length = 0;
    int node = 0;
    do {
        int next = arcs_successor(arcs, values, layer, node);
        length += arcs_leg(arcs, node, next);
        node = next;
    } while (node != 0);
    return length;
}

static void forbid_route(const Arcs *arcs, const double *values, int layer) {
    int count = 0;
    for (int node = 0; node != 0 || count == 0; count++) {
        int next = arcs_successor(arcs, values, layer, node);
        milp_term(arcs->milp, arcs_column(arcs, layer, node, next), 1);
        node = next;
    }
    milp_add_row(arcs->milp, -INFINITY, count - 1);
}

/* The rows hold only roughly. So each whole solution is measured. If it is worse than GLPK
 * believes, the routes that no better plan can have are forbidden. */
static void check_lengths(void *context, const double *values) {
    Routes *routes = context;
    Arcs *arcs = &routes->arcs;
    if (!milp_is_whole(arcs->milp, SLIP)) {
        return;
    }
    double longest = 0;
    for (int layer = 0; layer < arcs->layers; layer++) {
        longest = fmax(longest, route_on(arcs, values, layer));
    }
    routes->least = fmin(routes->least, longest);
    double limit = routes->limit;
    if (isinf(limit)) {
        arcs_report(arcs, values);
        limit = routes->least * (1 - ROUNDING);
        limit = values[routes->longest] * routes->ceiling < limit ? limit : INFINITY;
    }
    for (int layer = 0; layer < arcs->layers; layer++) {
        if (route_on(arcs, values, layer) > limit) {
            forbid_route(arcs, values, layer);
        }
    }
}

/* Minimises the total or, until it has a `limit`, the longest route if that is asked for. */
static void solve(Search *search, const Instance *instance, const Request *request,
                  Routes *routes) {
    routes->arcs = arcs_new(search, instance, request, routes->ceiling);
    Milp *milp = routes->arcs.milp;
    MilpHooks hooks = {routes, arcs_report, .states_bound = isinf(routes->limit)};
    if (request_is_longest(request)) {
        routes->longest = milp_add_real(milp, 0, routes->limit / routes->ceiling + SLIP, 0);
        for (int layer = 0; layer < routes->arcs.layers; layer++) {
            bound_route(routes, layer);
        }
        hooks.separate = check_lengths;
        hooks.prunes_by_best = isinf(routes->limit);
        milp->doubt = SLIP * routes->ceiling;
    }
    if (hooks.prunes_by_best) {
        milp_set_cost(milp, routes->longest, routes->ceiling);
    } else {
        charge_legs(routes);
    }
    milp_solve(milp, &hooks);
    milp_delete(milp);
}

/* GLPK's tolerances follow the largest cost. Where that dwarfs the optimum, as a matrix's "no road"
 * does, the model is solved again with its costs capped at a ceiling that no optimum reaches. */
static void solve_exactly(Search *search, const Instance *instance, const Request *request) {
    Routes routes = {.least = INFINITY, .limit = INFINITY};
    routes.ceiling = arcs_longest_leg(search, instance, request);
    solve(search, instance, request, &routes);
    while (search_best(search) > 0 && routes.ceiling > WIDEST_RANGE * search_best(search)) {
        routes.ceiling = 2 * search_best(search);
        solve(search, instance, request, &routes);
    }
    double least = fmin(routes.least, search_best(search));
    search_concede(search, fmax(0, least - MILP_DOUBT * routes.ceiling));
    if (request_is_longest(request) && request->groups > 1 && least > 0) {
        routes.limit = least * (1 + SAME_LONGEST);
        solve(search, instance, request, &routes);
    }
}

void paper_routes(Search *search, const Instance *instance, const Request *request) {
    /* The equations cannot express a route that visits no city. */
    if (request->cities.count == (request->model == MODEL_OFFER ? 1 : 0)) {
        search_report(search, NULL, 0);
    } else {
        solve_exactly(search, instance, request);
    }
}
