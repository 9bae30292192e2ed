/* A report's figures as files. */
#include "sim/view/report/presentation/presentation.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/view/report/presentation/figures.h"
#include "sim/view/report/presentation/gallery.h"
#include "store/output.h"

enum { LONGEST_NAME = 200 };

static const char *const quantile_names[] = {"median", "decile9"};

typedef struct {
    const Report *report;
    const char *path;
    LIST_OF(char *) stems;
    Error *error;
} Folder;

/* Empties `figure`. One that is empty already makes no file. A `number` of 0 is left out. */
static bool save(const Folder *folder, const char *stem, int number, Buffer *figure) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s%s%.0d.svg", folder->path, stem, number > 0 ? "-" : "", number);
    bool saved =
        figure->length == 0 ||
        output_write(path.bytes, figure, folder->report->request->database_path, folder->error);
    buffer_free(&path);
    buffer_free(figure);
    return saved;
}

/* Such as "total-ratio-by-size-salesmen-9-median": what it shows, and what sets it apart from the
 * question's other figures. */
static void describe(Buffer *stem, const Report *report, const Curve *curve, Quantile quantile) {
    const Group *group = curve->points.items[0];
    buffer_printf(stem, "%s%s-by-%s", measure_names[curve->measure],
                  group->baseline != NULL ? "-ratio" : "", curve->x->name);
    const SettingList *shared = &report->comparison.shared;
    for (int i = 0; i < shared->count; i++) {
        const Setting *setting = shared->items[i];
        SettingText room;
        if (setting != curve->x && conditions_have(&report->comparison.varying, setting) &&
            setting_applies(setting, &group->setup) && stem->length < LONGEST_NAME) {
            buffer_printf(stem, "-%s-%.24s", setting->name,
                          setting_text(setting, &group->setup, &room));
        }
    }
    for (char *letter = stem->bytes; *letter != '\0'; letter++) {
        if (!isalnum((unsigned char)*letter) && *letter != '.') {
            *letter = '-';
        }
    }
    buffer_printf(stem, "-%s", quantile_names[quantile]);
}

/* Without `--x`, names are such as "size-median-2", counted as the report orders its curves. */
static bool save_curve(Folder *folder, const Curve *curve, Quantile quantile, bool bare) {
    bool named = folder->report->request->x != NULL;
    Buffer stem = {0};
    if (named) {
        describe(&stem, folder->report, curve, quantile);
    } else {
        buffer_printf(&stem, "%s-%s", curve->x->name, quantile_names[quantile]);
    }
    int number = 1;
    for (int i = 0; i < folder->stems.count; i++) {
        number += strcmp(folder->stems.items[i], stem.bytes) == 0;
    }
    APPEND(&folder->stems, stem.bytes);
    Buffer figure = {0};
    figures_draw_curve(&figure, curve, quantile, bare);
    return save(folder, stem.bytes, named && number == 1 ? 0 : number, &figure);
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
    for (int i = 0; saved && i < report->curves.count; i++) {
        saved = save_curve(&target, &report->curves.items[i], QUANTILE_MEDIAN, style.bare) &&
                save_curve(&target, &report->curves.items[i], QUANTILE_DECILE9, style.bare);
    }
    for (int i = 0; saved && report->request->x == NULL && i < report->groups.count; i++) {
        saved = save_group(&target, &report->groups.items[i], i + 1, database, style.bare);
    }
    for (int i = 0; i < target.stems.count; i++) {
        free(target.stems.items[i]);
    }
    free(target.stems.items);
    return saved;
}
