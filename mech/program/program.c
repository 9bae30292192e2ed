#include "mech/program/program.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "mech/program/proxy.h"
#include "sim/base/hash.h"
#include "sim/base/text.h"

bool program_is_python(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending != NULL && strcmp(ending, ".py") == 0;
}

bool program_is_meant(const char *word) {
    return strchr(word, '/') != NULL || program_is_python(word);
}

/* A revision is a positive int. */
static bool hash_file(const char *path, int *revision, Error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return USER_ERROR(error, "%s is no ordinary file", path);
    }
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return USER_ERROR(error, "cannot read %s: %s", path, strerror(errno));
    }
    uint64_t hash = HASH_START;
    for (int64_t word = 0; fread(&word, 1, sizeof word, file) > 0; word = 0) {
        hash = hash_int(hash, word);
    }
    fclose(file);
    *revision = (int)(hash % INT32_MAX) + 1;
    return true;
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

Mechanism *program_read(const char *path, Error *error) {
    int revision = 0;
    if (!hash_file(path, &revision, error)) {
        return NULL;
    }
    if (!program_is_python(path) && access(path, X_OK) != 0) {
        error_set(error, ERROR_USER, "%s does not end in .py and is not executable; try chmod +x",
                  path);
        return NULL;
    }
    char *name = program_name(path);
    if (!check_name(path, name, error)) {
        free(name);
        return NULL;
    }
    /* So that nothing takes it for an option. */
    Buffer safe_path = {0};
    buffer_printf(&safe_path, "%s%s", path[0] == '-' ? "./" : "", path);
    Mechanism *program = NEW(Mechanism);
    *program = proxy_mechanism(name, revision);
    program->program = safe_path.bytes;
    return program;
}

void program_free(Mechanism *program) {
    free((char *)program->name);
    free((char *)program->program);
    free(program);
}

bool program_is_unchanged(const Mechanism *program, Error *error) {
    int revision = 0;
    return hash_file(program->program, &revision, error) &&
           (revision == program->revision ||
            USER_ERROR(error, "%s has changed since this command began", program->program));
}
