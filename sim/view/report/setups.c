#include "sim/view/report/setups.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/decimal.h"
#include "sim/base/text.h"

static int first_difference(const int *orders, int count) {
    for (int i = 0; i < count; i++) {
        if (orders[i] != 0) {
            return orders[i];
        }
    }
    return 0;
}

static int compare_time_models(const Settings *a, const Settings *b) {
    const int orders[] = {
        ORDER(a->models, b->models),           ORDER(a->clock, b->clock),
        ORDER(a->latency, b->latency),         ORDER(a->ca_speed, b->ca_speed),
        ORDER(a->agent_speed, b->agent_speed),
    };
    return first_difference(orders, COUNT_OF(orders));
}

int setup_compare(const Result *a, const Result *b, Varied varied) {
    const Settings *first = &a->record.summary.settings;
    const Settings *second = &b->record.summary.settings;
    const int orders[] = {
        strcmp(a->source, b->source),
        strcmp(a->depot, b->depot),
        ORDER(a->distance_rule, b->distance_rule),
        compare_time_models(first, second),
        ORDER(first->memory, second->memory),
        ORDER(first->bids, second->bids),
        ORDER(a->m, b->m),
        varied == VARY_SIZE ? 0 : ORDER(a->n, b->n),
        varied == VARY_LIMIT ? 0 : ORDER(first->limit, second->limit),
    };
    return first_difference(orders, COUNT_OF(orders));
}

int setup_compare_pairing(const Result *a, const Result *b) {
    if (a->instance_hash != b->instance_hash) {
        return ORDER(a->instance_hash, b->instance_hash);
    }
    const Settings *first = &a->record.summary.settings;
    const Settings *second = &b->record.summary.settings;
    return first->repeat != second->repeat ? ORDER(first->repeat, second->repeat)
                                           : compare_time_models(first, second);
}

/* The settings that have a default. */
static void add_options(ReportFacts *facts, const Settings *settings, DistanceRule distance) {
    report_add_fact(facts, "distance", distance_rule_names[distance]);
    report_add_fact(facts, "models", family_names[settings->models]);
    report_add_fact(facts, "clock", solver_clock_names[settings->clock]);
    report_add_fact(facts, "latency", duration_format(settings->latency).text);
    report_add_fact(facts, "ca-speed", decimal_exact(settings->ca_speed).text);
    report_add_fact(facts, "agent-speed", decimal_exact(settings->agent_speed).text);
    report_add_fact(facts, "memory", memory_rule_names[settings->memory]);
    report_add_fact(facts, "bids", settings_bids_text(settings->bids).text);
}

static void add_unusual_options(Buffer *title, const Result *run) {
    const Settings defaults = settings_default();
    ReportFacts usual = {0};
    ReportFacts actual = {0};
    add_options(&usual, &defaults, DISTANCE_EXACT);
    add_options(&actual, &run->record.summary.settings, run->distance_rule);
    for (int i = 0; i < actual.count; i++) {
        if (strcmp(actual.items[i].value, usual.items[i].value) != 0) {
            buffer_printf(title, ", %s %s", actual.items[i].name, actual.items[i].value);
        }
    }
    report_free_facts(&actual);
    report_free_facts(&usual);
}

char *setup_title(const Result *run, Varied varied, bool with_depot) {
    Buffer title = {0};
    buffer_add(&title, run->source);
    if (with_depot) {
        buffer_printf(&title, ", depot %s", run->depot);
    }
    if (varied != VARY_SIZE) {
        buffer_printf(&title, ", n = %d", run->n);
    }
    buffer_printf(&title, ", m = %d", run->m);
    if (varied != VARY_LIMIT) {
        buffer_printf(&title, ", limit %s",
                      duration_format(run->record.summary.settings.limit).text);
    }
    add_unusual_options(&title, run);
    char *safe = text_printable(buffer_text(&title));
    buffer_free(&title);
    return safe;
}

ReportFacts setup_facts(const Result *run) {
    const Settings *settings = &run->record.summary.settings;
    ReportFacts facts = {0};
    report_add_fact(&facts, "source", run->source);
    report_add_fact(&facts, "depot", run->depot);
    report_add_fact(&facts, "size", decimal_exact(run->n).text);
    report_add_fact(&facts, "salesmen", decimal_exact(run->m).text);
    report_add_fact(&facts, "limit", duration_format(settings->limit).text);
    add_options(&facts, settings, run->distance_rule);
    return facts;
}
