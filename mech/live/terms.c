#include "mech/live/terms.h"

#include <limits.h>

#include "mech/world/journal.h"

Rules live_rules(const Settings *settings, const Instance *instance) {
    return (Rules){.map = map_of(instance),
                   .loading = settings->loading,
                   .patience = settings->patience,
                   .leg_rounding = settings->leg_rounding,
                   .driving_weight = settings->driving_weight,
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
                   .size = 1,
                   .placed = own->placed,
                   .ready = own->ready,
                   .promised = NEVER,
                   .deadline = own->placed + settings->patience,
                   .service = own->service != COMMON_SERVICE ? own->service : settings->service};
}

double live_score(const RunRecord *record, const Instance *instance) {
    double sum = 0;
    for (int i = 0; i < record->visits.count; i++) {
        const Visit *visit = &record->visits.items[i];
        sum += (double)(visit->missed ? 2 * record->summary.settings.patience
                                      : visit->reached - instance->cities[visit->city].placed);
    }
    return record->visits.count > 0 ? sum / record->visits.count / SECOND : 0;
}
