"""`sim run`: its options, its table, its progress and its exit statuses."""
import json
import os
import pty
import signal
import time

import harness
from processes import BackgroundTest, cpu_seconds, status_fields

BENEVOLENT = {"norealloc", "centr_b", "clusterr_b", "clusters_b", "auction_b", "cnp_b", "p2p_b"}


class Results(BackgroundTest):
    def test_the_table_shows_what_was_stored(self):
        done = self.sim("run", "-n", 12, "-m", 3)
        lines = done.stdout.splitlines()
        self.assertIn("polar, instance 0: n = 12, m = 3", lines[0])
        self.assertIn("The depot is '0'. Distances are straight lines", lines[1])
        self.assertEqual(lines[3].split(), "run mechanism total ratio longest route virtual time "
                                           "rounds messages status".split())
        rows = [line.split() for line in lines[4:] if line.split()[0].isdigit()]
        self.assertEqual({row[1] for row in rows}, BENEVOLENT)
        stored = self.sql("SELECT run_id, mechanism, total_length, ratio, longest_route, rounds,"
                          " messages, status FROM ratios ORDER BY run_id")
        self.assertEqual([row[:5] + row[6:] for row in rows],
                         [[str(i), name, f"{total:.2f}", f"{ratio:.3f}", f"{longest:.2f}",
                           str(rounds), str(messages), status]
                          for i, name, total, ratio, longest, rounds, messages, status in stored])

    def test_there_is_no_ratio_without_the_centre(self):
        row = self.sim("run", "-n", 8, "--mech", "norealloc").stdout.splitlines()[-1].split()
        self.assertEqual((row[1], row[3]), ("norealloc", "-"))

    def test_cities_from_stdin_give_the_worked_example(self):
        done = self.sim("run", "--cities", "-", "-m", 2, "--mech", "Centr_B,centr_s", "--json",
                        input=harness.WORKED_EXAMPLE)
        runs = [json.loads(line) for line in done.stdout.splitlines()]
        self.assertEqual([round(run["total_length"], 2) for run in runs], [910.55, 961.34])

    def test_every_option_reaches_the_run(self):
        [run] = self.runs("--generate=uniform", "--size=7", "--salesmen=2", "--instance=5",
                          "--mech=auction_b", "--models=paper", "--limit=90m", "--clock=work",
                          "--latency=2ms", "--ca-speed=4", "--agent-speed=0.5", "--memory=keep",
                          "--bids=listed", "--log=summary", "--db=other.db")
        expected = {"source": "uniform", "n": 7, "m": 2, "instance": 5, "mechanism": "auction_b",
                    "models": "paper", "limit_s": 5400, "clock": "work", "latency_s": 0.002,
                    "ca_speed": 4, "agent_speed": 0.5, "memory": "keep", "bids": "listed",
                    "log": "summary", "status": "finished"}
        self.assertEqual({key: run[key] for key in expected}, expected)
        self.assertEqual(os.listdir(self.folder), ["other.db"])

    def test_depot_and_distance_choose_the_instance_and_notes_are_shown(self):
        self.write("round.vrp", "TYPE: CVRP\nDIMENSION: 3\nCAPACITY: 5\nEDGE_WEIGHT_TYPE: EUC_2D\n"
                   "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 5 1\nDEMAND_SECTION\n1 0\n2 1\n3 1\n")
        done = self.sim("run", "--cities=round.vrp", "-m2", "--depot=2", "--distance=tsplib",
                        "--mech=norealloc", "--generate=polar", "--json")
        self.assertEqual(json.loads(done.stdout)["total_length"], 2 * 1 + 2 * 4)
        self.assertRegex(done.stderr, "(?i)demands")
        self.assertIn("--generate is ignored", done.stderr)

    def test_a_log_is_the_same_after_its_way_from_the_worker(self):
        for run in self.runs("-n", 11, "-m", 3, "--mech", "all"):
            self.sim("replay", run["run_id"], "--verify")

    def test_bad_input_is_named_and_leaves_no_database(self):
        self.write("bad.csv", "x,y\n0,0\n1,oops\n2,2\n")
        for arguments, message in [
                (["--mech", "auctoin_b"], "did you mean 'auction_b'"),
                (["--mech", "p2p_b,"], "--mech: a value is missing"),
                (["--limit", "soon"], "--limit: 'soon'"),
                (["-n", "10,20"], "lists and ranges are for 'sim sweep'"),
                (["-n", "5", "-m", "5"], "salesmen"),
                (["-n", "99999999"], "--size: 99999999 is not between"),
                (["--generate", "polr"], "did you mean 'polar'"),
                (["--ca-speed", "0"], "--ca-speed"),
                (["--watchdog", "0"], "--watchdog"),
                (["-n", "5000", "--models", "paper"], "paper"),
                (["--cities", "absent.tsp"], "absent.tsp"),
                (["--cities", "bad.csv"], "bad.csv:3:"),
                (["bad.csv"], "cities go with --cities")]:
            with self.subTest(arguments):
                done = self.sim("run", *arguments, status=2)
                self.assertIn(message, done.stderr)
                self.assertEqual((done.stdout, os.listdir(self.folder)), ("", ["bad.csv"]))


class LongRuns(BackgroundTest):
    def start_solving(self, **options):
        process = self.start("run", "--models", "paper", "-n", 70, "--mech", "centr_b,norealloc",
                             "--limit", "1h", **options)
        [worker] = self.workers(process)
        self.until(lambda: cpu_seconds(worker) >= 0.1 or process.poll() is not None, "a solve")
        self.assertIsNone(process.poll())
        return process, worker

    def test_a_signal_stores_the_plan_so_far(self):
        for stored, (send, number) in enumerate(
                [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM),
                 (os.killpg, signal.SIGTERM)], 1):
            process, _ = self.start_solving()
            send(process.pid, number)
            out, _ = self.finish(process, 130)
            self.assertRegex(out, "centr_b .* interrupted")
            self.assertEqual(self.count(), stored)
            self.assertEqual(self.count("status = 'interrupted' AND virtual_time_s > 0"), stored)
        self.assert_whole()

    def test_a_signal_that_reaches_the_worker_first_is_no_failure(self):
        process, worker = self.start_solving()
        os.kill(worker, signal.SIGINT)
        self.until(lambda: (status_fields(worker) or "S")[0] == "S", "the worker to hand in")
        time.sleep(0.1)
        os.kill(process.pid, signal.SIGINT)
        self.finish(process, 130)
        self.assertEqual(self.sql("SELECT status FROM runs"), [("interrupted",)])

    def test_a_second_signal_does_not_wait_for_a_stuck_worker(self):
        process, worker = self.start_solving()
        os.kill(worker, signal.SIGSTOP)
        self.until(lambda: process.send_signal(signal.SIGINT) or process.poll() is not None,
                   "the end")
        self.finish(process, 130)
        self.assertEqual(self.count(), 0)

    def test_a_failed_run_gives_status_1_and_the_rest_go_on(self):
        process, worker = self.start_solving()
        os.kill(worker, signal.SIGKILL)
        out, err = self.finish(process, 1)
        self.assertRegex(out, r"centr_b +- +- .* failed\n.*norealloc .* finished")
        self.assertIn("centr_b failed: the worker was killed by signal 9", err)

    def test_progress_is_a_plain_line_in_a_pipe(self):
        process, worker = self.start_solving()
        os.kill(worker, signal.SIGSTOP)
        self.assertRegex(process.stderr.readline(),
                         r"^sim: centr_b \(1 of 2\): [\d.]+m?s of 3600s, up to 1h \d+m left, "
                         r"total [\d.]+\n$")

    def test_progress_is_a_bar_on_a_terminal(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.start_solving(stderr=terminal, env={**os.environ, "TERM": "xterm"})
        os.close(terminal)
        self.assertRegex(os.read(screen, 4096), rb"^\r\x1b\[K\[ +\] centr_b \(1 of 2\)")


class SpecialNames(harness.SimTest):
    SMALL = ("-n", 6, "-m", 2, "--mech", "centr_b,cnp_b", "--clock", "work")

    def test_a_database_in_memory_leaves_no_file(self):
        runs = self.runs(*self.SMALL, "--db", ":memory:")
        swept = self.sim("sweep", *self.SMALL, "--json", "--db", ":memory:").stdout
        self.sim("sweep", "-", *self.SMALL, input="db = :memory:\n")
        self.sim("sweep", *self.SMALL, "--slurm", "--db", ":memory:", status=2)
        self.assertEqual((len(runs), len(swept.splitlines())), (2, 2))
        self.assertEqual(list(self.folder.iterdir()), [])
        self.assertEqual([run["fingerprint"] for run in self.runs(*self.SMALL)],
                         [run["fingerprint"] for run in runs])

    def test_names_that_make_no_sense_are_refused(self):
        self.runs(*self.SMALL, "--db", "./:memory:")
        for command in "list", "report", "show 1", "replay 1", "export 1", "merge ./:memory:":
            self.assertIn("in memory",
                          self.sim(*command.split(), "--db", ":memory:", status=2).stderr)
        for command in "run", "sweep", "list":
            for name, cause in ("", "empty"), ("file::memory:", "URI"), ("file:a.db", "URI"):
                self.assertIn(cause, self.sim(command, "--db", name, status=2).stderr)
        self.assertEqual([path.name for path in self.folder.iterdir()], [":memory:"])
        self.assertIn("cnp_b", self.sim("list", "--db", "./:memory:").stdout)


if __name__ == "__main__":
    harness.main()
