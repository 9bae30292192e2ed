/* What every kind of day has: orders that are placed, and salesmen who drive and reach them. It
 * writes that to the trace, and to the record's visits and progress. */
#ifndef MECH_WORLD_ROAD_H
#define MECH_WORLD_ROAD_H

#include "mech/world/world.h"

typedef struct {
    int place;        /* the city that he last left for, or where he began */
    Duration free_at; /* there, as far as his day has set it */
    double speed;
    double driven; /* up to that place */
    int cause;     /* of his next event */
} Driver;

typedef struct {
    World *world;
    const Instance *instance;
    Driver *drivers;
    Ints orders;   /* by their time of placing, then by city */
    int *visit_of; /* by city: its position among the record's visits */
    int reached;
} Road;

/* Also begins each of the record's routes with the salesman's own start, if he has one. */
void road_init(Road *road, World *world, const Instance *instance);
/* Enters the waits in the summary, and frees the road. */
void road_close(Road *road);

Visit *road_visit(const Road *road, int order);
/* Logs an event about a city, of a salesman or NOBODY's, and returns its seq. */
int road_note(Road *road, EventKind kind, int salesman, int city);
/* Returns when he arrives. */
Duration road_leave(Road *road, int salesman, int city);
/* Its customer's wait ends now. */
void road_serve(Road *road, int order);
/* Adds a row to the progress, if they have changed. */
void road_note_lengths(const Road *road, Lengths lengths);
/* After the last step of a day that has not ended by itself: its status. */
RunStatus road_cut_short(const Road *road);

/* In units of distance an hour. */
double road_speed(const Settings *settings, const Instance *instance, int salesman);

#endif
