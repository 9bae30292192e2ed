#include "sim/view/replay/scenery.h"

#include <math.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/view/drawing/layout.h"
#include "sim/view/drawing/look.h"
#include "sim/view/markup.h"
#include "sim/view/replay/survey.h"
#include "sim/view/replay/ways.h"
#include "sim/view/wording.h"

static void add_flag(Buffer *out, const char *key, bool value) {
    buffer_printf(out, "\"%s\":%s,", key, value ? "true" : "false");
}

static void add_names(Buffer *out, const char *key, const char *const *names) {
    buffer_printf(out, "\"%s\":[", key);
    for (int i = 0; names[i] != NULL; i++) {
        markup_json_string(out, i > 0 ? "," : "", names[i]);
    }
    buffer_add(out, "],");
}

static void add_rules(Buffer *out, const Instance *instance, const RunRecord *record) {
    const Settings *settings = &record->summary.settings;
    add_flag(out, "bidsNewLength",
             settings->objective == OBJECTIVE_LONGEST &&
                 survey_declares(record, "bids_new_length"));
    add_flag(out, "isLive", survey_declares(record, "live"));
    add_flag(out, "isDay", instance->day.kind != DAY_NONE);
    add_flag(out, "followsLongest", settings->objective == OBJECTIVE_LONGEST);
    add_flag(out, "fromDepot", instance->starts == STARTS_DEPOT);
    add_flag(out, "toDepot", instance->ends == ENDS_DEPOT);
    buffer_add(out, "\"latency\":");
    buffer_add_int(out, settings->latency);
    buffer_add(out, ",\"timeOfDay\":");
    buffer_add_int(out, instance->time_of_day);
    markup_json_string(out, ",\"unit\":", instance->unit);
    buffer_add(out, ",\n");
}

/* How long a straight line of that length is in the layout, judged by the farthest city. */
static double in_layout(const Instance *instance, const Layout *layout, double length) {
    const Map *map = map_of(instance);
    double farthest = 0;
    double drawn = 0;
    for (int c = 1; length > 0 && c < instance->n; c++) {
        double line = map_straight_line(map, map_position(map, DEPOT), map_position(map, c));
        if (line > farthest) {
            farthest = line;
            drawn = hypot(layout->points[c].x - layout->points[DEPOT].x,
                          layout->points[c].y - layout->points[DEPOT].y);
        }
    }
    return farthest > 0 ? fmin(length / farthest * drawn, 1e3) : 0;
}

static void add_cities(Buffer *out, const Instance *instance, double range) {
    Layout layout = layout_new(instance);
    buffer_printf(out, "\"range\":%.5f,", in_layout(instance, &layout, range));
    buffer_printf(out, "\"width\":%.5f,\"height\":%.5f,\"girth\":%.5f,\"cities\":[", layout.width,
                  layout.height, layout.girth);
    for (int c = 0; c < instance->n; c++) {
        buffer_printf(out, "%s\n{\"x\":%.5f,\"y\":%.5f,\"name\":", c > 0 ? "," : "",
                      layout.points[c].x, layout.points[c].y);
        markup_json_string(out, "", instance->cities[c].name);
        if (layout_has_streets(instance)) {
            buffer_printf(out, ",\"node\":%d", instance->cities[c].node);
        }
        if (instance->cities[c].is_start) {
            buffer_printf(out, ",\"startOf\":%d", instance->cities[c].first_owner);
        }
        if (instance->cities[c].promised != NEVER) {
            buffer_add(out, ",\"promised\":");
            buffer_add_int(out, instance->cities[c].promised);
        }
        buffer_add(out, instance->cities[c].is_pickup ? ",\"isPickup\":true}" : "}");
    }
    buffer_add(out, "],\n");
    ways_write_nodes(out, instance, &layout);
    layout_free(&layout);
}

static void add_look(Buffer *out, const char *name, const char *label, Look look) {
    markup_json_string(out, "{\"name\":", name);
    markup_json_string(out, ",\"label\":", label);
    buffer_printf(out, ",\"colour\":\"%s\",\"dash\":[%s],\"marker\":\"%s\"}", look.colour,
                  look.dash, look.marker);
}

/* With a wage, the whole day's: by salesman, and by an order's city. */
static void add_books(Buffer *out, const RunRecord *record) {
    bool has_wage = record->summary.settings.wage > 0;
    buffer_add(out, "\"books\":[");
    for (int s = 0; has_wage && s < record->plan.m; s++) {
        const AgentTotals *his = &record->agents[s - CENTRAL_AUTHORITY];
        buffer_printf(out, "%s{\"wage\":%.9g,\"pay\":%.9g,\"cost\":%.9g,\"refusals\":%d}",
                      s > 0 ? ",\n" : "", his->wage, his->pay, his->cost, his->refusals);
    }
    buffer_add(out, "],\"deals\":{");
    for (int i = 0; has_wage && i < record->visits.count; i++) {
        const Visit *visit = &record->visits.items[i];
        buffer_printf(out, "%s\"%d\":{\"offers\":%d", i > 0 ? ",\n" : "", visit->city,
                      visit->offers);
        buffer_printf(out, visit->has_price ? ",\"price\":%.9g}" : "}", visit->price);
    }
    buffer_add(out, "},\n");
}

static void add_agents(Buffer *out, const Instance *instance, int first) {
    buffer_add(out, "\"depot\":");
    add_look(out, "depot", "depot", look_of_depot());
    buffer_printf(out, ",\"firstAgent\":%d,\"agents\":[", first);
    if (first == CENTRAL_AUTHORITY) {
        add_look(out, "central authority", "central authority", look_of_depot());
    }
    for (int a = 0; a < instance->m; a++) {
        buffer_add(out, a > first ? ",\n" : "");
        Phrase label = wording_named_agent(instance, a);
        /* Where there is little room, the name from his file stands alone. */
        bool is_named = strcmp(label.text, wording_agent(a).text) != 0;
        add_look(out, is_named ? instance->salesman_names[a] : label.text, label.text,
                 look_of_salesman(a));
    }
    buffer_add(out, "],\n");
}

static void add_chart(Buffer *out, const Chart *chart) {
    if (chart == NULL) {
        buffer_add(out, "null");
        return;
    }
    buffer_add(out, "{");
    add_names(out, "states", chart->states);
    buffer_add(out, "\"transitions\":[");
    for (int i = 0; i < chart->transition_count; i++) {
        const Transition *row = &chart->transitions[i];
        buffer_printf(out, "%s\n{\"from\":%d,\"to\":%d,\"signal\":", i > 0 ? "," : "", row->from,
                      row->to);
        markup_json_string(out, "", row->signal != WHEN_FREE ? chart->signals[row->signal] : "");
        markup_json_string(out, ",\"guard\":", row->guard != NULL ? row->guard_name : "");
        markup_json_string(out, ",\"action\":", row->action != NULL ? row->action_name : "");
        buffer_add(out, "}");
    }
    buffer_add(out, "]}");
}

/* Only the tables that did run: for another revision, the page draws what the log shows. */
static void add_charts(Buffer *out, const RunSummary *summary) {
    const Mechanism *mechanism =
        mechanism_find_revision(summary->settings.mechanism, summary->revision);
    buffer_add(out, "\"authorityChart\":");
    add_chart(out, mechanism != NULL ? mechanism->authority : NULL);
    buffer_add(out, ",\n\"salesmanChart\":");
    add_chart(out, mechanism != NULL ? mechanism->salesman : NULL);
}

void scenery_write(Buffer *out, const Instance *instance, const RunRecord *record) {
    add_names(out, "kinds", event_kind_names);
    add_rules(out, instance, record);
    add_books(out, record);
    add_cities(out, instance, record->summary.settings.range);
    add_agents(out, instance, survey_first_agent(record));
    add_charts(out, &record->summary);
}
