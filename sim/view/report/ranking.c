#include "sim/view/report/ranking.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/view/report/setups.h"

enum { RESAMPLES = 1000 };
#define SIGNIFICANCE 0.05
#define MUCH_LONGER 1.1

/* One mechanism's observations, and its row. */
typedef struct {
    const Observation *first;
    int count;
    double order; /* the smaller, the better */
    ReportRow row;
} Contender;

Observation ranking_observe(const Result *run, const Result *centre, Duration limit) {
    Observation observation = {run, result_total_at(run, limit), NAN, false};
    observation.derived = run->record.summary.settings.limit != limit;
    if (centre != NULL) {
        double reference = result_total_at(centre, limit);
        observation.derived |= centre->record.summary.settings.limit != limit;
        observation.ratio = observation.total == reference ? 1
                            : reference > 0                ? observation.total / reference
                                                           : NAN;
    }
    return observation;
}

static const char *mechanism_of(const Observation *observation) {
    return observation->run->record.summary.settings.mechanism;
}

static RatioSummary summarise_ratios(const Observation *observations, int count, int resamples) {
    Measurement *ratios = NEW_ARRAY(Measurement, count);
    RatioSummary summary = {0};
    const Result *previous = NULL;
    int known = 0;
    for (int i = 0; i < count; i++) {
        const Result *run = observations[i].run;
        if (!isnan(observations[i].ratio)) {
            summary.instances += previous == NULL || previous->instance_hash != run->instance_hash;
            ratios[known++] = (Measurement){observations[i].ratio, summary.instances - 1};
            previous = run;
        }
    }
    statistics_estimate(ratios, known, resamples, &summary.median, &summary.decile9);
    free(ratios);
    return summary;
}

static ReportRow summarise(const Observation *observations, int count, bool thorough) {
    ReportRow row = {.runs = count, .p_value = NAN};
    snprintf(row.mechanism, sizeof row.mechanism, "%s", mechanism_of(observations));
    row.ratio = summarise_ratios(observations, count, thorough ? RESAMPLES : 0);
    double *totals = NEW_ARRAY(double, count);
    double *longest = NEW_ARRAY(double, count);
    double *times = NEW_ARRAY(double, count);
    double *messages = NEW_ARRAY(double, count);
    for (int i = 0; i < count; i++) {
        const RunSummary *summary = &observations[i].run->record.summary;
        row.limited += summary->status == RUN_LIMIT;
        row.derived |= observations[i].derived;
        totals[i] = observations[i].total;
        longest[i] = summary->longest_route;
        times[i] = duration_seconds(summary->virtual_time);
        messages[i] = summary->messages;
    }
    row.total_length = statistics_quantile(totals, count, 0.5);
    row.longest_route = statistics_quantile(longest, count, 0.5);
    row.virtual_time_s = statistics_quantile(times, count, 0.5);
    row.messages = statistics_quantile(messages, count, 0.5);
    free(messages);
    free(times);
    free(longest);
    free(totals);
    return row;
}

/* Rises with b / a, changes sign when they swap, and is finite where one is 0. */
static double relative_gap(double a, double b) {
    return fabs(b - a) <= SAME_TOTAL * fmax(a, b) ? 0 : (b - a) / (a + b);
}

/* For each instance that both ran on, the mean gap over the repeats. Returns how many. */
static int pair_up(const Contender *a, const Contender *b, double *gaps) {
    int count = 0;
    int repeats = 0;
    uint64_t instance = 0;
    for (int i = 0, k = 0; i < a->count && k < b->count;) {
        int order = setup_compare_pairing(a->first[i].run, b->first[k].run);
        if (order == 0) {
            if (count == 0 || a->first[i].run->instance_hash != instance) {
                instance = a->first[i].run->instance_hash;
                gaps[count++] = 0;
                repeats = 0;
            }
            double gap = relative_gap(a->first[i].total, b->first[k].total);
            gaps[count - 1] += (gap - gaps[count - 1]) / ++repeats;
        }
        i += order <= 0;
        k += order >= 0;
    }
    return count;
}

static bool has_one_instance(const Contender *contender) {
    return contender->first[0].run->instance_hash ==
           contender->first[contender->count - 1].run->instance_hash;
}

/* Sets how `a` stands to `b`, unless `b` is the better one: then it returns false. */
static bool relate(Contender *a, const Contender *b) {
    double *gaps = NEW_ARRAY(double, a->count);
    int count = pair_up(a, b, gaps);
    TestResult test = statistics_signed_rank(gaps, count);
    bool tested = count > 0 && !(has_one_instance(a) && has_one_instance(b));
    int direction = tested && test.p_value >= SIGNIFICANCE ? 0 : test.direction;
    bool wide = statistics_quantile(gaps, count, 0.5) >= relative_gap(1, MUCH_LONGER);
    free(gaps);
    a->row.p_value = tested ? test.p_value : NAN;
    a->row.to_next = count == 0       ? RELATION_NONE
                     : direction <= 0 ? RELATION_TIED
                     : wide           ? RELATION_MUCH_BETTER
                                      : RELATION_BETTER;
    return direction >= 0;
}

/* Medians and pairs can disagree. Where the test clearly prefers the lower of two neighbours, they
 * change places. Each swap sets one pair right and disturbs no other, so this ends. */
static void relate_neighbours(Contender *contenders, int count) {
    for (int i = 0; i + 1 < count;) {
        if (relate(&contenders[i], &contenders[i + 1])) {
            i++;
            continue;
        }
        Contender better = contenders[i + 1];
        contenders[i + 1] = contenders[i];
        contenders[i] = better;
        i -= i > 0;
    }
    contenders[count - 1].row.to_next = RELATION_NONE;
    contenders[count - 1].row.p_value = NAN;
}

static int best_first(const void *first, const void *second) {
    const Contender *a = first;
    const Contender *b = second;
    if (a->order != b->order) {
        return ORDER(a->order, b->order);
    }
    int centre_first = (strcmp(b->row.mechanism, REFERENCE_MECHANISM) == 0) -
                       (strcmp(a->row.mechanism, REFERENCE_MECHANISM) == 0);
    return centre_first != 0 ? centre_first : strcmp(a->row.mechanism, b->row.mechanism);
}

ReportRows ranking_rows(const Observations *observations, bool thorough) {
    REPORT_LIST(Contender) contenders = {0};
    bool all_have_ratios = true;
    for (int start = 0, end = 0; start < observations->count; start = end) {
        const Observation *first = &observations->items[start];
        while (end < observations->count &&
               strcmp(mechanism_of(&observations->items[end]), mechanism_of(first)) == 0) {
            end++;
        }
        Contender contender = {first, end - start, 0, summarise(first, end - start, thorough)};
        all_have_ratios &= contender.row.ratio.instances > 0;
        APPEND(&contenders, contender);
    }
    ReportRows rows = {0};
    if (contenders.count == 0) {
        return rows;
    }
    for (int i = 0; i < contenders.count; i++) {
        const ReportRow *row = &contenders.items[i].row;
        double order = all_have_ratios ? row->ratio.median.value : row->total_length;
        /* Rounded, so that the order of a sum does not decide between equal plans. */
        contenders.items[i].order = round(log(order) / SAME_TOTAL);
    }
    qsort(contenders.items, (size_t)contenders.count, sizeof(Contender), best_first);
    if (thorough) {
        relate_neighbours(contenders.items, contenders.count);
    }
    for (int i = 0; i < contenders.count; i++) {
        APPEND(&rows, contenders.items[i].row);
    }
    free(contenders.items);
    return rows;
}

char *ranking_text(const ReportRows *rows) {
    static const char *const signs[] = {
        [RELATION_NONE] = " ? ",
        [RELATION_TIED] = " ≈ ",
        [RELATION_BETTER] = " > ",
        [RELATION_MUCH_BETTER] = " ≫ ",
    };
    Buffer text = {0};
    buffer_add(&text, "");
    for (int i = 0; i < rows->count; i++) {
        buffer_add(&text, rows->items[i].mechanism);
        buffer_add(&text, i + 1 < rows->count ? signs[rows->items[i].to_next] : "");
    }
    return text.bytes;
}
