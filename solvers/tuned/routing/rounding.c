#include "solvers/tuned/routing/rounding.h"

#include "solvers/tuned/routing/greedy.h"

static void add_link(const Network *network, Links *links, Link link, double value) {
    for (int copies = value > 1.5 ? 2 : 1; copies > 0; copies--) {
        LIST_PUSH(network->search, links, link);
    }
}

void rounding_report(const Relaxation *relaxation, Heuristic *heuristic) {
    const Network *network = relaxation->network;
    SCOPED Links links = {0};
    for (int i = 0; i < relaxation->solution.count; i++) {
        Link link = relaxation->solution.items[i];
        add_link(network, &links, link, link.value);
    }
    heuristic_adopt(heuristic, heuristic->walk, greedy_walk(network, &links, heuristic->walk));
}

void rounding_guide(const Relaxation *relaxation, Heuristic *heuristic, double kick_work) {
    const Network *network = relaxation->network;
    const Edges *edges = relaxation->edges;
    double work_before = search_work(network->search);
    SCOPED Links ranked = {0};
    for (int j = 0; j < relaxation->columns.count; j++) {
        const Column *column = &relaxation->columns.items[j];
        if (column->edge != NO_EDGE && column->from != column->to) {
            const Edge *edge = &edges->all.items[column->edge];
            double rank = column->value > VALUE_TOLERANCE
                              ? 1e-3 * edge->cost / relaxation->length_at_start - column->value
                              : 1 + fmax(0, edge->reduced) / relaxation->length_at_start;
            add_link(network, &ranked, (Link){edge->from, edge->to, rank}, column->value);
        }
    }
    links_sort(network->search, &ranked);
    heuristic->work += search_work(network->search) - work_before;
    heuristic_follow(heuristic, &ranked, kick_work);
}
