/* A run's record on its way through a socket, from a worker to the supervisor.
 *
 * Both are the same program, so structs travel as they lie in memory: never store these bytes. A
 * large log is not copied. Its temporary files are handed over as open descriptors. */
#ifndef SIM_STUDY_WIRE_H
#define SIM_STUDY_WIRE_H

#include "mech/world/record.h"

/* One message, or as much as has arrived. {0} is empty. It may be used again, and keeps its memory
 * meanwhile, as fresh pages cost more than the copying. */
typedef struct {
    Buffer bytes;
    Ints files;
} Parcel;

/* Waits until all is sent. The record keeps its content. False if the reader has gone. */
bool wire_send(int socket, RunRecord *record, Parcel *room);
/* Takes in what has arrived, without waiting. False once the sender has gone. */
bool wire_receive(int socket, Parcel *parcel);
bool wire_complete(const Parcel *parcel);
/* Empties a complete parcel. The caller frees the record. */
RunRecord wire_unpack(Parcel *parcel);
void wire_free(Parcel *parcel);

#endif
