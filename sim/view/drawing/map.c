#include "sim/view/drawing/map.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

enum { INSET = 10, FIGURE_WIDTH = 720, MARGIN = 16, MOST_NAMED = 150, MOST_IN_LEGEND = 60 };

double map_height(const Layout *layout, double width) {
    double shape = layout->width > 0 ? layout->height / layout->width : 1;
    return width * fmin(1.1, fmax(0.3, shape));
}

/* A layout in pixels. */
typedef struct {
    Point *spots;      /* by city */
    double west, east; /* of the cities */
    double girth;
} Sheet;

/* The cities in the middle of the box, at one scale for both directions. */
static Sheet fit(const Layout *layout, int count, Point corner, Point size) {
    double scale = fmin((size.x - 2 * INSET) / fmax(layout->width, 1e-9),
                        (size.y - 2 * INSET) / fmax(layout->height, 1e-9));
    double west = corner.x + (size.x - scale * layout->width) / 2;
    double north = corner.y + (size.y - scale * layout->height) / 2;
    Point *spots = NEW_ARRAY(Point, count);
    for (int c = 0; c < count; c++) {
        spots[c] = (Point){west + scale * layout->points[c].x, north + scale * layout->points[c].y};
    }
    return (Sheet){spots, west, west + scale * layout->width, scale * layout->girth};
}

/* A leg that is shorter round the back of the Earth leaves by one edge and returns by the other. */
static void add_leg(Buffer *path, const Sheet *sheet, Point from, Point to) {
    double across = fabs(to.x - from.x);
    if (sheet->girth > 0 && across > sheet->girth / 2) {
        double out = from.x < to.x ? sheet->west - INSET : sheet->east + INSET;
        double in = sheet->west + sheet->east - out;
        double way = fmax(sheet->girth - across, fabs(out - from.x) + fabs(in - to.x));
        double slope = (to.y - from.y) / way;
        svg_path_step(path, 'L', (Point){out, from.y + slope * fabs(out - from.x)});
        svg_path_step(path, 'M', (Point){in, to.y - slope * fabs(in - to.x)});
    }
    svg_path_step(path, 'L', to);
}

static int stop_at(const Ints *route, int position) {
    return position >= 0 && position < route->count ? route->items[position] : DEPOT;
}

void map_draw(Buffer *out, const Instance *instance, const Layout *layout, const Plan *plan,
              Point corner, Point size) {
    Sheet sheet = fit(layout, instance->n, corner, size);
    Point *spots = sheet.spots;
    double scale = fmin(1, fmax(0.2, size.x / sqrt(instance->n) / 55));
    Buffer path = {0};
    for (int a = 0; a < plan->m; a++) {
        const Ints *route = &plan->routes[a];
        buffer_clear(&path);
        svg_path_step(&path, 'M', spots[DEPOT]);
        /* Going back over a lone city's line would fill the gaps of its dashes. */
        for (int i = 0; i < route->count + (route->count > 1); i++) {
            add_leg(&path, &sheet, spots[stop_at(route, i - 1)], spots[stop_at(route, i)]);
        }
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

/* For each city, the sum of the directions in which its two legs leave it. */
static Point *find_pulls(const Plan *plan, const Point *spots, int count) {
    Point *pulls = NEW_ARRAY(Point, count);
    for (int a = 0; a < plan->m; a++) {
        for (int i = 0; i <= plan->routes[a].count; i++) {
            int from = stop_at(&plan->routes[a], i - 1);
            int to = stop_at(&plan->routes[a], i);
            double angle = atan2(spots[to].y - spots[from].y, spots[to].x - spots[from].x);
            pulls[from] = (Point){pulls[from].x + cos(angle), pulls[from].y + sin(angle)};
            pulls[to] = (Point){pulls[to].x - cos(angle), pulls[to].y - sin(angle)};
        }
    }
    return pulls;
}

/* A name goes at a corner of its city where it covers no city and no other name, and if it can,
 * away from the city's legs. */
static void draw_names(Buffer *out, const Instance *instance, const Plan *plan,
                       const Point *spots) {
    Point *pulls = find_pulls(plan, spots, instance->n);
    Box *taken = NEW_ARRAY(Box, 2 * instance->n);
    int count = 0;
    for (int c = 0; c < instance->n; c++) {
        taken[count++] = (Box){spots[c].x - 4, spots[c].y - 4, spots[c].x + 4, spots[c].y + 4};
    }
    for (int c = 0; c < instance->n; c++) {
        double width = svg_text_width(instance->cities[c].name) * 10 / 12;
        double gap = c == DEPOT ? 9 : 5;
        for (int corner = 0; corner < 4; corner++) {
            bool west = (corner % 2 == 0) == (pulls[c].x > 0);
            bool north = (corner < 2) == (pulls[c].y > 0);
            double x = spots[c].x + (west ? -gap : gap);
            double top = spots[c].y + (north ? -12 : 2);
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
    free(pulls);
}

double map_legend(Buffer *out, const Instance *instance, const Plan *plan, Point at, double width) {
    int count = instance->m <= MOST_IN_LEGEND ? instance->m : 0;
    Buffer labels[MOST_IN_LEGEND] = {{0}};
    LegendEntry entries[MOST_IN_LEGEND] = {{0}};
    for (int a = 0; a < count; a++) {
        wording_named_agent(&labels[a], instance, a);
        if (plan != NULL) {
            const Ints *route = &plan->routes[a];
            double length = route_length(instance, route->items, route->count);
            buffer_printf(&labels[a], ": %s", table_length_text(length).text);
        }
        entries[a] = (LegendEntry){labels[a].bytes, look_of_salesman(a)};
    }
    double foot = svg_legend(out, at, width, entries, count);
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
        Point *spots = fit(&layout, instance->n, corner, size).spots;
        draw_names(&body, instance, &record->plan, spots);
        free(spots);
    }
    double foot =
        map_legend(&body, instance, &record->plan, (Point){MARGIN, top + size.y + 10}, width);
    svg_document(out, FIGURE_WIDTH, foot + MARGIN, title.bytes, &body);
    layout_free(&layout);
    buffer_free(&facts);
    buffer_free(&title);
    buffer_free(&body);
}
