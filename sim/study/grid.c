#include "sim/study/grid.h"

#include <string.h>
#include <unistd.h>

#include "mech/run/feasible.h"
#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "sim/base/ints.h"
#include "sim/study/programs.h"
#include "store/revisions.h"

/* The runs of one section. An axis without values leaves the default. */
typedef struct {
    const Section *section; /* NULL if the study has none */
    char *label;
    Values axes[MOST_KEYS];
    Ints files;                   /* for each value of `cities`, its place among the grid's files */
    char *fleet, *matrix, *roads; /* paths from the working directory, or NULL */
    int first;                    /* run number */
    int runs_per_instance;
} Block;

typedef struct {
    char *path; /* "" for generated cities beside a fleet or roads */
    ReadOptions options;
    CityFile *cities;
    Roads *roads;
    Duration allowance; /* city_file_longest_allowance, or NOT_YET */
} OpenFile;

struct Grid {
    const Study *study;
    Key cities;
    Setup defaults;
    Block *blocks;
    int block_count;
    int count;
    LIST_OF(OpenFile) files;
    Programs programs;
    Buffer notes;
    bool has_effect[MOST_KEYS];      /* on some run */
    const char *why_idle[MOST_KEYS]; /* of the options that were given, and have none so far */
    int64_t chosen;                  /* how many runs have been looked at */

    Instance *instance; /* the last one built */
    uint64_t instance_hash;
    bool has_mast;
    bool has_wage;
    int capacity;
    int instance_first; /* the number of its first run */
};

static bool same_reading(const ReadOptions *a, const ReadOptions *b) {
    const Setup first = {.reading = *a};
    const Setup second = {.reading = *b};
    FOR_EACH_SETTING(setting) {
        if (setting_compare(setting, &first, &second) != 0) {
            return false;
        }
    }
    return a->with_times == b->with_times && a->with_pickups == b->with_pickups &&
           a->coordinates_given == b->coordinates_given;
}

/* Files on the same roads share them. The caller frees its share. */
static Roads *open_roads(Grid *grid, const ReadOptions *options, Error *error) {
    const ReadOptions wanted = {
        .roads = options->roads, .profile = options->profile, .columns = options->columns};
    FOR_EACH(file, grid->files) {
        const ReadOptions *had = &file->options;
        if (same_reading(&wanted, &(ReadOptions){.roads = had->roads,
                                                 .profile = had->profile,
                                                 .columns = had->columns})) {
            file->roads->sharers++;
            return file->roads;
        }
    }
    return roads_read(options->roads,
                      &(RoadOptions){options->profile, options->columns, &grid->notes}, error);
}

/* Gives its place among the grid's files. It is read once for each way of reading it. */
static bool open_file(Grid *grid, const char *path, const ReadOptions *options, int *place,
                      Error *error) {
    for (*place = 0; *place < grid->files.count; ++*place) {
        const OpenFile *file = &grid->files.items[*place];
        if (strcmp(file->path, path) == 0 && same_reading(&file->options, options)) {
            return true;
        }
    }
    if (strcmp(path, "-") == 0 && grid_reads_stdin(grid)) {
        return USER_ERROR(error, "stdin can be read in one way only; save the cities in a file");
    }
    Roads *roads = NULL;
    if (options->roads != NULL && (roads = open_roads(grid, options, error)) == NULL) {
        return false;
    }
    ReadOptions on_roads = *options;
    on_roads.network = roads;
    CityFile *cities = city_file_read(*path != '\0' ? path : NULL, &on_roads, error);
    if (cities == NULL) {
        roads_free(roads);
        return false;
    }
    APPEND(&grid->files, (OpenFile){alloc_string(path), *options, cities, roads, NOT_YET});
    if (strstr(buffer_text(&grid->notes), city_file_notes(cities)) == NULL) {
        buffer_add(&grid->notes, city_file_notes(cities));
    }
    return true;
}

/* The settings for reading take no lists. A column is read if any of the block's values needs it,
 * and the block is for live mechanisms if a planner refuses any of them. */
static ReadOptions reading_of(const Grid *grid, const Block *block, bool *is_live) {
    Setup setup = grid->defaults;
    Error unused;
    ValueText room;
    for (Key axis = FIRST_AXIS; axis < key_count(); axis++) {
        const Values *values = &block->axes[axis];
        for (int i = 0; i < values->count; i++) {
            setting_parse(key_setting(axis), values_at(values, values->items[i].last, &room),
                          &setup, &unused);
            setup.reading.with_times |= setup.instance.day.kind == DAY_FROM_FILE;
            setup.reading.with_pickups |= setup.instance.pickups == PICKUPS_FILE;
            *is_live = *is_live || setup.instance.pickups != PICKUPS_NONE || block->fleet != NULL ||
                       settings_have_faults(&setup.run) || setup.run.traffic > 0 ||
                       setup.instance.promise > 0 || setup.run.wage > 0;
        }
    }
    setup.reading.coordinates_given = block->axes[key_find("coordinates")].length > 0;
    setup.reading.fleet = block->fleet;
    setup.reading.matrix = block->matrix;
    setup.reading.roads = block->roads;
    return setup.reading;
}

static char *path_of(const Grid *grid, const Block *block, const char *key) {
    const Entry *entry = study_entry(grid->study, block->section, key_find(key));
    return entry != NULL ? study_path(grid->study, entry, entry->text) : NULL;
}

/* Whether all its runs have one. */
static bool has_wage(const Block *block) {
    const Key key = key_find("wage");
    const Values *wages = &block->axes[key];
    Setup setup = {0};
    for (int i = 0; i < wages->count && (i == 0 || setup.run.wage > 0); i++) {
        setting_parse(key_setting(key), values_at(wages, wages->items[i].last, &(ValueText){0}),
                      &setup, &(Error){0});
    }
    return setup.run.wage > 0;
}

static const char *default_mechanisms(const Grid *grid, const Block *block) {
    bool is_live = false;
    reading_of(grid, block, &is_live);
    for (int i = 0; i < block->axes[grid->cities].count; i++) {
        is_live = is_live || city_path_is_folder(block->axes[grid->cities].items[i].text);
    }
    FOR_EACH(place, block->files) {
        is_live = is_live || city_file_has_terms(grid->files.items[*place].cities);
    }
    return has_wage(block) ? "selfish" : is_live ? "live" : "benevolent";
}

static bool read_files(Grid *grid, Block *block, Error *error) {
    const Entry *entry = study_entry(grid->study, block->section, grid->cities);
    const ReadOptions options = reading_of(grid, block, &(bool){false});
    if (entry == NULL && (options.fleet != NULL || options.roads != NULL)) {
        ints_push(&block->files, 0);
        return open_file(grid, "", &options, &block->files.items[0], error);
    }
    for (int i = 0; entry != NULL && i < block->axes[grid->cities].count; i++) {
        int place = 0;
        if (!open_file(grid, block->axes[grid->cities].items[i].text, &options, &place, error)) {
            return entry->line > 0 && study_blame(grid->study, entry, grid->cities, error);
        }
        ints_push(&block->files, place);
    }
    return true;
}

/* Each text is one file, whose name may hold a comma, or else a list. */
static bool parse_files(const Study *study, const Entry *entry, bool lists, Values *files,
                        Error *error) {
    bool valid = true;
    for (int at = 0; valid && at < entry->all.count; at++) {
        const char *text = entry->all.items[at].text;
        OWNED char *path = study_path(study, entry, text);
        Values listed;
        valid =
            key_parse(key_find("cities"), text, lists && access(path, F_OK) != 0, &listed, error);
        for (int i = 0; valid && i < listed.count; i++) {
            OWNED char *file = study_path(study, entry, listed.items[i].text);
            values_add(files, file);
        }
        values_free(&listed);
    }
    return valid &&
           (lists || files->count == 1 ||
            USER_ERROR(error,
                       "a second file, '%.200s', but a run has one; 'sim sweep' takes several",
                       files->items[1].text));
}

static bool parse_axis(const Grid *grid, Block *block, Key key, bool lists, Error *error) {
    const Study *study = grid->study;
    if (key == key_find("param")) {
        return study_params(study, block->section, lists, &block->axes[key], error);
    }
    const Entry *entry = study_entry(study, block->section, key);
    if (entry == NULL) {
        return true;
    }
    return (key == key_find("cities") ? parse_files(study, entry, lists, &block->axes[key], error)
            : key == key_find("mech")
                ? key_parse_mechanisms(entry->text, has_wage(block), &block->axes[key], error)
                : key_parse(key, entry->text, lists, &block->axes[key], error)) ||
           study_blame(study, entry, key, error);
}

/* Under --each, a sweep takes all the instances. */
static bool take_all_instances(const Grid *grid, Block *block, Error *error) {
    int count = 0;
    FOR_EACH(place, block->files) {
        const OpenFile *file = &grid->files.items[*place];
        if (place > block->files.items && city_file_count(file->cities) != count) {
            return USER_ERROR(error,
                              "--each makes %d instances of %.200s, but %d of the file before it; "
                              "give --instance, or sweep each file by itself",
                              city_file_count(file->cities), file->path, count);
        }
        count = city_file_count(file->cities);
    }
    OWNED Buffer range = {0};
    buffer_printf(&range, "0..%d", count - 1);
    Key key = key_find("instance");
    return count == 0 || key_parse(key, range.bytes, true, &block->axes[key], error);
}

/* The axes whose defaults depend on the files. */
static bool fill_axes(const Grid *grid, Block *block, bool lists, Error *error) {
    Key mech = key_find("mech");
    return (block->axes[mech].length > 0 ||
            key_parse_mechanisms(default_mechanisms(grid, block), has_wage(block),
                                 &block->axes[mech], error)) &&
           (!lists || block->axes[key_find("instance")].length > 0 ||
            take_all_instances(grid, block, error));
}

/* In floating point, as the product may be past any integer. */
static double combinations(const Block *block, bool on_one_instance) {
    double product = 1;
    for (Key axis = FIRST_AXIS; axis < key_count(); axis++) {
        bool varies = !on_one_instance || !setting_chooses_instance(key_setting(axis));
        product *= varies && block->axes[axis].length > 0 ? (double)block->axes[axis].length : 1;
    }
    return product;
}

static char *label_of(const Study *study, const Section *section) {
    if (study->path == NULL) {
        return NULL;
    }
    const char *name = basename(study->path);
    const char *dot = strrchr(name, '.');
    Buffer label = {0};
    buffer_append(&label, name, dot != NULL && dot != name ? (size_t)(dot - name) : strlen(name));
    if (section != NULL) {
        buffer_printf(&label, "/%s", section->name);
    }
    return label.bytes;
}

static bool lay_out(Grid *grid, bool lists, Error *error) {
    const Study *study = grid->study;
    double count = 0;
    for (int i = 0; i < grid->block_count; i++) {
        Block *block = &grid->blocks[i];
        block->section = study->sections.count > 0 ? &study->sections.items[i] : NULL;
        block->label = label_of(study, block->section);
        block->fleet = path_of(grid, block, "fleet");
        block->matrix = path_of(grid, block, "matrix");
        block->roads = path_of(grid, block, "roads");
        for (Key axis = FIRST_AXIS; axis < key_count(); axis++) {
            if (!parse_axis(grid, block, axis, lists, error)) {
                return false;
            }
        }
        if (!read_files(grid, block, error) || !fill_axes(grid, block, lists, error)) {
            return false;
        }
        count += combinations(block, false);
    }
    if (count > MAX_RUNS) {
        return USER_ERROR(error, "the sweep has %.15g runs, over the limit of %d; split it", count,
                          MAX_RUNS);
    }
    for (int i = 0; i < grid->block_count; i++) {
        Block *block = &grid->blocks[i];
        block->first = grid->count;
        block->runs_per_instance = (int)combinations(block, true);
        grid->count += (int)combinations(block, false);
        if (!programs_read(&grid->programs, study, block->section, &block->axes[key_find("mech")],
                           error)) {
            return false;
        }
    }
    return true;
}

Grid *grid_new(const Study *study, bool lists, Error *error) {
    Grid *grid = NEW(Grid);
    grid->study = study;
    grid->cities = key_find("cities");
    grid->defaults = setup_default();
    grid->block_count = study->sections.count > 0 ? study->sections.count : 1;
    grid->blocks = NEW_ARRAY(Block, grid->block_count);
    if (!lay_out(grid, lists, error)) {
        grid_free(grid);
        return NULL;
    }
    return grid;
}

void grid_free(Grid *grid) {
    if (grid == NULL) {
        return;
    }
    for (int i = 0; i < grid->block_count; i++) {
        free(grid->blocks[i].label);
        free(grid->blocks[i].fleet);
        free(grid->blocks[i].matrix);
        free(grid->blocks[i].roads);
        ints_free(&grid->blocks[i].files);
        for (Key axis = FIRST_AXIS; axis < key_count(); axis++) {
            values_free(&grid->blocks[i].axes[axis]);
        }
    }
    for (int i = 0; i < grid->files.count; i++) {
        free(grid->files.items[i].path);
        city_file_free(grid->files.items[i].cities);
        roads_free(grid->files.items[i].roads);
    }
    programs_free(&grid->programs);
    free(grid->blocks);
    free(grid->files.items);
    buffer_free(&grid->notes);
    instance_free(grid->instance);
    free(grid);
}

int grid_count(const Grid *grid) {
    return grid->count;
}

const char *grid_notes(const Grid *grid) {
    return buffer_text(&grid->notes);
}

bool grid_reads_stdin(const Grid *grid) {
    for (int i = 0; i < grid->files.count; i++) {
        const OpenFile *file = &grid->files.items[i];
        const char *const paths[] = {file->path, file->options.fleet, file->options.matrix,
                                     file->options.roads};
        for (int p = 0; p < COUNT_OF(paths); p++) {
            if (paths[p] != NULL && strcmp(paths[p], "-") == 0) {
                return true;
            }
        }
    }
    return false;
}

bool grid_look_up_revisions(Grid *grid, Database *database, Error *error) {
    bool sound = true;
    for (int i = 0; sound && i < grid->programs.count; i++) {
        sound = revisions_look_up(database, grid->programs.items[i], error);
    }
    return sound;
}

/* An option is idle only if it is so in every run, which a shard cannot tell. */
static void note_options(Grid *grid, const Block *block, const Setup *setup, const GridRun *run) {
    bool is_last = ++grid->chosen == grid->count;
    for (Key axis = FIRST_AXIS; axis < key_count(); axis++) {
        const char **why = &grid->why_idle[axis];
        if (block->axes[axis].length > 0 && !grid->has_effect[axis]) {
            *why = setting_why_idle(key_setting(axis), setup, run->instance, run->mechanism);
            grid->has_effect[axis] = *why == NULL;
        }
        if (is_last && *why != NULL) {
            buffer_printf(&grid->notes, "--%s has no effect %s\n", key_name(axis), *why);
        }
    }
}

/* Gives the part of the file that the run is on. */
static bool take_files_defaults(const Block *block, OpenFile *open, Setup *setup,
                                const CityFile **part, Error *error) {
    if (setup->instance.day.kind == DAY_FROM_FILE &&
        block->axes[key_find("patience")].length == 0) {
        if (open->allowance == NOT_YET) {
            open->allowance = city_file_longest_allowance(open->cities, setup->instance);
        }
        setup->run.patience = open->allowance > 0 ? open->allowance : setup->run.patience;
    }
    const CityFile *file = *part = city_file_part(open->cities, setup->instance.number, error);
    if (file == NULL) {
        return false;
    }
    for (Key axis = FIRST_AXIS; axis < key_count(); axis++) {
        const char *text = city_file_default(file, key_name(axis));
        if (text != NULL && block->axes[axis].length == 0 &&
            !setting_parse(key_setting(axis), text, setup, error)) {
            return false;
        }
    }
    return true;
}

/* Unless the last one serves. `first` is the number of its first run. */
static bool build_instance(Grid *grid, const CityFile *file, const Setup *setup, int first,
                           Error *error) {
    InstanceChoice choice = setup->instance;
    choice.has_mast = setup->run.range > 0;
    choice.has_wage = setup->run.wage > 0;
    choice.capacity = setup->run.capacity;
    choice.patience = setup->run.patience;
    choice.speed_given = setup->run.travel_speed > 0;
    if (grid->instance != NULL && grid->instance_first == first &&
        grid->has_mast == choice.has_mast && grid->has_wage == choice.has_wage &&
        grid->capacity == choice.capacity) {
        return true;
    }
    instance_free(grid->instance);
    grid->instance = instance_build(file, &choice, error);
    grid->instance_hash = grid->instance != NULL ? instance_hash(grid->instance) : 0;
    /* Every instance is built before any worker starts, so they share this work. */
    if (grid->instance != NULL && grid->instance->roads != NULL) {
        roads_prepare(grid->instance->roads);
    }
    grid->instance_first = first;
    grid->has_mast = choice.has_mast;
    grid->has_wage = choice.has_wage;
    grid->capacity = choice.capacity;
    return grid->instance != NULL;
}

static bool choose_run(Grid *grid, const Block *block, int number, GridRun *run, Error *error) {
    Setup setup = grid->defaults;
    setup.instance.notes = &grid->notes;
    OpenFile *open = block->files.count > 0 ? &grid->files.items[block->files.items[0]] : NULL;
    int64_t rest = number - block->first;
    for (Key axis = key_count() - 1; axis >= FIRST_AXIS; axis--) {
        const Values *values = &block->axes[axis];
        if (values->length == 0) {
            continue;
        }
        int64_t position = rest % values->length;
        rest /= values->length;
        ValueText room;
        if (axis == grid->cities) {
            open = &grid->files.items[block->files.items[position]];
            setup.cities = open->path;
        } else if (key_setting(axis)->type == TYPE_MECHANISM) {
            const Field name = field_text(values_at(values, position, &room));
            setting_restore(key_setting(axis), &name, &setup);
        } else if (!setting_parse(key_setting(axis), values_at(values, position, &room), &setup,
                                  error)) {
            return false;
        }
    }
    const CityFile *file = NULL;
    if (open != NULL && !take_files_defaults(block, open, &setup, &file, error)) {
        return false;
    }
    if (file != NULL && file != open->cities) {
        file_pass_notes(file, &grid->notes);
    }
    if (!build_instance(grid, file, &setup,
                        number - (number - block->first) % block->runs_per_instance, error)) {
        return false;
    }
    *run = (GridRun){.mechanism = programs_find(&grid->programs, setup.run.mechanism),
                     grid->instance,
                     grid->instance_hash,
                     block->label};
    note_options(grid, block, &setup, run);
    if (setup.run.travel_speed > 0 && grid->instance->day.kind != DAY_NONE &&
        !instance_convert_speed(grid->instance, setup.instance.speed_unit, &setup.run.travel_speed,
                                error)) {
        error_prefix(error, "--travel-speed: ");
        return false;
    }
    setup_resolve(&setup, grid->instance);
    run->settings = setup.run;
    if (run->mechanism->program == NULL) { /* so it is one run, whatever the parameters */
        memset(run->settings.params, 0, sizeof run->settings.params);
    }
    return settings_check(run->mechanism, &run->settings, run->instance, error);
}

bool grid_run(Grid *grid, int number, GridRun *run, Error *error) {
    const Block *block = &grid->blocks[grid->block_count - 1];
    while (block->first > number) {
        block--;
    }
    if (choose_run(grid, block, number, run, error)) {
        return true;
    }
    if (block->section != NULL) {
        error_prefix(error, "%s:%d: [%.200s]: ", grid->study->path, block->section->line,
                     block->section->name);
    }
    return false;
}
