/* Seeded requests for every model, and their optima by exhaustive search. */
#ifndef TESTS_SUPPORT_QUESTIONS_H
#define TESTS_SUPPORT_QUESTIONS_H

#include "tests/support/terrain.h"

/* Owns all that it points to. */
typedef struct {
    Instance *instance;
    Request request;
} Question;

/* About all the cities of a new instance. Where `sized`, the groups have sizes: as equal as can be,
 * or random, by turns. Allocate and assign have m participants, and use no distances. */
Question question_new(Model model, bool sized, Terrain terrain, int n, int m, Random *random);
void question_free(Question *question);

/* For up to 16 cities, or 6 participants. */
double question_optimum(const Question *question);

#endif
