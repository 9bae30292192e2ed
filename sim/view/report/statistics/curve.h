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
    double least_missed, most_missed; /* shares of the orders, of any contestant at any point */
    bool asked;    /* by the user, or the runs were made at several of its points */
    char *verdict; /* sentences on how the centre stands, or "" */
} Curve;
typedef LIST_OF(Curve) Curves;

/* Adds those that have at least `fewest` points, and a result somewhere. */
void curves_add(Curves *curves, const Comparison *comparison, const Groups *groups,
                const Setting *x, int fewest);
/* The contestant of that name at a point. NULL if there is none, or if the curve shows a measure
 * itself, and he lowers it there by giving up orders that are served at another point. */
const Contestant *curve_find(const Curve *curve, const Group *point, const char *name);
void curves_free(Curves *curves);

#endif
