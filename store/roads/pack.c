/* A network as gzipped bytes, whose layout is part of the database's format: the hash, the kind of
 * positions, the unit, whether it is from OpenStreetMap and whether it is symmetric, the counted
 * nodes and the counted arcs. A symmetric network has only the arcs that lead to a higher node. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/gzip.h"
#include "sim/base/text.h"
#include "store/db/packing.h"
#include "store/roads.h"

#define DECIMALS 1e7
#define MOST_BYTES (1024 * MEBIBYTE)

/* Mostly a number has few decimals, and is near the last of its kind. Twice their difference is
 * then enough. Any other is a 1, and the double. */
static void pack_number(Buffer *bytes, double value, double *last) {
    double whole = round(value * DECIMALS);
    if (fabs(whole) < 1e15 && whole / DECIMALS == value) {
        pack_int(bytes, 2 * (int64_t)(whole - *last));
        *last = whole;
    } else {
        pack_int(bytes, 1);
        pack_double(bytes, value);
    }
}

static double unpack_number(Unpacker *bytes, double *last) {
    int64_t code = unpack_int(bytes);
    *last += code == 1 ? 0 : (double)code / 2;
    double value = code == 1 ? unpack_double(bytes) : *last / DECIMALS;
    bytes->damaged = bytes->damaged || !(fabs(value) < 1e16);
    return value;
}

static const char *unpack_text(Unpacker *bytes) {
    const char *text = (const char *)bytes->next;
    size_t size = strnlen(text, bytes->left) + 1;
    if (size > bytes->left || !text_is_utf8(text)) {
        bytes->damaged = true;
        return "";
    }
    bytes->next += size;
    bytes->left -= size;
    return text;
}

/* From 0 to below `bound`. */
static int unpack_below(Unpacker *bytes, int bound) {
    int64_t value = unpack_int(bytes);
    bytes->damaged = bytes->damaged || value < 0 || value >= bound;
    return bytes->damaged ? 0 : (int)value;
}

void roads_pack(const Roads *roads, Buffer *packed) {
    OWNED Buffer bytes = {0};
    double last[3] = {0};
    pack_int(&bytes, (int64_t)roads->hash);
    pack_int(&bytes, roads->positions);
    buffer_append(&bytes, roads->unit, strlen(roads->unit) + 1);
    pack_int(&bytes, roads->from_osm);
    pack_int(&bytes, roads->symmetric);
    pack_int(&bytes, roads->nodes.count);
    FOR_EACH(node, roads->nodes) {
        buffer_append(&bytes, node->name, strlen(node->name) + 1);
        pack_number(&bytes, node->x, &last[0]);
        pack_number(&bytes, node->y, &last[1]);
    }
    pack_int(&bytes, roads->arcs.count / (roads->symmetric ? 2 : 1));
    FOR_EACH(arc, roads->arcs) {
        if (!roads->symmetric || arc->from < arc->to) {
            pack_int(&bytes, arc->from);
            pack_int(&bytes, arc->to);
            pack_number(&bytes, arc->length, &last[2]);
        }
    }
    gzip_pack(&bytes, packed);
}

static bool unpack_into(Unpacker *bytes, Roads *roads, Error *error) {
    double last[3] = {0};
    uint64_t hash = (uint64_t)unpack_int(bytes);
    roads->positions = (RoadPositions)unpack_below(bytes, ROADS_IN_DEGREES + 1);
    snprintf(roads->unit, sizeof roads->unit, "%s", unpack_text(bytes));
    roads->from_osm = unpack_below(bytes, 2);
    bool symmetric = unpack_below(bytes, 2);
    int n = unpack_below(bytes, MAX_ROAD_NODES + 1);
    for (int node = 0; node < n; node++) {
        if (roads_add_node(roads, unpack_text(bytes), error) != node) {
            return false;
        }
        roads->nodes.items[node].x = unpack_number(bytes, &last[0]);
        roads->nodes.items[node].y = unpack_number(bytes, &last[1]);
    }
    for (int left = unpack_below(bytes, MAX_ROAD_ARCS + 1); left > 0; left--) {
        int from = unpack_below(bytes, n);
        int to = unpack_below(bytes, n);
        double length = unpack_number(bytes, &last[2]);
        if (bytes->damaged || length < 0 ||
            !roads_add_arc(roads, (RoadArc){from, to, length}, error) ||
            (symmetric && !roads_add_arc(roads, (RoadArc){to, from, length}, error))) {
            return false;
        }
    }
    return bytes->left == 0 && roads_finish(roads, error) && roads->hash == hash;
}

Roads *roads_unpack(const void *bytes, size_t length, Error *error) {
    const Buffer packed = {.bytes = (char *)bytes, .length = length};
    OWNED Buffer content = {0};
    Roads *roads = NEW(Roads);
    if (gzip_unpack(&packed, MOST_BYTES, &content) == GZIP_WHOLE &&
        unpack_into(&(Unpacker){.next = (const unsigned char *)buffer_text(&content),
                                .left = content.length},
                    roads, error)) {
        return roads;
    }
    roads_free(roads);
    error_set(error, ERROR_SYSTEM, "the stored network of roads is damaged");
    return NULL;
}
