/* The conditions of a run are the settings that keep it apart from other runs in a report: all but
 * its mechanism, instance and repeat. */
#ifndef SIM_VIEW_CONDITIONS_H
#define SIM_VIEW_CONDITIONS_H

#include "store/settings.h"

enum { MOST_PARAMETERS = 100 };

typedef struct {
    const Setting *items[MOST_SETTINGS + MOST_PARAMETERS];
    int count;
} SettingList;

/* In the order in which a report sorts its groups. The parameters follow these. */
SettingList conditions_all(void);
/* `setting` may be NULL. */
SettingList conditions_without(SettingList list, const Setting *setting);
bool conditions_have(const SettingList *list, const Setting *setting);
/* By its exact name, or NULL. */
const Setting *conditions_find(const SettingList *list, const char *name);
/* A total order; 0 if the two agree in every setting of the list. */
int conditions_compare(const SettingList *list, const Setup *a, const Setup *b);

/* Whether its instance is one of a file's days, under --each. */
bool conditions_is_one_of_days(const Setup *setup);
/* Those that a day of a file may decide for itself. A report clears them where they do. */
SettingList conditions_of_days(void);
bool conditions_is_each_days_own(const Setting *setting, const Setup *setup);
/* Whether a group with this setup has a value of it to show. */
bool conditions_apply(const Setting *setting, const Setup *setup);

/* To be freed, and safe to show: "polar, n = 37, m = 4, limit 60s". Of the settings `shared`, it
 * also names those that are `varying` or not at their default. */
char *conditions_title(const Setup *setup, const SettingList *shared, const SettingList *varying);

/* The setting that `--limit` sets: the only one whose other values a run can tell of. */
const Setting *conditions_limit(void);

#endif
