/* A matrix of distances from each row's city to each column's, with names along the top, down the
 * side, both or neither. A triangle stands for a symmetric one. */
#include <ctype.h>
#include <jansson.h>
#include <math.h>
#include <string.h>

#include "store/cities/csv.h"
#include "store/cities/distances.h"

#define LEAST_NEVER 999

typedef struct {
    int n;                  /* 0 if the block is no matrix */
    const SheetRow *header; /* NULL without one */
    const SheetRow *body;
    int left; /* the column of the first distance */
    bool has_row_names;
    bool numbers_its_rows; /* as R and pandas do, whatever the columns are called */
    /* A triangle without a diagonal lacks its first row or its first column. */
    int first_from, first_to;
    bool hangs_left; /* an upper triangle whose rows are not indented */
    bool lacks_upper, lacks_lower;
} Shape;

/* Cities may be named by numbers, and then the header is among the rows. */
static bool starts_with_header(const Sheet *sheet, Block block) {
    const SheetRow *row = sheet->rows.items;
    /* With no corner cell, the header is as long as there are rows below it. */
    int length = row->width - block.left;
    if (sheet->header.width == 0 && length == block.height - 1 && block.slope == 0 &&
        csv_counts_up(row, block.left, length, false)) {
        return true;
    }
    /* A corner that is like the next cell of the diagonal is part of the diagonal. */
    const char *corner = sheet_cell(row, block.left);
    return block.height == block.width && block.height > 1 && !distances_recognise(corner) &&
           (csv_counts_up(row, block.left + 1, block.width - 1, false) ||
            strcmp(corner, sheet_cell(row + 1, block.left + 1)) != 0);
}

static Shape find_shape(const Sheet *sheet) {
    const SheetRow *rows = sheet->rows.items;
    Block block = csv_measure(sheet, 0);
    Shape shape = {.n = block.height, .body = rows};
    if (starts_with_header(sheet, block)) {
        shape = (Shape){.n = block.height - 1, .header = rows, .body = rows + 1};
    } else if (sheet->header.filled == block.height || sheet->header.filled == block.width ||
               (sheet->header.filled == block.width + 1 && sheet->header.first < block.left)) {
        shape.header = &sheet->header;
    }
    bool counts_up = csv_counts_up(rows, block.left, block.height, true);
    shape.has_row_names = block.width == shape.n + 1;
    shape.left = block.left + shape.has_row_names;
    shape.numbers_its_rows = counts_up && shape.header != rows;
    /* A matrix that has lost its first row looks like one whose rows are named by distances. */
    bool doubtful_names = shape.header == NULL && !counts_up;
    for (int i = 0; doubtful_names && i < block.height; i++) {
        doubtful_names = (i == 0 && rows->first > block.left) ||
                         numbers_recognise(sheet_cell(&rows[i], block.left));
    }
    if (shape.has_row_names ? doubtful_names : block.width != shape.n) {
        shape.n = 0;
    } else if (block.slope != 0 && block.height > 2 && shape.header == NULL &&
               !shape.has_row_names && distances_glance(sheet_cell(rows, shape.left)) != 0) {
        shape.first_from = block.slope > 0;
        shape.first_to = block.slope < 0;
        shape.n++;
    }
    shape.hangs_left = block.slope < 0 && block.height > 2;
    return shape;
}

bool csv_is_matrix(const Sheet *sheet) {
    return find_shape(sheet).n >= 2;
}

/* R turns a heading's spaces and signs into full stops, and puts X before a digit. */
static bool is_r_heading(const char *heading, const char *name) {
    heading += *heading == 'X' && !isalpha((unsigned char)*name);
    while (*name != '\0' &&
           (*heading == *name || (*heading == '.' && !isalnum((unsigned char)*name)))) {
        heading++;
        name++;
    }
    return *heading == '\0' && *name == '\0';
}

static bool take_row_name(CityFile *file, const Shape *shape, const SheetRow *row, int from,
                          Error *error) {
    const char *name = shape->has_row_names ? sheet_cell(row, shape->left - 1) : "";
    Place *place = &file->places.items[from];
    const char *prefix = part_prefixes[file->part];
    place->line = row->line;
    if (*name != '\0' && (shape->header == NULL || is_r_heading(place->name, name))) {
        file->has_labels = true;
        return file_name_place(file, place, name, error);
    }
    return !shape->has_row_names || shape->header == NULL || shape->numbers_its_rows ||
           file_same_label(name, place->name) ||
           FILE_ERROR(file, place->line, error,
                      "row %d is '%.60s', but column %d is '%.60s'; a matrix needs the same cities "
                      "in its rows as in its columns, and a table of legs needs %sfrom, %sto and "
                      "%sdistance in --columns",
                      from + 1, name, from + 1, place->name, prefix, prefix, prefix);
}

/* Fills `sorted` with the rows in the order of the columns, if their names are the same but in
 * another order. */
static bool sort_rows(const CityFile *file, const Shape *shape, SheetRow *sorted) {
    if (!shape->has_row_names || shape->header == NULL || shape->hangs_left) {
        return false;
    }
    json_auto_t *columns = json_object();
    for (int p = 0; p < shape->n; p++) {
        OWNED char *key = file_label_key(file->places.items[p].name);
        json_object_set_new_nocheck(columns, key, json_integer(p));
    }
    int matched = 0;
    bool moved = false;
    for (int i = 0; i < shape->n; i++) {
        OWNED char *key = file_label_key(sheet_cell(&shape->body[i], shape->left - 1));
        json_int_t column = json_integer_value(json_object_get(columns, key));
        matched += json_object_del(columns, key) == 0;
        moved = moved || column != i;
        sorted[column] = shape->body[i];
    }
    return moved && matched == shape->n;
}

static int column_of(const Shape *shape, int from, int to) {
    if (shape->hangs_left) {
        return to >= from + shape->first_to ? shape->left + to - from - shape->first_to : NO_COLUMN;
    }
    return shape->left + to;
}

static bool read_row(CityFile *file, const Shape *shape, const Distances *distances,
                     const SheetRow *row, int from, Error *error) {
    double longest = 0;
    for (int to = 0; to < shape->n; to++) {
        if (to == from || (to > from ? shape->lacks_upper : shape->lacks_lower)) {
            continue;
        }
        double *cell = file_distance(file, from, to);
        if (!distances_read(distances, file, row, column_of(shape, from, to), cell, error)) {
            return false;
        }
        longest = fmax(longest, *cell);
        if (shape->lacks_upper || shape->lacks_lower) {
            *file_distance(file, to, from) = *cell;
        }
    }
    /* The diagonal tells a matrix from a table that happens to be square. It may hold rounding
     * noise, or a large number for "never". */
    double own = distances_glance(sheet_cell(row, column_of(shape, from, from)));
    return fabs(own) <= 1e-6 * longest || (own > longest && own >= LEAST_NEVER) ||
           FILE_ERROR(file, row->line, error,
                      "a matrix needs 0 on its diagonal, not '%.60s'; for a list of cities, say "
                      "with --columns which columns hold x and y, or lat and lon",
                      sheet_cell(row, column_of(shape, from, from)));
}

static void survey(Shape *shape, int rows, Distances *distances) {
    bool seen[2] = {false, false};
    for (int from = shape->first_from; from < shape->first_from + rows; from++) {
        const SheetRow *row = &shape->body[from - shape->first_from];
        for (int to = 0; to < shape->n; to++) {
            const char *cell = sheet_cell(row, column_of(shape, from, to));
            if (to != from && *cell != '\0' && strcmp(cell, "-") != 0 && strcmp(cell, "NA") != 0) {
                distances_survey(distances, cell, row->line);
                seen[to > from] = true;
            }
        }
    }
    shape->lacks_upper = seen[0] && !seen[1];
    shape->lacks_lower = seen[1] && !seen[0];
}

bool csv_read_matrix(CityFile *file, const Sheet *sheet, Error *error) {
    Shape shape = find_shape(sheet);
    int line = sheet->rows.items[0].line;
    int rows = sheet->rows.count - (shape.header == sheet->rows.items);
    file->metric = METRIC_EXPLICIT;
    bool valid = file_check_count(file, line, shape.n, error);
    /* The names are the header's last n cells, since some programs write no corner. */
    const SheetRow *header = shape.header != NULL ? shape.header : &(SheetRow){0};
    for (int p = 0; valid && p < shape.n; p++) {
        valid = file_add_place(file, shape.body->line,
                               sheet_cell(header, header->width - shape.n + p), p, error) != NULL;
    }
    const Unit *unit =
        unit_of_heading(header->filled > shape.n ? sheet_cell(header, header->first) : "", false);
    unit = unit != NULL ? unit
                        : unit_of_heading(sheet_cell(&sheet->units, sheet->units.width - 1), false);
    unit = unit != NULL ? unit : sheet->title_unit;
    OWNED SheetRow *sorted = NEW_ARRAY(SheetRow, shape.n);
    if (valid && sort_rows(file, &shape, sorted)) {
        file_note(file, line, "the rows are matched to the columns by their names");
        shape.body = sorted;
    }
    Distances distances = {0};
    survey(&shape, rows, &distances);
    if (!valid || !distances_settle(&distances, file, sheet->separator, unit, error)) {
        return false;
    }
    file_start_matrix(file, shape.n);
    for (int i = 0; valid && i < rows; i++) {
        valid = take_row_name(file, &shape, &shape.body[i], shape.first_from + i, error) &&
                read_row(file, &shape, &distances, &shape.body[i], shape.first_from + i, error);
    }
    if (shape.lacks_upper || shape.lacks_lower) {
        file_note(file, line,
                  "read as a triangle of distances between %d cities, the same both ways", shape.n);
    } else if (header != &sheet->header || !shape.has_row_names) {
        file_note(file, line, "read as a matrix of distances between %d cities", shape.n);
    }
    return valid;
}
