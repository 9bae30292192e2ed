/* Metrics, generators, and the options that choose an instance. */
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "tests/support/cities.h"
#include "tests/support/unit.h"

#define FIVE "id,name,x,y\n01,a,0,10\n02,b,1,11\n03,Mill,2,12\n04,d,3,13\n05,D,4,14\n"
#define WITH_OWNERS "name,x,y,salesman\nYard,0,0,\na,1,0,10\nb,2,0,9\nc,3,0,10\nd,4,0,2\ne,5,0,10\n"
#define ONE_WAY ",A,B,C\nA,0,1,2\nB,1,0,4\nC,5,6,0\n"

static void each_metric_gives_what_one_works_out_on_paper(void **state) {
    (void)state;
    static const struct {
        const char *type, *from, *to;
        double distance;
    } cases[] = {
        {"EUC_2D", "0 0", "1.5 2", 3}, /* 2.5 goes up, not to the even 2 */
        {"EUC_2D", "0 0", "1 1", 1},          {"EUC_2D", "4 4", "4 4", 0},
        {"EUC_2D", "0 0", "3e12 4e12", 5e12}, {"EUC_3D", "1 1 1", "2 3 -1.4", 3},
        {"CEIL_2D", "0 0", "1 1", 2},         {"CEIL_2D", "0 0", "3 4", 5},
        {"MAN_2D", "0 0", "-1.25 1.25", 3},   {"MAN_3D", "0 0 0", "1 -2 3.4", 6},
        {"MAX_2D", "0 0", "-4.5 2", 5},       {"MAX_3D", "0 0 0", "1 2 -7.2", 7},
        {"ATT", "0 0", "30 10", 10},          {"ATT", "0 0", "10 0", 4},
        {"GEO", "0 0", "0 1", 112},        /* a degree is 111.3 km */
        {"GEO", "0.30 0", "-0.30 0", 112}, /* 30 minutes each way */
        {"GEO", "0 -1.45", "0 -2.15", 56},    {"GEO", "12.34 56.07", "12.34 56.07", 1},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[200];
        snprintf(text, sizeof text, "EDGE_WEIGHT_TYPE: %s\nNODE_COORD_SECTION\n1 %s\n2 %s\n",
                 cases[i].type, cases[i].from, cases[i].to);
        bool plain = strcmp(cases[i].type, "EUC_2D") == 0;
        InstanceChoice choice = {.m = 1, .distance_rule = plain ? DISTANCE_TSPLIB : DISTANCE_EXACT};
        Instance *instance = cities_build(text, choice);
        assert_near(instance_distance(instance, 0, 1), cases[i].distance, 0);
        assert_near(instance_distance(instance, 1, 0), cases[i].distance, 0);
        assert_near(instance_distance(instance, 1, 1), 0, 0);
        instance_free(instance);
    }
    Instance *exact = cities_build("NODE_COORD_SECTION\n1 0 0\n2 1.5 2", (InstanceChoice){.m = 1});
    assert_near(instance_distance(exact, 0, 1), 2.5, 0);
    instance_free(exact);
}

static double chord(const City *a, const City *b) {
    const double r = M_PI / 180;
    double dx = cos(a->y * r) * cos(a->x * r) - cos(b->y * r) * cos(b->x * r);
    double dy = cos(a->y * r) * sin(a->x * r) - cos(b->y * r) * sin(b->x * r);
    return hypot(hypot(dx, dy), sin(a->y * r) - sin(b->y * r));
}

static void great_circles_agree_with_chords_through_the_globe(void **state) {
    (void)state;
    Instance *globe = generate_instance(GENERATOR_UNIFORM, 40, 1, 5);
    globe->metric = METRIC_GREAT_CIRCLE;
    for (int c = 0; c < globe->n; c++) {
        globe->cities[c].x = globe->cities[c].x / 700 * 360 - 180;
        globe->cities[c].y = globe->cities[c].y / 700 * 180 - 90;
    }
    for (int a = 0; a < globe->n; a++) {
        for (int b = 0; b < globe->n; b++) {
            double arc = 2 * 6371 * asin(chord(&globe->cities[a], &globe->cities[b]) / 2);
            assert_near(instance_distance(globe, a, b), arc, 1e-7);
            assert_near(instance_distance(globe, a, b), instance_distance(globe, b, a), 0);
        }
    }
    instance_free(globe);
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Kolmogorov and Smirnov's test at the 0.1 % level, of the share that `rank` gives each city. */
static void assert_uniform(Generator generator, double (*rank)(const City *)) {
    enum { SEEDS = 100, N = 100, COUNT = SEEDS * N };
    double *ranks = NEW_ARRAY(double, COUNT);
    for (int seed = 0; seed < SEEDS; seed++) {
        Instance *instance = generate_instance(generator, N, 1, seed);
        for (int c = 0; c < N; c++) {
            ranks[seed * N + c] = rank(&instance->cities[c]);
        }
        instance_free(instance);
    }
    qsort(ranks, COUNT, sizeof *ranks, ascending);
    for (int i = 0; i < COUNT; i++) {
        assert_near(ranks[i], (i + 0.5) / COUNT, 1.95 / sqrt(COUNT));
    }
    free(ranks);
}

static double radius_rank(const City *city) {
    return erf(hypot(city->x, city->y) / 150 / M_SQRT2);
}

static double angle_rank(const City *city) {
    return atan2(city->y, city->x) / (2 * M_PI) + 0.5;
}

static double x_rank(const City *city) {
    return city->x / 700;
}

/* The larger of two independent uniform shares, squared, is uniform. */
static double corner_rank(const City *city) {
    return pow(fmax(city->x, city->y) / 700, 2);
}

static void generators_follow_their_distributions(void **state) {
    (void)state;
    assert_uniform(GENERATOR_POLAR, radius_rank);
    assert_uniform(GENERATOR_POLAR, angle_rank);
    assert_uniform(GENERATOR_UNIFORM, x_rank);
    assert_uniform(GENERATOR_UNIFORM, corner_rank);
}

static void a_seed_gives_the_same_cities_at_any_size(void **state) {
    (void)state;
    Instance *small = cities_build(NULL, (InstanceChoice){.number = 7});
    Instance *large = cities_build(NULL, (InstanceChoice){.number = 7, .n = 90, .depot = "5"});
    assert_true(small->n == 37 && small->m == 4 && small->number == 7);
    for (int c = 0; c < small->n; c++) {
        const City *same = &large->cities[c == 5 ? 0 : c < 5 ? c + 1 : c];
        assert_true(small->cities[c].x == same->x && small->cities[c].y == same->y);
        assert_string_equal(small->cities[c].name, same->name);
        assert_int_equal(large->cities[c].first_owner, c == 0 ? -1 : (c - 1) % 4);
    }
    instance_free(small);
    instance_free(large);
}

/* Each city as "name x y owner". */
static void assert_built(const char *text, InstanceChoice choice, int m, const char *expected) {
    Instance *instance = cities_build(text, choice);
    Buffer listing = {0};
    for (int c = 0; c < instance->n; c++) {
        const City *city = &instance->cities[c];
        buffer_printf(&listing, "%s%s %g %g %d", c > 0 ? ", " : "", city->name, city->x, city->y,
                      city->first_owner);
    }
    assert_string_equal(buffer_text(&listing), expected);
    assert_int_equal(instance->m, m);
    buffer_free(&listing);
    instance_free(instance);
}

static void the_shift_wraps_round_the_whole_file(void **state) {
    (void)state;
    const char *shifted = "a 0 13 -1, b 1 14 0, Mill 2 10 1";
    assert_built(FIVE, (InstanceChoice){.n = 3, .m = 2, .number = 3}, 2, shifted);
    assert_built(FIVE, (InstanceChoice){.n = 3, .m = 2, .number = 2147483643}, 2, shifted);
}

static void the_depot_moves_to_the_front_before_all_else(void **state) {
    (void)state;
    static const char *const labels[] = {"Mill", "MILL", "03", "3"};
    for (int i = 0; i < COUNT_OF(labels); i++) {
        assert_built(FIVE, (InstanceChoice){.n = 4, .m = 2, .depot = labels[i]}, 2,
                     "Mill 2 12 -1, a 0 10 0, b 1 11 1, d 3 13 0");
    }
    assert_built(FIVE, (InstanceChoice){.n = 2, .m = 1, .depot = "D", .number = 1}, 1,
                 "D 4 10 -1, a 0 11 0");
}

static void a_matrix_follows_its_cities(void **state) {
    (void)state;
    Instance *corner = cities_build(ONE_WAY, (InstanceChoice){.n = 2, .m = 1});
    assert_true(corner->symmetric);
    Instance *turned = cities_build(ONE_WAY, (InstanceChoice){.m = 1, .depot = "C"});
    const double expected[] = {0, 5, 6, 2, 0, 1, 4, 1, 0};
    assert_memory_equal(turned->matrix, expected, sizeof expected);
    assert_false(turned->symmetric);
    instance_free(corner);
    instance_free(turned);
}

static void the_salesman_column_gives_the_endowment(void **state) {
    (void)state;
    const char *whole = "Yard 0 0 -1, a 1 0 2, b 2 0 1, c 3 0 2, d 4 0 0, e 5 0 2";
    assert_built(WITH_OWNERS, (InstanceChoice){0}, 3, whole);
    assert_built(WITH_OWNERS, (InstanceChoice){.m = 3}, 3, whole);
    assert_built(WITH_OWNERS, (InstanceChoice){.n = 3}, 2, "Yard 0 0 -1, a 1 0 1, b 2 0 0");
    const char *named = "x,y,salesman\n0,0,HQ\n1,0,Ben\n2,0,Ana\n3,0,Ben\n";
    assert_built(named, (InstanceChoice){0}, 2, "0 0 0 -1, 1 1 0 0, 2 2 0 1, 3 3 0 0");
    assert_built(named, (InstanceChoice){.depot = "2"}, 2, "2 2 0 -1, 0 0 0 1, 1 1 0 0, 3 3 0 0");
    assert_built("x,y,salesman\n0,0,Ana\n1,0,Depot\n", (InstanceChoice){0}, 1, "1 1 0 -1, 0 0 0 0");
}

static void choices_that_make_no_sense_are_refused(void **state) {
    (void)state;
    static const struct {
        const char *text;
        InstanceChoice choice;
        const char *message;
    } cases[] = {
        {NULL, {.n = 1}, "-n counts the depot too"},
        {NULL, {.n = 2000000000}, "2000000000 cities are over the limit of 10000"},
        {NULL, {.n = 4}, "4 salesmen (the default) are too many for 4 cities"},
        {NULL, {.n = 5000, .m = 1001}, "1001 salesmen are not between 1 and the limit of 1000"},
        {NULL, {.number = -1}, "--instance must not be negative"},
        {NULL, {.depot = "37"}, "--depot: generated cities are named by their numbers"},
        {FIVE, {.n = 6}, "f: -n is 6, but the file has only 5 cities"},
        {FIVE, {.m = 5}, "5 salesmen are too many for 5 cities"},
        {FIVE,
         {.depot = "Mil"},
         "f: --depot: no city has the name or id 'Mil'; did you mean 'Mill'"},
        {"x,y,name\n0,0,a\n1,1,a\n", {.depot = "a"}, "f:3: --depot 'a' fits both this city and"},
        {ONE_WAY, {.m = 1, .number = 1}, "f: --instance shifts coordinates"},
        {WITH_OWNERS, {.m = 2}, "f: -m is 2, but the salesman column gives these cities to 3"},
        {WITH_OWNERS, {.depot = "b"}, "f:2: 'Yard' has no salesman"},
        {WITH_OWNERS "f,6,0,\n", {0}, "f:8: 'f' has no salesman"},
        {WITH_OWNERS "f,6,0,Na\ng,7,0,NA\n", {0}, "f:9: 'g' has no salesman"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cities_assert_refused(cases[i].text, cases[i].choice, cases[i].message);
    }
}

static uint64_t hash_of(const char *text, InstanceChoice choice) {
    Instance *instance = cities_build(text, choice);
    uint64_t hash = instance_hash(instance);
    instance_free(instance);
    return hash;
}

static void the_hash_covers_what_bears_on_a_result_and_no_more(void **state) {
    (void)state;
    const InstanceChoice two = {.m = 2};
    const char *text = "x,y\n0,0\n1,1\n2,3\n";
    uint64_t hash = hash_of(text, two);
    assert_true(hash == hash_of("name,x,y\na,-0,0\nb,1,1\nc,2,3\n", two));
    assert_true(hash != hash_of("x,y\n0,0\n1,1\n2,3.001\n", two));
    assert_true(hash != hash_of("lon,lat\n0,0\n1,1\n2,3\n", two));
    assert_true(hash != hash_of("x,y,salesman\n0,0,\n1,1,2\n2,3,1\n", two));
    assert_true(hash != hash_of(text, (InstanceChoice){.m = 1}));
    assert_true(hash != hash_of(text, (InstanceChoice){.m = 2, .distance_rule = DISTANCE_TSPLIB}));
    assert_true(hash_of(ONE_WAY, two) != hash_of(",A,B,C\nA,0,1,5\nB,1,0,6\nC,2,4,0\n", two));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_metric_gives_what_one_works_out_on_paper),
        cmocka_unit_test(great_circles_agree_with_chords_through_the_globe),
        cmocka_unit_test(generators_follow_their_distributions),
        cmocka_unit_test(a_seed_gives_the_same_cities_at_any_size),
        cmocka_unit_test(the_shift_wraps_round_the_whole_file),
        cmocka_unit_test(the_depot_moves_to_the_front_before_all_else),
        cmocka_unit_test(a_matrix_follows_its_cities),
        cmocka_unit_test(the_salesman_column_gives_the_endowment),
        cmocka_unit_test(choices_that_make_no_sense_are_refused),
        cmocka_unit_test(the_hash_covers_what_bears_on_a_result_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
