#include "solvers/problem/instance.h"

#include <stdio.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"

const char *const metric_names[] = {
    "euclidean", "euc_2d", "euc_3d", "ceil_2d",      "man_2d",   "man_3d", "max_2d",
    "max_3d",    "att",    "geo",    "great_circle", "explicit", NULL,
};
const char *const distance_rule_names[] = {"exact", "tsplib", NULL};

Instance *instance_new(const char *source, int n, int m) {
    Instance *instance = NEW(Instance);
    *instance = (Instance){.n = n, .m = m, .has_positions = true, .symmetric = true};
    instance->source = alloc_string(source);
    instance->cities = NEW_ARRAY(City, n);
    instance->salesman_names = NEW_ARRAY(char *, m);
    for (int c = 0; c < n; c++) {
        char name[16];
        snprintf(name, sizeof name, "%d", c);
        instance->cities[c].name = alloc_string(name);
        instance->cities[c].first_owner = c == DEPOT ? -1 : (c - 1) % m;
    }
    return instance;
}

void instance_free(Instance *instance) {
    if (instance == NULL) {
        return;
    }
    for (int c = 0; c < instance->n; c++) {
        free(instance->cities[c].name);
    }
    for (int s = 0; s < instance->m; s++) {
        free(instance->salesman_names[s]);
    }
    free(instance->salesman_names);
    free(instance->cities);
    free(instance->matrix);
    free(instance->source);
    free(instance);
}

uint64_t instance_hash(const Instance *instance) {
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
    return hash;
}
