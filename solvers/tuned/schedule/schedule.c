/* Lists for a fleet: the given ones are repaired, the loose orders are put in, and the annealer
 * takes out a few neighbouring orders at a time and puts them back. */
#include <math.h>

#include "solvers/models.h"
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
enum { NOBODY = -1, MOST_DRAWN = 6, NEIGHBOURS = 20 };

/* An order raises the cost of the list with this hash by at least so much. */
typedef struct {
    unsigned hash;
    double rise;
} Floor;

typedef struct {
    int owner;
    Floor *floors;   /* for each vehicle, once it has been tried */
    int *neighbours; /* itself and the nearest, once they are needed */
} Order;

/* Orders are known by their positions among the request's cities. */
typedef struct {
    Annealer annealer;
    const Request *request;
    Timetable *timetables;
    Order *orders;
    double cost;
    Ints news; /* the orders that the given lists lacked, and that found a place */
    double heat_unit;

    /* The step under way. */
    Ints loose;
    double cost_before;
    Ints touched;
    bool *is_touched;
    Ints old_lists; /* of the vehicles touched, each followed by END_OF_LIST */

    Ints best;
    double best_cost;
} Schedule;

static Ints ints_in(Search *search, int capacity) {
    return (Ints){.items = SEARCH_ARRAY(search, int, capacity), .capacity = capacity};
}

static void push(Ints *list, int value) {
    list->items[list->count++] = value;
}

static void push_list(Schedule *schedule, Ints *lists, int vehicle) {
    const Ints *list = &schedule->timetables[vehicle].list;
    for (int i = 0; i < list->count; i++) {
        push(lists, list->items[i]);
    }
    push(lists, END_OF_LIST);
    search_spend(schedule->annealer.search, WORK_PER_COPIED_ITEM * (list->count + 1));
}

/* Comes before a change of his list. */
static void touch(Schedule *schedule, int vehicle) {
    if (!schedule->is_touched[vehicle]) {
        schedule->is_touched[vehicle] = true;
        push(&schedule->touched, vehicle);
        push_list(schedule, &schedule->old_lists, vehicle);
    }
}

static void begin_step(Schedule *schedule) {
    while (schedule->touched.count > 0) {
        schedule->is_touched[schedule->touched.items[--schedule->touched.count]] = false;
    }
    schedule->old_lists.count = schedule->loose.count = 0;
    schedule->cost_before = schedule->cost;
}

static void set_list(Schedule *schedule, int vehicle, const Ints *list) {
    timetable_set(&schedule->timetables[vehicle], list);
    for (int i = 0; i < list->count; i++) {
        if (list->items[i] != END_OF_TRIP) {
            schedule->orders[request_find_city(schedule->request, list->items[i])].owner = vehicle;
        }
    }
}

/* Takes a city out of his list, and then all that are late: it may have been a short cut. */
static void take_out(Schedule *schedule, int vehicle, int city) {
    Timetable *timetable = &schedule->timetables[vehicle];
    for (; city >= 0; city = timetable->late) {
        int order = request_find_city(schedule->request, city);
        touch(schedule, vehicle);
        schedule->orders[order].owner = NOBODY;
        push(&schedule->loose, order);
        schedule->cost += missed_cost(timetable->rules) - timetable->cost;
        list_remove(&timetable->list, city);
        timetable_update(timetable);
        schedule->cost += timetable->cost;
    }
}

/* Most lists are as they were when the order was last tried in them. */
static void try_untouched(Schedule *schedule, int order, Placing *placing) {
    Search *search = schedule->annealer.search;
    int vehicles = schedule->request->groups;
    if (schedule->orders[order].floors == NULL) {
        schedule->orders[order].floors = SEARCH_ARRAY(search, Floor, vehicles);
    }
    Floor *floors = schedule->orders[order].floors;
    for (int vehicle = 0; vehicle < vehicles; vehicle++) {
        Timetable *timetable = &schedule->timetables[vehicle];
        if ((floors[vehicle].rise < placing->rise || floors[vehicle].hash != timetable->hash) &&
            !schedule->is_touched[vehicle]) {
            floors[vehicle] = (Floor){timetable->hash, placing_try(placing, timetable)};
        }
    }
    search_spend(search, WORK_PER_GLANCE * vehicles);
}

/* Puts it where it costs least, if that is less than missing it. */
static bool put_in(Schedule *schedule, int order) {
    const Request *request = schedule->request;
    Placing placing =
        placing_new(request->rules, request->cities.items[order], missed_cost(request->rules));
    for (int i = 0; i < schedule->touched.count; i++) {
        placing_try(&placing, &schedule->timetables[schedule->touched.items[i]]);
    }
    try_untouched(schedule, order, &placing);
    if (placing.timetable == NULL) {
        return false;
    }
    schedule->orders[order].owner = (int)(placing.timetable - schedule->timetables);
    touch(schedule, schedule->orders[order].owner);
    schedule->cost -= missed_cost(request->rules) + placing.timetable->cost;
    placing_apply(&placing);
    schedule->cost += placing.timetable->cost;
    return true;
}

/* Orders compete for a vehicle if they are fetched at nearly the same place and time. */
static double remoteness(const Request *request, const int *a, const int *b) {
    const Instance *map = request->rules->map;
    double hours = (double)llabs(map->cities[*a].ready - map->cities[*b].ready) / (3600 * SECOND);
    return instance_distance(map, trip_origin(map, a), trip_origin(map, b)) +
           0.1 * instance_distance(map, *a, *b) + 0.3 * hours * request->vehicles->speed;
}

static int *find_neighbours(Search *search, const Request *request, int order) {
    const Ints *cities = &request->cities;
    int *nearest = SEARCH_ARRAY(search, int, NEIGHBOURS + 1);
    double keys[NEIGHBOURS + 1];
    for (int other = 0; other < cities->count; other++) {
        double key =
            other == order ? -1 : remoteness(request, cities->items + order, cities->items + other);
        int at = other < NEIGHBOURS ? other : NEIGHBOURS;
        for (; at > 0 && key < keys[at - 1]; at--) {
            keys[at] = keys[at - 1];
            nearest[at] = nearest[at - 1];
        }
        keys[at] = key;
        nearest[at] = other;
    }
    double each = WORK_PER_NEIGHBOUR + 2 * search_distance_work(request->rules->map);
    search_spend(search, each * (cities->count + NEIGHBOURS));
    return nearest;
}

/* Takes out an order, and at times a few after it, which lets two vehicles swap their ends. */
static void loosen(Schedule *schedule, int order) {
    int vehicle = schedule->orders[order].owner;
    if (vehicle == NOBODY) {
        if (ints_find(&schedule->loose, order) < 0) {
            push(&schedule->loose, order);
        }
        return;
    }
    const Ints *list = &schedule->timetables[vehicle].list;
    int at = ints_find(list, schedule->request->cities.items[order]);
    int left = random_below(&schedule->annealer.random, 5) < 2 ? MOST_DRAWN : 1;
    for (; left > 0 && at < list->count; left--) {
        take_out(schedule, vehicle, list->items[at]);
        at += at < list->count && list->items[at] == END_OF_TRIP;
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
    Order *centre = &schedule->orders[seed];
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
        schedule->orders[schedule->loose.items[i]].owner = NOBODY;
    }
    for (int i = 0, at = 0; i < schedule->touched.count; i++) {
        Ints list = lists_next(&schedule->old_lists, &at);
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
        put_in(schedule, order);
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
    schedule->best.count = 0;
    for (int vehicle = 0; vehicle < annealer->routes; vehicle++) {
        push_list(schedule, &schedule->best, vehicle);
    }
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
    int orders = request->cities.count;
    int vehicles = request->groups;
    return (Schedule){
        .annealer = {.search = search, .moves = &moves, .orders = orders, .routes = vehicles},
        .request = request,
        .timetables = SEARCH_ARRAY(search, Timetable, vehicles),
        .orders = SEARCH_ARRAY(search, Order, orders),
        .cost = orders * missed_cost(request->rules),
        .news = ints_in(search, orders),
        .loose = ints_in(search, orders),
        .touched = ints_in(search, vehicles),
        .is_touched = SEARCH_ARRAY(search, bool, vehicles),
        .old_lists = ints_in(search, 2 * orders + vehicles),
        .best = ints_in(search, 2 * orders + vehicles),
        .best_cost = INFINITY};
}

/* Keeps what is still in time of his list, but for orders that an earlier list has. */
static void adopt(Schedule *schedule, int vehicle, const Ints *given) {
    const Request *request = schedule->request;
    Ints list = {.items = schedule->best.items};
    for (int i = 0, size = 0; i < given->count; i++) {
        int order = request_find_city(request, given->items[i]);
        if (order >= 0 && schedule->orders[order].owner == NOBODY &&
            size++ < request->vehicles[vehicle].capacity) {
            schedule->orders[order].owner = vehicle;
            schedule->cost -= missed_cost(request->rules);
            push(&list, given->items[i]);
        } else if (given->items[i] == END_OF_TRIP && size > 0) {
            push(&list, END_OF_TRIP);
            size = 0;
        }
    }
    Timetable *timetable = &schedule->timetables[vehicle];
    timetable_set(timetable, &list);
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
        if (schedule->orders[order].owner != NOBODY) {
            continue;
        }
        if (search_work(annealer->search) > report_at) {
            report_present(annealer);
            report_at = 3 * search_work(annealer->search);
        }
        if (put_in(schedule, order)) {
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
        served += schedule->timetables[vehicle].stops[1].waiting;
    }
    return cost / served;
}

void tuned_schedule(Search *search, const Instance *instance, const Request *request) {
    Schedule schedule = schedule_new(search, request);
    int orders = request->cities.count;
    for (int order = 0; order < orders; order++) {
        schedule.orders[order].owner = NOBODY;
    }
    for (int vehicle = 0, at = 0; vehicle < request->groups; vehicle++) {
        schedule.timetables[vehicle] = (Timetable){
            .search = search, .rules = request->rules, .vehicle = &request->vehicles[vehicle]};
        Ints given = lists_next(&request->hint, &at);
        adopt(&schedule, vehicle, &given);
    }
    put_in_loose_orders(&schedule);
    if (orders > 0 && request->groups > 0) {
        schedule.heat_unit = HEAT_PER_WAIT * mean_wait(&schedule);
        double step_work = 1000 + 10 * (orders + request->groups) * search_distance_work(instance);
        double steps = fmin(STEPS_PER_CALL + STEPS_PER_NEW_ORDER * schedule.news.count,
                            4.0 * orders * orders * orders);
        annealer_cool(&schedule.annealer, request->effort * steps * step_work);
        search_settle(search);
    }
}
