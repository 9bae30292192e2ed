#include "sim/view/export.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "sim/view/cells.h"
#include "sim/view/drawing/map.h"
#include "sim/view/markup.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

const char *const export_format_names[] = {"csv", "geojson", "tour", "svg", NULL};

/* `points` is NULL where the cities have no positions of their own. */
static void add_csv_city(Buffer *out, const Instance *instance, const Point *points, int city,
                         double leg) {
    buffer_printf(out, "%d,", city);
    cells_add_text(out, instance->cities[city].name);
    Point at = points != NULL ? points[city] : (Point){NAN, NAN};
    bool latitude_first = layout_is_geographic(instance);
    const double numbers[] = {latitude_first ? at.y : at.x, latitude_first ? at.x : at.y, leg};
    for (int i = 0; i < COUNT_OF(numbers); i++) {
        buffer_add(out, ",");
        cells_add_number(out, numbers[i]);
    }
    buffer_add(out, "\n");
}

/* The depot comes first and once, with no salesman, so that --cities reads the file back. */
static void write_csv(Buffer *out, const Instance *instance, const RunRecord *record) {
    Point *points = instance->has_positions ? layout_positions(instance) : NULL;
    buffer_printf(out, "salesman,position,city,name,%s,leg\n,,",
                  layout_is_geographic(instance) ? "latitude,longitude" : "x,y");
    add_csv_city(out, instance, points, DEPOT, NAN);
    for (int a = 0; a < record->plan.m; a++) {
        const Ints *route = &record->plan.routes[a];
        for (int i = 0; i < route->count; i++) {
            int previous = i > 0 ? route->items[i - 1] : DEPOT;
            buffer_printf(out, "%d,%d,", a, i);
            add_csv_city(out, instance, points, route->items[i],
                         instance_distance(instance, previous, route->items[i]));
        }
    }
    free(points);
}

static void add_coordinates(Buffer *out, Point point) {
    buffer_add(out, "[");
    markup_json_number(out, point.x);
    buffer_add(out, ",");
    markup_json_number(out, point.y);
    buffer_add(out, "]");
}

static void add_route_feature(Buffer *out, const Instance *instance, const Point *points,
                              int salesman, const Ints *route) {
    buffer_printf(out,
                  "{\"type\":\"Feature\",\"properties\":{\"salesman\":%d,\"length\":", salesman);
    markup_json_number(out, route_length(instance, route->items, route->count));
    buffer_printf(out,
                  ",\"stroke\":\"%s\"},\"geometry\":{\"type\":\"LineString\",\"coordinates\":[",
                  look_of_salesman(salesman).colour);
    add_coordinates(out, points[DEPOT]);
    for (int i = 0; i <= route->count; i++) {
        buffer_add(out, ",");
        add_coordinates(out, points[i < route->count ? route->items[i] : DEPOT]);
    }
    buffer_add(out, "]}},\n");
}

/* Ends a feature whose properties are open. */
static void add_city_feature(Buffer *out, const Instance *instance, const Point *points, int city) {
    buffer_printf(out, "\"city\":%d,\"name\":", city);
    markup_json_string(out, instance->cities[city].name);
    buffer_add(out, "},\"geometry\":{\"type\":\"Point\",\"coordinates\":");
    add_coordinates(out, points[city]);
    buffer_add(out, "}}");
}

static void write_geojson(Buffer *out, const Instance *instance, const RunRecord *record) {
    Point *points = layout_positions(instance);
    Buffer name = {0};
    wording_run(&name, instance, &record->summary);
    buffer_add(out, "{\"type\":\"FeatureCollection\",\"name\":");
    markup_json_string(out, name.bytes);
    buffer_printf(out, ",\"positions\":\"%s\",\"total_length\":",
                  !instance->has_positions         ? "computed"
                  : layout_is_geographic(instance) ? "geographic"
                                                   : "plane");
    markup_json_number(out, record->summary.total_length);
    buffer_add(out, ",\"features\":[\n");
    for (int a = 0; a < record->plan.m; a++) {
        add_route_feature(out, instance, points, a, &record->plan.routes[a]);
    }
    buffer_add(out, "{\"type\":\"Feature\",\"properties\":{\"salesman\":null,\"position\":null,");
    add_city_feature(out, instance, points, DEPOT);
    for (int a = 0; a < record->plan.m; a++) {
        for (int i = 0; i < record->plan.routes[a].count; i++) {
            buffer_printf(
                out, ",\n{\"type\":\"Feature\",\"properties\":{\"salesman\":%d,\"position\":%d,", a,
                i);
            add_city_feature(out, instance, points, record->plan.routes[a].items[i]);
        }
    }
    buffer_add(out, "\n]}\n");
    buffer_free(&name);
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
    buffer_printf(out, ", total %s\nTYPE : TOUR\nDIMENSION : %d\nTOUR_SECTION\n",
                  table_length_text(record->summary.total_length).text, instance->n);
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
