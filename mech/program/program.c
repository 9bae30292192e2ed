#include "mech/program/program.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "mech/world/settings.h"
#include "sim/base/hash.h"
#include "sim/base/text.h"

/* What a program's Mechanism.rules points to. */
typedef struct {
    Paths depends;
    uint64_t hash;
} Given;

bool program_is_python(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending != NULL && strcmp(ending, ".py") == 0;
}

bool program_is_meant(const char *word) {
    return strchr(word, '/') != NULL || program_is_python(word);
}

bool program_may_plan(const char *path) {
    OWNED Text text = {0};
    return !program_is_python(path) || !text_read_file(path, MEBIBYTE, &text, &(Error){0}) ||
           strstr(text.bytes, "mtsp_sim") == NULL || strstr(text.bytes, "run(") == NULL ||
           strstr(text.bytes, "planner") != NULL || strstr(text.bytes, ", **") != NULL;
}

bool program_hash_file(const char *path, uint64_t *hash, Error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return USER_ERROR(error, "%s is no ordinary file", path);
    }
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return USER_ERROR(error, "cannot read %s: %s", path, strerror(errno));
    }
    *hash = HASH_START;
    char bytes[BUFSIZ];
    for (size_t length = 0; (length = fread(bytes, 1, sizeof bytes, file)) > 0;) {
        *hash = hash_bytes(*hash, bytes, length);
    }
    fclose(file);
    return true;
}

/* The order of the files does not count, but which has which content does. */
static bool hash_given(const char *path, const Paths *depends, uint64_t *sum, Error *error) {
    bool sound = program_hash_file(path, sum, error);
    for (int i = 0; sound && i < depends->count; i++) {
        uint64_t hash = 0;
        sound = program_hash_file(depends->items[i], &hash, error);
        *sum += hash_text(hash, basename(depends->items[i]));
    }
    return sound;
}

char *program_folder(const char *path) {
    OWNED Buffer folder = {0};
    buffer_printf(&folder, "%.*s.", (int)(basename(path) - path), path);
    char *whole = realpath(folder.bytes, NULL);
    return whole != NULL ? whole : alloc_string(folder.bytes);
}

char *program_name(const char *path) {
    char *name = alloc_string(basename(path));
    char *ending = strrchr(name, '.');
    if (ending != NULL && ending != name) {
        *ending = '\0';
    }
    return name;
}

static bool check_name(const char *path, const char *name, Error *error) {
    size_t longest = sizeof((Settings){0}.mechanism) - 1;
    OWNED char *printable = text_printable(name);
    bool fits = strlen(name) <= longest && strcmp(name, printable) == 0;
    return fits ||
           USER_ERROR(error, "%s: a mechanism's name is printable and at most %zu bytes long", path,
                      longest);
}

static bool check_file(const Mechanism *program, Given *given, Error *error) {
    const char *path = program->program;
    return hash_given(path, &given->depends, &given->hash, error) &&
           (program_is_python(path) || access(path, X_OK) == 0 ||
            USER_ERROR(error, "%s does not end in .py and is not executable; try chmod +x",
                       path)) &&
           check_name(path, program->name, error);
}

Mechanism *program_read(Mechanism stand_in, const char *path, Paths depends, Error *error) {
    /* So that nothing takes it for an option. */
    Buffer safe_path = {0};
    buffer_printf(&safe_path, "%s%s", path[0] == '-' ? "./" : "", path);
    Given *given = NEW(Given);
    given->depends = depends;
    Mechanism *program = NEW(Mechanism);
    *program = stand_in;
    program->name = program_name(path);
    program->program = safe_path.bytes;
    program->rules = given;
    if (!check_file(program, given, error)) {
        program_free(program);
        return NULL;
    }
    program->revision = (int)(given->hash % INT32_MAX) + 1;
    return program;
}

void program_free(Mechanism *program) {
    Given *given = (Given *)program->rules;
    for (int i = 0; i < given->depends.count; i++) {
        free(given->depends.items[i]);
    }
    free((void *)given->depends.items);
    free(given);
    free((char *)program->name);
    free((char *)program->program);
    free(program);
}

uint64_t program_given_hash(const Mechanism *program) {
    return ((const Given *)program->rules)->hash;
}

bool program_is_unchanged(const Mechanism *program, Error *error) {
    const Given *given = program->rules;
    uint64_t hash = 0;
    return hash_given(program->program, &given->depends, &hash, error) &&
           (hash == given->hash ||
            USER_ERROR(error, "%s%s has changed since this command began", program->program,
                       given->depends.count > 0 ? " or a file of --depends" : ""));
}
