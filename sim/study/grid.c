#include "sim/study/grid.h"

#include <string.h>
#include <unistd.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"

#define DEFAULT_MECHANISMS "benevolent"

/* The runs of one section. An axis without values leaves the default. */
typedef struct {
    const Section *section; /* NULL if the study has none */
    char *label;
    Values axes[GRID_AXES];
    int first; /* run number */
    int runs_per_instance;
} Block;

typedef struct {
    char *path;
    CityFile *cities;
} OpenFile;

struct Grid {
    const Study *study;
    Block *blocks;
    int block_count;
    int count;
    struct {
        OpenFile *items;
        int count;
        int capacity;
    } files;
    Buffer notes;

    Instance *instance; /* the last one built */
    uint64_t instance_hash;
    int instance_first; /* the number of its first run */
};

static const CityFile *find_file(const Grid *grid, const char *path) {
    for (int i = 0; i < grid->files.count; i++) {
        if (strcmp(grid->files.items[i].path, path) == 0) {
            return grid->files.items[i].cities;
        }
    }
    return NULL;
}

/* Reads each file on the axis, and leaves there its path from the working directory. */
static bool read_files(Grid *grid, Block *block, Error *error) {
    const Entry *entry = study_entry(grid->study, block->section, KEY_CITIES);
    for (int i = 0; i < block->axes[KEY_CITIES].count; i++) {
        ValueItem *item = &block->axes[KEY_CITIES].items[i];
        char *path = study_path(grid->study, entry, item->text);
        free(item->text);
        item->text = path;
        if (find_file(grid, path) != NULL) {
            continue;
        }
        CityFile *cities = city_file_read(path, &(ReadOptions){0}, error);
        if (cities == NULL) {
            return entry->line > 0 && study_blame(grid->study, entry, KEY_CITIES, error);
        }
        APPEND(&grid->files, (OpenFile){alloc_string(path), cities});
        buffer_add(&grid->notes, city_file_notes(cities));
    }
    return true;
}

/* A file's name may hold a comma. */
static bool names_one_file(const Study *study, const Entry *entry) {
    char *path = study_path(study, entry, entry->text);
    bool exists = access(path, F_OK) == 0;
    free(path);
    return exists;
}

static bool parse_axis(const Study *study, Block *block, Key key, bool lists, Error *error) {
    const Entry *entry = study_entry(study, block->section, key);
    if (entry == NULL) {
        return key != KEY_MECH ||
               key_parse(key, DEFAULT_MECHANISMS, lists, &block->axes[key], error);
    }
    lists = lists && !(key == KEY_CITIES && names_one_file(study, entry));
    return key_parse(key, entry->text, lists, &block->axes[key], error) ||
           study_blame(study, entry, key, error);
}

/* In floating point, as the product may be past any integer. */
static double combinations(const Block *block, int first_axis) {
    double product = 1;
    for (int axis = first_axis; axis < GRID_AXES; axis++) {
        product *= block->axes[axis].length > 0 ? (double)block->axes[axis].length : 1;
    }
    return product;
}

static char *label_of(const Study *study, const Section *section) {
    if (study->path == NULL) {
        return NULL;
    }
    const char *slash = strrchr(study->path, '/');
    const char *name = slash != NULL ? slash + 1 : study->path;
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
        for (int axis = 0; axis < GRID_AXES; axis++) {
            if (!parse_axis(study, block, (Key)axis, lists, error)) {
                return false;
            }
        }
        count += combinations(block, 0);
    }
    if (count > MAX_RUNS) {
        return USER_ERROR(error, "the sweep has %.15g runs, over the limit of %d; split it", count,
                          MAX_RUNS);
    }
    for (int i = 0; i < grid->block_count; i++) {
        Block *block = &grid->blocks[i];
        block->first = grid->count;
        block->runs_per_instance = (int)combinations(block, INSTANCE_AXES);
        grid->count += (int)combinations(block, 0);
        if (!read_files(grid, block, error)) {
            return false;
        }
    }
    return true;
}

Grid *grid_new(const Study *study, bool lists, Error *error) {
    Grid *grid = NEW(Grid);
    grid->study = study;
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
        for (int axis = 0; axis < GRID_AXES; axis++) {
            values_free(&grid->blocks[i].axes[axis]);
        }
    }
    for (int i = 0; i < grid->files.count; i++) {
        free(grid->files.items[i].path);
        city_file_free(grid->files.items[i].cities);
    }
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
    return find_file(grid, "-") != NULL;
}

static bool choose_run(Grid *grid, const Block *block, int number, GridRun *run, Error *error) {
    Choices choices = {.settings = settings_default()};
    const char *path = NULL;
    int64_t rest = number - block->first;
    for (int axis = GRID_AXES - 1; axis >= 0; axis--) {
        const Values *values = &block->axes[axis];
        if (values->length == 0) {
            continue;
        }
        ValueText room;
        const char *value = values_at(values, rest % values->length, &room);
        rest /= values->length;
        if (axis == KEY_CITIES) {
            path = value;
        } else if (!key_apply((Key)axis, value, &choices, error)) {
            return false;
        }
    }
    int instance_first = number - (number - block->first) % block->runs_per_instance;
    if (grid->instance == NULL || grid->instance_first != instance_first) {
        instance_free(grid->instance);
        grid->instance =
            instance_build(path != NULL ? find_file(grid, path) : NULL, &choices.instance, error);
        if (grid->instance == NULL) {
            return false;
        }
        grid->instance_hash = instance_hash(grid->instance);
        grid->instance_first = instance_first;
    }
    *run = (GridRun){choices.settings, grid->instance, grid->instance_hash, block->label};
    return settings_check(&run->settings, run->instance, error);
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
