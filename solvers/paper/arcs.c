#include "solvers/paper/arcs.h"

#include <math.h>

static int city_of(const Arcs *arcs, int node) {
    return node == 0 ? DEPOT : arcs->request->cities.items[node - 1];
}

static bool has_several_routes(const Request *request) {
    return request->model == MODEL_MTSP || request->model == MODEL_MTSP_S;
}

static bool tells_salesmen_apart(const Request *request) {
    return request->model == MODEL_MTSP_S || request_is_longest(request);
}

double arcs_leg(const Arcs *arcs, int from, int to) {
    return instance_leg(arcs->instance, city_of(arcs, from), city_of(arcs, to));
}

static bool is_start(const Arcs *arcs, int node) {
    return arcs->instance->cities[city_of(arcs, node)].is_start;
}

static bool is_step(const Arcs *arcs, int from, int to) {
    return from != to && (arcs->request->starts.count == 0 || is_start(arcs, to) == (from == 0));
}

/* A salesman's layer leaves out the others' starts. */
static bool is_on_layer(const Arcs *arcs, int layer, int node) {
    return arcs->layers == 1 || !is_start(arcs, node) ||
           city_of(arcs, node) == arcs->request->starts.items[layer];
}

static void add_binaries(Arcs *arcs) {
    int *column = arcs->columns;
    for (int layer = 0; layer < arcs->layers; layer++) {
        for (int from = 0; from < arcs->nodes; from++) {
            for (int to = 0; to < arcs->nodes; to++, column++) {
                if (is_step(arcs, from, to) && is_on_layer(arcs, layer, from) &&
                    is_on_layer(arcs, layer, to)) {
                    *column = milp_add_integer(arcs->milp, 1, 0);
                }
            }
        }
    }
}

static void arc_term(Arcs *arcs, int layer, int from, int to, double coefficient) {
    if (arcs_column(arcs, layer, from, to) != 0) {
        milp_term(arcs->milp, arcs_column(arcs, layer, from, to), coefficient);
    }
}

typedef enum { LEAVING, ENTERING } Direction;

static void degree_terms(Arcs *arcs, int layer, int node, Direction direction, double sign) {
    for (int other = 0; other < arcs->nodes; other++) {
        bool leaving = direction == LEAVING;
        arc_term(arcs, layer, leaving ? node : other, leaving ? other : node, sign);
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

/* Each salesman leaves the depot once, leaves what he enters, and has any size asked of him. */
static void add_salesman(Arcs *arcs, int layer) {
    degree_terms(arcs, layer, 0, LEAVING, 1);
    milp_add_row(arcs->milp, 1, 1);
    for (int node = 1; node < arcs->nodes; node++) {
        if (is_on_layer(arcs, layer, node)) {
            degree_terms(arcs, layer, node, LEAVING, 1);
            degree_terms(arcs, layer, node, ENTERING, -1);
            milp_add_row(arcs->milp, 0, 0);
        }
    }
    if (arcs->request->sizes == NULL) {
        return;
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
            if (!is_step(arcs, from, to)) {
                continue;
            }
            milp_term(milp, before_potentials + from, 1);
            milp_term(milp, before_potentials + to, -1);
            for (int layer = 0; layer < arcs->layers; layer++) {
                arc_term(arcs, layer, from, to, big);
            }
            milp_add_row(milp, -INFINITY, big - 1);
        }
    }
}

Arcs arcs_new(Search *search, const Instance *instance, const Request *request,
              double largest_cost) {
    int nodes = request->cities.count + 1;
    Arcs arcs = {milp_new(search, largest_cost), instance, request, nodes,
                 .layers = tells_salesmen_apart(request) ? request->groups : 1};
    arcs.columns = SEARCH_ARRAY(arcs.milp->search, int, arcs.layers *nodes *nodes);
    arcs.solution = SEARCH_ARRAY(arcs.milp->search, int, 2 * nodes);
    add_binaries(&arcs);
    add_degrees(&arcs, 0, has_several_routes(request) ? request->groups : 1);
    if (request->model == MODEL_OFFER) {
        add_kept_degrees(&arcs);
    }
    for (int node = 1; request->model != MODEL_OFFER && node < nodes; node++) {
        add_degrees(&arcs, node, 1);
    }
    for (int layer = 0; tells_salesmen_apart(request) && layer < arcs.layers; layer++) {
        add_salesman(&arcs, layer);
    }
    add_potentials(&arcs, has_several_routes(request) ? nodes - 1 : nodes);
    return arcs;
}

double arcs_longest_leg(Search *search, const Instance *instance, const Request *request) {
    const Arcs arcs = {NULL, instance, request, .nodes = request->cities.count + 1};
    double longest = 0;
    for (int from = 0; from < arcs.nodes; from++) {
        for (int to = 0; to < arcs.nodes; to++) {
            longest = is_step(&arcs, from, to) ? fmax(longest, arcs_leg(&arcs, from, to)) : longest;
        }
        search_spend(search, search_distance_work(instance) * arcs.nodes);
    }
    return longest;
}

static bool is_used(const Arcs *arcs, const double *values, int layer, int from, int to) {
    int column = arcs_column(arcs, layer, from, to);
    return column != 0 && values[column] > 0.5;
}

int arcs_successor(const Arcs *arcs, const double *values, int layer, int node) {
    int to = arcs->nodes - 1;
    while (to > 0 && !is_used(arcs, values, layer, node, to)) {
        to--;
    }
    return to;
}

void arcs_report(void *context, const double *values) {
    Arcs *arcs = context;
    const Request *request = arcs->request;
    const Ints *firsts = request->starts.count > 0 ? &request->starts : &request->cities;
    int count = 0;
    for (int layer = 0; layer < arcs->layers; layer++) {
        for (int i = 0; i < firsts->count; i++) {
            int node = 1 + ints_find(&request->cities, firsts->items[i]);
            if (!is_used(arcs, values, layer, 0, node)) {
                continue;
            }
            for (; node != 0; node = arcs_successor(arcs, values, layer, node)) {
                arcs->solution[count++] = city_of(arcs, node);
            }
            if (has_several_routes(request)) {
                arcs->solution[count++] = DEPOT;
            }
        }
    }
    search_report(arcs->milp->search, arcs->solution, count);
}
