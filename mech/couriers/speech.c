/* When a courier speaks, and what he says. */
#include "mech/couriers/courier.h"
#include "mech/world/detail.h"

/* Where links fail apart, one may hear what another has not. */
static bool relays(const Settings *settings) {
    return settings->loss > 0 || settings->range > 0 || settings->offline > 0;
}

static bool has_news(const Agent *self) {
    const Courier *courier = courier_of(self);
    const Status *said = courier->said;
    Vehicle vehicle = live_vehicle(self);
    if (said == NULL || said->vehicle.place != vehicle.place ||
        (said->vehicle.free_at != vehicle.free_at && vehicle.free_at > agent_now(self)) ||
        said->forgotten + said->closed.count != courier->forgotten + courier->closed.count ||
        said->follows != courier->follows || !ints_equal(&said->plan, &courier->plan) ||
        said->version != courier->version) {
        return true;
    }
    for (int at = 0; at < said->plan.count; at++) {
        int order = said->plan.items[at];
        if (order != END_OF_TRIP && said->bids[at] != courier->bids[order]) {
            return true;
        }
    }
    return false;
}

static void renew_status(Agent *self, bool is_news) {
    Courier *courier = courier_of(self);
    Ints *closed = &courier->closed;
    while (closed->count > 0 &&
           agent_now(self) - self->map->cities[*closed->items].placed > self->settings->patience) {
        ints_remove(closed, *closed->items);
        courier->forgotten++;
    }
    const Status *last = courier->said != NULL ? courier->said : &(Status){0};
    Status *status = NEW(Status);
    *status = (Status){.holders = 1,
                       .salesman = self->id,
                       .number = last->number + 1,
                       .edition = last->edition + (is_news ? 1 : 0),
                       .made = agent_now(self),
                       .vehicle = live_vehicle(self),
                       .plan = ints_copy(&courier->plan),
                       .bids = NEW_ARRAY(double, courier->plan.count),
                       .closed = ints_copy(closed),
                       .forgotten = courier->forgotten,
                       .version = courier->version,
                       .follows = courier->follows};
    demand_assign(&status->demand, &courier->demand);
    for (int at = 0; at < status->plan.count; at++) {
        int order = status->plan.items[at];
        status->bids[at] = order != END_OF_TRIP ? courier->bids[order] : 0;
    }
    status_release(courier->said);
    courier->said = status;
}

/* His status, and those of others that he has learnt since that time. */
static Message bulletin_since(Agent *self, Duration since) {
    const Courier *courier = courier_of(self);
    Bulletin bulletin = {0};
    APPEND(&bulletin, status_hold(courier->said));
    const Ints *known =
        since != NEVER && relays(self->settings) ? roster_salesmen(self) : &(Ints){0};
    for (int i = 0; i < known->count; i++) {
        const Peer *peer = &courier->roster.peers[known->items[i]];
        if (peer->learnt >= since) {
            APPEND(&bulletin, status_hold(peer->status));
        }
    }
    return bulletin_message(bulletin);
}

static void speak_by(Agent *self, Duration time) {
    Courier *courier = courier_of(self);
    if (settings_have_faults(self->settings) && time < courier->next_word) {
        courier->next_word = time;
        live_after(self, time - agent_now(self), TIME_TO_SPEAK, (Message){0});
    }
}

static void await_next_word(Agent *self) {
    const Courier *courier = courier_of(self);
    speak_by(self, courier->next_heartbeat);
    if (courier->repeats > 0) {
        speak_by(self, agent_now(self) + SECOND);
    }
}

void courier_tell(Agent *self) {
    if (!has_news(self)) {
        return;
    }
    Courier *courier = courier_of(self);
    if (courier->said == NULL) {
        courier->next_heartbeat = agent_now(self) + self->settings->heartbeat;
    }
    renew_status(self, true);
    Buffer *fields = &self->world->scratch;
    buffer_clear(fields);
    buffer_add(fields, ",\"trips\":");
    detail_add_trips(fields, &courier->plan);
    live_send(self, EVERYBODY, STATUS, bulletin_since(self, NEVER), buffer_text(fields));
    courier->repeats = link_tries(self->settings, 1) - 1;
    await_next_word(self);
}

void speak_if_time(Agent *self, const Message *message) {
    (void)message;
    Courier *courier = courier_of(self);
    Duration now = agent_now(self);
    if (courier->next_word > now) {
        return;
    }
    courier->next_word = NEVER;
    Duration since = now - link_tries(self->settings, 1) * SECOND;
    if (now >= courier->next_heartbeat) {
        courier->next_heartbeat = now + self->settings->heartbeat;
        courier_act(self);
        renew_status(self, false);
        since = 0;
    }
    live_send(self, EVERYBODY, STATUS, bulletin_since(self, since), NULL);
    courier->repeats -= courier->repeats > 0 ? 1 : 0;
    await_next_word(self);
}

static void answer(Agent *self, int to) {
    renew_status(self, has_news(self));
    live_send(self, to, STATUS, bulletin_since(self, 0), NULL);
}

void courier_hear(Agent *self, const Message *message, OnStatus *on_status) {
    const Settings *settings = self->settings;
    Courier *courier = courier_of(self);
    const Bulletin *bulletin = message->body;
    const Demand *demand = &bulletin->items[0]->demand;
    bool was_silent = roster_hear(self, message, on_status);
    courier->heard_others = agent_now(self);
    bool knows_more = settings->idle == IDLE_MOVE && courier->demand.total > demand->total;
    bool has_claims =
        !courier->needs_centre && (courier->plan.count > 0 || settings_have_faults(settings));
    if (was_silent && (knows_more || has_claims) && !has_news(self)) {
        answer(self, message->from);
    }
    if (demand->total > courier->demand.total) {
        demand_assign(&courier->demand, demand);
    }
    for (int i = 0; settings->range > 0 && i < bulletin->count; i++) {
        if (courier->roster.peers[bulletin->items[i]->salesman].learnt == agent_now(self)) {
            speak_by(self, agent_now(self) + SECOND);
        }
    }
}

void hear_status(Agent *self, const Message *message) {
    courier_hear(self, message, NULL);
}

void hear_centre(Agent *self, const Message *message) {
    Courier *courier = courier_of(self);
    bool was_silent = is_silent(self, courier->heard_centre);
    bool is_asked = message->signal == LIST && courier->said->made < agent_now(self);
    courier->heard_centre = agent_now(self);
    if ((was_silent || is_asked) && settings_have_faults(self->settings) && !has_news(self)) {
        answer(self, CENTRAL_AUTHORITY);
    }
}
