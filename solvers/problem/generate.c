#include "solvers/problem/generate.h"

#include <math.h>
#include <stddef.h>

#include "sim/base/random.h"

#define POLAR_DEVIATION 150.0
#define SQUARE_SIDE 700.0

const char *const generator_names[] = {"polar", "uniform", NULL};

/* C libraries differ in the last bit of sin, cos and log. Rounding to 2^-20 hides that, so that
 * machines which share a study make the same instances. */
static double portable(double coordinate) {
    return round(coordinate * 0x1p20) * 0x1p-20;
}

static void place_city(Generator generator, Random *random, City *city) {
    if (generator == GENERATOR_UNIFORM) {
        city->x = SQUARE_SIDE * random_unit(random);
        city->y = SQUARE_SIDE * random_unit(random);
        return;
    }
    double radius = POLAR_DEVIATION * random_normal(random);
    double angle = 2 * M_PI * random_unit(random);
    city->x = portable(radius * cos(angle));
    city->y = portable(radius * sin(angle));
}

double generator_middle(Generator generator) {
    return generator == GENERATOR_UNIFORM ? SQUARE_SIDE / 2 : 0;
}

Instance *generate_instance(Generator generator, int n, int m, int seed) {
    Instance *instance = instance_new(generator_names[generator], n, m);
    instance->number = seed;
    Random random = {random_scramble((uint64_t)seed)};
    for (int c = 0; c < n; c++) {
        place_city(generator, &random, &instance->cities[c]);
    }
    return instance;
}
