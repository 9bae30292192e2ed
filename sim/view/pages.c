#include "sim/view/pages.h"

#include "sim/base/alloc.h"
#include "sim/view/markup.h"

static const unsigned char page_css[] = {
#include "sim/view/pages/page.css.inc"
};
static const unsigned char replay_html[] = {
#include "sim/view/pages/replay.html.inc"
};
static const unsigned char replay_css[] = {
#include "sim/view/pages/replay.css.inc"
};
static const unsigned char run_js[] = {
#include "sim/view/pages/run.js.inc"
};
static const unsigned char canvas_js[] = {
#include "sim/view/pages/canvas.js.inc"
};
static const unsigned char map_js[] = {
#include "sim/view/pages/map.js.inc"
};
static const unsigned char lanes_js[] = {
#include "sim/view/pages/lanes.js.inc"
};
static const unsigned char panels_js[] = {
#include "sim/view/pages/panels.js.inc"
};
static const unsigned char round_js[] = {
#include "sim/view/pages/round.js.inc"
};
static const unsigned char chart_js[] = {
#include "sim/view/pages/chart.js.inc"
};
static const unsigned char day_js[] = {
#include "sim/view/pages/day.js.inc"
};
static const unsigned char day_layer_js[] = {
#include "sim/view/pages/day_layer.js.inc"
};
static const unsigned char tables_js[] = {
#include "sim/view/pages/tables.js.inc"
};
static const unsigned char player_js[] = {
#include "sim/view/pages/player.js.inc"
};
static const unsigned char report_html[] = {
#include "sim/view/pages/report.html.inc"
};
static const unsigned char report_js[] = {
#include "sim/view/pages/report.js.inc"
};
static const unsigned char report_css[] = {
#include "sim/view/pages/report.css.inc"
};

void pages_replay(Buffer *out, const char *title, const char *facts, const char *data) {
    Buffer style = {0};
    Buffer script = {0};
    buffer_printf(&style, "%s\n%s", page_css, replay_css);
    const unsigned char *const scripts[] = {run_js,       day_js,    canvas_js, map_js,
                                            lanes_js,     panels_js, round_js,  chart_js,
                                            day_layer_js, tables_js, player_js};
    for (int i = 0; i < COUNT_OF(scripts); i++) {
        buffer_printf(&script, "%s\n", scripts[i]);
    }
    const Slot slots[] = {{"title", title},       {"facts", facts},         {"data", data},
                          {"style", style.bytes}, {"script", script.bytes}, {0}};
    markup_fill(out, (const char *)replay_html, slots);
    buffer_free(&style);
    buffer_free(&script);
}

void pages_report(Buffer *out, const char *body) {
    Buffer style = {0};
    buffer_printf(&style, "%s\n%s", page_css, report_css);
    const Slot slots[] = {
        {"body", body}, {"style", style.bytes}, {"script", (const char *)report_js}, {0}};
    markup_fill(out, (const char *)report_html, slots);
    buffer_free(&style);
}
