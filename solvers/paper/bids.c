/* Allocate (equations 25-29) and assign: a binary for each bid. */
#include <math.h>

#include "solvers/models.h"
#include "solvers/options.h"

typedef struct {
    Options options;
    int *bid_of; /* by column */
    int columns;
} Auction;

static void accept(void *context, const double *values) {
    const Auction *auction = context;
    SCOPED IntList accepted = {0};
    for (int column = 1; column <= auction->columns; column++) {
        if (values[column] > 0) {
            LIST_PUSH(auction->options.search, &accepted, auction->bid_of[column]);
        }
    }
    search_report(auction->options.search, accepted.items, accepted.count);
}

static void solve(Auction *auction, const Request *request, double largest) {
    const Options *options = &auction->options;
    Milp *milp = milp_new(options->search, largest);
    for (int a = 0; a < options->participants; a++) {
        bool must_win = request->model == MODEL_ASSIGN || ints_find(&request->must_win, a) >= 0;
        milp_add_row(milp, must_win ? 1 : -INFINITY, 1);
    }
    for (int lot = 0; lot < options->lots; lot++) {
        milp_add_row(milp, 1, 1);
    }
    for (const Option *option = options->items; option < options->items + options->count;
         option++) {
        if (option->bid != NO_BID) {
            auction->columns = options_add_column(options, milp, option, 1, option->price);
            auction->bid_of[auction->columns] = option->bid;
        }
    }
    milp_solve(milp, &(MilpHooks){.context = auction, .accept = accept, .states_bound = true});
    milp_delete(milp);
}

void paper_allocate(Search *search, const Instance *instance, const Request *request) {
    Auction auction = {.options = options_new(search, instance, request)};
    auction.bid_of = SEARCH_ARRAY(search, int, request->bid_count + 1);
    double largest = options_drop_hopeless(&auction.options);
    double before = INFINITY;
    while (largest * WIDEST_PRICE_RANGE < before) {
        solve(&auction, request, largest);
        before = largest;
        largest = options_drop_hopeless(&auction.options);
    }
    search_concede(search, search_best(search) - MILP_DOUBT * before);
}
