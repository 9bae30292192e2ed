#include "solvers/solution_lists.h"

#include <assert.h>

int solution_write_list(const Orders *orders, const Stops *list, int *solution) {
    for (int at = 0; at < list->count; at++) {
        int index = orders_search(orders, list->items[at].order);
        assert(index >= 0);
        solution[at] = 2 * index + (list->items[at].kind == STOP_FETCH ? 1 : 0);
    }
    solution[list->count] = END_OF_LIST;
    return list->count + 1;
}

bool solution_read_list(const Orders *orders, const Ints *solution, int *at, Stops *list) {
    list->count = 0;
    while (*at < solution->count) {
        int code = solution->items[(*at)++];
        if (code < 0 || code / 2 >= orders->count) {
            return code == END_OF_LIST;
        }
        const Order *order = orders->items[code / 2];
        if (code % 2 == 1 && order->pickup == NO_PICKUP) {
            return false;
        }
        APPEND(list, code % 2 == 1 ? stop_fetch(order) : stop_deliver(order));
    }
    return false;
}

const Order *solution_insert(const Orders *orders, const Ints *solution, int at, Stops *list) {
    if (at + INSERTION_SIZE > solution->count) {
        return NULL;
    }
    int index = solution->items[at];
    Gap gap = {solution->items[at + 1], solution->items[at + 2]};
    if (index < 0 || index >= orders->count || gap.fetch < 0 || gap.fetch > gap.delivery ||
        gap.delivery > list->count) {
        return NULL;
    }
    stops_insert(list, orders->items[index], gap);
    return orders->items[index];
}
