"""Parameters of users' programs, and the measures that they record."""
import json
import shlex
import statistics
import xml.etree.ElementTree as ElementTree

import harness
from programs import ProgramTest

DAY = ["--day", "10m", "-n", 5, "-m", 2, "--clock", "work", "--log", "summary"]
EAGER = """
def on_order(self, order):
    if order.city % self.salesmen == self.id:
        self.drive(self.trips + [[order.city]])
"""


class ParamsTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.mechanism(EAGER)

    def objects(self, *arguments):
        return [json.loads(line) for line in self.sim(*arguments, "--json").stdout.splitlines()]

    def sweep(self, *options, mech="./mine.py,dispatch"):
        return self.sim("sweep", *DAY, "--mech", mech, *options)

    def planned(self, *options):
        return [(run["mechanism"], json.loads(run["params"]))
                for run in self.objects("sweep", "--dry-run", *options)]

    def groups(self, *options):
        groups = {}
        for row in self.objects("report", *options):
            self.assertIsNotNone(row["median"])
            groups.setdefault(row["params"], set()).add(row["contestant"])
        return groups


class Making(ParamsTest):
    def test_values_are_numbers_truths_or_text(self):
        given = {"z": "0.10", "a": "-3", "on": "true", "big": "9007199254740993", "whole": "2.0",
                 "code": "007", "none": "null", "list": "1,2", "hash": "1e999a",
                 "odd": 'é\\","a":}\n'}
        options = [f"--param={name}={value}" for name, value in given.items()]
        mine, centre = self.runs(*DAY, "--mech", "./mine.py,dispatch", *options)
        wanted = {**given, "z": 0.1, "a": -3, "on": True, "big": 2**53 + 1, "whole": 2}
        self.assertEqual(mine["params"], json.dumps(wanted, sort_keys=True, ensure_ascii=False,
                                                    separators=(",", ":")))
        self.assertEqual(centre["params"], "{}")
        self.assertIn('"z":0.1}', self.sim("show", 1).stdout)
        self.assertNotIn("param", self.sim("show", 2).stdout)
        self.assertEqual(self.groups(), {mine["params"]: {"mine", "dispatch"}})

    def test_a_sweep_makes_each_combination_once(self):
        self.sweep("--param", "b=../x,y", "--param", "a=-0.5..0.5:0.5")
        wanted = [{"a": a, "b": b} for b in ("../x", "y") for a in (-0.5, 0, 0.5)]
        stored = [json.loads(params) for params, in self.sql("SELECT params FROM runs")]
        self.assertCountEqual(stored, wanted + [{}])
        self.sweep("--param", "a=0.50,0.0,1", "--param", "b=y")
        self.assertEqual(self.sql("SELECT count(*), count(DISTINCT params) FROM ratios"), [(8, 8)])
        self.assertEqual(self.sql("SELECT count(DISTINCT params) FROM quantiles"), [(8,)])
        listed = self.objects("list", "--param", "a=0..1", "--param", "b=y")
        self.assertCountEqual([run["params"] for run in listed],
                              ['{"a":0,"b":"y"}', '{"a":1,"b":"y"}'])
        self.assertIn('param={"a":1,"b":"y"}', self.sim("list").stdout)

    def test_each_name_is_overridden_on_its_own(self):
        self.write("s.ini", "day = 10m\nmech = ./mine.py\nparam.My_a = 1\nparam.b = 2 ; note\n"
                            "[one]\nparam.b: 3, 4\n[two]\nmech = dispatch\n")
        self.assertEqual(self.planned("s.ini", "--param", "My_a=5"), [
            ("mine", {"My_a": 5, "b": 3}), ("mine", {"My_a": 5, "b": 4}), ("dispatch", {})])

    def test_a_job_script_passes_them_on(self):
        script = self.sweep("--param", "a=1,2", "--param", "b=it's $(x)", "--print-script").stdout
        words = next(line for line in script.splitlines() if line.startswith("set --"))
        self.assertEqual([word for word in shlex.split(words) if "--param" in word],
                         ["--param=a=1,2", "--param=b=it's $(x)"])

    def test_mistakes(self):
        long = "x" * 300
        for values, cause in [(["a"], "NAME=VALUE"), (["=1"], "NAME=VALUE"), (["a b=1"], "letters"),
                              (["n" * 41 + "=1"], "up to 40"), (["a="], "a: the value is missing"),
                              (["a=1", "a=2"], "a is given twice"), (["a=1e999"], "too large"),
                              (["a=3..1"], "backwards"), (["a=\udcff"], "UTF-8"),
                              ([f"a={long}{long}"], "511 bytes"),
                              ([f"a={long}", f"b={long}"], "511 bytes"),
                              (["a=0..2000", "b=0..2000"], "combinations")]:
            options = [f"--param={value}" for value in values]
            self.assertIn(cause, self.sim("sweep", *DAY, *options, status=2).stderr)
        self.write("s.ini", "param.a = 1\nparam.a = 2\n")
        self.assertIn("s.ini:2: param: a is given", self.sim("sweep", "s.ini", status=2).stderr)
        self.assertFalse((self.folder / "sim.db").exists())
        self.assertIn("--param has no effect without a mechanism of your own",
                      self.sweep("--param", "a=1", mech="dispatch").stderr)


class Reporting(ParamsTest):
    def test_values_are_groups_unless_compared(self):
        self.sweep("--param", "a=10,2", "--param", "b=<i>,y", mech="./mine.py,dispatch,grab")
        everyone = {f'{{"a":{a},"b":"{b}"}}': {"mine", "dispatch", "grab"}
                    for a in (2, 10) for b in ("<i>", "y")}
        self.assertEqual(list(self.groups().items()), list(everyone.items()))
        self.assertEqual(self.groups("--baseline", "mine"), everyone)
        self.assertEqual(self.groups("--limits", "60s"), everyone)
        self.assertEqual(self.groups("--param", "a=2", "--param", "b=y"),
                         {'{"a":2,"b":"y"}': {"mine", "dispatch", "grab"}})
        for baseline in ("dispatch", "mine"):
            rows = self.objects("report", "--compare", "a", "--baseline", baseline)
            self.assertCountEqual([row["contestant"] for row in rows if row["median"]],
                                  2 * ["mine(2)", "mine(10)", "dispatch", "grab"])
        text = self.sim("report", "--x", "a", "--svg", "out", "--html", "page.html").stdout
        self.assertRegex(text, r"b <i>\n(.*\n)+a .*mine\n2 .*\n10 ")
        self.assertNotIn("<i>", (self.folder / "page.html").read_text())
        ElementTree.parse(self.folder / "out/score-ratio-by-a-b-y-median.svg")
        self.assertIn("b \\ a", self.sim("report", "--x", "a", "--y", "b").stdout)
        self.assertIn("no runs", self.sim("report", "--param", "c=1", status=2).stderr)

    def test_programs_with_different_parameters_meet(self):
        self.mechanism(EAGER, name="other.py")
        self.sweep("--param", "a=1,2")
        self.sweep("--param", "b=3", mech="./other.py")
        self.assertEqual(self.groups(), {f'{{"a":{a},"b":3}}': {"mine", "other", "dispatch"}
                                         for a in (1, 2)})

    def test_a_settings_name_means_what_varies(self):
        self.sweep("--param", "latency=1,2")
        self.assertIn("against param.latency", self.sim("report", "--x", "latency").stdout)
        self.sweep("--param", "latency=1", "--latency", "1s")
        self.assertIn("both", self.sim("report", "--x", "latency", status=2).stderr)
        self.assertIn("against param.latency", self.sim("report", "--x", "param.latency").stdout)
        self.assertIn("against latency",
                      self.sim("report", "--x", "latency", "--param", "latency=1").stdout)

    def test_a_recorded_measure_is_each_runs_mean(self):
        self.sweep("--param", "a=-2,-1,1", "--instance", "0..7")
        self.sql("DROP VIEW IF EXISTS records")
        self.sql("CREATE TABLE records (run_id, agent, time_s, name, value)")
        name = "it's <b>/x"
        means = {}
        for run, params, instance in self.sql(
                "SELECT run_id, params, instance FROM runs WHERE mechanism = 'mine'"):
            a = json.loads(params)["a"]
            values = [a * (instance + 1), a * 0.5, a * 30]
            means.setdefault(f"mine({a})", []).append(statistics.mean(values))
            for label, value in [(name, value) for value in values] + [("other", 5)]:
                self.sql("INSERT INTO records VALUES (?, 0, 0, ?, ?)", run, label, value)
        rows = self.objects("report", "--measure", name, "--compare", "a")
        self.assertEqual(rows[0]["ranking"], "mine(-2) ≫ mine(-1) ≫ mine(1)")
        self.assertEqual([(row["measure"], row["baseline"]) for row in rows], 3 * [(name, None)])
        for row in rows:
            self.assertAlmostEqual(row["median"], statistics.median(means[row["contestant"]]))
        done = self.sim("report", "--measure", name, "--x", "a", "--svg", "out", "--html", "p.html")
        self.assertEqual(done.stderr, "")
        self.assertNotIn("<b>/x", (self.folder / "p.html").read_text())
        ElementTree.parse(self.folder / "out/it-s--b--x-by-a-median.svg")
        self.assertIn("'other'?", self.sim("report", "--measure", "othr", status=2).stderr)
        self.assertIn("records no", self.sim("report", "--measure", "other", "--baseline",
                                             "dispatch", status=2).stderr)


if __name__ == "__main__":
    harness.main()
