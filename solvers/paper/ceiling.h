/* Keeps a published model exact when a few costs dwarf the rest, as a matrix's "no road" does.
 *
 * GLPK's tolerances are relative to the largest cost. Where that proves far above the optimum, the
 * same model is solved again with its costs capped at a ceiling that no optimum can reach. */
#ifndef SOLVERS_PAPER_CEILING_H
#define SOLVERS_PAPER_CEILING_H

#include "solvers/search.h"

/* Solves the model with every distance above `ceiling` lowered to it. */
typedef void CappedModel(Search *search, const Instance *instance, const Request *request,
                         double ceiling);

void ceiling_solve(Search *search, const Instance *instance, const Request *request,
                   CappedModel *model);

#endif
