/* What fails in a live day, and the channel, which alone decides whether a message arrives.
 *
 * Every draw depends only on the day's first order, the instance's number, the repeat and the
 * agents. So all mechanisms live through the same day, no two days are alike, and no draw tells of
 * a later order. */
#include <math.h>

#include "mech/live/parts.h"
#include "sim/base/hash.h"

typedef enum { DRAW_LINKS, DRAW_SPELLS, DRAW_BREAKDOWN } Purpose;

/* A matrix without coordinates places a city only by its distances. */
static uint64_t hash_place(uint64_t hash, const Instance *map, int city) {
    return map->has_positions
               ? hash_double(hash_double(hash, map->cities[city].x), map->cities[city].y)
               : hash_double(hash, instance_distance(map, DEPOT, city));
}

static uint64_t hash_first_order(const LiveDay *day) {
    const Instance *map = day->rules.map;
    if (day->road.orders.count == 0 || day->world->settings->has_format_3_faults) {
        return HASH_START;
    }
    const int *first = day->road.orders.items;
    uint64_t hash = hash_place(hash_place(HASH_START, map, *first), map, trip_origin(map, first));
    return hash_int(hash_int(hash, map->cities[*first].placed), map->cities[*first].ready);
}

static Random stream(const LiveDay *day, Purpose purpose, int agent) {
    uint64_t seed = hash_int(hash_first_order(day), day->rules.map->number);
    seed = hash_int(hash_int(hash_int(seed, day->world->settings->repeat), purpose), agent);
    return (Random){random_bits(&(Random){seed})};
}

/* Whole microseconds, which hide that C libraries differ in a logarithm's last bit. */
static Duration exponential(Random *random, double mean) {
    double drawn = fmin(-mean * log(1 - random_unit(random)), 2.0 * DURATION_MAX);
    return (Duration)ceil(drawn / MICROSECOND) * MICROSECOND;
}

static double offline_share(const Radio *radio) {
    const Settings *settings = radio->day->world->settings;
    return radio->agent == CENTRAL_AUTHORITY ? settings->ca_offline : settings->offline;
}

static void toggle(void *context);

static void await_toggle(Radio *radio) {
    LiveDay *day = radio->day;
    double share = offline_share(radio);
    double spell = (double)day->world->settings->spell;
    bool is_online = !radio->is_offline;
    if (is_online ? share > 0 : share < 1) {
        double mean = is_online ? spell * (1 - share) / share : spell;
        engine_appoint(day->world->engine, day_now(day) + exponential(&radio->spells, mean),
                       FAULT_PHASE, (Task){.run = toggle, .context = radio});
    }
}

void faults_note_outage(LiveDay *day, int agent) {
    Radio *radio = day_radio(day, agent);
    RunRecord *record = day->world->record;
    bool counts =
        radio->is_offline && (agent == CENTRAL_AUTHORITY || van_is_on_shift(&day->vans[agent]) ||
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

static void toggle(void *context) {
    Radio *radio = context;
    radio->is_offline = !radio->is_offline;
    faults_note_outage(radio->day, radio->agent);
    orders_tell(radio->day, radio->agent);
    await_toggle(radio);
}

static void break_down(void *context) {
    Van *van = context;
    World *world = van->day->world;
    if (van_break_down(van) || world->settings->has_format_3_faults) {
        APPEND(&world->record->outages, (Outage){van->salesman, true, day_now(van->day), NOT_YET});
    }
}

double live_straight_line(const Instance *map, City from, City to) {
    City ends[] = {from, to};
    bool on_globe = map->metric == METRIC_GREAT_CIRCLE || map->in_degrees;
    Metric metric = on_globe                    ? METRIC_GREAT_CIRCLE
                    : map->metric == METRIC_GEO ? METRIC_GEO
                                                : METRIC_EUCLIDEAN;
    double flat = instance_distance(&(Instance){.cities = ends, .metric = metric}, 0, 1);
    return ends[0].z == ends[1].z ? flat : hypot(flat, ends[0].z - ends[1].z);
}

static City position_of(const LiveDay *day, int agent) {
    return agent == CENTRAL_AUTHORITY ? day->rules.map->cities[DEPOT]
                                      : van_position(&day->vans[agent]);
}

static bool is_link_down(const LiveDay *day, int from, int to) {
    uint64_t link = (uint64_t)(from + 1) * (MAX_SALESMEN + 1) + (uint64_t)(to + 1);
    Random seconds = {day->link_seed + link};
    Random draw = {random_bits(&seconds) + (uint64_t)(day_now(day) / SECOND)};
    return random_unit(&draw) < day->world->settings->loss;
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
    if (settings->range > 0 && live_straight_line(day->rules.map, position_of(day, from),
                                                  position_of(day, to)) > settings->range) {
        return "out of range";
    }
    return settings->loss > 0 && from != to && is_link_down(day, from, to) ? "link down" : NULL;
}

void faults_begin(LiveDay *day) {
    const Settings *settings = day->world->settings;
    const Instance *map = day->rules.map;
    Engine *engine = day->world->engine;
    day->link_seed = stream(day, DRAW_LINKS, NOBODY).state;
    engine_set_channel(engine, (Channel){obstacle, day});
    for (int agent = CENTRAL_AUTHORITY; agent < map->m; agent++) {
        Radio *radio = day_radio(day, agent);
        *radio = (Radio){day, agent, .outage = NOT_YET, .spells = stream(day, DRAW_SPELLS, agent)};
        await_toggle(radio);
    }
    for (int s = 0; settings->mtbf > 0 && s < map->m; s++) {
        Random random = stream(day, DRAW_BREAKDOWN, s);
        Duration life = exponential(&random, (double)settings->mtbf);
        engine_appoint(engine, live_shift(settings, map, s).on + life, FAULT_PHASE,
                       (Task){.run = break_down, .context = &day->vans[s]});
    }
}

void faults_close(const LiveDay *day) {
    for (int agent = CENTRAL_AUTHORITY; agent < day->rules.map->m; agent++) {
        int outage = day_radio(day, agent)->outage;
        if (outage != NOT_YET) {
            day->world->record->outages.items[outage].end = day_now(day);
        }
    }
}
