#include "tests/support/trials.h"

#include "mech/run/catalogue.h"
#include "mech/run/verify.h"
#include "sim/base/alloc.h"
#include "tests/support/unit.h"

enum { TRIALS_PER_MECHANISM = 60 };

Duration random_span(Random *random) {
    int kind = random_below(random, 4);
    return kind == 0 ? 0 : kind == 1 ? 100 : random_below(random, 1000);
}

static Duration random_duration(const void *context, int call, const Request *request) {
    (void)request;
    return random_span(&(Random){*(const uint64_t *)context + (uint64_t)call});
}

/* One-way distances that break the triangle inequality. */
static void fill_matrix(Instance *instance, Random *random) {
    int n = instance->n;
    instance->metric = METRIC_EXPLICIT;
    instance->symmetric = false;
    instance->matrix = NEW_ARRAY(double, n *n);
    for (int i = 0; i < n * n; i++) {
        instance->matrix[i] = i % (n + 1) == 0 ? 0 : random_below(random, 50);
    }
}

static Instance *random_instance(Random *random) {
    int n = 2 + random_below(random, MOST_CITIES - 1);
    int m = 1 + random_below(random, n - 1 < MOST_SALESMEN ? n - 1 : MOST_SALESMEN);
    Instance *instance = instance_new("test", n, m);
    int shape = random_below(random, 4);
    bool unequal = random_below(random, 3) == 0;
    for (int c = 0; c < n; c++) {
        City *city = &instance->cities[c];
        city->x = random_below(random, shape == 0 ? 3 : 1000);
        city->y = random_below(random, shape == 0 ? 3 : shape == 1 ? 1 : 1000);
        city->first_owner = unequal && c > m ? random_below(random, m) / 2 : city->first_owner;
    }
    if (shape == 2) {
        fill_matrix(instance, random);
    }
    instance_set_starts(instance, random_below(random, 3) == 0 ? STARTS_OWN : STARTS_DEPOT);
    instance->ends = random_below(random, 3) == 0 ? ENDS_ANYWHERE : ENDS_DEPOT;
    return instance;
}

void for_each_trial(uint64_t seed, void (*check)(Trial *trial), void *context) {
    /* At the highest, a whole call fits into the nanosecond after a limit. */
    const double speeds[] = {1, 1, 0.3, 7, 5000};
    for (int i = 0; i < planner_count() * TRIALS_PER_MECHANISM; i++) {
        Trial trial = {.random = {seed + (uint64_t)i}, .context = context};
        Random *random = &trial.random;
        trial.mechanism = mechanism_at(i % planner_count());
        trial.instance = random_instance(random);
        trial.settings = scripted_settings(trial.mechanism->name);
        trial.settings.latency = random_span(random);
        trial.settings.ca_speed = speeds[random_below(random, COUNT_OF(speeds))];
        trial.settings.agent_speed = speeds[random_below(random, COUNT_OF(speeds))];
        trial.settings.memory = random_below(random, 3) == 0 ? MEMORY_KEEP : MEMORY_RESET;
        trial.settings.bids = random_below(random, 2) == 0 ? BIDS_OWN : 1 + random_below(random, 3);
        trial.settings.objective =
            random_below(random, 2) == 0 ? OBJECTIVE_TOTAL : OBJECTIVE_LONGEST;
        trial.duration_seed = random_bits(random);
        trial.script = (Script){random_duration, &trial.duration_seed, .spreads_incumbents = true};
        check(&trial);
        instance_free(trial.instance);
    }
}

RunRecord trial_run(const Trial *trial) {
    RunRecord record = scripted_run(&trial->settings, trial->instance, &trial->script);
    Verdict verdict;
    Error error;
    if (!verify_run(&record, trial->instance, &verdict, &error)) {
        fail_msg("%s: %s", trial->mechanism->name, error.message);
    }
    assert_true(verdict.replayed);
    return record;
}
