"""Reports on the share of late orders, over the days of a file."""
import json
import random
import xml.etree.ElementTree as ElementTree

import harness

SIZES = (5, 30, 8, 6, 21, 7, 9)
SWEEP = ["sweep", "--cities", "log.csv", "--day", "file", "--each", "day", "--travel-speed", 600,
         "--promise", "20m", "--clock", "work", "--log", "summary", "--mech", "dispatch,grab"]


class LateReport(harness.SimTest):
    def setUp(self):
        super().setUp()
        draw = random.Random(1).randrange
        self.write("log.csv", "x,y,placed\n50,50,\n" + "".join(
            f"{draw(100)},{draw(100)},2024-03-0{day + 1} 12:{minute:02}\n"
            for day, size in enumerate(SIZES) for minute in range(size)))

    def rows(self, *options):
        lines = self.sim("report", "--measure", "late", "--json", *options).stdout.splitlines()
        return [json.loads(line) for line in lines]

    def test_the_share_is_of_all_orders_of_all_days(self):
        self.sim(*SWEEP, "-m", "1,4")
        wanted = {(m, mechanism): share for m, mechanism, share in self.sql(
            "SELECT m, mechanism, avg(visits.missed OR wait_s > 1200) FROM runs "
            "JOIN visits USING (run_id) GROUP BY 1, 2")}
        self.assertGreater(wanted[1, "dispatch"], 0.1)
        self.assertIn((0,), self.sql("SELECT late FROM runs WHERE mechanism = 'dispatch'"))
        for options in ([], ["--baseline", "none"], ["--baseline", "dispatch"],
                        ["--compare", "salesmen"]):
            rows = self.rows(*options)
            self.assertEqual([(row["instances"], row["n"]) for row in rows], 4 * [(7, None)])
            for row in rows:
                self.assertAlmostEqual(row["overall"], wanted[row["m"], row["mechanism"]])
        text = self.sim("report", "--x", "salesmen", "--measure", "late", "--svg", "out").stdout
        self.assertRegex(text, rf"Of all orders\n.*\n1 +{100 * wanted[1, 'dispatch']:.2f} %")
        ElementTree.parse(self.folder / "out/late-by-salesmen-overall.svg")
        ratios = self.sim("report", "--compare", "salesmen", "--json").stdout.splitlines()
        self.assertEqual([json.loads(line)["instances"] for line in ratios], 4 * [7])

    def test_sizes_that_were_chosen_stay_apart(self):
        self.sim(*SWEEP, "-m", 1, "-n", "4,5")
        self.assertEqual([(row["n"], row["instances"]) for row in self.rows("--mech", "grab")],
                         [(4, 7), (5, 7)])


if __name__ == "__main__":
    harness.main()
