#include "sim/view/report/statistics/conditions.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "store/settings/params.h"

const Setting *conditions_limit(void) {
    return setting_find("limit");
}

/* Every title names these, and they change the fastest from one group to the next. */
static SettingList headline(void) {
    return (SettingList){{setting_find("m"), setting_find("n"), conditions_limit()}, 3};
}

SettingList conditions_all(void) {
    const SettingList last = headline();
    SettingList list = {0};
    FOR_EACH_SETTING(setting) {
        if (setting->role == ROLE_CONDITION && setting->type != TYPE_PARAMS &&
            !conditions_have(&last, setting)) {
            list.items[list.count++] = setting;
        }
    }
    for (int i = 0; i < last.count; i++) {
        list.items[list.count++] = last.items[i];
    }
    return list;
}

SettingList conditions_without(SettingList list, const Setting *setting) {
    SettingList rest = {0};
    for (int i = 0; i < list.count; i++) {
        if (list.items[i] != setting) {
            rest.items[rest.count++] = list.items[i];
        }
    }
    return rest;
}

bool conditions_have(const SettingList *list, const Setting *setting) {
    return conditions_without(*list, setting).count < list->count;
}

const Setting *conditions_find(const SettingList *list, const char *name) {
    for (int i = 0; i < list->count; i++) {
        if (strcmp(list->items[i]->name, name) == 0) {
            return list->items[i];
        }
    }
    return NULL;
}

int conditions_compare(const SettingList *list, const Setup *a, const Setup *b) {
    int order = 0;
    for (int i = 0; i < list->count && order == 0; i++) {
        order = setting_compare(list->items[i], a, b);
    }
    return order;
}

bool conditions_is_one_of_days(const Setup *setup) {
    SettingText room;
    return strcmp(setting_text(setting_find("each"), setup, &room), "none") != 0;
}

SettingList conditions_of_days(void) {
    return (SettingList){{setting_find("n"), setting_find("depot"), setting_find("patience")}, 3};
}

bool conditions_is_each_days_own(const Setting *setting, const Setup *setup) {
    const SettingList own = conditions_of_days();
    return conditions_have(&own, setting) && conditions_is_one_of_days(setup) &&
           setting_compare(setting, setup, &(Setup){0}) == 0;
}

bool conditions_apply(const Setting *setting, const Setup *setup) {
    return setting_applies(setting, setup) && !conditions_is_each_days_own(setting, setup);
}

char *conditions_title(const Setup *setup, const SettingList *shared, const SettingList *varying) {
    const SettingList always = headline();
    OWNED Buffer lead = {0};
    OWNED Buffer rest = {0};
    FOR_EACH_SETTING(setting) {
        if (!conditions_have(shared, setting) || !conditions_apply(setting, setup)) {
            continue;
        }
        SettingText room;
        const char *value = setting_text(setting, setup, &room);
        bool leads = conditions_have(&always, setting);
        if (setting->member == offsetof(Setup, cities)) {
            buffer_printf(&lead, ", %s", value);
        } else if (leads && setting->letter != 0) {
            buffer_printf(&lead, ", %c = %s", setting->letter, value);
        } else if (leads || conditions_have(varying, setting) ||
                   (setting->type != TYPE_TEXT && !setting_is_default(setting, setup))) {
            buffer_printf(leads ? &lead : &rest, ", %s %s", setting->name, value);
        }
    }
    for (int i = 0; i < shared->count; i++) {
        const Setting *setting = shared->items[i];
        SettingText room;
        if (setting->type == TYPE_PARAMETER &&
            params_find(setup->run.params, setting->name) != NULL) {
            buffer_printf(&rest, ", %s %s", setting->name, setting_text(setting, setup, &room));
        }
    }
    buffer_add(&lead, buffer_text(&rest));
    return text_printable(lead.length > 0 ? lead.bytes + 2 : "");
}
