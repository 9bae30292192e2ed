/* The roads of OpenStreetMap, in two passes: the ways name their nodes, which are then placed.
 * readosm calls much damage a success, so what it gives is checked. */
#include "config.h"
#include "store/roads/parts.h"

#ifdef HAVE_LIBREADOSM
#include <math.h>
#include <readosm.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/base/words.h"

enum { FORWARD = 1, BACKWARD = 2, BOTH = FORWARD | BACKWARD, USED_BITS = 1 << 28 };
enum { BIKE = 1 << PROFILE_BIKE, CAR = 1 << PROFILE_CAR, FOOT = 1 << PROFILE_FOOT };

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Who may use a kind of highway, and its links, unless a tag says otherwise. */
static const struct {
    const char *kinds[8];
    int users;
} highways[] = {
    {{"motorway", "trunk"}, CAR},
    {{"primary", "secondary", "tertiary", "unclassified", "residential", "service",
      "living_street"},
     CAR | BIKE | FOOT},
    {{"path", "track"}, BIKE | FOOT},
    {{"cycleway"}, BIKE},
    {{"footway", "pedestrian", "steps"}, FOOT},
    {{"bridleway", "busway", "corridor", "platform", "road"}, 0},
};

static const char *const access_keys[][4] = {
    [PROFILE_BIKE] = {"bicycle", "vehicle"},
    [PROFILE_CAR] = {"motorcar", "motor_vehicle", "vehicle"},
    [PROFILE_FOOT] = {"foot"},
};

typedef struct {
    RoadProfile profile;
    Roads *roads;
    Roads *ways;         /* its nodes are the ids of the ways taken */
    unsigned char *used; /* a bit for the nodes of all ways, by the low bits of their ids */
    long untagged;       /* nodes */
    long orphans;        /* those of them that no way uses */
    bool has_relations;
    Error *error;
} Reader;

/* "" if the way lacks it. */
static const char *tag(const readosm_way *way, const char *key) {
    for (int i = 0; i < way->tag_count; i++) {
        if (strcmp(way->tags[i].key, key) == 0) {
            return way->tags[i].value;
        }
    }
    return "";
}

/* `access=yes` lets no car on to steps: only a tag for the traveller's own kind opens a road. */
static bool is_open(const readosm_way *way, RoadProfile profile) {
    char kind[32];
    snprintf(kind, sizeof kind, "%s", tag(way, "highway"));
    char *link = strstr(kind, "_link");
    kind[link != NULL ? link - kind : (long)strlen(kind)] = '\0';
    const char *own = "";
    for (const char *const *key = access_keys[profile]; *key != NULL && *own == '\0'; key++) {
        own = tag(way, *key);
    }
    for (int i = 0; i < COUNT_OF(highways); i++) {
        if (words_find(highways[i].kinds, kind) >= 0) {
            return words_find(WORDS("no", "agricultural", "forestry"),
                              *own != '\0' ? own : tag(way, "access")) < 0 &&
                   ((highways[i].users & 1 << profile) != 0 ||
                    words_find(WORDS("yes", "designated"), own) >= 0);
        }
    }
    return false;
}

static int read_oneway(const char *value, int otherwise) {
    return words_find(WORDS("yes", "1", "true"), value) >= 0   ? FORWARD
           : words_find(WORDS("no", "0", "false"), value) >= 0 ? BOTH
           : strcmp(value, "-1") == 0                          ? BACKWARD
                                                               : otherwise;
}

/* In which the profile may take the way; 0 for none. */
static int directions(const readosm_way *way, RoadProfile profile) {
    if (!is_open(way, profile)) {
        return 0;
    }
    bool implied = strcmp(tag(way, "highway"), "motorway") == 0 ||
                   words_find(WORDS("roundabout", "circular"), tag(way, "junction")) >= 0;
    int signed_for = read_oneway(tag(way, "oneway"), implied ? FORWARD : BOTH);
    if (profile == PROFILE_BIKE) {
        bool has_lane = strncmp(tag(way, "cycleway"), "opposite", strlen("opposite")) == 0;
        return read_oneway(tag(way, "oneway:bicycle"), has_lane ? BOTH : signed_for);
    }
    bool is_avoided =
        strcmp(tag(way, "oneway"), "reversible") == 0 || strcmp(tag(way, "area"), "yes") == 0;
    return profile == PROFILE_FOOT ? BOTH : is_avoided ? 0 : signed_for;
}

typedef struct {
    char text[24];
} IdName;

static IdName name_of(long long id) {
    IdName name;
    snprintf(name.text, sizeof name.text, "%lld", id);
    return name;
}

static int refuse_repeat(const Reader *reader, const char *what, long long id) {
    error_set(reader->error, ERROR_USER,
              "%s %lld stands twice, as in a file of history; give one state of the map", what, id);
    return READOSM_ABORT;
}

static int take_way(const void *context, const readosm_way *way) {
    const Reader *reader = context;
    Roads *roads = reader->roads;
    for (int i = 0; i < way->node_ref_count; i++) {
        unsigned long long bit = (unsigned long long)way->node_refs[i] % USED_BITS;
        reader->used[bit / 8] |= (unsigned char)(1 << bit % 8);
    }
    int open = directions(way, reader->profile);
    if (roads_find(reader->ways, name_of(way->id).text) != NO_ROAD_NODE) {
        return refuse_repeat(reader, "way", way->id);
    }
    bool fits = open == 0 ||
                roads_add_node(reader->ways, name_of(way->id).text, reader->error) != NO_ROAD_NODE;
    for (int i = 0, last = NO_ROAD_NODE; fits && open != 0 && i < way->node_ref_count; i++) {
        int node = roads_add_node(roads, name_of(way->node_refs[i]).text, reader->error);
        fits = node != NO_ROAD_NODE &&
               (i == 0 || !(open & FORWARD) ||
                roads_add_arc(roads, (RoadArc){last, node, 0}, reader->error)) &&
               (i == 0 || !(open & BACKWARD) ||
                roads_add_arc(roads, (RoadArc){node, last, 0}, reader->error));
        last = node;
    }
    return fits ? READOSM_OK : READOSM_ABORT;
}

static int take_relation(const void *context, const readosm_relation *relation) {
    (void)relation;
    ((Reader *)context)->has_relations = true;
    return READOSM_OK;
}

static int take_node(const void *context, const readosm_node *node) {
    Reader *reader = (Reader *)context;
    unsigned long long bit = (unsigned long long)node->id % USED_BITS;
    bool is_used = (reader->used[bit / 8] >> bit % 8 & 1) != 0;
    reader->untagged += node->tag_count == 0;
    reader->orphans += node->tag_count == 0 && !is_used;
    int found = is_used ? roads_find(reader->roads, name_of(node->id).text) : NO_ROAD_NODE;
    if (found == NO_ROAD_NODE) {
        return READOSM_OK;
    }
    if (!(fabs(node->longitude) <= 180 && fabs(node->latitude) <= 90)) {
        error_set(reader->error, ERROR_USER, "node %lld has no place on the globe", node->id);
        return READOSM_ABORT;
    }
    /* To OpenStreetMap's own seven decimals, so that both its formats give the same network. */
    double x = round(node->longitude * 1e7) / 1e7;
    double y = round(node->latitude * 1e7) / 1e7;
    RoadNode *place = &reader->roads->nodes.items[found];
    if (!isnan(place->x) && (place->x != x || place->y != y)) {
        return refuse_repeat(reader, "node", node->id);
    }
    *place = (RoadNode){place->name, x, y};
    return READOSM_OK;
}

static bool pass(const CityFile *file, Reader *reader, bool for_ways) {
    const void *handle = NULL;
    int status = readosm_open(file->name, &handle);
    if (status == READOSM_OK) {
        status = for_ways ? readosm_parse(handle, reader, NULL, take_way, take_relation)
                          : readosm_parse(handle, reader, take_node, NULL, NULL);
    }
    readosm_close(handle);
    if (reader->error->kind != ERROR_NONE) {
        return FILE_BLAME(file, 0, reader->error);
    }
    return status == READOSM_OK ||
           FILE_ERROR(file, 0, reader->error,
                      "this file is cut or damaged, or is not in the plain form of OpenStreetMap "
                      "that its ending names");
}

/* An extract may lack the nodes beyond its edge. Their arcs become loops, which are dropped. */
static bool measure(CityFile *file, Roads *roads, Error *error) {
    int missing = 0;
    FOR_EACH(node, roads->nodes) {
        missing += isnan(node->x) != 0;
    }
    FOR_EACH(arc, roads->arcs) {
        const RoadNode *from = &roads->nodes.items[arc->from];
        const RoadNode *to = &roads->nodes.items[arc->to];
        bool is_placed = !isnan(from->x) && !isnan(to->x);
        arc->length = is_placed ? roads_straight_line(roads, from, to) : 0;
        arc->to = is_placed ? arc->to : arc->from;
    }
    if (missing > 0) {
        file_note(file, 0, "the file lacks %d nodes of its roads, which are cut there", missing);
    }
    return 2 * missing < roads->nodes.count ||
           FILE_ERROR(file, 0, error,
                      "%d of the %d nodes of its roads are missing, or are not stored densely",
                      missing, roads->nodes.count);
}

bool osm_read_roads(CityFile *file, RoadProfile profile, Roads *roads, Error *error) {
    OWNED unsigned char *used = NEW_ARRAY(unsigned char, USED_BITS / 8);
    Reader reader = {profile, roads, NEW(Roads), used, .error = error};
    roads->positions = ROADS_IN_DEGREES;
    roads->from_osm = true;
    snprintf(roads->unit, sizeof roads->unit, "km");
    bool valid = pass(file, &reader, true);
    roads_free(reader.ways);
    FOR_EACH(node, roads->nodes) {
        node->x = NAN;
    }
    if (!valid || !pass(file, &reader, false)) {
        return false;
    }
    /* Nothing marks the end of a PBF file. Its nodes come first, then ways, and then relations. */
    if (strcasecmp(strrchr(file->name, '.'), ".pbf") == 0 && !reader.has_relations &&
        reader.orphans > reader.untagged / 1000) {
        return FILE_ERROR(file, 0, error,
                          "this file seems to be cut: %ld of its nodes have no tag and no way; if "
                          "it is whole, save it as .osm",
                          reader.orphans);
    }
    return roads->arcs.count > 0
               ? measure(file, roads, error)
               : FILE_ERROR(file, 0, error, "it holds no roads of OpenStreetMap for --profile %s",
                            profile_names[profile]);
}

#else

bool osm_read_roads(CityFile *file, RoadProfile profile, Roads *roads, Error *error) {
    (void)profile;
    (void)roads;
    return FILE_ERROR(file, 0, error,
                      "this sim was built without readosm, so it reads roads only from tables");
}

#endif
