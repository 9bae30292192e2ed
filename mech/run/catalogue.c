#include "mech/run/catalogue.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"

/* The build lists there each `const Mechanism` that the files of `mechanisms` define. */
#define MECHANISM(name) extern const Mechanism mechanism_##name;
#include "mech/catalogue.inc"
#undef MECHANISM

#define MECHANISM(name) &mechanism_##name,
static const Mechanism *const catalogue[] = {
#include "mech/catalogue.inc"
};
#undef MECHANISM

/* The words of `--mech`: the groups, then the catalogue's names. */
enum { GROUP_BENEVOLENT, GROUP_SELFISH, GROUP_ALL, GROUP_LIVE, GROUP_COUNT };
#define MECHANISM(name) #name,
static const char *const words[] = {"benevolent", "selfish", "all", "live",
#include "mech/catalogue.inc"
                                    NULL};
#undef MECHANISM

int mechanism_count(void) {
    return COUNT_OF(words) - GROUP_COUNT - 1;
}

const Mechanism *mechanism_at(int index) {
    return catalogue[index];
}

const Mechanism *mechanism_find(const char *name) {
    int index = words_find(words + GROUP_COUNT, name);
    return index >= 0 ? catalogue[index] : NULL;
}

const Mechanism *mechanism_find_revision(const char *name, int revision) {
    const Mechanism *mechanism = mechanism_find(name);
    return mechanism != NULL && mechanism->revision == revision ? mechanism : NULL;
}

const Mechanism *mechanism_choose(const char *word, Error *error) {
    int index = 0;
    bool known = words_choose(words + GROUP_COUNT, "mechanism", word, &index, error);
    return known ? catalogue[index] : NULL;
}

bool mechanism_name_is_taken(const char *name) {
    return words_find(words, name) >= 0;
}

static void choose(Ints *chosen, int index) {
    if (ints_find(chosen, index) < 0) {
        ints_push(chosen, index);
    }
}

static bool is_baseline(const Mechanism *mechanism) {
    return strcmp(mechanism->name, "norealloc") == 0 ||
           strcmp(mechanism->name, REFERENCE_MECHANISM) == 0;
}

static bool is_in_group(const Mechanism *mechanism, int group, bool has_wage) {
    if (has_wage && group == GROUP_SELFISH) {
        return mechanism->is_live &&
               (mechanism->selfish || strcmp(mechanism->name, LIVE_CENTRE) == 0);
    }
    if (mechanism->is_live || group == GROUP_LIVE) {
        return mechanism->is_live && group == GROUP_LIVE && !mechanism->is_named_only &&
               !mechanism->selfish;
    }
    return group == GROUP_ALL || is_baseline(mechanism) ||
           (mechanism->in_paper && mechanism->selfish == (group == GROUP_SELFISH));
}

bool mechanism_select(const char *word, bool has_wage, Ints *chosen, Error *error) {
    int choice = 0;
    if (!words_choose(words, "mechanism", word, &choice, error)) {
        return false;
    }
    if (choice >= GROUP_COUNT) {
        choose(chosen, choice - GROUP_COUNT);
        return true;
    }
    for (int selfish = 0; selfish <= 1; selfish++) {
        for (int i = 0; i < mechanism_count(); i++) {
            if (catalogue[i]->selfish == selfish && is_in_group(catalogue[i], choice, has_wage)) {
                choose(chosen, i);
            }
        }
    }
    return true;
}
