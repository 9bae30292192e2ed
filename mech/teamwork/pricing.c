#include "mech/teamwork/pricing.h"

#include <math.h>

/* The wages that she reckons with reach this many standard deviations either way. */
#define WIDTH 3.0
/* No answer rules a wage out: a fleet's own wages need not follow the distribution. */
#define LEAST_LIKELIHOOD 1e-3
/* In standard deviations of a job's cost: what a refusal costs her beside its regret, since the
 * next salesman must be tempted too; and her first ceiling, from the mean. That is low because the
 * winner is the cheapest of many, and a failed round costs little. */
#define MARKUP 0.5
#define FIRST_CEILING (-0.5)
/* Covers rounding where she knows a cost exactly. */
#define TIP 0.01
enum { PRICES_TRIED = 24 };

/* Rounding hides that C libraries differ in the last bit. */
static double steady_exp(double x) {
    return (double)(float)exp(x);
}

static void sum_up(Belief *belief) {
    double total = 0;
    double mean = 0;
    double square = 0;
    for (int k = 0; k < belief->count; k++) {
        total += belief->odds[k];
    }
    for (int k = 0; k < belief->count; k++) {
        belief->odds[k] /= total;
        mean += belief->odds[k] * belief->weights[k];
        square += belief->odds[k] * belief->weights[k] * belief->weights[k];
    }
    belief->costs.weight = mean;
    belief->variance = fmax(0, square - mean * mean);
}

Belief belief_new(const Settings *settings, const Costs *usual) {
    double spread = settings->wage_spread;
    Belief belief = {*usual, .count = spread > 0 ? MOST_WAGES : 1};
    for (int k = 0; k < belief.count; k++) {
        double z = WIDTH * (2.0 * k / (MOST_WAGES - 1) - 1);
        belief.weights[k] = usual->weight * steady_exp(spread * (z - spread / 2));
        belief.odds[k] = steady_exp(-z * z / 2);
    }
    sum_up(&belief);
    return belief;
}

/* That the job costs at most so much, if he has his kth weight. A sum of exponential dislikes has
 * Erlang's distribution. */
static double chance_within(const Belief *belief, int k, Job job, double amount) {
    double left = amount - belief->weights[k] * job.work;
    if (left < 0 || belief->costs.dislike == 0 || left == INFINITY) {
        return left >= 0;
    }
    double x = left / belief->costs.dislike;
    double term = steady_exp(-x);
    double beyond = 0;
    for (int i = 1; i <= job.orders; i++) {
        beyond += term;
        term *= x / i;
    }
    return 1 - beyond;
}

void belief_learn(Belief *belief, Job job, double least, double most) {
    for (int k = 0; k < belief->count; k++) {
        belief->odds[k] *= fmax(LEAST_LIKELIHOOD, chance_within(belief, k, job, most) -
                                                      chance_within(belief, k, job, least));
    }
    sum_up(belief);
}

static double mean_cost(const Belief *belief, Job job) {
    return belief->costs.weight * job.work + job.orders * belief->costs.dislike;
}

static double cost_deviation(const Belief *belief, Job job) {
    double dislike = belief->costs.dislike;
    return sqrt(belief->variance * job.work * job.work + job.orders * dislike * dislike);
}

/* What she adds after failed rounds, even where she had thought that she knew his cost. */
static double raise(const Belief *belief, Job job, int failed_rounds) {
    double step = fmax(cost_deviation(belief, job), 0.02 * fabs(mean_cost(belief, job)) + 1);
    return TIP + step * failed_rounds * (failed_rounds + 1) / 2;
}

double offer_price(const Belief *belief, Job job, double regret, int failed_rounds) {
    double mean = mean_cost(belief, job);
    double deviation = cost_deviation(belief, job);
    double worth = mean + MARKUP * deviation + regret;
    double best = mean;
    double best_gain = 0;
    for (int i = 0; deviation > 0 && i <= PRICES_TRIED; i++) {
        double price = mean + deviation * (WIDTH * 1.5 * i / PRICES_TRIED - WIDTH / 2);
        double chance = 0;
        for (int k = 0; k < belief->count; k++) {
            chance +=
                belief->odds[k] > 1e-6 ? belief->odds[k] * chance_within(belief, k, job, price) : 0;
        }
        if (chance * (worth - price) > best_gain) {
            best_gain = chance * (worth - price);
            best = price;
        }
    }
    return fmax(0, best) + raise(belief, job, failed_rounds);
}

double bid_ceiling(const Belief *belief, Job job, int failed_rounds) {
    return mean_cost(belief, job) + FIRST_CEILING * cost_deviation(belief, job) +
           raise(belief, job, failed_rounds);
}

Sale sell_at_second_price(const Ask *asks, const double *ceilings, int count) {
    int best = 0;
    double second = INFINITY;
    for (int i = 1; i < count; i++) {
        double least = asks[best].cost + asks[best].waits;
        double sum = asks[i].cost + asks[i].waits;
        second = fmin(second, fmax(least, sum));
        best = sum < least ? i : best;
    }
    double price = fmin(ceilings[best], fmax(asks[best].cost, second - asks[best].waits));
    return (Sale){asks[best].cost <= ceilings[best] ? best : -1, price};
}
