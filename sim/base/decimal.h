/* Doubles as text that other programs read. */
#ifndef SIM_BASE_DECIMAL_H
#define SIM_BASE_DECIMAL_H

typedef struct {
    char text[32];
} DecimalText;

/* Reads back to the same double, yet 0.1 is "0.1". */
DecimalText decimal_exact(double value);

#endif
