#include "solvers/tuned/routing/tree.h"

#include <limits.h>

#include "solvers/tuned/routing/branches.h"
#include "solvers/tuned/routing/branching.h"
#include "solvers/tuned/routing/finders.h"
#include "solvers/tuned/routing/pricing.h"
#include "solvers/tuned/routing/rounding.h"
#include "solvers/tuned/routing/separation.h"

/* How far the best length may fall before the LP needs a finer scale. */
#define MOST_SHRINKAGE 16.0
/* Shares of a length: more than GLPK's objective can be off by, and than a bound can. */
#define NEAR_MISS 1e-9
#define BOUND_MARGIN 1e-11
/* The heuristic's share of all work: more where the size leaves little hope of a proof. */
#define HEURISTIC_SHARE 0.1
#define LARGE_HEURISTIC_SHARE 0.5
#define LEAST_KICK_WORK_PER_NODE 3e3
/* A round of cuts is weak if it closes less than this share of the gap. */
#define WEAK_ROOT_ROUND 0.01
#define WEAK_ROUND 0.05
/* A child is taken at once, while the basis suits it, if its bound is this near the lowest. */
#define PLUNGE_SHARE 0.3

enum {
    WEAK_ROOT_ROUNDS = 4,
    WEAK_ROUNDS = 2,
    ROUNDS_BETWEEN_PRICINGS = 6,
    FIRST_PAUSE = 2000, /* iterations */
    MOST_PROVABLE_NODES = 1500,
};

typedef struct {
    Network *network;
    Search *search;
    Heuristic *heuristic;
    Edges edges;
    Separation separation;
    Relaxation relaxation;
    Branches branches;
    Histories histories;
    int branch; /* the present one */
    IntList wanted;
    Duals root_duals;
    double root_bound;      /* that they give */
    double fixed_at;        /* the limit when edges were last fixed */
    int heuristic_turns;    /* so far */
    double lowest_given_up; /* among the bounds of the branches that are done with */
} Tree;

static double *bound_of(Tree *tree) {
    return &tree->branches.all.items[tree->branch].bound;
}

static bool is_cut_off(Tree *tree) {
    return *bound_of(tree) > network_cutoff(tree->network) || tree->network->best == 0;
}

static bool scale_is_too_coarse(const Tree *tree) {
    return tree->network->best * MOST_SHRINKAGE < tree->relaxation.length_at_start;
}

static void state_bound(Tree *tree) {
    double lowest = fmin(*bound_of(tree), branches_lowest_bound(&tree->branches));
    double margin = BOUND_MARGIN * tree->relaxation.length_at_start;
    network_raise_bound(tree->network, fmin(fmin(lowest, tree->lowest_given_up) - margin,
                                            network_cutoff(tree->network)));
}

/* Raises the branch's bound by the LP's duals. Returns whether the LP has gained columns. */
static bool price(Tree *tree) {
    Duals duals = duals_read(&tree->relaxation);
    double bound = pricing_run(&tree->edges, &duals, &tree->wanted);
    if (tree->branch == ROOT_BRANCH) {
        search_release(tree->root_duals.search);
        tree->root_duals = duals;
        tree->root_bound = bound;
        tree->fixed_at = INFINITY;
        for (int e = 0; e < tree->edges.all.count; e++) {
            tree->edges.all.items[e].root_reduced = tree->edges.all.items[e].reduced;
        }
    } else {
        search_release(duals.search);
    }
    *bound_of(tree) = fmax(*bound_of(tree), bound);
    state_bound(tree);
    if (tree->wanted.count == 0 || is_cut_off(tree)) {
        return false;
    }
    relaxation_add_edges(&tree->relaxation, &tree->wanted);
    return true;
}

static double heuristic_due(const Tree *tree) {
    double share =
        tree->network->size > MOST_PROVABLE_NODES ? LARGE_HEURISTIC_SHARE : HEURISTIC_SHARE;
    return share * search_work(tree->search) - tree->heuristic->work;
}

/* Gives the heuristic its share of the work, in turn for a new start and for the best walk. */
static void run_heuristic(Tree *tree, bool even_if_early) {
    double owed = heuristic_due(tree);
    double least = LEAST_KICK_WORK_PER_NODE * tree->network->size;
    if (owed < least * (1 + tree->heuristic_turns) && !even_if_early) {
        return;
    }
    if (tree->heuristic_turns++ % 2 == 0 || even_if_early) {
        rounding_guide(&tree->relaxation, tree->heuristic, fmax(owed, least));
    } else {
        heuristic_polish(tree->heuristic, owed);
    }
}

/* Counts the weak rounds in a row, and says whether there have been too many. */
static bool is_tailing_off(const Tree *tree, double *reached, int *weak_rounds) {
    bool at_root = tree->branch == ROOT_BRANCH;
    double objective = relaxation_objective(&tree->relaxation);
    double gap = fmax(network_cutoff(tree->network) - objective, NEAR_MISS * tree->network->best);
    bool weak = objective - *reached <= (at_root ? WEAK_ROOT_ROUND : WEAK_ROUND) * gap;
    *weak_rounds = weak ? *weak_rounds + 1 : 0;
    *reached = weak ? *reached : objective;
    return *weak_rounds >= (at_root ? WEAK_ROOT_ROUNDS : WEAK_ROUNDS);
}

/* Solves to optimality, unless the branch turns out to hold nothing better. A long solve pauses
 * now and then, so that the bound and the best solution keep improving meanwhile. */
static bool solve(Tree *tree) {
    double cutoff = network_cutoff(tree->network) + NEAR_MISS * tree->network->best;
    for (int iterations = FIRST_PAUSE;;
         iterations += iterations < INT_MAX / 2 ? iterations / 2 : 0) {
        SimplexResult result = relaxation_solve(&tree->relaxation, cutoff, iterations);
        if (result == SIMPLEX_INFEASIBLE) {
            *bound_of(tree) = INFINITY;
            return false;
        }
        if (result == SIMPLEX_OPTIMAL && relaxation_objective(&tree->relaxation) <= cutoff) {
            return true;
        }
        bool grown = price(tree);
        if (is_cut_off(tree)) {
            return false;
        }
        if (result == SIMPLEX_PAUSED) {
            heuristic_polish(tree->heuristic, heuristic_due(tree));
        } else if (!grown) {
            cutoff = INFINITY;
        }
    }
}

/* Works on the present branch. Returns whether it must be split. */
static bool cut_and_price(Tree *tree) {
    Relaxation *relaxation = &tree->relaxation;
    double reached = -INFINITY;
    int weak_rounds = 0;
    for (int round = 1; !scale_is_too_coarse(tree) && solve(tree); round++) {
        bool integral = relaxation->integral;
        bool go_on = !is_tailing_off(tree, &reached, &weak_rounds) || integral;
        if (go_on) {
            separation_run(&tree->separation, &relaxation->solution, integral);
            go_on = tree->separation.cuts.found.count > 0;
        }
        if (integral && !go_on) {
            rounding_report(relaxation, tree->heuristic);
        } else {
            run_heuristic(tree, false);
        }
        bool due = !go_on || round % ROUNDS_BETWEEN_PRICINGS == 0 ||
                   relaxation_objective(relaxation) > network_cutoff(tree->network);
        bool grown = due && price(tree);
        if (is_cut_off(tree)) {
            return false;
        }
        if (go_on) {
            relaxation_renew_cuts(relaxation, &tree->separation.cuts);
        } else if (!grown) {
            return !integral;
        }
        if (grown) {
            reached = -INFINITY;
        }
    }
    return false;
}

/* What is ruled out here is no better than the best solution, not even within the cutoff's gap. */
static void fix_edges(Tree *tree) {
    const Network *network = tree->network;
    double cutoff = network_cutoff(network);
    double limit = network->table.whole && cutoff > network->best - 1 ? cutoff : network->best;
    if (limit < tree->fixed_at) {
        tree->fixed_at = limit;
        if (!tree->edges.complete) {
            pricing_complete(&tree->edges, &tree->root_duals, limit - tree->root_bound);
        }
        edges_fix(&tree->edges, limit - tree->root_bound);
        relaxation_drop_dead_columns(&tree->relaxation);
    }
}

static bool must_split(Tree *tree) {
    if (is_cut_off(tree)) {
        return false;
    }
    fix_edges(tree);
    if (!branches_enter(&tree->branches, tree->branch, &tree->edges)) {
        *bound_of(tree) = INFINITY;
        return false;
    }
    relaxation_update_bounds(&tree->relaxation);
    return cut_and_price(tree);
}

static void split(Tree *tree) {
    Branches *branches = &tree->branches;
    Split split = branching_choose(&tree->histories, &tree->relaxation);
    branches_push(branches, branches_add(branches, tree->branch, split.edge, split.sides[1]));
    tree->branch = branches_add(branches, tree->branch, split.edge, split.sides[0]);
    double lowest = branches_lowest_bound(branches);
    if (*bound_of(tree) > lowest + PLUNGE_SHARE * (network_cutoff(tree->network) - lowest)) {
        branches_push(branches, tree->branch);
        tree->branch = branches_pop(branches);
    }
}

/* The root is entered a second time, with the edges that its first bound rules out gone. */
static void explore(Tree *tree) {
    if (!cut_and_price(tree)) {
        tree->lowest_given_up = *bound_of(tree);
        return;
    }
    run_heuristic(tree, true);
    while (!scale_is_too_coarse(tree)) {
        if (must_split(tree)) {
            split(tree);
            continue;
        }
        tree->lowest_given_up = fmin(tree->lowest_given_up, *bound_of(tree));
        if (tree->branches.open.count == 0) {
            return;
        }
        tree->branch = branches_pop(&tree->branches);
    }
}

static void add_first_edges(Tree *tree, const Links *near) {
    const Network *network = tree->network;
    const int *walk = tree->heuristic->best_walk;
    int count = tree->heuristic->kopt.tour.count;
    for (int at = 0; at < count; at++) {
        edges_add(&tree->edges, walk[at], walk[(at + 1) % count]);
        if (network->droppable != NULL && network->droppable[walk[at]]) {
            edges_add(&tree->edges, walk[at], walk[at]);
            edges_add(&tree->edges, walk[at - 1], walk[(at + 1) % count]);
        }
    }
    for (int i = 0; i < near->count; i++) {
        edges_add(&tree->edges, near->items[i].from, near->items[i].to);
    }
}

static void plant(Tree *tree, Network *network, const Links *near, Heuristic *heuristic) {
    Search *search = network->search;
    *tree = (Tree){.network = network, .search = search, .heuristic = heuristic};
    tree->lowest_given_up = INFINITY;
    tree->edges = edges_new(network);
    add_first_edges(tree, near);
    tree->separation.cuts = cuts_new(network);
    tree->branches = branches_new(search);
    tree->relaxation = relaxation_new(&tree->edges);
    clusters_find(&tree->separation.cuts, near);
    if (tree->separation.cuts.found.count > 0) {
        relaxation_renew_cuts(&tree->relaxation, &tree->separation.cuts);
    }
}

bool tree_search(Network *network, const Links *near, Heuristic *heuristic) {
    Tree tree;
    plant(&tree, network, near, heuristic);
    explore(&tree);
    glp_delete_prob(tree.relaxation.lp);
    if (scale_is_too_coarse(&tree)) {
        return false;
    }
    network_conclude(network, tree.lowest_given_up);
    return true;
}
