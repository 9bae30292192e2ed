#include "sim/view/drawing/map.h"

#include <ctype.h>
#include <math.h>

#include "mech/live/terms.h"
#include "sim/base/alloc.h"
#include "sim/view/wording.h"

enum { INSET = 10, FIGURE_WIDTH = 720, MARGIN = 16, MOST_NAMED = 150, MOST_IN_LEGEND = 60 };
/* With more sites than these, nodes move to whole pixels, so that the shortest streets vanish. */
enum { MOST_EXACT = 10000 };

double map_height(const Layout *layout, double width) {
    double shape = layout->width > 0 ? layout->height / layout->width : 1;
    return width * fmin(1.1, fmax(0.3, shape));
}

/* A layout in pixels. */
typedef struct {
    Point *spots;      /* by site */
    double west, east; /* of the cities */
    double girth;
} Sheet;

/* The cities in the middle of the box, at one scale for both directions. */
static Sheet fit(const Instance *instance, const Layout *layout, Point corner, Point size) {
    int count = layout_count(instance);
    double scale = fmin((size.x - 2 * INSET) / fmax(layout->width, 1e-9),
                        (size.y - 2 * INSET) / fmax(layout->height, 1e-9));
    double west = corner.x + (size.x - scale * layout->width) / 2;
    double north = corner.y + (size.y - scale * layout->height) / 2;
    Point *spots = NEW_ARRAY(Point, count);
    for (int c = 0; c < count; c++) {
        spots[c] = (Point){west + scale * layout->points[c].x, north + scale * layout->points[c].y};
        if (c >= instance->n && count > MOST_EXACT) {
            spots[c] = (Point){round(spots[c].x), round(spots[c].y)};
        }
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

static Ints list_places(const Instance *instance, const RunRecord *record, int salesman) {
    const Ints *route = &record->plan.routes[salesman];
    Ints way = {0};
    if (instance->starts == STARTS_DEPOT) {
        ints_push(&way, DEPOT);
    }
    if (summary_is_live(&record->summary)) {
        ints_append(&way, route->items, way.count == 0 && route->count > 0 ? 1 : 0);
        for (int i = 0; i < record->legs.count; i++) {
            const Leg *leg = &record->legs.items[i];
            if (leg->salesman == salesman && leg->reached != NOT_YET &&
                leg->to < layout_count(instance)) {
                ints_push(&way, leg->to);
            }
        }
        return way;
    }
    ints_append(&way, route->items, route->count);
    if (instance->ends == ENDS_DEPOT && route->count > 0) {
        ints_push(&way, DEPOT);
    }
    return way;
}

Ints map_way(const Instance *instance, const RunRecord *record, int salesman) {
    OWNED Ints places = list_places(instance, record, salesman);
    Ints way = {0};
    for (int i = 0; i < places.count; i++) {
        if (i > 0 && layout_has_streets(instance)) {
            int node = instance_node(instance, places.items[i - 1]);
            int end = instance_node(instance, places.items[i]);
            while ((node = roads_next(instance->roads, node, end)) != end) {
                ints_push(&way, instance->n + node);
            }
        }
        ints_push(&way, places.items[i]);
    }
    return way;
}

const char *map_key(const Instance *instance) {
    if (instance->pickups != PICKUPS_NONE && instance->pickups != PICKUPS_DEPOT) {
        return instance->starts == STARTS_OWN
                   ? "The star is the depot, black squares are pickups, and a frame marks each "
                     "start."
                   : "The star is the depot, and black squares are pickups.";
    }
    return instance->starts == STARTS_OWN ? "The star is the depot, and a frame marks each start."
                                          : "The star is the depot.";
}

static bool coincide(const Point *spots, const int sites[2]) {
    return spots[sites[0]].x == spots[sites[1]].x && spots[sites[0]].y == spots[sites[1]].y;
}

static void draw_route(Buffer *out, const Sheet *sheet, const Ints *way, Look look, double scale) {
    OWNED Buffer path = {0};
    /* Going back over a lone city's line would fill the gaps of its dashes. */
    int count = way->count == 3 && way->items[0] == way->items[2] ? 2 : way->count;
    for (int i = 1; i < count; i++) {
        if (i == 1) {
            svg_path_step(&path, 'M', sheet->spots[way->items[0]]);
        }
        if (!coincide(sheet->spots, &way->items[i - 1])) {
            add_leg(&path, sheet, sheet->spots[way->items[i - 1]], sheet->spots[way->items[i]]);
        }
    }
    svg_stroke(out, &path, &look, round(6 + 10 * scale) / 10);
}

static void draw_streets(Buffer *out, const Ints *ends, const Point *spots) {
    OWNED Buffer path = {0};
    for (int i = 0; i < ends->count; i += 2) {
        if (!coincide(spots, &ends->items[i])) {
            svg_path_step(&path, 'M', spots[ends->items[i]]);
            svg_path_step(&path, 'L', spots[ends->items[i + 1]]);
        }
    }
    svg_stroke(out, &path, &(Look){.colour = MAP_STREETS, .dash = ""}, 0.7);
}

static void draw_cities(Buffer *out, const Instance *instance, const Plan *plan, const Point *spots,
                        double scale) {
    OWNED bool *routed = NEW_ARRAY(bool, instance->n);
    for (int a = 0; a < plan->m; a++) {
        Look look = look_of_salesman(a);
        Look frame = {
            .colour = look.colour, .dash = "", .marker = "M-7-7h14v14h-14z", .hollow = true};
        for (int i = 0; i < plan->routes[a].count; i++) {
            int city = plan->routes[a].items[i];
            if (instance->cities[city].is_start) {
                svg_marker(out, spots[city], &frame, fmax(0.5, scale), NULL);
            }
            svg_marker(out, spots[city], &look, scale, instance->cities[city].name);
            routed[city] = true;
        }
    }
    /* A day that was cut short leaves orders on no route. */
    Look unserved = {
        .colour = "#888888", .dash = "", .marker = look_of_salesman(0).marker, .hollow = true};
    Look pickup = {.colour = "#000000", .dash = "", .marker = "M-4-4h8v8h-8z"};
    for (int city = DEPOT + 1; city < instance->n; city++) {
        if (!routed[city]) {
            svg_marker(out, spots[city], instance->cities[city].is_pickup ? &pickup : &unserved,
                       scale, instance->cities[city].name);
        }
    }
}

void map_draw(Buffer *out, const Instance *instance, const Layout *layout, const RunRecord *record,
              Point corner, Point size) {
    const Plan *plan = &record->plan;
    Sheet sheet = fit(instance, layout, corner, size);
    OWNED Ints streets = layout_streets(instance, layout);
    draw_streets(out, &streets, sheet.spots);
    double scale = fmin(1, fmax(0.2, size.x / sqrt(instance->n) / 55));
    for (int a = 0; a < plan->m; a++) {
        OWNED Ints way = map_way(instance, record, a);
        draw_route(out, &sheet, &way, look_of_salesman(a), scale);
    }
    const Look ring = {.colour = "#cc0000",
                       .dash = "",
                       .marker = "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0z",
                       .hollow = true};
    FOR_EACH(visit, record->visits) {
        if (instance->cities[visit->city].promised != NEVER && live_is_late(instance, visit)) {
            svg_marker(out, sheet.spots[visit->city], &ring, scale, "late");
        }
    }
    draw_cities(out, instance, plan, sheet.spots, scale);
    Look depot = look_of_depot();
    svg_marker(out, sheet.spots[DEPOT], &depot, fmax(0.8, 1.2 * scale),
               instance->cities[DEPOT].name);
    free(sheet.spots);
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

/* For each city, the sum of the directions in which its legs leave it. */
static Point *find_pulls(const Instance *instance, const RunRecord *record, const Point *spots) {
    Point *pulls = NEW_ARRAY(Point, layout_count(instance));
    for (int a = 0; a < record->plan.m; a++) {
        OWNED Ints way = map_way(instance, record, a);
        for (int i = 1; i < way.count; i++) {
            int from = way.items[i - 1];
            int to = way.items[i];
            double angle = atan2(spots[to].y - spots[from].y, spots[to].x - spots[from].x);
            pulls[from] = (Point){pulls[from].x + cos(angle), pulls[from].y + sin(angle)};
            pulls[to] = (Point){pulls[to].x - cos(angle), pulls[to].y - sin(angle)};
        }
    }
    return pulls;
}

/* A name goes at a corner of its city where it covers no city and no other name, and if it can,
 * away from the city's legs. */
static void draw_names(Buffer *out, const Instance *instance, const RunRecord *record,
                       const Point *spots) {
    OWNED Point *pulls = find_pulls(instance, record, spots);
    OWNED Box *taken = NEW_ARRAY(Box, 2 * instance->n);
    int count = 0;
    for (int c = 0; c < instance->n; c++) {
        taken[count++] = (Box){spots[c].x - 4, spots[c].y - 4, spots[c].x + 4, spots[c].y + 4};
    }
    for (int c = 0; c < instance->n; c++) {
        double width = svg_text_width(instance->cities[c].name) * 10 / 12;
        double gap = instance_is_order(instance, c) ? 5 : 9;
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
}

double map_legend(Buffer *out, const Instance *instance, const RunRecord *record, Point at,
                  double width) {
    int count = instance->m <= MOST_IN_LEGEND ? instance->m : 0;
    Buffer labels[MOST_IN_LEGEND] = {{0}};
    LegendEntry entries[MOST_IN_LEGEND] = {{0}};
    for (int a = 0; a < count; a++) {
        buffer_add(&labels[a], wording_named_agent(instance, a).text);
        if (record != NULL) {
            double length = record_route_length(record, instance, a);
            buffer_printf(&labels[a], ": %s", wording_length(instance, length).text);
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
    OWNED Buffer body = {0};
    OWNED Buffer title = {0};
    OWNED Buffer facts = {0};
    wording_run(&title, instance, &record->summary);
    wording_score(&facts, instance, &record->summary);
    facts.bytes[0] = (char)toupper(facts.bytes[0]);
    buffer_printf(&facts, " (%s). %s %s", run_status_names[record->summary.status],
                  map_key(instance), wording_positions(instance));
    double width = FIGURE_WIDTH - 2 * MARGIN;
    double top = svg_paragraph(&body, (Point){MARGIN, 24}, width, SVG_BOLD, title.bytes);
    top = svg_paragraph(&body, (Point){MARGIN, top}, width, SVG_FAINT, facts.bytes);

    Layout layout = layout_new(instance);
    Point corner = {MARGIN, top};
    Point size = {width, map_height(&layout, width)};
    map_draw(&body, instance, &layout, record, corner, size);
    if (instance->n <= MOST_NAMED) {
        OWNED Point *spots = fit(instance, &layout, corner, size).spots;
        draw_names(&body, instance, record, spots);
    }
    double foot = map_legend(&body, instance, record, (Point){MARGIN, top + size.y + 10}, width);
    svg_document(out, FIGURE_WIDTH, foot + MARGIN, title.bytes, &body, NULL);
    layout_free(&layout);
}
