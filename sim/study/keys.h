/* The keys of a study, which are also options of `run` and `sweep`, and what their values mean. */
#ifndef SIM_STUDY_KEYS_H
#define SIM_STUDY_KEYS_H

#include "sim/study/values.h"
#include "store/settings.h"
#include "store/settings/params.h"

enum { MAX_RUNS = 1000000, MAX_JOBS = 1024, MAX_TASKS = 1000 };

/* A few keys hold for a whole study, and `depends` for its programs. Each of the others is a
 * setting, and an axis of its grids. */
typedef int Key;
enum { KEY_DB, KEY_JOBS, KEY_WATCHDOG, KEY_TASKS, KEY_SBATCH, KEY_DEPENDS, FIRST_AXIS };
enum { NO_KEY = -1, MOST_KEYS = FIRST_AXIS + MOST_SETTINGS };

/* What the keys for the whole study choose; 0 where they are not given. */
typedef struct {
    int jobs;
    int tasks;
    Duration watchdog;
} Choices;

int key_count(void);
const char *key_name(Key key);
/* By its name, or NO_KEY. */
Key key_find(const char *name);
/* By its name or its letter. */
bool key_choose(const char *name, Key *key, Error *error);
bool key_is_axis(Key key);
/* Whether it may be given several times, and all count. */
bool key_adds_up(Key key);
const Setting *key_setting(Key axis);

/* How a list of the setting's values is written. */
ValueKind key_list_kind(const Setting *setting);
/* Reads and checks a key's text. Groups of mechanisms become their names, and a count of repeats
 * the repeat numbers. Without `lists`, only `mech` takes one. Reads no file. */
bool key_parse(Key key, const char *text, bool lists, Values *values, Error *error);
/* Adds to `values`. Groups become names, and the paths of programs stay as they are. */
bool key_parse_mechanisms(const char *text, bool has_wage, Values *values, Error *error);
/* Reads and checks NAME=VALUES, and gives `param` its name. The caller frees the values, whatever
 * happens. */
bool key_parse_param(const char *text, bool lists, Param *param, Values *values, Error *error);
/* Only checks a text that a study file gives it. */
bool key_check(Key key, const char *text, Error *error);

/* Takes the value of a key for the whole study. Paths and sbatch options are left to the caller. */
bool key_apply(Key key, const char *value, Choices *choices, Error *error);

#endif
