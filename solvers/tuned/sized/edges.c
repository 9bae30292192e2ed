/* mtsp_s by branch and cut, with an integer for each edge, or each arc if directions differ. It is
 * exact for any sizes, and fastest where the routes are few and long. */
#include <math.h>

#include "solvers/tuned/sized/cuts.h"

/* The memory grows with their square. */
enum { MOST_NODES = 400 };

typedef struct {
    Sized *sized;
    Milp *milp;
    bool directed;
    int degree_rows;
    Link *edges; /* by column; their values are not used */
    int edge_count;
    Links used; /* the edges of the solution in hand */
    int *plan;
} SizedEdges;

static void add_edge(SizedEdges *model, int from, int to) {
    const Sized *sized = model->sized;
    bool there_and_back = !model->directed && from == 0 && sized->sizes.size[0] == 1;
    milp_term(model->milp, 1 + from, 1);
    milp_term(model->milp, 1 + to + (model->directed ? sized->nodes : 0), 1);
    model->edge_count =
        milp_add_integer(model->milp, there_and_back ? 2 : 1, sized_cost(sized, from, to));
    model->edges[model->edge_count] = (Link){from, to, 0};
}

static Prover prover_new(Sized *sized) {
    Milp *milp = milp_new(sized->search, sized->ceiling);
    Search *search = milp->search;
    int nodes = sized->nodes;
    SizedEdges *model = SEARCH_ARRAY(search, SizedEdges, 1);
    *model = (SizedEdges){sized, milp, .directed = !sized->reversible};
    model->edges = SEARCH_ARRAY(search, Link, nodes * nodes);
    model->plan = SEARCH_ARRAY(search, int, sized->length);
    model->degree_rows = model->directed ? 2 * nodes : nodes;
    for (int row = 0; row < model->degree_rows; row++) {
        int degree = (row % nodes == 0 ? sized->routes : 1) * (model->directed ? 1 : 2);
        milp_add_row(model->milp, degree, degree);
    }
    for (int from = 0; from < nodes; from++) {
        for (int to = model->directed ? 0 : from; to < nodes; to++) {
            if (sized_allows(sized, from, to)) {
                add_edge(model, from, to);
            }
        }
    }
    return (Prover){milp, model};
}

/* Each row is stated over the edges within the set, or within the rest if those are fewer. */
static void add_cut(void *context, const bool *inside, int size, SetFault fault) {
    SizedEdges *model = context;
    const Sized *sized = model->sized;
    int rest = sized->nodes - 1 - size;
    bool side = size <= rest;
    for (int column = 1; column <= model->edge_count; column++) {
        const Link *edge = &model->edges[column];
        int ends = (inside[edge->from] == side) + (inside[edge->to] == side);
        bool at_depot = edge->from == 0 || edge->to == 0;
        if (fault == SET_ISOLATED && at_depot) {
            if (inside[edge->from + edge->to] == side) {
                milp_term(model->milp, column, 0.5);
            }
        } else if (ends == 2) {
            milp_term(model->milp, column, 1);
        }
    }
    search_spend(sized->search, 2.0 * model->edge_count);
    double most = side ? size : rest;
    most -= fault == SET_ISOLATED ? 0.5 : sized->routes_needed[size] - (side ? 0 : sized->routes);
    milp_add_row(model->milp, -INFINITY, most);
}

/* Returns whether they are all whole. */
static bool collect_used(SizedEdges *model, const double *values) {
    bool whole = true;
    model->used.count = 0;
    for (int column = 1; column <= model->edge_count; column++) {
        if (values[column] > NEGLIGIBLE) {
            Link edge = model->edges[column];
            edge.value = values[column];
            LIST_PUSH(model->milp->search, &model->used, edge);
            whole = whole && fabs(values[column] - round(values[column])) <= NEGLIGIBLE;
        }
    }
    return whole;
}

/* Uses up an edge that leaves `node`, and returns its other end. */
static int leave(SizedEdges *model, int node) {
    for (int i = 0; i < model->used.count; i++) {
        Link *edge = &model->used.items[i];
        if (edge->value > 0.5 && (edge->from == node || (!model->directed && edge->to == node))) {
            edge->value--;
            return edge->from + edge->to - node;
        }
    }
    return 0;
}

/* Reports the used edges, which are whole, if they make a plan. */
static bool report_used(SizedEdges *model) {
    Sized *sized = model->sized;
    int length = 0;
    for (int routes = 0, node = 0; routes < sized->routes; routes += node == 0) {
        node = model->plan[length++] = leave(model, node);
    }
    search_spend(sized->search, (double)length * length);
    return length == sized->length && sized_report(sized, model->plan);
}

/* The last resort: forbids this very choice of the edges between cities. */
static void forbid(SizedEdges *model, const double *values) {
    int count = 0;
    for (int column = 1; column <= model->edge_count; column++) {
        if (values[column] > 0.5 && model->edges[column].from != 0 &&
            model->edges[column].to != 0) {
            milp_term(model->milp, column, 1);
            count++;
        }
    }
    milp_add_row(model->milp, -INFINITY, count - 1);
}

static void separate(void *context, const double *values) {
    SizedEdges *model = context;
    bool whole = collect_used(model, values);
    if (sized_cuts_find(model->sized, &model->used, add_cut, model) == 0 && whole &&
        !report_used(model)) {
        forbid(model, values);
    }
}

/* Drops the edges that no better plan can use. */
static void drop_edges(SizedEdges *model) {
    Milp *milp = model->milp;
    double gap = search_best(milp->search) - milp_objective(milp);
    SCOPED int *dropped = SEARCH_ARRAY(milp->search, int, model->edge_count + 1);
    int count = 0;
    for (int column = 1; column <= model->edge_count; column++) {
        if (glp_get_col_stat(milp->lp, column) == GLP_NL && milp_reduced_cost(milp, column) > gap) {
            dropped[++count] = column;
        } else {
            model->edges[column - count] = model->edges[column];
        }
    }
    milp_drop(milp, glp_del_cols, dropped, count);
    model->edge_count -= count;
}

/* One round of cuts. True if the root needs another. */
static bool tighten_root(SizedEdges *model) {
    Sized *sized = model->sized;
    Milp *milp = model->milp;
    double before = milp_objective(milp);
    sized_raise_bound(sized, milp_relax(milp, GLP_DUALP) ? milp_objective(milp)
                                                         : search_best(sized->search));
    if (sized_is_proven(sized)) {
        return false;
    }
    /* Only while the bound rises, or the same cuts could come and go for ever. */
    if (milp_objective(milp) > before * (1 + NEGLIGIBLE)) {
        milp_drop_slack_rows(milp, model->degree_rows + 1);
    }
    int rows = glp_get_num_rows(milp->lp);
    milp_relax(milp, GLP_DUALP);
    separate(model, milp->values);
    drop_edges(model);
    return glp_get_num_rows(milp->lp) > rows;
}

void sized_edges_advance(Sized *sized, double effort) {
    if (sized->nodes > MOST_NODES || sized_is_proven(sized)) {
        return;
    }
    sized->edges = sized->edges.milp != NULL ? sized->edges : prover_new(sized);
    SizedEdges *model = sized->edges.state;
    double stop_at = search_work(sized->search) + effort;
    while (tighten_root(model)) {
        if (search_work(sized->search) > stop_at) {
            return;
        }
    }
    MilpHooks hooks = {model, .separate = separate, .prunes_by_best = true, .states_bound = true,
                       .effort = effort};
    if (!sized_is_proven(sized) && milp_solve(model->milp, &hooks) != MILP_UNFINISHED) {
        sized_raise_bound(sized, search_best(sized->search));
    }
}
