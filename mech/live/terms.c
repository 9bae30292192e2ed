#include "mech/live/terms.h"

#include <limits.h>
#include <math.h>

#include "mech/world/journal.h"

Rules live_rules(const Settings *settings, const Instance *instance) {
    return (Rules){.map = map_of(instance),
                   .loading = settings->loading,
                   .patience = settings->patience,
                   .late_cost = settings->late_cost,
                   .leg_rounding = settings->leg_rounding,
                   .driving_weight = settings->driving_weight,
                   .pools = settings->pooling == POOLING_ON,
                   .has_pickups = instance->pickups != PICKUPS_NONE};
}

Shift live_shift(const Settings *settings, const Instance *instance, int salesman) {
    Shift shift = instance->shifts != NULL ? instance->shifts[salesman] : (Shift){.off = NEVER};
    shift.speed = journal_speed(settings, instance, salesman);
    if (shift.capacity == 0) {
        shift.capacity = settings->capacity > 0 ? settings->capacity : INT_MAX;
    }
    return shift;
}

Order live_order(const Settings *settings, const Instance *instance, int city) {
    const City *own = &instance->cities[city];
    return (Order){.city = city,
                   .pickup = own->pickup,
                   .dropoff = city,
                   .size = own->size,
                   .placed = own->placed,
                   .ready = own->ready,
                   .promised = own->promised,
                   .deadline = earlier(own->deadline, own->placed + settings->patience),
                   .service = own->service != COMMON_SERVICE ? own->service : settings->service};
}

bool live_is_late(const Instance *instance, const Visit *visit) {
    return visit->missed || visit->reached > instance->cities[visit->city].promised;
}

double live_late_share(const RunRecord *record, const Instance *instance) {
    double late = 0;
    for (int i = 0; i < record->visits.count; i++) {
        late += live_is_late(instance, &record->visits.items[i]);
    }
    return summary_is_live(&record->summary) ? late / record->visits.count : NAN;
}

double live_score(const RunRecord *record, const Instance *instance) {
    const Settings *settings = &record->summary.settings;
    double sum = 0;
    for (int i = 0; i < record->visits.count; i++) {
        const Visit *visit = &record->visits.items[i];
        Duration wait = visit->reached - instance->cities[visit->city].placed;
        wait += live_is_late(instance, visit) ? settings->late_cost : 0;
        sum += (double)(visit->missed ? 2 * settings->patience : wait);
    }
    return record->visits.count > 0 ? sum / record->visits.count / SECOND : 0;
}
