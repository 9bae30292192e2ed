#include "sim/view/drawing/plot.h"

#include <math.h>
#include <stdio.h>

#include "sim/base/alloc.h"

enum { FRAME_HEIGHT = 280, CROWDED_POINTS = 30 };

/* The two axes, placed on the page. */
typedef struct {
    Axis x, y;
} Frame;

static Point place(const Frame *frame, double x, double y) {
    return (Point){axis_place(&frame->x, x), axis_place(&frame->y, y)};
}

double plot_draw_headings(Buffer *out, const char *heading, const char *subheading) {
    double width = PLOT_WIDTH - 2 * PLOT_MARGIN;
    double y = svg_paragraph(out, (Point){PLOT_MARGIN, 20}, width, SVG_BOLD, heading);
    return svg_paragraph(out, (Point){PLOT_MARGIN, y}, width, SVG_FAINT, subheading) - 4;
}

double plot_draw_x_axis(Buffer *out, const Axis *x, double top, double foot, const char *label) {
    for (int i = 0; i < x->tick_count; i++) {
        double at = axis_place(x, x->ticks[i].value);
        svg_line(out, (Point){at, top}, (Point){at, foot}, SVG_GRID);
        svg_line(out, (Point){at, foot}, (Point){at, foot + 4}, SVG_INK);
        svg_text(out, (Point){at, foot + 17}, SVG_MIDDLE, x->ticks[i].label);
    }
    svg_line(out, (Point){x->start, foot}, (Point){x->end, foot}, SVG_INK);
    svg_text(out, (Point){(x->start + x->end) / 2, foot + 36}, SVG_MIDDLE, label);
    return foot + 44;
}

static void draw_y_axis(Buffer *out, const Frame *frame, const char *label) {
    double left = frame->x.start;
    for (int i = 0; i < frame->y.tick_count; i++) {
        double at = axis_place(&frame->y, frame->y.ticks[i].value);
        svg_line(out, (Point){left, at}, (Point){frame->x.end, at}, SVG_GRID);
        svg_line(out, (Point){left - 4, at}, (Point){left, at}, SVG_INK);
        svg_text(out, (Point){left - 7, at + 4}, SVG_END, frame->y.ticks[i].label);
    }
    svg_line(out, (Point){left, frame->y.start}, (Point){left, frame->y.end}, SVG_INK);
    svg_text(out, (Point){-(frame->y.start + frame->y.end) / 2, PLOT_MARGIN + 9},
             SVG_MIDDLE " transform=\"rotate(-90)\"", label);
}

static Frame place_frame(const Plot *plot, double top) {
    Frame frame = {plot->x, plot->y};
    double label_width = 0;
    for (int i = 0; i < plot->y.tick_count; i++) {
        label_width = fmax(label_width, svg_text_width(plot->y.ticks[i].label));
    }
    frame.x.start = PLOT_MARGIN + 28 + label_width;
    frame.x.end = PLOT_WIDTH - 2 * PLOT_MARGIN;
    frame.y.start = top + FRAME_HEIGHT;
    frame.y.end = top;
    return frame;
}

static void draw_intervals(Buffer *out, const Frame *frame, const Series *series, Look look) {
    Buffer path = {0};
    for (int i = 0; i < series->points.count; i++) {
        const PlotPoint *point = &series->points.items[i];
        if (point->low < point->high) {
            Point low = place(frame, point->x, point->low);
            buffer_printf(&path, "M%.1f %.1fh5h-2.5V%.1fh-2.5h5", low.x - 2.5, low.y,
                          axis_place(&frame->y, point->high));
        }
    }
    look.dash = "";
    svg_stroke(out, &path, &look, 0.8);
    buffer_free(&path);
}

static void draw_curve(Buffer *out, const Frame *frame, const Series *series, const Look *look,
                       double size) {
    draw_intervals(out, frame, series, *look);
    const PlotPoint *points = series->points.items;
    Buffer text = {0};
    for (int i = 0; i < series->points.count; i++) {
        svg_path_step(&text, i > 0 ? 'L' : 'M', place(frame, points[i].x, points[i].y));
    }
    svg_stroke(out, &text, look, 1.5);
    for (int i = 0; i < series->points.count; i++) {
        buffer_clear(&text);
        buffer_printf(&text, "%s at %.4g: %.3f", series->name, points[i].x, points[i].y);
        svg_marker(out, place(frame, points[i].x, points[i].y), look,
                   size * (series->points.count > CROWDED_POINTS ? 0.6 : 0.85), text.bytes);
    }
    buffer_free(&text);
}

static void draw_steps(Buffer *out, const Frame *frame, const Series *series, const Look *look,
                       double size) {
    Buffer path = {0};
    Point pen = {0, 0};
    for (int i = 0; i < series->points.count; i++) {
        Point next = place(frame, series->points.items[i].x, series->points.items[i].y);
        if (i == 0) {
            svg_path_step(&path, 'M', next);
        } else if (fabs(next.y - pen.y) >= 0.2 || i == series->points.count - 1) {
            buffer_printf(&path, "H%.1fV%.1f", next.x, next.y);
        } else {
            continue; /* too small to see */
        }
        pen = next;
    }
    if (path.length > 0) {
        svg_stroke(out, &path, look, 1.6);
        buffer_clear(&path);
        svg_path_step(&path, 'M', pen);
        svg_path_step(&path, 'L', (Point){frame->x.end, pen.y});
        svg_stroke(out, &path, look, 0.5);
        svg_marker(out, pen, look, 1.1 * size, series->name);
    }
    buffer_free(&path);
}

static bool coincide(const Frame *frame, const Series *a, const Series *b) {
    bool same = a->points.count == b->points.count;
    for (int i = 0; same && i < a->points.count; i++) {
        Point first = place(frame, a->points.items[i].x, a->points.items[i].y);
        Point second = place(frame, b->points.items[i].x, b->points.items[i].y);
        same = hypot(first.x - second.x, first.y - second.y) < 1;
    }
    return same;
}

/* A series that a later one would hide, as the two clusterings often do, gets larger markers and
 * a sentence in `note`. */
static bool is_covered(const Plot *plot, const Frame *frame, int index, Buffer *note) {
    for (int later = index + 1; later < plot->series.count; later++) {
        if (coincide(frame, &plot->series.items[index], &plot->series.items[later])) {
            buffer_printf(note, "%s lies under %s. ", plot->series.items[index].name,
                          plot->series.items[later].name);
            return true;
        }
    }
    return false;
}

static void draw_shade(Buffer *out, const Frame *frame, double from, double to) {
    double left = axis_place(&frame->x, from);
    buffer_printf(out,
                  "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%d\" fill=\"#f3efe0\"/>\n",
                  left, frame->y.end, axis_place(&frame->x, to) - left, FRAME_HEIGHT);
}

void plot_draw(Buffer *out, const Plot *plot) {
    Buffer body = {0};
    Frame frame = place_frame(plot, plot_draw_headings(&body, plot->heading, plot->subheading));
    if (plot->shade_from < plot->shade_to) {
        draw_shade(&body, &frame, plot->shade_from, plot->shade_to);
    }
    double y = plot_draw_x_axis(&body, &frame.x, frame.y.end, frame.y.start, plot->x_label);
    draw_y_axis(&body, &frame, plot->y_label);
    Buffer note = {0};
    LegendEntry *legend = NEW_ARRAY(LegendEntry, plot->series.count);
    for (int i = 0; i < plot->series.count; i++) {
        const Series *series = &plot->series.items[i];
        legend[i] = (LegendEntry){series->name, look_of_mechanism(series->name)};
        (plot->steps ? draw_steps : draw_curve)(&body, &frame, series, &legend[i].look,
                                                is_covered(plot, &frame, i, &note) ? 1.6 : 1);
    }
    buffer_add(&note, plot->note);
    double width = PLOT_WIDTH - 2 * PLOT_MARGIN;
    y = svg_legend(&body, (Point){PLOT_MARGIN, y}, width, legend, plot->series.count);
    y = svg_paragraph(&body, (Point){PLOT_MARGIN, y + SVG_LINE_HEIGHT}, width, SVG_FAINT,
                      note.bytes);
    svg_document(out, PLOT_WIDTH, y - 6, plot->heading, &body);
    free(legend);
    buffer_free(&note);
    buffer_free(&body);
}

void plot_free(Plot *plot) {
    for (int i = 0; i < plot->series.count; i++) {
        free(plot->series.items[i].points.items);
    }
    free(plot->series.items);
    *plot = (Plot){0};
}
