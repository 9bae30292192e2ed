#include "mech/couriers/office.h"

#include <math.h>

#include "mech/world/detail.h"

/* She lets bids settle before she answers them, or she and the market could undo each other's
 * plans as fast as they think. */
#define MARKET_SETTLING (100 * MILLISECOND)

static const Peer *peer_of(const Agent *self, int salesman) {
    return &roster_of(self)->peers[salesman];
}

static void speak_by(Agent *self, Duration time) {
    Office *office = office_of(self);
    if (settings_have_faults(self->settings) && time < office->next_word) {
        office->next_word = time;
        live_after(self, time - agent_now(self), TIME_TO_SPEAK, (Message){0});
    }
}

void open_office(Agent *self, const Message *message) {
    (void)message;
    Office *office = office_of(self);
    roster_init(self);
    office->salesmen = self->salesmen;
    office->contacts = NEW_ARRAY(Contact, self->salesmen);
    office->holders = NEW_ARRAY(int, self->map->n);
    office->next_word = NEVER;
    office->next_heartbeat = self->settings->heartbeat;
    speak_by(self, office->next_heartbeat);
}

void office_free(Office *office) {
    for (int s = 0; s < office->salesmen; s++) {
        ints_free(&office->contacts[s].list);
        ints_free(&office->contacts[s].sent);
        ints_free(&office->contacts[s].saved);
    }
    free(office->contacts);
    free(office->holders);
    roster_free(&office->roster);
}

bool office_reaches(const Agent *self, int salesman) {
    const Peer *peer = peer_of(self, salesman);
    return peer->status != NULL && peer->status->follows &&
           !is_cut_off(self, peer->heard, peer->status->vehicle.place) &&
           !office_of(self)->contacts[salesman].is_absent && office_expects(self, salesman);
}

bool office_expects(const Agent *self, int salesman) {
    return !is_given_up(self, peer_of(self, salesman)->status,
                        office_of(self)->contacts[salesman].end.free_at);
}

Vehicle office_vehicle(const Agent *self, int salesman) {
    const Contact *contact = &office_of(self)->contacts[salesman];
    const Status *status = peer_of(self, salesman)->status;
    Vehicle vehicle = status->vehicle;
    Duration has_list = contact->told + self->settings->latency;
    if (contact->is_pending && vehicle.free_at < has_list) {
        vehicle.free_at = has_list;
        vehicle.arrived = status->plan.count > 0 ? vehicle.arrived : has_list;
    }
    return vehicle;
}

/* Of two who have an order, the lower bid keeps it, by the market's rule, or both would give it up.
 * Among her followers a tie leaves it with one whom she cannot tell otherwise. */
static bool has_better_claim(Agent *self, int salesman, int rival, int order) {
    double bid = status_bid(peer_of(self, salesman)->status, order);
    double rival_bid = status_bid(peer_of(self, rival)->status, order);
    bool is_told = isinf(bid) && office_reaches(self, salesman);
    bool rival_is_told = isinf(rival_bid) && office_reaches(self, rival);
    if (is_told || rival_is_told) {
        office_of(self)->awaits_bid = true;
        return is_told;
    }
    bool in_market =
        !peer_of(self, salesman)->status->follows || !peer_of(self, rival)->status->follows;
    bool wins_tie = in_market ? salesman < rival : !office_reaches(self, salesman);
    return bid < rival_bid || (bid == rival_bid && wins_tie);
}

static void take_away(Agent *self, int salesman, int order) {
    Contact *contact = &office_of(self)->contacts[salesman];
    list_remove(&contact->list, order);
    contact->end =
        list_end(live_terms(self), peer_of(self, salesman)->status->vehicle, &contact->list);
}

static void enter_list(Agent *self, int salesman) {
    Office *office = office_of(self);
    Ints *list = &office->contacts[salesman].list;
    roster_prune(self, list);
    for (int at = list->count - 1; at >= 0; at--) {
        int order = at < list->count ? list->items[at] : END_OF_TRIP;
        int rival = order != END_OF_TRIP ? office->holders[order] : NOBODY;
        if (rival != NOBODY && !has_better_claim(self, salesman, rival, order)) {
            take_away(self, salesman, order);
        } else if (order != END_OF_TRIP) {
            office->holders[order] = salesman;
            if (rival != NOBODY) {
                take_away(self, rival, order);
            }
        }
    }
}

const Ints *office_review(Agent *self) {
    Office *office = office_of(self);
    const Ints *known = roster_salesmen(self);
    office->awaits_bid = false;
    for (int city = 0; city < self->map->n; city++) {
        office->holders[city] = NOBODY;
    }
    for (int i = 0; i < known->count; i++) {
        Ints *list = &office->contacts[known->items[i]].list;
        list->count = office_expects(self, known->items[i]) ? list->count : 0;
        enter_list(self, known->items[i]);
    }
    return known;
}

static void send_list(Agent *self, int salesman, bool is_repeat) {
    const Contact *contact = &office_of(self)->contacts[salesman];
    Buffer *fields = &self->world->scratch;
    buffer_clear(fields);
    buffer_add(fields, ",\"trips\":");
    detail_add_trips(fields, &contact->sent);
    live_send(self, salesman, LIST,
              (Message){.cities = ints_copy(&contact->sent), .number.value = contact->version},
              is_repeat ? NULL : buffer_text(fields));
    speak_by(self, agent_now(self) + SECOND);
}

void office_assign(Agent *self, int salesman, const Ints *list) {
    Contact *contact = &office_of(self)->contacts[salesman];
    if (list != &contact->list) {
        ints_assign(&contact->list, list);
    }
    if (office_reaches(self, salesman) && !ints_equal(list, &contact->sent)) {
        ints_assign(&contact->sent, list);
        contact->version++;
        contact->told = agent_now(self);
        contact->is_pending = true;
        send_list(self, salesman, false);
    }
}

/* She takes his word for his list. */
static void adopt(Agent *self, const Status *status) {
    Contact *contact = &office_of(self)->contacts[status->salesman];
    contact->is_pending = false;
    contact->end = list_end(live_terms(self), status->vehicle, &status->plan);
    roster_prune(self, &contact->list);
    if (!ints_equal(&contact->list, &status->plan)) {
        roster_think_after(self, status->follows ? 0 : MARKET_SETTLING);
    }
    ints_assign(&contact->list, &status->plan);
    ints_assign(&contact->sent, &status->plan);
}

/* Whether he has closed an order that she had not given him. */
static bool has_surprise(const Contact *contact, const Status *old, const Status *status) {
    int seen = old->forgotten + old->closed.count - status->forgotten;
    for (int i = seen > 0 ? seen : 0; i < status->closed.count; i++) {
        if (ints_find(&contact->list, status->closed.items[i]) < 0) {
            return true;
        }
    }
    return false;
}

/* From there an order may be worth serving that was not. */
static bool has_moved_idly(const Status *old, const Status *status) {
    return status->plan.count == 0 &&
           (old->plan.count > 0 || old->vehicle.place != status->vehicle.place);
}

static void note_status(Agent *self, const Status *old, const Status *status) {
    Office *office = office_of(self);
    const Contact *contact = &office->contacts[status->salesman];
    if (old == NULL || old->follows != status->follows || office->awaits_bid ||
        has_surprise(contact, old, status) || has_moved_idly(old, status)) {
        office->has_newcomer = true;
        roster_note_news(self);
    }
    if (!contact->is_pending || status->version == contact->version) {
        adopt(self, status);
    }
}

void file_status(Agent *self, const Message *message) {
    Office *office = office_of(self);
    Contact *contact = &office->contacts[message->from];
    bool was_silent = roster_hear(self, message, note_status);
    if (was_silent || contact->is_absent) {
        contact->is_absent = false;
        office->has_newcomer = true;
        roster_note_news(self);
    }
    if (was_silent && settings_have_faults(self->settings)) {
        live_send(self, message->from, BEAT, (Message){0}, NULL);
    }
}

void file_order(Agent *self, const Message *message) {
    ints_push(&roster_of(self)->heard, message->city);
    roster_note_news(self);
}

static void ask_again(Agent *self, int salesman) {
    Contact *contact = &office_of(self)->contacts[salesman];
    if (agent_now(self) - contact->told < answer_time(self->settings)) {
        send_list(self, salesman, true);
    } else {
        contact->is_absent = true;
        adopt(self, peer_of(self, salesman)->status);
    }
}

void repeat_if_time(Agent *self, const Message *message) {
    (void)message;
    Office *office = office_of(self);
    if (office->next_word > agent_now(self)) {
        return;
    }
    office->next_word = NEVER;
    const Ints *known = roster_salesmen(self);
    for (int i = 0; i < known->count; i++) {
        if (office->contacts[known->items[i]].is_pending) {
            ask_again(self, known->items[i]);
        }
    }
    if (agent_now(self) >= office->next_heartbeat) {
        office->next_heartbeat = agent_now(self) + self->settings->heartbeat;
        live_send(self, EVERYBODY, BEAT, (Message){0}, NULL);
        roster_note_news(self);
    }
    speak_by(self, office->next_heartbeat);
}
