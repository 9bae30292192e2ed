"""`sim report --svg`: the figures, measured against their own axes and the database."""
import json
import re
import xml.etree.ElementTree as ElementTree

import awkward
import harness

SVG = "{http://www.w3.org/2000/svg}"


def y_scale(figure):
    """Reads a y off the labels of the vertical axis, as a reader with a ruler would."""
    labels = [(float(text.get("y")) - 4, float(text.text)) for text in figure.iter(SVG + "text")
              if text.get("text-anchor") == "end"]
    (y0, value0), (y1, value1) = labels[0], labels[-1]
    return lambda y: value0 + (y - y0) * (value1 - value0) / (y1 - y0)


def marker_heights(figure, mechanism):
    return [float(re.match(r"translate\(\S+ ([^)]+)", path.get("transform"))[1])
            for path in figure.iter(SVG + "path")
            if len(path) and path[0].text.split(":")[0] == mechanism]


class Figures(harness.SimTest):
    def draw(self, *options):
        self.sim("report", "--svg", "out/figures", *options)
        files = list((self.folder / "out/figures").iterdir())
        for file in files:
            self.assertNotRegex(file.read_text(), r"nan|inf\b")
        return {file.stem: ElementTree.parse(file).getroot() for file in files}

    def assert_drawn(self, figure, mechanism, values):
        read = y_scale(figure)
        drawn = [read(y) for y in marker_heights(figure, mechanism)]
        self.assertTrue(values)
        self.assertEqual(len(drawn), len(values))
        for seen, (value,) in zip(drawn, values):
            self.assertAlmostEqual(seen, value, delta=abs(read(0.3) - read(0)))

    def test_ratio_against_size(self):
        self.sim("sweep", "-n", "7..13:3", "-m", 3, "--instance", "0..5", "--clock", "work",
                 "--mech", "norealloc,centr_b,p2p_s")
        figures = self.draw()
        for column in "median", "decile9":
            for mechanism in "norealloc", "p2p_s":
                self.assert_drawn(figures[f"size-{column}-1"], mechanism, self.sql(
                    f"SELECT {column} FROM quantiles WHERE mechanism = ? ORDER BY n", mechanism))
        self.assertIn("over 6 instances", " ".join(figures["size-median-1"].itertext()))

    def test_bands_are_the_reports_intervals(self):
        self.sim("sweep", "-n", "7,10", "-m", 3, "--instance", "0..7",
                 "--mech", "norealloc,centr_b")
        rows = map(json.loads, self.sim("report", "--json").stdout.splitlines())
        expected = [row[end] for row in rows if row["mechanism"] == "norealloc"
                    and row["limit_s"] == 60 for end in ("median_low", "median_high")]
        figure = self.draw()["size-median-1"]
        [band] = [path.get("d") for path in figure.iter(SVG + "path") if path.get("fill-opacity")]
        low_7, low_10, high_10, high_7 = re.findall(r" ([\d.]+)", band)
        drawn = [y_scale(figure)(float(y)) for y in (low_7, high_7, low_10, high_10)]
        self.assertEqual((len(drawn), len(expected)), (4, 4))
        for seen, value in zip(drawn, expected):
            self.assertAlmostEqual(seen, value, delta=0.002)

    def test_ratio_against_limit(self):
        self.sim("sweep", "-n", 13, "-m", 3, "--instance", "0..3", "--clock", "work",
                 "--limit", "0,100us,1ms,1s", "--mech", "centr_b,clusterr_b")
        self.assert_drawn(self.draw()["limit-median-1"], "clusterr_b", self.sql(
            "SELECT median FROM quantiles WHERE mechanism = 'clusterr_b' ORDER BY limit_s"))

    def test_one_question_gives_few_figures_with_telling_names(self):
        self.sim("sweep", "-n", 10, "-m", 3, "--instance", "0..3", "--clock", "work", "--limit", 1,
                 "--latency", "0,10ms,100ms", "--mech", "centr_b,cnp_b")
        figures = self.draw("--x", "latency")
        self.assertEqual(set(figures), {"total-ratio-by-latency-median",
                                        "total-ratio-by-latency-decile9"})
        median = figures["total-ratio-by-latency-median"]
        self.assert_drawn(median, "cnp_b", self.sql(
            "SELECT median FROM quantiles WHERE mechanism = 'cnp_b' ORDER BY latency_s"))
        self.assertIn("over 4 instances", " ".join(median.itertext()))
        bare = self.draw("--x", "latency", "--bare")["total-ratio-by-latency-median"]
        self.assertNotIn("instances", " ".join(text.text for text in bare.iter(SVG + "text")))

    def test_one_run_without_a_centre_has_maps_and_progress(self):
        run = awkward.store_run(self, "norealloc,cnp_b")
        figures = self.draw()
        self.assertEqual(set(figures), {"plans-1", "progress-1"})
        self.assert_drawn(figures["progress-1"], "cnp_b", [(run["total_length"],)])

    def test_cities_on_one_spot_at_a_limit_of_zero(self):
        self.write("spot.csv", "x,y\n" + "5,5\n" * 4)
        self.runs("--cities", "spot.csv", "-m", 2, "--limit", 0)
        self.assertEqual(set(self.draw()), {"plans-1", "progress-1", "ranking-1"})

    def test_a_hidden_curve_is_named(self):
        self.runs("-n", 12, "--mech", "clusterr_b,clusters_b", "--clock", "work")
        self.assertRegex(" ".join(self.draw()["progress-1"].itertext()),
                         r"cluster._b coincides with cluster._b")

    def test_a_folder_that_cannot_be_made(self):
        self.runs("-n", 6, "--mech", "centr_b")
        self.assertIn("'sim.db'", self.sim("report", "--svg", "sim.db", status=2).stderr)


if __name__ == "__main__":
    harness.main()
