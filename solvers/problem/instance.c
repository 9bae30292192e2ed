#include "solvers/problem/instance.h"

#include <stdio.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "sim/base/ints.h"
#include "sim/base/order.h"
#include "sim/base/random.h"

const char *const metric_names[] = {
    "euclidean", "euc_2d", "euc_3d", "ceil_2d",      "man_2d",   "man_3d", "max_2d",
    "max_3d",    "att",    "geo",    "great_circle", "explicit", "roads",  NULL,
};
const char *const distance_rule_names[] = {"exact", "tsplib", NULL};
const char *const starts_names[] = {"depot", "own", NULL};
const char *const ends_names[] = {"depot", "anywhere", NULL};

Instance *instance_new(const char *source, int n, int m) {
    Instance *instance = NEW(Instance);
    *instance = (Instance){
        .n = n, .m = m, .has_positions = true, .symmetric = true, .time_of_day = NO_TIME_OF_DAY};
    instance->source = alloc_string(source);
    instance->cities = NEW_ARRAY(City, n);
    instance->salesman_names = NEW_ARRAY(char *, m);
    for (int c = 0; c < n; c++) {
        char name[16];
        snprintf(name, sizeof name, "%d", c);
        instance->cities[c].name = alloc_string(name);
        instance->cities[c].first_owner = c == DEPOT ? -1 : (c - 1) % m;
        instance->cities[c].pickup = NO_PICKUP;
        instance->cities[c].service = COMMON_SERVICE;
        instance->cities[c].promised = instance->cities[c].deadline = NEVER;
        instance->cities[c].size = 1;
    }
    return instance;
}

void instance_free(Instance *instance) {
    if (instance == NULL) {
        return;
    }
    for (int c = 0; c < instance->n; c++) {
        free(instance->cities[c].name);
        free(instance->cities[c].extra);
    }
    for (int s = 0; s < instance->m; s++) {
        free(instance->salesman_names[s]);
    }
    free(instance->salesman_names);
    free(instance->cities);
    free(instance->shifts);
    free(instance->matrix);
    roads_free(instance->own_roads);
    free(instance->source);
    free(instance->select);
    free(instance->hours);
    free(instance->each);
    free(instance->each_value);
    free(instance);
}

void instance_set_starts(Instance *instance, StartRule starts) {
    bool started[MAX_SALESMEN] = {false};
    instance->starts = starts;
    for (int c = 1; c < instance->n; c++) {
        City *city = &instance->cities[c];
        if (!city->is_pickup) {
            city->is_start = starts == STARTS_OWN && !started[city->first_owner];
            started[city->first_owner] = true;
        }
    }
}

int instance_compare_times(const void *a, const void *b) {
    const Duration *first = a;
    const Duration *second = b;
    return ORDER(*first, *second);
}

void instance_draw_day(Instance *instance, Duration span) {
    /* The complement keeps this stream apart from the one that places generated cities. */
    Random random = {random_scramble(~(uint64_t)instance->number)};
    OWNED Duration *times = NEW_ARRAY(Duration, instance->n);
    size_t orders = 0;
    for (int c = 1; c < instance->n; c++) {
        if (instance_is_order(instance, c)) {
            times[orders++] = (Duration)(random_unit(&random) * (double)span);
        }
    }
    qsort(times, orders, sizeof *times, instance_compare_times);
    for (int c = 1, next = 0; c < instance->n; c++) {
        instance->cities[c].placed = instance_is_order(instance, c) ? times[next++] : 0;
    }
    instance->day = (Day){DAY_DRAWN, span};
}

void instance_draw_pickups(Instance *instance) {
    Random random = {
        random_scramble((uint64_t)instance->number | UINT64_C(1) << 62)}; /* a third stream */
    OWNED Ints pickups = {0};
    for (int c = 0; c < instance->n; c++) {
        if (instance->cities[c].is_pickup) {
            ints_push(&pickups, c);
        }
    }
    for (int c = 1; pickups.count > 0 && c < instance->n; c++) {
        if (instance_is_order(instance, c)) {
            instance->cities[c].pickup = pickups.items[(int)(random_unit(&random) * pickups.count)];
        }
    }
}

static unsigned terms_of(const City *city) {
    return (city->promised != NEVER ? HAS_PROMISES : 0U) |
           (city->deadline != NEVER ? HAS_DEADLINES : 0U) | (city->size != 1 ? HAS_SIZES : 0U);
}

unsigned instance_terms(const Instance *instance) {
    unsigned terms = 0;
    for (int c = 0; c < instance->n; c++) {
        terms |= terms_of(&instance->cities[c]);
    }
    return terms;
}

/* A day without pickups, shifts and orders' own terms adds nothing. */
static uint64_t hash_live_day(uint64_t hash, const Instance *instance) {
    for (int c = 0; c < instance->n; c++) {
        const City *city = &instance->cities[c];
        if (instance->pickups != PICKUPS_NONE || city->service != COMMON_SERVICE) {
            hash = hash_int(hash_int(hash_int(hash, c), city->pickup), city->is_pickup);
            hash = hash_int(hash_int(hash, city->ready), city->service);
        }
        if (terms_of(city) != 0) {
            hash = hash_int(hash_int(hash_int(hash, c), city->promised), city->deadline);
            hash = hash_int(hash, city->size);
        }
    }
    for (int s = 0; instance->shifts != NULL && s < instance->m; s++) {
        const Shift *shift = &instance->shifts[s];
        hash = hash_int(hash_int(hash, shift->on), shift->off);
        hash = hash_int(hash_double(hash, shift->speed), shift->capacity);
        hash = shift->wage > 0 ? hash_double(hash, shift->wage) : hash;
    }
    return hash;
}

/* The paper's own problem adds nothing, so its hash is the same in every release. */
static uint64_t hash_rules(uint64_t hash, const Instance *instance) {
    if (instance->starts != STARTS_DEPOT || instance->ends != ENDS_DEPOT) {
        hash = hash_int(hash_int(hash, instance->starts), instance->ends);
    }
    for (int c = 0; instance->day.kind != DAY_NONE && c < instance->n; c++) {
        hash = hash_int(hash, instance->cities[c].placed);
    }
    return hash;
}

uint64_t instance_hash_of_format_3(const Instance *instance) {
    uint64_t hash = hash_text(HASH_START, metric_names[instance->metric]);
    hash = hash_int(hash_int(hash, instance->n), instance->m);
    for (int c = 0; c < instance->n; c++) {
        const City *city = &instance->cities[c];
        hash = hash_int(hash, city->first_owner);
        if (instance->metric != METRIC_EXPLICIT) {
            hash = hash_double(hash_double(hash_double(hash, city->x), city->y), city->z);
            continue;
        }
        for (int to = 0; to < instance->n; to++) {
            hash = hash_double(hash, instance_distance(instance, c, to));
        }
    }
    return hash_live_day(hash_rules(hash, instance), instance);
}

uint64_t instance_hash_extras(const Instance *instance) {
    uint64_t hash = 0;
    for (int c = 0; c < instance->n; c++) {
        const char *extra = instance->cities[c].extra;
        hash = extra != NULL ? hash_text(hash_int(hash, c), extra) : hash;
    }
    return hash;
}

/* Beside a matrix, coordinates bear only on a day: on its radio's range and on its draws. */
uint64_t instance_hash(const Instance *instance) {
    uint64_t hash = instance_hash_of_format_3(instance);
    /* Two days of a log are two instances, even if they are alike. */
    hash = instance->each_value != NULL ? hash_text(hash, instance->each_value) : hash;
    for (int c = 0; instance->roads != NULL && c < instance->n; c++) {
        hash = hash_int(hash_int(hash, (int64_t)instance->roads->hash), instance->cities[c].node);
    }
    if (instance->metric != METRIC_EXPLICIT || !instance->has_positions ||
        instance->day.kind == DAY_NONE) {
        return hash;
    }
    for (const City *city = instance->cities; city < instance->cities + instance->n; city++) {
        hash = hash_double(hash_double(hash_double(hash, city->x), city->y), city->z);
    }
    return hash_int(hash, instance->in_degrees);
}
