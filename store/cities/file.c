#include "store/cities/file.h"

#include <ctype.h>
#include <jansson.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/fold.h"
#include "sim/base/text.h"
#include "store/output.h"

#define LARGEST_NUMBER 1e15
#define SMALLEST_NUMBER 1e-100

enum { MOST_NOTE_BYTES = 4000, LONGEST_NAME = 1000 };

const char *const coordinates_names[] = {"plane", "degrees", NULL};

/* The result quotes the user's text, so it is made printable. */
static char *located(const CityFile *file, int line, const char *format, va_list arguments) {
    char cause[ERROR_MESSAGE_SIZE];
    vsnprintf(cause, sizeof cause, format, arguments);
    OWNED Buffer message = {0};
    buffer_add(&message, file->name);
    if (line > 0) {
        buffer_printf(&message, ":%d", line);
    }
    buffer_printf(&message, ": %s", cause);
    return text_printable(buffer_text(&message));
}

void file_error(const CityFile *file, int line, Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    OWNED char *message = located(file, line, format, arguments);
    va_end(arguments);
    error_set(error, ERROR_USER, "%s", message);
}

void file_note(CityFile *file, int line, const char *format, ...) {
    if (file->notes.length > MOST_NOTE_BYTES) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    OWNED char *message = located(file, line, format, arguments);
    va_end(arguments);
    if (strstr(buffer_text(&file->notes), message) == NULL) {
        buffer_printf(&file->notes, "%s\n", message);
    }
    if (file->notes.length > MOST_NOTE_BYTES) {
        buffer_add(&file->notes, "further notes on this file are left out\n");
    }
}

const char *city_file_default(const CityFile *file, const char *setting) {
    return file != NULL ? json_string_value(json_object_get(file->defaults, setting)) : NULL;
}

bool file_name_place(const CityFile *file, Place *place, const char *name, Error *error) {
    free(place->name);
    place->name = alloc_string(name);
    return strlen(name) <= LONGEST_NAME ||
           FILE_ERROR(file, place->line, error, "a name is over the limit of %d bytes",
                      LONGEST_NAME);
}

Place *file_add_place(CityFile *file, int line, const char *name, long long number, Error *error) {
    if (file->places.count >= MAX_FILE_CITIES) {
        file_error(
            file, line, error,
            "over the limit of %d cities in a file; --select, --hours and --each can take fewer",
            MAX_FILE_CITIES);
        return NULL;
    }
    char digits[24];
    snprintf(digits, sizeof digits, "%lld", number);
    APPEND(&file->places,
           (Place){.salesman = NO_SALESMAN, .line = line, .row = -1, .link = NO_LINK});
    file->has_labels = file->has_labels || name[0] != '\0';
    Place *place = &file->places.items[file->places.count - 1];
    return file_name_place(file, place, name[0] != '\0' ? name : digits, error) ? place : NULL;
}

void file_free_place(Place *place) {
    free(place->name);
    free(place->id);
    free(place->owner);
    free(place->extra);
    for (int role = 0; role < COLUMN_ROLES; role++) {
        free(place->cells[role]);
    }
}

static void free_one(CityFile *file) {
    if (file == NULL) {
        return;
    }
    free(file->source);
    free(file->each_value);
    free(file->columns);
    json_decref(file->spares);
    json_decref(file->defaults);
    for (int p = 0; p < file->places.count; p++) {
        file_free_place(&file->places.items[p]);
    }
    free(file->places.items);
    free(file->matrix);
    free(file->name);
    buffer_free(&file->notes);
    free(file);
}

static void free_with_fleet(CityFile *file) {
    free_one(file != NULL ? file->fleet : NULL);
    free_one(file);
}

void city_file_free(CityFile *file) {
    OWNED OrderLog *log = file != NULL ? file->log : NULL;
    if (log != NULL) {
        free_with_fleet(log->part);
        sheet_free(&log->sheet);
        free(log->entries.items);
        ints_free(&log->bounds);
        ints_free(&log->shared);
    }
    free_with_fleet(file);
}

int city_file_count(const CityFile *file) {
    return file->log != NULL && file->options.each != NULL ? file->log->bounds.count - 1 : 0;
}

const char *city_file_notes(const CityFile *file) {
    return file != NULL ? buffer_text(&file->notes) : "";
}

void file_start_matrix(CityFile *file, int n) {
    size_t size = (size_t)n;
    file->matrix = alloc_zeroed(size * size, sizeof(double));
    for (size_t cell = 0; cell < size * size; cell++) {
        file->matrix[cell] = cell % (size + 1) == 0 ? 0 : NAN;
    }
}

bool file_check_count(const CityFile *file, int line, long long count, Error *error) {
    bool matrix = file->metric == METRIC_EXPLICIT;
    int most = matrix ? MAX_MATRIX_CITIES : MAX_FILE_CITIES;
    if (count > most) {
        return FILE_ERROR(file, line, error, "%lld cities are over the limit of %d in a %s", count,
                          most, matrix ? "matrix" : "file");
    }
    if (file->part == PART_FLEET ||
        ((file->options.fleet != NULL || file_is_divided(file)) && !matrix)) {
        return count >= 1 || FILE_ERROR(file, line, error, "no %s",
                                        file->part == PART_FLEET ? "salesmen" : "cities");
    }
    return count >= 2 ||
           FILE_ERROR(file, line, error, "%s, but a depot and at least one more city are needed",
                      count == 1 ? "only one city" : "no cities");
}

bool file_check_coordinate(const CityFile *file, int line, double value, Error *error) {
    if (fabs(value) > LARGEST_NUMBER) {
        return FILE_ERROR(file, line, error, "%g is over the limit of %g in size", value,
                          LARGEST_NUMBER);
    }
    return value == 0 || fabs(value) >= SMALLEST_NUMBER ||
           FILE_ERROR(file, line, error, "%g is under the limit of %g in size, yet not 0", value,
                      SMALLEST_NUMBER);
}

bool file_check_distance(const CityFile *file, int line, double value, Error *error) {
    if (value < 0) {
        return FILE_ERROR(file, line, error, "the distance %g is negative", value);
    }
    return file_check_coordinate(file, line, value, error);
}

static bool on_globe(double longitude, double latitude) {
    return fabs(latitude) <= 90 && longitude >= -180 && longitude <= 360;
}

bool file_take_degrees(CityFile *file, Error *error) {
    file->metric = METRIC_GREAT_CIRCLE;
    FOR_EACH(place, file->places) {
        if (fmax(fabs(place->x), fabs(place->y)) >= 1e4) {
            return FILE_ERROR(file, place->line, error,
                              "the latitude %.10g and longitude %.10g are no degrees; if their "
                              "scale is millionths of a degree (1e6), or 1e5 or 1e7, divide them "
                              "by that, as --select can; if they are metres, head them x and y",
                              place->y, place->x);
        }
        if (fabs(place->y) > 90) {
            return FILE_ERROR(file, place->line, error,
                              "the latitude %.10g is not between -90 and 90%s", place->y,
                              on_globe(place->y, place->x) ? "; is it the longitude?" : "");
        }
        if (!on_globe(place->x, place->y)) {
            return FILE_ERROR(file, place->line, error,
                              "the longitude %.10g is not between -180 and 360", place->x);
        }
    }
    return true;
}

/* Random points in the unit square are commoner than cities in the Gulf of Guinea. */
bool file_looks_like_degrees(const CityFile *file, bool swapped) {
    int fine = 0;
    bool leaves_unit_square = false;
    FOR_EACH(place, file->places) {
        if (!(swapped ? on_globe(place->y, place->x) : on_globe(place->x, place->y))) {
            return false;
        }
        fine += fabs(remainder(place->x, 0.5)) > 0 || fabs(remainder(place->y, 0.5)) > 0;
        leaves_unit_square = leaves_unit_square || fabs(place->x) > 1 || fabs(place->y) > 1;
    }
    return leaves_unit_square && 2 * fine > file->places.count;
}

bool file_read_number(const char *text, size_t length, double *value) {
    /* Most numbers are short, and strtod is several times slower at them. Up to 15 digits and their
     * power of ten are exact, so the quotient is rounded as strtod would round it. */
    double digits = 0;
    double scale = 0; /* from the point on */
    size_t at = 0;
    for (; at < length && at < 15 &&
           (isdigit((unsigned char)text[at]) || (text[at] == '.' && at > 0 && scale == 0));
         at++) {
        digits = text[at] == '.' ? digits : 10 * digits + (text[at] - '0');
        scale = text[at] == '.' ? 1 : 10 * scale;
    }
    *value = scale > 0 ? digits / scale : digits;
    if (at == length) {
        return length > 0;
    }
    /* strtod also takes hexadecimal, "inf" and "nan". */
    if (strspn(text, "+-.0123456789eE") < length) {
        return false;
    }
    char *end = NULL;
    *value = strtod(text, &end);
    return end == text + length;
}

char *file_label_key(const char *label) {
    char *key = fold_text(label);
    size_t digits = strspn(key, "0123456789");
    const char *rest = key + digits + (key[digits] == '.');
    if (digits > 0 && rest[strspn(rest, "0")] == '\0') {
        key[digits] = '\0';
        size_t zeros = strspn(key, "0") - (strspn(key, "0") == digits);
        memmove(key, key + zeros, digits + 1 - zeros);
    }
    return key;
}

bool file_same_label(const char *a, const char *b) {
    OWNED char *first = file_label_key(a);
    OWNED char *second = file_label_key(b);
    return strcmp(first, second) == 0;
}

ShellWord file_cure(const CityFile *file, const char *format, ...) {
    char added[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(added, sizeof added, format, arguments);
    va_end(arguments);
    OWNED Buffer merged = {0};
    wishes_merge(file->columns, file->part, added, &merged);
    return file_shell_word(merged.bytes);
}

ShellWord file_shell_word(const char *text) {
    bool plain = text[strcspn(text, " !\"#$&'()*;<>?[\\]^`{|}~")] == '\0';
    OWNED Buffer quoted = {0};
    output_add_shell_word(&quoted, text);
    ShellWord word;
    snprintf(word.text, sizeof word.text, "%s", plain ? text : quoted.bytes);
    return word;
}
