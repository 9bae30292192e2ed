"""What the command tests share: a scratch folder, a way to call `sim`, and TAP output."""
import contextlib
import json
import os
import sqlite3
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SIM = os.path.abspath(os.environ.get("SIM", ROOT / "build/sim/sim"))
SHARED = Path(os.environ.get("MTSP_SHARED", ROOT.parent / "shared")).resolve()
FAULTY_DAY = ("--generate", "uniform", "-n", 41, "-m", 5, "--pickups", 3, "--day", "2h",
              "--patience", "25m", "--loss", 0.3, "--offline", 0.1, "--range", 400, "--mtbf", "3h")
WORKED_EXAMPLE = "x,y\n0,0\n50,200\n100,50\n50,150\n0,200\n200,150\n"


class SimTest(unittest.TestCase):
    """Each test runs in an empty folder of its own, `self.folder`."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="mtsp-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def sim(self, *arguments, status=0, **options):
        """Runs `sim`, checks its exit status, and returns the finished process."""
        options = {"cwd": self.folder, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   "encoding": "utf-8", "timeout": 600, **options}
        done = subprocess.run([SIM, *map(str, arguments)], **options)
        self.assertEqual(done.returncode, status, f"sim {arguments}: {done.stderr}")
        return done

    def runs(self, *arguments):
        """The objects that `sim run --json` prints."""
        lines = self.sim("run", "--json", *arguments).stdout.splitlines()
        return [json.loads(line) for line in lines]

    def planners(self):
        """The names of the mechanisms that `--mech all` runs."""
        runs = self.runs("--mech", "all", "-n", 3, "-m", 2, "--db", "planners.db")
        return [run["mechanism"] for run in runs]

    def sql(self, statement, *values, database="sim.db"):
        with contextlib.closing(sqlite3.connect(self.folder / database, timeout=60)) as connection:
            with connection:
                return connection.execute(statement, values).fetchall()

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def require(self, present, lack):
        """Skips the test for this lack, or fails it under MTSP_REQUIRE_ALL=1."""
        if not present:
            (self.fail if os.environ.get("MTSP_REQUIRE_ALL") == "1" else self.skipTest)(lack)

    def shared(self, name):
        """A file of reference data."""
        path = SHARED / name
        self.require(path.exists(), f"{path} is absent; set MTSP_SHARED to the reference data")
        return path


def each_test(suite):
    for item in suite:
        if isinstance(item, unittest.TestSuite):
            yield from each_test(item)
        else:
            yield item


def main():
    """Runs the calling file's tests, or those whose names hold an argument, and prints TAP."""
    suite = unittest.defaultTestLoader.loadTestsFromModule(sys.modules["__main__"])
    tests = [test for test in each_test(suite)
             if len(sys.argv) == 1 or any(word in test.id() for word in sys.argv[1:])]
    print(f"1..{len(tests)}")
    passed = bool(tests)
    for number, test in enumerate(tests, 1):
        result = unittest.TestResult()
        unittest.TestSuite([test]).run(result)
        passed = passed and result.wasSuccessful()
        verdict = "ok" if result.wasSuccessful() else "not ok"
        skip = f" # SKIP {result.skipped[0][1]}" if result.skipped and verdict == "ok" else ""
        print(f"{verdict} {number} - {test.id().removeprefix('__main__.')}{skip}", flush=True)
        for _, trace in result.errors + result.failures:
            print("".join(f"# {line}\n" for line in trace.splitlines()), end="", flush=True)
    sys.exit(0 if passed else 1)
