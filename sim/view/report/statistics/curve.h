/* A curve is the groups that differ in one setting alone: a measure against that setting, for each
 * contestant. It borrows its groups. */
#ifndef SIM_VIEW_CURVE_H
#define SIM_VIEW_CURVE_H

#include "sim/view/report/statistics/group.h"

typedef struct {
    const Setting *x;
    char *question;          /* "Total length ÷ that of centr_b, against latency" */
    char *title;             /* the conditions that its groups share */
    LIST_OF(Group *) points; /* by rising x */
    LIST_OF(const Contestant *) contestants; /* one of each name, in the order of legends */
    Measure measure;                         /* also MEASURE_SCORE if its groups differ in that */
    const char *baseline;                    /* as its groups name it, or NULL */
    int most_instances;                      /* behind any one quantile */
    bool asked;    /* by the user, or the runs were made at several of its points */
    char *verdict; /* sentences on how the centre stands, or "" */
} Curve;
typedef LIST_OF(Curve) Curves;

/* Adds those that have at least `fewest` points, and a result somewhere. */
void curves_add(Curves *curves, const Comparison *comparison, const Groups *groups,
                const Setting *x, int fewest);
void curves_free(Curves *curves);

#endif
