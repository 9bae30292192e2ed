/* An agent: all that he knows, and all that he can do to the world.
 *
 * Guards and actions get only their own Agent, which points to no other. So an agent knows the
 * map, his own cities, his own results and what messages told him, and nothing else. */
#ifndef MECH_AGENTS_AGENT_H
#define MECH_AGENTS_AGENT_H

#include "mech/agents/known_routes.h"
#include "mech/agents/mechanism.h"
#include "mech/agents/message.h"
#include "mech/world/call.h"

typedef struct {
    void (*free_notes)(void *notes);
    void *notes;
} Page;

enum { MOST_PAGES = 10 };

struct Agent {
    int id;
    int salesmen;
    const Settings *settings;
    const Mechanism *mechanism;
    struct World *world;    /* of which a mechanism cannot see the inside */
    void *notes;            /* the mechanism's own */
    Page pages[MOST_PAGES]; /* these notes, and those of agent_notes */

    /* Of a salesman (salesman.h). */
    Ints cities; /* ascending, with his start */
    int start;   /* NO_CITY if he starts at the depot */
    Ints route;  /* the order in which he visits them */
    KnownRoutes known;
};

/* `cities` is NULL for the central authority. */
void agent_init(Agent *self, int id, const Ints *cities, const Mechanism *mechanism,
                struct World *world);
void agent_clear(Agent *self);
void *agent_add_notes(const Agent *self, int page, size_t size, void (*free_notes)(void *notes));
/* What he keeps for a protocol that several mechanisms share, such as a market. The notes are known
 * by the function that frees what they point to, and are `size` zeroed bytes at first. */
static inline void *agent_notes(const Agent *self, size_t size, void (*free_notes)(void *notes)) {
    int page = 0;
    for (; self->pages[page].notes != NULL; page++) {
        if (self->pages[page].free_notes == free_notes) {
            return self->pages[page].notes;
        }
    }
    return agent_add_notes(self, page, size, free_notes);
}

/* The problem that a planner solves. A live agent has none: it would tell him the future. */
const Instance *agent_instance(const Agent *self);
/* The time since he started. */
Duration agent_now(const Agent *self);
/* Sends a copy of `content`, which may be NULL. */
void agent_send(Agent *self, int to, int signal, const Message *content);
/* The same to every other salesman. */
void agent_broadcast(Agent *self, int signal, const Message *content);
/* Records what he would have sent, were it not for himself. */
void agent_aside(Agent *self, const Message *content);
/* He is busy until the call ends, so an action does this last. The objective comes from the
 * settings, whose effort multiplies any that the request has. */
void agent_solve(Agent *self, Request request, CallTerms terms);

/* Whoever decides an exchange opens it, and tells each party its number. It takes effect when the
 * last of them has settled it with his new route. */
int agent_open_exchange(Agent *self, int parties);
void agent_settle(Agent *self, int exchange, const Ints *route);

/* Fails the run for a mistake in the mechanism; `what` goes on from "salesman 2 ...". */
void agent_mistake(const Agent *self, const char *what);

/* For the run's summary. */
void agent_count_round(Agent *self);
void agent_miss_deadline(Agent *self);

#endif
