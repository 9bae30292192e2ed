#include "solvers/tuned/routing/separation.h"

#include "solvers/tuned/routing/blossoms.h"
#include "solvers/tuned/routing/subtours.h"

enum { MOST_SHRINKINGS = 6, LEAST_CUTS_PER_ROUND = 30, NODES_PER_CUT = 5 };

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
    for (int level = 1; level <= last; level++) {
        graph_free(&shrunk[level]);
    }
}

void separation_run(Cuts *cuts, const Links *solution, bool integral) {
    cuts_aim(cuts, solution);
    subtours_from_components(cuts);
    if (!integral || cuts->found.count > 0) {
        cuts_search_pool(cuts);
    }
    if (!integral) {
        separate_fractional(cuts);
    }
    cuts_keep_best(cuts, LEAST_CUTS_PER_ROUND + cuts->network->size / NODES_PER_CUT);
}
