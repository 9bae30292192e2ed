/* Seeded trials of every mechanism, with random instances, settings, durations and latencies. */
#ifndef TESTS_SUPPORT_TRIALS_H
#define TESTS_SUPPORT_TRIALS_H

#include "sim/base/random.h"
#include "tests/support/planners.h"
#include "tests/support/scripted.h"

enum { MOST_CITIES = 12, MOST_SALESMEN = 6 };

typedef struct {
    Random random;
    const Mechanism *mechanism;
    Instance *instance;
    Settings settings;
    uint64_t duration_seed;
    Script script;
    void *context; /* the test's own */
} Trial;

/* Under a microsecond, and often zero or equal, so that events fall on one instant. */
Duration random_span(Random *random);
void for_each_trial(uint64_t seed, void (*check)(Trial *trial), void *context);
/* A run that has been replayed and verified. */
RunRecord trial_run(const Trial *trial);

#endif
