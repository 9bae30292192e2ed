/* Each parameter of the runs' programs is a condition of its own. A mechanism that never has it is
 * paired with each of its values. */
#ifndef SIM_VIEW_PARAMETERS_H
#define SIM_VIEW_PARAMETERS_H

#include "sim/view/report/statistics/conditions.h"
#include "store/results.h"

/* Appends a setting for each name in the results, which must outlive it. */
bool parameters_find(SettingList *parameters, const Results *results, Error *error);
void parameters_free(SettingList *parameters);

/* Of any setting, a parameter or not. */
bool parameters_bear_on(const Setting *setting, const char *mechanism);

#endif
