#include "mech/teamwork/resting.h"

/* Ways shorter than this share of the mean way to a pickup all count as short. */
#define SHORT_WAY 0.15
/* He moves only if his shift lasts for this many mean ways more, or an order is unlikely to come.
 */
#define WAYS_TO_SPARE 2

/* For each of the pickups. The caller frees it. */
static int *count_waiting(const Agent *self, const Ints *pickups) {
    int *waiting = NEW_ARRAY(int, pickups->count);
    const Ints *known = roster_salesmen(self);
    for (int i = 0; i < known->count; i++) {
        const Status *status = roster_peer(self, known->items[i])->status;
        bool waits = status->plan.count == 0 && status->vehicle.off > agent_now(self);
        int at = waits ? ints_find(pickups, status->vehicle.place) : -1;
        if (at >= 0) {
            waiting[at]++;
        }
    }
    return waiting;
}

int resting_place(const Agent *self, const Demand *demand) {
    const Map *map = live_terms(self)->map;
    const Ints *pickups = &demand->pickups;
    Vehicle vehicle = live_vehicle(self);
    double mean_way = 0;
    for (int i = 0; i < pickups->count; i++) {
        mean_way += map_distance(map, vehicle.place, pickups->items[i]) / pickups->count;
    }
    OWNED int *waiting = count_waiting(self, pickups);
    int best = vehicle.place;
    double best_appeal = 0;
    for (int i = 0; mean_way > 0 && i < pickups->count; i++) {
        int pickup = pickups->items[i];
        double way = map_distance(map, vehicle.place, pickup);
        double far = SHORT_WAY + way / mean_way;
        double appeal = demand->orders.items[i] / ((1 + waiting[i]) * far * far * far);
        Duration worthwhile = vehicle.free_at + self->settings->loading +
                              travel_time(way + WAYS_TO_SPARE * mean_way, vehicle.speed,
                                          self->settings->leg_rounding);
        if (appeal > best_appeal && worthwhile < vehicle.off) {
            best = pickup;
            best_appeal = appeal;
        }
    }
    return best;
}
