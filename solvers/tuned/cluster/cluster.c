/* The tuned clustering: a search over the diameter, each step of which is a graph colouring.
 *
 * Local search lowers the best diameter. Then a MILP decides whether anything less is possible,
 * first for the few points that the local search found hardest, since a proof for some holds for
 * all. Both work in rounds of growing effort, so that neither starves the other. */
#include <math.h>
#include <string.h>

#include "sim/base/order.h"
#include "solvers/models.h"
#include "solvers/tuned/cluster/colouring.h"
#include "solvers/tuned/cluster/repair.h"

#define FIRST_EFFORT_PER_POINT 20e3
#define EFFORT_GROWTH 3.0
#define REPAIR_SHARE 0.2
#define EFFORT_PER_BINARY 5e3
#define MOST_BINARIES 1e5
enum { SMALLEST_CORE = 64, REPAIR_FAILURES = 4, UNDECIDED_DIAMETERS = 3 };

typedef struct {
    Search *search;
    Points points;
    SizeClasses sizes; /* empty if none are asked for */
    Random random;
    double effort;
    double bound;
    int *best;  /* a grouping */
    int *trial; /* another */
    int *evictions;
    int *hardest; /* the points: the starts, then the most evicted */
    int *core;
    int *colours;
} Clustering;

static void raise_bound(Clustering *clustering, double bound) {
    clustering->bound = fmax(clustering->bound, bound);
    search_bound(clustering->search, bound);
}

static bool is_proven(const Clustering *clustering) {
    return clustering->bound >= search_best(clustering->search);
}

static void report_trial(Clustering *clustering) {
    if (points_report(&clustering->points, clustering->trial)) {
        memcpy(clustering->best, clustering->trial, (size_t)clustering->points.count * sizeof(int));
    }
}

/* Below `top` by a share of the way down to the bound, and by at least one bit. */
static double below(const Clustering *clustering, double top, double share) {
    return fmin(top - share * (top - clustering->bound), nextafter(top, 0));
}

static int by_hardness(const void *a, const void *b, void *context) {
    const int *evictions = context;
    int order = evictions[*(const int *)b] - evictions[*(const int *)a];
    return order != 0 ? order : order_ints(a, b);
}

/* Takes shorter steps after each failure, and ends with a failure at the shortest. */
static void lower_by_repair(Clustering *clustering) {
    int count = clustering->points.count;
    for (int failures = 0; failures < REPAIR_FAILURES && !is_proven(clustering);) {
        double share = failures + 1 < REPAIR_FAILURES ? 0.25 / (1 << (2 * failures)) : 0;
        memcpy(clustering->trial, clustering->best, (size_t)count * sizeof(int));
        if (cluster_repair(&clustering->points,
                           below(clustering, search_best(clustering->search), share),
                           REPAIR_SHARE * clustering->effort, &clustering->random,
                           clustering->trial, clustering->evictions)) {
            report_trial(clustering);
        } else {
            failures++;
        }
    }
    int starts = clustering->points.starts;
    qsort_r(clustering->hardest + starts, (size_t)(count - starts), sizeof(int), by_hardness,
            clustering->evictions);
    search_spend(clustering->search, 80.0 * count);
}

/* Colours the first `count` points of the core, and raises the bound if that is impossible. */
static MilpOutcome colour_core(Clustering *clustering, int count, double diameter,
                               const SizeClasses *sizes) {
    SCOPED Conflicts graph = conflicts_new(&clustering->points, clustering->core, count, diameter);
    Colouring colouring = {&graph,
                           clustering->points.request->groups,
                           sizes,
                           clustering->effort,
                           clustering->colours,
                           clustering->points.request->sizes};
    double binaries = (double)count * colouring.colours;
    MilpOutcome outcome = count == 0 ? MILP_SOLVED : MILP_UNFINISHED;
    if (count > 0 && !colour_by_cover(&colouring, &outcome) &&
        binaries <= fmin(MOST_BINARIES, clustering->effort / EFFORT_PER_BINARY)) {
        outcome = colour_by_assignment(&colouring);
    }
    if (outcome == MILP_EXHAUSTED) {
        raise_bound(clustering, graph.nearest);
    }
    return outcome;
}

/* Reports the grouping in which the first `coloured` points of the core have their colours, and
 * each of the others the first group without a conflict. */
static void complete_colouring(Clustering *clustering, int coloured, double diameter) {
    const Points *points = &clustering->points;
    const int *core = clustering->core;
    /* The last point, counting from 1, that found a conflict in each group. */
    SCOPED int *barred = SEARCH_ARRAY(clustering->search, int, points->request->groups);
    for (int i = 0; i < points->count; i++) {
        for (int j = 0; i >= coloured && j < i; j++) {
            if (points_span(points, core[i], core[j]) > diameter) {
                barred[clustering->trial[core[j]]] = i + 1;
            }
        }
        int group = i < coloured ? clustering->colours[i] : 0;
        while (barred[group] == i + 1) {
            group++;
        }
        clustering->trial[core[i]] = group;
        search_spend(clustering->search, (points->span_work + 2) * i);
    }
    report_trial(clustering);
}

/* Colours the `count` hardest points, with groups of any size. */
static MilpOutcome colour_hardest(Clustering *clustering, int count, double diameter) {
    memcpy(clustering->core, clustering->hardest, (size_t)count * sizeof(int));
    SCOPED Conflicts graph = conflicts_new(&clustering->points, clustering->core, count, diameter);
    int kept = conflicts_reduce(&graph, clustering->points.request->groups, clustering->core);
    MilpOutcome outcome = colour_core(clustering, kept, diameter, NULL);
    if (outcome == MILP_SOLVED && count == clustering->points.count &&
        clustering->sizes.count == 0) {
        complete_colouring(clustering, kept, diameter);
    }
    return outcome;
}

/* Looks for a grouping within `diameter`, or for proof that there is none. */
static MilpOutcome decide(Clustering *clustering, double diameter) {
    int all = clustering->points.count;
    double most = sqrt(clustering->effort / (4 * clustering->points.span_work));
    MilpOutcome outcome = MILP_SOLVED;
    for (int count = 0; outcome == MILP_SOLVED && count < all;) {
        count = (int)fmin(all, fmax(clustering->points.starts + SMALLEST_CORE, 2 * count));
        outcome = count > most ? MILP_UNFINISHED : colour_hardest(clustering, count, diameter);
    }
    if (outcome == MILP_EXHAUSTED || clustering->sizes.count == 0 || all > most) {
        return outcome;
    }
    for (int p = 0; p < all; p++) {
        clustering->core[p] = p;
    }
    outcome = colour_core(clustering, all, diameter, &clustering->sizes);
    if (outcome == MILP_SOLVED) {
        complete_colouring(clustering, all, diameter);
    }
    return outcome;
}

/* Tries to prove the best optimal. Failing that, bisects for a bound that is easier to prove. */
static void raise_by_proof(Clustering *clustering) {
    double top = search_best(clustering->search);
    double share = 0;
    for (int step = 0; step < UNDECIDED_DIAMETERS && clustering->bound < top; step++) {
        double diameter = below(clustering, top, share);
        MilpOutcome outcome = decide(clustering, diameter);
        if (outcome == MILP_SOLVED) {
            top = search_best(clustering->search);
            step--;
        } else if (outcome == MILP_UNFINISHED) {
            top = diameter;
            share = 0.5;
        }
    }
}

void tuned_cluster(Search *search, const Instance *instance, const Request *request) {
    int count = request->cities.count;
    Clustering clustering = {.search = search, .points = points_new(search, instance, request)};
    if (request->sizes != NULL) {
        clustering.sizes = size_classes_new(search, request->sizes, request->groups);
    }
    clustering.best = SEARCH_ARRAY(search, int, count);
    clustering.trial = SEARCH_ARRAY(search, int, count);
    clustering.evictions = SEARCH_ARRAY(search, int, count);
    clustering.hardest = search_range(search, count);
    clustering.core = SEARCH_ARRAY(search, int, count);
    clustering.colours = SEARCH_ARRAY(search, int, count);
    raise_bound(&clustering, points_group_greedily(&clustering.points, clustering.trial));
    report_trial(&clustering);
    if (request->sizes != NULL && request->groups > 1) {
        raise_bound(&clustering, points_company_bound(&clustering.points, clustering.bound));
    }
    clustering.effort = FIRST_EFFORT_PER_POINT * count;
    while (request->groups > 1 && !is_proven(&clustering)) {
        lower_by_repair(&clustering);
        raise_by_proof(&clustering);
        clustering.effort *= EFFORT_GROWTH;
    }
}
