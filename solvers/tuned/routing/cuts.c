#include "solvers/tuned/routing/cuts.h"

#include <string.h>

#include "sim/base/order.h"
#include "sim/base/random.h"

#define WORK_PER_MEMBER 9.0
#define WORK_PER_CUT 20.0

enum { MOST_IDLE_LOOKS = 200 };

Cuts cuts_new(const Network *network) {
    Cuts cuts = {.network = network};
    cuts.loop = SEARCH_ARRAY(network->search, double, network->size);
    cuts.marked = SEARCH_ARRAY(network->search, bool, network->size);
    return cuts;
}

void cuts_aim(Cuts *cuts, const Links *solution) {
    search_release(cuts->support.search);
    cuts->support = graph_new(search_region(cuts->network->search), cuts->network->size, solution);
    memset(cuts->loop, 0, sizeof(double) * (size_t)cuts->network->size);
    for (int i = 0; i < solution->count; i++) {
        if (solution->items[i].from == solution->items[i].to) {
            cuts->loop[solution->items[i].from] = solution->items[i].value;
        }
    }
    while (cuts->found.count > 0) {
        cuts->found.items[--cuts->found.count].cut->is_found = false;
    }
}

static double value_inside(Cuts *cuts, const int *set, bool with_loops) {
    const Graph *support = &cuts->support;
    double sum = 0;
    for (int i = 1; i <= *set; i++) {
        int node = set[i];
        SEARCH_ASSERT(support->search, !cuts->marked[node]); /* no set has a node twice */
        for (int a = support->first_arc[node]; a < support->first_arc[node + 1]; a++) {
            sum += cuts->marked[support->arcs[a].to] * support->arcs[a].value;
        }
        sum += with_loops ? cuts->loop[node] : 0;
        cuts->marked[node] = true;
    }
    for (int i = 1; i <= *set; i++) {
        cuts->marked[set[i]] = false;
    }
    return sum;
}

static double violation_of(Cuts *cuts, const Cut *cut) {
    double sum = 0;
    FOR_EACH_SET(set, cut) {
        sum += value_inside(cuts, set, set == cut->sets);
    }
    search_spend(cuts->network->search, WORK_PER_CUT + WORK_PER_MEMBER * cut->length);
    return sum - cut->limit;
}

static void note_found(Cuts *cuts, Cut *cut, double violation) {
    if (!cut->in_lp && !cut->is_found) {
        cut->is_found = true;
        cut->idle = 0;
        LIST_PUSH(cuts->network->search, &cuts->found, (Found){cut, violation});
    }
}

void cuts_search_pool(Cuts *cuts) {
    int kept = 0;
    for (int i = 0; i < cuts->pool.count; i++) {
        Cut *cut = cuts->pool.items[i].cut;
        if (!cut->in_lp && !cut->is_found) {
            double violation = violation_of(cuts, cut);
            if (violation > LEAST_VIOLATION) {
                note_found(cuts, cut, violation);
            } else if (++cut->idle > MOST_IDLE_LOOKS) {
                search_release(cut);
                continue;
            }
        }
        cuts->pool.items[kept++] = cuts->pool.items[i];
    }
    cuts->pool.count = kept;
}

static int most_violated_first(const void *left, const void *right) {
    const Found *a = left;
    const Found *b = right;
    if (a->violation != b->violation) {
        return a->violation > b->violation ? -1 : 1;
    }
    return ORDER(a->cut->hash, b->cut->hash);
}

void cuts_keep_best(Cuts *cuts, int most) {
    if (cuts->found.count > most) {
        qsort(cuts->found.items, (size_t)cuts->found.count, sizeof(Found), most_violated_first);
    }
    while (cuts->found.count > most) {
        cuts->found.items[--cuts->found.count].cut->is_found = false;
    }
}

void cuts_open_set(Cuts *cuts) {
    cuts->open_set = cuts->draft.count;
    LIST_PUSH(cuts->network->search, &cuts->draft, 0);
}

void cuts_add_node(Cuts *cuts, int node) {
    LIST_PUSH(cuts->network->search, &cuts->draft, node);
    cuts->draft.items[cuts->open_set]++;
}

void cuts_add_members(Cuts *cuts, const Graph *graph, int vertex) {
    for (int i = graph->first_member[vertex]; i < graph->first_member[vertex + 1]; i++) {
        cuts_add_node(cuts, graph->members[i]);
    }
}

static void write_complement(Cuts *cuts, const int *set, int *complement) {
    for (int i = 1; i <= *set; i++) {
        cuts->marked[set[i]] = true;
    }
    for (int node = 0; node < cuts->network->size; node++) {
        if (!cuts->marked[node]) {
            complement[++*complement] = node;
        }
        cuts->marked[node] = false;
    }
}

/* The draft as a cut, with the smaller of the handle and its complement. */
static Cut *cut_from_draft(Cuts *cuts, double surplus) {
    const Network *network = cuts->network;
    const int *draft = cuts->draft.items;
    int teeth_length = cuts->draft.count - 1 - draft[0];
    int handle = 2 * draft[0] > network->size ? network->size - draft[0] : draft[0];
    int length = 1 + handle + teeth_length;
    Cut *cut = search_alloc(network->search, 1, sizeof(Cut) + sizeof(int) * (size_t)length);
    cut->length = length;
    cut->limit = cut->surplus = surplus;
    if (handle == draft[0]) {
        memcpy(cut->sets, draft, sizeof(int) * (size_t)(1 + handle));
    } else {
        write_complement(cuts, draft, cut->sets);
    }
    memcpy(cut->sets + 1 + handle, draft + 1 + draft[0], sizeof(int) * (size_t)teeth_length);
    for (int i = 1; i <= handle; i++) {
        cut->limit += 0.5 * network_degree(network, cut->sets[i]);
    }
    search_spend(network->search, WORK_PER_MEMBER * cuts->draft.count);
    cuts->draft.count = 0;
    return cut;
}

/* The same whatever the order of the teeth, and of the nodes in a set. */
static uint64_t hash_of(const Cut *cut) {
    uint64_t hash = 0;
    FOR_EACH_SET(set, cut) {
        uint64_t sum = set == cut->sets;
        for (int i = 1; i <= *set; i++) {
            sum += random_scramble((uint64_t)set[i]);
        }
        hash += random_scramble(sum);
    }
    return hash;
}

static void enter_pool(Cuts *cuts, Cut *cut, double violation) {
    Search *search = cuts->network->search;
    cut->hash = hash_of(cut);
    search_spend(search, 0.5 * cuts->pool.count);
    for (int i = 0; i < cuts->pool.count; i++) {
        if (cuts->pool.items[i].hash == cut->hash) {
            note_found(cuts, cuts->pool.items[i].cut, violation);
            search_release(cut);
            return;
        }
    }
    LIST_PUSH(search, &cuts->pool, (Pooled){cut->hash, cut});
    note_found(cuts, cut, violation);
}

void cuts_finish(Cuts *cuts, double surplus) {
    Cut *cut = cut_from_draft(cuts, surplus);
    double violation = violation_of(cuts, cut);
    if (violation > LEAST_VIOLATION) {
        enter_pool(cuts, cut, violation);
    } else {
        search_release(cut);
    }
}

void cuts_keep(Cuts *cuts, double surplus) {
    enter_pool(cuts, cut_from_draft(cuts, surplus), 0);
}
