#include "sim/study/wire.h"

#include <assert.h>
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "sim/base/alloc.h"

enum { READ_SIZE = 1 << 16, MOST_FILES = 4 };

/* A message is its own length, the record with its stale pointers, and then what each pointed to.
 * So one walk over a record serves both ways. */
typedef struct {
    Parcel *parcel;
    bool reads;
    size_t bytes_read;
    int files_read;
} Walk;

typedef union {
    struct cmsghdr header;
    char bytes[CMSG_SPACE(MOST_FILES * sizeof(int))];
} FileList;

/* Returns what the pointer to this array must now be. */
static void *carry(Walk *walk, void *items, size_t count, size_t size) {
    Buffer *bytes = &walk->parcel->bytes;
    if (items == NULL) {
        return NULL;
    }
    if (!walk->reads) {
        buffer_append(bytes, items, count * size);
        return items;
    }
    assert(count * size <= bytes->length - walk->bytes_read);
    void *copy = alloc_resize(NULL, count, size);
    memcpy(copy, bytes->bytes + walk->bytes_read, count * size);
    walk->bytes_read += count * size;
    return copy;
}

#define CARRY_LIST(walk, list)                                                                     \
    ((list)->items = carry(walk, (list)->items, (size_t)(list)->count, sizeof *(list)->items),     \
     (list)->capacity = (list)->count)

static void carry_buffer(Walk *walk, Buffer *buffer) {
    buffer->bytes = carry(walk, buffer->bytes, buffer->length + 1, 1);
    buffer->capacity = buffer->bytes != NULL ? buffer->length + 1 : 0;
}

static void carry_spool(Walk *walk, Spool *spool) {
    Ints *files = &walk->parcel->files;
    carry_buffer(walk, &spool->rest);
    if (spool->file != NULL && walk->reads) {
        assert(walk->files_read < files->count);
        spool->file = spool_file_adopt(files->items[walk->files_read++]);
    } else if (spool->file != NULL) {
        ints_push(files, spool_file_descriptor(spool->file));
    }
}

static void carry_parts(Walk *walk, RunRecord *record) {
    Plan *plan = &record->plan;
    plan->routes = carry(walk, plan->routes, (size_t)plan->m, sizeof(Ints));
    for (int i = 0; plan->routes != NULL && i < plan->m; i++) {
        CARRY_LIST(walk, &plan->routes[i]);
    }
    record->agents = carry(walk, record->agents, (size_t)plan->m + 1, sizeof(AgentTotals));
    CARRY_LIST(walk, &record->progress);
    CARRY_LIST(walk, &record->visits);
    CARRY_LIST(walk, &record->negotiations);
    CARRY_LIST(walk, &record->legs);
    CARRY_LIST(walk, &record->outages);
    CARRY_LIST(walk, &record->readings);
    carry_buffer(walk, &record->declaration);
    carry_buffer(walk, &record->asides);
    carry_buffer(walk, &record->replies);
    carry_buffer(walk, &record->trace.states);
    carry_spool(walk, &record->trace.heads);
    carry_spool(walk, &record->trace.details);
    carry_spool(walk, &record->solves.places);
    carry_spool(walk, &record->solves.bodies);
}

static void empty(Parcel *parcel) {
    buffer_clear(&parcel->bytes);
    parcel->files.count = 0;
}

/* The files go with the first bytes. */
static ssize_t send_from(int socket, const Parcel *parcel, size_t offset) {
    struct iovec piece = {parcel->bytes.bytes + offset, parcel->bytes.length - offset};
    struct msghdr message = {.msg_iov = &piece, .msg_iovlen = 1};
    FileList list = {.bytes = {0}};
    if (offset == 0 && parcel->files.count > 0) {
        assert(parcel->files.count <= MOST_FILES);
        size_t size = (size_t)parcel->files.count * sizeof(int);
        list.header.cmsg_len = CMSG_LEN(size);
        list.header.cmsg_level = SOL_SOCKET;
        list.header.cmsg_type = SCM_RIGHTS;
        memcpy(list.bytes + CMSG_LEN(0), parcel->files.items, size);
        message.msg_control = &list;
        message.msg_controllen = CMSG_SPACE(size);
    }
    return sendmsg(socket, &message, MSG_NOSIGNAL);
}

bool wire_send(int socket, RunRecord *record, Parcel *room) {
    Buffer *bytes = &room->bytes;
    buffer_append(bytes, &bytes->length, sizeof(size_t));
    buffer_append(bytes, record, sizeof *record);
    carry_parts(&(Walk){.parcel = room}, record);
    memcpy(bytes->bytes, &bytes->length, sizeof(size_t));
    bool connected = true;
    for (size_t sent = 0; connected && sent < bytes->length;) {
        ssize_t length = send_from(socket, room, sent);
        connected = length >= 0 || errno == EINTR;
        sent += length > 0 ? (size_t)length : 0;
    }
    empty(room);
    return connected;
}

bool wire_receive(int socket, Parcel *parcel) {
    for (;;) {
        char bytes[READ_SIZE];
        FileList list = {.bytes = {0}};
        struct iovec piece = {bytes, sizeof bytes};
        struct msghdr message = {.msg_iov = &piece,
                                 .msg_iovlen = 1,
                                 .msg_control = &list,
                                 .msg_controllen = sizeof list};
        ssize_t length = recvmsg(socket, &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
        if (length <= 0) {
            return length < 0 && (errno == EAGAIN || errno == EINTR);
        }
        for (size_t at = CMSG_LEN(0); at < list.header.cmsg_len; at += sizeof(int)) {
            int file = 0;
            memcpy(&file, list.bytes + at, sizeof file);
            ints_push(&parcel->files, file);
        }
        /* This process may open no more files, so the record can never be whole. */
        if ((message.msg_flags & MSG_CTRUNC) != 0) {
            return false;
        }
        buffer_append(&parcel->bytes, bytes, (size_t)length);
    }
}

bool wire_complete(const Parcel *parcel) {
    size_t length = SIZE_MAX;
    if (parcel->bytes.length >= sizeof length) {
        memcpy(&length, parcel->bytes.bytes, sizeof length);
    }
    return parcel->bytes.length >= length;
}

RunRecord wire_unpack(Parcel *parcel) {
    RunRecord record;
    memcpy(&record, parcel->bytes.bytes + sizeof(size_t), sizeof record);
    Walk walk = {.parcel = parcel, .reads = true, .bytes_read = sizeof(size_t) + sizeof record};
    carry_parts(&walk, &record);
    empty(parcel);
    return record;
}

void wire_free(Parcel *parcel) {
    for (int i = 0; i < parcel->files.count; i++) {
        close(parcel->files.items[i]);
    }
    ints_free(&parcel->files);
    buffer_free(&parcel->bytes);
}
