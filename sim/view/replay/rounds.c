#include "sim/view/replay/rounds.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "sim/view/markup.h"

/* Messages that play a role which their content does not show. */
static const char *const bids[] = {"nothing", "cities", NULL};
static const char *const awards[] = {"outcome", "route", "group", "won", NULL};
static const char *const endings[] = {"turn", "leave", NULL};

typedef struct {
    int round;      /* the latest that he took part in; 0 for none */
    bool decided;   /* that round */
    int offer;      /* his city in it, or -1 */
    Buffer entries; /* his in it, until there is somewhere to write them */
} Participant;

struct Rounds {
    Participant *participants; /* the central authority first */
    int count;
    int begun;
    int begun_before; /* the negotiation under way */
    Buffer last_bid;  /* so that a broadcast counts once */
    Buffer *out;
};

Rounds *rounds_new(int salesmen) {
    Rounds *rounds = NEW(Rounds);
    rounds->count = salesmen + 1;
    rounds->participants = NEW_ARRAY(Participant, rounds->count);
    return rounds;
}

void rounds_free(Rounds *rounds) {
    for (int i = 0; i < rounds->count; i++) {
        buffer_free(&rounds->participants[i].entries);
    }
    free(rounds->participants);
    buffer_free(&rounds->last_bid);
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
        buffer_clear(&one->entries);
        *one = (Participant){.round = round, .offer = -1, .entries = one->entries};
    }
}

/* Every round, for 0. */
static void decide(Rounds *rounds, int round) {
    for (int i = 0; i < rounds->count; i++) {
        rounds->participants[i].decided |= round == 0 || rounds->participants[i].round == round;
    }
}

static void add_entry(Rounds *rounds, int seq, int round, int agent, const char *role,
                      const char *content) {
    Buffer *out = rounds->out != NULL ? rounds->out : &participant(rounds, agent)->entries;
    buffer_printf(out, ",\n[%d,%d,%d,%d,\"%s\",", seq, round, round - rounds->begun_before, agent,
                  role);
    markup_json_string(out, content);
    buffer_add(out, "]");
}

static void note_bid(Rounds *rounds, const Playback *playback) {
    const Event *event = &playback->event;
    Participant *sender = participant(rounds, event->agent);
    Participant *receiver = participant(rounds, event->peer);
    int city = playback_city(playback);
    if (is_in_round(sender) && sender->offer >= 0 && sender->offer != city) {
        decide(rounds, sender->round); /* by some message that is no outcome to us */
    }
    int round = is_in_round(receiver) ? receiver->round
                : is_in_round(sender) ? sender->round
                                      : ++rounds->begun;
    bool repeats = sender->round == round && sender->offer == city && city >= 0 &&
                   strcmp(buffer_text(&rounds->last_bid), event->detail) == 0;
    join(sender, round);
    join(receiver, round);
    sender->offer = city;
    if (!repeats) {
        add_entry(rounds, playback->seq, round, event->agent, "bid", event->detail);
        buffer_clear(&rounds->last_bid);
        buffer_add(&rounds->last_bid, event->detail);
    }
}

static void note_message(Rounds *rounds, const Playback *playback) {
    const Event *event = &playback->event;
    const char *name = playback_word(playback, "message");
    Participant *sender = participant(rounds, event->agent);
    bool is_award =
        words_find(awards, name) >= 0 || json_object_get(playback->detail, "exchange") != NULL;
    if (is_award && sender->round > 0) {
        add_entry(rounds, playback->seq, sender->round, event->peer, "award", event->detail);
        decide(rounds, sender->round);
    } else if (words_find(endings, name) >= 0 && is_in_round(sender)) {
        add_entry(rounds, playback->seq, sender->round, event->agent, "end", event->detail);
        decide(rounds, sender->round);
    } else if (!is_award && (playback_city(playback) >= 0 ||
                             json_object_get(playback->detail, "prices") != NULL ||
                             words_find(bids, name) >= 0)) {
        note_bid(rounds, playback);
    }
}

void rounds_note(Rounds *rounds, const Playback *playback) {
    if (playback->event.kind == EVENT_SEND) {
        note_message(rounds, playback);
    } else if (playback->event.kind == EVENT_CLOSE) {
        decide(rounds, 0);
        rounds->begun_before = rounds->begun;
    }
}

void rounds_note_own_bid(Rounds *rounds, int seq, int agent, const char *fields) {
    const Participant *decider = participant(rounds, agent);
    if (is_in_round(decider)) {
        Buffer content = {0};
        buffer_printf(&content, "{\"message\":\"\"%s}", fields);
        add_entry(rounds, seq, decider->round, agent, "own", content.bytes);
        buffer_free(&content);
    }
}

void rounds_write_to(Rounds *rounds, Buffer *out) {
    rounds->out = out;
    for (int i = 0; i < rounds->count; i++) {
        const Participant *one = &rounds->participants[i];
        buffer_add(out, is_in_round(one) ? buffer_text(&one->entries) : "");
    }
}
