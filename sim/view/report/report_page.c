/* The report as one page, with its figures inside it and no script. */
#include "sim/view/report/report_files.h"

#include <math.h>

#include "sim/view/markup.h"
#include "sim/view/pages.h"
#include "sim/view/report/figures.h"
#include "sim/view/report/gallery.h"
#include "sim/view/table.h"
#include "store/output.h"

/* Maps are most of a page's weight, so of a large study only this many groups get them. */
enum { MOST_GALLERIES = 40 };

static void add_number(Buffer *out, const char *text) {
    markup_element(out, "td class=\"number\"", text);
}

static void add_time(Buffer *out, double seconds) {
    add_number(out, duration_format(llround(seconds * SECOND)).text);
}

static void add_facts(Buffer *out, const ReportFacts *facts) {
    buffer_add(out, "<dl>\n");
    for (int i = 0; i < facts->count; i++) {
        buffer_add(out, "<div>");
        markup_element(out, "dt", facts->items[i].name);
        markup_element(out, "dd", facts->items[i].value);
        buffer_add(out, "</div>\n");
    }
    buffer_add(out, "</dl>\n");
}

static void begin_fold(Buffer *out, const char *title, const char *gist, bool open) {
    buffer_printf(out, "<details%s>\n<summary>", open ? " open" : "");
    markup_element(out, "b", title);
    buffer_add(out, " ");
    markup_element(out, "span", gist);
    buffer_add(out, "</summary>\n");
}

static void add_panels(Buffer *out, const Curve *curve, CurveKind kind) {
    buffer_add(out, "<div class=\"figures\">\n");
    for (int panel = 0; panel < figures_panel_count(curve, kind); panel++) {
        figures_draw_curve(out, curve, kind, (Panel)panel);
    }
    buffer_add(out, "</div>\n");
}

static void add_size_curves(Buffer *out, const Curves *curves) {
    const char *heading = "<h2>Ratio against size</h2>\n";
    for (int i = 0; i < curves->count; i++) {
        if (figures_panel_count(&curves->items[i], AGAINST_SIZE) > 0) {
            buffer_add(out, heading);
            heading = "";
            add_panels(out, &curves->items[i], AGAINST_SIZE);
        }
    }
}

static void add_rankings(Buffer *out, const Curve *curve) {
    buffer_add(out, "<div class=\"scroll\"><table>\n"
                    "<tr><th class=\"number\">limit</th><th>ranking</th></tr>\n");
    for (int i = 0; i < curve->rankings.count; i++) {
        buffer_add(out, "<tr>");
        add_time(out, curve->series.items[0].points.items[i].x);
        markup_element(out, "td", curve->rankings.items[i]);
        buffer_add(out, "</tr>\n");
    }
    buffer_add(out, "</table></div>\n");
}

/* There is one for each size, so only the last is unfolded. */
static void add_limit_curves(Buffer *out, const Curves *curves) {
    int last = curves->count - 1;
    while (last >= 0 && figures_panel_count(&curves->items[last], AGAINST_LIMIT) == 0) {
        last--;
    }
    buffer_add(out, last >= 0 ? "<h2>Ratio against time limit</h2>\n" : "");
    for (int i = 0; i <= last; i++) {
        const Curve *curve = &curves->items[i];
        if (figures_panel_count(curve, AGAINST_LIMIT) > 0) {
            begin_fold(out, curve->title, curve->crossover.text, i == last);
            add_panels(out, curve, AGAINST_LIMIT);
            add_rankings(out, curve);
            buffer_add(out, "</details>\n");
        }
    }
}

static void add_estimate(Buffer *out, Estimate estimate) {
    if (!isfinite(estimate.value)) {
        add_number(out, "–");
        return;
    }
    buffer_printf(out, "<td class=\"number\">%.3f", estimate.value);
    if (isfinite(estimate.low)) {
        buffer_printf(out, " <span class=\"note\">%.3f–%.3f</span>", estimate.low, estimate.high);
    }
    buffer_add(out, "</td>");
}

static void add_row(Buffer *out, const ReportRow *row, bool many) {
    buffer_add(out, "<tr>");
    markup_element(out, "td", row->mechanism);
    add_estimate(out, row->ratio.median);
    if (many) {
        add_estimate(out, row->ratio.decile9);
        if (isfinite(row->p_value)) {
            buffer_printf(out, "<td class=\"number\">%.2g</td>", row->p_value);
        } else {
            add_number(out, "–");
        }
    }
    add_number(out, table_length_text(row->total_length).text);
    add_number(out, table_length_text(row->longest_route).text);
    add_time(out, row->virtual_time_s);
    buffer_printf(out, "<td class=\"number\">%.0f</td><td class=\"number\">%d of %d</td></tr>\n",
                  row->messages, row->limited, row->runs);
}

static void add_table(Buffer *out, const ReportGroup *group) {
    static const char *const one[] = {"ratio", NULL};
    static const char *const several[] = {"median ratio", "ninth decile", "p against next", NULL};
    static const char *const rest[] = {"total",    "longest route", "virtual time",
                                       "messages", "out of time",   NULL};
    bool many = group->instances > 1;
    const char *const *const headings[] = {many ? several : one, rest};
    buffer_add(out, "<div class=\"scroll\"><table>\n<tr><th>mechanism</th>");
    for (int part = 0; part < 2; part++) {
        for (const char *const *heading = headings[part]; *heading != NULL; heading++) {
            markup_element(out, "th class=\"number\"", *heading);
        }
    }
    buffer_add(out, "</tr>\n");
    for (int i = 0; i < group->rows.count; i++) {
        add_row(out, &group->rows.items[i], many);
    }
    buffer_add(out, "</table></div>\n");
    if (many) {
        buffer_printf(out,
                      "<p class=\"note\">Over %d instances, with 95 %% bootstrap intervals. "
                      "Totals, times and messages are medians.</p>\n",
                      group->instances);
    }
}

static void add_plans(Buffer *out, const Showcase *showcase, const Gallery *gallery) {
    buffer_add(out, "<h3>Plans side by side</h3>\n<p class=\"note\">");
    markup_text(out, showcase->title);
    buffer_printf(out, ". %s</p>\n<div class=\"figures plans\">\n%s</div>\n", gallery->key.bytes,
                  gallery->tiles.bytes);
    buffer_add(out, "<p class=\"note\">For <code>sim replay</code> and <code>sim export</code>: ");
    for (int i = 0; i < showcase->runs.count; i++) {
        buffer_add(out, i > 0 ? ", " : "");
        markup_text(out, showcase->runs.items[i].mechanism);
        buffer_add(out, " is run ");
        buffer_add_int(out, showcase->runs.items[i].id);
    }
    buffer_add(out, ".</p>\n");
}

static void add_group(Buffer *out, const ReportGroup *group, const Gallery *gallery, bool open) {
    begin_fold(out, group->title, group->ranking, open);
    add_table(out, group);
    buffer_add(out, "<div class=\"figures\">\n");
    figures_draw_ranking(out, group);
    buffer_printf(out, "%s</div>\n", buffer_text(&gallery->progress));
    if (gallery->tiles.length > 0) {
        add_plans(out, &group->showcase, gallery);
    }
    buffer_add(out, "<h3>Settings</h3>\n");
    add_facts(out, &group->settings);
    buffer_add(out, "</details>\n");
}

static bool add_groups(Buffer *out, const Report *report, Database *database, Error *error) {
    int count = report->groups.count;
    int stride = (count + MOST_GALLERIES - 1) / MOST_GALLERIES;
    buffer_add(out,
               "<h2>Rankings and plans</h2>\n<p class=\"note\">The best comes first. ≫ is much "
               "better than, &gt; better than, and ≈ not told apart from.");
    if (stride > 1) {
        buffer_printf(out,
                      " Plans are drawn for one in %d of these %d groups; <code>--svg</code> "
                      "draws them all.",
                      stride, count);
    }
    buffer_add(out, "</p>\n");
    bool drawn = true;
    for (int i = 0; drawn && i < count; i++) {
        const ReportGroup *group = &report->groups.items[i];
        Gallery gallery = {0};
        drawn = (count - 1 - i) % stride != 0 ||
                gallery_draw(&gallery, &group->showcase, database, error);
        add_group(out, group, &gallery, i == count - 1);
        gallery_free(&gallery);
    }
    return drawn;
}

bool report_write_html(const Report *report, Database *database, const char *database_path,
                       const char *path, Error *error) {
    Buffer body = {0};
    for (int i = 0; i < report->warnings.count; i++) {
        markup_element(&body, "p class=\"warning\"", report->warnings.items[i]);
    }
    /* A study opens with its curves, and a single comparison with its result. */
    bool single = report->groups.count == 1;
    bool written = !single || add_groups(&body, report, database, error);
    add_size_curves(&body, &report->size_curves);
    add_limit_curves(&body, &report->limit_curves);
    written = written && (single || add_groups(&body, report, database, error));
    buffer_add(&body, "<h2>Provenance</h2>\n");
    add_facts(&body, &report->provenance);

    Buffer page = {0};
    pages_report(&page, body.bytes);
    written = written && output_write(path, &page, database_path, error);
    buffer_free(&page);
    buffer_free(&body);
    return written;
}
