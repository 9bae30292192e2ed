/* solution_evaluate: the definition of each model's feasible solutions and objective. */
#include <math.h>

#include "sim/base/alloc.h"
#include "sim/base/order.h"
#include "solvers/models.h"
#include "solvers/problem/plan.h"

/* Whether `used`, which this sorts, holds each of `wanted` once and nothing else. */
static bool same_cities(Ints *used, const Ints *wanted) {
    OWNED Ints sorted = ints_sorted(wanted);
    ints_sort(used);
    return ints_equal(used, &sorted);
}

static bool keeps_start(const Request *request, int group, const int *cities, int count) {
    if (request->starts.count == 0) {
        return true;
    }
    int at =
        ints_find(&(Ints){.items = (int *)cities, .count = count}, request->starts.items[group]);
    return request->model == MODEL_CLUSTER ? at >= 0 : at == 0;
}

static bool is_insertion(const Instance *instance, const Request *request, const Ints *solution) {
    const Ints *route = &request->hint;
    if (solution->count != route->count + 1) {
        return false;
    }
    int at = ints_common_prefix(route, solution);
    bool valid = ints_find(&request->cities, solution->items[at]) >= 0 &&
                 (at > 0 || instance->starts == STARTS_DEPOT);
    for (; valid && at < route->count; at++) {
        valid = solution->items[at + 1] == route->items[at];
    }
    return valid;
}

static bool is_route(const Request *request, const Ints *solution) {
    OWNED Ints used = ints_sorted(solution);
    bool drop_allowed = request->model == MODEL_ROUTE;
    if (request->model == MODEL_OFFER) {
        int gap = LESSER(ints_common_prefix(&used, &request->cities), request->cities.count - 1);
        drop_allowed = ints_find(&request->barred, request->cities.items[gap]) < 0;
        ints_push(&used, request->cities.items[gap]);
    }
    return drop_allowed && same_cities(&used, &request->cities) &&
           keeps_start(request, 0, solution->items, solution->count);
}

static bool is_partition(const Request *request, const Ints *solution) {
    OWNED Ints used = {0};
    bool valid = true;
    int group = 0;
    int size = 0;
    for (int i = 0; valid && i < solution->count; i++) {
        if (solution->items[i] != DEPOT) {
            ints_push(&used, solution->items[i]);
            size++;
            continue;
        }
        valid = group < request->groups && size > 0 &&
                (request->sizes == NULL || size == request->sizes[group]) &&
                keeps_start(request, group, solution->items + i - size, size);
        group++;
        size = 0;
    }
    return valid && size == 0 && group == request->groups && same_cities(&used, &request->cities);
}

static double diameter(const Instance *instance, const int *cities, int count) {
    double longest = 0;
    for (int i = 0; i < count; i++) {
        for (int j = instance->symmetric ? i + 1 : 0; j < count; j++) {
            longest = fmax(longest, instance_distance(instance, cities[i], cities[j]));
        }
    }
    return longest;
}

/* Of the routes' lengths, or of the groups' diameters. */
static Lengths measure_partition(const Instance *instance, Model model, const Ints *solution) {
    Lengths lengths = {0};
    for (int start = 0, end = 0; end < solution->count; end++) {
        if (solution->items[end] == DEPOT) {
            double length = (model == MODEL_CLUSTER ? diameter : route_length)(
                instance, solution->items + start, end - start);
            lengths = lengths_with(lengths, length);
            start = end + 1;
        }
    }
    return lengths;
}

void request_price_limits(const Request *request, double *limits) {
    for (int a = 0; a < request->participants; a++) {
        limits[a] = request->model == MODEL_ASSIGN ? -INFINITY : INFINITY;
    }
    for (int b = 0; request->model == MODEL_ASSIGN && b < request->bid_count; b++) {
        const Bid *bid = &request->bids[b];
        if (bid->bundle.items[0] == request->cities.items[bid->participant]) {
            limits[bid->participant] = bid->price;
        }
    }
}

static bool evaluate_bids(const Request *request, const Ints *solution, double *objective) {
    OWNED Ints winners = {0};
    OWNED Ints used = {0};
    OWNED double *limits = NEW_ARRAY(double, request->participants);
    request_price_limits(request, limits);
    bool valid = true;
    *objective = 0;
    for (int i = 0; valid && i < solution->count; i++) {
        valid = solution->items[i] >= 0 && solution->items[i] < request->bid_count;
        if (valid) {
            const Bid *bid = &request->bids[solution->items[i]];
            valid =
                ints_find(&winners, bid->participant) < 0 && bid->price <= limits[bid->participant];
            ints_push(&winners, bid->participant);
            ints_append(&used, bid->bundle.items, bid->bundle.count);
            *objective += bid->price;
        }
    }
    for (int i = 0; valid && i < request->must_win.count; i++) {
        valid = ints_find(&winners, request->must_win.items[i]) >= 0;
    }
    return valid && same_cities(&used, &request->cities);
}

bool solution_evaluate(const Instance *instance, const Request *request, Incumbent *incumbent) {
    const Ints *solution = &incumbent->solution;
    Model model = request->model;
    Lengths lengths = {0};
    bool valid = false;
    if (request->rules != NULL) {
        valid = lists_evaluate(request, solution, &lengths.total);
    } else if (model == MODEL_ALLOCATE || model == MODEL_ASSIGN) {
        valid = evaluate_bids(request, solution, &lengths.total);
    } else if (model == MODEL_ROUTE || model == MODEL_OFFER || model == MODEL_INSERT) {
        valid = model == MODEL_INSERT ? is_insertion(instance, request, solution)
                                      : is_route(request, solution);
        lengths.total = valid ? route_length(instance, solution->items, solution->count) : 0;
    } else {
        valid = is_partition(request, solution);
        lengths = valid ? measure_partition(instance, model, solution) : lengths;
    }
    incumbent->total = model == MODEL_CLUSTER ? lengths.longest : lengths.total;
    incumbent->objective = request_is_longest(request) ? lengths.longest : incumbent->total;
    return valid;
}
