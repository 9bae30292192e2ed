"""The centre's totals against published ones.

These take a seeded sample and the quick files. With MTSP_PUBLISHED=all, as `make check-published`
sets it, they take everything.
"""
import collections
import csv
import math
import os
import random

import harness
import optima

EVERYTHING = os.environ.get("MTSP_PUBLISHED") == "all"
OPTIONS = ["--clock", "work", "--limit", "30m", "--log", "summary"]
SLOW_FILES = {"si175.tsp", "lin318.tsp", "kroA200.tsp"}


class Published(harness.SimTest):
    def total(self, mechanism, name, *options):
        run, = self.runs("--cities", self.shared(f"data/tsplib/{name}"), "--mech", mechanism,
                         *OPTIONS, *options)
        self.assertEqual(run["status"], "finished", (name, options))
        return run["total_length"]

    def check_files(self, totals, *options):
        for (name, m), expected in totals.items():
            if EVERYTHING or name not in SLOW_FILES:
                self.assertAlmostEqual(self.total("centr_b", name, "-m", m, *options), expected,
                                       delta=0.005, msg=f"{name}, m = {m}")

    def sweep(self, mechanism, rows):
        """The rows' proven totals, by m, n and instance."""
        shifts = collections.defaultdict(list)
        for row in rows:
            shifts[row["m"], row["n"]].append(row["instance"])
        study = self.write("study.ini", "".join(
            f"[{m} {n} {first}]\nsalesmen = {m}\nsize = {n}\n"
            f"instance = {','.join(numbers[first:first + 20])}\n"
            for (m, n), numbers in shifts.items() for first in range(0, len(numbers), 20)))
        self.sim("sweep", study, "--cities", self.shared("data/tsplib/ch130.tsp"),
                 "--mech", mechanism, *OPTIONS, timeout=3600)
        return {run[:3]: run[3] for run in self.sql(
            "SELECT m, n, instance, total_length FROM runs WHERE status = 'finished'")}

    def check_rows(self, mechanism, sample):
        with self.shared("data/published_centr.csv").open() as lines:
            rows = [row for row in csv.DictReader(lines)
                    if (row["mechanism"], row["proven"]) == (mechanism, "1")]
        rows = rows if EVERYTHING else random.Random(1).sample(rows, sample)
        self.assertGreaterEqual(len(rows), sample)
        totals = self.sweep(mechanism, rows)
        for row in rows:
            total = totals[int(row["m"]), int(row["n"]), int(row["instance"])]
            self.assertEqual(math.floor(total), int(row["total_floor"]), row)
        print(f"# {mechanism} equals the published total on {len(rows)} rows")

    def test_optimal_tours(self):
        tours = {**optima.TOURS, **optima.LARGER_TOURS}
        self.check_files({(name, 1): total for name, total in tours.items()},
                         "--distance", "tsplib")

    def test_three_routes_on_asymmetric_files(self):
        self.check_files({(name, 3): total for name, total in optima.THREE_ROUTES.items()})

    def test_unrounded_distances(self):
        self.check_files({**optima.UNROUNDED, **optima.BEST_KNOWN})

    def test_centr_b_rows(self):
        self.check_rows("centr_b", 100)

    def test_centr_s_rows(self):
        self.check_rows("centr_s", 60)


if __name__ == "__main__":
    harness.main()
