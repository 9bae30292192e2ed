#include "mech/world/settings.h"

#include <stdio.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/words.h"

#define SLOWEST 1e-6
#define FASTEST 1e6

const char *const memory_rule_names[] = {"reset", "keep", NULL};
const char *const log_level_names[] = {"full", "summary", NULL};
static const char *const bids_names[] = {[BIDS_OWN] = "own", [BIDS_LISTED] = "listed", NULL};

typedef enum {
    SETTING_MECH,
    SETTING_MODELS,
    SETTING_CLOCK,
    SETTING_LIMIT,
    SETTING_LATENCY,
    SETTING_CA_SPEED,
    SETTING_AGENT_SPEED,
    SETTING_MEMORY,
    SETTING_BIDS,
    SETTING_LOG,
} Setting;
static const char *const keys[] = {"mech",        "models", "clock", "limit", "latency", "ca-speed",
                                   "agent-speed", "memory", "bids",  "log",   NULL};

Settings settings_default(void) {
    return (Settings){.models = FAMILY_TUNED,
                      .clock = SOLVER_CLOCK_CPU,
                      .limit = 60 * SECOND,
                      .ca_speed = 1,
                      .agent_speed = 1,
                      .effort = 1,
                      .memory = MEMORY_RESET,
                      .bids = BIDS_OWN,
                      .log = LOG_FULL};
}

static bool set_mechanism(Settings *settings, const char *value, Error *error) {
    const Mechanism *mechanism = mechanism_choose(value, error);
    if (mechanism != NULL) {
        snprintf(settings->mechanism, sizeof settings->mechanism, "%s", mechanism->name);
    }
    return mechanism != NULL;
}

static bool set_bids(Settings *settings, const char *value, Error *error) {
    bool is_number = value[0] != '\0' && strchr("+-.0123456789", value[0]) != NULL;
    return is_number ? words_to_int(value, 2, MAX_SALESMEN, &settings->bids, error)
                     : words_choose(bids_names, "kind of bids", value, &settings->bids, error);
}

/* For the settings that are enums: `value` is the present one, kept on failure. */
static unsigned choose(const char *const *names, const char *what, const char *word, unsigned value,
                       bool *valid, Error *error) {
    int choice = 0;
    *valid = words_choose(names, what, word, &choice, error);
    return *valid ? (unsigned)choice : value;
}

bool settings_set(Settings *settings, const char *key, const char *value, Error *error) {
    Settings *s = settings;
    int which = 0;
    bool valid = words_choose(keys, "setting", key, &which, error);
    if (!valid) {
        return false;
    }
    switch ((Setting)which) {
    case SETTING_MECH:
        return set_mechanism(s, value, error);
    case SETTING_LIMIT:
        return duration_parse(value, &s->limit, error);
    case SETTING_LATENCY:
        return duration_parse(value, &s->latency, error);
    case SETTING_CA_SPEED:
        return words_to_double(value, SLOWEST, FASTEST, &s->ca_speed, error);
    case SETTING_AGENT_SPEED:
        return words_to_double(value, SLOWEST, FASTEST, &s->agent_speed, error);
    case SETTING_BIDS:
        return set_bids(s, value, error);
    case SETTING_MODELS:
        s->models = choose(family_names, "family of models", value, s->models, &valid, error);
        break;
    case SETTING_CLOCK:
        s->clock = choose(solver_clock_names, "clock", value, s->clock, &valid, error);
        break;
    case SETTING_MEMORY:
        s->memory = choose(memory_rule_names, "memory rule", value, s->memory, &valid, error);
        break;
    case SETTING_LOG:
        s->log = choose(log_level_names, "log level", value, s->log, &valid, error);
        break;
    }
    return valid;
}

BidsText settings_bids_text(int bids) {
    BidsText text;
    if (bids == BIDS_OWN || bids == BIDS_LISTED) {
        snprintf(text.text, sizeof text.text, "%s", bids_names[bids]);
    } else {
        snprintf(text.text, sizeof text.text, "%d", bids);
    }
    return text;
}
