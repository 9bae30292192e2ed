/* A live day's orders: each is placed, then heard of, and gone once it is taken or out of patience.
 * All three happen in the order of the road's list, so each has one appointment at a time. */
#include "mech/live/parts.h"

bool order_is_gone(const LiveDay *day, int order) {
    return road_visit(&day->road, order)->taken != NOT_YET ||
           day_now(day) - day->rules.map->cities[order].placed > day->rules.patience;
}

void orders_tell(LiveDay *day, int agent) {
    Radio *radio = day_radio(day, agent);
    for (; radio->is_running && !radio->is_offline && radio->heard < day->announced;
         radio->heard++) {
        int order = day->road.orders.items[radio->heard];
        if (!order_is_gone(day, order)) {
            Message *notice = NEW(Message);
            *notice = (Message){.from = NOBODY, .signal = NEW_ORDER, .city = order};
            engine_notify(day->world->engine, agent, NEW_ORDER, notice,
                          day->placings[radio->heard]);
        }
    }
}

/* Has `run` called that long after the placing of the order at that position, if there is one. */
static void await(LiveDay *day, int position, Duration delay, int phase, void (*run)(void *)) {
    const Ints *orders = &day->road.orders;
    if (position < orders->count) {
        engine_appoint(day->world->engine,
                       day->rules.map->cities[orders->items[position]].placed + delay, phase,
                       (Task){.run = run, .context = day});
    }
}

static void place(void *context) {
    LiveDay *day = context;
    day->placings[day->placed] =
        road_note(&day->road, EVENT_PLACE, NOBODY, day->road.orders.items[day->placed]);
    await(day, ++day->placed, 0, PLACING_ORDERS_PHASE, place);
}

static void announce(void *context) {
    LiveDay *day = context;
    await(day, ++day->announced, day->world->settings->latency, TELLING_PHASE, announce);
    for (int agent = CENTRAL_AUTHORITY; agent < day->rules.map->m; agent++) {
        orders_tell(day, agent);
    }
}

static void expire(void *context) {
    LiveDay *day = context;
    int order = day->road.orders.items[day->expired];
    if (road_visit(&day->road, order)->taken == NOT_YET) {
        road_note(&day->road, EVENT_EXPIRE, NOBODY, order);
        day->open--;
    }
    await(day, ++day->expired, day->rules.patience + 1, PLACING_ORDERS_PHASE, expire);
}

void orders_begin(LiveDay *day) {
    day->open = day->road.orders.count;
    day->placings = NEW_ARRAY(int, day->open);
    await(day, 0, 0, PLACING_ORDERS_PHASE, place);
    await(day, 0, day->world->settings->latency, TELLING_PHASE, announce);
    await(day, 0, day->rules.patience + 1, PLACING_ORDERS_PHASE, expire);
}
