/* A report's figures as files. */
#include "sim/view/report/presentation/presentation.h"

#include <ctype.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/view/report/presentation/figures.h"
#include "sim/view/report/presentation/gallery.h"
#include "store/output.h"

enum { LONGEST_NAME = 200 };

static const char *const quantile_names[] = {"median", "decile9", "overall"};

typedef struct {
    const Report *report;
    const char *path;
    LIST_OF(char *) stems;
    Error *error;
} Folder;

/* Empties `figure`. One that is empty already makes no file. A `number` of 0 is left out. */
static bool save(const Folder *folder, const char *stem, int number, Buffer *figure) {
    OWNED Buffer path = {0};
    buffer_printf(&path, "%s/%s%s%.0d.svg", folder->path, stem, number > 0 ? "-" : "", number);
    bool saved =
        figure->length == 0 ||
        output_write(path.bytes, figure, folder->report->request->database_path, folder->error);
    buffer_free(figure);
    return saved;
}

/* Appends what sets a figure apart from the question's others, such as "-salesmen-9". */
static void add_conditions(Buffer *stem, const Report *report, const Group *group) {
    const SettingList *shared = &report->comparison.shared;
    for (int i = 0; i < shared->count; i++) {
        const Setting *setting = shared->items[i];
        SettingText room;
        if (setting != report->x && setting != report->y &&
            conditions_have(&report->comparison.varying, setting) &&
            conditions_apply(setting, &group->setup) && stem->length < LONGEST_NAME) {
            buffer_printf(stem, "-%s-%.24s", setting->name,
                          setting_text(setting, &group->setup, &room));
        }
    }
    for (char *letter = stem->bytes; *letter != '\0'; letter++) {
        if (!isalnum((unsigned char)*letter) && *letter != '.') {
            *letter = '-';
        }
    }
}

/* Takes the stem, and counts those that share it. A question's first has no number. */
static bool save_counted(Folder *folder, Buffer *stem, Buffer *figure) {
    int number = 1;
    for (int i = 0; i < folder->stems.count; i++) {
        number += strcmp(folder->stems.items[i], stem->bytes) == 0;
    }
    APPEND(&folder->stems, stem->bytes);
    return save(folder, stem->bytes, folder->report->x != NULL && number == 1 ? 0 : number, figure);
}

/* Such as "total-ratio-by-size-salesmen-9-median", or without `--x` "size-median-2". */
static bool save_curve(Folder *folder, const Curve *curve, Quantile quantile, bool bare) {
    Buffer stem = {0};
    if (folder->report->x != NULL) {
        buffer_printf(&stem, "%.40s%s-by-%s",
                      measure_name(curve->measure, folder->report->comparison.recorded),
                      curve->baseline != NULL ? "-ratio" : "", curve->x->name);
        add_conditions(&stem, folder->report, curve->points.items[0]);
    } else {
        buffer_add(&stem, curve->x->name);
    }
    buffer_printf(&stem, "-%s", quantile_names[quantile]);
    Buffer figure = {0};
    figures_draw_curve(&figure, curve, quantile, bare);
    return save_counted(folder, &stem, &figure);
}

static bool save_map(Folder *folder, const WinnerMap *map, bool bare) {
    Buffer stem = {0};
    const Comparison *comparison = &folder->report->comparison;
    buffer_printf(&stem, "best-%.40s-by-%s-and-%s",
                  measure_name(comparison->measure, comparison->recorded), map->x->name,
                  map->y->name);
    add_conditions(&stem, folder->report, map->cells.items[0]);
    Buffer figure = {0};
    figures_draw_winners(&figure, map, bare);
    return save_counted(folder, &stem, &figure);
}

static bool save_group(const Folder *folder, const Group *group, int number, Database *database,
                       bool bare) {
    Buffer ranking = {0};
    Gallery gallery = {0};
    figures_draw_ranking(&ranking, group, bare);
    bool saved = save(folder, "ranking", number, &ranking) &&
                 gallery_draw(&gallery, group, bare, database, folder->error) &&
                 save(folder, "plans", number, &gallery.sheet) &&
                 save(folder, "progress", number, &gallery.progress);
    gallery_free(&gallery);
    return saved;
}

bool present_figures(const Report *report, Style style, Database *database, const char *folder,
                     Error *error) {
    Folder target = {.report = report, .path = folder, .error = error};
    bool saved = output_make_folder(folder, error);
    for (int i = 0; saved && i < report->maps.count; i++) {
        saved = save_map(&target, &report->maps.items[i], style.bare);
    }
    for (int i = 0; saved && i < report->curves.count; i++) {
        const Curve *curve = &report->curves.items[i];
        saved = save_curve(&target, curve, curve->points.items[0]->headline, style.bare) &&
                save_curve(&target, curve, QUANTILE_DECILE9, style.bare);
    }
    for (int i = 0; saved && report->x == NULL && i < report->groups.count; i++) {
        saved = save_group(&target, &report->groups.items[i], i + 1, database, style.bare);
    }
    for (int i = 0; i < target.stems.count; i++) {
        free(target.stems.items[i]);
    }
    free(target.stems.items);
    return saved;
}
