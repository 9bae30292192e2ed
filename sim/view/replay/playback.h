/* Going through a stored log, one event at a time, with the plan and the agents as they then were.
 *
 * It runs no statechart, so it serves any mechanism in any revision, and what it holds does not
 * grow with the log. The log may hold anything: an event is handed out only once its agents, cause,
 * time and cities are known to be possible. */
#ifndef SIM_VIEW_PLAYBACK_H
#define SIM_VIEW_PLAYBACK_H

#include "sim/view/replay/day_events.h"
#include "sim/view/replay/survey.h"

enum { NO_EVENT = NO_CAUSE };

typedef struct {
    const char *state; /* "" until he starts, and between a day's negotiations */
    bool is_solving;
    char model[16]; /* of his latest call */
    Duration call_start;
    Ints queued; /* the `send` of each message that has arrived and that he has not taken up */
} AgentView;

typedef struct {
    int city, from, to;
} Move;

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
    int city;         /* that it is about, or -1; a salesman's may be any site */
    MessageRole role; /* of the message that it is about, if any */
    int sent;     /* the seq of the `send` that a `receive` or `defer` is about, else NO_EVENT */
    Ints changed; /* the salesmen whose routes it set */
    LIST_OF(Move) moves; /* the cities that it gave another owner */

    Plan plan;             /* in a day, the negotiation's: each route begins with a place */
    double *route_lengths; /* computed, since the log's are rounded; in a live day, of legs begun */
    Lengths lengths;
    /* Of the latest two `plan` events. The earlier is NAN for a run's or a negotiation's first. */
    Lengths planned, planned_before;
    int *owners;       /* by city */
    AgentView *agents; /* the central authority first */
    DayView day;
    int calls, negotiations; /* begun so far */
    bool negotiating;
    Duration opened; /* the latest */
} Playback;

Playback playback_new(const Instance *instance, const RunRecord *record);
void playback_free(Playback *playback);

/* Whether there is another event, at `until` or before. */
bool playback_has_next(const Playback *playback, Duration until);
/* Takes the next event. Fails, naming it, if it is impossible; the playback is then spent. */
bool playback_advance(Playback *playback, Error *error);

const AgentView *playback_agent(const Playback *playback, int agent);
/* His route; in a day, what he has ahead. */
const Ints *playback_route(const Playback *playback, int salesman);

#endif
