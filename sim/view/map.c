#include "sim/view/map.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

enum { INSET = 10, FIGURE_WIDTH = 720, MARGIN = 16, MOST_NAMED = 150, MOST_IN_LEGEND = 60 };

double map_height(const Layout *layout, double width) {
    double shape = layout->width > 0 ? layout->height / layout->width : 1;
    return width * fmin(1.1, fmax(0.3, shape));
}

/* The cities in the middle of the box, at one scale for both directions. */
static Point *fit(const Layout *layout, int count, Point corner, Point size) {
    double scale = fmin((size.x - 2 * INSET) / fmax(layout->width, 1e-9),
                        (size.y - 2 * INSET) / fmax(layout->height, 1e-9));
    Point *spots = NEW_ARRAY(Point, count);
    for (int c = 0; c < count; c++) {
        spots[c].x = corner.x + size.x / 2 + scale * (layout->points[c].x - layout->width / 2);
        spots[c].y = corner.y + size.y / 2 + scale * (layout->points[c].y - layout->height / 2);
    }
    return spots;
}

void map_draw(Buffer *out, const Instance *instance, const Layout *layout, const Plan *plan,
              Point corner, Point size) {
    Point *spots = fit(layout, instance->n, corner, size);
    double scale = fmin(1, fmax(0.2, size.x / sqrt(instance->n) / 65));
    Buffer path = {0};
    for (int a = 0; a < plan->m; a++) {
        buffer_clear(&path);
        svg_path_step(&path, 'M', spots[DEPOT]);
        for (int i = 0; i < plan->routes[a].count; i++) {
            svg_path_step(&path, 'L', spots[plan->routes[a].items[i]]);
        }
        /* Going back over a lone city's line would fill the gaps of its dashes. */
        buffer_add(&path, plan->routes[a].count > 1 ? "z" : "");
        Look look = look_of_salesman(a);
        svg_stroke(out, &path, &look, round(6 + 10 * scale) / 10);
    }
    for (int a = 0; a < plan->m; a++) {
        Look look = look_of_salesman(a);
        for (int i = 0; i < plan->routes[a].count; i++) {
            int city = plan->routes[a].items[i];
            svg_marker(out, spots[city], &look, scale, instance->cities[city].name);
        }
    }
    Look depot = look_of_depot();
    svg_marker(out, spots[DEPOT], &depot, fmax(0.8, 1.2 * scale), instance->cities[DEPOT].name);
    buffer_free(&path);
    free(spots);
}

typedef struct {
    double left, top, right, foot;
} Box;

static bool is_free(Box box, const Box *taken, int count) {
    for (int i = 0; i < count; i++) {
        if (box.left < taken[i].right && taken[i].left < box.right && box.top < taken[i].foot &&
            taken[i].top < box.foot) {
            return false;
        }
    }
    return box.left >= 0 && box.right <= FIGURE_WIDTH;
}

/* A name goes at the first corner of its city where it covers no city and no other name. */
static void draw_names(Buffer *out, const Instance *instance, const Point *spots) {
    Box *taken = NEW_ARRAY(Box, 2 * instance->n);
    int count = 0;
    for (int c = 0; c < instance->n; c++) {
        taken[count++] = (Box){spots[c].x - 4, spots[c].y - 4, spots[c].x + 4, spots[c].y + 4};
    }
    for (int c = 0; c < instance->n; c++) {
        double width = svg_text_width(instance->cities[c].name) * 10 / 12;
        double gap = c == DEPOT ? 9 : 5;
        for (int corner = 0; corner < 4; corner++) {
            bool west = corner % 2 == 1;
            double x = spots[c].x + (west ? -gap : gap);
            double top = spots[c].y + (corner < 2 ? -12 : 2);
            Box box = {west ? x - width : x, top, west ? x : x + width, top + 10};
            if (is_free(box, taken, count)) {
                taken[count++] = box;
                svg_text(out, (Point){x, top + 9},
                         west ? " font-size=\"10\"" SVG_END : " font-size=\"10\"",
                         instance->cities[c].name);
                break;
            }
        }
    }
    free(taken);
}

static double draw_legend(Buffer *out, const Instance *instance, const Plan *plan, double top) {
    int count = plan->m <= MOST_IN_LEGEND ? plan->m : 0;
    Buffer labels[MOST_IN_LEGEND] = {{0}};
    LegendEntry entries[MOST_IN_LEGEND] = {{0}};
    for (int a = 0; a < count; a++) {
        const Ints *route = &plan->routes[a];
        buffer_printf(&labels[a], "%s: %s", wording_agent(a).text,
                      table_length_text(route_length(instance, route->items, route->count)).text);
        entries[a] = (LegendEntry){labels[a].bytes, look_of_salesman(a)};
    }
    double foot = svg_legend(out, (Point){MARGIN, top}, FIGURE_WIDTH - 2 * MARGIN, entries, count);
    for (int a = 0; a < count; a++) {
        buffer_free(&labels[a]);
    }
    return foot;
}

void map_figure(Buffer *out, const Instance *instance, const RunRecord *record) {
    Buffer body = {0};
    Buffer title = {0};
    Buffer facts = {0};
    wording_run(&title, instance, &record->summary);
    buffer_printf(&facts, "Total %s (%s). The star is the depot. %s",
                  table_length_text(record->summary.total_length).text,
                  run_status_names[record->summary.status], wording_positions(instance));
    double width = FIGURE_WIDTH - 2 * MARGIN;
    double top = svg_paragraph(&body, (Point){MARGIN, 24}, width, SVG_BOLD, title.bytes);
    top = svg_paragraph(&body, (Point){MARGIN, top}, width, SVG_FAINT, facts.bytes);

    Layout layout = layout_new(instance);
    Point corner = {MARGIN, top};
    Point size = {width, map_height(&layout, width)};
    map_draw(&body, instance, &layout, &record->plan, corner, size);
    if (instance->n <= MOST_NAMED) {
        Point *spots = fit(&layout, instance->n, corner, size);
        draw_names(&body, instance, spots);
        free(spots);
    }
    double foot = draw_legend(&body, instance, &record->plan, top + size.y + 10);
    svg_document(out, FIGURE_WIDTH, foot + MARGIN, title.bytes, &body);
    layout_free(&layout);
    buffer_free(&facts);
    buffer_free(&title);
    buffer_free(&body);
}
