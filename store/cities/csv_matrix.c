/* A square matrix of distances from each row's city to each column's, with names along the top,
 * down the side, both or neither. */
#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "store/cities/csv.h"
#include "store/cities/csv_numbers.h"

#define LEAST_NEVER 999

typedef struct {
    int n;           /* 0 if the block is not square */
    RowStart header; /* `at` is NULL without one */
    RowStart body;
    int left; /* the column of the first distance */
    bool has_row_names;
    bool numbers_its_rows; /* as R and pandas do, whatever the columns are called */
} Shape;

static bool counts_up(const Rows *row, int left, int count) {
    double first = 0;
    bool regular = numbers_read(rows_cell(row, left), '.', &first) && (first == 0 || first == 1);
    for (int i = 1; regular && i < count; i++) {
        double value = 0;
        regular = numbers_read(rows_cell(row, left + i), '.', &value) && value == first + i;
    }
    return regular;
}

/* Cities may be named by numbers, and then the header is the block's own first row. */
static bool starts_with_header(const Block *block, RowStart *body) {
    Rows rows = rows_open(block->start);
    rows_next(&rows);
    *body = rows.next;
    /* With no corner cell, the header is as long as there are rows below it. */
    int length = rows.width - block->left;
    bool is_header = block->above.at == NULL && length == block->height - 1 &&
                     counts_up(&rows, block->left, length);
    if (!is_header && block->height == block->width) {
        char *corner = alloc_string(rows_cell(&rows, block->left));
        bool numbered = counts_up(&rows, block->left + 1, block->width - 1);
        rows_next(&rows);
        /* A corner that is like the next cell of the diagonal is part of the diagonal. */
        is_header = !numbers_recognise(corner) &&
                    (numbered || strcmp(corner, rows_cell(&rows, block->left + 1)) != 0);
        free(corner);
    }
    rows_close(&rows);
    return is_header;
}

static bool has_names_above(const Block *block) {
    if (block->above.at == NULL) {
        return false;
    }
    Rows rows = rows_open(block->above);
    rows_next(&rows);
    bool fits = rows.filled == block->height || rows.filled == block->width;
    rows_close(&rows);
    return fits;
}

static Shape find_shape(const Block *block) {
    Shape shape = {.n = block->height, .body = block->start};
    RowStart below_first;
    if (starts_with_header(block, &below_first)) {
        shape = (Shape){.n = block->height - 1, .header = block->start, .body = below_first};
    } else if (has_names_above(block)) {
        shape.header = block->above;
    }
    shape.has_row_names = block->width == shape.n + 1;
    shape.left = block->left + shape.has_row_names;
    /* A matrix that has lost its first row looks like one whose rows are named by distances. */
    bool doubtful_names = shape.header.at == NULL && block->leads_with_numbers && !block->counts_up;
    if (shape.has_row_names ? doubtful_names : block->width != shape.n) {
        shape.n = 0;
    }
    shape.numbers_its_rows = block->counts_up && shape.header.at == block->above.at;
    return shape;
}

bool csv_is_square(const Block *block) {
    return find_shape(block).n >= 2;
}

/* The names are the header's last n cells, since some programs write no corner. */
static bool name_from_header(CityFile *file, const Shape *shape, Error *error) {
    Rows rows = rows_open(shape->header);
    bool valid = rows_next(&rows);
    for (int p = 0; valid && p < shape->n; p++) {
        const char *name = rows_cell(&rows, rows.width - shape->n + p);
        valid = file_add_place(file, rows.start.line, name, p, error) != NULL;
    }
    return rows_finish(&rows, file, valid, error);
}

static bool take_row_name(CityFile *file, const Shape *shape, const Rows *row, int from,
                          Error *error) {
    const char *name = shape->has_row_names ? rows_cell(row, shape->left - 1) : "";
    if (shape->header.at == NULL) {
        return file_add_place(file, row->start.line, name, from, error) != NULL;
    }
    Place *place = &file->places.items[from];
    place->line = row->start.line;
    return !shape->has_row_names || shape->numbers_its_rows || file_same_label(name, place->name) ||
           FILE_ERROR(file, place->line, error,
                      "row %d is '%.60s', but column %d is '%.60s'; a matrix needs the same cities "
                      "in the same order",
                      from + 1, name, from + 1, place->name);
}

static bool read_distances(CityFile *file, const Shape *shape, const Rows *row, int from, char mark,
                           Error *error) {
    double *distances = &file->matrix[(size_t)from * (size_t)shape->n];
    int line = row->start.line;
    double longest = 0;
    for (int to = 0; to < shape->n; to++) {
        const char *cell = rows_cell(row, shape->left + to);
        if (to == from) {
            continue;
        }
        if (*cell == '\0') {
            return FILE_ERROR(file, line, error, "the matrix lacks a distance in column %d",
                              shape->left + to + 1);
        }
        if (!numbers_read(cell, mark, &distances[to])) {
            return FILE_ERROR(file, line, error, "'%.60s' in column %d is not a finite number",
                              cell, shape->left + to + 1);
        }
        if (!file_check_distance(file, line, distances[to], error)) {
            return false;
        }
        longest = fmax(longest, distances[to]);
    }
    /* The diagonal tells a matrix from a table that happens to be square. It may hold rounding
     * noise, or a large number for "never". */
    double own = 0;
    const char *cell = rows_cell(row, shape->left + from);
    return !numbers_read(cell, mark, &own) || fabs(own) <= 1e-6 * longest ||
           (own > longest && own >= LEAST_NEVER) ||
           FILE_ERROR(file, line, error,
                      "a matrix needs 0 on its diagonal, not '%.60s'; a list of cities needs a "
                      "header that names x and y, or latitude and longitude",
                      cell);
}

static bool settle_mark(CityFile *file, const Shape *shape, char *mark, Error *error) {
    Survey survey = {0};
    Rows rows = rows_open(shape->body);
    for (int from = 0; rows_next(&rows); from++) {
        for (int to = 0; to < shape->n; to++) {
            if (to != from) {
                numbers_survey(&survey, rows_cell(&rows, shape->left + to), rows.start.line);
            }
        }
    }
    rows_close(&rows);
    return numbers_settle(&survey, file, shape->body.separator, mark, error);
}

bool csv_read_matrix(CityFile *file, const Block *block, Error *error) {
    Shape shape = find_shape(block);
    file->metric = METRIC_EXPLICIT;
    char mark = '.';
    if (!file_check_count(file, block->start.line, shape.n, error) ||
        !settle_mark(file, &shape, &mark, error) ||
        (shape.header.at != NULL && !name_from_header(file, &shape, error))) {
        return false;
    }
    file->matrix = alloc_zeroed((size_t)shape.n * (size_t)shape.n, sizeof(double));
    Rows rows = rows_open(shape.body);
    bool valid = true;
    for (int from = 0; valid && from < shape.n && rows_next(&rows); from++) {
        valid = take_row_name(file, &shape, &rows, from, error) &&
                read_distances(file, &shape, &rows, from, mark, error);
    }
    if (shape.header.at == NULL || shape.header.at == block->start.at || !shape.has_row_names) {
        file_note(file, block->start.line, "read as a matrix of distances between %d cities",
                  shape.n);
    }
    return rows_finish(&rows, file, valid, error);
}
