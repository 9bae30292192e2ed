#include "mech/agents/invitations.h"

typedef struct {
    bool is_retrying;
    Duration since; /* when he first sent the invitation under way */
    Ints refused;   /* those whom he owes a `free` */
    Ints busy;      /* those who owe him one */
} Invitations;

static void free_invitations(void *notes) {
    Invitations *invitations = notes;
    ints_free(&invitations->refused);
    ints_free(&invitations->busy);
}

static Invitations *invitations_of(const Agent *self) {
    return agent_notes(self, sizeof(Invitations), free_invitations);
}

bool invitation_is_welcome(const Agent *self, int guest) {
    return ints_find(&invitations_of(self)->busy, guest) < 0;
}

void invitation_send(Agent *self, int guest, Message content) {
    Invitations *invitations = invitations_of(self);
    invitations->since = invitations->is_retrying ? invitations->since : agent_now(self);
    content.number.name = "since_ns";
    content.number.value = invitations->since;
    agent_send(self, guest, INVITE, &content);
}

void invitation_end(Agent *self) {
    Invitations *invitations = invitations_of(self);
    for (int i = 0; i < invitations->refused.count; i++) {
        agent_send(self, invitations->refused.items[i], FREE, NULL);
    }
    invitations->refused.count = 0;
    invitations->is_retrying = false;
}

bool is_younger(const Agent *self, const Message *message) {
    const Invitations *invitations = invitations_of(self);
    Duration since = message->number.value;
    return since != invitations->since ? since > invitations->since : message->from > self->id;
}

void refuse(Agent *self, const Message *message) {
    ints_push(&invitations_of(self)->refused, message->from);
    agent_send(self, message->from, BUSY, NULL);
}

void note_busy(Agent *self, const Message *message) {
    Invitations *invitations = invitations_of(self);
    ints_push(&invitations->busy, message->from);
    invitation_end(self);
    invitations->is_retrying = true;
}

void note_free(Agent *self, const Message *message) {
    ints_remove(&invitations_of(self)->busy, message->from);
}
