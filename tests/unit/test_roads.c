/* Networks of roads against plain Dijkstra, and their readers on files that the tests write. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "config.h"
#include "sim/base/gzip.h"
#include "sim/base/random.h"
#include "store/roads.h"
#include "tests/support/unit.h"

enum { MOST = 70 };

typedef struct {
    int n;
    double direct[MOST][MOST];
    double shortest[MOST][MOST];
} Graph;

static void dijkstra(Graph *graph, int from) {
    double *distance = graph->shortest[from];
    bool done[MOST] = {false};
    for (int v = 0; v < graph->n; v++) {
        distance[v] = v == from ? 0 : INFINITY;
    }
    for (int u = from; u >= 0;) {
        done[u] = true;
        int nearest = -1;
        for (int v = 0; v < graph->n; v++) {
            distance[v] = fmin(distance[v], distance[u] + graph->direct[u][v]);
            nearest = !done[v] && (nearest < 0 || distance[v] < distance[nearest]) ? v : nearest;
        }
        u = nearest;
    }
}

static int add_numbered(Roads *roads, int number) {
    char name[16];
    snprintf(name, sizeof name, "%d", number);
    return roads_add_node(roads, name, &(Error){0});
}

static int number_of(const Roads *roads, int node) {
    return (int)strtol(roads->nodes.items[node].name, NULL, 10);
}

/* Unfinished. The seed also decides on one-way roads, and on how many lengths are 0 or tie. */
static Roads *draw(int seed, Graph *graph) {
    Random random = {(uint64_t)seed};
    Roads *roads = NEW(Roads);
    roads->positions = seed % 2 == 0 ? ROADS_ON_PLANE : ROADS_IN_DEGREES;
    int n = graph->n = 2 + random_below(&random, MOST - 1);
    for (int v = 0; v < n; v++) {
        add_numbered(roads, v);
        roads->nodes.items[v].x = seed % 2 == 0 ? v % 7 : 360 * random_unit(&random) - 180;
        roads->nodes.items[v].y = random_below(&random, 9) * 10.1;
        for (int w = 0; w < n; w++) {
            graph->direct[v][w] = INFINITY;
        }
    }
    for (int left = n + random_below(&random, 3 * n); left > 0; left--) {
        int ends[] = {random_below(&random, n), random_below(&random, n)};
        double length = seed % 5 == 0 ? random_unit(&random) : random_below(&random, seed % 5);
        for (int way = seed % 3 == 0 || random_below(&random, 2) == 0; way >= 0; way--) {
            assert_true(roads_add_arc(roads, (RoadArc){ends[way], ends[!way], length}, NULL));
            double *direct = &graph->direct[ends[way]][ends[!way]];
            *direct = fmin(*direct, length);
        }
    }
    for (int v = 0; v < n; v++) {
        dijkstra(graph, v);
    }
    return roads;
}

static int largest_part(const Graph *graph) {
    int most = 0;
    for (int v = 0; v < graph->n; v++) {
        int size = 0;
        for (int w = 0; w < graph->n; w++) {
            size += isfinite(graph->shortest[v][w] + graph->shortest[w][v]) != 0;
        }
        most = size > most ? size : most;
    }
    return most;
}

static void check_way(const Roads *roads, const Graph *graph, int from, int to) {
    double distance = roads_distance(roads, from, to);
    assert_near(distance, graph->shortest[number_of(roads, from)][number_of(roads, to)], 1e-9);
    for (int steps = 1; from != to; steps++) {
        int next = roads_next(roads, from, to);
        double step = roads_distance(roads, from, next);
        assert_near(step, graph->direct[number_of(roads, from)][number_of(roads, next)], 1e-9);
        assert_true(steps < roads->nodes.count);
        distance -= step;
        from = next;
    }
    assert_near(distance, 0, 0);
}

static void check_nearest(const Roads *roads, const RoadNode *place) {
    double how_far = 0;
    int found = roads_nearest(roads, place->x, place->y, &how_far);
    assert_near(how_far, roads_straight_line(roads, place, &roads->nodes.items[found]), 0);
    for (int v = 0; v < roads->nodes.count; v++) {
        double other = roads_straight_line(roads, place, &roads->nodes.items[v]);
        assert_true(other > how_far || (other == how_far && v >= found));
    }
}

static void random_networks_agree_with_dijkstra_once_stored(void **state) {
    (void)state;
    OWNED Graph *graph = NEW(Graph);
    for (int seed = 0; seed < unit_cases(150); seed++) {
        Error error;
        Roads *first = draw(seed, graph);
        bool finished = roads_finish(first, &error);
        assert_int_equal(finished, largest_part(graph) > 1);
        OWNED Buffer packed = {0};
        if (finished) {
            roads_pack(first, &packed);
        }
        roads_free(first);
        Roads *roads = roads_unpack(packed.bytes, packed.length, &error);
        assert_int_equal(roads != NULL ? roads->nodes.count : 1, largest_part(graph));
        Random random = {(uint64_t)seed};
        for (int i = 0, n = roads != NULL ? roads->nodes.count : 0; i < n; i++) {
            for (int k = 0; k < n; k++) {
                check_way(roads, graph, seed % 4 == 0 ? i : random_below(&random, n), k);
            }
            assert_int_equal(roads_find(roads, roads->nodes.items[i].name), i);
            check_nearest(roads, &(RoadNode){.x = (i - 20) * (seed % 2 == 0 ? 0.5 : 3.7),
                                             .y = random_below(&random, 85)});
        }
        roads_free(roads);
    }
}

typedef struct {
    RoadOptions options;
    Error error;
} Reading;

static Roads *read_bytes(const char *ending, const char *bytes, size_t length, Reading *reading) {
    char path[64];
    snprintf(path, sizeof path, "/tmp/mtsp-roads-XXXXXX%s", ending);
    int file = mkstemps(path, (int)strlen(ending));
    assert_int_equal(write(file, bytes, length), length);
    close(file);
    Roads *roads = roads_read(path, &reading->options, &reading->error);
    unlink(path);
    return roads;
}

static Roads *read_text(const char *ending, const char *text, RoadOptions options) {
    Reading reading = {.options = options};
    Roads *roads = read_bytes(ending, text, strlen(text), &reading);
    assert_string_equal(reading.error.message, "");
    return roads;
}

static void check_refusal(const char *ending, const char *text, const char *cause) {
    Reading reading = {0};
    assert_null(read_bytes(ending, text, strlen(text), &reading));
    assert_int_equal(reading.error.kind, ERROR_USER);
    if (strstr(reading.error.message, cause) == NULL) {
        fail_msg("'%s' lacks '%s'", reading.error.message, cause);
    }
}

static double between(const Roads *roads, const char *from, const char *to) {
    return roads_distance(roads, roads_find(roads, from), roads_find(roads, to));
}

static void tables_are_read_however_they_were_saved(void **state) {
    (void)state;
    static const char *const tables[][2] = {
        {"from,to,length (m)\na,b,1200.5\nb,c,3\n"},
        {"\xef\xbb\xbfsep=;\r\nFrom;To;Length [m]\r\na;b;1.200,5\r\nb;c;3\r\n;;\r\n"},
        {"Our roads\n\n,u,v,length\n,,,m\n0,a,b,\"1,200.5\"\n1,b,c,3\n"},
        {"source\ttarget\tdistance\toneway\na\tb\t1200.5 m\tFALSE\nb\tc\t3 m\t\n"},
        {"Weg_m,von,nach\n1200.5,a,b\n3,b,c", "x=2,roads.from=von, roads.to=Nach,roads.length=1"},
        {"a b 1200.5m\nb c 3m\n", "roads.from=1,roads.to=2,roads.length=3"},
    };
    uint64_t hash = 0;
    for (int i = 0; i < COUNT_OF(tables); i++) {
        Roads *roads = read_text(".csv", tables[i][0], (RoadOptions){.columns = tables[i][1]});
        assert_near(between(roads, "c", "a"), 1203.5, 0);
        assert_string_equal(roads->unit, "m");
        hash = i == 0 ? roads->hash : hash;
        assert_int_equal(roads->hash, hash);
        roads_free(roads);
    }
    OWNED Buffer others = {0};
    assert_true(roads_columns_check("x=2,roads.to=3,y=b", &others, &(Error){0}));
    assert_string_equal(others.bytes, "x=2,y=b");
    assert_false(roads_columns_check("roads.speed=3", &others, &(Error){0}));
}

static void a_table_says_which_roads_are_one_way(void **state) {
    (void)state;
    static const char *const tables[] = {
        "from,to,length,oneway\na,b,1,no\nb,c,2,yes\na,c,4,-1\nc,d,1,1\n",
        "from,to,length\na,b,1\nb,c,2\nc,a,4\nc,d,1\nb,a,1\n",
    };
    for (int i = 0; i < COUNT_OF(tables); i++) {
        OWNED Buffer notes = {0};
        Roads *roads = read_text(".csv", tables[i], (RoadOptions){.notes = &notes});
        assert_near(between(roads, "a", "c"), 3, 0);
        assert_near(between(roads, "c", "b"), 5, 0);
        assert_int_equal(roads_find(roads, "d"), NO_ROAD_NODE);
        assert_non_null(strstr(notes.bytes, "1 of the 4 nodes"));
        roads_free(roads);
    }
}

static void bad_tables_are_refused_by_their_cause(void **state) {
    (void)state;
    static const char *const tables[][2] = {
        {"", ":1: "},
        {"from,to\na,b\n", ":1: no header"},
        {"from,to,length\n", "no roads"},
        {"from,to,length\na,a,1\n", "no two nodes"},
        {"from,to,length\na,b,1\nb,c,-2\n", ":3: the distance -2 is negative"},
        {"from,to,length\na,b,nan\n", ":2: the length 'nan' is not"},
        {"from,to,length\na,,1\n", ":2: 'to' is missing"},
        {"from,to,length\na,b,1,5\n", ":2: this row has 4 cells"},
        {"from,to,length\na,b,1\n\"b,c,1\n", ":3: a quote"},
        {"from,to,length\na,b,1 km\nb,c,1 m\n", ":3: '1 m' is not in km"},
        {"from,to,length\n1.23457E+11,b,1\n", ":2: a spreadsheet has rounded"},
        {"from,to,length\na,b,0.3\nb,c,1e14\n", "closed roads"},
        {"from,to,length,oneway\na,b,1,maybe\n", ":2: 'maybe'"},
        {"from,to,length,from_x,from_y,to_x\na,b,1,0,0,1\n", ":1: the nodes' positions lack"},
        {"from,to,length,from_x,from_y,to_x,to_y\na,b,1,0,0,1,1\nb,c,1,5,5,2,2\n",
         ":3: an earlier"},
        {"from,to,length,from_lon,from_lat,to_lon,to_lat\na,b,1,30,104,30,104\n",
         ":2: the latitude"},
    };
    for (int i = 0; i < COUNT_OF(tables); i++) {
        check_refusal(".csv", tables[i][0], tables[i][1]);
    }
}

static void nodes_past_the_limit_are_refused(void **state) {
    (void)state;
    Roads *roads = NEW(Roads);
    for (int v = 0; v < MAX_ROAD_NODES; v++) {
        add_numbered(roads, v);
    }
    assert_int_equal(add_numbered(roads, -5), NO_ROAD_NODE);
    assert_int_equal(add_numbered(roads, MAX_ROAD_NODES - 1), MAX_ROAD_NODES - 1);
    roads_free(roads);
}

/* Each byte is changed before gzip, whose own checksum would hide all other checks. */
static void damaged_bytes_never_give_another_network(void **state) {
    (void)state;
    Roads *roads = read_text(".csv",
                             "from,to,length,from_x,from_y,to_x,to_y\n"
                             "a,b,0.1,1,2,3,4\nb,c,7,3,4,5,0.123456789\n",
                             (RoadOptions){0});
    OWNED Buffer packed = {0};
    OWNED Buffer content = {0};
    roads_pack(roads, &packed);
    assert_int_equal(gzip_unpack(&packed, 1000, &content), GZIP_WHOLE);
    for (size_t length = 0; length < packed.length; length++) {
        assert_null(roads_unpack(packed.bytes, length, &(Error){0}));
    }
    for (size_t bit = 0; bit < 8 * content.length; bit++) {
        unsigned char *byte = (unsigned char *)&content.bytes[bit / 8];
        *byte ^= (unsigned char)(1 << bit % 8);
        buffer_clear(&packed);
        gzip_pack(&content, &packed);
        *byte ^= (unsigned char)(1 << bit % 8);
        Roads *copy = roads_unpack(packed.bytes, packed.length, &(Error){0});
        assert_true(copy == NULL || copy->hash == roads->hash);
        roads_free(copy);
    }
    roads_free(roads);
}

static void need_readosm(void) {
#ifndef HAVE_LIBREADOSM
    check_refusal(".osm", "<osm/>", "without readosm");
    skip();
#endif
}

#define NODES                                                                                      \
    "<osm><node id='1' lat='0' lon='0'/><node id='2' lat='0' lon='0.01'/>"                         \
    "<node id='3' lat='0.01' lon='0'/>"
#define DETOUR                                                                                     \
    "<way id='7'><nd ref='1'/><nd ref='3'/><nd ref='2'/><tag k='highway' v='service'/></way>"

static void tags_decide_who_takes_a_way(void **state) {
    (void)state;
    need_readosm();
    /* For bike, car and foot: forward, backward, both or neither. */
    static const char *const ways[][2] = {
        {"highway=primary_link", "==="},
        {"highway=motorway", ".>."},
        {"highway=motorway oneway=no", ".=."},
        {"highway=cycleway oneway=-1", "<.."},
        {"highway=steps access=yes", "..="},
        {"highway=footway bicycle=designated", "=.="},
        {"highway=construction bicycle=yes", "..."},
        {"highway=service access=no bicycle=yes", "=.."},
        {"highway=service vehicle=forestry motorcar=yes", ".=="},
        {"highway=tertiary junction=roundabout", ">>="},
        {"highway=service oneway=true oneway:bicycle=no", "=>="},
        {"highway=service oneway=1 cycleway=opposite_lane", "=>="},
        {"highway=service oneway=reversible", "=.="},
        {"highway=service area=yes", "=.="},
    };
    for (int i = 0; i < COUNT_OF(ways); i++) {
        OWNED Buffer text = {0};
        buffer_add(&text, NODES DETOUR "<way id='8'><nd ref='1'/><nd ref='2'/><nd ref='99'/>");
        OWNED char *tags = alloc_string(ways[i][0]);
        for (char *rest = tags; rest != NULL;) {
            buffer_printf(&text, "<tag k='%s'", strsep(&rest, "="));
            buffer_printf(&text, " v='%s'/>", strsep(&rest, " "));
        }
        buffer_add(&text, "</way></osm>");
        char found[4] = "";
        for (RoadProfile profile = PROFILE_BIKE; profile <= PROFILE_FOOT; profile++) {
            Roads *roads = read_text(".osm", text.bytes, (RoadOptions){.profile = profile});
            assert_near(between(roads, "1", "3"), 6371 * M_PI / 18000, 1e-9);
            found[profile] =
                ".><="[(between(roads, "1", "2") < 2) + 2 * (between(roads, "2", "1") < 2)];
            roads_free(roads);
        }
        assert_string_equal(found, ways[i][1]);
    }
}

static void bad_maps_are_refused_by_their_cause(void **state) {
    (void)state;
    need_readosm();
    check_refusal(".osm", NODES DETOUR, "cut or damaged");
    check_refusal(".osm", "<html><body>Not found</body></html>", "no roads");
    check_refusal(".osm", "<osm>" DETOUR "</osm>", "3 of the 3 nodes");
    check_refusal(".osm", NODES DETOUR DETOUR "</osm>", "way 7 stands twice");
    check_refusal(".osm", NODES "<node id='1' lat='1' lon='0'/>" DETOUR "</osm>", "node 1 stands");
    check_refusal(".osm", "<osm><node id='1'/>" DETOUR "</osm>", "node 1 has no place");
    check_refusal(".osm", NODES "<way id='8'><tag k='highway'/></way></osm>", ".osm: ");
    check_refusal(".osm.pbf", NODES DETOUR "</osm>", "damaged");
}

/* Each block begins with four bytes of length, and its kind. */
static void a_cut_extract_is_refused_or_whole(void **state) {
    (void)state;
    need_readosm();
    SharedPath path = unit_shared_path("data/osm/Helsinki.osm.pbf");
    OWNED char *bytes = NEW_ARRAY(char, 1 << 20);
    FILE *file = fopen(path.text, "r");
    size_t size = fread(bytes, 1, 1 << 20, file);
    fclose(file);
    Roads *whole = roads_read(path.text, &(RoadOptions){0}, &(Error){0});
    assert_non_null(whole);
    int refused = 0;
    for (size_t cut = 0; cut + 20 < size; cut++) {
        if (cut % 200000 == 0 || memcmp(bytes + cut + 6, "OSMData", 7) == 0) {
            Roads *roads = read_bytes(".pbf", bytes, cut, &(Reading){0});
            assert_true(roads == NULL || roads->hash == whole->hash);
            refused += roads == NULL;
            roads_free(roads);
        }
    }
    assert_true(refused > 4);
    roads_free(whole);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_networks_agree_with_dijkstra_once_stored),
        cmocka_unit_test(tables_are_read_however_they_were_saved),
        cmocka_unit_test(a_table_says_which_roads_are_one_way),
        cmocka_unit_test(bad_tables_are_refused_by_their_cause),
        cmocka_unit_test(damaged_bytes_never_give_another_network),
        cmocka_unit_test(tags_decide_who_takes_a_way),
        cmocka_unit_test(bad_maps_are_refused_by_their_cause),
        cmocka_unit_test(a_cut_extract_is_refused_or_whole),
        cmocka_unit_test(nodes_past_the_limit_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
