/* Going through a stored log, one event at a time, with the plan and the agents as they then were.
 *
 * It runs no statechart, so it serves any mechanism in any revision, and what it holds does not
 * grow with the log. The log may hold anything: an event is handed out only once its agents, cause,
 * time and cities are known to be possible. */
#ifndef SIM_VIEW_PLAYBACK_H
#define SIM_VIEW_PLAYBACK_H

#include "sim/view/replay/survey.h"

enum { NO_EVENT = NO_CAUSE };

typedef struct {
    const char *state; /* "" until he starts, and between a day's negotiations */
    int call;          /* the seq of the `solve` under way, or NO_EVENT */
    char model[16];    /* of his latest call */
    Duration call_start;
    Ints queued; /* the `send` of each message that has arrived and that he has not taken up */
    bool is_offline;
} AgentView;

typedef struct {
    int city, from, to;
} Move;

typedef struct {
    /* Seqs, or NO_EVENT. In a planner's day, leaving for it takes it. It is missed once that is
     * certain: when it expires, is reached too late, or its taker breaks down. */
    int placed, taken, reached, missed;
    int salesman; /* who took it */
} OrderView;

typedef struct {
    int driven;      /* how many cities of his route are his for good */
    int from, place; /* of his latest leg; before any, `place` is where he begins */
    bool is_driving;
    Duration arrival;      /* there, if nothing stops him */
    Duration serves_until; /* at his latest order */
    Ints load;             /* the orders that he has taken and not reached */
    double distance;       /* of the legs that he has begun */
    /* In a live day. */
    Ints list; /* as in trips.h */
    bool has_stopped, is_broken, follows_market;
} DriverView;

/* How a day stands. */
typedef struct {
    OrderView *orders; /* by city */
    DriverView *drivers;
    int placed, reached, missed; /* orders; one that is missed does not count as reached */
    int wasted;                  /* trips */
    double waited;               /* seconds, summed over the orders reached */
    int negotiations;            /* opened so far */
    int opened;                  /* the seq of the latest `open`, or NO_EVENT */
    bool negotiating;
    Plan proposal; /* the negotiation's plan in force; each route begins with a place */
} DayView;

/* Borrows the instance and the record. Users only read the fields. */
typedef struct {
    const Instance *instance;
    const RunRecord *record;
    json_t *declaration; /* see survey_declaration */
    bool is_day, is_live;
    int name_width; /* the most columns that wording_named_agent fills */

    int seq;     /* of the latest event; -1 before the first */
    Event event; /* its detail lasts only until the log is read again */
    json_t *detail;
    MessageRole role; /* of the message that it is about, if any */
    int sent;     /* the seq of the `send` that a `receive` or `defer` is about, else NO_EVENT */
    Ints changed; /* the salesmen whose routes it set */
    LIST_OF(Move) moves; /* the cities that it gave another owner */

    Plan plan;             /* in a day: what each has driven, then what he has ahead */
    double *route_lengths; /* computed, since the log's are rounded; in a live day, of legs begun */
    Lengths lengths;
    /* Of the latest two `plan` events. The earlier is NAN for a run's or a negotiation's first. */
    Lengths planned, planned_before;
    int *owners;       /* by city */
    AgentView *agents; /* the central authority first */
    DayView day;
} Playback;

Playback playback_new(const Instance *instance, const RunRecord *record);
void playback_free(Playback *playback);

/* Whether there is another event, at `until` or before. */
bool playback_has_next(const Playback *playback, Duration until);
/* Takes the next event. Fails, naming it, if it is impossible; the playback is then spent. */
bool playback_advance(Playback *playback, Error *error);

const AgentView *playback_agent(const Playback *playback, int agent);
/* A string among the latest event's details, or "". */
const char *playback_word(const Playback *playback, const char *key);
/* The latest event's "city", or -1 if that is none of the instance's. */
int playback_city(const Playback *playback);
int playback_city_in(const Playback *playback, const json_t *value);
/* Whether the latest event is a salesman's finding all of a trip gone. */
bool playback_wastes_trip(const Playback *playback);
/* For day_events.c: puts an agent back to where he was before he started. */
void playback_dismiss(Playback *playback, int agent);
Duration playback_time_of(const Playback *playback, int seq);

#endif
