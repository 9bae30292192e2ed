/* `sim export`: one run's routes, for other programs. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/base/words.h"
#include "sim/cli/command.h"
#include "sim/cli/stored.h"
#include "sim/study/meter.h"
#include "sim/view/run/export.h"
#include "store/output.h"

static const Option options[] = {
    {"format", 0, "FORMAT",
     "csv, geojson, tour (TSPLIB) or svg (default: by the ending of --output, else csv)"},
    {"output", 'o', "FILE", "Write here instead of to standard output"},
    DATABASE_OPTION,
    {0},
};

/* Without its dot, or "". */
static const char *ending_of(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot != NULL && strchr(dot, '/') == NULL ? dot + 1 : "";
}

static bool choose_format(const char *name, const char *path, int *format, Error *error) {
    if (name != NULL) {
        return words_choose(export_format_names, "format", name, format, error);
    }
    int implied = words_find(export_format_names, ending_of(path));
    *format = implied >= 0 ? implied : EXPORT_CSV;
    return true;
}

/* Other programs go by a file's ending. */
static void note_other_ending(const char *path, int format) {
    const char *ending = ending_of(path);
    const char *name = export_format_names[format];
    bool fits = strcasecmp(ending, name) == 0 ||
                (format == EXPORT_GEOJSON && strcasecmp(ending, "json") == 0);
    if (ending[0] != '\0' && !fits) {
        meter_say("note: the file's name ends in .%s, but it was written as %s; the formats are "
                  "csv, geojson, tour and svg, and --format chooses one",
                  ending, name);
    }
}

static bool check_plan(const StoredRun *run, Error *error) {
    if (!stored_check_plan(run, error)) {
        return false;
    }
    if (!plan_check(&run->record.plan, run->instance, error)) {
        error->kind = ERROR_SYSTEM;
        error_prefix(error, "run %" PRId64 ": the stored plan is damaged: ", run->id);
        return false;
    }
    return true;
}

static bool export_run(const Arguments *arguments, Error *error) {
    const char *path = arguments_get(arguments, "output");
    path = path != NULL ? path : "-";
    int format;
    if (!choose_format(arguments_get(arguments, "format"), path, &format, error)) {
        return false;
    }
    StoredRun run;
    OWNED Buffer content = {0};
    bool done = stored_load(arguments, LOG_SUMMARY, &run, error) && check_plan(&run, error);
    if (done) {
        export_plan(&content, (ExportFormat)format, run.instance, &run.record);
        done = output_write(path, &content, arguments_database(arguments), error);
    }
    if (done) {
        note_other_ending(path, format);
    }
    stored_free(&run);
    return done;
}

const Command command_export = {
    .name = "export",
    .operands = "RUN",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Write a run's routes as CSV, GeoJSON, a TSPLIB tour or an SVG map",
    .options = options,
    .examples = "  sim export last\n"
                "  sim export 3 --format geojson > routes.geojson\n"
                "  sim export last -o map.svg\n",
    .run = export_run,
};
