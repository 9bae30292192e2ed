#include "sim/study/idle.h"

#define SETS(setting, field) ((setting)->member == offsetof(Setup, field))

static bool fleet_overrides(const Setting *setting, const Instance *instance) {
    bool overrides = instance->shifts != NULL;
    for (int s = 0; overrides && s < instance->m; s++) {
        overrides = (SETS(setting, run.travel_speed) && instance->shifts[s].speed > 0) ||
                    (SETS(setting, run.capacity) && instance->shifts[s].capacity > 0);
    }
    return overrides;
}

static const char *idle_for_cities(const Setting *setting, const Setup *setup,
                                   const Instance *instance) {
    if ((SETS(setting, reading.matrix) || SETS(setting, reading.columns) ||
         SETS(setting, reading.coordinates)) &&
        setup->cities == NULL && (setup->reading.fleet == NULL || SETS(setting, reading.matrix))) {
        return "without --cities";
    }
    if (SETS(setting, instance.distance_rule) && setup->instance.distance_rule == DISTANCE_TSPLIB &&
        instance->metric != METRIC_EUC_2D) {
        return "here, since it rounds only straight lines on the plane";
    }
    if (SETS(setting, instance.starts) && setup->instance.starts != instance->starts) {
        return "with a fleet, whose salesmen start at their own places";
    }
    if (fleet_overrides(setting, instance)) {
        return "here, since each salesman of the fleet has his own";
    }
    if ((SETS(setting, run.capacity) || SETS(setting, run.loading) || SETS(setting, run.idle)) &&
        instance->day.kind != DAY_NONE && instance->pickups == PICKUPS_NONE) {
        return "without --pickups, since each order is then a trip of its own";
    }
    return setting->needs_day && instance->day.kind == DAY_NONE ? "without --day" : NULL;
}

static const char *idle_for_mechanism(const Setting *setting, const Mechanism *mechanism,
                                      const Settings *settings) {
    bool is_silent = mechanism->authority == NULL && mechanism->salesman->signals[0] == NULL;
    if (!setting_bears_on(setting, mechanism) || (SETS(setting, run.latency) && is_silent)) {
        return "on the mechanisms that are run";
    }
    if (mechanism->program != NULL &&
        (SETS(setting, run.limit) || SETS(setting, run.effort) || SETS(setting, run.idle) ||
         SETS(setting, run.driving_weight))) {
        return "on a mechanism of your own";
    }
    if (SETS(setting, run.heartbeat) && !settings_have_faults(settings)) {
        return "without a fault";
    }
    if (SETS(setting, run.spell) && settings->offline == 0 && settings->ca_offline == 0) {
        return "without --offline or --ca-offline";
    }
    if (SETS(setting, run.effort) && !mechanism->is_live &&
        settings->objective == OBJECTIVE_TOTAL) {
        return "under --objective total, where a search goes on until its proof or the limit";
    }
    return NULL;
}

void idle_observe(IdleOptions *idle, Key axis, const Setup *setup, const GridRun *run) {
    if (idle->has_effect[axis]) {
        return;
    }
    const char *cause = idle_for_cities(key_setting(axis), setup, run->instance);
    idle->cause[axis] =
        cause != NULL ? cause : idle_for_mechanism(key_setting(axis), run->mechanism, &setup->run);
    idle->has_effect[axis] = idle->cause[axis] == NULL;
}

void idle_add_notes(const IdleOptions *idle, Buffer *notes) {
    for (Key axis = FIRST_AXIS; axis < key_count(); axis++) {
        if (idle->cause[axis] != NULL) {
            buffer_printf(notes, "--%s has no effect %s\n", key_name(axis), idle->cause[axis]);
        }
    }
}
