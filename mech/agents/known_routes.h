/* The optimal routes that one salesman has obtained, by the question that they answer.
 * {0} is an empty memory. */
#ifndef MECH_AGENTS_KNOWN_ROUTES_H
#define MECH_AGENTS_KNOWN_ROUTES_H

#include <stddef.h>

#include "sim/base/ints.h"

typedef struct KnownRoute {
    struct KnownRoute *next; /* in its bucket */
    Ints question;
    Ints route;
    double length;
} KnownRoute;

typedef struct {
    KnownRoute **buckets;
    size_t bucket_count;
    size_t count;
} KnownRoutes;

/* Results stay valid until known_routes_free. NULL if unknown. */
const KnownRoute *known_routes_find(const KnownRoutes *known, const Ints *question);
/* Copies both lists. The first answer to a question stays, so that a length never wavers. */
const KnownRoute *known_routes_add(KnownRoutes *known, const Ints *question, const Ints *route,
                                   double length);
void known_routes_free(KnownRoutes *known);

#endif
