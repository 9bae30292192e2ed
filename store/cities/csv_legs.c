/* A table with a row for each leg: from, to and distance. Cities are numbered as they appear. */
#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "store/cities/csv.h"
#include "store/cities/distances.h"

typedef struct {
    CityFile *file;
    Columns columns;
    Distances distances;
    int last[2]; /* the cities of the row before */
    bool surveyed;
    bool valid;
    Error *error;
} Legs;

static bool choose_distance(Legs *legs, const SheetRow *header, const SheetRow *sample,
                            Error *error) {
    int *chosen = &legs->columns.of[COLUMN_DISTANCE];
    int found = *chosen;
    /* An unheaded first column numbers the rows. */
    int first = header->width > 0 ? header->first : 0;
    for (int column = first; *chosen == NO_COLUMN && column < sample->width; column++) {
        if (columns_use(&legs->columns, column) ||
            !distances_recognise(sheet_cell(sample, column))) {
            continue;
        }
        if (found != NO_COLUMN) {
            return FILE_ERROR(
                legs->file, header->line, error,
                "columns %d and %d may both be the distance; choose with --columns %s or --columns "
                "%s",
                found + 1, column + 1,
                header_wish(legs->file, header, COLUMN_DISTANCE, found, NO_COLUMN).text,
                header_wish(legs->file, header, COLUMN_DISTANCE, column, NO_COLUMN).text);
        }
        found = column;
    }
    *chosen = found;
    return found != NO_COLUMN ||
           FILE_ERROR(legs->file, sample->line, error, "no distance stands beside from and to");
}

/* Rows are mostly in order, so the search begins where the last one ended. */
static bool find_end(Legs *legs, const SheetRow *row, int end, Error *error) {
    const Places *places = &legs->file->places;
    const char *name = sheet_cell(row, legs->columns.of[COLUMN_FROM + end]);
    for (int step = 0; step < places->count; step++) {
        int p = (legs->last[end] + step) % places->count;
        if (strcmp(places->items[p].name, name) == 0) {
            legs->last[end] = p;
            return true;
        }
    }
    legs->last[end] = places->count;
    if (*name == '\0') {
        return FILE_ERROR(legs->file, row->line, error, "'%s' is missing",
                          role_names[COLUMN_FROM + end]);
    }
    return (places->count < 2 ||
            file_check_count(legs->file, row->line, places->count + 1, error)) &&
           file_add_place(legs->file, row->line, name, 0, error) != NULL;
}

static bool read_leg(Legs *legs, const SheetRow *row, Error *error) {
    CityFile *file = legs->file;
    double value = 0;
    if (legs->last[0] == legs->last[1]) {
        return true;
    }
    if (!distances_read(&legs->distances, file, row, legs->columns.of[COLUMN_DISTANCE], &value,
                        error)) {
        return false;
    }
    double *cell = file_distance(file, legs->last[0], legs->last[1]);
    if (!isnan(*cell) && *cell != value) {
        return FILE_ERROR(file, row->line, error, "an earlier row gives this leg as %g, not %g",
                          *cell, value);
    }
    *cell = value;
    return true;
}

static bool take_leg(void *context, const SheetRow *row) {
    Legs *legs = context;
    if (!legs->surveyed) {
        distances_survey(&legs->distances, sheet_cell(row, legs->columns.of[COLUMN_DISTANCE]),
                         row->line);
    }
    legs->valid = find_end(legs, row, 0, legs->error) && find_end(legs, row, 1, legs->error) &&
                  (!legs->surveyed || read_leg(legs, row, legs->error));
    return legs->valid;
}

/* The first pass surveys, and the second reads. The sheet has only the first of what may be
 * millions of rows. */
static bool each_leg(Legs *legs, Sheet sheet) {
    for (int i = 0; i < sheet.rows.count; i++) {
        if (!take_leg(legs, &sheet.rows.items[i])) {
            return false;
        }
    }
    csv_scan(&sheet, take_leg, legs);
    legs->surveyed = true;
    return legs->valid && csv_check(legs->file, &sheet, legs->error);
}

static bool fill_ways_back(CityFile *file, int line, Error *error) {
    int mirrored = 0;
    for (int from = 0; from < file->places.count; from++) {
        for (int to = 0; to < file->places.count; to++) {
            double *cell = file_distance(file, from, to);
            mirrored += isnan(*cell) != 0;
            *cell = isnan(*cell) ? *file_distance(file, to, from) : *cell;
            if (isnan(*cell)) {
                return FILE_ERROR(file, file->places.items[to].line, error,
                                  "no row gives the distance between '%.60s' and '%.60s'",
                                  file->places.items[from].name, file->places.items[to].name);
            }
        }
    }
    if (mirrored > 0) {
        file_note(file, line,
                  "for %d pairs only one way is given, so the way back is taken to be as long",
                  mirrored);
    }
    return true;
}

bool csv_read_legs(CityFile *file, const Sheet *sheet, Columns columns, Error *error) {
    Legs legs = {.file = file, .columns = columns, .valid = true, .error = error};
    file->metric = METRIC_EXPLICIT;
    /* A first row from a city to itself may have no distance. */
    const SheetRow *sample = sheet->rows.count > 0 ? sheet->rows.items : &sheet->header;
    int line = sample->line;
    sample += sheet->rows.count > 1 && strcmp(sheet_cell(sample, columns.of[COLUMN_FROM]),
                                              sheet_cell(sample, columns.of[COLUMN_TO])) == 0;
    if (!choose_distance(&legs, &sheet->header, sample, error) || !each_leg(&legs, *sheet) ||
        !file_check_count(file, line, file->places.count, error) ||
        !distances_settle(&legs.distances, file, sheet->separator,
                          sheet_unit(sheet, legs.columns.of[COLUMN_DISTANCE], false), error)) {
        return false;
    }
    header_note_ignored(file, &sheet->header, &legs.columns);
    file_start_matrix(file, file->places.count);
    return each_leg(&legs, *sheet) && fill_ways_back(file, line, error);
}
