#include "mech/teamwork/speech.h"

#include "mech/teamwork/book.h"
#include "mech/teamwork/facts.h"

/* In a crowd: how many must have said all that they know, for him to keep quiet. */
enum { ENOUGH_SPEAKERS = 2 };
/* His own news still goes with this many of the latest facts, which may be its reason: one who
 * gives an order up thus tells who has it. */
enum { FACTS_WITH_NEWS = 4 };
/* Each waits this much longer than the one before him, who may then spare him the word. */
#define TURN (10 * MICROSECOND)

typedef struct {
    Status *status;
    Status *list; /* or NULL */
    Facts *facts; /* likewise */
    int count;
    int omitted;       /* the facts up to this serial number */
    Duration in_range; /* his speech_in_range */
} Bulletin;

typedef struct {
    Facts *facts;
    Duration repeats_until; /* his own news */
    Duration relays_until;  /* that of others */
    Duration last_heard;    /* anybody, or an order */
    Duration newest_order;
    Duration in_range;
    /* The bulletins with facts that he has heard since he last had news or his turn, and since his
     * last heartbeat. */
    int speakers;
    int beat_speakers;
    int turns[2];  /* the serial number of his last fact at his last two turns */
    bool has_turn; /* to pass facts on, in the bulletin that is due */
    int omitted;   /* from that */
} Speech;

static void speech_free(void *notes) {
    facts_release(((Speech *)notes)->facts);
}

static Speech *speech_of(const Agent *self) {
    return agent_notes(self, sizeof(Speech), speech_free);
}

/* In a crowd, brief losses are left to the repeats of those who have the news. */
static bool relays_at_once(const Agent *self) {
    const Settings *settings = self->settings;
    return settings->range > 0 || has_long_bursts(settings) ||
           (settings->loss > 0 && !is_crowd(self));
}

static bool keeps_facts(const Agent *self) {
    return relays_at_once(self) || self->settings->offline > 0 ||
           (self->settings->loss > 0 && team_has_market(self));
}

static bool still_holds(const void *context, const Fact *fact) {
    const Agent *self = context;
    if (fact->order != NULL) {
        return book_is_open(self, fact->order);
    }
    const Peer *peer = roster_peer(self, fact->status->agent);
    return fact->status->is_list
               ? peer->list == fact->status &&
                     (peer->status == NULL || peer->status->version < fact->status->number)
           : is_crowd(self) ? peer->status->edition == fact->status->edition
                            : peer->status == fact->status;
}

static void keep(Agent *self, Fact fact) {
    Speech *speech = speech_of(self);
    speech->facts = facts_add(speech->facts, fact, still_holds, self);
}

static int last_serial(const Speech *speech) {
    return speech->facts != NULL ? speech->facts->items[speech->facts->count - 1].serial : 0;
}

/* Speaking */

static void speak_after(Agent *self, Duration delay) {
    live_arm_by(self, TIME_TO_SPEAK, agent_now(self) + delay);
}

void speech_soon(Agent *self) {
    speak_after(self, RELAY_PAUSE + (self->id - CENTRAL_AUTHORITY) * TURN);
}

static void bulletin_free(void *body) {
    Bulletin *bulletin = body;
    status_release(bulletin->status);
    status_release(bulletin->list);
    facts_release(bulletin->facts);
    free(bulletin);
}

static void send(Agent *self, Bulletin content, int signal, int to, const char *fields) {
    Speech *speech = speech_of(self);
    status_release(roster_replace(self, content.status));
    if (speech->facts != NULL && (speech->has_turn || !is_crowd(self) || fields != NULL)) {
        bool is_brief = is_crowd(self) && !speech->has_turn;
        content.omitted = is_brief ? last_serial(speech) - FACTS_WITH_NEWS : speech->omitted;
        content.facts = speech->facts;
        content.count = speech->facts->count;
        content.facts->holders++;
    }
    speech->has_turn = false;
    content.in_range = speech_in_range(self);
    Bulletin *bulletin = NEW(Bulletin);
    *bulletin = content;
    live_send(self, keeps_facts(self) ? EVERYBODY : to, signal,
              (Message){.body = bulletin, .free_body = bulletin_free}, fields);
}

static void insist(Agent *self) {
    Duration insistence = links_insistence(self->settings);
    if (insistence > 0) {
        speech_of(self)->repeats_until = agent_now(self) + insistence;
        speak_after(self, links_gap(self->settings));
    }
}

Status *speech_draft(Agent *self) {
    const Status *last = speech_last(self);
    Duration now = agent_now(self);
    if (last == NULL && settings_have_faults(self->settings)) {
        /* Heartbeats are spread out, so that one who comes back soon hears somebody. */
        Duration turn = self->settings->heartbeat / (self->salesmen + 1);
        live_arm(self, HEARTBEAT, now + turn * (self->salesmen - self->id));
    }
    return status_after(last != NULL ? last : &(Status){.agent = self->id}, now);
}

void speech_tell(Agent *self, Status *status, int signal, int to, const char *fields) {
    status->edition++;
    send(self, (Bulletin){.status = status}, signal, to, fields);
    insist(self);
}

void speech_answer(Agent *self, Status *status, int to) {
    send(self, (Bulletin){.status = status}, self->id == CENTRAL_AUTHORITY ? BEAT : STATUS, to,
         NULL);
}

void speech_tell_list(Agent *self, Status *status, Status *list, const char *fields) {
    status_release(roster_replace(self, list));
    if (settings_have_faults(self->settings)) {
        keep(self, (Fact){.status = list});
    }
    send(self, (Bulletin){.status = status, .list = list}, LIST, list->agent, fields);
    insist(self);
}

bool speech_is_due(Agent *self, int timer) {
    Speech *speech = speech_of(self);
    Duration now = agent_now(self);
    int *speakers = timer == HEARTBEAT ? &speech->beat_speakers : &speech->speakers;
    bool is_centre = self->id == CENTRAL_AUTHORITY;
    bool may_relay = speech->facts != NULL && (timer == HEARTBEAT || relays_at_once(self));
    speech->has_turn = !is_crowd(self) || is_centre || (may_relay && *speakers < ENOUGH_SPEAKERS);
    speech->omitted = is_crowd(self) && !is_centre && timer != HEARTBEAT ? speech->turns[1] : 0;
    *speakers = 0;
    if (timer == HEARTBEAT) {
        live_arm(self, HEARTBEAT, now + self->settings->heartbeat);
        return speech->has_turn || speech_last(self)->plan.count > 0;
    }
    speech->turns[1] = speech->turns[0];
    speech->turns[0] = last_serial(speech);
    if (now + links_gap(self->settings) <= later(speech->repeats_until, speech->relays_until)) {
        speak_after(self, links_gap(self->settings));
    }
    return speech->has_turn || now <= speech->repeats_until;
}

/* Hearing */

static void pass_on(Agent *self, Fact fact, bool is_news) {
    const Settings *settings = self->settings;
    if (keeps_facts(self) && (is_news || !is_crowd(self))) {
        keep(self, fact);
    }
    if (is_news && relays_at_once(self)) {
        Speech *speech = speech_of(self);
        speech->speakers = 0;
        speech->relays_until = agent_now(self) + links_insistence(settings) / 2;
        speech_soon(self);
    }
}

static void learn_order(Agent *self, const Order *order, const Listener *listener) {
    if (listener->on_order != NULL && book_hear(self, order)) {
        speech_of(self)->newest_order = later(speech_of(self)->newest_order, order->placed);
        if (team_has_market(self) && self->settings->announce == ANNOUNCE_RADIO) {
            pass_on(self, (Fact){.order = order}, true);
        }
        listener->on_order(self, order);
    }
}

static void learn_list(Agent *self, Status *list) {
    const Status *known = roster_peer(self, list->agent)->list;
    if ((known == NULL || known->number < list->number) &&
        (list->agent == self->id || keeps_facts(self))) {
        status_release(roster_replace(self, list));
        if (list->agent != self->id) {
            pass_on(self, (Fact){.status = list}, true);
        }
    }
}

static void learn_status(Agent *self, Status *status, const Listener *listener) {
    const Status *known = roster_peer(self, status->agent)->status;
    if (known != NULL && known->number >= status->number) {
        return;
    }
    Status *old = roster_replace(self, status);
    bool is_news = old == NULL || old->edition != status->edition;
    pass_on(self, (Fact){.status = status}, is_news);
    /* Those who are out of her range hear her heartbeat only by relay. */
    if (status->agent == CENTRAL_AUTHORITY && old != NULL && self->settings->range > 0 &&
        status->made / self->settings->heartbeat != old->made / self->settings->heartbeat) {
        speech_soon(self);
    }
    bool keeps_book = listener->on_order != NULL || keeps_facts(self);
    Orders closed = status_closed_since(status, old);
    for (int i = 0; keeps_book && i < closed.count; i++) {
        book_close(self, closed.items[i]);
    }
    if (listener->on_status != NULL && status->agent != CENTRAL_AUTHORITY) {
        listener->on_status(self, old, status);
    }
    status_release(old);
}

/* The newest first, so that he learns that an order is closed before he hears of it. */
static void read_facts(Agent *self, const Bulletin *bulletin, int from, const Listener *listener) {
    const Fact *facts = bulletin->facts->items;
    const int *numbers = roster_numbers(self);
    int read = roster_peer(self, from)->read;
    if (read >= bulletin->omitted) {
        roster_peer(self, from)->read = facts[bulletin->count - 1].serial;
    }
    read = read > bulletin->omitted ? read : bulletin->omitted;
    for (int i = bulletin->count - 1; i >= 0 && facts[i].serial > read; i--) {
        if (facts[i].agent >= 0 && facts[i].number <= numbers[facts[i].agent]) {
            continue;
        }
        if (facts[i].order != NULL) {
            learn_order(self, facts[i].order, listener);
        } else if (facts[i].status->is_list) {
            learn_list(self, facts[i].status);
        } else {
            learn_status(self, facts[i].status, listener);
        }
    }
}

bool speech_hear(Agent *self, const Message *message, const Listener *listener) {
    Speech *speech = speech_of(self);
    const Bulletin *bulletin = message->body;
    Peer *sender = roster_peer(self, message->from);
    bool is_new = sender->status == NULL && bulletin->status->edition == 1;
    bool was_silent = is_silent(self, sender->heard);
    speech->last_heard = sender->heard = agent_now(self);
    speech->in_range = later(speech->in_range, bulletin->in_range);
    learn_status(self, bulletin->status, listener);
    if (bulletin->list != NULL) {
        learn_list(self, bulletin->list);
    }
    if (bulletin->facts != NULL) {
        read_facts(self, bulletin, message->from, listener);
        speech->speakers++;
        speech->beat_speakers += bulletin->omitted <= 0 && message->from != CENTRAL_AUTHORITY;
    }
    if (was_silent && settings_have_faults(self->settings) &&
        (!is_crowd(self) || self->id == CENTRAL_AUTHORITY)) {
        speech_soon(self);
    }
    return is_new && (is_crowd(self) || !settings_have_faults(self->settings));
}

void speech_hear_order(Agent *self, const Message *message, const Listener *listener) {
    Speech *speech = speech_of(self);
    if (has_missed(self, speech->last_heard, 1)) {
        speech_soon(self);
    }
    speech->last_heard = speech->in_range = agent_now(self);
    learn_order(self, message->order, listener);
}

Duration speech_in_range(const Agent *self) {
    bool is_in_range =
        self->id == CENTRAL_AUTHORITY || !is_out_of_range(self, live_vehicle(self).place);
    return is_in_range ? agent_now(self) : speech_of(self)->in_range;
}

Duration speech_newest_order(const Agent *self) {
    return speech_of(self)->newest_order;
}
