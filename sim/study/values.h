/* Lists and inclusive ranges, such as "2,9", "0..129" and "1s..5s:500ms".
 *
 * A range is never written out, so its memory does not depend on its length. Values come out as
 * text, for the same code to read that reads a single value. */
#ifndef SIM_STUDY_VALUES_H
#define SIM_STUDY_VALUES_H

#include <stdint.h>

#include "sim/base/error.h"

typedef enum {
    VALUES_SINGLE, /* the whole text is one value, commas and all */
    VALUES_WORDS,  /* a list without ranges */
    VALUES_INTEGERS,
    VALUES_REALS,
    VALUES_TIMES,
    VALUES_MIXED, /* reals of either sign, and words, which may hold two dots */
} ValueKind;

typedef struct {
    char *text;             /* NULL for a range */
    int64_t first, step;    /* of a range; reals in billionths, times in nanoseconds */
    int64_t position, last; /* of its first and last values in the whole list */
    char unit[10];          /* that follows each of a range's reals, such as "km/h" */
} ValueItem;

/* {0} is the empty list. */
typedef struct {
    ValueKind kind;
    int64_t length; /* values, with the ranges counted out */
    ValueItem *items;
    int count;
    int capacity;
} Values;

typedef struct {
    char text[32];
} ValueText;

/* Checks the form of the list and of its ranges, not the single values. On failure there is
 * nothing to free. */
bool values_parse(const char *text, ValueKind kind, Values *values, Error *error);
void values_add(Values *values, const char *text);
void values_free(Values *values);
/* Cuts off the blanks at its end, and passes those at its start. */
char *values_trim(char *text);

/* For position < length. The result points into `values` or into `room`. */
const char *values_at(const Values *values, int64_t position, ValueText *room);

#endif
