/* Route (equations 1-6), mtsp (7-14), offer (15-24) and mtsp_s: a binary for each arc, and
 * Miller-Tucker-Zemlin potentials. Node 0 is the depot, and node i the request's city i - 1. */
#include <math.h>

#include "solvers/milp.h"
#include "solvers/models.h"

/* No distance on a map is longer than the routes, so ordinary instances stay within this. */
#define WIDEST_RANGE 4.0

typedef struct {
    Milp *milp;
    const Request *request;
    int nodes;
    int layers; /* mtsp_s has the arcs once for each salesman */
    int *solution;
} Arcs;

static int city_of(const Arcs *arcs, int node) {
    return node == 0 ? DEPOT : arcs->request->cities.items[node - 1];
}

static int arc(const Arcs *arcs, int layer, int from, int to) {
    return 1 + (layer * arcs->nodes + from) * (arcs->nodes - 1) + to - (to > from);
}

static void add_arcs(Arcs *arcs, const Instance *instance, double ceiling) {
    for (int layer = 0; layer < arcs->layers; layer++) {
        for (int from = 0; from < arcs->nodes; from++) {
            for (int to = 0; to < arcs->nodes; to++) {
                if (to != from) {
                    double d = instance_distance(instance, city_of(arcs, from), city_of(arcs, to));
                    milp_add_integer(arcs->milp, 1, fmin(d, ceiling));
                }
            }
        }
    }
}

typedef enum { LEAVING, ENTERING } Direction;

static void degree_terms(Arcs *arcs, int layer, int node, Direction direction, double sign) {
    for (int other = 0; other < arcs->nodes; other++) {
        if (other != node) {
            bool leaving = direction == LEAVING;
            milp_term(arcs->milp, arc(arcs, layer, leaving ? node : other, leaving ? other : node),
                      sign);
        }
    }
}

static void add_degrees(Arcs *arcs, int node, int degree) {
    for (Direction direction = LEAVING; direction <= ENTERING; direction++) {
        for (int layer = 0; layer < arcs->layers; layer++) {
            degree_terms(arcs, layer, node, direction, 1);
        }
        milp_add_row(arcs->milp, degree, degree);
    }
}

/* Equations 16-22: a city has its two arcs only if it is kept, and all but one are. */
static void add_kept_degrees(Arcs *arcs) {
    Milp *milp = arcs->milp;
    int before_kept = glp_get_num_cols(milp->lp);
    for (int node = 1; node < arcs->nodes; node++) {
        int kept = milp_add_integer(milp, 1, 0);
        for (Direction direction = LEAVING; direction <= ENTERING; direction++) {
            degree_terms(arcs, 0, node, direction, 1);
            milp_term(milp, kept, -1);
            milp_add_row(milp, 0, 0);
        }
        if (ints_find(&arcs->request->barred, city_of(arcs, node)) >= 0) {
            glp_set_col_bnds(milp->lp, kept, GLP_FX, 1, 1);
        }
    }
    for (int node = 1; node < arcs->nodes; node++) {
        milp_term(milp, before_kept + node, 1);
    }
    milp_add_row(milp, arcs->nodes - 2, arcs->nodes - 2);
}

/* Each salesman leaves the depot once, leaves what he enters, and has his number of arcs. */
static void add_salesman(Arcs *arcs, int layer) {
    degree_terms(arcs, layer, 0, LEAVING, 1);
    milp_add_row(arcs->milp, 1, 1);
    for (int node = 1; node < arcs->nodes; node++) {
        degree_terms(arcs, layer, node, LEAVING, 1);
        degree_terms(arcs, layer, node, ENTERING, -1);
        milp_add_row(arcs->milp, 0, 0);
    }
    for (int node = 0; node < arcs->nodes; node++) {
        degree_terms(arcs, layer, node, LEAVING, 1);
    }
    int count = arcs->request->sizes[layer] + 1;
    milp_add_row(arcs->milp, count, count);
}

static void add_potentials(Arcs *arcs, int big) {
    Milp *milp = arcs->milp;
    int before_potentials = glp_get_num_cols(milp->lp);
    for (int node = 1; node < arcs->nodes; node++) {
        milp_add_real(milp, 0, INFINITY, 0);
    }
    for (int from = 1; from < arcs->nodes; from++) {
        for (int to = 1; to < arcs->nodes; to++) {
            if (to == from) {
                continue;
            }
            milp_term(milp, before_potentials + from, 1);
            milp_term(milp, before_potentials + to, -1);
            for (int layer = 0; layer < arcs->layers; layer++) {
                milp_term(milp, arc(arcs, layer, from, to), big);
            }
            milp_add_row(milp, -INFINITY, big - 1);
        }
    }
}

static int successor(const Arcs *arcs, const double *values, int layer, int node) {
    for (int to = 1; to < arcs->nodes; to++) {
        if (to != node && values[arc(arcs, layer, node, to)] > 0) {
            return to;
        }
    }
    return 0;
}

static bool has_several_routes(const Request *request) {
    return request->model == MODEL_MTSP || request->model == MODEL_MTSP_S;
}

static void accept(void *context, const double *values) {
    Arcs *arcs = context;
    int count = 0;
    for (int layer = 0; layer < arcs->layers; layer++) {
        for (int first = 1; first < arcs->nodes; first++) {
            if (values[arc(arcs, layer, 0, first)] == 0) {
                continue;
            }
            for (int node = first; node != 0; node = successor(arcs, values, layer, node)) {
                arcs->solution[count++] = city_of(arcs, node);
            }
            if (has_several_routes(arcs->request)) {
                arcs->solution[count++] = DEPOT;
            }
        }
    }
    search_report(arcs->milp->search, arcs->solution, count);
}

static void solve_arcs(Search *search, const Instance *instance, const Request *request,
                       double ceiling) {
    Arcs arcs = {.milp = milp_new(search, ceiling), .request = request};
    arcs.nodes = request->cities.count + 1;
    arcs.layers = request->model == MODEL_MTSP_S ? request->groups : 1;
    arcs.solution = SEARCH_ARRAY(search, int, 2 * arcs.nodes);
    add_arcs(&arcs, instance, ceiling);
    add_degrees(&arcs, 0, has_several_routes(request) ? request->groups : 1);
    if (request->model == MODEL_OFFER) {
        add_kept_degrees(&arcs);
    }
    for (int node = 1; request->model != MODEL_OFFER && node < arcs.nodes; node++) {
        add_degrees(&arcs, node, 1);
    }
    for (int layer = 0; request->model == MODEL_MTSP_S && layer < arcs.layers; layer++) {
        add_salesman(&arcs, layer);
    }
    add_potentials(&arcs, has_several_routes(request) ? arcs.nodes - 1 : arcs.nodes);
    milp_solve(arcs.milp, &(MilpHooks){.context = &arcs, .accept = accept, .states_bound = true});
    milp_delete(arcs.milp);
}

static double longest_distance(Search *search, const Instance *instance, const Request *request) {
    const Arcs arcs = {.request = request, .nodes = request->cities.count + 1};
    double longest = 0;
    for (int from = 0; from < arcs.nodes; from++) {
        for (int to = 0; to < arcs.nodes; to++) {
            longest = fmax(longest,
                           instance_distance(instance, city_of(&arcs, from), city_of(&arcs, to)));
        }
        search_spend(search, search_distance_work(instance) * arcs.nodes);
    }
    return longest;
}

/* GLPK's tolerances follow the largest cost. Where that dwarfs the optimum, as a matrix's "no road"
 * does, the model is solved again with its costs capped at a ceiling that no optimum reaches. */
static void solve_exactly(Search *search, const Instance *instance, const Request *request) {
    double ceiling = longest_distance(search, instance, request);
    solve_arcs(search, instance, request, ceiling);
    while (search_best(search) > 0 && ceiling > WIDEST_RANGE * search_best(search)) {
        ceiling = 2 * search_best(search);
        solve_arcs(search, instance, request, ceiling);
    }
}

/* The equations cannot express a route that visits no city. */
static void solve_route(Search *search, const Instance *instance, const Request *request,
                        int visited) {
    if (visited == 0) {
        search_report(search, NULL, 0);
    } else {
        solve_exactly(search, instance, request);
    }
}

void paper_route(Search *search, const Instance *instance, const Request *request) {
    solve_route(search, instance, request, request->cities.count);
}

void paper_offer(Search *search, const Instance *instance, const Request *request) {
    solve_route(search, instance, request, request->cities.count - 1);
}

void paper_mtsp(Search *search, const Instance *instance, const Request *request) {
    solve_exactly(search, instance, request);
}

void paper_mtsp_s(Search *search, const Instance *instance, const Request *request) {
    solve_exactly(search, instance, request);
}
