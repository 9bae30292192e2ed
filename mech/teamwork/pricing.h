/* How the central authority sets prices for selfish salesmen. She knows how wages and dislikes are
 * drawn, and learns each one's wage from his answers by Bayes's rule. All amounts are seconds. */
#ifndef MECH_TEAMWORK_PRICING_H
#define MECH_TEAMWORK_PRICING_H

#include "mech/teamwork/status.h"
#include "mech/world/settings.h"

enum { MOST_WAGES = 49 };
/* An order's price rises faster with each round in which it finds no taker, for so many rounds. */
enum { MOST_FAILED_ROUNDS = 24 };

/* What she believes of one salesman. */
typedef struct {
    Costs costs;     /* that she expects */
    double variance; /* of their weight */
    int count;       /* of the weights that he may have */
    double weights[MOST_WAGES];
    double odds[MOST_WAGES]; /* their sum is 1 */
} Belief;

/* Some orders, and the seconds of work that they add. */
typedef struct {
    int orders;
    double work;
} Job;

Belief belief_new(const Settings *settings, const Costs *usual);
/* The job has turned out to cost him more than `least`, and at most `most`. */
void belief_learn(Belief *belief, Job job, double least, double most);

/* The offer that she expects to gain most by, if a refusal would set her back by `regret`. */
double offer_price(const Belief *belief, Job job, double regret, int failed_rounds);
/* The highest bid that she would accept. */
double bid_ceiling(const Belief *belief, Job job, int failed_rounds);

typedef struct {
    int winner;   /* a position among the asks, or -1 */
    double price; /* the most that he could have asked and still won */
} Sale;

/* The least sum of cost and waits wins, and on a tie the first, unless that cost is above its
 * ceiling. There is at least one ask. */
Sale sell_at_second_price(const Ask *asks, const double *ceilings, int count);

#endif
