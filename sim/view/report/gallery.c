#include "sim/view/report/gallery.h"

#include <math.h>

#include "sim/base/alloc.h"
#include "sim/view/drawing/map.h"
#include "sim/view/drawing/plot.h"
#include "sim/view/table.h"
#include "sim/view/wording.h"

enum { TILE_WIDTH = 250, CAPTION_HEIGHT = 38, MOST_COLUMNS = 4, MARGIN = 6, BESIDE_LABEL = 70 };

typedef struct {
    Gallery *gallery;
    int columns;
    double tile_height;
    const char *caveat;
    Buffer grid;          /* the sheet's tiles */
    double legend_height; /* below them */
    Plot progress;
} Painter;

static void draw_tile(Painter *painter, int index, const ShownRun *shown, const Instance *instance,
                      const RunRecord *record) {
    const RunSummary *summary = &record->summary;
    Buffer caption = {0};
    buffer_printf(&caption, "total %s, %s %s", table_length_text(summary->total_length).text,
                  summary->status == RUN_FINISHED ? "in" : "cut at",
                  duration_format(summary->virtual_time).text);
    Buffer tile = {0};
    svg_text(&tile, (Point){MARGIN, 14}, SVG_BOLD, shown->mechanism);
    svg_text(&tile, (Point){MARGIN, 30}, SVG_FAINT, caption.bytes);
    if (isfinite(shown->ratio)) {
        buffer_clear(&caption);
        buffer_printf(&caption, "ratio %.3f", shown->ratio);
        svg_text(&tile, (Point){3 * MARGIN + 1.1 * svg_text_width(shown->mechanism), 14}, "",
                 caption.bytes);
    }
    Layout layout = layout_new(instance);
    Point size = {TILE_WIDTH - 2 * MARGIN, map_height(&layout, TILE_WIDTH - 2 * MARGIN)};
    map_draw(&tile, instance, &layout, &record->plan, (Point){MARGIN, CAPTION_HEIGHT}, size);
    painter->tile_height = CAPTION_HEIGHT + size.y + 2 * MARGIN;
    painter->caveat = wording_positions(instance);

    svg_document(&painter->gallery->tiles, TILE_WIDTH, painter->tile_height, shown->mechanism,
                 &tile);
    int row = index / painter->columns;
    buffer_printf(&painter->grid, "<g transform=\"translate(%d %.0f)\">\n%s</g>\n",
                  index % painter->columns * TILE_WIDTH, row * painter->tile_height, tile.bytes);
    layout_free(&layout);
    buffer_free(&tile);
    buffer_free(&caption);
}

static double sheet_width(const Painter *painter) {
    return fmax(2, painter->columns) * TILE_WIDTH;
}

/* A tile's, or more where a name needs it. */
static double legend_width(const Instance *instance) {
    double width = TILE_WIDTH;
    Buffer label = {0};
    for (int a = 0; a < instance->m; a++) {
        buffer_clear(&label);
        wording_named_agent(&label, instance, a);
        width = fmax(width, BESIDE_LABEL + svg_text_width(label.bytes));
    }
    buffer_free(&label);
    return width;
}

/* After the plans: on the page as one more tile, and on the sheet below their rows. */
static void draw_legend(Painter *painter, const Instance *instance, int rows) {
    Buffer tile = {0};
    double width = legend_width(instance);
    double foot = map_legend(&tile, instance, NULL, (Point){MARGIN, 0}, width - 2 * MARGIN);
    if (tile.length > 0) {
        svg_document(&painter->gallery->tiles, width, foot + MARGIN, "The salesmen", &tile);
        Point at = {MARGIN, rows * painter->tile_height};
        foot = map_legend(&painter->grid, instance, NULL, at, sheet_width(painter) - 2 * MARGIN);
        painter->legend_height = foot + MARGIN - at.y;
    }
    buffer_free(&tile);
}

static void draw_sheet(const Painter *painter, const Showcase *showcase, int rows) {
    double width = sheet_width(painter);
    Buffer body = {0};
    Buffer *key = &painter->gallery->key;
    buffer_printf(key, "A colour and a marker for each salesman; the star is the depot. %s",
                  painter->caveat);
    double y = svg_paragraph(&body, (Point){MARGIN, 18}, width - 2 * MARGIN, "", showcase->title);
    y = svg_paragraph(&body, (Point){MARGIN, y}, width - 2 * MARGIN, SVG_FAINT, key->bytes);
    buffer_printf(&body, "<g transform=\"translate(0 %.0f)\">\n%s</g>\n", y, painter->grid.bytes);
    svg_document(&painter->gallery->sheet, width,
                 y + rows * painter->tile_height + painter->legend_height,
                 "The mechanisms' plans side by side", &body);
    buffer_free(&body);
}

static void add_progress(Plot *plot, const char *mechanism, const RunRecord *record) {
    Series series = {.name = mechanism};
    for (int i = 0; i < record->progress.count; i++) {
        const ProgressPoint *point = &record->progress.items[i];
        APPEND(&series.points, (PlotPoint){duration_seconds(point->time), point->total, NAN, NAN});
    }
    APPEND(&series.points, (PlotPoint){duration_seconds(record->summary.virtual_time),
                                       record->summary.total_length, NAN, NAN});
    APPEND(&plot->series, series);
}

static void draw_progress(Buffer *out, Plot *plot, const char *title) {
    Point least = {INFINITY, INFINITY};
    Point most = {0, 0};
    for (int s = 0; s < plot->series.count; s++) {
        for (int i = 0; i < plot->series.items[s].points.count; i++) {
            const PlotPoint *point = &plot->series.items[s].points.items[i];
            least = (Point){fmin(least.x, point->x > 0 ? point->x : NAN), fmin(least.y, point->y)};
            most = (Point){fmax(most.x, point->x), fmax(most.y, point->y)};
        }
    }
    plot->heading = "Quality against time";
    plot->subheading = title;
    plot->x_label = "Virtual time (logarithmic)";
    plot->y_label = "Total length of the plan in force";
    plot->note = "A marker shows where a run ended.";
    plot->x = axis_of_times(least.x, most.x);
    plot->y = axis_linear(least.y, most.y);
    plot->steps = true;
    plot_draw(out, plot);
}

bool gallery_draw(Gallery *gallery, const Showcase *showcase, Database *database, Error *error) {
    *gallery = (Gallery){0};
    int count = showcase->runs.count;
    if (count == 0) {
        return true;
    }
    int rows = (count + MOST_COLUMNS - 1) / MOST_COLUMNS;
    Painter painter = {.gallery = gallery, .columns = (count + rows - 1) / rows};
    bool loaded = true;
    for (int i = 0; i < count && loaded; i++) {
        const ShownRun *shown = &showcase->runs.items[i];
        Instance *instance;
        RunRecord record;
        loaded = database_load_run(database, shown->id, &instance, &record, error);
        if (loaded) {
            draw_tile(&painter, i, shown, instance, &record);
            if (i == count - 1 && instance->salesman_names[0] != NULL) {
                draw_legend(&painter, instance, rows);
            }
            add_progress(&painter.progress, shown->mechanism, &record);
            record_free(&record);
            instance_free(instance);
        }
    }
    if (loaded) {
        draw_sheet(&painter, showcase, rows);
        draw_progress(&gallery->progress, &painter.progress, showcase->title);
    }
    plot_free(&painter.progress);
    buffer_free(&painter.grid);
    return loaded;
}

void gallery_free(Gallery *gallery) {
    buffer_free(&gallery->tiles);
    buffer_free(&gallery->sheet);
    buffer_free(&gallery->key);
    buffer_free(&gallery->progress);
}
