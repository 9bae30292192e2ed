#include "store/cities/read.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/alloc.h"
#include "store/cities/csv.h"
#include "store/cities/fleet_columns.h"
#include "store/cities/json.h"
#include "store/cities/tsplib.h"

static int line_at(const char *text, const char *at) {
    int line = 1;
    for (; text < at; text++) {
        line += *text == '\n';
    }
    return line;
}

static bool refuse_markup(const CityFile *file, const char *text, Error *error) {
    bool is_gpx = strcasestr(text, "<gpx") != NULL;
    if (!is_gpx && strcasestr(text, "<kml") == NULL) {
        return FILE_ERROR(file, 1, error,
                          "XML and HTML are not read; save the cities as CSV or GeoJSON");
    }
    return FILE_ERROR(file, 1, error,
                      "this is %s, which is not read; convert it to GeoJSON or CSV, as with GDAL's "
                      "'ogr2ogr -f GeoJSON cities.geojson FILE%s'",
                      is_gpx ? "GPX" : "KML", is_gpx ? " waypoints" : "");
}

/* A heading, a comment, a point's SRID or GeoJSON's crs may name the projection of web maps. */
static void note_mercator(CityFile *file, const char *text) {
    static const char *const names[] = {"EPSG:3857",   "EPSG::3857",   "EPSG 3857",      "EPSG3857",
                                        "EPSG/0/3857", "=3857",        "_3857",          ":900913",
                                        ":102100",     "web mercator", "pseudo-mercator"};
    for (int i = 0; file->metric == METRIC_EUCLIDEAN && i < COUNT_OF(names); i++) {
        const char *found = strcasestr(text, names[i]);
        if (found != NULL) {
            file_note(file, line_at(text, found),
                      "EPSG:3857 (Web Mercator) stretches distances, here about %.2f times; for "
                      "true ones, save the points as latitude and longitude",
                      cosh(fmin(fabs(file->places.items[0].y) / 6378137, M_PI)));
            return;
        }
    }
}

/* Solomon's files give a number and a capacity below the word VEHICLE. */
static void note_vehicles(CityFile *file, const char *text) {
    const char *word = strstr(text, "\nVEHICLE");
    const char *number = word != NULL ? strpbrk(word, "0123456789") : NULL;
    if (number != NULL && file->stated_m == 0 &&
        line_at(text, number) < file->places.items[0].line) {
        file_note(file, line_at(text, number),
                  "the file's %ld vehicles and their capacity are ignored; -m gives the salesmen",
                  strtol(number, NULL, 10));
    }
}

void file_note_idle_options(CityFile *file) {
    for (int role = 0; role < COLUMN_ROLES; role++) {
        bool is_others = role == COLUMN_DISTANCE ? file->options.matrix != NULL
                                                 : role >= COLUMN_ON && file->options.fleet != NULL;
        if (file->wishes.position[role] != 0 && !file->wishes_used[role] && !is_others) {
            file_note(file, 0, "--columns is ignored for '%s', %s", role_names[role],
                      role >= COLUMN_ON        ? "which counts only with --fleet"
                      : role == COLUMN_DROPOFF ? "which counts only with --matrix or --roads"
                      : role < COLUMN_PLACED || !file->wishes_used[COLUMN_NAME]
                          ? "since this file has no such column"
                      : role >= COLUMN_PICKUP ? "which counts only with --pickups file"
                                              : "which counts only with --day file");
        }
    }
    for (Part part = PART_FLEET; file->part == PART_CITIES && part < PARTS; part++) {
        const char *prefix = part_prefixes[part];
        if ((part == PART_FLEET ? file->options.fleet : file->options.matrix) == NULL &&
            file->columns != NULL && strcasestr(file->columns, prefix) != NULL) {
            file_note(file, 0, "--columns is ignored for '%sROLE', which counts only with --%.*s",
                      prefix, (int)strlen(prefix) - 1, prefix);
        }
    }
    if (file->part == PART_CITIES && file->options.network == NULL && file->columns != NULL &&
        strcasestr(file->columns, "roads.") != NULL) {
        file_note(file, 0, "--columns is ignored for 'roads.ROLE', which counts only with --roads");
    }
    bool in_degrees = file->metric == METRIC_GREAT_CIRCLE;
    if (file->options.coordinates == COORDINATES_DEGREES
            ? !in_degrees
            : file->options.coordinates_given && file->metric >= METRIC_GEO) {
        file_note(file, 0, "--coordinates is ignored, since the file gives %s",
                  file->metric == METRIC_EXPLICIT ? "the distances" : "latitudes and longitudes");
    }
}

static bool read_format(CityFile *file, char *text, Error *error) {
    const char *start = text + strspn(text, " \t\n");
    if (*start == '<' && (strstr(start, "</") != NULL || start[1] == '?')) {
        return refuse_markup(file, text, error);
    }
    bool is_json = json_cities_recognise(text);
    bool is_table = !is_json && !tsplib_recognises(text);
    bool valid = is_table  ? csv_cities_read(file, text, error)
                 : is_json ? json_cities_read(file, text, error)
                           : tsplib_read(file, text, error);
    bool is_unheeded =
        (file->options.select != NULL && !is_table) || (file_is_divided(file) && file->log == NULL);
    return valid &&
           (!is_unheeded ||
            FILE_ERROR(file, 0, error,
                       "--select, --hours and --each need a table with a row for each city"));
}

static bool read_hours(const char *text, Hours *hours, Error *error) {
    Moment ends[2];
    bool valid = fleet_columns_find_end(text, &(size_t){0}, ends) != NULL &&
                 ends[0].says_half == ends[1].says_half;
    for (int i = 0; valid && i < 2; i++) {
        valid = ends[i].kind == MOMENT_CLOCK && ends[i].zone[0] == '\0' && ends[i].seconds <= 86400;
    }
    if (!valid) {
        return USER_ERROR(error, "'%.200s' is not two times of day, such as 11:00-14:00", text);
    }
    double length = ends[1].seconds - ends[0].seconds;
    *hours = (Hours){ends[0].seconds, length > 0 ? length : length + 86400};
    return true;
}

static const char *unless_none(const char *text) {
    return text != NULL && strcmp(text, NO_TEXT) != 0 ? text : NULL;
}

bool city_hours_check(const char *text, Error *error) {
    return unless_none(text) == NULL || read_hours(text, &(Hours){0}, error);
}

static char *copy_text(const char *text) {
    return unless_none(text) == NULL ? NULL
           : text_is_utf8(text)      ? alloc_string(text)
                                     : text_printable(text);
}

void instance_copy_reading(Instance *instance, const ReadOptions *options) {
    instance->select = copy_text(options->select);
    instance->hours = copy_text(options->hours);
    instance->each = copy_text(options->each);
}

/* They hold only for the cities. */
static bool take_log_options(CityFile *file, Error *error) {
    ReadOptions *options = &file->options;
    const char **texts[] = {&options->select, &options->hours, &options->each};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        *texts[i] = file->part == PART_CITIES ? unless_none(*texts[i]) : NULL;
    }
    return options->hours == NULL || read_hours(options->hours, &file->hours, error);
}

/* A role without a prefix also serves the only file that can have it. And a fleet's coordinates
 * may be headed as the cities' are. */
static bool take_wishes(CityFile *file, const char *text, Error *error) {
    Wishes *own = &file->wishes;
    Wishes plain;
    if (!wishes_parse(file->columns, file->part, own, error) ||
        !wishes_parse(file->columns, PART_CITIES, &plain, error)) {
        return false;
    }
    bool has_pair = wishes_pair(own) != NO_PAIR;
    for (int role = 0; role < COLUMN_ROLES; role++) {
        bool is_shared = role <= COLUMN_LATITUDE && !has_pair && plain.number[role] == 0 &&
                         file->part == PART_FLEET && strstr(text, plain.heading[role]) != NULL;
        bool serves = file->part == PART_FLEET ? role >= COLUMN_ON : role == COLUMN_DISTANCE;
        if (own->position[role] == 0 && (serves || is_shared)) {
            memcpy(own->heading[role], plain.heading[role], sizeof own->heading[role]);
            own->number[role] = plain.number[role];
            own->position[role] = plain.position[role];
        }
    }
    return true;
}

CityFile *file_parse(const char *name, Text *text, const ReadOptions *options, Part part,
                     Error *error) {
    CityFile *file = NEW(CityFile);
    file->name = alloc_string(name);
    file->source = alloc_string(basename(name));
    file->options = *options;
    file->part = part;
    file->columns = options->columns != NULL ? alloc_string(options->columns) : NULL;
    if (text->assumed_windows_1252) {
        file_note(file, 0,
                  "not UTF-8, so read as Windows-1252; if names look wrong, save as UTF-8");
    }
    bool read = take_log_options(file, error) && take_wishes(file, text->bytes, error) &&
                read_format(file, text->bytes, error);
    if (read && file->log == NULL) {
        note_mercator(file, text->bytes);
        note_vehicles(file, text->bytes);
    }
    text_free(text);
    if (!read) {
        city_file_free(file);
        return NULL;
    }
    if (file->log == NULL) {
        file_note_idle_options(file);
    }
    file->matrix_size = file->matrix != NULL ? file->places.count : 0;
    for (int p = 0; p < file->matrix_size; p++) {
        file->places.items[p].row = p;
    }
    return file;
}

/* The shipped studies name public data that is not shipped with them. */
static void name_origin(const char *path, Error *error) {
    const char *origin = strstr(path, "ch130.tsp") != NULL
                             ? "TSPLIB95, at http://comopt.ifi.uni-heidelberg.de/software/TSPLIB95/"
                         : strstr(path, "mdrplib/") != NULL ? "https://github.com/grubhub/mdrplib"
                                                            : NULL;
    if (origin != NULL && access(path, F_OK) != 0) {
        const Error cause = *error;
        error_set(error, cause.kind, "%s; get it from %s", cause.message, origin);
    }
}

CityFile *file_read(const char *path, const ReadOptions *options, Part part, Error *error) {
    Text text;
    if (!text_read_file(path, MAX_FILE_MEBIBYTES * MEBIBYTE, &text, error)) {
        name_origin(path, error);
        return NULL;
    }
    return file_parse(text_file_name(path), &text, options, part, error);
}
