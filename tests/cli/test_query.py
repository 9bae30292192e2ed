"""`sim query`, `list` and `show`, the views' columns, and the example queries."""
import csv
import io
import json
import os
import shutil
import subprocess

import harness

PROMISED = {
    "runs": "run_id mechanism source n m instance models clock limit_s latency_s ca_speed "
            "agent_speed memory bids log repeat distance depot status reason total_length "
            "longest_route virtual_time_s solver_time_s rounds messages fingerprint revision "
            "sim_version glpk_version host started_at",
    "cities": "run_id city name x y first_owner",
    "routes": "run_id salesman position city",
    "events": "run_id seq time_s agent kind peer state cause_seq detail",
    "solves": "run_id agent model size start_s end_s cpu_s status objective bound",
    "progress": "run_id time_s total_length",
    "ratios": "run_id mechanism total_length started_at ratio",
    "quantiles": "source n m limit_s mechanism models clock latency_s instances median decile9",
}


class Stored(harness.SimTest):
    def setUp(self):
        super().setUp()
        self.made = self.runs("-n", 10, "-m", 3, "--clock", "work", "--limit", "100ms",
                              "--mech", "norealloc,centr_b,auction_b")

    def objects(self, *arguments):
        return [json.loads(line) for line in self.sim(*arguments, "--json").stdout.splitlines()]


class Views(Stored):
    def test_promised_columns(self):
        for view, columns in PROMISED.items():
            row = self.objects("query", f"SELECT * FROM {view} LIMIT 1")[0]
            self.assertLessEqual(set(columns.split()), set(row), view)

    def test_codes_are_spelt_as_the_log_spells_them(self):
        self.sim("run", "-n", 7, "-m", 2, "--mech", "all", "--clock", "work")
        logged = self.sql("SELECT run_id, agent, time_s, detail FROM events WHERE kind = 'solve' "
                          "ORDER BY run_id, seq")
        solves = self.sql("SELECT run_id, agent, start_s, model FROM solves ORDER BY run_id, call")
        self.assertEqual([(*row[:3], json.loads(row[3])["model"]) for row in logged], solves)
        self.assertEqual(len({row[3] for row in solves}), 8)

    def test_views_agree_with_the_json(self):
        for run in self.made:
            stops = self.sql("SELECT salesman, position, city FROM routes WHERE run_id = ? "
                             "ORDER BY 1, 2", run["run_id"])
            self.assertEqual(stops, [(s, p, city) for s, route in enumerate(run["routes"])
                                     for p, city in enumerate(route)])
            progress = self.sql("SELECT time_s, total_length FROM progress WHERE run_id = ? "
                                "ORDER BY step", run["run_id"])
            self.assertEqual((progress[0][0], progress[-1][1]), (0, run["total_length"]))
            self.assertRegex(run["fingerprint"], "^[0-9a-f]{16}$")

    def test_a_name_that_is_not_unicode_stays_readable(self):
        self.write(os.fsdecode(b"\xe9.ini"), "size = 3\nsalesmen = 1\nmech = norealloc\n")
        self.sim("sweep", os.fsdecode(b"\xe9.ini"))
        self.assertEqual(self.sql("SELECT max(study) FROM runs"), [(r"\xe9",)])

    def test_each_example_query_gives_rows(self):
        script = (harness.ROOT / "examples/queries.sql").read_text()
        queries = script.split(";\n")[:-1]
        for query in queries:
            self.assertTrue(self.sql(query), query)
        results = self.sim("query", "-", "--csv", input=script).stdout.split("\n\n")
        self.assertEqual(len(results), len(queries))

    def test_the_stock_shell_reads_every_view(self):
        self.require(shutil.which("sqlite3"), "the sqlite3 shell is not installed")
        for view in PROMISED:
            done = subprocess.run(["sqlite3", "-readonly", "sim.db", f"SELECT * FROM {view}"],
                                  cwd=self.folder, capture_output=True, check=True)
            self.assertTrue(done.stdout, view)


class Query(Stored):
    def test_nothing_can_be_changed(self):
        before = (self.folder / "sim.db").read_bytes()
        for sql in ("DELETE FROM run", "DELETE FROM runs", "SELECT 1; DROP VIEW runs", "VACUUM",
                    "WITH x AS (SELECT 1) DELETE FROM run RETURNING 1", "VACUUM INTO 'copy.db'",
                    "ATTACH 'new.db' AS new", "CREATE TEMP TABLE t (x)", "BEGIN EXCLUSIVE",
                    "PRAGMA user_version = 9", "PRAGMA journal_mode = WAL", "ANALYZE",
                    "PRAGMA query_only = 0"):
            with self.subTest(sql):
                done = self.sim("query", sql, status=2)
                self.assertIn("only statements that read", done.stderr)
                self.assertEqual(done.stdout, "")
        self.sim("list", "--where", "1); DELETE FROM run; SELECT (1", status=2)
        self.assertEqual(os.listdir(self.folder), ["sim.db"])
        self.assertTrue((self.folder / "sim.db").read_bytes() == before)

    def test_mistakes_are_named(self):
        self.assertIn("no such column: totl",
                      self.sim("query", "SELECT totl FROM runs", status=2).stderr)
        self.assertIn("empty", self.sim("query", " ; ", status=2).stderr)
        self.assertIn("JSON", self.sim("query", "SELECT json('{')", status=2).stderr)
        self.sim("query", "SELECT 1", "--csv", "--json", status=2)

    def test_table_valued_functions_and_descriptions(self):
        self.assertEqual(self.objects("query", "SELECT value FROM json_each('[4]')"),
                         [{"value": 4}])
        self.assertIn("first_owner", self.sim("query", "PRAGMA table_info(cities)").stdout)

    def test_csv_keeps_numbers_and_defuses_formulas(self):
        sql = ("SELECT -1 AS '=a', -0.1, 1 / 3.0, NULL, '=1+1', ' @x', '-2', '+\"q\",', "
               "'a' || char(10) || 'b'")
        heading, row = csv.reader(io.StringIO(self.sim("query", "--csv", sql).stdout))
        self.assertEqual(heading[0], "'=a")
        self.assertEqual(row, ["-1", "-0.1", repr(1 / 3), "", "'=1+1", "' @x", "'-2", "'+\"q\",",
                               "a\nb"])
        self.assertEqual(self.sim("query", "--csv", "SELECT 1 AS a WHERE 0").stdout, "a\n")

    def test_csv_cannot_steer_a_terminal(self):
        screen, terminal = os.openpty()
        self.addCleanup(os.close, screen)
        self.sim("query", "--csv", "SELECT char(27) || '[H' AS a", stdout=terminal)
        os.close(terminal)
        shown = b""
        while shown.count(b"\n") < 2:
            shown += os.read(screen, 100)
        self.assertEqual(shown.split(), [b"a", rb"\x1b[H"])
        piped = self.sim("query", "--csv", "SELECT char(27, 7, 155, 233) || CAST(x'9b' AS TEXT) a")
        self.assertEqual(piped.stdout.split(), ["a", r"\x1b\x07\u009bé\x9b"])

    def test_json_holds_any_value(self):
        sql = ("SELECT 9007199254740993 AS a, 2.0 AS a, 9e999 AS b, x'00ff' AS c, "
               "CAST(x'61ff1b225c' AS TEXT) AS d")
        [row] = self.objects("query", sql)
        self.assertEqual(row, {"a": 9007199254740993, "a:2": 2, "b": None, "c": "00ff",
                               "d": 'a\ufffd\x1b"\\'})
        self.assertIsInstance(row["a:2"], float)

    def test_tables_align_wide_text_and_tame_controls(self):
        sql = ("SELECT '東京' AS city, 1 AS n UNION ALL SELECT 'e' || char(769), 22 "
               "UNION ALL SELECT char(27) || '[H', 333")
        self.assertEqual(self.sim("query", sql).stdout.splitlines(),
                         ["city      n", "東京      1", "e\u0301        22", "\\x1b[H  333"])

    def test_an_endless_result_stops_when_the_output_fails(self):
        sql = "WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM c) SELECT x FROM c"
        with open("/dev/full", "w") as full:
            self.sim("query", "--csv", sql, stdout=full, status=1, timeout=60)


class ListAndShow(Stored):
    def test_json_is_that_of_run(self):
        self.assertEqual(self.objects("list"), self.made)
        self.assertEqual(self.objects("show", "last"), self.made[-1:])

    def test_filters(self):
        self.write("s.ini", "size = 5\nsalesmen = 2\nmech = cnp_s\n[a]\nlatency = 0.1\n"
                            "[b]\nca-speed = 0.3\nbids = 2\nmemory = keep\ninstance = 4\n")
        self.sim("sweep", "s.ini", "--jobs", 1)
        for options, expected in (
                ("--mech AUCTION_B,cnp_s", [3, 4, 5]), ("-n 4..9", [4, 5]), ("-m 3", [1, 2, 3]),
                ("--limit 0.1", [1, 2, 3]), ("--latency 100ms", [4]), ("--ca-speed 0.3", [5]),
                ("--study s", [4, 5]), ("--study s/b", [5]), ("--clock cpu --memory reset", [4]),
                ("--source it's", []), ("--instance 4", [5]), ("--status failed", []),
                ("--where run_id<2", [1])):
            listed = self.objects("list", *options.split())
            self.assertEqual([run["run_id"] for run in listed], expected, options)
        self.assertRegex(self.sim("list").stdout.splitlines()[4], r"4 +cnp_s .* latency=0.1s$")
        self.assertIn("--mech: ", self.sim("list", "--mech", "auktion_b", status=2).stderr)

    def test_show(self):
        run = self.made[2]
        text = self.sim("show", 3).stdout
        self.assertRegex(text, f"total +{run['total_length']:.2f}\n")
        self.assertRegex(text, f"ratio +{run['total_length'] / self.made[1]['total_length']:.3f}")
        for route in run["routes"]:
            self.assertIn("  " + ", ".join(map(str, route)) + "\n", text)
        self.assertRegex(text, r"\nCA +\d+ ")
        self.assertIn("there is no run 4", self.sim("show", 4, status=2).stderr)
        self.assertIn("not a run", self.sim("show", "2x", status=2).stderr)


if __name__ == "__main__":
    harness.main()
