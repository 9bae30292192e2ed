#include "solvers/tuned/sized/master.h"

#include <math.h>
#include <string.h>

#include "solvers/tuned/sized/cuts.h"

static int route_size(const int *route) {
    int size = 0;
    while (route[size] != 0) {
        size++;
    }
    return size;
}

void route_list_add(Search *search, RouteList *list, const int *route) {
    list->nodes = list_with_room(search, list->nodes, list->count, &list->capacity,
                                 (size_t)list->stride * sizeof(int));
    memcpy(route_at(list, list->count++), route, (size_t)(route_size(route) + 1) * sizeof *route);
}

Master *master_new(Sized *sized, CutKind crowding) {
    Milp *milp = milp_new(sized->search, sized->ceiling);
    Master *master = SEARCH_ARRAY(milp->search, Master, 1);
    *master = (Master){sized, milp, .crowding = crowding};
    master->routes.stride = sized->longest + 1;
    master->first_cut_row = sized->nodes + sized->sizes.count;
    master->duals = SEARCH_ARRAY(milp->search, double, master->first_cut_row + MASTER_MOST_CUTS);
    for (int city = 1; city < sized->nodes; city++) {
        milp_add_row(master->milp, 1, 1);
    }
    for (int c = 0; c < sized->sizes.count; c++) {
        milp_add_row(master->milp, sized->sizes.salesmen[c], sized->sizes.salesmen[c]);
    }
    master_add_best_routes(master);
    return master;
}

int master_size_row(const Master *master, int size) {
    int c = 0;
    while (master->sized->sizes.size[c] != size) {
        c++;
    }
    return master->sized->nodes + c;
}

static int coefficient(const Cut *cut, const int *route) {
    int visits = 0;
    int entries = 0;
    for (bool was_inside = false; *route != 0; was_inside = cut->inside[*route++]) {
        visits += cut->inside[*route];
        entries += cut->inside[*route] > was_inside;
    }
    return cut->kind == CUT_ENTRIES ? entries : cut->kind == CUT_VISITORS ? visits > 0 : visits / 2;
}

static void count_coefficients(const Master *master, int count) {
    search_spend(master->sized->search, count * (8 + 1.5 * master->sized->longest));
}

double master_route_cost(const Master *master, const int *route) {
    double cost = sized_cost(master->sized, 0, route[0]);
    for (; *route != 0; route++) {
        cost += sized_cost(master->sized, route[0], route[1]);
    }
    return cost;
}

double master_reduced_cost(const Master *master, const int *route) {
    double cost = master_route_cost(master, route);
    int size = 0;
    for (; route[size] != 0; size++) {
        cost -= master->duals[route[size]];
    }
    for (int c = 0; c < master->cut_count; c++) {
        double dual = master->duals[master->first_cut_row + c];
        cost -= dual != 0 ? dual * coefficient(&master->cuts[c], route) : 0;
    }
    count_coefficients(master, 2 + master->cut_count / 2);
    return cost - master->duals[master_size_row(master, size)];
}

double master_dual_objective(const Master *master, const double *duals) {
    const Sized *sized = master->sized;
    double sum = 0;
    for (int row = 1; row < master->first_cut_row; row++) {
        sum += duals[row] * (row < sized->nodes ? 1 : sized->sizes.salesmen[row - sized->nodes]);
    }
    for (int c = 0; c < master->cut_count; c++) {
        sum += duals[master->first_cut_row + c] * master->cuts[c].limit;
    }
    return sum;
}

/* Pricing may give a route that visits a city more than once. */
void master_add_route(Master *master, const int *route) {
    int size = route_size(route);
    for (int i = 0; i < size; i++) {
        int visits = 0;
        bool first = true;
        for (int j = 0; j < size; j++) {
            visits += route[j] == route[i];
            first = first && (j >= i || route[j] != route[i]);
        }
        if (first) {
            milp_term(master->milp, route[i], visits);
        }
    }
    milp_term(master->milp, master_size_row(master, size), 1);
    for (int c = 0; c < master->cut_count; c++) {
        int value = coefficient(&master->cuts[c], route);
        if (value != 0) {
            milp_term(master->milp, master->first_cut_row + c, value);
        }
    }
    count_coefficients(master, size + master->cut_count);
    milp_add_integer(master->milp, INFINITY, master_route_cost(master, route));
    route_list_add(master->milp->search, &master->routes, route);
}

void master_add_best_routes(Master *master) {
    const int *route = sized_best(master->sized);
    for (int r = 0; r < master->sized->routes; r++, route += route_size(route) + 1) {
        master_add_route(master, route);
    }
}

void master_add_cut(Master *master, CutKind kind, const bool *inside, int limit) {
    if (master->cut_count == MASTER_MOST_CUTS) {
        return;
    }
    Cut cut = {kind, limit, SEARCH_ARRAY(master->milp->search, bool, master->sized->nodes)};
    memcpy(cut.inside, inside, (size_t)master->sized->nodes * sizeof *inside);
    master->cuts[master->cut_count++] = cut;
    for (int r = 0; r < master->routes.count; r++) {
        int value = coefficient(&cut, route_at(&master->routes, r));
        if (value != 0) {
            milp_term(master->milp, r + 1, value);
        }
    }
    count_coefficients(master, master->routes.count);
    milp_add_row(master->milp, kind == CUT_PAIRS ? -INFINITY : (double)limit,
                 kind == CUT_PAIRS ? (double)limit : INFINITY);
}

static void add_crowding_cut(void *context, const bool *inside, int size, SetFault fault) {
    Master *master = context;
    if (fault == SET_CROWDED) {
        master_add_cut(master, master->crowding, inside, master->sized->routes_needed[size]);
    }
}

void master_cut_crowded_sets(Master *master) {
    const Sized *sized = master->sized;
    SCOPED Links traffic = {0};
    for (int r = 0; r < master->routes.count; r++) {
        double value = master->milp->values[r + 1];
        const int *route = route_at(&master->routes, r);
        for (int i = 0; value > NEGLIGIBLE && (i == 0 || route[i - 1] != 0); i++) {
            LIST_PUSH(sized->search, &traffic, (Link){i == 0 ? 0 : route[i - 1], route[i], value});
        }
    }
    sized_cuts_find(sized, &traffic, add_crowding_cut, master);
}

void master_accept(void *context, const double *values) {
    Master *master = context;
    Sized *sized = master->sized;
    SCOPED int *plan = SEARCH_ARRAY(sized->search, int, sized->length);
    int length = 0;
    for (int r = 0; r < master->routes.count; r++) {
        if (values[r + 1] > 1 - NEGLIGIBLE) {
            const int *route = route_at(&master->routes, r);
            memcpy(plan + length, route, (size_t)route_size(route) * sizeof *route);
            length += route_size(route) + 1;
        }
    }
    if (length == sized->length) {
        sized_report(sized, plan);
    }
}

void master_solve(Master *master, int method) {
    Milp *milp = master->milp;
    if (!milp_relax(milp, method)) {
        master_add_best_routes(master);
        if (!milp_relax(milp, GLP_PRIMAL)) {
            search_fail(milp->search, "GLPK found a feasible LP infeasible");
        }
    }
    for (int row = 1; row < master->first_cut_row; row++) {
        master->duals[row] = milp_dual(milp, row);
    }
    /* Bounds hold only if each dual has its proper sign, which GLPK's may miss by a tolerance. */
    for (int c = 0; c < master->cut_count; c++) {
        double dual = milp_dual(milp, master->first_cut_row + c);
        master->duals[master->first_cut_row + c] =
            master->cuts[c].kind == CUT_PAIRS ? fmin(dual, 0) : fmax(dual, 0);
    }
    if (milp_objective(milp) < sized_target(master->sized)) {
        master_accept(master, milp->values);
    }
}

void master_drop_routes(Master *master, double reduced_cost_above) {
    Milp *milp = master->milp;
    RouteList *routes = &master->routes;
    SCOPED int *dropped = SEARCH_ARRAY(milp->search, int, routes->count + 1);
    int count = 0;
    for (int r = 0; r < routes->count; r++) {
        if (glp_get_col_stat(milp->lp, r + 1) != GLP_BS &&
            milp_reduced_cost(milp, r + 1) > reduced_cost_above) {
            dropped[++count] = r + 1;
        } else {
            memmove(route_at(routes, r - count), route_at(routes, r),
                    (size_t)routes->stride * sizeof(int));
        }
    }
    milp_drop(milp, glp_del_cols, dropped, count);
    routes->count -= count;
}

void master_drop_slack_cuts(Master *master) {
    int dropped[MASTER_MOST_CUTS + 1];
    int count = 0;
    for (int c = 0; c < master->cut_count; c++) {
        int row = master->first_cut_row + c;
        if (glp_get_row_stat(master->milp->lp, row) == GLP_BS) {
            dropped[++count] = row;
            search_release(master->cuts[c].inside);
        } else {
            master->cuts[c - count] = master->cuts[c];
        }
    }
    milp_drop(master->milp, glp_del_rows, dropped, count);
    master->cut_count -= count;
}
