#include "mech/world/solve_log.h"

#include <string.h>

#include "sim/base/alloc.h"

/* Where a call lies among the bodies. A body is the Solve as it lay in memory, then each incumbent
 * with its solution, then the failure. */
typedef struct {
    size_t offset;
    size_t length;
} Place;

int solve_log_open(SolveLog *log) {
    spool_append(&log->places, &(Place){0}, sizeof(Place));
    return log->count++;
}

void solve_log_put(SolveLog *log, int call, const Solve *solve) {
    const Answer *answer = &solve->answer;
    OWNED Buffer body = {0};
    buffer_append(&body, solve, sizeof *solve);
    for (int i = 0; i < answer->incumbents.count; i++) {
        const Incumbent *incumbent = &answer->incumbents.items[i];
        buffer_append(&body, incumbent, sizeof *incumbent);
        buffer_append(&body, incumbent->solution.items,
                      (size_t)incumbent->solution.count * sizeof(int));
    }
    if (answer->failure != NULL) {
        buffer_append(&body, answer->failure, strlen(answer->failure) + 1);
    }
    Place place = {spool_append(&log->bodies, body.bytes, body.length), body.length};
    spool_overwrite(&log->places, (size_t)call * sizeof place, &place, sizeof place);
}

static void take(const char **body, void *into, size_t length) {
    memcpy(into, *body, length);
    *body += length;
}

static Incumbent take_incumbent(const char **body) {
    Incumbent incumbent;
    take(body, &incumbent, sizeof incumbent);
    Ints *solution = &incumbent.solution;
    solution->capacity = solution->count;
    solution->items = alloc_resize(NULL, (size_t)solution->count, sizeof(int));
    take(body, solution->items, (size_t)solution->count * sizeof(int));
    return incumbent;
}

Solve solve_log_get(const SolveLog *log, int call) {
    Place place;
    memcpy(&place, spool_view(&log->places, (size_t)call * sizeof place, sizeof place),
           sizeof place);
    const char *body = spool_view(&log->bodies, place.offset, place.length);
    Solve solve;
    take(&body, &solve, sizeof solve);
    Answer *answer = &solve.answer;
    int count = answer->incumbents.capacity = answer->incumbents.count;
    answer->incumbents.items = alloc_resize(NULL, (size_t)count, sizeof(Incumbent));
    for (int i = 0; i < count; i++) {
        answer->incumbents.items[i] = take_incumbent(&body);
    }
    answer->failure = answer->failure != NULL ? alloc_string(body) : NULL;
    return solve;
}

void solve_log_free(SolveLog *log) {
    spool_free(&log->places);
    spool_free(&log->bodies);
    *log = (SolveLog){0};
}
