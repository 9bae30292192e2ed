#include "mech/run/day.h"

#include <math.h>

#include "mech/run/feasible.h"
#include "mech/run/negotiation.h"
#include "mech/run/snapshot.h"
#include "mech/world/detail.h"
#include "sim/base/alloc.h"

typedef struct {
    World *world;
    const Mechanism *mechanism;
    Fleet fleet;
    int placed;  /* how many orders */
    Ints unseen; /* placed, and in no snapshot yet */
    RunStatus status;

    /* Of the negotiation that is due or under way. */
    enum { QUIET, OPENING, NEGOTIATING, CLOSING } stage;
    int cause; /* of its opening or closing */
    Snapshot snapshot;
    Agent *agents;
} Schedule;

static void open_negotiation(void *context);

static void open_if_needed(Schedule *day, int cause) {
    Engine *engine = day->world->engine;
    if (day->stage == QUIET && day->unseen.count > 0) {
        day->stage = OPENING;
        day->cause = cause;
        engine_appoint(engine, engine_now(engine), OPENING_PHASE,
                       (Task){.run = open_negotiation, .context = day});
    }
}

static void place_order(void *context);

static void await_order(Schedule *day) {
    const Journal *journal = &day->fleet.journal;
    if (day->placed < journal->orders.count) {
        Duration time = journal->instance->cities[journal->orders.items[day->placed]].placed;
        engine_appoint(day->world->engine, time, PLACING_PHASE,
                       (Task){.run = place_order, .context = day});
    }
}

static void place_order(void *context) {
    Schedule *day = context;
    Journal *journal = &day->fleet.journal;
    int city = journal->orders.items[day->placed++];
    ints_push(&day->unseen, city);
    open_if_needed(day, journal_note(journal, EVENT_PLACE, NOBODY, city));
    await_order(day);
}

/* Returns its plan in force, as each salesman's orders by their numbers in the day. */
static Plan end_negotiation(Schedule *day, RunStatus status) {
    World *world = day->world;
    int orders = day->snapshot.instance->n - 1 - day->snapshot.instance->m;
    APPEND(&world->record->negotiations,
           (Negotiation){world->opened, engine_now(world->engine), orders, status});
    day->status = status > day->status ? status : day->status;
    Plan plan = negotiation_close(world, day->agents);
    for (int s = 0; s < plan.m; s++) {
        Ints *route = &plan.routes[s];
        route->count--;
        for (int i = 0; i < route->count; i++) {
            route->items[i] = day->snapshot.numbers.items[route->items[i + 1]];
        }
    }
    snapshot_free(&day->snapshot);
    day->stage = QUIET;
    return plan;
}

static void close_negotiation(void *context) {
    Schedule *day = context;
    World *world = day->world;
    RunStatus status = day->stage == CLOSING ? world->outcome : RUN_LIMIT;
    Plan plan = end_negotiation(day, status);
    int closing = world->record->trace.length;
    Buffer *detail = &world->scratch;
    buffer_clear(detail);
    buffer_printf(detail, "{\"negotiation\":%d,\"status\":\"%s\",\"ahead\":[",
                  world->record->negotiations.count - 1, run_status_names[status]);
    for (int s = 0; s < plan.m; s++) {
        fleet_direct(&day->fleet, s, &plan.routes[s], closing);
        detail_add_cities(detail, &day->fleet.agendas[s].ahead, NULL);
        buffer_add(detail, s < plan.m - 1 ? "," : "]}");
    }
    plan_free(&plan);
    engine_note(world->engine, EVENT_CLOSE, NOBODY, day->cause, buffer_text(detail));
    journal_note_lengths(&day->fleet.journal, fleet_lengths(&day->fleet));
    open_if_needed(day, closing);
}

static void close_at(Schedule *day, Duration time) {
    engine_cancel(day->world->engine, CLOSING_PHASE);
    engine_appoint(day->world->engine, time, CLOSING_PHASE,
                   (Task){.run = close_negotiation, .context = day});
}

static void open_negotiation(void *context) {
    Schedule *day = context;
    World *world = day->world;
    Duration now = engine_now(world->engine);
    day->snapshot = snapshot_take(&day->fleet, &day->unseen);
    day->unseen.count = 0;
    const Instance *instance = day->snapshot.instance;
    Error error;
    if (!feasible_rows(day->mechanism, world->settings, instance, &error)) {
        world_fail(world, now, error.message);
    }
    Buffer *detail = &world->scratch;
    buffer_clear(detail);
    buffer_printf(detail, "{\"negotiation\":%d,\"orders\":%d}", world->record->negotiations.count,
                  instance->n - 1 - instance->m);
    day->cause = engine_note(world->engine, EVENT_OPEN, NOBODY, day->cause, buffer_text(detail));
    Matter matter = {.instance = instance, .city_numbers = day->snapshot.numbers.items};
    day->agents = negotiation_open(world, day->mechanism, &matter, day->cause);
    day->stage = NEGOTIATING;
    close_at(day, now + world->settings->limit);
}

static void cut_short(Schedule *day) {
    World *world = day->world;
    day->status = journal_cut_short(&day->fleet.journal);
    if (day->stage == NEGOTIATING || day->stage == CLOSING) {
        Plan dropped = end_negotiation(day, world->cut_status);
        plan_free(&dropped);
    }
    journal_note_lengths(&day->fleet.journal,
                         plan_lengths(&world->record->plan, day->fleet.journal.instance));
}

RunStatus day_run(World *world, const Mechanism *mechanism, const Instance *instance) {
    Schedule day = {.world = world, .mechanism = mechanism};
    fleet_init(&day.fleet, world, instance);
    journal_note_lengths(&day.fleet.journal, fleet_lengths(&day.fleet));
    await_order(&day);
    while (world_step(world)) {
        if (day.stage == NEGOTIATING && engine_is_at_rest(world->engine)) {
            day.stage = CLOSING;
            day.cause = world->record->trace.length - 1;
            close_at(&day, engine_now(world->engine));
        }
    }
    if (!world_stop(world)) {
        cut_short(&day);
    }
    RunSummary *summary = &world->record->summary;
    summary->negotiations = world->record->negotiations.count;
    summary->bound = NAN;
    fleet_close(&day.fleet);
    ints_free(&day.unseen);
    return day.status;
}
