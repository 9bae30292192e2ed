#include "sim/view/drawing/plot.h"

#include <math.h>

enum { FRAME_HEIGHT = 280, ROW_HEIGHT = 26, CROWDED_POINTS = 30 };

/* The two axes, placed on the page. */
typedef struct {
    Axis x, y;
    bool on_side;
    const PlotRow *rows;
    Buffer *numbers; /* of the points drawn so far */
} Frame;

static Point place(const Frame *frame, double x, double y) {
    Point at = {axis_place(&frame->x, x), axis_place(&frame->y, y)};
    return frame->on_side ? (Point){at.y, at.x} : at;
}

double plot_draw_headings(Buffer *out, double width, const char *heading, const char *subheading) {
    width -= 2 * PLOT_MARGIN;
    double y = svg_paragraph(out, (Point){PLOT_MARGIN, 20}, width, SVG_BOLD, heading);
    return svg_paragraph(out, (Point){PLOT_MARGIN, y}, width, SVG_FAINT, subheading) - 4;
}

/* Draws grid lines from `top` to `foot`, with labels below, and returns the y under those. */
static double draw_bottom_axis(Buffer *out, const Axis *axis, double top, double foot,
                               const Buffer *label) {
    for (int i = 0; i < axis->tick_count; i++) {
        double at = axis_place(axis, axis->ticks[i].value);
        svg_line(out, (Point){at, top}, (Point){at, foot}, SVG_GRID);
        svg_line(out, (Point){at, foot}, (Point){at, foot + 4}, SVG_INK);
        svg_text(out, (Point){at, foot + 17}, SVG_MIDDLE, axis->ticks[i].label);
    }
    svg_line(out, (Point){axis->start, foot}, (Point){axis->end, foot}, SVG_INK);
    OWNED Buffer text = {0};
    buffer_printf(&text, "%s%s%s", buffer_text(label), axis->logarithmic ? ", logarithmic" : "",
                  axis->zero > 0 ? " after 0" : "");
    svg_text(out, (Point){(axis->start + axis->end) / 2, foot + 36}, SVG_MIDDLE, text.bytes);
    return foot + 44;
}

static void draw_left_axis(Buffer *out, const Frame *frame, const Buffer *label) {
    double left = frame->x.start;
    for (int i = 0; i < frame->y.tick_count; i++) {
        double at = axis_place(&frame->y, frame->y.ticks[i].value);
        svg_line(out, (Point){left, at}, (Point){frame->x.end, at}, SVG_GRID);
        svg_line(out, (Point){left - 4, at}, (Point){left, at}, SVG_INK);
        svg_text(out, (Point){left - 7, at + 4}, SVG_END, frame->y.ticks[i].label);
    }
    svg_line(out, (Point){left, frame->y.start}, (Point){left, frame->y.end}, SVG_INK);
    /* Ticks that are powers of ten say enough, and the label is long already. */
    svg_text(out, (Point){-(frame->y.start + frame->y.end) / 2, PLOT_MARGIN + 9},
             SVG_MIDDLE SVG_UPRIGHT, buffer_text(label));
}

static Frame upright_frame(const Plot *plot, double top) {
    Frame frame = {.x = plot->x, .y = plot->y};
    double label_width = 0;
    for (int i = 0; i < plot->y.tick_count; i++) {
        label_width = fmax(label_width, svg_text_width(plot->y.ticks[i].label));
    }
    frame.x.start = PLOT_MARGIN + 28 + label_width;
    frame.x.end = PLOT_WIDTH - 2 * PLOT_MARGIN;
    frame.y.start = top + fmax(FRAME_HEIGHT, 0.92 * svg_text_width(buffer_text(&plot->y_label)));
    frame.y.end = top;
    return frame;
}

static Frame frame_on_side(const Plot *plot, double top) {
    double name_width = 0;
    double remark_width = 0;
    for (int i = 0; i < plot->rows.count; i++) {
        name_width = fmax(name_width, svg_text_width(plot->rows.items[i].name));
        remark_width = fmax(remark_width, svg_text_width(plot->rows.items[i].remark));
    }
    double height = plot->no_legend ? ROW_HEIGHT : fmax(ROW_HEIGHT, 10 * (plot->series.count + 1));
    Frame frame = {
        .x = {.most = plot->rows.count, .start = top, .end = top + height * plot->rows.count},
        .y = plot->y,
        .on_side = true,
        .rows = plot->rows.items};
    frame.y.start = PLOT_MARGIN + 8 + fmin(name_width, PLOT_WIDTH / 3.0);
    frame.y.end = PLOT_WIDTH - PLOT_MARGIN - 12 - fmin(remark_width, PLOT_WIDTH / 4.0);
    return frame;
}

static void draw_rows(Buffer *out, const Frame *frame, const Plot *plot) {
    for (int i = 0; i < plot->rows.count; i++) {
        double y = axis_place(&frame->x, i + 0.5) + 4;
        double top = axis_place(&frame->x, i);
        svg_line(out, (Point){frame->y.start, top}, (Point){frame->y.end, top}, SVG_GRID);
        svg_text(out, (Point){frame->y.start - 8, y}, SVG_END, plot->rows.items[i].name);
        svg_text(out, (Point){frame->y.end + 8, y}, "", plot->rows.items[i].remark);
    }
}

static void add_numbers(const Frame *frame, const Series *series, const PlotPoint *point) {
    Field x = frame->on_side ? field_text(frame->rows[(int)point->x].name) : field_real(point->x);
    const Field line[] = {field_text(series->name), x, field_real(point->y), field_real(point->low),
                          field_real(point->high)};
    svg_add_numbers(frame->numbers, line, COUNT_OF(line));
}

/* Times are in seconds, whatever the ticks say. */
static void head_numbers(Buffer *numbers, const Plot *plot) {
    const Field line[] = {
        field_text("series"), field_text(plot->x_label.length > 0 ? plot->x_label.bytes : "row"),
        field_text(buffer_text(&plot->y_label)), field_text("low"), field_text("high")};
    svg_add_numbers(numbers, line, COUNT_OF(line));
}

static bool has_band(const Frame *frame, const Series *series) {
    return !frame->on_side && series->points.count > 1;
}

/* Bars of several series would pile up, so a curve's intervals are joined into a band. */
static void draw_band(Buffer *out, const Frame *frame, const Series *series) {
    OWNED Buffer path = {0};
    int count = series->points.count;
    bool has_width = false;
    for (int i = 0; i < 2 * count; i++) {
        const PlotPoint *point = &series->points.items[i < count ? i : 2 * count - 1 - i];
        double end = i < count ? fmin(point->low, point->y) : fmax(point->high, point->y);
        has_width |= end != point->y;
        svg_path_step(&path, i > 0 ? 'L' : 'M', place(frame, point->x, end));
    }
    if (has_width) {
        buffer_printf(out, "<path d=\"%sz\" fill=\"%s\" fill-opacity=\"0.13\"/>\n", path.bytes,
                      series->look.colour);
    }
}

static void draw_curve(Buffer *out, const Frame *frame, const Series *series, double size) {
    const PlotPoint *points = series->points.items;
    Look look = series->look;
    OWNED Buffer text = {0};
    for (int i = 0; i < series->points.count; i++) {
        if (has_band(frame, series)) {
            svg_path_step(&text, i > 0 ? 'L' : 'M', place(frame, points[i].x, points[i].y));
        } else if (!isnan(points[i].low)) {
            double high = isnan(points[i].high) ? frame->y.most : points[i].high;
            look.dash = "";
            svg_path_step(&text, 'M', place(frame, points[i].x, points[i].low));
            svg_path_step(&text, 'L', place(frame, points[i].x, high));
        }
    }
    svg_stroke(out, &text, &look, has_band(frame, series) ? 1.5 : 1);
    for (int i = 0; i < series->points.count; i++) {
        add_numbers(frame, series, &points[i]);
        buffer_clear(&text);
        buffer_printf(&text, "%s: %.4g", series->name, points[i].y);
        svg_marker(out, place(frame, points[i].x, points[i].y), &look,
                   size * (series->points.count > CROWDED_POINTS ? 0.6 : 0.85), text.bytes);
    }
}

static void draw_steps(Buffer *out, const Frame *frame, const Series *series, double size) {
    const Look *look = &series->look;
    OWNED Buffer path = {0};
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
        add_numbers(frame, series, &series->points.items[i]);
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
}

static bool coincide(const Frame *frame, const Series *a, const Series *b) {
    bool same = a->points.count == b->points.count && !frame->on_side;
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
            buffer_printf(note, "%s coincides with %s. ", plot->series.items[index].name,
                          plot->series.items[later].name);
            return true;
        }
    }
    return false;
}

static void draw_shade(Buffer *out, const Frame *frame, double from, double to) {
    double left = axis_place(&frame->x, from);
    buffer_printf(
        out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"#f3efe0\"/>\n",
        left, frame->y.end, axis_place(&frame->x, to) - left, frame->y.start - frame->y.end);
}

/* Returns the y below them. */
static double draw_axes(Buffer *out, const Frame *frame, const Plot *plot) {
    if (frame->on_side) {
        draw_rows(out, frame, plot);
        return draw_bottom_axis(out, &frame->y, frame->x.start, frame->x.end, &plot->y_label);
    }
    if (plot->shade_from < plot->shade_to) {
        draw_shade(out, frame, plot->shade_from, plot->shade_to);
    }
    draw_left_axis(out, frame, &plot->y_label);
    return draw_bottom_axis(out, &frame->x, frame->y.end, frame->y.start, &plot->x_label);
}

void plot_draw(Buffer *out, const Plot *plot) {
    OWNED Buffer body = {0};
    double top = plot->bare
                     ? PLOT_MARGIN
                     : plot_draw_headings(&body, PLOT_WIDTH, plot->heading, plot->subheading);
    Frame frame = (plot->rows.count > 0 ? frame_on_side : upright_frame)(plot, top);
    OWNED Buffer numbers = {0};
    head_numbers(&numbers, plot);
    frame.numbers = &numbers;
    double y = draw_axes(&body, &frame, plot);
    for (int i = 0; i < plot->series.count; i++) {
        if (has_band(&frame, &plot->series.items[i])) {
            draw_band(&body, &frame, &plot->series.items[i]);
        }
    }
    OWNED Buffer note = {0};
    OWNED LegendEntry *legend = NEW_ARRAY(LegendEntry, plot->series.count);
    for (int i = 0; i < plot->series.count; i++) {
        const Series *series = &plot->series.items[i];
        legend[i] = (LegendEntry){series->name, series->look};
        (plot->steps ? draw_steps : draw_curve)(&body, &frame, series,
                                                is_covered(plot, &frame, i, &note) ? 1.6 : 1);
    }
    buffer_add(&note, buffer_text(&plot->note));
    double width = PLOT_WIDTH - 2 * PLOT_MARGIN;
    if (!plot->no_legend) {
        y = svg_legend(&body, (Point){PLOT_MARGIN, y}, width, legend, plot->series.count);
    }
    y += SVG_LINE_HEIGHT;
    if (!plot->bare) {
        y = svg_paragraph(&body, (Point){PLOT_MARGIN, y}, width, SVG_FAINT, buffer_text(&note));
    }
    svg_document(out, PLOT_WIDTH, y - 6, plot->heading, &body, &numbers);
}

void plot_add_row(Plot *plot, const char *name, const char *remark) {
    APPEND(&plot->rows, (PlotRow){alloc_string(name), alloc_string(remark)});
}

void plot_free(Plot *plot) {
    for (int i = 0; i < plot->series.count; i++) {
        free(plot->series.items[i].points.items);
    }
    for (int i = 0; i < plot->rows.count; i++) {
        free(plot->rows.items[i].name);
        free(plot->rows.items[i].remark);
    }
    free(plot->series.items);
    free(plot->rows.items);
    buffer_free(&plot->x_label);
    buffer_free(&plot->y_label);
    buffer_free(&plot->note);
    *plot = (Plot){0};
}
