"""How fast stored runs are verified, and how smoothly a long one plays. Prints Markdown.

Usage: replay.py SIM
"""
import contextlib
import importlib
import statistics
import sys
import time

from common import ROOT, Sim, print_header, print_row, scratch_sim
from live import LARGEST_DAY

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


def reading_seconds(sim: Sim, run_id: int) -> float:
    started = time.process_time()
    sim.sql("SELECT * FROM events WHERE run_id = ?", run_id)
    return time.process_time() - started


def time_verifying(sim: Sim, mechanism: str, n: int, m: int) -> None:
    run = sim.run("--mech", mechanism, "-n", n, "-m", m, "--clock", "work", "--limit", "1h")
    verifying = statistics.median(sim.call("replay", "last", "--verify").cpu_s
                                  for _ in range(REPEATS))
    reading = statistics.median(reading_seconds(sim, run["run_id"]) for _ in range(REPEATS))
    print_row(f"{mechanism}, n = {n}, m = {m}", f"{run['events']:,}",
              f"{round(run['events'] / verifying, -3):,.0f}",
              f"{round(run['events'] / reading, -3):,.0f}",
              f"{run['solver_cpu_s'] / verifying:.0f}")


def time_page(sim: Sim, label: str) -> None:
    sys.path.insert(0, str(ROOT / "tests/cli"))
    browser = importlib.import_module("browser")
    program = browser.find_chromium()
    if program is None:
        print("\nThe page was not timed: chromium is not installed.")
        return
    page = sim.folder / "replay.html"
    sim.call("replay", "last", "--html", page)
    with contextlib.closing(browser.Browser(program)) as tab:
        started = time.monotonic()
        tab.open(page)
        print(f"\nThe page of {label} has {page.stat().st_size / 1e6:.1f} MB and opens in "
              f"{time.monotonic() - started:.1f} s.\n")
        print_header(["While"], ["Frames a second", "Slowest frame (ms)"])
        for gesture, keys in GESTURES.items():
            frames = tab.evaluate(f"{FRAME_TIMES}({keys})")
            print_row(gesture, f"{1000 / statistics.mean(frames):.0f}", f"{max(frames):.0f}")


def main() -> None:
    print_header(["Run"], ["Events", "Verified a second", "Only read by Python, a second",
                           "Times faster than solving"])
    with scratch_sim(sys.argv[1]) as sim:
        for run in RUNS:
            time_verifying(sim, *run)
        time_page(sim, "the last run")
        if LARGEST_DAY.exists():
            sim.run("--cities", LARGEST_DAY, "--mech", "dispatch", "--clock", "work")
            time_page(sim, "Grubhub's largest day")


if __name__ == "__main__":
    main()
