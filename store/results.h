/* The runs that count, as a report needs them: those that ended as `finished` or `limit`, and of
 * reruns only the latest. */
#ifndef STORE_RESULTS_H
#define STORE_RESULTS_H

#include "store/database.h"

typedef struct {
    RunId id;
    bool chosen;      /* if not, it is a centre that is here only to be compared with */
    RunRecord record; /* only the summary, and the progress once that is loaded */

    /* Of its instance. */
    char *source;
    char *depot;
    int n;
    int m;
    int number;
    DistanceRule distance_rule;
    uint64_t instance_hash;
} Result;

typedef struct {
    Result *items; /* by id */
    int count;
    int capacity;
    /* Runs that met the condition but do not count. */
    int unfinished;
    int superseded;
} Results;

/* `condition` is SQL on the view `runs`, and may be a user's. The caller frees the results,
 * whatever happens. */
bool results_load(Database *database, const char *condition, Results *results, Error *error);
void results_free(Results *results);

/* Does nothing the second time. */
bool result_load_progress(Database *database, Result *result, Error *error);
/* The total of the plan in force at that time. Before the run's limit, this needs its progress. */
double result_total_at(const Result *result, Duration time);

#endif
