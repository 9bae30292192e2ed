/* Axes, layouts, looks and escaping: what every picture is made of. */
#include "tests/support/unit.h"

#include <jansson.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/random.h"
#include "sim/base/words.h"
#include "sim/view/drawing/axis.h"
#include "sim/view/drawing/svg.h"
#include "sim/view/markup.h"
#include "solvers/problem/generate.h"

static void check_axis(Axis axis, double least, double most) {
    assert_true(axis.least < axis.most && axis.least <= least && most <= axis.most);
    assert_in_range(axis.tick_count, 2, MAX_TICKS);
}

static void linear_ticks_say_where_they_stand(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 5000; trial++) {
        double least = pow(10, 30 * random_unit(&random) - 15);
        double most = least * (1 + (trial % 9 == 0 ? 0 : pow(10, 12 * random_unit(&random) - 9)));
        Axis axis = axis_fit((Range){2, least, most, least}, AXIS_NUMBER);
        check_axis(axis, least, most);
        for (int i = 0; i < axis.tick_count; i++) {
            assert_near(strtod(axis.ticks[i].label, NULL), axis.ticks[i].value,
                        (axis.most - axis.least) * 1e-6);
        }
    }
}

static void time_ticks_say_where_they_stand(void **state) {
    (void)state;
    Random random = {2};
    for (int trial = 0; trial < 5000; trial++) {
        double least = pow(10, 12 * random_unit(&random) - 8);
        double most = fmin(3e7, least * (trial % 9 == 0 ? 1 : pow(10, 12 * random_unit(&random))));
        Axis axis = axis_fit((Range){2, least, most, least}, AXIS_SECONDS);
        check_axis(axis, least, most);
        for (int i = 0; i < axis.tick_count; i++) {
            char *unit;
            double number = strtod(axis.ticks[i].label, &unit);
            static const char *const names[] = {"h", "min", "s", "ms", "µs", "ns", NULL};
            static const double sizes[] = {3600, 60, 1, 1e-3, 1e-6, 1e-9};
            int found = words_find(names, unit + 1);
            assert_in_range(found, 0, COUNT_OF(sizes) - 1);
            assert_near(number * sizes[found], axis.ticks[i].value,
                        fabs(axis.ticks[i].value) * 1e-9);
        }
    }
    Axis axis = axis_fit((Range){2, 1, 100, 1}, AXIS_SECONDS);
    axis.end = 1000;
    assert_near(axis_place(&axis, 10), 500, 1e-6);
    assert_near(axis_place(&axis, 0), 0, 0);
    axis = axis_fit((Range){3, 0, 100, 1}, AXIS_SECONDS);
    axis.end = 1000;
    assert_string_equal(axis.ticks[0].label, "0");
    assert_true(axis_place(&axis, 0) > 0 && axis_place(&axis, 1) > axis_place(&axis, 0) + 100);
}

static Instance *as_matrix(const Instance *plane, double scale) {
    int n = plane->n;
    Instance *instance = instance_new("matrix", n, 1);
    instance->metric = METRIC_EXPLICIT;
    instance->has_positions = false;
    instance->matrix = NEW_ARRAY(double, n *n);
    for (int i = 0; i < n * n; i++) {
        instance->matrix[i] = scale * instance_distance(plane, i / n, i % n);
    }
    return instance;
}

static void computed_positions_recover_a_plane(void **state) {
    (void)state;
    const int sizes[] = {2, 3, 12, 250};
    const double scales[] = {0, 1e-9, 1, 1e200};
    for (int trial = 0; trial < 16; trial++) {
        Instance *plane = generate_instance(GENERATOR_POLAR, sizes[trial % 4], 1, trial);
        Instance *instance = as_matrix(plane, scales[trial / 4]);
        Point *points = layout_positions(instance);
        for (int a = 0; a < plane->n; a++) {
            for (int b = 0; b < a; b++) {
                assert_near(hypot(points[a].x - points[b].x, points[a].y - points[b].y),
                            instance_distance(instance, a, b), 1e-2 * scales[trial / 4]);
            }
        }
        free(points);
        instance_free(instance);
        instance_free(plane);
    }
}

/* The second city is south-east of the first, by about as much each way on the ground. */
static void check_south_east(Metric metric, Point first, Point second) {
    Instance *instance = instance_new("places", 2, 1);
    instance->metric = metric;
    for (int c = 0; c < 2; c++) {
        instance->cities[c].x = (c == 0 ? first : second).x;
        instance->cities[c].y = (c == 0 ? first : second).y;
    }
    Layout layout = layout_new(instance);
    assert_near(layout.points[0].x, 0, 0);
    assert_near(layout.points[0].y, 0, 0);
    assert_near(layout.points[1].x, 1, 0.05);
    assert_near(layout.points[1].y, 1, 0.05);
    layout_free(&layout);
    instance_free(instance);
}

static void north_is_up_and_east_is_right(void **state) {
    (void)state;
    check_south_east(METRIC_EUCLIDEAN, (Point){-5, 5}, (Point){5, -5});
    check_south_east(METRIC_GREAT_CIRCLE, (Point){10, 60.5}, (Point){12, 59.5});
    check_south_east(METRIC_GREAT_CIRCLE, (Point){179, 1}, (Point){-179, -1});
    /* Latitude first, in degrees and minutes: 30' south, and 1 degree east at 60 degrees. */
    check_south_east(METRIC_GEO, (Point){-60.00, -10.30}, (Point){-60.30, -9.30});
}

static bool alike_without_colour(Look a, Look b) {
    return a.marker == b.marker && a.dash == b.dash && a.hollow == b.hollow;
}

static void mechanisms_differ_without_colour(void **state) {
    (void)state;
    const char *const names[] = {"norealloc",  "centr_b",    "centr_s",    "clusterr_b",
                                 "clusterr_s", "clusters_b", "clusters_s", "auction_b",
                                 "auction_s",  "cnp_b",      "cnp_s",      "p2p_b",
                                 "p2p_s",      "pair_b",     "ssi_b",      "mine_b"};
    for (int a = 0; a < COUNT_OF(names); a++) {
        for (int b = 0; b < a; b++) {
            assert_false(alike_without_colour(look_of_mechanism(names[a], 0),
                                              look_of_mechanism(names[b], 0)));
        }
    }
}

static void salesmen_differ(void **state) {
    (void)state;
    for (int a = 0; a < 210; a++) {
        for (int b = 0; b < a; b++) {
            Look first = look_of_salesman(a);
            Look second = look_of_salesman(b);
            assert_false(first.colour == second.colour && alike_without_colour(first, second));
        }
    }
}

static void json_strings_read_back_and_cannot_end_a_script(void **state) {
    (void)state;
    const char *text = "</script><!-- \"\\ \x1b\n\x7f \xc2\x9b é 北京";
    Buffer out = {0};
    markup_json_string(&out, "", text);
    assert_null(strpbrk(out.bytes, "<\x1b\n\x7f\x9b"));
    json_t *read = json_loads(out.bytes, JSON_DECODE_ANY, NULL);
    assert_string_equal(json_string_value(read), text);
    json_decref(read);
    buffer_free(&out);
}

static void markup_has_only_what_xml_allows(void **state) {
    (void)state;
    Buffer out = {0};
    markup_element(&out, "td class=\"a\"", "<&\"\x01\xff\uFFFF");
    assert_string_equal(out.bytes, "<td class=\"a\">&#60;&#38;&#34;\\x01\\xff\uFFFD</td>");
    buffer_free(&out);
}

static void a_slot_is_not_filled_twice(void **state) {
    (void)state;
    Buffer out = {0};
    markup_fill(&out, "{{a}} {{ab}}.",
                (Slot[]){{"{{ab}}", buffer_add, "2"}, {"{{a}}", buffer_add, "{{ab}}"}, {0}});
    assert_string_equal(out.bytes, "{{ab}} 2.");
    buffer_free(&out);
}

static void paragraphs_break_between_words_or_characters(void **state) {
    (void)state;
    Buffer out = {0};
    double next = svg_paragraph(&out, (Point){0, 0}, svg_text_width("12345"), "", "ab cd éééééé");
    assert_near(next, 3 * SVG_LINE_HEIGHT, 0);
    assert_non_null(strstr(out.bytes, ">ab cd<"));
    assert_non_null(strstr(out.bytes, ">ééééé<"));
    buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_ticks_say_where_they_stand),
        cmocka_unit_test(time_ticks_say_where_they_stand),
        cmocka_unit_test(computed_positions_recover_a_plane),
        cmocka_unit_test(north_is_up_and_east_is_right),
        cmocka_unit_test(mechanisms_differ_without_colour),
        cmocka_unit_test(salesmen_differ),
        cmocka_unit_test(json_strings_read_back_and_cannot_end_a_script),
        cmocka_unit_test(markup_has_only_what_xml_allows),
        cmocka_unit_test(a_slot_is_not_filled_twice),
        cmocka_unit_test(paragraphs_break_between_words_or_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
