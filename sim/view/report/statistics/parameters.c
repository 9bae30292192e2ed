#include "sim/view/report/statistics/parameters.h"

#include <stdio.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "store/settings/params.h"

typedef struct {
    Setting setting; /* first, so that a pointer to it is one to the whole */
    char name[sizeof PARAM_PREFIX + sizeof(Param){0}.name];
    LIST_OF(const char *) mechanisms; /* that have it in some run */
} Parameter;

bool parameters_bear_on(const Setting *setting, const char *mechanism) {
    if (setting->type != TYPE_PARAMETER) {
        return setting_bears_on(setting, mechanism_find(mechanism));
    }
    FOR_EACH(name, ((const Parameter *)setting)->mechanisms) {
        if (strcmp(*name, mechanism) == 0) {
            return true;
        }
    }
    return false;
}

/* NULL if there is no room for another. */
static Parameter *enter(SettingList *parameters, const char *name) {
    Parameter fresh = {.setting = *setting_find("param")};
    snprintf(fresh.name, sizeof fresh.name, "%s%s", setting_find(name) != NULL ? PARAM_PREFIX : "",
             name);
    const Setting *known = conditions_find(parameters, fresh.name);
    if (known != NULL || parameters->count == MOST_PARAMETERS) {
        return (Parameter *)known;
    }
    Parameter *parameter = NEW(Parameter);
    *parameter = fresh;
    parameter->setting.name = parameter->name;
    parameter->setting.type = TYPE_PARAMETER;
    parameters->items[parameters->count++] = &parameter->setting;
    return parameter;
}

bool parameters_find(SettingList *parameters, const Results *results, Error *error) {
    FOR_EACH(run, *results) {
        Param param;
        for (const char *rest = run->setup.run.params; params_next(&rest, &param);) {
            Parameter *parameter = enter(parameters, param.name);
            if (parameter == NULL) {
                return USER_ERROR(error, "these runs have over %d parameters; choose fewer runs",
                                  MOST_PARAMETERS);
            }
            if (!parameters_bear_on(&parameter->setting, run->setup.run.mechanism)) {
                APPEND(&parameter->mechanisms, run->setup.run.mechanism);
            }
        }
    }
    return true;
}

void parameters_free(SettingList *parameters) {
    for (int i = 0; i < parameters->count; i++) {
        free((void *)((Parameter *)parameters->items[i])->mechanisms.items);
        free((void *)parameters->items[i]);
    }
}
