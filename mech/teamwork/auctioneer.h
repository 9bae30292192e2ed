/* The central authority of `tender`. She calls for bids on the orders that nobody has, from the
 * salesmen who are best placed, and the lowest bid wins.
 *
 * A bid holds only for the list that he had, so a round awards each salesman one order at most. */
#ifndef MECH_TEAMWORK_AUCTIONEER_H
#define MECH_TEAMWORK_AUCTIONEER_H

#include "sim/kernel/chart.h"

extern const Chart auctioneer_chart;

#endif
