#include "mech/world/settings.h"

#include <stdio.h>
#include <string.h>

#include "mech/agents/bundles.h"
#include "mech/run/catalogue.h"
#include "sim/base/words.h"
#include "solvers/paper/size.h"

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

static bool check_ranges(const Settings *s, Error *error) {
    bool times =
        s->limit >= 0 && s->limit <= DURATION_MAX && s->latency >= 0 && s->latency <= DURATION_MAX;
    bool speeds = s->ca_speed >= SLOWEST && s->ca_speed <= FASTEST && s->agent_speed >= SLOWEST &&
                  s->agent_speed <= FASTEST;
    return (times && speeds && s->bids >= 0) ||
           USER_ERROR(error, "the limit, the latency, a speed or the bids are out of range");
}

static bool check_bundles(const Settings *settings, int m, Error *error) {
    int most = settings->bids == BIDS_LISTED ? 2 : settings->bids;
    return settings->bids == BIDS_OWN || bundles_count(m, most) <= MAX_BUNDLES ||
           USER_ERROR(error,
                      "--bids %s with %d salesmen would have each price more than %d bundles a "
                      "round, which is the limit; lower --bids or -m",
                      settings_bids_text(settings->bids).text, m, MAX_BUNDLES);
}

static int largest_endowment(const Instance *instance) {
    int counts[MAX_SALESMEN] = {0};
    int largest = 0;
    for (int c = 1; c < instance->n; c++) {
        int count = ++counts[instance->cities[c].first_owner];
        largest = count > largest ? count : largest;
    }
    return largest;
}

static bool check_paper_rows(const Mechanism *mechanism, const Instance *instance, Error *error) {
    for (Model model = MODEL_ROUTE; model <= MODEL_CLUSTER; model++) {
        bool one_route = model == MODEL_ROUTE || model == MODEL_OFFER;
        double rows = one_route ? paper_rows(model, largest_endowment(instance) + 1, 1)
                                : paper_rows(model, instance->n, instance->m);
        if ((mechanism->models & MODEL_BIT(model)) != 0 && rows > PAPER_MAX_ROWS) {
            return USER_ERROR(error,
                              "%s: the paper's %s model would have %.0f rows, and the limit is "
                              "%.0f; use fewer cities or --models tuned",
                              mechanism->name, model_names[model], rows, (double)PAPER_MAX_ROWS);
        }
    }
    return true;
}

bool settings_check(const Settings *settings, const Instance *instance, Error *error) {
    const Mechanism *mechanism = mechanism_find(settings->mechanism);
    if (mechanism == NULL) {
        return USER_ERROR(error, "unknown mechanism '%s'", settings->mechanism);
    }
    return check_ranges(settings, error) &&
           (!mechanism->prices_bundles || check_bundles(settings, instance->m, error)) &&
           (settings->models != FAMILY_PAPER || check_paper_rows(mechanism, instance, error));
}
