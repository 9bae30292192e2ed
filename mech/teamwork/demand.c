#include "mech/teamwork/demand.h"

enum { MOST_PICKUPS = 512 };

/* With no room left, a new pickup takes the place of one that has had a single order. */
void demand_add(Demand *demand, int pickup) {
    int at = ints_find(&demand->pickups, pickup);
    if (at >= 0) {
        demand->orders.items[at]++;
    } else if (demand->pickups.count < MOST_PICKUPS) {
        ints_push(&demand->pickups, pickup);
        ints_push(&demand->orders, 1);
    } else if (demand->orders.items[demand->total % MOST_PICKUPS] == 1) {
        demand->pickups.items[demand->total % MOST_PICKUPS] = pickup;
    }
    demand->total++;
}

void demand_assign(Demand *demand, const Demand *other) {
    ints_assign(&demand->pickups, &other->pickups);
    ints_assign(&demand->orders, &other->orders);
    demand->total = other->total;
}

void demand_free(Demand *demand) {
    ints_free(&demand->pickups);
    ints_free(&demand->orders);
}
