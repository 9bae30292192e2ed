/* The rounds of a planner: who offered what, at which prices, and who got what. A round is an
 * auction's, a host's turn, a pair's meeting, or the centre's one decision.
 *
 * They follow from the roles that the mechanism has declared. An offer, a bid or a pass brings its
 * sender and its receiver into one round once it has been taken up, and an award ends that round.
 */
#ifndef SIM_VIEW_ROUNDS_H
#define SIM_VIEW_ROUNDS_H

#include "sim/view/replay/playback.h"

typedef struct Rounds Rounds;

Rounds *rounds_new(const Playback *playback);
void rounds_free(Rounds *rounds);

/* Takes note of the playback's latest event. This reads the log, as playback.h warns. */
void rounds_note(Rounds *rounds);

/* From now on, appends each entry to the JSON list that `out` ends in, beginning with those of the
 * rounds under way. An entry is [seq, round, number within its negotiation, agent, peer, role,
 * content], of which the last is a message's details as a string. A bid whose saving is that of a
 * swap has the role "swap". */
void rounds_write_to(Rounds *rounds, Buffer *out);

#endif
