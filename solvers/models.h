/* The formulations that the real solver chooses from. solver.h states their questions. Allocate
 * also answers assign, in which everybody must win and has a highest price. */
#ifndef SOLVERS_MODELS_H
#define SOLVERS_MODELS_H

#include "solvers/search.h"

/* As published: no added cuts and no starting solutions. The first answers route, offer, mtsp and
 * mtsp_s. */
void paper_routes(Search *search, const Instance *instance, const Request *request);
void paper_cluster(Search *search, const Instance *instance, const Request *request);
void paper_allocate(Search *search, const Instance *instance, const Request *request);

/* The same optima, as fast as we can prove them. The first answers route, offer and mtsp. */
void tuned_routes(Search *search, const Instance *instance, const Request *request);
void tuned_mtsp_s(Search *search, const Instance *instance, const Request *request);
void tuned_cluster(Search *search, const Instance *instance, const Request *request);
void tuned_allocate(Search *search, const Instance *instance, const Request *request);
/* Mtsp and mtsp_s for the least longest route. */
void tuned_longest(Search *search, const Instance *instance, const Request *request);

/* No MILP, and the same in both families. */
void cheapest_insertion(Search *search, const Instance *instance, const Request *request);

/* For live days, and the same in both families. */
void tuned_schedule(Search *search, const Instance *instance, const Request *request);
void greedy_bundle(Search *search, const Instance *instance, const Request *request);
void pick_trip(Search *search, const Instance *instance, const Request *request);
void price_groups(Search *search, const Instance *instance, const Request *request);
void pack_groups(Search *search, const Instance *instance, const Request *request);
/* Their part of solution_evaluate. */
bool lists_evaluate(const Request *request, const Ints *solution, double *objective);
/* His outlay less the orders' prices, for each second of his working_time; INFINITY if he is not in
 * time. */
double pick_loss(const Request *request, const Stops *list);
/* MODEL_PICK with prices. */
void pick_for_gain(Search *search, const Request *request);

#endif
