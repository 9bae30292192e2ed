/* The JSON lines that sim and a user's program exchange, as docs/new-mechanism.md promises them. */
#ifndef MECH_PROGRAM_PROTOCOL_H
#define MECH_PROGRAM_PROTOCOL_H

#include "mech/live/reaction.h"

/* A message's body, or a timer's name, is in Message.body as JSON text. */
enum { ITS_MESSAGE = FIRST_OWN_SIGNAL, ITS_TIMER };
extern const char *const protocol_signals[];

typedef struct {
    enum { ACTION_DRIVE, ACTION_SEND, ACTION_BROADCAST, ACTION_AFTER, ACTION_CHARGE } kind;
    Ints trips;
    int to;
    Duration span;
    char *value; /* the body or the name */
} ProgramAction;

typedef struct {
    Duration cpu;
    LIST_OF(ProgramAction) actions;
} Reply;

void protocol_write_greeting(Buffer *line, const Settings *settings, const Instance *instance);
/* `signal` is WHEN_FREE for his start. */
void protocol_write_stimulus(Buffer *line, const Agent *self, int signal, const Message *message);

/* Both take any bytes, and their errors quote them. The reply is to be freed in any case. */
bool protocol_read_greeting(const Buffer *line, bool *has_authority, Error *error);
bool protocol_read_reply(const Buffer *line, Reply *reply, Error *error);
void reply_free(Reply *reply);

#endif
