#include "mech/live/orders.h"

#include "mech/live/radio.h"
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

/* Where an announcement can be lost, it is tried as a message is, and takes a latency after that.
 * Elsewhere it is heard as soon as a latency has passed since the placing. */
static bool can_be_lost(const Settings *settings) {
    return settings->announce == ANNOUNCE_RADIO && (settings->loss > 0 || settings->range > 0);
}

/* An order on its way to some agents. */
typedef struct {
    LiveDay *day;
    int position;
    Ints hearers;
} Announcement;

static void announcement_free(void *context) {
    ints_free(&((Announcement *)context)->hearers);
    free(context);
}

static void arrive(void *context) {
    const Announcement *announcement = context;
    const LiveDay *day = announcement->day;
    const Order *order = order_at(day, announcement->position);
    if (!day_has_gone(day, order)) {
        engine_notify_all(day->world->engine, &announcement->hearers, NEW_ORDER, notice_of(order),
                          day->placings[announcement->position]);
    }
    announcement_free(context);
}

static void send(LiveDay *day, int position, const Ints *hearers) {
    const Settings *settings = day->world->settings;
    if (hearers->count == 0 || day_has_gone(day, order_at(day, position))) {
        return;
    }
    Announcement *announcement = NEW(Announcement);
    *announcement = (Announcement){day, position, ints_copy(hearers)};
    if (can_be_lost(settings) && settings->latency > 0) {
        engine_appoint(day->world->engine, day_now(day) + settings->latency, TELLING_PHASE,
                       (Task){arrive, announcement_free, announcement});
    } else {
        arrive(announcement);
    }
}

static void try_again(void *context);

/* Returns whether he can hear now. If only range or loss are in the way, the beacon tries again. */
static bool gets_through(LiveDay *day, int agent) {
    if (!is_listening(day_radio(day, agent))) {
        return false;
    }
    if (!can_be_lost(day->world->settings) || radio_hears_beacon(day, agent)) {
        return true;
    }
    if (day->next_try == NOT_YET) {
        day->next_try = day_now(day) + SECOND;
        engine_appoint(day->world->engine, day->next_try, TELLING_PHASE,
                       (Task){.run = try_again, .context = day});
    }
    return false;
}

/* Of the orders before that position. */
static void catch_up(LiveDay *day, int agent, int end) {
    for (int *heard = &day_radio(day, agent)->heard; *heard < end; ++*heard) {
        send(day, *heard, &(Ints){.items = &agent, .count = 1});
    }
}

void orders_tell(LiveDay *day, int agent) {
    int *heard = &day_radio(day, agent)->heard;
    while (*heard < day->announced && day_has_gone(day, order_at(day, *heard))) {
        ++*heard;
    }
    if (*heard < day->announced && gets_through(day, agent)) {
        catch_up(day, agent, day->announced);
    }
}

static void try_again(void *context) {
    LiveDay *day = context;
    day->next_try = NOT_YET;
    for (int agent = 0; agent < day->instance->m; agent++) {
        orders_tell(day, agent);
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

static void announce(void *context);

static void await_announcement(LiveDay *day) {
    const Settings *settings = day->world->settings;
    await(day, day->announced, can_be_lost(settings) ? 0 : settings->latency, TELLING_PHASE,
          announce);
}

static void announce(void *context) {
    LiveDay *day = context;
    int position = day->announced++;
    await_announcement(day);
    OWNED Ints hearers = {0};
    for (int agent = CENTRAL_AUTHORITY; agent < day->instance->m; agent++) {
        if (gets_through(day, agent)) {
            catch_up(day, agent, position);
            day_radio(day, agent)->heard++;
            ints_push(&hearers, agent);
        }
    }
    send(day, position, &hearers);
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
    day->next_try = NOT_YET;
    await_announcement(day);
    await_deadline(day);
}

void orders_close(LiveDay *day) {
    free(day->orders);
    free(day->placings);
    free((void *)day->by_deadline.items);
}
