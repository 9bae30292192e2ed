/* Other lists that each vehicle might drive: his own with one or a few more orders, and without one
 * that another could serve more cheaply, or any one where room is short. In a small call they are
 * all that can be made by inserting up to three orders into what he has on board. */
#include <math.h>

#include "solvers/lists.h"
#include "solvers/models.h"
#include "solvers/solution_lists.h"
#include "solvers/tuned/schedule/board.h"

enum {
    CANDIDATES = 24,   /* the vehicles for which an order is priced */
    BEST_VEHICLES = 5, /* those of them that are offered it */
    MOST_ADDED = 3,    /* to one list */
    MOST_COMBINED = 4, /* a vehicle's cheapest offers, of which he may take several */
    FEW_ORDERS = 6,    /* then no list is taken for granted */
};

typedef struct {
    Board board;
    Links *offers;  /* for each vehicle: from an order, with its rise in cost */
    bool *may_move; /* for each order */
    bool is_tight;  /* some order lacks room, so it may help to move or drop any other */
    IntList solution;
} Grouping;

static void write_list(Grouping *grouping, int vehicle, const Stops *list) {
    Search *search = grouping->board.search;
    IntList *solution = &grouping->solution;
    LIST_PUSH(search, solution, vehicle);
    int at = solution->count;
    for (int i = 0; i <= list->count; i++) {
        LIST_PUSH(search, solution, 0);
    }
    solution_write_list(&grouping->board.request->orders, list, solution->items + at);
}

static Timetable copy_of(const Board *board, int vehicle, const Stops *list) {
    Timetable copy =
        timetable_new(board->search, board->request->rules, &board->request->vehicles[vehicle]);
    timetable_set(&copy, list);
    return copy;
}

/* What its owner saves without it, or the cost of missing it. */
static double worth(const Board *board, int order) {
    int owner = board->owners[order];
    if (owner == NO_OWNER) {
        return missed_cost(board->request->rules);
    }
    Timetable without = copy_of(board, owner, &board->timetables[owner].list);
    timetable_remove(&without, board->request->orders.items[order]);
    double saving = board->timetables[owner].cost - without.cost;
    timetable_release(&without);
    return saving;
}

static void offer(Grouping *grouping, int order) {
    Board *board = &grouping->board;
    int vehicles[CANDIDATES];
    int count = board_candidates(board, board->request->orders.items[order], CANDIDATES, vehicles);
    double most = grouping->is_tight ? missed_cost(board->request->rules) : worth(board, order);
    SCOPED Links prices = {0};
    for (int i = 0; i < count; i++) {
        Placing placing = placing_new(board->request->orders.items[order], most);
        if (vehicles[i] != board->owners[order]) {
            placing_try(&placing, &board->timetables[vehicles[i]]);
        }
        if (placing.timetable != NULL) {
            LIST_PUSH(board->search, &prices, (Link){order, vehicles[i], placing.rise});
        }
    }
    /* One that fits nowhere may fit in place of another. */
    for (int i = 0; board->owners[order] == NO_OWNER && prices.count < MOST_COMBINED && i < count;
         i++) {
        bool is_priced = false;
        FOR_EACH(price, prices) {
            is_priced |= price->to == vehicles[i];
        }
        if (!is_priced) {
            LIST_PUSH(board->search, &prices, (Link){order, vehicles[i], most * SECOND});
            grouping->is_tight = true;
        }
    }
    links_keep_least(board->search, &prices, BEST_VEHICLES);
    for (int i = 0; i < prices.count; i++) {
        LIST_PUSH(board->search, &grouping->offers[prices.items[i].to], prices.items[i]);
    }
    grouping->may_move[order] = prices.count > 0 || grouping->is_tight;
}

/* Writes the list with each of the offers from `first` on, and goes on from the cheapest of them.
 * With `any_order`, any offer may follow any other. */
// NOLINTNEXTLINE(misc-no-recursion): at most MOST_ADDED deep
static void extend(Grouping *grouping, int vehicle, const Stops *list, int first, int added,
                   bool any_order) {
    const Board *board = &grouping->board;
    const Links *offers = &grouping->offers[vehicle];
    int end =
        added == 0 || any_order || offers->count < MOST_COMBINED ? offers->count : MOST_COMBINED;
    for (int i = first; i < end; i++) {
        const Order *order = board->request->orders.items[offers->items[i].from];
        Timetable longer = copy_of(board, vehicle, list);
        Placing placing = placing_new(order, missed_cost(board->request->rules));
        if (!stops_have(list, order)) {
            placing_try(&placing, &longer);
        }
        if (placing.timetable != NULL) {
            placing_apply(&placing);
            write_list(grouping, vehicle, &longer.list);
            if (added + 1 < MOST_ADDED) {
                extend(grouping, vehicle, &longer.list, any_order ? 0 : i + 1, added + 1,
                       any_order);
            }
        }
        timetable_release(&longer);
    }
}

static void vary_list(Grouping *grouping, int vehicle) {
    const Board *board = &grouping->board;
    const Stops *list = &board->timetables[vehicle].list;
    links_sort(board->search, &grouping->offers[vehicle]);
    extend(grouping, vehicle, list, 0, 0, false);
    for (int at = 0; at < list->count; at++) {
        const Order *order = list->items[at].order;
        if (stop_takes(&list->items[at]) &&
            grouping->may_move[orders_search(&board->request->orders, order)]) {
            Timetable shorter = copy_of(board, vehicle, list);
            timetable_remove(&shorter, order);
            if (shorter.late == NULL) {
                write_list(grouping, vehicle, &shorter.list);
                extend(grouping, vehicle, &shorter.list, 0, MOST_ADDED - 1, true);
            }
            timetable_release(&shorter);
        }
    }
}

static void build_afresh(Grouping *grouping, int vehicle) {
    const Board *board = &grouping->board;
    Timetable bare = copy_of(board, vehicle, &board->timetables[vehicle].list);
    grouping->offers[vehicle].count = 0;
    for (int order = 0; order < board->request->orders.count; order++) {
        if (!board->is_aboard[order]) {
            timetable_remove(&bare, board->request->orders.items[order]);
            LIST_PUSH(board->search, &grouping->offers[vehicle], (Link){order, vehicle, 0});
        }
    }
    write_list(grouping, vehicle, &bare.list);
    extend(grouping, vehicle, &bare.list, 0, 0, true);
}

void price_groups(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    int orders = request->orders.count;
    Grouping grouping = {board_new(search, request), SEARCH_ARRAY(search, Links, request->groups),
                         .may_move = SEARCH_ARRAY(search, bool, orders)};
    for (int are_owned = 0; are_owned <= 1; are_owned++) {
        for (int order = 0; order < orders; order++) {
            if (!grouping.board.is_aboard[order] &&
                (grouping.board.owners[order] != NO_OWNER) == are_owned) {
                offer(&grouping, order);
            }
        }
    }
    for (int vehicle = 0; vehicle < request->groups; vehicle++) {
        write_list(&grouping, vehicle, &grouping.board.timetables[vehicle].list);
        vary_list(&grouping, vehicle);
        if (orders <= FEW_ORDERS && request->groups <= CANDIDATES) {
            build_afresh(&grouping, vehicle);
        }
    }
    search_report(search, grouping.solution.items, grouping.solution.count);
    search_settle(search);
}
