"""How fast stored runs are verified, and how smoothly a long one plays. Prints Markdown.

Usage: replay.py SIM
"""
import contextlib
import importlib
import json
import resource
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

REPEATS = 5
RUNS = [("auction_b", 121, 9), ("p2p_b", 121, 20), ("cnp_b", 121, 20)]
# Each frame presses a key, and is timed until the next one.
FRAME_TIMES = """(async key => {
    const stamps = [];
    for (let i = 0; i < 120; i++) {
        document.dispatchEvent(new KeyboardEvent("keydown", key(i)));
        await new Promise(requestAnimationFrame);
        stamps.push(performance.now());
    }
    return stamps.slice(1).map((stamp, i) => stamp - stamps[i]);
})"""
GESTURES = {
    "playing": "i => ({key: i % 119 ? '' : ' '})",
    "scrubbing": "i => ({key: i < 50 || i >= 100 ? 'ArrowRight' : 'ArrowLeft', shiftKey: true})",
    "zooming": "i => ({key: i % 20 < 10 ? '+' : '-'})",
}


def cpu_seconds(job: Callable[[], object]) -> float:
    def so_far() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    start = so_far()
    job()
    return so_far() - start


def median_seconds(job: Callable[[], object]) -> float:
    return statistics.median(cpu_seconds(job) for _ in range(REPEATS))


class Bench:
    def __init__(self, program: str, folder: Path) -> None:
        self.program = program
        self.database = folder / "sim.db"
        self.page = folder / "replay.html"

    def sim(self, *arguments: object) -> bytes:
        return subprocess.run([self.program, *map(str, arguments), "--db", self.database],
                              stdout=subprocess.PIPE, check=True).stdout

    def read_events(self, run_id: int) -> None:
        with contextlib.closing(sqlite3.connect(self.database)) as connection:
            connection.execute("SELECT * FROM events WHERE run_id = ?", [run_id]).fetchall()

    def verify(self, mechanism: str, n: int, m: int) -> int:
        """Prints a row, and returns the number of events."""
        run = json.loads(self.sim("run", "--mech", mechanism, "-n", n, "-m", m, "--clock", "work",
                                  "--limit", "1h", "--json"))
        events: int = run["events"]
        verifying = median_seconds(lambda: self.sim("replay", "last", "--verify"))
        reading = median_seconds(lambda: self.read_events(run["run_id"]))
        print(f"| {mechanism}, n = {n}, m = {m} | {events:,} | {events / verifying:,.0f} "
              f"| {events / reading:,.0f} | {run['solver_cpu_s'] / verifying:.1f} |", flush=True)
        return events

    def play(self, events: int) -> None:
        sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
        browser = importlib.import_module("browser")
        program = browser.find_chromium()
        if program is None:
            print("\nThe page was not timed: chromium is not installed.")
            return
        self.sim("replay", "last", "--html", self.page)
        with contextlib.closing(browser.Browser(program)) as tab:
            started = time.monotonic()
            tab.open(self.page)
            print(f"\nThe page of {events:,} events has {self.page.stat().st_size / 1e6:.1f} MB "
                  f"and opens in {time.monotonic() - started:.1f} s.\n\n"
                  "| While | Frames a second | Slowest frame (ms) |\n|---|--:|--:|")
            for gesture, keys in GESTURES.items():
                frames = tab.evaluate(f"{FRAME_TIMES}({keys})")
                print(f"| {gesture} | {1000 / statistics.mean(frames):.0f} | {max(frames):.0f} |")


def main() -> None:
    print("| Run | Events | Verified a second | Only read by Python's sqlite3, a second "
          "| Solving ÷ verifying |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(sys.argv[1], Path(folder))
        counts = [bench.verify(*run) for run in RUNS]
        bench.play(counts[-1])


if __name__ == "__main__":
    main()
