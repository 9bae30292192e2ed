#include "sim/view/report/statistics/group.h"

#include <math.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/order.h"
#include "sim/base/text.h"

typedef struct {
    const Comparison *comparison;
    bool read_longer_runs;
    const char *baseline;  /* of the group being built, or NULL */
    LIST_OF(Setup) values; /* one for each value of the compared setting, rising */
    Setup reference;       /* has the value at which the baseline divides all the others */
} Grouping;

static int catalogue_position(const char *name) {
    int at = 0;
    while (at < mechanism_count() && strcmp(mechanism_at(at)->name, name) != 0) {
        at++;
    }
    return at;
}

int contestant_order(const void *first, const void *second) {
    const Contestant *a = *(const Contestant *const *)first;
    const Contestant *b = *(const Contestant *const *)second;
    int order =
        catalogue_position(a->setup.run.mechanism) - catalogue_position(b->setup.run.mechanism);
    order = order != 0 ? order : strcmp(a->setup.run.mechanism, b->setup.run.mechanism);
    return order != 0 ? order : ORDER(a->variant, b->variant);
}

static bool has_variants(const Comparison *comparison, const char *mechanism) {
    return comparison->compare != NULL && parameters_bear_on(comparison->compare, mechanism);
}

static char *name_of(const Comparison *comparison, const char *mechanism, const Setup *setup) {
    OWNED Buffer name = {0};
    buffer_add(&name, mechanism);
    if (has_variants(comparison, mechanism)) {
        SettingText room;
        buffer_printf(&name, "(%s)", setting_text(comparison->compare, setup, &room));
    }
    return text_printable(name.bytes);
}

static int by_contestant(const Comparison *comparison, const Setup *a, const Setup *b) {
    int order = strcmp(a->run.mechanism, b->run.mechanism);
    return order != 0 || !has_variants(comparison, a->run.mechanism)
               ? order
               : setting_compare(comparison->compare, a, b);
}

/* How much longer than needed its run's limit was. One that was too short comes last. */
static uint64_t excess(const Observation *observation) {
    return (uint64_t)(observation->run->setup.run.limit - observation->setup.run.limit);
}

static int by_contestant_then_trial(const void *first, const void *second, void *grouping) {
    const Observation *a = first;
    const Observation *b = second;
    int order = by_contestant(((Grouping *)grouping)->comparison, &a->setup, &b->setup);
    order = order != 0 ? order : trial_compare(a->trial, b->trial);
    order = order != 0 ? order : ORDER(excess(a), excess(b));
    order = order != 0 ? order : ORDER(a->borrowed, b->borrowed);
    return order != 0 ? order : pairing_prefer(a->run, b->run);
}

static double value_of(const Observation *observation, Measure measure) {
    if (measure == RATIO) {
        return observation->ratio;
    }
    return observation->gave_up && measure_rewards_giving_up(measure)
               ? NAN
               : measure_of(measure, observation->run, observation->setup.run.limit);
}

/* Adds it with its ratio, and its baseline's run too: that competes even if it was not chosen. */
static void admit(const Grouping *grouping, Group *group, Observation seen, Observations *all) {
    const Comparison *comparison = grouping->comparison;
    Observation wanted = seen;
    if (comparison->compare != NULL) {
        setting_copy(comparison->compare, &grouping->reference, &wanted.setup);
    }
    Result *run = pairing_baseline(comparison, grouping->baseline, &wanted);
    double value = value_of(&seen, group->measure);
    group->doubts[DOUBT_NO_MEASURE] += isnan(value) != 0;
    if (grouping->baseline == NULL) {
        seen.ratio = value;
    } else if (run == NULL) {
        group->doubts[DOUBT_NO_BASELINE]++;
    } else if (run->setup.run.limit != wanted.setup.run.limit && !grouping->read_longer_runs) {
        group->doubts[DOUBT_LONGER_BASELINE]++;
    } else {
        Observation baseline = pairing_observe(comparison, run, wanted.setup.run.limit);
        double divisor = value_of(&baseline, group->measure);
        seen.ratio = value == divisor ? 1 : divisor > 0 ? value / divisor : NAN;
        seen.derived |= baseline.derived;
        group->doubts[DOUBT_ZERO_BASELINE] += divisor == 0 && value > 0;
        baseline.ratio = isnan(divisor) ? NAN : 1;
        baseline.borrowed = true;
        APPEND(all, baseline);
    }
    APPEND(all, seen);
}

/* Of the known values, each instance gives its first k, k being the fewest that any has. `spare`,
 * unless NULL, counts the others. */
static Sample sample_of(const Observation *seen, int count, Measure measure, int *spare) {
    Sample sample = {NEW_ARRAY(Trial, count), NEW_ARRAY(double, count), 0, 0};
    OWNED int *starts = NEW_ARRAY(int, count + 1);
    int known = 0;
    for (int i = 0; i < count; i++) {
        sample.trials[known] = seen[i].trial;
        sample.values[known] = value_of(&seen[i], measure);
        if (!isnan(sample.values[known])) {
            sample.instances +=
                known == 0 || sample.trials[known - 1].instance != seen[i].trial.instance;
            starts[sample.instances] = ++known;
        }
    }
    for (int i = 0; i < sample.instances; i++) {
        int repeats = starts[i + 1] - starts[i];
        sample.repeats = i == 0 || repeats < sample.repeats ? repeats : sample.repeats;
    }
    for (int i = 0; i < sample.instances * sample.repeats; i++) {
        int from = starts[i / sample.repeats] + i % sample.repeats;
        sample.trials[i] = sample.trials[from];
        sample.values[i] = sample.values[from];
    }
    if (spare != NULL) {
        *spare = known - sample.instances * sample.repeats;
    }
    return sample;
}

static void sample_free(Sample *sample) {
    free(sample->trials);
    free(sample->values);
}

static void summarise(Contestant *contestant, Group *group, const Observation *seen, int count) {
    int spare_values = 0;
    int spare_ratios = 0;
    contestant->sample = sample_of(seen, count, group->measure, &spare_values);
    Sample ratios = sample_of(seen, count, RATIO, &spare_ratios);
    group->doubts[DOUBT_SPARE_REPEATS] += spare_values > spare_ratios ? spare_values : spare_ratios;
    contestant->instances = ratios.instances;
    for (Quantile q = 0; q < QUANTILE_OVERALL; q++) {
        contestant->quantiles[q] = estimate_with_interval(
            ratios.values, ratios.instances, ratios.repeats, q == QUANTILE_MEDIAN ? 0.5 : 0.9);
    }
    sample_free(&ratios);
    for (Measure measure = MEASURE_SCORE; measure < MEASURE_COUNT; measure++) {
        Sample sample = sample_of(seen, count, measure, NULL);
        bool is_loaded = measure < MEASURE_LATE || measure == group->measure;
        contestant->medians[measure] =
            is_loaded ? estimate_quantile(sample.values, sample.instances * sample.repeats, 0.5)
                      : NAN;
        sample_free(&sample);
    }
    const Sample *sample = &contestant->sample;
    double late = 0;
    double orders = 0;
    for (int i = 0, kept = 0; i < count && kept < sample->instances * sample->repeats; i++) {
        if (trial_compare(seen[i].trial, sample->trials[kept]) == 0) {
            late += sample->values[kept++] * seen[i].run->orders;
            orders += seen[i].run->orders;
            contestant->statuses[seen[i].run->record.summary.status]++;
            contestant->derived |= seen[i].derived;
        }
    }
    bool is_share = group->headline == QUANTILE_OVERALL && orders > 0;
    contestant->quantiles[QUANTILE_OVERALL] = (Estimate){is_share ? late / orders : NAN, NAN, NAN};
}

static void add_contestant(const Grouping *grouping, Group *group, const Observation *seen,
                           int count, Trial shown) {
    const Comparison *comparison = grouping->comparison;
    const char *mechanism = seen->setup.run.mechanism;
    Contestant contestant = {name_of(comparison, mechanism, &seen->setup), .setup = group->setup};
    memcpy(contestant.setup.run.mechanism, mechanism, sizeof contestant.setup.run.mechanism);
    if (comparison->compare != NULL) {
        setting_copy(comparison->compare, &seen->setup, &contestant.setup);
    }
    for (int i = 0; i < grouping->values.count && has_variants(comparison, mechanism); i++) {
        contestant.variant +=
            setting_compare(comparison->compare, &grouping->values.items[i], &seen->setup) < 0;
    }
    summarise(&contestant, group, seen, count);
    contestant.gave_up = seen->gave_up;
    for (int i = 0; i < count; i++) {
        contestant.missed_share += seen[i].run->missed_share / count;
        if (trial_compare(seen[i].trial, shown) == 0) {
            contestant.shown_run = seen[i].run->id;
            contestant.shown_ratio = grouping->baseline != NULL ? seen[i].ratio : NAN;
        }
    }
    bool is_barred = contestant.gave_up && measure_rewards_giving_up(group->measure);
    group->doubts[DOUBT_GAVE_UP] += is_barred;
    group->doubts[DOUBT_UNEVEN] |= !is_barred && contestant.sample.instances != group->instances;
    APPEND(&group->contestants, contestant);
}

static int by_number(const void *first, const void *second) {
    const Observation *a = first;
    const Observation *b = second;
    int order = strcmp(a->setup.cities, b->setup.cities);
    order = order != 0 ? order : ORDER(a->setup.instance.number, b->setup.instance.number);
    return order != 0 ? order : trial_compare(a->trial, b->trial);
}

/* Counts the instances, and chooses the first of the trials that have the most contestants. */
static Trial survey(Group *group, const Observations *all) {
    OWNED Observation *sorted = NEW_ARRAY(Observation, all->count);
    memcpy(sorted, all->items, (size_t)all->count * sizeof *sorted);
    qsort(sorted, (size_t)all->count, sizeof *sorted, by_number);
    Trial shown = {0};
    for (int i = 0, alike = 0, most = 0; i < all->count; i++) {
        const char *source = sorted[i].setup.cities;
        int number = sorted[i].setup.instance.number;
        if (i == 0 || sorted[i].trial.instance != sorted[i - 1].trial.instance) {
            group->instances++;
            group->doubts[DOUBT_CHANGED_FILE] |= i > 0 &&
                                                 number == sorted[i - 1].setup.instance.number &&
                                                 strcmp(source, sorted[i - 1].setup.cities) == 0;
        }
        alike = i > 0 && by_number(&sorted[i], &sorted[i - 1]) == 0 ? alike + 1 : 1;
        if (alike > most) {
            most = alike;
            shown = sorted[i].trial;
            group->shown_number = number;
            group->shown_source = source;
        }
    }
    return shown;
}

/* Sorts them, and keeps the preferred one of each contestant and trial. */
static void keep_preferred(Grouping *grouping, Observations *all) {
    qsort_r(all->items, (size_t)all->count, sizeof *all->items, by_contestant_then_trial, grouping);
    int kept = 1;
    for (int i = 1; i < all->count; i++) {
        const Observation *last = &all->items[kept - 1];
        if (trial_compare(last->trial, all->items[i].trial) != 0 ||
            by_contestant(grouping->comparison, &last->setup, &all->items[i].setup) != 0) {
            all->items[kept++] = all->items[i];
        }
    }
    all->count = kept;
}

/* Each contestant's observations, by rising trial, as parts of the group's. */
typedef LIST_OF(Observations) Entrants;

static Entrants split_by_contestant(const Comparison *comparison, const Observations *all) {
    Entrants entrants = {0};
    for (Observation *seen = all->items; seen < all->items + all->count; seen++) {
        if (seen == all->items || by_contestant(comparison, &seen[-1].setup, &seen->setup) != 0) {
            APPEND(&entrants, (Observations){.items = seen});
        }
        entrants.items[entrants.count - 1].count++;
    }
    return entrants;
}

/* What share of the orders `a` misses beyond `b`, on average over the trials that both ran. */
static double missed_beyond(const Observations *a, const Observations *b) {
    double sum = 0;
    int shared = 0;
    for (int i = 0, k = 0; i < a->count && k < b->count;) {
        int order = trial_compare(a->items[i].trial, b->items[k].trial);
        sum += order == 0 ? a->items[i].run->missed_share - b->items[k].run->missed_share : 0;
        shared += order == 0;
        i += order <= 0;
        k += order >= 0;
    }
    return shared > 0 ? sum / shared : 0;
}

static void mark_giving_up(const Grouping *grouping, Group *group, const Entrants *entrants,
                           Observations *own) {
    bool gave_up = false;
    for (int i = 0; i < entrants->count; i++) {
        gave_up |= measure_is_giving_up(missed_beyond(own, &entrants->items[i]));
    }
    for (int i = 0; i < own->count; i++) {
        own->items[i].gave_up = gave_up;
    }
    if (gave_up && group->baseline != NULL && measure_rewards_giving_up(group->measure)) {
        OWNED char *name =
            name_of(grouping->comparison, own->items->setup.run.mechanism, &own->items->setup);
        group->doubts[DOUBT_BASELINE_GAVE_UP] |= strcmp(name, group->baseline) == 0;
    }
}

/* Where planners and live mechanisms meet, the live centre is the centre if it is among them. */
static void choose_kind(Grouping *grouping, Group *group, const Observation *chosen, int count) {
    const Comparison *comparison = grouping->comparison;
    int live = 0;
    bool dispatches = false;
    for (int i = 0; i < count; i++) {
        live += result_is_live(chosen[i].run);
        dispatches |= strcmp(chosen[i].setup.run.mechanism, LIVE_CENTRE) == 0;
    }
    bool is_live = dispatches || live == count;
    group->centre = is_live ? LIVE_CENTRE : REFERENCE_MECHANISM;
    group->measure =
        live > 0 ? comparison->measure : measure_resolve(comparison->measure, &group->setup);
    group->headline = group->measure == MEASURE_LATE ? QUANTILE_OVERALL : QUANTILE_MEDIAN;
    grouping->baseline = comparison->baseline_names[is_live];
    if (grouping->baseline != NULL) {
        group->baseline = name_of(comparison, grouping->baseline, &grouping->reference);
    }
}

static Group build_group(Grouping *grouping, const Observation *chosen, int count) {
    const Comparison *comparison = grouping->comparison;
    Group group = {.setup = chosen->setup,
                   .recorded = comparison->recorded,
                   .worst_until = NAN,
                   .best_from = NAN};
    group.title = conditions_title(&group.setup, &comparison->shared, &comparison->varying);
    choose_kind(grouping, &group, chosen, count);
    OWNED Observations all = {NEW_ARRAY(Observation, count), 0, count};
    for (int i = 0; i < count; i++) {
        admit(grouping, &group, chosen[i], &all);
    }
    keep_preferred(grouping, &all);
    Trial shown = survey(&group, &all);
    OWNED Entrants entrants = split_by_contestant(comparison, &all);
    for (int i = 0; i < entrants.count; i++) {
        mark_giving_up(grouping, &group, &entrants, &entrants.items[i]);
    }
    for (Observation *seen = all.items; seen < all.items + all.count; seen++) {
        if (group.doubts[DOUBT_BASELINE_GAVE_UP] || isnan(value_of(seen, group.measure))) {
            seen->ratio = NAN;
        }
    }
    for (int i = 0; i < entrants.count; i++) {
        add_contestant(grouping, &group, entrants.items[i].items, entrants.items[i].count, shown);
    }
    return group;
}

/* The reference is the default, or else the lowest value. */
static void find_values(Grouping *grouping, Observations *observations) {
    const SettingList compared = {{grouping->comparison->compare}, 1};
    observations_sort(observations, compared);
    for (int i = 0; i < observations->count; i += observations_alike(observations, i, &compared)) {
        const Setup *value = &observations->items[i].setup;
        APPEND(&grouping->values, *value);
        if (i == 0 || (compared.items[0]->type != TYPE_PARAMETER &&
                       setting_is_default(compared.items[0], value))) {
            grouping->reference = *value;
        }
    }
}

void groups_add(Groups *groups, const Comparison *comparison, Observations *observations,
                bool read_longer_runs) {
    Grouping grouping = {.comparison = comparison, .read_longer_runs = read_longer_runs};
    if (comparison->compare != NULL) {
        find_values(&grouping, observations);
    }
    observations_sort(observations, comparison->shared);
    for (int start = 0, count = 0; start < observations->count; start += count) {
        count = observations_alike(observations, start, &comparison->shared);
        Group group = build_group(&grouping, observations->items + start, count);
        APPEND(groups, group);
    }
    free(grouping.values.items);
}

int group_order(const void *a, const void *b, void *list) {
    return conditions_compare(list, &(*(const Group *const *)a)->setup,
                              &(*(const Group *const *)b)->setup);
}

Group **groups_sorted(const Groups *groups, SettingList list) {
    Group **sorted = NEW_ARRAY(Group *, groups->count);
    for (int i = 0; i < groups->count; i++) {
        sorted[i] = &groups->items[i];
    }
    qsort_r(sorted, (size_t)groups->count, sizeof(Group *), group_order, &list);
    return sorted;
}

const Contestant *group_find(const Group *group, const char *name) {
    for (int i = 0; i < group->contestants.count; i++) {
        if (strcmp(group->contestants.items[i].name, name) == 0) {
            return &group->contestants.items[i];
        }
    }
    return NULL;
}

void groups_free(Groups *groups) {
    for (Group *group = groups->items; group != NULL && group < groups->items + groups->count;
         group++) {
        for (int i = 0; i < group->contestants.count; i++) {
            Contestant *contestant = &group->contestants.items[i];
            sample_free(&contestant->sample);
            free(contestant->name);
            free(contestant->tests);
            free(contestant->letters);
        }
        free(group->contestants.items);
        free(group->title);
        free(group->line);
        free(group->best_line);
        free(group->lettered_line);
        free(group->baseline);
    }
    free(groups->items);
}
