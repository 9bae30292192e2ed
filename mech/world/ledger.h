/* The plan in force in one negotiation. It is the observer's: agents change it and never read it.
 *
 * It is a valid plan at every instant: a change that would break it is a mistake. Each change goes
 * to the trace. Routes are borrowed, and copied if kept. */
#ifndef MECH_WORLD_LEDGER_H
#define MECH_WORLD_LEDGER_H

#include "mech/world/record.h"
#include "sim/kernel/engine.h"

typedef struct Ledger Ledger;

/* What a negotiation is about. Borrows all that it points to. */
typedef struct {
    const Instance *instance;
    const int *city_numbers; /* in the log; NULL if they are the instance's */
    Progress *progress;      /* gets a point for each change, unless NULL */
} Matter;

/* Starts from the endowment. */
Ledger *ledger_new(Engine *engine, const Matter *matter, Objective objective);
/* Frees it, and gives the plan in force to the caller. */
Plan ledger_close(Ledger *ledger);

/* Each takes effect only if it is better than what it would replace. */
void ledger_improve_route(Ledger *ledger, int salesman, const Ints *route);
void ledger_improve_plan(Ledger *ledger, const Ints *solution);

/* An exchange takes effect at one instant, when the last of its parties settles. The result is its
 * number, from 1. One who has settled may go on at once: a better route of his joins the exchange,
 * and a further exchange of his waits for it. */
int ledger_open_exchange(Ledger *ledger, int parties);
void ledger_settle(Ledger *ledger, int exchange, int salesman, const Ints *route);

#endif
