/* What one row or file says of another: an order of its pickup, a salesman of his start, and a
 * place of its row in a matrix or its node on roads. */
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "store/cities/grubhub.h"
#include "store/cities/heading.h"
#include "store/cities/moment.h"
#include "store/cities/nodes.h"
#include "store/cities/numbers.h"
#include "store/cities/order_log.h"
#include "store/cities/read.h"

enum { UNKNOWN = -1, AMBIGUOUS = -2, SAME_PLACE_METRES = 100 };

/* Hash tables from a label to a place's position: as it is spelt, and for any spelling. */
typedef struct {
    json_t *exact;
    json_t *loose;
} Index;

typedef struct {
    CityFile *file;
    CityFile *map; /* the matrix, or NULL */
    Index places;
    Index rows;       /* of the matrix; on roads, the places that stand for nodes */
    json_t *spots;    /* the pickups by their coordinates */
    json_t *branches; /* for each name, a list of the pickups that have it */
} Links;

static int look_up(const json_t *table, const char *key) {
    const json_t *found = json_object_get(table, key);
    return found != NULL ? (int)json_integer_value(found) : UNKNOWN;
}

static void enter(json_t *table, const char *key, int position) {
    int earlier = look_up(table, key);
    json_object_set_new_nocheck(
        table, key, json_integer(earlier == UNKNOWN || earlier == position ? position : AMBIGUOUS));
}

static void index_add(Index *index, const char *label, int position) {
    OWNED char *key = file_label_key(label);
    enter(index->exact, label, position);
    enter(index->loose, key, position);
}

static Index index_of(const CityFile *file) {
    Index index = {json_object(), json_object()};
    for (int p = 0; file != NULL && p < file->places.count; p++) {
        const Place *place = &file->places.items[p];
        if (place->cells[COLUMN_DROPOFF] != NULL) {
            continue; /* its name is an order's, and no site's */
        }
        index_add(&index, place->name, p);
        if (place->id != NULL) {
            index_add(&index, place->id, p);
        }
    }
    return index;
}

static int index_find(const Index *index, const char *label) {
    OWNED char *key = file_label_key(label);
    int found = look_up(index->exact, label);
    return found != UNKNOWN ? found : look_up(index->loose, key);
}

static Place *add_extra(Links *links, int line, const char *name, Error *error) {
    Place *place = file_add_place(links->file, line, name, 0, error);
    if (place != NULL) {
        place->is_extra = true;
    }
    return place;
}

/* An order's id may be a node's name by chance, so only other rows come before the roads. */
static bool names_node(const Links *links, const char *label) {
    const Roads *roads = links->file->options.network;
    int found = roads != NULL ? look_up(links->places.exact, label) : UNKNOWN;
    const Place *row = found >= 0 ? &links->file->places.items[found] : NULL;
    return roads != NULL && roads_find(roads, label) != NO_ROAD_NODE &&
           (row == NULL || row->cells[COLUMN_PICKUP] != NULL || row->link != NO_LINK);
}

static bool find_node(Links *links, int line, const char *label, int *found, Error *error) {
    *found = look_up(links->rows.exact, label);
    if (*found != UNKNOWN) {
        return true;
    }
    *found = links->file->places.count;
    enter(links->rows.exact, label, *found);
    Place *place = add_extra(links, line, label, error);
    if (place != NULL) {
        place->lacks_position = true;
    }
    return place != NULL;
}

/* A row of the cities, or else a place of the matrix or a node, which then joins them. */
static bool find_place(Links *links, const CityFile *from, int line, const char *what,
                       const char *label, int *found, Error *error) {
    CityFile *file = links->file;
    if (names_node(links, label)) {
        return find_node(links, line, label, found, error);
    }
    *found = index_find(&links->places, label);
    if (*found == UNKNOWN && links->map != NULL && links->map->has_labels &&
        index_find(&links->rows, label) != UNKNOWN) {
        *found = file->places.count;
        index_add(&links->places, label, *found);
        file->has_positions = false;
        return add_extra(links, line, label, error) != NULL;
    }
    return *found >= 0 ||
           FILE_ERROR(from, line, error, "the %s '%.60s' names %s of %s%s", what, label,
                      *found == UNKNOWN ? "no row" : "several rows", file->name,
                      *found != UNKNOWN || !file_has_sites(file) ? ""
                      : links->map != NULL
                          ? ", and no place of the matrix"
                          : ", and no node of the roads that can be both reached and left");
}

/* INFINITY where the unit is unknown. */
static double metres_between(const CityFile *file, const Place *place, const double at[2]) {
    bool on_globe = file->metric == METRIC_GREAT_CIRCLE;
    const char *name = on_globe ? "km" : file->unit != NULL ? file->unit : "";
    const Unit *unit = unit_named(name, strlen(name), false);
    City ends[] = {{.x = place->x, .y = place->y}, {.x = at[0], .y = at[1]}};
    const Instance map = {.cities = ends, .metric = on_globe ? file->metric : METRIC_EUCLIDEAN};
    return unit != NULL ? unit->size * instance_distance(&map, 0, 1) : INFINITY;
}

/* A phone's position differs a little at each visit, but a chain's branches lie far apart. Gives
 * the pickup of this name that is near; or else the next place, which becomes such a branch. */
static int find_branch(Links *links, const Place *order, const double at[2]) {
    CityFile *file = links->file;
    const char *name = order->cells[COLUMN_PICKUP];
    OWNED char *key = file_label_key(name);
    if (json_object_get(links->branches, key) == NULL) {
        json_object_set_new_nocheck(links->branches, key, json_array());
    }
    json_t *branches = json_object_get(links->branches, key);
    for (size_t i = 0; i < json_array_size(branches); i++) {
        int p = (int)json_integer_value(json_array_get(branches, i));
        if (metres_between(file, &file->places.items[p], at) <= SAME_PLACE_METRES) {
            file_note(file, 0, "pickups of one name within %d m are one, at its first coordinates",
                      SAME_PLACE_METRES);
            return p;
        }
    }
    if (json_array_size(branches) == 1) {
        file_note(file, order->line,
                  "'%.60s' is at several places, and each is a pickup of its own", name);
    }
    json_array_append_new(branches, json_integer(file->places.count));
    return file->places.count;
}

/* Orders whose pickups have the same coordinates share one. */
static bool locate_pickup(Links *links, const Place *order, int *found, Error *error) {
    CityFile *file = links->file;
    double at[2];
    for (int axis = 0; axis < 2; axis++) {
        const char *cell = order->cells[COLUMN_PICKUP_X + axis];
        if (cell == NULL || !numbers_read(cell, file->times[COLUMN_PICKUP_X].mark, &at[axis])) {
            return FILE_ERROR(file, order->line, error,
                              "a coordinate of the pickup is '%.60s', which is not a number",
                              cell != NULL ? cell : "");
        }
        if (!file_check_coordinate(file, order->line, at[axis], error)) {
            return false;
        }
    }
    char key[64];
    char number[32];
    snprintf(key, sizeof key, "%a %a", at[0] + 0.0, at[1] + 0.0);
    snprintf(number, sizeof number, "pickup %zu", json_object_size(links->spots) + 1);
    *found = look_up(links->spots, key);
    if (*found != UNKNOWN) {
        return true;
    }
    const char *name = order->cells[COLUMN_PICKUP];
    *found = name != NULL ? find_branch(links, order, at) : file->places.count;
    enter(links->spots, key, *found);
    if (*found < file->places.count) {
        return true;
    }
    Place *pickup = add_extra(links, order->line, name != NULL ? name : number, error);
    if (pickup != NULL) {
        pickup->x = at[0];
        pickup->y = at[1];
        index_add(&links->places, pickup->name, *found);
    }
    return pickup != NULL;
}

static bool link_pickups(Links *links, Error *error) {
    CityFile *file = links->file;
    if (!file->times[COLUMN_PICKUP].present && !file->times[COLUMN_PICKUP_X].present) {
        return FILE_ERROR(file, file->places.items[0].line, error,
                          "--pickups file needs a column 'pickup' that names another row, or the "
                          "columns %s; --columns can name them",
                          file->metric == METRIC_GREAT_CIRCLE ? "pickup_lat and pickup_lon"
                                                              : "pickup_x and pickup_y");
    }
    /* Coordinates come first, since any one of a pickup's orders may give them for the others. */
    int rows = file->places.count;
    for (int turn = 0; turn < 2 * rows; turn++) {
        const Place order = file->places.items[turn % rows]; /* the list may move */
        const char *label = order.cells[COLUMN_PICKUP];
        bool is_located =
            order.cells[COLUMN_PICKUP_X] != NULL || order.cells[COLUMN_PICKUP_Y] != NULL;
        if (is_located != (turn < rows) || (!is_located && label == NULL)) {
            continue;
        }
        int found = NO_LINK;
        if (is_located ? !locate_pickup(links, &order, &found, error)
                       : !find_place(links, file, order.line, "pickup", label, &found, error)) {
            return false;
        }
        file->places.items[turn % rows].link = found;
        file->places.items[found].is_pickup = true;
    }
    for (int p = 0; p < file->places.count; p++) {
        const Place *place = &file->places.items[p];
        if (place->is_pickup && place->link != NO_LINK && place->link != p) {
            return FILE_ERROR(
                file, place->line, error,
                "'%.60s' is the pickup of another row, but is an order with a pickup of its own",
                place->name);
        }
    }
    return file->metric != METRIC_GREAT_CIRCLE || file_take_degrees(file, error);
}

/* Without coordinates or a place, a salesman starts at the row that has his own name. */
static bool link_start(Links *links, Place *start, Error *error) {
    const CityFile *fleet = links->file->fleet;
    const char *label = start->cells[COLUMN_PLACE];
    if (label != NULL && names_node(links, label)) {
        return true;
    }
    if (label == NULL && start->lacks_position && !file_has_sites(links->file)) {
        return FILE_ERROR(
            fleet, start->line, error,
            "'%.60s' starts nowhere; give his coordinates, or a column 'place' that "
            "names a row of the cities; --columns can name them, as fleet.lat and fleet.lon, "
            "fleet.x and fleet.y, or fleet.place",
            start->name);
    }
    if (!start->lacks_position && (links->map == NULL || label == NULL)) {
        return links->file->matrix == NULL ||
               FILE_ERROR(
                   fleet, start->line, error,
                   "the cities are a matrix, so give a column 'place' that names one of them");
    }
    if (label != NULL) {
        if (!find_place(links, fleet, start->line, "place", label, &start->link, error)) {
            return false;
        }
        Place *place = &links->file->places.items[start->link];
        place->is_extra =
            place->is_extra ||
            (!place->is_pickup && place->cells[COLUMN_PLACED] == NULL && place->link == NO_LINK);
    }
    return true;
}

static bool link_fleet(Links *links, Error *error) {
    CityFile *file = links->file;
    CityFile *fleet = file->fleet;
    int line = fleet->places.items[0].line;
    if (fleet->places.count > MAX_SALESMEN) {
        return FILE_ERROR(fleet, fleet->places.items[MAX_SALESMEN].line, error,
                          "over the limit of %d salesmen", MAX_SALESMEN);
    }
    if (fleet->matrix != NULL) {
        return FILE_ERROR(fleet, line, error,
                          "a fleet is a table with a row for each salesman, not a matrix");
    }
    bool in_degrees = fleet->metric == METRIC_GREAT_CIRCLE;
    bool differ =
        in_degrees != (file->metric == METRIC_GREAT_CIRCLE) ||
        (fleet->unit != NULL && file->unit != NULL && strcmp(fleet->unit, file->unit) != 0);
    FOR_EACH(start, fleet->places) {
        if (!link_start(links, start, error)) {
            return false;
        }
        if (start->link == NO_LINK && differ && !file_has_sites(file)) {
            return FILE_ERROR(fleet, line, error,
                              "the salesmen's places are %s, but those of %s are not",
                              in_degrees            ? "latitudes and longitudes"
                              : fleet->unit != NULL ? fleet->unit
                                                    : "x and y",
                              file->name);
        }
        file->has_positions =
            file->has_positions && (start->link != NO_LINK || (!start->lacks_position && !differ));
    }
    file->defaults = file->defaults != NULL ? file->defaults : json_object();
    json_object_set_new(file->defaults, "ends", json_string("anywhere"));
    return true;
}

static const char *site_of(const Place *place) {
    return place->cells[COLUMN_DROPOFF] != NULL ? place->cells[COLUMN_DROPOFF] : place->name;
}

static bool is_site(const Links *links, const char *label) {
    const Roads *roads = links->file->options.network;
    return roads != NULL ? roads_find(roads, label) != NO_ROAD_NODE
                         : links->map->has_labels && index_find(&links->rows, label) >= 0;
}

static bool names_sites(const Links *links, json_t *cells) {
    const char *cell = NULL;
    const json_t *unused = NULL;
    json_object_foreach(cells, cell, unused) {
        if (!is_site(links, cell)) {
            return false;
        }
    }
    return json_object_size(cells) > 0;
}

/* Unless the orders have names that are sites', a column without a role may hold their sites.
 * An id that happens to be a site's would send the order there. */
static bool check_sites(const Links *links, Error *error) {
    static const char *const words[] = {"deliver",  "drop",     "dest", "to ",
                                        "customer", "site",     "node", "zone",
                                        "address",  "location", NULL};
    const CityFile *file = links->file;
    bool is_named = true;
    FOR_EACH(place, file->places) {
        is_named = is_named && is_site(links, place->name) &&
                   place->name[strspn(place->name, "0123456789")] != '\0';
    }
    OWNED Buffer list = {0};
    const char *likely = NULL;
    int likely_count = 0;
    const char *column = NULL;
    json_t *cells = NULL;
    json_object_foreach(file->spares, column, cells) {
        if (!is_named && names_sites(links, cells)) {
            buffer_printf(&list, "%s'%s'", list.length > 0 ? ", " : "", column);
            likely = heading_has(column, words) ? column : likely;
            likely_count += likely == column;
        }
    }
    return list.length == 0 ||
           FILE_ERROR(
               file, file->places.items[0].line, error,
               "%s stand in %.300s, so an order's id may not be its site; "
               "name the column of the sites, even if it is that of the ids, with --columns %s",
               links->map != NULL ? "places of the matrix" : "nodes of the roads", list.bytes,
               file_cure(file, "dropoff=%s", likely_count == 1 ? likely : "COLUMN").text);
}

/* By name; or by order, the cities before the fleet, if the matrix's names say nothing. */
static bool link_rows(Links *links, Place **places, int count, Error *error) {
    CityFile *file = links->file;
    const CityFile *map = links->map;
    int missing = 0;
    for (int i = 0; i < count; i++) {
        Place *place = places[i];
        place->row = index_find(&links->rows, site_of(place));
        if (place->row < 0 && place->id != NULL && place->cells[COLUMN_DROPOFF] == NULL) {
            place->row = index_find(&links->rows, place->id);
        }
        missing += place->row < 0;
    }
    bool is_numbered = true;
    FOR_EACH(place, map->places) {
        is_numbered = is_numbered && place->name[strspn(place->name, "0123456789")] == '\0';
    }
    bool by_order =
        !map->has_labels || !file->has_labels || missing == count || (missing > 0 && is_numbered);
    if (by_order && count == map->places.count && !file->times[COLUMN_DROPOFF].present) {
        file_note(file, 0, "the %d places are matched to the rows of %s by their order", count,
                  map->name);
        for (int i = 0; i < count; i++) {
            places[i]->row = i;
        }
    } else if (!map->has_labels || !file->has_labels) {
        return FILE_ERROR(map, map->places.items[0].line, error,
                          "the matrix has %d places, but %d are needed; to match them by name, "
                          "give names in both files",
                          map->places.count, count);
    }
    for (int i = 0; i < count; i++) {
        if (places[i]->row < 0) {
            return FILE_ERROR(i < file->places.count ? file : file->fleet, places[i]->line, error,
                              "'%.60s' is %s the matrix %s", site_of(places[i]),
                              places[i]->row == UNKNOWN ? "missing from" : "twice in", map->name);
        }
    }
    return true;
}

static bool link_matrix(Links *links, Error *error) {
    CityFile *file = links->file;
    CityFile *map = links->map;
    OWNED LIST_OF(Place *) places = {0};
    for (int p = 0; p < file->places.count; p++) {
        APPEND(&places, &file->places.items[p]);
    }
    for (int s = 0; file->fleet != NULL && s < file->fleet->places.count; s++) {
        if (file->fleet->places.items[s].link == NO_LINK) {
            APPEND(&places, &file->fleet->places.items[s]);
        }
    }
    bool valid = link_rows(links, places.items, places.count, error);
    file->in_degrees =
        file->has_positions && (file->in_degrees || file->metric == METRIC_GREAT_CIRCLE);
    file->metric = METRIC_EXPLICIT;
    file->unit = map->unit;
    file->matrix_size = map->matrix_size;
    free(file->matrix);
    file->matrix = map->matrix;
    map->matrix = NULL;
    return valid;
}

static void move_starts(CityFile *file) {
    FOR_EACH(start, file->fleet->places) {
        const Place *place = start->link != NO_LINK ? &file->places.items[start->link] : start;
        start->x = place->x;
        start->y = place->y;
        start->z = place->z;
        start->row = place->row;
    }
}

/* Logs hold couriers who sign on and off at once. */
static bool drop_empty_shifts(CityFile *fleet, Error *error) {
    Suspects idle = {0};
    int kept = 0;
    FOR_EACH(salesman, fleet->places) {
        if (moment_same(salesman->cells[COLUMN_ON], salesman->cells[COLUMN_OFF])) {
            file_suspect(&idle, salesman);
            file_free_place(salesman);
        } else {
            fleet->places.items[kept++] = *salesman;
        }
    }
    fleet->places.count = kept;
    file_note_suspects(fleet, &idle, 1,
                       "the shift ends when it begins, so he does not work, and is left out");
    return kept > 0 ||
           FILE_ERROR(fleet, idle.first_line, error,
                      "every shift ends when it begins; for a whole day, leave its cells empty");
}

static CityFile *read_matrix(const CityFile *file, Error *error) {
    const ReadOptions options = {.columns = file->options.columns};
    CityFile *map = file_read(file->options.matrix, &options, PART_MATRIX, error);
    if (map != NULL && map->matrix == NULL) {
        file_error(map, map->places.items[0].line, error,
                   "--matrix needs distances, but this is a list of cities");
        city_file_free(map);
        return NULL;
    }
    return map;
}

/* Reads the fleet and the matrix that the file's options name, and follows all the links. */
static bool resolve(CityFile *file, Error *error) {
    const ReadOptions *options = &file->options;
    Links links = {.file = file};
    if ((options->fleet != NULL && file->fleet == NULL &&
         (file->fleet = file_read(options->fleet, options, PART_FLEET, error)) == NULL) ||
        (options->matrix != NULL && (links.map = read_matrix(file, error)) == NULL)) {
        return false;
    }
    if (file->fleet == NULL && !file_has_sites(file) && !options->with_pickups) {
        file_note_doubts(file);
        return true;
    }
    links.places = index_of(file);
    links.rows = index_of(links.map);
    links.spots = json_object();
    links.branches = json_object();
    bool valid = (!file_has_sites(file) || check_sites(&links, error)) &&
                 (!options->with_pickups || link_pickups(&links, error)) &&
                 (file->fleet == NULL || link_fleet(&links, error));
    if (valid) {
        file_note_doubts(links.map != NULL ? links.map : file);
    }
    valid = valid && (options->network != NULL ? nodes_link(file, error)
                                               : links.map == NULL || link_matrix(&links, error));
    if (valid && file->fleet != NULL) {
        move_starts(file);
        valid = drop_empty_shifts(file->fleet, error);
        file_pass_notes(file->fleet, &file->notes);
    }
    if (links.map != NULL) {
        file_pass_notes(links.map, &file->notes);
    }
    json_t *tables[] = {links.places.exact, links.places.loose, links.rows.exact,
                        links.rows.loose,   links.spots,        links.branches};
    for (int i = 0; i < COUNT_OF(tables); i++) {
        json_decref(tables[i]);
    }
    city_file_free(links.map);
    return valid;
}

/* Frees the file if that fails. */
static CityFile *link_or_free(CityFile *file, Error *error) {
    if (file != NULL && file->log == NULL && !resolve(file, error)) {
        city_file_free(file);
        return NULL;
    }
    return file;
}

CityFile *city_file_read(const char *path, const ReadOptions *options, Error *error) {
    if (path != NULL && options->network != NULL && city_path_is_folder(path)) {
        error_set(error, ERROR_USER,
                  "a folder of Grubhub's has its own travel times; leave out --roads");
        return NULL;
    }
    if (path != NULL) {
        return link_or_free(city_path_is_folder(path)
                                ? grubhub_read(path, options, error)
                                : file_read(path, options, PART_CITIES, error),
                            error);
    }
    CityFile *none = NEW(CityFile);
    *none =
        (CityFile){.name = alloc_string("generated cities"),
                   .options.fleet = options->fleet,
                   .options.columns = options->columns,
                   .options.network = options->network,
                   .source = options->roads != NULL ? alloc_string(basename(options->roads)) : NULL,
                   .states_depot = true};
    return link_or_free(none, error);
}

const CityFile *city_file_part(CityFile *file, int number, Error *error) {
    OrderLog *log = file->log;
    if (log == NULL) {
        return file;
    }
    int count = city_file_count(file);
    if (count > 0 && number >= count) {
        file_error(file, 0, error,
                   "--instance %d is past the last: --each %.60s makes %d, numbered from 0", number,
                   file->options.each, count);
        return NULL;
    }
    number = count > 0 ? number : 0;
    if (log->part == NULL || log->number != number) {
        city_file_free(log->part);
        log->part = link_or_free(order_log_read(file, number, error), error);
        log->number = number;
        if (log->part != NULL) {
            file_note_idle_options(log->part);
        }
    }
    return log->part;
}

CityFile *city_file_parse(const char *name, const void *bytes, size_t length,
                          const ReadOptions *options, Error *error) {
    Text text;
    if (!text_decode(name, bytes, length, MAX_FILE_MEBIBYTES * MEBIBYTE, &text, error)) {
        return NULL;
    }
    return link_or_free(file_parse(name, &text, options, PART_CITIES, error), error);
}
