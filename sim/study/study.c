#include "sim/study/study.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "store/database.h"

static void section_free(Section *section) {
    free(section->name);
    for (Key key = 0; key < key_count(); key++) {
        free(section->entries[key].text);
        values_free(&section->entries[key].all);
    }
}

void study_free(Study *study) {
    section_free(&study->command_line);
    section_free(&study->shared);
    for (int i = 0; i < study->sections.count; i++) {
        section_free(&study->sections.items[i]);
    }
    free(study->sections.items);
    free(study->path);
    *study = (Study){0};
}

/* It becomes an #SBATCH line, where a line break would start a command. */
static bool check_sbatch_option(const char *text, Error *error) {
    for (const char *at = text; *at != '\0'; at++) {
        if (iscntrl((unsigned char)*at) && *at != '\t') {
            return USER_ERROR(error, "the option holds a line break or a control character");
        }
    }
    return text[0] == '-' ||
           USER_ERROR(error, "'%.200s' is not an option such as --partition=short", text);
}

/* Of two values, one would silently be lost. */
static bool check_new_param(const Entry *entry, const char *text, Error *error) {
    int length = (int)strcspn(text, "=");
    FOR_EACH(earlier, entry->all) {
        if (strncmp(earlier->text, text, (size_t)length + 1) == 0) {
            return USER_ERROR(error, "%.*s is given twice; a sweep takes a list, as in %.*s=1,2",
                              length, text, length, text);
        }
    }
    return true;
}

bool section_set(Section *section, Key key, const char *text, int line, Error *error) {
    Entry *entry = &section->entries[key];
    if ((key == KEY_SBATCH && !check_sbatch_option(text, error)) ||
        (key == key_find("param") && !check_new_param(entry, text, error))) {
        return false;
    }
    Buffer joined = {0};
    if (key == KEY_SBATCH && entry->text != NULL) {
        buffer_printf(&joined, "%s\n", entry->text);
    }
    buffer_add(&joined, text);
    free(entry->text);
    values_add(&entry->all, text);
    *entry = (Entry){joined.bytes, entry->all, line};
    return true;
}

const Entry *study_entry(const Study *study, const Section *section, Key key) {
    const Section *const places[] = {&study->command_line, section, &study->shared};
    const Key cities = key_find("cities");
    const Key generate = key_find("generate");
    for (int i = 0; i < COUNT_OF(places); i++) {
        if (places[i] == NULL) {
            continue;
        }
        const Entry *entries = places[i]->entries;
        if (key == generate && entries[cities].text != NULL) {
            return NULL;
        }
        if (entries[key].text != NULL) {
            return &entries[key];
        }
        if (key == cities && entries[generate].text != NULL) {
            return NULL;
        }
    }
    return NULL;
}

bool study_blame(const Study *study, const Entry *entry, Key key, Error *error) {
    if (entry->line > 0) {
        error_prefix(error, "%s:%d: %s: ", study->path, entry->line, key_name(key));
    } else {
        error_prefix(error, "--%s: ", key_name(key));
    }
    return false;
}

char *study_path(const Study *study, const Entry *entry, const char *path) {
    Buffer joined = {0};
    if (entry->line > 0 && path[0] != '/' && strcmp(path, "-") != 0) {
        buffer_append(&joined, study->path, (size_t)(basename(study->path) - study->path));
    }
    buffer_add(&joined, path);
    return joined.bytes;
}

/* Combines each of `all` with each value of NAME=VALUES, unless they have that name already. */
static bool combine_param(Values *all, const char *text, bool lists, Error *error) {
    Param param;
    Values values;
    Values combined = {0};
    bool sound = key_parse_param(text, lists, &param, &values, error);
    if (sound && all->count > 0 && params_find(all->items[0].text, param.name) != NULL) {
        values_free(&values);
        return true;
    }
    int count = all->count > 0 ? all->count : 1;
    sound = sound && (values.length <= MAX_RUNS / count ||
                      USER_ERROR(error, "the parameters have over %d combinations", MAX_RUNS));
    for (int64_t i = 0; sound && i < count * values.length; i++) {
        char params[PARAMS_SIZE];
        ValueText room;
        snprintf(params, sizeof params, "%s",
                 all->count > 0 ? all->items[i / values.length].text : "");
        sound = param_read_value(&param, values_at(&values, i % values.length, &room), error) &&
                (params_set(params, param.name, param.json) ||
                 USER_ERROR(error, PARAMS_TOO_LONG, PARAMS_SIZE - 1));
        values_add(&combined, params);
    }
    values_free(&values);
    values_free(all);
    *all = combined;
    return sound;
}

bool study_params(const Study *study, const Section *section, bool lists, Values *all,
                  Error *error) {
    const Section *const places[] = {&study->command_line,
                                     section != NULL ? section : &study->shared, &study->shared};
    const Key key = key_find("param");
    for (int i = 0; i < COUNT_OF(places); i++) {
        const Entry *entry = &places[i]->entries[key];
        for (int at = 0; at < entry->all.count; at++) {
            if (!combine_param(all, entry->all.items[at].text, lists, error)) {
                return study_blame(study, entry, key, error);
            }
        }
    }
    return true;
}

bool study_choices(const Study *study, Choices *choices, Error *error) {
    *choices = (Choices){0};
    for (Key key = 0; key < FIRST_AXIS; key++) {
        const Entry *entry = study_entry(study, NULL, key);
        if (entry != NULL && !key_apply(key, entry->text, choices, error)) {
            return study_blame(study, entry, key, error);
        }
    }
    return true;
}

char *study_database(const Study *study, const char *fallback) {
    const Entry *entry = study_entry(study, NULL, KEY_DB);
    if (entry != NULL && strcmp(entry->text, DATABASE_IN_MEMORY) != 0) {
        return study_path(study, entry, entry->text);
    }
    return alloc_string(entry != NULL ? entry->text : fallback);
}
