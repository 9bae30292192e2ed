#include "sim/view/report/statistics/warnings.h"

#include <stdarg.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "sim/base/words.h"
#include "sim/view/report/statistics/ranking.h"
#include "store/query.h"

enum { MOST_NAMED = 8 };

typedef LIST_OF(const RunSummary *) Summaries;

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
        [DOUBT_NO_MEASURE] = {"Runs that lack the measure, being of another kind or having no such "
                              "record, are left out"},
        [DOUBT_NO_BASELINE] = {"--baseline none gives the measure itself. Runs with no ratio, for "
                               "lack of a ",
                               " run with the same instance and settings"},
        [DOUBT_LONGER_BASELINE] = {"Runs with no ratio but against the limit, since their ",
                                   " run had a longer one"},
        [DOUBT_ZERO_BASELINE] = {"Runs with no ratio, since the measure of their ", " run is 0"},
        [DOUBT_GAVE_UP] = {"Giving orders up lowers this measure; the score counts them. "
                           "Contestants that are not ranked, since they miss " GIVING_UP_WORDS
                           " than a rival"},
        [DOUBT_BASELINE_GAVE_UP] =
            {"--baseline chooses another mechanism, or none. Groups with no ratios, since ",
             " gave up orders"},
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
        if (ranking_lacks_instances(group)) {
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
    if (measure_is_share(request->measure) && request->baseline.length > 0) {
        warnings_add(report, "--baseline has no effect on a share, which is shown as it is.");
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
    const WinnerMap *map = report->maps.items;
    if (map != NULL && (map->columns.count == 1 || map->rows.count == 1)) {
        warnings_add(report,
                     "No groups with results differ in both %s and %s and in nothing else, so each "
                     "map has one row or column.",
                     map->x->name, map->y->name);
    }
    if (report->x != NULL && report->y == NULL && !joined) {
        warnings_add(report,
                     "No two groups with results differ in %s alone, so there is no figure.",
                     report->x->name);
    }
    const Setting *compare = report->comparison.compare;
    if (compare != NULL && request->limits.count == 0 &&
        !conditions_have(&report->comparison.varying, compare)) {
        warnings_add(report, "All these runs have the same %s.", compare->name);
    }
}

/* Adds a row of the different texts that the runs' summaries have at `member`, and returns it if
 * there are several. */
static const char *list_names(Table *table, const char *label, const Summaries *runs,
                              size_t member) {
    const char *names[MOST_NAMED + 2] = {NULL};
    OWNED Buffer text = {0};
    for (int i = 0, count = 0; i < runs->count && count <= MOST_NAMED; i++) {
        const char *name = (const char *)runs->items[i] + member;
        if (words_find(names, name) < 0) {
            buffer_printf(&text, "%s%s", count > 0 ? ", " : "", count < MOST_NAMED ? name : "...");
            names[count++] = name;
        }
    }
    table_text(table, label);
    table_text(table, buffer_text(&text));
    return names[1] != NULL ? table->cells.items[table->cells.count - 1].text : NULL;
}

static int by_start(const void *a, const void *b) {
    return strcmp((*(RunSummary *const *)a)->started_at, (*(RunSummary *const *)b)->started_at);
}

/* Of the runs and of the baselines that they are compared with, the earliest first. */
static Summaries find_used(const Report *report, const Observations *runs) {
    Summaries used = {NEW_ARRAY(const RunSummary *, report->results.count), 0,
                      report->results.count};
    OWNED bool *noted = NEW_ARRAY(bool, report->results.count);
    for (int i = 0; i < 2 * runs->count; i++) {
        const Observation *seen = &runs->items[i / 2];
        const Result *run =
            i % 2 == 0 ? seen->run : pairing_own_baseline(&report->comparison, seen);
        if (run != NULL && !noted[run - report->results.items]) {
            noted[run - report->results.items] = true;
            used.items[used.count++] = &run->record.summary;
        }
    }
    qsort(used.items, (size_t)used.count, sizeof(RunSummary *), by_start);
    return used;
}

static bool hosts_matter(const Summaries *runs) {
    const char *host = NULL;
    bool differ = false;
    for (int i = 0; i < runs->count; i++) {
        if (runs->items[i]->settings.clock == SOLVER_CLOCK_CPU) {
            differ |= host != NULL && strcmp(host, runs->items[i]->host) != 0;
            host = runs->items[i]->host;
        }
    }
    return differ;
}

void warnings_of_origins(Report *report, const Observations *runs) {
    OWNED Summaries used = find_used(report, runs);
    Table *table = &report->provenance;
    TABLE_COLUMNS(table, "", "");
    table_text(table, "database");
    table_text(table, report->request->database_path);
    table_text(table, "runs");
    table_cell(table,
               report->results.superseded > 0 ? "%d, without %d that were run again later" : "%d",
               used.count, report->results.superseded);
    table_text(table, "started");
    table_cell(table, "%.19sZ to %.19sZ", used.items[0]->started_at,
               used.items[used.count - 1]->started_at);
    const SettingList *by_file = &report->comparison.by_file;
    OWNED Buffer names = {0};
    for (int i = 0; i < by_file->count; i++) {
        buffer_printf(&names, "%s%s", i > 0 ? ", " : "", by_file->items[i]->name);
    }
    if (names.length > 0) {
        table_text(table, "each file's own");
        table_text(table, names.bytes);
    }
    const char *hosts = list_names(table, "hosts", &used, offsetof(RunSummary, host));
    const char *versions = list_names(table, "sim", &used, offsetof(RunSummary, sim_version));
    list_names(table, "GLPK", &used, offsetof(RunSummary, glpk_version));
    if (hosts != NULL && hosts_matter(&used)) {
        warnings_add(
            report,
            "Runs from different hosts (%s) are compared under the CPU clock, where a faster host "
            "gets more done in the same limit. --clock work does not depend on the host.",
            hosts);
    }
    if (versions != NULL) {
        warnings_add(report,
                     "Runs from different versions of sim (%s) are compared; their solvers may "
                     "differ in speed.",
                     versions);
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
    if (request->in_any_study.length == 0) {
        return true;
    }
    const SettingList *shared = &report->comparison.shared;
    OWNED Buffer columns = {0};
    for (int i = 0; i < shared->count && shared->items[i]->type != TYPE_PARAMETER; i++) {
        /* As text, since NULL would equal nothing. */
        buffer_printf(&columns, "%squote(%s)", i > 0 ? ", " : "", shared->items[i]->column);
    }
    OWNED Buffer sql = {0};
    buffer_add(&sql, "SELECT count(*) FROM runs WHERE mechanism NOT IN ");
    query_add_strings(&sql, report->comparison.baseline_names);
    buffer_printf(&sql,
                  " AND %s AND (%s) IS NOT 1 AND run_id IN (SELECT run_id FROM counted_runs) "
                  "AND (%s) IN (SELECT %s FROM runs WHERE %s)",
                  request->in_any_study.bytes, request->condition.bytes, columns.bytes,
                  columns.bytes, request->condition.bytes);
    return query_run(database, sql.bytes, &(RowSink){warn_of_count, report}, error);
}
