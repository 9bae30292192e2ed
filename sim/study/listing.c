#include "sim/study/listing.h"

#include <jansson.h>
#include <stdio.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"

static void print_heading(void) {
    printf("%6s %-7s %-10s %8s %5s %4s %-8s %-6s %-5s %8s %8s %8s %11s %-6s %-6s %6s %-7s %s\n",
           "number", "state", "mechanism", "instance", "n", "m", "distance", "models", "clock",
           "limit", "latency", "ca-speed", "agent-speed", "memory", "bids", "repeat", "log",
           "source");
}

static void print_line(int number, const GridRun *run, bool stored) {
    const Settings *settings = &run->settings;
    const Instance *instance = run->instance;
    char *source = text_printable(instance->source);
    printf("%6d %-7s %-10s %8d %5d %4d %-8s %-6s %-5s %8s %8s %8g %11g %-6s %-6s %6d %-7s %s\n",
           number, stored ? "stored" : "missing", settings->mechanism, instance->number,
           instance->n, instance->m, distance_rule_names[instance->distance_rule],
           family_names[settings->models], solver_clock_names[settings->clock],
           duration_format(settings->limit).text, duration_format(settings->latency).text,
           settings->ca_speed, settings->agent_speed, memory_rule_names[settings->memory],
           settings_bids_text(settings->bids).text, settings->repeat,
           log_level_names[settings->log], source);
    free(source);
}

/* A file's name need not be UTF-8, which JSON must be. */
static json_t *json_name(const char *name) {
    if (name == NULL || text_is_utf8(name)) {
        return name != NULL ? json_string(name) : json_null();
    }
    char *printable = text_printable(name);
    json_t *string = json_string(printable);
    free(printable);
    return string;
}

/* The fields are named as the columns of `runs`. */
static void print_json(int number, const GridRun *run, bool stored) {
    const Settings *settings = &run->settings;
    const Instance *instance = run->instance;
    json_t *line = json_pack(
        "{si sb so ss so si si si ss ss ss sf sf sf sf ss ss si ss}", "number", number, "stored",
        stored, "study", json_name(run->study), "mechanism", settings->mechanism, "source",
        json_name(instance->source), "instance", instance->number, "n", instance->n, "m",
        instance->m, "distance", distance_rule_names[instance->distance_rule], "models",
        family_names[settings->models], "clock", solver_clock_names[settings->clock], "limit_s",
        duration_seconds(settings->limit), "latency_s", duration_seconds(settings->latency),
        "ca_speed", settings->ca_speed, "agent_speed", settings->agent_speed, "memory",
        memory_rule_names[settings->memory], "bids", settings_bids_text(settings->bids).text,
        "repeat", settings->repeat, "log", log_level_names[settings->log]);
    if (line == NULL) {
        alloc_fail();
    }
    json_dumpf(line, stdout, JSON_COMPACT | JSON_REAL_PRECISION(15));
    putchar('\n');
    json_decref(line);
}

bool listing_print(Grid *grid, const Selection *selection, bool json, Error *error) {
    if (!json) {
        print_heading();
    }
    for (int number = 0; number < grid_count(grid) && !ferror(stdout); number++) {
        GridRun run;
        if (!selection_chosen(selection, number)) {
            continue;
        }
        if (!grid_run(grid, number, &run, error)) {
            return false;
        }
        (json ? print_json : print_line)(number, &run, !selection_missing(selection, number));
    }
    fprintf(json ? stderr : stdout, "%d %s: %d already stored, %d to make\n", selection->chosen,
            selection->chosen == 1 ? "run" : "runs", selection->stored,
            selection->chosen - selection->stored);
    return true;
}
