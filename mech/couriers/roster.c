#include "mech/couriers/roster.h"

#include <math.h>

#include "mech/live/live_day.h"

/* The chance that all tries fail. */
#define RISK 0.01
/* In heartbeats. One who is out of touch drives on, so his orders are not taken in haste. */
enum { GRACE = 30, GRACE_IF_HE_MAY_BE_BROKEN = 10, LONGEST_INSISTENCE = 4 };
/* How many pass a claim on, a second each, before most have it. */
enum { RELAYS = 2 };

void roster_init(Agent *self) {
    Roster *roster = roster_of(self);
    roster->of_authority = self->id == CENTRAL_AUTHORITY;
    roster->peers = NEW_ARRAY(Peer, self->salesmen);
    roster->is_closed = NEW_ARRAY(bool, self->map->n);
    for (int s = 0; s < self->salesmen; s++) {
        roster->peers[s].heard = NOT_YET;
    }
}

void roster_free(Roster *roster) {
    for (int i = 0; i < roster->known.count; i++) {
        status_release(roster->peers[roster->known.items[i]].status);
    }
    free(roster->peers);
    free(roster->is_closed);
    ints_free(&roster->known);
    ints_free(&roster->heard);
}

bool roster_is_open(const Agent *self, int order) {
    return !roster_of(self)->is_closed[order] &&
           agent_now(self) - self->map->cities[order].placed <= self->settings->patience;
}

const Ints *roster_open_orders(Agent *self) {
    Ints *heard = &roster_of(self)->heard;
    int kept = 0;
    for (int i = 0; i < heard->count; i++) {
        int order = heard->items[i];
        if (roster_is_open(self, order)) {
            /* All but the newest are in place already. */
            int at = kept++;
            for (; at > 0 && heard->items[at - 1] > order; at--) {
                heard->items[at] = heard->items[at - 1];
            }
            heard->items[at] = order;
        }
    }
    heard->count = kept;
    return heard;
}

bool roster_prune(const Agent *self, Ints *list) {
    int count = list->count;
    for (int at = count - 1; at >= 0; at--) {
        if (at < list->count && list->items[at] != END_OF_TRIP &&
            !roster_is_open(self, list->items[at])) {
            list_remove(list, list->items[at]);
        }
    }
    return list->count < count;
}

static bool is_long_gone(const Agent *self, const Status *status) {
    return agent_now(self) - self->settings->patience - self->settings->latency >
           status->vehicle.off;
}

const Ints *roster_salesmen(Agent *self) {
    Roster *roster = roster_of(self);
    int kept = 0;
    for (int i = 0; i < roster->known.count; i++) {
        Peer *peer = &roster->peers[roster->known.items[i]];
        if (is_long_gone(self, peer->status)) {
            status_release(peer->status);
            peer->status = NULL;
        } else {
            roster->known.items[kept++] = roster->known.items[i];
        }
    }
    roster->known.count = kept;
    return &roster->known;
}

static void learn(Agent *self, Status *status, OnStatus *on_status) {
    Roster *roster = roster_of(self);
    Peer *peer = &roster->peers[status->salesman];
    Status *old = peer->status;
    if (status->salesman == self->id || (old != NULL && old->number >= status->number)) {
        return;
    }
    if (old == NULL) {
        ints_push(&roster->known, status->salesman);
    }
    int seen = old != NULL ? old->forgotten + old->closed.count - status->forgotten : 0;
    for (int i = seen > 0 ? seen : 0; i < status->closed.count; i++) {
        roster->is_closed[status->closed.items[i]] = true;
    }
    if (old == NULL || old->edition != status->edition) {
        peer->learnt = agent_now(self);
    }
    peer->status = status_hold(status);
    if (on_status != NULL) {
        on_status(self, old, status);
    }
    status_release(old);
}

bool roster_hear(Agent *self, const Message *message, OnStatus *on_status) {
    const Bulletin *bulletin = message->body;
    Peer *sender = &roster_of(self)->peers[message->from];
    bool was_silent = is_silent(self, sender->heard);
    sender->heard = agent_now(self);
    for (int i = 0; i < bulletin->count; i++) {
        learn(self, bulletin->items[i], on_status);
    }
    return was_silent;
}

void roster_think_after(Agent *self, Duration delay) {
    if (!roster_of(self)->will_think) {
        roster_of(self)->will_think = true;
        live_after(self, delay, TIME_TO_THINK, (Message){0});
    }
}

int link_tries(const Settings *settings, int links) {
    if (settings->loss == 0 || settings->loss == 1) {
        return 1;
    }
    double failure = links == 1 ? settings->loss : 1 - pow(1 - settings->loss, links);
    double most = fmax(1, LONGEST_INSISTENCE * duration_seconds(settings->heartbeat));
    return (int)(failure < 1 ? fmax(1, fmin(ceil(log(RISK) / log(failure) - 1e-9), most)) : most);
}

Duration claim_time(const Settings *settings) {
    return round_trip(settings) + (link_tries(settings, 1) - 1) * SECOND / 2 +
           (settings->range > 0 ? RELAYS * SECOND : 0);
}

static bool has_missed(const Agent *self, Duration heard, int heartbeats) {
    const Settings *settings = self->settings;
    if (heard == NOT_YET || !settings_have_faults(settings)) {
        return heard == NOT_YET;
    }
    Duration overdue = agent_now(self) - heard - round_trip(settings) - SECOND;
    return overdue > settings->heartbeat && overdue / settings->heartbeat >= heartbeats;
}

bool is_silent(const Agent *self, Duration heard) {
    return has_missed(self, heard, link_tries(self->settings, 1));
}

bool is_out_of_range(const Agent *self, int city) {
    const Instance *map = self->map;
    return self->settings->range > 0 &&
           live_straight_line(map, map->cities[DEPOT], map->cities[city]) > self->settings->range;
}

bool is_cut_off(const Agent *self, Duration heard, int city) {
    return is_out_of_range(self, city) ? has_missed(self, heard, 1) : is_silent(self, heard);
}

bool is_given_up(const Agent *self, const Status *status, Duration promised) {
    const Settings *settings = self->settings;
    if (!is_silent(self, status->made)) {
        return agent_now(self) - settings->latency > status->vehicle.off;
    }
    bool may_be_cut_off = settings->offline > 0 || settings->range > 0 ||
                          (settings->ca_offline > 0 && self->id == CENTRAL_AUTHORITY);
    int grace = settings->mtbf > 0 ? GRACE_IF_HE_MAY_BE_BROKEN : GRACE;
    return (settings->mtbf > 0 && !may_be_cut_off) ||
           agent_now(self) - promised > grace * settings->heartbeat;
}
