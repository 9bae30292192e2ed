#include "sim/cli/study_options.h"

#include <string.h>

#include "sim/base/words.h"
#include "sim/study/meter.h"

const Option study_options[] = {
    {"cities", 0, "FILE", "A TSPLIB or CSV file of cities; - is stdin"},
    {"generate", 0, "KIND", "Where there is no file: polar (default) or uniform"},
    {"size", 'n', "N",
     "Cities, with the depot; of a file, the first N (default: the whole file, or 37)"},
    {"salesmen", 'm', "M", "Salesmen (default 4, or as the file's salesman column has it)"},
    {"instance", 0, "I", "A file's shift, or a generator's seed (default 0)"},
    {"depot", 0, "NAME", "The depot's name or id (default: the file's own, else the first city)"},
    {"distance", 0, "RULE", "exact (default), or tsplib to round EUC_2D as TSPLIB does"},
    {"mech", 0, "LIST",
     "Mechanisms: norealloc; centr, clusterr, clusters, auction, cnp or p2p with _b or _s; or the "
     "groups benevolent (default), selfish and all"},
    {"models", 0, "FAMILY", "The MILPs: tuned (default) or paper"},
    {"limit", 0, "TIME", "Virtual time, such as 250ms, 10s, 30m or 1h (default 60s)"},
    {"clock", 0, "CLOCK",
     "What a solver call costs: cpu (default), as measured, or work, counted and the same on "
     "every rerun"},
    {"latency", 0, "TIME", "How long each message takes (default 0)"},
    {"ca-speed", 0, "X", "How many times faster the central authority computes (default 1)"},
    {"agent-speed", 0, "X", "How many times faster each salesman computes (default 1)"},
    {"memory", 0, "RULE",
     "Whether an exchange clears the memory of offers: reset (default) or keep"},
    {"bids", 0, "BIDS",
     "The bundles that auction_b and cnp_b price: own (default), listed, or K for every set of up "
     "to K cities"},
    {"log", 0, "LEVEL", "full (default), or summary to store no events and solves"},
    {"watchdog", 0, "TIME",
     "Fail a run that gives no sign of life for this much real time (default 5m)"},
    {"json", 0, NULL, "Print one JSON object a line for each run"},
    DATABASE_OPTION,
    {0},
};

static bool take_options(const Arguments *arguments, Study *study, Error *error) {
    for (int i = 0; i < arguments->given_count; i++) {
        const GivenOption *given = &arguments->given[i];
        int key = words_find(key_names, given->option->name);
        if (key >= 0 && !section_set(&study->command_line, (Key)key, given->value, 0, error)) {
            return study_blame(study, &(Entry){0}, (Key)key, error);
        }
    }
    return true;
}

Grid *study_options_read(const Arguments *arguments, bool lists, Study *study, Choices *choices,
                         Error *error) {
    if ((arguments->operand_count > 0 && !study_read(study, arguments->operands[0], error)) ||
        !take_options(arguments, study, error) || !study_choices(study, choices, error)) {
        return NULL;
    }
    if (arguments_get(arguments, "cities") != NULL &&
        arguments_get(arguments, "generate") != NULL) {
        meter_say("--generate is ignored, as --cities names a file");
    }
    Grid *grid = grid_new(study, lists, error);
    for (const char *note = grid != NULL ? grid_notes(grid) : ""; *note != '\0';) {
        int length = (int)strcspn(note, "\n");
        meter_say("%.*s", length, note);
        note += length + (note[length] == '\n');
    }
    return grid;
}
