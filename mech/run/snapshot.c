#include "mech/run/snapshot.h"

#include "mech/world/excerpt.h"

static City *add_city(Snapshot *snapshot, int number, int owner) {
    City *city = &snapshot->instance->cities[snapshot->numbers.count];
    *city = (City){.name = city->name, .first_owner = owner, .pickup = NO_PICKUP};
    ints_push(&snapshot->numbers, number);
    return city;
}

static double distance_within(const Settings *settings, Duration time) {
    return (double)time / (3600.0 * SECOND) * settings->travel_speed;
}

Snapshot snapshot_take(const Fleet *fleet, const Ints *new_orders) {
    const Instance *day = fleet->journal.instance;
    const Settings *settings = fleet->journal.world->settings;
    Duration now = engine_now(fleet->journal.world->engine);
    int n = 1 + day->m + new_orders->count;
    for (int s = 0; s < day->m; s++) {
        n += fleet->agendas[s].ahead.count;
    }
    Snapshot snapshot = {.instance = instance_new(day->source, n, day->m)};
    add_city(&snapshot, DEPOT, -1);
    for (int s = 0; s < day->m; s++) {
        const Track *track = &fleet->journal.tracks[s];
        add_city(&snapshot, track->place, s)->head_start =
            distance_within(settings, track->free_at > now ? track->free_at - now : 0);
    }
    for (int s = 0; s < day->m; s++) {
        for (int i = 0; i < fleet->agendas[s].ahead.count; i++) {
            add_city(&snapshot, fleet->agendas[s].ahead.items[i], s);
        }
    }
    for (int i = 0; i < new_orders->count; i++) {
        add_city(&snapshot, new_orders->items[i], day->cities[new_orders->items[i]].first_owner);
    }
    instance_set_starts(snapshot.instance, STARTS_OWN);
    snapshot.instance->ends = day->ends;
    snapshot.instance->stay = distance_within(settings, settings->service);
    excerpt_copy_map(snapshot.instance, day, snapshot.numbers.items);
    return snapshot;
}

void snapshot_free(Snapshot *snapshot) {
    instance_free(snapshot->instance);
    ints_free(&snapshot->numbers);
    *snapshot = (Snapshot){0};
}
