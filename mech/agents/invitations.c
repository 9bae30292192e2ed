#include "mech/agents/invitations.h"

void invitations_free(void *notes) {
    Invitations *invitations = notes;
    ints_free(&invitations->refused);
    ints_free(&invitations->busy);
}

bool invitation_is_welcome(const Agent *self, int guest) {
    const Invitations *invitations = self->notes;
    return ints_find(&invitations->busy, guest) < 0;
}

void invitation_send(Agent *self, int guest, Message content) {
    Invitations *invitations = self->notes;
    invitations->since = invitations->is_retrying ? invitations->since : agent_now(self);
    content.number.name = "since_ns";
    content.number.value = invitations->since;
    agent_send(self, guest, INVITE, &content);
}

void invitation_end(Agent *self) {
    Invitations *invitations = self->notes;
    for (int i = 0; i < invitations->refused.count; i++) {
        agent_send(self, invitations->refused.items[i], FREE, NULL);
    }
    invitations->refused.count = 0;
    invitations->is_retrying = false;
}

bool is_younger(const Agent *self, const Message *message) {
    const Invitations *invitations = self->notes;
    Duration since = message->number.value;
    return since != invitations->since ? since > invitations->since : message->from > self->id;
}

void refuse(Agent *self, const Message *message) {
    Invitations *invitations = self->notes;
    ints_push(&invitations->refused, message->from);
    agent_send(self, message->from, BUSY, NULL);
}

void note_busy(Agent *self, const Message *message) {
    Invitations *invitations = self->notes;
    ints_push(&invitations->busy, message->from);
    invitation_end(self);
    invitations->is_retrying = true;
}

void note_free(Agent *self, const Message *message) {
    Invitations *invitations = self->notes;
    ints_remove(&invitations->busy, message->from);
}
