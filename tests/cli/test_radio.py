"""Announcements, relays, bursts and traffic, and the mechanisms' options that go with them."""
import math
import statistics

import harness

DAY = ("--generate", "uniform", "-n", 61, "-m", 4, "--day", "3h", "--service", "4m",
       "--patience", "2h", "--clock", "work")
LISTENER = """\
from mtsp_sim import Authority, Salesman, run


class Listener(Salesman):
    def on_start(self):
        self.drive([[0]] if self.id == 1 else [])

    def on_order(self, order):
        self.send(self.id, order.city)


class Centre(Authority):
    def on_order(self, order):
        self.send(-1, order.city)


run(Listener, Centre)
"""
PINGER = """\
from mtsp_sim import Salesman, run


class Pinger(Salesman):
    def on_start(self):
        if self.id == 0:
            self.after(0.5, "ping")

    def on_timer(self, name):
        self.send(1, 0)
        self.after(5, name)


run(Pinger)
"""


class Announcements(harness.SimTest):
    def day(self, fleet, orders, *options):
        self.write("fleet.csv", "x,y\n" + fleet)
        self.write("orders.csv", "name,x,y,placed\ndepot,0,0,\n" + orders)
        return self.runs("--cities", "orders.csv", "--fleet", "fleet.csv", "--day", "file",
                         "--depot", "depot", "--clock", "work", *options)

    def hearings(self, *options):
        self.write("listener.py", LISTENER)
        [run] = self.day("50,0\n300,0\n400,0\n", "a,1,1,0s\n", "--mech", "./listener.py",
                         "--patience", "10m", "--latency", "2s", *options)
        return self.sql("SELECT agent, time_s FROM events WHERE kind = 'send' AND run_id = ? "
                        "ORDER BY agent", run["run_id"])

    def test_an_order_is_heard_only_within_range_unless_it_is_announced_everywhere(self):
        self.assertEqual(self.hearings("--range", 100.5), [(-1, 2), (0, 2), (1, 202)])
        self.assertEqual(self.hearings("--range", 100.5, "--announce", "everywhere"),
                         [(-1, 2), (0, 2), (1, 2), (2, 2)])

    def test_the_centre_hears_every_order_whatever_the_loss(self):
        self.assertEqual(self.hearings("--loss", 1), [(-1, 2)])

    def test_one_out_of_range_learns_of_an_order_by_relay_and_not_otherwise(self):
        options = ("--range", 100, "--mech", "live", "--patience", "20s", "--heartbeat", "1m")
        for run in self.day("90,0\n180,0\n", "a,185,0,5s\n", *options):
            self.assertLess(run["score"], 10, run["mechanism"])
        for run in self.day("70,0\n180,0\n", "a,185,0,5s\n", *options):
            self.assertEqual((run["missed"], run["total_length"]), (1, 0), run["mechanism"])

    def test_a_mast_stands_in_the_middle_unless_somebody_names_a_depot(self):
        def depot(*options):
            [run] = self.runs("--day", "1m", "-m", 1, "--mech", "grab", *options)
            return self.sql("SELECT x, y FROM cities WHERE city = 0 AND run_id = ?", run["run_id"])

        uniform = ("--generate", "uniform", "-n", 4)
        self.assertEqual(depot(*uniform, "--range", 900), [(350, 350)])
        self.assertEqual(depot(*uniform, "--range", 900, "--depot", 0), depot(*uniform))
        self.write("line.csv", "name,x,y\na,0,0\nb,4,0\nc,9,0\n")
        self.assertEqual(depot("--cities", "line.csv", "--range", 20), [(4, 0)])
        self.assertEqual(depot("--cities", "line.csv", "--range", 20, "--depot", "a"), [(0, 0)])


class Draws(harness.SimTest):
    def test_a_link_is_down_for_whole_bursts_and_for_its_share_of_them(self):
        self.write("pinger.py", PINGER)
        self.runs("--mech", "./pinger.py", "-n", 3, "-m", 2, "--day", 0, "--patience", "5h",
                  "--loss", 0.3, "--burst", "20s", "--clock", "work")
        lost = self.sql("SELECT count(*) FROM events WHERE kind = 'lost' "
                        "GROUP BY CAST(time_s / 20 AS INTEGER)")
        self.assertEqual(set(lost), {(4,)})
        self.assertAlmostEqual(len(lost) / 900, 0.3, delta=0.045)

    def test_traffic_has_its_mean_and_spread_and_is_the_same_for_all(self):
        self.runs("--generate", "uniform", "-n", 2001, "-m", 4, "--day", "100h", "--traffic", 0.4,
                  "--mech", "grab,cbba", "--clock", "work")
        factors = [[factor for factor, in self.sql(
            "SELECT (reached_s - left_s) / distance FROM legs WHERE run_id = ? AND salesman < ? "
            "ORDER BY salesman, left_s", *which)] for which in ((1, 4), (1, 1), (2, 1))]
        self.assertAlmostEqual(statistics.mean(factors[0]), 1, delta=0.03)
        self.assertAlmostEqual(statistics.stdev(map(math.log, factors[0])), 0.4, delta=0.02)
        for first, second in zip(*factors[1:]):
            self.assertAlmostEqual(first, second, places=5)
        self.sim("replay", "all", "--verify")

    def test_bad_values_are_refused_and_idle_ones_get_a_note(self):
        bad = {"--burst": 0, "--traffic": -1, "--stagger": -1, "--period": "x"}
        for option, value in bad.items():
            self.assertIn(option, self.sim("run", *DAY, option, value, status=2).stderr)
        self.assertIn("traffic", self.sim("run", *DAY, "--traffic", 0.1, "--mech", "centr_b",
                                          status=2).stderr)
        for option, value in (("--burst", "5s"), ("--announce", "everywhere"), ("--period", "1m"),
                              ("--stagger", 1)):
            done = self.sim("run", *DAY, "--mech", "cbba", option, value)
            self.assertRegex(done.stderr, f"{option}.* no effect")


class Mechanisms(harness.SimTest):
    def test_with_a_period_the_centre_thinks_only_at_its_multiples(self):
        self.runs(*DAY, "--mech", "dispatch,switch", "--period", "5m", "--loss", 0.2)
        starts = self.sql("SELECT run_id, start_s FROM solves WHERE agent = -1")
        self.assertEqual({start % 300 for _, start in starts}, {0})
        self.assertEqual(len(set(starts)), len(starts))

    def test_a_stagger_lets_the_nearest_claim_first(self):
        self.write("orders.csv", "x,y,placed\n0,0,0s\n")
        self.write("fleet.csv", "x,y\n" + "".join(f"{x},0\n" for x in (90, 70, 20, 50, 80, 60)))
        [run] = self.runs("--cities", "orders.csv", "--fleet", "fleet.csv", "--day", "file",
                          "--mech", "grab", "--stagger", 0.25)
        self.assertAlmostEqual(run["score"], 25, delta=0.01)

    def test_where_all_hear_all_silent_sends_nothing_and_is_as_good_as_the_centre(self):
        dispatch, silent = self.runs(*DAY, "--mech", "dispatch,silent")
        self.assertEqual((silent["messages"], silent["wasted_trips"]), (0, 0))
        self.assertLess(silent["score"], 1.03 * dispatch["score"])

    def test_switch_leaves_a_slow_centre(self):
        dispatch, cbba, switch = self.runs(*DAY, "--mech", "dispatch,cbba,switch",
                                           "--ca-speed", 1e-6)
        self.assertGreater(dispatch["score"], 1.05 * cbba["score"])
        self.assertLess(switch["score"], 1.05 * cbba["score"])

    def test_a_centre_whose_links_are_seldom_up_both_ways_still_serves_all(self):
        [whole] = self.runs(*DAY, "--mech", "dispatch")
        [run] = self.runs(*DAY, "--mech", "dispatch", "--loss", 0.8, "--burst", "1m")
        self.assertLess(run["score"], 2 * whole["score"])


if __name__ == "__main__":
    harness.main()
