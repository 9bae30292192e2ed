/* What a message can carry. A field that it does not use is zero, and is left out of the log. */
#ifndef MECH_AGENTS_MESSAGE_H
#define MECH_AGENTS_MESSAGE_H

#include "mech/agents/bundles.h"
#include "sim/base/buffer.h"
#include "sim/kernel/chart.h"

struct Message {
    int from; /* set by agent_send */
    /* An offer: a city, and what whoever decides needs to judge an exchange. */
    int city;
    double length;  /* of the sender's route */
    double saving;  /* by which it shortens without the city, or with the swap that he proposes */
    bool only_city; /* he must get another for it */
    Bundles prices;

    Ints cities;
    int exchange; /* an outcome that changes the receiver's cities: the number to settle */
    /* Whatever else a protocol has to say, and a string constant that names it in the log. */
    struct {
        const char *name;
        int64_t value;
    } number;

    /* In a live day, where messages are not copied: its signal; what a notice tells; anything else,
     * and what frees it. */
    int signal;
    const Order *order;
    Stops stops;
    void *body;
    void (*free_body)(void *body);
};

Message message_copy(const Message *message);
/* Frees what it points to. */
void message_clear(Message *message);
/* Appends its JSON fields, each after a comma. `city_numbers` is as in detail.h. */
void message_describe(const Message *message, const int *city_numbers, Buffer *fields);

#endif
