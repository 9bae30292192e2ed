#include "sim/study/wire.h"

#include <assert.h>
#include <string.h>

#include "sim/base/alloc.h"

enum { MOST_KEPT_BYTES = 4 << 20 };

/* A struct is sent with its stale pointers, and then what each pointed to. So one walk over a
 * record serves both ways: it reads if `input` is set, and writes if not. */
typedef struct {
    Buffer *output;
    const Buffer *input;
    size_t offset;
} Wire;

/* Returns what the pointer to this array must now be. */
static void *carry(Wire *wire, void *items, size_t count, size_t size) {
    if (items == NULL) {
        return NULL;
    }
    if (wire->input == NULL) {
        buffer_append(wire->output, items, count * size);
        return items;
    }
    assert(count * size <= wire->input->length - wire->offset);
    void *copy = alloc_resize(NULL, count, size);
    memcpy(copy, wire->input->bytes + wire->offset, count * size);
    wire->offset += count * size;
    return copy;
}

#define CARRY_LIST(wire, list)                                                                     \
    ((list)->items = carry(wire, (list)->items, (size_t)(list)->count, sizeof *(list)->items),     \
     (list)->capacity = (list)->count)

static char *carry_string(Wire *wire, char *text) {
    if (text == NULL) {
        return NULL;
    }
    const char *source = wire->input != NULL ? wire->input->bytes + wire->offset : text;
    return carry(wire, text, strlen(source) + 1, 1);
}

static void carry_answer(Wire *wire, Answer *answer) {
    CARRY_LIST(wire, &answer->incumbents);
    for (int i = 0; answer->incumbents.items != NULL && i < answer->incumbents.count; i++) {
        CARRY_LIST(wire, &answer->incumbents.items[i].solution);
    }
    answer->failure = carry_string(wire, answer->failure);
}

static void carry_parts(Wire *wire, RunRecord *record) {
    Plan *plan = &record->plan;
    plan->routes = carry(wire, plan->routes, (size_t)plan->m, sizeof(Ints));
    for (int i = 0; plan->routes != NULL && i < plan->m; i++) {
        CARRY_LIST(wire, &plan->routes[i]);
    }
    record->agents = carry(wire, record->agents, (size_t)plan->m + 1, sizeof(AgentTotals));
    CARRY_LIST(wire, &record->progress);
    CARRY_LIST(wire, &record->visits);
    CARRY_LIST(wire, &record->negotiations);
    CARRY_LIST(wire, &record->trace.events);
    Buffer *text = &record->trace.text;
    text->bytes = carry(wire, text->bytes, text->length + 1, 1);
    text->capacity = text->bytes != NULL ? text->length + 1 : 0;
    CARRY_LIST(wire, &record->solves);
    for (int i = 0; record->solves.items != NULL && i < record->solves.count; i++) {
        carry_answer(wire, &record->solves.items[i].answer);
    }
}

void wire_encode(RunRecord *record, Buffer *bytes) {
    buffer_append(bytes, &bytes->length, sizeof(size_t));
    buffer_append(bytes, record, sizeof *record);
    carry_parts(&(Wire){.output = bytes}, record);
    memcpy(bytes->bytes, &bytes->length, sizeof(size_t));
}

bool wire_complete(const Buffer *bytes) {
    size_t length = SIZE_MAX;
    if (bytes->length >= sizeof length) {
        memcpy(&length, bytes->bytes, sizeof length);
    }
    return bytes->length >= length;
}

RunRecord wire_decode(const Buffer *bytes) {
    RunRecord record;
    memcpy(&record, bytes->bytes + sizeof(size_t), sizeof record);
    carry_parts(&(Wire){.input = bytes, .offset = sizeof(size_t) + sizeof record}, &record);
    return record;
}

void wire_recycle(Buffer *bytes) {
    if (bytes->capacity > MOST_KEPT_BYTES) {
        buffer_free(bytes);
    }
    buffer_clear(bytes);
}
