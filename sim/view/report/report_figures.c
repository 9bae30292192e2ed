/* The report's figures as files. They are numbered as the page orders its curves and groups. */
#include "sim/view/report/report_files.h"

#include "sim/base/alloc.h"
#include "sim/view/report/figures.h"
#include "sim/view/report/gallery.h"
#include "store/output.h"

typedef struct {
    const char *path;
    const char *database_path;
    Error *error;
} Folder;

/* Empties `figure`. One that is empty already makes no file. */
static bool save(const Folder *folder, const char *stem, int index, Buffer *figure) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s-%d.svg", folder->path, stem, index + 1);
    bool saved = figure->length == 0 ||
                 output_write(path.bytes, figure, folder->database_path, folder->error);
    buffer_free(&path);
    buffer_free(figure);
    return saved;
}

static bool save_curves(const Folder *folder, const Curves *curves, CurveKind kind) {
    static const char *const stems[][2] = {
        [AGAINST_SIZE] = {"size-median", "size-decile9"},
        [AGAINST_LIMIT] = {"limit-median", "limit-decile9"},
    };
    for (int i = 0; i < curves->count; i++) {
        int panels = figures_panel_count(&curves->items[i], kind);
        for (int panel = 0; panel < panels && panel < COUNT_OF(stems[kind]); panel++) {
            Buffer figure = {0};
            figures_draw_curve(&figure, &curves->items[i], kind, (Panel)panel);
            if (!save(folder, stems[kind][panel], i, &figure)) {
                return false;
            }
        }
    }
    return true;
}

static bool save_group(const Folder *folder, const ReportGroup *group, int index,
                       Database *database) {
    Buffer ranking = {0};
    Gallery gallery = {0};
    figures_draw_ranking(&ranking, group);
    bool saved = save(folder, "ranking", index, &ranking) &&
                 gallery_draw(&gallery, &group->showcase, database, folder->error) &&
                 save(folder, "plans", index, &gallery.sheet) &&
                 save(folder, "progress", index, &gallery.progress);
    gallery_free(&gallery);
    return saved;
}

bool report_write_svg(const Report *report, Database *database, const char *database_path,
                      const char *folder, Error *error) {
    const Folder target = {folder, database_path, error};
    bool saved = output_make_folder(folder, error) &&
                 save_curves(&target, &report->size_curves, AGAINST_SIZE) &&
                 save_curves(&target, &report->limit_curves, AGAINST_LIMIT);
    for (int i = 0; saved && i < report->groups.count; i++) {
        saved = save_group(&target, &report->groups.items[i], i, database);
    }
    return saved;
}
