/* Rao's and Saglam's clusterings: a binary for each city and group, and a row for each pair of
 * cities and each group. */
#include <math.h>

#include "solvers/milp.h"
#include "solvers/models.h"

/* Shares of the largest distance. A coefficient below NEGLIGIBLE unsettles GLPK, and counts as 0.
 * And GLPK lets binaries stray, so that its diameter may be off by up to SLIP. */
#define NEGLIGIBLE 1e-5
#define SLIP 1e-6
#define ROUNDING 1e-12

typedef struct {
    Search *search;
    const Instance *instance;
    const Request *request;
    int *solution;
    /* The least diameter lies between these. Distances are measured from the floor, and cut off at
     * the ceiling. At first that changes none of them. */
    double floor;
    double ceiling;
} Clustering;

static double span(const Clustering *clustering, int i, int j) {
    const int *cities = clustering->request->cities.items;
    search_spend(clustering->search, 2 * search_distance_work(clustering->instance));
    return fmax(instance_distance(clustering->instance, cities[i], cities[j]),
                instance_distance(clustering->instance, cities[j], cities[i]));
}

/* The longest span below `limit`, or 0. */
static double longest_below(const Clustering *clustering, double limit) {
    double longest = 0;
    for (int i = 0; i < clustering->request->cities.count; i++) {
        for (int j = 0; j < i; j++) {
            double d = span(clustering, i, j);
            longest = d < limit ? fmax(longest, d) : longest;
        }
    }
    return longest;
}

static int member(const Request *request, int city, int group) {
    return 1 + city * request->groups + group;
}

static void accept(void *context, const double *values) {
    Clustering *clustering = context;
    const Request *request = clustering->request;
    int count = 0;
    for (int group = 0; group < request->groups; group++) {
        for (int i = 0; i < request->cities.count; i++) {
            if (values[member(request, i, group)] > 0) {
                clustering->solution[count++] = request->cities.items[i];
            }
        }
        clustering->solution[count++] = DEPOT;
    }
    search_report(clustering->search, clustering->solution, count);
}

static void add_members(Milp *milp, const Request *request) {
    for (int column = 0; column < request->cities.count * request->groups; column++) {
        milp_add_integer(milp, 1, 0);
    }
    for (int i = 0; i < request->cities.count; i++) {
        for (int group = 0; group < request->groups; group++) {
            milp_term(milp, member(request, i, group), 1);
        }
        milp_add_row(milp, 1, 1);
    }
    for (int group = 0; group < request->groups; group++) {
        for (int i = 0; i < request->cities.count; i++) {
            milp_term(milp, member(request, i, group), 1);
        }
        if (request->sizes != NULL) {
            milp_add_row(milp, request->sizes[group], request->sizes[group]);
        } else {
            milp_add_row(milp, 1, INFINITY);
        }
    }
    for (int group = 0; group < request->starts.count; group++) {
        int start = ints_find(&request->cities, request->starts.items[group]);
        glp_set_col_bnds(milp->lp, member(request, start, group), GLP_FX, 1, 1);
    }
}

/* diameter >= d[i,j] (x[i,group] + x[j,group] - 1), in GLPK's unit of cost. */
static void add_pairs(const Clustering *clustering, Milp *milp, int group, int diameter) {
    const Request *request = clustering->request;
    for (int i = 0; i < request->cities.count; i++) {
        for (int j = i + 1; j < request->cities.count; j++) {
            double d = fmin(span(clustering, i, j), clustering->ceiling);
            d -= clustering->floor;
            d = d > NEGLIGIBLE * (clustering->ceiling - clustering->floor) ? d * milp->scale : 0;
            milp_term(milp, member(request, i, group), d);
            milp_term(milp, member(request, j, group), d);
            milp_term(milp, diameter, -1);
            milp_add_row(milp, -INFINITY, d);
        }
    }
}

static void solve(Clustering *clustering) {
    const Request *request = clustering->request;
    Milp *milp = milp_new(clustering->search, clustering->ceiling - clustering->floor);
    add_members(milp, request);
    int largest = milp_add_real(milp, 0, INFINITY, 1 / milp->scale);
    for (int group = 0; group < request->groups; group++) {
        int diameter = largest;
        if (request->cluster_rows == CLUSTER_SAGLAM) {
            diameter = milp_add_real(milp, 0, INFINITY, 0);
            milp_term(milp, largest, 1);
            milp_term(milp, diameter, -1);
            milp_add_row(milp, 0, INFINITY);
        }
        add_pairs(clustering, milp, group, diameter);
    }
    milp_solve(milp, &(MilpHooks){.context = clustering, .accept = accept, .states_bound = true});
    milp_delete(milp);
}

/* Where another distance lies within GLPK's doubt below the answer, which is rare on a map, the
 * model is solved again with that narrow range magnified. */
void paper_cluster(Search *search, const Instance *instance, const Request *request) {
    Clustering clustering = {.search = search, .instance = instance, .request = request};
    clustering.solution = SEARCH_ARRAY(search, int, request->cities.count + request->groups);
    clustering.ceiling = longest_below(&clustering, INFINITY);
    do {
        solve(&clustering);
        double width = clustering.ceiling - clustering.floor;
        clustering.ceiling = search_best(search);
        if (clustering.ceiling - clustering.floor > 2 * NEGLIGIBLE * width) {
            clustering.floor = clustering.ceiling - SLIP * width;
        }
    } while (clustering.ceiling > 0 &&
             longest_below(&clustering, clustering.ceiling * (1 - ROUNDING)) >= clustering.floor);
    search_concede(search, clustering.ceiling * (1 - ROUNDING));
}
