/* Networks of roads (solvers/problem/roads.h): from a user's file, and to and from stored bytes.
 * Each comes back finished but not prepared, and the caller frees it with roads_free. */
#ifndef STORE_ROADS_H
#define STORE_ROADS_H

#include "sim/base/buffer.h"
#include "solvers/problem/roads.h"

/* The `--profile` option: whose roads of OpenStreetMap count. */
typedef enum { PROFILE_BIKE, PROFILE_CAR, PROFILE_FOOT } RoadProfile;
extern const char *const profile_names[];

/* {0} gives the documented defaults. */
typedef struct {
    RoadProfile profile; /* only for OpenStreetMap */
    const char *columns; /* the whole of `--columns`, or NULL; only for a table */
    Buffer *notes;       /* unless NULL, gets what the user should be told, as whole lines */
} RoadOptions;

/* Checks the items of `--columns` that begin with "roads.". Their roles are from, to, length,
 * oneway, and from_ or to_ with x, y, lon or lat. The readers of cities know none of them, so all
 * other items are appended to `others`, with commas between. The error does not name the option. */
bool roads_columns_check(const char *text, Buffer *others, Error *error);

/* Whether it ends in .osm or .pbf. Any other file is read as a table. */
bool roads_path_is_osm(const char *path);
/* OpenStreetMap gives degrees, lengths in km, and its ids as names; a child process reads it. A
 * table may be gzipped, or "-" for stdin. Errors read "file:line: cause", or "file: cause". */
Roads *roads_read(const char *path, const RoadOptions *options, Error *error);

/* Appends bytes from which any machine gets the same network, with the same numbers and hash. The
 * hash, and not the bytes, tells whether two networks are the same. */
void roads_pack(const Roads *roads, Buffer *packed);
/* Refuses damaged bytes with an ERROR_SYSTEM, which names no file. */
Roads *roads_unpack(const void *bytes, size_t length, Error *error);

#endif
