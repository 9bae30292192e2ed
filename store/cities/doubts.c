/* Notes on data that can be read, but can hardly be meant. */
#include <math.h>

#include "sim/base/alloc.h"
#include "sim/base/order.h"
#include "store/cities/file.h"

enum { MOST_NAMED = 5 };

void file_suspect(Suspects *suspects, const Place *place) {
    suspects->first_line = suspects->count == 0 ? place->line : suspects->first_line;
    if (++suspects->count <= MOST_NAMED) {
        buffer_printf(&suspects->names, "%s'%.40s'", suspects->count > 1 ? ", " : "", place->name);
    }
}

void file_note_suspects(CityFile *file, Suspects *suspects, int least, const char *doubt) {
    if (suspects->count > MOST_NAMED) {
        buffer_printf(&suspects->names, " and %d more", suspects->count - MOST_NAMED);
    }
    if (suspects->count >= least) {
        file_note(file, suspects->first_line, "%s: %s", buffer_text(&suspects->names), doubt);
    }
    buffer_free(&suspects->names);
}

static double median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, order_doubles);
    return values[(count - 1) / 2];
}

/* A stray point lies many times farther from the middle of the `cities` than most of them do. */
static void doubt_strays(CityFile *file, const Places *cities) {
    const Place *places = cities->items;
    int n = cities->count;
    OWNED double *values = NEW_ARRAY(double, n);
    double middle[2];
    for (int axis = 0; axis < 2; axis++) {
        for (int p = 0; p < n; p++) {
            values[p] = axis == 0 ? places[p].x : places[p].y;
        }
        middle[axis] = median(values, n);
    }
    for (int p = 0; p < n; p++) {
        values[p] = hypot(places[p].x - middle[0], places[p].y - middle[1]);
    }
    double usual = median(values, n);
    Suspects at_zero = {0};
    Suspects swapped = {0};
    FOR_EACH(place, file->places) {
        if (file->part == PART_FLEET && (place->lacks_position || place->link != NO_LINK)) {
            continue;
        }
        double away = hypot(place->x - middle[0], place->y - middle[1]);
        if (place->x == 0 && place->y == 0 && (away > 3 * usual || usual == 0)) {
            file_suspect(&at_zero, place);
        } else if (away > 10 * usual &&
                   away > 5 * hypot(place->y - middle[0], place->x - middle[1])) {
            file_suspect(&swapped, place);
        }
    }
    file_note_suspects(
        file, &at_zero, 1,
        "at latitude 0 and longitude 0, which often stands for an address that was not found");
    file_note_suspects(file, &swapped, 1,
                       "far from the others, but among them if latitude and longitude are swapped");
}

static bool has_over_59_minutes(double value) {
    return fmod(fabs(value), 1) > 0.6 + 1e-9;
}

static void doubt_geo(CityFile *file) {
    Suspects off_globe = {0};
    Suspects decimal = {0};
    FOR_EACH(place, file->places) {
        if (fabs(place->x) > 90 || fabs(place->y) > 360) {
            file_suspect(&off_globe, place);
        } else if (has_over_59_minutes(place->x) || has_over_59_minutes(place->y)) {
            file_suspect(&decimal, place);
        }
    }
    file_note_suspects(
        file, &off_globe, 1,
        "out of range for GEO's latitude and longitude; points on a plane need EUC_2D");
    /* TSPLIB's own files have a few such mistakes. */
    file_note_suspects(file, &decimal, file->places.count / 10 + 1,
                       "over 59 minutes, as GEO reads degrees.minutes; for decimal degrees, give "
                       "--coordinates degrees");
}

static void doubt_zeros(CityFile *file) {
    int n = file->places.count;
    bool filled[2] = {false, false};
    Suspects nowhere = {0};
    for (int from = 0; from < n; from++) {
        bool row_filled = false;
        for (int to = 0; to < n; to++) {
            bool positive = *file_distance(file, from, to) > 0;
            filled[to > from] = filled[to > from] || positive;
            row_filled = row_filled || positive;
        }
        if (!row_filled) {
            file_suspect(&nowhere, &file->places.items[from]);
        }
    }
    bool half = filled[0] != filled[1] && n > 2;
    if (half) {
        file_note(
            file, file->places.items[0].line,
            "in every row from here to line %d, the distances %s the diagonal are 0, so those "
            "ways cost nothing; if half of a symmetric matrix is meant, leave those cells empty",
            file->places.items[n - 1].line, filled[0] ? "above" : "below");
    }
    file_note_suspects(file, &nowhere, half ? n + 1 : 1,
                       "every way from there has the distance 0; was the row left unfilled?");
}

void file_note_doubts(CityFile *file) {
    if (file->metric == METRIC_GREAT_CIRCLE && file->has_positions && file->places.count > 2) {
        doubt_strays(file, &file->places);
        if (file->fleet != NULL) {
            doubt_strays(file->fleet, &file->places);
        }
    } else if (file->metric == METRIC_GEO) {
        doubt_geo(file);
    } else if (file->metric == METRIC_EXPLICIT) {
        doubt_zeros(file);
    }
}
