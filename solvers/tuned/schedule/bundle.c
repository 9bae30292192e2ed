/* Greedy insertion with bids. A timetable finds each order's place, but a bid that may decide
 * anything is taken from list_cost, so that the caller can work it out again to the last bit. */
#include <math.h>

#include "solvers/models.h"
#include "solvers/tuned/schedule/timetable.h"

/* How far rounding may part the two ways to a rise in cost, as a share of the sums involved. */
#define ROUNDING 1e-11
#define WORK_PER_COSTED_ITEM 25.0

typedef struct {
    const Request *request;
    Timetable timetable;
    double cost; /* by list_cost */
    double last_bid;
    Ints trial;
    bool *is_added; /* for each of the request's cities */
    double *bases;  /* likewise */
} Bundle;

typedef struct {
    int index; /* among the request's cities, or -1 */
    Placing placing;
    double sum; /* its base and the rise in cost */
    double cost;
} Choice;

static double exact_cost(const Bundle *bundle, const Ints *list) {
    const Request *request = bundle->request;
    search_spend(bundle->timetable.search,
                 list->count * (WORK_PER_COSTED_ITEM + search_distance_work(request->rules->map)));
    return list_cost(request->rules, request->vehicles[0], list);
}

static void consider(Bundle *bundle, int index, Choice *best) {
    const Request *request = bundle->request;
    double ceiling = request->ceilings != NULL ? request->ceilings[index] : INFINITY;
    if (bundle->is_added[index] || bundle->last_bid >= ceiling) {
        return;
    }
    int order = request->cities.items[index];
    double base = bundle->bases[index];
    double missed = missed_cost(request->rules);
    double most = fmin(missed, fmin(ceiling, best->sum) - base);
    Placing placing =
        placing_new(request->rules, order, most + ROUNDING * (bundle->cost + fabs(base) + missed));
    placing_try(&placing, &bundle->timetable);
    if (placing.timetable == NULL) {
        return;
    }
    placing_write(&placing, &bundle->trial);
    double cost = exact_cost(bundle, &bundle->trial);
    double rise = cost - bundle->cost;
    if (rise < missed && base + rise < ceiling && base + rise < best->sum) {
        *best = (Choice){.index = index, .placing = placing, .sum = base + rise, .cost = cost};
    }
}

static void report(Bundle *bundle, const Ints *added) {
    const Ints *list = &bundle->timetable.list;
    int *solution = bundle->trial.items;
    for (int i = 0; i < list->count; i++) {
        solution[i] = list->items[i];
    }
    solution[list->count] = END_OF_LIST;
    for (int i = 0; i < added->count; i++) {
        solution[list->count + 1 + i] = added->items[i];
    }
    search_report(bundle->timetable.search, solution, list->count + 1 + added->count);
}

void greedy_bundle(Search *search, const Instance *instance, const Request *request) {
    int orders = request->cities.count;
    Bundle bundle = {
        .request = request,
        .timetable = {.search = search, .rules = request->rules, .vehicle = request->vehicles},
        .last_bid = request->last_bid,
        .trial.items = SEARCH_ARRAY(search, int, request->hint.count + 3 * orders + 1),
        .is_added = SEARCH_ARRAY(search, bool, orders),
        .bases = SEARCH_ARRAY(search, double, orders)};
    for (int i = 0; i < orders; i++) {
        bundle.bases[i] = bid_base(request->rules, request->cities.items[i]);
    }
    search_spend(search, orders * search_distance_work(instance));
    Ints added = {.items = SEARCH_ARRAY(search, int, orders)};
    timetable_set(&bundle.timetable, &request->hint);
    bundle.cost = exact_cost(&bundle, &request->hint);
    for (int i = 0; i < request->hint.count; i++) {
        int index = request_find_city(request, request->hint.items[i]);
        if (index >= 0) {
            bundle.is_added[index] = true;
        }
    }
    while (added.count < (request->most_added > 0 ? request->most_added : orders)) {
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
        added.items[added.count++] = best.placing.order;
    }
    report(&bundle, &added);
}
