/* The plan in force. It is the observer's: agents change it and never read it.
 *
 * It is a valid plan at every instant. Each change goes to the trace and to the record's progress.
 * Routes are borrowed, and copied if kept. */
#ifndef MECH_WORLD_LEDGER_H
#define MECH_WORLD_LEDGER_H

#include "mech/world/record.h"
#include "sim/kernel/engine.h"

typedef struct Ledger Ledger;

/* Keeps the plan in record->plan, starting from the endowment. */
Ledger *ledger_new(Engine *engine, const Instance *instance, RunRecord *record);
void ledger_free(Ledger *ledger);

double ledger_total(const Ledger *ledger);

/* Each takes effect only if it is shorter than what it would replace. */
void ledger_improve_route(Ledger *ledger, int salesman, const Ints *route);
void ledger_improve_plan(Ledger *ledger, const Ints *solution);

/* An exchange takes effect at one instant, when the last of its parties settles. The result is its
 * number, from 1. */
int ledger_open_exchange(Ledger *ledger, int parties);
void ledger_settle(Ledger *ledger, int exchange, int salesman, const Ints *route);

#endif
