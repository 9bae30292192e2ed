#include "solvers/solver.h"

#include <stdlib.h>

const char *const model_names[] = {"route",   "offer",    "mtsp",   "mtsp_s",
                                   "cluster", "allocate", "assign", NULL};
const char *const answer_status_names[] = {"optimal", "limit", "interrupted", "failed", NULL};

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
