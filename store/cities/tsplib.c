/* The meaning of a TSPLIB file's keywords, and its nodes and depot. Nodes are named by their ids
 * and taken in the order of those. */
#include "store/cities/tsplib.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/order.h"
#include "sim/base/words.h"

#define LARGEST_ID 1e15

static const char *const weight_type_names[] = {
    "EUC_2D", "EUC_3D", "CEIL_2D", "MAN_2D",   "MAN_3D", "MAX_2D",
    "MAX_3D", "ATT",    "GEO",     "EXPLICIT", NULL,
};

static bool check_type(const CityFile *file, Stretch type, Error *error) {
    static const char *const refused[] = {"TOUR", "HCP", "SOP", NULL};
    static const char *const meanings[] = {
        "a tour through the cities of another file",
        "a graph with no distances",
        "a problem with precedences",
    };
    int found = words_find(refused, tsplib_word(type).text);
    return found < 0 || FILE_ERROR(file, type.line, error, "TYPE %s is not supported: it is %s",
                                   refused[found], meanings[found]);
}

static bool choose_metric(CityFile *file, const Outline *outline, Error *error) {
    Stretch type = outline->of[KEYWORD_WEIGHT_TYPE];
    Stretch weights = outline->of[KEYWORD_WEIGHTS];
    Word name = tsplib_word(type);
    if (type.at == NULL) {
        name = weights.at != NULL ? (Word){"EXPLICIT"} : (Word){"EUC_2D"};
        file_note(file, 0, "no EDGE_WEIGHT_TYPE, so read as %s", name.text);
    }
    /* Types of LKH and Concorde. */
    static const char *const decimal_degrees[] = {"GEOM", "GEO_MEEUS", "GEOM_MEEUS", NULL};
    if (words_find(decimal_degrees, name.text) >= 0) {
        if (file->options.coordinates != COORDINATES_DEGREES) {
            return FILE_ERROR(
                file, type.line, error,
                "EDGE_WEIGHT_TYPE %s is not supported; --coordinates degrees reads the "
                "nodes as decimal latitudes and longitudes, and gives kilometres",
                name.text);
        }
        name = (Word){"GEO"};
    }
    file->never_rounded = strcasecmp(name.text, "EXACT_2D") == 0;
    name = file->never_rounded ? (Word){"EUC_2D"} : name;
    if (!words_choose(weight_type_names, "EDGE_WEIGHT_TYPE", name.text, &(int){0}, error)) {
        return FILE_BLAME(file, type.line, error);
    }
    Metric metric = (Metric)words_find(metric_names, name.text);
    file->metric = metric == METRIC_EUC_2D ? METRIC_EUCLIDEAN : metric;
    return metric == METRIC_EXPLICIT || weights.at == NULL ||
           FILE_ERROR(file, weights.line, error,
                      "an EDGE_WEIGHT_SECTION, but EDGE_WEIGHT_TYPE is %s, not EXPLICIT",
                      name.text);
}

static bool read_whole(const CityFile *file, Stretch word, const char *what, long long *whole,
                       Error *error) {
    double value = 0;
    if (!tsplib_number(file, word, &value, error) || value != floor(value) || value < 0) {
        return FILE_ERROR(file, word.line, error, "%s '%s' is not a whole number from 0 up", what,
                          tsplib_word(word).text);
    }
    if (value > LARGEST_ID) {
        return FILE_ERROR(file, word.line, error, "%s %s is far over the limit", what,
                          tsplib_word(word).text);
    }
    *whole = (long long)value;
    return true;
}

/* Leaves 0 where the file states none. */
static bool read_dimension(const CityFile *file, Stretch word, int *n, Error *error) {
    long long count = 0;
    if (word.at != NULL && (!read_whole(file, word, "DIMENSION", &count, error) ||
                            !file_check_count(file, word.line, count, error))) {
        return false;
    }
    *n = (int)count;
    return true;
}

/* Beside a matrix, coordinates are only for pictures, and a third is optional. */
static bool read_node(CityFile *file, Stretch id, Stretch rest, Error *error) {
    long long number = 0;
    Place *place = NULL;
    if (!read_whole(file, id, "the node id", &number, error) ||
        (place = file_add_place(file, id.line, "", number, error)) == NULL) {
        return false;
    }
    int needed = strstr(metric_names[file->metric], "3d") != NULL ? 3 : 2;
    int allowed = file->metric == METRIC_EXPLICIT ? 3 : needed;
    double *coordinates[] = {&place->x, &place->y, &place->z};
    int count = 0;
    for (Stretch word; tsplib_next_word(&rest, &word); count++) {
        if (count >= needed && !isdigit((unsigned char)word.at[strspn(word.at, "+-.")])) {
            break; /* a remark */
        }
        if (count == allowed) {
            return FILE_ERROR(file, id.line, error, "node %lld has more than %d coordinates",
                              number, allowed);
        }
        if (!tsplib_number(file, word, coordinates[count], error) ||
            !file_check_coordinate(file, id.line, *coordinates[count], error)) {
            return false;
        }
    }
    return count >= needed ||
           FILE_ERROR(file, id.line, error,
                      "a coordinate is missing: a node needs an id and %d coordinates", needed);
}

static long long id_of(const Place *place) {
    return strtoll(place->name, NULL, 10);
}

static int by_id_and_line(const void *first, const void *second) {
    const Place *a = first;
    const Place *b = second;
    return id_of(a) != id_of(b) ? (id_of(a) > id_of(b) ? 1 : -1) : a->line - b->line;
}

static bool sort_nodes(CityFile *file, Error *error) {
    Place *places = file->places.items;
    qsort(places, (size_t)file->places.count, sizeof *places, by_id_and_line);
    bool moved = false;
    for (int p = 1; p < file->places.count; p++) {
        if (id_of(&places[p]) == id_of(&places[p - 1])) {
            return FILE_ERROR(file, places[p].line, error, "node %s is already on line %d",
                              places[p].name, places[p - 1].line);
        }
        moved = moved || places[p].line < places[p - 1].line;
    }
    if (moved) {
        file_note(file, 0, "the nodes are taken in the order of their ids, not of their lines");
    }
    return true;
}

static bool read_nodes(CityFile *file, const Outline *outline, Stretch section, int n,
                       Error *error) {
    int first_line = section.line;
    for (Stretch id; tsplib_next_word(&section, &id);) {
        Stretch rest = {section.at, section.at + strcspn(section.at, "\n"), section.line};
        section.at = rest.end;
        if (!read_node(file, id, rest, error)) {
            return false;
        }
    }
    int stated_line = outline->of[KEYWORD_DIMENSION].line;
    if (n != 0 && file->places.count != n) {
        return FILE_ERROR(file, stated_line > 0 ? stated_line : first_line, error,
                          "DIMENSION is %d, but lines %d to %d list %d nodes", n, first_line,
                          section.line, file->places.count);
    }
    file->has_positions = true;
    return file_check_count(file, first_line, file->places.count, error) && sort_nodes(file, error);
}

static bool starts_with(Stretch section, const char *number) {
    Stretch word;
    return tsplib_next_word(&section, &word) && file_same_label(tsplib_word(word).text, number);
}

/* A matrix has no ids of its own: they count from 1, unless another section shows a node 0. */
static bool number_nodes(CityFile *file, const Outline *outline, int n, Error *error) {
    bool from_zero = starts_with(outline->of[KEYWORD_DEPOTS], "0") ||
                     starts_with(outline->of[KEYWORD_DEMANDS], "0");
    for (int p = 0; p < n; p++) {
        if (!file_add_place(file, outline->of[KEYWORD_WEIGHTS].line, "", p + !from_zero, error)) {
            return false;
        }
    }
    return true;
}

static bool read_cities(CityFile *file, const Outline *outline, int n, Error *error) {
    Stretch coordinates = outline->of[KEYWORD_COORDINATES];
    if (file->metric != METRIC_EXPLICIT) {
        return coordinates.at != NULL ? read_nodes(file, outline, coordinates, n, error)
                                      : FILE_ERROR(file, outline->last_line, error,
                                                   "the file ends with no NODE_COORD_SECTION");
    }
    if (!tsplib_read_matrix(file, outline, &n, error)) {
        return false;
    }
    Stretch display =
        outline->of[KEYWORD_DISPLAY].at != NULL ? outline->of[KEYWORD_DISPLAY] : coordinates;
    return display.at != NULL ? read_nodes(file, outline, display, n, error)
                              : number_nodes(file, outline, n, error);
}

static int compare_id(const void *id, const void *place) {
    long long wanted = *(const long long *)id;
    return ORDER(wanted, id_of(place));
}

static Place *find_node(const CityFile *file, Stretch word, const char *what, Error *error) {
    long long id = 0;
    if (!read_whole(file, word, what, &id, error)) {
        return NULL;
    }
    Place *place =
        bsearch(&id, file->places.items, (size_t)file->places.count, sizeof(Place), compare_id);
    if (place == NULL) {
        file_error(file, word.line, error, "%s %lld is not a node's id", what, id);
    }
    return place;
}

static bool read_depots(CityFile *file, Stretch section, Error *error) {
    const Place *first = NULL;
    for (Stretch word; tsplib_next_word(&section, &word);) {
        double value = 0;
        if (tsplib_number(file, word, &value, error) && value == -1) {
            break;
        }
        const Place *place = find_node(file, word, "the depot", error);
        if (place == NULL) {
            return false;
        }
        if (first == NULL) {
            first = place;
            file->depot = (int)(place - file->places.items);
            file->states_depot = true;
        } else if (place != first && file->second_depot_line == 0) {
            file->second_depot_line = word.line;
        }
    }
    return true;
}

/* A row is a node's id and its time. A window's start serves, as it does in Solomon's files. */
static bool read_times(CityFile *file, const Outline *outline, Error *error) {
    Stretch releases = outline->of[KEYWORD_RELEASES];
    Stretch windows = outline->of[KEYWORD_WINDOWS];
    bool wanted = file->options.with_times;
    if (windows.at != NULL) {
        file_note(file, windows.line, "%s",
                  wanted && releases.at == NULL
                      ? "each order is placed at the start of its time window, whose end is ignored"
                      : "TIME_WINDOW_SECTION is ignored");
    }
    if (releases.at != NULL && !wanted) {
        file_note(file, releases.line, "RELEASE_TIME_SECTION is ignored without --day file");
    }
    Stretch section = releases.at != NULL ? releases : windows;
    file->times[COLUMN_PLACED] = (TimeColumn){
        .present = wanted && section.at != NULL, .mark = '.', .unit = unit_named("s", 1, true)};
    for (Stretch word; wanted && tsplib_next_word(&section, &word);) {
        Stretch rest = {section.at, section.at + strcspn(section.at, "\n"), section.line};
        section.at = rest.end;
        Place *place = find_node(file, word, "the node", error);
        if (place == NULL) {
            return false;
        }
        if (place->cells[COLUMN_PLACED] != NULL || !tsplib_next_word(&rest, &word)) {
            return FILE_ERROR(file, word.line, error, "node %s needs one row with its time",
                              place->name);
        }
        place->cells[COLUMN_PLACED] = alloc_string(tsplib_word(word).text);
        place->line = word.line;
    }
    return true;
}

/* A number that cannot be used is no reason to refuse the cities. */
static void read_salesmen(CityFile *file, Stretch word) {
    double m = 0;
    if (word.at == NULL) {
        return;
    }
    if (!file_read_number(word.at, (size_t)(word.end - word.at), &m) || m != floor(m) || m < 1 ||
        m > MAX_PLANNED_SALESMEN) {
        file_note(file, word.line, "'%s' is not a number of salesmen, and is ignored",
                  tsplib_word(word).text);
        return;
    }
    file->stated_m = (int)m;
    file->salesmen_line = word.line;
}

/* GEO has the latitude first. */
static bool take_degrees(CityFile *file, Error *error) {
    for (int p = 0; file->metric == METRIC_GEO && p < file->places.count; p++) {
        Place *place = &file->places.items[p];
        double latitude = place->x;
        place->x = place->y;
        place->y = latitude;
    }
    return file->metric == METRIC_EXPLICIT || file_take_degrees(file, error);
}

bool tsplib_read(CityFile *file, char *text, Error *error) {
    Outline outline;
    int n = 0;
    if (!tsplib_outline(file, text, &outline, error) ||
        !check_type(file, outline.of[KEYWORD_TYPE], error) ||
        !choose_metric(file, &outline, error) ||
        !read_dimension(file, outline.of[KEYWORD_DIMENSION], &n, error) ||
        !read_cities(file, &outline, n, error)) {
        return false;
    }
    if (n == 0 && outline.of[KEYWORD_SALESMEN].at == NULL) {
        file_note(file, 0, "no DIMENSION; found %d cities", file->places.count);
    }
    if (outline.of[KEYWORD_DEMANDS].at != NULL) {
        file_note(file, outline.of[KEYWORD_DEMANDS].line, "demands and capacity are ignored");
    }
    read_salesmen(file, outline.of[KEYWORD_SALESMEN]);
    return read_depots(file, outline.of[KEYWORD_DEPOTS], error) &&
           read_times(file, &outline, error) &&
           (file->options.coordinates != COORDINATES_DEGREES || take_degrees(file, error));
}
