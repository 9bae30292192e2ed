/* The parameters of a run's program, as Settings.params holds them: a JSON object with its names in
 * order and no blanks, or "" for none. Equal parameters have equal texts. */
#ifndef STORE_SETTINGS_PARAMS_H
#define STORE_SETTINGS_PARAMS_H

#include "mech/world/settings.h"
#include "sim/base/error.h"

/* Before a name, in a study file and wherever it could be taken for a setting's. */
#define PARAM_PREFIX "param."
#define PARAMS_TOO_LONG "a run's parameters may take %d bytes as JSON; put more into a file"

typedef struct {
    char name[41];
    char json[PARAMS_SIZE]; /* its value */
} Param;

/* Takes the name from a user's NAME=VALUE, and returns the rest; or NULL. */
const char *param_read_name(Param *param, const char *text, Error *error);
bool param_read_value(Param *param, const char *text, Error *error);
/* The value that begins at `json`, as a user would type it. */
void param_show(const char *json, char text[PARAMS_SIZE]);

/* Reads the parameter at `*rest`, which starts as a run's parameters, and moves on. */
bool params_next(const char **rest, Param *param);
/* Where its value begins, or NULL. The name may have PARAM_PREFIX, here and below. */
const char *params_find(const char *params, const char *name);
/* `json` is where a value begins, or NULL to remove it. Changes nothing if there is no room. */
bool params_set(char params[PARAMS_SIZE], const char *name, const char *json);

#endif
