/* The central authority's prices for selfish salesmen, against brute force and simulation. */
#include <math.h>

#include "mech/teamwork/pricing.h"
#include "sim/base/random.h"
#include "tests/support/unit.h"

enum { MOST_BIDDERS = 4, LEVELS = 12 };

static double profit(const Ask *asks, const double *ceilings, int count, int bidder, double cost) {
    Sale sale = sell_at_second_price(asks, ceilings, count);
    return sale.winner == bidder ? sale.price - cost : 0;
}

static void no_false_bid_earns_more_than_the_true_one(void **state) {
    (void)state;
    Random random = {1};
    int gains = 0;
    for (int trial = 0; trial < unit_cases(3000); trial++) {
        int count = 1 + random_below(&random, MOST_BIDDERS);
        Ask asks[MOST_BIDDERS];
        double ceilings[MOST_BIDDERS];
        for (int i = 0; i < count; i++) {
            asks[i] = (Ask){random_below(&random, LEVELS), .waits = random_below(&random, LEVELS)};
            ceilings[i] = random_below(&random, LEVELS);
        }
        int bidder = random_below(&random, count);
        double cost = asks[bidder].cost;
        double honest = profit(asks, ceilings, count, bidder, cost);
        assert_true(honest >= 0);
        gains += honest > 0;
        for (int half = -2; half <= 2 * LEVELS + 2; half++) {
            asks[bidder].cost = half / 2.0;
            assert_true(profit(asks, ceilings, count, bidder, cost) <= honest);
        }
    }
    assert_true(gains > 300);
}

static void answers_lead_her_to_his_wage(void **state) {
    (void)state;
    Random random = {2};
    const Costs usual = {.weight = 1, .dislike = 100};
    for (int tenths = 5; tenths <= 20; tenths += 5) {
        Belief belief = belief_new(&(Settings){.wage_spread = 0.5}, &usual);
        assert_near(belief.costs.weight, 1, 0.02);
        for (int offer = 0; offer < 200; offer++) {
            Job job = {1, 600 + random_below(&random, 1200)};
            double cost = tenths / 10.0 * job.work - usual.dislike * log(1 - random_unit(&random));
            double price = offer_price(&belief, job, 0, 0);
            bool accepts = price >= cost;
            belief_learn(&belief, job, accepts ? -INFINITY : price, accepts ? price : INFINITY);
        }
        assert_near(belief.costs.weight, tenths / 10.0, 0.1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_false_bid_earns_more_than_the_true_one),
        cmocka_unit_test(answers_lead_her_to_his_wage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
