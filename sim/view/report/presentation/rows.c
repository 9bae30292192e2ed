/* A report as rows, with the column names of the view `quantiles`. */
#include "sim/view/report/presentation/presentation.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/view/report/statistics/ranking.h"

enum { MOST_COLUMNS = MOST_SETTINGS + 32 };

/* Programs may read these settings by position, so they come first and later ones come last. */
static const char *const first_columns[] = {
    "source", "n",     "m",         "limit_s",  "mechanism",   "depot",  "distance",
    "models", "clock", "latency_s", "ca_speed", "agent_speed", "memory", "bids",
};
static const char *const next_columns[] = {"starts", "ends",         "day",      "objective",
                                           "effort", "travel_speed", "service_s"};

typedef struct {
    const RowSink *sink;
    const SettingList *by_file; /* these have no one value */
    bool headed;
    bool wanted;
    int count;
    const char *names[MOST_COLUMNS];
    Field fields[MOST_COLUMNS];
    SettingText rooms[MOST_COLUMNS];
} Line;

static void add(Line *line, const char *name, Field field) {
    line->names[line->count] = name;
    line->fields[line->count++] = field;
}

static void add_text(Line *line, const char *name, const char *text) {
    add(line, name, text != NULL && text[0] != '\0' ? field_text(text) : field_real(NAN));
}

static void add_setting(Line *line, const Setting *setting, const Setup *setup) {
    for (int i = 0; i < line->count; i++) {
        if (strcmp(line->names[i], setting->column) == 0) {
            return;
        }
    }
    add(line, setting->column,
        conditions_have(line->by_file, setting) || conditions_is_each_days_own(setting, setup)
            ? field_real(NAN)
            : setting_field(setting, setup, &line->rooms[line->count]));
}

static void begin(Line *line, const Contestant *contestant) {
    line->count = 0;
    for (int i = 0; i < COUNT_OF(first_columns); i++) {
        add_setting(line, setting_find(first_columns[i]), &contestant->setup);
    }
}

static void finish(Line *line, const Group *group, const Contestant *contestant) {
    add_text(line, "contestant", contestant->name);
    add_text(line, "measure", measure_name(group->measure, group->recorded));
    add_text(line, "baseline", group->baseline);
    for (int i = 0; i < COUNT_OF(next_columns); i++) {
        add_setting(line, setting_find(next_columns[i]), &contestant->setup);
    }
    add(line, "best", field_integer(contestant->is_best));
    add_text(line, "winners", group->best_line);
    add(line, "lead", field_real(isfinite(group->lead) ? group->lead : NAN));
    const SettingList conditions = conditions_all();
    for (int i = 0; i < conditions.count; i++) {
        add_setting(line, conditions.items[i], &contestant->setup);
    }
    add(line, "missed_share", field_real(contestant->missed_share));
    add(line, "gave_up", field_integer(contestant->gave_up));
    add_setting(line, setting_find("param"), &contestant->setup);
    add(line, "overall", field_real(contestant->quantiles[QUANTILE_OVERALL].value));
    for (int i = line->headed; i < 2 && line->wanted; i++) {
        const Row row = {line->count, line->names, i == 0 ? NULL : line->fields};
        line->wanted = line->sink->take(line->sink->context, &row);
    }
    line->headed = true;
}

static void give_contestants(Line *line, const Group *group) {
    for (int i = 0; i < group->contestants.count; i++) {
        const Contestant *row = &group->contestants.items[i];
        const PairTest *next = &row->tests[i + 1 < group->ranked ? row[1].number : row->number];
        begin(line, row);
        add(line, "instances", field_integer(row->instances));
        add(line, "median", field_real(row->quantiles[QUANTILE_MEDIAN].value));
        add(line, "median_low", field_real(row->quantiles[QUANTILE_MEDIAN].low));
        add(line, "median_high", field_real(row->quantiles[QUANTILE_MEDIAN].high));
        add(line, "decile9", field_real(row->quantiles[QUANTILE_DECILE9].value));
        add(line, "decile9_low", field_real(row->quantiles[QUANTILE_DECILE9].low));
        add(line, "decile9_high", field_real(row->quantiles[QUANTILE_DECILE9].high));
        add(line, "derived", field_integer(row->derived));
        add(line, "ranking", field_text(group->line));
        add(line, "p_value", field_real(next->p_value));
        add(line, "worst_until_s", field_real(group->worst_until));
        add(line, "best_from_s", field_real(group->best_from));
        add(line, "p_holm", field_real(next->p_holm));
        add_text(line, "letters", row->letters);
        add_text(line, "centre", standing_names[group->standing]);
        finish(line, group, row);
    }
}

static void give_pairs(Line *line, const Group *group) {
    const Contestant *all = group->contestants.items;
    for (int a = 0; a < group->ranked; a++) {
        for (int b = a + 1; b < group->ranked; b++) {
            const PairTest *test = &all[a].tests[all[b].number];
            begin(line, &all[a]);
            add_text(line, "sign", ranking_sign(&all[a], &all[b]));
            add_text(line, "rival", all[b].name);
            add(line, "instances", field_integer(test->instances));
            add(line, "p_value", field_real(test->p_value));
            add(line, "p_holm", field_real(test->p_holm));
            finish(line, group, &all[a]);
        }
    }
}

void present_rows(const Report *report, Style style, const RowSink *sink) {
    const Groups *groups = report_groups(report);
    Line line = {sink, &report->comparison.by_file, .wanted = true};
    for (int i = 0; i < groups->count && line.wanted; i++) {
        (style.pairs ? give_pairs : give_contestants)(&line, &groups->items[i]);
    }
}
