#include "mech/program/dialogue.h"

#include <string.h>

#include "sim/base/gzip.h"
#include "sim/base/text.h"

/* Unpacked. SQLite's values end at 1 GB. */
#define LARGEST_RECORDING (900 * MEBIBYTE)
#define HEADING "format 4\n"

Dialogue dialogue_with(Process *process, bool records) {
    Dialogue dialogue = {process, .records = records};
    buffer_add(&dialogue.lines, HEADING);
    return dialogue;
}

Dialogue dialogue_from_recording(const Buffer *recording) {
    Dialogue dialogue = {0};
    gzip_unpack(recording, LARGEST_RECORDING, &dialogue.lines);
    dialogue.is_old = strncmp(buffer_text(&dialogue.lines), HEADING, strlen(HEADING)) != 0;
    dialogue.passed = dialogue.is_old ? 0 : strlen(HEADING);
    return dialogue;
}

static Heard play(Dialogue *dialogue, Buffer *answer) {
    const char *line = buffer_text(&dialogue->lines) + dialogue->passed;
    const char *end = memchr(line, '\n', dialogue->lines.length - dialogue->passed);
    buffer_clear(answer);
    if (end == NULL ||
        (*line != HEARD_LINE && *line != HEARD_FAILURE && *line != HEARD_INTERRUPTION)) {
        buffer_add(answer, "the stored reply is missing");
        return HEARD_FAILURE;
    }
    buffer_append(answer, line + 1, (size_t)(end - line - 1));
    dialogue->passed += (size_t)(end - line + 1);
    return (Heard)*line;
}

static void pack(Dialogue *dialogue) {
    gzip_pack(&dialogue->lines, &dialogue->recording);
    dialogue->passed += dialogue->lines.length;
    buffer_clear(&dialogue->lines);
    if (dialogue->passed > LARGEST_RECORDING) {
        dialogue->records = false;
        buffer_free(&dialogue->recording);
    }
}

Heard dialogue_ask(Dialogue *dialogue, const Buffer *question, Buffer *answer) {
    if (dialogue->process == NULL) {
        return play(dialogue, answer);
    }
    Heard heard = question != NULL ? process_ask(dialogue->process, question, answer)
                                   : process_finish(dialogue->process, answer);
    if (dialogue->records) {
        buffer_append(&dialogue->lines, &(char){(char)heard}, 1);
        buffer_append(&dialogue->lines, buffer_text(answer), answer->length);
        buffer_add(&dialogue->lines, "\n");
        if (dialogue->lines.length > MEBIBYTE) {
            pack(dialogue);
        }
    }
    return heard;
}

Buffer dialogue_close(Dialogue *dialogue) {
    if (dialogue->records && dialogue->lines.length > 0) {
        pack(dialogue);
    }
    buffer_free(&dialogue->lines);
    return dialogue->recording;
}
