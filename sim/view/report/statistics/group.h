/* A group is the runs that share all their conditions, but for the one whose values compete. No
 * statistic mixes groups. A number that is not available is NAN. docs/report.md defines each. */
#ifndef SIM_VIEW_GROUP_H
#define SIM_VIEW_GROUP_H

#include "sim/view/report/statistics/estimates.h"
#include "sim/view/report/statistics/pairing.h"

/* In place of a measure: its ratio to the baseline's. */
#define RATIO MEASURE_COUNT

/* The last is no quantile: it is a share of the orders of all instances together, with no interval.
 */
typedef enum { QUANTILE_MEDIAN, QUANTILE_DECILE9, QUANTILE_OVERALL, QUANTILE_COUNT } Quantile;

/* By rising trial, with equally many for each instance. */
typedef struct {
    Trial *trials;
    double *values;
    int instances;
    int repeats;
} Sample;

/* How one contestant stands to another. */
typedef struct {
    int instances;  /* that both ran on */
    double p_value; /* NAN in a group of one instance, where the verdict rests on that alone */
    double p_holm;
    int verdict;    /* 1 if it is shown to be better, -1 if worse, else 0 */
    double gap;     /* (b - a) / (a + b) on the median instance, where b is the other */
    bool identical; /* on every instance */
} PairTest;

/* A mechanism, with a value of the compared setting if that bears on it. */
typedef struct {
    char *name;                  /* safe to show: "auction_b" or "auction_b(listed)" */
    Setup setup;                 /* the group's, with its own mechanism and value */
    int variant;                 /* its value's position among those compared; 0 without one */
    int number;                  /* its position in each contestant's `tests` */
    Sample sample;               /* of the measure */
    int statuses[RUN_LIMIT + 1]; /* how many of the sample's runs ended in each way */
    bool derived;                /* some were read from the progress of a longer run */
    int instances;               /* behind the two quantiles */
    Estimate quantiles[QUANTILE_COUNT]; /* of its ratios or, with no baseline, of the measure */
    double medians[MEASURE_COUNT];      /* of each measure itself */
    double missed_share;                /* of the orders, on average over its runs */
    bool gave_up; /* it missed too many more than a rival, so it lacks each measure that this lowers
                   */
    PairTest *tests;
    char *letters; /* two contestants share a letter unless they are shown to differ */
    bool is_best;  /* no other is shown to be better */
    /* Its run on the instance whose plans are drawn, or 0. */
    RunId shown_run;
    double shown_ratio;
} Contestant;

/* What may make a group mislead. */
typedef enum {
    DOUBT_NO_MEASURE,       /* runs */
    DOUBT_NO_BASELINE,      /* runs */
    DOUBT_LONGER_BASELINE,  /* runs whose baseline had another limit */
    DOUBT_ZERO_BASELINE,    /* runs */
    DOUBT_GAVE_UP,          /* contestants */
    DOUBT_BASELINE_GAVE_UP, /* 1 if that leaves the group without ratios */
    DOUBT_SPARE_REPEATS,    /* runs left out, so that instances weigh the same */
    DOUBT_UNEVEN,           /* 1 if the contestants ran on different instances */
    DOUBT_CHANGED_FILE,     /* 1 if one instance number stands for two instances */
    DOUBT_COUNT,
} Doubt;

/* What the tests show of the centre, beside the mechanisms that are not centres. */
typedef enum {
    STANDING_NONE,    /* it is absent, or they are */
    STANDING_LEVEL,   /* all have its results */
    STANDING_BEST,    /* it beats all but those that have its results */
    STANDING_WORST,   /* it loses to all but those */
    STANDING_BEATEN,  /* it loses to some */
    STANDING_UNCLEAR, /* it loses to none */
} Standing;

typedef struct {
    Setup setup;
    char *title;
    Measure measure;      /* MEASURE_SCORE only with live runs */
    const char *recorded; /* the name of MEASURE_RECORDED */
    Quantile headline;    /* by which it is ranked and drawn */
    const char *centre;   /* the mechanism that its standing is of */
    char *baseline;       /* the name of the contestant that ratios divide by, or NULL */
    int instances;
    int shown_number; /* of the instance whose plans are drawn */
    const char *shown_source;
    LIST_OF(Contestant) contestants; /* the best first */
    int ranked;                      /* those after so many have no result */
    int tested_pairs;
    char *line;          /* "centr_b ≫ auction_b > p2p_b ≈ cnp_b" */
    char *lettered_line; /* the same with each one's letters */
    int best_count;
    char *best_line; /* "dispatch", or a tie such as "dispatch ≈ switch" */
    /* By what share the nearest of the rest is worse than the first of the best, on the median
     * instance. NAN if all are the best. */
    double lead;
    Standing standing;
    bool tied; /* it is the best or the worst together with another */
    /* Along its curve against the limit, in seconds: the centre is the worst at the first, and the
     * best at the second and never beaten after it. Both are NAN unless it goes from worst to best.
     */
    double worst_until, best_from;
    int doubts[DOUBT_COUNT];
} Group;
typedef LIST_OF(Group) Groups;

/* For sorting pointers into the order of legends: the catalogue's, then by compared value. */
int contestant_order(const void *first, const void *second);

/* Sorts the observations into groups, which are still to be ranked. Unless `read_longer_runs`, a
 * run's baseline must have had the same limit, as in the view `ratios`. */
void groups_add(Groups *groups, const Comparison *comparison, Observations *observations,
                bool read_longer_runs);
/* For sorting pointers to groups by a SettingList; and such pointers, sorted, to be freed. */
int group_order(const void *a, const void *b, void *list);
Group **groups_sorted(const Groups *groups, SettingList list);
/* NULL if it has none of that name. */
const Contestant *group_find(const Group *group, const char *name);
void groups_free(Groups *groups);

#endif
