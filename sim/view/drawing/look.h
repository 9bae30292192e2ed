/* How salesmen and mechanisms are told apart. Colour is never the only sign: a marker or a dash
 * says the same, for colour-blind readers and for print. */
#ifndef SIM_VIEW_LOOK_H
#define SIM_VIEW_LOOK_H

#include <stdbool.h>

typedef struct {
    const char *colour;
    const char *dash;   /* lengths of dashes and gaps, with commas; "" for a full line */
    const char *marker; /* SVG path data around the origin, about 8 units wide */
    bool hollow;
} Look;

Look look_of_depot(void);
/* Distinct for the first 210. */
Look look_of_salesman(int salesman);
/* The same in every figure. A selfish mechanism is its benevolent twin, dashed and hollow. One that
 * competes with itself under several values of a setting has a `variant` for each, from 0. */
Look look_of_mechanism(const char *name, int variant);

#endif
