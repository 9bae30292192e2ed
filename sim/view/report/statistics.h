/* Quantiles, their bootstrap intervals, and a paired test. Knows nothing of runs. */
#ifndef SIM_VIEW_STATISTICS_H
#define SIM_VIEW_STATISTICS_H

/* A value with its 95 % bootstrap interval. With a single instance the interval is NAN. */
typedef struct {
    double value;
    double low;
    double high;
} Estimate;

/* Repeats on one instance are not independent, so they share a unit and are resampled together. */
typedef struct {
    double value;
    int unit; /* from 0, with no number left out */
} Measurement;

/* Type 7, as in R and numpy; NAN of no values. Sorts them. */
double statistics_quantile(double *values, int count, double share);

/* Percentile intervals from this many resamples of the units; none for 0. The same measurements
 * always give the same intervals. Sorts them. */
void statistics_estimate(Measurement *measurements, int count, int resamples, Estimate *median,
                         Estimate *decile9);

typedef struct {
    double p_value; /* two-sided */
    int direction;  /* 1 if the differences lean to the positive, -1 to the negative, or 0 */
} TestResult;

/* Wilcoxon's signed-rank test. Zeros are dropped and ties share their ranks. It is exact up to 25
 * differences, and beyond that uses the normal approximation with a continuity correction. */
TestResult statistics_signed_rank(const double *differences, int count);

#endif
