"""Times the solvers beside their peers and against their targets. Prints Markdown.

Usage: solvers.py SIM [PART...]

A missed target is only reported. Optima that disagree end the benchmark with status 1.
"""
import csv
import json
import sys
from functools import partial
from statistics import median
from typing import Iterable, Optional, Sequence

import peers
from common import (ROOT, SHARED, TSPLIB, Run, Sim, Unavailable, duration, hardware, need,
                    print_header, print_row, scratch_sim)

sys.path.insert(0, str(ROOT / "tests/cli"))
from optima import BEST_KNOWN, TOURS, UNROUNDED  # noqa: E402

ALL_SHIFTS = range(130)
PROTOCOLS = ["auction_b", "cnp_b", "p2p_b"]
TOUR_FILES = ["att48", "eil51", "berlin52", "eil76", "pr76", "rat99", "kroD100", "ch130", "ch150"]
PEER_LIMIT_S = 5


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def agree(ours: float, theirs: float, what: object, tolerance: float = 1e-5) -> None:
    if abs(ours - theirs) > tolerance:
        sys.exit(f"the optima differ on {what}: {ours} here, {theirs} there")


def shifted(sim: Sim, mechanism: str, n: int, m: int, shifts: Iterable[int], limit_s: float,
            *options: object) -> list[Run]:
    return [sim.run("--cities", need(TSPLIB / "ch130.tsp"), "--mech", mechanism, "-n", n, "-m", m,
                    "--instance", shift, "--limit", limit_s, *options) for shift in shifts]


def times(runs: Sequence[Run]) -> list[float]:
    return [run["solver_cpu_s"] for run in runs]


def is_proven(run: Run) -> bool:
    return bool(run["status"] == "finished")


def proven(runs: Sequence[Run]) -> str:
    return f"{sum(map(is_proven, runs))} of {len(runs)}"


def gap(run: Run) -> float:
    if is_proven(run):
        return 0
    return float(run["total_length"] / run["bound"] - 1) if run["bound"] else float("inf")


def against_highs(sim: Sim, n: int, step: int, factor: int) -> None:
    """centr_b beside HiGHS, shifted ch130, m = 9"""
    runs = shifted(sim, "centr_b", n, 9, ALL_SHIFTS, 10)
    theirs = (peers.highs(n, 9, 0, ALL_SHIFTS[-1], 120) if step == 1 else
              [peers.highs(n, 9, shift, shift, PEER_LIMIT_S)[0] for shift in ALL_SHIFTS[::step]])
    solved = [(run, peer) for run, peer in zip(runs[::step], theirs) if peer is not None]
    for run, peer in solved:
        agree(run["total_length"], peer.total, f"n = {n}, shift {run['instance']}")
    if not solved:
        raise Unavailable("HiGHS solved nothing within its limit")
    # An unfinished shift counts as the slowest finished one, which can only flatter the peer.
    finished = [peer.cpu_s for _, peer in solved]
    peer_s = median(finished + [max(finished)] * (len(theirs) - len(finished)))
    ours = median(times(runs[::step]))
    met = peer_s >= factor * ours and all(map(is_proven, runs)) and max(times(runs)) <= 3
    print_header(["n", "Target"], ["Proven", "Median", "Slowest", "HiGHS finished",
                                   "Ours on its shifts", "HiGHS", "Ratio", ""])
    print_row(n, f"{factor} times faster; all proven in 3 s", proven(runs),
              duration(median(times(runs))), duration(max(times(runs))),
              f"{len(solved)} of {len(theirs)}", duration(ours), duration(peer_s),
              f"{peer_s / ours:.0f}", verdict(met))


def against_paper(sim: Sim) -> None:
    """centr_b beside the `paper` model, shifted ch130, m = 9, 5 shifts, limit 2 s"""
    print_header(["n"], ["`tuned`, median", "`paper`, median", "`paper` proven", "Ratio"])
    for n in [13, 19, 55]:
        tuned = shifted(sim, "centr_b", n, 9, ALL_SHIFTS[::30], 2)
        paper = shifted(sim, "centr_b", n, 9, ALL_SHIFTS[::30], 2, "--models", "paper")
        for ours, theirs in zip(tuned, paper):
            if is_proven(theirs) or theirs["total_length"] < ours["total_length"]:
                agree(ours["total_length"], theirs["total_length"], f"n = {n}")
        over = "" if 2 * sum(map(is_proven, paper)) > len(paper) else "over "
        print_row(n, duration(median(times(tuned))), over + duration(median(times(paper))),
                  proven(paper), f"{over}{median(times(paper)) / median(times(tuned)):,.0f}")


def against_glpk_example(sim: Sim) -> None:
    """centr_b beside GLPK's TSP example, m = 1, TSPLIB's distances"""
    program = peers.build_glpk_example(sim.folder)
    print_header(["File"], ["Optimum", "Ours, solver", "Ours, whole command", "Example", "Ratio"])
    for name in TOUR_FILES:
        file = need(TSPLIB / f"{name}.tsp")
        run = sim.run("--cities", file, "--mech", "centr_b", "-m", 1, "--distance", "tsplib")
        agree(run["total_length"], TOURS[file.name], name)
        peer = peers.glpk_example(program, file, PEER_LIMIT_S)
        if peer is not None:
            agree(run["total_length"], peer.total, name)
        over, peer_s = ("over ", PEER_LIMIT_S) if peer is None else ("", peer.cpu_s)
        print_row(name, TOURS[file.name], duration(run["solver_cpu_s"]),
                  duration(run["process"].cpu_s), over + duration(peer_s),
                  f"{over}{peer_s / run['process'].cpu_s:.1f}")


def known_optima(sim: Sim) -> None:
    """centr_b on TSPLIB files with unrounded distances"""
    print_header(["File", "Target"], ["m", "Total", "Proven", "Time", ""])
    for table, limit_s, target in [(UNROUNDED, 5, "proven"), (BEST_KNOWN, 60, "best known")]:
        for (name, m), total in table.items():
            run = sim.run("--cities", need(TSPLIB / name), "--mech", "centr_b", "-m", m,
                          "--limit", limit_s)
            reached = run["total_length"] <= total + 0.005
            if is_proven(run) and (table is UNROUNDED or not reached):
                agree(run["total_length"], total, f"{name}, m = {m}", 0.005)
            print_row(name.removesuffix(".tsp"), f"{target} in {limit_s} s", m,
                      f"{run['total_length']:.2f}", "yes" if is_proven(run) else "no",
                      duration(run["solver_cpu_s"]),
                      verdict(reached and (is_proven(run) or table is BEST_KNOWN)))


def large(sim: Sim) -> None:
    """centr_b on uniform instances, m = 9, limit 10 s"""
    print_header(["n", "Target"], ["Above its bound", "Peak memory", "Real time", ""])
    for n in [1200, 5000]:
        run = sim.run("--generate", "uniform", "--mech", "centr_b", "-n", n, "-m", 9, "--limit", 10)
        process = run["process"]
        met = gap(run) <= 0.03 and process.peak_mb < 300 and process.real_s <= 12
        print_row(f"{n:,}", "3 %, 300 MB, 12 s" if n == 1200 else "none",
                  f"{100 * gap(run):.2f} %", f"{process.peak_mb:.0f} MB", duration(process.real_s),
                  verdict(met) if n == 1200 else "")


def clusterings(sim: Sim, kind: str, n: int, target_s: int) -> None:
    """The clustering call, shifted ch130, m = 9"""
    print_header(["Mechanism", "Target"], ["n", "Proven", "Median", "Slowest", ""])
    diameters: dict[int, float] = {}
    for mechanism in [f"clusterr_{kind}", f"clusters_{kind}"]:
        # The clustering gets half of a run's limit.
        runs = shifted(sim, mechanism, n, 9, ALL_SHIFTS, 20)
        calls = [sim.sql("SELECT cpu_s, objective FROM solves WHERE run_id = ? "
                         "AND model = 'cluster'", run["run_id"])[0] for run in runs]
        for run, (_, diameter) in zip(runs, calls):
            if is_proven(run):
                agree(diameter, diameters.setdefault(run["instance"], diameter), mechanism)
        seconds = [call[0] for call in calls]
        print_row(mechanism, f"proven; median under {target_s} s", n, proven(runs),
                  duration(median(seconds)), duration(max(seconds)),
                  verdict(all(map(is_proven, runs)) and median(seconds) < target_s))


def published_selfish_runs(sim: Sim) -> list[Run]:
    with need(SHARED / "data/published_centr.csv").open() as lines:
        rows = {(int(row["m"]), int(row["n"]), int(row["instance"])): row
                for row in csv.DictReader(lines) if row["mechanism"] == "centr_s"}
    for m in sorted({key[0] for key in rows}):
        sizes = sorted({key[1] for key in rows if key[0] == m})
        sim.call("sweep", "--jobs", 1, "--cities", need(TSPLIB / "ch130.tsp"), "--mech", "centr_s",
                 "-m", m, "-n", ",".join(map(str, sizes)), "--instance", "0..129:10", "--limit", 2)
    runs = [json.loads(line) for line in
            sim.call("query", "--json", "SELECT * FROM runs").output.splitlines()]
    for run in runs:
        row = rows[run["m"], run["n"], run["instance"]]
        if row["proven"] == "1" and is_proven(run):
            agree(run["total_length"], int(row["total_floor"]) + 0.5, row, 0.5)
    return runs


def selfish_centre(sim: Sim) -> None:
    """centr_s, shifted ch130"""
    print_header(["Size", "Target"], ["Proven", "Median", "Slowest", "Widest gap", ""])

    def row(size: str, target: str, runs: list[Run], met: bool) -> None:
        print_row(size, target, proven(runs), duration(median(times(runs))),
                  duration(max(times(runs))), f"{100 * max(map(gap, runs)):.2f} %", verdict(met))

    runs = published_selfish_runs(sim)
    row("every published size", "proven in 1 s", runs,
        all(map(is_proven, runs)) and max(times(runs)) <= 1)
    runs = shifted(sim, "centr_s", 37, 9, ALL_SHIFTS[::2], 15)
    row("m = 9, n = 37", "proven; median under 10 s", runs,
        all(map(is_proven, runs)) and median(times(runs)) < 10)
    runs = shifted(sim, "centr_s", 55, 9, ALL_SHIFTS[::5], 60)
    row("m = 9, n = 55", "within 3 % in 60 s", runs, max(map(gap, runs)) <= 0.03)


def protocols(sim: Sim, n: int, target_s: int, instances: str, file: Optional[str]) -> None:
    """The protocols, m = 9, each row one sweep with one worker and the full log"""
    source = ["--cities", need(TSPLIB / file)] if file else ["--generate", "polar"]
    print_header(["Mechanism", "Instances"], ["Runs", "Median", "Target", "",
                                              "Outside solver calls (target 15 %)", ""])
    for mechanism in PROTOCOLS:
        sweep = sim.call("sweep", "--jobs", 1, "--log", "full", "--mech", mechanism, "-n", n,
                         "-m", 9, "--limit", "30m", "--instance", instances, *source)
        seconds, finished = zip(*sim.sql(
            "SELECT solver_cpu_s, status = 'finished' FROM runs WHERE mechanism = ?", mechanism))
        share = 1 - sum(seconds) / sweep.cpu_s
        typical = median(seconds) / (1 - share)
        print_row(mechanism, f"{file or 'polar'}, n = {n}", len(seconds), duration(typical),
                  f"{target_s} s", verdict(all(finished) and typical < target_s),
                  f"{100 * share:.1f} %", verdict(share < 0.15))


PARTS: dict[str, partial[None]] = {
    "highs55": partial(against_highs, n=55, step=1, factor=15),
    "highs109": partial(against_highs, n=109, step=20, factor=30),
    "paper": partial(against_paper),
    "tsp": partial(against_glpk_example),
    "optima": partial(known_optima),
    "large": partial(large),
    "protocols55": partial(protocols, n=55, target_s=1, instances="0..129:5", file="ch130.tsp"),
    "protocols121": partial(protocols, n=121, target_s=20, instances="0..4", file=None),
    "cluster_b": partial(clusterings, kind="b", n=121, target_s=1),
    "cluster_s": partial(clusterings, kind="s", n=55, target_s=10),
    "centr_s": partial(selfish_centre),
}


def main() -> None:
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(PARTS):
        sys.exit(f"{__doc__}\nThe parts are: {' '.join(PARTS)}")
    print(f"CPU time on one core of {hardware()}.")
    for name in sys.argv[2:] or PARTS:
        print(f"\n### {PARTS[name].func.__doc__} (`{name}`)\n")
        with scratch_sim(sys.argv[1]) as sim:
            try:
                PARTS[name](sim)
            except Unavailable as reason:
                print(f"\nLeft out: {reason}.")


if __name__ == "__main__":
    main()
