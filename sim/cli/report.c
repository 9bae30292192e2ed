#include "sim/base/alloc.h"
#include "sim/cli/filter.h"
#include "sim/study/values.h"
#include "sim/view/report/report_build.h"
#include "sim/view/report/report_files.h"
#include "sim/view/report/report_text.h"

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

static void print(const Report *report, RowFormat format, bool at_limits) {
    if (format == FORMAT_TABLE) {
        report_print(report, at_limits);
    } else {
        RowPrinter printer = {.format = format};
        const RowSink sink = row_printer_sink(&printer);
        report_give_rows(report, at_limits, &sink);
        row_printer_finish(&printer);
    }
    fflush(stdout);
    for (int i = 0; i < report->warnings.count; i++) {
        fprintf(stderr, "sim: warning: %s\n", report->warnings.items[i]);
    }
}

static bool report_on(const Arguments *arguments, ReportRequest *request, RowFormat format,
                      Error *error) {
    const char *html = arguments_get(arguments, "html");
    const char *svg = arguments_get(arguments, "svg");
    const char *path = request->database_path;
    request->thorough_curves = html != NULL || svg != NULL || request->limits.count > 0;
    Database *database = database_open(path, DATABASE_READ, error);
    if (database == NULL) {
        return false;
    }
    Report report;
    bool done = report_build(database, request, &report, error) &&
                (html == NULL || report_write_html(&report, database, path, html, error)) &&
                (svg == NULL || report_write_svg(&report, database, path, svg, error));
    database_close(database);
    if (done) {
        print(&report, format, request->limits.count > 0);
    }
    report_free(&report);
    return done;
}

static bool report(const Arguments *arguments, Error *error) {
    ReportRequest request = {.database_path = arguments_database(arguments)};
    RowFormat format;
    Buffer condition = {0};
    Buffer in_any_study = {0};
    bool done = filter_format(arguments, &format, error) &&
                filter_condition(arguments, &condition, error) &&
                filter_condition_in_any_study(arguments, &in_any_study, error) &&
                read_limits(arguments_get(arguments, "limits"), &request.limits, error);
    request.condition = buffer_text(&condition);
    request.in_any_study = arguments_get(arguments, "study") != NULL ? in_any_study.bytes : NULL;
    done = done && report_on(arguments, &request, format, error);
    free(request.limits.items);
    buffer_free(&condition);
    buffer_free(&in_any_study);
    return done;
}

static const Option options[] = {
    {"limits", 0, "LIST", "Also give the ratios and rankings at these shorter time limits"},
    {"html", 0, "FILE", "Also write the report as one self-contained page"},
    {"svg", 0, "DIR", "Also write its figures into this folder"},
    CSV_OPTION,
    JSON_OPTION,
    {0},
};

const Command command_report = {
    .name = "report",
    .operands = "",
    .summary = "Compare the mechanisms: quantiles, rankings and the effect of the time limit",
    .options = options,
    .shared_options = filter_options,
    .examples = "  sim report\n"
                "  sim report -m 9 --limits 1ms,10ms,100ms,1s\n"
                "  sim report --html report.html --svg figures\n",
    .run = report,
};
