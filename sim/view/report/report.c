#include "sim/view/report/report.h"

#include <stdarg.h>
#include <stdio.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"

void report_add_fact(ReportFacts *facts, const char *name, const char *value) {
    APPEND(facts, (ReportFact){alloc_string(name), text_printable(value)});
}

void report_warn(Report *report, const char *format, ...) {
    char sentence[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    APPEND(&report->warnings, text_printable(sentence));
}

void report_free_facts(ReportFacts *facts) {
    for (int i = 0; i < facts->count; i++) {
        free(facts->items[i].name);
        free(facts->items[i].value);
    }
    free(facts->items);
}

static void free_group(ReportGroup *group) {
    free(group->title);
    report_free_facts(&group->settings);
    free(group->rows.items);
    free(group->ranking);
    free(group->showcase.title);
    free(group->showcase.runs.items);
}

static void free_curves(Curves *curves) {
    for (int c = 0; c < curves->count; c++) {
        Curve *curve = &curves->items[c];
        for (int i = 0; i < curve->series.count; i++) {
            free(curve->series.items[i].points.items);
        }
        for (int i = 0; i < curve->rankings.count; i++) {
            free(curve->rankings.items[i]);
        }
        free(curve->title);
        free(curve->series.items);
        free(curve->rankings.items);
        free(curve->crossover.text);
    }
    free(curves->items);
}

void report_free(Report *report) {
    for (int i = 0; i < report->groups.count; i++) {
        free_group(&report->groups.items[i]);
    }
    free(report->groups.items);
    free_curves(&report->size_curves);
    free_curves(&report->limit_curves);
    for (int i = 0; i < report->warnings.count; i++) {
        free(report->warnings.items[i]);
    }
    free(report->warnings.items);
    report_free_facts(&report->provenance);
    results_free(&report->results);
    *report = (Report){0};
}
