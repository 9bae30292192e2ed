#include "sim/view/report/presentation/gallery.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/view/drawing/map.h"
#include "sim/view/drawing/plot.h"
#include "sim/view/report/presentation/figures.h"
#include "sim/view/wording.h"

enum { TILE_WIDTH = 250, CAPTION_HEIGHT = 38, MOST_COLUMNS = 4, MARGIN = 6, BESIDE_LABEL = 70 };

typedef struct {
    Gallery *gallery;
    int columns;
    double tile_height;
    bool bare;
    Buffer title;
    Buffer grid;          /* the sheet's tiles */
    double legend_height; /* below them */
    Plot progress;
} Painter;

static void draw_tile(Painter *painter, int index, const Contestant *shown,
                      const Instance *instance, const RunRecord *record) {
    const RunSummary *summary = &record->summary;
    OWNED Buffer caption = {0};
    if (summary_is_live(summary)) {
        buffer_printf(&caption, "score %s, %d missed",
                      wording_seconds(summary_score(summary, true)).text, summary->missed);
    } else if (instance->day.kind != DAY_NONE && !isnan(summary->mean_wait)) {
        buffer_printf(&caption, "mean wait %s", wording_seconds(summary->mean_wait).text);
    } else {
        buffer_printf(&caption, "%s %s, %s %s", objective_names[summary->settings.objective],
                      wording_length(instance, summary_score(summary, false)).text,
                      summary->status == RUN_LIMIT ? "cut at" : "in",
                      wording_time(summary->virtual_time).text);
    }
    OWNED Buffer tile = {0};
    svg_text(&tile, (Point){MARGIN, 14}, SVG_BOLD, shown->name);
    svg_text(&tile, (Point){MARGIN, 30}, SVG_FAINT, caption.bytes);
    if (isfinite(shown->shown_ratio)) {
        buffer_clear(&caption);
        buffer_printf(&caption, "ratio %.3f", shown->shown_ratio);
        svg_text(&tile, (Point){3 * MARGIN + 1.1 * svg_text_width(shown->name), 14}, "",
                 caption.bytes);
    }
    Layout layout = layout_new(instance);
    Point size = {TILE_WIDTH - 2 * MARGIN, map_height(&layout, TILE_WIDTH - 2 * MARGIN)};
    map_draw(&tile, instance, &layout, record, (Point){MARGIN, CAPTION_HEIGHT}, size);
    painter->tile_height = CAPTION_HEIGHT + size.y + 2 * MARGIN;
    buffer_clear(&painter->gallery->key);
    buffer_printf(&painter->gallery->key, "%s %s", map_key(instance), wording_positions(instance));

    svg_document(&painter->gallery->tiles, TILE_WIDTH, painter->tile_height, shown->name, &tile,
                 NULL);
    int row = index / painter->columns;
    buffer_printf(&painter->grid, "<g transform=\"translate(%d %.0f)\">\n%s</g>\n",
                  index % painter->columns * TILE_WIDTH, row * painter->tile_height, tile.bytes);
    layout_free(&layout);
}

static double sheet_width(const Painter *painter) {
    return fmax(2, painter->columns) * TILE_WIDTH;
}

/* A tile's, or more where a name needs it. */
static double legend_width(const Instance *instance) {
    double width = TILE_WIDTH;
    for (int a = 0; a < instance->m; a++) {
        width = fmax(width, BESIDE_LABEL + svg_text_width(wording_named_agent(instance, a).text));
    }
    return width;
}

/* After the plans: on the page as one more tile, and on the sheet below their rows. */
static void draw_legend(Painter *painter, const Instance *instance, int rows) {
    OWNED Buffer tile = {0};
    double width = legend_width(instance);
    double foot = map_legend(&tile, instance, NULL, (Point){MARGIN, 0}, width - 2 * MARGIN);
    if (tile.length > 0) {
        svg_document(&painter->gallery->tiles, width, foot + MARGIN, "The salesmen", &tile, NULL);
        Point at = {MARGIN, rows * painter->tile_height};
        foot = map_legend(&painter->grid, instance, NULL, at, sheet_width(painter) - 2 * MARGIN);
        painter->legend_height = foot + MARGIN - at.y;
    }
}

static void draw_sheet(const Painter *painter, int rows) {
    double width = sheet_width(painter);
    OWNED Buffer body = {0};
    double y = 0;
    if (!painter->bare) {
        y = svg_paragraph(&body, (Point){MARGIN, 18}, width - 2 * MARGIN, "", painter->title.bytes);
        y = svg_paragraph(&body, (Point){MARGIN, y}, width - 2 * MARGIN, SVG_FAINT,
                          painter->gallery->key.bytes);
    }
    buffer_printf(&body, "<g transform=\"translate(0 %.0f)\">\n%s</g>\n", y, painter->grid.bytes);
    svg_document(&painter->gallery->sheet, width,
                 y + rows * painter->tile_height + painter->legend_height,
                 "The mechanisms' plans side by side", &body, NULL);
}

static void add_progress(Plot *plot, const Contestant *shown, const RunRecord *record,
                         bool longest) {
    Series series = {.name = shown->name, .look = figures_look(shown)};
    const RunSummary *summary = &record->summary;
    for (int i = 0; i <= record->progress.count; i++) {
        ProgressPoint point = i < record->progress.count
                                  ? record->progress.items[i]
                                  : (ProgressPoint){summary->virtual_time, summary->total_length,
                                                    summary->longest_route};
        double length = longest ? point.longest : point.total;
        if (!isnan(length)) {
            APPEND(&series.points, (PlotPoint){duration_seconds(point.time), length, NAN, NAN});
        }
    }
    APPEND(&plot->series, series);
}

static void draw_progress(Painter *painter, bool longest) {
    Plot *plot = &painter->progress;
    Range times = {0};
    Range lengths = {0};
    for (int s = 0; s < plot->series.count; s++) {
        for (int i = 0; i < plot->series.items[s].points.count; i++) {
            const PlotPoint *point = &plot->series.items[s].points.items[i];
            range_widen(&times, point->x);
            range_widen(&lengths, point->y);
        }
    }
    plot->heading = "Quality against time";
    plot->subheading = painter->title.bytes;
    buffer_add(&plot->x_label, "Virtual time");
    buffer_printf(&plot->y_label, "%s of the plan in force",
                  longest ? "Longest route" : "Total length");
    buffer_add(&plot->note, "A marker shows where a run ended.");
    plot->x = axis_fit(times, AXIS_SECONDS);
    plot->y = axis_fit(lengths, AXIS_NUMBER);
    plot->steps = true;
    plot->bare = painter->bare;
    plot_draw(&painter->gallery->progress, plot);
}

bool gallery_draw(Gallery *gallery, const Group *group, bool bare, Database *database,
                  Error *error) {
    *gallery = (Gallery){0};
    OWNED const Contestant **shown = NEW_ARRAY(const Contestant *, group->contestants.count);
    int count = 0;
    for (int i = 0; i < group->contestants.count; i++) {
        shown[count] = &group->contestants.items[i];
        count += shown[count]->shown_run != 0;
    }
    qsort(shown, (size_t)count, sizeof(Contestant *), contestant_order);
    int rows = count > 0 ? (count + MOST_COLUMNS - 1) / MOST_COLUMNS : 1;
    Painter painter = {.gallery = gallery, .columns = (count + rows - 1) / rows, .bare = bare};
    buffer_printf(&painter.title, "%s; instance %d", group->title, group->shown_number);
    if (strstr(group->title, group->shown_source) == NULL) {
        buffer_printf(&painter.title, " of %s", group->shown_source);
    }
    bool loaded = true;
    for (int i = 0; i < count && loaded; i++) {
        StoredRun run;
        loaded = database_load(database, shown[i]->shown_run, LOG_FULL, &run, error);
        const Instance *instance = run.instance;
        if (loaded) {
            draw_tile(&painter, i, shown[i], instance, &run.record);
            if (i == count - 1 && instance->salesman_names[0] != NULL) {
                draw_legend(&painter, instance, rows);
            }
            /* A day's plan grows with its orders, so its length tells nothing of its quality. */
            if (instance->day.kind == DAY_NONE) {
                add_progress(&painter.progress, shown[i], &run.record,
                             group->measure == MEASURE_LONGEST);
            }
        }
        stored_free(&run);
    }
    if (loaded && count > 0) {
        draw_sheet(&painter, rows);
    }
    if (loaded && painter.progress.series.count > 0) {
        draw_progress(&painter, group->measure == MEASURE_LONGEST);
    }
    plot_free(&painter.progress);
    buffer_free(&painter.grid);
    buffer_free(&painter.title);
    return loaded;
}

void gallery_free(Gallery *gallery) {
    buffer_free(&gallery->tiles);
    buffer_free(&gallery->sheet);
    buffer_free(&gallery->key);
    buffer_free(&gallery->progress);
}
