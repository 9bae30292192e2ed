#include "solvers/tuned/routing/duals.h"

#define WORK_PER_ROW 15.0
#define WORK_PER_MEMBER 4.0
#define WORK_PER_STEP 2.5

static void read_equations(Duals *duals, const Relaxation *relaxation) {
    const Network *network = relaxation->network;
    double drop = network->droppable ? relaxation_dual(relaxation, relaxation->equations) : 0;
    duals->constant = drop;
    for (int node = 0; node < network->size; node++) {
        duals->out[node] = relaxation_dual(relaxation, relaxation_degree_row(network, node, true));
        duals->in[node] = relaxation_dual(relaxation, relaxation_degree_row(network, node, false));
        duals->loop[node] = -drop;
    }
    for (int i = 0; i < network_equations(network); i++) {
        duals->constant +=
            (long double)relaxation_dual(relaxation, i + 1) * network_equation_sum(network, i);
    }
}

/* A row written by its boundary is the cut less half of the handle's degree equations. */
static void read_handle(Duals *duals, const CutRow *row, double weight) {
    const int *handle = row->cut->sets;
    duals->constant -=
        (long double)weight * (row->by_boundary ? row->cut->surplus : row->cut->limit);
    for (int i = 1; i <= *handle; i++) {
        duals->loop[handle[i]] += weight;
        if (row->by_boundary) {
            duals->out[handle[i]] += weight / 2;
            duals->in[handle[i]] += duals->in != duals->out ? weight / 2 : 0;
        }
    }
}

static void read_cuts(Duals *duals, const Relaxation *relaxation, const double *weights) {
    int set_count = 0;
    for (int r = 0; r < relaxation->rows.count; r++) {
        if (weights[r] > 0) {
            read_handle(duals, &relaxation->rows.items[r], weights[r]);
            FOR_EACH_SET(set, relaxation->rows.items[r].cut) {
                set_count++;
                for (int i = 1; i <= *set; i++) {
                    duals->first_set[set[i]]++;
                }
            }
        }
    }
    int size = relaxation->network->size;
    for (int node = 0; node < size; node++) {
        duals->first_set[node + 1] += duals->first_set[node];
    }
    duals->weight = SEARCH_ARRAY(duals->search, double, set_count);
    duals->sets = SEARCH_ARRAY(duals->search, int, duals->first_set[size]);
    search_spend(duals->search, WORK_PER_MEMBER * duals->first_set[size]);
    for (int r = 0; r < relaxation->rows.count; r++) {
        if (weights[r] > 0) {
            FOR_EACH_SET(set, relaxation->rows.items[r].cut) {
                duals->weight[--set_count] = weights[r];
                for (int i = 1; i <= *set; i++) {
                    duals->sets[--duals->first_set[set[i]]] = set_count;
                }
            }
        }
    }
}

Duals duals_read(const Relaxation *relaxation) {
    const Network *network = relaxation->network;
    Search *search = search_region(network->search);
    Duals duals = {.search = search, .out = SEARCH_ARRAY(search, double, 3 * network->size)};
    duals.loop = duals.out + network->size;
    duals.in = network->directed ? duals.loop + network->size : duals.out;
    duals.first_set = SEARCH_ARRAY(search, int, network->size + 1);
    read_equations(&duals, relaxation);
    double *weights = SEARCH_ARRAY(search, double, relaxation->rows.count);
    for (int r = 0; r < relaxation->rows.count; r++) {
        weights[r] = -relaxation_dual(relaxation, relaxation->equations + 1 + r);
    }
    read_cuts(&duals, relaxation, weights);
    search_spend(search, WORK_PER_ROW * (20 + relaxation->equations + relaxation->rows.count));
    return duals;
}

double duals_reduced_cost(const Duals *duals, int from, int to, double cost, double *work) {
    double reduced = duals_estimate(duals, from, to, cost);
    if (from == to) {
        return reduced + duals->loop[from];
    }
    int a = duals->first_set[from];
    int b = duals->first_set[to];
    int steps = 3;
    for (; a < duals->first_set[from + 1] && b < duals->first_set[to + 1]; steps++) {
        int set_a = duals->sets[a];
        int set_b = duals->sets[b];
        reduced += set_a == set_b ? duals->weight[set_a] : 0;
        a += set_a <= set_b;
        b += set_b <= set_a;
    }
    *work += WORK_PER_STEP * steps;
    return reduced;
}
