#include "sim/view/report/presentation/figures.h"

#include <ctype.h>
#include <math.h>

#include "sim/base/alloc.h"
#include "sim/view/drawing/plot.h"
#include "sim/view/report/statistics/ranking.h"

Phrase figures_label(const Setting *setting) {
    const char *name = setting->label != NULL ? setting->label : setting->name;
    Phrase label;
    snprintf(label.text, sizeof label.text, "%c%s", toupper(name[0]), name + 1);
    return label;
}

bool figures_warn(Buffer *note, const Group *group) {
    bool lacks = ranking_lacks_instances(group);
    if (lacks) {
        buffer_printf(note,
                      "Too few instances: it takes %d to tell any two apart, and there are %d. ",
                      ranking_fewest_instances(group->tested_pairs), group->instances);
    }
    return lacks;
}

Look figures_look(const Contestant *contestant) {
    return look_of_mechanism(contestant->setup.run.mechanism, contestant->variant);
}

/* With the baseline's ratio of 1, for the eye to compare with. */
static void widen_by_group(Range *range, const Group *group) {
    range_widen(range, group->baseline != NULL ? 1 : NAN);
    for (int i = 0; i < group->contestants.count; i++) {
        for (Quantile q = 0; q < QUANTILE_COUNT; q++) {
            Estimate y = group->contestants.items[i].quantiles[q];
            range_widen(range, fmin(y.low, y.value));
            range_widen(range, fmax(y.high, y.value));
        }
    }
}

static bool in_seconds(const Group *group) {
    return group->baseline == NULL && measure_is_time(group->measure);
}

static void add_point(Series *series, double x, Estimate y) {
    if (isfinite(y.value)) {
        APPEND(&series->points, (PlotPoint){x, y.value, y.low, y.high});
    }
}

/* Numbers make an axis. Words get a row each. */
static void lay_out_x(Plot *plot, const Curve *curve) {
    const Setting *x = curve->x;
    Range range = {0};
    for (int at = 0; at < curve->points.count; at++) {
        range_widen(&range, setting_number(x, &curve->points.items[at]->setup));
    }
    plot->x = axis_fit(range, x->type == TYPE_TIME || x->type == TYPE_DAY ? AXIS_SECONDS
                              : x->type == TYPE_INTEGER                   ? AXIS_WHOLE
                                                                          : AXIS_NUMBER);
    for (int at = 0; at < curve->points.count && range.count < curve->points.count; at++) {
        SettingText room;
        plot_add_row(plot, tables_setting(x, curve->points.items[at], &room), "");
    }
}

static void add_series(Plot *plot, const Curve *curve, Quantile quantile, Buffer *note) {
    int fewest = curve->most_instances;
    bool derived = false;
    bool open = false;
    for (int i = 0; i < curve->contestants.count; i++) {
        const Contestant *contestant = curve->contestants.items[i];
        Series series = {.name = contestant->name, .look = figures_look(contestant)};
        for (int at = 0; at < curve->points.count; at++) {
            const Group *group = curve->points.items[at];
            const Contestant *there = curve_find(curve, group, contestant->name);
            if (there != NULL && there->instances > 0) {
                Estimate y = there->quantiles[quantile];
                open |= isnan(y.high);
                add_point(&series,
                          plot->rows.count > 0 ? at + (i + 1.0) / (curve->contestants.count + 1)
                                               : setting_number(curve->x, &group->setup),
                          y);
                fewest = there->instances < fewest ? there->instances : fewest;
                derived |= there->derived;
            }
        }
        if (series.points.count > 0) {
            APPEND(&plot->series, series);
        }
    }
    if (curve->most_instances > 1 && quantile != QUANTILE_OVERALL) {
        buffer_printf(note, "With 95 %% intervals over %d", fewest);
        buffer_printf(note, fewest < curve->most_instances ? " to %d instances. " : " instances. ",
                      curve->most_instances);
        buffer_add(note, !open                         ? ""
                         : quantile == QUANTILE_MEDIAN ? "It takes 6 to give one. "
                                                       : "Below 36, they have no upper end. ");
    }
    buffer_add(note, derived ? "Some limits are read from the progress of longer runs. " : "");
}

void figures_draw_curve(Buffer *out, const Curve *curve, Quantile quantile, bool bare) {
    if (curve->points.count < 2 || (quantile == QUANTILE_DECILE9 && curve->most_instances < 2)) {
        return;
    }
    const Group *first = curve->points.items[0];
    Plot plot = {curve->question, curve->title, .bare = bare};
    buffer_add(&plot.x_label, figures_label(curve->x).text);
    measure_describe(&plot.y_label, curve->measure, first->recorded, curve->baseline);
    buffer_add(&plot.y_label, curve->most_instances == 1     ? ""
                              : quantile == QUANTILE_MEDIAN  ? " (median)"
                              : quantile == QUANTILE_OVERALL ? " (of all orders)"
                                                             : " (ninth decile)");
    Range range = {0};
    bool seconds = true;
    for (int at = 0; at < curve->points.count; at++) {
        seconds &= in_seconds(curve->points.items[at]);
        widen_by_group(&range, curve->points.items[at]);
    }
    plot.y = axis_fit(range, seconds ? AXIS_SECONDS : AXIS_NUMBER);
    lay_out_x(&plot, curve);
    add_series(&plot, curve, quantile, &plot.note);
    if (curve->asked && curve->x == conditions_limit() && curve->most_instances > 1 &&
        first->worst_until < first->best_from) {
        plot.shade_from = first->worst_until;
        plot.shade_to = first->best_from;
        buffer_add(&plot.note, "Shaded: the centre goes from worst to best.");
    }
    plot_draw(out, &plot);
    plot_free(&plot);
}

void figures_draw_ranking(Buffer *out, const Group *group, bool bare) {
    Plot plot = {"Ranking, the best first", group->title, .bare = bare, .no_legend = true};
    Series deciles = {.name = "Ninth decile", .look = {"#777777", "", "M-.6-3h1.2v6h-1.2z", false}};
    OWNED Buffer remark = {0};
    for (int i = 0; i < group->ranked; i++) {
        const Contestant *row = &group->contestants.items[i];
        buffer_clear(&remark);
        buffer_printf(&remark, "%s %s",
                      tables_value(group, row->quantiles[group->headline].value).text,
                      group->tested_pairs > 0 ? row->letters : "");
        plot_add_row(&plot, row->name, remark.bytes);
        Series series = {.name = row->name, .look = figures_look(row)};
        add_point(&series, i + 0.5, row->quantiles[group->headline]);
        if (series.points.count > 0) {
            APPEND(&plot.series, series);
        }
        if (row->instances > 1) {
            add_point(&deciles, i + 0.82, row->quantiles[QUANTILE_DECILE9]);
        }
    }
    measure_describe(&plot.y_label, group->measure, group->recorded, group->baseline);
    figures_warn(&plot.note, group);
    buffer_printf(
        &plot.note,
        deciles.points.count > 0
            ? "Marker and number: the %s. Grey tick: the ninth decile. Bars: 95 %% "
              "intervals, open where they reach the edge. Those that share a letter are not "
              "told apart (Wilcoxon's signed-rank test, p < 0.05 after Holm's correction)."
            : "One instance, so there are no intervals.",
        group->headline == QUANTILE_OVERALL ? "share of all orders" : "median");
    Range range = {0};
    widen_by_group(&range, group);
    plot.y = axis_fit(range, in_seconds(group) ? AXIS_SECONDS : AXIS_NUMBER);
    APPEND(&plot.series, deciles);
    if (plot.series.count > 1) {
        plot_draw(out, &plot);
    }
    plot_free(&plot);
}
