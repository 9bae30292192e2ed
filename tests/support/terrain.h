/* Seeded instances of the kinds that trouble a routing solver, and their optima by Held-Karp. */
#ifndef TESTS_SUPPORT_TERRAIN_H
#define TESTS_SUPPORT_TERRAIN_H

#include "sim/base/random.h"
#include "solvers/solver.h"

typedef enum {
    TERRAIN_UNIFORM,
    TERRAIN_DUPLICATES,
    TERRAIN_LINE,
    TERRAIN_GRID,
    TERRAIN_CLUSTERS,
    TERRAIN_ONE_POINT,
    TERRAIN_TINY,
    TERRAIN_VAST,
    TERRAIN_OFFSET,
    TERRAIN_FAR_DEPOT,
    TERRAIN_MATRIX, /* from here on, matrices that break the triangle inequality */
    TERRAIN_FEW_VALUES,
    TERRAIN_NEARLY_EQUAL,
    TERRAIN_NO_ROADS, /* many entries are huge */
    TERRAIN_MAGNITUDES,
    TERRAIN_COUNT,
} Terrain;

/* A matrix is asymmetric every other time. */
Instance *terrain_instance(Terrain terrain, int n, int m, Random *random);

/* Gives it those rules for starts and ends, and every other time head starts and a stay. */
void terrain_set_rules(Instance *instance, StartRule starts, EndRule ends, Random *random);

/* A request about all of the instance's cities. The caller frees `cities` and, with own starts,
 * `starts` and `barred`. Own starts need m = 1 for a route or an offer. */
Request terrain_request(const Instance *instance, Model model);

/* The optimum of a route, offer or mtsp request of up to 20 cities, by dynamic programming. */
double terrain_optimum(const Instance *instance, const Request *request);

#endif
