/* What the readers of each format fill in, and the checks that they share.
 *
 * Once read, a file has at least two places, and every coordinate and distance is zero or between
 * 1e-100 and 1e15 in size, so that no square or sum of them overflows or vanishes. A reader that
 * assumes or ignores anything leaves a note. */
#ifndef STORE_CITIES_FILE_H
#define STORE_CITIES_FILE_H

#include <jansson.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "store/cities.h"
#include "store/cities/columns.h"
#include "store/cities/sheet.h"

enum { NO_SALESMAN = -1, NO_LINK = -1 };

typedef struct {
    char *name;
    char *id;    /* NULL where the file has none besides the name */
    char *owner; /* its cell of the `salesman` column; NULL for nobody */
    char *extra; /* as City has it */
    /* Its cells for the roles of a day, or NULL. They are kept as text until an instance is built,
     * since only then is it known which rows are orders. */
    char *cells[COLUMN_ROLES];
    double x, y, z;
    int salesman; /* the owner's rank, from 0, or NO_SALESMAN */
    int line;
    bool lacks_position;
    bool is_shared;       /* by all parts of a log */
    bool marked_as_depot; /* by a cell that has no role */
    int row;              /* of the matrix, or its node on roads; or -1 */
    int link; /* which of the cities' places is an order's pickup, or a salesman's start */
    bool is_pickup;
    bool is_extra; /* only pickups or starts refer to it, so it is never an order */
} Place;

typedef LIST_OF(Place) Places;

typedef enum { EITHER_FIRST, DAY_FIRST, MONTH_FIRST } DateOrder;

/* What a column of times shows as a whole. */
typedef struct {
    bool present;
    char heading[64];
    int number; /* from 1 */
    char mark;
    const Unit *unit;  /* of bare numbers, if the heading names it */
    bool says_clock;   /* the heading says "hhmm" */
    bool odd_brackets; /* the heading's brackets hold something unknown */
} TimeColumn;

/* Of `--hours`, in seconds. {0} stands for none. */
typedef struct {
    double from; /* midnight */
    double length;
} Hours;

/* A row of a log, and its date or its value. */
typedef struct {
    int row;
    double number;    /* INFINITY for a text */
    const char *text; /* "" for a date */
} LogEntry;

/* See order_log.h. */
typedef struct {
    Sheet sheet;
    Columns columns;
    LIST_OF(LogEntry) entries; /* part after part */
    Ints bounds;               /* where each part begins, and the last ends */
    Ints shared;               /* rows */
    CityFile *part;            /* the last one read, or NULL */
    int number;                /* of that one */
} OrderLog;

struct CityFile {
    char *name;          /* for messages */
    char *source;        /* the instance's, or NULL for the last part of that name */
    ReadOptions options; /* once the file is read, its texts show only whether they were given */
    Part part;
    char *columns; /* the whole of `--columns`, or NULL */
    Wishes wishes; /* those that are for this part */
    Buffer notes;
    json_t *defaults; /* from the names of settings to texts, or NULL */

    Places places;
    const char *unit; /* a constant, or NULL */
    double *matrix;   /* by rows, with a zero diagonal */
    int matrix_size;
    Metric metric;      /* METRIC_EUCLIDEAN wherever `--distance` decides about rounding */
    bool never_rounded; /* whatever `--distance` says */
    bool has_positions;
    bool in_degrees; /* beside a matrix */
    bool has_labels; /* some name is not just a position */

    int depot;
    int second_depot_line; /* 0 unless the file lists several depots */
    int salesman_count;    /* 0 without a `salesman` column */
    int stated_m;
    int salesmen_line; /* of that heading or number */
    bool states_depot;
    /* A column such as `driver`, or a number of salesmen that the file states, yields to -m. */
    bool owners_yield;

    bool wishes_used[COLUMN_ROLES];
    DateOrder date_order;
    TimeColumn times[COLUMN_ROLES];
    /* Beside a matrix, the columns without a role: from each one's name for `--columns` to the set
     * of its cells. */
    json_t *spares;
    CityFile *fleet;
    OrderLog *log;    /* if it has one, only its parts have places */
    char *each_value; /* as Instance has it */
    Hours hours;
    Duration pickup_tail; /* the part of the loading that a folder's times leave out */
};

/* Whether another file has sites that its rows can name. */
static inline bool file_has_sites(const CityFile *file) {
    return file->options.matrix != NULL || file->options.network != NULL;
}

static inline bool file_may_lack_positions(const CityFile *file) {
    return file->part == PART_FLEET || file_has_sites(file);
}

static inline bool file_is_divided(const CityFile *file) {
    return file->options.hours != NULL || file->options.each != NULL;
}

/* Sets "name:line: cause". */
void file_error(const CityFile *file, int line, Error *error, const char *format, ...)
    PRINTF_LIKE(4, 5);
#define FILE_ERROR(...) (file_error(__VA_ARGS__), false)
/* The same for the cause that `error` already holds. */
#define FILE_BLAME(file, line, error) FILE_ERROR(file, line, error, "%s", (error)->message)

/* Line 0 stands for the whole file. */
void file_note(CityFile *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Appends a place at the origin, named by `name` or, if that is empty, by `number`. */
Place *file_add_place(CityFile *file, int line, const char *name, long long number, Error *error);

void file_free_place(Place *place);
bool file_name_place(const CityFile *file, Place *place, const char *name, Error *error);

/* Allocates the matrix, with NAN for every distance that is still to be read. */
void file_start_matrix(CityFile *file, int n);
/* Once all the places are added. */
static inline double *file_distance(const CityFile *file, int from, int to) {
    return &file->matrix[(size_t)from * (size_t)file->places.count + (size_t)to];
}

/* Refuses a count of cities that is below 2 or past the limit for the file's metric. */
bool file_check_count(const CityFile *file, int line, long long count, Error *error);
bool file_check_coordinate(const CityFile *file, int line, double value, Error *error);
bool file_check_distance(const CityFile *file, int line, double value, Error *error);

/* Makes x the longitude and y the latitude, or refuses a place that is off the globe. */
bool file_take_degrees(CityFile *file, Error *error);
/* Whether x and y could be those, and have the decimals that addresses need. */
bool file_looks_like_degrees(const CityFile *file, bool swapped);

/* Places that share a note. {0} has none. */
typedef struct {
    Buffer names;
    int count;
    int first_line;
} Suspects;

void file_suspect(Suspects *suspects, const Place *place);
/* Notes them if there are at least `least`, and frees them. */
void file_note_suspects(CityFile *file, Suspects *suspects, int least, const char *doubt);
/* Notes on data that cannot be meant, such as a customer, a pickup or a salesman at latitude 0 and
 * longitude 0. */
void file_note_doubts(CityFile *file);

/* By its name, or by another of its cells. */
bool file_calls_depot(const Place *place);
/* Notes that depend on the options which choose an instance, and not on the file alone. */
void file_note_choice(CityFile *file, const InstanceChoice *choice, const Instance *instance);

/* Reads the first `length` bytes as a decimal number, with an optional sign and exponent. */
bool file_read_number(const char *text, size_t length, double *value);
/* The same for all spellings of a label, such as 7, 007 and 7.0. To be freed. */
char *file_label_key(const char *label);
/* Whether two labels are equal once folded (fold.h), or are the same number, as 7 and 007 are. */
bool file_same_label(const char *a, const char *b);

typedef struct {
    char text[400];
} ShellWord;

/* For an option that a message shows, quoted so that it can be pasted. */
ShellWord file_shell_word(const char *text);
/* The value of `--columns` that gives this file these roles, and keeps what the user gave. */
ShellWord file_cure(const CityFile *file, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
