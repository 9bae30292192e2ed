#include "mech/live/live_day.h"

#include "mech/live/books.h"
#include "mech/live/draws.h"
#include "mech/live/motion.h"
#include "mech/live/orders.h"
#include "mech/live/presence.h"
#include "mech/live/radio.h"
#include "mech/live/terms.h"

static void end_agents(LiveDay *day) {
    for (int agent = CENTRAL_AUTHORITY; agent < day->instance->m; agent++) {
        presence_end(day, agent);
    }
}

/* Returns whether the day has ended by itself. */
static bool live_through(LiveDay *day) {
    World *world = day->world;
    while (day->open > 0 && world_step(world)) {
    }
    if (day->open == 0) {
        end_agents(day);
        for (int s = 0; s < day->instance->m; s++) {
            motion_wind_down(&day->motions[s]);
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
    const Instance *map = day->instance;
    for (int i = 0; i < record->visits.count; i++) {
        Visit *visit = &record->visits.items[i];
        visit->missed =
            visit->reached == NOT_YET || visit->reached > day->orders[visit->city].deadline;
        record->summary.missed += visit->missed ? 1 : 0;
    }
    record->summary.wait_score = live_score(record, map);
    journal_note_lengths(&day->journal, record_lengths(record, map));
    journal_close(&day->journal);
    if (day->rules.usual != NULL) {
        books_close(record, map, day->is_selfish);
    }
}

RunStatus live_day_run(World *world, const Mechanism *mechanism, const Instance *instance) {
    LiveDay day = {world, mechanism, instance, .rules = live_rules(world->settings, instance),
                   .seed = draws_seed(world->settings, instance)};
    if (world->settings->wage > 0) {
        day.usual_costs = books_usual_costs(world->settings);
        day.rules.usual = &day.usual_costs;
        day.is_selfish = mechanism->selfish;
    }
    world->live = &day;
    world->matter = (Matter){.instance = instance};
    day.agents = NEW_ARRAY(Agent, instance->m + 1);
    day.radios = NEW_ARRAY(Radio, instance->m + 1);
    day.motions = NEW_ARRAY(Motion, instance->m);
    journal_init(&day.journal, world, instance);
    journal_note_lengths(&day.journal, day.driven);
    for (int s = 0; s < instance->m; s++) {
        motion_open(&day.motions[s], &day, s);
    }
    radios_open(&day, orders_tell);
    for (int s = 0; s < instance->m; s++) {
        motion_await_breakdown(&day.motions[s]);
    }
    orders_open(&day);
    if (mechanism->authority != NULL) {
        presence_start(&day, CENTRAL_AUTHORITY);
    }

    bool has_ended = live_through(&day);
    RunStatus status = has_ended ? world->outcome : journal_cut_short(&day.journal);
    end_agents(&day);
    engine_dismiss_agents(world->engine);
    for (int s = 0; s < instance->m; s++) {
        motion_close(&day.motions[s], has_ended);
    }
    radios_close(&day);
    sum_up(&day);
    free(day.agents);
    free(day.radios);
    free(day.motions);
    orders_close(&day);
    world->live = NULL;
    return status;
}
