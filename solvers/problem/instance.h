/* One problem: n cities, of which city 0 is the depot, m salesmen, and who owns what at time 0.
 *
 * Distances are finite and not negative. They may be asymmetric and may break the triangle
 * inequality. An Instance owns all that it points to, and does not change once a run has it. */
#ifndef SOLVERS_PROBLEM_INSTANCE_H
#define SOLVERS_PROBLEM_INSTANCE_H

#include <stdbool.h>
#include <stdint.h>

enum { DEPOT = 0, MAX_CITIES = 10000, MAX_SALESMEN = 1000 };

/* Databases store the names, not these numbers. */
typedef enum {
    METRIC_EUCLIDEAN, /* not rounded */
    METRIC_EUC_2D,    /* from here to METRIC_GEO, as TSPLIB defines and rounds them */
    METRIC_EUC_3D,
    METRIC_CEIL_2D,
    METRIC_MAN_2D,
    METRIC_MAN_3D,
    METRIC_MAX_2D,
    METRIC_MAX_3D,
    METRIC_ATT,
    METRIC_GEO,          /* x is latitude and y longitude, as DDD.MM, like the file's columns */
    METRIC_GREAT_CIRCLE, /* kilometres; x is longitude and y latitude, in decimal degrees */
    METRIC_EXPLICIT,     /* from the matrix; x and y, if any, are only for pictures */
} Metric;
extern const char *const metric_names[];

/* The `--distance` option. */
typedef enum { DISTANCE_EXACT, DISTANCE_TSPLIB } DistanceRule;
extern const char *const distance_rule_names[];

typedef struct {
    char *name; /* valid UTF-8; the file's id where it has no names */
    double x, y, z;
    int first_owner; /* -1 for the depot */
} City;

typedef struct {
    int n;
    int m; /* 1 <= m <= n - 1, and each salesman first owns at least one city */
    City *cities;
    char **salesman_names; /* m of them: valid UTF-8, or NULL where the file names nobody */
    Metric metric;
    bool has_positions; /* false for a matrix without display data */
    bool symmetric;
    double *matrix; /* n * n by rows with a zero diagonal, only for METRIC_EXPLICIT */

    /* Where it came from. */
    char *source; /* a file's name without its folder, "stdin", "polar" or "uniform" */
    int number;   /* the shift or the seed */
    DistanceRule distance_rule;
} Instance;

/* A symmetric, Euclidean instance with every city at the origin and named by its number, and
 * city c owned by salesman (c - 1) mod m. The caller fills in the rest. */
Instance *instance_new(const char *source, int n, int m);
void instance_free(Instance *instance);

double instance_distance(const Instance *instance, int from, int to);

/* A hash of all that bears on a result: distances and the endowment, not names or origin. */
uint64_t instance_hash(const Instance *instance);

#endif
