#include "sim/view/run/itinerary.h"

#include <math.h>
#include <string.h>

#include "mech/live/terms.h"
#include "sim/base/alloc.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

static void finish(Table *table, FILE *stream) {
    if (table->cells.count > table->columns.count) {
        fputc('\n', stream);
        table_print(table, stream);
    }
    table_free(table);
}

static void add_agent(Table *table, const Instance *instance, int agent) {
    table_text(table, wording_named_agent(instance, agent).text);
}

static void add_route(Table *table, const Instance *instance, const Ints *route) {
    table_cell(table, "%d", route->count);
    table_text(table,
               wording_length(instance, route_length(instance, route->items, route->count)).text);
}

static void add_names(Table *table, const Instance *instance, const Ints *route) {
    OWNED Buffer names = {0};
    for (int i = 0; i < route->count; i++) {
        const char *name = instance->cities[route->items[i]].name;
        const char *quote = strchr(name, ',') != NULL ? "\"" : "";
        buffer_printf(&names, "%s%s%s%s", i > 0 ? ", " : "", quote, name, quote);
    }
    table_text(table, buffer_text(&names));
}

static void print_routes(const Instance *instance, const Plan *plan, FILE *stream) {
    Table table = {0};
    TABLE_COLUMNS(&table, "agent", ">cities", ">length", "route, by the cities' names");
    for (int s = 0; s < plan->m; s++) {
        add_agent(&table, instance, s);
        add_route(&table, instance, &plan->routes[s]);
        add_names(&table, instance, &plan->routes[s]);
    }
    finish(&table, stream);
}

/* Against the file's own allocation, driven in the order of its rows. */
static void print_changes(const Instance *instance, const Plan *plan, FILE *stream) {
    Table loads = {0};
    TABLE_COLUMNS(&loads, "agent", ">stops before", ">length before, in the file's order",
                  ">stops after", ">length after");
    Table moves = {0};
    TABLE_COLUMNS(&moves, "stop that changed hands", "from", "to");
    Plan before = plan_endowment(instance);
    for (int s = 0; s < plan->m; s++) {
        add_agent(&loads, instance, s);
        add_route(&loads, instance, &before.routes[s]);
        add_route(&loads, instance, &plan->routes[s]);
        for (int i = 0; i < plan->routes[s].count; i++) {
            const City *city = &instance->cities[plan->routes[s].items[i]];
            if (city->first_owner != s) {
                table_text(&moves, city->name);
                add_agent(&moves, instance, city->first_owner);
                add_agent(&moves, instance, s);
            }
        }
    }
    plan_free(&before);
    finish(&loads, stream);
    finish(&moves, stream);
}

static void add_time(Table *table, Duration time, bool known) {
    table_text(table, known ? wording_time(time).text : "-");
}

static void add_moment(Table *table, const Instance *instance, Duration time, bool known) {
    table_text(table, known ? wording_moment(instance, time).text : "-");
}

static void add_outages(Table *table, const Instance *instance, const RunRecord *record,
                        int salesman) {
    Duration offline = 0;
    Duration breakdown = NOT_YET;
    for (int i = 0; i < record->outages.count; i++) {
        const Outage *outage = &record->outages.items[i];
        if (outage->agent == salesman && outage->is_breakdown) {
            breakdown = outage->start;
        } else if (outage->agent == salesman) {
            offline += outage->end - outage->start;
        }
    }
    add_time(table, offline, offline > 0);
    add_moment(table, instance, breakdown, breakdown != NOT_YET);
}

/* A live day's salesmen, as the view `fleet` has them. */
static void print_fleet(const Instance *instance, const RunRecord *record, FILE *stream) {
    bool faulty = record->outages.count > 0;
    Table table = {0};
    TABLE_COLUMNS(&table, "agent", "start", ">on", ">off", ">orders", ">driven", ">at work",
                  faulty ? ">offline" : NULL, ">broke down");
    for (int s = 0; s < record->plan.m; s++) {
        const Ints *route = &record->plan.routes[s];
        const Shift shift = instance->shifts != NULL ? instance->shifts[s] : (Shift){.off = NEVER};
        int starts = instance->starts == STARTS_OWN && route->count > 0 ? 1 : 0;
        add_agent(&table, instance, s);
        table_text(&table, instance->cities[starts > 0 ? route->items[0] : DEPOT].name);
        add_moment(&table, instance, shift.on, true);
        add_moment(&table, instance, shift.off, shift.off != NEVER);
        table_cell(&table, "%d", route->count - starts);
        table_text(&table, wording_length(instance, record_route_length(record, instance, s)).text);
        add_time(&table, record->agents[s - CENTRAL_AUTHORITY].busy, true);
        if (faulty) {
            add_outages(&table, instance, record, s);
        }
    }
    finish(&table, stream);
}

static void print_books(const Instance *instance, const RunRecord *record, FILE *stream) {
    Table table = {0};
    TABLE_COLUMNS(&table, "agent", ">wage", ">pay", ">cost", ">offers", ">refusals");
    for (int s = 0; s < record->plan.m; s++) {
        const AgentTotals *his = &record->agents[s - CENTRAL_AUTHORITY];
        add_agent(&table, instance, s);
        table_number(&table, his->wage, 2);
        table_number(&table, his->pay, 2);
        table_number(&table, his->cost, 2);
        table_cell(&table, "%d", his->offers);
        table_cell(&table, "%d", his->refusals);
    }
    finish(&table, stream);
}

static void add_visit(Table *table, const Instance *instance, const Visit *visit, bool is_live,
                      unsigned terms) {
    const City *city = &instance->cities[visit->city];
    bool has_taker = (is_live ? visit->taken : visit->left) != NOT_YET;
    table_text(table, city->name);
    add_agent(table, instance, has_taker ? visit->salesman : NOBODY);
    add_moment(table, instance, city->placed, true);
    add_moment(table, instance, visit->left, visit->left != NOT_YET);
    add_moment(table, instance, visit->reached, visit->reached != NOT_YET);
    add_time(table, visit->reached - city->placed, visit->reached != NOT_YET);
    if (is_live) {
        table_text(table, visit->missed ? "missed" : live_is_late(instance, visit) ? "late" : "");
    }
    if (is_live && instance->pickups != PICKUPS_NONE) {
        bool fetched = city->pickup != NO_PICKUP;
        table_text(table, fetched ? instance->cities[city->pickup].name : "-");
        add_moment(table, instance, city->ready, fetched);
        add_moment(table, instance, visit->taken, has_taker);
    }
    if (terms & HAS_PROMISES) {
        add_moment(table, instance, city->promised, city->promised != NEVER);
    }
    if (terms & HAS_DEADLINES) {
        add_moment(table, instance, city->deadline, city->deadline != NEVER);
    }
}

/* By salesman and time, and then those that nobody has left for. */
static int by_route(const void *first, const void *second) {
    const Visit *a = first;
    const Visit *b = second;
    if ((a->left == NOT_YET) != (b->left == NOT_YET)) {
        return a->left == NOT_YET ? 1 : -1;
    }
    return a->salesman != b->salesman ? a->salesman - b->salesman
           : a->left != b->left       ? (a->left > b->left ? 1 : -1)
                                      : a->city - b->city;
}

static void print_visits(const Instance *instance, const RunRecord *record, FILE *stream) {
    bool is_live = summary_is_live(&record->summary);
    Table table = {0};
    TABLE_COLUMNS(&table, "order", "agent", ">placed", ">left for", ">reached", ">wait",
                  is_live ? "" : NULL, instance->pickups != PICKUPS_NONE ? "pickup" : NULL,
                  ">ready", ">taken");
    unsigned terms = instance_terms(instance);
    if (terms & HAS_PROMISES) {
        table_column(&table, "promised", ALIGN_RIGHT);
    }
    if (terms & HAS_DEADLINES) {
        table_column(&table, "deadline", ALIGN_RIGHT);
    }
    bool has_wage = record->summary.settings.wage > 0;
    if (has_wage) {
        TABLE_COLUMNS(&table, ">offers", ">price");
    }
    OWNED Visit *visits = NEW_ARRAY(Visit, record->visits.count + 1);
    for (int i = 0; i < record->visits.count; i++) {
        visits[i] = record->visits.items[i];
    }
    qsort(visits, (size_t)record->visits.count, sizeof *visits, by_route);
    for (int i = 0; i < record->visits.count; i++) {
        add_visit(&table, instance, &visits[i], is_live, terms);
        if (has_wage) {
            table_cell(&table, "%d", visits[i].offers);
            table_number(&table, visits[i].has_price ? visits[i].price : NAN, 2);
        }
    }
    finish(&table, stream);
}

static void print_agents(const Instance *instance, const RunRecord *record, FILE *stream) {
    Table table = {0};
    TABLE_COLUMNS(&table, "agent", ">solves", ">solver time", ">busy", ">messages");
    Duration whole = record->summary.virtual_time;
    for (int agent = CENTRAL_AUTHORITY; agent < record->plan.m; agent++) {
        const AgentTotals *totals = &record->agents[agent - CENTRAL_AUTHORITY];
        if (agent == CENTRAL_AUTHORITY && totals->solves == 0 && totals->messages == 0) {
            continue;
        }
        add_agent(&table, instance, agent);
        table_cell(&table, "%d", totals->solves);
        table_text(&table, duration_format(totals->solver_time).text);
        table_cell(&table, "%.0f%%",
                   whole > 0 ? 100 * (double)totals->solver_time / (double)whole : 0);
        table_cell(&table, "%d", totals->messages);
    }
    finish(&table, stream);
}

void itinerary_print(const Instance *instance, const RunRecord *record, FILE *stream) {
    if (summary_is_live(&record->summary)) {
        print_fleet(instance, record, stream);
    } else {
        print_routes(instance, &record->plan, stream);
        if (instance->salesman_names[0] != NULL) {
            print_changes(instance, &record->plan, stream);
        }
    }
    if (record->summary.settings.wage > 0) {
        print_books(instance, record, stream);
    }
    print_visits(instance, record, stream);
    print_agents(instance, record, stream);
}
