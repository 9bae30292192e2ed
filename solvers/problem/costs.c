#include "solvers/problem/costs.h"

#include <math.h>

#include "sim/base/random.h"

double costs_dislike(const Costs *costs, int city) {
    if (costs->tastes == 0 || costs->dislike == 0) {
        return costs->dislike;
    }
    Random random = {costs->tastes ^ random_scramble((uint64_t)city)};
    /* Rounding hides that C libraries differ in a logarithm's last bit. */
    return costs->dislike * round(-log(1 - random_unit(&random)) * 0x1p24) * 0x1p-24;
}
