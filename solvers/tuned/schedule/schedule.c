/* Lists for a fleet: the given ones are repaired, the loose orders are put in, and the annealer
 * takes out a few neighbouring orders at a time and puts them back. */
#include <math.h>

#include "solvers/lists.h"
#include "solvers/models.h"
#include "solvers/tuned/annealing/annealer.h"
#include "solvers/tuned/schedule/board.h"

/* The search settles after so many steps of about the usual work. */
#define STEPS_PER_CALL 20.0
#define STEPS_PER_NEW_ORDER 80.0
/* In a city, where calls are many or bring dozens of orders, the first steps give most of the gain.
 * So beyond MOST_COMPARED vehicles that work falls, to this much for each new order. */
#define LEAST_WORK_PER_NEW_ORDER 7e4
#define HEAT_PER_WAIT 0.02
#define FIRST_REPORT_WORK 1e5
#define WORK_PER_RUIN 100.0
#define WORK_PER_GLANCE 2.0
#define WORK_PER_NEIGHBOUR 8.0
#define WORK_PER_COPIED_ITEM 10.0
/* In a large fleet an order is tried only with so many vehicles, and a step's work is bounded. */
enum { CANDIDATES = 32, MOST_COMPARED = 150 };
/* Of more loose orders than the first, the newest are tried first, until so many have failed that
 * the fleet is clearly full. */
enum { BACKLOG = 1000, MOST_FAILURES = 100 };
enum { MOST_DRAWN = 6, NEIGHBOURS = 20, PLACINGS_A_SKIP = 4 };

/* An order raises the cost of the list with this hash by at least so much. */
typedef struct {
    int vehicle;
    unsigned hash;
    double rise;
} Floor;

typedef struct {
    Floor *floors; /* for each of its candidates, once it has been tried */
    int candidates;
    int *neighbours; /* itself and the nearest, once they are needed */
} Item;

/* Where and when an order is, in units of distance on the board's sketch. */
typedef struct {
    Position origin;
    Position dropoff;
    double ready;
} Trait;

/* Orders are known by their positions among the request's. */
typedef struct {
    Annealer annealer;
    const Request *request;
    Board board;
    Item *items;
    Trait *traits;
    Ints movable; /* the orders that are free to move, and that some vehicle might reach */
    int left_out; /* those of them that found no place at first */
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

static int index_of(const Schedule *schedule, const Order *order) {
    return orders_search(&schedule->request->orders, order);
}

/* Comes before a change of his list. */
static void touch(Schedule *schedule, int vehicle) {
    if (!schedule->is_touched[vehicle]) {
        schedule->is_touched[vehicle] = true;
        const Stops *list = &schedule->board.timetables[vehicle].list;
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
    timetable_set(&schedule->board.timetables[vehicle], list);
    FOR_EACH(stop, *list) {
        if (stop->kind == STOP_DELIVER) {
            schedule->board.owners[index_of(schedule, stop->order)] = vehicle;
        }
    }
}

/* Takes an order out of his list, and then all that are late: it may have been a short cut. */
static void take_out(Schedule *schedule, int vehicle, const Order *order) {
    Timetable *timetable = &schedule->board.timetables[vehicle];
    for (; order != NULL; order = timetable->late) {
        int index = index_of(schedule, order);
        touch(schedule, vehicle);
        schedule->board.owners[index] = NO_OWNER;
        push(&schedule->loose, index);
        schedule->cost += missed_cost(timetable->rules) - timetable->cost;
        timetable_remove(timetable, order);
        schedule->cost += timetable->cost;
    }
}

/* Most lists are as they were when the order was last tried in them. */
static void try_untouched(Schedule *schedule, int order, Placing *placing) {
    Search *search = schedule->annealer.search;
    Item *item = &schedule->items[order];
    if (item->floors == NULL) {
        int vehicles[CANDIDATES];
        item->candidates = board_candidates(&schedule->board, placing->order, CANDIDATES, vehicles);
        item->floors = SEARCH_ARRAY(search, Floor, item->candidates);
        for (int i = 0; i < item->candidates; i++) {
            item->floors[i].vehicle = vehicles[i];
        }
    }
    for (Floor *floor = item->floors; floor < item->floors + item->candidates; floor++) {
        Timetable *timetable = &schedule->board.timetables[floor->vehicle];
        if ((floor->rise < placing->rise || floor->hash != timetable->hash) &&
            !schedule->is_touched[floor->vehicle]) {
            *floor = (Floor){floor->vehicle, timetable->hash, placing_try(placing, timetable)};
        }
    }
    search_spend(search, WORK_PER_GLANCE * item->candidates);
}

/* Some good lists cannot be built by always choosing the best place, so now and then a step leaves
 * one place untried. Returns it, or NULL. */
static const Row *draw_skipped(Schedule *schedule) {
    Random *random = &schedule->annealer.random;
    if (schedule->touched.count == 0 || random_below(random, PLACINGS_A_SKIP) > 0) {
        return NULL;
    }
    int vehicle = schedule->touched.items[random_below(random, schedule->touched.count)];
    const Timetable *timetable = &schedule->board.timetables[vehicle];
    return timetable->rows + random_below(random, timetable->list.count + 1);
}

/* Puts it where it costs least, if that is less than missing it. */
static bool put_in(Schedule *schedule, int order, const Row *skipped) {
    const Request *request = schedule->request;
    Placing placing = placing_new(request->orders.items[order], missed_cost(request->rules));
    placing.skipped = skipped;
    for (int i = 0; i < schedule->touched.count; i++) {
        placing_try(&placing, &schedule->board.timetables[schedule->touched.items[i]]);
    }
    try_untouched(schedule, order, &placing);
    if (placing.timetable == NULL) {
        return false;
    }
    schedule->board.owners[order] = (int)(placing.timetable - schedule->board.timetables);
    touch(schedule, schedule->board.owners[order]);
    schedule->cost -= missed_cost(request->rules) + placing.timetable->cost;
    placing_apply(&placing);
    schedule->cost += placing.timetable->cost;
    return true;
}

static Trait trait_of(const Board *board, const Order *order) {
    const Vehicle *first = board->request->vehicles;
    return (Trait){sketch_position(&board->sketch, order_origin(order)),
                   sketch_position(&board->sketch, order->dropoff),
                   duration_seconds(order->ready) / 3600 * first->speed};
}

static double flat_distance(Position a, Position b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* Orders compete for a vehicle if they are fetched at nearly the same place and time. */
static double remoteness(const Schedule *schedule, int first, int second) {
    const Trait *a = &schedule->traits[first];
    const Trait *b = &schedule->traits[second];
    const Order *const *orders = schedule->request->orders.items;
    const Map *map = schedule->board.sketch.map;
    double apart =
        schedule->board.sketch.is_flat
            ? flat_distance(a->origin, b->origin) + 0.1 * flat_distance(a->dropoff, b->dropoff)
            : map_distance(map, order_origin(orders[first]), order_origin(orders[second])) +
                  0.1 * map_distance(map, orders[first]->dropoff, orders[second]->dropoff);
    return apart + 0.3 * fabs(a->ready - b->ready);
}

/* Among the orders that can move. */
static int *find_neighbours(const Schedule *schedule, int order) {
    Search *search = schedule->annealer.search;
    const Ints *movable = &schedule->movable;
    int *nearest = SEARCH_ARRAY(search, int, NEIGHBOURS + 1);
    double keys[NEIGHBOURS + 1];
    for (int i = 0; i < movable->count; i++) {
        int other = movable->items[i];
        double key = other == order ? -1 : remoteness(schedule, order, other);
        int at = i < NEIGHBOURS ? i : NEIGHBOURS;
        for (; at > 0 && key < keys[at - 1]; at--) {
            keys[at] = keys[at - 1];
            nearest[at] = nearest[at - 1];
        }
        keys[at] = key;
        nearest[at] = other;
    }
    double guess = schedule->board.sketch.is_flat ? 0 : search_map_work(schedule->board.sketch.map);
    search_spend(search, (WORK_PER_NEIGHBOUR + 2 * guess) * (movable->count + NEIGHBOURS));
    return nearest;
}

static bool is_pinned(const Schedule *schedule, int vehicle, const Order *order) {
    const Costs *costs = schedule->request->vehicles[vehicle].costs;
    return costs != NULL && orders_find(&costs->pinned, order) >= 0;
}

/* Takes out an order, and at times a few after it, which lets two vehicles swap their ends. */
static void loosen(Schedule *schedule, int order) {
    int vehicle = schedule->board.owners[order];
    if (vehicle == NO_OWNER) {
        if (ints_find(&schedule->loose, order) < 0) {
            push(&schedule->loose, order);
        }
        return;
    }
    const Stops *list = &schedule->board.timetables[vehicle].list;
    int at = stops_find(list, schedule->request->orders.items[order]);
    int left = random_below(&schedule->annealer.random, 5) < 2 ? MOST_DRAWN : 1;
    while (left > 0 && at < list->count) {
        if (stop_takes(&list->items[at]) && !is_pinned(schedule, vehicle, list->items[at].order)) {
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
                   : schedule->movable.items[random_below(random, annealer->orders)];
    Item *centre = &schedule->items[seed];
    if (centre->neighbours == NULL) {
        centre->neighbours = find_neighbours(schedule, seed);
    }
    int known = annealer->orders < NEIGHBOURS ? annealer->orders : NEIGHBOURS;
    search_spend(annealer->search, WORK_PER_RUIN);
    int wanted = 2 + random_below(random, MOST_DRAWN - 1);
    for (int i = 0; i < known && schedule->loose.count < wanted; i++) {
        if (i == 0 || random_below(random, known + MOST_DRAWN) <= MOST_DRAWN) {
            loosen(schedule, centre->neighbours[i]);
        }
    }
}

static void undo_step(Schedule *schedule) {
    for (int i = 0; i < schedule->loose.count; i++) {
        schedule->board.owners[schedule->loose.items[i]] = NO_OWNER;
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
    schedule->best.count = board_write(&schedule->board, schedule->best.items);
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
    return (Schedule){.annealer = {.search = search,
                                   .moves = &moves,
                                   .routes = vehicles < MOST_COMPARED ? vehicles : MOST_COMPARED},
                      .request = request,
                      .board = board_new(search, request),
                      .traits = SEARCH_ARRAY(search, Trait, orders),
                      .movable = ints_in(search, orders),
                      .items = SEARCH_ARRAY(search, Item, orders),
                      .news = ints_in(search, orders),
                      .loose = ints_in(search, orders),
                      .touched = ints_in(search, vehicles),
                      .is_touched = SEARCH_ARRAY(search, bool, vehicles),
                      .old_lists = {SEARCH_ARRAY(search, Stop, 2 * orders), .capacity = 2 * orders},
                      .old_ends = SEARCH_ARRAY(search, int, vehicles),
                      .best = ints_in(search, 2 * orders + vehicles),
                      .best_cost = INFINITY};
}

static void report_present(Annealer *annealer) {
    annealer_keep_if_best(annealer);
    annealer_report(annealer);
}

static void put_in_loose_orders(Schedule *schedule) {
    Annealer *annealer = &schedule->annealer;
    const Orders *orders = &schedule->request->orders;
    SCOPED Links loose = {0};
    for (int order = 0; order < orders->count && annealer->routes > 0; order++) {
        if (schedule->board.owners[order] == NO_OWNER) {
            LIST_PUSH(annealer->search, &loose,
                      (Link){order, 0, -duration_seconds(orders->items[order]->placed)});
        }
    }
    bool is_backlog = loose.count > BACKLOG && schedule->request->groups > CANDIDATES;
    if (is_backlog) {
        links_sort(annealer->search, &loose);
    }
    double report_at = FIRST_REPORT_WORK;
    for (int i = 0;
         i < loose.count && !(is_backlog && i > 2 * schedule->news.count + MOST_FAILURES); i++) {
        if (search_work(annealer->search) > report_at) {
            report_present(annealer);
            report_at = 3 * search_work(annealer->search);
        }
        begin_step(schedule);
        if (put_in(schedule, loose.items[i].from, NULL)) {
            push(&schedule->news, loose.items[i].from);
        }
    }
    report_present(annealer);
}

static void find_movable(Schedule *schedule) {
    const Board *board = &schedule->board;
    for (int order = 0; order < schedule->request->orders.count; order++) {
        int owner = board->owners[order];
        if (!board->is_aboard[order] &&
            (owner != NO_OWNER ? !is_pinned(schedule, owner, schedule->request->orders.items[order])
                               : schedule->items[order].candidates > 0)) {
            push(&schedule->movable, order);
            schedule->left_out += owner == NO_OWNER;
            schedule->traits[order] = trait_of(board, schedule->request->orders.items[order]);
        }
    }
}

/* Roughly, and never 0. */
static double mean_wait(const Schedule *schedule) {
    double cost = 1;
    int served = 1;
    for (int vehicle = 0; vehicle < schedule->request->groups; vehicle++) {
        cost += schedule->board.timetables[vehicle].cost;
        served += schedule->board.timetables[vehicle].rows[1].waiting;
    }
    return cost / served;
}

void tuned_schedule(Search *search, const Instance *instance, const Request *request) {
    Schedule schedule = schedule_new(search, request);
    for (int order = 0; order < request->orders.count; order++) {
        schedule.cost += schedule.board.owners[order] == NO_OWNER ? missed_cost(request->rules) : 0;
    }
    for (int vehicle = 0; vehicle < request->groups; vehicle++) {
        schedule.cost += schedule.board.timetables[vehicle].cost;
    }
    put_in_loose_orders(&schedule);
    find_movable(&schedule);
    int orders = schedule.annealer.orders = schedule.movable.count;
    if (orders > 0 && request->groups > 0) {
        schedule.heat_unit = HEAT_PER_WAIT * mean_wait(&schedule);
        double step_work = 1000 + 10 * fmin(orders + request->groups, MOST_COMPARED) *
                                      search_distance_work(instance);
        double steps = fmin(STEPS_PER_CALL + STEPS_PER_NEW_ORDER * schedule.news.count,
                            4.0 * orders * orders * orders);
        double share = fmin(1, (double)MOST_COMPARED / request->groups);
        double news = schedule.news.count + fmin(schedule.news.count, schedule.left_out);
        double most = steps * step_work * share * share * share + LEAST_WORK_PER_NEW_ORDER * news;
        if (request->effort * steps >= 1) {
            annealer_cool(&schedule.annealer, request->effort * fmin(steps * step_work, most));
        }
        search_settle(search);
    }
}
