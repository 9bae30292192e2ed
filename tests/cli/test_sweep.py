"""`sim sweep`: grids, study files, resuming, shards, and the example studies."""
import gzip
import itertools
import json
import os

import harness
from processes import BackgroundTest

TINY = ["-m", "2", "--clock", "work", "--mech", "norealloc,centr_b"]
STUDY = """\
# Köln; a comment
cities = villes été.csv
m = 2
mech = norealloc
limit = 5s

[small]
size = 3..4

[größer]
size = 6
Agent_Speed : 1, 2   ; fast agents
"""


class SweepTest(BackgroundTest):
    def listed(self, *arguments, **options):
        done = self.sim("sweep", "--dry-run", "--json", *arguments, **options)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def columns(self, names, *arguments):
        return [tuple(run[name] for name in names.split()) for run in self.listed(*arguments)]


class Grids(SweepTest):
    def test_every_combination_is_listed_and_made_once(self):
        grid = [*TINY, "-n", "5..9:2", "--instance", "3,0..1", "--latency", "0..2ms:2ms",
                "--ca-speed", "0.1..0.3:0.2", "--repeat", "2"]
        names = "mechanism n instance latency_s ca_speed repeat"
        expected = sorted(itertools.product(["norealloc", "centr_b"], [5, 7, 9], [0, 1, 3],
                                            [0, 0.002], [0.1, 0.3], [0, 1]))
        self.assertEqual(sorted(self.columns(names, *grid)), expected)
        self.assertEqual(os.listdir(self.folder), [])
        self.assertIn("144 finished", self.sim("sweep", *grid, "--jobs", 3).stdout)
        self.assertEqual(sorted(self.sql(f"SELECT {names.replace(' ', ',')} FROM runs")), expected)
        self.assert_whole()

    def test_results_do_not_depend_on_the_worker_or_on_what_it_ran_before(self):
        grid = ["-n", 10, "-m", 3, "--clock", "work", "--mech", "all"]
        done = self.sim("sweep", *grid, "--instance", "0..2", "--jobs", 3, "--json")
        swept = [json.loads(line) for line in done.stdout.splitlines()]
        self.assertEqual({run["mechanism"]: run["fingerprint"] for run in swept
                          if run["instance"] == 2},
                         {run["mechanism"]: run["fingerprint"]
                          for run in self.runs(*grid, "--instance", 2)})

    def test_a_rerun_makes_only_what_is_missing(self):
        self.sim("sweep", *TINY, "-n", "5,6")
        before = self.sql("SELECT * FROM runs")
        self.assertIn("4 already stored, 0 finished", self.sim("sweep", *TINY, "-n", "5,6").stdout)
        listing = self.sim("sweep", *TINY, "-n", "5..7", "--dry-run").stdout.splitlines()
        self.assertEqual([line.split()[1] for line in listing[1:-1]],
                         ["stored"] * 4 + ["missing"] * 2)
        self.assertEqual(listing[-1], "6 runs: 4 already stored, 2 to make")
        self.sim("sweep", *TINY, "-n", "5..7")
        self.assertEqual(self.sql("SELECT * FROM runs WHERE n < 7"), before)
        self.assertEqual(self.count(), 6)

    def test_a_run_is_known_by_content_and_not_by_name(self):
        self.write("a.csv", harness.WORKED_EXAMPLE)
        self.write("b,c.csv", harness.WORKED_EXAMPLE)
        self.write("d.csv", harness.WORKED_EXAMPLE.replace("200,150", "201,150"))
        self.sim("sweep", *TINY, "--cities", "a.csv", "--instance", "0..11,0", "--jobs", 4)
        self.assertEqual(self.count(), 2 * 6)
        self.assertEqual(self.columns("stored", *TINY, "--cities", "b,c.csv"), [(True,)] * 2)
        self.assertEqual(self.columns("source stored", *TINY, "--cities", "a.csv,d.csv"),
                         [("a.csv", True)] * 2 + [("d.csv", False)] * 2)

    def test_overlapping_sections_share_a_run_and_keep_the_fuller_log(self):
        self.write("s.ini", "mech=norealloc\nlog=summary\n[a]\nn=5,6\n[b]\nn=6,7\nlog=full\n"
                            "[c]\nn=5..8\n")
        self.assertEqual(self.columns("n log study", "s.ini"),
                         [(5, "summary", "s/a"), (6, "full", "s/b"), (7, "full", "s/b"),
                          (8, "summary", "s/c")])

    def test_shards_are_equal_disjoint_parts_that_mix_the_mechanisms(self):
        grid = ["-n", 6, "-m", 2, "--instance", "0..29,7"]
        shards = [self.columns("instance mechanism", *grid, "--shard", f"{i}/7") for i in range(7)]
        self.assertEqual(sorted(sum(shards, [])), sorted(self.columns("instance mechanism", *grid)))
        for shard in shards:
            self.assertEqual(len(shard), 30)
            self.assertGreater(len({mechanism for _, mechanism in shard}), 3)

    def test_merged_shards_complete_the_study(self):
        grid = [*TINY, "-n", "5..9"]
        for i in range(3):
            self.sim("sweep", *grid, "--shard", f"{i}/3", "--db", f"{i}.db")
        self.sim("merge", "0.db", "1.db", "2.db")
        self.assertEqual(self.columns("stored", *grid), [(True,)] * 10)
        self.assertEqual(self.count(), 10)

    def test_only_takes_numbers_from_the_listing(self):
        everything = self.listed(*TINY, "-n", "5..9")
        self.assertEqual(self.listed(*TINY, "-n", "5..9", "--only", "-", input="1,\n4..8:4\n"),
                         [everything[i] for i in (1, 4, 8)])

    def test_bad_options_are_refused_before_anything_is_made(self):
        for arguments, message in [
                (["--instance", "0..2000000000", "-n", "5..9000"], "over the limit of 1000000"),
                (["-n", "9..5"], "--size: the range '9..5': it runs backwards"),
                (["-n", "9,4", "-m", "4"], "salesmen"),
                (["--shard", "4/4"], "--shard: '4/4'"),
                (["--only", "7"], "--only: 7 is not between 0 and 6"),
                (["--jobs", "0"], "--jobs"),
                (["--repeat", "0"], "--repeat"),
                (["--tasks", "3"], "need --slurm"),
                (["absent.ini"], "absent.ini")]:
            with self.subTest(arguments):
                self.assertIn(message, self.sim("sweep", *arguments, status=2).stderr)
                self.assertEqual(os.listdir(self.folder), [])


class StudyFiles(SweepTest):
    NAMES = "study source n m limit_s agent_speed"
    RUNS = [("s/small", "villes été.csv", 3, 2, 5, 1), ("s/small", "villes été.csv", 4, 2, 5, 1),
            ("s/größer", "villes été.csv", 6, 2, 5, 1), ("s/größer", "villes été.csv", 6, 2, 5, 2)]

    def setUp(self):
        super().setUp()
        (self.folder / "in").mkdir()
        self.write("in/villes été.csv", harness.WORKED_EXAMPLE)

    def test_however_it_was_saved_it_means_the_same(self):
        for name, content in {
                "plain": STUDY,
                "Windows": STUDY.replace("\n", "\r\n").encode("cp1252"),
                "old Mac": STUDY.replace("\n", "\r"),
                "marked": STUDY.encode("utf-8-sig"),
                "UTF-16": STUDY.encode("utf-16"),
                "gzip": gzip.compress(STUDY.encode()),
                "indented": "\t" + STUDY.replace("\n", " \n    ").rstrip(),
                "pasted": STUDY.replace(" = ", "\xa0=\xa0").replace("\n", "\xa0\n\xa0"),
                "quoted": STUDY.replace("villes été.csv", '"villes été.csv"  # ours'),
                "long": STUDY.replace("3..4", "3, " * 5000 + "4").replace("Köln", "x=y " * 999),
        }.items():
            with self.subTest(name):
                self.write("in/s.ini", content)
                self.assertEqual(self.columns(self.NAMES, "in/s.ini"), self.RUNS)

    def test_the_command_line_overrides_a_section_which_overrides_the_shared_keys(self):
        self.write("in/s.ini", STUDY + "limit = 7s\n")
        self.assertEqual(self.columns("n limit_s", "in/s.ini", "--agent-speed=1"),
                         [(3, 5), (4, 5), (6, 7)])
        self.assertEqual(
            self.columns("source n limit_s", "in/s.ini", "--agent-speed=1", "--limit=1", "-n9",
                         "--generate=uniform"), [("uniform", 9, 1)])

    def test_paths_start_from_the_file_that_holds_them(self):
        self.write("in/s.ini", "db = ours.db\njobs = 1\n" + STUDY)
        self.sim("sweep", "in/s.ini")
        self.assertEqual(self.count("study = 's/größer'", "in/ours.db"), 2)
        self.write("here.csv", harness.WORKED_EXAMPLE)
        self.sim("sweep", "in/s.ini", "--cities", "here.csv", "--db", "here.db")
        self.assertEqual(self.count("source = 'here.csv'", "here.db"), 4)

    def test_a_fault_is_reported_with_its_line(self):
        for content, message in [
                ("m = 2\n\nlatncy = 1\n", "s.ini:3: unknown key 'latncy'; did you mean 'latency'?"),
                ("[a]\nmech = cpn_b\n", "s.ini:2: mech: unknown mechanism 'cpn_b'; did you mean"),
                ("size = 5\nn = 6\n", "s.ini:2: size: already given on line 1"),
                ("[a]\n[b]\n[a]\n", "s.ini:3: the section [a] already began on line 1"),
                ("[a\n", "s.ini:1: a section starts with [NAME]"),
                ("n = 5\n    6\n", "s.ini:2: expected KEY = VALUE"),
                ("limit =\n", "s.ini:1: limit: the value is missing"),
                ("limit = 1s..9s\n", "s.ini:1: limit: the range '1s..9s': times need a step"),
                ("[a]\njobs = 2\n", "s.ini:2: jobs: it holds for the whole study"),
                ("dry-run = yes\n", "s.ini:1: --dry-run belongs on the command line"),
                ("\ncities = absent.tsp\n", "s.ini:2: cities: "),
                ("m = 9\n[fine]\n[few]\nn = 5\n", "s.ini:3: [few]: "),
                ("# nothing\n", "s.ini: the study is empty")]:
            with self.subTest(content):
                self.write("s.ini", content)
                self.assertIn(message, self.sim("sweep", "s.ini", status=2).stderr)
                self.assertEqual(self.count(), 0)


class Examples(SweepTest):
    def check(self, name, full_size, *arguments):
        """Counts the study's runs at full size, and then makes them on one small instance."""
        study = [harness.ROOT / "examples" / name, *arguments]
        runs = self.listed(*study)
        self.assertEqual(len(runs), full_size)
        self.sim("sweep", *study, "--instance", 1, "--size", 11)
        self.assertEqual(set(self.sql("SELECT mechanism, m, limit_s, latency_s FROM ratios")),
                         {(run["mechanism"], run["m"], run["limit_s"], run["latency_s"])
                          for run in runs})
        return runs

    def stand_in(self):
        return self.write("130.csv", "".join(f"{c * 37 % 131},{c * c % 263}\n" for c in range(130)))

    def test_experiment_1(self):
        missing = self.sim("sweep", harness.ROOT / "examples/experiment-1.ini", status=2)
        self.assertRegex(missing.stderr, "ch130.tsp: .*TSPLIB95")
        self.check("experiment-1.ini", 130 * 7 * (6 + 10), "--cities", self.stand_in())

    def test_experiment_2(self):
        runs = self.check("experiment-2.ini", 26 * (7 + 3 * (19 + 9)))
        self.assertEqual({run["limit_s"] for run in runs if run["limit_s"] > 1},
                         {1800 / 2 ** k for k in range(10)}
                         | {14.0625 - 1.25 * j for j in range(1, 11)})

    def test_experiment_2_on_the_papers_models(self):
        self.check("experiment-2-paper.ini", 12 * 5)

    def test_fault_maps(self):
        self.check("fault-maps.ini", 12 * 4 * (16 + 11 + 2 + 2))

    def test_meal_delivery(self):
        (self.folder / "mdrplib").mkdir()
        (self.folder / "mdrplib/public_instances").symlink_to(self.shared("data/grubhub"))
        self.write("s.ini", (harness.ROOT / "examples/meal-delivery.ini").read_text())
        self.assertEqual(len(self.listed("s.ini")), 10 * (8 + 4 + 2))

    def test_selfish(self):
        self.check("selfish.ini", 130 * 13 * 4, "--cities", self.stand_in())

    def test_latency(self):
        self.check("latency.ini", 26 * 7 * 8)

    def test_best_markets(self):
        self.check("best-markets.ini", 20 * 2 * 3 * 6 * 2)

    def test_deadlines(self):
        self.check("deadlines.ini", 12 * 3 * (16 + 16 + 4))

    def test_working_day(self):
        self.check("working-day.ini", 12 * 5 * (5 + 4 + 5 + 4 + 4))

    def test_one_minute(self):
        self.check("one-minute.ini", 20 * len(self.planners()) * 3)


if __name__ == "__main__":
    harness.main()
