/* Subtour cuts: at least two edges leave every set of cities that are no terminals.
 *
 * In an offer this holds for sets of two or more, as only one city is left out. */
#include "solvers/tuned/groups.h"
#include "solvers/tuned/routing/finders.h"
#include "solvers/tuned/routing/flow.h"

#define WORK_PER_ARC 6.0
#define SHORT_OF_TWO (2 - 2 * LEAST_VIOLATION)

/* None of `vertices` has a terminal. */
static void write_subtour(Cuts *cuts, const Graph *graph, const int *vertices, int count) {
    if (count == 1 && graph_member_count(graph, vertices[0]) == 1) {
        return;
    }
    cuts_open_set(cuts);
    for (int i = 0; i < count; i++) {
        cuts_add_members(cuts, graph, vertices[i]);
    }
    cuts_finish(cuts, -1);
}

void subtours_from_components(Cuts *cuts) {
    const Graph *support = &cuts->support;
    int *parent = search_range(support->search, support->count);
    int components = support->count;
    for (int v = 1; v < cuts->network->terminals; v++) {
        components -= groups_join(parent, DEPOT, v);
    }
    for (int v = 0; v < support->count; v++) {
        for (int a = support->first_arc[v]; a < support->first_arc[v + 1]; a++) {
            components -= support->arcs[a].to < v && groups_join(parent, v, support->arcs[a].to);
        }
    }
    search_spend(support->search, WORK_PER_ARC * support->first_arc[support->count]);
    if (components > 1) {
        Graph parts = graph_contract(support, parent);
        for (int part = 1; part < parts.count; part++) {
            write_subtour(cuts, &parts, &part, 1);
        }
    }
}

/* Each piece of the flow's side gives a cut together with the terminal that the flow began at. */
static void write_pieces(Cuts *cuts, const Flow *flow) {
    const Graph *graph = flow->graph;
    int *parent = search_range(graph->search, graph->count);
    int terminal = flow->side[0];
    for (int v = 0; v < graph->count; v++) {
        if (!flow_on_side(flow, v)) {
            groups_join(parent, v, !terminal);
            continue;
        }
        for (int a = graph->first_arc[v]; v != terminal && a < graph->first_arc[v + 1]; a++) {
            if (graph->arcs[a].to != terminal && flow_on_side(flow, graph->arcs[a].to)) {
                groups_join(parent, v, graph->arcs[a].to);
            }
        }
    }
    search_spend(graph->search, WORK_PER_ARC * graph->first_arc[graph->count]);
    Graph pieces = graph_contract(graph, parent);
    for (int piece = FIRST_SOURCE + 1; piece < pieces.count; piece++) {
        cuts_open_set(cuts);
        cuts_add_members(cuts, &pieces, terminal);
        cuts_add_members(cuts, &pieces, piece);
        cuts_finish(cuts, -0.5 * cuts->network->routes);
    }
}

/* Arcs meet these cuts by their degree equations alone. */
void subtours_between_terminals(Cuts *cuts) {
    const Network *network = cuts->network;
    if (!network->open || network->directed) {
        return;
    }
    int *parent = search_range(cuts->support.search, network->size);
    for (int source = FIRST_SOURCE; source < network->terminals; source++) {
        groups_join(parent, FIRST_SOURCE, source);
    }
    Graph graph = graph_contract(&cuts->support, parent);
    Flow flow = flow_new(&graph);
    for (int terminal = DEPOT; terminal <= FIRST_SOURCE; terminal++) {
        flow.is_sink[terminal] = false;
        flow.is_sink[!terminal] = true;
        if (!flow_find_cut(&flow, terminal, network->routes - 2 * LEAST_VIOLATION)) {
            break;
        }
        write_pieces(cuts, &flow);
    }
}

Graph subtours_shrink(Cuts *cuts, const Graph *graph) {
    int *parent = search_range(graph->search, graph->count);
    double *degree = SEARCH_ARRAY(graph->search, double, graph->count);
    int terminals = cuts->network->terminals;
    for (int v = terminals; v < graph->count; v++) {
        degree[v] = graph_degree(graph, v);
        if (degree[v] < SHORT_OF_TWO) {
            write_subtour(cuts, graph, &v, 1);
        }
        for (int a = graph->first_arc[v]; a < graph->first_arc[v + 1]; a++) {
            const Arc *arc = &graph->arcs[a];
            if (arc->to < terminals || arc->to > v) {
                continue;
            }
            if (degree[v] + degree[arc->to] - 2 * arc->value < SHORT_OF_TWO) {
                write_subtour(cuts, graph, (int[]){v, arc->to}, 2);
            }
            if (arc->value > 1 - VALUE_TOLERANCE) {
                groups_join(parent, v, arc->to);
            }
        }
    }
    search_spend(graph->search, 2 * WORK_PER_ARC * graph->first_arc[graph->count]);
    return graph_contract(graph, parent);
}

/* Each vertex becomes a sink once it has been tried: a violated set is found from the first of its
 * vertices, and later flows are short. A partly dropped city would only find itself. */
void subtours_from_flows(Cuts *cuts, const Graph *graph) {
    Flow flow = flow_new(graph);
    for (int v = 0; v < cuts->network->terminals; v++) {
        flow.is_sink[v] = true;
    }
    for (int v = cuts->network->terminals; v < graph->count; v++) {
        if (graph_member_count(graph, v) == 1 && graph_degree(graph, v) < SHORT_OF_TWO) {
            continue;
        }
        if (flow_find_cut(&flow, v, SHORT_OF_TWO)) {
            write_subtour(cuts, graph, flow.side, flow.side_count);
        }
        flow.is_sink[v] = true;
    }
}
