/* From a user's file of cities, or a generator, to an instance.
 *
 * A file is read once into a CityFile, from which a sweep builds many instances. */
#ifndef STORE_CITIES_H
#define STORE_CITIES_H

#include <stddef.h>

#include "sim/base/buffer.h"
#include "sim/base/error.h"
#include "solvers/problem/generate.h"
#include "store/roads.h"

/* A file may hold more cities than an instance, since `n` can take the first of them. */
enum { MAX_FILE_CITIES = 500000, MAX_MATRIX_CITIES = 5000, MAX_FILE_MEBIBYTES = 512 };
/* Before --select, --hours and --each. */
enum { MAX_LOG_ROWS = 5000000 };

typedef struct CityFile CityFile;

/* The options that choose an instance. {0} gives the documented defaults. */
typedef struct {
    Generator generator; /* used when there is no file */
    int n;               /* 0: the whole file, or 37 generated */
    int m;               /* 0: as the file's `salesman` column has it, or 4 */
    int number;          /* the shift or the seed */
    const char *depot;   /* NULL: the file's own, else the first */
    DistanceRule distance_rule;
    StartRule starts;
    EndRule ends;
    bool speed_given; /* else a day gets a note on the usual one */
    /* A radio of limited range: unless somebody names a depot, it is in the middle. */
    bool has_mast;
    bool has_wage;     /* only then does a fleet's column of wages count */
    double speed_unit; /* of the given speed, in metres an hour; 0 if it is a bare number */
    Day day;
    Duration patience; /* for the note on orders that no shift can serve; 0 for no limit */
    Duration preparation, promise; /* as Instance has them */
    int pickups;                   /* likewise */
    int capacity; /* of a salesman without his own, for refusing larger orders; 0 for no limit */
    /* Unless NULL, gets what the user should be told about this choice, such as a doubtful depot:
     * whole lines, and only those that it does not hold yet. */
    Buffer *notes;
} InstanceChoice;

typedef enum { COORDINATES_PLANE, COORDINATES_DEGREES } Coordinates;
extern const char *const coordinates_names[];

/* The options that say how a file is read. {0} gives the documented defaults. */
typedef struct {
    const char *columns; /* "ROLE=COLUMN,...", or NULL */
    const char *fleet;   /* a path, or NULL */
    const char *matrix;  /* likewise */
    const char *roads;   /* likewise */
    RoadProfile profile;
    const Roads *network; /* read from `roads`. It must outlast the file and its instances */
    Coordinates coordinates;
    bool coordinates_given; /* the user chose, so `plane` holds even for what looks like degrees */
    bool with_times;        /* for DAY_FROM_FILE; otherwise a column of times is ignored */
    bool with_pickups;      /* for PICKUPS_FILE, likewise */
    const char *select, *hours, *each; /* NULL or NO_TEXT for none */
} ReadOptions;

#define NO_TEXT "none"
#define EACH_DAY "day"

/* Gives it copies of `select`, `hours` and `each`. */
void instance_copy_reading(Instance *instance, const ReadOptions *options);
bool city_hours_check(const char *text, Error *error);
/* Checks the syntax of ReadOptions.columns. The error does not name the option. */
bool city_columns_check(const char *text, Error *error);

/* Reads TSPLIB, a table or JSON, gzipped or not, or a folder of Grubhub's; "-" is stdin, and NULL
 * stands for generated cities beside a fleet or roads. Errors read "file:line: cause". */
CityFile *city_file_read(const char *path, const ReadOptions *options, Error *error);
/* The same for a file's bytes in memory. */
CityFile *city_file_parse(const char *name, const void *bytes, size_t length,
                          const ReadOptions *options, Error *error);
void city_file_free(CityFile *file);
/* How many instances `each` makes of it; 0 without that option. */
int city_file_count(const CityFile *file);
/* Appends those of its notes that `notes` does not hold yet. */
void file_pass_notes(const CityFile *file, Buffer *notes);
/* What instance_build needs for the instance with that number: under `hours` or `each` a part of
 * the file, which lasts until the next call, and else the file itself. The texts of its options
 * must still be there. */
const CityFile *city_file_part(CityFile *file, int number, Error *error);
/* Whether it has a column of promises, deadlines or sizes. */
bool city_file_has_terms(const CityFile *file);
/* Where every order of every instance has a deadline, the longest time that any is given; else 0.
 */
Duration city_file_longest_allowance(CityFile *file, InstanceChoice choice);
/* What the user should be told about it, such as ignored demands: whole lines, or "". */
const char *city_file_notes(const CityFile *file);
/* The default that it gives the setting of this name, as a user would type it; or NULL. */
const char *city_file_default(const CityFile *file, const char *setting);
bool city_path_is_folder(const char *path);

/* `file` is NULL for a generated instance. Checks n, m and the stated limits before allocating.
 * The depot moves to the front, then the shift applies to the whole file, then n cities are taken.
 * A day from a file is not shifted. */
Instance *instance_build(const CityFile *file, const InstanceChoice *choice, Error *error);
/* In units of distance an hour: 30 km, or for travel times the times themselves. Where the unit is
 * unknown, it is one unit a second. */
double instance_usual_speed(const Instance *instance);
/* Turns a speed whose unit is `stated` metres an hour, or 0 for a bare number, into the instance's
 * units an hour. Refuses one that does not suit them. */
bool instance_convert_speed(const Instance *instance, double stated, double *speed, Error *error);

#endif
