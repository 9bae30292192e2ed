/* Where an idle salesman waits: at a pickup that has had many orders, is near, and has few others
 * waiting there, as far as he has heard. */
#include "mech/couriers/courier.h"

/* Ways shorter than this share of the mean way to a pickup all count as short. */
#define SHORT_WAY 0.15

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
    const Courier *courier = courier_of(self);
    const Ints *pickups = &courier->pickups;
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
        double appeal = courier->demand[pickup] / ((1 + waiting[pickup]) * far * far * far);
        Duration there =
            vehicle.free_at + travel_time(way, vehicle.speed, self->settings->leg_rounding);
        if (appeal > best_appeal && there + self->settings->loading < vehicle.off) {
            best = pickup;
            best_appeal = appeal;
        }
    }
    free(waiting);
    return best;
}
