"""How a sweep scales: with workers, and in the supervisor's memory. Prints Markdown."""
import argparse
import contextlib
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from common import hardware, print_header, print_row

# The work clock makes every trial do the same work.
STUDY = ["--size=37", "--salesmen=4", "--instance=0..29", "--clock=work"]
STUDY_RUNS = 30 * 7
TINY = ["--size=5", "--salesmen=2", "--mech=norealloc,centr_b", "--log=summary", "--jobs=2"]
TRIALS = 3


def start(sim: str, database: Path, options: list[str]) -> "subprocess.Popen[str]":
    return subprocess.Popen([sim, "sweep", f"--db={database}", *options], text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def finished_runs(sweep: "subprocess.Popen[str]") -> int:
    printed = sweep.communicate()[0]
    match = re.search(r"(\d+) finished", printed)
    if sweep.returncode != 0 or match is None:
        raise SystemExit(printed)
    return int(match[1])


def seconds_for(sim: str, commands: list[list[str]]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        started = time.monotonic()
        sweeps = [start(sim, Path(folder, f"{i}.db"), STUDY + options)
                  for i, options in enumerate(commands)]
        if sum(map(finished_runs, sweeps)) != STUDY_RUNS:
            raise SystemExit("not every run was made")
        return time.monotonic() - started


def print_workers(sim: str) -> None:
    ways = {"One worker": [["--jobs=1"]],
            "Two workers": [["--jobs=2"]],
            "Two separate shards, with a database each": [["--jobs=1", f"--shard={i}/2"]
                                                          for i in range(2)]}
    trials = [[seconds_for(sim, commands) for commands in ways.values()] for _ in range(TRIALS)]
    medians = [statistics.median(column) for column in zip(*trials)]
    print_header([f"{STUDY_RUNS} runs with full logs; median of {TRIALS}"],
                 ["Seconds", "Runs a second", "Speed-up"])
    for name, seconds in zip(ways, medians):
        print_row(name, f"{seconds:.2f}", f"{STUDY_RUNS / seconds:.1f}",
                  f"{medians[0] / seconds:.2f}")


def print_peak(sim: str, runs: int) -> None:
    """Read from /proc, as the peak that wait4 gives takes in the workers' too."""
    peak = 0
    with tempfile.TemporaryDirectory() as folder:
        started = time.monotonic()
        sweep = start(sim, Path(folder, "tiny.db"), [*TINY, f"--instance=1..{runs // 2}"])
        while sweep.poll() is None:
            with contextlib.suppress(OSError):
                status = Path(f"/proc/{sweep.pid}/status").read_text()
                peak = max([peak, *map(int, re.findall(r"VmHWM:\s*(\d+)", status))])
            time.sleep(0.02)
        seconds = time.monotonic() - started
    if finished_runs(sweep) != runs:
        raise SystemExit("not every run was made")
    print_row(f"{runs:,}", f"{peak / 1024:.1f}", f"{runs / seconds:,.0f}")


def print_memory(sim: str) -> None:
    print_header(["Tiny runs"], ["Supervisor's peak memory, MiB", "Runs a second"])
    for runs in (10_000, 30_000, 100_000):
        print_peak(sim, runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sim")
    parser.add_argument("--only", choices=["workers", "memory"])
    arguments = parser.parse_args()
    print(f"Measured on {hardware()}.\n")
    if arguments.only != "memory":
        print_workers(arguments.sim)
        print()
    if arguments.only != "workers":
        print_memory(arguments.sim)


if __name__ == "__main__":
    main()
