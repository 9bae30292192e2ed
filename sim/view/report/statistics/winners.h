/* A map of winners is the groups that differ in two settings alone: who is the best for each pair
 * of values. It borrows its groups. */
#ifndef SIM_VIEW_WINNERS_H
#define SIM_VIEW_WINNERS_H

#include "sim/view/report/statistics/group.h"

/* A group for each value of a setting, by rising value. */
typedef LIST_OF(const Group *) MapSide;

typedef struct {
    const Setting *x, *y;
    char *question; /* "The best by score, against loss and range" */
    char *title;    /* the conditions that its groups share */
    MapSide columns, rows;
    LIST_OF(const Group *) cells; /* those that have a result */
} WinnerMap;
typedef LIST_OF(WinnerMap) WinnerMaps;

/* A centre decides for all. In a market, the salesmen bid for, claim or trade the work. */
typedef enum { CAMP_CENTRE, CAMP_MARKET, CAMP_NEITHER } Camp;

/* How a group's centres stand to its markets. */
typedef struct {
    bool is_held; /* it has both */
    Camp winner;  /* that of one who is shown to beat all of the other camp */
    double lead;  /* the share by which the nearest of those is worse, on the median instance */
} Duel;

Camp winners_camp(const Contestant *contestant);
Duel winners_duel(const Group *group);

/* Adds those with two values of each setting or, for want of any, the others. */
void winners_add_maps(WinnerMaps *maps, const Comparison *comparison, const Groups *groups,
                      const Setting *x, const Setting *y);
/* NULL where there is no result. */
const Group *winners_cell(const WinnerMap *map, int column, int row);
void winners_free(WinnerMaps *maps);

#endif
