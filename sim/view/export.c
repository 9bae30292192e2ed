#include "sim/view/export.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "sim/view/cells.h"
#include "sim/view/drawing/map.h"
#include "sim/view/markup.h"
#include "sim/view/wording.h"

const char *const export_format_names[] = {"csv", "geojson", "tour", "svg", NULL};

/* A city as the plan has it. */
typedef struct {
    int city;
    int salesman; /* NOBODY for the depot, a pickup, and an order that nobody reached */
    int position;
    double leg;
    double route_length;
    const Visit *visit; /* NULL unless it is an order of a day */
} Stop;

/* What led to each order of a live day, where a pickup may lie between two stops. */
static double leg_to(const Instance *instance, const RunRecord *record, const Ints *route, int at,
                     const Visit *visit) {
    if (!summary_is_live(&record->summary) || visit == NULL) {
        return instance_leg(instance, at > 0 ? route->items[at - 1] : DEPOT, route->items[at]);
    }
    for (const Leg *leg = record->legs.items; leg < record->legs.items + record->legs.count;
         leg++) {
        if (leg->to == visit->city && leg->salesman == visit->salesman &&
            leg->left == visit->left) {
            return leg->distance;
        }
    }
    return 0;
}

/* Every city: the depot, the routes in order, then the rest. The caller frees them. */
static Stop *list_stops(const Instance *instance, const RunRecord *record) {
    const Plan *plan = &record->plan;
    Stop *stops = NEW_ARRAY(Stop, instance->n);
    bool *listed = NEW_ARRAY(bool, instance->n);
    const Visit **visits = NEW_ARRAY(const Visit *, instance->n);
    for (int i = 0; i < record->visits.count; i++) {
        visits[record->visits.items[i].city] = &record->visits.items[i];
    }
    int count = 0;
    stops[count++] = (Stop){DEPOT, NOBODY, 0, NAN, NAN, NULL};
    for (int a = 0; a < plan->m; a++) {
        const Ints *route = &plan->routes[a];
        double length = record_route_length(record, instance, a);
        for (int i = 0; i < route->count; i++) {
            int city = route->items[i];
            double leg = leg_to(instance, record, route, i, visits[city]);
            stops[count++] = (Stop){city, a, i, leg, length, visits[city]};
            listed[city] = true;
        }
    }
    for (int city = DEPOT + 1; city < instance->n; city++) {
        if (!listed[city]) {
            stops[count++] = (Stop){city, NOBODY, 0, NAN, NAN, visits[city]};
        }
    }
    free((void *)visits);
    free(listed);
    return stops;
}

/* The numbers that a day adds to each stop, and after them those of a live day. */
enum { PLACED, LEFT, REACHED, WAIT, READY, TAKEN, MISSED, DETAIL_COUNT };
static const char *const detail_names[] = {"placed_s", "left_s",  "reached_s", "wait_s",
                                           "ready_s",  "taken_s", "missed"};

/* NAN for what did not happen. */
typedef struct {
    double of[DETAIL_COUNT];
} Details;

static int detail_count(const Instance *instance, const RunRecord *record) {
    return summary_is_live(&record->summary) ? DETAIL_COUNT
           : instance->day.kind != DAY_NONE  ? READY
                                             : 0;
}

static double seconds_unless_not_yet(Duration time) {
    return time != NOT_YET ? duration_seconds(time) : NAN;
}

static Details details_of(const Instance *instance, const Visit *visit) {
    if (visit == NULL) {
        return (Details){{NAN, NAN, NAN, NAN, NAN, NAN, NAN}};
    }
    const City *city = &instance->cities[visit->city];
    return (Details){{
        [PLACED] = duration_seconds(city->placed),
        [LEFT] = seconds_unless_not_yet(visit->left),
        [REACHED] = seconds_unless_not_yet(visit->reached),
        [WAIT] = visit->reached != NOT_YET ? duration_seconds(visit->reached - city->placed) : NAN,
        [READY] = city->pickup != NO_PICKUP ? duration_seconds(city->ready) : NAN,
        [TAKEN] = seconds_unless_not_yet(visit->taken),
        [MISSED] = visit->missed,
    }};
}

/* As the view `cities` has it. */
static const char *role_of(const Instance *instance, int city) {
    return city == DEPOT                      ? "depot"
           : instance->cities[city].is_pickup ? "pickup"
           : instance->cities[city].is_start  ? "start"
                                              : "order";
}

/* Its name, or NULL. */
static const char *pickup_of(const Instance *instance, int city) {
    int pickup = instance->cities[city].pickup;
    return pickup != NO_PICKUP ? instance->cities[pickup].name : NULL;
}

/* NULL where the file names nobody. */
static const char *driver_of(const Instance *instance, int salesman) {
    return salesman != NOBODY ? instance->salesman_names[salesman] : NULL;
}

static void add_csv_number(Buffer *out, double number) {
    buffer_add(out, ",");
    cells_add_number(out, number);
}

static void add_csv_text(Buffer *out, const char *text) {
    buffer_add(out, ",");
    cells_add_text(out, text != NULL ? text : "");
}

static void add_csv_stop(Buffer *out, const Instance *instance, const Stop *stop, Point at) {
    if (stop->salesman != NOBODY) {
        buffer_printf(out, "%d,%d,%d", stop->salesman, stop->position, stop->city);
    } else {
        buffer_printf(out, ",,%d", stop->city);
    }
    add_csv_text(out, instance->cities[stop->city].name);
    bool latitude_first = layout_is_geographic(instance);
    add_csv_number(out, latitude_first ? at.y : at.x);
    add_csv_number(out, latitude_first ? at.x : at.y);
    add_csv_number(out, stop->leg);
    add_csv_text(out, driver_of(instance, stop->salesman));
    add_csv_number(out, stop->route_length);
    add_csv_text(out, instance->unit);
}

/* The depot comes first and once, with no salesman, so that --cities reads the file back. */
static void write_csv(Buffer *out, const Instance *instance, const RunRecord *record) {
    Point *points = instance->has_positions ? layout_positions(instance) : NULL;
    Stop *stops = list_stops(instance, record);
    buffer_printf(out, "salesman,position,city,name,%s,leg,driver,route_length,unit",
                  layout_is_geographic(instance) ? "latitude,longitude" : "x,y");
    for (int t = 0; t < detail_count(instance, record); t++) {
        add_csv_text(out, detail_names[t]);
    }
    bool is_live = summary_is_live(&record->summary);
    buffer_add(out, is_live ? ",role,pickup\n" : "\n");
    for (const Stop *stop = stops; stop < stops + instance->n; stop++) {
        add_csv_stop(out, instance, stop, points != NULL ? points[stop->city] : (Point){NAN, NAN});
        Details details = details_of(instance, stop->visit);
        for (int t = 0; t < detail_count(instance, record); t++) {
            add_csv_number(out, details.of[t]);
        }
        if (is_live) {
            add_csv_text(out, role_of(instance, stop->city));
            add_csv_text(out, pickup_of(instance, stop->city));
        }
        buffer_add(out, "\n");
    }
    free(stops);
    free(points);
}

static void add_json_number(Buffer *out, const char *key, double number) {
    buffer_printf(out, ",\"%s\":", key);
    markup_json_number(out, number);
}

/* null for no text. */
static void add_json_text(Buffer *out, const char *key, const char *text) {
    buffer_printf(out, ",\"%s\":", key);
    if (text != NULL && text[0] != '\0') {
        markup_json_string(out, text);
    } else {
        buffer_add(out, "null");
    }
}

static void add_coordinates(Buffer *out, Point point) {
    buffer_add(out, "[");
    markup_json_number(out, point.x);
    buffer_add(out, ",");
    markup_json_number(out, point.y);
    buffer_add(out, "]");
}

/* Leaves its properties open. */
static void begin_feature(Buffer *out, const Instance *instance, int salesman, double length) {
    buffer_add(out, "{\"type\":\"Feature\",\"properties\":{\"salesman\":");
    markup_json_number(out, salesman != NOBODY ? (double)salesman : NAN);
    add_json_text(out, "driver", driver_of(instance, salesman));
    add_json_number(out, "route_length", length);
    add_json_text(out, "unit", instance->unit);
}

static void add_route_feature(Buffer *out, const Instance *instance, const Point *points,
                              const RunRecord *record, int salesman) {
    double length = record_route_length(record, instance, salesman);
    begin_feature(out, instance, salesman, length);
    add_json_number(out, "length", length);
    add_json_text(out, "stroke", look_of_salesman(salesman).colour);
    buffer_add(out, "},\"geometry\":{\"type\":\"LineString\",\"coordinates\":[");
    Ints way = map_way(instance, record, salesman);
    if (way.count == 1) { /* he stays where he is, but a line needs two positions */
        ints_push(&way, way.items[0]);
    }
    for (int i = 0; i < way.count; i++) {
        buffer_add(out, i > 0 ? "," : "");
        add_coordinates(out, points[way.items[i]]);
    }
    buffer_add(out, "]}},\n");
    ints_free(&way);
}

static void add_stop_feature(Buffer *out, const Instance *instance, const RunRecord *record,
                             const Stop *stop, Point at) {
    begin_feature(out, instance, stop->salesman, stop->route_length);
    add_json_number(out, "position", stop->salesman != NOBODY ? (double)stop->position : NAN);
    buffer_printf(out, ",\"city\":%d,\"name\":", stop->city);
    markup_json_string(out, instance->cities[stop->city].name);
    Details details = details_of(instance, stop->visit);
    for (int t = 0; t < detail_count(instance, record); t++) {
        add_json_number(out, detail_names[t], details.of[t]);
    }
    if (summary_is_live(&record->summary)) {
        add_json_text(out, "role", role_of(instance, stop->city));
        add_json_text(out, "pickup", pickup_of(instance, stop->city));
    }
    buffer_add(out, "},\"geometry\":{\"type\":\"Point\",\"coordinates\":");
    add_coordinates(out, at);
    buffer_add(out, "}}");
}

static void write_geojson(Buffer *out, const Instance *instance, const RunRecord *record) {
    Point *points = layout_positions(instance);
    Stop *stops = list_stops(instance, record);
    Buffer name = {0};
    wording_run(&name, instance, &record->summary);
    buffer_add(out, "{\"type\":\"FeatureCollection\"");
    add_json_text(out, "name", name.bytes);
    add_json_text(out, "positions",
                  !instance->has_positions         ? "computed"
                  : layout_is_geographic(instance) ? "geographic"
                                                   : "plane");
    add_json_number(out, "total_length", record->summary.total_length);
    add_json_number(out, "longest_route", record->summary.longest_route);
    add_json_text(out, "unit", instance->unit);
    buffer_add(out, ",\"features\":[\n");
    for (int a = 0; a < record->plan.m; a++) {
        add_route_feature(out, instance, points, record, a);
    }
    for (int i = 0; i < instance->n; i++) {
        buffer_add(out, i > 0 ? ",\n" : "");
        add_stop_feature(out, instance, record, &stops[i], points[stops[i].city]);
    }
    buffer_add(out, "\n]}\n");
    buffer_free(&name);
    free(stops);
    free(points);
}

/* TSPLIB counts from 1. Where the names are the file's ids they are used, since --depot changes
 * the cities' order. */
static int *node_numbers(const Instance *instance) {
    Ints ids = {0};
    int id;
    Error ignored;
    while (ids.count < instance->n &&
           words_to_int(instance->cities[ids.count].name, 0, INT32_MAX - 1, &id, &ignored) &&
           ints_find(&ids, id) < 0) {
        ints_push(&ids, id);
    }
    bool from_zero = ints_find(&ids, 0) >= 0;
    int *numbers = NEW_ARRAY(int, instance->n);
    for (int c = 0; c < instance->n; c++) {
        numbers[c] = ids.count == instance->n ? ids.items[c] + from_zero : c + 1;
    }
    ints_free(&ids);
    return numbers;
}

static void write_tour(Buffer *out, const Instance *instance, const RunRecord *record) {
    buffer_add(out, "NAME : ");
    markup_plain(out, instance->source);
    buffer_add(out, ".tour\nCOMMENT : ");
    wording_run(out, instance, &record->summary);
    buffer_add(out, ", ");
    wording_score(out, instance, &record->summary);
    buffer_add(out, instance->starts == STARTS_OWN ? ", not counting the way from the depot" : "");
    buffer_add(out, instance->ends == ENDS_ANYWHERE ? ", not counting the way back" : "");
    buffer_printf(out, "\nTYPE : TOUR\nDIMENSION : %d\nTOUR_SECTION\n", instance->n);
    int *numbers = node_numbers(instance);
    for (int a = 0; a < record->plan.m; a++) {
        buffer_printf(out, "%d\n", numbers[DEPOT]);
        for (int i = 0; i < record->plan.routes[a].count; i++) {
            buffer_printf(out, "%d\n", numbers[record->plan.routes[a].items[i]]);
        }
        buffer_add(out, "-1\n");
    }
    /* The format closes a list of tours with a second -1, which files of one tour leave out. */
    buffer_add(out, record->plan.m > 1 ? "-1\nEOF\n" : "EOF\n");
    free(numbers);
}

void export_plan(Buffer *out, ExportFormat format, const Instance *instance,
                 const RunRecord *record) {
    static void (*const writers[])(Buffer *, const Instance *, const RunRecord *) = {
        [EXPORT_CSV] = write_csv,
        [EXPORT_GEOJSON] = write_geojson,
        [EXPORT_TOUR] = write_tour,
        [EXPORT_SVG] = map_figure,
    };
    writers[format](out, instance, record);
}
