"""The views `ratios` and `quantiles`, and `sim report`, against computations of their own."""
import collections
import contextlib
import itertools
import json
import os
import random
import re
import sqlite3
import statistics
import subprocess
import xml.etree.ElementTree as ElementTree

import harness

PAIRING = ("instance_hash", "models", "clock", "limit_s", "latency_s", "ca_speed", "agent_speed",
           "repeat")
SETUP = ("source", "n", "m", "limit_s", "mechanism", "models", "clock", "latency_s", "ca_speed",
         "agent_speed", "memory", "bids")
SECOND = 10**9
LAZY = """from mtsp_sim import Salesman, run
class Lazy(Salesman):
    done = False
    def on_order(self, order):
        if not self.done:
            self.drive([[order.city]])
        self.done = True
run(Lazy)
"""


def key(row, columns):
    return tuple(row[column] for column in columns)


class ReportTest(harness.SimTest):
    def objects(self, *arguments):
        return [json.loads(line) for line in self.sim(*arguments, "--json").stdout.splitlines()]

    def invent(self, runs):
        """Makes a database of copies of one real run, each with some columns changed.

        "seed" stands for the instance, and "progress" is a list of seconds and totals."""
        self.sim("run", "-n", 3, "-m", 1, "--mech", "norealloc", "--log", "summary")
        with contextlib.closing(sqlite3.connect(self.folder / "sim.db")) as database, database:
            database.row_factory = sqlite3.Row
            model = dict(database.execute("SELECT * FROM run").fetchone())
            instance = dict(database.execute("SELECT * FROM instance").fetchone())
            database.executescript("DELETE FROM run; DELETE FROM progress_point")

            def insert(table, row):
                database.execute(f"INSERT OR REPLACE INTO {table} VALUES "
                                 f"({', '.join('?' * len(row))})", tuple(row))

            for number, changes in enumerate(runs, 1):
                seed = changes.pop("seed", 0)
                for step, (time, total) in enumerate(changes.pop("progress", [])):
                    insert("progress_point", (number, step, round(time * SECOND), total, total))
                    changes["total_length"] = total
                insert("instance", {**instance, "instance_id": seed, "identity": seed,
                                    "number": seed}.values())
                insert("run", {**model, "run_id": number, "uid": number, "instance_id": seed,
                               "instance_hash": f"{seed:016x}", **changes}.values())


class Quantiles(ReportTest):
    def setUp(self):
        super().setUp()
        chance = random.Random(1)

        def rarely(usual, *others):
            return chance.choice(others) if chance.random() < 0.1 else usual

        self.invent({
            "seed": chance.randrange(24), "total_length": chance.uniform(100, 200),
            "mechanism": chance.choice(["centr_b", "centr_b", "cnp_b", "p2p_s"]),
            "status": rarely("finished", "limit", "failed", "interrupted"),
            "models": rarely("tuned", "paper"), "clock": rarely("cpu", "work"),
            "limit_ns": rarely(SECOND, SECOND + 1), "latency_ns": rarely(0, 5),
            "ca_speed": rarely(1, 0.5), "agent_speed": rarely(1, 2), "repeat": rarely(0, 1),
            "memory": rarely("reset", "keep"), "bids": rarely(0, 1, 2),
            "log": rarely("summary", "full"),
            "started_at": f"2026-01-0{chance.randrange(1, 10)}T00:00:00.000000Z",
        } for _ in range(2500))
        runs = [run for run in self.objects("query", "SELECT * FROM runs")
                if run["status"] in ("finished", "limit")]
        runs.sort(key=lambda run: (run["started_at"], run["run_id"]))
        centres = {key(run, PAIRING): run for run in runs if run["mechanism"] == "centr_b"}
        latest = {key(run, PAIRING + ("mechanism", "memory", "bids")): run for run in runs}
        self.ratios = {}
        self.groups = collections.defaultdict(list)
        for run in latest.values():
            if centre := centres.get(key(run, PAIRING)):
                self.ratios[run["run_id"]] = run["total_length"] / centre["total_length"]
                self.groups[key(run, SETUP)].append(run)

    def assert_quantiles(self, rows, groups):
        self.assertEqual(sorted(key(row, SETUP) for row in rows), sorted(groups))
        self.assertGreater(len({len(runs) for runs in groups.values()}), 10)
        for row in rows:
            runs = groups[key(row, SETUP)]
            by_instance = collections.defaultdict(list)
            for run in sorted(runs, key=lambda run: run["repeat"]):
                by_instance[run["instance"]].append(self.ratios[run["run_id"]])
            fewest = min(map(len, by_instance.values()))
            ratios = [ratio for repeats in by_instance.values() for ratio in repeats[:fewest]]
            deciles = statistics.quantiles(ratios, n=10, method="inclusive") if ratios[1:] \
                else ratios * 9
            self.assertEqual(row["instances"], len({run["instance"] for run in runs}))
            self.assertAlmostEqual(row["median"], statistics.median(ratios), 12)
            self.assertAlmostEqual(row["decile9"], deciles[8], 12)

    def test_views(self):
        self.assertEqual(dict(self.sql("SELECT run_id, ratio FROM ratios")), self.ratios)
        self.assert_quantiles(self.objects("query", "SELECT * FROM quantiles"), self.groups)

    def test_report(self):
        rows = self.objects("report")
        self.assertEqual(rows, self.objects("report"))
        self.assert_quantiles(
            [row for row in rows if row["instances"] and row["mechanism"] != "centr_b"],
            {setup: runs for setup, runs in self.groups.items() if "centr_b" not in setup})


class Repeats(ReportTest):
    def test_more_repeats_of_one_instance_leave_the_median_alone(self):
        grid = ("sweep", "-n", 19, "-m", 3, "--mech", "centr_b,auction_b", "--clock", "work")
        self.sim(*grid, "--instance", "0..7")
        self.sim(*grid, "--instance", 2, "--repeat", 10)
        [(median,)] = self.sql("SELECT median FROM quantiles WHERE mechanism = 'auction_b'")
        self.assertAlmostEqual(median, 1.114, 3)
        self.assertEqual(self.objects("report")[1]["median"], median)
        self.assertIn("repeats", self.sim("report").stderr)


class Questions(ReportTest):
    def setUp(self):
        super().setUp()
        self.sim("sweep", "-n", 13, "-m", 3, "--instance", "0..6", "--clock", "work", "--limit", 1,
                 "--mech", "centr_b,auction_b,cnp_b", "--latency", "0,50ms")

    def test_any_measure_against_any_baseline(self):
        for measure, column in ("messages", "messages"), ("longest", "longest_route"):
            for baseline in "none", "cnp_b":
                rows = self.objects("report", "--x", "latency", "--measure", measure,
                                    "--baseline", baseline, "--mech", "auction_b")
                rows = [row for row in rows if row["mechanism"] == "auction_b"]
                self.assertEqual([row["latency_s"] for row in rows], [0, 0.05])
                for row in rows:
                    values = self.sql(
                        f"SELECT 1.0 * a.{column} / coalesce(b.{column}, 1) FROM runs a LEFT JOIN "
                        "runs b ON (b.instance, b.latency_s, b.mechanism) = (a.instance, "
                        "a.latency_s, ?) WHERE a.mechanism = 'auction_b' AND a.latency_s = ?",
                        baseline, row["latency_s"])
                    self.assertAlmostEqual(row["median"], statistics.median(v for v, in values))

    def test_groups_in_which_the_setting_does_not_vary_are_left_out(self):
        self.runs("-n", 5, "-m", 3, "--clock", "work", "--limit", 1)
        self.assertEqual(self.sim("report", "--x", "latency").stdout.count("against latency"), 1)

    def test_a_settings_values_compete(self):
        rows = self.objects("report", "--compare", "latency", "--mech", "cnp_b",
                            "--measure", "time", "--baseline", "none")
        self.assertEqual([(row["latency_s"], row["letters"]) for row in rows],
                         [(0, "a"), (0.05, "b")])


class LiveDays(ReportTest):
    def setUp(self):
        super().setUp()
        self.invent({"seed": seed, "mechanism": name, "wait_score": score, "mean_wait_s": wait,
                     "missed": missed, "wasted_trips": 2 * missed + seed}
                    for seed in range(7) for name, score, wait, missed in [
                        ("dispatch", 200, 100, 1), ("grab", 500, 50, 3), ("centr_b", None, 300, 0)])
        self.sql("UPDATE instance SET day_ns = 0")

    def medians(self, *options):
        return [(row["mechanism"], row["baseline"], row["median"])
                for row in self.objects("report", *options)]

    def test_the_centre_is_dispatch_and_the_score_counts_missed_orders(self):
        self.assertEqual(self.medians(), [("dispatch", "dispatch", 1), ("centr_b", "dispatch", 1.5),
                                          ("grab", "dispatch", 2.5)])
        self.assertEqual(self.objects("report")[0]["centre"], "best")
        self.assertEqual(self.medians("--mech", "grab")[1], ("grab", "dispatch", 2.5))
        self.assertEqual(self.medians("--mech", "centr_b"), [("centr_b", "centr_b", 1)])

    def test_measures(self):
        for measure, expected in ("wait", 50), ("missed", 3), ("wasted", 9):
            self.assertEqual(self.medians("--measure", measure, "--mech", "grab", "--baseline",
                                          "none"), [("grab", None, expected)])
        refusal = self.sim("report", "--measure", "missed", "--mech", "centr_b", status=2)
        self.assertIn("live day", refusal.stderr)


class GivingUp(ReportTest):
    FALLING = ("total", "longest", "wait", "time", "messages", "wasted")

    def days(self, entrants, orders=200):
        """Seven days for each mechanism, latency and count of missed orders. All that falls when
        orders are given up is the lower, the more are missed."""
        self.invent({"seed": seed, "mechanism": name, "latency_ns": latency, "missed": missed,
                     "wait_score": 100 + missed, **dict.fromkeys(
                         ("total_length", "longest_route", "mean_wait_s", "virtual_time_ns",
                          "messages", "wasted_trips"), 1000 - 4 * missed + seed)}
                    for seed in range(7) for name, latency, missed in entrants)
        self.sql("UPDATE instance SET day_ns = 0")
        self.sql("INSERT INTO visit (run_id, city, is_missed) WITH RECURSIVE orders (city) AS "
                 "(SELECT 1 UNION SELECT city + 1 FROM orders WHERE city < ?) "
                 "SELECT run_id, city, city <= missed FROM run, orders", orders)

    def outcome(self, *options):
        return [(row["contestant"], row["median"] is not None, row["best"], row["gave_up"])
                for row in self.objects("report", *options)]

    def test_over_one_in_a_hundred_more_missed_orders_win_nothing(self):
        self.days([("dispatch", 0, 20), ("cbba", 0, 22), ("grab", 0, 23)])
        for measure, baseline in itertools.product(self.FALLING, ("dispatch", "none")):
            self.assertEqual(self.outcome("--measure", measure, "--baseline", baseline),
                             [("cbba", True, 1, 0), ("dispatch", True, 0, 0),
                              ("grab", False, 0, 1)])
        for measure in "score", "missed":
            self.assertEqual(self.outcome("--measure", measure)[2], ("grab", True, 0, 1))
        self.assertIn("cbba > dispatch; gave up orders: grab\n",
                      self.sim("report", "--measure", "total").stdout)

    def test_a_baseline_that_gave_up_divides_nothing(self):
        self.days([("dispatch", 0, 190), ("cbba", 0, 1), ("grab", 0, 0)])
        self.assertEqual(self.outcome("--measure", "total"),
                         [("cbba", False, 1, 0), ("grab", False, 0, 0), ("dispatch", False, 0, 1)])

    def test_only_the_days_that_both_ran_are_compared(self):
        self.days([("dispatch", 0, 0), ("grab", 0, 0)])
        self.sql("DELETE FROM run WHERE run_id = 2")
        self.sql("UPDATE run SET missed = 200 WHERE run_id = 1")
        self.sql("UPDATE visit SET is_missed = 1 WHERE run_id = 1")
        self.assertEqual([row[3] for row in self.outcome("--measure", "total")], [0, 0])

    def test_nor_does_a_setting_win_by_giving_up(self):
        self.days([("dispatch", 0, 0), ("dispatch", SECOND, 100)])
        total = ("--measure", "total", "--baseline", "none")
        self.assertEqual(self.outcome("--compare", "latency", *total),
                         [("dispatch(0s)", True, 1, 0), ("dispatch(1s)", False, 0, 1)])
        curve = self.sim("report", "--x", "latency", *total, "--svg", "figures").stdout
        self.assertRegex(curve, r"Median\n.*\n0s +1003.00\n1s +n/a\n")
        figures = "".join(path.read_text() for path in self.folder.glob("figures/*-median.svg"))
        self.assertEqual(("1003" in figures, ",603" in figures), (True, False))

    def test_a_program_that_serves_one_order_of_thirty(self):
        self.write("lazy.py", LAZY)
        day = ("--mech", "dispatch,./lazy.py", "-n", 31, "-m", 3, "--day", "2h", "--clock", "work")
        table = self.sim("run", *day).stdout
        self.assertRegex(table, r"lazy .* \d+\.\d{3} +- +- +- +29 +- +- +finished")
        self.assertRegex(table, r"dispatch .*\d\.\d\d +0 +\d+ +\d+ ")
        winners = self.sim("report", "--measure", "wait", "--x", "loss", "--y", "latency",
                           "--html", "page.html").stdout
        self.assertIn("dispatch (alone)", winners)
        self.assertRegex((self.folder / "page.html").read_text(),
                         "(?s)dispatch; gave up orders: lazy.*29 missed")


class Sources(ReportTest):
    def test_files_of_any_size_are_one_groups_instances(self):
        chance = random.Random(4)
        for n in range(6, 13):
            self.write(f"{n}.csv", "".join(f"{chance.random()},{chance.random()}\n"
                                           for _ in range(n)))
            self.sim("sweep", "--cities", f"{n}.csv", "-m", 2 + n % 2, "--latency", "0,1ms",
                     "--mech", "centr_b,norealloc", "--clock", "work")
        done = self.sim("report", "--over", "source", "--json")
        rows = list(map(json.loads, done.stdout.splitlines()))
        self.assertEqual([key(row, ("source", "n", "m", "instances", "latency_s")) for row in rows],
                         [(None, None, None, 7, 0)] * 2 + [(None, None, None, 7, 0.001)] * 2)
        ratios = self.sql("SELECT ratio FROM ratios WHERE (mechanism, latency_s) = (?, 0)",
                          "norealloc")
        self.assertEqual(rows[1]["median"], statistics.median(ratio for ratio, in ratios))
        self.assertEqual(done.stderr, "")
        self.runs("--cities", "6.csv", "-m", 3, "--mech", "centr_b", "--clock", "work")
        self.assertEqual({row["m"] for row in self.objects("report", "--over", "source")}, {2, 3})
        self.assertIn("--over", self.sim("report", "--over", "size", status=2).stderr)


class Maps(ReportTest):
    def setUp(self):
        super().setUp()
        cells = {(0, 1): (100, 125, 150), (5, 1): (132, 120, None), (0, 2): (100, None, 200),
                 (9, 2): (100, 100, 100)}
        # None stands for totals that lie now above and now below the first that is given.
        self.invent({"seed": seed, "mechanism": name, "latency_ns": latency * SECOND,
                     "ca_speed": speed,
                     "total_length": (seed + 1) * (total or min(filter(None, totals))
                                                   + (-1) ** seed * (1 + seed // 2) / 1000)}
                    for (latency, speed), totals in cells.items() for seed in range(10)
                    for name, total in zip(["centr_b", "cnp_b", "p2p_b"], totals))
        self.options = ("report", "--x", "latency", "--y", "ca-speed")

    def test_each_form_shows_the_best_the_ties_and_the_lead(self):
        text = self.sim(*self.options, "--svg", ".").stdout
        self.assertEqual([re.split("  +", line) for line in text.splitlines()[3:6]], [
            ["ca-speed \\ latency", "0s", "5s", "9s"],
            ["1", "centr_b (next +25.0 %)", "cnp_b ≈ p2p_b (next +10.0 %)", "n/a"],
            ["2", "centr_b ≈ cnp_b (next +100 %)", "n/a", "centr_b ≈ cnp_b ≈ p2p_b (all tie)"]])
        rows = self.objects(*self.options)
        self.assertEqual(len(rows), 12)
        cell = [row for row in rows if row["latency_s"] == 5]
        self.assertEqual([key(row, ("mechanism", "best", "winners")) for row in cell], [
            ("cnp_b", 1, "cnp_b ≈ p2p_b"), ("p2p_b", 1, "cnp_b ≈ p2p_b"),
            ("centr_b", 0, "cnp_b ≈ p2p_b")])
        self.assertAlmostEqual(cell[0]["lead"], 0.1)
        figure = ElementTree.parse(self.folder / "best-score-by-latency-and-ca-speed.svg")
        places = {node.text: (float(node.get("x")), float(node.get("y")))
                  for node in figure.iterfind("{*}text")}
        for lead, column, row in [("next +25.0 %", "0s", "1"), ("next +10.0 %", "5s", "1"),
                                  ("next +100 %", "0s", "2"), ("all tie", "9s", "2")]:
            self.assertEqual(places[lead][0], places[column][0])
            self.assertEqual(min("12", key=lambda y: abs(places[lead][1] - places[y][1])), row)

    def test_a_cell_says_whether_the_centre_or_a_market_wins(self):
        text = self.sim(*self.options, "--svg", ".").stdout
        self.assertEqual([re.split("  +", line) for line in text.splitlines()[8:10]], [
            ["1", "Centre wins by 25.0 %", "Market wins by 10.0 %", "n/a"],
            ["2", "No clear winner", "n/a", "No clear winner"]])
        self.assertIn("Centre: centr_b. Markets: cnp_b, p2p_b.", text)
        figure = ElementTree.parse(self.folder / "best-score-by-latency-and-ca-speed.svg")
        centre, market, tie, other_tie = (cell.get("fill")
                                          for cell in figure.iterfind("{*}rect[@fill-opacity]"))
        self.assertEqual((len({centre, market, tie}), tie), (3, other_tie))
        self.assertNotIn("against the markets",
                         self.sim(*self.options, "--mech", "cnp_b,p2p_b",
                                  "--baseline", "none").stdout)

    def test_mistakes(self):
        for options, cause in [("--y size", "needs --x"), ("--x size --y n", "different"),
                               ("--x size --y latncy", "'latency'"),
                               ("--x size --y bids --compare bids", "different")]:
            self.assertIn(cause, self.sim("report", *options.split(), status=2).stderr)
        self.assertIn("one row or column", self.sim(*self.options[:-1], "size").stderr)


class Ranking(ReportTest):
    def ranking(self, totals):
        self.invent({"seed": seed, "mechanism": mechanism, "total_length": total}
                    for mechanism, values in totals.items() for seed, total in enumerate(values))
        return self.objects("report")[0]["ranking"]

    def test_signs(self):
        centre = [100 * (seed + 1) for seed in range(12)]
        ratios = [1.2 + 0.03 * seed for seed in range(12)]
        auction = [total * ratio for total, ratio in zip(centre, ratios)]
        self.assertEqual(self.ranking({
            "cnp_b": [total * 1.002 + (-1) ** seed * 0.1 for seed, total in enumerate(auction)],
            "p2p_b": [total * 1.002 for total in auction],  # only pairing shows so small a gap
            "auction_b": auction, "centr_b": centre, "norealloc": [3 * total for total in centre],
        }).replace("p2p_b ≈ cnp_b", "cnp_b ≈ p2p_b"),
            "centr_b ≫ auction_b > cnp_b ≈ p2p_b ≫ norealloc")
        auction_row = self.objects("report")[1]
        self.assertEqual(auction_row["p_value"], 2 / 2**12)
        self.assertTrue(1.2 < auction_row["median_low"] < 1.365 < auction_row["median_high"] < 1.53)
        self.assertRegex(self.sim("report").stdout,
                         r"auction_b +12 +1\.365 +\[1\.\d+, 1\.\d+\] +1\.497 +\[1\.410, ∞\)")
        self.assertIsNone(auction_row["decile9_high"])

    def test_all_pairs_agree_with_scipy_and_holm(self):
        chance = random.Random(3)
        totals = {name: [100 + shift + chance.gauss(0, 4) for _ in range(14)] for name, shift in
                  [("p2p_b", 1), ("cnp_b", 4), ("auction_b", 8), ("norealloc", 9)]}
        totals["centr_b"] = [100] * 14
        self.ranking(totals)
        pairs = list(itertools.combinations(totals, 2))
        raw = self.scipy_wilcoxon([[(y - x) / (x + y) for x, y in zip(totals[a], totals[b])]
                                   for a, b in pairs])
        holm = [min(1, max((len(raw) - rank) * q for rank, q in enumerate(sorted(raw)) if q <= p))
                for p in raw]
        self.assertTrue(any(p < 0.05 <= corrected for p, corrected in zip(raw, holm)))
        rows = self.objects("report")
        letters = {row["mechanism"]: set(row["letters"]) for row in rows}
        for (a, b), corrected in zip(pairs, holm):
            self.assertEqual(not letters[a] & letters[b], corrected < 0.05, (a, b))
        order = rows[0]["ranking"].split()[::2]
        for row in rows:
            if row["mechanism"] != order[-1]:
                pair = {row["mechanism"], order[order.index(row["mechanism"]) + 1]}
                at = [set(each) for each in pairs].index(pair)
                self.assertAlmostEqual(row["p_value"], raw[at], 12)
                self.assertAlmostEqual(row["p_holm"], holm[at], 12)

    def scipy_wilcoxon(self, samples):
        script = ("import json, sys; from scipy.stats import wilcoxon; "
                  "print([float(wilcoxon(gaps).pvalue) for gaps in json.load(sys.stdin)])")
        done = subprocess.run([os.environ.get("SCIPY_PYTHON", "/usr/bin/python3"), "-c", script],
                              input=json.dumps(samples), capture_output=True, text=True)
        self.require(done.returncode == 0, f"SciPy does not run: {done.stderr[-80:]!r}")
        return json.loads(done.stdout)

    def test_pairs_overrule_medians(self):
        auction = [200 + 10 * seed for seed in range(21)]
        cnp = [total + (1 if total == 300 else -5) for total in auction]
        self.assertEqual(self.ranking({"centr_b": [100] * 21, "auction_b": auction, "cnp_b": cnp}),
                         "centr_b ≫ cnp_b > auction_b")

    def test_few_instances_prove_nothing(self):
        self.assertEqual(self.ranking({"centr_b": [1] * 5, "cnp_b": [2] * 5}), "centr_b ≈ cnp_b")
        self.assertIn("fewer than 6 instances", self.sim("report").stderr)

    def test_one_instance_without_a_centre(self):
        self.assertEqual(self.ranking({"p2p_b": [100], "cnp_b": [101], "norealloc": [200]}),
                         "p2p_b > cnp_b ≫ norealloc")
        self.assertIn("lack of a centr_b run", self.sim("report").stderr)

    def test_a_stored_mechanism_that_this_build_lacks(self):
        self.ranking({"centr_b": [100], "Gift": [200], "cnp_b": [300]})
        self.assertEqual([row["mechanism"] for row in self.objects("list", "--mech", "gift")],
                         ["Gift"])
        self.assertEqual([len(self.objects("list", "--mech", group))
                          for group in ("all", "live", "benevolent")], [3, 0, 2])
        rows = self.objects("report", "--mech", "GIFT,cnp_b", "--baseline", "gift")
        self.assertEqual([(row["mechanism"], row["median"]) for row in rows],
                         [("Gift", 1), ("cnp_b", 1.5)])
        for option in "--mech", "--baseline":
            self.assertIn("'gifts'", self.sim("report", option, "gifts", status=2).stderr)

    def test_totals_of_zero(self):
        self.assertEqual(self.ranking({"centr_b": [0.0], "cnp_b": [0.0]}), "centr_b ≈ cnp_b")
        self.assertEqual(self.sql("SELECT median FROM quantiles"), [(1,), (1,)])


class Limits(ReportTest):
    def test_progress_gives_what_real_runs_give(self):
        grid = ("sweep", "-n", 16, "-m", 3, "--instance", "0..2", "--clock", "work", "--log",
                "summary", "--mech", "norealloc,centr_b,auction_b,p2p_s")
        limits = "0,50us,200us,1ms,3ms"
        self.sim(*grid)
        self.sim(*grid, "--limit", limits, "--db", "real.db")
        columns = ("limit_s", "mechanism", "instances", "median", "decile9", "median_low",
                   "ranking")
        derived = self.objects("report", "--limits", limits)
        real = self.objects("report", "--db", "real.db")
        self.assertEqual(sorted(key(row, columns) for row in derived),
                         sorted(key(row, columns) for row in real))
        self.assertGreater(len({row["median"] for row in derived}), 4)

    def test_crossover_and_clusterings(self):
        self.invent([
            {"mechanism": "centr_b", "progress": [(0, 400), (3, 150), (8, 100)]},
            {"mechanism": "cnp_b", "progress": [(0, 400), (0.5, 120)]},
            {"mechanism": "norealloc", "progress": [(0, 400), (0.1, 200)]},
            {"mechanism": "clusterr_b", "progress": [(0, 400), (0.2, 130)]},
            {"mechanism": "clusterr_b", "progress": [(0, 400), (1, 300)], "limit_ns": 2 * SECOND},
        ])
        limits = ("--limits", "0,1,2,3,8,1m,1h")
        rows = self.objects("report", *limits)
        medians = collections.defaultdict(list)
        for row in rows:
            medians[row["mechanism"]].append(row["median"])
        self.assertEqual(medians["cnp_b"], [1, 0.3, 0.3, 0.8, 1.2, 1.2, None])
        self.assertEqual(medians["clusterr_b"], [None, None, 0.75, None, None, 1.3, None])
        self.assertEqual((rows[0]["worst_until_s"], rows[0]["best_from_s"]), (2, 8))
        done = self.sim("report", *limits)
        self.assertIn("from last to first between 2s and 8s", done.stdout)
        self.assertRegex(done.stdout, r"\n3s +1\.333 +1\.000 +n/a +0\.800\n")
        self.assertIn("longer than its own", done.stderr)
        self.assertIn("between 2s and 10s", self.sim("report", "--x", "limit").stdout)
        for limits, standing in (("1,2", "last at 1s and 2s"), ("3,8", "first at 8s")):
            text = self.sim("report", "--limits", limits).stdout
            self.assertIn(standing, text)
            self.assertNotIn("from last to first", text)
        self.assertIn("--limits: ", self.sim("report", "--limits", "soon", status=2).stderr)

    def test_a_place_that_the_centre_shares_is_called_a_tie(self):
        self.invent([{"mechanism": "centr_b", "progress": [(0, 400), (3, 150), (8, 100)]},
                     {"mechanism": "cnp_b", "progress": [(0, 400), (0.5, 120), (9, 100)]},
                     {"mechanism": "norealloc", "progress": [(0, 400), (2, 200)]}])
        self.assertIn("the centre is tied for last at 1s; last at 2s; first at 8s; tied for first "
                      "at 9s.", self.sim("report", "--limits", "1,2,8,9").stdout)


class Warnings(ReportTest):
    def test_a_failed_run_is_missed_only_until_it_is_made_again(self):
        self.invent([{"mechanism": "centr_b"}, {"status": "failed"}, {"status": "finished"},
                     {"status": "failed", "seed": 1}, {"status": "interrupted", "latency_ns": 1}])
        self.assertIn("interrupted are left out: 2.", self.sim("report").stderr)
        self.assertEqual(self.sim("report", "--instance", 0, "--latency", 0).stderr, "")

    def test_hosts_matter_only_under_the_cpu_clock(self):
        self.invent([{"mechanism": "centr_b", "host": "a\x1b[2J"}, {"mechanism": "cnp_b"}])
        done = self.sim("report", "--mech", "cnp_b")
        self.assertIn("different hosts", done.stderr)
        self.assertNotIn("\x1b", done.stdout + done.stderr)
        self.assertIn("centr_b ≈ cnp_b", done.stdout)
        self.sql("UPDATE run SET clock = 'work'")
        self.assertEqual(self.sim("report").stderr, "")

    def test_revisions_are_not_mixed(self):
        self.invent({"seed": seed, "mechanism": mechanism, "revision": revision}
                    for seed in (0, 1) for mechanism, revision in (("centr_b", 1), ("cnp_b", seed)))
        self.assertEqual(self.sql("SELECT instances FROM quantiles WHERE mechanism = 'cnp_b'"),
                         [(1,), (1,)])
        self.assertEqual([row["instances"] for row in self.objects("report")], [2, 1])
        self.assertRegex(self.sim("report").stderr, "before its revision 1(.|\n)*same instances")

    def test_nothing_to_report(self):
        self.invent([{"status": "failed"}])
        self.assertIn("1 failed", self.sim("report", status=2).stderr)
        self.assertIn("no runs", self.sim("report", "-n", 99, status=2).stderr)


class Studies(harness.SimTest):
    def test_runs_that_a_study_found_stored_are_not_dropped_in_silence(self):
        self.write("s.ini", "size = 5\nsalesmen = 2\ninstance = 0..2\nmech = centr_b,cnp_s\n")
        self.runs("-n", 6, "-m", 2)
        self.runs("-n", 5, "-m", 2, "--mech", "centr_b,cnp_s")
        self.sim("sweep", "s.ini")
        self.assertIn("outside the study are left out: 1.", self.sim("report", "--study=s").stderr)
        for options in (["--study=s", "--instance=1,2"], ["-n", 5]):
            self.assertNotIn("outside", self.sim("report", *options).stderr)


if __name__ == "__main__":
    harness.main()
