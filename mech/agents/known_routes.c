#include "mech/agents/known_routes.h"

#include "sim/base/alloc.h"
#include "sim/base/order.h"
#include "solvers/problem/instance.h"

_Static_assert(2 * MAX_CITIES <= UINT16_MAX, "a question's length fits into an entry");

enum { FIRST_SLOT_COUNT = 16 };

/* An entry has these two counts, then the route, and then the question if that is longer. */
enum { ROUTE_COUNT, QUESTION_COUNT, ROUTE };

static bool asks_for_route(const uint16_t *entry) {
    return entry[QUESTION_COUNT] == entry[ROUTE_COUNT];
}

/* The question's cities, though for a route in the route's order. */
static const uint16_t *asked_cities(const uint16_t *entry) {
    return entry + ROUTE + (asks_for_route(entry) ? 0 : entry[ROUTE_COUNT]);
}

/* These are summed, so that the order of the cities does not matter. */
static uint64_t hash_city(int city) {
    uint64_t bits = ((uint64_t)city + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return (bits ^ (bits >> 29)) * UINT64_C(0xbf58476d1ce4e5b9) >> 32;
}

static bool answers(const uint16_t *entry, const Ints *question) {
    const uint16_t *asked = asked_cities(entry);
    bool same = entry[QUESTION_COUNT] == question->count;
    for (int i = 0; same && i < question->count; i++) {
        int city = asked[i];
        same = asks_for_route(entry) ? bsearch(&city, question->items, (size_t)question->count,
                                               sizeof city, order_ints) != NULL
                                     : city == question->items[i];
    }
    return same;
}

static const uint16_t *entry_at(const KnownRoutes *known, int position) {
    return &known->entries.items[position - 1];
}

/* The slot of the question's answer, or else a free one. No answer is for a NULL question. */
static int *probe(const KnownRoutes *known, uint64_t hash, const Ints *question) {
    for (;; hash++) {
        int *slot = &known->slots[hash % (uint64_t)known->slot_count];
        if (*slot == 0 || (question != NULL && answers(entry_at(known, *slot), question))) {
            return slot;
        }
    }
}

static int *slot_of(const KnownRoutes *known, const Ints *question) {
    uint64_t hash = 0;
    for (int i = 0; i < question->count; i++) {
        hash += hash_city(question->items[i]);
    }
    return probe(known, hash, question);
}

static void grow(KnownRoutes *known) {
    KnownRoutes old = *known;
    known->slot_count = old.slot_count > 0 ? 2 * old.slot_count : FIRST_SLOT_COUNT;
    known->slots = NEW_ARRAY(int, known->slot_count);
    for (int s = 0; s < old.slot_count; s++) {
        if (old.slots[s] != 0) {
            const uint16_t *entry = entry_at(known, old.slots[s]);
            uint64_t hash = 0;
            for (int i = 0; i < entry[QUESTION_COUNT]; i++) {
                hash += hash_city(asked_cities(entry)[i]);
            }
            *probe(known, hash, NULL) = old.slots[s];
        }
    }
    free(old.slots);
}

bool known_routes_find(const KnownRoutes *known, const Ints *question, Ints *route) {
    int position = known->slot_count > 0 ? *slot_of(known, question) : 0;
    if (position != 0 && route != NULL) {
        const uint16_t *entry = entry_at(known, position);
        route->count = 0;
        for (int i = 0; i < entry[ROUTE_COUNT]; i++) {
            ints_push(route, entry[ROUTE + i]);
        }
    }
    return position != 0;
}

static void pack(KnownRoutes *known, const int *numbers, int count) {
    for (int i = 0; i < count; i++) {
        APPEND(&known->entries, (uint16_t)numbers[i]);
    }
}

void known_routes_add(KnownRoutes *known, const Ints *question, const Ints *route) {
    if (known->count >= known->slot_count / 4 * 3) {
        grow(known);
    }
    int *slot = slot_of(known, question);
    if (*slot == 0) {
        *slot = known->entries.count + 1;
        known->count++;
        pack(known, (const int[]){route->count, question->count}, ROUTE);
        pack(known, route->items, route->count);
        pack(known, question->items, question->count > route->count ? question->count : 0);
    }
}

void known_routes_free(KnownRoutes *known) {
    free(known->entries.items);
    free(known->slots);
    *known = (KnownRoutes){0};
}
