/* One problem: n cities, of which city 0 is the depot, m salesmen, and who owns what at time 0.
 *
 * Distances are finite and not negative. They may be asymmetric and may break the triangle
 * inequality. A route's length is the sum of its legs, which are distances changed by the rules
 * for starts and ends. An Instance owns all that it points to but its roads, and does not change
 * once a run has it. */
#ifndef SOLVERS_PROBLEM_INSTANCE_H
#define SOLVERS_PROBLEM_INSTANCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/base/duration.h"
#include "solvers/problem/roads.h"

enum { DEPOT = 0, MAX_CITIES = 10000, MAX_PLANNED_SALESMEN = 1000 };
/* Only a live day may go past those two, with a pickup for each order and a start for each man. */
enum {
    MAX_ORDERS = 200000,
    MAX_SALESMEN = 5000,
    MAX_DAY_CITIES = 2 * MAX_ORDERS + MAX_SALESMEN + 1
};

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
    METRIC_ROADS,        /* the shortest way between the cities' nodes */
} Metric;
extern const char *const metric_names[];

/* The `--distance` option. */
typedef enum { DISTANCE_EXACT, DISTANCE_TSPLIB } DistanceRule;
extern const char *const distance_rule_names[];

typedef enum { STARTS_DEPOT, STARTS_OWN } StartRule;
extern const char *const starts_names[];

typedef enum { ENDS_DEPOT, ENDS_ANYWHERE } EndRule;
extern const char *const ends_names[];

/* A day's orders are placed at times drawn up to `span`, or read from the file. */
typedef enum { DAY_NONE, DAY_DRAWN, DAY_FROM_FILE } DayKind;
typedef struct {
    DayKind kind;
    Duration span; /* 0 unless drawn */
} Day;

/* Instance.pickups is one of these, or K >= 1: the K cities after the depot and the starts. */
enum { PICKUPS_NONE = 0, PICKUPS_FILE = -1, PICKUPS_DEPOT = -2 };
enum { NO_PICKUP = -1, COMMON_SERVICE = -1, NO_TIME_OF_DAY = -1, MAX_ORDER_SIZE = 10000 };

/* A row of a fleet file. His start is the start city that he owns. */
typedef struct {
    Duration on;
    Duration off; /* after `on`, or NEVER */
    double speed; /* units of distance an hour, or 0 for that of the settings */
    int capacity; /* the sizes on one trip, or 0 for that of the settings */
    double wage;  /* money an hour, or 0 for one that is drawn */
} Shift;

typedef struct {
    char *name; /* valid UTF-8; the file's id where it has no names */
    double x, y, z;
    int node;        /* only for METRIC_ROADS */
    int first_owner; /* -1 for the depot and for a pickup */
    /* With own starts, the first city of each endowment. It stays first on its owner's route. */
    bool is_start;
    double head_start; /* of a start: the leg from the depot to it */
    Duration placed;   /* of an order in a day, from 0 to DURATION_MAX; else 0 */
    /* In a live day. A pickup is no order and no start; the depot may be one. */
    bool is_pickup;
    int pickup;        /* where an order is fetched, or NO_PICKUP */
    Duration ready;    /* there, and not before it is placed; 0 without a pickup */
    Duration service;  /* the order's own, or COMMON_SERVICE for that of the settings */
    Duration promised; /* or NEVER */
    Duration deadline; /* its own, or NEVER; the patience may end sooner */
    int size;          /* how much of a capacity it takes, from 1 */
    /* Of an order or a fleet's start: the columns of its row that have no role, as the text of a
     * JSON object by heading; or NULL. */
    char *extra;
} City;

typedef struct {
    int n;
    int m; /* at least 1; each first owns a city, unless instance_may_idle */
    City *cities;
    char **salesman_names; /* m of them: valid UTF-8, or NULL where the file names nobody */
    Metric metric;
    bool has_positions; /* false for a matrix without display data */
    bool in_degrees;    /* beside a matrix, x and y are longitude and latitude */
    bool symmetric;
    double *matrix;     /* n * n by rows with a zero diagonal, only for METRIC_EXPLICIT */
    const Roads *roads; /* only for METRIC_ROADS; they outlast it */
    Roads *own_roads;   /* the same, if it holds a share in them; else NULL */

    StartRule starts; /* set by instance_set_starts */
    EndRule ends;
    double stay; /* added to each leg into a city that is no start */
    Day day;
    int pickups;
    Shift *shifts; /* m of them, with own starts; NULL if all are alike and at work all day */

    /* Where it came from. */
    char *source; /* a file's name without its folder, "stdin", "polar" or "uniform" */
    int number;   /* the shift or the seed */
    DistanceRule distance_rule;
    Duration preparation, promise; /* of the orders without their own; 0 for no promise */
    Duration time_of_day;          /* at time 0, from midnight; or NO_TIME_OF_DAY */
    char *select, *hours, *each;   /* those options, or NULL */
    char *each_value;              /* its date, or its value in that column; or NULL */
    char unit[16];                 /* of lengths, such as "km"; "" if unknown. Valid UTF-8 */
} Instance;

/* A symmetric, Euclidean instance with every city at the origin and named by its number, and
 * city c owned by salesman (c - 1) mod m. The caller fills in the rest. */
Instance *instance_new(const char *source, int n, int m);
void instance_free(Instance *instance);

/* Marks the starts, once the first owners and the pickups are known. */
void instance_set_starts(Instance *instance, StartRule starts);
/* Gives the orders rising times up to `span`, drawn from the instance's number, once the starts
 * are marked. */
void instance_draw_day(Instance *instance, Duration span);

/* Gives each order one of the pickups, drawn from the instance's number. */
void instance_draw_pickups(Instance *instance);

/* For qsort on Durations. */
int instance_compare_times(const void *a, const void *b);

static inline bool instance_is_order(const Instance *instance, int city) {
    return city != DEPOT && !instance->cities[city].is_start && !instance->cities[city].is_pickup;
}

/* A quiet day of a log may have fewer orders than salesmen. Only live mechanisms can run it. */
static inline bool instance_may_idle(const Instance *instance) {
    return instance->each != NULL && instance->day.kind != DAY_NONE &&
           instance->starts == STARTS_DEPOT;
}

/* Which of these any of its orders has. */
enum { HAS_PROMISES = 1, HAS_DEADLINES = 2, HAS_SIZES = 4 };
unsigned instance_terms(const Instance *instance);

/* On roads, site n + k is node k. */
static inline int instance_node(const Instance *instance, int site) {
    return site < instance->n ? instance->cities[site].node : site - instance->n;
}

/* Between two sites, as the map has it. */
double instance_distance(const Instance *instance, int from, int to);

/* What a step adds to a route. Only the depot leads to a start, and with own starts to nothing
 * else: that is for the caller to keep to. */
static inline double instance_leg(const Instance *instance, int from, int to) {
    if (to == DEPOT) {
        return instance->ends == ENDS_ANYWHERE ? 0 : instance_distance(instance, from, to);
    }
    const City *city = &instance->cities[to];
    return city->is_start ? city->head_start
                          : instance_distance(instance, from, to) + instance->stay;
}

/* Whether every route may be driven backwards, at the same length. */
static inline bool instance_is_reversible(const Instance *instance) {
    return instance->symmetric && instance->starts == STARTS_DEPOT && instance->ends == ENDS_DEPOT;
}

/* A hash of all that bears on a result: legs, the endowment, and a day's places, times, pickups and
 * shifts; not names or origin. */
uint64_t instance_hash(const Instance *instance);
/* The same without the coordinates beside a matrix, as runs of formats 1 to 3 have it. */
uint64_t instance_hash_of_format_3(const Instance *instance);
/* Of the cities' `extra`, which bears only on users' programs; 0 if none has any. */
uint64_t instance_hash_extras(const Instance *instance);

#endif
