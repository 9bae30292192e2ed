#include "solvers/tuned/schedule/board.h"

#include <math.h>

#include "solvers/solution_lists.h"

#define WORK_PER_SPOT 2.0
#define WORK_PER_COPIED_STOP 10.0
enum { MOST_CANDIDATES = 64 };

/* Times are seconds. Floats keep the scan in the cache. */
typedef struct Spot {
    float x, y;
    float free_at; /* after the first vehicle's */
    float pace;    /* seconds a unit of distance */
    int vehicle;
    int site;
    bool is_for_all; /* else only for orders that are fetched right there */
} Spot;

static void adopt(Board *board, int vehicle, Stops *list) {
    const Request *request = board->request;
    const Stops *given = &request->lists[vehicle];
    list->count = 0;
    for (int at = 0; at < given->count; at++) {
        const Stop *stop = &given->items[at];
        int index = orders_search(&request->orders, stop->order);
        bool is_aboard = stops_carries(given, at);
        if (index >= 0 && board->owners[index] == NO_OWNER &&
            board->is_aboard[index] == is_aboard) {
            list->items[list->count++] = *stop;
            board->owners[index] = stop->kind == STOP_DELIVER ? vehicle : NO_OWNER;
        }
    }
    Timetable *timetable = &board->timetables[vehicle];
    *timetable = timetable_new(board->search, request->rules, &request->vehicles[vehicle]);
    timetable_set(timetable, list);
    while (timetable->late != NULL) {
        board->owners[orders_search(&request->orders, timetable->late)] = NO_OWNER;
        timetable_remove(timetable, timetable->late);
    }
}

Board board_new(Search *search, const Request *request) {
    int orders = request->orders.count;
    Board board = {search,
                   request,
                   SEARCH_ARRAY(search, Timetable, request->groups),
                   SEARCH_ARRAY(search, int, orders),
                   SEARCH_ARRAY(search, bool, orders),
                   .sketch = map_sketch(request->rules->map)};
    for (int order = 0; order < orders; order++) {
        board.owners[order] = NO_OWNER;
    }
    for (int vehicle = 0; request->rules->pools && vehicle < request->groups; vehicle++) {
        for (int at = 0; at < request->lists[vehicle].count; at++) {
            if (stops_carries(&request->lists[vehicle], at)) {
                board.is_aboard[orders_search(&request->orders,
                                              request->lists[vehicle].items[at].order)] = true;
            }
        }
    }
    SCOPED Stops list = {.items = SEARCH_ARRAY(search, Stop, 2 * orders)};
    for (int vehicle = 0; vehicle < request->groups; vehicle++) {
        adopt(&board, vehicle, &list);
    }
    return board;
}

int board_write(const Board *board, int *solution) {
    int count = 0;
    for (int vehicle = 0; vehicle < board->request->groups; vehicle++) {
        count += solution_write_list(&board->request->orders, &board->timetables[vehicle].list,
                                     solution + count);
    }
    search_spend(board->search, WORK_PER_COPIED_STOP * count);
    return count;
}

static float seconds_from_start(const Board *board, Duration time) {
    return (float)duration_seconds(time - board->request->vehicles->free_at);
}

static void find_spots(Board *board) {
    const Request *request = board->request;
    board->spots = SEARCH_ARRAY(board->search, Spot, 2 * request->orders.count + request->groups);
    for (int vehicle = 0; vehicle < request->groups; vehicle++) {
        const Timetable *timetable = &board->timetables[vehicle];
        for (const Row *row = timetable->rows; row <= timetable->rows + timetable->list.count;
             row++) {
            const Vehicle *he = &row->after;
            if (he->load < he->capacity && he->free_at <= he->off) {
                Position at = sketch_position(&board->sketch, he->place);
                board->spots[board->spot_count++] = (Spot){(float)at.x,
                                                           (float)at.y,
                                                           seconds_from_start(board, he->free_at),
                                                           (float)(3600 / he->speed),
                                                           vehicle,
                                                           he->place,
                                                           he->load == 0 || request->rules->pools};
            }
        }
    }
    search_spend(board->search, WORK_PER_COPIED_STOP * board->spot_count);
}

/* The least keys so far, each with its vehicle. */
typedef struct {
    float keys[MOST_CANDIDATES + 1];
    int vehicles[MOST_CANDIDATES + 1];
    int count;
    int most;
} Shortlist;

/* Each vehicle is on it once, with his least key. */
static void shortlist_add(Shortlist *list, float key, int vehicle) {
    int at = 0;
    while (at < list->count && list->vehicles[at] != vehicle) {
        at++;
    }
    if (at < list->count && list->keys[at] <= key) {
        return;
    }
    list->count += at == list->count && list->count < list->most;
    for (; at > 0 && key < list->keys[at - 1]; at--) {
        list->keys[at] = list->keys[at - 1];
        list->vehicles[at] = list->vehicles[at - 1];
    }
    list->keys[at] = key;
    list->vehicles[at] = vehicle;
}

/* The key that another must be below. */
static float shortlist_bar(const Shortlist *list) {
    return list->count < list->most ? INFINITY : list->keys[list->count - 1];
}

int board_candidates(Board *board, const Order *order, int most, int *vehicles) {
    const Request *request = board->request;
    if (request->groups <= most) {
        for (int vehicle = 0; vehicle < request->groups; vehicle++) {
            vehicles[vehicle] = vehicle;
        }
        return request->groups;
    }
    if (board->spots == NULL) {
        find_spots(board);
    }
    int origin = order_origin(order);
    Position at = sketch_position(&board->sketch, origin);
    float ride = (float)sketch_distance(&board->sketch, origin, order->dropoff);
    float ready = seconds_from_start(board, order->ready);
    float deadline = seconds_from_start(board, order->deadline);
    float weight = (float)request->rules->driving_weight;
    Shortlist best = {.most = most < MOST_CANDIDATES ? most : MOST_CANDIDATES};
    float bar = INFINITY;
    float share = 1 / (1 + weight);
    float flatness = board->sketch.is_flat ? 1 : 0;
    for (const Spot *spot = board->spots, *end = spot + board->spot_count; spot < end; spot++) {
        float dx = (spot->x - (float)at.x) * spot->pace;
        float dy = (spot->y - (float)at.y) * spot->pace;
        float square = flatness * (dx * dx + dy * dy);
        /* The longest way that is in time, and that might get him on the list. */
        float most_way =
            (deadline - spot->free_at) * (float)(1 / SKETCH_OPTIMISM) - ride * spot->pace;
        float useful = (bar - spot->free_at) * share;
        most_way = useful < most_way ? useful : most_way;
        if (square > most_way * fabsf(most_way) || !(spot->is_for_all || spot->site == origin)) {
            continue;
        }
        float way = board->sketch.is_flat
                        ? sqrtf(square)
                        : (float)map_distance(board->sketch.map, spot->site, origin) * spot->pace;
        float key = fmaxf(spot->free_at + way, ready) + weight * way;
        if (way <= most_way && key < bar) {
            shortlist_add(&best, key, spot->vehicle);
            bar = shortlist_bar(&best);
        }
    }
    search_spend(board->search, WORK_PER_SPOT * board->spot_count);
    for (int i = 0; i < best.count; i++) {
        vehicles[i] = best.vehicles[i];
    }
    return best.count;
}
