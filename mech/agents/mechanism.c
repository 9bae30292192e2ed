#include "mech/agents/mechanism.h"

static const char *truth(bool value) {
    return value ? "true" : "false";
}

void mechanism_declare(const Mechanism *mechanism, Buffer *out) {
    buffer_printf(out, "{\"live\":%s,\"authority\":%s,%s\"messages\":{", truth(mechanism->is_live),
                  truth(mechanism->authority != NULL),
                  mechanism->bids_new_length ? "\"bids_new_length\":true," : "");
    const char *const *names = mechanism->salesman->signals;
    for (int signal = 0; signal < MAX_SIGNALS && names[signal] != NULL; signal++) {
        buffer_printf(out, "%s\"%s\":\"%s\"", signal > 0 ? "," : "", names[signal],
                      message_role_names[mechanism->roles[signal]]);
    }
    buffer_add(out, "}}");
}
