/* TSPLIB files: the forms that are found, the damage that is refused, and TSPLIB's own files. */
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "tests/support/cities.h"
#include "tests/support/unit.h"

#define HEAD "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n"
#define NODES "NODE_COORD_SECTION\n1 0 0\n2 30 -4.5\n3 7 1200\n"
#define MATRIX(format) "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " format "\n"
#define TRIANGLE MATRIX("UPPER_ROW") "EDGE_WEIGHT_SECTION\n5 6 7\n"

static void ordinary_forms_read_like_the_clean_one(void **state) {
    (void)state;
    static const char *const forms[] = {
        "DIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\n" NODES,
        "dimension:3\nEdge_Weight_Type=euc_2d\n" NODES "eof",
        "DIMENSION 3\nEDGE_WEIGHT_TYPE\xc2\xa0:\tEUC_2D\n" NODES,
        "TYPE: TSP (by hand)\nDIMENSION: 3 cities\nEDGE_WEIGHT_TYPE: EUC_2D, flat\n" NODES,
        HEAD "NODE_COORD_SECTION :\n1 0 0\n2 30 -4.5\n3 7 1200",
        HEAD "NODE_COORD_SECTION: 1 0 0\n2 30 -4.5\n3 7 1200",
        HEAD "NODE_COORD_SECTION (id x y)\n1 0 0 # depot\n\n# next\n2 30 -4.5 Mill\n3 7 1200",
        NODES,
        NODES HEAD "EOF\n",
        HEAD HEAD "COMMENT: a\nCOMMENT: 5 b\nBEST_KNOWN: 12\nNAME:\n" NODES,
        "  DIMENSION: 3\r\n\tNODE_COORD_SECTION \r\n\t1\t0\t0\t\r\n  2  30  -4.5\r\n 3 7 1200\r\n",
        HEAD "NODE_COORD_SECTION\n0001 0 0\n0002 30 -4.5\n0003 7 1200\n",
        HEAD "NODE_COORD_SECTION\n1 0.0e+00 -0\n2 3.0E1 -45e-1\n3.0 +7. 1.2e+03\n",
        HEAD "NODE_COORD_SECTION\n3 7 1200\n1 0 0\n2 30 -4.5\n",
        HEAD NODES "TIME_WINDOW_SECTION\n1 0 9\nDEPOT_SECTION\n 1\n 1\n",
        HEAD NODES "EOF\n4 1 1\n",
    };
    for (int i = 0; i < COUNT_OF(forms); i++) {
        cities_assert_same(forms[i], HEAD NODES "EOF\n");
    }
    Instance *clean = cities_build(HEAD NODES, (InstanceChoice){.m = 1});
    assert_int_equal(clean->n, 3);
    assert_string_equal(clean->cities[1].name, "2");
    assert_true(clean->cities[1].x == 30 && clean->cities[1].y == -4.5);
    instance_free(clean);
}

static void every_layout_gives_the_same_matrix(void **state) {
    (void)state;
    /* The distance between cities i < j is 10 i + j, counting from 1. */
    static const char *const layouts[][2] = {
        {"FULL_MATRIX", "9999 12 13 14 12\n0 23 24 13 23 inf\n34\n14 24 34 -1"},
        {"UPPER_ROW", "12 13\n14 23 24\n34"},
        {"LOWER_ROW", "12 13 23 14\n24 34"},
        {"UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"},
        {"LOWER_DIAG_ROW", "0\n12\n0\n13\n23\n0\n14\n24\n34\n0"},
        {"UPPER_COL", "12 13 23 14 24 34"},
        {"LOWER_COL", "12 13 14 23 24 34"},
        {"UPPER_DIAG_COL", "99 12 99 13 23 99 14 24 34 99"},
        {"LOWER_DIAG_COL", "0 1.2e1 13 14 0 23 24 0 34.0 0"},
    };
    for (int k = 0; k < 2 * COUNT_OF(layouts); k++) {
        char text[300];
        snprintf(text, sizeof text, "EDGE_WEIGHT_SECTION\n%s\nEDGE_WEIGHT_FORMAT: %s\n%s",
                 layouts[k / 2][1], layouts[k / 2][0], k % 2 ? "DIMENSION: 4" : "");
        Instance *instance = cities_build(text, (InstanceChoice){.m = 1});
        assert_true(instance->n == 4 && instance->symmetric && !instance->has_positions);
        for (int i = 1; i <= 4; i++) {
            for (int j = 1; j <= 4; j++) {
                assert_near(instance_distance(instance, i - 1, j - 1),
                            i == j ? 0 : 10 * fmin(i, j) + fmax(i, j), 0);
            }
        }
        instance_free(instance);
    }
}

static void display_data_is_only_for_pictures(void **state) {
    (void)state;
    Instance *instance = cities_build(TRIANGLE "DISPLAY_DATA_SECTION\n2 3 4\n1 1 2\n3 5 6\n",
                                      (InstanceChoice){.m = 1});
    assert_true(instance->has_positions && instance->cities[1].x == 3);
    assert_near(instance_distance(instance, 1, 2), 7, 0);
    instance_free(instance);
}

static void the_depot_section_names_an_id(void **state) {
    (void)state;
    static const CitiesCase cases[] = {
        {HEAD NODES "DEPOT_SECTION\n3\n-1\n", "3"},
        {HEAD NODES "DEPOT_SECTION\n-1\n", "1"},
        {HEAD "DEPOT_SECTION : 2 -1\nNODE_COORD_SECTION\n0 0 0\n1 1 1\n2 5 5\n", "2"},
        {TRIANGLE "DEPOT_SECTION\n2\n", "2"},
        {TRIANGLE "DEPOT_SECTION\n0\n-1\n", "0"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Instance *instance = cities_build(cases[i].text, (InstanceChoice){.m = 1});
        assert_string_equal(instance->cities[DEPOT].name, cases[i].message);
        instance_free(instance);
    }
    instance_free(
        cities_build(HEAD NODES "DEPOT_SECTION\n1\n2\n", (InstanceChoice){.m = 1, .depot = "2"}));
}

static void whatever_is_assumed_or_ignored_is_noted(void **state) {
    (void)state;
    static const CitiesCase cases[] = {
        {"NAME: a\nCOMMENT: b\n" HEAD NODES "EOF\n\n", ""},
        {HEAD NODES "DEMAND_SECTION\n1 0\n", "f:7: demands and capacity are ignored\n"},
        {HEAD NODES "TIME_WINDOW_SECTION\n1 0 5\n", "f:7: TIME_WINDOW_SECTION is ignored\n"},
        {"EDGE_WEIGHT_TYP: ATT\n" NODES, "did you mean EDGE_WEIGHT_TYPE?"},
        {NODES, "no EDGE_WEIGHT_TYPE, so read as EUC_2D"},
        {NODES, "no DIMENSION; found 3 cities"},
        {HEAD NODES "EOF\n4 1 1\n", "f:8: what follows EOF is ignored"},
        {HEAD "NODE_COORD_SECTION\n2 0 0\n1 1 1\n3 5 5\n", "in the order of their ids"},
        {"TYPE: TSP\nEDGE_WEIGHT_SECTION\n0 1 2 0\n", "f:1: TYPE is TSP, but the matrix is asym"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cities_assert_note(cases[i].text, cases[i].message);
    }
}

static void damage_is_refused_with_its_line(void **state) {
    (void)state;
    static const CitiesCase cases[] = {
        {HEAD NODES "4 1 1\n", "f:1: DIMENSION is 3, but lines 3 to 7 list 4 nodes"},
        {"DIMENSION: 4\n" NODES, "f:1: DIMENSION is 4, but"},
        {HEAD NODES "DIMENSION: 4\n", "f:7: DIMENSION is 4 here, but 3 on line 1"},
        {"DIMENSION: 2.5\n" NODES, "f:1: DIMENSION '2.5' is not a whole number"},
        {"DIMENSION: -3\n" NODES, "f:1: DIMENSION '-3' is not a whole number"},
        {"DIMENSION:\n" NODES, "f:1: DIMENSION has no value"},
        {"DIMENSION: 1\n" NODES, "f:1: only one city"},
        {"DIMENSION: 4294967299\n" NODES, "f:1: 4294967299 cities are over the limit of 500000"},
        {"DIMENSION: 1e99\n" NODES, "f:1: DIMENSION 1e99 is far over the limit"},
        {"DIMENSION: 5001\nEDGE_WEIGHT_SECTION\n", "f:1: 5001 cities are over the limit of 5000"},
        {NODES "4 1\n", "f:5: a coordinate is missing"},
        {NODES "4 1 # 2\n", "f:5: a coordinate is missing"},
        {NODES "4 1 2 3\n", "f:5: node 4 has more than 2 coordinates"},
        {"EDGE_WEIGHT_TYPE: EUC_3D\n" NODES, "f:3: a coordinate is missing"},
        {NODES "4 nan 1\n", "f:5: 'nan' is not a finite number"},
        {NODES "4 1 -inf\n", "f:5: '-inf' is not a finite number"},
        {NODES "4 0x10 1\n", "f:5: '0x10' is not a finite number"},
        {NODES "4 1,5 1\n", "f:5: '1,5' is not a finite number"},
        {NODES "4 1e999 1\n", "f:5: inf is over the limit"},
        {NODES "4 1e200 1\n", "f:5: 1e+200 is over the limit of 1e+15"},
        {NODES "4 1e-200 1\n", "f:5: 1e-200 is under the limit"},
        {NODES "Mill 1 1\n", "f:5: the node id 'Mill' is not"},
        {NODES "2 1 1\n", "f:5: node 2 is already on line 3"},
        {NODES NODES, "f:5: a second NODE_COORD_SECTION"},
        {NODES "NAME: x\n4 1 1\n", "f:6: numbers outside any section"},
        {HEAD, "f:2: the file ends with no NODE_COORD_SECTION"},
        {NODES "DEPOT_SECTION\n9\n", "f:6: the depot 9 is not a node's id"},
        {NODES "DEPOT_SECTION\n1\n2\n-1\n", "f:7: a second depot"},
        {NODES "FIXED_EDGES_SECTION\n1 2\n", "f:5: FIXED_EDGES_SECTION: fixed edges are not"},
        {NODES "FIXED_EDGES :\n1 2\n", "f:5: FIXED_EDGES: fixed edges are not"},
        {HEAD "EDGE_DATA_SECTION\n", "f:3: EDGE_DATA_SECTION: graphs with missing edges"},
        {"TYPE: SOP\n" TRIANGLE, "f:1: TYPE SOP is not supported"},
        {"EDGE_WEIGHT_TYPE: XRAY1\n" NODES, "f:1: unknown EDGE_WEIGHT_TYPE 'XRAY1'"},
        {HEAD NODES "EDGE_WEIGHT_SECTION\n", "f:7: an EDGE_WEIGHT_SECTION, but"},
        {MATRIX("UPPER_ROW"), "f:3: the file ends with no EDGE_WEIGHT_SECTION"},
        {MATRIX("FUNCTION") "EDGE_WEIGHT_SECTION\n", "f:3: unknown EDGE_WEIGHT_FORMAT"},
        {TRIANGLE "8\n", "f:4: EDGE_WEIGHT_SECTION has 4 numbers, but UPPER_ROW of DIMENSION 3"},
        {MATRIX("UPPER_ROW") "EDGE_WEIGHT_SECTION\n1 2\nnan\n", "f:6: 'nan' is not a finite"},
        {MATRIX("UPPER_ROW") "EDGE_WEIGHT_SECTION\n1\n-2 3\n", "f:6: the distance -2 is negative"},
        {MATRIX("UPPER_DIAG_ROW") "EDGE_WEIGHT_SECTION\n0 5 0 6 7 0", "f:5: the diagonal holds"},
        {NODES "4 \x1b[2J 1\n", "f:5: '\\x1b[2J' is not"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cities_assert_refused(cases[i].text, (InstanceChoice){.m = 1}, cases[i].message);
    }
}

static Instance *shared_instance(const char *name, Error *error) {
    char relative[100];
    snprintf(relative, sizeof relative, "data/tsplib/%s", name);
    CityFile *file = city_file_read(unit_shared_path(relative).text, &(ReadOptions){0}, error);
    InstanceChoice choice = {.m = 1, .distance_rule = DISTANCE_TSPLIB};
    Instance *instance = file != NULL ? instance_build(file, &choice, error) : NULL;
    city_file_free(file);
    return instance;
}

static void the_optimal_tour_of_gr666_measures_294358(void **state) {
    (void)state;
    Error error;
    Text tour;
    SharedPath path = unit_shared_path("data/tsplib/gr666.opt.tour");
    Instance *instance = shared_instance("gr666.tsp", &error);
    assert_non_null(instance);
    assert_true(text_read_file(path.text, MEBIBYTE, &tour, &error));
    char *at = strstr(tour.bytes, "TOUR_SECTION") + strlen("TOUR_SECTION");
    int order[666];
    for (int i = 0; i < COUNT_OF(order); i++) {
        order[i] = (int)strtol(at, &at, 10) - 1;
        assert_in_range(order[i], 0, 665);
    }
    double length = 0;
    for (int i = 0; i < COUNT_OF(order); i++) {
        length += instance_distance(instance, order[i], order[(i + 1) % COUNT_OF(order)]);
    }
    assert_near(length, 294358, 0);
    text_free(&tour);
    instance_free(instance);
}

static void tsplibs_own_files_are_read(void **state) {
    (void)state;
    static const char *const names[] = {
        "a280.tsp",    "att48.tsp",     "bayg29.tsp", "bays29.tsp",  "berlin52.tsp", "br17.atsp",
        "burma14.tsp", "ch130.tsp",     "ch150.tsp",  "dsj1000.tsp", "eil22.vrp",    "eil51.tsp",
        "eil76.tsp",   "fri26.tsp",     "ft53.atsp",  "ftv33.atsp",  "gr17.tsp",     "gr666.tsp",
        "kroA200.tsp", "kroD100.tsp",   "lin318.tsp", "pr1002.tsp",  "pr76.tsp",     "rat99.tsp",
        "si175.tsp",   "ulysses22.tsp",
    };
    for (int i = 0; i < COUNT_OF(names); i++) {
        Error error = {0};
        Instance *instance = shared_instance(names[i], &error);
        assert_string_equal(error.message, "");
        /* A name ends with the number of cities, but ftv33 does not count its depot. */
        long n = strtol(strpbrk(names[i], "123456789"), NULL, 10);
        assert_int_equal(instance->n, n + (strcmp(names[i], "ftv33.atsp") == 0));
        assert_int_equal(instance->symmetric, strstr(names[i], ".atsp") == NULL);
        assert_string_equal(instance->source, names[i]);
        instance_free(instance);
    }
}

static void tsplibs_other_files_are_refused_by_name(void **state) {
    (void)state;
    static const CitiesCase cases[] = {
        {"linhp318.tsp", "linhp318.tsp:6: FIXED_EDGES_SECTION"},
        {"gr666.opt.tour", "gr666.opt.tour:2: TYPE TOUR"},
        {"eil13.vrp", "eil13.vrp:9: EDGE_WEIGHT_SECTION has 78 numbers, but LOWER_DIAG_ROW"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error = {0};
        assert_null(shared_instance(cases[i].text, &error));
        assert_non_null(strstr(error.message, cases[i].message));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ordinary_forms_read_like_the_clean_one),
        cmocka_unit_test(every_layout_gives_the_same_matrix),
        cmocka_unit_test(display_data_is_only_for_pictures),
        cmocka_unit_test(the_depot_section_names_an_id),
        cmocka_unit_test(whatever_is_assumed_or_ignored_is_noted),
        cmocka_unit_test(damage_is_refused_with_its_line),
        cmocka_unit_test(the_optimal_tour_of_gr666_measures_294358),
        cmocka_unit_test(tsplibs_own_files_are_read),
        cmocka_unit_test(tsplibs_other_files_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
