#include "sim/study/selection.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/random.h"
#include "sim/base/words.h"

bool selection_parse_shard(const char *text, Filter *filter, Error *error) {
    OWNED char *copy = alloc_string(text);
    char *count = copy;
    const char *index = strsep(&count, "/");
    bool parsed = count != NULL && words_to_int(count, 1, MAX_RUNS, &filter->shards, error) &&
                  words_to_int(index, 0, filter->shards - 1, &filter->shard, error);
    return parsed ||
           USER_ERROR(error, "'%.200s' is not I/N with I from 0 to N - 1, such as 0/4", text);
}

/* Never zero. */
static uint64_t identity(const GridRun *run) {
    const Setup setup = {.run = run->settings};
    uint64_t hash = run->instance_hash;
    FOR_EACH_SETTING(setting) {
        if (setting_identifies(setting)) {
            hash = field_hash(hash, setting_stored(setting, &setup));
        }
    }
    return hash != 0 ? hash : 1;
}

/* A hash table that lives only while the selection is made. */
typedef struct {
    uint64_t *identities;
    int *numbers;
    size_t size;
} Seen;

/* A full log displaces a summary, which it also serves. */
static void choose_if_new(Selection *selection, Seen *seen, const GridRun *run, int number) {
    uint64_t id = identity(run);
    size_t at = id % seen->size;
    while (seen->identities[at] != 0 && seen->identities[at] != id) {
        at = (at + 1) % seen->size;
    }
    bool full = run->settings.log == LOG_FULL;
    if (seen->identities[at] == id) {
        if (!full || seen->numbers[at] < 0) {
            return;
        }
        selection->states[seen->numbers[at]] = STATE_LEFT_OUT;
    }
    seen->identities[at] = id;
    seen->numbers[at] = full ? -1 : number;
    selection->states[number] = STATE_MISSING;
}

static bool choose_distinct(Selection *selection, Grid *grid, Error *error) {
    Seen seen = {.size = (size_t)grid_count(grid) * 5 / 4 + 1};
    seen.identities = NEW_ARRAY(uint64_t, seen.size);
    seen.numbers = NEW_ARRAY(int, seen.size);
    bool sound = true;
    for (int number = 0; sound && number < grid_count(grid); number++) {
        if (selection->states[number] == STATE_MISSING) {
            selection->states[number] = STATE_LEFT_OUT;
            GridRun run;
            sound = grid_run(grid, number, &run, error);
            if (sound) {
                choose_if_new(selection, &seen, &run, number);
            }
        }
    }
    free(seen.identities);
    free(seen.numbers);
    return sound;
}

static bool choose_listed(Selection *selection, int count, const Values *only, Error *error) {
    if (only->length == 0) {
        memset(selection->states, STATE_MISSING, (size_t)count);
    }
    if (only->length > MAX_RUNS) {
        return USER_ERROR(error, "--only: the list has more than %d numbers", MAX_RUNS);
    }
    for (int64_t i = 0; i < only->length; i++) {
        ValueText room;
        int number = 0;
        if (!words_to_int(values_at(only, i, &room), 0, count - 1, &number, error)) {
            error_prefix(error, "--only: ");
            return false;
        }
        selection->states[number] = STATE_MISSING;
    }
    return true;
}

/* Deals the runs out like cards, but starts each round at a random shard. Otherwise seven shards
 * would get one mechanism each, and a slow node would count against that mechanism. */
static void keep_shard(Selection *selection, int count, int shard, int shards) {
    Random random = {0};
    int dealt = 0;
    int start = 0;
    for (int number = 0; number < count; number++) {
        if (selection->states[number] == STATE_LEFT_OUT) {
            continue;
        }
        if (dealt > 0 && dealt % shards == 0) {
            start = random_below(&random, shards);
        }
        bool ours = (start + dealt++) % shards == shard;
        selection->states[number] = ours ? STATE_MISSING : STATE_LEFT_OUT;
        selection->chosen += ours;
    }
}

bool selection_make(Selection *selection, Grid *grid, const Filter *filter, Error *error) {
    int count = grid_count(grid);
    *selection = (Selection){.states = NEW_ARRAY(uint8_t, count)};
    if (!choose_listed(selection, count, &filter->only, error) ||
        !choose_distinct(selection, grid, error)) {
        return false;
    }
    keep_shard(selection, count, filter->shard, filter->shards > 0 ? filter->shards : 1);
    return true;
}

bool selection_look_up(Selection *selection, Grid *grid, Database *database, Error *error) {
    if (!grid_look_up_revisions(grid, database, error)) {
        return false;
    }
    for (int number = 0; number < grid_count(grid); number++) {
        GridRun run;
        bool stored = false;
        if (selection->states[number] == STATE_MISSING &&
            !(grid_run(grid, number, &run, error) &&
              database_has_run(database, &run.settings, run.mechanism->revision, run.instance,
                               run.instance_hash, &stored, error))) {
            return false;
        }
        if (stored) {
            selection->states[number] = STATE_STORED;
            selection->stored++;
        }
    }
    return true;
}
