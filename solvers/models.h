/* The formulations that the live solver chooses from. solver.h states their questions. */
#ifndef SOLVERS_MODELS_H
#define SOLVERS_MODELS_H

#include "solvers/search.h"

/* As published: no added cuts and no starting solutions. */
void paper_route(Search *search, const Instance *instance, const Request *request);
void paper_offer(Search *search, const Instance *instance, const Request *request);
void paper_mtsp(Search *search, const Instance *instance, const Request *request);
void paper_mtsp_s(Search *search, const Instance *instance, const Request *request);
void paper_cluster(Search *search, const Instance *instance, const Request *request);
void paper_allocate(Search *search, const Instance *instance, const Request *request);
void paper_assign(Search *search, const Instance *instance, const Request *request);

/* The same optima, as fast as we can prove them. */
void tuned_route(Search *search, const Instance *instance, const Request *request);
void tuned_offer(Search *search, const Instance *instance, const Request *request);
void tuned_mtsp(Search *search, const Instance *instance, const Request *request);
void tuned_mtsp_s(Search *search, const Instance *instance, const Request *request);
void tuned_cluster(Search *search, const Instance *instance, const Request *request);
void tuned_allocate(Search *search, const Instance *instance, const Request *request);
void tuned_assign(Search *search, const Instance *instance, const Request *request);
/* Mtsp and mtsp_s for the least longest route. */
void tuned_longest(Search *search, const Instance *instance, const Request *request);

/* No MILP, and the same in both families. */
void cheapest_insertion(Search *search, const Instance *instance, const Request *request);

#endif
