#include "tests/support/questions.h"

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

Question question_new(Model model, bool sized, Terrain terrain, int n, int m, Random *random) {
    Question question = {.instance = terrain_instance(terrain, n, m, random)};
    Request *request = &question.request;
    *request = terrain_request(question.instance, model);
    request->groups = model == MODEL_ROUTE || model == MODEL_OFFER ? 1 : m;
    request->sizes = sized ? random_sizes(n - 1, m, random) : NULL;
    request->cluster_rows = random_below(random, 2) == 0 ? CLUSTER_RAO : CLUSTER_SAGLAM;
    int allowed = 1 + random_below(random, n - 1);
    for (int c = 1; model == MODEL_OFFER && c < n; c++) {
        if (c != allowed && random_below(random, 2) == 0) {
            ints_push(&request->barred, c);
        }
    }
    if (model == MODEL_ALLOCATE || model == MODEL_ASSIGN) {
        add_bids(&question, random);
    }
    return question;
}

void question_free(Question *question) {
    Request *request = &question->request;
    for (int b = 0; b < request->bid_count; b++) {
        free(request->bids[b].bundle.items);
    }
    free((void *)request->bids);
    free((void *)request->sizes);
    ints_free(&request->cities);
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
    double *table = new_table(1 << request->participants);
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
            double path = rest == 0 ? instance_distance(instance, DEPOT, last + 1) : INFINITY;
            for (int others = rest; others != 0; others &= others - 1) {
                int before = __builtin_ctz((unsigned)others);
                double step = instance_distance(instance, before + 1, last + 1);
                path = fmin(path, ending_at[rest * count + before] + step);
                diameter = fmax(diameter, step);
            }
            ending_at[set * count + last] = path;
            table[set] = fmin(table[set], path + instance_distance(instance, last + 1, DEPOT));
        }
        table[set] = model == MODEL_CLUSTER ? diameter : table[set];
    }
    free(ending_at);
    table[0] = INFINITY;
    return table;
}

/* From the best ways to share each set among some groups, those with one group more. */
static double *add_group(const Request *request, const double *before, const double *costs,
                         int size) {
    int all = (1 << request->cities.count) - 1;
    double *after = new_table(all + 1);
    after[0] = INFINITY;
    for (int set = 0; set <= all; set++) {
        for (int group = all ^ set; isfinite(before[set]) && group >= 0; group--) {
            group &= all ^ set;
            if (size == 0 || __builtin_popcount((unsigned)group) == size) {
                double cost = request->model == MODEL_CLUSTER ? fmax(before[set], costs[group])
                                                              : before[set] + costs[group];
                after[set | group] = fmin(after[set | group], cost);
            }
        }
    }
    return after;
}

double question_optimum(const Question *question) {
    const Request *request = &question->request;
    if (request->model <= MODEL_MTSP) {
        return terrain_optimum(question->instance, request);
    }
    double *best = new_table(1 << request->cities.count);
    double *shared = request->bids == NULL ? group_costs(question->instance, request->model) : NULL;
    for (int group = 0; group < request->groups; group++) {
        double *own = shared == NULL ? prices(request, group) : NULL;
        double *after = add_group(request, best, shared == NULL ? own : shared,
                                  request->sizes != NULL ? request->sizes[group] : 0);
        free(own);
        free(best);
        best = after;
    }
    double optimum = best[(1 << request->cities.count) - 1];
    free(best);
    free(shared);
    return optimum;
}
