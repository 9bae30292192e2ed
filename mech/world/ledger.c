#include "mech/world/ledger.h"

#include "mech/world/detail.h"
#include "sim/base/alloc.h"

typedef struct {
    int salesman;
    Ints route;
} Change;

typedef struct {
    Change *items;
    int count;
    int capacity;
} Changes;

typedef struct {
    int number;
    int parties;
    Changes settled;
} Exchange;

struct Ledger {
    Engine *engine;
    const Instance *instance;
    RunRecord *record;
    double *lengths;
    double total;
    int exchanges_opened;
    struct {
        Exchange *items;
        int count;
        int capacity;
    } open;
    Buffer detail;
};

static void add_change(Changes *changes, int salesman, const Ints *route) {
    APPEND(changes, (Change){salesman, ints_copy(route)});
}

static void free_changes(Changes *changes) {
    for (int i = 0; i < changes->count; i++) {
        ints_free(&changes->items[i].route);
    }
    free(changes->items);
}

/* Whether the new routes, none empty, visit just the cities of those that they replace. */
static bool keeps_plan_valid(const Plan *plan, const Changes *changes) {
    Ints before = {0};
    Ints after = {0};
    bool valid = true;
    for (int i = 0; i < changes->count; i++) {
        const Change *change = &changes->items[i];
        const Ints *old = &plan->routes[change->salesman];
        ints_append(&before, old->items, old->count);
        ints_append(&after, change->route.items, change->route.count);
        valid = valid && change->route.count > 0;
    }
    ints_sort(&before);
    ints_sort(&after);
    valid = valid && ints_equal(&before, &after);
    ints_free(&before);
    ints_free(&after);
    return valid;
}

static void publish(Ledger *ledger, const Ints *changed) {
    const Plan *plan = &ledger->record->plan;
    for (int i = 0; i < changed->count; i++) {
        const Ints *route = &plan->routes[changed->items[i]];
        ledger->lengths[changed->items[i]] =
            route_length(ledger->instance, route->items, route->count);
    }
    ledger->total = 0;
    for (int s = 0; s < plan->m; s++) {
        ledger->total += ledger->lengths[s];
    }
    APPEND(&ledger->record->progress, (ProgressPoint){engine_now(ledger->engine), ledger->total,
                                                      plan_longest_route(plan, ledger->instance)});

    Buffer *detail = &ledger->detail;
    buffer_clear(detail);
    buffer_add(detail, "{\"total\":");
    detail_add_real(detail, ledger->total);
    for (int i = 0; i < changed->count; i++) {
        buffer_add(detail, i == 0 ? ",\"routes\":{\"" : ",\"");
        buffer_add_int(detail, changed->items[i]);
        buffer_add(detail, "\":");
        detail_add_list(detail, &plan->routes[changed->items[i]]);
    }
    buffer_add(detail, "}}");
    engine_log_plan(ledger->engine, buffer_text(detail));
}

/* Frees `changes`. */
static void apply(Ledger *ledger, Changes *changes) {
    Plan *plan = &ledger->record->plan;
    ENGINE_ASSERT(ledger->engine, keeps_plan_valid(plan, changes));
    Ints changed = {0};
    for (int i = 0; i < changes->count; i++) {
        const Change *change = &changes->items[i];
        if (!ints_equal(&plan->routes[change->salesman], &change->route)) {
            ints_assign(&plan->routes[change->salesman], &change->route);
            ints_push(&changed, change->salesman);
        }
    }
    if (changed.count > 0) {
        ints_sort(&changed);
        publish(ledger, &changed);
    }
    ints_free(&changed);
    free_changes(changes);
}

Ledger *ledger_new(Engine *engine, const Instance *instance, RunRecord *record) {
    Ledger *ledger = NEW(Ledger);
    *ledger = (Ledger){.engine = engine, .instance = instance, .record = record};
    ledger->lengths = NEW_ARRAY(double, instance->m);
    record->plan = plan_endowment(instance);
    Ints everyone = {0};
    for (int s = 0; s < instance->m; s++) {
        ints_push(&everyone, s);
    }
    publish(ledger, &everyone);
    ints_free(&everyone);
    return ledger;
}

void ledger_free(Ledger *ledger) {
    for (int i = 0; i < ledger->open.count; i++) {
        free_changes(&ledger->open.items[i].settled);
    }
    free(ledger->open.items);
    free(ledger->lengths);
    buffer_free(&ledger->detail);
    free(ledger);
}

double ledger_total(const Ledger *ledger) {
    return ledger->total;
}

void ledger_improve_route(Ledger *ledger, int salesman, const Ints *route) {
    if (route_length(ledger->instance, route->items, route->count) < ledger->lengths[salesman]) {
        Changes changes = {0};
        add_change(&changes, salesman, route);
        apply(ledger, &changes);
    }
}

void ledger_improve_plan(Ledger *ledger, const Ints *solution) {
    Plan plan = plan_from_solution(solution, ledger->instance->m);
    if (plan_total(&plan, ledger->instance) < ledger->total) {
        Changes changes = {0};
        for (int s = 0; s < plan.m; s++) {
            add_change(&changes, s, &plan.routes[s]);
        }
        apply(ledger, &changes);
    }
    plan_free(&plan);
}

int ledger_open_exchange(Ledger *ledger, int parties) {
    APPEND(&ledger->open, (Exchange){.number = ++ledger->exchanges_opened, .parties = parties});
    return ledger->exchanges_opened;
}

void ledger_settle(Ledger *ledger, int exchange, int salesman, const Ints *route) {
    int at = 0;
    while (at < ledger->open.count && ledger->open.items[at].number != exchange) {
        at++;
    }
    ENGINE_ASSERT(ledger->engine, at < ledger->open.count);
    Exchange *open = &ledger->open.items[at];
    add_change(&open->settled, salesman, route);
    if (open->settled.count == open->parties) {
        apply(ledger, &open->settled);
        *open = ledger->open.items[--ledger->open.count];
    }
}
