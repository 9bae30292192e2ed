/* A run's record as bytes, for its way from a worker to the supervisor. Both are the same program,
 * so structs travel as they lie in memory. Never store these bytes. */
#ifndef SIM_STUDY_WIRE_H
#define SIM_STUDY_WIRE_H

#include "mech/world/record.h"

/* Writes one message, which starts with its own length, to an empty buffer. The record keeps its
 * content. */
void wire_encode(RunRecord *record, Buffer *bytes);
/* Whether the bytes hold a whole message. */
bool wire_complete(const Buffer *bytes);
/* Of a whole message. The caller frees the record. */
RunRecord wire_decode(const Buffer *bytes);
/* Empties the buffer for the next message. Unless it is large it keeps its memory, as fresh pages
 * cost more than the copying. */
void wire_recycle(Buffer *bytes);

#endif
