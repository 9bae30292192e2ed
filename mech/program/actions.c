/* What a handler does to the world, and what it leaves for its author. */
#include <stdio.h>
#include <string.h>

#include "mech/live/state.h"
#include "mech/program/parts.h"
#include "mech/program/trips.h"
#include "sim/base/words.h"

enum { LONGEST_OLD_BODY = 200, TRIPS_EXCERPT = 300, MOST_READINGS = 1000000 };

/* `--measure` takes these. */
static const char *const built_in_measures[] = {"score",    "total",  "longest", "wait", "time",
                                                "messages", "missed", "wasted",  "late", "social",
                                                "pay",      "cost",   "refused", "gini", NULL};

static bool check_reading(const Agent *self, const char *name, Error *error) {
    size_t longest = sizeof((Reading){0}.name) - 1;
    if (name[0] == '\0' || strlen(name) > longest) {
        return USER_ERROR(error, "a record's name is a text of 1 to %zu bytes", longest);
    }
    if (words_find(built_in_measures, name) >= 0) {
        return USER_ERROR(error, "the record '%s' has a built-in measure's name; call it 'my_%s'",
                          name, name);
    }
    return self->world->record->readings.count < MOST_READINGS ||
           USER_ERROR(error,
                      "the record '%s' is over the limit of %d records a run; add the numbers up, "
                      "and record the result in on_end",
                      name, MOST_READINGS);
}

/* The stops that he has made are dropped, and so cannot be wrong. */
static bool check_list(const Agent *self, const Ints *given, Stops *list, Error *error) {
    if (!trips_to_stops(self, live_vehicle(self).capacity, given, list, error)) {
        return false;
    }
    int kept = 0;
    FOR_EACH(stop, *list) {
        list->items[kept] = *stop;
        kept += stop->order == NULL || !live_has_taken(self, stop->order);
    }
    list->count = kept;
    return trips_check_pairs(list, live_load(self), error);
}

static bool check_drive(const Agent *self, const Ints *given, Error *error) {
    OWNED Stops list = {0};
    OWNED Ints route = {0};
    Error fault;
    bool sound = self->id == CENTRAL_AUTHORITY
                     ? USER_ERROR(&fault, "is for the central authority, who has no vehicle")
                 : self->mechanism->is_live ? check_list(self, given, &list, &fault)
                                            : trips_to_route(self, given, &route, &fault);
    if (!sound) {
        OWNED Buffer trips = {0};
        trips_describe(given, &trips);
        error_set(error, ERROR_USER, "an impossible list of trips, which %s: %.*s", fault.message,
                  TRIPS_EXCERPT, buffer_text(&trips));
    }
    return sound;
}

static int first_agent(const Agent *self) {
    return self->mechanism->authority != NULL ? CENTRAL_AUTHORITY : 0;
}

bool action_check(const Agent *self, const ProgramAction *action, Error *error) {
    int first = first_agent(self);
    if (action->kind == ACTION_SEND && (action->to < first || action->to >= self->salesmen)) {
        return USER_ERROR(error, "a message to an unknown receiver, %d: the agents are %d to %d%s",
                          action->to, first, self->salesmen - 1,
                          first == 0 ? ", with no central authority" : "");
    }
    if (action->kind == ACTION_EARN) {
        return question_check_work(self, "earn", action->to, error);
    }
    return action->kind == ACTION_DRIVE
               ? check_drive(self, &action->trips, error)
               : action->kind != ACTION_RECORD || check_reading(self, action->value, error);
}

/* He may name the price before he takes the order, or after. */
static void earn(const Agent *self, int city, double price) {
    LiveDay *day = self->world->live;
    Agent *salesman = &day->agents[self->id - CENTRAL_AUTHORITY];
    live_earn(salesman, &day->orders[city], price);
    if (live_has_taken(self, &day->orders[city])) {
        Visit *visit = journal_visit(&day->journal, city);
        visit->has_price = true;
        visit->price = price;
    }
}

void action_note(const Agent *self, const ProgramAction *action) {
    if (action->kind == ACTION_EARN) {
        earn(self, action->to, action->number);
        return;
    }
    if (action->kind == ACTION_WARN) {
        proxy_warn(proxy_of(self), action->value);
        return;
    }
    Reading reading = {self->id, agent_now(self), .value = action->number};
    snprintf(reading.name, sizeof reading.name, "%s", action->value);
    APPEND(&self->world->record->readings, reading);
}

static Message message_of(const ProgramAction *action) {
    return (Message){.body = alloc_string(action->value), .free_body = free};
}

static void send_message(Agent *self, int to, const ProgramAction *action) {
    OWNED Buffer fields = {0};
    if (!proxy_of(self)->dialogue->is_old || strlen(action->value) <= LONGEST_OLD_BODY) {
        buffer_printf(&fields, ",\"body\":%s", action->value);
    } else {
        buffer_printf(&fields, ",\"bytes\":%zu", strlen(action->value));
    }
    live_send(self, to, ITS_MESSAGE, message_of(action), buffer_text(&fields));
}

/* A planner has no radio, so he sends a message to each, as the built-in ones do. */
static void broadcast(Agent *self, const ProgramAction *action) {
    if (self->mechanism->is_live) {
        send_message(self, EVERYBODY, action);
        return;
    }
    for (int to = first_agent(self); to < self->salesmen; to++) {
        if (to != self->id) {
            send_message(self, to, action);
        }
    }
}

static void drive(Agent *self, const Ints *trips) {
    OWNED Stops list = {0};
    Error none; /* it has been checked */
    trips_to_stops(self, live_vehicle(self).capacity, trips, &list, &none);
    live_drive(self, &list);
}

static void propose(Agent *self, const Ints *trips) {
    Proxy *proxy = proxy_of(self);
    const Plan *plan = &proxy->proposals;
    self->route.count = 0;
    trips_to_route(self, trips, &self->route, &proxy->flaw);
    ints_assign(&plan->routes[self->id], &self->route);
    proxy->flaw.kind = ERROR_NONE;
    if (plan_check(plan, agent_instance(self), &proxy->flaw)) {
        proxy->has_agreed = true;
        int exchange = agent_open_exchange(self, plan->m);
        for (int s = 0; s < plan->m; s++) {
            ledger_settle(self->world->ledger, exchange, s, &plan->routes[s]);
        }
    }
}

void action_carry_out(Agent *self, const ProgramAction *action) {
    if (action->kind == ACTION_DRIVE) {
        (self->mechanism->is_live ? drive : propose)(self, &action->trips);
    } else if (action->kind == ACTION_AFTER) {
        live_after(self, action->span, ITS_TIMER, message_of(action));
    } else if (action->kind == ACTION_SEND) {
        send_message(self, action->to, action);
    } else if (action->kind == ACTION_BROADCAST) {
        broadcast(self, action);
    }
}
