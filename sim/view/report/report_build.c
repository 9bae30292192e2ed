#include "sim/view/report/report_build.h"

#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/view/report/report_parts.h"
#include "store/query.h"

#define GROUP_COLUMNS                                                                              \
    "source, n, m, depot, distance, models, clock, limit_s, latency_s, ca_speed, agent_speed, "    \
    "memory, bids"

typedef struct {
    const char *mechanism;
    int newest;
    int older_runs;
} Revision;
typedef REPORT_LIST(Revision) Revisions;

static Revision *revision_of(Revisions *revisions, const RunSummary *summary) {
    for (int i = 0; i < revisions->count; i++) {
        if (strcmp(revisions->items[i].mechanism, summary->settings.mechanism) == 0) {
            return &revisions->items[i];
        }
    }
    APPEND(revisions, (Revision){summary->settings.mechanism, summary->revision, 0});
    return &revisions->items[revisions->count - 1];
}

/* A corrected protocol is another protocol, and must not share a quantile with its old self. */
static void drop_old_revisions(Report *report) {
    Revisions revisions = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < report->results.count; i++) {
            Result *run = &report->results.items[i];
            Revision *revision = run->chosen ? revision_of(&revisions, &run->record.summary) : NULL;
            if (revision != NULL && run->record.summary.revision > revision->newest) {
                revision->newest = run->record.summary.revision;
            } else if (revision != NULL && run->record.summary.revision < revision->newest) {
                revision->older_runs++;
                run->chosen = false;
            }
        }
    }
    for (int i = 0; i < revisions.count; i++) {
        const Revision *revision = &revisions.items[i];
        if (revision->older_runs > 0) {
            report_warn(report, "Runs of %s from before its revision %d are left out: %d.",
                        revision->mechanism, revision->newest, revision->older_runs);
        }
    }
    free(revisions.items);
}

/* `sets` are in the order of their setups, which begins with source and depot. */
static bool depots_differ(const RunSets *sets) {
    for (int i = 1; i < sets->count; i++) {
        const Result *a = sets->items[i - 1].items[0];
        const Result *b = sets->items[i].items[0];
        if (strcmp(a->source, b->source) == 0 && strcmp(a->depot, b->depot) != 0) {
            return true;
        }
    }
    return false;
}

static bool warn_of_count(void *report, const Row *row) {
    if (row->fields != NULL && row->fields[0].integer > 0) {
        report_warn(report,
                    "Runs of these groups that were made outside the study are left out: %lld. A "
                    "sweep does not repeat a stored run, so the study may rely on them; choose by "
                    "settings in place of --study to include them.",
                    (long long)row->fields[0].integer);
    }
    return true;
}

/* A run bears the name of the study that made it, not of every study that asks for it. */
static bool warn_of_runs_outside_study(const ReportJob *job, Error *error) {
    const ReportRequest *request = job->request;
    if (request->in_any_study == NULL) {
        return true;
    }
    Buffer sql = {0};
    buffer_printf(&sql,
                  "SELECT count(*) FROM runs WHERE %s AND (%s) IS NOT 1 AND mechanism <> '%s' "
                  "AND run_id IN (SELECT run_id FROM counted_runs) "
                  "AND (" GROUP_COLUMNS ") IN (SELECT " GROUP_COLUMNS " FROM runs WHERE %s)",
                  request->in_any_study, request->condition, REFERENCE_MECHANISM,
                  request->condition);
    bool counted =
        query_run(job->database, sql.bytes, &(RowSink){warn_of_count, job->report}, error);
    buffer_free(&sql);
    return counted;
}

static bool refuse_nothing(const Results *results, Error *error) {
    if (results->unfinished + results->superseded == 0) {
        return USER_ERROR(error, "no runs to report on; 'sim list' shows the stored runs");
    }
    return USER_ERROR(error,
                      "no runs to report on: of those chosen, %d failed or were interrupted, and "
                      "%d were run again later",
                      results->unfinished, results->superseded);
}

bool report_build(Database *database, const ReportRequest *request, Report *report, Error *error) {
    *report = (Report){0};
    if (!results_load(database, request->condition, &report->results, error)) {
        return false;
    }
    drop_old_revisions(report);
    RunSets sets = run_sets_by_setup(&report->results, VARY_NOTHING);
    ReportJob job = {database, request, report, run_set_of_centres(&report->results),
                     depots_differ(&sets)};
    bool built = sets.count > 0 || refuse_nothing(&report->results, error);
    if (built) {
        report_add_groups(&job, &sets);
        report_add_size_curves(&job);
        built = report_add_limit_curves(&job, error) && warn_of_runs_outside_study(&job, error);
        report_add_provenance(&job);
    }
    run_sets_free(&sets);
    free(job.centres.items);
    return built;
}
