#include "solvers/tuned/routing/potentials.h"

#include <math.h>

#define WORK_PER_END 7.0

enum { SWEEPS = 5 };

/* One unit of an edge, as one of its two equations sees it. */
typedef struct {
    int other;
    double cost;
} End;

typedef struct {
    int *first; /* by equation */
    End *ends;
} Ends;

static Ends list_ends(const Edges *edges, int equations) {
    const Network *network = edges->network;
    Ends ends = {.first = SEARCH_ARRAY(network->search, int, equations + 1)};
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < edges->live.count; i++) {
            const Edge *edge = &edges->all.items[edges->live.items[i]];
            int tail = network_equation(network, edge->from, true);
            int head = network_equation(network, edge->to, false);
            for (int unit = 0; edge->from != edge->to && unit < edge->global.upper; unit++) {
                if (pass == 0) {
                    ends.first[tail]++;
                    ends.first[head]++;
                } else {
                    ends.ends[--ends.first[tail]] = (End){head, edge->cost};
                    ends.ends[--ends.first[head]] = (End){tail, edge->cost};
                }
            }
        }
        for (int row = 0; pass == 0 && row < equations; row++) {
            ends.first[row + 1] += ends.first[row];
        }
        if (pass == 0) {
            ends.ends = SEARCH_ARRAY(network->search, End, ends.first[equations]);
        }
    }
    return ends;
}

/* Halfway between the dearest of the `degree` cheapest ends and the next, so that exactly those
 * turn negative. `least` has room for degree + 1 costs. */
static double best_potential(const End *ends, int count, int degree, const double *potential,
                             double *least) {
    int kept = 0;
    for (int e = 0; e < count; e++) {
        double cost = ends[e].cost - potential[ends[e].other];
        if (kept <= degree || cost < least[degree]) {
            int at = kept <= degree ? kept++ : degree;
            for (; at > 0 && least[at - 1] > cost; at--) {
                least[at] = least[at - 1];
            }
            least[at] = cost;
        }
    }
    return kept > degree ? (least[degree - 1] + least[degree]) / 2 : kept > 0 ? least[kept - 1] : 0;
}

/* For the equation that asks for one loop, whose other equations are those of its city. */
static double drop_potential(const Network *network, const double *potential, End *loops) {
    int count = 0;
    for (int node = 1; node < network->size; node++) {
        if (network->droppable[node]) {
            loops[count++] = (End){node, -potential[network_equation(network, node, false)]};
        }
    }
    return best_potential(loops, count, 1, potential, (double[2]){0});
}

double *potentials_guess(const Edges *edges) {
    const Network *network = edges->network;
    Search *search = network->search;
    int equations = network_equations(network);
    double *potential = SEARCH_ARRAY(search, double, equations + 1);
    SCOPED double *least = SEARCH_ARRAY(search, double, 2 * network->routes + 1);
    Ends ends = list_ends(edges, equations);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int row = 0; row < equations; row++) {
            int degree = network_equation_sum(network, row);
            double best =
                best_potential(ends.ends + ends.first[row], ends.first[row + 1] - ends.first[row],
                               degree, potential, least);
            potential[row] = sweep == 0 ? best / 2 : best;
        }
        search_spend(search, WORK_PER_END * ends.first[equations]);
    }
    if (network->droppable != NULL) {
        potential[equations] = drop_potential(network, potential, ends.ends);
    }
    search_release(ends.first);
    search_release(ends.ends);
    return potential;
}
