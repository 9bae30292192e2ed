#include "sim/view/report/statistics/winners.h"

#include <math.h>

#include "sim/base/words.h"
#include "sim/view/report/statistics/ranking.h"

/* By name, since a database may hold mechanisms that this program lacks. */
Camp winners_camp(const Contestant *contestant) {
    static const char *const centres[] = {"centr_b", "centr_s", "dispatch", "batch", NULL};
    static const char *const markets[] = {"auction_b", "auction_s", "cnp_b", "cnp_s",
                                          "p2p_b",     "p2p_s",     "ssi_b", "pair_b",
                                          "tender",    "grab",      "cbba",  NULL};
    const char *name = contestant->setup.run.mechanism;
    return words_find(centres, name) >= 0   ? CAMP_CENTRE
           : words_find(markets, name) >= 0 ? CAMP_MARKET
                                            : CAMP_NEITHER;
}

Duel winners_duel(const Group *group) {
    const Contestant *all = group->contestants.items;
    Duel duel = {.winner = CAMP_NEITHER};
    for (int a = 0; a < group->ranked && duel.winner == CAMP_NEITHER; a++) {
        Camp own = winners_camp(&all[a]);
        bool beats_all = true;
        duel.lead = INFINITY;
        for (int b = 0; own != CAMP_NEITHER && b < group->ranked; b++) {
            if (winners_camp(&all[b]) == (own == CAMP_CENTRE ? CAMP_MARKET : CAMP_CENTRE)) {
                const PairTest *test = &all[a].tests[all[b].number];
                duel.is_held = true;
                beats_all &= test->verdict > 0;
                duel.lead = fmin(duel.lead, ranking_excess(test));
            }
        }
        duel.winner = duel.is_held && beats_all ? own : CAMP_NEITHER;
    }
    return duel;
}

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
