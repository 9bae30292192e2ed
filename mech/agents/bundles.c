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

/* Adds each way to extend `chosen` by `more` of the offered cities from position `from` on. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as a bundle is large
static void add_all(Bundles *bundles, const Ints *offered, int from, int more, Ints *chosen) {
    if (more == 0) {
        add(bundles, chosen);
    }
    for (int i = from; more > 0 && i + more <= offered->count; i++) {
        ints_push(chosen, offered->items[i]);
        add_all(bundles, offered, i + 1, more - 1, chosen);
        chosen->count--;
    }
}

Bundles bundles_up_to(const Ints *offered, int most) {
    Bundles bundles = {0};
    OWNED Ints cities = {0};
    for (int size = 1; size <= most && size <= offered->count; size++) {
        add_all(&bundles, offered, 0, size, &cities);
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
