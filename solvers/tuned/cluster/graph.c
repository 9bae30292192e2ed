#include "solvers/tuned/cluster/graph.h"

#include <math.h>
#include <string.h>

enum { CLIQUE_STARTS = 32 };
#define WORK_PER_WORD 2.5

int set_next(const uint64_t *set, int words, int vertex) {
    uint64_t mask = ~UINT64_C(0) << (vertex % 64);
    for (int word = vertex / 64; word < words; word++, mask = ~UINT64_C(0)) {
        if ((set[word] & mask) != 0) {
            return 64 * word + __builtin_ctzll(set[word] & mask);
        }
    }
    return -1;
}

int set_count_common(const uint64_t *a, const uint64_t *b, int words) {
    int count = 0;
    for (int word = 0; word < words; word++) {
        count += __builtin_popcountll(a[word] & b[word]);
    }
    return count;
}

Conflicts conflicts_new(const Points *points, const int *members, int count, double diameter) {
    Conflicts graph = {
        .search = search_region(points->search), .count = count, .nearest = INFINITY};
    graph.starts = points->starts;
    for (int start = 0; start < graph.starts; start++) {
        SEARCH_ASSERT(graph.search, start < count && members[start] < graph.starts);
    }
    graph.words = count / 64 + 1;
    graph.edges = SEARCH_ARRAY(graph.search, uint64_t, (count + 1) * graph.words);
    for (int a = 0; a < count; a++) {
        for (int b = 0; b < a; b++) {
            double span = points_span(points, members[a], members[b]);
            if (span > diameter) {
                set_flip(conflicts_of(&graph, a), b);
                set_flip(conflicts_of(&graph, b), a);
                graph.nearest = span < graph.nearest ? span : graph.nearest;
            }
        }
        search_spend(graph.search, (points->span_work + 4) * a);
    }
    return graph;
}

/* Whether some other kept vertex has all of this one's kept conflicts, and so a colour for it. */
static bool is_dominated(const Conflicts *graph, const uint64_t *kept, int vertex) {
    const uint64_t *own = conflicts_of(graph, vertex);
    double steps = 0;
    int other = set_next(kept, graph->words, 0);
    for (; other >= 0; other = set_next(kept, graph->words, other + 1)) {
        const uint64_t *theirs = conflicts_of(graph, other);
        int word = 0;
        while (word < graph->words && (own[word] & kept[word] & ~theirs[word]) == 0) {
            word++;
        }
        steps += 4 + word;
        if (word == graph->words && other != vertex) {
            break;
        }
    }
    search_spend(graph->search, 1.5 * steps);
    return other >= 0;
}

int conflicts_reduce(const Conflicts *graph, int colours, int *members) {
    int *original = SEARCH_ARRAY(graph->search, int, graph->count);
    uint64_t *kept = SEARCH_ARRAY(graph->search, uint64_t, graph->words);
    for (int v = 0; v < graph->count; v++) {
        original[v] = members[v];
        set_flip(kept, v);
    }
    int left = graph->count;
    for (int before = 0; before != left;) {
        before = left;
        for (int v = graph->starts; v < graph->count; v++) {
            if (set_has(kept, v) &&
                (set_count_common(conflicts_of(graph, v), kept, graph->words) < colours ||
                 is_dominated(graph, kept, v))) {
                set_flip(kept, v);
                members[--left] = original[v];
            }
        }
        search_spend(graph->search, WORK_PER_WORD * before * graph->words);
    }
    for (int v = 0, at = 0; v < graph->count; v++) {
        if (set_has(kept, v)) {
            members[at++] = original[v];
        }
    }
    return left;
}

/* Always takes the candidate that leaves the most candidates. */
static int grow_clique(const Conflicts *graph, int vertex, uint64_t *candidates, int *clique) {
    memcpy(candidates, conflicts_of(graph, vertex), (size_t)graph->words * sizeof *candidates);
    int size = 0;
    while (vertex >= 0) {
        clique[size++] = vertex;
        for (int word = 0; word < graph->words; word++) {
            candidates[word] &= conflicts_of(graph, vertex)[word];
        }
        vertex = -1;
        int most = -1;
        FOR_EACH_MEMBER(v, candidates, graph->words) {
            int left = set_count_common(conflicts_of(graph, v), candidates, graph->words);
            vertex = left > most ? v : vertex;
            most = left > most ? left : most;
            search_spend(graph->search, 8 + WORK_PER_WORD * graph->words);
        }
    }
    return size;
}

int conflicts_clique(const Conflicts *graph, int *clique) {
    for (int v = 0; v < graph->starts; v++) {
        clique[v] = v;
    }
    if (graph->starts > 0) {
        return graph->starts;
    }
    uint64_t *candidates = SEARCH_ARRAY(graph->search, uint64_t, graph->words);
    int *trial = SEARCH_ARRAY(graph->search, int, graph->count);
    int best = 0;
    for (int start = 0; start < graph->count; start += 1 + graph->count / CLIQUE_STARTS) {
        int size = grow_clique(graph, start, candidates, trial);
        if (size > best) {
            best = size;
            memcpy(clique, trial, (size_t)size * sizeof *trial);
        }
    }
    return best;
}
