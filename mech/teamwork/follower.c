#include "mech/teamwork/follower.h"

#include "mech/teamwork/book.h"
#include "mech/teamwork/resting.h"

const char *const follower_states[] = {"starting", "waiting for a list", "following",
                                       "seeking the centre", NULL};

const char *const selfish_follower_states[] = {
    "starting", "waiting for a list", "following", "seeking the centre", "considering", NULL};

static const Listener listener = {0};

bool has_new_list(const Agent *self, const Message *message) {
    (void)message;
    const Status *list = roster_peer(self, self->id)->list;
    return list != NULL && list->number != steering_of(self)->version;
}

bool follower_take_list(Agent *self) {
    Steering *steering = steering_of(self);
    const Status *list = roster_peer(self, self->id)->list;
    steering->version = list->number;
    if (!steering_follows(self)) {
        return false;
    }
    stops_assign(&steering->plan, &list->plan);
    /* He may know from others that an order is gone, and then says so himself. */
    for (int at = 0; at < list->plan.count; at++) {
        const Stop *stop = &list->plan.items[at];
        if (stop_takes(stop) &&
            (book_remembers(self, stop->order) || live_has_taken(self, stop->order))) {
            steering_close(self, stop->order);
        }
    }
    book_prune(self, steering_plan(self));
    return true;
}

bool follower_is_offered(const Agent *self) {
    FOR_EACH(stop, roster_peer(self, self->id)->list->plan) {
        if (stop_takes(stop) && !stops_have(steering_plan(self), stop->order) &&
            !live_has_taken(self, stop->order)) {
            return true;
        }
    }
    return false;
}

void follower_bargain(Agent *self, const Stops *before) {
    const Status *list = roster_peer(self, self->id)->list;
    Stops *plan = steering_plan(self);
    OWNED Stops without = {0};
    OWNED Orders offered = {0};
    double price = 0;
    stops_assign(&without, plan);
    FOR_EACH(stop, *plan) {
        if (stop_takes(stop) && !stops_have(before, stop->order)) {
            APPEND(&offered, stop->order);
            stops_remove(&without, stop->order);
            price += status_bid(list, stop->order);
        }
    }
    if (offered.count == 0) {
        return;
    }
    bool accepts = price >= added_outlay(live_terms(self), live_vehicle(self), plan, &without);
    live_count_offer(self, &offered, accepts);
    for (int i = 0; accepts && i < offered.count; i++) {
        live_earn(self, offered.items[i],
                  settings_money(self->settings, status_bid(list, offered.items[i])));
    }
    if (!accepts) {
        stops_assign(plan, &without);
    }
}

void start_considering(Agent *self, const Message *message) {
    (void)message;
    live_arm(self, TIME_TO_CLOSE, agent_now(self) + team_hesitation(self));
}

bool is_considering(const Agent *self) {
    return live_state(self) == FOLLOWER_CONSIDERING;
}

Duration follower_centre_heard(const Agent *self) {
    const Status *hers = roster_peer(self, CENTRAL_AUTHORITY)->status;
    return hers != NULL ? hers->made : steering_of(self)->began;
}

bool hears_centre(const Agent *self, const Message *message) {
    (void)message;
    Duration heard = follower_centre_heard(self);
    return !has_missed(self, heard, 1) ||
           (!is_silent(self, heard) && !is_out_of_range(self, live_vehicle(self).place));
}

bool is_lost(const Agent *self, const Message *message) {
    return self->settings->range > 0 && !hears_centre(self, message) &&
           live_vehicle(self).free_at <= agent_now(self);
}

void start_following(Agent *self, const Message *message) {
    if (!salesmen_move_idle(self) && !settings_have_faults(self->settings)) {
        live_ignore_orders(self);
    }
    start_steering(self, message);
}

void follow_list(Agent *self, const Message *message) {
    follower_take_list(self);
    steer(self, message);
}

void seek_centre(Agent *self, const Message *message) {
    (void)message;
    steering_drive_to(self, DEPOT);
}

void count_order(Agent *self, const Message *message) {
    steering_hear_order(self, message, &listener);
}

void take_in(Agent *self, const Message *message) {
    steering_hear(self, message, &listener);
}
