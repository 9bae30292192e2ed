#include "sim/study/programs.h"

#include <string.h>

#include "mech/program/program.h"
#include "mech/run/catalogue.h"

const Mechanism *programs_find(const Programs *programs, const char *name) {
    for (int i = 0; i < programs->count; i++) {
        if (strcmp(programs->items[i]->name, name) == 0) {
            return programs->items[i];
        }
    }
    return mechanism_find(name);
}

static bool add_name(const Programs *programs, const Mechanism *program, Values *names,
                     Error *error) {
    if (mechanism_name_is_taken(program->name)) {
        return USER_ERROR(error, "%s: '%s' is a built-in name; rename the file", program->program,
                          program->name);
    }
    const Mechanism *first = programs_find(programs, program->name);
    if (first->revision != program->revision) {
        return USER_ERROR(error, "%s and %s would both be called '%s'; rename one", first->program,
                          program->program, program->name);
    }
    for (int i = 0; i < names->count; i++) {
        if (strcmp(names->items[i].text, program->name) == 0) {
            return true;
        }
    }
    values_add(names, program->name);
    return true;
}

bool programs_read(Programs *programs, const Study *study, const Section *section, Values *values,
                   Error *error) {
    const Entry *entry = study_entry(study, section, key_find("mech"));
    Values names = {0};
    bool sound = true;
    for (int i = 0; sound && i < values->count; i++) {
        if (!program_is_meant(values->items[i].text)) {
            values_add(&names, values->items[i].text);
            continue;
        }
        OWNED char *path = study_path(study, entry, values->items[i].text);
        Mechanism *program = program_read(path, error);
        if (program != NULL) {
            APPEND(programs, program);
        }
        sound = program != NULL && add_name(programs, program, &names, error);
    }
    values_free(values);
    *values = names;
    return sound || study_blame(study, entry, key_find("mech"), error);
}

void programs_free(Programs *programs) {
    for (int i = 0; i < programs->count; i++) {
        program_free(programs->items[i]);
    }
    free((void *)programs->items);
}
