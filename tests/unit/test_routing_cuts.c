/* Every cut that separation writes holds for every solution. A wrong cut seldom shows in a model's
 * answer, as the heuristic has mostly found the optimum by then, so cuts are checked directly. */
#include "tests/support/unit.h"

#include "solvers/tuned/routing/separation.h"
#include "tests/support/terrain.h"

enum { NODES = 18, MOST_STOPS = NODES + 4, ROUNDS = 40, PERMUTATIONS_PER_POINT = 3 };

/* A model function has no argument for the test's own data, so the tally rides on the request. */
typedef struct {
    Request request;
    Random random;
    int subtours, blossoms, combs, tight, violated;
} Trial;

typedef struct {
    int stops[MOST_STOPS]; /* a walk, except that an offer's last stop is the city left out */
    int count;
    bool drops;
} Solution;

static int left_side(const Cut *cut, const Solution *solution) {
    int sum = 0;
    int length = solution->count - solution->drops;
    FOR_EACH_SET(set, cut) {
        bool inside[NODES] = {false};
        for (int i = 1; i <= *set; i++) {
            inside[set[i]] = true;
        }
        for (int at = 0; at < length; at++) {
            sum += inside[solution->stops[at]] && inside[solution->stops[(at + 1) % length]];
        }
        sum += solution->drops && set == cut->sets && inside[solution->stops[length]];
    }
    return sum;
}

static bool has_empty_route(const Solution *solution) {
    for (int at = 0; at < solution->count; at++) {
        if (solution->stops[at] == DEPOT && solution->stops[(at + 1) % solution->count] == DEPOT) {
            return true;
        }
    }
    return false;
}

static void reverse_some(int *items, int count, int longest, Random *random) {
    int low = random_below(random, count);
    int high = low + random_below(random, longest);
    for (high = high < count ? high : count - 1; low < high; low++, high--) {
        int item = items[low];
        items[low] = items[high];
        items[high] = item;
    }
}

/* The highest left side that a hill climb over solutions reaches. */
static int highest_left_side(const Network *network, const Cut *cut, Random *random) {
    Solution best = {.count = 1, .drops = network->droppable != NULL};
    for (int node = 1; node < NODES; node++) {
        best.stops[best.count++] = node;
        best.count += node < network->routes;
    }
    int highest = left_side(cut, &best);
    for (int step = 0; step < 300; step++) {
        Solution next = best;
        reverse_some(next.stops + 1, next.count - 1, next.count, random);
        int value = left_side(cut, &next);
        if (value >= highest && !has_empty_route(&next)) {
            best = next;
            highest = value;
        }
    }
    return highest;
}

/* Adds the successor links of a cycle that has been cut up a little. They meet the degree
 * equations, except for depots in a row, which no cut's validity depends on. */
static void add_permutation(const Network *network, Links *point, Random *random) {
    int count = NODES + network->routes - 1;
    int next[MOST_STOPS] = {0};
    for (int stop = 0; stop < count; stop++) {
        next[stop] = (stop + 1) % count;
    }
    for (int i = 0; i < 3; i++) {
        reverse_some(next, count, 8, random);
    }
    for (int stop = 0; stop < count; stop++) {
        Link link = {stop < NODES ? stop : DEPOT, next[stop] < NODES ? next[stop] : DEPOT,
                     1.0 / PERMUTATIONS_PER_POINT};
        if (link.from != link.to || (network->droppable != NULL && link.from != DEPOT)) {
            LIST_PUSH(network->search, point, link);
        }
    }
}

/* Two triangles of halves joined by three paths of ones: the classic point that needs a comb. */
static void add_prism(const Network *network, Links *point, Random *random) {
    int node[NODES];
    for (int i = 0; i < NODES; i++) {
        node[i] = i;
    }
    reverse_some(node, NODES, 6, random);
    reverse_some(node, NODES, NODES, random);
    for (int i = 0; i < NODES; i++) {
        if (i % 6 < 5) {
            LIST_PUSH(network->search, point, (Link){node[i], node[i + 1], 1});
        }
        if (i % 6 == 0 || i % 6 == 5) {
            LIST_PUSH(network->search, point, (Link){node[i], node[(i + 6) % NODES], 0.5});
        }
    }
}

static void check_cut(Trial *trial, const Network *network, const Cut *cut) {
    int teeth = -1;
    int largest = 0;
    FOR_EACH_SET(set, cut) {
        largest = ++teeth > 0 && *set > largest ? *set : largest;
    }
    trial->subtours += teeth == 0;
    trial->blossoms += largest == 2;
    trial->combs += largest > 2;
    int highest = highest_left_side(network, cut, &trial->random);
    trial->tight += highest == cut->limit;
    trial->violated += highest > cut->limit;
}

static void separate_and_check(Search *search, const Instance *instance, const Request *request) {
    Trial *trial = (Trial *)request;
    Network network = network_new(search, instance, request);
    Separation separation = {.cuts = cuts_new(&network)};
    for (int round = 0; round < ROUNDS; round++) {
        Links point = {0};
        for (int i = 0; round % 4 == 0 && i < PERMUTATIONS_PER_POINT; i++) {
            add_permutation(&network, &point, &trial->random);
        }
        if (round % 4 != 0) {
            add_prism(&network, &point, &trial->random);
        }
        separation_run(&separation, &point, false);
        for (int i = 0; i < separation.cuts.found.count; i++) {
            check_cut(trial, &network, separation.cuts.found.items[i].cut);
            separation.cuts.found.items[i].cut->in_lp = true;
        }
    }
}

static void no_solution_violates_a_cut(void **state) {
    (void)state;
    Trial trial = {.random = {1}};
    for (int seed = 0; seed < 12; seed++) {
        Instance *instance = terrain_instance(TERRAIN_UNIFORM, NODES, 1 + seed % 4, &trial.random);
        trial.request = terrain_request(instance, seed % 3 ? MODEL_MTSP : MODEL_OFFER);
        Answer answer = search_run(separate_and_check, instance, &trial.request,
                                   &(Budget){.time = DURATION_MAX}, SOLVER_CLOCK_WORK);
        answer_free(&answer);
        ints_free(&trial.request.cities);
        instance_free(instance);
    }
    print_message("%d subtours, %d blossoms, %d combs; %d tight\n", trial.subtours, trial.blossoms,
                  trial.combs, trial.tight);
    assert_int_equal(trial.violated, 0);
    assert_true(trial.subtours > 50 && trial.blossoms > 50 && trial.combs > 50);
    /* The climb is good enough to catch a limit that is one too low. */
    assert_true(2 * trial.tight > trial.subtours + trial.blossoms + trial.combs);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_solution_violates_a_cut)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
