/* Curves, and those against the number of cities per salesman. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/view/report/report_parts.h"

static CurvePoint no_point(double x) {
    const Estimate none = {NAN, NAN, NAN};
    return (CurvePoint){x, {0, none, none}, false};
}

/* Every series has as many points as the first. */
CurveSeries *curve_series(Curve *curve, const char *mechanism) {
    for (int i = 0; i < curve->series.count; i++) {
        if (strcmp(curve->series.items[i].mechanism, mechanism) == 0) {
            return &curve->series.items[i];
        }
    }
    CurveSeries series = {0};
    snprintf(series.mechanism, sizeof series.mechanism, "%s", mechanism);
    for (int i = 0; curve->series.count > 0 && i < curve->series.items[0].points.count; i++) {
        APPEND(&series.points, no_point(curve->series.items[0].points.items[i].x));
    }
    APPEND(&curve->series, series);
    return &curve->series.items[curve->series.count - 1];
}

void curve_add_column(Curve *curve, double x, const ReportRows *rows) {
    for (int i = 0; i < rows->count; i++) {
        curve_series(curve, rows->items[i].mechanism);
    }
    for (int i = 0; i < curve->series.count; i++) {
        APPEND(&curve->series.items[i].points, no_point(x));
    }
    for (int i = 0; i < rows->count; i++) {
        const ReportRow *row = &rows->items[i];
        CurveSeries *series = curve_series(curve, row->mechanism);
        series->points.items[series->points.count - 1] = (CurvePoint){x, row->ratio, row->derived};
    }
}

static int by_setup_then_size(const void *first, const void *second) {
    const Result *a = ((const ReportGroup *)first)->sample;
    const Result *b = ((const ReportGroup *)second)->sample;
    int order = setup_compare(a, b, VARY_SIZE);
    return order != 0 ? order : ORDER(a->n, b->n);
}

static void add_curve(const ReportJob *job, const ReportGroup *groups, int count) {
    Curve curve = {.sample = groups[0].sample, .real_xs = count, .crossover = {NAN, NAN, NULL}};
    curve.title = setup_title(curve.sample, VARY_SIZE, job->names_depots);
    for (int i = 0; i < count; i++) {
        const Result *sample = groups[i].sample;
        curve_add_column(&curve, (sample->n - 1.0) / sample->m, &groups[i].rows);
    }
    APPEND(&job->report->size_curves, curve);
}

static bool has_ratios(const ReportGroup *group) {
    for (int i = 0; i < group->rows.count; i++) {
        if (group->rows.items[i].ratio.instances > 0) {
            return true;
        }
    }
    return false;
}

void report_add_size_curves(const ReportJob *job) {
    const Report *report = job->report;
    ReportGroup *groups = NEW_ARRAY(ReportGroup, report->groups.count); /* shallow copies */
    int count = 0;
    for (int i = 0; i < report->groups.count; i++) {
        if (has_ratios(&report->groups.items[i])) {
            groups[count++] = report->groups.items[i];
        }
    }
    qsort(groups, (size_t)count, sizeof *groups, by_setup_then_size);
    for (int start = 0, end = 0; start < count; start = end) {
        while (end < count &&
               setup_compare(groups[start].sample, groups[end].sample, VARY_SIZE) == 0) {
            end++;
        }
        if (end - start > 1) {
            add_curve(job, groups + start, end - start);
        }
    }
    free(groups);
}
