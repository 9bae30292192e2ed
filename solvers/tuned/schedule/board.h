/* A fleet's timetables, made from the lists of a request, and a quick way to the vehicles that are
 * well placed for an order. */
#ifndef SOLVERS_TUNED_SCHEDULE_BOARD_H
#define SOLVERS_TUNED_SCHEDULE_BOARD_H

#include "solvers/tuned/schedule/timetable.h"

enum { NO_OWNER = -1 };

/* Orders are known by their positions among the request's. */
typedef struct {
    Search *search;
    const Request *request;
    Timetable *timetables;
    int *owners;     /* a vehicle, or NO_OWNER */
    bool *is_aboard; /* so it stays with its owner */
    Sketch sketch;
    struct Spot *spots; /* where the vehicles could first take an order, once they are needed */
    int spot_count;
} Board;

/* Keeps what is still in time of each list, but for orders that an earlier list has. */
Board board_new(Search *search, const Request *request);
/* Writes the lists as a solution, and returns how many numbers that took. */
int board_write(const Board *board, int *solution);
/* Writes at most `most` vehicles, and returns their number. Of a larger fleet they are those that
 * could come soonest, roughly and by the lists of the first such call. */
int board_candidates(Board *board, const Order *order, int most, int *vehicles);

#endif
