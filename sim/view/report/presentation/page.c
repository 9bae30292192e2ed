/* A report as one page, with its figures inside it. */
#include "sim/view/report/presentation/presentation.h"

#include <string.h>

#include "sim/view/markup.h"
#include "sim/view/report/presentation/figures.h"
#include "sim/view/report/presentation/gallery.h"
#include "store/output.h"

static const unsigned char template[] = {
#include "sim/view/pages/report.html.inc"
};

/* Maps are most of a page's weight, so of a large study only this many groups get them. */
enum { MOST_GALLERIES = 40 };

typedef struct {
    const Report *report;
    Style style;
    Buffer body;
    TableWriter tables;
} Page;

static void write_markup(void *out, const char *text, const Table *table) {
    markup_element(out, table != NULL ? "h3" : "p class=\"note\"", text);
    if (table == NULL) {
        return;
    }
    buffer_add(out, "\n<div class=\"scroll\" tabindex=\"0\"><table>\n");
    int columns = table->columns.count;
    bool headed = table->cells.items[columns - 1].text[0] != '\0';
    for (int i = headed ? 0 : columns; i < table->cells.count; i++) {
        static const char *const tags[2][2] = {{"td", "td class=\"number\""},
                                               {"th", "th class=\"number\""}};
        buffer_add(out, i % columns == 0 ? "<tr>" : "");
        markup_element(out, tags[i < columns][table->columns.items[i % columns] == ALIGN_RIGHT],
                       table->cells.items[i].text);
        buffer_add(out, i % columns == columns - 1 ? "</tr>\n" : "");
    }
    buffer_add(out, "</table></div>\n");
}

static void begin_fold(Buffer *out, const char *title, const char *gist, bool open) {
    buffer_printf(out, "<details%s>\n<summary>", open ? " open" : "");
    markup_element(out, "b", title);
    buffer_add(out, " ");
    markup_element(out, "span", gist);
    buffer_add(out, "</summary>\n<div class=\"figures\">\n");
}

static void add_maps(Page *page) {
    const WinnerMaps *maps = &page->report->maps;
    for (int i = 0; i < maps->count; i++) {
        const WinnerMap *map = &maps->items[i];
        if (i == 0 || strcmp(map->question, map[-1].question) != 0) {
            markup_element(&page->body, "h2", map->question);
        }
        begin_fold(&page->body, map->title, "", true);
        buffer_add(&page->body, "<div class=\"scroll wide\" tabindex=\"0\">\n");
        figures_draw_winners(&page->body, map, page->style.bare);
        buffer_add(&page->body, "</div>\n</div>\n");
        tables_of_winners(&page->tables, map);
        buffer_add(&page->body, "</details>\n");
    }
}

/* Each setting's first curve is unfolded; of the one asked for, all are. */
static int add_curves(Page *page) {
    const Report *report = page->report;
    const Curve *previous = NULL;
    int count = 0;
    for (int i = 0; i < report->curves.count; i++) {
        const Curve *curve = &report->curves.items[i];
        if (!curve->asked) {
            continue;
        }
        bool first =
            previous == NULL || previous->x != curve->x || previous->measure != curve->measure;
        if (first) {
            markup_element(&page->body, "h2", curve->question);
        }
        begin_fold(&page->body, curve->title, curve->verdict, first || report->x != NULL);
        figures_draw_curve(&page->body, curve, curve->points.items[0]->headline, page->style.bare);
        figures_draw_curve(&page->body, curve, QUANTILE_DECILE9, page->style.bare);
        buffer_add(&page->body, "</div>\n");
        tables_of_curve(&page->tables, curve);
        buffer_add(&page->body, "</details>\n");
        previous = curve;
        count++;
    }
    return count;
}

static void add_plans(Buffer *out, const Group *group, const Gallery *gallery) {
    buffer_add(out, "<h3>Plans side by side</h3>\n");
    markup_element(out, "p class=\"note\"", gallery->key.bytes);
    buffer_printf(out, "<div class=\"figures plans\">\n%s</div>\n", gallery->tiles.bytes);
    buffer_add(out, "<p class=\"note\">For <code>sim replay</code> and <code>sim export</code>");
    for (int i = 0, named = 0; i < group->contestants.count; i++) {
        const Contestant *contestant = &group->contestants.items[i];
        if (contestant->shown_run != 0) {
            buffer_add(out, named++ > 0 ? ", " : ": ");
            markup_text(out, contestant->name);
            buffer_printf(out, " is run %lld", (long long)contestant->shown_run);
        }
    }
    buffer_add(out, ".</p>\n");
}

static void add_settings(Page *page, const Group *group) {
    const SettingList *shared = &page->report->comparison.shared;
    buffer_add(&page->body, "<h3>Settings</h3>\n<dl>\n");
    for (int i = 0; i < shared->count; i++) {
        const Setting *setting = shared->items[i];
        if (conditions_apply(setting, &group->setup)) {
            SettingText room;
            buffer_printf(&page->body, "<div><dt>%s</dt>", setting->name);
            markup_element(&page->body, "dd", setting_text(setting, &group->setup, &room));
            buffer_add(&page->body, "</div>\n");
        }
    }
    buffer_add(&page->body, "</dl>\n");
}

static void add_group(Page *page, const Group *group, const Gallery *gallery, bool open) {
    begin_fold(&page->body, group->title, group->line, open);
    figures_draw_ranking(&page->body, group, page->style.bare);
    buffer_printf(&page->body, "%s</div>\n", buffer_text(&gallery->progress));
    tables_of_group(&page->tables, group, true);
    if (gallery->tiles.length > 0) {
        add_plans(&page->body, group, gallery);
    }
    add_settings(page, group);
    buffer_add(&page->body, "</details>\n");
}

static bool add_groups(Page *page, bool open_first, Database *database, Error *error) {
    const Groups *groups = &page->report->groups;
    int stride = (groups->count + MOST_GALLERIES - 1) / MOST_GALLERIES;
    buffer_add(&page->body,
               "<h2>Rankings and plans</h2>\n<p class=\"note\">The best comes first. ≫ is much "
               "better than, &gt; better than, and ≈ not told apart from.");
    if (stride > 1) {
        buffer_printf(&page->body,
                      " Plans are drawn for one in %d of these %d groups; <code>--svg</code> "
                      "draws them all.",
                      stride, groups->count);
    }
    buffer_add(&page->body, "</p>\n");
    bool drawn = true;
    for (int i = 0; drawn && i < groups->count; i++) {
        Gallery gallery = {0};
        drawn = i % stride != 0 ||
                gallery_draw(&gallery, &groups->items[i], page->style.bare, database, error);
        add_group(page, &groups->items[i], &gallery, open_first && i == 0);
        gallery_free(&gallery);
    }
    return drawn;
}

bool present_page(const Report *report, Style style, Database *database, const char *path,
                  Error *error) {
    Page page = {report, style, .tables = {.write = write_markup, .context = &page.body}};
    for (int i = 0; i < report->warnings.count; i++) {
        markup_element(&page.body, "p class=\"warning\"", report->warnings.items[i]);
    }
    add_maps(&page);
    bool written = add_groups(&page, add_curves(&page) + report->maps.count == 0, database, error);
    write_markup(&page.body, "Provenance", &report->provenance);
    OWNED Buffer whole = {0};
    markup_fill(&whole, (const char *)template,
                (Slot[]){{"{{body}}", buffer_add, page.body.bytes}, {0}});
    written = written && output_write(path, &whole, report->request->database_path, error);
    tables_finish(&page.tables);
    buffer_free(&page.body);
    return written;
}
