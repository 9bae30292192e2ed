/* What the dispatcher does for selfish salesmen. Of a list that she has planned, she offers the new
 * orders only shortly before he must leave for them, and keeps the others saved. What he accepts
 * stays his. What he refuses is barred to him, until nobody else is left to take it. */
#ifndef MECH_TEAMWORK_OFFERS_H
#define MECH_TEAMWORK_OFFERS_H

#include "mech/teamwork/draft.h"

/* What she expects of him, with his pinned and his barred orders. It lasts all day. */
const Costs *offers_costs(Agent *self, int salesman);
/* Turns the draft's lists into the contacts' lists and saved orders, and sets the prices. */
void offers_make(Agent *self, const Draft *draft);
/* He has confirmed her last list, with or without the orders on offer. */
void offers_note_answer(Agent *self, int salesman);

#endif
