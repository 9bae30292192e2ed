/* What every kind of day has: orders that are placed, and salesmen who drive and reach them. It
 * writes that to the trace, and to the record's visits and progress. */
#ifndef MECH_WORLD_JOURNAL_H
#define MECH_WORLD_JOURNAL_H

#include "mech/world/world.h"

typedef struct {
    int place;        /* the city that he last left for, or where he began */
    Duration free_at; /* there, as far as his day has set it */
    double speed;
    double driven; /* up to that place */
    int cause;     /* of his next event */
} Track;

typedef struct {
    World *world;
    const Instance *instance;
    Track *tracks;
    Ints orders;   /* by their time of placing, then by city */
    int *visit_of; /* by city: its position among the record's visits */
    int reached;
} Journal;

/* Also begins each of the record's routes with the salesman's own start, if he has one. */
void journal_init(Journal *journal, World *world, const Instance *instance);
/* Enters the waits in the summary, and frees the journal. */
void journal_close(Journal *journal);

Visit *journal_visit(const Journal *journal, int order);
/* Logs an event about a city, of a salesman or NOBODY's, and returns its seq. */
int journal_note(Journal *journal, EventKind kind, int salesman, int city);
/* Returns when he arrives. */
Duration journal_leave(Journal *journal, int salesman, int city);
/* Its customer's wait ends now. */
void journal_serve(Journal *journal, int order);
/* Adds a row to the progress, if they have changed. */
void journal_note_lengths(const Journal *journal, Lengths lengths);
/* After the last step of a day that has not ended by itself: its status. */
RunStatus journal_cut_short(const Journal *journal);

/* In units of distance an hour. */
double journal_speed(const Settings *settings, const Instance *instance, int salesman);

#endif
