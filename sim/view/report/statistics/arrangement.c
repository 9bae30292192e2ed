#include "sim/view/report/statistics/arrangement.h"

#include <string.h>

#include "sim/base/words.h"
#include "store/settings/params.h"

static bool varies(const Setting *setting, const Observations *runs) {
    const Setup *first = NULL;
    FOR_EACH(seen, *runs) {
        if (setting->type != TYPE_PARAMETER ||
            parameters_bear_on(setting, seen->setup.run.mechanism)) {
            first = first != NULL ? first : &seen->setup;
            if (setting_compare(setting, first, &seen->setup) != 0) {
                return true;
            }
        }
    }
    return false;
}

/* A name that a setting and a parameter share means the one that varies. */
static bool find_condition(const Comparison *comparison, const char *option, const char *name,
                           const Setting **found, Error *error) {
    const SettingList *all = &comparison->shared;
    if (name == NULL) {
        return true;
    }
    const char *bare =
        strncmp(name, PARAM_PREFIX, strlen(PARAM_PREFIX)) == 0 ? name + strlen(PARAM_PREFIX) : name;
    OWNED Buffer full = {0};
    buffer_printf(&full, "%s%s", setting_find(bare) != NULL ? PARAM_PREFIX : "", bare);
    const Setting *parameter = conditions_find(&comparison->parameters, full.bytes);
    const Setting *setting = conditions_have(all, setting_find(name)) ? setting_find(name) : NULL;
    bool is_tuned = conditions_have(&comparison->varying, parameter);
    if (is_tuned && conditions_have(&comparison->varying, setting)) {
        return USER_ERROR(error,
                          "--%s: both the setting %s and the parameter vary; write %s for the "
                          "parameter, or choose one of its values with --param",
                          option, name, full.bytes);
    }
    *found = setting == NULL || is_tuned ? parameter : setting;
    const char *names[COUNT_OF(all->items) + 1] = {NULL};
    for (int i = 0; i < all->count; i++) {
        names[i] = all->items[i]->name;
    }
    int position = 0;
    if (*found == NULL && !words_choose(names, "setting", name, &position, error)) {
        error_prefix(error, "--%s: ", option);
        return false;
    }
    *found = *found != NULL ? *found : all->items[position];
    return true;
}

/* Which conditions there are, which vary, and which the request names. */
static bool find_conditions(Report *report, const Observations *runs, Error *error) {
    const ReportRequest *request = report->request;
    Comparison *comparison = &report->comparison;
    SettingList *all = &comparison->shared;
    *all = conditions_all();
    for (int i = 0; i < comparison->parameters.count; i++) {
        all->items[all->count++] = comparison->parameters.items[i];
    }
    for (int i = 0; i < all->count; i++) {
        if (varies(all->items[i], runs)) {
            comparison->varying.items[comparison->varying.count++] = all->items[i];
        }
    }
    if (!find_condition(comparison, "x", request->x, &report->x, error) ||
        !find_condition(comparison, "y", request->y, &report->y, error) ||
        !find_condition(comparison, "compare", request->compare, &comparison->compare, error)) {
        return false;
    }
    *all = conditions_without(*all, comparison->compare);
    const SettingList named = {{report->x, report->y, comparison->compare}, 3};
    if (request->over_source && conditions_have(&named, setting_find("source"))) {
        return USER_ERROR(
            error, "--over source makes the files one group, so they cannot be told apart too");
    }
    return report->x == NULL ||
           (report->x != report->y && report->x != comparison->compare &&
            (report->y == NULL || report->y != comparison->compare)) ||
           USER_ERROR(error, "--x, --y and --compare need different settings");
}

/* Whether the settings by which the runs are sorted decide this one. */
static bool follows(const Observations *sorted, const SettingList *by, const Setting *setting) {
    for (int i = 1; i < sorted->count; i++) {
        const Setup *a = &sorted->items[i - 1].setup;
        const Setup *b = &sorted->items[i].setup;
        if (conditions_compare(by, a, b) == 0 && setting_compare(setting, a, b) != 0) {
            return false;
        }
    }
    return true;
}

/* What a file can give no longer keeps groups apart, unless some file was run with two values. */
static void join_sources(Report *report, Observations *runs) {
    static const char *const given[] = {"cities",   "depot",        "size",
                                        "salesmen", "travel-speed", "service",
                                        "loading",  "patience",     "leg-rounding"};
    Comparison *comparison = &report->comparison;
    const SettingList source = {{setting_find("cities")}, 1};
    observations_sort(runs, source);
    for (int i = 0; i < COUNT_OF(given); i++) {
        const Setting *setting = setting_find(given[i]);
        if (conditions_have(&comparison->varying, setting) && setting != report->x &&
            setting != report->y && setting != comparison->compare &&
            follows(runs, &source, setting)) {
            comparison->shared = conditions_without(comparison->shared, setting);
            comparison->by_file.items[comparison->by_file.count++] = setting;
        }
    }
}

/* A file's days form one group whatever their sizes, unless some day was run with two. */
static void join_days(Report *report, const Observations *runs) {
    Comparison *comparison = &report->comparison;
    OWNED Observations days = {0};
    FOR_EACH(seen, *runs) {
        if (conditions_is_one_of_days(&seen->setup)) {
            APPEND(&days, *seen);
        }
    }
    const SettingList own = conditions_of_days();
    SettingList same_day = conditions_all();
    for (int i = 0; i < own.count; i++) {
        same_day = conditions_without(same_day, own.items[i]);
    }
    same_day.items[same_day.count++] = setting_find("instance");
    observations_sort(&days, same_day);
    for (int i = 0; i < own.count; i++) {
        const Setting *setting = own.items[i];
        if (varies(setting, &days) && setting != report->x && setting != report->y &&
            setting != comparison->compare && follows(&days, &same_day, setting)) {
            comparison->by_day.items[comparison->by_day.count++] = setting;
        }
    }
}

bool arrangement_make(Report *report, Observations *runs, Error *error) {
    Comparison *comparison = &report->comparison;
    if (!parameters_find(&comparison->parameters, &report->results, error) ||
        !find_conditions(report, runs, error)) {
        return false;
    }
    if (report->request->over_source) {
        join_sources(report, runs);
    }
    join_days(report, runs);
    FOR_EACH(seen, *runs) { /* now that it is known how instances pair */
        *seen = pairing_observe(comparison, seen->run, seen->setup.run.limit);
    }
    pairing_spread(comparison, runs);
    return true;
}
