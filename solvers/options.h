/* Allocate and assign as one problem: each participant takes exactly one of his options, and each
 * offered city is in exactly one option taken. An option is a bid that he may pay, or nothing. */
#ifndef SOLVERS_OPTIONS_H
#define SOLVERS_OPTIONS_H

#include "solvers/milp.h"

/* GLPK's tolerances follow the largest price, so a model solves again if a few dwarfed the rest by
 * this much. */
#define WIDEST_PRICE_RANGE 100.0

enum { NO_BID = -1 };

typedef struct {
    int bid; /* its position in the request, or NO_BID */
    int participant;
    int size;
    const int *lots; /* the positions of its cities among those offered */
    double price;
} Option;

typedef struct {
    Search *search;
    int participants;
    int lots;
    int count;
    Option *items; /* by participant */
    int *first;    /* by participant, and one more: where his options begin */
} Options;

Options options_new(Search *search, const Instance *instance, const Request *request);
/* Drops those that cost far more than the best solution so far, whatever the others take. Returns
 * the largest price that is left, without its sign. */
double options_drop_hopeless(Options *options);
/* For a MILP whose rows are the participants, then the cities. Returns the column. */
int options_add_column(const Options *options, Milp *milp, const Option *option, double upper,
                       double cost);
/* Reports the solution in which participant a takes items[taken[a]]. */
void options_report(const Options *options, const int *taken);

#endif
