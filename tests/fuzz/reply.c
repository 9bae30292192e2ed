/* What a user's program says: each input alone as a line, and then all its lines as a whole day. */
#include <string.h>

#include "mech/program/protocol.h"
#include "mech/program/proxy.h"
#include "mech/run/program_run.h"
#include "mech/run/recorded.h"
#include "sim/base/gzip.h"
#include "sim/base/text.h"
#include "store/settings.h"
#include "tests/fuzz/fuzz.h"

static void check_line(const Buffer *line) {
    Error error = {0};
    Reply reply;
    if (!protocol_read_reply(line, &reply, &error)) {
        fuzz_check_refusal(&error);
        assert(strchr(error.message, '\n') == NULL);
    }
    for (int i = 0; error.kind == ERROR_NONE && i < reply.actions.count; i++) {
        const ProgramAction *action = &reply.actions.items[i];
        assert(reply.cpu >= 0 && action->span >= 0);
        assert(action->value == NULL ||
               (text_is_utf8(action->value) && !strchr(action->value, '\n')));
    }
    reply_free(&reply);
}

static void check_day(const uint8_t *data, size_t size) {
    Buffer lines = {0};
    buffer_add(&lines, ">{\"version\":1,\"authority\":true}\n>");
    for (size_t at = 0; at < size; at++) {
        buffer_append(&lines, data + at, 1);
        buffer_add(&lines, data[at] == '\n' ? ">" : "");
    }
    buffer_add(&lines, "\n");
    Buffer replies = {0};
    gzip_pack(&lines, &replies);

    Error error;
    Setup setup = setup_default();
    setup.instance.n = 6;
    setup.instance.m = 2;
    setup.instance.day.kind = DAY_DRAWN;
    Instance *instance = instance_build(NULL, &setup.instance, &error);
    setup_resolve(&setup, instance);
    const Mechanism program = proxy_mechanism("fuzzed", 1);
    Solver solver = recorded_solver(&(Recording){.record = &(RunRecord){0}});
    RunRecord record = run_replies(&program, &setup.run, instance, &replies, &solver);
    assert(text_is_utf8(record.summary.reason) && record.summary.solver_time >= 0);
    assert((record.summary.status == RUN_FAILED) == (record.summary.reason[0] != '\0'));
    record_free(&record);
    instance_free(instance);
    buffer_free(&replies);
    buffer_free(&lines);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check_line(&(Buffer){.bytes = size > 0 ? (char *)data : NULL, .length = size});
    check_day(data, size);
    return 0;
}
