#include "sim/base/spool.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/alloc.h"

enum { MOST_IN_MEMORY = 1 << 20, BLOCK = 1 << 14, WINDOWS = 4 };

/* Whole blocks of the file, as last read. */
typedef struct {
    size_t start;
    size_t end;
    char *bytes;
} Window;

/* There are several windows, since a reader who goes through a log also looks back in it. */
struct SpoolFile {
    int descriptor;
    Window windows[WINDOWS];
    int oldest;
};

static _Noreturn void give_up(int cause) {
    fprintf(stderr,
            "sim: cannot keep a large log in the temporary folder: %s; set TMPDIR to a folder with "
            "room\n",
            strerror(cause));
    _Exit(EXIT_FAILURE);
}

SpoolFile *spool_file_adopt(int descriptor) {
    SpoolFile *file = NEW(SpoolFile);
    file->descriptor = descriptor;
    return file;
}

int spool_file_descriptor(const SpoolFile *file) {
    return file->descriptor;
}

static int open_nameless(const char *folder) {
    OWNED Buffer path = {0};
    buffer_printf(&path, "%s/mtsp-sim-log.XXXXXX", folder);
    int descriptor = mkostemp(path.bytes, O_CLOEXEC);
    if (descriptor >= 0) {
        unlink(path.bytes);
    }
    return descriptor;
}

/* /var/tmp comes before /tmp, which is often memory itself. */
static SpoolFile *new_file(void) {
    const char *const folders[] = {getenv("TMPDIR"), "/var/tmp", "/tmp", "."};
    for (int i = 0; i < COUNT_OF(folders); i++) {
        int descriptor = folders[i] != NULL && *folders[i] != '\0' ? open_nameless(folders[i]) : -1;
        if (descriptor >= 0) {
            return spool_file_adopt(descriptor);
        }
    }
    return NULL;
}

static void write_file(Spool *spool, size_t offset, const char *bytes, size_t length) {
    spool->file = spool->file != NULL ? spool->file : new_file();
    for (size_t done = 0; done < length;) {
        ssize_t count = spool->file == NULL ? -1
                                            : pwrite(spool->file->descriptor, bytes + done,
                                                     length - done, (off_t)(offset + done));
        if (count < 0 && errno != EINTR) {
            int cause = errno;
            spool_free(spool); /* others may need the room */
            spool->failure = cause;
            return;
        }
        done += count > 0 ? (size_t)count : 0;
    }
}

static void read_window(const SpoolFile *file, Window *window) {
    size_t length = window->end - window->start;
    window->bytes = alloc_resize(window->bytes, length, 1);
    for (size_t done = 0; done < length;) {
        ssize_t count = pread(file->descriptor, window->bytes + done, length - done,
                              (off_t)(window->start + done));
        if (count == 0 || (count < 0 && errno != EINTR)) {
            give_up(count == 0 ? EIO : errno);
        }
        done += count > 0 ? (size_t)count : 0;
    }
}

size_t spool_append(Spool *spool, const void *bytes, size_t length) {
    Buffer *rest = &spool->rest;
    if (rest->length >= MOST_IN_MEMORY) {
        write_file(spool, spool->filed, rest->bytes, rest->length);
        spool->filed += rest->length;
        buffer_clear(rest);
    }
    size_t offset = spool_length(spool);
    if (spool->failure == 0) {
        buffer_append(rest, bytes, length);
    }
    return offset;
}

void spool_overwrite(Spool *spool, size_t offset, const void *bytes, size_t length) {
    if (spool->failure != 0) {
        return;
    }
    assert(offset + length <= spool_length(spool));
    if (offset >= spool->filed) {
        memcpy(spool->rest.bytes + (offset - spool->filed), bytes, length);
        return;
    }
    for (int i = 0; i < WINDOWS; i++) {
        spool->file->windows[i].end = 0;
    }
    write_file(spool, offset, bytes, length);
}

const char *spool_view(const Spool *spool, size_t offset, size_t length) {
    if (spool->failure != 0) {
        give_up(spool->failure);
    }
    if (offset >= spool->filed) {
        assert(offset + length <= spool_length(spool));
        return spool->rest.bytes + (offset - spool->filed);
    }
    SpoolFile *file = spool->file;
    for (const Window *window = file->windows; window < file->windows + WINDOWS; window++) {
        if (window->start <= offset && offset + length <= window->end) {
            return window->bytes + (offset - window->start);
        }
    }
    Window *window = &file->windows[file->oldest];
    file->oldest = (file->oldest + 1) % WINDOWS;
    size_t end = ((offset + length) / BLOCK + 1) * BLOCK;
    window->start = offset / BLOCK * BLOCK;
    window->end = end < spool->filed ? end : spool->filed;
    read_window(file, window);
    return window->bytes + (offset - window->start);
}

void spool_free(Spool *spool) {
    if (spool->file != NULL) {
        close(spool->file->descriptor);
        for (int i = 0; i < WINDOWS; i++) {
            free(spool->file->windows[i].bytes);
        }
        free(spool->file);
    }
    buffer_free(&spool->rest);
    *spool = (Spool){0};
}
