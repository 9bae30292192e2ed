/* A matrix of distances from each row's city to each column's, with names along the top, down the
 * side, both or neither. A triangle stands for a symmetric one. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/cities/csv.h"
#include "store/cities/distances.h"

#define LEAST_NEVER 999

typedef struct {
    int n;           /* 0 if the block is no matrix */
    RowStart header; /* `at` is NULL without one */
    RowStart body;
    int left; /* the column of the first distance */
    bool has_row_names;
    bool numbers_its_rows; /* as R and pandas do, whatever the columns are called */
    int total_rows, total_columns;
    /* A triangle without a diagonal lacks its first row or its first column. */
    int first_from, first_to;
    bool hangs_left; /* an upper triangle whose rows are not indented */
    bool lacks_upper, lacks_lower;
} Shape;

/* Cities may be named by numbers, and then the header is the block's own first row. */
static bool starts_with_header(const Block *block, RowStart *body) {
    Rows rows = rows_first(block->start);
    *body = rows.next;
    /* With no corner cell, the header is as long as there are rows below it. */
    int length = rows.row.width - block->left;
    bool is_header = block->above.at == NULL && length == block->height - 1 && block->slope == 0 &&
                     csv_counts_up(&rows.row, block->left, length);
    if (!is_header && block->height == block->width) {
        char *corner = alloc_string(sheet_cell(&rows.row, block->left));
        bool numbered = csv_counts_up(&rows.row, block->left + 1, block->width - 1);
        rows_next(&rows);
        /* A corner that is like the next cell of the diagonal is part of the diagonal. */
        is_header = !distances_recognise(corner) &&
                    (numbered || strcmp(corner, sheet_cell(&rows.row, block->left + 1)) != 0);
        free(corner);
    }
    rows_close(&rows);
    return is_header;
}

static double glance(const SheetRow *row, int column) {
    double value = 0;
    return distances_glance(sheet_cell(row, column), &value) ? value : 0;
}

static bool is_total(const char *label, double value, double sum) {
    return words_find(numbers_total_labels, label) >= 0 && fabs(value - sum) <= 1e-3 * sum;
}

/* A city may be called Total, so a sum must agree too. */
static void find_totals(const Block *block, const SheetRow *header, Shape *shape) {
    int right = block->left + block->width - 1;
    Rows rows = rows_first(block->start);
    double sum = 0;
    for (int column = block->left + 1; column < right; column++) {
        sum += glance(&rows.row, column);
    }
    shape->total_columns = is_total(sheet_cell(header, right), glance(&rows.row, right), sum);
    sum = 0;
    for (int i = 1; i < block->height; i++, rows_next(&rows)) {
        sum += glance(&rows.row, block->left + 1);
    }
    shape->total_rows =
        is_total(sheet_cell(&rows.row, block->left), glance(&rows.row, block->left + 1), sum);
    rows_close(&rows);
}

static void shape_triangle(const Block *block, Shape *shape) {
    Rows first = rows_first(shape->body);
    bool lacks_diagonal = glance(&first.row, shape->left) != 0 && !shape->has_row_names;
    rows_close(&first);
    shape->first_from = lacks_diagonal && block->slope > 0;
    shape->first_to = lacks_diagonal && block->slope < 0;
    shape->n += lacks_diagonal;
}

static Shape find_shape(const Block *whole) {
    Shape shape = {.body = whole->start};
    Block block = *whole;
    Rows above = rows_first(block.above);
    if (block.above.at != NULL) {
        find_totals(&block, &above.row, &shape);
    }
    int names = above.row.filled - shape.total_columns;
    rows_close(&above);
    shape.n = block.height -= shape.total_rows;
    block.width -= shape.total_columns;
    RowStart below_first;
    if (starts_with_header(&block, &below_first)) {
        shape = (Shape){.n = block.height - 1, .header = block.start, .body = below_first};
    } else if (names == block.height || names == block.width) {
        shape.header = block.above;
    }
    shape.has_row_names = block.width == shape.n + 1;
    shape.left = block.left + shape.has_row_names;
    shape.numbers_its_rows = block.counts_up && shape.header.at == block.above.at;
    /* A matrix that has lost its first row looks like one whose rows are named by distances. */
    bool doubtful_names = shape.header.at == NULL && block.leads_with_numbers && !block.counts_up;
    if (shape.has_row_names ? doubtful_names : block.width != shape.n) {
        shape.n = 0;
    } else if (block.slope != 0 && block.height > 2 && shape.header.at == NULL) {
        shape_triangle(&block, &shape);
    }
    shape.hangs_left = block.slope < 0 && block.height > 2;
    return shape;
}

bool csv_is_matrix(const Block *block) {
    return find_shape(block).n >= 2;
}

/* The names are the header's last n cells, since some programs write no corner. */
static bool add_places(CityFile *file, const Shape *shape, const SheetRow *header, Error *error) {
    bool valid = true;
    for (int p = 0; valid && p < shape->n; p++) {
        const char *name = sheet_cell(header, header->width - shape->total_columns - shape->n + p);
        valid = file_add_place(file, shape->body.line, name, p, error) != NULL;
    }
    return valid;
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
    place->line = row->line;
    if (*name != '\0' && (shape->header.at == NULL || is_r_heading(place->name, name))) {
        file->has_labels = true;
        return file_name_place(file, place, name, error);
    }
    return !shape->has_row_names || shape->header.at == NULL || shape->numbers_its_rows ||
           file_same_label(name, place->name) ||
           FILE_ERROR(file, place->line, error,
                      "row %d is '%.60s', but column %d is '%.60s'; a matrix needs the same cities "
                      "in the same order",
                      from + 1, name, from + 1, place->name);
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
    double own = glance(row, column_of(shape, from, from));
    return fabs(own) <= 1e-6 * longest || (own > longest && own >= LEAST_NEVER) ||
           FILE_ERROR(file, row->line, error,
                      "a matrix needs 0 on its diagonal, not '%.60s'; for a list of cities, say "
                      "which columns hold x and y, or lat and lon, as in --columns x=2,y=3",
                      sheet_cell(row, column_of(shape, from, from)));
}

static void survey(Shape *shape, Distances *distances) {
    bool seen[2] = {false, false};
    Rows rows = rows_open(shape->body);
    for (int from = shape->first_from; from < shape->n && rows_next(&rows); from++) {
        for (int to = 0; to < shape->n; to++) {
            const char *cell = sheet_cell(&rows.row, column_of(shape, from, to));
            if (to != from && *cell != '\0' && strcmp(cell, "-") != 0 && strcmp(cell, "NA") != 0) {
                distances_survey(distances, cell, rows.start.line);
                seen[to > from] = true;
            }
        }
    }
    rows_close(&rows);
    shape->lacks_upper = seen[0] && !seen[1];
    shape->lacks_lower = seen[1] && !seen[0];
}

static void note_shape(CityFile *file, const Block *block, const Shape *shape) {
    if (shape->lacks_upper || shape->lacks_lower) {
        file_note(file, block->start.line,
                  "read as a triangle of distances between %d cities, the same both ways",
                  shape->n);
    } else if (shape->header.at == NULL || shape->header.at == block->start.at ||
               !shape->has_row_names) {
        file_note(file, block->start.line, "read as a matrix of distances between %d cities",
                  shape->n);
    }
    if (shape->total_rows + shape->total_columns > 0) {
        file_note(file, block->start.line, "the matrix's totals are ignored");
    }
}

bool csv_read_matrix(CityFile *file, const Block *block, Error *error) {
    Shape shape = find_shape(block);
    file->metric = METRIC_EXPLICIT;
    if (!file_check_count(file, block->start.line, shape.n, error)) {
        return false;
    }
    Distances distances = {0};
    survey(&shape, &distances);
    Rows header = rows_first(shape.header);
    bool has_corner = header.row.filled > shape.n + shape.total_columns;
    bool valid =
        add_places(file, &shape, &header.row, error) &&
        distances_settle(&distances, file, shape.body.separator,
                         has_corner ? sheet_cell(&header.row, header.row.first) : "", error);
    if (!rows_finish(&header, file, valid, error)) {
        return false;
    }
    file_start_matrix(file, shape.n);
    Rows rows = rows_open(shape.body);
    for (int from = shape.first_from; valid && from < shape.n && rows_next(&rows); from++) {
        valid = take_row_name(file, &shape, &rows.row, from, error) &&
                read_row(file, &shape, &distances, &rows.row, from, error);
    }
    note_shape(file, block, &shape);
    return rows_finish(&rows, file, valid, error);
}
