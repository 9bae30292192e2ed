#include "solvers/tuned/cluster/sets.h"

#include <string.h>

#include "solvers/lists.h"

/* The sets that each level of the search keeps. */
enum { CHOSEN, CANDIDATES, TRIED, BRANCHES, SETS_PER_LEVEL };

static uint64_t *part(const Conflicts *graph, uint64_t *level, int which) {
    return level + (ptrdiff_t)which * graph->words;
}

/* A maximal set holds the pivot or a vertex in conflict with it. The pivot has the fewest such
 * candidates. Returns false if there is no candidate and nothing tried: the set is maximal. */
static bool choose_branches(const Conflicts *graph, uint64_t *level) {
    uint64_t *candidates = part(graph, level, CANDIDATES);
    uint64_t *branches = part(graph, level, BRANCHES);
    int pivot = -1;
    int fewest = graph->count + 1;
    int looked_at = 1;
    for (int which = TRIED; which >= CANDIDATES; which--) {
        const uint64_t *set = part(graph, level, which);
        for (int v = set_next(set, graph->words, 0); v >= 0 && fewest > (which == CANDIDATES);
             v = set_next(set, graph->words, v + 1), looked_at++) {
            int count = set_count_common(conflicts_of(graph, v), candidates, graph->words) +
                        (which == CANDIDATES);
            pivot = count < fewest ? v : pivot;
            fewest = count < fewest ? count : fewest;
        }
    }
    for (int word = 0; word < graph->words; word++) {
        branches[word] = pivot < 0 ? 0 : candidates[word] & conflicts_of(graph, pivot)[word];
    }
    if (pivot >= 0 && set_has(candidates, pivot)) {
        set_flip(branches, pivot);
    }
    search_spend(graph->search, 30 + looked_at * (8 + 2.5 * graph->words));
    return pivot >= 0;
}

static void descend(const Conflicts *graph, uint64_t *level, uint64_t *child, int vertex) {
    set_flip(part(graph, level, BRANCHES), vertex);
    set_flip(part(graph, level, CANDIDATES), vertex);
    for (int word = 0; word < graph->words; word++) {
        uint64_t peaceful = ~conflicts_of(graph, vertex)[word];
        part(graph, child, CHOSEN)[word] = part(graph, level, CHOSEN)[word];
        part(graph, child, CANDIDATES)[word] = part(graph, level, CANDIDATES)[word] & peaceful;
        part(graph, child, TRIED)[word] = part(graph, level, TRIED)[word] & peaceful;
    }
    set_flip(part(graph, child, CHOSEN), vertex);
    set_flip(part(graph, level, TRIED), vertex);
}

uint64_t *cluster_sets(const Conflicts *graph, double most_members, int *count) {
    Search *search = graph->search;
    size_t set_bytes = (size_t)graph->words * sizeof(uint64_t);
    uint64_t *levels = search_alloc(search, (size_t)graph->count + 1, SETS_PER_LEVEL * set_bytes);
    for (int v = 0; v < graph->count; v++) {
        set_flip(part(graph, levels, CANDIDATES), v);
    }
    for (int v = 0; v < graph->starts; v++) {
        set_flip(part(graph, levels, BRANCHES), v);
    }
    if (graph->starts == 0) {
        choose_branches(graph, levels);
    }
    uint64_t *sets = NULL;
    int capacity = 0;
    double members = 0;
    *count = 0;
    for (int depth = 0; depth >= 0 && members <= most_members;) {
        uint64_t *level = part(graph, levels, SETS_PER_LEVEL * depth);
        int vertex = set_next(part(graph, level, BRANCHES), graph->words, 0);
        if (vertex < 0) {
            depth--;
            continue;
        }
        uint64_t *child = part(graph, level, SETS_PER_LEVEL);
        descend(graph, level, child, vertex);
        depth++;
        if (!choose_branches(graph, child)) {
            sets = list_with_room(search, sets, *count, &capacity, set_bytes);
            memcpy(part(graph, sets, (*count)++), part(graph, child, CHOSEN), set_bytes);
            members += depth;
        }
    }
    return members <= most_members ? sets : NULL;
}
