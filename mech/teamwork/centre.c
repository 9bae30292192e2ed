#include "mech/teamwork/centre.h"

#include <math.h>

#include "mech/world/detail.h"

/* She lets bids settle before she answers them, or she and the market could undo each other's
 * plans as fast as they think. */
#define MARKET_SETTLING (100 * MILLISECOND)

static void centre_free(void *notes) {
    Centre *centre = notes;
    for (int s = 0; s < centre->salesmen; s++) {
        stops_free(&centre->contacts[s].list);
        stops_free(&centre->contacts[s].saved);
        Belief *belief = centre->contacts[s].belief;
        if (belief != NULL) {
            orders_free(&belief->costs.barred);
            orders_free(&belief->costs.pinned);
            free(belief);
        }
    }
    free(centre->contacts);
    ints_free(&centre->freed);
    ints_free(&centre->unheard);
}

Centre *centre_of(const Agent *self) {
    return agent_notes(self, sizeof(Centre), centre_free);
}

static Contact *contact_of(const Agent *self, int salesman) {
    return &centre_of(self)->contacts[salesman];
}

static const Status *status_of(const Agent *self, int salesman) {
    return roster_peer(self, salesman)->status;
}

Belief *centre_belief(const Agent *self, int salesman) {
    Contact *contact = contact_of(self, salesman);
    if (contact->belief == NULL) {
        contact->belief = NEW(Belief);
        *contact->belief = belief_new(self->settings, live_terms(self)->usual);
    }
    return contact->belief;
}

Status *centre_draft(Agent *self) {
    Status *status = speech_draft(self);
    status->follows = !centre_of(self)->is_slow;
    ints_assign(&status->unheard, &centre_of(self)->unheard);
    return status;
}

void open_centre(Agent *self, const Message *message) {
    (void)message;
    Centre *centre = centre_of(self);
    centre->salesmen = self->salesmen;
    centre->contacts = NEW_ARRAY(Contact, self->salesmen);
    centre->reviewed = NOT_YET;
    Status *first = centre_draft(self);
    roster_replace(self, first);
    status_release(first);
}

void centre_think_after(Agent *self, Duration delay) {
    Duration period = self->mechanism->keeps_periods ? self->settings->period : 0;
    period = period > 0 ? period : team_of(self)->usual_period;
    Duration time = agent_now(self) + delay;
    if (period > 0) {
        time = (later(time, centre_of(self)->reviewed + 1) + period - 1) / period * period;
    }
    live_arm_by(self, TIME_TO_THINK, time);
}

void centre_think_soon(Agent *self) {
    centre_think_after(self, 0);
}

/* Who is in touch */

static bool is_out_of_touch(const Agent *self, const Status *status) {
    return contact_of(self, status->agent)->is_absent || is_overdue(self, status);
}

bool centre_expects(const Agent *self, int salesman) {
    const Status *status = status_of(self, salesman);
    return is_out_of_touch(self, status)
               ? !is_given_up(self, contact_of(self, salesman)->end.free_at)
               : !is_off_shift(self, status);
}

bool centre_reaches(const Agent *self, int salesman) {
    const Status *status = status_of(self, salesman);
    return status->follows && !centre_of(self)->is_slow && !is_out_of_touch(self, status) &&
           !is_off_shift(self, status);
}

static bool is_pending(const Contact *contact) {
    return contact->is_asked && !contact->is_absent;
}

Vehicle centre_vehicle(const Agent *self, int salesman) {
    const Peer *peer = roster_peer(self, salesman);
    Vehicle vehicle = peer->status->vehicle;
    if (is_pending(contact_of(self, salesman))) {
        Duration hesitation = peer->status->plan.count == 0 ? team_hesitation(self) : 0;
        vehicle_idle_until(&vehicle, peer->list->made + self->settings->latency + hesitation);
        vehicle.arrived =
            peer->status->plan.count > 0 ? peer->status->vehicle.arrived : vehicle.arrived;
    }
    return vehicle;
}

/* Who has which order */

void centre_mend(Agent *self, int salesman) {
    Stops *list = &contact_of(self, salesman)->list;
    if (live_terms(self)->pools) {
        OWNED Stops load = {0};
        stops_add_load(&status_of(self, salesman)->plan, &load);
        stops_mend(list, &load);
    }
    book_prune(self, list);
}

int *centre_holder(const Agent *self, const Order *order) {
    return &book_entry(self, order)->best.salesman;
}

/* Of two who have an order, the market's rule decides, or both would give it up. Among her
 * followers a tie leaves it with one whom she cannot tell otherwise. */
static bool has_better_claim(Agent *self, int salesman, int rival, const Order *order) {
    Claim his = {status_bid(status_of(self, salesman), order), salesman};
    Claim other = {status_bid(status_of(self, rival), order), rival};
    bool is_told = isinf(his.bid) && centre_reaches(self, salesman);
    if (is_told || (isinf(other.bid) && centre_reaches(self, rival))) {
        centre_of(self)->awaits_bid = true;
        return is_told;
    }
    bool both_follow = status_of(self, salesman)->follows && status_of(self, rival)->follows;
    return both_follow && his.bid == other.bid ? !centre_reaches(self, salesman)
                                               : claim_beats(self, order, his, other);
}

static void take_away(Agent *self, int salesman, const Order *order) {
    Contact *contact = contact_of(self, salesman);
    stops_remove(&contact->list, order);
    contact->end = list_end(live_terms(self), status_of(self, salesman)->vehicle, &contact->list);
}

static void enter_list(Agent *self, int salesman) {
    Stops *list = &contact_of(self, salesman)->list;
    centre_mend(self, salesman);
    for (int at = list->count - 1; at >= 0; at--) {
        const Order *order = list->items[at].order;
        if (!stop_takes(&list->items[at])) {
            continue;
        }
        int rival = book_entry(self, order)->is_heard ? *centre_holder(self, order) : NOBODY;
        bool wins = rival == NOBODY || has_better_claim(self, salesman, rival, order);
        *centre_holder(self, order) = wins ? salesman : rival;
        if (rival != NOBODY) {
            take_away(self, wins ? rival : salesman, order);
        }
    }
}

const Ints *centre_review(Agent *self) {
    const Orders *open = book_open_orders(self);
    const Ints *known = roster_salesmen(self);
    centre_of(self)->awaits_bid = false;
    centre_of(self)->reviewed = agent_now(self);
    for (int i = 0; i < open->count; i++) {
        *centre_holder(self, open->items[i]) = NOBODY;
    }
    for (int i = 0; i < known->count; i++) {
        Stops *list = &contact_of(self, known->items[i])->list;
        if (list->count > 0) {
            list->count = centre_expects(self, known->items[i]) ? list->count : 0;
            enter_list(self, known->items[i]);
        }
    }
    return known;
}

/* Telling */

/* The saved stops that she tells him of. */
static Stops promised_stops(const Agent *self, const Contact *contact) {
    return self->mechanism->selfish ? (Stops){0} : contact->saved;
}

/* Logs the price of the orders that he does not have yet. */
static void name_prices(Agent *self, Status *list, Buffer *fields) {
    list->bids = NEW_ARRAY(double, list->plan.count);
    double offered = NAN;
    for (int at = 0; at < list->plan.count; at++) {
        const Stop *stop = &list->plan.items[at];
        list->bids[at] = stop_takes(stop) ? book_entry(self, stop->order)->bid : 0;
        if (stop_takes(stop) && !stops_have(&status_of(self, list->agent)->plan, stop->order)) {
            offered = (isnan(offered) ? 0 : offered) + list->bids[at];
        }
    }
    if (!isnan(offered)) {
        buffer_add(fields, ",\"pay\":");
        detail_add_real(fields, settings_money(self->settings, offered));
    }
}

void centre_ask(Agent *self, int salesman) {
    Contact *contact = contact_of(self, salesman);
    const Status *last = roster_peer(self, salesman)->list;
    Duration now = agent_now(self);
    Status *list =
        status_after(last != NULL ? last : &(Status){.agent = salesman, .is_list = true}, now);
    stops_assign(&list->plan, &contact->list);
    const Stops saved = promised_stops(self, contact);
    stops_append(&list->plan, &saved);
    contact->asked = contact->is_asked ? contact->asked : now;
    contact->is_asked = true;
    if (settings_have_faults(self->settings) && !contact->is_absent) {
        live_arm_by(self, TIME_TO_CHECK,
                    contact->asked + answer_time(self->settings) + team_hesitation(self));
    }
    Buffer *fields = live_fields(self);
    buffer_add(fields, ",");
    detail_add_list(fields, live_terms(self), &list->plan);
    if (self->mechanism->selfish) {
        name_prices(self, list, fields);
    }
    speech_tell_list(self, centre_draft(self), list, buffer_text(fields));
}

void centre_update(Agent *self, int salesman) {
    const Contact *contact = contact_of(self, salesman);
    const Peer *peer = roster_peer(self, salesman);
    const Stops *has = contact->is_asked ? &peer->list->plan : &peer->status->plan;
    const Stops saved = promised_stops(self, contact);
    bool is_same = has->count == contact->list.count + saved.count;
    if (is_same) {
        const Stops first = stops_slice(has, 0, contact->list.count);
        const Stops last = stops_slice(has, contact->list.count, has->count);
        is_same = stops_equal(&first, &contact->list) && stops_equal(&last, &saved);
    }
    if (!is_same && (centre_reaches(self, salesman) || contact->is_asked || saved.count > 0)) {
        centre_ask(self, salesman);
    }
}

void repeat_news(Agent *self, const Message *message) {
    (void)message;
    if (speech_is_due(self, TIME_TO_SPEAK)) {
        speech_answer(self, centre_draft(self), EVERYBODY);
    }
}

/* One who hears her, and whom she does not hear, must learn that he has to find his own work. */
static void list_unheard(Agent *self) {
    Ints *unheard = &centre_of(self)->unheard;
    unheard->count = 0;
    for (int s = 0; team_has_market(self) && has_long_bursts(self->settings) && s < self->salesmen;
         s++) {
        if (status_of(self, s) != NULL ? is_out_of_touch(self, status_of(self, s))
                                       : !is_crowd(self) && is_silent(self, 0)) {
            ints_push(unheard, s);
        }
    }
}

void centre_set_slow(Agent *self, bool is_slow) {
    if (centre_of(self)->is_slow != is_slow) {
        centre_of(self)->is_slow = is_slow;
        speech_tell(self, centre_draft(self), BEAT, EVERYBODY, is_slow ? ",\"slow\":true" : "");
    }
}

void beat_and_think(Agent *self, const Message *message) {
    (void)message;
    list_unheard(self);
    speech_is_due(self, HEARTBEAT);
    speech_answer(self, centre_draft(self), EVERYBODY);
    centre_think_soon(self);
}

/* Hearing */

/* Under faults an answer to her list may change her plans again, so some time must pass between. */
static Duration settling(const Agent *self) {
    return settings_have_faults(self->settings) ? RELAY_PAUSE : 0;
}

/* She takes his word for his list, unless hers is on its way. */
static void adopt(Agent *self, const Status *status) {
    Contact *contact = contact_of(self, status->agent);
    if (is_pending(contact) || (contact->is_asked && team_of(self)->has_final_awards)) {
        return;
    }
    Duration expected = contact->end.free_at;
    contact->end = list_end(live_terms(self), status->vehicle, &status->plan);
    centre_mend(self, status->agent);
    bool is_delayed = self->settings->traffic > 0 &&
                      llabs(contact->end.free_at - expected) > SECOND &&
                      contact->end.free_at > agent_now(self);
    if (is_delayed || !stops_equal(&contact->list, &status->plan)) {
        centre_think_after(self, status->follows ? settling(self) : MARKET_SETTLING);
    }
    stops_assign(&contact->list, &status->plan);
    contact->saved.count =
        contact->is_absent || self->mechanism->selfish ? contact->saved.count : 0;
    for (int at = 0; at < status->plan.count; at++) {
        stops_remove(&contact->saved, status->plan.items[at].order);
    }
}

void check_answers(Agent *self, const Message *message) {
    (void)message;
    for (int s = 0; s < self->salesmen; s++) {
        Contact *contact = contact_of(self, s);
        Duration due = contact->asked + answer_time(self->settings) + team_hesitation(self);
        if (is_pending(contact) && due > agent_now(self)) {
            live_arm_by(self, TIME_TO_CHECK, due);
        } else if (is_pending(contact)) {
            contact->is_absent = true;
            adopt(self, status_of(self, s));
            list_unheard(self);
        }
    }
}

/* Whether he has closed an order that she had not given him. */
static bool has_surprise(const Contact *contact, const Status *old, const Status *status) {
    Orders closed = status_closed_since(status, old);
    for (int i = 0; i < closed.count; i++) {
        if (stops_find(&contact->list, closed.items[i]) < 0) {
            return true;
        }
    }
    return false;
}

static void note_answer(Agent *self, const Status *old, const Status *status) {
    Contact *contact = contact_of(self, status->agent);
    const Status *list = roster_peer(self, status->agent)->list;
    if (contact->is_asked && status->version == list->number) {
        contact->is_asked = contact->is_absent = false;
        if (team_of(self)->on_answer != NULL) {
            team_of(self)->on_answer(self, status->agent);
        }
    } else if (is_pending(contact) && old != NULL && status->version > old->version) {
        contact->asked = list->made;
    }
}

static void note_status(Agent *self, const Status *old, const Status *status) {
    Centre *centre = centre_of(self);
    const Contact *contact = &centre->contacts[status->agent];
    bool was_away = old == NULL || is_out_of_touch(self, old) || old->follows != status->follows;
    note_answer(self, old, status);
    bool is_back = was_away && !is_out_of_touch(self, status);
    bool is_freed =
        is_back || (old != NULL && status->plan.count == 0 &&
                    (old->plan.count > 0 || old->vehicle.place != status->vehicle.place));
    if (!is_out_of_touch(self, status)) {
        ints_remove(&centre->unheard, status->agent);
    }
    if (is_freed && centre->has_leftovers) {
        ints_push(&centre->freed, status->agent);
    }
    if (is_back && old != NULL && settings_have_faults(self->settings)) {
        /* She may have been away herself, and the others are then about to answer. */
        speech_soon(self);
        centre_think_after(self, 2 * RELAY_PAUSE + round_trip(self->settings) + MARKET_SETTLING);
    } else if (is_back || (is_freed && centre->has_leftovers) || centre->awaits_bid ||
               has_surprise(contact, old, status)) {
        centre_think_after(self, settling(self));
    }
    adopt(self, status);
}

static void note_order(Agent *self, const Order *order) {
    (void)order;
    for (int s = 0; settings_have_faults(self->settings) && s < self->salesmen; s++) {
        if (contact_of(self, s)->is_absent) {
            speech_soon(self);
        }
    }
    centre_think_soon(self);
}

static const Listener listener = {note_order, note_status};

void file_bulletin(Agent *self, const Message *message) {
    speech_hear(self, message, &listener);
}

void file_order(Agent *self, const Message *message) {
    speech_hear_order(self, message, &listener);
}
