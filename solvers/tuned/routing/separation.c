#include "solvers/tuned/routing/separation.h"

#include <math.h>

#include "solvers/tuned/routing/finders.h"

/* A solution about twice as long as the spanning tree follows it there and back. */
#define TREE_LIKE_MARGIN 0.2

enum {
    MOST_SHRINKINGS = 6,
    LEAST_CUTS_PER_ROUND = 30,
    NODES_PER_CUT = 5,
    FEW_CUTS = 10,
    ROUNDS_WITHOUT_SPANNING = 2,
};

static void separate_fractional(Cuts *cuts) {
    Graph shrunk[MOST_SHRINKINGS + 1] = {cuts->support};
    int last = 0;
    do {
        shrunk[last + 1] = subtours_shrink(cuts, &shrunk[last]);
        last++;
    } while (last < MOST_SHRINKINGS && shrunk[last].count < shrunk[last - 1].count);
    subtours_from_flows(cuts, &shrunk[last]);
    bool thorough = cuts->found.count == 0;
    blossoms_find(cuts, &cuts->support, thorough);
    for (int level = 1; level <= last; level++) {
        if (thorough && shrunk[level].count < shrunk[level - 1].count) {
            blossoms_find(cuts, &shrunk[level], true);
        }
    }
    if (cuts->found.count < FEW_CUTS) {
        tighten_combs(cuts);
    }
}

static void try_spanning_tree(Separation *separation) {
    const Network *network = separation->cuts.network;
    bool all = false;
    if (separation->spanning.parent == NULL) {
        separation->spanning = spanning_new(network);
        double ratio = network->best / separation->spanning.length;
        all = fabs(ratio - 2) < TREE_LIKE_MARGIN;
    }
    spanning_find_cuts(&separation->spanning, &separation->cuts, all);
}

void separation_run(Separation *separation, const Links *solution, bool integral) {
    Cuts *cuts = &separation->cuts;
    cuts_aim(cuts, solution);
    subtours_from_components(cuts);
    subtours_between_terminals(cuts);
    if (integral && cuts->found.count == 0) {
        return;
    }
    cuts_search_pool(cuts);
    if (!integral) {
        separate_fractional(cuts);
    }
    cuts_keep_best(cuts, LEAST_CUTS_PER_ROUND + cuts->network->size / NODES_PER_CUT);
    if (++separation->rounds > ROUNDS_WITHOUT_SPANNING) {
        try_spanning_tree(separation);
    }
}
