#include "store/cities/nodes.h"

#include <string.h>

#include "sim/base/random.h"

enum { NOTED_METRES = 200, MOST_METRES = 2000 };

static void move_to(const Roads *roads, int node, Place *place) {
    place->row = node;
    place->x = roads->nodes.items[node].x;
    place->y = roads->nodes.items[node].y;
    place->z = 0;
}

/* In one unit of roads_straight_line, or 0 if nothing tells. On a plane the coordinates need not be
 * in the unit of the lengths, so the roads give the scale unless the places do. */
static double metres_in_unit(const CityFile *file, const Roads *roads) {
    if (roads->positions != ROADS_ON_PLANE) {
        return 1000;
    }
    const char *name = file->unit != NULL ? file->unit : roads->unit;
    const Unit *unit = unit_named(name, strlen(name), false);
    double lengths = 0;
    double lines = 0;
    FOR_EACH(arc, roads->arcs) {
        const RoadNode *nodes = roads->nodes.items;
        lengths += arc->length;
        lines += roads_straight_line(roads, &nodes[arc->from], &nodes[arc->to]);
    }
    return unit == NULL || unit->is_time || lines == 0 ? 0
           : file->unit != NULL                        ? unit->size
                                                       : unit->size * lengths / lines;
}

static bool check_coordinates(const CityFile *file, const Roads *roads, const Place *place,
                              const char *label, Error *error) {
    if (place->lacks_position || roads->positions == ROADS_UNPLACED) {
        return FILE_ERROR(file, place->line, error,
                          "'%.60s' is no node of the roads, or none that can be both reached and "
                          "left, and %s no coordinates",
                          label, place->lacks_position ? "it has" : "the roads have");
    }
    bool in_degrees = roads->positions == ROADS_IN_DEGREES;
    return (file->metric == METRIC_GREAT_CIRCLE ? in_degrees
                                                : !in_degrees && file->metric != METRIC_GEO) ||
           FILE_ERROR(file, place->line, error, "the roads are placed by %s, but '%.60s' is not%s",
                      in_degrees ? "longitude and latitude" : "x and y", place->name,
                      in_degrees ? "; if its x is the longitude, give --coordinates degrees" : "");
}

/* Gives how far it was moved. A row's own number may be a node's by chance, so that yields to its
 * coordinates, unless they fit that node as well as any. */
static bool link_place(const CityFile *file, const Roads *roads, Place *place, double *moved,
                       Error *error) {
    const char *site = place->cells[file->part == PART_FLEET ? COLUMN_PLACE : COLUMN_DROPOFF];
    const char *label = site != NULL ? site : place->name;
    int node = site != NULL || file->has_labels ? roads_find(roads, label) : NO_ROAD_NODE;
    bool is_doubtful = site == NULL && label[strspn(label, "0123456789")] == '\0' &&
                       !place->lacks_position && roads->positions != ROADS_UNPLACED;
    if (node == NO_ROAD_NODE || is_doubtful) {
        if (!check_coordinates(file, roads, place, label, error)) {
            return false;
        }
        int nearest = roads_nearest(roads, place->x, place->y, moved);
        const RoadNode *nodes = roads->nodes.items;
        bool fits =
            node != NO_ROAD_NODE && roads_straight_line(roads, &nodes[node], &nodes[nearest]) == 0;
        node = fits ? node : nearest;
    }
    move_to(roads, node, place);
    return true;
}

static bool link_places(CityFile *file, const Roads *roads, Error *error) {
    double metres = metres_in_unit(file, roads);
    Suspects far = {0};
    bool valid = true;
    for (int p = 0; valid && p < file->places.count; p++) {
        Place *place = &file->places.items[p];
        double moved = 0;
        valid = (file->part == PART_FLEET && place->link != NO_LINK) ||
                (link_place(file, roads, place, &moved, error) &&
                 (moved * metres <= MOST_METRES ||
                  FILE_ERROR(file, place->line, error,
                             "'%.60s' is %.1f km from the nearest node of the roads, and the limit "
                             "is %d km",
                             place->name, moved * metres / 1000, MOST_METRES / 1000)));
        if (moved * metres > NOTED_METRES) {
            file_suspect(&far, place);
        }
    }
    file_note_suspects(file, &far, 1, "moved by over 200 m, to the nearest node of the roads");
    return valid;
}

bool nodes_link(CityFile *file, Error *error) {
    const Roads *roads = file->options.network;
    if (file->matrix != NULL || file->options.matrix != NULL) {
        return FILE_ERROR(file, 0, error, "a matrix and --roads both give distances; choose one");
    }
    bool valid = link_places(file, roads, error) &&
                 (file->fleet == NULL || link_places(file->fleet, roads, error));
    file->metric = METRIC_ROADS;
    file->unit = *roads->unit != '\0' ? roads->unit : NULL;
    file->has_positions = roads->positions != ROADS_UNPLACED;
    file->in_degrees = roads->positions == ROADS_IN_DEGREES;
    return valid;
}

static int middle_node(const Roads *roads) {
    double x = 0;
    double y = 0;
    FOR_EACH(node, roads->nodes) {
        x += node->x;
        y += node->y;
    }
    return roads_nearest(roads, x / roads->nodes.count, y / roads->nodes.count, &(double){0});
}

void nodes_draw(CityFile *file, int seed, bool starts_in_middle) {
    const Roads *roads = file->options.network;
    Random random = {random_scramble((uint64_t)seed)};
    int count = roads->nodes.count;
    OWNED int *deck = NEW_ARRAY(int, count);
    for (int node = 0; node < count; node++) {
        deck[node] = node;
    }
    for (int p = 0; p < file->places.count; p++) {
        int top = count - 1 - p % count;
        int at = random_below(&random, top + 1);
        move_to(roads, deck[at], &file->places.items[p]);
        deck[at] = deck[top];
        deck[top] = file->places.items[p].row;
    }
    if (starts_in_middle && file->has_positions) {
        move_to(roads, middle_node(roads), file->places.items);
    }
}
