/* Good solutions early, without proof: greedy starts and local search, reported as they improve.
 *
 * They let the tree discard edges and branches, and they are the answer if time runs out. */
#ifndef SOLVERS_TUNED_ROUTING_HEURISTIC_H
#define SOLVERS_TUNED_ROUTING_HEURISTIC_H

#include "solvers/tuned/routing/kopt.h"

typedef struct {
    Network *network;
    Kopt kopt;
    int *walk;
    int *best_walk; /* with every node, in an offer too */
    double best_length;
    double work; /* spent here so far */
} Heuristic;

/* Takes over `walk`, which has every node and has been reported. */
Heuristic heuristic_new(Network *network, int *walk);
/* Starts afresh from the links between near nodes. */
void heuristic_start(Heuristic *heuristic, const Links *near);
/* Starts afresh from `ranked`, best first, whose edges also guide all later moves. */
void heuristic_follow(Heuristic *heuristic, const Links *ranked, double kick_work);
/* Kicks the best walk. */
void heuristic_polish(Heuristic *heuristic, double work);
/* Reports a walk that was found elsewhere, and polishes it from now on if it is the best. */
void heuristic_adopt(Heuristic *heuristic, const int *walk, int count);

#endif
