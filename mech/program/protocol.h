/* The JSON lines that sim and a user's program exchange, as docs/new-mechanism.md promises them. */
#ifndef MECH_PROGRAM_PROTOCOL_H
#define MECH_PROGRAM_PROTOCOL_H

#include <jansson.h>

#include "mech/live/reaction.h"

/* A message's body, or a timer's name, is in Message.body as JSON text. ITS_END is in no chart. */
enum { ITS_MESSAGE = FIRST_OWN_SIGNAL, ITS_TIMER, ITS_END };
extern const char *const protocol_signals[];
/* What a stimulus is called. */
const char *protocol_what(int signal);

typedef struct {
    enum {
        ACTION_DRIVE,
        ACTION_SEND,
        ACTION_BROADCAST,
        ACTION_AFTER,
        ACTION_CHARGE,
        ACTION_RECORD,
        ACTION_WARN,
        ACTION_EARN
    } kind;
    Ints trips;
    int to; /* the receiver, or the order for which he earns */
    Duration span;
    double number; /* to record or to earn */
    char *value;   /* the body or the timer's name, as JSON; a record's name, or a warning */
} ProgramAction;

typedef struct {
    Duration cpu;
    LIST_OF(ProgramAction) actions;
    json_t *question; /* NULL if the handler has ended */
} Reply;

/* What a program says of itself. */
typedef struct {
    bool has_authority;
    bool is_planner;
    bool hears_end;
} Nature;

/* For a program's random numbers. */
int64_t protocol_seed(const Settings *settings, const Instance *instance);
/* `columns` has the settings as the members of a JSON object. */
void protocol_write_greeting(Buffer *line, const Settings *settings, const char *columns,
                             const Instance *instance);
/* `signal` is WHEN_FREE for his start. */
void protocol_write_stimulus(Buffer *line, const Agent *self, int signal, const Message *message);

/* Both take any bytes, and their errors quote them. The reply is to be freed in any case. */
bool protocol_read_greeting(const Buffer *line, Nature *nature, Error *error);
bool protocol_read_reply(const Buffer *line, Reply *reply, Error *error);
void action_free(ProgramAction *action);
void reply_free(Reply *reply);

/* A reply's values. Each returns whether it has that form. */
bool protocol_read_int(const json_t *number, int least, int *value);
bool protocol_read_span(const json_t *number, Duration *span);
bool protocol_read_cities(const json_t *cities, Ints *list);
bool protocol_read_trips(const json_t *trips, Ints *list);

#endif
