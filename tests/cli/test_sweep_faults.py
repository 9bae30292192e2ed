"""Sweeps whose processes are killed, stopped or starved. Each fault hits only the test's own."""
import os
import resource
import signal
from pathlib import Path

import harness
from processes import ENDLESS, BackgroundTest, status_fields

QUICK_THEN_ENDLESS = """
[quick]
size = 8
[endless]
models = paper
mech = centr_b
size = 70, 71
limit = 1h
"""
MANY = ["sweep", "-n", 7, "-m", 2, "--instance", "0..59", "--jobs", 2]


class LostWorkers(BackgroundTest):
    def lose_worker(self, fault, reason, *options):
        """Hits the worker in the first of two runs, which lasts far longer than it takes to."""
        self.write("s.ini", "[slow]\nmodels = paper\nmech = centr_b\nsize = 70\nlimit = 500ms\n"
                            "[quick]\nsize = 8\nmech = norealloc\n")
        process = self.start("sweep", "s.ini", "--jobs", 1, *options)
        [worker] = self.workers(process)
        os.kill(worker, fault)
        _, err = self.finish(process, 1)
        self.assertIsNone(status_fields(worker))
        [other, (status, stored_reason)] = self.sql("SELECT status, reason FROM runs ORDER BY n")
        self.assertEqual((status, other), ("failed", ("finished", None)))
        self.assertRegex(stored_reason, reason)
        self.assertIn(stored_reason, err)

    def test_a_killed_worker_fails_its_run_and_a_rerun_tries_again(self):
        self.lose_worker(signal.SIGKILL, "killed by signal 9")
        self.assertIn("1 already stored", self.sim("sweep", "s.ini").stdout)
        self.assertEqual(self.sql("SELECT status FROM runs WHERE n = 70 ORDER BY run_id"),
                         [("failed",), ("limit",)])

    def test_a_crash(self):
        self.lose_worker(signal.SIGABRT, "crashed with signal 6")

    def test_a_terminated_worker(self):
        self.lose_worker(signal.SIGTERM, "stopped by SIGTERM")

    def test_a_hang(self):
        self.lose_worker(signal.SIGSTOP, "hung: no heartbeat for 2s", "--watchdog", "2s")

    def test_a_run_that_beats_may_outlast_the_watchdog(self):
        self.sim("sweep", *ENDLESS, "-n", 40, "--limit", "1.5s", "--watchdog", "1s")
        self.assertEqual(self.sql("SELECT status FROM runs"), [("limit",)])

    def test_lack_of_memory(self):
        # AddressSanitizer reserves terabytes, so it needs a limit of its own kind.
        if b"__asan_init" in Path(harness.SIM).read_bytes():
            limit = {"env": {**os.environ, "ASAN_OPTIONS":
                             "allocator_may_return_null=1:max_allocation_size_mb=1"}}
        else:
            limit = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (48 << 20,) * 2)}
        self.sim("sweep", *ENDLESS, "-n", "6,450,7", "--jobs", 1, status=1, **limit)
        runs = self.sql("SELECT status, reason FROM runs ORDER BY run_id")
        self.assertEqual([status for status, _ in runs], ["finished", "failed", "finished"])
        self.assertIn("out of memory", runs[1][1])


class LostSupervisors(BackgroundTest):
    def test_a_signal_keeps_what_is_finished_and_leaves_no_worker(self):
        self.write("s.ini", QUICK_THEN_ENDLESS)
        for send, number, status in [(os.killpg, signal.SIGINT, 130),
                                     (os.kill, signal.SIGTERM, 130),
                                     (os.kill, signal.SIGKILL, -signal.SIGKILL)]:
            with self.subTest(number):
                process = self.start("sweep", "s.ini", "--jobs", 2)
                self.until(lambda: self.count() == 7, "the quick runs")
                workers = self.workers(process, 2)
                os.kill(workers[0], signal.SIGSTOP if number != signal.SIGINT else 0)
                send(process.pid, number)
                self.finish(process, status)
                self.until(lambda: not any(map(status_fields, workers)), "the workers to end")
                self.assertEqual(self.sql("SELECT status FROM runs"), [("finished",)] * 7)
                self.assert_whole()

    def resume(self):
        before = self.sql("SELECT * FROM runs ORDER BY run_id")
        self.assert_whole()
        self.sim(*MANY)
        self.assertEqual(self.sql("SELECT * FROM runs ORDER BY run_id")[:len(before)], before)
        self.assertEqual((self.count(), self.count("status = 'finished'")), (420, 420))

    def test_killing_everything_while_it_writes_loses_nothing_that_was_reported(self):
        for lines in (1, 30, 60):
            process = self.start(*MANY, "--json")
            before = self.count()
            for _ in range(lines):
                process.stdout.readline()
            self.stop(process)
            self.assertGreaterEqual(self.count(), max(before, lines))
            self.assert_whole()
        self.assertLess(self.count(), 420)
        self.resume()

    def test_a_full_disk_stops_the_sweep_which_then_resumes(self):
        done = self.sim(*MANY, status=1, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (600_000,) * 2))
        self.assertRegex(done.stderr, "sim.db.*(full|large|limit)")
        self.assertNotIn("another program", done.stderr)
        self.assertIn(self.count(), range(1, 420))
        self.assertIn(f" {self.count()} finished", done.stdout)
        self.resume()

    def test_a_closed_pipe_costs_no_run(self):
        process = self.start(*MANY, "--json")
        process.stdout.readline()
        process.stdout.close()
        process.wait()
        process.stderr.close()
        self.assertEqual((process.returncode, self.count()), (0, 420))

    def test_others_use_the_database_meanwhile_and_see_the_time_left(self):
        self.write("s.ini", QUICK_THEN_ENDLESS)
        process = self.start("sweep", "s.ini", "--jobs", 1)
        self.until(lambda: self.count() == 7, "the quick runs")
        os.kill(self.workers(process)[0], signal.SIGSTOP)
        self.sim("sweep", "-n", "8,9")
        self.assertEqual(self.count(), 14)
        self.assertIn("centr_b", self.sim("list").stdout)
        self.assertRegex(process.stderr.readline(), r"of 9 runs in [\d.]+s, about [\d.]+s left")


class LargeLogs(BackgroundTest):
    LARGE = ("--generate", "uniform", "-n", 131, "-m", 120, "--mech", "pair_b", "--clock", "work")
    # Less than the first piece that a log writes to its temporary file.
    CRAMPED = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (900_000,) * 2)}

    def test_a_full_temporary_folder_costs_the_log_but_not_the_result(self):
        done = self.sim("run", *self.LARGE, **self.CRAMPED)
        self.assertRegex(done.stderr, "log of pair_b is dropped.*TMPDIR")
        self.sim("run", *self.LARGE)
        self.assertEqual(self.sql("SELECT log, count(seq) > 0 FROM runs LEFT JOIN events USING "
                                  "(run_id) GROUP BY run_id"), [("summary", 0), ("full", 1)])
        self.assertEqual(len(self.sql("SELECT DISTINCT status, score, fingerprint FROM runs")), 1)
        self.assertIn("0 differing", self.sim("replay", "all", "--verify").stdout)
        for command in "show", "export":
            self.assertEqual(self.sim(command, 2, **self.CRAMPED).stdout,
                             self.sim(command, 2).stdout)
        self.assertIn("TMPDIR", self.sim("replay", 2, status=1, **self.CRAMPED).stderr)

    def test_a_huge_log_gets_a_warning_and_does_not_delay_ctrl_c(self):
        process = self.start("run", "--generate", "uniform", "-n", 600, "-m", 500, "--day", "8h",
                             "--mech", "pair_b")
        warning = next(line for line in process.stderr if "has logged" in line)
        self.assertIn("--log summary", warning)
        os.killpg(process.pid, signal.SIGINT)
        self.finish(process, 130)
        self.assertEqual(self.sql("SELECT status, log FROM runs"), [("interrupted", "summary")])

    def test_ctrl_c_while_a_large_log_is_stored_keeps_the_result(self):
        process = self.start("run", "--generate", "uniform", "-n", 401, "-m", 380,
                             "--mech", "pair_b", "--clock", "work")
        self.until(lambda: any(path.stat().st_size > 2_000_000
                               for path in self.folder.glob("sim.db*")), "the storing")
        os.killpg(process.pid, signal.SIGINT)
        self.finish(process, 130)
        self.assertEqual(self.sql("SELECT status, log FROM runs"), [("finished", "summary")])


if __name__ == "__main__":
    harness.main()
