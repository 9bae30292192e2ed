/* The users' programs that a study names among its mechanisms. */
#ifndef SIM_STUDY_PROGRAMS_H
#define SIM_STUDY_PROGRAMS_H

#include "sim/base/alloc.h"
#include "sim/study/study.h"

typedef LIST_OF(Mechanism *) Programs;

/* Reads those among a section's values of `mech`, and puts their names in place of their paths. */
bool programs_read(Programs *programs, const Study *study, const Section *section, Values *values,
                   Error *error);
/* The program of that name, or else the catalogue's mechanism, or NULL. */
const Mechanism *programs_find(const Programs *programs, const char *name);
void programs_free(Programs *programs);

#endif
