#include "sim/study/selection.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/random.h"
#include "sim/base/words.h"

static uint8_t *bits_new(int count) {
    return NEW_ARRAY(uint8_t, count / 8 + 1);
}

static bool bit(const uint8_t *bits, int at) {
    return (bits[at / 8] >> at % 8 & 1) != 0;
}

static void set_bit(uint8_t *bits, int at, bool on) {
    bits[at / 8] = (uint8_t)((bits[at / 8] & ~(1 << at % 8)) | on << at % 8);
}

bool selection_parse_shard(const char *text, Filter *filter, Error *error) {
    char *copy = alloc_string(text);
    char *count = copy;
    const char *index = strsep(&count, "/");
    bool parsed = count != NULL && words_to_int(count, 1, MAX_RUNS, &filter->shards, error) &&
                  words_to_int(index, 0, filter->shards - 1, &filter->shard, error);
    free(copy);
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
        set_bit(selection->chosen_bits, seen->numbers[at], false);
    }
    seen->identities[at] = id;
    seen->numbers[at] = full ? -1 : number;
    set_bit(selection->chosen_bits, number, true);
}

static bool choose_distinct(Selection *selection, Grid *grid, Error *error) {
    Seen seen = {.size = (size_t)grid_count(grid) * 5 / 4 + 1};
    seen.identities = NEW_ARRAY(uint64_t, seen.size);
    seen.numbers = NEW_ARRAY(int, seen.size);
    bool sound = true;
    for (int number = 0; sound && number < grid_count(grid); number++) {
        if (bit(selection->chosen_bits, number)) {
            set_bit(selection->chosen_bits, number, false);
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
        memset(selection->chosen_bits, 0xff, (size_t)count / 8 + 1);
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
        set_bit(selection->chosen_bits, number, true);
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
        if (!bit(selection->chosen_bits, number)) {
            continue;
        }
        if (dealt > 0 && dealt % shards == 0) {
            start = random_below(&random, shards);
        }
        bool ours = (start + dealt++) % shards == shard;
        set_bit(selection->chosen_bits, number, ours);
        selection->chosen += ours;
    }
}

bool selection_make(Selection *selection, Grid *grid, const Filter *filter, Error *error) {
    int count = grid_count(grid);
    *selection = (Selection){.chosen_bits = bits_new(count), .stored_bits = bits_new(count)};
    if (!choose_listed(selection, count, &filter->only, error) ||
        !choose_distinct(selection, grid, error)) {
        return false;
    }
    keep_shard(selection, count, filter->shard, filter->shards > 0 ? filter->shards : 1);
    return true;
}

void selection_free(Selection *selection) {
    free(selection->chosen_bits);
    free(selection->stored_bits);
    *selection = (Selection){0};
}

bool selection_look_up(Selection *selection, Grid *grid, Database *database, Error *error) {
    for (int number = 0; number < grid_count(grid); number++) {
        GridRun run;
        bool stored = false;
        if (selection_missing(selection, number) &&
            !(grid_run(grid, number, &run, error) &&
              database_has_run(database, &run.settings, run.mechanism->revision, run.instance_hash,
                               &stored, error))) {
            return false;
        }
        if (stored) {
            set_bit(selection->stored_bits, number, true);
            selection->stored++;
        }
    }
    return true;
}

bool selection_chosen(const Selection *selection, int number) {
    return bit(selection->chosen_bits, number);
}

bool selection_missing(const Selection *selection, int number) {
    return bit(selection->chosen_bits, number) && !bit(selection->stored_bits, number);
}
