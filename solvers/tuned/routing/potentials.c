#include "solvers/tuned/routing/potentials.h"

#include "solvers/tuned/graph.h"

#define WORK_PER_END 7.0

enum { SWEEPS = 5 };

/* A vertex for each equation, and an edge for each unit of an edge, whose value is its cost. */
static Graph link_equations(Search *search, const Edges *edges) {
    const Network *network = edges->network;
    Links links = {0};
    for (int i = 0; i < edges->live.count; i++) {
        const Edge *edge = &edges->all.items[edges->live.items[i]];
        Link link = {network_equation(network, edge->from, true),
                     network_equation(network, edge->to, false), edge->cost};
        for (int unit = 0; edge->from != edge->to && unit < edge->global.upper; unit++) {
            LIST_PUSH(search, &links, link);
        }
    }
    return graph_of_links(search, network_equations(network), &links);
}

/* Halfway between the dearest of the `degree` cheapest ends and the next, so that exactly those
 * turn negative. `least` has room for degree + 1 costs. */
static double best_potential(const Arc *ends, int count, int degree, const double *potential,
                             double *least) {
    int kept = 0;
    for (int e = 0; e < count; e++) {
        double cost = ends[e].value - potential[ends[e].to];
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
static double drop_potential(const Network *network, const double *potential, Arc *loops) {
    int count = 0;
    for (int node = 1; node < network->size; node++) {
        if (network->droppable[node]) {
            loops[count++] =
                (Arc){node, .value = -potential[network_equation(network, node, false)]};
        }
    }
    return best_potential(loops, count, 1, potential, (double[2]){0});
}

double *potentials_guess(const Edges *edges) {
    const Network *network = edges->network;
    SCOPED Search *search = search_region(network->search);
    int equations = network_equations(network);
    double *potential = SEARCH_ARRAY(network->search, double, equations + 1);
    double *least = SEARCH_ARRAY(search, double, 2 * network->routes + 1);
    Graph graph = link_equations(search, edges);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int row = 0; row < equations; row++) {
            int degree = network_equation_sum(network, row);
            double best = best_potential(graph.arcs + graph.first_arc[row],
                                         graph.first_arc[row + 1] - graph.first_arc[row], degree,
                                         potential, least);
            potential[row] = sweep == 0 ? best / 2 : best;
        }
        search_spend(search, WORK_PER_END * graph.first_arc[equations]);
    }
    if (network->droppable != NULL) {
        potential[equations] = drop_potential(network, potential, graph.arcs);
    }
    return potential;
}
