"""The built-in live mechanisms, against results worked out without the simulator."""
import csv
import math
import random

import harness

DAY = ("--generate", "uniform", "-n", 21, "-m", 3, "--day", "1h", "--clock", "work")
DRIVING_WEIGHT = 0.25


def list_cost(start, stops, service):
    """The waits of orders placed at 0 and the weighted driving, at one unit a second."""
    time = cost = 0
    for here, there in zip([start, *stops], stops):
        time += math.dist(here, there)
        cost += time + DRIVING_WEIGHT * math.dist(here, there)
        time += service
    return cost


def capped_greedy(starts, orders, service):
    """Gives out one order after another, each for the lowest bid. A bid is the rise in the cost of
    a list, but no less than that salesman's last."""
    lists = [[] for _ in starts]
    last_bids = [0] * len(starts)
    while left := [order for order in orders if not any(order in stops for stops in lists)]:
        offers = []
        for s, (start, stops) in enumerate(zip(starts, lists)):
            for order in left:
                for at in range(len(stops) + 1):
                    longer = [*stops[:at], order, *stops[at:]]
                    rise = list_cost(start, longer, service) - list_cost(start, stops, service)
                    offers.append((max(rise, last_bids[s]), rise, s, longer))
        bid, _, s, lists[s] = min(offers)
        last_bids[s] = bid
    return lists


class KnownResults(harness.SimTest):
    def test_cbba_settles_on_the_capped_sequential_greedy_allocation(self):
        for seed in range(30):
            m, service = 2 + seed % 4, 40 * (seed % 3)
            [run] = self.runs("--mech", "cbba", "--generate", "uniform", "--instance", seed,
                              "-m", m, "-n", 8 + seed, "--starts", "own", "--ends", "anywhere",
                              "--day", 0, "--service", f"{service}s", "--clock", "work")
            number = run["run_id"]
            places = self.sql("SELECT x, y FROM cities WHERE run_id = ? ORDER BY city", number)
            starts = self.sql("SELECT start FROM fleet WHERE run_id = ? ORDER BY salesman", number)
            visits = self.sql("SELECT salesman, city FROM visits WHERE run_id = ? "
                              "ORDER BY reached_s", number)
            driven = [[places[city] for taker, city in visits if taker == s] for s in range(m)]
            self.assertEqual(driven, capped_greedy([places[city] for city, in starts],
                                                   places[1 + m:], service), f"seed {seed}")

    def test_a_single_queue_follows_lindleys_recursion(self):
        draw = random.Random(1)
        times = sorted(round(draw.uniform(0, 4000), 1) for _ in range(60))
        self.write("queue.csv", "x,y,placed\n0,0,\n" + "".join(f"0,0,{time}s\n" for time in times))
        waits = [0]
        for earlier, later in zip(times, times[1:]):
            waits.append(max(0, waits[-1] + 60 - (later - earlier)))
        runs = self.runs("--mech", "live", "--cities", "queue.csv", "--day", "file", "-m", 1,
                         "--service", "60s", "--clock", "work")
        self.assertEqual(len(runs), 5)
        self.assertGreater(sum(waits), 60 * 60)
        for run in runs:
            self.assertAlmostEqual(run["score"], sum(waits) / 60, delta=0.1, msg=run["mechanism"])

    def test_a_slow_meal_is_tendered_late_enough_for_a_nearer_newcomer(self):
        self.write("orders.csv", "x,y,placed,ready,pickup_x,pickup_y\n0,60,0s,3000s,0,0\n")
        self.write("fleet.csv", "name,x,y,on\nfar,500,0,0s\nnear,10,0,1000s\n")
        self.runs("--mech", "tender", "--cities", "orders.csv", "--fleet", "fleet.csv",
                  "--day", "file", "--pickups", "file", "--idle", "stay", "--clock", "work")
        self.assertEqual(self.sql("SELECT salesman, round(reached_s) FROM visits"), [(1, 3060)])

    def test_an_order_that_was_not_worth_the_drive_is_served_from_its_pickup(self):
        self.write("orders.csv", "x,y,placed,pickup_x,pickup_y\n384,0,0s,256,0\n")
        self.write("fleet.csv", "x,y\n0,0\n")
        runs = self.runs("--cities", "orders.csv", "--fleet", "fleet.csv", "--day", "file",
                         "--pickups", "file", "--patience", "15m", "--driving-weight", 4)
        self.assertEqual(len(runs), 5)
        for run in runs:
            self.assertAlmostEqual(run["score"], 385, delta=2, msg=run["mechanism"])

    def test_an_order_that_was_not_worth_the_drive_is_served_from_the_one_before(self):
        self.write("orders.csv", "x,y,placed\n400,0,0s\n300,0,10s\n")
        self.write("fleet.csv", "x,y\n0,0\n")
        runs = self.runs("--cities", "orders.csv", "--fleet", "fleet.csv", "--day", "file",
                         "--patience", "15m", "--driving-weight", 4)
        self.assertEqual([run["missed"] for run in runs], [0] * 5)

    def test_without_faults_switch_is_dispatch(self):
        dispatch, switch = self.runs(*DAY, "--pickups", 2, "--mech", "dispatch,switch")
        self.assertAlmostEqual(switch["score"], dispatch["score"], delta=0.1)

    def test_with_the_centre_gone_for_good_switch_serves_all_and_dispatch_does_not(self):
        dispatch, switch = self.runs(*DAY, "--ca-offline", 1, "--patience", "1h",
                                     "--mech", "dispatch,switch")
        self.assertEqual((dispatch["missed"] > 10, switch["missed"]), (True, 0))


class GrubhubsRules(harness.SimTest):
    def table(self, name):
        with self.shared(f"data/grubhub/0r50t100s2p125/{name}.txt").open() as file:
            return {next(iter(row.values())): row for row in csv.DictReader(file, delimiter="\t")}

    def test_every_delivery_is_feasible_by_their_own_files(self):
        orders, couriers, restaurants = map(self.table, ("orders", "couriers", "restaurants"))
        places = {name: (int(row["x"]), int(row["y"]))
                  for name, row in (orders | couriers | restaurants).items()}
        self.runs("--cities", self.shared("data/grubhub/0r50t100s2p125"), "--mech", "live")
        names = dict(self.sql("SELECT city, name FROM cities WHERE run_id = 1"))
        for origin, target, seconds in self.sql("SELECT from_city, to_city, reached_s - left_s "
                                                "FROM legs"):
            minutes = math.ceil(math.dist(places[names[origin]], places[names[target]]) / 320)
            self.assertAlmostEqual(seconds, 60 * minutes, places=5)
        visits = self.sql("SELECT city, pickup, name, taken_s / 60 - 2, wait_s FROM visits "
                          "JOIN fleet USING (run_id, salesman)")
        self.assertGreater(len(visits), 4.9 * len(orders))
        for city, pickup, courier, picked_up, wait in visits:
            order = orders[names[city]]
            self.assertEqual(names[pickup], order["restaurant"])
            self.assertGreaterEqual(picked_up, int(order["ready_time"]))
            self.assertGreaterEqual(picked_up, int(couriers[courier]["on_time"]) + 2)
            self.assertLessEqual(picked_up, int(couriers[courier]["off_time"]))
            ride = math.dist(places[names[pickup]], places[names[city]]) / 320
            self.assertGreater(wait / 60 + 1e-6,
                               picked_up + 2 + ride - int(order["placement_time"]))


class Faults(harness.SimTest):
    def test_the_time_offline_and_until_a_breakdown_match_their_settings(self):
        long_day = ("--mech", "dispatch", "--generate", "uniform", "-n", 241, "-m", 200,
                    "--heartbeat", "10h", "--day", "100h", "--clock", "work", "--log", "summary")
        [run] = self.runs(*long_day, "--offline", 0.2, "--ca-offline", 0.6, "--spell", "2m")
        spells = self.sql("SELECT sum(end_s - start_s), count(*), count(DISTINCT agent) "
                          "FROM outages GROUP BY agent = -1")
        self.assertEqual([agents for _, _, agents in spells], [200, 1])
        for (offline, count, agents), share in zip(spells, (0.2, 0.6)):
            self.assertAlmostEqual(offline / agents / run["virtual_time_s"], share, delta=0.03)
            self.assertAlmostEqual(offline / count, 120, delta=8)
        self.runs(*long_day, "--mtbf", "5h")
        [(count, mean)] = self.sql("SELECT count(*), avg(start_s) FROM outages WHERE run_id = 2")
        self.assertEqual(count, 200)
        self.assertAlmostEqual(mean / 3600, 5, delta=1)

    def test_each_day_has_draws_of_its_own_which_later_orders_do_not_change(self):
        def spells(orders):
            self.write("day.csv", f"x,y,placed\n0,0,\n{orders}9,9,2h\n")
            [run] = self.runs("--cities", "day.csv", "--day", "file", "-m", 1, "--mech", "grab",
                              "--offline", 0.3, "--ca-offline", 0.3)
            return tuple(self.sql("SELECT agent, start_s FROM outages WHERE run_id = ? "
                                  "AND start_s < 3600", run["run_id"]))

        days = [spells(first) for first in ("1,2,0s\n", "1,3,0s\n", "1,2,5s\n")]
        self.assertEqual(len(set(days)), 3)
        self.assertEqual(spells("7,7,1h\n1,2,0s\n"), days[0])

    def test_no_fault_is_listed_outside_a_shift(self):
        self.write("orders.csv", "x,y,placed\n1,1,0s\n2,2,30h\n")
        self.write("fleet.csv", "x,y,on,off\n" + "0,0,1h,2h\n" * 30 + "0,0,0s,\n")
        self.runs("--cities", "orders.csv", "--fleet", "fleet.csv", "--day", "file",
                  "--mech", "grab", "--mtbf", "3h", "--offline", 0.5, "--heartbeat", "1h")
        self.assertEqual(self.sql("SELECT agent, start_s FROM outages WHERE kind = 'breakdown'"),
                         self.sql("SELECT agent, time_s FROM events WHERE kind = 'breakdown'"))
        self.assertEqual(self.sql("SELECT min(start_s), max(ifnull(end_s, start_s)), "
                                  "count(DISTINCT kind) FROM outages WHERE agent < 30"),
                         [(3600, 7200, 2)])

    def test_a_range_is_the_same_across_longitude_180(self):
        results = []
        for west, east in ((10.98, 11.02), (179.98, -179.98)):
            self.write("day.csv", f"lon,lat,placed\n{west},0,\n{east},0,0s\n{west},0.001,2m\n")
            [run] = self.runs("--cities", "day.csv", "--day", "file", "-m", 1, "--range", 20,
                              "--mech", "dispatch", "--clock", "work")
            results.append((round(run["score"], 2), self.sql(
                "SELECT count(*) FROM events WHERE kind = 'lost' AND run_id = ?", run["run_id"])))
        self.assertEqual(results[1], results[0])
        self.assertEqual(results[0][1], [(0,)])

    def test_a_sweep_tells_days_apart_that_differ_only_in_the_coordinates_beside_a_matrix(self):
        self.write("m.csv", ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n")
        for far in (5, 500):
            self.write("day.csv", f"name,x,y\na,0,0\nb,{far},0\nc,0,{far}\n")
            self.sim("sweep", "--cities", "day.csv", "--matrix", "m.csv", "-m", 1, "--day", "1m",
                     "--range", 50, "--mech", "dispatch")
        self.assertEqual(self.sql("SELECT count(DISTINCT instance_hash) FROM runs"), [(2,)])

    def test_a_centre_whose_calls_outlast_the_heartbeat_still_hands_out_her_lists(self):
        slow = ("--generate", "uniform", "-n", 121, "-m", 6, "--day", "4h", "--service", "5m",
                "--patience", "2h", "--ca-speed", 1e-6, "--clock", "work",
                "--mech", "dispatch,switch")
        for whole, faulty in zip(self.runs(*slow), self.runs(*slow, "--ca-offline", 0.001)):
            self.assertEqual(faulty["missed"], 0)
            self.assertLess(faulty["score"], 1.15 * whole["score"])

    def assert_calm(self, most_a_heartbeat, options):
        [run] = self.runs("--generate", "uniform", "-m", 6, "--patience", "2h", "--clock", "work",
                          "--log", "summary", *options.split())
        heartbeats = 6 * run["virtual_time_s"] / 30
        self.assertLess(run["messages"], most_a_heartbeat * heartbeats)

    def test_bids_for_an_order_that_he_never_heard_of_do_not_unsettle_a_salesman(self):
        self.assert_calm(3, "--mech cbba --instance 213 -n 121 --day 4h --service 5m --offline 0.3 "
                            "--range 300")

    def test_centre_and_market_do_not_undo_each_others_plans_without_pause(self):
        self.assert_calm(5, "--mech switch --instance 10137 -n 132 --day 2h --service 1m "
                            "--starts own --loss 0.3 --offline 0.1 --range 500 --mtbf 4h "
                            "--pickups depot --ca-offline 0.1 --leg-rounding 1m --spell 20m")

    def test_loss_on_top_of_latency_costs_those_who_repeat_their_messages_little(self):
        slow = (*DAY, "--service", "5m", "--latency", "10s", "--mech", "live")
        for whole, lossy in zip(self.runs(*slow), self.runs(*slow, "--loss", 0.5)):
            self.assertLess(lossy["score"], 1.2 * whole["score"], whole["mechanism"])

    def test_a_salesman_may_be_forgotten_while_his_answer_is_awaited(self):
        self.write("orders.csv", "x,y,placed\n0,1,100s\n0,2,300s\n")
        self.write("fleet.csv", "x,y,on,off\n0,0,0s,101s\n")
        runs = self.runs("--mech", "live", "--cities", "orders.csv", "--fleet", "fleet.csv",
                         "--day", "file", "--latency", "10s", "--patience", "15s",
                         "--heartbeat", "2s", "--mtbf", "1000h")
        self.assertEqual([run["missed"] for run in runs], [2] * 5)

    def test_what_cannot_be_run_is_refused_with_its_cause(self):
        matrix = self.write("m.csv", ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n")
        for arguments, cause in (
                (("--cities", matrix, "-m", 1, "--day", "1h", "--mech", "cbba", "--range", 2),
                 "coordinates"),
                ((*DAY, "--mech", "centr_b", "--loss", 0.1), "dispatch"),
                ((*DAY, "--mech", "pair_b", "--pickups", 2), "dispatch"),
                ((*DAY, "--mech", "switch", "--models", "paper"), "paper"),
                (("--mech", "tender"), "--day")):
            self.assertIn(cause, self.sim("run", *arguments, status=2).stderr)
        self.assertFalse((self.folder / "sim.db").exists())


if __name__ == "__main__":
    harness.main()
