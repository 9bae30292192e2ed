#include "mech/agents/bundles.h"

#include "sim/base/alloc.h"

static void add(Bundles *bundles, const Ints *cities) {
    if (ints_find(cities, NO_CITY) < 0) {
        APPEND(bundles, (Bid){.bundle = ints_sorted(cities)});
    }
}

Bundles bundles_around(const Ints *offered, int pivot) {
    Bundles bundles = bundles_up_to(offered, 1);
    for (int i = 0; i < offered->count; i++) {
        int pair[] = {pivot, offered->items[i]};
        if (pair[1] != pivot) {
            add(&bundles, &(Ints){.items = pair, .count = 2});
        }
    }
    return bundles;
}

/* Moves ascending positions among `count` on to the next such choice, if there is one. */
static bool next_choice(int *positions, int size, int count) {
    int last = size - 1;
    while (last >= 0 && positions[last] == count - size + last) {
        last--;
    }
    if (last < 0) {
        return false;
    }
    positions[last]++;
    for (int i = last + 1; i < size; i++) {
        positions[i] = positions[i - 1] + 1;
    }
    return true;
}

Bundles bundles_up_to(const Ints *offered, int most) {
    Bundles bundles = {0};
    OWNED Ints cities = {0};
    OWNED int *positions = NEW_ARRAY(int, offered->count);
    for (int size = 1; size <= most && size <= offered->count; size++) {
        for (int i = 0; i < size; i++) {
            positions[i] = i;
        }
        do {
            cities.count = 0;
            for (int i = 0; i < size; i++) {
                ints_push(&cities, offered->items[positions[i]]);
            }
            add(&bundles, &cities);
        } while (next_choice(positions, size, offered->count));
    }
    return bundles;
}

double bundles_count(int offered, int most) {
    double count = 0;
    double of_size = 1;
    for (int size = 1; size <= most && size <= offered && count <= MAX_BUNDLES; size++) {
        of_size = of_size * (offered - size + 1) / size;
        count += of_size;
    }
    return count;
}

Bundles bundles_copy(const Bundles *from) {
    Bundles copy = {0};
    for (int i = 0; i < from->count; i++) {
        Bid bid = from->items[i];
        bid.bundle = ints_copy(&bid.bundle);
        APPEND(&copy, bid);
    }
    return copy;
}

void bundles_free(Bundles *bundles) {
    for (int i = 0; i < bundles->count; i++) {
        ints_free(&bundles->items[i].bundle);
    }
    free(bundles->items);
    *bundles = (Bundles){0};
}
