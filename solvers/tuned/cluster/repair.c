#include "solvers/tuned/cluster/repair.h"

#include <math.h>

enum { END = -1, MOST_HOPS = 16 };

typedef struct {
    int first; /* of its members, linked by Repair.next */
    int size;
    int capacity;
    bool reached; /* by the search for a chain */
} Group;

/* A point that can join a full group, having left the group of an earlier hop or the queue. */
typedef struct {
    int point;
    int group;
    int after;
} Hop;

typedef struct {
    const Points *points;
    double diameter;
    Random *random;
    int *group_of;
    int *evictions;
    Group *groups;
    int *next;
    int *queue; /* circular */
    int head;
    int queued;
    int spans; /* looked up since work was last counted */
} Repair;

static void count_spans(Repair *repair) {
    const Points *points = repair->points;
    search_spend(points->search,
                 10 + 3.0 * points->request->groups + points->span_work * repair->spans);
    repair->spans = 0;
}

static void enqueue(Repair *repair, int point) {
    repair->group_of[point] = NO_GROUP;
    repair->evictions[point]++;
    repair->queue[(repair->head + repair->queued++) % repair->points->count] = point;
}

static void join(Repair *repair, int point, int group) {
    repair->group_of[point] = group;
    repair->next[point] = repair->groups[group].first;
    repair->groups[group].first = point;
    repair->groups[group].size++;
}

/* A full group can trade capacities with a roomier one that does not need its room, unless
 * the sizes belong to starts. */
static Group *lender(const Repair *repair, const Group *full) {
    for (int g = 0; repair->points->starts == 0 && g < repair->points->request->groups; g++) {
        Group *other = &repair->groups[g];
        if (other->capacity > full->capacity && other->size <= full->capacity) {
            return other;
        }
    }
    return NULL;
}

/* A start never leaves. */
static double weight(const Repair *repair, int point) {
    return point < repair->points->starts ? INFINITY : 1.0 + repair->evictions[point];
}

/* The weight that `point` would evict from the group, unless it is over `limit`. `crowded_out` is
 * the member who would leave only for lack of room, or END. */
static double joining_cost(Repair *repair, int point, const Group *group, double limit,
                           int *crowded_out) {
    double cost = 0;
    int lightest = group->first;
    for (int p = group->first; p != END && cost <= limit; p = repair->next[p]) {
        repair->spans++;
        if (points_span(repair->points, point, p) > repair->diameter) {
            cost += weight(repair, p);
        }
        lightest = weight(repair, p) <= weight(repair, lightest) ? p : lightest;
    }
    bool crowded = cost == 0 && group->size == group->capacity && lender(repair, group) == NULL;
    *crowded_out = crowded ? lightest : END;
    return crowded ? weight(repair, lightest) : cost;
}

static void force_in(Repair *repair, int point, int g, int crowded_out) {
    Group *group = &repair->groups[g];
    for (int *link = &group->first; *link != END;) {
        int p = *link;
        repair->spans++;
        if (p == crowded_out || points_span(repair->points, point, p) > repair->diameter) {
            *link = repair->next[p];
            group->size--;
            enqueue(repair, p);
        } else {
            link = &repair->next[p];
        }
    }
    if (group->size == group->capacity) {
        Group *other = lender(repair, group);
        group->capacity = other->capacity;
        other->capacity = group->size;
    }
    join(repair, point, g);
}

static void leave(Repair *repair, int point) {
    Group *group = &repair->groups[repair->group_of[point]];
    int *link = &group->first;
    while (*link != point) {
        link = &repair->next[*link];
    }
    *link = repair->next[point];
    group->size--;
}

/* Moves the points along the chain that ends with `last`. */
static void shift(Repair *repair, const Hop *hops, Hop last) {
    if (last.after != END) {
        leave(repair, last.point);
    }
    for (int h = last.after; h != END; h = hops[h].after) {
        if (hops[h].after != END) {
            leave(repair, hops[h].point);
        }
        join(repair, hops[h].point, hops[h].group);
    }
    force_in(repair, last.point, last.group, END);
}

typedef struct {
    Hop hops[MOST_HOPS];
    int count;
    Hop last; /* the best end so far: into a group with room, or with conflicts to evict */
    double cost;
} Chains;

static void try_hops(Repair *repair, Chains *chains, int point, int after) {
    int groups = repair->points->request->groups;
    for (int g = 0; g < groups && chains->cost > 0; g++) {
        int crowded_out = END;
        Group *group = &repair->groups[g];
        double cost = group->reached
                          ? INFINITY
                          : joining_cost(repair, point, group, chains->cost - 1, &crowded_out);
        if (crowded_out != END && chains->count < MOST_HOPS) {
            group->reached = true;
            chains->hops[chains->count++] = (Hop){point, g, after};
        } else if (crowded_out == END && cost < chains->cost) {
            chains->last = (Hop){point, g, after};
            chains->cost = cost;
        }
    }
    count_spans(repair);
}

/* Where the point fits only in full groups: searches breadth first for members who can move on,
 * and ends the chain where it evicts the least weight. */
static bool place_by_chain(Repair *repair, int point) {
    Chains chains = {.cost = INFINITY};
    try_hops(repair, &chains, point, END);
    for (int h = 0; h < chains.count; h++) {
        const Group *group = &repair->groups[chains.hops[h].group];
        for (int p = group->first; p != END && chains.cost > 0; p = repair->next[p]) {
            if (p >= repair->points->starts) {
                try_hops(repair, &chains, p, h);
            }
        }
    }
    for (int h = 0; h < chains.count; h++) {
        repair->groups[chains.hops[h].group].reached = false;
    }
    if (isfinite(chains.cost)) {
        shift(repair, chains.hops, chains.last);
    }
    return isfinite(chains.cost);
}

static void place_next(Repair *repair) {
    int point = repair->queue[repair->head];
    repair->head = (repair->head + 1) % repair->points->count;
    repair->queued--;
    int groups = repair->points->request->groups;
    double least = INFINITY;
    int choice = 0;
    int victim = END;
    for (int i = 0, g = random_below(repair->random, groups); i < groups && least > 0; i++) {
        int crowded_out = END;
        double cost = joining_cost(repair, point, &repair->groups[g], least, &crowded_out);
        if (cost < least) {
            least = cost;
            choice = g;
            victim = crowded_out;
        }
        g = g + 1 < groups ? g + 1 : 0;
    }
    if (victim == END || !place_by_chain(repair, point)) {
        force_in(repair, point, choice, victim);
    }
    search_spend(repair->points->search, 20 + 12.0 * groups + repair->spans);
    count_spans(repair);
}

/* Keeps each point in its group unless it conflicts with one kept before. */
static void start(Repair *repair) {
    const Points *points = repair->points;
    bool sized = points->request->sizes != NULL;
    for (int g = 0; g < points->request->groups; g++) {
        repair->groups[g] = (Group){.first = END, .capacity = sized ? 0 : points->count};
    }
    for (int point = 0; point < points->count; point++) {
        Group *group = &repair->groups[repair->group_of[point]];
        group->capacity += sized;
        repair->evictions[point] = 0;
        int p = group->first;
        while (p != END && points_span(points, point, p) <= repair->diameter) {
            p = repair->next[p];
        }
        if (p == END) {
            join(repair, point, repair->group_of[point]);
        } else {
            enqueue(repair, point);
        }
        search_spend(points->search, 10 + (points->span_work + 1) * group->size);
    }
}

bool cluster_repair(const Points *points, double diameter, double effort, Random *random,
                    int *group_of, int *evictions) {
    SCOPED Search *search = search_region(points->search);
    Repair repair = {points, diameter, random, .group_of = group_of, .evictions = evictions};
    repair.groups = SEARCH_ARRAY(search, Group, points->request->groups);
    repair.next = SEARCH_ARRAY(search, int, points->count);
    repair.queue = SEARCH_ARRAY(search, int, points->count);
    start(&repair);
    double give_up_at = search_work(search) + effort;
    while (repair.queued > 0 && search_work(search) < give_up_at) {
        place_next(&repair);
    }
    return repair.queued == 0;
}
