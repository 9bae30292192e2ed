"""Databases that cannot be used, databases in use by others, and merging."""
import contextlib
import math
import os
import resource
import shutil
import sqlite3
import subprocess

import harness

SMALL = ("-n", 7, "-m", 2, "--clock", "work", "--mech", "centr_b,auction_b")
READERS = (("list",), ("show", 1), ("query", "SELECT * FROM runs"), ("report",))
WRITERS = (("run", *SMALL), ("sweep", *SMALL), ("merge", "good.db"))
IMPATIENT = {**os.environ, "SIM_LOCK_WAIT": "30ms"}
NOBODY = 65534


class DatabaseTest(harness.SimTest):
    def setUp(self):
        super().setUp()
        self.sim("run", *SMALL, "--db", "good.db")
        self.path = self.folder / "sim.db"

    def copy_good(self):
        shutil.copy(self.folder / "good.db", self.path)

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.glob("*.db*")}

    def connect(self):
        connection = sqlite3.connect(self.path, isolation_level=None)
        self.addCleanup(connection.close)
        return connection

    def assert_refused(self, commands, words, status=2, **options):
        before = self.files()
        for command in commands:
            with self.subTest(command=command):
                message = self.sim(*command, status=status, **options).stderr
                self.assertRegex(message, f"sim.db: .*{words}")
                self.assertTrue(self.files() == before, "the files changed")


class Unusable(DatabaseTest):
    def test_not_sqlite(self):
        for content in ("x", "x,y\n1,2\n" * 500):
            self.write("sim.db", content)
            self.assert_refused(READERS + WRITERS, "not a database of sim")

    def test_another_programs_database(self):
        self.sql("PRAGMA journal_mode = WAL")
        self.sql("CREATE TABLE run (x)")
        self.assert_refused(READERS + WRITERS, "SQLite file, but not a database of sim")

    def test_newer_format(self):
        self.copy_good()
        self.sql("PRAGMA user_version = 5")
        self.assert_refused(READERS + WRITERS, r"newer sim .*\(format 5\)")

    def test_cut_short(self):
        whole = (self.folder / "good.db").read_bytes()
        for length in (50, 3000, len(whole) // 2):
            self.write("sim.db", whole[:length])
            self.assert_refused(READERS + WRITERS, "corrupt")

    def overwrite_table(self, table):
        self.copy_good()
        [(page,)] = self.sql("SELECT rootpage FROM sqlite_master WHERE name = ?", table)
        [(size,)] = self.sql("PRAGMA page_size")
        with open(self.path, "r+b") as file:
            file.seek((page - 1) * size)
            file.write(b"\xff" * size)

    def test_damaged_pages(self):
        self.overwrite_table("run")
        self.assert_refused(READERS + WRITERS, "corrupt")
        self.overwrite_table("event")
        self.assert_refused(WRITERS, "corrupt")

    def test_missing_or_no_file(self):
        self.assert_refused(READERS, "no such database")
        self.assertIn("No such file", self.sim("run", "--db", "no/sim.db", status=2).stderr)
        self.assertIn("folder", self.sim("list", "--db", ".", status=2).stderr)
        self.assertIn("empty", self.sim("list", "--db", "", status=2).stderr)

    def test_locked(self):
        self.copy_good()
        before = self.files()
        other = self.connect()
        other.execute("BEGIN EXCLUSIVE")
        for command in READERS + WRITERS:
            self.assertIn("locked", self.sim(*command, status=1, env=IMPATIENT).stderr)
        other.close()
        self.assertTrue(self.files() == before)

    def as_ordinary_user(self):
        """Permissions mean nothing to root."""
        self.addCleanup(self.folder.chmod, 0o700)
        if os.geteuid() != 0:
            return {}
        return {"user": NOBODY, "executable": shutil.copy(harness.SIM, self.folder)}

    def test_read_only_file_or_folder(self):
        options = self.as_ordinary_user()
        self.copy_good()
        for journal in ("DELETE", "WAL"):
            for file_mode, folder_mode in ((0o444, 0o777), (0o666, 0o555), (0o444, 0o555)):
                self.folder.chmod(0o700)
                self.path.chmod(0o600)
                self.sql(f"PRAGMA journal_mode = {journal}")
                self.path.chmod(file_mode)
                self.folder.chmod(folder_mode)
                self.assert_refused(WRITERS, "read-only", status=1, **options)
                before = self.files()
                for command in READERS:
                    self.assertIn("centr_b", self.sim(*command, **options).stdout)
                self.assertTrue(self.files() == before, (journal, file_mode, folder_mode))

    def test_no_room(self):
        def limit_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

        for wal in ("0", "1"):
            self.copy_good()
            size = self.path.stat().st_size
            before = list(self.connect().iterdump())
            done = self.sim("run", "-n", 37, "--mech", "auction_b", "--clock", "work", status=1,
                            preexec_fn=limit_file_size, env={**os.environ, "SIM_WAL": wal})
            self.assertRegex(done.stderr, "sim.db: .*(full|too large)")
            self.assertEqual(list(self.connect().iterdump()), before)

    def test_odd_names_are_files(self):
        for name in ("./:memory:", "./file:x?mode=memory", "50% é#1.db"):
            self.sim("merge", "good.db", "--db", name)
            self.assertEqual(self.sql("SELECT count(*) FROM runs", database=name), [(2,)])


class Sharing(DatabaseTest):
    def start(self, *arguments, **options):
        process = subprocess.Popen([harness.SIM, *map(str, arguments)], cwd=self.folder,
                                   stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def test_at_rest_it_is_one_plain_file(self):
        self.assertEqual(list(self.files()), ["good.db"])
        self.assertEqual(self.sql("PRAGMA journal_mode", database="good.db"), [("delete",)])
        self.assertEqual(self.sql("PRAGMA application_id", database="good.db"), [(0x4D545350,)])

    def test_writers_that_start_at_once_and_a_reader(self):
        torn = ("SELECT count(*) AS torn FROM runs WHERE events <> "
                "(SELECT count(*) FROM events WHERE events.run_id = runs.run_id)")
        for wal in ("0", "1"):
            self.path.unlink(missing_ok=True)
            writers = [self.start("sweep", *SMALL, "--jobs", 1, "--instance", f"{i}0..{i}9",
                                  env={**os.environ, "SIM_WAL": wal}) for i in range(1, 5)]
            while any(writer.poll() is None for writer in writers):
                if self.path.exists() and self.path.stat().st_size > 0:
                    self.assertEqual(self.sim("query", "--csv", torn).stdout, "torn\n0\n")
            for writer in writers:
                self.assertEqual(writer.returncode, 0, writer.stderr.read())
            self.assertEqual(self.sql("SELECT count(*) FROM ratios"), [(80,)])

    def test_two_equal_sweeps_store_each_run_once(self):
        sweeps = [self.start("sweep", *SMALL, "--jobs", 1, "--instance", "0..99") for _ in "ab"]
        self.assertEqual([sweep.wait() for sweep in sweeps], [0, 0])
        self.assertEqual(self.sql("SELECT count(*) FROM runs"), [(200,)])

    def test_a_killed_writers_half_transaction_is_undone(self):
        self.copy_good()
        with contextlib.closing(sqlite3.connect(self.folder / "good.db")) as writer:
            writer.execute("PRAGMA cache_size = 1")
            writer.execute("DELETE FROM run")
            writer.execute("UPDATE event SET detail = hex(randomblob(5000))")
            self.write("sim.db", (self.folder / "good.db").read_bytes())
            self.write("sim.db-journal", (self.folder / "good.db-journal").read_bytes())
        self.assertIn("verified", self.sim("replay", 2, "--verify").stdout)


class Altered(DatabaseTest):
    def test_verify_names_the_first_event_that_differs(self):
        changes = ("kind = 99", "agent = 65536", "agent = agent + 0.5", "peer = -7", "time_ns = -1",
                   "time_ns = 'soon'", "cause_seq = 1e18", "detail = x'ff00'", "state = 'x'",
                   "seq = 100000")
        scripts = [f"UPDATE event SET {change} WHERE seq = 9" for change in changes]
        for script in scripts + [f"DELETE FROM event WHERE seq {test} 9" for test in ("=", ">=")]:
            with self.subTest(script):
                self.copy_good()
                self.sql(script)
                self.assertRegex(self.sim("replay", 2, "--verify", status=1).stderr, r"event 9\b")

    def test_altered_solves_fail_to_verify(self):
        for change in ("incumbents = x'ffff'", "incumbents = substr(incumbents, 1, 9)", "model = 7",
                       "answer_status = 3", "duration_ns = -5", "agent = 2"):
            with self.subTest(change):
                self.copy_good()
                self.sql(f"UPDATE solve SET {change}")
                self.assertRegex(self.sim("replay", 2, "--verify", status=1).stderr, "event|call")

    def test_verify_checks_the_instance_and_all_that_a_summary_holds(self):
        self.sim("run", *SMALL, "--log", "summary", "--db", "good.db")
        for script in ("UPDATE run SET instance_hash = '0123456789abcdef'",
                       "UPDATE run SET total_length = total_length - 1",
                       "UPDATE run SET longest_route = longest_route + 1",
                       "UPDATE city SET y = y + 1 WHERE city = 2"):
            for run in 2, 4:
                with self.subTest(script, run=run):
                    self.copy_good()
                    self.sql(script)
                    self.sim("replay", run, "--verify", status=1)

    def test_unsound_rows_are_refused(self):
        for script in ("DELETE FROM city WHERE city = 3", "UPDATE city SET x = NULL",
                       "UPDATE city SET first_owner = 0 WHERE city > 0", "DROP TABLE stop",
                       "UPDATE instance SET n = 2000000000", "UPDATE run SET clock = 'sun'",
                       "UPDATE instance SET metric = 'explicit'", "UPDATE run SET ca_speed = 0"):
            with self.subTest(script):
                self.copy_good()
                self.sql(script)
                self.assert_refused([("show", 2)], "corrupt")
        self.copy_good()
        self.sql("UPDATE stop SET city = 7")
        self.assert_refused([("show", 2)], "run 2 is damaged", status=1)

    def test_impossible_totals_are_not_reported(self):
        for table, status in (("progress_point", 1), ("run", 2)):
            for total in ("-9e999", "-1", "NULL"):
                self.copy_good()
                self.sql(f"UPDATE {table} SET total_length = {total}")
                self.assert_refused([("report", "--limits", "0")], "damaged", status, timeout=60)

    def test_a_deleted_runs_rows_do_not_pass_to_the_next(self):
        self.copy_good()
        self.sql("DELETE FROM run WHERE run_id = 2")
        self.sim("run", *SMALL)
        self.assertIn("verified", self.sim("replay", 3, "--verify").stdout)


class Merging(DatabaseTest):
    def test_each_run_once_whatever_the_way(self):
        self.sim("sweep", *SMALL, "--instance", "0..1", "--db", "other.db")
        self.assertEqual(self.sim("merge", "good.db", "other.db", "good.db").stdout.splitlines(), [
            "good.db: 2 runs added, 0 already there", "other.db: 4 runs added, 0 already there",
            "good.db: 0 runs added, 2 already there"])
        self.sim("merge", "sim.db")
        self.sim("merge", "sim.db", "--db", "good.db")
        for name in ("sim.db", "good.db"):
            self.assertEqual(self.sql("SELECT count(*), count(DISTINCT uid) FROM runs",
                                      database=name), [(6, 6)])
        self.assertEqual(self.sql("SELECT count(*) FROM instance"), [(2,)])
        self.assertIn("verified", self.sim("replay", "last", "--verify").stdout)

    def test_the_latest_counts_in_any_order(self):
        self.sim("run", *SMALL, "--db", "later.db")
        self.sim("merge", "later.db", "good.db")
        self.assertEqual(self.sql("SELECT run_id FROM ratios ORDER BY 1"), [(1,), (2,)])

    def test_a_bad_source_adds_nothing(self):
        self.sim("merge", "good.db", "absent.db", status=2)
        self.assertFalse(self.path.exists())
        self.sql("UPDATE run SET status = 'odd' WHERE run_id = 2", database="good.db")
        self.assertIn("good.db: the database is corrupt",
                      self.sim("merge", "good.db", status=2).stderr)
        self.assertFalse(self.path.exists())

    def test_a_shard_with_one_flipped_bit_is_refused_and_the_good_one_still_enters(self):
        self.sim("run", "-n", 5, "-m", 2, "--mech", "norealloc")
        [(total,)] = self.sql("SELECT total_length FROM run WHERE run_id = 2", database="good.db")
        flipped = math.nextafter(total, 0)
        for script in (f"UPDATE run SET total_length = {flipped!r} WHERE run_id = 2",
                       "UPDATE run SET instance_hash = '0123456789abcdef'",
                       "UPDATE stop SET city = 1 WHERE city = 2", "UPDATE city SET x = x + 1e-9",
                       "UPDATE event SET time_ns = time_ns + 1 WHERE seq = 9"):
            with self.subTest(script):
                shutil.copy(self.folder / "good.db", self.folder / "shard.db")
                self.sql(script, database="shard.db")
                before = self.path.read_bytes()
                self.assertIn("shard.db", self.sim("merge", "good.db", "shard.db", status=2).stderr)
                self.assertTrue(self.path.read_bytes() == before)
        self.assertIn("2 runs added", self.sim("merge", "good.db").stdout)

    def test_a_page_that_has_lost_runs_is_refused(self):
        self.sim("sweep", *SMALL, "--instance", "1..2", "--db", "good.db")
        [(page,)] = self.sql("SELECT rootpage FROM sqlite_master WHERE name = 'run'",
                             database="good.db")
        content = bytearray((self.folder / "good.db").read_bytes())
        count_of_cells = (page - 1) * 4096 + 4
        self.assertEqual(content[count_of_cells], 6)
        content[count_of_cells] ^= 4
        self.write("shard.db", bytes(content))
        self.assertIn("shard.db: the database is corrupt",
                      self.sim("merge", "shard.db", status=2).stderr)

    def test_altered_or_missing_solves_of_an_earlier_format_are_refused(self):
        for script in ("UPDATE solve SET size = size + 1", "DELETE FROM solve WHERE call = 0"):
            shutil.copy(harness.ROOT / "tests/fixtures/format-2.sqlite", self.folder / "shard.db")
            self.sql(script, database="shard.db")
            self.assertIn("is damaged", self.sim("merge", "shard.db", status=2).stderr)


class Checksums(DatabaseTest):
    """Whatever a table holds or will hold, a change that shows in a view does not pass."""

    def views(self, database):
        names = self.sql("SELECT name FROM sqlite_master WHERE type = 'view'", database=database)
        return [self.sql(f"SELECT * FROM {name}", database=database) for (name,) in names]

    def changes(self):
        """For each table, of its last row: each cell changed, and then the whole row gone."""
        for (table,) in self.sql("SELECT name FROM sqlite_master WHERE type = 'table'"):
            columns = self.sql("SELECT name, pk FROM pragma_table_info(?)", table)
            keys = ", ".join(name for name, is_key in columns if is_key) or "rowid"
            order = keys.replace(",", " DESC,")
            last = f"({keys}) = (SELECT {keys} FROM {table} ORDER BY {order} DESC LIMIT 1)"
            for name, _ in columns:
                if name not in ("run_id", "instance_id"):
                    yield (f"UPDATE {table} SET {name} = CASE WHEN {name} IS NULL THEN 1 WHEN "
                           f"typeof({name}) IN ('text', 'blob') THEN {name} || '0' WHEN {name} = "
                           f"{name} + 1 THEN 1 ELSE {name} + 1 END WHERE {last}")
            if table != "run":
                yield f"DELETE FROM {table} WHERE {last}"

    def assert_checksummed(self, *options):
        self.sim("run", "--clock", "work", *options)
        sound = self.path.read_bytes()
        views = self.views("sim.db")
        tried = 0
        for script in self.changes():
            self.write("shard.db", sound)
            self.sql(script, database="shard.db")
            if self.views("shard.db") != views:
                tried += 1
                with self.subTest(script):
                    self.sim("replay", "all", "--verify", "--db", "shard.db", status=1)
                    merge = subprocess.run([harness.SIM, "merge", "shard.db"], cwd=self.folder,
                                           capture_output=True, text=True)
                    self.assertIn("Nothing was merged", merge.stderr)
        self.assertGreater(tried, 90)

    def test_a_planners_day(self):
        self.write("a.csv", "x,y,salesman\n0,0,\n4,1,Zoë\n-3,2,Zoë\n5,-2,Max\n")
        self.assert_checksummed("--cities", "a.csv", "--day", "5s", "--mech", "cnp_b")

    def test_a_live_day(self):
        self.write("a.csv", "x,y,pickup_x,pickup_y,placed\n40,1,0,0,9:00\n-30,2,9,9,9:01\n")
        self.write("b.csv", "name,x,y,on,off,speed,capacity\nZoë,1,1,9:00,9:30,900,2\n")
        self.assert_checksummed("--cities", "a.csv", "--fleet", "b.csv", "--pickups", "file",
                                "--day", "file", "--offline", 0.5, "--spell", "20s",
                                "--mech", "dispatch")


if __name__ == "__main__":
    harness.main()
