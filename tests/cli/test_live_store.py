"""Live days as settings and as stored runs: sweeps, filters, views, `show` and exports."""
import csv
import io
import json
import math
import re

import harness

DAY = ("--generate", "uniform", "-n", 26, "-m", 3, "--day", "1h", "--service", "2m",
       "--clock", "work")
HARD = (*DAY, "--starts", "own", "--pickups", 2, "--capacity", 2, "--loading", "1m",
        "--patience", "25m", "--offline", 0.3, "--mtbf", "1h")


class Settings(harness.SimTest):
    def test_a_value_out_of_range_is_refused(self):
        for option, value in (("--loss", 1.5), ("--offline", -0.1), ("--ca-offline", "30%"),
                              ("--mtbf", 0), ("--range", 0), ("--capacity", 0), ("--pickups", 0),
                              ("--spell", 0), ("--heartbeat", 0), ("--patience", "none")):
            message = self.sim("run", *DAY, "--mech", "grab", option, value, status=2).stderr
            self.assertRegex(message, f"{option}: .*{value}")
        self.assertFalse((self.folder / "sim.db").exists())

    def test_a_setting_without_effect_gets_a_note(self):
        for idle, remedy in ((("--heartbeat", "1m"), ("--loss", 0.1)),
                             (("--spell", "1m"), ("--offline", 0.1)),
                             (("--loading", "1m"), ("--pickups", 1)),
                             (("--idle", "stay"), ("--pickups", 1)),
                             (("--capacity", 2), ("--pickups", 1))):
            run = ("run", *DAY, "--mech", "grab", *idle)
            self.assertIn(f"{idle[0]} has no effect", self.sim(*run).stderr)
            self.assertNotIn("no effect", self.sim(*run, *remedy).stderr)

    def test_shards_of_a_sweep_merge_resume_and_pair_with_dispatch(self):
        self.write("s.ini", "mech = dispatch, grab\nrange = none, 300\nmtbf = none, 2h\n"
                            "loss = 0..0.2:0.2\ncapacity = none\n")
        for part in 0, 1:
            self.sim("sweep", "s.ini", *DAY, "--shard", f"{part}/2", "--db", f"{part}.db")
        self.sim("merge", "0.db", "1.db")
        self.assertIn("16 already stored", self.sim("sweep", "s.ini", *DAY).stdout)
        self.assertCountEqual(
            self.sql("SELECT range, mtbf_s, loss FROM quantiles WHERE mechanism = 'grab'"),
            [(r, t, p) for r in (None, 300) for t in (None, 7200) for p in (0, 0.2)])
        pairs = self.sql("SELECT a.ratio, a.score / b.score FROM ratios a JOIN runs b ON "
                         "b.mechanism = 'dispatch' AND (a.range, a.mtbf_s, a.loss) IS "
                         "(b.range, b.mtbf_s, b.loss)")
        self.assertEqual((len(pairs), [a for a, _ in pairs]), (16, [b for _, b in pairs]))
        for filters, count in ((["--range", "none"], 8), (["--range", "300,none"], 16),
                               (["--mtbf", "2h", "--loss", 0.2], 4), (["--capacity", 2], 0)):
            self.assertEqual(len(self.sim("list", "--json", *filters).stdout.splitlines()), count)

    def test_a_dry_run_gives_each_setting_as_the_view_will(self):
        options = (*HARD, "--mech", "grab", "--json")
        listed = json.loads(self.sim("sweep", *options, "--dry-run").stdout)
        stored = json.loads(self.sim("sweep", *options).stdout)
        del listed["number"], listed["stored"]
        self.assertEqual(listed, {name: stored[name] for name in listed})


class StoredDay(harness.SimTest):
    def setUp(self):
        super().setUp()
        [self.day] = self.runs(*HARD, "--mech", "grab")
        self.places = {city: (x, y) for city, x, y in self.sql("SELECT city, x, y FROM cities")}

    def test_the_views_agree_with_each_other(self):
        self.assertEqual([role for (role,) in self.sql("SELECT role FROM cities ORDER BY city")],
                         ["depot"] + ["start"] * 3 + ["pickup"] * 2 + ["order"] * 20)
        visits = self.sql("SELECT wait_s, missed, pickup, placed_s, ready_s, taken_s FROM visits")
        for wait, missed, pickup, placed, ready, taken in visits:
            self.assertEqual(missed, wait is None or wait > 1500)
            self.assertIn(pickup, (4, 5))
            self.assertTrue(placed <= ready and (taken is None or ready <= taken))
        self.assertIn(self.day["missed"], range(1, 20))
        self.assertEqual(self.day["missed"], sum(visit[1] for visit in visits))
        self.assertAlmostEqual(self.day["score"],
                               sum(3000 if missed else wait for wait, missed, *_ in visits) / 20)
        fleet = self.sql("SELECT start, on_s, off_s, speed, capacity, orders FROM fleet")
        self.assertEqual(fleet, [(route[0], 0, None, 3600, 2, len(route) - 1)
                                 for route in self.day["routes"]])
        for view, column in ("fleet", "driven"), ("legs", "distance"):
            self.assertAlmostEqual(self.sql(f"SELECT sum({column}) FROM {view}")[0][0],
                                   self.day["total_length"])
        self.assertEqual(self.sql("SELECT DISTINCT kind, end_s IS NULL FROM outages ORDER BY 1"),
                         [("breakdown", 1), ("offline", 0)])

    def test_show_has_a_row_for_each_salesman_and_order(self):
        text = self.sim("show", 1).stdout
        fleet = self.sql("SELECT salesman, start, orders, driven FROM fleet")
        self.assertEqual(re.findall(r"^salesman (\d) +(\d) +0s +- +(\d+) +([\d.]+) ", text, re.M),
                         [(str(s), str(start), str(n), f"{d:.2f}") for s, start, n, d in fleet])
        self.assertEqual(len(re.findall(r"^\d+ .* missed ", text, re.M)), self.day["missed"])

    def test_exports_follow_what_was_driven(self):
        features = json.loads(self.sim("export", 1, "--format", "geojson").stdout)["features"]
        for salesman, start, driven in self.sql("SELECT salesman, start, driven FROM fleet"):
            ends = self.sql("SELECT to_city FROM legs WHERE salesman = ? AND reached_s NOT NULL "
                            "ORDER BY leg", salesman)
            line = features[salesman]
            self.assertEqual([tuple(point) for point in line["geometry"]["coordinates"]],
                             [self.places[city] for city, in [(start,), *ends]])
            self.assertAlmostEqual(line["properties"]["route_length"], driven)
        rows = {int(row["city"]): row
                for row in csv.DictReader(io.StringIO(self.sim("export", 1).stdout))}
        self.assertEqual({city: row["role"] for city, row in rows.items()},
                         dict(self.sql("SELECT city, role FROM cities")))
        for city, pickup, missed in self.sql("SELECT city, pickup, missed FROM visits"):
            self.assertEqual((rows[city]["pickup"], rows[city]["missed"]),
                             (str(pickup), str(missed)))
        deliveries = self.sql("SELECT from_city, to_city FROM legs WHERE carried AND reached_s")
        self.assertTrue(deliveries)
        for before, city in deliveries:
            self.assertAlmostEqual(float(rows[city]["leg"]),
                                   math.dist(self.places[before], self.places[city]))
        self.assertIn("pickups", self.sim("export", 1, "--format", "svg").stdout)


if __name__ == "__main__":
    harness.main()
