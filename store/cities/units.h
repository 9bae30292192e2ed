/* Units of length and of time, as cells and headings name them. */
#ifndef STORE_CITIES_UNITS_H
#define STORE_CITIES_UNITS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *names[8]; /* the first is its symbol */
    bool is_time;
    double size; /* in metres or seconds */
} Unit;

/* These return NULL for none. Where only times are wanted, "m" is minutes. */
const Unit *unit_named(const char *word, size_t length, bool only_times);
/* As in "Distance (km)", "placed_s" or "minutes". */
const Unit *unit_of_heading(const char *heading, bool only_times);
/* As in "16 km/h", "speed_mph" or "(miles per hour)". In metres an hour, or 0 for none. */
double unit_of_speed(const char *text);
/* Whether the cell is a unit, as in a row below the header. */
bool unit_is_cell(const char *cell);

typedef struct {
    char text[48];
} Amount;

/* Splits a cell such as "16 km". Returns its number, which is the whole cell if it has no unit. */
const char *unit_split(const char *cell, bool only_times, Amount *room, const Unit **unit);
/* The same for "15km/h". Its unit is as unit_of_speed gives it. */
const char *unit_split_speed(const char *cell, Amount *room, double *unit);

#endif
