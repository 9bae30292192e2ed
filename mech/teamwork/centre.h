/* What the central authority does alike in the built-in live mechanisms: she keeps track of each
 * salesman's list, and tells him when she changes it.
 *
 * One who leaves a list unconfirmed, or falls silent, is out of touch. He gets nothing new, and
 * keeps his orders until she gives him up. That list stays in her bulletins, so that he will answer
 * it when he is back. */
#ifndef MECH_TEAMWORK_CENTRE_H
#define MECH_TEAMWORK_CENTRE_H

#include "mech/teamwork/book.h"
#include "mech/teamwork/pricing.h"
#include "mech/teamwork/speech.h"

typedef struct {
    Stops list;     /* that he is to make */
    Stops saved;    /* for when he is back in touch; if he is selfish, until she offers them */
    Vehicle end;    /* after his list, should he be heard no more */
    bool is_asked;  /* to confirm a list, and has not */
    Duration asked; /* since when */
    bool is_absent; /* he has not within the answer_time */
    Belief *belief;
} Contact;

typedef struct {
    Contact *contacts;
    int salesmen;
    Duration reviewed;  /* last, or NOT_YET */
    bool is_slow;       /* so that salesmen who can do without her should */
    Ints unheard;       /* as in her status */
    bool has_leftovers; /* orders that nobody could take, which wait for one of the next */
    Ints freed;         /* since her last review: back in touch, or idle at a new place */
    bool awaits_bid;    /* to decide between two who have one order */
} Centre;

Centre *centre_of(const Agent *self);

/* Of a selfish salesman. */
Belief *centre_belief(const Agent *self, int salesman);
/* Whether she still counts on him. */
bool centre_expects(const Agent *self, int salesman);
/* Whether he also follows her, and would hear her now. */
bool centre_reaches(const Agent *self, int salesman);
/* Where he was last free, or would be when his list came. */
Vehicle centre_vehicle(const Agent *self, int salesman);
/* Whose list has an open order, as of her last review; or NOBODY. */
int *centre_holder(const Agent *self, const Order *order);

/* Fits his list to what she knows: of the orders, and of what he has on board. */
void centre_mend(Agent *self, int salesman);
/* Takes out of the lists what is gone, what two have, and what she has given up on. Returns the
 * salesmen whom she knows. */
const Ints *centre_review(Agent *self);
/* Tells a salesman his list, if she reaches him and he has another. */
void centre_update(Agent *self, int salesman);
/* Tells him in any case, to find out whether he is there. */
void centre_ask(Agent *self, int salesman);
/* Her status as it is now. */
Status *centre_draft(Agent *self);
/* Tells all if that changes. */
void centre_set_slow(Agent *self, bool is_slow);
/* With a period, at its next multiple at which she has not thought yet. */
void centre_think_after(Agent *self, Duration delay);
/* She thinks once she has heard all that this instant brings. */
void centre_think_soon(Agent *self);

/* Actions. */
void open_centre(Agent *self, const Message *message);
void file_order(Agent *self, const Message *message);
void file_bulletin(Agent *self, const Message *message);
void check_answers(Agent *self, const Message *message);
void repeat_news(Agent *self, const Message *message);
void beat_and_think(Agent *self, const Message *message);

/* The rows that every central authority has. */
#define CENTRE_ROWS                                                                                \
    ALWAYS(STATUS, file_bulletin), ALWAYS(NEW_ORDER, file_order),                                  \
        ALWAYS(TIME_TO_CHECK, check_answers), ALWAYS(TIME_TO_SPEAK, repeat_news),                  \
        ALWAYS(HEARTBEAT, beat_and_think)

#endif
