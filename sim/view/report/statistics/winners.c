#include "sim/view/report/statistics/winners.h"

static void add_value(MapSide *side, const Setting *setting, const Group *group) {
    for (int i = 0; i < side->count; i++) {
        if (setting_compare(setting, &side->items[i]->setup, &group->setup) == 0) {
            return;
        }
    }
    APPEND(side, group);
    qsort_r(side->items, (size_t)side->count, sizeof(Group *), group_order,
            &(SettingList){{setting}, 1});
}

static void describe(WinnerMap *map, const Comparison *comparison, const SettingList *shared) {
    Measure measure = map->cells.items[0]->measure;
    for (int i = 0; i < map->cells.count; i++) {
        measure = map->cells.items[i]->measure == measure ? measure : MEASURE_SCORE;
    }
    Buffer text = {0};
    measure_describe(&text, measure, comparison->recorded, NULL);
    buffer_printf(&text, ": the best, against %s and %s", map->x->name, map->y->name);
    map->question = text.bytes;
    map->title = conditions_title(&map->cells.items[0]->setup, shared, &comparison->varying);
}

static void map_free(WinnerMap *map) {
    free(map->question);
    free(map->title);
    free(map->columns.items);
    free(map->rows.items);
    free(map->cells.items);
}

void winners_add_maps(WinnerMaps *maps, const Comparison *comparison, const Groups *groups,
                      const Setting *x, const Setting *y) {
    SettingList shared = conditions_without(conditions_without(comparison->shared, x), y);
    OWNED Group **sorted = groups_sorted(groups, shared);
    for (int fewest = 2; fewest > 0 && maps->count == 0; fewest--) {
        for (int start = 0, end = 0; start < groups->count; start = end) {
            WinnerMap map = {.x = x, .y = y};
            for (; end < groups->count && group_order(sorted + start, sorted + end, &shared) == 0;
                 end++) {
                if (sorted[end]->ranked > 0) {
                    add_value(&map.columns, x, sorted[end]);
                    add_value(&map.rows, y, sorted[end]);
                    APPEND(&map.cells, sorted[end]);
                }
            }
            if (map.cells.count > 0 && map.columns.count >= fewest && map.rows.count >= fewest) {
                describe(&map, comparison, &shared);
                APPEND(maps, map);
            } else {
                map_free(&map);
            }
        }
    }
}

const Group *winners_cell(const WinnerMap *map, int column, int row) {
    for (int i = 0; i < map->cells.count; i++) {
        const Setup *setup = &map->cells.items[i]->setup;
        if (setting_compare(map->x, setup, &map->columns.items[column]->setup) == 0 &&
            setting_compare(map->y, setup, &map->rows.items[row]->setup) == 0) {
            return map->cells.items[i];
        }
    }
    return NULL;
}

void winners_free(WinnerMaps *maps) {
    for (int i = 0; i < maps->count; i++) {
        map_free(&maps->items[i]);
    }
    free(maps->items);
}
