/* Comparing mechanisms on the same instances, under one setup and at one limit. */
#ifndef SIM_VIEW_RANKING_H
#define SIM_VIEW_RANKING_H

#include "sim/view/report/report.h"

/* Totals that differ by less than this share are equal. */
#define SAME_TOTAL 1e-9

/* With fewer instances, the paired test can never tell two mechanisms apart. */
enum { FEWEST_TESTABLE = 6 };

typedef struct {
    const Result *run;
    double total; /* at the limit in question */
    double ratio; /* NAN without a centre */
    bool derived;
} Observation;
typedef REPORT_LIST(Observation) Observations;

/* What `run` had at `limit`, against what `centre`, which may be NULL, had then. */
Observation ranking_observe(const Result *run, const Result *centre, Duration limit);

/* A row for each mechanism, the best first. The observations are in order of mechanism, then of
 * setup_compare_pairing. Unless `thorough`, there are no intervals and no tests. */
ReportRows ranking_rows(const Observations *observations, bool thorough);

/* To be freed: "centr_b ≫ auction_b > p2p_b ≈ cnp_b". */
char *ranking_text(const ReportRows *rows);

#endif
