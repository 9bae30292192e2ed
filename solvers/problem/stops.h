/* Orders, and the lists of stops in which salesmen serve them.
 *
 * A site is somewhere on the map, an order has its sites, times and size, and a stop is one thing
 * to do at a site. A stop points to its order, so whoever holds a list knows its orders, and no
 * others. An order with a pickup is fetched before it is delivered, unless it is on board already.
 *
 * A trip is some fetches at one pickup and then their deliveries, or one delivery of an order
 * without a pickup, or a bare drive. Unless salesmen pool, every list is a row of trips. */
#ifndef SOLVERS_PROBLEM_STOPS_H
#define SOLVERS_PROBLEM_STOPS_H

#include "sim/base/alloc.h"
#include "solvers/problem/instance.h"

/* It lasts all day and never changes, so pointers to it can be compared. */
typedef struct {
    int city;   /* its number */
    int pickup; /* a site, or NO_PICKUP */
    int dropoff;
    int size;
    Duration placed;
    Duration ready;
    Duration promised; /* or NEVER */
    Duration deadline; /* the last instant at which it can be taken, or reached in time */
    Duration service;
} Order;

typedef LIST_OF(const Order *) Orders;

static inline int order_origin(const Order *order) {
    return order->pickup != NO_PICKUP ? order->pickup : order->dropoff;
}

/* The position of an order, or -1. */
int orders_find(const Orders *orders, const Order *order);
/* The same among orders that ascend by city. */
int orders_search(const Orders *orders, const Order *order);
void orders_remove(Orders *orders, const Order *order);
void orders_assign(Orders *orders, const Orders *from);
void orders_drop_first(Orders *orders);
void orders_free(Orders *orders);
/* By city. */
void orders_sort(Orders *orders);

typedef enum { STOP_FETCH, STOP_DELIVER, STOP_DRIVE } StopKind;

typedef struct {
    const Order *order; /* NULL for a bare drive */
    int site;
    StopKind kind;
} Stop;

typedef LIST_OF(Stop) Stops;

static inline Stop stop_fetch(const Order *order) {
    return (Stop){order, order->pickup, STOP_FETCH};
}

static inline Stop stop_deliver(const Order *order) {
    return (Stop){order, order->dropoff, STOP_DELIVER};
}

static inline Stop stop_drive(int site) {
    return (Stop){NULL, site, STOP_DRIVE};
}

/* Whether its order becomes his there. */
static inline bool stop_takes(const Stop *stop) {
    return stop->kind == STOP_FETCH ||
           (stop->kind == STOP_DELIVER && stop->order->pickup == NO_PICKUP);
}

/* Borrows the stops from `first` to before `end`. */
static inline Stops stops_slice(const Stops *list, int first, int end) {
    return (Stops){.items = first < end ? list->items + first : NULL, .count = end - first};
}

void stops_append(Stops *list, const Stops *more);
void stops_assign(Stops *list, const Stops *from);
void stops_free(Stops *list);
bool stops_equal(const Stops *a, const Stops *b);

/* The position of the first stop at which he would take an order, or -1. */
int stops_find(const Stops *list, const Order *order);
/* Whether any stop is for that order. */
bool stops_have(const Stops *list, const Order *order);
/* Appends the orders that he would take, in turn. */
void stops_add_orders(const Stops *list, Orders *orders);
/* Takes that stop and its delivery out, and returns whether there was one. */
bool stops_remove(Stops *list, const Order *order);

/* Where an order goes into a list: its fetch and its delivery before the stops at these positions.
 * Without a pickup they are equal. */
typedef struct {
    int fetch;
    int delivery;
} Gap;

/* The list must have room for two more stops. */
void stops_insert_in_place(Stops *list, const Order *order, Gap gap);
void stops_insert(Stops *list, const Order *order, Gap gap);

/* Whether the stop at that position delivers an order that is on board as the list begins. */
bool stops_carries(const Stops *list, int at);
/* Appends those stops. */
void stops_add_load(const Stops *list, Stops *load);
/* Fits a list to the deliveries of what is on board: it then fetches none of those, delivers each
 * of them, if need be at its end, and delivers nothing else that it has not fetched. */
void stops_mend(Stops *list, const Stops *load);

/* The position after the trip that begins at `first`. */
int stops_trip_end(const Stops *list, int first);

#endif
