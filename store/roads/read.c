/* Chooses the reader, and keeps that of OpenStreetMap in a process of its own. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "store/roads/parts.h"

/* A damaged file may make readosm loop. It gets many times the CPU time that a whole one takes. */
enum { LEAST_SECONDS = 20, BYTES_A_SECOND = 50000 };

const char *const profile_names[] = {"bike", "car", "foot", NULL};

bool roads_path_is_osm(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending != NULL && (strcasecmp(ending, ".osm") == 0 || strcasecmp(ending, ".pbf") == 0);
}

static bool finish(CityFile *file, Roads *roads, Error *error) {
    int all = roads->nodes.count;
    if (!roads_finish(roads, error)) {
        return FILE_BLAME(file, 0, error);
    }
    if (roads->nodes.count < all) {
        file_note(file, 0,
                  "%d of the %d nodes are left out, since no roads lead both there and back",
                  all - roads->nodes.count, all);
    }
    return true;
}

static Roads *read_table(CityFile *file, const char *path, const char *columns, Error *error) {
    Text text;
    if (!text_read_file(path, MAX_FILE_MEBIBYTES * MEBIBYTE, &text, error)) {
        return NULL;
    }
    Roads *roads = NEW(Roads);
    bool valid = table_read_roads(file, text.bytes, columns, roads, error);
    text_free(&text);
    if (valid && finish(file, roads, error)) {
        return roads;
    }
    roads_free(roads);
    return NULL;
}

/* Sends an Error, the notes with their final zero, and the packed network. A crash says nothing. */
static _Noreturn void serve_osm(CityFile *file, RoadProfile profile, off_t size, int out) {
    rlim_t seconds = LEAST_SECONDS + (rlim_t)size / BYTES_A_SECOND;
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    for (int number = 1; number < NSIG; number++) {
        signal(number, SIG_DFL);
    }
    FILE *stream = fdopen(out, "w");
    close(STDERR_FILENO);
    Error error = {0};
    Buffer packed = {0};
    Roads *roads = NEW(Roads);
    if (osm_read_roads(file, profile, roads, &error) && finish(file, roads, &error)) {
        roads_pack(roads, &packed);
    }
    fwrite(&error, sizeof error, 1, stream);
    fwrite(buffer_text(&file->notes), 1, file->notes.length + 1, stream);
    fwrite(buffer_text(&packed), 1, packed.length, stream);
    _exit(fclose(stream) != 0);
}

static Roads *take_reply(CityFile *file, const Buffer *reply, Error *error) {
    if (reply->length <= sizeof *error) {
        file_error(file, 0, error, "this file is damaged, or too large for the memory");
        return NULL;
    }
    memcpy(error, reply->bytes, sizeof *error);
    buffer_add(&file->notes, reply->bytes + sizeof *error);
    size_t used = sizeof *error +
                  strnlen(reply->bytes + sizeof *error, reply->length - sizeof *error - 1) + 1;
    return error->kind == ERROR_NONE
               ? roads_unpack(reply->bytes + used, reply->length - used, error)
               : NULL;
}

static Roads *read_osm(CityFile *file, RoadProfile profile, Error *error) {
    struct stat status;
    int ends[2];
    if (stat(file->name, &status) != 0 || access(file->name, R_OK) != 0) {
        file_error(file, 0, error, "%s", strerror(errno));
        return NULL;
    }
    if (!S_ISREG(status.st_mode)) {
        file_error(file, 0, error, "OpenStreetMap is read only from a plain file");
        return NULL;
    }
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        error_set(error, ERROR_SYSTEM, "cannot start reading the roads: %s", strerror(errno));
        return NULL;
    }
    close(ends[child != 0]);
    if (child == 0) {
        serve_osm(file, profile, status.st_size, ends[1]);
    }
    OWNED Buffer reply = {0};
    char chunk[1 << 16];
    for (ssize_t got; (got = TEMP_FAILURE_RETRY(read(ends[0], chunk, sizeof chunk))) > 0;) {
        buffer_append(&reply, chunk, (size_t)got);
    }
    close(ends[0]);
    TEMP_FAILURE_RETRY(waitpid(child, NULL, 0));
    return take_reply(file, &reply, error);
}

Roads *roads_read(const char *path, const RoadOptions *options, Error *error) {
    CityFile *file = NEW(CityFile);
    file->name = alloc_string(text_file_name(path));
    Roads *roads = roads_path_is_osm(path) ? read_osm(file, options->profile, error)
                                           : read_table(file, path, options->columns, error);
    if (roads != NULL && options->notes != NULL) {
        buffer_add(options->notes, city_file_notes(file));
    }
    city_file_free(file);
    return roads;
}
