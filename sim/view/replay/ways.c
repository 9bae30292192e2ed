#include "sim/view/replay/ways.h"

#include <stdio.h>

static json_t *list_exits(const Roads *roads, int node, int end) {
    OWNED Buffer exits = {0};
    while (node != end) {
        int next = roads_next(roads, node, end);
        int number = layout_exit(roads, node, next);
        for (; number >= 10; number -= 10) {
            buffer_add(&exits, "+");
        }
        buffer_add_int(&exits, number);
        node = next;
    }
    return json_string_nocheck(buffer_text(&exits));
}

void ways_add(json_t *ways, const Instance *instance, int from, const int *sites, int count) {
    for (int i = 0; layout_has_streets(instance) && i < count; i++) {
        int node = instance_node(instance, i > 0 ? sites[i - 1] : from);
        int end = instance_node(instance, sites[i]);
        char key[32];
        snprintf(key, sizeof key, "%d %d", node, end);
        if (json_object_get(ways, key) == NULL &&
            json_object_set_new_nocheck(ways, key, list_exits(instance->roads, node, end)) != 0) {
            alloc_fail();
        }
    }
}

void ways_write_nodes(Buffer *out, const Instance *instance, const Layout *layout) {
    const Roads *roads = instance->roads;
    buffer_add(out, "\"nodes\":[");
    for (int node = 0; instance->n + node < layout_count(instance); node++) {
        Point at = layout->points[instance->n + node];
        buffer_printf(out, "%s[%.0f,%.0f", node > 0 ? "," : "", 1e5 * at.x, 1e5 * at.y);
        for (int i = roads->first_arc[node]; i < roads->first_arc[node + 1]; i++) {
            buffer_printf(out, ",%d", roads->arcs.items[i].to - node);
        }
        buffer_add(out, "]");
    }
    buffer_add(out, "],\n");
}
