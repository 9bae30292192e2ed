#include "mech/teamwork/links.h"

#include <math.h>

/* The chance that all tries fail. */
#define RISK 0.01
enum { LONGEST_INSISTENCE = 4, LONGEST_MEMORY = 240 }; /* in heartbeats */
/* How many pass news on, one after another, before most have it. */
enum { RELAYS = 2 };
#define LONGEST_SHORT_BURST (3 * SECOND)
enum { TRIES_A_BURST = 6 };
enum { LARGEST_SMALL_FLEET = 16 };

const char *const team_signals[] = {
    NOTICE_NAMES,     "status",        "list",          "beat",
    "call",           "bids",          "time to leave", "time to rest",
    "time to speak",  "heartbeat",     "time to look",  "time to think",
    "time to commit", "time to check", "time to close", NULL};

bool has_long_bursts(const Settings *settings) {
    return settings->loss > 0 && settings->burst > LONGEST_SHORT_BURST;
}

Duration links_gap(const Settings *settings) {
    return later(SECOND, earlier(settings->burst, settings->heartbeat) / TRIES_A_BURST);
}

/* In how many bursts a thing is to be said to get through that many links in a row. */
static int tries(const Settings *settings, int links) {
    if (settings->loss == 0 || settings->loss == 1) {
        return 1;
    }
    double failure = links == 1 ? settings->loss : 1 - pow(1 - settings->loss, links);
    double most = fmax(1, LONGEST_INSISTENCE * duration_seconds(settings->heartbeat));
    return (int)(failure < 1 ? fmax(1, fmin(ceil(log(RISK) / log(failure) - 1e-9), most)) : most);
}

/* From the first of those tries to the last. */
static Duration trying_time(const Settings *settings, int links) {
    double time = (tries(settings, links) - 1) * (double)later(settings->burst, SECOND);
    return (Duration)fmin(time, LONGEST_INSISTENCE * (double)settings->heartbeat);
}

/* As much of that as is worth waiting for. */
static Duration waiting_time(const Settings *settings, int links) {
    return has_long_bursts(settings) ? 0 : trying_time(settings, links);
}

/* By which relays lengthen a message's way. */
static Duration detour(const Settings *settings) {
    return links_fail_apart(settings) ? RELAYS * (RELAY_PAUSE + settings->latency) : 0;
}

Duration links_insistence(const Settings *settings) {
    return trying_time(settings, 1);
}

Duration answer_time(const Settings *settings) {
    return round_trip(settings) + 2 * detour(settings) + waiting_time(settings, 2) + SECOND;
}

Duration claim_time(const Settings *settings) {
    return round_trip(settings) + waiting_time(settings, 1) / 2 +
           (settings->range > 0 || has_long_bursts(settings) ? detour(settings) : 0);
}

Duration links_memory(const Settings *settings) {
    Duration heartbeats =
        earlier(settings->heartbeat, DURATION_MAX / LONGEST_MEMORY) * LONGEST_MEMORY;
    return round_trip(settings) + settings->limit +
           (settings_have_faults(settings) ? heartbeats : 0);
}

bool is_crowd(const Agent *self) {
    return self->salesmen > LARGEST_SMALL_FLEET;
}

bool has_missed(const Agent *self, Duration heard, int heartbeats) {
    const Settings *settings = self->settings;
    if (heard == NOT_YET || !settings_have_faults(settings)) {
        return heard == NOT_YET;
    }
    Duration overdue = agent_now(self) - heard - round_trip(settings) - SECOND;
    return overdue > settings->heartbeat && overdue / settings->heartbeat >= heartbeats;
}

bool is_silent(const Agent *self, Duration heard) {
    return has_missed(self, heard, 1) &&
           (has_long_bursts(self->settings) || has_missed(self, heard, tries(self->settings, 1)));
}

bool is_out_of_range(const Agent *self, int site) {
    const Map *map = live_terms(self)->map;
    return self->settings->range > 0 &&
           map_straight_line(map, map_position(map, DEPOT), map_position(map, site)) >
               self->settings->range;
}
