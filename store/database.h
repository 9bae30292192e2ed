/* The run database. Each run is stored in one transaction, so no reader sees half of one. */
#ifndef STORE_DATABASE_H
#define STORE_DATABASE_H

#include "mech/run/verify.h"
#include "mech/world/record.h"

typedef struct Database Database;
typedef int64_t RunId;

typedef enum { DATABASE_READ, DATABASE_WRITE } DatabaseMode;

/* As in SQLite, the name of a database that is in no file. It can only be opened to write. */
#define DATABASE_IN_MEMORY ":memory:"

/* DATABASE_WRITE creates the file if need be, and migrates one of an earlier format, which
 * DATABASE_READ only shows in the present one. A file that is foreign, newer, corrupt, locked or
 * read-only gets an error that says so, and is left as it was. A forked child must neither use
 * nor close its parent's Database. */
Database *database_open(const char *path, DatabaseMode mode, Error *error);
/* False if a writer had to leave the file in WAL mode, because another program has it open. */
bool database_close(Database *database);
/* Marks a local Database that is closed when its scope ends. */
#define CLOSED __attribute__((cleanup(database_close_variable)))
static inline void database_close_variable(Database **database) {
    database_close(*database);
}

/* `study` is the name of the study and its section, or NULL. While it stores a long log, a SIGINT
 * or SIGTERM that the caller has blocked makes it fail with ERROR_INTERRUPTED. With
 * `if_missing`, the id is 0 and nothing is stored if database_has_run holds at that very moment. */
bool database_store_run(Database *database, const Instance *instance, const RunRecord *record,
                        const char *study, bool if_missing, RunId *id, Error *error);

/* Whether a run with these settings on an instance with this instance_hash has ended as
 * `finished`, `settled` or `limit`, under that revision of the mechanism, and the latest such run,
 * which is the one that counts, has no other. A full log also serves where a summary is asked for.
 * A user's program must also have been given the same `extra` columns. */
bool database_has_run(Database *database, const Settings *settings, int revision,
                      const Instance *instance, uint64_t instance_hash, bool *stored, Error *error);

/* Finds the run that a user means by a number or "last". */
bool database_find_run(Database *database, const char *text, RunId *id, Error *error);

/* The hashes that were stored with a run. */
typedef struct {
    uint64_t instance_hash;
    uint64_t instance_identity; /* of its names and origin too */
    uint64_t labels;            /* of its uid and study */
    uint64_t checksum;
    int format; /* that decides what the checksum covers: in 1 nothing, from 3 on everything */
} Checksums;

typedef struct {
    RunId id;
    Instance *instance;
    RunRecord record;
    Checksums checksums;
} StoredRun;

/* Whatever the file holds, the instance is sound and the plan's cities exist. The trace is as
 * stored: its own fingerprint is computed anew, and may differ from the summary's. Its kinds,
 * agents and times, and those of the solves, are in range: a row that is not, or a gap, is replaced
 * by a stand-in that says so. LOG_SUMMARY leaves out the events and solves, which may need a
 * temporary folder. The caller frees the run whatever the result. */
bool database_load(Database *database, RunId id, LogLevel log, StoredRun *run, Error *error);
void stored_free(StoredRun *run);
bool stored_has_log(const StoredRun *run);
/* Checks it against itself and its checksums. With a `verdict`, a log is also run again (verify.h).
 */
bool stored_verify(const StoredRun *run, Verdict *verdict, Error *error);

/* Adds the runs of the database at `path` that this one lacks: all of them, or none if one of them
 * is damaged. With NULL for this one, they are only checked. */
bool database_merge(Database *database, const char *path, int *added, int *known, Error *error);

/* Prints the run on stdout as one line of JSON: the columns of `runs`, and `routes`. */
bool database_print_run(Database *database, RunId id, Error *error);

#endif
