/* Every setting, declared once, as a row of the table in settings/table.c.
 *
 * Options, study files, filters, listings, a run's identity, its pairing with the centre, the SQL
 * views and a report's groups all go through the rows. docs/development.md shows how to add one. */
#ifndef STORE_SETTINGS_H
#define STORE_SETTINGS_H

#include "mech/agents/mechanism.h"
#include "mech/world/settings.h"
#include "store/cities.h"
#include "store/field.h"

/* A value for every setting. Borrows its strings. */
typedef struct {
    const char *cities; /* as chosen, a path or NULL; of a stored run, the instance's source */
    ReadOptions reading;
    InstanceChoice instance;
    Settings run;
} Setup;

/* What the member of Setup is. */
typedef enum {
    TYPE_TEXT,      /* a const char * */
    TYPE_MECHANISM, /* a name, in an array of char */
    TYPE_PARAMS,    /* Settings.params */
    TYPE_PARAMETER, /* the one of them that has the setting's name; only reports make such rows */
    TYPE_WORD,      /* an enum: a position among `words` */
    TYPE_INTEGER,   /* an int */
    TYPE_REAL,      /* a double */
    TYPE_TIME,      /* a Duration */
    TYPE_DAY,       /* a Day */
} SettingType;

/* A Day as one number is its span, or one of these. Databases store it. */
enum { NO_DAY = -2, DAY_OF_FILE = -1 };

/* What a setting is to a comparison. */
typedef enum {
    ROLE_CONDITION,  /* runs with different values are in different groups */
    ROLE_SAMPLE,     /* a group's quantiles are taken over its values */
    ROLE_COMPETITOR, /* the mechanism */
    ROLE_NONE,       /* a result does not depend on it, or only through the cities that it gives */
} SettingRole;

/* When a setting has no effect. setting_why_idle has each one's test and words. */
enum {
    WITHOUT_CITIES = 1 << 0,
    WITHOUT_FILES = 1 << 1,
    OFF_THE_PLANE = 1 << 2,
    WITH_FLEETS_STARTS = 1 << 3,
    WITH_FLEETS_SPEEDS = 1 << 4,
    WITH_FLEETS_CAPACITIES = 1 << 5,
    WITHOUT_PICKUPS = 1 << 6,
    WITHOUT_MESSAGES = 1 << 7,
    WITHOUT_OSM = 1 << 8,
    WITHOUT_FAULTS = 1 << 9,
    WITHOUT_SPELLS = 1 << 10,
    FOR_LEAST_TOTAL = 1 << 11,
    WITHOUT_LOSS = 1 << 12,
    WITHOUT_LOSS_OR_RANGE = 1 << 13,
    WITHOUT_PERIODS = 1 << 14,
    WITHOUT_APP = 1 << 15,
    WITHOUT_PROMISES = 1 << 16,
    WITHOUT_WAGE = 1 << 17,
};

typedef struct {
    const char *name; /* the long option, and the key in study files */
    size_t member;    /* its offset in Setup */
    SettingType type;
    const char *const *words; /* those that it takes, or NULL */
    int first_word;           /* the number that stands for the first; the others follow */
    unsigned idle;            /* the cases above, besides those of `bears_on` and `needs_day` */
    double least, most;       /* of a number; a time has only the first, in nanoseconds */
    bool (*check)(const char *text, Error *error); /* of a text, or NULL */
    const char *fallback; /* the default. NULL leaves zero, and the cities then decide */
    /* The value of runs that were stored before it existed; NULL for zero. Checksums leave that
     * value out, so unlike the default it must never change. */
    const char *neutral;
    const char *column;                           /* in the view `runs`; NULL if it is not stored */
    bool (*bears_on)(const Mechanism *mechanism); /* NULL: on all */
    SettingRole role;
    unsigned char since; /* the database format that brought it, from 3 on */
    bool single;         /* a sweep may not list values */
    bool needs_day;      /* without a day it is neutral */
    char letter;         /* the short option, or 0 */
    const char *value;   /* what help calls a value that is not among `words` */
    const char *help;    /* NULL if it is no option of `run` */
    const char *label;   /* of a figure's axis; NULL for its name */
} Setting;

/* In the order of a grid's axes, the slowest first. */
extern const Setting setting_table[];
extern const int setting_count;
enum { MOST_SETTINGS = 76, MOST_REPEATS = 1000000 };

#define FOR_EACH_SETTING(setting)                                                                  \
    for (const Setting *(setting) = setting_table; (setting) < setting_table + setting_count;      \
         (setting)++)

/* By its name or its column, in any letter case; or NULL. */
const Setting *setting_find(const char *name);

/* Whether it goes into the Instance, whose hash then stands for it, rather than into Settings. */
bool setting_chooses_instance(const Setting *setting);
/* Whether two runs on one instance that differ in it are different runs. A setting counts even for
 * a mechanism that it does not bear on. */
bool setting_identifies(const Setting *setting);
/* Whether a run has the same value as its centre, which is also on the same instance. */
bool setting_pairs(const Setting *setting);
/* `mechanism` is NULL for one that this program lacks. */
bool setting_bears_on(const Setting *setting, const Mechanism *mechanism);
/* What follows "has no effect" in a note, such as "without --day"; or NULL if it has one here. */
const char *setting_why_idle(const Setting *setting, const Setup *setup, const Instance *instance,
                             const Mechanism *mechanism);

/* Whether only live days know it. */
bool setting_is_live(const Setting *setting);
/* Whether its one word is `none`: no limit, which is 0 in memory and NULL in the views. */
bool setting_is_limit(const Setting *setting);

/* The defaults, with no mechanism. */
Setup setup_default(void);
/* Every setting at its neutral value. */
Setup setup_neutral(void);
/* Of a run. It borrows from the instance, and settings that are not stored are zero. */
Setup setup_of(const Instance *instance, const Settings *settings);
/* Gives the settings that depend on the instance the values with which a run is made and stored. */
void setup_resolve(Setup *setup, const Instance *instance);

typedef struct {
    char text[PARAMS_SIZE];
} SettingText;

/* Takes one value. The error names it, and leaves it to the caller to say where it stood. */
bool setting_parse(const Setting *setting, const char *text, Setup *setup, Error *error);
/* For people, such as "250ms". It points into `setup`, `room` or constants. */
const char *setting_text(const Setting *setting, const Setup *setup, SettingText *room);
/* As the column of `runs` has it. Its text points as above. */
Field setting_field(const Setting *setting, const Setup *setup, SettingText *room);
/* In seconds for TYPE_TIME and TYPE_DAY. NAN for a text or a word. */
double setting_number(const Setting *setting, const Setup *setup);
/* As the database's tables have it, with times in nanoseconds; and back, unless it is out of range.
 * A text is borrowed. */
Field setting_stored(const Setting *setting, const Setup *setup);
bool setting_restore(const Setting *setting, const Field *stored, Setup *setup);
/* A total order, in which numbers rise and words come first, but for no limit. */
int setting_compare(const Setting *setting, const Setup *a, const Setup *b);
void setting_copy(const Setting *setting, const Setup *from, Setup *to);
bool setting_is_default(const Setting *setting, const Setup *setup);
/* Whether it is stored and has a meaning for this run. */
bool setting_applies(const Setting *setting, const Setup *setup);

#endif
