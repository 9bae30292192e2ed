/* Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger): of any three cities, at most one
 * route visits two or more. */
#include "solvers/tuned/sized/listed.h"

enum { MOST_TRIPLES = 40, CANDIDATES = 400, MOST_AT_A_CITY = 4 };
#define LEAST_VIOLATION 0.03

typedef struct {
    double violation;
    int cities[3];
} Triple;

typedef struct {
    const Sized *sized;
    int used;         /* routes with a positive value */
    double *values;   /* by used route */
    bool *visits;     /* by city * used + route */
    double *together; /* by pair of cities: the value of the routes that visit both */
    Triple worst[CANDIDATES + 1];
    int count;
} Triples;

static void tabulate(Search *search, Triples *triples, const Master *master) {
    int nodes = master->sized->nodes;
    const double *values = master->milp->values + 1;
    for (int r = 0; r < master->routes.count; r++) {
        triples->used += values[r] > NEGLIGIBLE;
    }
    triples->values = SEARCH_ARRAY(search, double, triples->used);
    triples->visits = SEARCH_ARRAY(search, bool, nodes * triples->used);
    triples->together = SEARCH_ARRAY(search, double, nodes *nodes);
    for (int r = 0, at = 0; r < master->routes.count; r++) {
        if (values[r] > NEGLIGIBLE) {
            const int *route = route_at(&master->routes, r);
            for (const int *a = route; *a != 0; a++) {
                triples->visits[*a * triples->used + at] = true;
                for (const int *b = route; *b != 0; b++) {
                    triples->together[*a * nodes + *b] += values[r];
                }
            }
            triples->values[at++] = values[r];
        }
    }
}

static void test_triple(Triples *triples, int a, int b, int c, double pairs) {
    Triple triple = {pairs - 1, {a, b, c}};
    const bool *visits = triples->visits;
    int used = triples->used;
    for (int r = 0; r < used; r++) {
        triple.violation -= 2 * triples->values[r] *
                            (visits[a * used + r] & visits[b * used + r] & visits[c * used + r]);
    }
    search_spend(triples->sized->search, 1.5 * used);
    if (triple.violation > LEAST_VIOLATION) {
        int at = triples->count;
        for (; at > 0 && triples->worst[at - 1].violation < triple.violation; at--) {
            triples->worst[at] = triples->worst[at - 1];
        }
        triples->worst[at] = triple;
        triples->count += triples->count < CANDIDATES;
    }
}

/* Each pair of a violated triple shares some route. */
static void test_all(Triples *triples) {
    int nodes = triples->sized->nodes;
    const double *together = triples->together;
    for (int a = 1; a < nodes; a++) {
        for (int b = a + 1; b < nodes; b++) {
            double ab = together[a * nodes + b];
            for (int c = b + 1; ab > 0 && c < nodes; c++) {
                double pairs = ab + together[a * nodes + c] + together[b * nodes + c];
                if (pairs > 1 + LEAST_VIOLATION) {
                    test_triple(triples, a, b, c, pairs);
                }
            }
            search_spend(triples->sized->search, ab > 0 ? nodes - b : 2);
        }
    }
}

void sized_triples_cut(Master *master) {
    SCOPED Search *search = search_region(master->sized->search);
    Triples triples = {.sized = master->sized};
    tabulate(search, &triples, master);
    test_all(&triples);
    bool *inside = SEARCH_ARRAY(search, bool, master->sized->nodes);
    int *cuts_at = SEARCH_ARRAY(search, int, master->sized->nodes);
    for (int t = 0, added = 0; t < triples.count && added < MOST_TRIPLES; t++) {
        const int *cities = triples.worst[t].cities;
        if (cuts_at[cities[0]] < MOST_AT_A_CITY && cuts_at[cities[1]] < MOST_AT_A_CITY &&
            cuts_at[cities[2]] < MOST_AT_A_CITY) {
            inside[cities[0]] = inside[cities[1]] = inside[cities[2]] = true;
            master_add_cut(master, CUT_PAIRS, inside, 1);
            for (int i = 0; i < 3; i++) {
                inside[cities[i]] = false;
                cuts_at[cities[i]]++;
            }
            added++;
        }
    }
}
