#include "mech/agents/known_routes.h"

#include <stdint.h>

#include "sim/base/alloc.h"

enum { FIRST_BUCKET_COUNT = 16 };

static KnownRoute **bucket_of(const KnownRoutes *known, const Ints *question) {
    uint64_t hash = 0;
    for (int i = 0; i < question->count; i++) {
        hash = (hash + (uint64_t)question->items[i] + 1) * UINT64_C(0x9e3779b97f4a7c15);
    }
    return &known->buckets[(hash >> 32) % known->bucket_count];
}

static void link_route(KnownRoutes *known, KnownRoute *route) {
    KnownRoute **bucket = bucket_of(known, &route->question);
    route->next = *bucket;
    *bucket = route;
}

static void grow(KnownRoutes *known) {
    KnownRoutes old = *known;
    known->bucket_count = old.bucket_count > 0 ? 2 * old.bucket_count : FIRST_BUCKET_COUNT;
    known->buckets = NEW_ARRAY(KnownRoute *, known->bucket_count);
    for (size_t b = 0; b < old.bucket_count; b++) {
        for (KnownRoute *route = old.buckets[b], *next; route != NULL; route = next) {
            next = route->next;
            link_route(known, route);
        }
    }
    free(old.buckets);
}

const KnownRoute *known_routes_find(const KnownRoutes *known, const Ints *question) {
    const KnownRoute *route = known->bucket_count > 0 ? *bucket_of(known, question) : NULL;
    while (route != NULL && !ints_equal(&route->question, question)) {
        route = route->next;
    }
    return route;
}

const KnownRoute *known_routes_add(KnownRoutes *known, const Ints *question, const Ints *route,
                                   double length) {
    const KnownRoute *first = known_routes_find(known, question);
    if (first != NULL) {
        return first;
    }
    if (known->count >= known->bucket_count) {
        grow(known);
    }
    KnownRoute *added = NEW(KnownRoute);
    *added = (KnownRoute){NULL, ints_copy(question), ints_copy(route), length};
    link_route(known, added);
    known->count++;
    return added;
}

void known_routes_free(KnownRoutes *known) {
    for (size_t b = 0; b < known->bucket_count; b++) {
        for (KnownRoute *route = known->buckets[b], *next; route != NULL; route = next) {
            next = route->next;
            ints_free(&route->question);
            ints_free(&route->route);
            free(route);
        }
    }
    free(known->buckets);
    *known = (KnownRoutes){0};
}
