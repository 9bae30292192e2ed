/* A report as rows, with the column names of the view `quantiles`. */
#include <math.h>

#include "sim/base/alloc.h"
#include "sim/view/report/report_text.h"

static const char *const columns[] = {
    "source",       "n",           "m",           "limit_s", "mechanism",
    "depot",        "distance",    "models",      "clock",   "latency_s",
    "ca_speed",     "agent_speed", "memory",      "bids",    "instances",
    "median",       "median_low",  "median_high", "decile9", "decile9_low",
    "decile9_high", "derived",     "ranking",     "p_value", "worst_until_s",
    "best_from_s",
};

typedef struct {
    const Result *sample;
    const char *mechanism;
    CurvePoint point; /* x is the limit */
    const char *ranking;
    double p_value;
    Crossover crossover;
} Line;

static bool give_line(const Line *line, const RowSink *sink) {
    const Result *sample = line->sample;
    const Settings *settings = &sample->record.summary.settings;
    const RatioSummary *ratio = &line->point.ratio;
    const BidsText bids = settings_bids_text(settings->bids);
    const Field fields[] = {
        field_text(sample->source),
        field_integer(sample->n),
        field_integer(sample->m),
        field_real(line->point.x),
        field_text(line->mechanism),
        field_text(sample->depot),
        field_text(distance_rule_names[sample->distance_rule]),
        field_text(family_names[settings->models]),
        field_text(solver_clock_names[settings->clock]),
        field_real(duration_seconds(settings->latency)),
        field_real(settings->ca_speed),
        field_real(settings->agent_speed),
        field_text(memory_rule_names[settings->memory]),
        field_text(bids.text),
        field_integer(ratio->instances),
        field_real(ratio->median.value),
        field_real(ratio->median.low),
        field_real(ratio->median.high),
        field_real(ratio->decile9.value),
        field_real(ratio->decile9.low),
        field_real(ratio->decile9.high),
        field_integer(line->point.derived),
        field_text(line->ranking),
        field_real(line->p_value),
        field_real(line->crossover.worst_until),
        field_real(line->crossover.best_from),
    };
    _Static_assert(COUNT_OF(fields) == COUNT_OF(columns), "a field for each column");
    return sink->take(sink->context, &(Row){COUNT_OF(columns), columns, fields});
}

static bool give_group(const ReportGroup *group, const RowSink *sink) {
    double limit = duration_seconds(group->sample->record.summary.settings.limit);
    bool wanted = true;
    for (int i = 0; i < group->rows.count && wanted; i++) {
        const ReportRow *row = &group->rows.items[i];
        Line line = {group->sample,  row->mechanism, {limit, row->ratio, false},
                     group->ranking, row->p_value,   {NAN, NAN, NULL}};
        wanted = give_line(&line, sink);
    }
    return wanted;
}

static bool give_curve(const Curve *curve, const RowSink *sink) {
    bool wanted = true;
    for (int at = 0; at < curve->rankings.count; at++) {
        for (int i = 0; i < curve->series.count && wanted; i++) {
            const CurveSeries *series = &curve->series.items[i];
            Line line = {curve->sample,
                         series->mechanism,
                         series->points.items[at],
                         curve->rankings.items[at],
                         NAN,
                         curve->crossover};
            wanted = give_line(&line, sink);
        }
    }
    return wanted;
}

void report_give_rows(const Report *report, bool at_limits, const RowSink *sink) {
    bool wanted = sink->take(sink->context, &(Row){COUNT_OF(columns), columns, NULL});
    for (int i = 0; !at_limits && i < report->groups.count && wanted; i++) {
        wanted = give_group(&report->groups.items[i], sink);
    }
    for (int i = 0; at_limits && i < report->limit_curves.count && wanted; i++) {
        wanted = give_curve(&report->limit_curves.items[i], sink);
    }
}
