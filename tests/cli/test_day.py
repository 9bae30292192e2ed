"""Days through the `sim` command: against a second reading, as files give them, and as shown."""
import csv
import itertools
import random

import clockless_day
from harness import ROOT, SimTest, main

INSTANT = ("--clock", "work", "--ca-speed", 1e6, "--agent-speed", 1e6, "--limit", "1h")
EXAMPLE = "x,y,placed\n0,0,\n50,200,\n100,50,\n50,150,0\n0,200,10\n200,150,20\n"


class Days(SimTest):
    def visits(self, run):
        rows = self.sql("SELECT city, salesman, left_s, reached_s FROM visits WHERE run_id = ? "
                        "ORDER BY city", run["run_id"])
        self.assertTrue(rows)
        return rows

    def test_the_worked_example(self):
        self.write("day.csv", EXAMPLE)
        for mechanism, latency, reached, wait, total in [
                ("norealloc", 0, [50, 190.28, 230], 146.76, 380.28),
                ("centr_b", 0, [50, 150.71, 161.42], 110.71, 262.13),
                ("centr_b", 40, [130, 230.71, 301.42], 210.71, 262.13)]:
            [run] = self.runs("--cities", "day.csv", "-m", 2, "--day", "file", "--starts", "own",
                              "--ends", "anywhere", "--service", 30, "--mech", mechanism,
                              "--latency", latency, *INSTANT)
            self.assertEqual([round(visit[3], 2) for visit in self.visits(run)], reached)
            self.assertEqual((round(run["score"], 2), round(run["total_length"], 2)), (wait, total))

    def test_agreement_with_a_clockless_day(self):
        chance = random.Random(1)
        for objective, ends, latency, m in itertools.product(
                ["total", "longest"], ["depot", "anywhere"], [0, 7, 45], [1, 2, 3]):
            points = [(chance.uniform(0, 99), chance.uniform(0, 99)) for _ in range(m + 7)]
            placed = {c: round(chance.uniform(0, 250), 3) for c in range(m + 1, len(points))}
            service = chance.choice([0, 20])
            self.write("day.csv", "x,y,placed\n" + "".join(
                f"{x!r},{y!r},{placed.get(c, '')}\n" for c, (x, y) in enumerate(points)))
            for run in self.runs("--cities", "day.csv", "-m", m, "--day", "file", "--starts", "own",
                                 "--ends", ends, "--objective", objective, "--service", service,
                                 "--latency", latency, "--mech", "norealloc,centr_b", *INSTANT):
                day = clockless_day.Day(points, placed, m, service, objective, ends)
                expected = (day.play(day.central, 2 * latency) if run["mechanism"] == "centr_b"
                            else day.play(day.alone, 0))
                for city, *visit in self.visits(run):
                    for ours, theirs in zip(visit, expected.pop(city)):
                        self.assertAlmostEqual(ours, theirs, 4, (run["run_id"], city))
                self.assertEqual(expected, {})

    def test_every_mechanisms_day_repeats_and_verifies(self):
        grid = ("-n", 16, "-m", 3, "--day", "20m", "--service", "1m", "--mech", "all",
                "--clock", "work", "--latency", "50ms", "--objective", "longest")
        self.runs(*grid)
        self.sim("sweep", *grid, "--repeat", 3, "--jobs", 4, "--log", "summary")
        self.assertEqual(self.sql("SELECT count(*), count(DISTINCT fingerprint) FROM runs "
                                  "GROUP BY mechanism"), [(3, 1)] * len(self.planners()))
        self.assertIn(f"{len(self.planners())} verified, 0 differing",
                      self.sim("replay", "all", "--verify").stdout)
        self.sql("UPDATE visit SET reached_ns = reached_ns + 1000 WHERE run_id = 2 AND city = 5")
        self.sim("replay", 2, "--verify", status=1)

    def test_a_shorter_limit_is_not_read_from_a_longer_day(self):
        self.runs("-n", 8, "-m", 2, "--day", "1m", "--mech", "centr_b,cnp_b")
        rows = csv.DictReader(self.sim("report", "--limits", "1us,1m", "--csv").stdout.splitlines())
        self.assertEqual([(float(row["limit_s"]), row["median"] != "") for row in rows],
                         [(1e-6, False)] * 2 + [(60, True)] * 2)

    def test_the_shipped_day_shows_each_stops_times(self):
        table = self.sim("run", "--cities", ROOT / "examples/delivery-day.csv", "--day", "file",
                         "--service", "5m", "--mech", "centr_b").stdout
        self.assertRegex(table, "mean wait.*negotiations")
        rows = csv.DictReader(self.sim("export", "last").stdout.splitlines())
        self.assertEqual(
            sorted((int(row["city"]), float(row["reached_s"])) for row in rows if row["reached_s"]),
            self.sql("SELECT city, reached_s FROM visits ORDER BY city"))
        self.assertEqual(self.sql("SELECT count(*) FROM visits"), [(18,)])
        self.assertIn("reached", self.sim("show", "last").stdout)


if __name__ == "__main__":
    main()
