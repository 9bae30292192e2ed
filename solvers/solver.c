#include "solvers/solver.h"

#include <stdlib.h>

const char *const model_names[] = {"route",    "offer",    "mtsp",   "mtsp_s",   "cluster",
                                   "allocate", "assign",   "insert", "schedule", "insert",
                                   "insert",   "reaction", "insert", "allocate", NULL};
const char *const solver_clock_names[] = {"cpu", "work", NULL};
const char *const answer_status_names[] = {"optimal", "limit",   "interrupted",
                                           "failed",  "settled", NULL};

bool request_is_longest(const Request *request) {
    bool whole_plan = request->model == MODEL_MTSP || request->model == MODEL_MTSP_S;
    return whole_plan && request->objective == OBJECTIVE_LONGEST;
}

void request_add_route(Request *request, const Instance *instance, const Ints *route) {
    request->groups++;
    ints_append(&request->cities, route->items, route->count);
    ints_append(&request->hint, route->items, route->count);
    ints_push(&request->hint, DEPOT);
    if (instance->starts == STARTS_OWN) {
        ints_push(&request->starts, route->items[0]);
    }
}

void request_free_routes(Request *request) {
    ints_free(&request->cities);
    ints_free(&request->hint);
    ints_free(&request->starts);
}

int request_find_city(const Request *request, int city) {
    const int *first = request->cities.items;
    for (int count = request->cities.count; count > 1; count -= count / 2) {
        first += first[count / 2] <= city ? count / 2 : 0;
    }
    return request->cities.count > 0 && *first == city ? (int)(first - request->cities.items) : -1;
}

const Incumbent *answer_best(const Answer *answer) {
    int count = answer->incumbents.count;
    return count > 0 ? &answer->incumbents.items[count - 1] : NULL;
}

void answer_free(Answer *answer) {
    for (int i = 0; i < answer->incumbents.count; i++) {
        ints_free(&answer->incumbents.items[i].solution);
    }
    free(answer->incumbents.items);
    free(answer->failure);
    *answer = (Answer){0};
}
