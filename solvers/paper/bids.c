/* Allocate (equations 25-29) and assign: a binary for each bid. */
#include <math.h>

#include "solvers/milp.h"
#include "solvers/models.h"

#define WIDEST_RANGE 100.0

typedef struct {
    Search *search;
    const Request *request;
    double *dearest; /* by participant: the highest price that he may pay */
    int *bid_of;     /* by column */
    int *row_of;     /* by city */
    int columns;
    int *accepted;
    double magnitude; /* of the accepted prices, summed without their signs */
} Auction;

static void accept(void *context, const double *values) {
    Auction *auction = context;
    int count = 0;
    auction->magnitude = 0;
    for (int column = 1; column <= auction->columns; column++) {
        if (values[column] > 0) {
            auction->accepted[count++] = auction->bid_of[column];
            auction->magnitude += fabs(auction->request->bids[auction->bid_of[column]].price);
        }
    }
    search_report(auction->search, auction->accepted, count);
}

static bool is_allowed(const Auction *auction, const Bid *bid) {
    return bid->price <= auction->dearest[bid->participant];
}

static double largest_price(const Auction *auction) {
    double largest = 0;
    for (int b = 0; b < auction->request->bid_count; b++) {
        const Bid *bid = &auction->request->bids[b];
        largest = is_allowed(auction, bid) ? fmax(largest, fabs(bid->price)) : largest;
    }
    return largest;
}

static void solve_allowed_bids(Auction *auction, double largest) {
    const Request *request = auction->request;
    Milp *milp = milp_new(auction->search, largest);
    for (int a = 0; a < request->participants; a++) {
        bool must_win = request->model == MODEL_ASSIGN || ints_find(&request->must_win, a) >= 0;
        milp_add_row(milp, must_win ? 1 : -INFINITY, 1);
    }
    for (int c = 0; c < request->cities.count; c++) {
        milp_add_row(milp, 1, 1);
    }
    for (int b = 0; b < request->bid_count; b++) {
        const Bid *bid = &request->bids[b];
        if (!is_allowed(auction, bid)) {
            continue;
        }
        milp_term(milp, 1 + bid->participant, 1);
        for (int i = 0; i < bid->bundle.count; i++) {
            milp_term(milp, auction->row_of[bid->bundle.items[i]], 1);
        }
        auction->columns = milp_add_integer(milp, 1, bid->price);
        auction->bid_of[auction->columns] = b;
    }
    milp_solve(milp, &(MilpHooks){.context = auction, .accept = accept, .states_bound = true});
    milp_delete(milp);
}

/* Bars the bids that cost more than the best allocation even if all the others' prices are the
 * lowest there are. */
static void bar_hopeless_bids(Auction *auction) {
    const Request *request = auction->request;
    double lowest = 0;
    for (int b = 0; b < request->bid_count; b++) {
        lowest = fmin(lowest, request->bids[b].price);
    }
    double ceiling = 2 * (auction->magnitude - lowest * request->participants);
    for (int a = 0; a < request->participants; a++) {
        auction->dearest[a] = fmin(auction->dearest[a], ceiling);
    }
}

void paper_allocate(Search *search, const Instance *instance, const Request *request) {
    Auction auction = {.search = search, .request = request};
    auction.dearest = SEARCH_ARRAY(search, double, request->participants);
    auction.bid_of = SEARCH_ARRAY(search, int, request->bid_count + 1);
    auction.accepted = SEARCH_ARRAY(search, int, request->participants);
    auction.row_of = SEARCH_ARRAY(search, int, instance->n);
    for (int i = 0; i < request->cities.count; i++) {
        auction.row_of[request->cities.items[i]] = 1 + request->participants + i;
    }
    request_price_limits(request, auction.dearest);
    /* GLPK's tolerances follow the largest price, so solve again if a few dwarf the rest. */
    double largest = largest_price(&auction);
    double before = INFINITY;
    while (largest * WIDEST_RANGE < before) {
        solve_allowed_bids(&auction, largest);
        bar_hopeless_bids(&auction);
        before = largest;
        largest = largest_price(&auction);
    }
    search_concede(search, search_best(search) - MILP_DOUBT * before);
}
