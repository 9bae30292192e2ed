#include "solvers/tuned/routing/branching.h"

#include <math.h>

#define WORK_PER_STATUS 8.0

enum { DOWN, UP };
enum { MOST_TRIALS = 10, TRIALS_WITHOUT_GAIN = 4, TRIAL_ITERATIONS = 20, TRUSTED_TRIALS = 2 };

typedef struct {
    Relaxation *relaxation;
    int *basis; /* the rows' statuses, then the columns' */
    double objective;
    double room; /* up to the cutoff; like all gains, in the LP's units */
} Trials;

static int *save_basis(const Relaxation *relaxation) {
    int rows = glp_get_num_rows(relaxation->lp);
    int count = rows + relaxation->columns.count;
    int *basis = SEARCH_ARRAY(relaxation->network->search, int, count);
    for (int i = 0; i < count; i++) {
        basis[i] = i < rows ? glp_get_row_stat(relaxation->lp, i + 1)
                            : glp_get_col_stat(relaxation->lp, i + 1 - rows);
    }
    return basis;
}

static void restore_basis(const Relaxation *relaxation, const int *basis) {
    int rows = glp_get_num_rows(relaxation->lp);
    for (int i = 0; i < rows; i++) {
        glp_set_row_stat(relaxation->lp, i + 1, basis[i]);
    }
    for (int j = 0; j < relaxation->columns.count; j++) {
        glp_set_col_stat(relaxation->lp, j + 1, basis[rows + j]);
    }
    search_spend(relaxation->network->search, WORK_PER_STATUS * (rows + relaxation->columns.count));
}

static Range side_of(const Column *column, int side) {
    int below = (int)floor(column->value);
    return side == DOWN ? (Range){column->range.lower, below}
                        : (Range){below + 1, column->range.upper};
}

static double distance_to(const Column *column, int side) {
    double fraction = column->value - floor(column->value);
    return side == DOWN ? fraction : 1 - fraction;
}

static double try_side(const Trials *trials, int j, int side) {
    Relaxation *relaxation = trials->relaxation;
    Range whole = relaxation->columns.items[j - 1].range;
    relaxation_set_range(relaxation, j, side_of(&relaxation->columns.items[j - 1], side));
    SimplexResult result =
        relaxation_iterate(relaxation, trials->objective + trials->room, TRIAL_ITERATIONS);
    double gain = glp_get_obj_val(relaxation->lp) - trials->objective;
    relaxation_set_range(relaxation, j, whole);
    restore_basis(relaxation, trials->basis);
    return result == SIMPLEX_INFEASIBLE ? trials->room : fmax(0, fmin(gain, trials->room));
}

static double score(const Trials *trials, const double gain[2]) {
    double least = 1e-4 * trials->room;
    return (fmin(gain[DOWN], trials->room) + least) * (fmin(gain[UP], trials->room) + least);
}

static void expect(const History *history, const Column *column, double gain[2]) {
    for (int side = DOWN; side <= UP; side++) {
        gain[side] = history->gain[side] / history->trials * distance_to(column, side);
    }
}

static bool is_fractional(const Column *column) {
    return column->edge != NO_EDGE && fabs(column->value - rint(column->value)) > VALUE_TOLERANCE;
}

/* The largest fractional loop, or NULL. */
static const Column *doubtful_drop(const Relaxation *relaxation) {
    const Column *best = NULL;
    for (int j = 0; j < relaxation->columns.count; j++) {
        const Column *column = &relaxation->columns.items[j];
        if (column->from == column->to && is_fractional(column) &&
            (best == NULL || column->value > best->value)) {
            best = column;
        }
    }
    return best;
}

/* The fractional columns, as `from`, by descending promise. An edge that was never tried is taken
 * to gain more the longer it is. */
static Links rank_columns(const Histories *histories, const Trials *trials) {
    const Relaxation *relaxation = trials->relaxation;
    const Network *network = relaxation->network;
    Links ranked = {0};
    for (int j = 1; j <= relaxation->columns.count; j++) {
        const Column *column = &relaxation->columns.items[j - 1];
        if (!is_fractional(column)) {
            continue;
        }
        History history = histories->items[column->edge];
        if (history.trials == 0) {
            double cost = relaxation->edges->all.items[column->edge].cost;
            double guess = fmin(0.2 * relaxation_scaled(relaxation, cost), trials->room);
            history = (History){{guess, guess}, 1};
        }
        double gain[2];
        expect(&history, column, gain);
        LIST_PUSH(network->search, &ranked, (Link){j, 0, -score(trials, gain)});
    }
    links_sort(network->search, &ranked);
    return ranked;
}

static void measure(History *history, const Trials *trials, int j, double gain[2]) {
    for (int side = DOWN; side <= UP; side++) {
        gain[side] = try_side(trials, j, side);
        history->gain[side] +=
            gain[side] / distance_to(&trials->relaxation->columns.items[j - 1], side);
    }
    history->trials++;
}

Split branching_choose(Histories *histories, Relaxation *relaxation) {
    Search *search = relaxation->network->search;
    const Column *drop = doubtful_drop(relaxation);
    if (drop != NULL) {
        return (Split){drop->edge, {side_of(drop, UP), side_of(drop, DOWN)}};
    }
    while (histories->count < relaxation->edges->all.count) {
        LIST_PUSH(search, histories, (History){0});
    }
    Trials trials = {relaxation, save_basis(relaxation), glp_get_obj_val(relaxation->lp), 0};
    trials.room = fmax(1e-9, relaxation_scaled(relaxation, network_cutoff(relaxation->network)) -
                                 trials.objective);
    SCOPED Links ranked = rank_columns(histories, &trials);
    Split split = {0};
    double best = -1;
    for (int i = 0, misses = 0; i < ranked.count && i < MOST_TRIALS && misses < TRIALS_WITHOUT_GAIN;
         i++, misses++) {
        const Column *column = &relaxation->columns.items[ranked.items[i].from - 1];
        History *history = &histories->items[column->edge];
        double gain[2];
        if (history->trials >= TRUSTED_TRIALS) {
            expect(history, column, gain);
        } else {
            measure(history, &trials, ranked.items[i].from, gain);
        }
        if (score(&trials, gain) > best) {
            best = score(&trials, gain);
            int first = gain[DOWN] < gain[UP] ? DOWN : UP;
            split = (Split){column->edge, {side_of(column, first), side_of(column, !first)}};
            misses = gain[first] >= trials.room ? TRIALS_WITHOUT_GAIN : -1;
        }
    }
    search_release(trials.basis);
    return split;
}
