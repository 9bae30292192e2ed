/* Pieces of the JSON in events' details. Fingerprints depend on these exact forms. */
#ifndef MECH_WORLD_DETAIL_H
#define MECH_WORLD_DETAIL_H

#include "sim/base/buffer.h"
#include "sim/base/ints.h"

/* Twelve significant digits: the log is for reading, and a replay computes the rest again. */
void detail_add_real(Buffer *detail, double value);
void detail_add_list(Buffer *detail, const Ints *list);

#endif
