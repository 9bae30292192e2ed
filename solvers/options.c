#include "solvers/options.h"

#include <math.h>

#define WORK_PER_BID 30.0

static int *number_lots(Search *search, const Instance *instance, const Ints *cities) {
    int *lot_of = SEARCH_ARRAY(search, int, instance->n);
    for (int lot = 0; lot < cities->count; lot++) {
        lot_of[cities->items[lot]] = lot;
    }
    return lot_of;
}

static Option option_of(const Bid *bid, int position, const int *lot_of, int *lots) {
    for (int i = 0; i < bid->bundle.count; i++) {
        lots[i] = lot_of[bid->bundle.items[i]];
    }
    return (Option){position, bid->participant, bid->bundle.count, lots, bid->price};
}

/* Fills `items` and `first` from options in any order. */
static void sort_by_participant(Options *options, const Option *loose) {
    options->items = SEARCH_ARRAY(options->search, Option, options->count);
    options->first = SEARCH_ARRAY(options->search, int, options->participants + 1);
    for (int i = 0; i < options->count; i++) {
        options->first[loose[i].participant]++;
    }
    for (int a = 0; a < options->participants; a++) {
        options->first[a + 1] += options->first[a];
    }
    for (int i = options->count - 1; i >= 0; i--) {
        options->items[--options->first[loose[i].participant]] = loose[i];
    }
}

Options options_new(Search *search, const Instance *instance, const Request *request) {
    Options options = {search, request->participants, request->cities.count, 0, NULL, NULL};
    const int *lot_of = number_lots(search, instance, &request->cities);
    double *dearest = SEARCH_ARRAY(search, double, request->participants);
    request_price_limits(request, dearest);
    int size = 0;
    for (int b = 0; b < request->bid_count; b++) {
        size += request->bids[b].bundle.count;
    }
    int *lots = SEARCH_ARRAY(search, int, size + 1);
    SCOPED Option *loose = SEARCH_ARRAY(search, Option, request->bid_count + request->participants);
    for (int b = 0; b < request->bid_count; b++) {
        const Bid *bid = &request->bids[b];
        if (bid->price <= dearest[bid->participant]) {
            loose[options.count++] = option_of(bid, b, lot_of, lots);
            lots += bid->bundle.count;
        }
        search_spend(search, WORK_PER_BID);
    }
    for (int a = 0; a < request->participants && request->model == MODEL_ALLOCATE; a++) {
        if (ints_find(&request->must_win, a) < 0) {
            loose[options.count++] = (Option){.bid = NO_BID, .participant = a};
        }
    }
    sort_by_participant(&options, loose);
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
        if (options->items[taken[a]].bid != NO_BID) {
            accepted[count++] = options->items[taken[a]].bid;
        }
    }
    search_report(options->search, accepted, count);
}
