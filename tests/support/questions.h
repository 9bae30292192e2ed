/* Seeded requests for every model, and their optima by exhaustive search. */
#ifndef TESTS_SUPPORT_QUESTIONS_H
#define TESTS_SUPPORT_QUESTIONS_H

#include "tests/support/terrain.h"

/* Owns all that it points to. */
typedef struct {
    Instance *instance;
    Request request;
} Question;

typedef struct {
    Model model;
    bool sized; /* the groups have sizes: as equal as can be, or random, by turns */
    bool fleet; /* own starts, open ends or both; at times with head starts and stays */
    Objective objective;
} Kind;

/* As in an Incumbent. */
typedef struct {
    double objective;
    double total;
} Optimum;

/* About all the cities of a new instance. Allocate and assign have m participants. */
Question question_of_kind(Kind kind, Terrain terrain, int n, int m, Random *random);
/* The same for the paper's own problem. */
Question question_new(Model model, bool sized, Terrain terrain, int n, int m, Random *random);
void question_free(Question *question);

/* For up to 16 cities, or 6 participants. */
Optimum question_solve(const Question *question);
double question_optimum(const Question *question);

#endif
