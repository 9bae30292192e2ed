/* What the central authority does alike in the built-in live mechanisms: she keeps track of each
 * salesman's list, and tells him when she changes it.
 *
 * Under faults she repeats a list each second until he confirms it, and speaks once a heartbeat.
 * One who is out of touch gets nothing new, and keeps his orders until she gives him up. */
#ifndef MECH_COURIERS_OFFICE_H
#define MECH_COURIERS_OFFICE_H

#include "mech/couriers/roster.h"

typedef struct {
    Ints list;   /* that he is to make */
    Ints sent;   /* the one that he has, or soon will */
    Ints saved;  /* for when he is back in touch */
    Vehicle end; /* after his list, should he be heard no more */
    int version;
    Duration told;   /* when she first sent that version */
    bool is_pending; /* he has not confirmed it, and she has not stopped asking */
    bool is_absent;  /* he has left a list unanswered, and has not been heard since */
} Contact;

/* The first member of her notes. */
typedef struct {
    Roster roster;
    int salesmen;
    Contact *contacts;
    bool has_newcomer;
    Duration next_word;
    Duration next_heartbeat;
    /* As of the last office_review. */
    int *holders;    /* by city: whose list has it, or NOBODY */
    bool awaits_bid; /* to decide between two who have one order */
} Office;

static inline Office *office_of(const Agent *self) {
    return self->notes;
}

void office_free(Office *office);

/* Whether he follows her, and would hear her now. She may have forgotten him. */
bool office_reaches(const Agent *self, int salesman);
/* Where he was last free, or would be when his list came. */
Vehicle office_vehicle(const Agent *self, int salesman);
/* Takes out of the lists what is gone, what two have, and what she has given up on. Returns the
 * salesmen whom she knows. */
const Ints *office_review(Agent *self);
/* Sets a salesman's list. She tells him if she reaches him and he has another. */
void office_assign(Agent *self, int salesman, const Ints *list);
/* Whether she still counts on him. */
bool office_expects(const Agent *self, int salesman);

/* Actions. */
void open_office(Agent *self, const Message *message);
void file_order(Agent *self, const Message *message);
void file_status(Agent *self, const Message *message);
void repeat_if_time(Agent *self, const Message *message);

/* The rows that every state of hers has. */
#define OFFICE_ROWS(state)                                                                         \
    TRANSITION(state, NEW_ORDER, NULL, file_order, state),                                         \
        TRANSITION(state, STATUS, NULL, file_status, state),                                       \
        TRANSITION(state, TIME_TO_SPEAK, NULL, repeat_if_time, state)

#endif
