#include "mech/teamwork/roster.h"

/* In heartbeats. One who is out of touch drives on, so his orders are not taken in haste. */
enum { GRACE = 30, GRACE_IF_HE_MAY_BE_BROKEN = 10 };

typedef struct {
    LIST_OF(Peer) peers; /* from the central authority on, as far as he has heard of any */
    Ints known;
    int *numbers; /* once they are asked for */
    int met;
    double faster; /* the sum of what the speeds of those he has met exceed his own by */
} Roster;

static void roster_free(void *notes) {
    Roster *roster = notes;
    for (int i = 0; i < roster->peers.count; i++) {
        status_release(roster->peers.items[i].status);
        status_release(roster->peers.items[i].list);
    }
    free(roster->peers.items);
    ints_free(&roster->known);
    free(roster->numbers);
}

static Roster *roster_of(const Agent *self) {
    return agent_notes(self, sizeof(Roster), roster_free);
}

/* His own comes first, so that one who hears only the central authority keeps two. */
static Peer *peer_in(Roster *roster, const Agent *self, int agent) {
    int at = agent == self->id ? 0 : 1 + agent - CENTRAL_AUTHORITY;
    while (roster->peers.count <= at) {
        APPEND(&roster->peers, (Peer){.heard = NOT_YET});
    }
    return &roster->peers.items[at];
}

Peer *roster_peer(const Agent *self, int agent) {
    return peer_in(roster_of(self), self, agent);
}

Status *roster_replace(Agent *self, Status *status) {
    Roster *roster = roster_of(self);
    Peer *peer = peer_in(roster, self, status->agent);
    Status **kept = status->is_list ? &peer->list : &peer->status;
    Status *old = *kept;
    *kept = status_hold(status);
    if (roster->numbers != NULL && !status->is_list && status->agent != CENTRAL_AUTHORITY) {
        roster->numbers[status->agent] = status->number;
    }
    if (old == NULL && !status->is_list && status->agent != self->id &&
        status->agent != CENTRAL_AUTHORITY) {
        ints_push(&roster->known, status->agent);
        roster->met++;
        roster->faster +=
            self->id != CENTRAL_AUTHORITY ? status->vehicle.speed - live_vehicle(self).speed : 0;
    }
    return old;
}

const int *roster_numbers(const Agent *self) {
    Roster *roster = roster_of(self);
    if (roster->numbers == NULL) {
        roster->numbers = NEW_ARRAY(int, self->salesmen);
        for (int i = 0; i < roster->known.count; i++) {
            int salesman = roster->known.items[i];
            roster->numbers[salesman] = peer_in(roster, self, salesman)->status->number;
        }
    }
    return roster->numbers;
}

static bool is_long_gone(const Agent *self, const Status *status) {
    const Settings *settings = self->settings;
    return agent_now(self) - earlier(settings->patience, links_memory(settings)) -
               settings->latency >
           status->vehicle.off;
}

const Ints *roster_salesmen(const Agent *self) {
    Roster *roster = roster_of(self);
    int kept = 0;
    for (int i = 0; i < roster->known.count; i++) {
        roster->known.items[kept] = roster->known.items[i];
        kept += !is_long_gone(self, peer_in(roster, self, roster->known.items[i])->status);
    }
    roster->known.count = kept;
    return &roster->known;
}

double roster_mean_speed(const Agent *self) {
    return live_vehicle(self).speed + roster_of(self)->faster / (roster_of(self)->met + 1);
}

bool is_overdue(const Agent *self, const Status *status) {
    return (status->plan.count > 0 || !is_crowd(self)) && is_silent(self, status->made);
}

bool is_given_up(const Agent *self, Duration promised) {
    const Settings *settings = self->settings;
    bool may_be_cut_off = settings->offline > 0 || settings->range > 0 ||
                          has_long_bursts(settings) ||
                          (settings->ca_offline > 0 && self->id == CENTRAL_AUTHORITY);
    int grace = settings->mtbf > 0 ? GRACE_IF_HE_MAY_BE_BROKEN : GRACE;
    return (settings->mtbf > 0 && !may_be_cut_off) ||
           agent_now(self) - promised > grace * settings->heartbeat;
}
