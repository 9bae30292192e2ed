#include "mech/live/orders.h"

#include "mech/live/terms.h"
#include "sim/base/order.h"

/* In the order of placing. */
static const Order *order_at(const LiveDay *day, int position) {
    return &day->orders[day->journal.orders.items[position]];
}

static Message *notice_of(const Order *order) {
    Message *notice = NEW(Message);
    *notice = (Message){.from = NOBODY, .signal = NEW_ORDER, .order = order};
    return notice;
}

static bool is_listening(const Radio *radio) {
    return radio->is_running && !radio->is_offline && !radio->ignores_orders;
}

void orders_tell(LiveDay *day, int agent) {
    Radio *radio = day_radio(day, agent);
    for (; is_listening(radio) && radio->heard < day->announced; radio->heard++) {
        const Order *order = order_at(day, radio->heard);
        if (!day_has_gone(day, order)) {
            engine_notify(day->world->engine, agent, NEW_ORDER, notice_of(order),
                          day->placings[radio->heard]);
        }
    }
}

/* Has `run` called that long after the placing of the order at that position, if there is one. */
static void await(LiveDay *day, int position, Duration delay, int phase, void (*run)(void *)) {
    if (position < day->journal.orders.count) {
        engine_appoint(day->world->engine, order_at(day, position)->placed + delay, phase,
                       (Task){.run = run, .context = day});
    }
}

static void place(void *context) {
    LiveDay *day = context;
    day->placings[day->placed] =
        journal_note(&day->journal, EVENT_PLACE, NOBODY, order_at(day, day->placed)->city);
    await(day, ++day->placed, 0, PLACING_ORDERS_PHASE, place);
}

static void announce(void *context) {
    LiveDay *day = context;
    int position = day->announced;
    await(day, ++day->announced, day->world->settings->latency, TELLING_PHASE, announce);
    OWNED Ints hearers = {0};
    for (int agent = CENTRAL_AUTHORITY; agent < day->instance->m; agent++) {
        if (is_listening(day_radio(day, agent))) {
            day_radio(day, agent)->heard++;
            ints_push(&hearers, agent);
        }
    }
    if (!day_has_gone(day, order_at(day, position))) {
        engine_notify_all(day->world->engine, &hearers, NEW_ORDER,
                          notice_of(order_at(day, position)), day->placings[position]);
    }
}

static void expire(void *context);

static void await_deadline(LiveDay *day) {
    if (day->expired < day->by_deadline.count) {
        engine_appoint(day->world->engine, day->by_deadline.items[day->expired]->deadline + 1,
                       PLACING_ORDERS_PHASE, (Task){.run = expire, .context = day});
    }
}

static void expire(void *context) {
    LiveDay *day = context;
    int city = day->by_deadline.items[day->expired++]->city;
    if (journal_visit(&day->journal, city)->taken == NOT_YET) {
        journal_note(&day->journal, EVENT_EXPIRE, NOBODY, city);
        day->open--;
    }
    await_deadline(day);
}

static int compare_deadlines(const void *a, const void *b) {
    const Order *first = *(const Order *const *)a;
    const Order *second = *(const Order *const *)b;
    int order = ORDER(first->deadline, second->deadline);
    return order != 0 ? order : ORDER(first->city, second->city);
}

void orders_open(LiveDay *day) {
    day->open = day->journal.orders.count;
    day->orders = NEW_ARRAY(Order, day->instance->n);
    day->placings = NEW_ARRAY(int, day->open);
    for (int i = 0; i < day->open; i++) {
        int city = day->journal.orders.items[i];
        day->orders[city] = live_order(day->world->settings, day->instance, city);
        APPEND(&day->by_deadline, &day->orders[city]);
    }
    if (day->open > 1) {
        qsort((void *)day->by_deadline.items, (size_t)day->open, sizeof(void *), compare_deadlines);
    }
    await(day, 0, 0, PLACING_ORDERS_PHASE, place);
    await(day, 0, day->world->settings->latency, TELLING_PHASE, announce);
    await_deadline(day);
}

void orders_close(LiveDay *day) {
    free(day->orders);
    free(day->placings);
    free((void *)day->by_deadline.items);
}
