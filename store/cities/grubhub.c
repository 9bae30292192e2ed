#include "store/cities/grubhub.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/cities/csv.h"
#include "store/cities/heading.h"
#include "store/cities/numbers.h"
#include "store/cities/read.h"

enum { ORDERS, RESTAURANTS, COURIERS, PARAMETERS, FILES };
enum { SPEED, LOADING, SERVICE, CLICK_TO_DOOR, NUMBERS };

bool city_path_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool read_numbers(const CityFile *file, const char *text, double numbers[NUMBERS],
                         Error *error) {
    static const char *const headings[] = {"meters_per_minute", "pickup service minutes",
                                           "dropoff service minutes", "maximum click-to-door"};
    Sheet sheet = csv_load(text, text[strcspn(text, "\t;,")], 2);
    const SheetRow *rows = sheet.rows.items;
    bool valid = sheet.rows.count == 2 ||
                 FILE_ERROR(file, 1, error, "a header and a row of numbers are needed");
    for (int i = 0; valid && i < NUMBERS; i++) {
        int column = rows[0].width - 1;
        while (column >= 0 && !heading_equals(sheet_cell(&rows[0], column), headings[i])) {
            column--;
        }
        double least = i == SPEED ? 1e-3 : i == CLICK_TO_DOOR ? numbers[SERVICE] / 2 + 1e-3 : 0;
        valid =
            (numbers_read(sheet_cell(&rows[1], column), '.', &numbers[i]) && numbers[i] >= least &&
             numbers[i] <= 1e5) ||
            FILE_ERROR(file, rows[column >= 0].line, error,
                       "'%s' needs a column with a number from %g to 100000", headings[i], least);
    }
    sheet_free(&sheet);
    return valid;
}

/* They put half of each service before the moment of pickup or delivery, and half after it. We
 * take a trip on leaving, and count a wait until the arrival. */
static bool read_parameters(CityFile *orders, char *path, Error *error) {
    OWNED Text text = {0};
    double numbers[NUMBERS];
    if (!text_read_file(path, MEBIBYTE, &text, error) ||
        !read_numbers(&(CityFile){.name = path}, text.bytes, numbers, error)) {
        return false;
    }
    orders->pickup_tail = llround(numbers[LOADING] * 30 * SECOND);
    orders->defaults =
        json_pack("{ss ss ss so so so so}", "day", "file", "pickups", "file", "leg-rounding", "1m",
                  "travel-speed", json_sprintf("%.15g", 60 * numbers[SPEED]), "loading",
                  json_sprintf("%.15gm", numbers[LOADING]), "service",
                  json_sprintf("%.15gm", numbers[SERVICE]), "patience",
                  json_sprintf("%.15gm", numbers[CLICK_TO_DOOR] - numbers[SERVICE] / 2));
    return true;
}

static CityFile *read_part(const char *path, ReadOptions options, bool is_fleet, Error *error) {
    options.coordinates_given = true;
    CityFile *part = file_read(path, &options, is_fleet ? PART_FLEET : PART_CITIES, error);
    for (int role = 0; part != NULL && role < COLUMN_ROLES; role++) {
        const Unit **unit = &part->times[role].unit;
        *unit = *unit != NULL ? *unit : unit_named("min", 3, true);
    }
    if (part != NULL && part->unit == NULL) {
        part->unit = "m";
    }
    return part;
}

static bool add_restaurants(CityFile *orders, const char *path, Error *error) {
    const ReadOptions options = {.columns = "name=restaurant", .fleet = path};
    CityFile *part = read_part(path, options, false, error);
    if (part == NULL) {
        return false;
    }
    for (int p = 0; p < part->places.count; p++) {
        APPEND(&orders->places, part->places.items[p]);
        Place *place = &orders->places.items[orders->places.count - 1];
        place->is_pickup = place->is_extra = true;
    }
    part->places.count = 0;
    file_pass_notes(part, &orders->notes);
    city_file_free(part);
    return true;
}

/* A user's own table may leave these out, but a day of theirs would quietly be another. */
static bool has_times(const CityFile *part, ColumnRole role, Error *error) {
    return part->times[role].present ||
           FILE_ERROR(part, 1, error, "a column is missing; a day of Grubhub's has %s",
                      part->part == PART_FLEET ? "on_time and off_time"
                                               : "placement_time and ready_time");
}

static bool add_couriers(CityFile *orders, const char *path, ReadOptions options, Error *error) {
    orders->fleet = read_part(path, options, true, error);
    return orders->fleet != NULL && has_times(orders->fleet, COLUMN_ON, error) &&
           has_times(orders->fleet, COLUMN_OFF, error);
}

static CityFile *read_parts(Buffer paths[FILES], ReadOptions options, Error *error) {
    bool has_fleet = options.fleet != NULL;
    options.with_times = options.with_pickups = true;
    options.fleet = has_fleet ? options.fleet : "";
    CityFile *orders = read_part(paths[ORDERS].bytes, options, false, error);
    if (orders != NULL &&
        (orders->log == NULL ||
         FILE_ERROR(orders, 0, error, "--hours and --each need one table, not a folder")) &&
        has_times(orders, COLUMN_READY, error) &&
        add_restaurants(orders, paths[RESTAURANTS].bytes, error) &&
        read_parameters(orders, paths[PARAMETERS].bytes, error) &&
        (has_fleet || add_couriers(orders, paths[COURIERS].bytes, options, error))) {
        return orders;
    }
    city_file_free(orders);
    return NULL;
}

CityFile *grubhub_read(const char *folder, const ReadOptions *options, Error *error) {
    static const char *const names[] = {"orders.txt", "restaurants.txt", "couriers.txt",
                                        "instance_parameters.txt"};
    Buffer paths[FILES] = {{0}};
    bool valid = true;
    for (int i = 0; valid && i < FILES; i++) {
        buffer_printf(&paths[i], "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
                      names[i]);
        valid = access(paths[i].bytes, F_OK) == 0 ||
                USER_ERROR(error, "%s: Is a directory, but no day of Grubhub's: it lacks %s",
                           folder, names[i]);
    }
    CityFile *orders = valid ? read_parts(paths, *options, error) : NULL;
    OWNED char *whole = realpath(folder, NULL);
    if (orders != NULL && whole != NULL) {
        free(orders->source);
        orders->source = alloc_string(strrchr(whole, '/') + 1);
    }
    for (int i = 0; i < FILES; i++) {
        buffer_free(&paths[i]);
    }
    return orders;
}
