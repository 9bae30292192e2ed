#include "sim/view/wording.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/base/utf8.h"
#include "sim/view/markup.h"
#include "sim/view/table.h"
#include "store/settings.h"

enum { MOST_LETTERS = 30 };

Phrase wording_agent(int agent) {
    Phrase name = {""};
    if (agent >= 0) {
        snprintf(name.text, sizeof name.text, "salesman %d", agent);
    } else if (agent == CENTRAL_AUTHORITY) {
        name = (Phrase){"CA"};
    }
    return name;
}

Phrase wording_named_agent(const Instance *instance, int agent) {
    const char *name = agent >= 0 ? instance->salesman_names[agent] : NULL;
    char number[16];
    snprintf(number, sizeof number, "%d", agent);
    if (name == NULL || strcmp(name, number) == 0) {
        return wording_agent(agent);
    }
    OWNED char *printable = text_printable(name);
    const char *end = printable;
    for (int letters = 0; *end != '\0' && letters < MOST_LETTERS; letters++) {
        uint32_t code = 0;
        end += utf8_read(end, &code);
    }
    Phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "salesman %d (%.*s%s)", agent, (int)(end - printable),
             printable, *end != '\0' ? "…" : "");
    return phrase;
}

Phrase wording_length(const Instance *instance, double length) {
    Phrase phrase;
    OWNED char *unit = text_printable(isnan(length) ? "" : instance->unit);
    snprintf(phrase.text, sizeof phrase.text, "%s%s%s", table_length_text(length).text,
             unit[0] != '\0' ? " " : "", unit);
    return phrase;
}

Phrase wording_time(Duration time) {
    Phrase phrase;
    long long seconds = (time + SECOND / 2) / SECOND;
    if (seconds < 120) {
        snprintf(phrase.text, sizeof phrase.text, "%s", duration_format(time).text);
    } else if (seconds < 3600) {
        snprintf(phrase.text, sizeof phrase.text, "%lldm %02llds", seconds / 60, seconds % 60);
    } else {
        snprintf(phrase.text, sizeof phrase.text, "%lldh %02lldm %02llds", seconds / 3600,
                 seconds / 60 % 60, seconds % 60);
    }
    return phrase;
}

Phrase wording_moment(const Instance *instance, Duration time) {
    if (instance->time_of_day == NO_TIME_OF_DAY) {
        return wording_time(time);
    }
    Phrase phrase;
    long long seconds = (instance->time_of_day + time + SECOND / 2) / SECOND;
    snprintf(phrase.text, sizeof phrase.text, "%02lld:%02lld:%02lld +%lldd", seconds / 3600 % 24,
             seconds / 60 % 60, seconds % 60, seconds / 86400);
    phrase.text[seconds < 86400 ? strlen("00:00:00") : strlen(phrase.text)] = '\0';
    return phrase;
}

Phrase wording_seconds(double seconds) {
    return seconds >= 0 && seconds <= duration_seconds(DURATION_MAX)
               ? wording_time(llround(seconds * (double)SECOND))
               : (Phrase){"-"};
}

void wording_reading(Buffer *out, const Instance *instance) {
    buffer_add(out, "The depot is '");
    markup_plain(out, instance->cities[DEPOT].name);
    buffer_add(out, "'. Distances are ");
    switch (instance->metric) {
    case METRIC_EUCLIDEAN:
        buffer_add(out, "straight lines on the plane");
        break;
    case METRIC_GREAT_CIRCLE:
        buffer_add(out, "great circles");
        break;
    case METRIC_EXPLICIT:
        buffer_printf(out, "from the %s matrix", instance->symmetric ? "symmetric" : "asymmetric");
        break;
    case METRIC_ROADS:
        buffer_add(out, "the shortest ways on roads");
        break;
    default:
        buffer_printf(out, "TSPLIB's %s, rounded", metric_names[instance->metric]);
    }
    buffer_add(out, ", in ");
    markup_plain(out, instance->unit[0] != '\0' ? instance->unit : "the input's own unit");
    buffer_add(out, ".");
}

void wording_driving(Buffer *out, const Instance *instance, const Settings *settings) {
    bool varies = false;
    for (int c = 0; c < instance->n; c++) {
        varies = varies || instance->cities[c].service != COMMON_SERVICE ||
                 (c < instance->m && instance->shifts != NULL && instance->shifts[c].speed > 0);
    }
    buffer_printf(out, "The salesmen drive %s an hour and stay %s at each order%s.",
                  wording_length(instance, settings->travel_speed).text,
                  wording_time(settings->service).text,
                  varies ? ", unless a file says otherwise" : "");
}

/* A folder of files may have set them, so the user need not know them. */
void wording_live_rules(Buffer *out, const Instance *instance, const Settings *settings) {
    const Setup setup = setup_of(instance, settings);
    buffer_add(out, "The score is the mean wait, with a missed order as twice the patience");
    if (instance_terms(instance) & HAS_PROMISES) {
        buffer_printf(out, ", and %s more for a broken promise",
                      wording_time(settings->late_cost).text);
    }
    buffer_add(out, settings->wage > 0 ? ", plus the pay for an order, turned into time" : "");
    const char *separator = ". Settings: ";
    FOR_EACH_SETTING(setting) {
        SettingText room;
        if (setting_is_live(setting) && !setting_is_default(setting, &setup)) {
            buffer_printf(out, "%s%s %s", separator, setting->name,
                          setting_text(setting, &setup, &room));
            separator = ", ";
        }
    }
    buffer_add(out, ".");
}

void wording_each_value(Buffer *out, const Instance *instance) {
    if (instance->each_value != NULL) {
        buffer_add(out, " (");
        markup_plain(out, instance->each_value);
        buffer_add(out, ")");
    }
}

void wording_run(Buffer *out, const Instance *instance, const RunSummary *summary) {
    markup_plain(out, summary->settings.mechanism);
    buffer_add(out, " on ");
    markup_plain(out, instance->source);
    if (instance->number != 0) {
        buffer_printf(out, ", instance %d", instance->number);
    }
    wording_each_value(out, instance);
    buffer_printf(out, ", n = %d, m = %d", instance->n, instance->m);
}

void wording_lengths(Buffer *out, const Instance *instance, Objective objective, Lengths lengths) {
    if (objective == OBJECTIVE_LONGEST) {
        buffer_printf(out, "longest route %s, ", wording_length(instance, lengths.longest).text);
    }
    buffer_printf(out, "total %s", wording_length(instance, lengths.total).text);
}

void wording_score(Buffer *out, const Instance *instance, const RunSummary *summary) {
    if (!isnan(summary->mean_wait)) {
        buffer_printf(out, "mean wait %s, ", wording_seconds(summary->mean_wait).text);
    }
    if (summary->missed > 0) {
        buffer_printf(out, "%d missed, ", summary->missed);
    }
    wording_lengths(out, instance, summary->settings.objective,
                    (Lengths){summary->total_length, summary->longest_route});
}

const char *wording_positions(const Instance *instance) {
    if (instance->roads != NULL && instance->roads->from_osm) {
        return "© OpenStreetMap contributors";
    }
    return instance->has_positions ? "" : "Positions are computed from the distances.";
}
