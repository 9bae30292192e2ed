/* Where and when a report's runs were made. */
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/view/report/report_parts.h"

enum { MOST_NAMED = 8 };

/* Different names, up to one more than are shown. */
typedef struct {
    const char *items[MOST_NAMED + 1];
    int count;
} Names;

typedef struct {
    int runs;
    Names hosts;
    Names timed_hosts; /* under the CPU clock */
    Names sim_versions;
    Names glpk_versions;
    const char *first_start;
    const char *last_start;
} Origins;

static void note_name(Names *names, const char *name) {
    for (int i = 0; i < names->count; i++) {
        if (strcmp(names->items[i], name) == 0) {
            return;
        }
    }
    if (names->count <= MOST_NAMED) {
        names->items[names->count++] = name;
    }
}

static const char *list_names(Buffer *text, const Names *names) {
    buffer_clear(text);
    for (int i = 0; i < names->count; i++) {
        buffer_printf(text, "%s%s", i > 0 ? ", " : "", i < MOST_NAMED ? names->items[i] : "...");
    }
    return buffer_text(text);
}

static void note_run(Origins *origins, const RunSummary *summary) {
    note_name(&origins->hosts, summary->host);
    if (summary->settings.clock == SOLVER_CLOCK_CPU) {
        note_name(&origins->timed_hosts, summary->host);
    }
    note_name(&origins->sim_versions, summary->sim_version);
    note_name(&origins->glpk_versions, summary->glpk_version);
    if (origins->runs == 0 || strcmp(summary->started_at, origins->first_start) < 0) {
        origins->first_start = summary->started_at;
    }
    if (origins->runs == 0 || strcmp(summary->started_at, origins->last_start) > 0) {
        origins->last_start = summary->started_at;
    }
    origins->runs++;
}

/* Of the chosen runs and of the centres that they are compared with. */
static Origins find_origins(const ReportJob *job) {
    const Results *results = &job->report->results;
    RunSet used = {0};
    for (int i = 0; i < results->count; i++) {
        Result *run = &results->items[i];
        if (!run->chosen) {
            continue;
        }
        run_set_add(&used, run);
        int centre = run_set_find_centre(&job->centres, run, run->record.summary.settings.limit);
        if (centre >= 0) {
            run_set_add(&used, job->centres.items[centre]);
        }
    }
    run_set_sort(&used);
    Origins origins = {.first_start = "", .last_start = ""};
    for (int i = 0; i < used.count; i++) {
        note_run(&origins, &used.items[i]->record.summary);
    }
    free(used.items);
    return origins;
}

void report_add_provenance(const ReportJob *job) {
    Report *report = job->report;
    const Origins origins = find_origins(job);
    Buffer text = {0};
    report_add_fact(&report->provenance, "database", job->request->database_path);
    buffer_printf(&text, "%d", origins.runs);
    if (report->results.superseded > 0) {
        buffer_printf(&text, ", without %d that were run again later", report->results.superseded);
    }
    report_add_fact(&report->provenance, "runs", buffer_text(&text));
    buffer_clear(&text);
    buffer_printf(&text, "%.19sZ to %.19sZ", origins.first_start, origins.last_start);
    report_add_fact(&report->provenance, "started", buffer_text(&text));
    report_add_fact(&report->provenance, "hosts", list_names(&text, &origins.hosts));
    report_add_fact(&report->provenance, "sim", list_names(&text, &origins.sim_versions));
    report_add_fact(&report->provenance, "GLPK", list_names(&text, &origins.glpk_versions));
    if (origins.timed_hosts.count > 1) {
        report_warn(report,
                    "Runs from different hosts (%s) are compared under the CPU clock, where a "
                    "faster host gets more done in the same limit. --clock work does not depend on "
                    "the host.",
                    list_names(&text, &origins.timed_hosts));
    }
    if (origins.sim_versions.count > 1) {
        report_warn(report,
                    "Runs from different versions of sim (%s) are compared; their solvers "
                    "may differ in speed.",
                    list_names(&text, &origins.sim_versions));
    }
    buffer_free(&text);
}
