"""`sim sweep --slurm`: its script under a plain shell, and the whole of it on a real Slurm."""
import os
import re
import signal
import subprocess
import unittest

import harness
from cluster import Cluster, Unavailable
from processes import BackgroundTest

AWKWARD = "it's \"a\" $(touch pwned) `touch pwned`; 100%j\\\nEND"
CITIES = "name,x,y\na,0,0\n$(touch pwned),50,200\nc,100,50\nd,50,150\ne,0,200\nf,200,150\n"
TINY = ["-m", 2, "--mech", "norealloc,centr_b"]
QUICK_THEN_ENDLESS = """
tasks = 1
[quick]
size = 8
[endless]
models = paper
mech = centr_b
size = 70
limit = 1h
"""


class Scripts(BackgroundTest):
    def test_the_script_has_the_sites_options_and_nothing_is_created(self):
        self.write("s.ini", "sbatch = --account=lab\nsbatch = --time=1:00:00\ntasks = 5\n")
        script = self.sim("sweep", "s.ini", "--slurm", "--print-script", "--jobs", 2,
                          "--sbatch=-p short").stdout
        directives = re.findall("^#SBATCH (.*)", script, re.MULTILINE)
        self.assertLessEqual({"--array=0-4", "--cpus-per-task=2"}, set(directives))
        self.assertEqual(directives[-3:], ["--account=lab", "--time=1:00:00", "-p short"])
        self.assertEqual(os.listdir(self.folder), ["s.ini"])

    def test_its_tasks_make_exactly_the_missing_runs(self):
        grid = ["sweep", *TINY, "-n", "5..14"]
        self.sim(*grid, "--only", "0,3,4,7..13:3,19")
        script = self.write("job.sh", self.sim(*grid, "--print-script", "--tasks", 2).stdout)
        tasks = [subprocess.Popen(["sh", script], stdout=subprocess.DEVNULL, env={
            **os.environ, "SLURM_ARRAY_JOB_ID": "9", "SLURM_ARRAY_TASK_ID": task}) for task in "01"]
        self.assertEqual([task.wait() for task in tasks], [0, 0])
        self.sim("merge", *self.folder.glob("sim.db.shards/*"))
        self.assertEqual(self.count(), 20)
        done = self.sim(*grid, "--print-script")
        self.assertEqual(done.stdout, "")
        self.assertIn("every run is already stored", done.stderr)

    def test_what_cannot_work_on_a_cluster_is_refused(self):
        for arguments, message in [(["--sbatch", "--time=1\ntouch pwned"], "line break"),
                                   (["--sbatch", "short"], "not an option"),
                                   (["--cities", "-"], "cannot read stdin")]:
            done = self.sim("sweep", "--print-script", *arguments, input=CITIES, status=2)
            self.assertIn(message, done.stderr)

    def test_a_held_task_is_not_taken_for_running_nor_an_ended_one_waited_for(self):
        self.write("sbatch", "#!/bin/sh\necho 7\n").chmod(0o755)
        for state in "RD", "SE":
            self.write("squeue", f"#!/bin/sh\nif test -e {state}; then echo task CD:None\n"
                                 f"else : >{state}; echo task {state}:None; fi\n").chmod(0o755)
            done = self.sim("sweep", "--slurm", status=1, env={"PATH": str(self.folder)})
            self.assertIn("job 7 cannot start: it is held", done.stderr)

    def test_without_slurm_it_says_so(self):
        done = self.sim("sweep", "--slurm", status=1, env={"PATH": str(self.folder)})
        self.assertIn("cannot run sbatch", done.stderr)


class SlurmTest(BackgroundTest):
    CLUSTERS = ["test"]

    def setUp(self):
        super().setUp()
        self.cluster = Cluster()
        self.addCleanup(self.cluster.close)
        try:
            self.cluster.start(self.CLUSTERS)
        except Unavailable as reason:
            if os.environ.get("MTSP_REQUIRE_ALL") == "1":
                raise
            raise unittest.SkipTest(f"cannot start Slurm: {reason}")
        self.environment = {**self.cluster.environment, "SIM_CHECKPOINT_SECONDS": "1"}

    def sweep(self, *arguments, status=0):
        return self.sim("sweep", "--slurm", *arguments, status=status, env=self.environment)

    def submit(self, *arguments):
        """Returns the waiting command and its job's number."""
        process = self.start("sweep", "--slurm", *arguments, env=self.environment)
        line = process.stderr.readline()
        self.assertIn("submitted job", line)
        return process, re.search(r"\d+", line)[0]

    def interrupt(self, process):
        os.killpg(process.pid, signal.SIGINT)
        return self.finish(process, 130)


class OneCluster(SlurmTest):
    def test_it_submits_only_what_is_missing_and_names_stay_text(self):
        self.folder /= AWKWARD
        self.folder.mkdir()
        self.write(f"{AWKWARD}.csv", CITIES)
        self.write(f"-{AWKWARD}.ini", "sbatch = --partition=short\ntasks = 3\n")
        database = f"{AWKWARD}.db"
        study = [*TINY, "--cities", f"{AWKWARD}.csv", "--depot", "$(touch pwned)", "--db", database,
                 "--", f"-{AWKWARD}.ini"]
        self.assertIn("runs: 4, tasks: 3", self.sweep("-n", "4,5", *study).stderr)
        done = self.sweep("-n", "4..6", *study)
        self.assertIn("runs: 2, tasks: 2", done.stderr)
        self.assertIn("6 runs: 4 already stored, 2 merged from the cluster, 0 missing", done.stdout)
        self.assertEqual(self.count(database=database), 6)
        self.assertNotIn("submitted", self.sweep("-n", "4..6", *study).stderr)
        self.assertEqual(list(self.folder.parent.rglob("pwned")), [])
        self.assertEqual(list(self.folder.rglob("*.shards/*.db*")), [])
        logs = [path.read_text() for path in self.folder.rglob("*.log")]
        self.assertEqual(["0 failed" in log for log in logs], [True] * 5)

        refused = self.sweep("--sbatch=--partition=absent", status=1)
        self.assertRegex(refused.stderr, "sbatch failed: .*invalid partition")

    def test_no_finished_run_is_lost_with_the_job_or_with_the_waiting_command(self):
        self.write("s.ini", QUICK_THEN_ENDLESS)
        process, job = self.submit("s.ini")
        self.until(lambda: self.count(database=f"sim.db.shards/{job}-0.db") == 7, "a checkpoint")
        self.stop(process)

        process = self.start("sweep", "s.ini", "--slurm", env=self.environment)
        self.assertIn(f"collecting job {job}", process.stderr.readline())
        self.cluster.call("scancel", job)
        self.until(lambda: "submitted job" in process.stderr.readline(), "a second job")
        self.assertEqual(self.count(), 7)
        self.until(lambda: list(self.folder.glob("sim.db.shards/*.db")), "its first checkpoint")
        out, _ = self.interrupt(process)
        self.assertIn("7 merged from the cluster, 1 missing", out)
        self.assertEqual(self.cluster.call("squeue", "-h"), "")

    def test_a_task_that_is_cancelled_publishes_its_runs_and_the_status_says_so(self):
        self.write("s.ini", QUICK_THEN_ENDLESS)
        self.environment = {**self.cluster.environment, "TMPDIR": str(self.folder)}
        process, job = self.submit("s.ini")
        self.until(lambda: any(self.count(database=path) == 7
                               for path in self.folder.glob("mtsp-sim.*/live.db")), "the runs")
        self.cluster.call("scancel", job)
        _, err = self.finish(process, 1)
        self.assertIn("see the logs", err)
        self.assertEqual((self.count(), list(self.folder.glob("mtsp-sim.*"))), (7, []))

    def test_variables_fill_in_options_but_override_none(self):
        self.environment.update(SBATCH_PARTITION="brief", SBATCH_TIMELIMIT="7", SBATCH_WAIT="1",
                                SBATCH_ARRAY_INX="5", SBATCH_OUTPUT="/dev/null",
                                SQUEUE_STATES="all", SQUEUE_FORMAT2="UserName")
        self.write("s.ini", "sbatch = -p short --comment 'a \"b\" c'  # --partition=brief\n")
        process, job = self.submit("s.ini", *TINY, "-n", 5, "--sbatch=--hold")
        self.assertEqual(self.cluster.call("squeue", "-h", "-o%P|%l|%k|%K"),
                         'short|7:00|a "b" c|0-1')
        self.cluster.call("scontrol", "release", job)
        self.assertIn("2 merged from the cluster, 0 missing", self.finish(process, 0)[0])
        self.assertEqual(len(list(self.folder.rglob("*.log"))), 2)

    def test_a_job_that_cannot_start_is_explained_and_cancelled_whatever_the_filters(self):
        self.environment.update(SQUEUE_STATES="R", SQUEUE_PARTITION="short", SQUEUE_NAMES="other",
                                SCANCEL_STATE="RUNNING", SCANCEL_PARTITION="short")
        process, job = self.submit("--sbatch=--partition=brief", "--sbatch=--time=10")
        self.assertRegex(process.stderr.readline(), f"job {job} cannot start: .* more time")
        self.assertRegex(next(line for line in process.stderr if "cannot start" not in line),
                         r"0 running, 7 waiting \(Partition(Config|TimeLimit)\)")
        self.interrupt(process)
        self.assertEqual(self.cluster.call("squeue", "-h"), "")

    def test_a_requeued_task_keeps_its_first_log_and_its_runs(self):
        self.write("s.ini", QUICK_THEN_ENDLESS)
        process, job = self.submit("s.ini")
        self.until(lambda: self.count(database=f"sim.db.shards/{job}-0.db") == 7, "a checkpoint")
        self.cluster.call("scontrol", "requeue", job)
        self.until(lambda: self.cluster.call("squeue", "-h", "-o%t") == "PD", "the requeue")
        self.cluster.call("scontrol", "update", f"JobId={job}", "StartTime=now")
        log = self.folder / f"sim.db.shards/mtsp-sim-{job}-0.log"
        self.until(lambda: "of 1 runs" in log.read_text(), "the second start")
        self.interrupt(process)
        self.assertRegex(log.read_text(), "(?s)7 finished.*restart 1.*7 already stored")
        self.assertEqual(self.count(), 7)


class TwoClusters(SlurmTest):
    CLUSTERS = ["a", "b"]

    def queue(self, cluster):
        return self.cluster.call("squeue", "-h", "-o%F %j", **self.cluster.on(cluster))

    def test_a_job_is_followed_and_cancelled_on_its_own_cluster_alone(self):
        for _ in range(2):
            self.cluster.call("sbatch", "--hold", "--job-name=other", "--wrap=true")
        bystanders = self.queue("a")
        study = [*TINY, "-n", 5, "--sbatch=--clusters=b", "--sbatch=--hold"]
        process, job = self.submit(*study)
        self.assertIn(f"{job} other", bystanders)
        self.assertIn(f"job {job} on cluster b cannot start", process.stderr.readline())
        self.interrupt(process)
        self.assertEqual((self.queue("a"), self.queue("b")), (bystanders, ""))

        process, job = self.submit(*study)
        self.stop(process)
        self.environment["SLURM_CLUSTERS"] = "a"
        process = self.start("sweep", "--slurm", *study, env=self.environment)
        self.assertIn(f"collecting job {job} on cluster b", process.stderr.readline())
        self.cluster.call("scontrol", "release", job, **self.cluster.on("b"))
        self.assertIn("2 merged from the cluster, 0 missing", self.finish(process, 0)[0])
        self.assertEqual(self.queue("a"), bystanders)


if __name__ == "__main__":
    harness.main()
