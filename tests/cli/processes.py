"""Running `sim` in the background, and finding the workers that it started."""
import contextlib
import os
import signal
import sqlite3
import subprocess
import time
from pathlib import Path

from harness import SIM, SimTest

# GLPK cannot prove the published model at this size, so the run lasts until its limit.
ENDLESS = ["--models", "paper", "--mech", "centr_b", "-n", "70"]
PATIENCE = 120


def status_fields(pid):
    """The fields of /proc/PID/stat from the state on, or None if the process has gone."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return None
    return fields if fields[0] not in "ZX" else None


def cpu_seconds(pid):
    fields = status_fields(pid)
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK") if fields else 0


def children(parent):
    pids = [int(name) for name in os.listdir("/proc") if name.isdigit()]
    return sorted(pid for pid in pids if (status_fields(pid) or [0, 0])[1] == str(parent))


class BackgroundTest(SimTest):
    def start(self, *arguments, **options):
        """Starts `sim` as the leader of a process group, as a shell would."""
        options = {"cwd": self.folder, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   "encoding": "utf-8", "start_new_session": True, **options}
        process = subprocess.Popen([SIM, *map(str, arguments)], **options)
        self.addCleanup(self.stop, process)
        return process

    @staticmethod
    def stop(process):
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.communicate()

    def finish(self, process, status):
        """Waits for the end, checks the exit status, and returns stdout and stderr."""
        out, err = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, status, err)
        return out, err

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            self.assertLess(time.monotonic(), deadline, f"gave up waiting for {what}")
            time.sleep(0.02)
        return result

    def workers(self, process, count=1):
        def started():
            pids = children(process.pid)
            return pids if len(pids) == count else None
        return self.until(started, f"{count} workers")

    def count(self, condition="1", database="sim.db"):
        """How many runs a reader sees now."""
        if (self.folder / database).exists():
            with contextlib.suppress(sqlite3.OperationalError):  # The views may not exist yet.
                return self.sql(f"SELECT count(*) FROM runs WHERE {condition}",
                                database=database)[0][0]
        return 0

    def assert_whole(self):
        self.assertEqual(self.sql("PRAGMA integrity_check"), [("ok",)])
        self.assertEqual(self.sql("""
            SELECT run_id FROM runs AS r WHERE status != 'failed' AND (
                n - 1 != (SELECT count(*) FROM routes WHERE run_id = r.run_id)
                OR events != (SELECT count(*) FROM events WHERE run_id = r.run_id))"""), [])
