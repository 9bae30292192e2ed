#include "solvers/real_solver.h"

#include <glpk.h>

#include "sim/base/alloc.h"
#include "solvers/models.h"

const char *const family_names[] = {"tuned", "paper", NULL};

typedef struct {
    Family family;
    SolverClock clock;
} RealSolver;

static SearchFunction *const models[][2] = {
    [MODEL_ROUTE] = {[FAMILY_TUNED] = tuned_routes, [FAMILY_PAPER] = paper_routes},
    [MODEL_OFFER] = {[FAMILY_TUNED] = tuned_routes, [FAMILY_PAPER] = paper_routes},
    [MODEL_MTSP] = {[FAMILY_TUNED] = tuned_routes, [FAMILY_PAPER] = paper_routes},
    [MODEL_MTSP_S] = {[FAMILY_TUNED] = tuned_mtsp_s, [FAMILY_PAPER] = paper_routes},
    [MODEL_CLUSTER] = {[FAMILY_TUNED] = tuned_cluster, [FAMILY_PAPER] = paper_cluster},
    [MODEL_ALLOCATE] = {[FAMILY_TUNED] = tuned_allocate, [FAMILY_PAPER] = paper_allocate},
    [MODEL_ASSIGN] = {[FAMILY_TUNED] = tuned_allocate, [FAMILY_PAPER] = paper_allocate},
    [MODEL_INSERT] = {[FAMILY_TUNED] = cheapest_insertion, [FAMILY_PAPER] = cheapest_insertion},
    [MODEL_SCHEDULE] = {[FAMILY_TUNED] = tuned_schedule, [FAMILY_PAPER] = tuned_schedule},
    [MODEL_BUNDLE] = {[FAMILY_TUNED] = greedy_bundle, [FAMILY_PAPER] = greedy_bundle},
    [MODEL_PICK] = {[FAMILY_TUNED] = pick_trip, [FAMILY_PAPER] = pick_trip},
    [MODEL_GROUPS] = {[FAMILY_TUNED] = price_groups, [FAMILY_PAPER] = price_groups},
    [MODEL_PACK] = {[FAMILY_TUNED] = pack_groups, [FAMILY_PAPER] = pack_groups},
};

static Answer solve(void *state, const Instance *instance, const Request *request,
                    const Budget *budget) {
    const RealSolver *real = state;
    bool longest = real->family == FAMILY_TUNED && request_is_longest(request);
    SearchFunction *model = longest ? tuned_longest : models[request->model][real->family];
    return search_run(model, instance, request, budget, real->clock);
}

Solver real_solver_new(Family family, SolverClock clock) {
    RealSolver *real = NEW(RealSolver);
    *real = (RealSolver){.family = family, .clock = clock};
    return (Solver){.solve = solve, .state = real};
}

void real_solver_free(Solver *solver) {
    free(solver->state);
    *solver = (Solver){0};
    glp_free_env();
}

const char *real_solver_glpk_version(void) {
    return glp_version();
}
