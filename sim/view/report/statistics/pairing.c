#include "sim/view/report/statistics/pairing.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "sim/base/order.h"
#include "sim/base/words.h"

int trial_compare(Trial a, Trial b) {
    return a.instance != b.instance ? ORDER(a.instance, b.instance) : ORDER(a.repeat, b.repeat);
}

static int by_settings(const void *a, const void *b, void *list) {
    return conditions_compare(list, &((const Observation *)a)->setup,
                              &((const Observation *)b)->setup);
}

void observations_sort(Observations *observations, SettingList list) {
    if (observations->count > 0) {
        qsort_r(observations->items, (size_t)observations->count, sizeof(Observation), by_settings,
                &list);
    }
}

int observations_alike(const Observations *sorted, int start, const SettingList *list) {
    int end = start + 1;
    while (end < sorted->count &&
           conditions_compare(list, &sorted->items[start].setup, &sorted->items[end].setup) == 0) {
        end++;
    }
    return end - start;
}

/* A hash stands for all that chooses an instance. Where such a setting is compared, the hashes
 * differ, and instances pair by where they came from. */
static bool pairs_by_origin(const Comparison *comparison) {
    return comparison->compare != NULL && setting_chooses_instance(comparison->compare);
}

Observation pairing_observe(const Comparison *comparison, Result *run, Duration limit) {
    Observation observation = {.run = run, .setup = run->setup, .ratio = NAN};
    observation.setup.run.limit = limit;
    for (int i = 0; i < comparison->by_day.count && conditions_is_one_of_days(&run->setup); i++) {
        setting_copy(comparison->by_day.items[i], &(Setup){0}, &observation.setup);
    }
    observation.derived = limit != run->setup.run.limit;
    observation.trial.repeat = run->setup.run.repeat;
    observation.trial.instance =
        pairs_by_origin(comparison) ? (uint64_t)run->setup.instance.number : run->instance_hash;
    if (comparison->by_file.count > 0) {
        /* Files may have the same cities or number, and differ only in the settings they give. */
        observation.trial.instance = hash_text(observation.trial.instance, run->setup.cities);
    }
    return observation;
}

int pairing_prefer(const Result *a, const Result *b) {
    int order = ORDER(a->setup.run.limit, b->setup.run.limit);
    order = order != 0 ? order : strcmp(b->record.summary.started_at, a->record.summary.started_at);
    return order != 0 ? order : ORDER(b->id, a->id);
}

static int by_pairing(const Comparison *comparison, const Observation *a, const Observation *b) {
    int order = trial_compare(a->trial, b->trial);
    return order != 0 ? order : conditions_compare(&comparison->pairing, &a->setup, &b->setup);
}

static int by_pairing_then_preference(const void *first, const void *second, void *comparison) {
    const Observation *a = first;
    const Observation *b = second;
    int order = by_pairing(comparison, a, b);
    return order != 0 ? order : pairing_prefer(a->run, b->run);
}

/* `alike` are sorted by the parameter's value. */
static void spread_over(const Setting *parameter, const Observations *alike, Observations *spread) {
    OWNED Observations values = {0};
    FOR_EACH(seen, *alike) {
        if (parameters_bear_on(parameter, seen->setup.run.mechanism)) {
            APPEND(spread, *seen);
            if (values.count == 0 ||
                setting_compare(parameter, &values.items[values.count - 1].setup, &seen->setup) !=
                    0) {
                APPEND(&values, *seen);
            }
        }
    }
    FOR_EACH(seen, *alike) {
        bool lacks = !parameters_bear_on(parameter, seen->setup.run.mechanism);
        for (int i = 0; lacks && (i == 0 || i < values.count); i++) {
            APPEND(spread, *seen);
            setting_copy(parameter, values.count > 0 ? &values.items[i].setup : &seen->setup,
                         &spread->items[spread->count - 1].setup);
        }
    }
}

/* Only within runs that agree in all earlier conditions, so no group arises that no program has. */
void pairing_spread(const Comparison *comparison, Observations *runs) {
    for (SettingList earlier = {0}; earlier.count < comparison->shared.count;) {
        const Setting *setting = comparison->shared.items[earlier.count];
        SettingList order = earlier;
        order.items[order.count++] = setting;
        if (setting->type == TYPE_PARAMETER) {
            Observations spread = {0};
            observations_sort(runs, order);
            for (int start = 0, count = 0; start < runs->count; start += count) {
                count = observations_alike(runs, start, &earlier);
                spread_over(setting, &(Observations){runs->items + start, count, 0}, &spread);
            }
            free(runs->items);
            *runs = spread;
        }
        earlier = order;
    }
}

void pairing_prepare(Comparison *comparison, Results *results) {
    if (comparison->baseline_names[0] == NULL) {
        return;
    }
    const Mechanism *mechanism = mechanism_find(comparison->baseline_names[0]);
    comparison->pairing = (SettingList){{setting_find("mech")}, 1};
    const SettingList conditions = conditions_without(conditions_all(), conditions_limit());
    for (int i = 0; i < conditions.count; i++) {
        const Setting *setting = conditions.items[i];
        if (setting_chooses_instance(setting)
                ? pairs_by_origin(comparison)
                : setting_pairs(setting) || setting_bears_on(setting, mechanism)) {
            comparison->pairing.items[comparison->pairing.count++] = setting;
        }
    }
    for (int i = 0; i < comparison->parameters.count; i++) {
        if (parameters_bear_on(comparison->parameters.items[i], comparison->baseline_names[0])) {
            comparison->pairing.items[comparison->pairing.count++] =
                comparison->parameters.items[i];
        }
    }
    Observations *baselines = &comparison->baselines;
    baselines->items = NEW_ARRAY(Observation, results->count);
    for (Result *run = results->items; run < results->items + results->count; run++) {
        if (words_find(comparison->baseline_names, run->setup.run.mechanism) >= 0) {
            baselines->items[baselines->count++] =
                pairing_observe(comparison, run, run->setup.run.limit);
        }
    }
    qsort_r(baselines->items, (size_t)baselines->count, sizeof(Observation),
            by_pairing_then_preference, comparison);
}

Result *pairing_baseline(const Comparison *comparison, const char *name,
                         const Observation *observation) {
    const Observations *baselines = &comparison->baselines;
    Observation wanted = *observation;
    snprintf(wanted.setup.run.mechanism, sizeof wanted.setup.run.mechanism, "%s",
             name != NULL ? name : "");
    int low = 0;
    for (int high = baselines->count; low < high;) {
        int middle = low + (high - low) / 2;
        const Observation *baseline = &baselines->items[middle];
        int order = by_pairing(comparison, baseline, &wanted);
        if (order < 0 || (order == 0 && baseline->setup.run.limit < observation->setup.run.limit)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < baselines->count && by_pairing(comparison, &baselines->items[low], &wanted) == 0
               ? baselines->items[low].run
               : NULL;
}

Result *pairing_own_baseline(const Comparison *comparison, const Observation *observation) {
    return pairing_baseline(
        comparison, comparison->baseline_names[result_is_live(observation->run)], observation);
}
