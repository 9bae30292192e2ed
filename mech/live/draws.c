#include "mech/live/draws.h"

#include <math.h>

#include "sim/base/hash.h"
#include "solvers/problem/walk.h"

/* A matrix without coordinates places a city only by its distances. */
static uint64_t hash_place(uint64_t hash, const Instance *instance, int city) {
    const City *place = &instance->cities[city];
    return instance->has_positions ? hash_double(hash_double(hash, place->x), place->y)
                                   : hash_double(hash, instance_distance(instance, DEPOT, city));
}

static uint64_t hash_first_order(const Instance *instance) {
    int first = DEPOT;
    for (int c = 1; c < instance->n; c++) {
        if (instance_is_order(instance, c) &&
            (first == DEPOT || instance->cities[c].placed < instance->cities[first].placed)) {
            first = c;
        }
    }
    const City *order = &instance->cities[first];
    uint64_t hash = hash_place(HASH_START, instance, first);
    hash = hash_place(hash, instance, order->pickup != NO_PICKUP ? order->pickup : first);
    return hash_int(hash_int(hash, order->placed), order->ready);
}

uint64_t draws_seed(const Settings *settings, const Instance *instance) {
    uint64_t hash = settings->has_format_3_faults ? HASH_START : hash_first_order(instance);
    return hash_int(hash_int(hash, instance->number), settings->repeat);
}

Random draws_stream(uint64_t seed, Purpose purpose, int agent) {
    return (Random){random_scramble(hash_int(hash_int(seed, purpose), agent))};
}

/* Whole microseconds hide that C libraries differ in a logarithm's last bit. */
Duration draws_span(Random *random, double mean) {
    double drawn = fmin(-mean * log(1 - random_unit(random)), 2.0 * DURATION_MAX);
    return (Duration)ceil(drawn / MICROSECOND) * MICROSECOND;
}

/* Rounded for the same reason. */
double draws_factor(Random *random, double spread) {
    return round(exp(spread * (random_normal(random) - spread / 2)) * 0x1p24) * 0x1p-24;
}

Duration draws_leg_time(const Settings *settings, uint64_t seed, int salesman, int leg,
                        double speed, double distance) {
    if (settings->traffic > 0) {
        Random random = {draws_stream(seed, DRAW_TRAFFIC, salesman).state ^
                         random_scramble((uint64_t)leg)};
        distance *= draws_factor(&random, settings->traffic);
    }
    return travel_time(distance, speed, settings->leg_rounding);
}
