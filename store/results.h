/* The runs that count, as a report needs them: those that were not interrupted and did not fail,
 * and of reruns only the latest. */
#ifndef STORE_RESULTS_H
#define STORE_RESULTS_H

#include "store/database.h"
#include "store/settings.h"

typedef struct {
    RunId id;
    bool chosen;      /* if not, it is a baseline's run that is here only to be compared with */
    RunRecord record; /* only the summary, and the progress once that is loaded */
    Setup setup;      /* owns its texts */
    uint64_t instance_hash;
    double missed_share; /* of its orders; 0 unless it is a live day */
    double queried;      /* the value that results_load was asked for, or NAN */
    int orders;          /* counted only if there is such a value */
} Result;

typedef struct {
    Result *items; /* by id */
    int count;
    int capacity;
    /* Runs that met the condition but do not count. */
    int unfinished; /* and were not made again */
    int superseded;
} Results;

/* `condition` is SQL on the view `runs`, and may be a user's. `baselines` are mechanisms, up to a
 * NULL. `value` is SQL for a number of each run, or "". The caller frees the results, whatever
 * happens. */
bool results_load(Database *database, const char *condition, const char *value,
                  const char *const *baselines, Results *results, Error *error);
void results_free(Results *results);

bool result_is_live(const Result *result);

/* Does nothing the second time. */
bool result_load_progress(Database *database, Result *result, Error *error);

#endif
