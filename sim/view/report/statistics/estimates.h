/* Quantiles, their intervals, and paired tests. Knows nothing of runs. */
#ifndef SIM_VIEW_ESTIMATES_H
#define SIM_VIEW_ESTIMATES_H

/* A value with its 95 % interval. An end that the instances are too few to give is NAN. */
typedef struct {
    double value;
    double low;
    double high;
} Estimate;

/* Type 7, as in R and numpy; NAN of no values. Sorts them. */
double estimate_quantile(double *values, int count, double share);

/* The interval lies between two of the values, and holds for any distribution. There are `repeats`
 * values for each instance. Those are not independent, so they count as one. Sorts them. */
Estimate estimate_with_interval(double *values, int instances, int repeats, double share);

typedef struct {
    double p_value; /* two-sided */
    int direction;  /* 1 if the differences lean to the positive, -1 to the negative, or 0 */
} SignedRank;

/* Wilcoxon's test. Zeros are dropped and ties share their ranks. It is exact up to 50 differences,
 * and beyond that uses the normal approximation with a continuity correction. */
SignedRank estimate_signed_rank(const double *differences, int count);

/* Holm's correction for making all these tests at once, in place. */
void estimate_holm(double **p_values, int count);

#endif
