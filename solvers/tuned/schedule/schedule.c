/* Lists for a fleet: the given ones are repaired, the loose orders are put in, and the annealer
 * takes out a few neighbouring orders at a time and puts them back. */
#include <math.h>

#include "solvers/models.h"
#include "solvers/solution_lists.h"
#include "solvers/tuned/annealing/annealer.h"
#include "solvers/tuned/schedule/timetable.h"

/* The search settles after so many steps of about the usual work. */
#define STEPS_PER_CALL 20.0
#define STEPS_PER_NEW_ORDER 80.0
#define HEAT_PER_WAIT 0.02
#define FIRST_REPORT_WORK 1e5
#define WORK_PER_GLANCE 2.0
#define WORK_PER_NEIGHBOUR 15.0
#define WORK_PER_COPIED_ITEM 10.0
enum { NO_OWNER = -1, MOST_DRAWN = 6, NEIGHBOURS = 20, PLACINGS_A_SKIP = 4 };

/* An order raises the cost of the list with this hash by at least so much. */
typedef struct {
    unsigned hash;
    double rise;
} Floor;

typedef struct {
    int owner;
    Floor *floors;   /* for each vehicle, once it has been tried */
    int *neighbours; /* itself and the nearest, once they are needed */
} Item;

/* Orders are known by their positions among the request's. */
typedef struct {
    Annealer annealer;
    const Request *request;
    Timetable *timetables;
    Item *items;
    double cost;
    Ints news; /* the orders that the given lists lacked, and that found a place */
    double heat_unit;

    /* The step under way. */
    Ints loose;
    double cost_before;
    Ints touched;
    bool *is_touched;
    Stops old_lists; /* of the vehicles touched, one after another */
    int *old_ends;   /* where each ends */

    Ints best; /* as a solution */
    double best_cost;
} Schedule;

static Ints ints_in(Search *search, int capacity) {
    return (Ints){.items = SEARCH_ARRAY(search, int, capacity), .capacity = capacity};
}

static void push(Ints *list, int value) {
    list->items[list->count++] = value;
}

static Item *item_of(const Schedule *schedule, const Order *order) {
    return &schedule->items[orders_search(&schedule->request->orders, order)];
}

/* Comes before a change of his list. */
static void touch(Schedule *schedule, int vehicle) {
    if (!schedule->is_touched[vehicle]) {
        schedule->is_touched[vehicle] = true;
        const Stops *list = &schedule->timetables[vehicle].list;
        stops_append(&schedule->old_lists, list);
        schedule->old_ends[schedule->touched.count] = schedule->old_lists.count;
        push(&schedule->touched, vehicle);
        search_spend(schedule->annealer.search, WORK_PER_COPIED_ITEM * (list->count + 1));
    }
}

static void begin_step(Schedule *schedule) {
    while (schedule->touched.count > 0) {
        schedule->is_touched[schedule->touched.items[--schedule->touched.count]] = false;
    }
    schedule->old_lists.count = schedule->loose.count = 0;
    schedule->cost_before = schedule->cost;
}

static void set_list(Schedule *schedule, int vehicle, const Stops *list) {
    timetable_set(&schedule->timetables[vehicle], list);
    for (int at = 0; at < list->count; at++) {
        if (list->items[at].kind == STOP_DELIVER) {
            item_of(schedule, list->items[at].order)->owner = vehicle;
        }
    }
}

/* Takes an order out of his list, and then all that are late: it may have been a short cut. */
static void take_out(Schedule *schedule, int vehicle, const Order *order) {
    Timetable *timetable = &schedule->timetables[vehicle];
    for (; order != NULL; order = timetable->late) {
        Item *item = item_of(schedule, order);
        touch(schedule, vehicle);
        item->owner = NO_OWNER;
        push(&schedule->loose, (int)(item - schedule->items));
        schedule->cost += missed_cost(timetable->rules) - timetable->cost;
        timetable_remove(timetable, order);
        schedule->cost += timetable->cost;
    }
}

/* Most lists are as they were when the order was last tried in them. */
static void try_untouched(Schedule *schedule, int order, Placing *placing) {
    Search *search = schedule->annealer.search;
    int vehicles = schedule->request->groups;
    if (schedule->items[order].floors == NULL) {
        schedule->items[order].floors = SEARCH_ARRAY(search, Floor, vehicles);
    }
    Floor *floors = schedule->items[order].floors;
    for (int vehicle = 0; vehicle < vehicles; vehicle++) {
        Timetable *timetable = &schedule->timetables[vehicle];
        if ((floors[vehicle].rise < placing->rise || floors[vehicle].hash != timetable->hash) &&
            !schedule->is_touched[vehicle]) {
            floors[vehicle] = (Floor){timetable->hash, placing_try(placing, timetable)};
        }
    }
    search_spend(search, WORK_PER_GLANCE * vehicles);
}

/* Some good lists cannot be built by always choosing the best place, so now and then a step leaves
 * one place untried. Returns it, or NULL. */
static const Row *draw_skipped(Schedule *schedule) {
    Random *random = &schedule->annealer.random;
    if (schedule->touched.count == 0 || random_below(random, PLACINGS_A_SKIP) > 0) {
        return NULL;
    }
    int vehicle = schedule->touched.items[random_below(random, schedule->touched.count)];
    const Timetable *timetable = &schedule->timetables[vehicle];
    return timetable->rows + random_below(random, timetable->list.count + 1);
}

/* Puts it where it costs least, if that is less than missing it. */
static bool put_in(Schedule *schedule, int order, const Row *skipped) {
    const Request *request = schedule->request;
    Placing placing = placing_new(request->orders.items[order], missed_cost(request->rules));
    placing.skipped = skipped;
    for (int i = 0; i < schedule->touched.count; i++) {
        placing_try(&placing, &schedule->timetables[schedule->touched.items[i]]);
    }
    try_untouched(schedule, order, &placing);
    if (placing.timetable == NULL) {
        return false;
    }
    schedule->items[order].owner = (int)(placing.timetable - schedule->timetables);
    touch(schedule, schedule->items[order].owner);
    schedule->cost -= missed_cost(request->rules) + placing.timetable->cost;
    placing_apply(&placing);
    schedule->cost += placing.timetable->cost;
    return true;
}

/* Orders compete for a vehicle if they are fetched at nearly the same place and time. */
static double remoteness(const Request *request, const Order *a, const Order *b) {
    const Map *map = request->rules->map;
    double hours = (double)llabs(a->ready - b->ready) / (3600 * SECOND);
    return map_distance(map, order_origin(a), order_origin(b)) +
           0.1 * map_distance(map, a->dropoff, b->dropoff) + 0.3 * hours * request->vehicles->speed;
}

static int *find_neighbours(Search *search, const Request *request, int order) {
    const Orders *orders = &request->orders;
    int *nearest = SEARCH_ARRAY(search, int, NEIGHBOURS + 1);
    double keys[NEIGHBOURS + 1];
    for (int other = 0; other < orders->count; other++) {
        double key =
            other == order ? -1 : remoteness(request, orders->items[order], orders->items[other]);
        int at = other < NEIGHBOURS ? other : NEIGHBOURS;
        for (; at > 0 && key < keys[at - 1]; at--) {
            keys[at] = keys[at - 1];
            nearest[at] = nearest[at - 1];
        }
        keys[at] = key;
        nearest[at] = other;
    }
    double each = WORK_PER_NEIGHBOUR + 2 * search_map_work(request->rules->map);
    search_spend(search, each * (orders->count + NEIGHBOURS));
    return nearest;
}

/* Takes out an order, and at times a few after it, which lets two vehicles swap their ends. */
static void loosen(Schedule *schedule, int order) {
    int vehicle = schedule->items[order].owner;
    if (vehicle == NO_OWNER) {
        if (ints_find(&schedule->loose, order) < 0) {
            push(&schedule->loose, order);
        }
        return;
    }
    const Stops *list = &schedule->timetables[vehicle].list;
    int at = stops_find(list, schedule->request->orders.items[order]);
    int left = random_below(&schedule->annealer.random, 5) < 2 ? MOST_DRAWN : 1;
    while (left > 0 && at < list->count) {
        if (stop_takes(&list->items[at])) {
            take_out(schedule, vehicle, list->items[at].order);
            left--;
        } else {
            at++;
        }
    }
}

static void ruin(Annealer *annealer) {
    Schedule *schedule = (Schedule *)annealer;
    Random *random = &annealer->random;
    const Ints *news = &schedule->news;
    begin_step(schedule);
    int seed = news->count > 0 && random_below(random, 3) == 0
                   ? news->items[random_below(random, news->count)]
                   : random_below(random, annealer->orders);
    Item *centre = &schedule->items[seed];
    if (centre->neighbours == NULL) {
        centre->neighbours = find_neighbours(annealer->search, schedule->request, seed);
    }
    int known = annealer->orders < NEIGHBOURS ? annealer->orders : NEIGHBOURS;
    int wanted = 2 + random_below(random, MOST_DRAWN - 1);
    for (int i = 0; i < known && schedule->loose.count < wanted; i++) {
        if (i == 0 || random_below(random, known + MOST_DRAWN) <= MOST_DRAWN) {
            loosen(schedule, centre->neighbours[i]);
        }
    }
}

static void undo_step(Schedule *schedule) {
    for (int i = 0; i < schedule->loose.count; i++) {
        schedule->items[schedule->loose.items[i]].owner = NO_OWNER;
    }
    for (int i = 0, first = 0; i < schedule->touched.count; first = schedule->old_ends[i++]) {
        Stops list = stops_slice(&schedule->old_lists, first, schedule->old_ends[i]);
        set_list(schedule, schedule->touched.items[i], &list);
    }
    schedule->cost = schedule->cost_before;
}

static bool recreate(Annealer *annealer, double tolerance) {
    Schedule *schedule = (Schedule *)annealer;
    int *loose = schedule->loose.items;
    for (int left = schedule->loose.count; left > 0; left--) {
        int drawn = random_below(&annealer->random, left);
        int order = loose[drawn];
        loose[drawn] = loose[left - 1];
        loose[left - 1] = order;
        put_in(schedule, order, draw_skipped(schedule));
    }
    if (schedule->cost > schedule->cost_before + tolerance) {
        undo_step(schedule);
        return false;
    }
    return true;
}

/* A gain must be more than rounding, or equal lists would change hands from call to call. */
static bool keep_if_best(Annealer *annealer) {
    Schedule *schedule = (Schedule *)annealer;
    if (schedule->cost + 1e-9 * fabs(schedule->cost) + 1e-6 >= schedule->best_cost) {
        return false;
    }
    schedule->best_cost = schedule->cost;
    Ints *best = &schedule->best;
    best->count = 0;
    for (int vehicle = 0; vehicle < annealer->routes; vehicle++) {
        best->count +=
            solution_write_list(&schedule->request->orders, &schedule->timetables[vehicle].list,
                                best->items + best->count);
    }
    search_spend(annealer->search, WORK_PER_COPIED_ITEM * best->count);
    return true;
}

static bool report_best(Annealer *annealer) {
    const Ints *best = &((Schedule *)annealer)->best;
    return search_report(annealer->search, best->items, best->count);
}

static double heat_unit(Annealer *annealer) {
    return ((Schedule *)annealer)->heat_unit;
}

static const Moves moves = {.heat_unit = heat_unit,
                            .ruin = ruin,
                            .recreate = recreate,
                            .keep_if_best = keep_if_best,
                            .report_best = report_best};

static Schedule schedule_new(Search *search, const Request *request) {
    int orders = request->orders.count;
    int vehicles = request->groups;
    return (Schedule){
        .annealer = {.search = search, .moves = &moves, .orders = orders, .routes = vehicles},
        .request = request,
        .timetables = SEARCH_ARRAY(search, Timetable, vehicles),
        .items = SEARCH_ARRAY(search, Item, orders),
        .cost = orders * missed_cost(request->rules),
        .news = ints_in(search, orders),
        .loose = ints_in(search, orders),
        .touched = ints_in(search, vehicles),
        .is_touched = SEARCH_ARRAY(search, bool, vehicles),
        .old_lists = {SEARCH_ARRAY(search, Stop, 2 * orders), .capacity = 2 * orders},
        .old_ends = SEARCH_ARRAY(search, int, vehicles),
        .best = ints_in(search, 2 * orders + vehicles),
        .best_cost = INFINITY};
}

/* Keeps what is still in time of his list, but for orders that an earlier list has. */
static void adopt(Schedule *schedule, int vehicle, const Stops *given) {
    const Request *request = schedule->request;
    Stops *list = &schedule->old_lists;
    begin_step(schedule);
    for (const Stop *stop = given->items; stop != NULL && stop < given->items + given->count;
         stop++) {
        int index = orders_search(&request->orders, stop->order);
        if (index >= 0 && schedule->items[index].owner == NO_OWNER) {
            list->items[list->count++] = *stop;
            if (stop->kind == STOP_DELIVER) {
                schedule->items[index].owner = vehicle;
                schedule->cost -= missed_cost(request->rules);
            }
        }
    }
    Timetable *timetable = &schedule->timetables[vehicle];
    *timetable =
        timetable_new(schedule->annealer.search, request->rules, &request->vehicles[vehicle]);
    timetable_set(timetable, list);
    schedule->cost += timetable->cost;
    begin_step(schedule);
    take_out(schedule, vehicle, timetable->late);
}

static void report_present(Annealer *annealer) {
    annealer_keep_if_best(annealer);
    annealer_report(annealer);
}

static void put_in_loose_orders(Schedule *schedule) {
    Annealer *annealer = &schedule->annealer;
    double report_at = FIRST_REPORT_WORK;
    for (int order = 0; order < annealer->orders && annealer->routes > 0; order++) {
        if (schedule->items[order].owner != NO_OWNER) {
            continue;
        }
        if (search_work(annealer->search) > report_at) {
            report_present(annealer);
            report_at = 3 * search_work(annealer->search);
        }
        if (put_in(schedule, order, NULL)) {
            push(&schedule->news, order);
        }
    }
    report_present(annealer);
}

/* Roughly, and never 0. */
static double mean_wait(const Schedule *schedule) {
    double cost = 1;
    int served = 1;
    for (int vehicle = 0; vehicle < schedule->request->groups; vehicle++) {
        cost += schedule->timetables[vehicle].cost;
        served += schedule->timetables[vehicle].rows[1].waiting;
    }
    return cost / served;
}

void tuned_schedule(Search *search, const Instance *instance, const Request *request) {
    Schedule schedule = schedule_new(search, request);
    int orders = request->orders.count;
    for (int order = 0; order < orders; order++) {
        schedule.items[order].owner = NO_OWNER;
    }
    for (int vehicle = 0; vehicle < request->groups; vehicle++) {
        adopt(&schedule, vehicle, &request->lists[vehicle]);
    }
    put_in_loose_orders(&schedule);
    if (orders > 0 && request->groups > 0) {
        schedule.heat_unit = HEAT_PER_WAIT * mean_wait(&schedule);
        double step_work = 1000 + 10 * (orders + request->groups) * search_distance_work(instance);
        double steps = fmin(STEPS_PER_CALL + STEPS_PER_NEW_ORDER * schedule.news.count,
                            4.0 * orders * orders * orders);
        if (request->effort * steps >= 1) {
            annealer_cool(&schedule.annealer, request->effort * steps * step_work);
        }
        search_settle(search);
    }
}
