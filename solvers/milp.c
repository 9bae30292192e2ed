#include "solvers/milp.h"

#include <limits.h>
#include <math.h>

#include "solvers/simplex.h"

#define REDUCED_COST_TOLERANCE 1e-7
/* GLPK scales down costs above 1000. */
#define LARGEST_COST_EXPONENT 9
#define INTEGER_TOLERANCE 1e-9
#define OBJECTIVE_TOLERANCE 1e-11
#define LEAST_SLACK 0.01

/* The work clock: nanoseconds for each thing that GLPK does (docs/work-clock.md). */
#define WORK_PER_PROBLEM 7500.0
#define WORK_PER_LINE 120.0
#define WORK_PER_TERM 30.0
#define WORK_PER_OPEN_NODE 10.0

/* What a tree and its lazy rows may take before it goes depth first, and before it gives up. */
#define BREADTH_BYTES 100e6
#define MOST_BYTES 200e6
enum { FIRST_LAZY_ROWS = 64, MOST_OPEN_NODES = 50000, NODES_BETWEEN_BOUNDS = 16 };

/* The terms, as far as the columns are long. GLPK keeps them in linked lists, which then miss the
 * cache, and the basis fills in when it is factorised. */
static double dense_terms(glp_prob *lp) {
    double terms = glp_get_num_nz(lp);
    return terms * fmin(1, terms / (1 + 200.0 * glp_get_num_cols(lp)));
}

/* Copying the problem into the simplex method's own form, and factorising the basis. */
static double setup_work(glp_prob *lp) {
    return 5000 + 95.0 * glp_get_num_rows(lp) + 45.0 * glp_get_num_cols(lp) +
           10.0 * glp_get_num_nz(lp) + 50 * dense_terms(lp);
}

static double iteration_work(glp_prob *lp) {
    return 300 + 15.0 * glp_get_num_rows(lp) + 11.0 * glp_get_num_cols(lp) +
           1.2 * glp_get_num_nz(lp) + dense_terms(lp);
}

/* One row of the simplex tableau, which GLPK's branching rule takes for each fractional column. */
static double tableau_row_work(glp_prob *lp) {
    return 200 + 8.0 * glp_get_num_rows(lp) + 15.0 * glp_get_num_cols(lp) +
           2.2 * glp_get_num_nz(lp) + 8 * dense_terms(lp);
}

Milp *milp_new(Search *search, double largest_cost) {
    search = search_region(search);
    Milp *milp = SEARCH_ARRAY(search, Milp, 1);
    int exponent = 0;
    frexp(fmax(largest_cost, 0x1p-900), &exponent);
    milp->search = search;
    milp->doubt = MILP_DOUBT * largest_cost;
    milp->scale = largest_cost > 0 ? ldexp(1, LARGEST_COST_EXPONENT - exponent) : 1;
    milp->lp = glp_create_prob();
    milp_term(milp, 0, 0);
    search_spend(search, WORK_PER_PROBLEM);
    return milp;
}

void milp_delete(Milp *milp) {
    if (milp != NULL) {
        glp_delete_prob(milp->lp);
        search_release(milp->search);
    }
}

void milp_term(Milp *milp, int index, double coefficient) {
    LIST_PUSH(milp->search, &milp->indices, index);
    LIST_PUSH(milp->search, &milp->coefficients, coefficient);
}

static int bound_type(double lower, double upper) {
    if (isinf(lower)) {
        return isinf(upper) ? GLP_FR : GLP_UP;
    }
    return isinf(upper) ? GLP_LO : lower == upper ? GLP_FX : GLP_DB;
}

static void end_line(Milp *milp) {
    search_spend(milp->search, WORK_PER_LINE + WORK_PER_TERM * (milp->indices.count - 1));
    milp->indices.count = milp->coefficients.count = 1;
}

int milp_add_row(Milp *milp, double lower, double upper) {
    int row = glp_add_rows(milp->lp, 1);
    glp_set_row_bnds(milp->lp, row, bound_type(lower, upper), lower, upper);
    glp_set_mat_row(milp->lp, row, milp->indices.count - 1, milp->indices.items,
                    milp->coefficients.items);
    end_line(milp);
    return row;
}

void milp_set_cost(Milp *milp, int column, double cost) {
    if (!isfinite(cost)) {
        search_fail(milp->search, "a cost is not a finite number");
    }
    glp_set_obj_coef(milp->lp, column, cost * milp->scale);
}

int milp_add_real(Milp *milp, double lower, double upper, double cost) {
    int column = glp_add_cols(milp->lp, 1);
    glp_set_col_bnds(milp->lp, column, bound_type(lower, upper), lower, upper);
    milp_set_cost(milp, column, cost);
    glp_set_mat_col(milp->lp, column, milp->indices.count - 1, milp->indices.items,
                    milp->coefficients.items);
    end_line(milp);
    return column;
}

int milp_add_integer(Milp *milp, double upper, double cost) {
    int column = milp_add_real(milp, 0, upper, cost);
    glp_set_col_kind(milp->lp, column, GLP_IV);
    return column;
}

void milp_drop(Milp *milp, void (*lines_of)(glp_prob *, int, const int *), const int *lines,
               int count) {
    int terms = glp_get_num_nz(milp->lp);
    if (count > 0) {
        lines_of(milp->lp, count, lines);
    }
    search_spend(milp->search, WORK_PER_TERM * (terms - glp_get_num_nz(milp->lp)) +
                                   10.0 * glp_get_num_cols(milp->lp));
}

void milp_drop_slack_rows(Milp *milp, int first) {
    SCOPED int *rows = SEARCH_ARRAY(milp->search, int, glp_get_num_rows(milp->lp) + 1);
    int count = 0;
    for (int row = first; row <= glp_get_num_rows(milp->lp); row++) {
        double value = glp_get_row_prim(milp->lp, row);
        if (fmin(value - glp_get_row_lb(milp->lp, row), glp_get_row_ub(milp->lp, row) - value) >
            LEAST_SLACK) {
            rows[++count] = row;
        }
    }
    milp_drop(milp, glp_del_rows, rows, count);
}

double milp_objective(const Milp *milp) {
    return glp_get_obj_val(milp->lp) / milp->scale;
}

double milp_dual(const Milp *milp, int row) {
    return glp_get_row_dual(milp->lp, row) / milp->scale;
}

double milp_reduced_cost(const Milp *milp, int column) {
    return glp_get_col_dual(milp->lp, column) / milp->scale;
}

static void read_values(Milp *milp, double (*value)(glp_prob *, int)) {
    int columns = glp_get_num_cols(milp->lp);
    milp->values =
        list_with_room(milp->search, milp->values, columns, &milp->value_capacity, sizeof(double));
    for (int column = 1; column <= columns; column++) {
        milp->values[column] = value(milp->lp, column);
    }
    search_spend(milp->search, 4.0 * columns);
}

static SimplexResult run_simplex(Search *search, glp_prob *lp, int method) {
    Simplex simplex = {method, REDUCED_COST_TOLERANCE, GLP_MSG_ERR, setup_work, iteration_work};
    return simplex_run(search, lp, simplex, INFINITY, INT_MAX);
}

bool milp_relax(Milp *milp, int method) {
    SimplexResult result = run_simplex(milp->search, milp->lp, method);
    read_values(milp, glp_get_col_prim);
    return result == SIMPLEX_OPTIMAL;
}

/* Branch and bound. */

typedef struct {
    Milp *milp;
    const MilpHooks *hooks;
    double give_up_at;
    double bytes_at_start;
    int cutoff_column; /* fixed at 0, with cost 1 */
    int iterations;    /* GLPK's count when work was last counted */
    int selections;
    bool large; /* one node's LP may take longer than a slice */
    bool accepted;
} Tree;

static double glpk_bytes(void) {
    size_t bytes = 0;
    glp_mem_usage(NULL, NULL, &bytes, NULL);
    return (double)bytes;
}

static bool must_give_up(const Tree *tree) {
    return tree->hooks->effort > 0 && (search_work(tree->milp->search) > tree->give_up_at ||
                                       glpk_bytes() > tree->bytes_at_start + MOST_BYTES);
}

static double fraction(const Milp *milp, int column) {
    double value = milp->values[column];
    return glp_get_col_kind(milp->lp, column) == GLP_CV ? 0 : fabs(value - round(value));
}

bool milp_is_whole(const Milp *milp, double tolerance) {
    for (int column = glp_get_num_cols(milp->lp); column > 0; column--) {
        if (fraction(milp, column) > tolerance) {
            return false;
        }
    }
    return true;
}

static void accept_values(Tree *tree) {
    Milp *milp = tree->milp;
    for (int column = glp_get_num_cols(milp->lp); column > 0; column--) {
        if (glp_get_col_kind(milp->lp, column) != GLP_CV) {
            milp->values[column] = round(milp->values[column]);
        }
    }
    tree->accepted = true;
    if (tree->hooks->accept != NULL) {
        tree->hooks->accept(tree->hooks->context, milp->values);
    }
}

/* GLPK has no cutoff parameter, but takes any heuristic solution on trust. So it is given one that
 * has nothing but the wanted objective. */
static void impose_cutoff(Tree *tree, glp_tree *glpk) {
    Milp *milp = tree->milp;
    double cutoff = search_best(milp->search) * milp->scale;
    bool has_one = glp_mip_status(milp->lp) == GLP_FEAS;
    if (isfinite(cutoff) && (!has_one || cutoff < glp_mip_obj_val(milp->lp))) {
        for (int column = 1; column < tree->cutoff_column; column++) {
            milp->values[column] = 0;
        }
        milp->values[tree->cutoff_column] = cutoff;
        glp_ios_heur_sol(glpk, milp->values);
    }
}

/* Leaves the choice to GLPK's own rule, unless that would take longer than a slice. */
static void branch(Tree *tree, glp_tree *glpk) {
    Milp *milp = tree->milp;
    read_values(milp, glp_get_col_prim);
    int candidates = 0;
    int choice = 0;
    double most = -1;
    for (int column = glp_get_num_cols(milp->lp); column > 0; column--) {
        if (glp_ios_can_branch(glpk, column)) {
            double value = milp->values[column];
            double score =
                tree->hooks->any_solution ? value - floor(value) : fraction(milp, column);
            candidates++;
            choice = score >= most ? column : choice;
            most = fmax(most, score);
        }
    }
    double each = tableau_row_work(milp->lp);
    if (tree->hooks->any_solution || candidates * each > SLICE_WORK) {
        glp_ios_branch_upon(glpk, choice, GLP_UP_BRNCH);
        candidates = 0;
    }
    search_spend(milp->search, (candidates + 2) * each);
}

/* The MILP may have left out all that does not beat the best. */
static void state_bound(const Milp *milp, double bound) {
    search_bound(milp->search, fmin(bound, search_best(milp->search)) - milp->doubt);
}

static void select_node(Tree *tree, glp_tree *glpk) {
    Milp *milp = tree->milp;
    int open = 0;
    glp_ios_tree_size(glpk, &open, NULL, NULL);
    bool depth_first = tree->hooks->any_solution || open > MOST_OPEN_NODES ||
                       glpk_bytes() > tree->bytes_at_start + BREADTH_BYTES;
    int between = depth_first ? open : NODES_BETWEEN_BOUNDS;
    if (tree->hooks->states_bound && tree->selections++ % between == 0) {
        state_bound(milp, glp_ios_node_bound(glpk, glp_ios_best_node(glpk)) / milp->scale);
    }
    /* Depth first, the tree stops growing. */
    if (depth_first) {
        glp_ios_select_node(glpk, glp_ios_prev_node(glpk, 0));
    } else {
        search_spend(milp->search, WORK_PER_OPEN_NODE * open);
    }
}

static void count_iterations(Tree *tree) {
    glp_prob *lp = tree->milp->lp;
    int iterations = glp_get_it_cnt(lp) - tree->iterations;
    tree->iterations += iterations;
    search_spend(tree->milp->search, iterations > 0 ? iterations * iteration_work(lp) : 0);
}

/* GLPK cannot be stopped inside a node's LP, nor lets a callback solve it. So a large one is solved
 * on a copy, and GLPK is handed the final basis. */
static void solve_node_ahead(Milp *milp) {
    glp_prob *copy = glp_create_prob();
    glp_copy_prob(copy, milp->lp, GLP_OFF);
    search_spend(milp->search, 2 * setup_work(copy));
    run_simplex(milp->search, copy, GLP_DUALP);
    for (int row = glp_get_num_rows(copy); row > 0; row--) {
        glp_set_row_stat(milp->lp, row, glp_get_row_stat(copy, row));
    }
    for (int column = glp_get_num_cols(copy); column > 0; column--) {
        glp_set_col_stat(milp->lp, column, glp_get_col_stat(copy, column));
    }
    glp_delete_prob(copy);
}

static void start_node(Tree *tree) {
    if (tree->large) {
        solve_node_ahead(tree->milp);
    }
    search_spend(tree->milp->search, 2 * setup_work(tree->milp->lp));
}

static bool add_lazy_rows(Tree *tree) {
    Milp *milp = tree->milp;
    if (tree->hooks->separate == NULL) {
        return false;
    }
    int rows = glp_get_num_rows(milp->lp);
    read_values(milp, glp_get_col_prim);
    tree->hooks->separate(tree->hooks->context, milp->values);
    return glp_get_num_rows(milp->lp) > rows;
}

static void on_event(glp_tree *glpk, void *context) {
    Tree *tree = context;
    Milp *milp = tree->milp;
    int reason = glp_ios_reason(glpk);
    count_iterations(tree);
    if (reason == GLP_ISELECT) {
        select_node(tree, glpk);
    } else if (reason == GLP_IPREPRO) {
        start_node(tree);
    } else if (reason == GLP_IROWGEN && add_lazy_rows(tree)) {
        search_spend(milp->search, setup_work(milp->lp));
    } else if (reason == GLP_IHEUR && tree->hooks->prunes_by_best) {
        impose_cutoff(tree, glpk);
    } else if (reason == GLP_IBRANCH) {
        branch(tree, glpk);
    } else if (reason == GLP_IBINGO) {
        read_values(milp, glp_mip_col_val);
        accept_values(tree);
    }
    if ((tree->accepted && tree->hooks->any_solution) || must_give_up(tree)) {
        glp_ios_terminate(glpk);
    }
}

static MilpOutcome branch_and_bound(Tree *tree) {
    Milp *milp = tree->milp;
    if (tree->hooks->prunes_by_best) {
        tree->cutoff_column = milp_add_real(milp, 0, 0, 1 / milp->scale);
        milp_relax(milp, GLP_DUALP);
    }
    tree->iterations = glp_get_it_cnt(milp->lp);
    tree->large = 100 * iteration_work(milp->lp) > SLICE_WORK;
    glp_iocp options;
    glp_init_iocp(&options);
    options.msg_lev = GLP_MSG_ERR; /* the search counts the warnings */
    options.tol_int = INTEGER_TOLERANCE;
    options.tol_obj = OBJECTIVE_TOLERANCE;
    options.sr_heur = GLP_OFF; /* it ignores lazy rows */
    options.pp_tech = tree->large ? GLP_PP_NONE : GLP_PP_ALL;
    options.cb_func = on_event;
    options.cb_info = tree;
    int code = glp_intopt(milp->lp, &options);
    count_iterations(tree);
    if (tree->cutoff_column != 0) {
        glp_del_cols(milp->lp, 1, (int[]){0, tree->cutoff_column});
    }
    if (code != 0 && code != GLP_ESTOP) {
        search_fail(milp->search, "GLPK's branch and bound failed (code %d)", code);
    }
    if (code == GLP_ESTOP && !(tree->accepted && tree->hooks->any_solution)) {
        return MILP_UNFINISHED;
    }
    return tree->accepted ? MILP_SOLVED : MILP_EXHAUSTED;
}

MilpOutcome milp_solve(Milp *milp, const MilpHooks *hooks) {
    SEARCH_ASSERT(milp->search, milp->indices.count == 1); /* no row or column is half written */
    Search *search = milp->search;
    Tree tree = {.milp = milp, .hooks = hooks};
    tree.give_up_at = search_work(search) + hooks->effort;
    tree.bytes_at_start = glpk_bytes();
    int first_lazy = glp_get_num_rows(milp->lp) + 1;
    int most_lazy = FIRST_LAZY_ROWS;
    do {
        if (must_give_up(&tree)) {
            return MILP_UNFINISHED;
        }
        if (!milp_relax(milp, GLP_DUALP) ||
            (hooks->prunes_by_best && milp_objective(milp) >= search_best(search))) {
            return MILP_EXHAUSTED;
        }
        if (hooks->states_bound) {
            state_bound(milp, milp_objective(milp));
        }
        /* The allowance grows, or the same rows could come and go for ever. */
        if (glp_get_num_rows(milp->lp) > first_lazy + most_lazy) {
            milp_drop_slack_rows(milp, first_lazy);
            milp_relax(milp, GLP_DUALP);
            most_lazy += most_lazy / 8;
        }
    } while (add_lazy_rows(&tree));
    if (milp_is_whole(milp, INTEGER_TOLERANCE)) {
        accept_values(&tree);
        return MILP_SOLVED;
    }
    return branch_and_bound(&tree);
}
