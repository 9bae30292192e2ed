#include "solvers/options.h"

#include <math.h>

#define WORK_PER_BID 30.0

static Option option_of(const Bid *bid, int position, const int *lot_of, int *lots) {
    for (int i = 0; i < bid->bundle.count; i++) {
        lots[i] = lot_of[bid->bundle.items[i]];
    }
    return (Option){position, bid->participant, bid->bundle.count, lots, bid->price};
}

Options options_new(Search *search, const Instance *instance, const Request *request) {
    Options options = {search, request->participants, request->cities.count, 0, NULL, NULL};
    options.items = SEARCH_ARRAY(search, Option, request->bid_count + request->participants);
    options.first = SEARCH_ARRAY(search, int, request->participants + 1);
    int *lot_of = SEARCH_ARRAY(search, int, instance->n);
    for (int lot = 0; lot < options.lots; lot++) {
        lot_of[request->cities.items[lot]] = lot;
    }
    double *dearest = SEARCH_ARRAY(search, double, request->participants);
    request_price_limits(request, dearest);
    int size = 0;
    for (int b = 0; b < request->bid_count; b++) {
        SEARCH_ASSERT(search,
                      b == 0 || request->bids[b - 1].participant <= request->bids[b].participant);
        size += request->bids[b].bundle.count;
    }
    int *lots = SEARCH_ARRAY(search, int, size + 1);
    for (int a = 0, b = 0; a < request->participants; options.first[++a] = options.count) {
        for (; b < request->bid_count && request->bids[b].participant == a; b++) {
            if (request->bids[b].price <= dearest[a]) {
                options.items[options.count++] = option_of(&request->bids[b], b, lot_of, lots);
                lots += request->bids[b].bundle.count;
            }
            search_spend(search, WORK_PER_BID);
        }
        if (request->model == MODEL_ALLOCATE && ints_find(&request->must_win, a) < 0) {
            options.items[options.count++] = (Option){.bid = NO_BID, .participant = a};
        }
    }
    return options;
}

double options_drop_hopeless(Options *options) {
    double lowest = 0;
    for (int i = 0; i < options->count; i++) {
        lowest = fmin(lowest, options->items[i].price);
    }
    double ceiling = 2 * (fabs(search_best(options->search)) - lowest * options->participants);
    double largest = 0;
    int kept = 0;
    for (int a = 0, i = 0; a < options->participants; a++) {
        options->first[a] = kept;
        for (; i < options->first[a + 1]; i++) {
            if (options->items[i].price <= ceiling) {
                largest = fmax(largest, fabs(options->items[i].price));
                options->items[kept++] = options->items[i];
            }
        }
    }
    search_spend(options->search, WORK_PER_BID * options->count);
    options->count = options->first[options->participants] = kept;
    return largest;
}

int options_add_column(const Options *options, Milp *milp, const Option *option, double upper,
                       double cost) {
    milp_term(milp, 1 + option->participant, 1);
    for (int i = 0; i < option->size; i++) {
        milp_term(milp, 1 + options->participants + option->lots[i], 1);
    }
    return milp_add_integer(milp, upper, cost);
}

void options_report(const Options *options, const int *taken) {
    SCOPED int *accepted = SEARCH_ARRAY(options->search, int, options->participants);
    int count = 0;
    for (int a = 0; a < options->participants; a++) {
        SEARCH_ASSERT(options->search, options->items[taken[a]].participant == a);
        if (options->items[taken[a]].bid != NO_BID) {
            accepted[count++] = options->items[taken[a]].bid;
        }
    }
    search_report(options->search, accepted, count);
}
