/* The keys of a study, which are also options of `run` and `sweep`, and what their values mean. */
#ifndef SIM_STUDY_KEYS_H
#define SIM_STUDY_KEYS_H

#include "mech/world/settings.h"
#include "sim/study/values.h"
#include "store/cities.h"

enum { MAX_RUNS = 1000000, MAX_JOBS = 1024, MAX_TASKS = 1000 };

/* The axes of a grid come first, the slowest first. So an instance's runs follow one another, and
 * each stretch of a grid is a fair sample of its cost. */
typedef enum {
    KEY_INSTANCE,
    KEY_CITIES,
    KEY_GENERATE,
    KEY_DEPOT,
    KEY_DISTANCE,
    KEY_SALESMEN,
    KEY_SIZE,
    KEY_REPEAT, /* from here on, the instance stays the same */
    KEY_MODELS,
    KEY_CLOCK,
    KEY_LIMIT,
    KEY_LATENCY,
    KEY_CA_SPEED,
    KEY_AGENT_SPEED,
    KEY_MEMORY,
    KEY_BIDS,
    KEY_LOG,
    KEY_MECH,
    KEY_DB, /* from here on, they hold for the whole study */
    KEY_JOBS,
    KEY_WATCHDOG,
    KEY_TASKS,
    KEY_SBATCH,
    KEY_COUNT,
} Key;
enum { INSTANCE_AXES = KEY_REPEAT, GRID_AXES = KEY_DB };
extern const char *const key_names[];

/* All that values can choose. Borrows its strings from them. */
typedef struct {
    InstanceChoice instance;
    Settings settings;
    int jobs;          /* 0: not chosen */
    int tasks;         /* 0: not chosen */
    Duration watchdog; /* 0: not chosen */
} Choices;

int key_count(void);
const char *key_name(Key key);
/* By its name or its letter. */
bool key_choose(const char *name, Key *key, Error *error);
/* If not, it holds for the whole study. */
bool key_is_axis(Key key);
/* Checks a text that a study file gives it. */
bool key_check(Key key, const char *text, Error *error);

/* Reads and checks a key's text. Groups of mechanisms become their names, and a count of repeats
 * the repeat numbers. Without `lists`, only `mech` takes one. Reads no file. */
bool key_parse(Key key, const char *text, bool lists, Values *values, Error *error);

/* Takes one of those values. Paths and sbatch options are left to the caller. */
bool key_apply(Key key, const char *value, Choices *choices, Error *error);

#endif
