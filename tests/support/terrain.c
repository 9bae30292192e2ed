#include "tests/support/terrain.h"

#include <math.h>

#include "sim/base/alloc.h"

static void place(Instance *instance, int c, Terrain terrain, Random *random) {
    City *city = &instance->cities[c];
    double x = random_unit(random);
    double y = random_unit(random);
    int side = (int)ceil(sqrt(instance->n));
    int row = c / side;
    const City *earlier = &instance->cities[random_below(random, c > 0 ? c : 1)];
    bool follows = c > 0 && random_below(random, 3) > 0;
    const double points[][2] = {
        [TERRAIN_UNIFORM] = {700 * x, 700 * y},
        [TERRAIN_DUPLICATES] = {follows ? earlier->x : x, follows ? earlier->y : y},
        [TERRAIN_LINE] = {3 * x, 4 * x},
        [TERRAIN_GRID] = {c % side, row},
        [TERRAIN_CLUSTERS] = {follows ? earlier->x + x : 50 * x, follows ? earlier->y + y : 50 * y},
        [TERRAIN_ONE_POINT] = {5, 5},
        [TERRAIN_TINY] = {1e-9 * x, 1e-9 * y},
        [TERRAIN_VAST] = {1e12 * x, 1e12 * y},
        [TERRAIN_OFFSET] = {1e9 + x, y - 1e9},
        [TERRAIN_FAR_DEPOT] = {c == DEPOT ? 1e6 : x, y},
    };
    city->x = points[terrain][0];
    city->y = points[terrain][1];
}

static double entry(Terrain terrain, double huge, Random *random) {
    double unit = random_unit(random);
    switch (terrain) {
    case TERRAIN_FEW_VALUES:
        return floor(6 * unit);
    case TERRAIN_NEARLY_EQUAL:
        return 1e7 + floor(100 * unit) / 8;
    case TERRAIN_NO_ROADS:
        return random_below(random, 5) < 3 ? huge : unit;
    case TERRAIN_MAGNITUDES:
        return pow(10, 24 * unit - 12);
    default:
        return 100 * unit;
    }
}

Instance *terrain_instance(Terrain terrain, int n, int m, Random *random) {
    Instance *instance = instance_new("terrain", n, m);
    if (terrain < TERRAIN_MATRIX) {
        for (int c = 0; c < n; c++) {
            place(instance, c, terrain, random);
        }
        return instance;
    }
    instance->metric = METRIC_EXPLICIT;
    instance->symmetric = random_below(random, 2) == 0;
    instance->matrix = NEW_ARRAY(double, n *n);
    double huge = pow(10, 3 * (2 + random_below(random, 8)));
    for (int a = 0; a < n; a++) {
        for (int b = 0; b < a; b++) {
            double there = instance->matrix[a * n + b] = entry(terrain, huge, random);
            instance->matrix[b * n + a] =
                instance->symmetric ? there : entry(terrain, huge, random);
        }
    }
    return instance;
}

void terrain_set_rules(Instance *instance, StartRule starts, EndRule ends, Random *random) {
    for (int c = 2; c < instance->n; c++) {
        int other = 1 + random_below(random, c);
        int owner = instance->cities[c].first_owner;
        instance->cities[c].first_owner = instance->cities[other].first_owner;
        instance->cities[other].first_owner = owner;
    }
    instance_set_starts(instance, starts);
    instance->ends = ends;
    double scale = random_below(random, 2) * instance_distance(instance, DEPOT, 1);
    instance->stay = scale * random_unit(random);
    for (int c = 1; c < instance->n; c++) {
        City *city = &instance->cities[c];
        city->head_start = city->is_start ? scale * random_unit(random) : 0;
    }
}

Request terrain_request(const Instance *instance, Model model) {
    Request request = {.model = model, .groups = model == MODEL_MTSP ? instance->m : 1};
    for (int c = 1; c < instance->n; c++) {
        ints_push(&request.cities, c);
    }
    for (int s = 0; instance->starts == STARTS_OWN && s < instance->m; s++) {
        int c = 1;
        while (instance->cities[c].first_owner != s || !instance->cities[c].is_start) {
            c++;
        }
        ints_push(&request.starts, c);
        if (model == MODEL_OFFER) {
            ints_push(&request.barred, c);
        }
    }
    return request;
}

/* The step of a route that begins with `start`, or anywhere if that is DEPOT. */
static double step_of(const Instance *instance, int start, int from, int to) {
    bool allowed = from == DEPOT ? start == DEPOT || to == start
                                 : to == DEPOT || !instance->cities[to].is_start;
    return allowed ? instance_leg(instance, from, to) : INFINITY;
}

/* closed[S] holds the cheapest routes so far through exactly the set S; this adds one more. */
static void add_route(const Instance *instance, const Ints *cities, int start, double *closed) {
    int count = cities->count;
    int sets = 1 << count;
    double step[21][21];
    for (int a = 0; a <= count; a++) {
        for (int b = 0; b <= count; b++) {
            step[a][b] = step_of(instance, start, a < count ? cities->items[a] : DEPOT,
                                 b < count ? cities->items[b] : DEPOT);
        }
    }
    double *open = NEW_ARRAY(double, sets *count);
    double *next = NEW_ARRAY(double, sets);
    for (int set = 0; set < sets; set++) {
        next[set] = INFINITY;
        for (int lasts = set; lasts != 0; lasts &= lasts - 1) {
            int last = __builtin_ctz((unsigned)lasts);
            int rest = set ^ 1 << last;
            double best = closed[rest] + step[count][last];
            for (int others = rest; others != 0; others &= others - 1) {
                int before = __builtin_ctz((unsigned)others);
                double length = open[rest * count + before] + step[before][last];
                best = length < best ? length : best;
            }
            open[set * count + last] = best;
            next[set] = fmin(next[set], best + step[last][count]);
        }
    }
    for (int set = 0; set < sets; set++) {
        closed[set] = next[set];
    }
    free(open);
    free(next);
}

double terrain_optimum(const Instance *instance, const Request *request) {
    int all = (1 << request->cities.count) - 1;
    double *closed = NEW_ARRAY(double, all + 1);
    for (int set = 1; set <= all; set++) {
        closed[set] = INFINITY;
    }
    for (int route = 0; route < (request->model == MODEL_MTSP ? request->groups : 1); route++) {
        int start = request->starts.count > 0 ? request->starts.items[route] : DEPOT;
        add_route(instance, &request->cities, start, closed);
    }
    closed[0] = 0;
    double best = request->model == MODEL_OFFER ? INFINITY : closed[all];
    for (int i = 0; request->model == MODEL_OFFER && i < request->cities.count; i++) {
        if (ints_find(&request->barred, request->cities.items[i]) < 0) {
            best = fmin(best, closed[all ^ 1 << i]);
        }
    }
    free(closed);
    return best;
}
