#include "mech/world/excerpt.h"

#include "sim/base/alloc.h"

void excerpt_copy_map(Instance *part, const Instance *whole, const int *numbers) {
    part->metric = whole->metric;
    part->has_positions = whole->has_positions;
    part->symmetric = whole->symmetric;
    part->roads = whole->roads;
    for (int c = 0; c < part->n; c++) {
        part->cities[c].x = whole->cities[numbers[c]].x;
        part->cities[c].y = whole->cities[numbers[c]].y;
        part->cities[c].z = whole->cities[numbers[c]].z;
        part->cities[c].node = whole->cities[numbers[c]].node;
    }
    if (whole->metric != METRIC_EXPLICIT) {
        return;
    }
    double *entry = part->matrix = NEW_ARRAY(double, part->n * part->n);
    for (int from = 0; from < part->n; from++) {
        for (int to = 0; to < part->n; to++) {
            *entry++ = instance_distance(whole, numbers[from], numbers[to]);
        }
    }
}
