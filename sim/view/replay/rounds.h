/* The rounds of a protocol, told from its messages: who offered what, at which prices, and who got
 * what. A round is an auction's, a host's turn, a pair's meeting, or the centre's one decision.
 *
 * A message with a city or a price is a bid, and brings its sender and its receiver into one round.
 * An outcome ends that round. So a mechanism that this program lacks has rounds too. */
#ifndef SIM_VIEW_ROUNDS_H
#define SIM_VIEW_ROUNDS_H

#include "sim/view/replay/playback.h"

typedef struct Rounds Rounds;

Rounds *rounds_new(int salesmen);
void rounds_free(Rounds *rounds);

/* Takes note of the playback's latest event. */
void rounds_note(Rounds *rounds, const Playback *playback);
/* The same for the bid of one who decides, and so sends it to nobody. `fields` are a message's,
 * each after a comma. */
void rounds_note_own_bid(Rounds *rounds, int seq, int agent, const char *fields);

/* From now on, appends each entry to the JSON list that `out` ends in, beginning with those of the
 * rounds under way. An entry is [seq, round, number within its negotiation, agent, role, content]:
 * the role is "bid", "own", "award" or "end", and the content a message's details as a string. */
void rounds_write_to(Rounds *rounds, Buffer *out);

#endif
