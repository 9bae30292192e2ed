/* All that a report shows, as plain data: the terminal, the page and the figures draw from it.
 *
 * A Report owns all that it points to. Strings are valid UTF-8 but may hold users' text, so whoever
 * shows them escapes them. A number that is not available is NAN. No statistic mixes runs whose
 * settings differ. docs/report.md defines each one. */
#ifndef SIM_VIEW_REPORT_H
#define SIM_VIEW_REPORT_H

#include "sim/view/report/statistics.h"
#include "store/results.h"

#define REPORT_LIST(type)                                                                          \
    struct {                                                                                       \
        type *items;                                                                               \
        int count;                                                                                 \
        int capacity;                                                                              \
    }

enum { REPORT_NAME_SIZE = 32 };

/* Of one mechanism's ratios to the centre. With no instances, both are NAN. */
typedef struct {
    int instances;
    Estimate median;
    Estimate decile9;
} RatioSummary;

/* How a mechanism compares with the next one in a ranking. */
typedef enum {
    RELATION_NONE, /* it is the last, or the two share no instance */
    RELATION_TIED,
    RELATION_BETTER,
    RELATION_MUCH_BETTER,
} Relation;

typedef struct {
    char mechanism[REPORT_NAME_SIZE];
    int runs;
    int limited;  /* how many of them ran out of time */
    bool derived; /* some were read from the progress of a longer run */
    RatioSummary ratio;
    /* Medians over the runs. */
    double total_length;
    double longest_route;
    double virtual_time_s;
    double messages;
    Relation to_next;
    double p_value; /* of the paired test against the next row; NAN with one instance */
} ReportRow;
typedef REPORT_LIST(ReportRow) ReportRows;

typedef struct {
    char *name;
    char *value;
} ReportFact;
typedef REPORT_LIST(ReportFact) ReportFacts;

typedef struct {
    char mechanism[REPORT_NAME_SIZE];
    RunId id;
    double ratio;
} ShownRun;

/* The runs of one group on one instance, for plans side by side and quality against time. */
typedef struct {
    char *title;
    REPORT_LIST(ShownRun) runs; /* the shortest total first; each has a plan */
} Showcase;

/* The runs that share every setting but mechanism, instance and repeat. */
typedef struct {
    char *title;          /* "polar, n = 37, m = 4, limit 60s", and what sets it apart */
    ReportFacts settings; /* all of them, by option name */
    const Result *sample; /* one of its runs */
    int instances;
    ReportRows rows; /* the best first */
    char *ranking;   /* "centr_b ≫ auction_b > p2p_b ≈ cnp_b" */
    Showcase showcase;
} ReportGroup;

typedef struct {
    double x;
    RatioSummary ratio;
    bool derived; /* read from the progress of a longer run */
} CurvePoint;

typedef struct {
    char mechanism[REPORT_NAME_SIZE];
    /* By rising x. Every series of a curve has the same xs, with NAN where it has no result. */
    REPORT_LIST(CurvePoint) points;
} CurveSeries;

/* The centre is the worst at `worst_until` seconds, and the best at every limit from `best_from`
 * on. Both are NAN unless it goes from worst to best. */
typedef struct {
    double worst_until;
    double best_from;
    char *text; /* a sentence that says so, or what happens instead */
} Crossover;

typedef struct {
    char *title;          /* the settings that its points share */
    const Result *sample; /* one of its runs */
    int real_xs;          /* how many xs have runs of their own */
    REPORT_LIST(CurveSeries) series;
    /* Only against the limit; else NAN, NAN and NULL, and no rankings. */
    Crossover crossover;
    REPORT_LIST(char *) rankings; /* one for each x, like a group's; "" where nothing is known */
} Curve;
typedef REPORT_LIST(Curve) Curves;

typedef struct {
    REPORT_LIST(ReportGroup) groups;
    Curves size_curves;           /* x is cities per salesman, (n - 1) / m; at least two xs each */
    Curves limit_curves;          /* x is the limit in seconds, perhaps 0; at least one x each */
    REPORT_LIST(char *) warnings; /* sentences */
    ReportFacts provenance;       /* database, runs, hosts, versions, dates */
    Results results;              /* what the samples point into */
} Report;

void report_free(Report *report);
void report_free_facts(ReportFacts *facts);

/* Both take users' text, and make it safe to show. */
void report_add_fact(ReportFacts *facts, const char *name, const char *value);
void report_warn(Report *report, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
