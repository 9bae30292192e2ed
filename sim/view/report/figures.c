#include "sim/view/report/figures.h"

#include <math.h>
#include <stdio.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/view/drawing/plot.h"

#define RATIO_LABEL "Total length ÷ that of " REFERENCE_MECHANISM

enum { ROW_HEIGHT = 26, VALUE_WIDTH = 60 };

typedef struct {
    double least, most;
} Range;

/* fmin and fmax pass over NAN. */
static void widen(Range *range, double value) {
    *range = (Range){fmin(range->least, value), fmax(range->most, value)};
}

static void widen_by_ratios(Range *range, const RatioSummary *ratio) {
    const double values[] = {ratio->median.value,  ratio->median.low,  ratio->median.high,
                             ratio->decile9.value, ratio->decile9.low, ratio->decile9.high};
    for (int i = 0; i < COUNT_OF(values); i++) {
        widen(range, values[i]);
    }
}

typedef struct {
    Range x, y, instances;
    bool derived; /* some points come from longer runs */
    bool hidden;  /* some are at a limit of 0, which a logarithmic axis lacks */
} Extent;

static bool fits_axis(const CurvePoint *point, CurveKind kind) {
    return kind == AGAINST_SIZE || point->x > 0;
}

static Extent measure(const Curve *curve, CurveKind kind) {
    Extent extent = {.x = {INFINITY, -INFINITY}, .y = {1, 1}, .instances = {INFINITY, 0}};
    for (int s = 0; s < curve->series.count; s++) {
        for (int i = 0; i < curve->series.items[s].points.count; i++) {
            const CurvePoint *point = &curve->series.items[s].points.items[i];
            extent.hidden = extent.hidden || !fits_axis(point, kind);
            if (fits_axis(point, kind) && isfinite(point->ratio.median.value)) {
                widen(&extent.x, point->x);
                widen_by_ratios(&extent.y, &point->ratio);
                widen(&extent.instances, point->ratio.instances);
                extent.derived = extent.derived || point->derived;
            }
        }
    }
    return extent;
}

int figures_panel_count(const Curve *curve, CurveKind kind) {
    Extent extent = measure(curve, kind);
    return extent.x.least < extent.x.most ? 1 + (extent.instances.most > 1) : 0;
}

static void add_series(Plot *plot, const CurveSeries *from, CurveKind kind, Panel panel) {
    Series series = {.name = from->mechanism};
    for (int i = 0; i < from->points.count; i++) {
        const CurvePoint *point = &from->points.items[i];
        Estimate y = panel == PANEL_MEDIAN ? point->ratio.median : point->ratio.decile9;
        /* A clustering has points only at the limits at which it was run, and those are joined. */
        if (fits_axis(point, kind) && isfinite(y.value)) {
            APPEND(&series.points, (PlotPoint){point->x, y.value, y.low, y.high});
        }
    }
    if (series.points.count > 0) {
        APPEND(&plot->series, series);
    }
}

static void add_note(Buffer *note, const Curve *curve, const Extent *extent, CurveKind kind) {
    if (extent->instances.most > 1) {
        buffer_printf(note, "Bars: 95 %% bootstrap intervals over %.0f", extent->instances.least);
        if (extent->instances.most > extent->instances.least) {
            buffer_printf(note, " to %.0f", extent->instances.most);
        }
        buffer_add(note, " instances. ");
    }
    if (kind == AGAINST_LIMIT && curve->crossover.worst_until < curve->crossover.best_from) {
        buffer_printf(note, "Shaded: the centre goes from worst to best%s. ",
                      extent->instances.most > 1 ? ", by the median" : "");
    }
    buffer_add(note,
               extent->derived ? "Some limits are read from the progress of longer runs. " : "");
    buffer_add(note, extent->hidden ? "The limit 0 is not shown." : "");
}

void figures_draw_curve(Buffer *out, const Curve *curve, CurveKind kind, Panel panel) {
    Extent extent = measure(curve, kind);
    Buffer note = {0};
    add_note(&note, curve, &extent, kind);
    Plot plot = {
        .heading = panel == PANEL_DECILE9      ? "Ninth decile of the ratio to the centre"
                   : extent.instances.most > 1 ? "Median ratio to the centre"
                                               : "Ratio to the centre, on one instance",
        .subheading = curve->title,
        .x_label =
            kind == AGAINST_SIZE ? "Cities per salesman, (n − 1) / m" : "Time limit (logarithmic)",
        .y_label = RATIO_LABEL,
        .note = buffer_text(&note),
        .x = (kind == AGAINST_SIZE ? axis_linear : axis_of_times)(extent.x.least, extent.x.most),
        .y = axis_linear(extent.y.least, extent.y.most),
        .shade_from = curve->crossover.worst_until,
        .shade_to = curve->crossover.best_from,
    };
    for (int s = 0; s < curve->series.count; s++) {
        add_series(&plot, &curve->series.items[s], kind, panel);
    }
    plot_draw(out, &plot);
    plot_free(&plot);
    buffer_free(&note);
}

static void draw_estimate(Buffer *out, const Axis *axis, double y, Estimate estimate, Look look) {
    if (estimate.low < estimate.high) {
        Buffer path = {0};
        buffer_printf(&path, "M%.1f %.1fv6v-3H%.1fv-3v6", axis_place(axis, estimate.low), y - 3,
                      axis_place(axis, estimate.high));
        look.dash = "";
        svg_stroke(out, &path, &look, 1);
        buffer_free(&path);
    }
    svg_marker(out, (Point){axis_place(axis, estimate.value), y}, &look, 1, NULL);
}

static void draw_row(Buffer *out, const Axis *axis, double y, const ReportRow *row) {
    svg_line(out, (Point){axis->start, y}, (Point){axis->end, y}, SVG_GRID);
    svg_text(out, (Point){axis->start - 8, y + 4}, SVG_END, row->mechanism);
    char value[32] = "no ratio";
    if (isfinite(row->ratio.median.value)) {
        snprintf(value, sizeof value, "%.3f", row->ratio.median.value);
        if (row->ratio.instances > 1) {
            draw_estimate(out, axis, y + 8, row->ratio.decile9,
                          (Look){"#777777", "", "M-.6-3h1.2v6h-1.2z", false});
        }
        draw_estimate(out, axis, y, row->ratio.median, look_of_mechanism(row->mechanism));
    }
    svg_text(out, (Point){PLOT_WIDTH - PLOT_MARGIN, y + 4}, SVG_END, value);
}

void figures_draw_ranking(Buffer *out, const ReportGroup *group) {
    Range range = {1, 1};
    Range instances = {0, 0};
    double name_width = 0;
    for (int i = 0; i < group->rows.count; i++) {
        const ReportRow *row = &group->rows.items[i];
        widen_by_ratios(&range, &row->ratio);
        widen(&instances, row->ratio.instances);
        name_width = fmax(name_width, svg_text_width(row->mechanism));
    }
    if (instances.most == 0) {
        return;
    }
    Buffer body = {0};
    double top = plot_draw_headings(&body, "Ranking, the best first", group->title);
    Axis axis = axis_linear(range.least, range.most);
    axis.start = PLOT_MARGIN + name_width + 8;
    axis.end = PLOT_WIDTH - PLOT_MARGIN - VALUE_WIDTH;
    double foot = top + ROW_HEIGHT * group->rows.count + 4;
    double y = plot_draw_x_axis(&body, &axis, top, foot, RATIO_LABEL);
    for (int i = 0; i < group->rows.count; i++) {
        draw_row(&body, &axis, top + ROW_HEIGHT * (i + 0.5), &group->rows.items[i]);
    }
    y = svg_paragraph(&body, (Point){PLOT_MARGIN, y + 12}, PLOT_WIDTH - 2 * PLOT_MARGIN, SVG_FAINT,
                      instances.most > 1 ? "Marker and number: the median. Grey tick: the ninth "
                                           "decile. Bars: 95 % bootstrap intervals."
                                         : "One instance, so there are no intervals.");
    svg_document(out, PLOT_WIDTH, y - 6, "Ranking of the mechanisms", &body);
    buffer_free(&body);
}
