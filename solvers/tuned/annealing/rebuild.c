/* Ruin and recreation, after Christiaens and Vanden Berghe's slack induction by string removals.
 *
 * A step takes strings of orders out of a few neighbouring routes, puts each order back at its
 * cheapest place, and is undone if it costs more than the temperature allows. */
#include "solvers/tuned/annealing/moves.h"

#define SHARE_SORTED_BY_DISTANCE 0.3

enum {
    MOST_STRINGS = 3,
    USUAL_STRING = 10,
    LONGEST_STRING = 30, /* now and then, so that a whole town can change hands */
    LONG_STRING_ONE_IN = 8,
    NEAR_NODES_TRIED = 6,
    MOST_REMOVED = MOST_STRINGS * LONGEST_STRING,
    MOST_LANDMARKS = 4 * MOST_STRINGS + 2,
    LONGEST_SCANNED = 30,
    BLINK_ONE_IN = 64,
    NOWHERE = -1,
};

/* An order's removal or insertion, with what undoes it exactly. */
typedef struct {
    int order;
    int after;
    double out_of_after;
    double length;
} Change;

typedef struct Step {
    Routes *routes;
    const Sites *sites;
    int ruined[MOST_STRINGS];
    int quota[MOST_STRINGS]; /* by ruined route, where sizes are fixed */
    int ruined_count;
    int empty_count; /* of routes that may not stay so */
    Change changes[2 * MOST_REMOVED];
    int change_count;
    int removed;
    /* Any order may go after these nodes, however far they are. */
    int landmarks[MOST_LANDMARKS];
    int landmark_count;
    double cost;
    int places_tried;
} Step;

typedef struct {
    int after;
    double cost;
} Place;

static void attach(Routes *routes, int order, int after) {
    Node *stop = &routes->stops[order];
    stop->next = routes->stops[after].next;
    stop->previous = after;
    stop->route = routes->stops[after].route;
    routes->stops[stop->next].previous = routes->stops[after].next = order;
    routes->size[stop->route]++;
}

static void detach(Routes *routes, int order) {
    Node *stop = &routes->stops[order];
    routes->stops[stop->previous].next = stop->next;
    routes->stops[stop->next].previous = stop->previous;
    routes->size[stop->route]--;
    stop->route = NO_ROUTE;
}

/* Notes that the way on from `after` becomes `out`, and its route longer by that and by `more`. */
static void account(Step *step, int order, int after, double out, double more) {
    Routes *routes = step->routes;
    Node *stop = &routes->stops[after];
    double *length = &routes->length[stop->route];
    double added = out - stop->out + more;
    step->changes[step->change_count++] = (Change){order, after, stop->out, *length};
    step->cost += tariff_change(&routes->tariff, *length, added);
    *length += added;
    stop->out = out;
}

static void take_out(Step *step, int order) {
    const Node *stop = &step->routes->stops[order];
    account(step, order, stop->previous, sites_distance(step->sites, stop->previous, stop->next),
            -stop->out - step->sites->instance->stay);
    detach(step->routes, order);
    step->removed++;
}

static void put_in(Step *step, int order, int after) {
    Node *stops = step->routes->stops;
    stops[order].out = sites_distance(step->sites, order, stops[after].next);
    account(step, order, after, sites_distance(step->sites, after, order),
            stops[order].out + step->sites->instance->stay);
    attach(step->routes, order, after);
}

static void undo(Step *step) {
    Routes *routes = step->routes;
    Node *stops = routes->stops;
    for (int i = step->change_count - 1; i >= 0; i--) {
        const Change *change = &step->changes[i];
        if (i < step->removed) {
            attach(routes, change->order, change->after);
            stops[change->order].out =
                sites_distance(step->sites, change->order, stops[change->order].next);
        } else {
            detach(routes, change->order);
        }
        stops[change->after].out = change->out_of_after;
        routes->length[stops[change->after].route] = change->length;
    }
}

static int ruined_at(const Step *step, int route) {
    for (int i = 0; i < step->ruined_count; i++) {
        if (step->ruined[i] == route) {
            return i;
        }
    }
    return NOWHERE;
}

static void add_landmark(Step *step, int node) {
    for (int i = 0; i < step->landmark_count; i++) {
        if (step->landmarks[i] == node) {
            return;
        }
    }
    step->landmarks[step->landmark_count++] = node;
}

static void add_ends(Step *step, int route) {
    add_landmark(step, sites_head(step->sites, route));
    add_landmark(step, step->routes->stops[sites_tail(step->sites, route)].previous);
}

/* A string that reaches the route's last order goes on with its first. */
static void remove_string(Step *step, int order) {
    Routes *routes = step->routes;
    const Node *stops = routes->stops;
    int route = stops[order].route;
    int size = routes->size[route];
    int orders = step->sites->orders;
    step->quota[step->ruined_count] = size;
    step->ruined[step->ruined_count++] = route;
    int most = random_below(&routes->annealer.random, LONG_STRING_ONE_IN) == 0 ? LONGEST_STRING
                                                                               : USUAL_STRING;
    int count = 1 + random_below(&routes->annealer.random, size < most ? size : most);
    for (int back = random_below(&routes->annealer.random, count); back > 0; back--) {
        order = stops[order].previous;
        order = order < orders ? order : stops[sites_tail(step->sites, route)].previous;
    }
    for (int i = 0; i < count; i++) {
        order = order < orders ? order : stops[sites_head(step->sites, route)].next;
        take_out(step, order);
        order = stops[order].next;
    }
    add_landmark(step, stops[order].previous);
    add_ends(step, route);
    step->empty_count += count == size && !step->sites->own_starts;
}

Step *rebuild_step_new(const Sites *sites) {
    return SEARCH_ARRAY(sites->search, Step, 1);
}

void rebuild_ruin(Annealer *annealer) {
    Routes *routes = (Routes *)annealer;
    const Sites *sites = routes->sites;
    Step *step = routes->step; /* its arrays are too large to clear each time */
    step->routes = routes;
    step->sites = sites;
    step->ruined_count = step->empty_count = step->change_count = step->removed = 0;
    step->landmark_count = step->places_tried = 0;
    step->cost = 0;
    routes->steps_to_sweep--;
    int seed = random_below(&routes->annealer.random, sites->orders);
    int strings = 1 + random_below(&routes->annealer.random, MOST_STRINGS);
    remove_string(step, seed);
    for (int i = 0; i <= sites->near_count && step->ruined_count < strings; i++) {
        int order = i < sites->near_count ? sites_near(sites, seed)[i]
                                          : random_below(&routes->annealer.random, sites->orders);
        int route = routes->stops[order].route;
        if (order < sites->orders && route != NO_ROUTE && ruined_at(step, route) == NOWHERE) {
            remove_string(step, order);
        }
    }
    add_ends(step, random_below(&routes->annealer.random, sites->routes));
}

/* Overlooks a good place now and then, which varies the outcome. */
static inline void try_place(Step *step, int order, int after, Place *best) {
    const Sites *sites = step->sites;
    Routes *routes = step->routes;
    const Node *stop = &routes->stops[after];
    double added = sites_distance(sites, after, order) + sites_distance(sites, order, stop->next) -
                   stop->out + sites->instance->stay;
    double cost = tariff_change(&routes->tariff, routes->length[stop->route], added);
    step->places_tried++;
    if (best->after == NOWHERE ||
        (cost < best->cost && random_bits(&routes->annealer.random) % BLINK_ONE_IN != 0)) {
        *best = (Place){after, cost};
    }
}

/* Tries the places beside near nodes and after landmarks: on that route, or on any if NO_ROUTE. */
static void try_likely_places(Step *step, int order, int route, Place *best) {
    const Node *stops = step->routes->stops;
    const int *near = sites_near(step->sites, order);
    for (int i = 0, left = NEAR_NODES_TRIED; i < step->sites->near_count && left > 0; i++) {
        const Node *stop = &stops[near[i]];
        if (route == NO_ROUTE ? stop->route != NO_ROUTE : stop->route == route) {
            try_place(step, order, near[i], best);
            if (near[i] < step->sites->orders) {
                try_place(step, order, stop->previous, best);
            }
            left--;
        }
    }
    for (int i = 0; i < step->landmark_count; i++) {
        if (route == NO_ROUTE || stops[step->landmarks[i]].route == route) {
            try_place(step, order, step->landmarks[i], best);
        }
    }
}

static void try_route(Step *step, int order, int route, Place *best) {
    if (step->routes->size[route] > LONGEST_SCANNED) {
        try_likely_places(step, order, route, best);
        return;
    }
    int tail = sites_tail(step->sites, route);
    for (int after = sites_head(step->sites, route); after != tail;) {
        try_place(step, order, after, best);
        after = step->routes->stops[after].next;
    }
}

/* The ruined route whose quota lets the i-th take one more order: its own or, from the depot, that
 * of a roomier one which can do with less. */
static int room_for(const Step *step, int i) {
    const int *size = step->routes->size;
    if (size[step->ruined[i]] < step->quota[i]) {
        return i;
    }
    for (int j = 0; j < step->ruined_count && !step->sites->own_starts; j++) {
        if (step->quota[j] > step->quota[i] && size[step->ruined[j]] <= step->quota[i]) {
            return j;
        }
    }
    return NOWHERE;
}

static int place_within_quotas(Step *step, int order) {
    Place best = {NOWHERE, INFINITY};
    for (int i = 0; i < step->ruined_count; i++) {
        if (room_for(step, i) != NOWHERE) {
            try_route(step, order, step->ruined[i], &best);
        }
    }
    int taker = ruined_at(step, step->routes->stops[best.after].route);
    int lender = room_for(step, taker);
    int quota = step->quota[lender];
    step->quota[lender] = step->quota[taker];
    step->quota[taker] = quota;
    return best.after;
}

static int place_freely(Step *step, int order, int orders_left) {
    const Routes *routes = step->routes;
    Place best = {NOWHERE, INFINITY};
    if (orders_left > step->empty_count) {
        try_likely_places(step, order, NO_ROUTE, &best);
    } else {
        for (int i = 0; i < step->ruined_count; i++) {
            if (routes->size[step->ruined[i]] == 0) {
                try_route(step, order, step->ruined[i], &best);
            }
        }
    }
    step->empty_count -=
        step->empty_count > 0 && routes->size[routes->stops[best.after].route] == 0;
    return best.after;
}

/* At random, or the farthest from the first ruined route's head first. */
static void sort_removed(Step *step, int *orders) {
    Random *random = &step->routes->annealer.random;
    double keys[MOST_REMOVED];
    int head = sites_head(step->sites, step->ruined[0]);
    bool by_distance = random_unit(random) < SHARE_SORTED_BY_DISTANCE;
    for (int i = 0; i < step->removed; i++) {
        int order = step->changes[i].order;
        int at = i;
        if (by_distance) {
            double key = sites_distance(step->sites, head, order);
            for (; at > 0 && keys[at - 1] < key; at--) {
                keys[at] = keys[at - 1];
                orders[at] = orders[at - 1];
            }
            keys[at] = key;
        } else {
            orders[i] = order;
            at = random_below(random, i + 1);
            orders[i] = orders[at];
        }
        orders[at] = order;
    }
}

/* Gives up once it costs too much, since a further order seldom makes a route shorter. */
bool rebuild_recreate(Annealer *annealer, double tolerance) {
    Step *step = ((Routes *)annealer)->step;
    int orders[MOST_REMOVED];
    sort_removed(step, orders);
    bool tolerable = true;
    for (int i = 0; i < step->removed && tolerable; i++) {
        put_in(step, orders[i],
               step->sites->request->sizes != NULL
                   ? place_within_quotas(step, orders[i])
                   : place_freely(step, orders[i], step->removed - i));
        tolerable = step->cost <= tolerance;
    }
    if (!tolerable) {
        undo(step);
    }
    double distance_work = step->sites->distance_work;
    search_spend(annealer->search, 150 + (40 + 2 * distance_work) * step->change_count +
                                       (3.5 + 2 * distance_work) * step->places_tried);
    return tolerable;
}
