#include "solvers/tuned/sized/tails.h"

#include <math.h>

#include "solvers/tuned/nearest.h"

enum { MEMORIES = 1 << TAIL_MEMORY };

Tails tails_new(const Master *master) {
    const Sized *sized = master->sized;
    Search *search = master->milp->search;
    int nodes = sized->nodes;
    const Sites *sites = sized->sites;
    Tails pricing = {.master = master};
    pricing.remembered = sites->orders <= TAIL_MEMORY ? sites->orders - 1 : TAIL_MEMORY;
    pricing.neighbours = SEARCH_ARRAY(search, int, nodes *TAIL_MEMORY);
    pricing.arcs = SEARCH_ARRAY(search, double, nodes *nodes);
    pricing.bits = SEARCH_ARRAY(search, uint16_t, nodes * nodes);
    pricing.starts = SEARCH_ARRAY(search, int, (sized->longest + 1) * nodes + 1);
    pricing.by_memory = SEARCH_ARRAY(search, Tail, MEMORIES);
    Nearest *orders = nearest_new(search, sites->instance, sites->city, sites->orders);
    for (int city = 1; city < nodes; city++) {
        int *neighbours = tails_neighbours(&pricing, city);
        nearest_find(orders, sites->city[sized->site[city]], pricing.remembered, neighbours);
        for (int i = 0; i < pricing.remembered; i++) {
            neighbours[i] += sized->starts + 1;
            pricing.bits[city * nodes + neighbours[i]] = (uint16_t)(1 << i);
        }
    }
    return pricing;
}

static void price_arcs(Tails *pricing, const double *duals) {
    const Master *master = pricing->master;
    const Sized *sized = master->sized;
    for (int to = 0; to < sized->nodes; to++) {
        double *arcs = pricing->arcs + (ptrdiff_t)to * sized->nodes;
        int passes = 2;
        for (int from = 0; from < sized->nodes; from++) {
            double cost = sized_allows(sized, from, to) ? sized_cost(sized, from, to) : INFINITY;
            arcs[from] = cost - (to == 0 ? 0 : duals[to]);
        }
        for (int c = 0; c < master->cut_count; c++) {
            const bool *inside = master->cuts[c].inside;
            double dual = duals[master->first_cut_row + c];
            if (dual != 0 && inside[to]) {
                for (int from = 0; from < sized->nodes; from++) {
                    arcs[from] -= dual * !inside[from];
                }
                passes++;
            }
        }
        search_spend(sized->search, 1.0 * passes * sized->nodes);
    }
}

/* What `city` remembers of the tail that it is put before. */
static int carry_memory(const Tails *pricing, int city, const Tail *tail) {
    const Sized *sized = pricing->master->sized;
    const uint16_t *bits = pricing->bits + (ptrdiff_t)city * sized->nodes;
    const int *neighbours = tails_neighbours(pricing, tail->city);
    int memory = bits[tail->city];
    for (unsigned left = tail->memory; left != 0; left &= left - 1) {
        memory |= bits[neighbours[__builtin_ctz(left)]];
    }
    return memory;
}

/* Fills by_memory with the tails from `city`, and lists the memories that occur. */
static int extend(Tails *pricing, int size, int city, int *memories) {
    const Sized *sized = pricing->master->sized;
    int count = 0;
    int tried = 0;
    double forgetful = INFINITY; /* a tail that remembers nothing beats every dearer one */
    for (int next = sized->starts + 1; next < sized->nodes; next++) {
        double arc = tails_arc(pricing, city, next);
        int barred = pricing->bits[next * sized->nodes + city];
        const Tail *end = tails_at(pricing, size - 1, next + 1);
        const Tail *tail = next == city ? end : tails_at(pricing, size - 1, next);
        for (; tail < end && arc + tail->cost < forgetful; tail++, tried++) {
            if ((tail->memory & barred) != 0) {
                continue;
            }
            int memory = carry_memory(pricing, city, tail);
            Tail *kept = &pricing->by_memory[memory];
            if (kept->city == 0) {
                memories[count++] = memory;
            }
            if (kept->city == 0 || arc + tail->cost < kept->cost) {
                *kept = (Tail){arc + tail->cost, (int)(tail - pricing->tails.items), (uint16_t)city,
                               (uint16_t)memory};
            }
            forgetful = memory == 0 ? kept->cost : forgetful;
        }
    }
    search_spend(sized->search, 6.0 * sized->nodes + 12.0 * tried);
    return count;
}

/* Keeps, in order of cost, those that no cheaper one with less memory beats. */
static void keep_undominated(Tails *pricing, int *memories, int count) {
    Tail *by_memory = pricing->by_memory;
    double work = 0;
    while (count > 0) {
        int cheapest = memories[0];
        for (int i = 1; i < count; i++) {
            cheapest =
                by_memory[memories[i]].cost < by_memory[cheapest].cost ? memories[i] : cheapest;
        }
        LIST_PUSH(pricing->master->milp->search, &pricing->tails, by_memory[cheapest]);
        work += 15 + 4.0 * count;
        int left = 0;
        for (int i = 0; i < count; i++) {
            if ((cheapest & ~memories[i]) == 0) {
                by_memory[memories[i]].city = 0;
            } else {
                memories[left++] = memories[i];
            }
        }
        count = left;
    }
    search_spend(pricing->master->sized->search, work);
}

double tails_cheapest(const Tails *pricing, int size) {
    double least = INFINITY;
    for (int city = 1; city < pricing->master->sized->nodes; city++) {
        const Tail *tail = tails_at(pricing, size, city);
        if (tail < tails_at(pricing, size, city + 1) &&
            sized_may_begin(pricing->master->sized, city, size)) {
            least = fmin(least, tails_arc(pricing, 0, city) + tail->cost);
        }
    }
    return least;
}

double tails_find(Tails *pricing, const double *duals) {
    const Sized *sized = pricing->master->sized;
    int memories[MEMORIES];
    price_arcs(pricing, duals);
    pricing->tails.count = 0;
    for (int size = 1; size <= sized->longest; size++) {
        for (int city = 1; city < sized->nodes; city++) {
            pricing->starts[size * sized->nodes + city] = pricing->tails.count;
            if (size == 1) {
                LIST_PUSH(pricing->master->milp->search, &pricing->tails,
                          (Tail){tails_arc(pricing, city, 0), -1, (uint16_t)city, 0});
            } else {
                keep_undominated(pricing, memories, extend(pricing, size, city, memories));
            }
        }
        pricing->starts[size * sized->nodes + sized->nodes] = pricing->tails.count;
    }
    double bound = master_dual_objective(pricing->master, duals);
    for (int c = 0; c < sized->sizes.count; c++) {
        bound += sized->sizes.salesmen[c] *
                 (tails_cheapest(pricing, sized->sizes.size[c]) - duals[sized->nodes + c]);
    }
    return bound;
}

void tails_route(const Tails *pricing, const Tail *tail, int *route) {
    for (*route++ = tail->city; tail->rest >= 0; *route++ = tail->city) {
        tail = &pricing->tails.items[tail->rest];
    }
    *route = 0;
}
