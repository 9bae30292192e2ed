/* What a message can carry. A field that it does not use is zero, and is left out of the log. */
#ifndef MECH_AGENTS_MESSAGE_H
#define MECH_AGENTS_MESSAGE_H

#include "mech/agents/bundles.h"
#include "sim/base/buffer.h"
#include "sim/kernel/chart.h"

/* The depot is never traded. */
enum { NO_CITY = DEPOT };

struct Message {
    int from; /* set by agent_send */
    /* An offer: a city, and what whoever decides needs to judge an exchange. */
    int city;
    double length;  /* of the sender's route */
    double saving;  /* by which it shortens without the city, or with the swap that he proposes */
    bool only_city; /* he must get another for it */
    Bundles prices;

    Ints cities;
    int exchange;   /* an outcome that changes the receiver's cities: the number to settle */
    int passes;     /* the contract net's turn: how many hosts in a row have passed */
    Duration since; /* an invitation: when its sender began to look for this meeting */
};

Message message_copy(const Message *message);
/* Frees what it points to. */
void message_clear(Message *message);
/* Appends its JSON fields, each after a comma. */
void message_describe(const Message *message, Buffer *fields);

#endif
