#include "mech/program/dependencies.h"

#include <fnmatch.h>
#include <glob.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "mech/program/program.h"
#include "sim/base/hash.h"
#include "sim/base/text.h"

/* Stands for the program's file and those of --depends, which only program_read can hash. */
#define GIVEN "given"

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *name_in(const char *note) {
    const char *blank = strchr(note, ' ');
    return blank != NULL ? blank + 1 : "";
}

static uint64_t hash_variables(const char *start) {
    uint64_t sum = 0;
    for (char **variable = environ; *variable != NULL; variable++) {
        sum += starts_with(*variable, start) ? hash_text(HASH_START, *variable) : 0;
    }
    return sum;
}

/* Databases and their companions come and go as sim works. */
static uint64_t hash_matches(const char *pattern) {
    glob_t found = {0};
    glob(pattern, GLOB_NOSORT, NULL, &found);
    uint64_t sum = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = basename(found.gl_pathv[i]);
        sum += strstr(name, ".db") == NULL ? hash_text(HASH_START, name) : 0;
    }
    globfree(&found);
    return sum;
}

static uint64_t present_state(const char *program, const char *note) {
    const char *name = name_in(note);
    if (starts_with(note, "variable ")) {
        return hash_variables(name);
    }
    bool is_pattern = starts_with(note, "pattern ");
    OWNED Buffer path = {0};
    size_t folder =
        name[0] == '/' || starts_with(name, "./") ? 0 : (size_t)(basename(program) - program);
    for (size_t at = 0; at < folder; at++) {
        buffer_printf(&path, "%s%c", is_pattern && strchr("*?[\\", program[at]) ? "\\" : "",
                      program[at]);
    }
    buffer_add(&path, name);
    uint64_t hash = access(buffer_text(&path), F_OK) == 0;
    if (starts_with(note, "file ")) {
        program_hash_file(buffer_text(&path), &hash, &(Error){0});
    }
    return is_pattern ? hash_matches(buffer_text(&path)) : hash;
}

static json_t *text_of(uint64_t hash) {
    return json_sprintf("%" PRIx64, hash);
}

bool dependency_holds(const char *program, const char *note, const char *hash) {
    if (strcmp(hash, OWN_RESULT) == 0 || strcmp(note, GIVEN) == 0) {
        return true;
    }
    json_auto_t *present = text_of(present_state(program, note));
    return strcmp(hash, json_string_value(present)) == 0;
}

Dependencies dependencies_of(const Mechanism *program) {
    Dependencies dependencies = {program->program, json_object(), json_object()};
    json_object_set_new(dependencies.seen, GIVEN, text_of(program_given_hash(program)));
    OWNED Buffer note = {0};
    buffer_printf(&note, "file %s", basename(program->program));
    dependencies_note(&dependencies, note.bytes);
    return dependencies;
}

/* JSON is Unicode. A file of another name is not found again, so its program is run again. */
static char *as_unicode(const char *text) {
    return text_is_utf8(text) ? alloc_string(text) : text_printable(text);
}

void dependencies_note(Dependencies *dependencies, const char *note) {
    OWNED char *key = as_unicode(note);
    const char *name = name_in(key);
    if (starts_with(note, "rewrote ")) {
        json_object_set_new(dependencies->written, name, json_true());
    } else if (starts_with(note, "made ")) {
        bool was_rewritten = json_is_true(json_object_get(dependencies->written, name));
        json_object_set_new(dependencies->written, name, json_boolean(was_rewritten));
        OWNED Buffer earlier = {0};
        buffer_printf(&earlier, "file %s", name);
        json_object_del(dependencies->seen, earlier.bytes);
        buffer_clear(&earlier);
        buffer_printf(&earlier, "path %s", name);
        json_object_del(dependencies->seen, earlier.bytes);
    } else if (json_object_get(dependencies->seen, key) == NULL) {
        json_object_set_new(dependencies->seen, key,
                            text_of(present_state(dependencies->program, note)));
    }
}

static bool is_own_result(const Dependencies *dependencies, const char *note) {
    for (void *at = starts_with(note, "pattern ") ? json_object_iter(dependencies->written) : NULL;
         at != NULL; at = json_object_iter_next(dependencies->written, at)) {
        if (fnmatch(name_in(note), json_object_iter_key(at), FNM_PATHNAME) == 0) {
            return true;
        }
    }
    return json_is_true(json_object_get(dependencies->written, name_in(note)));
}

void dependencies_declare(Dependencies *dependencies, Buffer *declaration) {
    json_auto_t *declared = json_loads(buffer_text(declaration), 0, NULL);
    if (declared == NULL) {
        return;
    }
    const char *note = NULL;
    json_t *hash = NULL;
    json_object_foreach(dependencies->seen, note, hash) {
        if (is_own_result(dependencies, note)) {
            json_string_set(hash, OWN_RESULT);
        }
    }
    OWNED char *program = as_unicode(dependencies->program);
    json_object_set_new(declared, "program", json_string(program));
    json_object_set(declared, "dependencies", dependencies->seen);
    OWNED char *text = json_dumps(declared, JSON_COMPACT);
    if (text == NULL) {
        alloc_fail();
    }
    buffer_clear(declaration);
    buffer_add(declaration, text);
}

void dependencies_free(Dependencies *dependencies) {
    json_decref(dependencies->seen);
    json_decref(dependencies->written);
}
