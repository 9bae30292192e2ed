"""A log of orders as it is: its other columns, promises, sizes, and many days in one file."""
import csv
import datetime
import io
import json

import harness

NEAREST = harness.ROOT / "examples/nearest.py"
WEEK = harness.ROOT / "examples/week.csv"
RULES = ("--day", "file", "--pickups", "file", "--travel-speed", "15km/h", "--loading", "2m",
         "--service", "2m", "--clock", "work")
LOG = """name,placed,x,y,zone
a,2026-03-02 11:10,0,60,10
b,2026-03-02 12:00,0,120,9
c,2026-03-02 23:30,0,180,9
d,2026-03-03 00:30,0,240,10
e,2026-03-05 11:00,0,300,north
f,2026-03-05 14:00,0,360,9
"""


class Extras(harness.SimTest):
    def extras(self):
        return [extra and json.loads(extra)
                for (extra,) in self.sql("SELECT extra FROM city ORDER BY instance_id, city")]

    def test_orders_and_starts_keep_the_columns_without_a_role(self):
        self.write("o.csv",
                   'x;y;placed;tip;zip;note\n1;1;9:00;2,5;00120;"a ""b"""\n2;2;9:05;3;7;\n')
        self.write("f.csv", "x,y,wheels\n0,0,2\n")
        self.runs("--cities", "o.csv", "--fleet", "f.csv", "--day", "file", "--mech", "dispatch")
        self.assertEqual(self.extras(), [None, {"wheels": 2},
                                         {"tip": 2.5, "zip": "00120", "note": 'a "b"'},
                                         {"tip": 3, "zip": 7, "note": ""}])
        self.sim("replay", 1, "--verify")
        self.sql("UPDATE city SET extra = '{}' WHERE city = 2")
        self.sim("replay", 1, "--verify", status=1)

    def test_only_a_day_keeps_them(self):
        self.write("o.csv", "x,y,tip\n0,0,1\n1,1,2\n")
        self.runs("--cities", "o.csv", "-m", 1, "--mech", "norealloc")
        self.assertEqual(self.extras(), [None, None])

    def test_a_change_makes_a_sweep_run_a_program_again_and_nothing_else(self):
        for tip, runs in (2, 2), (2, 2), (3, 3), (2, 4):
            self.write("o.csv", f"x,y,tip\n0,0,1\n1,1,{tip}\n")
            self.sim("sweep", "--cities", "o.csv", "-m", 1, "--day", "1m",
                     "--mech", f"dispatch,{NEAREST}")
            self.assertEqual(self.sql("SELECT count(*) FROM runs"), [(runs,)])
        self.assertEqual(self.sql("SELECT count(ratio) FROM ratios"), [(2,)])


class LogTest(harness.SimTest):
    def day(self, text, *options, mech="dispatch"):
        self.write("o.csv", text)
        [run] = self.runs("--cities", "o.csv", "--day", "file", "-m", 1, "--clock", "work",
                          "--mech", mech, *options)
        return run

    def orders(self, run, columns="name"):
        return self.sql(f"SELECT {columns} FROM visits JOIN cities USING (run_id, city) "
                        "WHERE run_id = ? ORDER BY city", run["run_id"])

    def refused(self, text, message, *options):
        self.write("o.csv", text)
        done = self.sim("run", "--cities", "o.csv", "--day", "file", "-m", 1, "--db", "no.db",
                        *options, status=2)
        self.assertRegex(done.stderr, message)
        self.assertFalse((self.folder / "no.db").exists())


class Promises(LogTest):
    # The salesman drives a unit a second. The nearer order first gives the least wait.
    RACE = "name,x,y,placed,promised\ndepot,0,0,,\nnear,-100,0,9:00,\nfar,300,0,9:00,9:06\n"

    def test_late_is_what_the_file_and_the_times_of_arrival_say(self):
        self.sim("sweep", "--cities", WEEK, *RULES, "--each", "day", "--hours", "11:00-14:00",
                 "--instance", "0,4", "--columns", "size=bags", "--capacity", 3, "-m", 3,
                 "--patience", "70m", "--mech", "live")
        rows = {row["order_id"]: row for row in csv.DictReader(io.StringIO(WEEK.read_text()))}
        runs = self.sql("SELECT run_id, each_value, late, score FROM runs")
        self.assertEqual(len(runs), 10)
        self.assertGreaterEqual(sum(0 < share < 1 for _, _, share, _ in runs), 5)
        for run, date, share, score in runs:
            start = datetime.datetime.fromisoformat(f"{date} 11:00")
            late, costs, loads = [], [], {}
            visits = self.orders({"run_id": run}, "name, reached_s, late, salesman, taken_s")
            self.assertEqual([name for name, *_ in visits], [
                name for name, row in rows.items()
                if f"{date} 11:00" <= row["placed"] < f"{date} 14:00"])
            for name, reached, marked, *trip in visits:
                row = rows[name]
                placed = (datetime.datetime.fromisoformat(row["placed"]) - start).total_seconds()
                wait = reached - placed if reached else float("inf")
                late.append(wait > 60 * int(row["promised_within (min)"]))
                costs.append(8400 if wait > 4200 else wait + 1800 * late[-1])
                self.assertEqual(marked, late[-1])
                if reached:
                    loads[tuple(trip)] = loads.get(tuple(trip), 0) + int(row["bags"])
            self.assertAlmostEqual(share, sum(late) / len(late))
            self.assertAlmostEqual(score, sum(costs) / len(costs))
            self.assertEqual(max(loads.values()), 3)
        self.sim("replay", "all", "--verify")
        self.sql("UPDATE city SET size = 3")
        self.sql("UPDATE run SET log = 'summary'")  # so that only the audit can tell
        self.assertIn("capacity", self.sim("merge", "sim.db", "--db", "b.db", status=2).stderr)

    def test_the_late_cost_makes_a_list_keep_a_promise(self):
        for mech in "dispatch", "cbba", "switch":
            shares = [self.day(self.RACE, "--pickups", "depot", "--preparation", "30s",
                               "--late-cost", cost, mech=mech)["late"] for cost in (0, "30m")]
            self.assertEqual(shares, [0.5, 0], mech)

    def test_every_live_mechanism_aims_at_promises(self):
        self.sim("sweep", "--cities", WEEK, *RULES, "--each", "day", "--hours", "11:00-14:00",
                 "-m", 3, "--late-cost", "0,30m", "--log", "summary")
        gains = self.sql("SELECT mechanism, sum(CASE late_cost_s WHEN 0 THEN late ELSE -late END) "
                         "FROM runs GROUP BY 1")
        self.assertEqual([gain > 0 for _, gain in gains], [True] * 5, gains)

    def test_a_promise_reads_alike_in_every_form(self):
        forms = [("promised", "2026-03-03 00:20"), ("Promised at", "12:20 AM"),
                 ("promised_within", "30m"), ("promised_within (min)", "30"),
                 ("promised_within", "0:30:00"), ("tip", "1")]
        for heading, cell in forms:
            run = self.day(f"x;y;placed;{heading}\n0;0;;\n5;5;2026-03-02 23:50;{cell}\n",
                           "--promise", "30m" if heading == "tip" else "1m")
            self.assertEqual(self.orders(run, "promised_s"), [(1800,)], heading)

    def test_the_earlier_of_deadline_and_patience_holds(self):
        text = "x,y,placed,deadline\n0,0,,\n0,60,9:00,9:10\n0,900,9:00,9:05\n"
        run = self.day(text)
        self.assertEqual((run["patience_s"], run["missed"], run["late"]), (600, 1, 0.5))
        self.assertEqual(self.orders(self.day(text, "--patience", "7m"), "deadline_s"),
                         [(420,), (300,)])
        self.assertEqual(self.day(text.replace("9:10", ""))["patience_s"], 86400)

    def test_all_days_of_a_log_have_one_patience(self):
        text = "x,y,placed,deadline\n0,1,2026-03-02 9:00,9:10\n0,2,2026-03-03 9:00,9:20\n"
        self.assertEqual(self.day(text, "--each", "day")["patience_s"], 1200)

    def test_preparation_counts_where_a_row_has_none(self):
        run = self.day("x,y,placed,prep\n0,0,,\n0,1,9:00,5m\n0,2,9:00,\n", "--pickups", "depot",
                       "--preparation", "12m")
        self.assertEqual(self.orders(run, "ready_s"), [(300,), (720,)])

    def test_planners_refuse_and_the_default_is_live(self):
        self.refused(self.RACE, "cannot run with promised times", "--mech", "centr_b")
        self.assertEqual(len(self.runs("--cities", "o.csv", "--day", "file", "-m", 1)), 5)

    def test_views_give_the_time_of_day_and_mark_late_orders(self):
        self.day(self.RACE, "--late-cost", 0)
        self.assertRegex(self.sim("show", 1).stdout, r"far .* 09:00:00 .* 09:08:20 .* late +09:06")
        rows = csv.DictReader(io.StringIO(self.sim("export", 1, "--format", "csv").stdout))
        self.assertEqual([(row["late"], row["reached_clock"]) for row in rows],
                         [("", ""), ("0", "09:01:40"), ("1", "09:08:20")])
        self.assertEqual(self.sim("export", 1, "--format", "svg").stdout.count(">late<"), 1)

    def test_bad_terms_are_refused_by_line(self):
        head = "x,y,placed,{}\n0,0,,\n0,1,9:00,{}\n"
        self.refused(head.format("deadline", "8:55"), "o.csv:3: .* before the order is placed")
        self.refused(head.format("promised", "30m"), "o.csv:3: .*promised_within")
        self.refused(head.format("promised", "9:30-10:00"), "o.csv:3: .* window")
        self.refused(head.format("promised_within", "30"), "o.csv:3: .* seconds or minutes")
        for size, cause in ("4", "no salesman can carry"), ("1.5", "whole number"), ("0", "from 1"):
            self.refused(head.format("kg", size), f"o.csv:3: .*{cause}", "--columns", "size=kg",
                         "--capacity", 3)


class Parts(LogTest):
    def parts(self, *options):
        self.write("o.csv", LOG)
        (self.folder / "sim.db").unlink(missing_ok=True)
        self.sim("sweep", "--cities", "o.csv", "--day", "file", "-m", 3, "--mech", "live",
                 *options)
        self.sim("replay", "all", "--verify")
        self.assertEqual(self.sql("SELECT count(DISTINCT mechanism) = count(*), max(n) "
                                  "FROM quantiles")[0][0], 1)
        self.sim("report")
        return [(value, dict(self.orders({"run_id": run}, "name, placed_s / 60")))
                for run, value in self.sql("SELECT run_id, each_value FROM runs "
                                           "WHERE mechanism = 'grab' ORDER BY instance")]

    def test_each_day_within_hours(self):
        self.assertEqual(self.parts("--each", "day", "--hours", "11:00-14:00"),
                         [("2026-03-02", {"a": 10, "b": 60}), ("2026-03-05", {"e": 0})])
        self.assertEqual(self.sql('SELECT DISTINCT "each", hours, select_sql FROM runs'),
                         [("day", "11:00-14:00", "none")])

    def test_hours_may_pass_midnight(self):
        self.assertEqual(self.parts("--each", "day", "--hours", "22:00-02:00"),
                         [("2026-03-02", {"c": 90, "d": 150})])

    def test_each_value_in_rising_order(self):
        parts = self.parts("--each", "zone")
        self.assertEqual([(value, "".join(orders)) for value, orders in parts],
                         [("9", "bcf"), ("10", "ad"), ("north", "e")])

    def test_a_day_runs_as_the_file_that_is_cut_by_hand(self):
        lines = WEEK.read_text().splitlines(keepends=True)
        self.write("cut.csv", "".join(lines[:1] + [one for one in lines if "2026-03-04" in one]))
        whole, cut = (self.runs(*RULES, "--mech", "tender", "--cities", *options)[0]
                      for options in ([WEEK, "--each", "day", "--instance", 2], ["cut.csv"]))
        self.assertEqual(whole["fingerprint"], cut["fingerprint"])

    def test_the_fleet_goes_round_and_keeps_its_times_on_each_date(self):
        self.write("f.csv", "name,x,y,on,off\nAna,0,0,10:00,13:00\nBo,0,9,11:30,15:00\n"
                            "Cy,0,9,6:00,9:00\n")
        self.write("o.csv", LOG)
        self.sim("sweep", "--cities", "o.csv", "--day", "file", "--fleet", "f.csv", "-m", "1,4",
                 "--each", "day", "--hours", "11:00-14:00", "--instance", 1, "--mech", "dispatch")
        ana = ("Ana", 0, 7200)
        self.assertEqual(self.sql("SELECT name, on_s, round(off_s) FROM fleet JOIN runs "
                                  "USING (run_id) ORDER BY m, salesman"),
                         [ana, ana, ("Bo", 1800, 14400), ("Cy", 0, 0), ana])

    def test_bad_choices_are_refused(self):
        self.refused(LOG, "o.csv:2: no order is placed within", "--hours", "5:00-6:00")
        self.refused(LOG, "not two times of day", "--hours", "lunch")
        self.refused(LOG, "past the last: .* 3,", "--each", "day", "--instance", 3)
        self.refused(LOG, "o.csv:1: --each: no column is headed", "--each", "town")
        self.refused(LOG + "g,,1,1,9\n", "o.csv:8: this order lacks the time", "--each", "day")


class Select(LogTest):
    def test_it_cures_repeats_a_zone_and_a_scale(self):
        odd = ("order_id;utc;lat_e6;lon_e6;kg\n007;2026-03-02 09:10;60100000;24900000;1,5\n"
               "007;2026-03-02 09:10;60100000;24900000;1,5\n"
               "8;2026-03-02 09:20;60110000;24900000;10\n"
               "9;2026-03-02 09:30;60120000;24900000;9,5\n")
        query = ("SELECT DISTINCT order_id, datetime(utc, '+2 hours') AS placed, "
                 "lat_e6 / 1e6 AS lat, lon_e6 / 1e6 AS lon FROM orders WHERE kg < 9.9;")
        run = self.day(odd, "--select", query, "--columns", "id=order_id", "--hours", "11:00-12:00")
        self.assertEqual(self.orders(run, "name, placed_s, y"),
                         [("007", 600, 60.1), ("9", 1800, 60.12)])
        self.assertEqual((run["select_sql"], run["source"]), (query, "o.csv"))
        self.sim("replay", 1, "--verify")

    def test_it_reads_only_the_table_and_changes_nothing(self):
        for query in ("DELETE FROM orders", "ATTACH 'new.db' AS x", "VACUUM INTO 'new.db'",
                      "PRAGMA temp_store", "SELECT * FROM sqlite_master", "SELECT 1; SELECT 2",
                      "SELECT * FROM pragma_database_list", "SELECT load_extension('x')", "-- none",
                      "SELECT * FROM orders ORDER BY random()", "SELEC", "SELECT z FROM orders",
                      "SELECT * FROM orders WHERE 0"):
            self.refused(LOG, "o.csv: --select", "--select", query)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["o.csv"])

    def test_a_query_that_does_not_end_is_stopped(self):
        self.refused(LOG, "did not end", "--select",
                     "WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i FROM c) "
                     "SELECT count(*) FROM c")


if __name__ == "__main__":
    harness.main()
