#include "solvers/problem/stops.h"

#include <assert.h>
#include <string.h>

#include "sim/base/order.h"

int orders_find(const Orders *orders, const Order *order) {
    for (int i = 0; i < orders->count; i++) {
        if (orders->items[i] == order) {
            return i;
        }
    }
    return -1;
}

int orders_search(const Orders *orders, const Order *order) {
    int first = 0;
    for (int count = orders->count; count > 1; count -= count / 2) {
        first += orders->items[first + count / 2]->city <= order->city ? count / 2 : 0;
    }
    return orders->count > 0 && orders->items[first] == order ? first : -1;
}

void orders_remove(Orders *orders, const Order *order) {
    int kept = 0;
    for (int i = 0; i < orders->count; i++) {
        orders->items[kept] = orders->items[i];
        kept += orders->items[i] != order;
    }
    orders->count = kept;
}

void orders_assign(Orders *orders, const Orders *from) {
    orders->count = 0;
    for (int i = 0; i < from->count; i++) {
        APPEND(orders, from->items[i]);
    }
}

void orders_drop_first(Orders *orders) {
    memmove((void *)orders->items, (void *)(orders->items + 1),
            (size_t)--orders->count * sizeof(void *));
}

void orders_free(Orders *orders) {
    free((void *)orders->items);
    *orders = (Orders){0};
}

static int compare_cities(const void *a, const void *b) {
    return ORDER((*(const Order *const *)a)->city, (*(const Order *const *)b)->city);
}

void orders_sort(Orders *orders) {
    if (orders->count > 1) {
        qsort((void *)orders->items, (size_t)orders->count, sizeof(void *), compare_cities);
    }
}

static void reserve(Stops *list, int more) {
    if (list->count + more > list->capacity) {
        list->capacity = 2 * list->count + more;
        list->items = alloc_resize(list->items, (size_t)list->capacity, sizeof(Stop));
    }
}

void stops_append(Stops *list, const Stops *more) {
    reserve(list, more->count);
    for (int at = 0; at < more->count; at++) {
        list->items[list->count++] = more->items[at];
    }
}

void stops_assign(Stops *list, const Stops *from) {
    assert(list != from);
    list->count = 0;
    stops_append(list, from);
}

void stops_free(Stops *list) {
    free(list->items);
    *list = (Stops){0};
}

bool stops_equal(const Stops *a, const Stops *b) {
    bool same = a->count == b->count;
    for (int at = 0; same && at < a->count; at++) {
        const Stop *stop = &a->items[at];
        same = stop->order == b->items[at].order && stop->site == b->items[at].site &&
               stop->kind == b->items[at].kind;
    }
    return same;
}

int stops_find(const Stops *list, const Order *order) {
    for (int at = 0; at < list->count; at++) {
        if (list->items[at].order == order && stop_takes(&list->items[at])) {
            return at;
        }
    }
    return -1;
}

bool stops_have(const Stops *list, const Order *order) {
    int at = 0;
    while (at < list->count && list->items[at].order != order) {
        at++;
    }
    return at < list->count;
}

void stops_add_orders(const Stops *list, Orders *orders) {
    for (int at = 0; at < list->count; at++) {
        if (stop_takes(&list->items[at])) {
            APPEND(orders, list->items[at].order);
        }
    }
}

bool stops_remove(Stops *list, const Order *order) {
    int kept = stops_find(list, order);
    if (kept < 0) {
        return false;
    }
    bool is_delivered = list->items[kept].kind == STOP_DELIVER;
    for (int at = kept + 1; at < list->count; at++) {
        if (!is_delivered && list->items[at].order == order) {
            is_delivered = true;
        } else {
            list->items[kept++] = list->items[at];
        }
    }
    list->count = kept;
    return true;
}

static void put(Stops *list, int at, Stop stop) {
    memmove(list->items + at + 1, list->items + at, (size_t)(list->count++ - at) * sizeof(Stop));
    list->items[at] = stop;
}

void stops_insert_in_place(Stops *list, const Order *order, Gap gap) {
    assert(0 <= gap.fetch && gap.fetch <= gap.delivery && gap.delivery <= list->count);
    put(list, gap.delivery, stop_deliver(order));
    if (order->pickup != NO_PICKUP) {
        put(list, gap.fetch, stop_fetch(order));
    }
}

void stops_insert(Stops *list, const Order *order, Gap gap) {
    reserve(list, 2);
    stops_insert_in_place(list, order, gap);
}

bool stops_carries(const Stops *list, int at) {
    const Stop *stop = &list->items[at];
    const Stops before = stops_slice(list, 0, at);
    return stop->kind == STOP_DELIVER && !stop_takes(stop) && !stops_have(&before, stop->order);
}

void stops_add_load(const Stops *list, Stops *load) {
    for (int at = 0; at < list->count; at++) {
        if (stops_carries(list, at)) {
            APPEND(load, list->items[at]);
        }
    }
}

void stops_mend(Stops *list, const Stops *load) {
    Stops kept = {.items = list->items};
    for (int at = 0; at < list->count; at++) {
        const Stop stop = list->items[at];
        bool is_aboard = stop.order != NULL && stops_have(load, stop.order);
        bool stays = stop.order == NULL || stop_takes(&stop) ? !is_aboard
                     : is_aboard                             ? !stops_have(&kept, stop.order)
                                                             : stops_find(&kept, stop.order) >= 0;
        kept.items[kept.count] = stop;
        kept.count += stays;
    }
    list->count = kept.count;
    for (int at = 0; at < load->count; at++) {
        if (!stops_have(list, load->items[at].order)) {
            APPEND(list, load->items[at]);
        }
    }
}

int stops_trip_end(const Stops *list, int first) {
    int fetches = 0;
    while (list->items[first + fetches].kind == STOP_FETCH) {
        fetches++;
    }
    return first + (fetches > 0 ? 2 * fetches : 1);
}
