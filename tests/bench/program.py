"""What a user's Python mechanism costs: reactions, a day, simulate and a call. Prints Markdown.

Usage: program.py SIM
"""
import json
import os
import subprocess
import sys
import time

from common import ROOT, Sim, hardware, print_header, print_row, scratch_sim
from live import LARGEST_DAY

# Each of 100 salesmen has an empty handler called for each of 2,000 orders.
EMPTY = """
from mtsp_sim import Salesman, run

class Empty(Salesman):
    def on_order(self, order):
        pass

run(Empty)
"""
# Prints simulate's days a second, and a call's seconds of real time beyond the solver's own.
WORKBENCH = """
import sqlite3, time
from mtsp_sim import Salesman, simulate
from nearest import Nearest

began = time.monotonic()
for day in range(30):
    simulate(Nearest, day="8h", n=121, instance=day)
print(30 / (time.monotonic() - began))

class Caller(Salesman):
    def on_start(self):
        began = time.monotonic()
        for call in range(3000):
            self.solve_route(range(call % 90, call % 90 + 10))
        self.record("real", time.monotonic() - began)

run = simulate(Caller, n=100, m=1, db="calls.db")
[own] = sqlite3.connect("calls.db").execute(
    "SELECT sum(cpu_s) FROM solves WHERE model = 'route'").fetchone()
print((run.records[0]["value"] - own) / 3000)
"""
ECHO = """
import json, sys
for line in sys.stdin:
    print(json.dumps({"cpu": json.loads(line)["now"]}), flush=True)
"""


def print_rates(label: str, reactions: int, real_s: float, cpu_s: float, *rest: str) -> None:
    print_row(label, f"{reactions:,}", f"{real_s:.1f}", f"{round(reactions / real_s, -2):,.0f}",
              f"{round(reactions / cpu_s, -2):,.0f}", *rest)


def time_run(sim: Sim, label: str, *options: object) -> None:
    size_before = sim.database.stat().st_size if sim.database.exists() else 0
    run = sim.run(*options)
    [(reactions,)] = sim.sql("SELECT sum(solves) FROM agents WHERE run_id = ?", run["run_id"])
    print_rates(label, reactions, run["process"].real_s, run["process"].cpu_s,
                f"{1e6 * run['solver_time_s'] / reactions:.1f}",
                f"{(sim.database.stat().st_size - size_before) / 1e6:.1f}")


def time_bare_loop(trips: int = 50_000) -> None:
    """The peer: two Python processes that exchange such lines and simulate nothing."""
    line = json.dumps({"what": "idle", "agent": 0, "now": 1.5, "place": 1, "free_at": 1.5,
                       "trips": [], "orders": []}).encode() + b"\n"
    before, started = os.times(), time.monotonic()
    with subprocess.Popen([os.environ.get("PYTHON", "python3"), "-c", ECHO],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as echo:
        assert echo.stdin is not None and echo.stdout is not None
        for _ in range(trips):
            echo.stdin.write(line)
            echo.stdin.flush()
            json.loads(echo.stdout.readline())
    cpu_s = sum(os.times()[:4]) - sum(before[:4])
    print_rates("A bare loop of JSON lines", trips, time.monotonic() - started, cpu_s, "", "")


def time_workbench(sim: Sim) -> None:
    program = os.path.abspath(sys.argv[1])
    folders = f"{os.path.dirname(program)}/python:{ROOT / 'examples'}"
    days, call_s = map(float, subprocess.check_output(
        [sys.executable, "-B", "-c", WORKBENCH], cwd=sim.folder,
        env={**os.environ, "SIM": program, "PYTHONPATH": folders}).split())
    print(f"\n`simulate` makes {days:.0f} days of 120 orders a second with `nearest.py`. "
          f"`solve_route` on ten cities takes {1e3 * call_s:.2f} ms beyond the solver's own time.")


def main() -> None:
    print(f"On {hardware()}.\n")
    print_header(["Program"], ["Reactions", "Seconds", "A second", "A second of CPU time",
                               "Charged each (µs)", "Stored (MB)"])
    time_bare_loop()
    with scratch_sim(sys.argv[1]) as sim:
        (sim.folder / "empty.py").write_text(EMPTY)
        time_run(sim, "Empty handlers", "--mech", sim.folder / "empty.py", "--day", "8h",
                 "-n", 2001, "-m", 100)
        if LARGEST_DAY.exists():
            time_run(sim, f"`nearest.py` on Grubhub's day {LARGEST_DAY.name}",
                     "--mech", ROOT / "examples/nearest.py", "--cities", LARGEST_DAY)
        else:
            print(f"\nNo whole day was timed: {LARGEST_DAY} is absent.")
        time_workbench(sim)


if __name__ == "__main__":
    main()
