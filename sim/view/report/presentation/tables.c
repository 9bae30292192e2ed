#include "sim/view/report/presentation/tables.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "sim/base/text.h"
#include "sim/view/report/statistics/ranking.h"

static LengthText measure_text(Measure measure, double value) {
    LengthText text = table_length_text(value);
    if (!isnan(value) && measure_is_time(measure)) {
        snprintf(text.text, sizeof text.text, "%s", duration_format(llround(value * SECOND)).text);
    } else if (!isnan(value) && (measure == MEASURE_LATE || measure == MEASURE_REFUSED)) {
        snprintf(text.text, sizeof text.text, "%.2f %%", 100 * value);
    } else if (!isnan(value) && (measure == MEASURE_RECORDED || measure_needs_wage(measure))) {
        snprintf(text.text, sizeof text.text, "%.6g", value);
    } else if (!isnan(value) && measure != MEASURE_TOTAL && measure != MEASURE_LONGEST) {
        snprintf(text.text, sizeof text.text, "%.10g", round(value * 10) / 10);
    }
    return text;
}

LengthText tables_value(const Group *group, double value) {
    LengthText text = {"n/a"};
    if (!isnan(value) && group->baseline != NULL) {
        snprintf(text.text, sizeof text.text, value > 0 && value < 0.01 ? "%.2g" : "%.3f", value);
    }
    return isnan(value) || group->baseline != NULL ? text : measure_text(group->measure, value);
}

const char *tables_setting(const Setting *setting, const Group *group, SettingText *room) {
    const char *text = setting_text(setting, &group->setup, room);
    return setting_is_limit(setting) && strcmp(text, "none") == 0 ? "no limit" : text;
}

/* Frees the table. */
static void show(TableWriter *writer, const char *title, const char *caption, Table *table) {
    uint64_t hash = hash_text(HASH_START, caption);
    for (int i = 0; i < table->cells.count; i++) {
        hash = hash_text(hash_int(hash, i), table->cells.items[i].text);
    }
    int at = 0;
    while (at < writer->hashes.count && writer->hashes.items[at] != hash) {
        at++;
    }
    if (at < writer->hashes.count) {
        OWNED Buffer text = {0};
        buffer_printf(&text, "%s: as for %s.", caption, writer->titles.items[at]);
        writer->write(writer->context, text.bytes, NULL);
    } else {
        APPEND(&writer->hashes, hash);
        APPEND(&writer->titles, title);
        writer->write(writer->context, caption, table);
    }
    table_free(table);
}

void tables_finish(TableWriter *writer) {
    free(writer->hashes.items);
    free(writer->titles.items);
}

static void show_quantile(TableWriter *writer, const Curve *curve, Quantile quantile,
                          const char *caption) {
    Table table = {0};
    table_column(&table, curve->x->name, ALIGN_LEFT);
    for (int i = 0; i < curve->contestants.count; i++) {
        table_column(&table, curve->contestants.items[i]->name, ALIGN_RIGHT);
    }
    for (int at = 0; at < curve->points.count; at++) {
        const Group *group = curve->points.items[at];
        SettingText room;
        table_text(&table, setting_text(curve->x, &group->setup, &room));
        for (int i = 0; i < curve->contestants.count; i++) {
            const Contestant *there = curve_find(curve, group, curve->contestants.items[i]->name);
            double value = there != NULL ? there->quantiles[quantile].value : NAN;
            table_text(&table, tables_value(group, value).text);
        }
    }
    show(writer, curve->title, caption, &table);
}

/* Neighbours with the same ranking share a row. */
static void show_rankings(TableWriter *writer, const Curve *curve) {
    Table table = {0};
    TABLE_COLUMNS(&table, curve->x->name, "the best first");
    Group *const *points = curve->points.items;
    for (int start = 0, end = 0; start < curve->points.count; start = end) {
        const char *line = points[start]->lettered_line;
        while (end < curve->points.count && strcmp(points[end]->lettered_line, line) == 0) {
            end++;
        }
        SettingText rooms[2];
        const char *first = setting_text(curve->x, &points[start]->setup, &rooms[0]);
        const char *last = setting_text(curve->x, &points[end - 1]->setup, &rooms[1]);
        table_cell(&table, end - start > 1 ? "%s to %s" : "%s", first, last);
        table_text(&table, line[0] != '\0' ? line : "n/a");
    }
    show(writer, curve->title,
         curve->most_instances > 1 ? "Ranking (those that share a letter are not told apart)"
                                   : "Ranking on this instance",
         &table);
}

void tables_of_curve(TableWriter *writer, const Curve *curve) {
    Quantile headline = curve->points.items[0]->headline;
    show_quantile(writer, curve, headline,
                  headline == QUANTILE_OVERALL ? "Of all orders"
                  : curve->most_instances > 1  ? "Median"
                                               : "On one instance");
    if (curve->most_instances > 1) {
        show_quantile(writer, curve, QUANTILE_DECILE9,
                      headline == QUANTILE_OVERALL ? "Ninth decile of the days" : "Ninth decile");
    }
    show_rankings(writer, curve);
}

/* Such as "Markets: cbba, grab. ", or nothing where the map has none of that camp. */
static void name_camp(Buffer *out, const WinnerMap *map, Camp camp) {
    static const char *const headings[] = {"Centre: ", "Markets: ", "Neither: "};
    LIST_OF(const char *) names = {0};
    for (int i = 0; i < map->cells.count; i++) {
        const Group *group = map->cells.items[i];
        for (int k = 0; k < group->ranked; k++) {
            const char *name = group->contestants.items[k].setup.run.mechanism;
            bool is_new = winners_camp(&group->contestants.items[k]) == camp;
            for (int at = 0; at < names.count; at++) {
                is_new &= strcmp(names.items[at], name) != 0;
            }
            if (is_new) {
                OWNED char *safe = text_printable(name);
                buffer_printf(out, "%s%s", names.count > 0 ? ", " : headings[camp], safe);
                APPEND(&names, name);
            }
        }
    }
    buffer_add(out, names.count > 0 ? ". " : "");
    free(names.items);
}

static bool has_duel(const WinnerMap *map) {
    bool is_held = false;
    for (int i = 0; i < map->cells.count; i++) {
        is_held |= winners_duel(map->cells.items[i]).is_held;
    }
    return is_held;
}

void tables_key_of_winners(Buffer *out, const WinnerMap *map) {
    bool tested = false;
    bool scored = false;
    bool paid = false;
    for (int i = 0; i < map->cells.count; i++) {
        tested |= map->cells.items[i]->instances > 1;
        scored |= map->cells.items[i]->measure == MEASURE_SCORE;
        paid |= map->cells.items[i]->setup.run.wage > 0;
    }
    if (has_duel(map)) {
        for (Camp camp = CAMP_CENTRE; camp <= CAMP_NEITHER; camp++) {
            name_camp(out, map, camp);
        }
        buffer_add(out, "A side wins if one of it beats all of the other side, and \"by\" is how "
                        "much worse the nearest of those is. ");
    }
    buffer_add(out, scored ? "The score is the orders' mean wait, with a missed order as twice the "
                             "patience and any cost of a broken promise. Lower is better. "
                           : "");
    buffer_add(out, scored && paid ? "With a wage, it includes an order's pay as time. " : "");
    buffer_add(out, "The best are those that no other beats, so several names are a tie, and "
                    "\"next\" is how much worse the nearest of the rest is. ");
    buffer_add(out, tested ? "Shares are those of the median instance, and the test is Wilcoxon's "
                             "signed-rank test (p < 0.05 after Holm's correction)."
                           : "There is one instance, and so no test.");
}

const char *tables_duel(const Group *group) {
    static const char *const verdicts[] = {"Centre wins", "Market wins", "No clear winner"};
    Duel duel = winners_duel(group);
    return !duel.is_held                    ? ""
           : ranking_lacks_instances(group) ? "Too few instances"
                                            : verdicts[duel.winner];
}

static LengthText share_text(const char *before, double share) {
    LengthText text;
    snprintf(text.text, sizeof text.text, isfinite(share) ? "%s%.*f %%" : "%s∞", before,
             share < 0.9995, 100 * share);
    return text;
}

LengthText tables_margin(const Group *group) {
    Duel duel = winners_duel(group);
    if (duel.winner == CAMP_NEITHER) {
        return (LengthText){""};
    }
    return duel.lead < 0.001 ? (LengthText){"by < 0.1 %"} : share_text("by ", duel.lead);
}

LengthText tables_lead(const Group *group) {
    if (isnan(group->lead)) {
        return group->ranked > 1 ? (LengthText){"all tie"} : (LengthText){"alone"};
    }
    return share_text(signbit(group->lead) ? "next " : "next +", group->lead);
}

static void add_best(Table *table, const Group *group) {
    table_cell(table, "%s (%s)", group->best_line, tables_lead(group).text);
}

static void add_duel(Table *table, const Group *group) {
    LengthText margin = tables_margin(group);
    table_cell(table, "%s%s%s", tables_duel(group), margin.text[0] != '\0' ? " " : "", margin.text);
}

static void show_cells(TableWriter *writer, const WinnerMap *map, const char *caption,
                       void (*add_cell)(Table *, const Group *)) {
    Table table = {0};
    SettingText room;
    OWNED Buffer corner = {0};
    buffer_printf(&corner, "%s \\ %s", map->y->name, map->x->name);
    table_column(&table, corner.bytes, ALIGN_LEFT);
    for (int column = 0; column < map->columns.count; column++) {
        table_column(&table, tables_setting(map->x, map->columns.items[column], &room), ALIGN_LEFT);
    }
    for (int row = 0; row < map->rows.count; row++) {
        table_text(&table, tables_setting(map->y, map->rows.items[row], &room));
        for (int column = 0; column < map->columns.count; column++) {
            const Group *group = winners_cell(map, column, row);
            if (group == NULL) {
                table_text(&table, "n/a");
            } else {
                add_cell(&table, group);
            }
        }
    }
    show(writer, map->title, caption, &table);
}

void tables_of_winners(TableWriter *writer, const WinnerMap *map) {
    show_cells(writer, map, "The best", add_best);
    if (has_duel(map)) {
        show_cells(writer, map, "The centre against the markets", add_duel);
    }
}

static void add_estimate(Table *table, const Group *group, Estimate estimate) {
    table_text(table, tables_value(group, estimate.value).text);
    table_cell(table,
               isnan(estimate.low)    ? "-"
               : isnan(estimate.high) ? "[%s, ∞)"
                                      : "[%s, %s]",
               tables_value(group, estimate.low).text, tables_value(group, estimate.high).text);
}

static void add_p(Table *table, double p) {
    table_cell(table, isnan(p) ? "-" : p < 0.001 ? "<0.001" : "%.3f", p);
}

/* Beside a group's own measure stand its total, its time and any missed orders; for a single run,
 * all that it has. */
static bool has_column(const Group *group, Measure measure, bool single) {
    if (measure == group->measure) {
        return group->baseline != NULL;
    }
    bool known = false;
    for (int i = 0; i < group->contestants.count; i++) {
        known |= !isnan(group->contestants.items[i].medians[measure]);
    }
    return measure == MEASURE_TOTAL || measure == MEASURE_TIME ||
           (known && measure != MEASURE_SCORE && (single || measure == MEASURE_MISSED));
}

static void add_row(Table *table, const Group *group, int at, bool single) {
    const Contestant *row = &group->contestants.items[at];
    table_text(table, row->name);
    if (single) {
        table_text(table, tables_value(group, row->quantiles[QUANTILE_MEDIAN].value).text);
    } else {
        table_cell(table, "%d", row->sample.instances * row->sample.repeats);
        if (group->headline == QUANTILE_OVERALL) {
            table_text(table, tables_value(group, row->quantiles[QUANTILE_OVERALL].value).text);
        }
        add_estimate(table, group, row->quantiles[QUANTILE_MEDIAN]);
        add_estimate(table, group, row->quantiles[QUANTILE_DECILE9]);
    }
    for (Measure measure = MEASURE_SCORE; measure < MEASURE_COUNT; measure++) {
        if (has_column(group, measure, single)) {
            table_text(table, measure_text(measure, row->medians[measure]).text);
        }
    }
    if (single && at >= group->ranked) {
        table_text(table, row->gave_up ? "gave up" : "-");
    } else if (single) {
        table_text(table, run_status_names[row->statuses[RUN_LIMIT] > 0     ? RUN_LIMIT
                                           : row->statuses[RUN_SETTLED] > 0 ? RUN_SETTLED
                                                                            : RUN_FINISHED]);
    } else {
        table_cell(table, "%d", row->statuses[RUN_LIMIT]);
        add_p(table, at + 1 < group->ranked ? row->tests[row[1].number].p_holm : NAN);
        table_text(table, row->letters != NULL ? row->letters : "-");
    }
}

static void show_pairs(TableWriter *writer, const Group *group) {
    const Contestant *all = group->contestants.items;
    Table table = {0};
    table_column(&table, "", ALIGN_LEFT);
    for (int i = 0; i < group->ranked; i++) {
        table_column(&table, all[i].name, ALIGN_RIGHT);
    }
    for (int a = 0; a < group->ranked; a++) {
        table_text(&table, all[a].name);
        for (int b = 0; b < group->ranked; b++) {
            const PairTest *test = &all[a].tests[all[b].number];
            add_p(&table, b > a ? test->p_holm : test->p_value);
        }
    }
    show(writer, group->title, "Every pair's p (Holm's above the diagonal, uncorrected below)",
         &table);
}

void tables_of_group(TableWriter *writer, const Group *group, bool with_pairs) {
    bool single = group->instances == 1;
    for (int i = 0; i < group->ranked; i++) {
        single &= group->contestants.items[i].sample.repeats == 1;
    }
    const char *value =
        group->baseline != NULL ? "ratio" : measure_name(group->measure, group->recorded);
    Table table = {0};
    TABLE_COLUMNS(&table, "mechanism", single ? NULL : ">runs",
                  group->headline == QUANTILE_OVERALL ? ">all orders" : NULL);
    table_column(&table, single ? value : "median", ALIGN_RIGHT);
    TABLE_COLUMNS(&table, single ? NULL : ">95% interval", ">decile9", ">95% interval");
    for (Measure measure = MEASURE_SCORE; measure < MEASURE_COUNT; measure++) {
        if (has_column(group, measure, single)) {
            table_column(&table, measure_name(measure, group->recorded), ALIGN_RIGHT);
        }
    }
    TABLE_COLUMNS(&table, single ? ">status" : ">at limit", single ? NULL : ">p", ">letters");
    for (int i = 0; i < group->contestants.count; i++) {
        add_row(&table, group, i, single);
    }
    OWNED Buffer caption = {0};
    measure_describe(&caption, group->measure, group->recorded, group->baseline);
    show(writer, group->title, caption.bytes, &table);
    if (with_pairs && group->tested_pairs > 0) {
        show_pairs(writer, group);
    }
}
