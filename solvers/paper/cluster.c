/* Rao's and Saglam's clusterings: a binary for each city and group, and a row for each pair of
 * cities and each group. */
#include <math.h>

#include "solvers/milp.h"
#include "solvers/models.h"
#include "solvers/paper/ceiling.h"

typedef struct {
    Milp *milp;
    const Request *request;
    int *solution;
} Clustering;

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
    search_report(clustering->milp->search, clustering->solution, count);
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
}

/* diameter >= d[i,j] (x[i,group] + x[j,group] - 1), with the ceiling as the unit of length. */
static void add_pairs(Milp *milp, const Instance *instance, const Request *request, int group,
                      int diameter, double ceiling) {
    const int *cities = request->cities.items;
    for (int i = 0; i < request->cities.count; i++) {
        for (int j = i + 1; j < request->cities.count; j++) {
            double d = fmax(instance_distance(instance, cities[i], cities[j]),
                            instance_distance(instance, cities[j], cities[i]));
            d = d < ceiling ? d / ceiling : 1;
            milp_term(milp, member(request, i, group), d);
            milp_term(milp, member(request, j, group), d);
            milp_term(milp, diameter, -1);
            milp_add_row(milp, -INFINITY, d);
        }
    }
}

static void solve_clustering(Search *search, const Instance *instance, const Request *request,
                             double ceiling) {
    Milp *milp = milp_new(search, ceiling);
    Clustering clustering = {.milp = milp, .request = request};
    clustering.solution = SEARCH_ARRAY(search, int, request->cities.count + request->groups);
    add_members(milp, request);
    int largest = milp_add_real(milp, 0, INFINITY, ceiling);
    for (int group = 0; group < request->groups; group++) {
        int diameter = largest;
        if (request->cluster_rows == CLUSTER_SAGLAM) {
            diameter = milp_add_real(milp, 0, INFINITY, 0);
            milp_term(milp, largest, 1);
            milp_term(milp, diameter, -1);
            milp_add_row(milp, 0, INFINITY);
        }
        add_pairs(milp, instance, request, group, diameter, ceiling);
    }
    milp_solve(milp, &(MilpHooks){.context = &clustering, .accept = accept, .states_bound = true});
    milp_delete(milp);
}

void paper_cluster(Search *search, const Instance *instance, const Request *request) {
    ceiling_solve(search, instance, request, solve_clustering);
}
