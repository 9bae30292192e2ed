/* Colouring with a binary for each vertex and colour. The vertices of one clique have their colours
 * fixed, which breaks the symmetry, and the conflicts come in as rows over cliques when needed. */
#include <math.h>
#include <string.h>

#include "solvers/tuned/cluster/colouring.h"

#define VIOLATION 1e-3

typedef struct {
    const Colouring *colouring;
    Milp *milp;
    int *clique;
    uint64_t *candidates;
    bool *in_a_row; /* by vertex, for the colour being separated */
} Assignment;

static int column(const Colouring *colouring, int vertex, int colour) {
    return 1 + colour * colouring->graph->count + vertex;
}

/* Grows a maximal clique from `vertex`, heaviest first. Gives up, with 0, once it cannot come to
 * weigh more than 1. */
static int heavy_clique(Assignment *assignment, const double *weights, int vertex) {
    const Conflicts *graph = assignment->colouring->graph;
    uint64_t *candidates = assignment->candidates;
    memcpy(candidates, conflicts_of(graph, vertex), (size_t)graph->words * sizeof *candidates);
    double weight = 0;
    int size = 0;
    while (vertex >= 0 && (weights[vertex] > 0 || weight > 1 + VIOLATION)) {
        assignment->clique[size++] = vertex;
        weight += weights[vertex];
        for (int word = 0; word < graph->words; word++) {
            candidates[word] &= conflicts_of(graph, vertex)[word];
        }
        vertex = set_next(candidates, graph->words, 0);
        int looked_at = graph->words;
        for (int v = vertex; v >= 0; v = set_next(candidates, graph->words, v + 1), looked_at++) {
            vertex = weights[v] > weights[vertex] ? v : vertex;
        }
        search_spend(graph->search, 5.0 * looked_at);
    }
    return weight > 1 + VIOLATION ? size : 0;
}

static void separate(void *context, const double *values) {
    Assignment *assignment = context;
    const Colouring *colouring = assignment->colouring;
    int count = colouring->graph->count;
    for (int colour = 0; colour < colouring->colours; colour++) {
        memset(assignment->in_a_row, 0, (size_t)count * sizeof(bool));
        const double *weights = values + column(colouring, 0, colour);
        for (int v = 0; v < count; v++) {
            int size = assignment->in_a_row[v] ? 0 : heavy_clique(assignment, weights, v);
            for (int i = 0; i < size; i++) {
                assignment->in_a_row[assignment->clique[i]] = true;
                milp_term(assignment->milp, column(colouring, assignment->clique[i], colour), 1);
            }
            if (size > 0) {
                milp_add_row(assignment->milp, -INFINITY, 1);
            }
        }
    }
}

static void accept(void *context, const double *values) {
    const Colouring *colouring = ((Assignment *)context)->colouring;
    for (int colour = 0; colour < colouring->colours; colour++) {
        for (int v = 0; v < colouring->graph->count; v++) {
            if (values[column(colouring, v, colour)] > 0) {
                colouring->colour_of[v] = colour;
            }
        }
    }
}

/* Colours are fixed by the clique, so each chooses its size by binaries of its own. */
static void add_sizes(Milp *milp, const Colouring *colouring) {
    const SizeClasses *sizes = colouring->sizes;
    int first_choice = glp_get_num_cols(milp->lp) + 1;
    for (int colour = 0; colour < colouring->colours; colour++) {
        for (int v = 0; v < colouring->graph->count; v++) {
            milp_term(milp, column(colouring, v, colour), 1);
        }
        int holds_its_size = milp_add_row(milp, 0, 0);
        int has_one_size = milp_add_row(milp, 1, 1);
        for (int c = 0; c < sizes->count; c++) {
            milp_term(milp, holds_its_size, -sizes->size[c]);
            milp_term(milp, has_one_size, 1);
            milp_add_integer(milp, colouring_suits(colouring, colour, sizes->size[c]), 0);
        }
    }
    for (int c = 0; c < sizes->count; c++) {
        for (int colour = 0; colour < colouring->colours; colour++) {
            milp_term(milp, first_choice + colour * sizes->count + c, 1);
        }
        milp_add_row(milp, sizes->salesmen[c], sizes->salesmen[c]);
    }
}

static void add_vertices(Assignment *assignment, int fixed) {
    const Colouring *colouring = assignment->colouring;
    const Conflicts *graph = colouring->graph;
    for (int v = 0; v < graph->count; v++) {
        milp_add_row(assignment->milp, 1, 1);
    }
    for (int colour = 0; colour < colouring->colours; colour++) {
        for (int v = 0; v < graph->count; v++) {
            bool barred =
                colour < fixed && set_has(conflicts_of(graph, assignment->clique[colour]), v);
            milp_term(assignment->milp, 1 + v, 1);
            milp_add_integer(assignment->milp, barred ? 0 : 1, 0);
        }
        if (colour < fixed) {
            glp_set_col_bnds(assignment->milp->lp,
                             column(colouring, assignment->clique[colour], colour), GLP_FX, 1, 1);
        }
    }
}

MilpOutcome colour_by_assignment(const Colouring *colouring) {
    const Conflicts *graph = colouring->graph;
    Assignment assignment = {.colouring = colouring, .milp = milp_new(graph->search, 0)};
    Search *search = assignment.milp->search;
    assignment.clique = SEARCH_ARRAY(search, int, graph->count);
    assignment.candidates = SEARCH_ARRAY(search, uint64_t, graph->words);
    assignment.in_a_row = SEARCH_ARRAY(search, bool, graph->count);
    int fixed = conflicts_clique(graph, assignment.clique);
    MilpOutcome outcome = MILP_EXHAUSTED;
    if (fixed <= colouring->colours) {
        add_vertices(&assignment, fixed);
        if (colouring->sizes != NULL) {
            add_sizes(assignment.milp, colouring);
        }
        MilpHooks hooks = {&assignment, accept, separate, .any_solution = true,
                           .effort = colouring->effort};
        outcome = milp_solve(assignment.milp, &hooks);
    }
    milp_delete(assignment.milp);
    return outcome;
}
