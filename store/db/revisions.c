#include "store/revisions.h"

#include <string.h>

#include "mech/program/dependencies.h"
#include "sim/base/hash.h"
#include "store/db/parts.h"

/* A run, or a program that is about to make one. */
typedef struct {
    const char *name;
    const char *program;
    json_t *seen;
} Candidate;

static const char *text_in(const json_t *hash) {
    return json_is_string(hash) ? json_string_value(hash) : OWN_RESULT;
}

/* Whether it was made here, and nothing has changed since. */
static bool is_current(const Candidate *run) {
    const char *note = NULL;
    json_t *hash = NULL;
    json_object_foreach(run->seen, note, hash) {
        if (!dependency_holds(run->program, note, text_in(hash))) {
            return false;
        }
    }
    return true;
}

/* A current run joins no revision that is out of date, even in what this run did not read. It
 * would be parted from the runs that are made with it, and do read that. */
static bool agrees(Database *database, const Candidate *run, int revision) {
    Statement rows = sql_statement_for(database,
                                       "SELECT note, hash FROM program_dependency WHERE revision = "
                                       "? AND mechanism = ? AND hash != '' ORDER BY rowid",
                                       revision);
    sql_bind_text(&rows, run->name);
    bool differs = false;
    bool is_outdated = false;
    while (sql_next(&rows)) {
        const char *note = sql_text(&rows);
        const char *hash = sql_text(&rows);
        const json_t *own = json_object_get(run->seen, note);
        if (own != NULL) {
            differs |= strcmp(text_in(own), OWN_RESULT) != 0 && strcmp(text_in(own), hash) != 0;
        } else if (!differs && !is_outdated) {
            is_outdated = !dependency_holds(run->program, note, hash);
        }
    }
    return !differs && !(is_outdated && is_current(run));
}

/* A new one is a hash of the dependencies, so that databases mostly agree on its number. */
static int choose(Database *database, const Candidate *run) {
    Statement rows = sql_statement(database, "SELECT revision FROM program_dependency WHERE "
                                             "mechanism = ? GROUP BY 1 ORDER BY min(rowid) DESC");
    sql_bind_text(&rows, run->name);
    OWNED Ints known = {0};
    while (sql_next(&rows)) {
        ints_push(&known, sql_int(&rows));
    }
    for (int i = 0; i < known.count; i++) {
        if (agrees(database, run, known.items[i])) {
            return known.items[i];
        }
    }
    OWNED char *text = json_dumps(run->seen, JSON_SORT_KEYS);
    int revision = (int)(hash_text(HASH_START, text != NULL ? text : "") % INT32_MAX) + 1;
    while (ints_find(&known, revision) >= 0) {
        revision = revision % INT32_MAX + 1;
    }
    return revision;
}

/* What any run has rewritten is the program's own result for all. */
static void extend(Database *database, const Candidate *run, int revision) {
    Statement insert =
        sql_statement(database, "INSERT INTO program_dependency VALUES (?, ?, ?, ?) ON CONFLICT "
                                "(mechanism, revision, note) DO UPDATE SET hash = '' "
                                "WHERE excluded.hash = ''");
    const char *note = NULL;
    json_t *hash = NULL;
    json_object_foreach(run->seen, note, hash) {
        sql_bind_text(&insert, run->name);
        sql_bind_int(&insert, revision);
        sql_bind_text(&insert, note);
        sql_bind_text(&insert, text_in(hash));
        sql_run(&insert);
    }
}

int revisions_enter(Database *database, const RunRecord *record) {
    json_auto_t *declared = json_loads(buffer_text(&record->declaration), 0, NULL);
    const Candidate run = {record->summary.settings.mechanism,
                           json_string_value(json_object_get(declared, "program")),
                           json_object_get(declared, "dependencies")};
    if (run.program == NULL || !json_is_object(run.seen)) {
        return record->summary.revision;
    }
    int revision = choose(database, &run);
    if (run_status_counts(record->summary.status)) {
        extend(database, &run, revision);
    }
    return revision;
}

bool revisions_look_up(Database *database, Mechanism *program, Error *error) {
    Dependencies given = dependencies_of(program);
    program->revision = choose(database, &(Candidate){program->name, program->program, given.seen});
    dependencies_free(&given);
    return sql_settle(database, error);
}
