/* The part of a playback that follows a day. Times and places are those of the stored legs, visits
 * and outages. The log tells how far the day has come, and what the salesmen mean to do. */
#ifndef SIM_VIEW_DAY_EVENTS_H
#define SIM_VIEW_DAY_EVENTS_H

#include <jansson.h>

#include "mech/world/record.h"

typedef struct {
    LIST_OF(Leg) legs; /* of his whole day; a planner's are made of his visits */
    int begun;         /* of those */
    Leg leg;           /* the latest begun; before any, one that ends where he starts */
    double distance;   /* of those begun */
    Ints load;         /* the orders that he has taken and not reached */
    Ints ahead;        /* the cities that he means to drive to next */
    bool has_stopped, is_broken, follows_market;
} DriverView;

typedef struct {
    const Instance *instance;
    const RunRecord *record;
    bool is_live;
    Visit *visits; /* by city; all zero for one that is no order */
    DriverView *drivers;
    int placed, waiting; /* orders */
    int wasted;          /* trips */
    /* Of the latest event. */
    int served;  /* the order that it brings to its door, or DEPOT */
    Ints ended;  /* the orders whose wait it ends, by serving them or by missing them */
    bool wastes; /* a trip */
} DayView;

DayView day_new(const Instance *instance, const RunRecord *record, bool is_live);
void day_free(DayView *day);

/* Takes any event whose agent exists, and adds the salesmen whose routes it sets to `changed`.
 * Returns what is wrong with it, or NULL. */
const char *day_take(DayView *day, const Event *event, const json_t *detail, Ints *changed);

/* In a live day, of the legs begun; in a planner's, driven and ahead. */
double day_length(const DayView *day, int salesman);
/* When he arrives, breaks down on the way, or is cut short by the run's end. */
Duration day_leg_end(const DayView *day, const Leg *leg);
/* NOT_YET for one that the run's end cuts off. */
Duration day_outage_end(const DayView *day, const Outage *outage);
Duration day_service_end(const DayView *day, int order);

#endif
