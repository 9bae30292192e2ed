#include "sim/study/programs.h"

#include <string.h>
#include <unistd.h>

#include "mech/program/program.h"
#include "mech/program/proxy.h"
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
    OWNED char *folder = program_folder(program->program);
    OWNED char *first_folder = program_folder(first->program);
    /* Even equal files may have different neighbours. */
    if (strcmp(folder, first_folder) != 0 ||
        strcmp(basename(first->program), basename(program->program)) != 0) {
        return USER_ERROR(error, "%s and %s would both be called '%s'; rename one", first->program,
                          program->program, program->name);
    }
    if (program_given_hash(first) != program_given_hash(program)) {
        return USER_ERROR(error, "%s needs the same `depends` in every section", program->program);
    }
    for (int i = 0; i < names->count; i++) {
        if (strcmp(names->items[i].text, program->name) == 0) {
            return true;
        }
    }
    values_add(names, program->name);
    return true;
}

/* Each text is one file, whose name may hold a comma, or else a list. */
static void add_depends(Paths *paths, const Study *study, const Entry *entry) {
    for (int i = 0; i < entry->all.count; i++) {
        const char *text = entry->all.items[i].text;
        OWNED char *whole = study_path(study, entry, text);
        OWNED char *list = alloc_string(text);
        for (char *rest = list; rest != NULL;) {
            char *name =
                access(whole, F_OK) == 0 ? strsep(&rest, "") : values_trim(strsep(&rest, ","));
            APPEND(paths, study_path(study, entry, name));
        }
    }
}

/* Those of all three places count, since to forget one would keep stale results. */
static Paths depends_of(const Study *study, const Section *section) {
    const Section *const places[] = {&study->command_line, section, &study->shared};
    Paths paths = {0};
    for (int i = 0; i < COUNT_OF(places); i++) {
        if (places[i] != NULL) {
            add_depends(&paths, study, &places[i]->entries[KEY_DEPENDS]);
        }
    }
    return paths;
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
        Mechanism *program =
            program_read(proxy_mechanism(NULL, 0), path, depends_of(study, section), error);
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
