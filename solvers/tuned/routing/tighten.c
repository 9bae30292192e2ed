/* New combs from old ones. After a comb is added, the LP tends to mistake past it by a small
 * change, and a comb that differs by a few nodes cuts that off too.
 *
 * Each set in turn is grown, then shrunk, by the node that helps most, through ties and small
 * losses, and the best stage is kept. Teeth stay disjoint, and keep a node on each side of the
 * handle, so the comb stays valid. A tooth with a terminal is left as it is. */
#include <math.h>

#include "solvers/tuned/routing/finders.h"

#define MOST_LOSS 0.6
#define WORK_PER_NODE 10.0
#define WORK_PER_CANDIDATE 3.0

enum { NO_TOOTH = 0, HANDLE = -1, NO_NODE = -1, MOST_FRUITLESS_MOVES = 20 };

typedef struct {
    bool in_handle;
    bool is_listed;  /* in Comb.touched */
    int tooth;       /* from 1 */
    int visit;       /* the pass in which `attached` was set */
    double attached; /* the value of its edges into that pass's set */
} Place;

typedef struct {
    int sides[2]; /* its nodes outside the handle, and inside */
    bool has_terminal;
} Tooth;

typedef struct {
    Cuts *cuts;
    Place *place;    /* by node */
    IntList touched; /* every node that is or was in a set */
    LIST_OF(Tooth) teeth;
    int pass;
    IntList candidates;
    IntList moves;
} Comb;

static bool is_in(const Comb *comb, int node, int set) {
    return set == HANDLE ? comb->place[node].in_handle : comb->place[node].tooth == set;
}

/* Moves `node` into or out of `set`. */
static void toggle(Comb *comb, int node, int set) {
    Place *place = &comb->place[node];
    comb->teeth.items[place->tooth].sides[place->in_handle]--;
    if (set == HANDLE) {
        place->in_handle = !place->in_handle;
    } else {
        place->tooth = place->tooth == set ? NO_TOOTH : set;
    }
    comb->teeth.items[place->tooth].sides[place->in_handle]++;
    if (!place->is_listed) {
        place->is_listed = true;
        LIST_PUSH(comb->cuts->support.search, &comb->touched, node);
    }
}

static bool may_move(const Comb *comb, int node, int set) {
    const Place *place = &comb->place[node];
    if (place->tooth == NO_TOOTH) {
        return node >= comb->cuts->network->terminals &&
               (set == HANDLE || !comb->teeth.items[set].has_terminal);
    }
    const Tooth *tooth = &comb->teeth.items[place->tooth];
    return (set == HANDLE || set == place->tooth) && !tooth->has_terminal &&
           tooth->sides[place->in_handle] > 1;
}

/* Makes `node` a candidate of this pass, if it is not one yet. */
static void consider(Comb *comb, int node, int set) {
    const Graph *support = &comb->cuts->support;
    Place *place = &comb->place[node];
    place->attached = set == HANDLE ? comb->cuts->loop[node] : 0;
    for (int a = support->first_arc[node]; a < support->first_arc[node + 1]; a++) {
        place->attached += is_in(comb, support->arcs[a].to, set) * support->arcs[a].value;
    }
    if (place->visit != comb->pass) {
        place->visit = comb->pass;
        LIST_PUSH(support->search, &comb->candidates, node);
    }
}

/* Considers those ends of `node`'s edges across the set's boundary that this pass could move. */
static void consider_around(Comb *comb, int node, int set, bool growing) {
    const Graph *support = &comb->cuts->support;
    bool inside = is_in(comb, node, set);
    for (int a = support->first_arc[node]; a < support->first_arc[node + 1]; a++) {
        if (is_in(comb, support->arcs[a].to, set) != inside) {
            consider(comb, inside == growing ? support->arcs[a].to : node, set);
        }
    }
    search_spend(support->search, WORK_PER_NODE);
}

static int best_candidate(const Comb *comb, int set, bool growing, double *gain) {
    int best = NO_NODE;
    *gain = -INFINITY;
    for (int i = 0; i < comb->candidates.count; i++) {
        int node = comb->candidates.items[i];
        double attached = comb->place[node].attached;
        double its_gain = growing ? attached - 1 : 1 - attached;
        if (its_gain > *gain && is_in(comb, node, set) != growing && may_move(comb, node, set)) {
            best = node;
            *gain = its_gain;
        }
    }
    search_spend(comb->cuts->support.search, WORK_PER_CANDIDATE * comb->candidates.count);
    return best;
}

/* Returns by how much the violation has risen. */
static double reshape(Comb *comb, int set, bool growing) {
    comb->pass++;
    comb->candidates.count = comb->moves.count = 0;
    for (int i = 0; i < comb->touched.count; i++) {
        if (is_in(comb, comb->touched.items[i], set)) {
            consider_around(comb, comb->touched.items[i], set, growing);
        }
    }
    double best_total = 0;
    int best_count = 0;
    for (double total = 0; comb->moves.count < best_count + MOST_FRUITLESS_MOVES;) {
        double gain = 0;
        int node = best_candidate(comb, set, growing, &gain);
        total += gain;
        if (total < best_total - MOST_LOSS) {
            break;
        }
        toggle(comb, node, set);
        LIST_PUSH(comb->cuts->support.search, &comb->moves, node);
        consider_around(comb, node, set, growing);
        if (total > best_total + VALUE_TOLERANCE) {
            best_total = total;
            best_count = comb->moves.count;
        }
    }
    while (comb->moves.count > best_count) {
        toggle(comb, comb->moves.items[--comb->moves.count], set);
    }
    return best_total;
}

/* False if two of its teeth overlap. */
static bool load(Comb *comb, const Cut *cut) {
    while (comb->touched.count > 0) {
        comb->place[comb->touched.items[--comb->touched.count]] = (Place){0};
    }
    comb->teeth.count = 0;
    FOR_EACH_SET(set, cut) {
        LIST_PUSH(comb->cuts->support.search, &comb->teeth, (Tooth){{0}, false});
        for (int i = 1; i <= *set; i++) {
            if (comb->place[set[i]].tooth != NO_TOOTH) {
                return false;
            }
            toggle(comb, set[i], set == cut->sets ? HANDLE : comb->teeth.count - 1);
            comb->teeth.items[comb->teeth.count - 1].has_terminal |=
                set[i] < comb->cuts->network->terminals;
        }
    }
    return true;
}

/* The surplus goes up and down with the teeth's sizes. */
static void write_comb(const Comb *comb, const Cut *origin) {
    double surplus = origin->surplus - (origin->length - comb->teeth.count - origin->sets[0]);
    for (int tooth = 0; tooth < comb->teeth.count; tooth++) {
        cuts_open_set(comb->cuts);
        for (int i = 0; i < comb->touched.count; i++) {
            if (is_in(comb, comb->touched.items[i], tooth == 0 ? HANDLE : tooth)) {
                cuts_add_node(comb->cuts, comb->touched.items[i]);
                surplus += tooth > 0;
            }
        }
    }
    cuts_finish(comb->cuts, surplus);
}

void tighten_combs(Cuts *cuts) {
    Search *search = cuts->support.search;
    Comb comb = {.cuts = cuts, .place = SEARCH_ARRAY(search, Place, cuts->network->size)};
    for (int i = 0, count = cuts->pool.count; i < count; i++) {
        const Cut *cut = cuts->pool.items[i].cut;
        if (!cut->in_lp || cut->length == cut->sets[0] + 1 || !load(&comb, cut)) {
            continue;
        }
        double gain = 0;
        for (int tooth = 0; tooth < comb.teeth.count; tooth++) {
            gain += reshape(&comb, tooth == 0 ? HANDLE : tooth, true);
            gain += reshape(&comb, tooth == 0 ? HANDLE : tooth, false);
        }
        search_spend(search, 2.0 * comb.teeth.count * comb.touched.count);
        if (gain > LEAST_VIOLATION) {
            write_comb(&comb, cut);
        }
    }
}
