#include "store/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/base/alloc.h"

/* A path that cannot be is the user's mistake; a full or broken disk is not. */
static bool fail(const char *verb, const char *path, int code, Error *error) {
    bool mistake = code == ENOENT || code == ENOTDIR || code == EISDIR || code == ENAMETOOLONG ||
                   code == EACCES || code == EROFS || code == ELOOP;
    error_set(error, mistake ? ERROR_USER : ERROR_SYSTEM, "cannot %s '%s': %s", verb, path,
              strerror(code));
    return false;
}

/* The absolute path without links, also of a file that is yet to be made; or NULL and errno. */
static char *resolve(const char *path) {
    char *resolved = realpath(path, NULL);
    if (resolved != NULL || errno != ENOENT || path[0] == '\0') {
        return resolved;
    }
    const char *name = basename(path);
    OWNED Buffer text = {0};
    buffer_printf(&text, "%.*s.", (int)(name - path), path);
    OWNED char *folder = realpath(text.bytes, NULL);
    if (folder != NULL) {
        buffer_clear(&text);
        buffer_printf(&text, "%s/%s", strcmp(folder, "/") == 0 ? "" : folder, name);
        resolved = alloc_string(text.bytes);
    }
    return resolved;
}

static bool belongs_to_database(const char *target, const char *database_path) {
    static const char *const endings[] = {"", "-wal", "-shm", "-journal"};
    OWNED char *database = resolve(database_path);
    bool belongs = false;
    if (database != NULL && strncmp(target, database, strlen(database)) == 0) {
        for (int i = 0; i < COUNT_OF(endings); i++) {
            belongs = belongs || strcmp(target + strlen(database), endings[i]) == 0;
        }
    }
    return belongs;
}

static bool holds_database(const char *target) {
    static const char signature[] = "SQLite format 3";
    char start[sizeof signature];
    FILE *file = fopen(target, "rb");
    if (file == NULL) {
        return false;
    }
    bool holds =
        fread(start, sizeof start, 1, file) == 1 && memcmp(start, signature, sizeof signature) == 0;
    fclose(file);
    return holds;
}

/* These three return 0 or an errno. */
static int write_all(int file, const Buffer *content) {
    for (size_t done = 0; done < content->length;) {
        ssize_t written = write(file, content->bytes + done, content->length - done);
        if (written < 0 && errno != EINTR) {
            return errno;
        }
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

static int write_in_place(const char *path, const Buffer *content) {
    int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0) {
        return errno;
    }
    int code = write_all(file, content);
    return close(file) != 0 && code == 0 ? errno : code;
}

static int replace(const char *target, mode_t mode, const Buffer *content) {
    OWNED Buffer draft = {0};
    buffer_printf(&draft, "%.*s/.sim-XXXXXX", (int)(strrchr(target, '/') - target), target);
    int file = mkstemp(draft.bytes);
    int code = file < 0 ? errno : write_all(file, content);
    if (file >= 0) {
        /* Some file systems have no permissions, which is no reason to fail. */
        (void)fchmod(file, mode);
        code = code == 0 && fsync(file) != 0 ? errno : code;
        code = close(file) != 0 && code == 0 ? errno : code;
        code = code == 0 && rename(draft.bytes, target) != 0 ? errno : code;
        if (code != 0) {
            unlink(draft.bytes);
        }
    }
    return code;
}

static mode_t new_file_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

bool output_write(const char *path, const Buffer *content, const char *database_path,
                  Error *error) {
    if (strcmp(path, "-") == 0) {
        fwrite(buffer_text(content), 1, content->length, stdout);
        return true;
    }
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        int code = write_in_place(path, content);
        return code == 0 || fail("write", path, code, error);
    }
    OWNED char *target = resolve(path);
    if (target == NULL) {
        return fail("write", path, errno, error);
    }
    if (belongs_to_database(target, database_path) || holds_database(target)) {
        return USER_ERROR(error, "'%s' is a database, or part of one; choose another name", path);
    }
    int code = exists && access(target, W_OK) != 0
                   ? errno
                   : replace(target, exists ? old.st_mode & 0777 : new_file_mode(), content);
    return code == 0 || fail("write", path, code, error);
}

bool output_make_folder(const char *path, Error *error) {
    OWNED char *part = alloc_string(path);
    for (char *slash = strchr(part, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(part, 0777); /* a failure that matters shows below */
        *slash = '/';
    }
    if (mkdir(path, 0777) != 0 && errno != EEXIST) {
        return fail("make the folder", path, errno, error);
    }
    struct stat status;
    return (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) ||
           fail("make the folder", path, ENOTDIR, error);
}

/* Between single quotes the shell gives no character a meaning. */
void output_add_shell_word(Buffer *script, const char *text) {
    buffer_add(script, "'");
    for (; *text != '\0'; text++) {
        if (*text == '\'') {
            buffer_add(script, "'\\''");
        } else {
            buffer_append(script, text, 1);
        }
    }
    buffer_add(script, "'");
}
