#include "mech/world/journal.h"

#include "sim/base/alloc.h"
#include "sim/base/order.h"

double journal_speed(const Settings *settings, const Instance *instance, int salesman) {
    double own = instance->shifts != NULL ? instance->shifts[salesman].speed : 0;
    return own > 0 ? own : settings->travel_speed;
}

static void tell_watcher(const Journal *journal) {
    const Watcher *watcher = &journal->world->watcher;
    if (watcher->served != NULL) {
        watcher->served(watcher->context, journal->reached, journal->orders.count);
    }
}

static int placed_earlier(const void *a, const void *b, void *context) {
    const City *cities = context;
    int order = ORDER(cities[*(const int *)a].placed, cities[*(const int *)b].placed);
    return order != 0 ? order : order_ints(a, b);
}

void journal_init(Journal *journal, World *world, const Instance *instance) {
    RunRecord *record = world->record;
    *journal = (Journal){.world = world, .instance = instance};
    journal->tracks = NEW_ARRAY(Track, instance->m);
    journal->visit_of = NEW_ARRAY(int, instance->n);
    record->plan = plan_new(instance->m);
    for (int s = 0; s < instance->m; s++) {
        journal->tracks[s] = (Track){.speed = journal_speed(world->settings, instance, s)};
    }
    for (int c = 1; c < instance->n; c++) {
        int owner = instance->cities[c].first_owner;
        if (instance_is_order(instance, c)) {
            journal->visit_of[c] = record->visits.count;
            APPEND(&record->visits, (Visit){c, NOT_YET, NOT_YET, NOT_YET, .taken = NOT_YET});
            ints_push(&journal->orders, c);
        } else if (instance->cities[c].is_start) {
            journal->tracks[owner].place = c;
            ints_push(&record->plan.routes[owner], c);
        }
    }
    if (journal->orders.count > 1) {
        qsort_r(journal->orders.items, (size_t)journal->orders.count, sizeof(int), placed_earlier,
                instance->cities);
    }
    tell_watcher(journal);
}

void journal_close(Journal *journal) {
    RunSummary *summary = &journal->world->record->summary;
    Waits waits = record_waits(journal->world->record, journal->instance);
    summary->mean_wait = waits.mean;
    summary->decile9_wait = waits.decile9;
    free(journal->tracks);
    free(journal->visit_of);
    ints_free(&journal->orders);
}

Visit *journal_visit(const Journal *journal, int order) {
    return &journal->world->record->visits.items[journal->visit_of[order]];
}

int journal_note(Journal *journal, EventKind kind, int salesman, int city) {
    Track *track = salesman != NOBODY ? &journal->tracks[salesman] : &(Track){.cause = NO_CAUSE};
    Buffer *detail = &journal->world->scratch;
    buffer_clear(detail);
    buffer_add(detail, "{\"city\":");
    buffer_add_int(detail, city);
    if (kind == EVENT_LEAVE) {
        buffer_add(detail, ",\"from\":");
        buffer_add_int(detail, track->place);
    }
    buffer_add(detail, "}");
    track->cause =
        engine_note(journal->world->engine, kind, salesman, track->cause, buffer_text(detail));
    return track->cause;
}

Duration journal_leave(Journal *journal, int salesman, int city) {
    Track *track = &journal->tracks[salesman];
    journal_note(journal, EVENT_LEAVE, salesman, city);
    double distance = instance_distance(journal->instance, track->place, city);
    track->place = city;
    track->driven += distance;
    return engine_now(journal->world->engine) +
           travel_time(distance, track->speed, journal->world->settings->leg_rounding);
}

void journal_serve(Journal *journal, int order) {
    journal_visit(journal, order)->reached = engine_now(journal->world->engine);
    journal->reached++;
    tell_watcher(journal);
}

void journal_note_lengths(const Journal *journal, Lengths lengths) {
    Progress *progress = &journal->world->record->progress;
    const ProgressPoint *last = progress->count > 0 ? &progress->items[progress->count - 1] : NULL;
    if (last == NULL || last->total != lengths.total || last->longest != lengths.longest) {
        APPEND(progress,
               (ProgressPoint){engine_now(journal->world->engine), lengths.total, lengths.longest});
    }
}

RunStatus journal_cut_short(const Journal *journal) {
    World *world = journal->world;
    if (world->cut_status == RUN_LIMIT) {
        world_fail(world, engine_now(world->engine),
                   "the day would last over 10,000 hours; check --travel-speed and --service "
                   "against the unit of distance");
    }
    return world->cut_status;
}
