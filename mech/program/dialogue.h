/* Where a program's replies come from: its process, or a recording, which is never executed.
 *
 * A recording is gzipped. After a heading it has a line for each question, from the greeting to the
 * end of the input: a character of Heard, then the answer. A stored one may hold anything. */
#ifndef MECH_PROGRAM_DIALOGUE_H
#define MECH_PROGRAM_DIALOGUE_H

#include "mech/program/process.h"

typedef struct {
    Process *process; /* NULL when playing */
    bool records;
    /* Of format 3, with no heading. Nothing was asked after the day, and long bodies were not
     * logged. */
    bool is_old;
    Buffer recording;
    Buffer lines;  /* those that are not packed yet, or all that are played */
    size_t passed; /* how many bytes have been packed, or played */
} Dialogue;

Dialogue dialogue_with(Process *process, bool records);
Dialogue dialogue_from_recording(const Buffer *recording);
/* As process_ask, or without a question as process_finish. */
Heard dialogue_ask(Dialogue *dialogue, const Buffer *question, Buffer *answer);
/* Frees all but the process. Returns the recording, which is empty if it got too large to store. */
Buffer dialogue_close(Dialogue *dialogue);

#endif
