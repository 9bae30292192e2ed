"""The central authority's solvers for the least total, and her clusterings."""
from statistics import median
from typing import Iterable

import peers
from common import (TSPLIB, Run, Sim, agree, duration, is_proven, need, percent, print_header,
                    print_row, proven, times)
from optima import BEST_KNOWN, TOURS, UNROUNDED

ALL_SHIFTS = range(130)
TOUR_FILES = ["att48", "eil51", "berlin52", "eil76", "pr76", "rat99", "kroD100", "ch130", "ch150"]
PEER_LIMIT_S = 5


def shifted(sim: Sim, mechanism: str, n: int, m: int, shifts: Iterable[int], limit_s: float,
            *options: object) -> list[Run]:
    return [sim.run("--cities", need(TSPLIB / "ch130.tsp"), "--mech", mechanism, "-n", n, "-m", m,
                    "--instance", shift, "--limit", limit_s, *options) for shift in shifts]


def gap(run: Run) -> float:
    if is_proven(run):
        return 0
    return float(run["total_length"] / run["bound"] - 1) if run["bound"] else float("inf")


def against_highs(sim: Sim) -> None:
    """centr_b beside HiGHS, shifted ch130, m = 9"""
    print_header(["n"], ["Instances", "Proven", "`sim`, median", "HiGHS, median", "Ratio"])
    for n, shifts in [(55, ALL_SHIFTS[::2]), (109, ALL_SHIFTS[::20])]:
        runs = shifted(sim, "centr_b", n, 9, shifts, 10)
        theirs = [peers.highs(TSPLIB / "ch130.tsp", n, 9, shift) for shift in shifts]
        for run, peer in zip(runs, theirs):
            agree(run["total_length"], peer.length, f"n = {n}, shift {run['instance']}")
        ours, peer_s = median(times(runs)), median(peer.cpu_s for peer in theirs)
        print_row(n, len(runs), proven(runs), duration(ours), duration(peer_s),
                  f"{peer_s / ours:.0f}")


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
    print_header(["File"], ["Optimum", "`sim`, solver", "`sim`, whole command", "Example", "Ratio"])
    for name in TOUR_FILES:
        file = need(TSPLIB / f"{name}.tsp")
        run = sim.run("--cities", file, "--mech", "centr_b", "-m", 1, "--distance", "tsplib")
        agree(run["total_length"], TOURS[file.name], name)
        peer = peers.glpk_example(program, file, PEER_LIMIT_S)
        if peer is not None:
            agree(run["total_length"], peer.length, name)
        over, peer_s = ("over ", PEER_LIMIT_S) if peer is None else ("", peer.cpu_s)
        print_row(name, TOURS[file.name], duration(run["solver_cpu_s"]),
                  duration(run["process"].cpu_s), over + duration(peer_s),
                  f"{over}{peer_s / run['process'].cpu_s:.1f}")


def known_optima(sim: Sim) -> None:
    """centr_b on TSPLIB files with unrounded distances"""
    print_header(["File"], ["m", "Total", "Published", "Proven", "Time"])
    for (name, m), total in (UNROUNDED | BEST_KNOWN).items():
        run = sim.run("--cities", need(TSPLIB / name), "--mech", "centr_b", "-m", m)
        if is_proven(run):
            agree(run["total_length"], total, f"{name}, m = {m}", 0.005)
        print_row(name, m, f"{run['total_length']:.2f}", total, "yes" if is_proven(run) else "no",
                  duration(run["solver_cpu_s"]))


def large(sim: Sim) -> None:
    """centr_b on large uniform instances, m = 9, limit 10 s"""
    print_header(["n"], ["Within twice its bound after", "Above its bound", "Peak memory"])
    for n in [1200, 5000, 10000]:
        run = sim.run("--generate", "uniform", "--mech", "centr_b", "-n", n, "-m", 9, "--limit", 10)
        [(first_s,)] = sim.sql("SELECT min(time_s) FROM progress WHERE run_id = ? AND "
                               "total_length < ?", run["run_id"], 2 * run["bound"])
        print_row(f"{n:,}", duration(first_s), percent(gap(run)),
                  f"{run['process'].peak_mb:.0f} MB")


def first_plans(sim: Sim) -> None:
    """The total of centr_b over that of centr_s at short limits, 9 polar instances, m = 9"""
    limits = ["0.5ms", "1ms", "3ms", "10ms", "30ms", "100ms"]
    print_header(["n"], limits)
    for n in [121, 1000, 10000]:
        def total(mechanism: str, limit: str, seed: int) -> float:
            return float(sim.run("--mech", mechanism, "-n", n, "-m", 9, "--instance", seed,
                                 "--limit", limit, "--log", "summary")["total_length"])
        ratios = (median(total("centr_b", limit, seed) / total("centr_s", limit, seed)
                         for seed in range(9)) for limit in limits)
        print_row(f"{n:,}", *(f"{ratio:.2f}" for ratio in ratios))


def other_models(sim: Sim) -> None:
    """The central authority's other calls, 26 shifts of ch130, m = 9"""
    print_header(["Mechanism"], ["n", "Proven", "Median", "Slowest"])
    for mechanism, n, *options in [
            ("centr_b", 121, "--starts", "own"),
            ("centr_b", 121, "--starts", "own", "--ends", "anywhere"),
            ("centr_s", 55), ("clusterr_b", 121), ("clusterr_s", 55)]:
        runs = shifted(sim, str(mechanism), int(str(n)), 9, ALL_SHIFTS[::5], 60, *options)
        seconds = [sim.sql("SELECT cpu_s FROM solves WHERE run_id = ? AND agent = -1",
                           run["run_id"])[0][0] for run in runs]
        print_row(" ".join(map(str, [mechanism, *options])), n, proven(runs),
                  duration(median(seconds)), duration(max(seconds)))
