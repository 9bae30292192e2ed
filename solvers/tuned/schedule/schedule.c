/* Lists for a fleet: the given ones are repaired, the loose orders are put in, and the annealer
 * takes out a few neighbouring orders at a time and puts them back. */
#include <math.h>

#include "solvers/models.h"
#include "solvers/tuned/annealing/annealer.h"
#include "solvers/tuned/schedule/timetable.h"

/* The search settles after so many steps, counted in the work of putting one order in. */
#define STEPS_PER_CALL 20.0
#define STEPS_PER_NEW_ORDER 80.0
#define HEAT_SHARE 0.02
#define FIRST_REPORT_WORK 1e5
#define WORK_PER_NEIGHBOUR 4.0
#define WORK_PER_COPIED_ITEM 3.0
enum { NOBODY = -1, MOST_REMOVED = 8, NEIGHBOURS = 12 };

/* Orders are known by their positions among the request's cities. */
typedef struct {
    Annealer annealer;
    const Request *request;
    Timetable *timetables;
    int *owners;
    int *neighbours; /* for each order, the nearest; found when first needed */
    bool *has_neighbours;
    double cost;
    Ints news; /* the orders that the given lists lacked, and that found a place */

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
            schedule->owners[request_find_city(schedule->request, list->items[i])] = vehicle;
        }
    }
}

/* Takes a city out of his list, and then all that are late: it may have been a short cut. */
static void take_out(Schedule *schedule, int vehicle, int city) {
    Timetable *timetable = &schedule->timetables[vehicle];
    for (; city >= 0; city = timetable->late) {
        int order = request_find_city(schedule->request, city);
        touch(schedule, vehicle);
        schedule->owners[order] = NOBODY;
        push(&schedule->loose, order);
        schedule->cost += missed_cost(timetable->rules) - timetable->cost;
        list_remove(&timetable->list, city);
        timetable_update(timetable);
        schedule->cost += timetable->cost;
    }
}

/* Puts it where it costs least, if that is less than `most`. */
static bool put_in(Schedule *schedule, int order, double most, Random *luck) {
    const Request *request = schedule->request;
    Placing placing = {.order = request->cities.items[order], .rise = most, .luck = luck};
    placing_try(&placing, schedule->timetables, request->groups);
    if (placing.timetable == NULL) {
        return false;
    }
    schedule->owners[order] = (int)(placing.timetable - schedule->timetables);
    touch(schedule, schedule->owners[order]);
    schedule->cost -= missed_cost(request->rules) + placing.timetable->cost;
    placing_apply(&placing);
    schedule->cost += placing.timetable->cost;
    return true;
}

/* By the distance between origins, and a little by that between the orders themselves. */
static const int *neighbours_of(Schedule *schedule, int order) {
    const Instance *map = schedule->request->rules->map;
    const Ints *cities = &schedule->request->cities;
    int *nearest = schedule->neighbours + (size_t)order * NEIGHBOURS;
    if (schedule->has_neighbours[order]) {
        return nearest;
    }
    double distances[NEIGHBOURS];
    const int *city = cities->items + order;
    for (int other = 0, count = 0; other < cities->count; other++) {
        double distance = other == order
                              ? -1
                              : instance_distance(map, trip_origin(map, city),
                                                  trip_origin(map, cities->items + other)) +
                                    instance_distance(map, *city, cities->items[other]) / 4;
        if (count < NEIGHBOURS || distance < distances[count - 1]) {
            count += count < NEIGHBOURS;
            int at = count - 1;
            for (; at > 0 && distance < distances[at - 1]; at--) {
                distances[at] = distances[at - 1];
                nearest[at] = nearest[at - 1];
            }
            distances[at] = distance;
            nearest[at] = other;
        }
    }
    schedule->has_neighbours[order] = true;
    search_spend(schedule->annealer.search,
                 cities->count * (WORK_PER_NEIGHBOUR + 2 * search_distance_work(map)));
    return nearest;
}

static void ruin(Annealer *annealer) {
    Schedule *schedule = (Schedule *)annealer;
    Random *random = &annealer->random;
    const Ints *news = &schedule->news;
    begin_step(schedule);
    int seed = news->count > 0 && random_below(random, 2) == 0
                   ? news->items[random_below(random, news->count)]
                   : random_below(random, annealer->orders);
    const int *nearest = neighbours_of(schedule, seed);
    int known = annealer->orders < NEIGHBOURS ? annealer->orders : NEIGHBOURS;
    int wanted = 2 + random_below(random, MOST_REMOVED - 1);
    for (int i = 0; i < known && schedule->loose.count < wanted; i++) {
        int order = nearest[i];
        if (i > 0 && random_below(random, 4) == 0) {
            continue;
        }
        if (schedule->owners[order] != NOBODY) {
            take_out(schedule, schedule->owners[order], schedule->request->cities.items[order]);
        } else if (ints_find(&schedule->loose, order) < 0) {
            push(&schedule->loose, order);
        }
    }
}

static void undo_step(Schedule *schedule) {
    for (int i = 0; i < schedule->loose.count; i++) {
        schedule->owners[schedule->loose.items[i]] = NOBODY;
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
        put_in(schedule, order, missed_cost(schedule->request->rules), &annealer->random);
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

/* A share of the mean time for an order. */
static double heat_unit(Annealer *annealer) {
    const Schedule *schedule = (Schedule *)annealer;
    double busy = 1;
    int served = 1;
    for (int vehicle = 0; vehicle < annealer->routes && served < 16; vehicle++) {
        const Timetable *timetable = &schedule->timetables[vehicle];
        for (int i = 1; i < timetable->count; i++) {
            busy += (double)timetable->stops[i].way / SECOND;
        }
        served += timetable->stops[1].waiting;
    }
    return HEAT_SHARE * busy / served;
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
        .owners = SEARCH_ARRAY(search, int, orders),
        .neighbours = SEARCH_ARRAY(search, int, orders *NEIGHBOURS),
        .has_neighbours = SEARCH_ARRAY(search, bool, orders),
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
        if (order >= 0 && schedule->owners[order] == NOBODY &&
            size++ < request->vehicles[vehicle].capacity) {
            schedule->owners[order] = vehicle;
            schedule->cost -= missed_cost(request->rules);
            push(&list, given->items[i]);
        } else if (given->items[i] == END_OF_TRIP && size > 0) {
            push(&list, END_OF_TRIP);
            size = 0;
        }
    }
    Timetable *timetable = &schedule->timetables[vehicle];
    *timetable =
        timetable_new(schedule->annealer.search, request->rules, &request->vehicles[vehicle]);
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
        if (schedule->owners[order] != NOBODY) {
            continue;
        }
        if (search_work(annealer->search) > report_at) {
            report_present(annealer);
            report_at = 3 * search_work(annealer->search);
        }
        if (put_in(schedule, order, missed_cost(schedule->request->rules), NULL)) {
            push(&schedule->news, order);
        }
    }
    report_present(annealer);
}

void tuned_schedule(Search *search, const Instance *instance, const Request *request) {
    Schedule schedule = schedule_new(search, request);
    int orders = request->cities.count;
    for (int order = 0; order < orders; order++) {
        schedule.owners[order] = NOBODY;
    }
    for (int vehicle = 0, at = 0; vehicle < request->groups; vehicle++) {
        Ints given = lists_next(&request->hint, &at);
        adopt(&schedule, vehicle, &given);
    }
    put_in_loose_orders(&schedule);
    if (orders > 0 && request->groups > 0) {
        double step_work = 1000 + 10 * (orders + request->groups) * search_distance_work(instance);
        double steps = fmin(STEPS_PER_CALL + STEPS_PER_NEW_ORDER * schedule.news.count,
                            4.0 * orders * orders * orders);
        annealer_cool(&schedule.annealer, request->effort * steps * step_work);
        search_settle(search);
    }
}
