/* Seeded random numbers (SplitMix64). Generated instances depend on this stream, so it must never
 * change. `(Random){seed}` starts one. */
#ifndef SIM_BASE_RANDOM_H
#define SIM_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

uint64_t random_bits(Random *random);
/* In [0, 1). */
double random_unit(Random *random);
/* In 0 .. bound - 1, for bound >= 1. */
int random_below(Random *random, int bound);
/* With mean 0 and standard deviation 1. */
double random_normal(Random *random);

/* A hash of one number. */
static inline uint64_t random_scramble(uint64_t value) {
    return random_bits(&(Random){value});
}

#endif
