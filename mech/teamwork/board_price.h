/* The public price of an order on a board with no central authority, in seconds. It starts near
 * what the ride and its stays cost the usual salesman, and rises until somebody claims it. */
#ifndef MECH_TEAMWORK_BOARD_PRICE_H
#define MECH_TEAMWORK_BOARD_PRICE_H

#include "mech/teamwork/roster.h"

/* As of now. */
double board_price(const Agent *self, const Order *order);
/* From when it is on the board at more than `outlay`. It is put up shortly before it is ready,
 * since one who claims it does nothing else until he has delivered it. */
Duration board_time(const Agent *self, const Order *order, double outlay);

#endif
