"""`sim export`, and the care with which files are written."""
import csv
import io
import json
import math
import os
import re
import resource
import signal
import xml.etree.ElementTree as ElementTree

import awkward
import harness

SVG = "{http://www.w3.org/2000/svg}"
PLACES = "name,latitude,longitude\nLyon,45.76,4.84\nLille,50.63,3.06\nBrest,48.39,-4.49\n"


def markers(picture):
    """Where each named marker of an SVG map stands."""
    return {path[0].text: list(map(float, re.findall(r"[\d.]+", path.get("transform"))[:2]))
            for path in ElementTree.fromstring(picture).iter(SVG + "path") if len(path)}


class Export(harness.SimTest):
    def store(self, *options):
        return self.runs("--mech", "centr_b", *options)[0]

    def export(self, name):
        return self.sim("export", "last", "--format", name).stdout

    def rows(self):
        return csv.DictReader(io.StringIO(self.export("csv")))

    def test_csv_has_the_rows_of_the_routes_view(self):
        run = self.store("-n", 12, "-m", 3)
        depot, *stops = self.rows()
        self.assertEqual((depot["city"], depot["salesman"]), ("0", ""))
        self.assertEqual([(int(row["salesman"]), int(row["position"]), int(row["city"]),
                           float(row["x"]), float(row["y"])) for row in stops],
                         self.sql("SELECT salesman, position, city, x, y FROM routes "
                                  "JOIN cities USING (run_id, city) ORDER BY 1, 2"))
        last = {row["salesman"]: row for row in stops}.values()
        home = sum(math.dist(*([float(at[axis]) for axis in "xy"] for at in (row, depot)))
                   for row in last)
        self.assertAlmostEqual(sum(float(row["leg"]) for row in stops) + home, run["total_length"])

    def test_csv_reads_back_as_an_endowment(self):
        run = self.store("-n", 12, "-m", 3)
        self.sim("export", "last", "-o", "plan.csv")
        again = self.runs("--cities", "plan.csv", "--mech", "norealloc", "--limit", 0)[0]
        self.assertEqual(again["m"], 3)
        self.assertAlmostEqual(again["total_length"], run["total_length"])

    def test_geojson_lines_add_up_to_the_total(self):
        run = self.store("-n", 12, "-m", 3)
        shapes = [feature["geometry"] for feature in json.loads(self.export("geojson"))["features"]]
        lines = [shape["coordinates"] for shape in shapes if shape["type"] == "LineString"]
        self.assertEqual((len(lines), len(shapes)), (3, 15))
        legs = [math.dist(*leg) for line in lines for leg in zip(line, line[1:])]
        self.assertAlmostEqual(sum(legs), run["total_length"])

    def test_places_are_the_right_way_round(self):
        self.write("places.csv", PLACES)
        self.write("places.tsp", "DIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n"
                                 "1 45.456 4.504\n2 50.378 3.036\n3 48.234 -4.294\n")
        for file, names in ("places.csv", ["Lyon", "Lille", "Brest"]), ("places.tsp", "123"):
            self.store("--cities", file, "-m", 1)
            lyon, lille, brest = map(markers(self.export("svg")).get, names)
            self.assertTrue(brest[0] < lille[0] < lyon[0] and lille[1] < brest[1] < lyon[1])
            features = json.loads(self.export("geojson"))["features"]
            point = next(f for f in features if f["properties"].get("name") == names[2])
            self.assertLess(math.dist(point["geometry"]["coordinates"], (-4.49, 48.39)), 1e-9)
            row = next(self.rows())
            self.assertAlmostEqual(float(row["latitude"]), 45.76)

    def test_a_leg_over_the_pacific_does_not_cross_the_map(self):
        self.write("world.csv", "latitude,longitude\n" + "".join(
            f"{10 + east % 7},{east}\n" for east in range(-170, 180, 34)))
        self.store("--cities", "world.csv", "-m", 1)
        route = next(ElementTree.fromstring(self.export("svg")).iter(SVG + "path")).get("d")
        strokes = [[float(step.split()[0]) for step in part.split("L")]
                   for part in route.split("M")[1:]]
        self.assertEqual(len(strokes), 2)
        self.assertLess(max(abs(a - b) for xs in strokes for a, b in zip(xs, xs[1:])), 100)

    def test_a_matrix_gets_a_layout_but_no_invented_columns(self):
        self.write("roads.csv", ",a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\n")
        self.store("--cities", "roads.csv", "-m", 1)
        at = markers(self.export("svg"))
        self.assertAlmostEqual(math.dist(at["a"], at["b"]) / math.dist(at["b"], at["c"]), 0.6, 2)
        self.assertEqual(json.loads(self.export("geojson"))["positions"], "computed")
        self.assertEqual({row["x"] for row in self.rows()}, {""})

    def test_a_tour_uses_the_files_ids(self):
        self.write("line.tsp", "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
                               "1 0 0\n2 10 0\n3 20 0\n4 30 0\n")
        self.store("--cities", "line.tsp", "--depot", 3, "-m", 2)
        tours = self.export("tour").split("TOUR_SECTION\n")[1].split("-1\n")
        self.assertEqual(tours[2:], ["", "EOF\n"])
        self.assertEqual(sorted((tour.split()[0], sorted(tour.split()[1:])) for tour in tours[:2]),
                         [("3", ["1", "2"]), ("3", ["4"])])
        self.store("-n", 5, "-m", 1)
        self.assertEqual(sorted(self.export("tour").split("TOUR_SECTION")[1].split()),
                         ["-1", "1", "2", "3", "4", "5", "EOF"])

    def test_awkward_names_stay_text(self):
        awkward.store_run(self)
        names = [name for name, in self.sql("SELECT name FROM cities WHERE run_id = 1")]
        self.assertEqual(names, awkward.NAMES)
        cells = [row["name"] for row in self.rows()]
        self.assertCountEqual(cells, ["'" * (name[0] in "=+-@") + name.replace("\x1b", r"\x1b")
                                      for name in names])
        features = json.loads(self.export("geojson"))["features"][3:]
        self.assertCountEqual([feature["properties"]["name"] for feature in features], names)
        picture = self.export("svg")
        self.assertEqual({node.tag for node in ElementTree.fromstring(picture).iter()},
                         {SVG + tag for tag in ("svg", "title", "rect", "text", "path")})
        self.assertIn(names[0], markers(picture))
        for name in "csv", "geojson", "tour", "svg":
            self.assertNotIn("\x1b", self.export(name))

    def test_the_format_follows_the_files_ending(self):
        self.store("-n", 6)
        self.sim("export", 1, "-o", "map.SVG")
        self.assertEqual((self.folder / "map.SVG").read_text(), self.export("svg"))
        self.assertIn("geojson", self.sim("export", 1, "--format", "geojsn", status=2).stderr)

    def test_a_damaged_plan_is_refused(self):
        self.store("-n", 6)
        self.sql("UPDATE stop SET city = 1")
        self.assertIn("damaged", self.sim("export", 1, status=1).stderr)

    def test_no_database_is_written_over(self):
        self.store("-n", 6)
        before = (self.folder / "sim.db").read_bytes()
        self.write("two.db", before)
        os.symlink("sim.db", self.folder / "soft")
        os.link(self.folder / "sim.db", self.folder / "hard")
        for path in "sim.db", "./sim.db", "soft", "hard", "sim.db-wal", "sim.db-journal", "two.db":
            for command in ["export", 1, "-o"], ["replay", 1, "--html"], ["report", "--html"]:
                self.assertIn("is a database", self.sim(*command, path, status=2).stderr)
        self.assertEqual((self.folder / "sim.db").read_bytes(), before)

    def test_a_failed_write_keeps_the_old_file(self):
        def shrink_disk():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (40000, 40000))

        self.runs("--mech", "norealloc", "-n", 400, "-m", 100)
        old = self.write("map.svg", "old")
        done = self.sim("export", 1, "-o", "map.svg", status=1, preexec_fn=shrink_disk)
        self.assertIn("cannot write 'map.svg'", done.stderr)
        self.assertEqual(old.read_text(), "old")
        self.assertEqual(list(self.folder.glob(".*")), [])
        self.assertIn("No such", self.sim("export", 1, "-o", "no/map.svg", status=2).stderr)
        self.assertIn("directory", self.sim("export", 1, "-o", ".", status=2).stderr)

    def test_links_permissions_and_pipes_are_kept(self):
        self.store("-n", 6)
        private = self.write("private.csv", "old")
        private.chmod(0o600)
        os.symlink("private.csv", self.folder / "link.csv")
        self.sim("export", 1, "-o", "link.csv")
        self.assertEqual(private.read_text(), self.export("csv"))
        self.assertEqual(private.stat().st_mode & 0o777, 0o600)
        os.mkfifo(self.folder / "pipe")
        with open(os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
            self.sim("export", 1, "-o", "pipe")
            self.assertEqual(pipe.read(), self.export("csv"))


if __name__ == "__main__":
    harness.main()
