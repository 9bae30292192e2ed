"""The views of pooled days and of runs on roads, against the stored legs and the roads' file."""
import csv
import io
import json
import math
import xml.etree.ElementTree as ElementTree

import browser
import harness
import programs

SIDE = 9
# A grid whose rows are one-way by turns. Each street is as long as it is drawn.
ARCS = {(a, b) for x in range(SIDE - 1) for y in range(SIDE)
        for a, b in [((y, x), (y, x + 1)), ((y, x + 1), (y, x)),
                     ((x, y), (x + 1, y))[::1 if y % 2 else -1]]}
DAY = ("--roads", "roads.csv", "--day", "40s", "--pickups", 4, "--pooling", "on", "-n", 40, "-m", 3,
       "--mech", "dispatch")


def write_roads(test, placed=True):
    rows = [("from", "to", "length", "from_x", "from_y", "to_x", "to_y")]
    rows += [("n%d%d" % a, "n%d%d" % b, 1, *a, *b) for a, b in sorted(ARCS)]
    test.write("roads.csv", "".join(",".join(map(str, row[:7 if placed else 3])) + "\n"
                                    for row in rows))


def length_of(line):
    return sum(map(math.dist, line, line[1:]))


class Streets(harness.SimTest):
    def test_routes_keep_to_the_streets_and_their_directions(self):
        write_roads(self)
        for options in DAY, ("--roads", "roads.csv", "-n", 12, "-m", 3, "--mech", "auction_b"):
            run, = self.runs("--clock", "work", *options)
            features = json.loads(self.sim("export", "last", "--format", "geojson").stdout)
            streets, *routes = [one["geometry"]["coordinates"] for one in features["features"][:4]]
            self.assertCountEqual([frozenset(map(tuple, ends)) for ends in streets],
                                  {frozenset(arc) for arc in ARCS})
            steps = {(tuple(a), tuple(b)) for line in routes for a, b in zip(line, line[1:])
                     if a != b}
            self.assertLessEqual(steps, ARCS)
            self.assertEqual(sum(map(length_of, routes)), run["total_length"])
            figure = ElementTree.fromstring(self.sim("export", "last", "--format", "svg").stdout)
            self.assertEqual([path.get("d").count("M") for path in figure
                              if path.get("stroke") == "#d0d0d0"], [len(streets)])

    def test_every_view_takes_legs_that_are_broken_off(self):
        for placed in True, False:
            write_roads(self, placed)
            self.runs("--clock", "work", *DAY)
            story = self.sim("replay", "last").stdout
            self.assertRegex(story, r"turns at node n\d\d")
            self.assertRegex(story, r"leaves for \w+, [\d.]+ from node n\d\d")
            self.assertEqual(story.count("which has waited"), 35)
            for second in range(1, 40, 6):
                self.sim("replay", "last", "--until", f"{second}s")
            self.sim("replay", "last", "--html", "page.html", "--trace", "trace.json")
            self.sim("show", "last")
            for kind in "csv", "geojson", "tour", "svg":
                self.sim("export", "last", "--format", kind)

    def test_only_maps_from_openstreetmap_carry_its_credit(self):
        write_roads(self)
        nodes = "".join(f'<node id="{i}" lat="50.00{i}" lon="8"/>' for i in range(1, 5))
        way = "".join(f'<nd ref="{i}"/>' for i in range(1, 5))
        self.write("map.osm", f'<osm>{nodes}<way id="1">{way}'
                              '<tag k="highway" v="residential"/></way></osm>')
        for roads in "map.osm", "roads.csv":
            self.runs("--roads", roads, "-n", 4, "-m", 2, "--mech", "norealloc")
            for view in [("export", "last", "--format", "svg"), ("replay", "last", "--html", "-"),
                         ("export", "last", "--format", "geojson")]:
                self.assertEqual("© OpenStreetMap contributors" in self.sim(*view).stdout,
                                 roads == "map.osm")

    def test_pooled_lists_are_told_and_followed(self):
        for mechanism in "dispatch", "batch":
            self.runs("--clock", "work", "--generate", "uniform", "--day", "20min", "--pickups", 4,
                      "--pooling", "on", "--mech", mechanism)
            story = self.sim("replay", "last").stdout
            self.assertRegex(story, r"sets his stops: .*fetch (\d+), .*deliver \1\b")
            rows = csv.DictReader(io.StringIO(self.sim("export", "last").stdout))
            orders = [row for row in rows if row["role"] == "order"]
            self.assertEqual(story.count("which has waited"), len(orders))
            self.assertTrue(all(float(row["leg"]) > 0 for row in orders))


class Page(programs.ProgramTest):
    """The map's `pathThrough` is watched, since a canvas cannot be read back as lines."""
    WATCH = f"""(() => {{
        const run = new Run(JSON.parse(document.getElementById("data").text));
        const map = new MapView(run, document.getElementById("map")), steps = [];
        map.draw();
        const onGrid = ({{x, y}}) =>
            [(x - map.corner.x) / map.scale, 1 - (y - map.corner.y) / map.scale]
            .map(share => Math.round(share * {SIDE - 1} * 100) / 100);
        map.pathThrough = spots => (steps.push(spots.map(onGrid)), new Path2D());
        for (let seq = 0; seq <= run.lastSeq; seq += Math.ceil(run.lastSeq / 30)) {{
            map.show(run.events[seq].time, seq);
            map.draw();
        }}
        return steps;
    }})()"""

    @classmethod
    def setUpClass(cls):
        cls.tab = browser.find_chromium() and browser.Browser(browser.find_chromium())
        if cls.tab:
            cls.addClassCleanup(cls.tab.close)

    def open_replay(self, *options):
        self.require(self.tab, "the browser is not installed")
        self.runs("--clock", "work", *options)
        self.sim("replay", "last", "--html", "page.html")
        self.tab.open(self.folder / "page.html")
        self.assertEqual(self.tab.problems, [])

    def test_the_map_draws_ways_along_the_streets(self):
        write_roads(self)
        planner = ("--roads", "roads.csv", "-n", 12, "-m", 3, "--mech", "auction_b")
        for options in DAY, planner, (*planner, "--day", "20s"):
            self.open_replay(*options)
            lines = self.tab.evaluate(self.WATCH)
            self.assertGreater(max(map(len, lines)), SIDE)
            self.assertLessEqual(max(math.dist(a, b) for line in lines
                                     for a, b in zip(line, line[1:])), 1)

    def test_roads_without_positions_are_drawn_as_a_matrix(self):
        write_roads(self, placed=False)
        self.open_replay(*DAY)
        self.assertGreater(len(self.tab.evaluate(self.WATCH)), 30)
        self.assertIn("Positions are computed", self.tab.text("body"))

    def test_a_failed_runs_bar_counts_what_its_heading_does(self):
        self.require(self.tab, "the browser is not installed")
        mine = self.mechanism("""
            def on_order(self, order):
                assert order.city < 4""")
        self.sim("run", *programs.DAY, *mine, status=1)
        self.sim("replay", "last", "--html", "page.html")
        self.tab.open(self.folder / "page.html")
        self.tab.press("End")
        [(missed,)] = self.sql("SELECT missed FROM runs")
        self.assertGreater(missed, 2)
        self.assertEqual((self.tab.text("#missed"), self.tab.text("#waiting")), (str(missed), "0"))


if __name__ == "__main__":
    harness.main()
