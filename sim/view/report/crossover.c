/* Where, as the limit grows, the centre goes from the worst mechanism to the best. */
#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/view/report/ranking.h"
#include "sim/view/report/report_parts.h"

typedef enum { NO_RIVALS, LEVEL, WORST, BEST, BETWEEN } Standing;

/* The selfish centre is a centre too, and no rival. */
static bool is_rival(const CurveSeries *series) {
    return strncmp(series->mechanism, "centr_", strlen("centr_")) != 0;
}

static Standing standing_at(const Curve *curve, int at) {
    int rivals = 0;
    bool beaten = false;
    bool beats = false;
    for (int i = 0; i < curve->series.count; i++) {
        double median = curve->series.items[i].points.items[at].ratio.median.value;
        if (is_rival(&curve->series.items[i]) && !isnan(median)) {
            rivals++;
            beaten |= median < 1 - SAME_TOTAL;
            beats |= median > 1 + SAME_TOTAL;
        }
    }
    return rivals == 0       ? NO_RIVALS
           : beaten && beats ? BETWEEN
           : beaten          ? WORST
           : beats           ? BEST
                             : LEVEL;
}

static DurationText limit_at(const Curve *curve, int at) {
    return duration_format(llround(curve->series.items[0].points.items[at].x * (double)SECOND));
}

/* Positions among the curve's limits, or -1. */
typedef struct {
    int first;     /* with a rival */
    int last;      /* with a rival */
    int best_from; /* it is the best there, and never beaten later */
    int last_worst;
    int last_beaten;
} Turns;

static Turns find_turns(const Curve *curve) {
    Turns turns = {-1, -1, -1, -1, -1};
    for (int at = 0; at < curve->series.items[0].points.count; at++) {
        Standing standing = standing_at(curve, at);
        if (standing != NO_RIVALS) {
            turns.first = turns.first < 0 ? at : turns.first;
            turns.last = at;
        }
        if (standing == WORST || standing == BETWEEN) {
            turns.best_from = -1;
            turns.last_beaten = at;
            turns.last_worst = standing == WORST ? at : turns.last_worst;
        } else if (standing == BEST && turns.best_from < 0) {
            turns.best_from = at;
        }
    }
    return turns;
}

static void describe(Buffer *text, const Curve *curve, const Turns *turns) {
    if (turns->last < 0) {
        buffer_add(text, "There is no other mechanism to compare the centre with.");
    } else if (turns->best_from >= 0 && turns->last_worst >= 0) {
        buffer_printf(text, "The centre goes from worst to best between %s and %s.",
                      limit_at(curve, turns->last_worst).text,
                      limit_at(curve, turns->best_from).text);
    } else if (turns->best_from >= 0) {
        buffer_printf(
            text,
            "The centre is the best from %s on, and the worst at none of the limits examined.",
            limit_at(curve, turns->best_from).text);
    } else if (turns->last_beaten < 0) {
        buffer_add(text, "The centre is level with the others at every limit.");
    } else if (turns->last_worst == turns->last) {
        buffer_printf(text, "The centre is still the worst at %s.",
                      limit_at(curve, turns->last).text);
    } else {
        buffer_printf(text, "The centre is neither the best nor the worst at %s.",
                      limit_at(curve, turns->last).text);
    }
}

/* Names the rivals that the verdict could not take into account throughout. */
static void add_absentees(Buffer *text, const Curve *curve, const Turns *turns) {
    int absent = 0;
    for (int i = 0; i < curve->series.count && turns->first >= 0; i++) {
        const CurveSeries *series = &curve->series.items[i];
        bool complete = true;
        for (int at = turns->first; at <= turns->last; at++) {
            complete &= series->points.items[at].ratio.instances > 0;
        }
        if (is_rival(series) && !complete) {
            buffer_printf(text, "%s%s", absent++ == 0 ? " Not known at every limit: " : ", ",
                          series->mechanism);
        }
    }
    buffer_add(text, absent > 0 ? "." : "");
}

Crossover crossover_find(const Curve *curve) {
    const Turns turns = find_turns(curve);
    Buffer text = {0};
    describe(&text, curve, &turns);
    add_absentees(&text, curve, &turns);
    Crossover crossover = {NAN, NAN, text.bytes};
    if (turns.best_from >= 0 && turns.last_worst >= 0) {
        crossover.worst_until = curve->series.items[0].points.items[turns.last_worst].x;
        crossover.best_from = curve->series.items[0].points.items[turns.best_from].x;
    }
    return crossover;
}
