"""Runs the example studies, and prints the tables of docs/findings.md as Markdown.

Each part keeps a database in the given folder, so an interrupted command resumes. Delete the
folder after changing the program.
"""
import argparse
import csv
import json
import math
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable, Iterable

from common import (ROOT, SHARED, TSPLIB, Run, Sim, Unavailable, duration, hardware, need,
                    print_header, print_row)

CENTRE = "centr_b"
CLUSTERINGS = ["clusterr_b", "clusters_b"]
PROTOCOLS = ["auction_b", "cnp_b", "p2p_b"]
OTHERS = [*PROTOCOLS, *CLUSTERINGS, "norealloc"]

# Median / ninth decile, from section 3.1 of Moyaux, arXiv:2203.05219. For m = 2 it gives the level
# that the curves reach; for norealloc at m = 9 its figure is right and its text is not.
PUBLISHED = {
    9: {"auction_b": "1.25 / 1.38", "cnp_b": "1.45 / 1.65", "p2p_b": "1.35 / 1.50",
        **dict.fromkeys(CLUSTERINGS, "1.45 / 1.68"), "norealloc": "2.60 / 2.78"},
    2: {**dict.fromkeys(PROTOCOLS, "1.10 / 1.20"), **dict.fromkeys(CLUSTERINGS, "1.17 / 1.30"),
        "norealloc": "1.40 / 1.50"},
}

# The tuned centre is done long before the shortest published limit.
SHORT_LIMITS = "100us,300us,1ms,2ms,3ms,10ms,30ms,100ms,300ms"

# What is scaled down to fit the time. docs/findings.md lists the same.
PAPER_SIZES = range(55, 122, 9)
PAPER_INSTANCES = 6
PAPER_LIMITS = "10ms,100ms,1s,2s,5s"

Rows = dict[str, Run]


class Study:
    """One part's database. `most` caps the number of instances, for a trial."""

    def __init__(self, program: str, folder: Path, most: int) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.sim = Sim(program, folder)
        self.most = most

    def sweep(self, example: str, instances: int, *options: str) -> None:
        command = [self.sim.program, "sweep", str(ROOT / "examples" / example), *options,
                   f"--instance=0..{min(instances, self.most) - 1}", f"--db={self.sim.database}"]
        if subprocess.run(command, stdout=sys.stderr).returncode != 0:
            sys.exit(f"failed: {' '.join(command)}")

    def report(self, by: str, *options: str) -> dict[float, Rows]:
        """The rows of `sim report`, by one setting and then by mechanism."""
        groups: dict[float, Rows] = {}
        report = self.sim.call("report", "--json", f"--instance=0..{self.most - 1}", *options)
        for line in report.output.splitlines():
            row = json.loads(line)
            groups.setdefault(row[by], {})[row["mechanism"]] = row
        return dict(sorted(groups.items()))

    def print_limited(self, condition: str) -> None:
        counts = self.sim.sql(f"""
            SELECT mechanism, n, sum(status = 'limit') AS cut, count(*) FROM runs
            WHERE status != 'failed' AND {condition} GROUP BY 1, 2 HAVING cut > 0""")
        listed = "; ".join(f"{name} at n = {n}, {cut} of {runs}" for name, n, cut, runs in counts)
        print(f"\nRuns that reached their limit: {listed or 'none'}.")


def heading(text: str) -> None:
    print(f"\n### {text}\n")


def quantiles(row: Run) -> str:
    return f"{row['median']:.3f} / {row['decile9']:.3f}"


def medians(rows: Rows, names: Iterable[str]) -> list[str]:
    values = [rows.get(name, {}).get("median") for name in names]
    return ["-" if value is None else f"{value:.3f}" for value in values]


def centre_place(rows: Rows) -> str:
    """By the median ratios as they are printed."""
    ratios = [float(text) for text in medians(rows, OTHERS) if text != "-"]
    ahead = sum(ratio < 1 for ratio in ratios)
    behind = sum(ratio > 1 for ratio in ratios)
    if ahead and behind:
        return f"{ahead + 1} of {len(ratios) + 1}"
    return "worst" if ahead else "best" if behind else "all equal"


def print_places(label: str, groups: dict[float, Rows]) -> None:
    print_header([label, "The centre is"], OTHERS)
    for seconds, rows in groups.items():
        print_row(f"{seconds:.10g} s" if seconds >= 1 or seconds == 0 else duration(seconds),
                  centre_place(rows), *medians(rows, OTHERS))


def experiment_1(study: Study) -> None:
    study.sweep("experiment-1.ini", 130, f"--cities={need(TSPLIB / 'ch130.tsp')}")
    for m, published in PUBLISHED.items():
        heading(f"Experiment 1, m = {m}")
        groups = study.report("n", f"--salesmen={m}")
        print_header(["n"], OTHERS)
        for n, rows in groups.items():
            print_row(n, *(quantiles(rows[name]) for name in OTHERS))
        print_row("Published, " + ("n = 55" if m == 9 else "large n"),
                  *(published[name] for name in OTHERS))
        print(f"\nRanking at n = {max(groups)}: {groups[max(groups)][CENTRE]['ranking']}.")
        study.print_limited(f"m = {m}")


def experiment_2(study: Study) -> None:
    study.sweep("experiment-2.ini", 26)
    study.sweep("experiment-2.ini", 26, f"--limit={SHORT_LIMITS}",
                "--mech=" + ",".join(CLUSTERINGS))
    heading("Experiment 2, tuned models")
    limits = [limit for limit, in study.sim.sql("SELECT DISTINCT limit_s FROM runs")]
    groups = study.report("limit_s", "--limits=" + ",".join(map(repr, limits)))
    shown: dict[float, Rows] = {}
    for limit, rows in groups.items():
        if not shown or medians(rows, OTHERS) != medians(shown[max(shown)], OTHERS):
            shown[limit] = rows
    print_places("Limit", shown)
    print(f"\nOf the {len(groups)} limits, those with the same medians as the one before are left "
          f"out. Ranking at {max(groups):g} s: {groups[max(groups)][CENTRE]['ranking']}.\n")
    print_header(["With time enough"], ["Ratio", "Mean virtual time", "Mean messages"])
    for name in [CENTRE, *OTHERS]:
        [(seconds, messages)] = study.sim.sql(
            "SELECT avg(virtual_time_s), avg(messages) FROM runs"
            " WHERE mechanism = ? AND limit_s = ? AND status != 'failed'", name, max(groups))
        print_row(name, quantiles(groups[max(groups)][name]), duration(seconds), f"{messages:.0f}")
    study.print_limited(f"limit_s = {max(groups)}")


def paper_models(study: Study) -> None:
    """The centre can be the best in the median only if it finds a plan on most instances. So it
    alone tries ever larger sizes, and the others run at the largest where it does."""
    longest = PAPER_LIMITS.split(",")[-1]

    def sweep(size: int, limits: str, mechanisms: Iterable[str]) -> None:
        study.sweep("experiment-2.ini", PAPER_INSTANCES, "--models=paper", f"--size={size}",
                    f"--limit={limits}", "--mech=" + ",".join(mechanisms))

    heading(f"Experiment 2, paper models: the centre within {longest}")
    print_header(["n"], ["Instances with a plan", "First plan, median"])
    largest = 0
    for size in PAPER_SIZES:
        sweep(size, longest, [CENTRE])
        firsts = [math.inf if first is None else first for first, in study.sim.sql("""
            SELECT (SELECT min(time_s) FROM progress WHERE run_id = runs.run_id AND time_s > 0)
            FROM runs WHERE mechanism = ? AND n = ? AND status != 'failed'""", CENTRE, size)]
        median = statistics.median(firsts)
        print_row(size, f"{sum(map(math.isfinite, firsts))} of {len(firsts)}",
                  duration(median) if math.isfinite(median) else "-")
        if math.isinf(median):
            break
        largest = size
    if largest > 0:
        sweep(largest, longest, [*PROTOCOLS, "norealloc"])
        sweep(largest, PAPER_LIMITS, CLUSTERINGS)
        heading(f"Experiment 2, paper models, n = {largest}")
        print_places("Limit", study.report("limit_s", f"--size={largest}",
                                           f"--limits={PAPER_LIMITS}"))


def latency(study: Study) -> None:
    study.sweep("latency.ini", 26)
    heading("Latency")
    groups = study.report("latency_s")
    print_places("Latency", groups)
    print()
    print_header(["Latency", "Ranking"], [])
    for seconds, rows in groups.items():
        print_row(duration(seconds) if seconds > 0 else "0 s", rows[CENTRE]["ranking"])


def published_selfish() -> dict[tuple[str, int, int], str]:
    figures: dict[tuple[str, int, int], list[str]] = {}
    with need(SHARED / "data/published_curves.csv").open() as file:
        for row in sorted(csv.DictReader(file), key=lambda row: row["quantile"]):
            key = (row["mechanism"], int(row["m"]), int(row["n"]))
            figures.setdefault(key, []).append(f"{float(row['ratio']):.3f}")
    return {key: " / ".join(pair) for key, pair in figures.items()}


def selfish(study: Study) -> None:
    published = published_selfish()
    cities = f"--cities={need(TSPLIB / 'ch130.tsp')}"
    study.sweep("selfish.ini", 130, cities, "--mech=selfish")
    heading("Selfish salesmen")
    print_header(["m, n", "Mechanism"], ["Measured", "Published"])
    for m, n in study.sim.sql("SELECT DISTINCT m, n FROM runs ORDER BY 1 DESC, 2"):
        [rows] = study.report("n", f"--salesmen={m}", f"--size={n}").values()
        for name, row in rows.items():
            if name != CENTRE:
                print_row(f"{m}, {n}", name, quantiles(row), published.get((name, m, n), "-"))
    study.print_limited("1")


PARTS: dict[str, Callable[[Study], None]] = {
    "experiment-1": experiment_1, "experiment-2": experiment_2, "paper": paper_models,
    "latency": latency, "selfish": selfish,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sim")
    parser.add_argument("folder", type=Path)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--instances", type=int, default=130, help="at most this many, for a trial")
    arguments = parser.parse_intermixed_args()
    if not set(arguments.parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    trial = f"; a trial on at most {arguments.instances} instances" * (arguments.instances < 130)
    print(f"Measured on {hardware()}{trial}.")
    for name in arguments.parts or PARTS:
        started = time.monotonic()
        try:
            PARTS[name](Study(arguments.sim, arguments.folder / name, arguments.instances))
        except Unavailable as reason:
            print(f"\nLeft out {name}: {reason}.")
        sys.stdout.flush()
        print(f"{name} took {time.monotonic() - started:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
