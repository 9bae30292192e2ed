#include "sim/view/report/statistics/warnings.h"

#include <stdarg.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "sim/view/report/statistics/pairing.h"
#include "sim/view/report/statistics/ranking.h"
#include "store/query.h"

enum { MOST_NAMED = 8 };

void warnings_add(Report *report, const char *format, ...) {
    char sentence[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    APPEND(&report->warnings, text_printable(sentence));
}

static void warn_of_doubts(Report *report) {
    /* The baseline's name goes between the two parts, where there are two. */
    static const char *const texts[DOUBT_COUNT][2] = {
        [DOUBT_NO_MEASURE] = {"Runs that have no wait, not being days with orders, are left out"},
        [DOUBT_NO_BASELINE] = {"--baseline none gives the measure itself. Runs with no ratio, for "
                               "lack of a ",
                               " run with the same instance and settings"},
        [DOUBT_LONGER_BASELINE] = {"Runs with no ratio but against the limit, since their ",
                                   " run had a longer one"},
        [DOUBT_ZERO_BASELINE] = {"Runs with no ratio, since the measure of their ", " run is 0"},
        [DOUBT_SPARE_REPEATS] = {"Instances weigh the same, so each gives only as many repeats as "
                                 "all of them have. Repeats left out"},
        [DOUBT_UNEVEN] = {"Groups whose mechanisms did not all run on the same instances, so that "
                          "their quantiles are not strictly comparable"},
        [DOUBT_CHANGED_FILE] = {"Groups in which files of one name held different cities or "
                                "owners, and each version counts as an instance"},
    };
    for (int doubt = 0; doubt < DOUBT_COUNT; doubt++) {
        int count = 0;
        const char *baseline = "";
        for (int i = 0; i < report->groups.count; i++) {
            const Group *group = &report->groups.items[i];
            count += group->doubts[doubt];
            baseline = group->doubts[doubt] > 0 ? group->baseline : baseline;
        }
        const char *const *text = texts[doubt];
        if (count > 0) {
            warnings_add(report, "%s%s%s: %d.", text[0], text[1] != NULL ? baseline : "",
                         text[1] != NULL ? text[1] : "", count);
        }
    }
}

static void warn_of_few_instances(Report *report) {
    int groups = 0;
    int pairs = 0;
    for (int i = 0; i < report->groups.count; i++) {
        const Group *group = &report->groups.items[i];
        if (group->tested_pairs > 0 &&
            group->instances < ranking_fewest_instances(group->tested_pairs)) {
            groups++;
            pairs = group->tested_pairs > pairs ? group->tested_pairs : pairs;
        }
    }
    if (groups > 0) {
        warnings_add(
            report,
            "In %d of %d groups there are fewer than %d instances: too few to tell any two "
            "contestants apart, once p is corrected for %d test%s. --pairs also shows the "
            "uncorrected p.",
            groups, report->groups.count, ranking_fewest_instances(pairs), pairs,
            pairs > 1 ? "s" : "");
    }
}

void warnings_of_statistics(Report *report) {
    const ReportRequest *request = report->request;
    if (report->results.unfinished > 0) {
        warnings_add(report, "Runs that failed or were interrupted are left out: %d.",
                     report->results.unfinished);
    }
    warn_of_doubts(report);
    warn_of_few_instances(report);
    bool unknown = false;
    for (int i = 0; i < report->at_limits.count && request->limits.count > 0; i++) {
        unknown |= report->at_limits.items[i].ranked == 0;
    }
    if (unknown) {
        warnings_add(report, "Some of the limits asked for have no results. A run tells nothing of "
                             "limits longer than its own; a day, a count of messages or a longest "
                             "route stored by sim 1.0 tells nothing of shorter ones.");
    }
    bool joined = false;
    for (int i = 0; i < report->curves.count; i++) {
        joined |= report->curves.items[i].points.count > 1;
    }
    if (request->x != NULL && !joined) {
        warnings_add(report,
                     "No two groups with results differ in %s alone, so there is no figure.",
                     request->x->name);
    }
    if (request->compare != NULL && request->limits.count == 0 &&
        !conditions_have(&report->comparison.varying, request->compare)) {
        warnings_add(report, "All these runs have the same %s.", request->compare->name);
    }
}

/* Different names, up to one more than are shown. */
typedef struct {
    const char *items[MOST_NAMED + 1];
    int count;
    Buffer text;
} Names;

static void note_name(Names *names, const char *name) {
    for (int i = 0; i < names->count; i++) {
        if (strcmp(names->items[i], name) == 0) {
            return;
        }
    }
    if (names->count <= MOST_NAMED) {
        buffer_printf(&names->text, "%s%s", names->count > 0 ? ", " : "",
                      names->count < MOST_NAMED ? name : "...");
        names->items[names->count++] = name;
    }
}

enum { HOSTS, SIM_VERSIONS, GLPK_VERSIONS, TIMED_HOSTS, NAME_KINDS };

typedef struct {
    int runs;
    Names names[NAME_KINDS];
    const char *first_start;
    const char *last_start;
} Origins;

static void note_run(Origins *origins, const Result *run) {
    const RunSummary *summary = &run->record.summary;
    note_name(&origins->names[HOSTS], summary->host);
    note_name(&origins->names[SIM_VERSIONS], summary->sim_version);
    note_name(&origins->names[GLPK_VERSIONS], summary->glpk_version);
    if (run->setup.run.clock == SOLVER_CLOCK_CPU) {
        note_name(&origins->names[TIMED_HOSTS], summary->host);
    }
    if (origins->runs++ == 0 || strcmp(summary->started_at, origins->first_start) < 0) {
        origins->first_start = summary->started_at;
    }
    if (strcmp(summary->started_at, origins->last_start) > 0) {
        origins->last_start = summary->started_at;
    }
}

/* Of the runs and of the baselines that they are compared with. */
static Origins find_origins(const Report *report, const Observations *runs) {
    Origins origins = {.first_start = "", .last_start = ""};
    bool *noted = NEW_ARRAY(bool, report->results.count);
    for (int i = 0; i < 2 * runs->count; i++) {
        const Observation *seen = &runs->items[i / 2];
        const Result *run = i % 2 == 0 ? seen->run : pairing_baseline(&report->comparison, seen);
        if (run != NULL && !noted[run - report->results.items]) {
            noted[run - report->results.items] = true;
            note_run(&origins, run);
        }
    }
    free(noted);
    return origins;
}

void warnings_of_origins(Report *report, const Observations *runs) {
    Origins origins = find_origins(report, runs);
    Table *table = &report->provenance;
    table_column(table, "", ALIGN_LEFT);
    table_column(table, "", ALIGN_LEFT);
    table_text(table, "database");
    table_text(table, report->request->database_path);
    table_text(table, "runs");
    if (report->results.superseded > 0) {
        table_cell(table, "%d, without %d that were run again later", origins.runs,
                   report->results.superseded);
    } else {
        table_cell(table, "%d", origins.runs);
    }
    table_text(table, "started");
    table_cell(table, "%.19sZ to %.19sZ", origins.first_start, origins.last_start);
    static const char *const labels[] = {"hosts", "sim", "GLPK"};
    for (int kind = 0; kind < COUNT_OF(labels); kind++) {
        table_text(table, labels[kind]);
        table_text(table, buffer_text(&origins.names[kind].text));
    }
    if (origins.names[TIMED_HOSTS].count > 1) {
        warnings_add(
            report,
            "Runs from different hosts (%s) are compared under the CPU clock, where a "
            "faster host gets more done in the same limit. --clock work does not depend on "
            "the host.",
            origins.names[TIMED_HOSTS].text.bytes);
    }
    if (origins.names[SIM_VERSIONS].count > 1) {
        warnings_add(report,
                     "Runs from different versions of sim (%s) are compared; their solvers may "
                     "differ in speed.",
                     origins.names[SIM_VERSIONS].text.bytes);
    }
    for (int kind = 0; kind < NAME_KINDS; kind++) {
        buffer_free(&origins.names[kind].text);
    }
}

static bool warn_of_count(void *report, const Row *row) {
    if (row->fields != NULL && row->fields[0].integer > 0) {
        warnings_add(report,
                     "Runs of these groups that were made outside the study are left out: %lld. A "
                     "sweep does not repeat a stored run, so the study may rely on them; choose by "
                     "settings in place of --study to include them.",
                     (long long)row->fields[0].integer);
    }
    return true;
}

/* A run bears the name of the study that made it, not of every study that asks for it. */
bool warnings_of_study(Report *report, Database *database, Error *error) {
    const ReportRequest *request = report->request;
    if (request->in_any_study == NULL) {
        return true;
    }
    const SettingList *shared = &report->comparison.shared;
    Buffer columns = {0};
    for (int i = 0; i < shared->count; i++) {
        buffer_printf(&columns, "%s%s", i > 0 ? ", " : "", shared->items[i]->column);
    }
    Buffer sql = {0};
    buffer_add(&sql, "SELECT count(*) FROM runs WHERE mechanism <> ");
    query_add_string(&sql, request->baseline != NULL ? request->baseline : "");
    buffer_printf(&sql,
                  " AND %s AND (%s) IS NOT 1 AND run_id IN (SELECT run_id FROM counted_runs) "
                  "AND (%s) IN (SELECT %s FROM runs WHERE %s)",
                  request->in_any_study, request->condition, columns.bytes, columns.bytes,
                  request->condition);
    bool counted = query_run(database, sql.bytes, &(RowSink){warn_of_count, report}, error);
    buffer_free(&sql);
    buffer_free(&columns);
    return counted;
}
