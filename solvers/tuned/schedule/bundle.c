/* Greedy insertion with bids. A timetable finds each order's place, but a bid that may decide
 * anything is taken from list_cost, so that the caller can work it out again to the last bit. */
#include <math.h>

#include "solvers/models.h"
#include "solvers/solution_lists.h"
#include "solvers/tuned/schedule/timetable.h"

/* How far rounding may part the two ways to a rise in cost, as a share of the sums involved. */
#define ROUNDING 1e-11
#define WORK_PER_COSTED_STOP 25.0

typedef struct {
    const Request *request;
    Timetable timetable;
    double cost; /* by list_cost */
    double last_bid;
    Stops trial;
    bool *is_added; /* for each of the request's orders */
} Bundle;

typedef struct {
    int index; /* among the request's orders, or -1 */
    Placing placing;
    double sum; /* its base and the rise in cost */
    double cost;
} Choice;

static double exact_cost(const Bundle *bundle, const Stops *list) {
    const Request *request = bundle->request;
    search_spend(bundle->timetable.search,
                 list->count * (WORK_PER_COSTED_STOP + search_map_work(request->rules->map)));
    return list_cost(request->rules, request->vehicles[0], list);
}

static void consider(Bundle *bundle, int index, Choice *best) {
    const Request *request = bundle->request;
    Bidding terms = request->biddings != NULL ? request->biddings[index] : (Bidding){0, INFINITY};
    if (bundle->is_added[index] || bundle->last_bid >= terms.ceiling) {
        return;
    }
    double missed = missed_cost(request->rules);
    double most = fmin(missed, fmin(terms.ceiling, best->sum) - terms.base);
    Placing placing = placing_new(request->orders.items[index],
                                  most + ROUNDING * (bundle->cost + fabs(terms.base) + missed));
    placing_try(&placing, &bundle->timetable);
    if (placing.timetable == NULL) {
        return;
    }
    stops_assign(&bundle->trial, &bundle->timetable.list);
    stops_insert_in_place(&bundle->trial, placing.order, placing.gap);
    double cost = exact_cost(bundle, &bundle->trial);
    double sum = terms.base + (cost - bundle->cost);
    if (cost - bundle->cost < missed && sum < terms.ceiling && sum < best->sum) {
        *best = (Choice){index, placing, sum, cost};
    }
}

void greedy_bundle(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    int orders = request->orders.count;
    int most =
        request->most_added > 0 && request->most_added < orders ? request->most_added : orders;
    int longest = request->lists->count + 2 * most;
    Bundle bundle = {.request = request,
                     .timetable = timetable_new(search, request->rules, request->vehicles),
                     .last_bid = request->last_bid,
                     .trial = {SEARCH_ARRAY(search, Stop, longest), .capacity = longest},
                     .is_added = SEARCH_ARRAY(search, bool, orders)};
    int *solution = SEARCH_ARRAY(search, int, INSERTION_SIZE *most);
    int count = 0;
    timetable_set(&bundle.timetable, request->lists);
    bundle.cost = exact_cost(&bundle, request->lists);
    while (count < INSERTION_SIZE * most) {
        Choice best = {.index = -1, .sum = INFINITY};
        for (int index = 0; index < orders; index++) {
            consider(&bundle, index, &best);
        }
        if (best.index < 0) {
            break;
        }
        placing_apply(&best.placing);
        bundle.cost = best.cost;
        bundle.last_bid = fmax(bundle.last_bid, best.sum);
        bundle.is_added[best.index] = true;
        solution[count++] = best.index;
        solution[count++] = best.placing.gap.fetch;
        solution[count++] = best.placing.gap.delivery;
    }
    search_report(search, solution, count);
}
