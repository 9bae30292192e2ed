/* The facts that an agent passes on, numbered as he learnt them.
 *
 * Each of his bulletins carries them all, by sharing this record, and a hearer skips those that he
 * has read before. So nobody handles a fact twice from one sender. */
#ifndef MECH_TEAMWORK_FACTS_H
#define MECH_TEAMWORK_FACTS_H

#include "mech/teamwork/status.h"

/* An order or a status. */
typedef struct {
    int serial;
    int agent; /* of a status that is no list, else NOBODY; with its number, for a quick look */
    int number;
    const Order *order;
    Status *status;
} Fact;

/* Facts are only added to it, so a bulletin is this and a count. */
typedef struct {
    Fact *items;
    int count;
    int capacity;
    int holders;
    int sifted; /* how many it began with */
} Facts;

typedef bool FactTest(const void *context, const Fact *fact);

/* Returns the record with one more fact. Now and then that is a new record, with only the facts
 * that still hold. `facts` may be NULL. */
Facts *facts_add(Facts *facts, Fact fact, FactTest *holds, const void *context);
/* `facts` may be NULL. */
void facts_release(Facts *facts);

#endif
