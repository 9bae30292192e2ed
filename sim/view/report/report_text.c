#include "sim/view/report/report_text.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "sim/view/table.h"

static void print_line(const char *lead, const char *text) {
    char *safe = text_printable(text);
    printf("%s%s\n", lead, safe);
    free(safe);
}

static void print_and_free(Table *table) {
    table_print(table, stdout);
    table_free(table);
}

static DurationText seconds_text(double seconds) {
    return duration_format(llround(seconds * (double)SECOND));
}

static void add_estimate(Table *table, Estimate estimate) {
    table_number(table, estimate.value, 3);
    if (isnan(estimate.low)) {
        table_text(table, "-");
    } else {
        table_cell(table, "[%.3f, %.3f]", estimate.low, estimate.high);
    }
}

static void add_columns(Table *table, const char *const *headings) {
    for (int i = 0; headings[i] != NULL; i++) {
        table_column(table, headings[i], i == 0 ? ALIGN_LEFT : ALIGN_RIGHT);
    }
}

static void add_quantile_row(Table *table, const ReportRow *row) {
    table_cell(table, "%d", row->runs);
    add_estimate(table, row->ratio.median);
    add_estimate(table, row->ratio.decile9);
    table_length(table, row->total_length);
    table_text(table, seconds_text(row->virtual_time_s).text);
    table_cell(table, "%d", row->limited);
    if (isnan(row->p_value)) {
        table_text(table, "-");
    } else {
        table_cell(table, row->p_value < 0.001 ? "<0.001" : "%.3f", row->p_value);
    }
}

static void add_single_row(Table *table, const ReportRow *row) {
    table_number(table, row->ratio.median.value, 3);
    table_length(table, row->total_length);
    table_length(table, row->longest_route);
    table_text(table, seconds_text(row->virtual_time_s).text);
    table_number(table, row->messages, 0);
    table_text(table, run_status_names[row->limited > 0 ? RUN_LIMIT : RUN_FINISHED]);
}

static void print_group(const ReportGroup *group) {
    static const char *const of_many[] = {
        "mechanism", "runs", "median", "95% interval", "decile9", "95% interval", "total", "time",
        "at limit",  "p",    NULL};
    static const char *const of_one[] = {"mechanism", "ratio",    "total",  "longest",
                                         "time",      "messages", "status", NULL};
    bool single = true;
    for (int i = 0; i < group->rows.count; i++) {
        single &= group->rows.items[i].runs == 1 && group->instances == 1;
    }
    printf("%s: %d instance%s\n", group->title, group->instances, group->instances == 1 ? "" : "s");
    Table table = {0};
    add_columns(&table, single ? of_one : of_many);
    for (int i = 0; i < group->rows.count; i++) {
        table_text(&table, group->rows.items[i].mechanism);
        (single ? add_single_row : add_quantile_row)(&table, &group->rows.items[i]);
    }
    print_and_free(&table);
    print_line(group->instances == 1 ? "Ranking on this instance: " : "Ranking: ", group->ranking);
    putchar('\n');
}

static void print_ratios(const Curve *curve, bool of_medians) {
    Table table = {0};
    table_column(&table, "limit", ALIGN_LEFT);
    for (int i = 0; i < curve->series.count; i++) {
        table_column(&table, curve->series.items[i].mechanism, ALIGN_RIGHT);
    }
    for (int at = 0; at < curve->series.items[0].points.count; at++) {
        table_text(&table, seconds_text(curve->series.items[0].points.items[at].x).text);
        for (int i = 0; i < curve->series.count; i++) {
            const RatioSummary *ratio = &curve->series.items[i].points.items[at].ratio;
            if (ratio->instances == 0) {
                table_text(&table, "n/a");
            } else {
                table_number(&table, of_medians ? ratio->median.value : ratio->decile9.value, 3);
            }
        }
    }
    print_and_free(&table);
}

static bool has_spread(const Curve *curve) {
    for (int i = 0; i < curve->series.count; i++) {
        for (int at = 0; at < curve->series.items[i].points.count; at++) {
            const RatioSummary *ratio = &curve->series.items[i].points.items[at].ratio;
            if (ratio->instances > 1 || ratio->decile9.value > ratio->median.value) {
                return true;
            }
        }
    }
    return false;
}

static void print_rankings(const Curve *curve) {
    Table table = {0};
    table_column(&table, "limit", ALIGN_LEFT);
    table_column(&table, "ranking", ALIGN_LEFT);
    for (int at = 0; at < curve->rankings.count; at++) {
        const char *ranking = curve->rankings.items[at];
        table_text(&table, seconds_text(curve->series.items[0].points.items[at].x).text);
        table_text(&table, ranking[0] != '\0' ? ranking : "n/a");
    }
    print_and_free(&table);
}

static void print_curve(const Curve *curve, bool at_limits) {
    printf("%s: by time limit\n", curve->title);
    if (at_limits || curve->real_xs > 1) {
        bool spread = has_spread(curve);
        puts(spread ? "Median ratio" : "Ratio");
        print_ratios(curve, true);
        if (spread) {
            puts("Ninth decile");
            print_ratios(curve, false);
        }
    }
    if (at_limits) {
        print_rankings(curve);
    }
    print_line("", curve->crossover.text);
    putchar('\n');
}

void report_print(const Report *report, bool at_limits) {
    for (int i = 0; i < report->groups.count && !ferror(stdout); i++) {
        print_group(&report->groups.items[i]);
    }
    for (int i = 0; i < report->limit_curves.count && !ferror(stdout); i++) {
        print_curve(&report->limit_curves.items[i], at_limits);
    }
    Table table = {0};
    table_column(&table, "", ALIGN_LEFT);
    table_column(&table, "", ALIGN_LEFT);
    for (int i = 0; i < report->provenance.count; i++) {
        table_text(&table, report->provenance.items[i].name);
        table_text(&table, report->provenance.items[i].value);
    }
    print_and_free(&table);
}
