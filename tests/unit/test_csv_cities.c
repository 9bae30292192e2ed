/* CSV files of cities, as spreadsheets and people save them. */
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "tests/support/cities.h"
#include "tests/support/unit.h"

#define NAMED "name,x,y\nYard,0,0\nCaf\xc3\xa9,1250.5,-4\nPier,7,0.25\n"
#define BARE "x,y\n0,0\n1250.5,-4\n7,0.25\n"
#define MATRIX ",A,B,C\nA,0,1.5,20\nB,3,0,4\nC,5,6,0\n"
#define CAFE "Caf\xc3\xa9"

static void assert_all_same(const char *const *forms, int count, const char *clean) {
    for (int i = 0; i < count; i++) {
        cities_assert_same(forms[i], clean);
    }
}

static void lists_with_names_read_like_the_clean_one(void **state) {
    (void)state;
    static const char *const forms[] = {
        "Y,Name,X\n0,Yard,0\n-4," CAFE ",1250.5\n0.25,Pier,7",
        "name;x;y\r\nYard;0;0\r\n" CAFE ";1250,5;-4\r\nPier;7;0,25\r\n",
        "name\tx\ty\rYard\t0\t0\r" CAFE "\t1250,5\t-4\rPier\t7\t0,25\r",
        "sep=:\nname:x:y\nYard:0:0\n" CAFE ":1250.5:-4\nPier:7:0.25\n",
        "\xef\xbb\xbf" NAMED,
        "name,x,y\nYard,0,0\nCaf\xe9,1250.5,-4\nPier,7,0.25\n",
        "\"name\",\"x\",\"y\"\n\"Yard\",0,0\n\"" CAFE "\",\"1250,5\",-4\nPier,7,\"0,25\"\n",
        "Monday; week 3, north\nStops,3\n\n" NAMED,
        ",,,\n,name,x,y,\n,Yard,0,0,\n,,,\n\n," CAFE ",1250.5,-4,\n  \n,Pier,7,0.25,\n,,,,\n",
        "id,x,note,y,name\n7,0,\"a,\n\"\"b\"\"\",0,Yard\n8,1250.5,5\" pipe,-4," CAFE
        "\n9,7,,0.25,Pier\n",
        "City , X (km), y_coord\n, km, km\nYard , 0, 0\n" CAFE "\xc2\xa0, 1250.5, -4\nPier,7,.25\n",
        "name,x,y\nYard,0,0\n# east\n" CAFE ",\"1,250.5\",\xe2\x88\x92"
        "4\nPier,7e0,2.5E-1\n",
        "name;x;y\nYard;0;0\n" CAFE ";1.250,5;-4\nPier;7;0,25\n",
        "name;x;y\nYard;0;0\n" CAFE ";1\xe2\x80\xaf"
        "250,5;-4\nPier;7;0,25\n",
        NAMED "Total,1257.5,-3.75\n",
        "```csv\n" NAMED "```\n",
        "Yard,0,0\n" CAFE ",1250.5,-4\nPier,7,0.25\n",
        "Monday\n0;0;Yard\n1250,5;-4;" CAFE "\n7;0,25;Pier\n",
    };
    assert_all_same(forms, COUNT_OF(forms), NAMED);
    Instance *clean = cities_build(NAMED, (InstanceChoice){.m = 1});
    assert_int_equal(clean->n, 3);
    assert_string_equal(clean->cities[1].name, CAFE);
    assert_true(clean->cities[1].x == 1250.5 && clean->cities[1].y == -4);
    instance_free(clean);
}

static void lists_without_names_read_like_the_clean_one(void **state) {
    (void)state;
    static const char *const forms[] = {
        "0,0\n1250.5,-4\n7,0.25",
        "0;0\n1250,5;-4\n7;0,25\n",
        "# x y\n0 0\n 1250.5   -4\n7 0.25\n",
        "0,0,0\n1,1250.5,-4\n2,7,0.25\n",
        "name,x,y\n,0,0\n,1250.5,-4\n,7,0.25\n",
    };
    assert_all_same(forms, COUNT_OF(forms), BARE);
}

static void a_shop_called_total_is_a_city(void **state) {
    (void)state;
    Instance *instance = cities_build(NAMED "Total,3,3\n", (InstanceChoice){.m = 1});
    assert_int_equal(instance->n, 4);
    instance_free(instance);
}

static void the_file_decides_what_three_digits_after_a_mark_mean(void **state) {
    (void)state;
    static const char *const pairs[][2] = {
        {"x,y\n1.250,3\n0,0\n", "x,y\n1.25,3\n0,0\n"},
        {"x;y\n1,250;3\n0;0\n", "x,y\n1.25,3\n0,0\n"},
        {"x;y\n1.250;3\n0;0.5\n", "x,y\n1.25,3\n0,0.5\n"},
        {"x;y\n1.250;3\n0;0,5\n", "x,y\n1250,3\n0,0.5\n"},
        {"x\ty\n1,250\t3\n0\t0.5\n", "x,y\n1250,3\n0,0.5\n"},
        {"x\ty\n1,250\t3\n0\t1,000,000\n", "x,y\n1250,3\n0,1e6\n"},
        {"x\ty\n1,250\t3\n0\t0,500\n", "x,y\n1.25,3\n0,0.5\n"},
        {"lat;lon\n45.731;4\n0;0\n", "lat,lon\n45.7310,4\n0,0\n"},
    };
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        cities_assert_same(pairs[i][0], pairs[i][1]);
    }
}

static void latitude_and_longitude_give_kilometres(void **state) {
    (void)state;
    Instance *instance =
        cities_build("Longitude (\xc2\xb0);LAT\n0;60\n180;60\n0;-30\n", (InstanceChoice){.m = 1});
    assert_int_equal(instance->metric, METRIC_GREAT_CIRCLE);
    assert_near(instance_distance(instance, 0, 1), 6371 * M_PI / 3, 1e-8);
    assert_near(instance_distance(instance, 0, 2), 6371 * M_PI / 2, 1e-8);
    instance_free(instance);
}

static void matrices_read_like_the_clean_one(void **state) {
    (void)state;
    static const char *const named[] = {
        "Road distances, km\n\nfrom/to,A,B,C\nA,0,1.5,20\nB,3,0,4\nC,5,6,0\n",
        "A,B,C\nA,0,1.5,20\nB,3,0,4\nC,5,6,0\n",
        "A,B,C\n0,1.5,20\n3,0,4\n5,6,0\n",
        "\"\",A,B,C\n1,0,1.5,20\n2,3,0,4\n3,5,6,0\n",
        "A,0,1.5,20\nB,3,0,4\nC,5,6,0\n",
        ";;A;B;C;\n;A;;1,5;20;\n;B;3;-;4;\n\n;C;5;6;9999;\n",
    };
    assert_all_same(named, COUNT_OF(named), MATRIX);
    static const char *const numbered[] = {
        "0,1.5,20\n3,0,4\n5,6,0\n",
        ",1.5,20\n3,,4\n5,6,\n",
        "0 1.5 20\n3 0 4\n5 6 0\n",
        "0,1,2\n0,1.5,20\n3,0,4\n5,6,0\n",
        "0,1,2\n0,0,1.5,20\n1,3,0,4\n2,5,6,0\n",
        "0,0,1.5,20\n1,3,0,4\n2,5,6,0\n",
        "id,0,1,2\n0,0,1.5,20\n1,3,0,4\n2,5,6,0\n",
    };
    assert_all_same(numbered, COUNT_OF(numbered), ",0,1,2\n0,0,1.5,20\n1,3,0,4\n2,5,6,0\n");
    Instance *clean = cities_build(MATRIX, (InstanceChoice){.m = 1});
    assert_true(clean->n == 3 && !clean->symmetric && !clean->has_positions);
    assert_string_equal(clean->cities[2].name, "C");
    assert_true(instance_distance(clean, 0, 2) == 20 && instance_distance(clean, 2, 0) == 5);
    instance_free(clean);
}

static void some_matrices_look_like_lists(void **state) {
    (void)state;
    static const char *const texts[] = {
        ",X,Y,Z\nX,0,1,2\nY,1,0,1\nZ,2,1,0\n",
        "0,1,2\n1,0,1\n2,1,0\n",
        ";A;B\nA;-;5\nB;5;-\n",
    };
    for (int i = 0; i < COUNT_OF(texts); i++) {
        Instance *instance = cities_build(texts[i], (InstanceChoice){.m = 1});
        assert_true(instance->metric == METRIC_EXPLICIT && instance->symmetric);
        instance_free(instance);
    }
}

static void whatever_is_assumed_or_ignored_is_noted(void **state) {
    (void)state;
    static const CitiesCase cases[] = {
        {NAMED, ""},
        {MATRIX, ""},
        {"0,0\n3,4\n", "f:1: no header, so the columns from here on are read as x, y\n"},
        {"0,5,6\n5,0,7\n6,7,0\n", "f:1: read as a matrix of distances between 3 cities"},
        {"x,y,z,demand\n0,0,0,0\n1,1,1,1\n", "f:1: ignored columns: 'z', 'demand'\n"},
        {"x,y,salesmn\n0,0,\n1,1,A\n", "did you mean 'salesman'?"},
        {"x,y,salesman\n0,0,\n1,1,\n", "the salesman column names nobody"},
        {"x,y,salesman\n0,0\n1,1,Ben\n2,2,Ana\n", "in this order: Ben, Ana\n"},
        {"x,y,salesman\n0,0\n1,1,Ben\n2,2,BEN\n", "f:4: the salesman 'BEN' is taken to be 'Ben'"},
        {"x,y,salesman\n0,0,\n1,1,Zo\xc3\xab\n2,2,Zoe\xcc\x88\n", "f:4: the salesman"},
        {"x,y,name\n0,0,a\n1,1\n", "f:3: only 2 cells for 3 columns"},
        {"x,y,name\n0,0,\xe9\n1,1,b\n", "read as Windows-1252"},
        {"x;y\n1,250;3\n0;0\n", "f:2: '1,250' is read with a decimal comma"},
        {"x;y\n1.250;3\n0;0,5\n", "f:2: the point in '1.250' is read as a thousands separator"},
        {NAMED "Total,1257.5,-3.75\n", "f:5: this row of totals is ignored"},
        {"Depot,,\nB,1,5\nC,2,2\n", "f:1: 'Depot' and all else above line 2 is ignored as a title"},
        {"\nMonday\nNorth\n" NAMED, "f:2: 'Monday' and all else above line 4 is ignored"},
        {"Monday\n" MATRIX, "f:1: 'Monday' and all else above line 2 is ignored"},
        {"sep=,\n\n" NAMED, ""},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cities_assert_note(cases[i].text, cases[i].message);
    }
}

static void damaged_lists_are_refused_with_their_line(void **state) {
    (void)state;
    static const CitiesCase cases[] = {
        {"", "f:1: no cities"},
        {"x,y\n", "f:1: no cities"},
        {"x,y\n1,1\n", "f:2: only one city"},
        {NAMED "Mill,,3\n", "f:5: x is missing"},
        {NAMED "Mill,3\n", "f:5: y is missing"},
        {NAMED "\"Old\nMill\",1,1\n\nBarn,NaN,3\n", "f:8: x is 'NaN', which is not a finite"},
        {NAMED "Mill,3,inf\n", "f:5: y is 'inf'"},
        {NAMED "Mill,3,12 km\n", "f:5: y is '12 km'"},
        {NAMED "Mill,3,1 2\n", "f:5: y is '1 2'"},
        {NAMED "Mill,3,1e16\n", "f:5: 1e+16 is over the limit"},
        {NAMED "Mill,3,5,4,5\n", "f:5: 5 cells, but the table has 3 columns"},
        {NAMED "\"Mill,3,5\n", "f:5: a quote is opened and not properly closed"},
        {NAMED "\"Mill,3,5\n\"Barn\",4,4\n", "f:5: a quote is opened and not properly closed"},
        {"Mill,3,5\n" NAMED, "f:1: a city stands above the header of line 2"},
        {",5\n1,2\n3,4\n", "f:1: x is missing"},
        {"x;y\n1.5;2\n1,5;2\n", "f:3: '1,5' needs a decimal comma, but '1.5' on line 2"},
        {"x;y\n0;0\n1.250;3\n", "f:3: '1.250' is ambiguous"},
        {"x,y\n0,0\n\"1,250\",3\n", "f:3: '1,250' is ambiguous"},
        {"lat,lon\n0,0\n91,0\n", "f:3: the latitude 91 is not between"},
        {"lat,lon\n0,0\n0,-181\n", "f:3: the longitude -181 is not between"},
        {"x,y,lat,lon\n", "f:1: both x and y and latitude and longitude"},
        {"x,y,X\n", "f:1: columns 1 and 3 both give the x"},
        {"x,name\n1,a\n2,b\n3,c\n", "f:1: the header has a column for x but none for y"},
        {"lattitude,longitude\n1,2\n3,4\n5,6\n", "f:1: unknown column 'lattitude'; did you mean"},
        {"north,east\n1,2\n3,4\n5,6\n", "f:1: the header names neither x and y"},
        {"id,north,east\n1,0,0\n2,10,3\n3,4,20\n", "f:2: a matrix needs 0 on its diagonal"},
        {"5,1,2\n3,4,5\n7,7,7\n9,1,3\n", "f:1: a table of 4 by 3 cells is not a square matrix"},
        {"0,4,4\n1,0,5\n2,3,0\n", "f:1: these rows may be a matrix or points"},
        {"A,0,5\nB,5,0\n", "f:1: these rows may be a matrix or points"},
        {"x,y,salesman\n0,0,\n1,1,Ana\n2,2,Ana.\n", "f:4: the salesmen 'Ana' and 'Ana.' look"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cities_assert_refused(cases[i].text, (InstanceChoice){.m = 1}, cases[i].message);
    }
}

static void damaged_matrices_are_refused_with_their_line(void **state) {
    (void)state;
    static const CitiesCase cases[] = {
        {",A,B,C\nA,0,1,2\nB,3,0\nC,5,6,0\n", "f:3: the matrix lacks a distance in column 4"},
        {",A,B,C\nA,0,1,2\nB,n/a,0,4\nC,5,6,0\n", "f:3: 'n/a' in column 2 is not a finite"},
        {",A,B,C\nA,0,1,2\nB,-3,0,4\nC,5,6,0\n", "f:3: the distance -3 is negative"},
        {",A,B\nA,0,850 m\nB,1.2 km,0\n", "f:3: '1.2 km' in column 2 is not in m"},
        {"km,A,B\nA,0,850 m\nB,1.2,0\n", "f:2: '850 m' in column 3 is not in km"},
        {",A,B,Total\nA,0,1,1\nB,2,0,2\nTotal,2,1,3\n", "f:1: the header names neither"},
        {",A,B,C\nA,0,1,2\nD,5,6,0\nB,3,0,4\n", "f:3: row 2 is 'D', but column 2 is 'B'"},
        {",A,B,C\nA,0,1,2\nB,3,0,4\n", "f:1: the header names neither"},
        {"0,7,8,9\n7,0,4,5\n8,4,0,6\n", "f:1: a table of 3 by 4 cells is not a square matrix"},
        {"7,0,4,5\n8,4,0,6\n9,5,6,0\n", "f:1: a table of 3 by 4 cells is not a square matrix"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cities_assert_refused(cases[i].text, (InstanceChoice){.m = 1}, cases[i].message);
    }
}

/* `row` is a format for the row's number. */
static void assert_long_file_refused(const char *head, const char *row, int count,
                                     const char *message) {
    Buffer text = {0};
    buffer_add(&text, head);
    for (int i = 0; i < count; i++) {
        buffer_printf(&text, row, i);
    }
    cities_assert_refused(buffer_text(&text), (InstanceChoice){0}, message);
    buffer_free(&text);
}

static void limits_are_named(void **state) {
    (void)state;
    assert_long_file_refused("x,y\n", "%d,1\n", MAX_CITIES + 1, "10001 cities are over the limit");
    assert_long_file_refused("x,y\n", "%d,1\n", MAX_FILE_CITIES + 1, "f:500002: over the limit");
    assert_long_file_refused("x,y,salesman\n", "1,1,s%d\n", MAX_SALESMEN + 2,
                             "f:5003: over the limit of 5000 salesmen");
    assert_long_file_refused("", "%d,", 20001, "f:1: over the limit of 20000 columns");
    assert_long_file_refused("x,y,name\n1,1,", "%d", 1000, "f:2: a name is over the limit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_with_names_read_like_the_clean_one),
        cmocka_unit_test(lists_without_names_read_like_the_clean_one),
        cmocka_unit_test(a_shop_called_total_is_a_city),
        cmocka_unit_test(the_file_decides_what_three_digits_after_a_mark_mean),
        cmocka_unit_test(latitude_and_longitude_give_kilometres),
        cmocka_unit_test(matrices_read_like_the_clean_one),
        cmocka_unit_test(some_matrices_look_like_lists),
        cmocka_unit_test(whatever_is_assumed_or_ignored_is_noted),
        cmocka_unit_test(damaged_lists_are_refused_with_their_line),
        cmocka_unit_test(damaged_matrices_are_refused_with_their_line),
        cmocka_unit_test(limits_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
