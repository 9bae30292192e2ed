#include "solvers/tuned/routing/relaxation.h"

#include <math.h>

/* What the best solution at the start costs in the LP. GLPK's tolerances are absolute. */
#define SCALED_LENGTH 1e4
/* GLPK's default of 1e-7 would blur differences of one part in 1e9 between solutions. */
#define REDUCED_COST_TOLERANCE 1e-9
#define WORK_PER_NEW_COLUMN 180.0
#define WORK_PER_NEW_ROW 80.0
#define WORK_PER_LOOK 8.0

enum { MOST_SLACK_ROUNDS = 1 };

double relaxation_scaled(const Relaxation *relaxation, double length) {
    return length / relaxation->length_at_start * SCALED_LENGTH;
}

static double unscaled(const Relaxation *relaxation, double value) {
    return value / SCALED_LENGTH * relaxation->length_at_start;
}

void relaxation_set_range(Relaxation *relaxation, int j, Range range) {
    relaxation->columns.items[j - 1].range = range;
    glp_set_col_bnds(relaxation->lp, j, range.lower == range.upper ? GLP_FX : GLP_DB, range.lower,
                     range.upper);
}

/* Fills in the next column, which GLPK already has, for all but the cuts. */
static void append_column(Relaxation *relaxation, Column column, double cost) {
    const Network *network = relaxation->network;
    LIST_PUSH(network->search, &relaxation->columns, column);
    int j = relaxation->columns.count;
    int rows[4];
    double values[4] = {0, 1, 1, 1};
    int count = 0;
    bool is_loop = column.from == column.to;
    if (column.from < network->size) {
        rows[++count] = relaxation_degree_row(network, column.from, true);
    }
    if (is_loop && !network->directed) {
        values[1] = 2;
    } else if (column.to < network->size) {
        rows[++count] = relaxation_degree_row(network, column.to, false);
    }
    if (is_loop) {
        rows[++count] = relaxation->equations;
    }
    for (int i = 1; i <= count; i++) {
        cost -= values[i] * relaxation->potential[rows[i] - 1];
    }
    glp_set_mat_col(relaxation->lp, j, count, rows, values);
    glp_set_obj_coef(relaxation->lp, j, relaxation_scaled(relaxation, cost));
    relaxation_set_range(relaxation, j, column.range);
    search_spend(network->search, WORK_PER_NEW_COLUMN);
}

static void rewrite_cuts(Relaxation *relaxation) {
    rows_note_columns(relaxation);
    for (int i = 0; i < relaxation->rows.count; i++) {
        rows_write(relaxation, i, false);
    }
}

void relaxation_add_edges(Relaxation *relaxation, const IntList *numbers) {
    glp_add_cols(relaxation->lp, numbers->count);
    for (int i = 0; i < numbers->count; i++) {
        Edge *edge = &relaxation->edges->all.items[numbers->items[i]];
        SEARCH_ASSERT(relaxation->network->search, edge->column == 0);
        append_column(relaxation, (Column){numbers->items[i], edge->from, edge->to, edge->local, 0},
                      edge->cost);
        edge->column = relaxation->columns.count;
    }
    rewrite_cuts(relaxation);
}

static void add_stubs(Relaxation *relaxation) {
    const Network *network = relaxation->network;
    double cost = 2 * relaxation->length_at_start;
    glp_add_cols(relaxation->lp, network_equations(network));
    for (int node = 0; node < network->size; node++) {
        Range range = {0, network_degree(network, node)};
        append_column(relaxation, (Column){NO_EDGE, node, network->size, range, 0}, cost);
        if (network->directed) {
            append_column(relaxation, (Column){NO_EDGE, network->size, node, range, 0}, cost);
        }
    }
    rewrite_cuts(relaxation);
    relaxation->has_stubs = true;
}

Relaxation relaxation_new(Edges *edges) {
    const Network *network = edges->network;
    Relaxation relaxation = {.network = network, .edges = edges, .lp = glp_create_prob()};
    relaxation.length_at_start = network->best;
    SEARCH_ASSERT(network->search, isfinite(network->best) && network->best != 0);
    int degree_rows = network_equations(network);
    relaxation.equations = degree_rows + (network->droppable != NULL);
    relaxation.potential = potentials_guess(edges);
    long double constant = 0;
    glp_add_rows(relaxation.lp, relaxation.equations);
    for (int i = 0; i < relaxation.equations; i++) {
        int sum = i == degree_rows ? 1 : network_equation_sum(network, i);
        glp_set_row_bnds(relaxation.lp, i + 1, GLP_FX, sum, sum);
        constant += sum * relaxation.potential[i];
    }
    glp_set_obj_coef(relaxation.lp, 0, relaxation_scaled(&relaxation, (double)constant));
    search_spend(network->search, WORK_PER_NEW_ROW * (relaxation.equations + 20));
    relaxation_add_edges(&relaxation, &edges->live);
    return relaxation;
}

/* Only rows whose slack is in the basis go, so that the basis stays valid. */
static void drop_slack_rows(Relaxation *relaxation) {
    Search *search = relaxation->network->search;
    SCOPED int *doomed = SEARCH_ARRAY(search, int, relaxation->rows.count + 1);
    int count = 0;
    for (int i = 0; i < relaxation->rows.count; i++) {
        CutRow row = relaxation->rows.items[i];
        int number = relaxation->equations + 1 + i;
        bool slack = glp_get_row_stat(relaxation->lp, number) == GLP_BS;
        row.slack_rounds = slack ? row.slack_rounds + 1 : 0;
        if (row.slack_rounds > MOST_SLACK_ROUNDS) {
            row.cut->in_lp = false;
            doomed[++count] = number;
        } else {
            relaxation->rows.items[i - count] = row;
        }
    }
    search_spend(search, WORK_PER_LOOK * relaxation->rows.count + 5 * WORK_PER_NEW_ROW * count);
    if (count > 0) {
        glp_del_rows(relaxation->lp, count, doomed);
        relaxation->rows.count -= count;
    }
}

void relaxation_renew_cuts(Relaxation *relaxation, const Cuts *cuts) {
    /* Integral solutions are cut however long it takes, so dropping rows while the objective stands
     * still could go round in a circle. */
    double objective = glp_get_obj_val(relaxation->lp);
    if (!relaxation->integral ||
        fabs(objective - relaxation->objective_at_drop) > 1e-10 * SCALED_LENGTH) {
        relaxation->objective_at_drop = objective;
        drop_slack_rows(relaxation);
    }
    glp_add_rows(relaxation->lp, cuts->found.count);
    for (int i = 0; i < cuts->found.count; i++) {
        CutRow row = {.cut = cuts->found.items[i].cut};
        row.cut->in_lp = true;
        LIST_PUSH(relaxation->network->search, &relaxation->rows, row);
        rows_write(relaxation, relaxation->rows.count - 1, true);
    }
}

void relaxation_update_bounds(Relaxation *relaxation) {
    for (int j = 1; j <= relaxation->columns.count; j++) {
        const Column *column = &relaxation->columns.items[j - 1];
        if (column->edge != NO_EDGE) {
            Range range = relaxation->edges->all.items[column->edge].local;
            if (range.lower != column->range.lower || range.upper != column->range.upper) {
                relaxation_set_range(relaxation, j, range);
            }
        }
    }
    search_spend(relaxation->network->search, 0.5 * WORK_PER_LOOK * relaxation->columns.count);
}

void relaxation_drop_dead_columns(Relaxation *relaxation) {
    Search *search = relaxation->network->search;
    SCOPED int *doomed = SEARCH_ARRAY(search, int, relaxation->columns.count + 1);
    int count = 0;
    for (int j = 1; j <= relaxation->columns.count; j++) {
        Column column = relaxation->columns.items[j - 1];
        Edge *edge = column.edge != NO_EDGE ? &relaxation->edges->all.items[column.edge] : NULL;
        if (edge != NULL && edge->global.upper == 0 &&
            glp_get_col_stat(relaxation->lp, j) != GLP_BS) {
            edge->column = 0;
            doomed[++count] = j;
            continue;
        }
        relaxation->columns.items[j - 1 - count] = column;
        if (edge != NULL) {
            edge->column = j - count;
        }
    }
    search_spend(search, WORK_PER_LOOK * relaxation->columns.count + WORK_PER_NEW_COLUMN * count);
    if (count > 0) {
        glp_del_cols(relaxation->lp, count, doomed);
        relaxation->columns.count -= count;
        rows_note_columns(relaxation);
    }
}

static void read_solution(Relaxation *relaxation) {
    relaxation->solution.count = 0;
    relaxation->integral = true;
    for (int j = 1; j <= relaxation->columns.count; j++) {
        Column *column = &relaxation->columns.items[j - 1];
        double value = column->value = glp_get_col_prim(relaxation->lp, j);
        if (value > VALUE_TOLERANCE && column->edge != NO_EDGE) {
            LIST_PUSH(relaxation->network->search, &relaxation->solution,
                      (Link){column->from, column->to, value});
            relaxation->integral &= fabs(value - rint(value)) <= VALUE_TOLERANCE;
        }
    }
    search_spend(relaxation->network->search, WORK_PER_LOOK * relaxation->columns.count);
}

/* GLPK copies the problem at each call, and mostly factorises the basis anew. */
static double start_work(glp_prob *lp) {
    return 1500 + 25.0 * glp_get_num_rows(lp) + 60.0 * glp_get_num_cols(lp) +
           (glp_bf_exists(lp) ? 25.0 : 60.0) * glp_get_num_nz(lp);
}

static double iteration_work(glp_prob *lp) {
    return 1600 + 20.0 * glp_get_num_rows(lp) + 4.0 * glp_get_num_cols(lp) +
           2.7 * glp_get_num_nz(lp);
}

SimplexResult relaxation_iterate(const Relaxation *relaxation, double limit, int most_iterations) {
    Simplex simplex = {GLP_DUAL, REDUCED_COST_TOLERANCE, GLP_MSG_OFF, start_work, iteration_work};
    glp_set_it_cnt(relaxation->lp, 0); /* lest a long search overflow it */
    return simplex_run(relaxation->network->search, relaxation->lp, simplex, limit,
                       most_iterations);
}

SimplexResult relaxation_solve(Relaxation *relaxation, double cutoff, int most_iterations) {
    double limit = relaxation_scaled(relaxation, cutoff);
    SimplexResult result = relaxation_iterate(relaxation, limit, most_iterations);
    if (result == SIMPLEX_INFEASIBLE && !relaxation->has_stubs) {
        add_stubs(relaxation);
        result = relaxation_iterate(relaxation, limit, most_iterations);
    }
    if (result == SIMPLEX_OPTIMAL) {
        read_solution(relaxation);
    }
    return result;
}

double relaxation_objective(const Relaxation *relaxation) {
    return unscaled(relaxation, glp_get_obj_val(relaxation->lp));
}

double relaxation_dual(const Relaxation *relaxation, int row) {
    double potential = row <= relaxation->equations ? relaxation->potential[row - 1] : 0;
    return potential + unscaled(relaxation, glp_get_row_dual(relaxation->lp, row));
}
