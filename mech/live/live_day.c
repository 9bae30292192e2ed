#include "mech/live/live_day.h"

#include <limits.h>

#include "mech/live/parts.h"

Rules live_rules(const Settings *settings, const Instance *instance) {
    double mean_speed = 0;
    for (int s = 0; s < instance->m; s++) {
        mean_speed += road_speed(settings, instance, s) / instance->m;
    }
    return (Rules){.map = instance,
                   .service = settings->service,
                   .loading = settings->loading,
                   .patience = settings->patience,
                   .leg_rounding = settings->leg_rounding,
                   .driving_weight = settings->driving_weight,
                   .mean_speed = mean_speed};
}

Shift live_shift(const Settings *settings, const Instance *instance, int salesman) {
    Shift shift = instance->shifts != NULL ? instance->shifts[salesman] : (Shift){.off = NEVER};
    shift.speed = road_speed(settings, instance, salesman);
    if (shift.capacity == 0) {
        shift.capacity = settings->capacity > 0 ? settings->capacity : INT_MAX;
    }
    return shift;
}

double live_score(const RunRecord *record, const Instance *instance) {
    double sum = 0;
    for (int i = 0; i < record->visits.count; i++) {
        const Visit *visit = &record->visits.items[i];
        sum += (double)(visit->missed ? 2 * record->summary.settings.patience
                                      : visit->reached - instance->cities[visit->city].placed);
    }
    return record->visits.count > 0 ? sum / record->visits.count / SECOND : 0;
}

void day_start_agent(LiveDay *day, int agent) {
    const Mechanism *mechanism = day->mechanism;
    Agent *self = &day->agents[agent - CENTRAL_AUTHORITY];
    agent_init(self, agent, NULL, mechanism, day->world);
    engine_add_agent(day->world->engine, agent,
                     agent == CENTRAL_AUTHORITY ? mechanism->authority : mechanism->salesman, self,
                     NO_CAUSE);
    day_radio(day, agent)->is_running = true;
    orders_tell(day, agent);
}

void day_end_agent(LiveDay *day, int agent) {
    if (day_radio(day, agent)->is_running) {
        day_radio(day, agent)->is_running = false;
        engine_dismiss_agent(day->world->engine, agent);
        agent_clear(&day->agents[agent - CENTRAL_AUTHORITY]);
    }
}

static void end_agents(LiveDay *day) {
    for (int agent = CENTRAL_AUTHORITY; agent < day->rules.map->m; agent++) {
        day_end_agent(day, agent);
    }
}

/* Returns whether the day has ended by itself. */
static bool live_through(LiveDay *day) {
    World *world = day->world;
    while (day->open > 0 && world_step(world)) {
    }
    if (day->open == 0) {
        end_agents(day);
        for (int s = 0; s < day->rules.map->m; s++) {
            van_wind_down(&day->vans[s]);
        }
        while (day->at_work > 0 && world_step(world)) {
        }
    }
    bool has_ended = day->open == 0 && day->at_work == 0;
    if (has_ended) {
        engine_lower_horizon(world->engine, day_now(day));
    }
    world_stop(world);
    return has_ended && world->cut_status == RUN_LIMIT;
}

static void sum_up(LiveDay *day) {
    RunRecord *record = day->world->record;
    const Instance *map = day->rules.map;
    for (int i = 0; i < record->visits.count; i++) {
        Visit *visit = &record->visits.items[i];
        visit->missed = visit->reached == NOT_YET ||
                        visit->reached - map->cities[visit->city].placed > day->rules.patience;
        record->summary.missed += visit->missed ? 1 : 0;
    }
    record->summary.wait_score = live_score(record, map);
    road_note_lengths(&day->road, record_lengths(record, map));
    road_close(&day->road);
}

RunStatus live_day_run(World *world, const Mechanism *mechanism, const Instance *instance) {
    LiveDay day = {world, mechanism, .rules = live_rules(world->settings, instance)};
    world->live = &day;
    world->matter = (Matter){.instance = instance};
    day.agents = NEW_ARRAY(Agent, instance->m + 1);
    day.radios = NEW_ARRAY(Radio, instance->m + 1);
    day.vans = NEW_ARRAY(Van, instance->m);
    road_init(&day.road, world, instance);
    road_note_lengths(&day.road, day.driven);
    for (int s = 0; s < instance->m; s++) {
        van_init(&day.vans[s], &day, s);
    }
    faults_begin(&day);
    orders_begin(&day);
    if (mechanism->authority != NULL) {
        day_start_agent(&day, CENTRAL_AUTHORITY);
    }

    bool has_ended = live_through(&day);
    RunStatus status = has_ended ? world->outcome : road_cut_short(&day.road);
    end_agents(&day);
    engine_dismiss_agents(world->engine);
    for (int s = 0; s < instance->m; s++) {
        van_close(&day.vans[s], has_ended);
    }
    faults_close(&day);
    sum_up(&day);
    free(day.agents);
    free(day.radios);
    free(day.vans);
    free(day.placings);
    world->live = NULL;
    return status;
}
