"""Databases of every released format still open whole, verify, merge and take new runs."""
import json
import shutil
import sys

import harness

FIXTURES = harness.ROOT / "tests/fixtures"
sys.path.append(str(FIXTURES))
from make_fixture import digest  # noqa: E402


class Format1(harness.SimTest):
    name = "format-1"
    mechanisms = 13
    revised = ("dispatch", "tender", "grab", "cbba", "switch")

    def setUp(self):
        super().setUp()
        shutil.copyfile(FIXTURES / f"{self.name}.sqlite", self.folder / "sim.db")
        self.views = json.loads((FIXTURES / f"{self.name}.json").read_text())

    def assert_whole(self, database):
        for view, then in self.views.items():
            heading = self.sim("query", "--csv", "--db", database, f"SELECT * FROM {view} LIMIT 0")
            columns = then["columns"].split(", ")
            self.assertEqual(heading.stdout.strip().split(",")[:len(columns)], columns)
            lines = self.sim("query", "--json", "--db", database,
                             f"SELECT {then['columns']} FROM {view}").stdout.splitlines()
            rows = [list(json.loads(line).values()) for line in lines]
            self.assertEqual((len(rows), digest(rows)), (then["rows"], then["sha256"]), view)

    def assert_verified(self, database="sim.db"):
        """Event by event, but for the built-in live mechanisms, whose protocols have changed."""
        logged = self.sql("SELECT run_id, events, mechanism FROM runs WHERE log = 'full' "
                          "ORDER BY run_id", database=database)
        lines = self.sim("replay", "all", "--verify", "--db", database).stdout.splitlines()
        self.assertGreaterEqual(len(logged), self.mechanisms)
        self.assertEqual(len(lines) - 1, len(logged))
        for line, (run, count, mechanism) in zip(lines, logged):
            self.assertRegex(line, f"^run {run} .*revision 1 of {mechanism}"
                             if mechanism in self.revised
                             else f"^run {run} verified: all {count} events match")

    def test_every_view_holds_what_it_held(self):
        self.assert_whole("sim.db")
        self.assertEqual(len(self.sql("SELECT DISTINCT mechanism FROM runs")), self.mechanisms)
        self.assertTrue(self.sql("SELECT 1 FROM runs WHERE status = 'limit'"))
        self.assertIn("Ranking", self.sim("report").stdout)

    def test_every_run_verifies_and_plays_back(self):
        self.assert_verified()
        for (run,) in self.sql("SELECT run_id FROM runs WHERE log = 'full'"):
            self.assertTrue(self.sim("replay", run).stdout)

    def test_merging_loses_nothing(self):
        self.sim("merge", "sim.db", "--db", "new.db")
        self.assert_whole("new.db")
        self.assert_verified("new.db")

    def test_it_takes_new_runs(self):
        [run] = self.runs("-n", 5, "-m", 2, "--mech", "cnp_b")
        self.assertEqual(run["run_id"], self.views["runs"]["rows"] + 1)
        self.assertEqual(self.sql("PRAGMA user_version"), [(4,)])
        self.assert_verified()

    def test_readers_leave_it_byte_for_byte(self):
        for command in (["list"], ["show", 5], ["report", "--html", "a.html"], ["export", 5],
                        ["replay", 5, "--html", "b.html"], ["replay", "all", "--verify"],
                        ["query", "SELECT score FROM ratios"], ["query", "SELECT * FROM visits"],
                        ["merge", "sim.db", "--db", "new.db"]):
            self.sim(*command)
        self.assertTrue((self.folder / "sim.db").read_bytes()
                        == (FIXTURES / f"{self.name}.sqlite").read_bytes())

    def test_resuming_its_study_repeats_nothing_and_keeps_every_view(self):
        done = self.sim("sweep", "-n", 7, "-m", 2, "--instance", 1, "--clock", "work",
                        "--mech", "benevolent,selfish")
        self.assertIn("13 already stored", done.stdout + done.stderr)
        self.assert_whole("sim.db")


class Format2(Format1):
    name = "format-2"
    mechanisms = 15

    def test_it_holds_runs_of_every_kind(self):
        for condition in ("status = 'settled'", "log = 'summary'", "metric = 'great_circle'"):
            self.assertTrue(self.sql(f"SELECT 1 FROM runs WHERE {condition}"), condition)
        for condition in ("starts = 'own'", "ends = 'anywhere'", "objective = 'longest'",
                          "day = 'file'", "day_s > 0", "metric = 'explicit'", "models = 'paper'",
                          "status = 'limit'"):
            found = self.sql(f"SELECT DISTINCT mechanism FROM runs WHERE {condition}")
            self.assertEqual(len(found), self.mechanisms, condition)


class Format3(Format1):
    name = "format-3"
    mechanisms = 23

    def test_it_holds_runs_of_every_kind(self):
        for condition in ("pickups = 'file'", "pickups = 'depot'", "pickups = '2'", "loss > 0",
                          "offline > 0", "ca_offline > 0", "range > 0", "mtbf_s > 0",
                          "log = 'summary'", "clock = 'cpu'"):
            found = self.sql("SELECT DISTINCT mechanism FROM runs WHERE missed NOT NULL AND "
                             f"status != 'failed' AND mechanism != 'chatter' AND {condition}")
            self.assertEqual(len(found), 6, condition)
        for rows in ("runs WHERE status = 'failed'", "runs WHERE missed > 0",
                     "runs WHERE wasted_trips > 0", "runs WHERE metric = 'explicit' AND missed = 0",
                     "fleet WHERE off_s AND name = 'Zoë'", "visits WHERE ready_s > placed_s",
                     "outages WHERE kind = 'breakdown'", "outages WHERE agent = -1",
                     "events WHERE kind = 'lost'", "events WHERE kind = 'switch'",
                     "solves WHERE model = 'schedule'", "city WHERE own_service_ns",
                     "instance WHERE in_degrees"):
            self.assertTrue(self.sql(f"SELECT 1 FROM {rows}"), rows)

    def test_users_programs_met_every_fault(self):
        met = self.sql("SELECT DISTINCT ifnull(json_extract(detail, '$.why'), kind) FROM events "
                       "JOIN runs USING (run_id) WHERE mechanism = 'chatter'")
        for fault in ("link down", "out of range", "sender offline", "receiver offline",
                      "breakdown"):
            self.assertIn((fault,), met)

    def test_a_users_mechanism_verifies_without_its_file_or_python(self):
        runs = self.sql("SELECT run_id FROM runs WHERE mechanism IN ('turns', 'chatter') "
                        "AND log = 'full'")
        self.assertEqual(len(runs), 17)
        for (run,) in runs:
            done = self.sim("replay", run, "--verify", env={"PATH": str(self.folder)})
            self.assertIn("events match", done.stdout)


class Format4(Format1):
    name = "format-4"
    mechanisms = 30
    revised = ()

    def test_it_holds_runs_of_every_new_kind(self):
        for rows in ("runs WHERE burst_s > 1 AND traffic > 0 AND period_s > 0",
                     "runs WHERE announce = 'everywhere'", "runs WHERE pooling = 'on'",
                     "runs WHERE metric = 'roads' AND missed IS NULL", "runs WHERE select_sql > ''",
                     "runs WHERE params LIKE '%price%'", "runs WHERE refused > 0", "records",
                     "legs WHERE to_node NOT NULL AND to_city IS NULL", "visits WHERE price > 0",
                     "visits WHERE late AND NOT missed", "fleet WHERE wage = 12",
                     "solves JOIN runs USING (run_id) WHERE mechanism = 'batch'"):
            self.assertTrue(self.sql(f"SELECT 1 FROM {rows}"), rows)


if __name__ == "__main__":
    harness.main()
