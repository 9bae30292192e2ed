#include "sim/view/run/export.h"

#include <math.h>
#include <string.h>

#include "mech/live/terms.h"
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
} Station;

/* By city, what led to each order of a live day from the stop before, which may be a pickup. It
 * includes legs that were broken off on the way. The caller frees them. */
static double *live_legs(const Instance *instance, const RunRecord *record,
                         const Visit *const *visits) {
    double *legs = NEW_ARRAY(double, instance->n);
    OWNED double *since_stop = NEW_ARRAY(double, instance->m);
    FOR_EACH(leg, record->legs) {
        double *way = &since_stop[leg->salesman];
        *way = (leg->from < instance->n ? 0 : *way) + leg->distance;
        const Visit *visit = leg->to < instance->n ? visits[leg->to] : NULL;
        if (visit != NULL && leg->salesman == visit->salesman && leg->left == visit->left) {
            legs[leg->to] = *way;
        }
    }
    return legs;
}

/* Every city: the depot, the routes in order, then the rest. The caller frees them. */
static Station *list_stops(const Instance *instance, const RunRecord *record) {
    const Plan *plan = &record->plan;
    Station *stops = NEW_ARRAY(Station, instance->n);
    OWNED bool *listed = NEW_ARRAY(bool, instance->n);
    OWNED const Visit **visits = NEW_ARRAY(const Visit *, instance->n);
    for (int i = 0; i < record->visits.count; i++) {
        visits[record->visits.items[i].city] = &record->visits.items[i];
    }
    OWNED double *legs = live_legs(instance, record, visits);
    int count = 0;
    stops[count++] = (Station){DEPOT, NOBODY, 0, NAN, NAN, NULL};
    for (int a = 0; a < plan->m; a++) {
        const Ints *route = &plan->routes[a];
        double length = record_route_length(record, instance, a);
        for (int i = 0; i < route->count; i++) {
            int city = route->items[i];
            double leg = summary_is_live(&record->summary) && visits[city] != NULL
                             ? legs[city]
                             : instance_leg(instance, i > 0 ? route->items[i - 1] : DEPOT, city);
            stops[count++] = (Station){city, a, i, leg, length, visits[city]};
            listed[city] = true;
        }
    }
    for (int city = DEPOT + 1; city < instance->n; city++) {
        if (!listed[city]) {
            stops[count++] = (Station){city, NOBODY, 0, NAN, NAN, visits[city]};
        }
    }
    return stops;
}

/* What a day adds to each stop, then what a live day does, then the times of day, and then a wage.
 */
enum {
    PLACED,
    LEFT,
    REACHED,
    WAIT,
    READY,
    TAKEN,
    MISSED,
    ROLE,
    PICKUP,
    PROMISED,
    DEADLINE,
    LATE,
    PLACED_CLOCK,
    REACHED_CLOCK,
    OFFERS,
    PRICE,
    DETAIL_COUNT
};
static const char *const detail_names[] = {"placed_s",     "left_s",        "reached_s",  "wait_s",
                                           "ready_s",      "taken_s",       "missed",     "role",
                                           "pickup",       "promised_s",    "deadline_s", "late",
                                           "placed_clock", "reached_clock", "offers",     "price"};

/* Null for what did not happen. */
typedef struct {
    Field of[DETAIL_COUNT];
} Details;

static bool has_detail(const Instance *instance, const RunRecord *record, int detail) {
    return detail >= OFFERS         ? record->summary.settings.wage > 0
           : detail >= PLACED_CLOCK ? instance->time_of_day != NO_TIME_OF_DAY
           : detail >= READY        ? summary_is_live(&record->summary)
                                    : instance->day.kind != DAY_NONE;
}

static Field seconds_if(bool is_known, Duration time) {
    return field_real(is_known ? duration_seconds(time) : NAN);
}

static Field text_if_any(const char *text) {
    return text != NULL && text[0] != '\0' ? field_text(text) : field_real(NAN);
}

static Field if_routed(int salesman, int number) {
    return salesman != NOBODY ? field_integer(number) : field_real(NAN);
}

/* As the view `cities` has it. */
static const char *role_of(const Instance *instance, int city) {
    return city == DEPOT                      ? "depot"
           : instance->cities[city].is_pickup ? "pickup"
           : instance->cities[city].is_start  ? "start"
                                              : "order";
}

/* Its times of day are kept in `clocks`. */
static Details details_of(const Instance *instance, const Station *stop, Phrase clocks[2]) {
    const City *city = &instance->cities[stop->city];
    const Visit *visit = stop->visit;
    Field role = field_text(role_of(instance, stop->city));
    if (visit == NULL) {
        return (Details){{[ROLE] = role}};
    }
    bool is_fetched = city->pickup != NO_PICKUP;
    clocks[0] = wording_moment(instance, city->placed);
    clocks[1] = visit->reached != NOT_YET ? wording_moment(instance, visit->reached) : (Phrase){""};
    return (Details){{
        [PLACED] = seconds_if(true, city->placed),
        [LEFT] = seconds_if(visit->left != NOT_YET, visit->left),
        [REACHED] = seconds_if(visit->reached != NOT_YET, visit->reached),
        [WAIT] = seconds_if(visit->reached != NOT_YET, visit->reached - city->placed),
        [READY] = seconds_if(is_fetched, city->ready),
        [TAKEN] = seconds_if(visit->taken != NOT_YET, visit->taken),
        [MISSED] = field_integer(visit->missed),
        [ROLE] = role,
        [PICKUP] = text_if_any(is_fetched ? instance->cities[city->pickup].name : NULL),
        [PROMISED] = seconds_if(city->promised != NEVER, city->promised),
        [DEADLINE] = seconds_if(city->deadline != NEVER, city->deadline),
        [LATE] = field_integer(live_is_late(instance, visit)),
        [PLACED_CLOCK] = field_text(clocks[0].text),
        [REACHED_CLOCK] = text_if_any(clocks[1].text),
        [OFFERS] = field_integer(visit->offers),
        [PRICE] = field_real(visit->has_price ? visit->price : NAN),
    }};
}

/* Null where the file names nobody. */
static Field driver_of(const Instance *instance, int salesman) {
    return text_if_any(salesman != NOBODY ? instance->salesman_names[salesman] : NULL);
}

static void add_csv_stop(Buffer *out, const Instance *instance, const Station *stop, Point at) {
    bool latitude_first = layout_is_geographic(instance);
    const Field line[] = {
        if_routed(stop->salesman, stop->salesman),
        if_routed(stop->salesman, stop->position),
        field_integer(stop->city),
        field_text(instance->cities[stop->city].name),
        field_real(latitude_first ? at.y : at.x),
        field_real(latitude_first ? at.x : at.y),
        field_real(stop->leg),
        driver_of(instance, stop->salesman),
        field_real(stop->route_length),
        field_text(instance->unit),
    };
    cells_add_line(out, line, COUNT_OF(line));
}

/* The depot comes first and once, with no salesman, so that --cities reads the file back. */
static void write_csv(Buffer *out, const Instance *instance, const RunRecord *record) {
    OWNED Point *points = instance->has_positions ? layout_positions(instance) : NULL;
    OWNED Station *stops = list_stops(instance, record);
    buffer_printf(out, "salesman,position,city,name,%s,leg,driver,route_length,unit",
                  layout_is_geographic(instance) ? "latitude,longitude" : "x,y");
    for (int t = 0; t < DETAIL_COUNT; t++) {
        if (has_detail(instance, record, t)) {
            buffer_printf(out, ",%s", detail_names[t]);
        }
    }
    buffer_add(out, "\n");
    for (const Station *stop = stops; stop < stops + instance->n; stop++) {
        add_csv_stop(out, instance, stop, points != NULL ? points[stop->city] : (Point){NAN, NAN});
        Phrase clocks[2];
        const Details details = details_of(instance, stop, clocks);
        for (int t = 0; t < DETAIL_COUNT; t++) {
            if (has_detail(instance, record, t)) {
                buffer_add(out, ",");
                cells_add_line(out, &details.of[t], 1);
            }
        }
        buffer_add(out, "\n");
    }
}

static void add_member(Buffer *out, const char *key, Field value) {
    buffer_printf(out, ",\"%s\"", key);
    markup_json(out, ":", value);
}

static void add_coordinates(Buffer *out, Point point) {
    markup_json(out, "[", field_real(point.x));
    markup_json(out, ",", field_real(point.y));
    buffer_add(out, "]");
}

/* Leaves its properties open. */
static void begin_feature(Buffer *out, const Instance *instance, int salesman, double length) {
    markup_json(
        out, "{\"type\":\"Feature\",\"properties\":{\"salesman\":", if_routed(salesman, salesman));
    add_member(out, "driver", driver_of(instance, salesman));
    add_member(out, "route_length", field_real(length));
    add_member(out, "unit", text_if_any(instance->unit));
}

static void add_route_feature(Buffer *out, const Instance *instance, const Point *points,
                              const RunRecord *record, int salesman) {
    double length = record_route_length(record, instance, salesman);
    begin_feature(out, instance, salesman, length);
    add_member(out, "length", field_real(length));
    if (record->summary.settings.wage > 0) {
        const AgentTotals *his = &record->agents[salesman - CENTRAL_AUTHORITY];
        add_member(out, "wage", field_real(his->wage));
        add_member(out, "pay", field_real(his->pay));
        add_member(out, "cost", field_real(his->cost));
        add_member(out, "refusals", field_integer(his->refusals));
    }
    add_member(out, "stroke", field_text(look_of_salesman(salesman).colour));
    buffer_add(out, "},\"geometry\":{\"type\":\"LineString\",\"coordinates\":[");
    OWNED Ints way = map_way(instance, record, salesman);
    if (way.count == 1) { /* he stays where he is, but a line needs two positions */
        ints_push(&way, way.items[0]);
    }
    for (int i = 0; i < way.count; i++) {
        buffer_add(out, i > 0 ? "," : "");
        add_coordinates(out, points[way.items[i]]);
    }
    buffer_add(out, "]}},\n");
}

static void add_streets_feature(Buffer *out, const Instance *instance, const Point *points) {
    Layout layout = layout_new(instance);
    OWNED Ints ends = layout_streets(instance, &layout);
    layout_free(&layout);
    buffer_add(
        out, "{\"type\":\"Feature\",\"properties\":{\"role\":\"streets\",\"stroke\":\"" MAP_STREETS
             "\"},"
             "\"geometry\":{\"type\":\"MultiLineString\",\"coordinates\":[");
    for (int i = 0; i < ends.count; i += 2) {
        buffer_add(out, i > 0 ? ",[" : "[");
        add_coordinates(out, points[ends.items[i]]);
        buffer_add(out, ",");
        add_coordinates(out, points[ends.items[i + 1]]);
        buffer_add(out, "]");
    }
    buffer_add(out, "]}},\n");
}

static void add_stop_feature(Buffer *out, const Instance *instance, const RunRecord *record,
                             const Station *stop, Point at) {
    begin_feature(out, instance, stop->salesman, stop->route_length);
    add_member(out, "position", if_routed(stop->salesman, stop->position));
    add_member(out, "city", field_integer(stop->city));
    add_member(out, "name", field_text(instance->cities[stop->city].name));
    Phrase clocks[2];
    const Details details = details_of(instance, stop, clocks);
    for (int t = 0; t < DETAIL_COUNT; t++) {
        if (has_detail(instance, record, t)) {
            add_member(out, detail_names[t], details.of[t]);
        }
    }
    buffer_add(out, "},\"geometry\":{\"type\":\"Point\",\"coordinates\":");
    add_coordinates(out, at);
    buffer_add(out, "}}");
}

static void write_geojson(Buffer *out, const Instance *instance, const RunRecord *record) {
    OWNED Point *points = layout_positions(instance);
    OWNED Station *stops = list_stops(instance, record);
    OWNED Buffer name = {0};
    wording_run(&name, instance, &record->summary);
    markup_json_string(out, "{\"type\":\"FeatureCollection\",\"name\":", name.bytes);
    add_member(out, "positions",
               field_text(!instance->has_positions         ? "computed"
                          : layout_is_geographic(instance) ? "geographic"
                                                           : "plane"));
    if (instance->roads != NULL && instance->roads->from_osm) {
        add_member(out, "attribution", field_text(wording_positions(instance)));
    }
    add_member(out, "total_length", field_real(record->summary.total_length));
    add_member(out, "longest_route", field_real(record->summary.longest_route));
    add_member(out, "unit", text_if_any(instance->unit));
    buffer_add(out, ",\"features\":[\n");
    if (layout_has_streets(instance)) {
        add_streets_feature(out, instance, points);
    }
    for (int a = 0; a < record->plan.m; a++) {
        add_route_feature(out, instance, points, record, a);
    }
    for (int i = 0; i < instance->n; i++) {
        buffer_add(out, i > 0 ? ",\n" : "");
        add_stop_feature(out, instance, record, &stops[i], points[stops[i].city]);
    }
    buffer_add(out, "\n]}\n");
}

/* TSPLIB counts from 1. Where the names are the file's ids they are used, since --depot changes
 * the cities' order. */
static int *node_numbers(const Instance *instance) {
    OWNED Ints ids = {0};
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
    OWNED int *numbers = node_numbers(instance);
    for (int a = 0; a < record->plan.m; a++) {
        buffer_printf(out, "%d\n", numbers[DEPOT]);
        for (int i = 0; i < record->plan.routes[a].count; i++) {
            buffer_printf(out, "%d\n", numbers[record->plan.routes[a].items[i]]);
        }
        buffer_add(out, "-1\n");
    }
    /* The format closes a list of tours with a second -1, which files of one tour leave out. */
    buffer_add(out, record->plan.m > 1 ? "-1\nEOF\n" : "EOF\n");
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
