/* Where an idle salesman waits: at a pickup that has had many orders, is near, and has few others
 * waiting there, as far as he has heard. */
#include "mech/couriers/courier.h"

/* Ways shorter than this share of the mean way to a pickup all count as short. */
#define SHORT_WAY 0.15
/* He moves only if his shift lasts for this many mean ways more, or an order is unlikely to come.
 */
#define WAYS_TO_SPARE 2

/* By city. The caller frees it. */
static int *count_waiting(Agent *self) {
    int *waiting = NEW_ARRAY(int, self->map->n);
    const Ints *known = roster_salesmen(self);
    for (int i = 0; i < known->count; i++) {
        const Status *status = roster_of(self)->peers[known->items[i]].status;
        if (status->plan.count == 0 && status->vehicle.off > agent_now(self)) {
            waiting[status->vehicle.place]++;
        }
    }
    return waiting;
}

int courier_resting_place(Agent *self) {
    const Demand *demand = &courier_of(self)->demand;
    const Ints *pickups = &demand->pickups;
    Vehicle vehicle = live_vehicle(self);
    double mean_way = 0;
    for (int i = 0; i < pickups->count; i++) {
        mean_way += instance_distance(self->map, vehicle.place, pickups->items[i]) / pickups->count;
    }
    int *waiting = count_waiting(self);
    int best = vehicle.place;
    double best_appeal = 0;
    for (int i = 0; mean_way > 0 && i < pickups->count; i++) {
        int pickup = pickups->items[i];
        double way = instance_distance(self->map, vehicle.place, pickup);
        double far = SHORT_WAY + way / mean_way;
        double appeal = demand->orders.items[i] / ((1 + waiting[pickup]) * far * far * far);
        Duration worthwhile = vehicle.free_at + self->settings->loading +
                              travel_time(way + WAYS_TO_SPARE * mean_way, vehicle.speed,
                                          self->settings->leg_rounding);
        if (appeal > best_appeal && worthwhile < vehicle.off) {
            best = pickup;
            best_appeal = appeal;
        }
    }
    free(waiting);
    return best;
}
