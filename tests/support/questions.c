#include "tests/support/questions.h"

#include <assert.h>
#include <math.h>

#include "sim/base/alloc.h"

static int *random_sizes(int cities, int groups, Random *random) {
    int *sizes = NEW_ARRAY(int, groups);
    bool equal = random_below(random, 2) == 0;
    for (int c = 0; c < cities; c++) {
        int lucky = random_below(random, 1 + random_below(random, groups));
        sizes[equal || c < groups ? c % groups : groups - 1 - lucky]++;
    }
    return sizes;
}

/* Prices come from the instance's distances, so that they are as awkward; some are negative. */
static void add_bids(Question *question, Random *random) {
    const Instance *instance = question->instance;
    Request *request = &question->request;
    assert(request->cities.items != NULL);
    int m = request->participants = request->cities.count = instance->m;
    Bid *bids = NEW_ARRAY(Bid, m << m);
    for (int a = 0; a < m; a++) {
        for (int set = 1; set < 1 << m; set++) {
            int most = request->model == MODEL_ASSIGN ? 1 : 3;
            if (set != 1 << a &&
                (__builtin_popcount((unsigned)set) > most || random_below(random, 4) == 0)) {
                continue;
            }
            Bid *bid = &bids[request->bid_count++];
            bid->participant = a;
            for (int i = 0; i < m; i++) {
                if (set >> i & 1) {
                    ints_push(&bid->bundle, request->cities.items[i]);
                }
            }
            bid->price = instance_distance(instance, 0, 1 + random_below(random, instance->n - 1));
            bid->price *= random_below(random, 20) == 0 ? -1 : 1;
        }
        if (request->model == MODEL_ALLOCATE && random_below(random, 4) == 0) {
            ints_push(&request->must_win, a);
        }
    }
    request->bids = bids;
}

/* As in a day: some starts share a place, and they have head starts and stays of the map's scale.
 */
static void make_snapshot(Instance *instance, Random *random) {
    for (int c = 1; c <= instance->m; c++) {
        City *start = &instance->cities[c];
        int somewhere = random_below(random, instance->n);
        if (random_below(random, 3) == 0) {
            start->x = instance->cities[somewhere].x;
            start->y = instance->cities[somewhere].y;
        }
        start->head_start = random_below(random, 2) * instance_distance(instance, c, somewhere);
    }
    instance->stay = random_below(random, 2) * instance_distance(instance, DEPOT, 1) / 4;
}

/* The starts are the first m cities, in a random order among the salesmen. */
static void apply_rules(Question *question, Random *random) {
    Instance *instance = question->instance;
    Ints *starts = &question->request.starts;
    instance->ends = random_below(random, 2) == 0 ? ENDS_DEPOT : ENDS_ANYWHERE;
    if (instance->ends == ENDS_ANYWHERE && random_below(random, 3) == 0) {
        return;
    }
    instance_set_starts(instance, STARTS_OWN);
    for (int c = 1; c <= instance->m; c++) {
        int at = random_below(random, c);
        ints_push(starts, c);
        starts->items[c - 1] = starts->items[at];
        starts->items[at] = c;
    }
    if (random_below(random, 2) == 0) {
        make_snapshot(instance, random);
    }
}

/* A few of the cities, from the start on, are the route that an insert call begins with. */
static void split_off_route(Request *request, Random *random) {
    int count =
        request->starts.count + random_below(random, request->cities.count - request->starts.count);
    for (int c = 1; c <= count; c++) {
        ints_push(&request->hint, c);
        ints_remove(&request->cities, c);
    }
    request->starts.count = 0;
}

Question question_of_kind(Kind kind, Terrain terrain, int n, int m, Random *random) {
    Model model = kind.model;
    bool one_route = model == MODEL_ROUTE || model == MODEL_OFFER || model == MODEL_INSERT;
    n += kind.fleet && one_route && n == 2;
    m = one_route ? 1 : m;
    Question question = {.instance = terrain_instance(terrain, n, m, random)};
    Request *request = &question.request;
    *request = (Request){.model = model, .groups = m, .objective = kind.objective, .effort = 1};
    for (int c = 1; c < n; c++) {
        ints_push(&request->cities, c);
    }
    if (kind.fleet && model != MODEL_ALLOCATE && model != MODEL_ASSIGN) {
        apply_rules(&question, random);
    }
    request->sizes = kind.sized ? random_sizes(n - 1, m, random) : NULL;
    request->cluster_rows = random_below(random, 2) == 0 ? CLUSTER_RAO : CLUSTER_SAGLAM;
    int allowed = n - 1 - random_below(random, n - 1 - (one_route ? request->starts.count : 0));
    for (int c = 1; model == MODEL_OFFER && c < n; c++) {
        if (c <= request->starts.count || (c != allowed && random_below(random, 2) == 0)) {
            ints_push(&request->barred, c);
        }
    }
    if (model == MODEL_INSERT) {
        split_off_route(request, random);
    }
    if (model == MODEL_ALLOCATE || model == MODEL_ASSIGN) {
        add_bids(&question, random);
    }
    return question;
}

Question question_new(Model model, bool sized, Terrain terrain, int n, int m, Random *random) {
    return question_of_kind((Kind){.model = model, .sized = sized}, terrain, n, m, random);
}

void question_free(Question *question) {
    Request *request = &question->request;
    for (int b = 0; b < request->bid_count; b++) {
        free(request->bids[b].bundle.items);
    }
    free((void *)request->bids);
    free((void *)request->sizes);
    ints_free(&request->cities);
    ints_free(&request->starts);
    ints_free(&request->hint);
    ints_free(&request->barred);
    ints_free(&request->must_win);
    instance_free(question->instance);
}

/* Here city c is bit c - 1 of a set. */

static double *new_table(int sets) {
    double *table = NEW_ARRAY(double, sets);
    for (int set = 1; set < sets; set++) {
        table[set] = INFINITY;
    }
    return table;
}

static double own_price(const Request *request, int participant) {
    const Bid *bid = request->bids;
    while (bid->participant != participant || bid->bundle.items[0] != participant + 1) {
        bid++;
    }
    return bid->price;
}

/* What the participant asks for each set. */
static double *prices(const Request *request, int participant) {
    double *table = new_table(1 << request->cities.count);
    bool assign = request->model == MODEL_ASSIGN;
    table[0] = assign || ints_find(&request->must_win, participant) >= 0 ? INFINITY : 0;
    for (const Bid *bid = request->bids; bid < request->bids + request->bid_count; bid++) {
        int set = 0;
        for (int i = 0; i < bid->bundle.count; i++) {
            set |= 1 << (bid->bundle.items[i] - 1);
        }
        if (bid->participant == participant &&
            (!assign || bid->price <= own_price(request, participant))) {
            table[set] = bid->price;
        }
    }
    return table;
}

/* Stated afresh from the model, so that instance_leg is tested too. */
static double leg(const Instance *instance, int from, int to) {
    if (to == DEPOT) {
        return instance->ends == ENDS_DEPOT ? instance_distance(instance, from, to) : 0;
    }
    bool from_depot = from == DEPOT && instance->starts == STARTS_OWN;
    if (from_depot || instance->cities[to].is_start) {
        return from_depot && instance->cities[to].is_start ? instance->cities[to].head_start
                                                           : INFINITY;
    }
    return instance_distance(instance, from, to) + instance->stay;
}

/* Each set's diameter, or its shortest route. */
static double *group_costs(const Instance *instance, Model model) {
    int count = instance->n - 1;
    double *table = new_table(1 << count);
    double *ending_at = new_table(count << count);
    for (int set = 1; set < 1 << count; set++) {
        double diameter = 0;
        for (int lasts = set; lasts != 0; lasts &= lasts - 1) {
            int last = __builtin_ctz((unsigned)lasts);
            int rest = set ^ 1 << last;
            double path = rest == 0 ? leg(instance, DEPOT, last + 1) : INFINITY;
            for (int others = rest; others != 0; others &= others - 1) {
                int before = __builtin_ctz((unsigned)others);
                path = fmin(path,
                            ending_at[rest * count + before] + leg(instance, before + 1, last + 1));
                diameter = fmax(diameter, instance_distance(instance, before + 1, last + 1));
            }
            ending_at[set * count + last] = path;
            table[set] = fmin(table[set], path + leg(instance, last + 1, DEPOT));
        }
        table[set] = model == MODEL_CLUSTER ? diameter : table[set];
    }
    free(ending_at);
    table[0] = INFINITY;
    return table;
}

static bool suits(const Request *request, int group, int set) {
    return (request->sizes == NULL || __builtin_popcount((unsigned)set) == request->sizes[group]) &&
           (request->starts.count == 0 || (set >> (request->starts.items[group] - 1) & 1));
}

/* The least sum of the groups' costs, none being above `limit`; or with a limit of NAN, the least
 * largest cost. It shares out every set among one group, then two, and so on. */
static double best_sharing(const Question *question, double limit) {
    const Request *request = &question->request;
    int all = (1 << request->cities.count) - 1;
    double *best = new_table(all + 1);
    double *shared = request->bids == NULL ? group_costs(question->instance, request->model) : NULL;
    for (int group = 0; group < request->groups; group++) {
        double *own = shared == NULL ? prices(request, group) : NULL;
        const double *costs = shared == NULL ? own : shared;
        for (int set = all; set >= 0; set--) {
            double least = INFINITY;
            for (int part = set; part >= 0; part--) {
                part &= set;
                double rest = best[set ^ part];
                if (rest < INFINITY && suits(request, group, part) && !(costs[part] > limit)) {
                    least =
                        fmin(least, isnan(limit) ? fmax(rest, costs[part]) : rest + costs[part]);
                }
            }
            best[set] = least;
        }
        free(own);
    }
    double optimum = best[all];
    free(best);
    free(shared);
    return optimum;
}

static double best_offer(const Question *question) {
    const Request *request = &question->request;
    double *lengths = group_costs(question->instance, MODEL_ROUTE);
    double best = INFINITY;
    lengths[0] = 0;
    for (int c = 1; c <= request->cities.count; c++) {
        if (ints_find(&request->barred, c) < 0) {
            best = fmin(best, lengths[((1 << request->cities.count) - 1) ^ 1 << (c - 1)]);
        }
    }
    free(lengths);
    return best;
}

/* The route is cities 1 to `count`, in that order. */
static double best_insertion(const Instance *instance, int count) {
    double best = INFINITY;
    for (int city = count + 1; city < instance->n; city++) {
        for (int place = 0; place <= count; place++) {
            double length = 0;
            int last = DEPOT;
            for (int i = 0; i <= count; i++) {
                int next = i == place ? city : i + (i < place);
                length += leg(instance, last, next);
                last = next;
            }
            best = fmin(best, length + leg(instance, last, DEPOT));
        }
    }
    return best;
}

Optimum question_solve(const Question *question) {
    const Request *request = &question->request;
    bool by_largest = request->model == MODEL_CLUSTER || request_is_longest(request);
    double best = request->model == MODEL_OFFER ? best_offer(question)
                  : request->model == MODEL_INSERT
                      ? best_insertion(question->instance, request->hint.count)
                      : best_sharing(question, by_largest ? NAN : INFINITY);
    return (Optimum){best, request_is_longest(request) ? best_sharing(question, best * (1 + 1e-12))
                                                       : best};
}

double question_optimum(const Question *question) {
    return question_solve(question).objective;
}
