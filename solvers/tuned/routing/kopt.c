#include "solvers/tuned/routing/kopt.h"

#define LEAST_RELATIVE_GAIN 1e-13
#define WORK_PER_CHOICE 8.0
#define WORK_PER_LOOK 35.0
#define WORK_PER_KICK 400.0

enum {
    CITY_CHOICES = 6,  /* a city's further room is for copies of the depot */
    COPIES_CHOSEN = 6, /* how many of them an edge to the depot stands for */
    DEEPEST_CHAIN = 8,
    WIDE_LEVELS = 2, /* of a chain, at which it tries BREADTH choices rather than one */
    BREADTH = 3,
    KICK_WALK_STEPS = 8,
};

Kopt kopt_new(const Network *network) {
    Kopt kopt = {.tour = tour_new(network)};
    kopt.choices = SEARCH_ARRAY(network->search, Choices, kopt.tour.count);
    kopt.is_waiting = SEARCH_ARRAY(network->search, bool, kopt.tour.count);
    return kopt;
}

static void add_choice(Kopt *kopt, int from, int to) {
    const Tour *tour = &kopt->tour;
    Choices *choices = &kopt->choices[from];
    bool is_city = tour_copies(tour, tour->node[to]) == 1;
    int most = tour->node[from] < tour->network->terminals ? KOPT_MOST_CHOICES : CITY_CHOICES;
    if (choices->count == KOPT_MOST_CHOICES ||
        (is_city ? choices->cities >= most : choices->count - choices->cities >= COPIES_CHOSEN)) {
        return;
    }
    for (int i = 0; i < choices->count; i++) {
        if (choices->stop[i] == to) {
            return;
        }
    }
    double cost = network_cost(tour->network, tour->node[from], tour->node[to]);
    choices->cities += is_city;
    int at = choices->count++;
    for (; at > 0 && choices->cost[at - 1] > cost; at--) {
        choices->stop[at] = choices->stop[at - 1];
        choices->cost[at] = choices->cost[at - 1];
    }
    choices->stop[at] = to;
    choices->cost[at] = cost;
}

void kopt_choose(Kopt *kopt, const Links *ranked) {
    const Network *network = kopt->tour.network;
    for (int stop = 0; stop < kopt->tour.count; stop++) {
        kopt->choices[stop].count = kopt->choices[stop].cities = 0;
    }
    int turn = 0;
    for (int i = 0; i < ranked->count; i++) {
        Link link = ranked->items[i];
        int from_copies = tour_copies(&kopt->tour, link.from);
        int to_copies = tour_copies(&kopt->tour, link.to);
        for (int copy = 0; copy < from_copies * to_copies && copy < COPIES_CHOSEN; copy++) {
            turn += from_copies * to_copies > 1;
            int from = tour_copy(&kopt->tour, link.from, turn % from_copies);
            int to = tour_copy(&kopt->tour, link.to, turn % to_copies);
            add_choice(kopt, from, to);
            if (!network->directed) {
                add_choice(kopt, to, from);
            }
        }
    }
    search_spend(network->search, WORK_PER_LOOK * (ranked->count + turn));
}

static void wake_all(Kopt *kopt, const int *stops, int count) {
    for (int i = 0; i < count; i++) {
        if (!kopt->is_waiting[stops[i]]) {
            kopt->is_waiting[stops[i]] = true;
            LIST_PUSH(kopt->tour.network->search, &kopt->waiting, stops[i]);
        }
    }
}

static void spend_on_choices(const Kopt *kopt, int choices) {
    const Network *network = kopt->tour.network;
    search_spend(network->search, WORK_PER_LOOK + (WORK_PER_CHOICE + network->cost_work) * choices);
}

/* Turns a [a1 .. b] [b1 .. c] c1 into a [b1 .. c] [a1 .. b] c1 if that gains; returns the gain. */
static double try_or_opt(Kopt *kopt, int a, bool forward) {
    Tour *tour = &kopt->tour;
    int a1 = tour_step(tour, a, forward);
    double removed = tour_cost(tour, a, a1);
    const Choices *first = &kopt->choices[a];
    int tried = 0;
    for (int i = 0; i < first->count && first->cost[i] < removed; i++, tried++) {
        int b1 = first->stop[i];
        int b = tour_step(tour, b1, !forward);
        double open = removed - first->cost[i] + tour_cost(tour, b, b1);
        int room = tour_steps(tour, b1, a, forward);
        const Choices *second = &kopt->choices[b];
        for (int j = 0; b != a && j < second->count && second->cost[j] < open; j++, tried++) {
            int c1 = second->stop[j];
            if (c1 == b1 || tour_steps(tour, b1, c1, forward) > room) {
                continue;
            }
            int c = tour_step(tour, c1, !forward);
            double gain = open - second->cost[j] + tour_cost(tour, c, c1) - tour_cost(tour, c, a1);
            if (gain > kopt->least_gain) {
                tour_reverse(tour, a1, c, forward);
                tour_reverse(tour, c, b1, forward);
                tour_reverse(tour, b, a1, forward);
                wake_all(kopt, (int[]){a, a1, b, b1, c, c1}, 6);
                return gain;
            }
        }
    }
    spend_on_choices(kopt, tried);
    return 0;
}

/* One link of a chain. The tour's edge from the chain's base to `loose` is about to go. */
typedef struct {
    int loose;
    double gain;    /* so far, with that edge gone */
    unsigned tried; /* a bit for each of loose's choices */
    int tries;
    int joined; /* the choice taken */
    int journal_count;
} Level;

static bool was_added(const Level *chain, int depth, int a, int b) {
    for (int i = 0; i < depth; i++) {
        if ((chain[i].loose == a && chain[i].joined == b) ||
            (chain[i].loose == b && chain[i].joined == a)) {
            return true;
        }
    }
    return false;
}

/* Takes the most promising untried choice at `depth`, and sets up the next level for it. */
static bool extend_chain(Kopt *kopt, int base, bool forward, Level *chain, int depth) {
    const Tour *tour = &kopt->tour;
    Level *level = &chain[depth];
    if (depth == DEEPEST_CHAIN || level->tries++ == (depth < WIDE_LEVELS ? BREADTH : 1)) {
        return false;
    }
    const Choices *choices = &kopt->choices[level->loose];
    Level next = {.gain = -INFINITY};
    int best = -1;
    int i = 0;
    for (; i < choices->count && choices->cost[i] < level->gain; i++) {
        int joined = choices->stop[i];
        int freed = tour_step(tour, joined, !forward);
        if ((level->tried >> i & 1U) || joined == base || freed == level->loose) {
            continue;
        }
        double gain = level->gain - choices->cost[i] + tour_cost(tour, joined, freed);
        if (gain > next.gain && !was_added(chain, depth, joined, freed) &&
            tour_may_reverse(tour, level->loose, freed, forward)) {
            next = (Level){.loose = freed, .gain = gain};
            best = i;
        }
    }
    spend_on_choices(kopt, i);
    if (best >= 0) {
        level->tried |= 1U << best;
        level->joined = choices->stop[best];
        level->journal_count = tour->journal.count;
        chain[depth + 1] = next;
    }
    return best >= 0;
}

/* A depth-first search over chains of 2-opt moves from `base`. It follows the first chain that
 * gains to its end, and keeps the best part of it. Returns the gain. */
static double try_chain(Kopt *kopt, int base, bool forward) {
    Tour *tour = &kopt->tour;
    Level chain[DEEPEST_CHAIN + 1];
    chain[0] = (Level){.loose = tour_step(tour, base, forward)};
    chain[0].gain = tour_cost(tour, base, chain[0].loose);
    double best_gain = kopt->least_gain;
    int best_depth = 0;
    int best_journal_count = 0;
    for (int depth = 0;;) {
        if (extend_chain(kopt, base, forward, chain, depth)) {
            const Level *next = &chain[++depth];
            tour_reverse(tour, chain[depth - 1].loose, next->loose, forward);
            double gain = next->gain - tour_cost(tour, base, next->loose);
            if (gain > best_gain) {
                best_gain = gain;
                best_depth = depth;
                best_journal_count = tour->journal.count;
            }
        } else if (best_depth > 0) {
            break;
        } else if (depth == 0) {
            return 0;
        } else {
            tour_undo(tour, chain[--depth].journal_count);
        }
    }
    tour_undo(tour, best_journal_count);
    for (int i = 0; i < best_depth; i++) {
        wake_all(kopt, (int[]){base, chain[i].loose, chain[i].joined, chain[i + 1].loose}, 4);
    }
    return best_gain;
}

static double improve_at(Kopt *kopt, int stop) {
    double gain = try_or_opt(kopt, stop, true);
    if (kopt->tour.network->directed) {
        return gain;
    }
    gain = gain > 0 ? gain : try_or_opt(kopt, stop, false);
    gain = gain > 0 ? gain : try_chain(kopt, stop, true);
    return gain > 0 ? gain : try_chain(kopt, stop, false);
}

/* Stops early once the search has done `end` work. */
static double improve_waiting(Kopt *kopt, double end) {
    double gain = 0;
    while (kopt->waiting.count > 0 && search_work(kopt->tour.network->search) < end) {
        int stop = kopt->waiting.items[--kopt->waiting.count];
        kopt->is_waiting[stop] = false;
        gain += improve_at(kopt, stop);
    }
    return gain;
}

void kopt_wake_all(Kopt *kopt) {
    wake_all(kopt, kopt->tour.order, kopt->tour.count);
}

bool kopt_descend(Kopt *kopt, double work) {
    kopt->least_gain = LEAST_RELATIVE_GAIN * tour_length(&kopt->tour);
    improve_waiting(kopt, search_work(kopt->tour.network->search) + work);
    kopt->tour.journal.count = 0;
    return kopt->waiting.count == 0;
}

static int walk_at_random(Kopt *kopt, int stop) {
    for (int step = 0; step < KICK_WALK_STEPS; step++) {
        const Choices *choices = &kopt->choices[stop];
        int pick = random_below(&kopt->random, choices->count + 2) - 2;
        stop = pick >= 0 ? choices->stop[pick] : tour_step(&kopt->tour, stop, pick == -1);
    }
    return stop;
}

/* Four stops that lie near each other, in the tour's order. False if some coincide. */
static bool pick_kick(Kopt *kopt, int ends[4]) {
    const Tour *tour = &kopt->tour;
    int stop = ends[0] = random_below(&kopt->random, tour->count);
    for (int i = 1; i < 4; i++) {
        stop = walk_at_random(kopt, stop);
        int steps = tour_steps(tour, ends[0], stop, true);
        int at = i;
        for (; at > 1 && tour_steps(tour, ends[0], ends[at - 1], true) > steps; at--) {
            ends[at] = ends[at - 1];
        }
        ends[at] = stop;
    }
    return ends[0] != ends[1] && ends[1] != ends[2] && ends[2] != ends[3];
}

/* Cuts the tour after four stops into A B C D, makes it A D C B, and descends. A kick that would
 * add more than `most` is not made: it would drown the gains in rounding error. */
static void kick_once(Kopt *kopt, double most) {
    Tour *tour = &kopt->tour;
    int ends[4];
    int starts[4];
    if (!pick_kick(kopt, ends)) {
        return;
    }
    double loss = 0;
    for (int i = 0; i < 4; i++) {
        starts[i] = tour_step(tour, ends[i], true);
        loss += tour_cost(tour, ends[(i + 2) % 4], starts[i]) - tour_cost(tour, ends[i], starts[i]);
    }
    if (!isfinite(loss) || loss > most) {
        return;
    }
    tour_reverse(tour, starts[0], ends[3], true);
    for (int i = 0; i < 3; i++) {
        tour_reverse(tour, ends[i + 1], starts[i], true);
    }
    wake_all(kopt, ends, 4);
    wake_all(kopt, starts, 4);
    if (improve_waiting(kopt, INFINITY) < loss - kopt->least_gain) {
        tour_undo(tour, 0);
    }
    tour->journal.count = 0;
}

void kopt_kick(Kopt *kopt, double work) {
    Search *search = kopt->tour.network->search;
    double length = tour_length(&kopt->tour);
    kopt->least_gain = LEAST_RELATIVE_GAIN * length;
    for (double end = search_work(search) + work; search_work(search) < end;) {
        search_spend(search, WORK_PER_KICK);
        kick_once(kopt, 2 * length);
    }
}
