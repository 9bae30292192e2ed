#include "mech/world/ledger.h"

#include <string.h>

#include "mech/world/detail.h"
#include "sim/base/alloc.h"

typedef struct {
    int salesman;
    Ints route;
    int earlier; /* the exchange that he settled before this one, or 0 */
} Change;

typedef LIST_OF(Change) Changes;

typedef struct {
    int number;
    int parties;
    Changes settled;
} Exchange;

struct Ledger {
    Engine *engine;
    Matter matter;
    Objective objective;
    Plan plan;
    double *route_lengths;
    Lengths lengths;
    int *last_settled; /* by salesman: the number of that exchange, or 0 */
    int exchanges_opened;
    LIST_OF(Exchange) open;
    Buffer detail;
};

static void add_change(Changes *changes, int salesman, const Ints *route) {
    APPEND(changes, (Change){.salesman = salesman, .route = ints_copy(route)});
}

static void free_changes(Changes *changes) {
    for (int i = 0; i < changes->count; i++) {
        ints_free(&changes->items[i].route);
    }
    free(changes->items);
}

static double length_of(const Ledger *ledger, const Ints *route) {
    return route_length(ledger->matter.instance, route->items, route->count);
}

/* Whether the new routes, none empty, keep their starts and visit just the cities of those that
 * they replace. This is plan_check at the cost of those routes alone. */
static bool keeps_plan_valid(const Ledger *ledger, const Changes *changes) {
    OWNED Ints before = {0};
    OWNED Ints after = {0};
    bool valid = true;
    for (int i = 0; i < changes->count; i++) {
        const Ints *route = &changes->items[i].route;
        const Ints *old = &ledger->plan.routes[changes->items[i].salesman];
        ints_append(&before, old->items, old->count);
        ints_append(&after, route->items, route->count);
        valid =
            valid && route->count > 0 &&
            (ledger->matter.instance->starts == STARTS_DEPOT || route->items[0] == old->items[0]);
    }
    ints_sort(&before);
    ints_sort(&after);
    return valid && ints_equal(&before, &after);
}

static void mistake_on_changes(Ledger *ledger, const Changes *changes) {
    OWNED Ints *routes = NEW_ARRAY(Ints, ledger->plan.m);
    memcpy(routes, ledger->plan.routes, (size_t)ledger->plan.m * sizeof *routes);
    for (int i = 0; i < changes->count; i++) {
        routes[changes->items[i].salesman] = changes->items[i].route;
    }
    Error fault = {.message = "a salesman has settled twice"};
    plan_check(&(Plan){ledger->plan.m, routes}, ledger->matter.instance, &fault);
    engine_mistake(ledger->engine, "settled routes that break the plan: %s", fault.message);
}

static void publish(Ledger *ledger, const Ints *changed) {
    const Plan *plan = &ledger->plan;
    for (int i = 0; i < changed->count; i++) {
        ledger->route_lengths[changed->items[i]] =
            length_of(ledger, &plan->routes[changed->items[i]]);
    }
    Lengths lengths = {0};
    for (int s = 0; s < plan->m; s++) {
        lengths = lengths_with(lengths, ledger->route_lengths[s]);
    }
    ledger->lengths = lengths;
    if (ledger->matter.progress != NULL) {
        APPEND(ledger->matter.progress,
               (ProgressPoint){engine_now(ledger->engine), lengths.total, lengths.longest});
    }

    Buffer *detail = &ledger->detail;
    buffer_clear(detail);
    buffer_add(detail, "{");
    detail_add_lengths(detail, ledger->objective, lengths);
    for (int i = 0; i < changed->count; i++) {
        buffer_add(detail, i == 0 ? ",\"routes\":{\"" : ",\"");
        buffer_add_int(detail, changed->items[i]);
        buffer_add(detail, "\":");
        detail_add_cities(detail, &plan->routes[changed->items[i]], ledger->matter.city_numbers);
    }
    buffer_add(detail, "}}");
    engine_log(ledger->engine, EVENT_PLAN, buffer_text(detail));
}

/* Frees `changes`. */
static void apply(Ledger *ledger, Changes *changes) {
    Plan *plan = &ledger->plan;
    bool valid = keeps_plan_valid(ledger, changes);
    if (!valid) {
        mistake_on_changes(ledger, changes);
    }
    OWNED Ints changed = {0};
    for (int i = 0; valid && i < changes->count; i++) {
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
    free_changes(changes);
}

Ledger *ledger_new(Engine *engine, const Matter *matter, Objective objective) {
    Ledger *ledger = NEW(Ledger);
    *ledger = (Ledger){.engine = engine, .matter = *matter, .objective = objective};
    ledger->plan = plan_endowment(matter->instance);
    ledger->route_lengths = NEW_ARRAY(double, ledger->plan.m);
    ledger->last_settled = NEW_ARRAY(int, ledger->plan.m);
    OWNED Ints everyone = {0};
    for (int s = 0; s < ledger->plan.m; s++) {
        ints_push(&everyone, s);
    }
    publish(ledger, &everyone);
    return ledger;
}

Plan ledger_close(Ledger *ledger) {
    Plan plan = ledger->plan;
    for (int i = 0; i < ledger->open.count; i++) {
        free_changes(&ledger->open.items[i].settled);
    }
    free(ledger->open.items);
    free(ledger->route_lengths);
    free(ledger->last_settled);
    buffer_free(&ledger->detail);
    free(ledger);
    return plan;
}

/* NULL unless it is open. */
static Exchange *find_exchange(const Ledger *ledger, int number) {
    for (int i = 0; i < ledger->open.count; i++) {
        if (ledger->open.items[i].number == number) {
            return &ledger->open.items[i];
        }
    }
    return NULL;
}

void ledger_improve_route(Ledger *ledger, int salesman, const Ints *route) {
    const Exchange *pending = find_exchange(ledger, ledger->last_settled[salesman]);
    for (int i = 0; pending != NULL && i < pending->settled.count; i++) {
        Change *change = &pending->settled.items[i];
        if (change->salesman == salesman &&
            length_of(ledger, route) < length_of(ledger, &change->route)) {
            ints_assign(&change->route, route);
        }
    }
    if (pending == NULL && length_of(ledger, route) < ledger->route_lengths[salesman]) {
        Changes changes = {0};
        add_change(&changes, salesman, route);
        apply(ledger, &changes);
    }
}

void ledger_improve_plan(Ledger *ledger, const Ints *solution) {
    Plan plan = plan_from_solution(solution, ledger->plan.m);
    if (lengths_better(ledger->objective, plan_lengths(&plan, ledger->matter.instance),
                       ledger->lengths)) {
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

static bool is_ready(const Ledger *ledger, const Exchange *exchange) {
    bool ready = exchange->settled.count == exchange->parties && exchange->parties > 0;
    for (int i = 0; ready && i < exchange->settled.count; i++) {
        const Exchange *earlier = find_exchange(ledger, exchange->settled.items[i].earlier);
        ready = earlier == NULL || earlier->number == exchange->number;
    }
    return ready;
}

void ledger_settle(Ledger *ledger, int exchange, int salesman, const Ints *route) {
    Exchange *open = find_exchange(ledger, exchange);
    if (open == NULL || salesman == CENTRAL_AUTHORITY || open->settled.count == open->parties) {
        engine_mistake(ledger->engine, "settled exchange %d, which is not open to him", exchange);
        return;
    }
    APPEND(&open->settled, (Change){salesman, ints_copy(route), ledger->last_settled[salesman]});
    ledger->last_settled[salesman] = exchange;
    for (int at = 0; at < ledger->open.count;) {
        Exchange next = ledger->open.items[at++];
        if (is_ready(ledger, &next)) {
            ledger->open.items[at - 1] = ledger->open.items[--ledger->open.count];
            apply(ledger, &next.settled);
            at = 0; /* others may have waited for it */
        }
    }
}
