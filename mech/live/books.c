#include "mech/live/books.h"

#include <math.h>

#include "mech/live/draws.h"
#include "mech/live/terms.h"
#include "sim/base/order.h"

#define HOUR (3600.0 * SECOND)

Costs books_usual_costs(const Settings *settings) {
    return (Costs){settings->driving_weight,
                   .dislike = settings_seconds(settings, settings->dislike)};
}

double books_wage(const Settings *settings, const Instance *instance, uint64_t seed, int salesman) {
    double own = instance->shifts != NULL ? instance->shifts[salesman].wage : 0;
    Random random = draws_stream(seed, DRAW_WAGE, salesman);
    return own > 0 ? own : settings->wage * draws_factor(&random, settings->wage_spread);
}

Costs books_own_costs(const Settings *settings, const Instance *instance, uint64_t seed,
                      int salesman) {
    Costs costs = books_usual_costs(settings);
    costs.weight *= books_wage(settings, instance, seed, salesman) / settings->wage;
    costs.tastes = draws_stream(seed, DRAW_TASTES, salesman).state | 1;
    return costs;
}

static AgentTotals *totals_of(const RunRecord *record, int salesman) {
    return &record->agents[salesman - CENTRAL_AUTHORITY];
}

/* When each salesman's work was cut short, or else when the day ended. The caller frees them. */
static Duration *find_ends(const RunRecord *record, const Instance *instance) {
    Duration last = 0;
    FOR_EACH(leg, record->legs) {
        last = later(last, later(leg->left, leg->reached));
    }
    FOR_EACH(visit, record->visits) {
        last = later(last, visit->reached);
    }
    Duration *ends = NEW_ARRAY(Duration, instance->m);
    for (int s = 0; s < instance->m; s++) {
        ends[s] = last;
    }
    FOR_EACH(outage, record->outages) {
        if (outage->is_breakdown && outage->agent != CENTRAL_AUTHORITY) {
            ends[outage->agent] = outage->start;
        }
    }
    return ends;
}

static void enter_order(RunRecord *record, const Instance *instance, uint64_t seed,
                        const Visit *visit) {
    const Settings *settings = &record->summary.settings;
    AgentTotals *his = totals_of(record, visit->salesman);
    Costs costs = books_own_costs(settings, instance, seed, visit->salesman);
    Duration stays = settings->loading + live_order(settings, instance, visit->city).service;
    his->cost += his->wage * (double)stays / HOUR +
                 settings_money(settings, costs_dislike(&costs, visit->city));
    his->pay += visit->has_price ? visit->price : 0;
}

static int compare_rates(const void *a, const void *b) {
    return ORDER(*(const double *)a, *(const double *)b);
}

/* Of the pay for each hour on shift; NAN if nobody was paid. */
static double gini(const RunRecord *record, const Instance *instance, const Duration *ends) {
    OWNED double *rates = NEW_ARRAY(double, instance->m);
    int count = 0;
    for (int s = 0; s < instance->m; s++) {
        Shift shift = live_shift(&record->summary.settings, instance, s);
        Duration span = earlier(shift.off, ends[s]) - shift.on;
        if (span > 0) {
            rates[count++] = totals_of(record, s)->pay / (double)span;
        }
    }
    qsort(rates, (size_t)count, sizeof *rates, compare_rates);
    double sum = 0;
    double differences = 0;
    for (int i = 0; i < count; i++) {
        sum += rates[i];
        differences += (2.0 * i + 1 - count) * rates[i];
    }
    return sum > 0 ? differences / (count * sum) : NAN;
}

void books_close(RunRecord *record, const Instance *instance, bool is_selfish) {
    RunSummary *summary = &record->summary;
    uint64_t seed = draws_seed(&summary->settings, instance);
    OWNED Duration *ends = find_ends(record, instance);
    for (int s = 0; s < instance->m; s++) {
        AgentTotals *his = totals_of(record, s);
        his->wage = books_wage(&summary->settings, instance, seed, s);
        his->pay = his->cost = 0;
    }
    FOR_EACH(leg, record->legs) {
        Duration end = leg->reached != NOT_YET ? leg->reached : ends[leg->salesman];
        AgentTotals *his = totals_of(record, leg->salesman);
        his->cost += his->wage * (double)(end - leg->left) / HOUR;
    }
    FOR_EACH(visit, record->visits) {
        if (visit->taken != NOT_YET) {
            enter_order(record, instance, seed, visit);
        }
    }
    AgentTotals fleet = {0};
    for (int s = 0; s < instance->m; s++) {
        AgentTotals *his = totals_of(record, s);
        his->pay = is_selfish ? his->pay : his->cost;
        fleet.pay += his->pay;
        fleet.cost += his->cost;
        fleet.offers += his->offers;
        fleet.refusals += his->refusals;
    }
    summary->pay = fleet.pay / fmax(record->visits.count, 1);
    summary->cost = fleet.cost / fmax(record->visits.count, 1);
    summary->refused = fleet.offers > 0 ? (double)fleet.refusals / fleet.offers : NAN;
    summary->gini = gini(record, instance, ends);
}
