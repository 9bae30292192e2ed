#include "sim/study/listing.h"

#include <stdio.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "store/rows.h"

/* Scripts count on these columns. Any other setting follows them, unless it is at its default. */
static const struct {
    const char *heading; /* a setting's name or column */
    int width;           /* below 0 to align left */
} columns[] = {
    {"mechanism", -10},  {"instance", 8}, {"n", 5},     {"m", 4},       {"distance", -8},
    {"models", -6},      {"clock", -5},   {"limit", 8}, {"latency", 8}, {"ca-speed", 8},
    {"agent-speed", 11}, {"memory", -6},  {"bids", -6}, {"repeat", 6},  {"log", -7},
    {"source", 0},
};

static void print_heading(void) {
    printf("%6s %-7s", "number", "state");
    for (int c = 0; c < COUNT_OF(columns); c++) {
        printf(" %*s", columns[c].width, columns[c].heading);
    }
    putchar('\n');
}

static void print_line(int number, const GridRun *run, bool stored) {
    const Setup setup = setup_of(run->instance, &run->settings);
    bool shown[MOST_SETTINGS] = {false};
    SettingText room;
    printf("%6d %-7s", number, stored ? "stored" : "missing");
    for (int c = 0; c < COUNT_OF(columns); c++) {
        const Setting *setting = setting_find(columns[c].heading);
        OWNED char *text = text_printable(setting_text(setting, &setup, &room));
        printf(" %*s", columns[c].width, text);
        shown[setting - setting_table] = true;
    }
    FOR_EACH_SETTING(setting) {
        if (!shown[setting - setting_table] && setting->type != TYPE_TEXT &&
            setting_applies(setting, &setup) && !setting_is_default(setting, &setup)) {
            OWNED char *text = text_printable(setting_text(setting, &setup, &room));
            printf(" %s=%s", setting->name, text);
        }
    }
    putchar('\n');
}

/* The fields are named as the columns of `runs`. */
static void print_json(int number, const GridRun *run, bool stored) {
    const Setup setup = setup_of(run->instance, &run->settings);
    const char *names[MOST_SETTINGS + 1] = {"study"};
    Field fields[MOST_SETTINGS + 1] = {run->study != NULL ? field_text(run->study) : (Field){0}};
    SettingText rooms[MOST_SETTINGS + 1];
    int count = 1;
    FOR_EACH_SETTING(setting) {
        if (setting->column != NULL) {
            names[count] = setting->column;
            fields[count] = setting_field(setting, &setup, &rooms[count]);
            count++;
        }
    }
    OWNED Buffer members = {0};
    row_add_json_members(&members, &(Row){count, names, fields});
    printf("{\"number\":%d,\"stored\":%s,%s}\n", number, stored ? "true" : "false",
           buffer_text(&members));
}

bool listing_print(Grid *grid, const Selection *selection, bool json, Error *error) {
    if (!json) {
        print_heading();
    }
    for (int number = 0; number < grid_count(grid) && !ferror(stdout); number++) {
        GridRun run;
        if (selection->states[number] == STATE_LEFT_OUT) {
            continue;
        }
        if (!grid_run(grid, number, &run, error)) {
            return false;
        }
        (json ? print_json : print_line)(number, &run, selection->states[number] != STATE_MISSING);
    }
    fprintf(json ? stderr : stdout, "%d %s: %d already stored, %d to make\n", selection->chosen,
            selection->chosen == 1 ? "run" : "runs", selection->stored,
            selection->chosen - selection->stored);
    return true;
}
