#include <strings.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "sim/cli/filter.h"
#include "sim/study/values.h"
#include "sim/view/report/presentation/presentation.h"
#include "store/query.h"

enum { MOST_LIMITS = 1000 };

static bool read_limits(const char *text, Limits *limits, Error *error) {
    Values values = {0};
    bool read = text == NULL || values_parse(text, VALUES_TIMES, &values, error);
    if (read && values.length > MOST_LIMITS) {
        read = USER_ERROR(error, "more than %d limits", MOST_LIMITS);
    }
    for (int64_t i = 0; read && i < values.length; i++) {
        ValueText room;
        Duration limit = 0;
        read = duration_parse(values_at(&values, i, &room), &limit, error);
        APPEND(limits, limit);
    }
    if (!read) {
        error_prefix(error, "--limits: ");
    }
    values_free(&values);
    return read;
}

static bool read_baseline(Database *database, const char *word, ReportRequest *request,
                          Error *error) {
    Buffer *name = &request->baseline;
    request->no_baseline = word != NULL && strcasecmp(word, "none") == 0;
    if (word == NULL || request->no_baseline) {
        return true;
    }
    if (!filter_stored_mechanism(database, word, name, error)) {
        return false;
    }
    if (name->length == 0 && mechanism_choose(word, error) == NULL) {
        error_prefix(error, "--baseline: ");
        return false;
    }
    buffer_add(name, name->length == 0 ? mechanism_find(word)->name : "");
    return true;
}

static bool note_name(void *names, const Row *row) {
    if (row->fields != NULL && row->fields[0].kind == FIELD_TEXT) {
        values_add(names, row->fields[0].text);
    }
    return true;
}

/* A built-in measure, or else a name that some program has recorded. */
static bool read_measure(Database *database, const char *word, ReportRequest *request,
                         Error *error) {
    int at = word != NULL ? words_find(measure_names, word) : MEASURE_SCORE;
    request->measure = at >= 0 ? (Measure)at : MEASURE_RECORDED;
    if (at >= 0) {
        return true;
    }
    Values recorded = {0};
    OWNED Buffer sql = {0};
    query_add(&sql, "SELECT DISTINCT name FROM records ORDER BY name <> %Q, name", word);
    bool known = query_run(database, sql.bytes, &(RowSink){note_name, &recorded}, error);
    OWNED const char **names = NEW_ARRAY(const char *, MEASURE_COUNT + recorded.count);
    for (int i = 0; i < MEASURE_RECORDED + recorded.count; i++) {
        names[i] =
            i < MEASURE_RECORDED ? measure_names[i] : recorded.items[i - MEASURE_RECORDED].text;
    }
    known = known && words_choose(names, "measure", word, &at, error);
    buffer_add(&request->recorded, known ? names[at] : "");
    values_free(&recorded);
    return known &&
           (mechanism_find(buffer_text(&request->baseline)) == NULL ||
            USER_ERROR(error, "--baseline: a built-in mechanism records no '%.200s'", word));
}

static bool read_settings(const Arguments *arguments, ReportRequest *request, Error *error) {
    const char *over = arguments_get(arguments, "over");
    request->over_source = over != NULL;
    request->x = arguments_get(arguments, "x");
    request->y = arguments_get(arguments, "y");
    request->compare = arguments_get(arguments, "compare");
    if (over != NULL && setting_find(over) != setting_find("source")) {
        return USER_ERROR(error, "--over: '%s' is not 'source', the one value that it takes", over);
    }
    return request->x != NULL || request->y == NULL ||
           USER_ERROR(error, "--y needs --x: a map has two settings");
}

static bool read_question(const Arguments *arguments, ReportRequest *request, Error *error) {
    return read_settings(arguments, request, error) &&
           read_limits(arguments_get(arguments, "limits"), &request->limits, error);
}

static void print(const Report *report, Style style, RowFormat format) {
    if (format == FORMAT_TABLE) {
        present_text(report, style);
    } else {
        RowPrinter printer = {.format = format};
        const RowSink sink = row_printer_sink(&printer);
        present_rows(report, style, &sink);
        row_printer_finish(&printer);
    }
    fflush(stdout);
    for (int i = 0; i < report->warnings.count; i++) {
        fprintf(stderr, "sim: warning: %s\n", report->warnings.items[i]);
    }
}

static bool report_on(Database *database, const Arguments *arguments, ReportRequest *request,
                      Error *error) {
    const char *html = arguments_get(arguments, "html");
    const char *svg = arguments_get(arguments, "svg");
    const Style style = {.pairs = arguments_get(arguments, "pairs") != NULL,
                         .bare = arguments_get(arguments, "bare") != NULL};
    request->all_limit_curves = html != NULL || svg != NULL;
    RowFormat format;
    Report report = {0};
    bool done = filter_format(arguments, &format, error) &&
                report_build(database, request, &report, error) &&
                (html == NULL || present_page(&report, style, database, html, error)) &&
                (svg == NULL || present_figures(&report, style, database, svg, error));
    if (done) {
        print(&report, style, format);
    }
    report_free(&report);
    return done;
}

static bool report(const Arguments *arguments, Error *error) {
    ReportRequest request = {.database_path = arguments_database(arguments)};
    const char *study = arguments_get(arguments, "study");
    const char *baseline = arguments_get(arguments, "baseline");
    CLOSED Database *database = read_question(arguments, &request, error)
                                    ? database_open(request.database_path, DATABASE_READ, error)
                                    : NULL;
    bool done = database != NULL &&
                filter_condition(database, arguments, study, true, &request.condition, error) &&
                (study == NULL ||
                 filter_condition(database, arguments, NULL, true, &request.in_any_study, error)) &&
                read_baseline(database, baseline, &request, error) &&
                read_measure(database, arguments_get(arguments, "measure"), &request, error) &&
                report_on(database, arguments, &request, error);
    free(request.limits.items);
    buffer_free(&request.condition);
    buffer_free(&request.in_any_study);
    buffer_free(&request.baseline);
    buffer_free(&request.recorded);
    return done;
}

static const Option options[] = {
    {"x", 0, "SETTING",
     "Give the measure against this setting, such as latency or salesmen, or this parameter "
     "(default: each that varies)"},
    {"y", 0, "SETTING", "With --x: map the best mechanism for each pair of values"},
    {"over", 0, "source", "Take each file as one instance of a single group, whatever its size"},
    {"measure", 0,
     "score|total|longest|wait|time|messages|missed|wasted|late|social|pay|cost|refused|gini|NAME",
     "What to compare (default score); NAME is the mean of what a program records"},
    {"baseline", 0, "MECHANISM",
     "Whose measure the ratios divide by, or none for the measure itself (default: the centre, "
     "centr_b or in a live day dispatch)"},
    {"compare", 0, "SETTING", "Rank this setting's values against each other, as mechanisms are"},
    {"pairs", 0, NULL, "Also give the test of every pair"},
    {"limits", 0, "LIST", "Also give the ratios and rankings at these shorter time limits"},
    {"html", 0, "FILE", "Also write the report as one self-contained page"},
    {"svg", 0, "DIR", "Also write its figures into this folder"},
    {"bare", 0, NULL, "Leave the title and the caption out of figures"},
    CSV_OPTION,
    JSON_OPTION,
    {0},
};

const Command command_report = {
    .name = "report",
    .operands = "",
    .summary = "Compare the mechanisms: a measure against a setting, and rankings",
    .options = options,
    .shared_options = filter_options,
    .examples = "  sim report\n"
                "  sim report --x latency --svg figures\n"
                "  sim report --x loss --y range --html map.html\n"
                "  sim report --x salesmen --measure late\n"
                "  sim report --compare bids --measure messages --baseline none\n"
                "  sim report -m 9 --limits 1ms,10ms,100ms,1s\n"
                "  sim report --html report.html --svg figures\n",
    .run = report,
};
