/* What the readers of TSPLIB and CSV fill in, and the checks that they share.
 *
 * Once read, a file has at least two places, and every coordinate and distance is zero or between
 * 1e-100 and 1e15 in size, so that no square or sum of them overflows or vanishes. A reader that
 * assumes or ignores anything leaves a note. */
#ifndef STORE_CITIES_FILE_H
#define STORE_CITIES_FILE_H

#include "sim/base/buffer.h"
#include "store/cities.h"

enum { NO_SALESMAN = -1 };

typedef struct {
    char *name;
    char *id;    /* NULL where the file has none besides the name */
    char *owner; /* its cell of the `salesman` column; NULL for nobody */
    double x, y, z;
    int salesman; /* the owner's rank, from 0, or NO_SALESMAN */
    int line;
} Place;

typedef struct {
    Place *items;
    int count;
    int capacity;
} Places;

struct CityFile {
    char *name; /* for messages */
    Places places;
    Metric metric; /* METRIC_EUCLIDEAN wherever `--distance` decides about rounding */
    bool has_positions;
    double *matrix; /* by rows, with a zero diagonal */
    int depot;
    int second_depot_line; /* 0 unless the file lists several depots */
    int salesman_count;    /* 0 without a `salesman` column */
    Buffer notes;
};

/* Sets "name:line: cause". */
void file_error(const CityFile *file, int line, Error *error, const char *format, ...)
    PRINTF_LIKE(4, 5);
#define FILE_ERROR(...) (file_error(__VA_ARGS__), false)

/* Line 0 stands for the whole file. */
void file_note(CityFile *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Appends a place at the origin, named by `name` or, if that is empty, by `number`. */
Place *file_add_place(CityFile *file, int line, const char *name, long long number, Error *error);

/* Refuses a count of cities that is below 2 or past the limit for the file's metric. */
bool file_check_count(const CityFile *file, int line, long long count, Error *error);
bool file_check_coordinate(const CityFile *file, int line, double value, Error *error);
bool file_check_distance(const CityFile *file, int line, double value, Error *error);

/* Reads the first `length` bytes as a decimal number, with an optional sign and exponent. */
bool file_read_number(const char *text, size_t length, double *value);
/* Whether two labels are equal but for letter case, or are the same number, as 7 and 007 are. */
bool file_same_label(const char *a, const char *b);

#endif
