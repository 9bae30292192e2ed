/* Reading the words and numbers that users type. Errors name the text, not the option. */
#ifndef SIM_BASE_WORDS_H
#define SIM_BASE_WORDS_H

#include "sim/base/error.h"

/* Lists of choices end with NULL. Letter case never matters. */

/* The position of `word`, or -1. */
int words_find(const char *const *choices, const char *word);
/* The choice that `word` is probably a misspelling of, or NULL. */
const char *words_suggest(const char *const *choices, const char *word);
/* Like words_find, but fails with "unknown WHAT 'word'" and a suggestion or the choices. */
bool words_choose(const char *const *choices, const char *what, const char *word, int *choice,
                  Error *error);

bool words_to_int(const char *text, int least, int most, int *value, Error *error);
bool words_to_double(const char *text, double least, double most, double *value, Error *error);

#endif
