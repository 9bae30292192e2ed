/* Subtour cuts for the subtrees of a minimum spanning tree.
 *
 * Where cities lie along a line or on dead-end roads, these are the cuts that prove the optimum,
 * and the flows would find them only after very many others. */
#include <math.h>

#include "solvers/tuned/routing/finders.h"

#define WORK_PER_STEP 3.0

/* A line has subtrees of every size. This bounds a round's memory. */
enum { MOST_MEMBERS = 2000000 };

/* Prim's method. Puts the nodes of `joined` in the order that they joined the tree. */
static void grow(const Network *network, int *parent, int *joined) {
    SCOPED double *distance = SEARCH_ARRAY(network->search, double, network->size);
    for (int node = 0; node < network->size; node++) {
        distance[node] = INFINITY;
    }
    for (int count = 1; count < network->size; count++) {
        int nearest = count;
        /* In an open network no route leads out of the depot, and the sources join first. */
        for (int i = count; i < network->size && !(network->open && count == 1); i++) {
            double cost = network_cost(network, joined[count - 1], joined[i]);
            if (cost < distance[joined[i]]) {
                distance[joined[i]] = cost;
                parent[joined[i]] = joined[count - 1];
            }
            nearest = distance[joined[i]] < distance[joined[nearest]] ? i : nearest;
        }
        nearest = count < network->terminals ? count : nearest;
        int node = joined[nearest];
        joined[nearest] = joined[count];
        joined[count] = node;
        search_spend(network->search, (network->cost_work + 2) * (network->size - count));
    }
}

Spanning spanning_new(const Network *network) {
    Search *search = network->search;
    int count = network->size;
    Spanning tree = {SEARCH_ARRAY(search, int, count), SEARCH_ARRAY(search, int, count),
                     SEARCH_ARRAY(search, int, count), SEARCH_ARRAY(search, int, count), 0};
    SCOPED int *joined = search_range(search, count);
    grow(network, tree.parent, joined);
    /* Each subtree's place within its parent's, then within the whole. */
    for (int i = count - 1; i > 0; i--) {
        int node = joined[i];
        tree.first[node] = 1 + tree.size[tree.parent[node]];
        tree.size[tree.parent[node]] += ++tree.size[node];
    }
    tree.size[DEPOT] = count;
    for (int i = 1; i < count; i++) {
        int node = joined[i];
        tree.first[node] += tree.first[tree.parent[node]];
        tree.order[tree.first[node]] = node;
        tree.length +=
            node < network->terminals ? 0 : network_cost(network, tree.parent[node], node);
    }
    return tree;
}

static bool is_below(const Spanning *tree, int node, int top) {
    int offset = tree->first[node] - tree->first[top];
    return offset >= 0 && offset < tree->size[top];
}

void spanning_find_cuts(const Spanning *tree, Cuts *cuts, bool all) {
    const Graph *support = &cuts->support;
    double *leaving = SEARCH_ARRAY(support->search, double, support->count);
    for (int node = 1; node < support->count; node++) {
        int steps = 4;
        for (int a = support->first_arc[node]; a < support->first_arc[node + 1]; a++) {
            const Arc *arc = &support->arcs[a];
            for (int top = node; !is_below(tree, arc->to, top); top = tree->parent[top], steps++) {
                leaving[top] += arc->value;
            }
        }
        search_spend(support->search, WORK_PER_STEP * steps);
    }
    for (int node = cuts->network->terminals, members = 0;
         node < support->count && members < MOST_MEMBERS; node++) {
        bool wanted = all ? network_cost(cuts->network, tree->parent[node], node) > 0
                          : leaving[node] < 2 - 2 * LEAST_VIOLATION;
        if (wanted && tree->size[node] > 1) {
            cuts_open_set(cuts);
            for (int i = 0; i < tree->size[node]; i++) {
                cuts_add_node(cuts, tree->order[tree->first[node] + i]);
            }
            cuts_keep(cuts, -1);
            members += tree->size[node];
        }
    }
}
