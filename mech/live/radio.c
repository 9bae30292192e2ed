#include "mech/live/radio.h"

#include "mech/live/draws.h"

static bool is_on_shift(const Motion *motion) {
    return motion_is_at_work(motion) ||
           (motion->stage == STAGE_DONE && day_now(motion->day) < motion->next.off);
}

void radio_note_outage(LiveDay *day, int agent) {
    Radio *radio = day_radio(day, agent);
    RunRecord *record = day->world->record;
    bool counts =
        radio->is_offline && (agent == CENTRAL_AUTHORITY || is_on_shift(&day->motions[agent]) ||
                              day->world->settings->has_format_3_faults);
    if (counts == (radio->outage != NOT_YET)) {
        return;
    }
    engine_note(day->world->engine, counts ? EVENT_OFFLINE : EVENT_ONLINE, agent, NO_CAUSE, "{}");
    if (counts) {
        radio->outage = record->outages.count;
        APPEND(&record->outages, (Outage){agent, false, day_now(day), NOT_YET});
    } else {
        record->outages.items[radio->outage].end = day_now(day);
        radio->outage = NOT_YET;
    }
}

static void toggle(void *context);

static void await_toggle(Radio *radio) {
    LiveDay *day = radio->day;
    const Settings *settings = day->world->settings;
    double share = radio->agent == CENTRAL_AUTHORITY ? settings->ca_offline : settings->offline;
    double spell = (double)settings->spell;
    if (radio->is_offline ? share < 1 : share > 0) {
        double mean = radio->is_offline ? spell : spell * (1 - share) / share;
        engine_appoint(day->world->engine, day_now(day) + draws_span(&radio->spells, mean),
                       FAULT_PHASE, (Task){.run = toggle, .context = radio});
    }
}

static void toggle(void *context) {
    Radio *radio = context;
    radio->is_offline = !radio->is_offline;
    radio_note_outage(radio->day, radio->agent);
    if (!radio->is_offline) {
        radio->on_online(radio->day, radio->agent);
    }
    await_toggle(radio);
}

Position radio_position(const LiveDay *day, int agent) {
    const Map *map = day->rules.map;
    if (agent == CENTRAL_AUTHORITY) {
        return map_position(map, DEPOT);
    }
    const Motion *motion = &day->motions[agent];
    Position to = map_position(map, day->journal.tracks[agent].place);
    if (motion->leg == NOT_YET) {
        return to;
    }
    const Leg *leg = &day->world->record->legs.items[motion->leg];
    double share = motion_share_driven(motion, leg);
    if (map_has_roads(map)) {
        return map_position(map, map_waypoint(map, leg->from, leg->to, share * leg->distance).site);
    }
    return map_partway(map, map_position(map, leg->from), to, share);
}

/* Stored runs depend on how links are numbered. */
static uint64_t link_number(int from, int to) {
    const uint64_t block = 1001;
    uint64_t receiver = (uint64_t)to + 1;
    return ((uint64_t)from + 1) * block + receiver % block + (receiver / block << 32);
}

static bool is_link_down(const LiveDay *day, int from, int to) {
    const Settings *settings = day->world->settings;
    Random draw = {random_scramble(day->link_seed + link_number(from, to)) +
                   (uint64_t)(day_now(day) / settings->burst)};
    return random_unit(&draw) < settings->loss;
}

static bool is_out_of_range(const LiveDay *day, int from, int to) {
    double range = day->world->settings->range;
    return range > 0 && map_straight_line(day->rules.map, radio_position(day, from),
                                          radio_position(day, to)) > range;
}

bool radio_hears_beacon(const LiveDay *day, int agent) {
    return agent == CENTRAL_AUTHORITY ||
           (!is_out_of_range(day, CENTRAL_AUTHORITY, agent) && !is_link_down(day, NOBODY, agent));
}

static const char *obstacle(void *context, int from, int to) {
    const LiveDay *day = context;
    const Settings *settings = day->world->settings;
    if (day_radio(day, from)->is_offline) {
        return "sender offline";
    }
    if (day_radio(day, to)->is_offline) {
        return "receiver offline";
    }
    if (is_out_of_range(day, from, to)) {
        return "out of range";
    }
    return settings->loss > 0 && from != to && is_link_down(day, from, to) ? "link down" : NULL;
}

void radios_open(LiveDay *day, void (*on_online)(LiveDay *day, int agent)) {
    day->link_seed = draws_stream(day->seed, DRAW_LINKS, NOBODY).state;
    engine_set_channel(day->world->engine, (Channel){obstacle, day});
    for (int agent = CENTRAL_AUTHORITY; agent < day->instance->m; agent++) {
        Radio *radio = day_radio(day, agent);
        *radio = (Radio){day, agent, .outage = NOT_YET, .on_online = on_online};
        radio->spells = draws_stream(day->seed, DRAW_SPELLS, agent);
        await_toggle(radio);
    }
}

void radios_close(const LiveDay *day) {
    for (int agent = CENTRAL_AUTHORITY; agent < day->instance->m; agent++) {
        int outage = day_radio(day, agent)->outage;
        if (outage != NOT_YET) {
            day->world->record->outages.items[outage].end = day_now(day);
        }
    }
}
