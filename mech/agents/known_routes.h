/* The optimal routes that one salesman has obtained, by the question that they answer. He forgets
 * none, and a large auction has millions, so they are packed. {0} is an empty memory. */
#ifndef MECH_AGENTS_KNOWN_ROUTES_H
#define MECH_AGENTS_KNOWN_ROUTES_H

#include <stdint.h>

#include "sim/base/ints.h"

typedef struct {
    LIST_OF(uint16_t) entries;
    int *slots; /* a hash table of positions among the entries, counted from 1 */
    int slot_count;
    int count;
} KnownRoutes;

/* A question is the route's own cities, ascending, or else a longer list of cities. The answer
 * replaces the content of `route`, unless that is NULL. */
bool known_routes_find(const KnownRoutes *known, const Ints *question, Ints *route);
/* The first answer to a question stays, so that a length never wavers. */
void known_routes_add(KnownRoutes *known, const Ints *question, const Ints *route);
void known_routes_free(KnownRoutes *known);

#endif
