#include "solvers/tuned/graph.h"

#include "solvers/tuned/groups.h"

#define WORK_PER_GRAPH 600.0
#define WORK_PER_LINK 35.0
#define WORK_PER_NODE 8.0

/* Turns counts, stored one place up, into the ends of consecutive ranges that are still to be
 * filled: after `first[v + 1]++` for each item of v, first[v] is where v's items start. */
static void open_ranges(int *first, int count) {
    for (int v = 0, start = 0; v < count; v++) {
        int items = first[v + 1];
        first[v + 1] = start;
        start += items;
    }
}

static Links merge_parallel(Search *search, int count, const Links *links) {
    Links merged = {.items = SEARCH_ARRAY(search, Link, links->count)};
    SCOPED int *latest = SEARCH_ARRAY(search, int, count); /* by lower end, plus one */
    SCOPED int *earlier = SEARCH_ARRAY(search, int, links->count);
    for (int i = 0; i < links->count; i++) {
        Link link = links->items[i];
        int low = link.from < link.to ? link.from : link.to;
        int high = link.from + link.to - low;
        int at = latest[high];
        while (at > 0 && merged.items[at - 1].from != low) {
            at = earlier[at - 1];
        }
        if (at > 0) {
            merged.items[at - 1].value += link.value;
        } else if (low != high) {
            earlier[merged.count] = latest[high];
            merged.items[merged.count++] = (Link){low, high, link.value};
            latest[high] = merged.count;
        }
    }
    return merged;
}

Graph graph_of_links(Search *search, int count, const Links *links) {
    Graph graph = {.search = search, .count = count};
    graph.first_arc = SEARCH_ARRAY(search, int, count + 1);
    graph.arcs = SEARCH_ARRAY(search, Arc, 2 * links->count);
    for (int i = 0; i < links->count; i++) {
        graph.first_arc[links->items[i].from + 1]++;
        graph.first_arc[links->items[i].to + 1]++;
    }
    open_ranges(graph.first_arc, count);
    for (int i = 0; i < links->count; i++) {
        Link link = links->items[i];
        int out = graph.first_arc[link.from + 1]++;
        int back = graph.first_arc[link.to + 1]++;
        graph.arcs[out] = (Arc){link.to, back, link.value};
        graph.arcs[back] = (Arc){link.from, out, link.value};
    }
    return graph;
}

static Graph connect(Search *search, int count, int nodes, const Links *links) {
    SCOPED Links merged = merge_parallel(search, count, links);
    Graph graph = graph_of_links(search, count, &merged);
    graph.members = search_range(search, nodes);
    search_spend(search, WORK_PER_GRAPH + WORK_PER_LINK * links->count + WORK_PER_NODE * nodes);
    return graph;
}

Graph graph_new(Search *search, int nodes, const Links *links) {
    Graph graph = connect(search, nodes, nodes, links);
    graph.first_member = search_range(search, nodes + 1);
    return graph;
}

Graph graph_contract(const Graph *graph, int *parent) {
    Search *search = graph->search;
    SCOPED int *image = SEARCH_ARRAY(search, int, graph->count);
    SCOPED Links links = {.items = SEARCH_ARRAY(search, Link, graph->first_arc[graph->count] / 2)};
    int count = 0;
    for (int v = 0; v < graph->count; v++) {
        int leader = groups_leader(parent, v);
        image[v] = leader == v ? count++ : image[leader];
        for (int a = graph->first_arc[v]; a < graph->first_arc[v + 1]; a++) {
            const Arc *arc = &graph->arcs[a];
            if (arc->to < v && image[arc->to] != image[v]) {
                links.items[links.count++] = (Link){image[arc->to], image[v], arc->value};
            }
        }
    }
    Graph small = connect(search, count, graph->first_member[graph->count], &links);
    small.first_member = SEARCH_ARRAY(search, int, count + 1);
    for (int v = 0; v < graph->count; v++) {
        small.first_member[image[v] + 1] += graph_member_count(graph, v);
    }
    open_ranges(small.first_member, count);
    for (int v = 0; v < graph->count; v++) {
        for (int i = graph->first_member[v]; i < graph->first_member[v + 1]; i++) {
            small.members[small.first_member[image[v] + 1]++] = graph->members[i];
        }
    }
    return small;
}

double graph_degree(const Graph *graph, int vertex) {
    double degree = 0;
    for (int a = graph->first_arc[vertex]; a < graph->first_arc[vertex + 1]; a++) {
        degree += graph->arcs[a].value;
    }
    return degree;
}
