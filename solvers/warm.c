#include "solvers/warm.h"

#include <string.h>

#include "solvers/models.h"
#include "solvers/problem/generate.h"

enum { CITIES = 12, GROUPS = 3, TOUCHED_BYTES = 512 << 10 };

static void touch_heap(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    memset(search_alloc(search, TOUCHED_BYTES, 1), 1, TOUCHED_BYTES);
    search_report(search, request->cities.items, request->cities.count);
}

void solvers_warm_up(void) {
    static const struct {
        SearchFunction *solve;
        Model model;
    } calls[] = {{touch_heap, MODEL_ROUTE},
                 {tuned_routes, MODEL_MTSP},
                 {tuned_mtsp_s, MODEL_MTSP_S},
                 {tuned_cluster, MODEL_CLUSTER},
                 {paper_routes, MODEL_ROUTE}};
    Instance *instance = generate_instance(GENERATOR_UNIFORM, CITIES + 1, GROUPS, 0);
    Request request = {.groups = GROUPS};
    for (int city = 1; city <= CITIES; city++) {
        ints_push(&request.cities, city);
    }
    const int sizes[GROUPS] = {CITIES / GROUPS, CITIES / GROUPS, CITIES / GROUPS};
    const Budget budget = {.time = 400 * MICROSECOND};
    for (int i = 0; i < COUNT_OF(calls); i++) {
        request.model = calls[i].model;
        request.sizes = request.model == MODEL_MTSP_S ? sizes : NULL;
        Answer answer = search_run(calls[i].solve, instance, &request, &budget, SOLVER_CLOCK_WORK);
        answer_free(&answer);
    }
    ints_free(&request.cities);
    instance_free(instance);
}
