#include "sim/view/replay/rounds.h"

#include <stdio.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/view/markup.h"

typedef struct {
    int round;      /* the latest that he took part in; 0 for none */
    bool decided;   /* that round */
    Buffer bid;     /* his latest in it, so that a broadcast counts once */
    Buffer entries; /* his in it, until there is somewhere to write them */
} Participant;

struct Rounds {
    const Playback *playback;
    Participant *participants; /* the central authority first */
    int count;
    bool swaps; /* an offer is answered by proposing a swap */
    int begun;
    int begun_before;      /* the negotiation under way */
    int heard;             /* the `send` of a bid that the last event took up, or NO_EVENT */
    const char *asides;    /* those still to come */
    json_int_t next_aside; /* the seq that the first of them follows, once that is known */
    Buffer *out;
};

Rounds *rounds_new(const Playback *playback) {
    Rounds *rounds = NEW(Rounds);
    *rounds = (Rounds){.playback = playback, .count = playback->instance->m + 1, .heard = NO_EVENT};
    rounds->participants = NEW_ARRAY(Participant, rounds->count);
    rounds->asides = buffer_text(&playback->record->asides);
    const Mechanism *mechanism = mechanism_find(playback->record->summary.settings.mechanism);
    rounds->swaps = mechanism != NULL && mechanism->selfish && mechanism->authority == NULL;
    return rounds;
}

void rounds_free(Rounds *rounds) {
    for (int i = 0; i < rounds->count; i++) {
        buffer_free(&rounds->participants[i].bid);
        buffer_free(&rounds->participants[i].entries);
    }
    free(rounds->participants);
    free(rounds);
}

static Participant *participant(const Rounds *rounds, int agent) {
    return &rounds->participants[agent - CENTRAL_AUTHORITY];
}

static bool is_in_round(const Participant *one) {
    return one->round > 0 && !one->decided;
}

static void join(Participant *one, int round) {
    if (one->round != round) {
        buffer_clear(&one->bid);
        buffer_clear(&one->entries);
        one->round = round;
        one->decided = false;
    }
}

/* Every round, for 0. */
static void decide(Rounds *rounds, int round) {
    for (int i = 0; i < rounds->count; i++) {
        rounds->participants[i].decided |= round == 0 || rounds->participants[i].round == round;
    }
}

static void add_entry(Rounds *rounds, int seq, const Event *message, const char *role) {
    Participant *sender = participant(rounds, message->agent);
    Buffer *out = rounds->out != NULL ? rounds->out : &sender->entries;
    buffer_printf(out, ",\n[%d,%d,%d,%d,%d,\"%s\",", seq, sender->round,
                  sender->round - rounds->begun_before, message->agent, message->peer, role);
    markup_json_string(out, "", message->detail);
    buffer_add(out, "]");
}

static void note_bid(Rounds *rounds, int seq, const Event *message) {
    Participant *sender = participant(rounds, message->agent);
    Participant *receiver = participant(rounds, message->peer);
    bool is_swap = rounds->swaps && is_in_round(receiver) && sender != receiver;
    int round = is_in_round(receiver) ? receiver->round
                : is_in_round(sender) ? sender->round
                                      : ++rounds->begun;
    join(sender, round);
    join(receiver, round);
    if (strcmp(buffer_text(&sender->bid), message->detail) != 0) {
        add_entry(rounds, seq, message, is_swap ? "swap" : message_role_names[MEANS_BID]);
        buffer_clear(&sender->bid);
        buffer_add(&sender->bid, message->detail);
    }
}

/* He who decides makes his bid to himself. */
static void note_asides(Rounds *rounds, int seq) {
    while (rounds->asides[0] != '\0') {
        size_t length = strcspn(rounds->asides, "\n");
        json_auto_t *aside = json_loadb(rounds->asides, length, 0, NULL);
        json_int_t after = json_integer_value(json_object_get(aside, "after"));
        json_int_t agent = json_integer_value(json_object_get(aside, "agent"));
        bool is_sound = json_is_object(aside) && agent >= 0 && agent < rounds->count - 1;
        if (after > seq) {
            rounds->next_aside = after;
            return;
        }
        if (is_sound) {
            OWNED Buffer text = {0};
            buffer_append(&text, rounds->asides, length);
            note_bid(rounds, seq,
                     &(Event){.agent = (int)agent, .peer = (int)agent, .detail = text.bytes});
        }
        rounds->asides += length + (rounds->asides[length] == '\n' ? 1 : 0);
    }
}

void rounds_note(Rounds *rounds) {
    const Playback *playback = rounds->playback;
    const Trace *trace = &playback->record->trace;
    EventKind kind = playback->event.kind;
    MessageRole role = playback->role;
    /* Only the event after its taking up tells whether an offer was heard. */
    if (rounds->heard != NO_EVENT && !(kind == EVENT_SEND && role == MEANS_REFUSAL)) {
        Event message = trace_event(trace, rounds->heard);
        note_bid(rounds, playback->seq - 1, &message);
    }
    if (rounds->next_aside < playback->seq) {
        note_asides(rounds, playback->seq - 1);
    }
    bool is_bid = role == MEANS_OFFER || role == MEANS_BID || role == MEANS_PASS;
    rounds->heard = kind == EVENT_RECEIVE && is_bid ? playback->sent : NO_EVENT;
    if (kind == EVENT_SEND) {
        const Participant *sender = participant(rounds, playback->event.agent);
        if ((role == MEANS_AWARD && sender->round > 0) ||
            (role == MEANS_END && is_in_round(sender))) {
            Event message = trace_event(trace, playback->seq);
            add_entry(rounds, playback->seq, &message, message_role_names[role]);
            decide(rounds, sender->round);
        }
    } else if (kind == EVENT_CLOSE) {
        decide(rounds, 0);
        rounds->begun_before = rounds->begun;
    }
}

void rounds_write_to(Rounds *rounds, Buffer *out) {
    rounds->out = out;
    for (int i = 0; i < rounds->count; i++) {
        const Participant *one = &rounds->participants[i];
        buffer_add(out, is_in_round(one) ? buffer_text(&one->entries) : "");
    }
}
