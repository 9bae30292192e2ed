#include "sim/view/run/comparison.h"

#include <math.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/view/markup.h"
#include "sim/view/report/statistics/measure.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

typedef struct {
    const Instance *instance;
    bool is_day;
    bool has_live;
    bool has_planner;
    double centre;  /* its score, or NAN */
    double present; /* that of norealloc, where the file has its own allocation; or NAN */
    int orders, fewest_missed;
    bool withholds; /* some figures, of runs that gave up orders */
    Table table;
    bool headed;
} Sheet;

/* Only a run that ended by itself or at its limit is compared. */
static double score_of(const RunSummary *summary, bool is_day) {
    return run_status_counts(summary->status) ? summary_score(summary, is_day) : NAN;
}

static double share(double score, double reference) {
    return score == reference ? 1 : reference > 0 ? score / reference : NAN;
}

/* The first pass over a row adds the headings, and later ones the cells. */
static void add(Sheet *sheet, const char *heading, Alignment alignment, const char *text) {
    if (sheet->headed) {
        table_text(&sheet->table, text);
    } else {
        table_column(&sheet->table, heading, alignment);
    }
}

static void add_number(Sheet *sheet, const char *heading, const char *format, double value) {
    char text[400] = "-";
    if (!isnan(value)) {
        snprintf(text, sizeof text, format, value);
    }
    add(sheet, heading, ALIGN_RIGHT, text);
}

static void add_length(Sheet *sheet, const char *heading, double length) {
    add(sheet, heading, ALIGN_RIGHT, wording_length(sheet->instance, length).text);
}

static void add_day(Sheet *sheet, const RunSummary *summary) {
    bool is_live = summary_is_live(summary);
    bool gave_up = is_live && measure_is_giving_up(
                                  (double)(summary->missed - sheet->fewest_missed) / sheet->orders);
    double shown = gave_up ? NAN : 1; /* a factor of each figure that giving up lowers */
    sheet->withholds |= gave_up;
    if (sheet->has_live) {
        add(sheet, "mean wait", ALIGN_RIGHT, wording_seconds(shown * summary->mean_wait).text);
    }
    add(sheet, "decile9 wait", ALIGN_RIGHT, wording_seconds(shown * summary->decile9_wait).text);
    add(sheet, "driven", ALIGN_RIGHT,
        gave_up ? "-" : wording_length(sheet->instance, summary->total_length).text);
    if (summary->settings.wage > 0) {
        add(sheet, "social cost", ALIGN_RIGHT, wording_seconds(summary_social_cost(summary)).text);
        add_number(sheet, "pay", "%.2f", shown * summary->pay);
        add_number(sheet, "refused", "%.1f%%", 100 * summary->refused);
    }
    if (sheet->has_live) {
        add_number(sheet, "missed", "%.0f", is_live ? (double)summary->missed : NAN);
        add_number(sheet, "wasted trips", "%.0f", is_live ? shown * summary->wasted_trips : NAN);
        add_number(sheet, "messages", "%.0f", shown * summary->messages);
    } else {
        add(sheet, "day ended", ALIGN_RIGHT, wording_time(summary->virtual_time).text);
        add_number(sheet, "negotiations", "%.0f", summary->negotiations);
    }
}

static void add_row(Sheet *sheet, const ComparedRun *run) {
    const RunSummary *summary = &run->summary;
    double score = score_of(summary, sheet->is_day);
    bool by_longest = summary->settings.objective == OBJECTIVE_LONGEST;
    add_number(sheet, "run", "%.0f", (double)run->id);
    add(sheet, "mechanism", ALIGN_LEFT, summary->settings.mechanism);
    if (sheet->is_day) {
        add(sheet, sheet->has_live ? "score" : "mean wait", ALIGN_RIGHT,
            wording_seconds(summary_score(summary, true)).text);
    } else {
        add_length(sheet, by_longest ? "longest route" : "total", summary_score(summary, false));
    }
    add_number(sheet, "ratio", "%.3f", share(score, sheet->centre));
    if (!isnan(sheet->present)) {
        add_number(sheet, "saving", "%.1f%%", 100 * (1 - share(score, sheet->present)));
    }
    if (instance_terms(sheet->instance) & HAS_PROMISES) {
        add_number(sheet, "late", "%.1f%%", 100 * run->late);
    }
    if (sheet->is_day) {
        add_day(sheet, summary);
    } else {
        add_length(sheet, by_longest ? "total" : "longest route",
                   by_longest ? summary->total_length : summary->longest_route);
        add(sheet, "virtual time", ALIGN_RIGHT, duration_format(summary->virtual_time).text);
        add_number(sheet, "rounds", "%.0f", summary->rounds);
        add_number(sheet, "messages", "%.0f", summary->messages);
    }
    add(sheet, "status", ALIGN_LEFT, run_status_names[summary->status]);
}

static void print_heading(const Sheet *sheet, const Settings *settings, FILE *stream) {
    const Instance *instance = sheet->instance;
    OWNED Buffer text = {0};
    markup_plain(&text, instance->source);
    buffer_printf(&text, ", instance %d", instance->number);
    wording_each_value(&text, instance);
    buffer_printf(&text, ": n = %d, m = %d; %s models, %s clock, limit %s\n", instance->n,
                  instance->m, family_names[settings->models], solver_clock_names[settings->clock],
                  duration_format(settings->limit).text);
    wording_reading(&text, instance);
    if (instance->day.kind != DAY_NONE) {
        buffer_add(&text, "\n");
        wording_driving(&text, instance, settings);
    }
    if (sheet->has_live) {
        buffer_add(&text, "\n");
        wording_live_rules(&text, instance, settings);
        buffer_add(&text,
                   sheet->has_planner ? " Planners ignore these rules, and miss no order." : "");
    }
    fprintf(stream, "%s\n\n", text.bytes);
}

void comparison_print(const Instance *instance, const ComparedRun *runs, int count, FILE *stream) {
    Sheet sheet = {instance, instance->day.kind != DAY_NONE, .centre = NAN, .present = NAN};
    const char *centre = REFERENCE_MECHANISM;
    for (int c = 0; c < instance->n; c++) {
        sheet.orders += instance_is_order(instance, c);
    }
    sheet.fewest_missed = sheet.orders;
    for (int i = 0; i < count; i++) {
        if (run_status_counts(runs[i].summary.status) &&
            runs[i].summary.missed < sheet.fewest_missed) {
            sheet.fewest_missed = runs[i].summary.missed;
        }
        sheet.has_live = sheet.has_live || summary_is_live(&runs[i].summary);
        sheet.has_planner = sheet.has_planner || runs[i].summary.negotiations > 0;
        centre =
            strcmp(runs[i].summary.settings.mechanism, LIVE_CENTRE) == 0 ? LIVE_CENTRE : centre;
    }
    for (int i = 0; i < count; i++) {
        const char *mechanism = runs[i].summary.settings.mechanism;
        if (strcmp(mechanism, centre) == 0) {
            sheet.centre = score_of(&runs[i].summary, sheet.is_day);
        } else if (strcmp(mechanism, "norealloc") == 0 && instance->salesman_names[0] != NULL) {
            sheet.present = score_of(&runs[i].summary, sheet.is_day);
        }
    }
    print_heading(&sheet, &runs[0].summary.settings, stream);
    add_row(&sheet, &runs[0]);
    sheet.headed = true;
    for (int i = 0; i < count; i++) {
        add_row(&sheet, &runs[i]);
    }
    table_print(&sheet.table, stream);
    if (sheet.withholds) {
        fputs(
            "\nA run that misses " GIVING_UP_WORDS
            " than another is compared by its score alone. 'sim show RUN' has its other figures.\n",
            stream);
    }
    table_free(&sheet.table);
}
