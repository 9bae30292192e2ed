"""The central authority's solver for the longest route, against the best values known."""
import math
import sys
from statistics import mean

import peers
from common import (TSPLIB, Run, Sim, agree, coordinates, duration, need, percent, print_header,
                    print_row, times)
from optima import LONGEST

LARGEST = "rat783.tsp"
PEER_FILES = ["eil51.tsp", "berlin52.tsp", "eil76.tsp", "rat99.tsp", "ch150.tsp"]


def solve(sim: Sim, name: str, m: int, *options: object) -> Run:
    """A run whose routes have been checked from the coordinates."""
    run = sim.run("--cities", need(TSPLIB / name), "-m", m, "--mech", "centr_b",
                  "--objective", "longest", *options)
    points = coordinates(TSPLIB / name)
    if sorted(sum(run["routes"], [])) != list(range(1, len(points))):
        sys.exit(f"the routes of {name}, m = {m} are no plan")
    lengths = [sum(math.dist(points[a], points[b]) for a, b in zip([0, *route], [*route, 0]))
               for route in run["routes"]]
    agree(run["longest_route"], max(lengths), f"{name}, m = {m}")
    return {**run, "name": name, "excess": max(lengths) / LONGEST[name][m] - 1}


def against_best_known(sim: Sim) -> None:
    """The longest route of centr_b above the best known"""
    small = [name for name in LONGEST if len(coordinates(TSPLIB / name)) <= 100]
    middling = [name for name in LONGEST if name not in small and name != LARGEST]
    print_header(["Cities", "Options"], ["Cases", "Mean", "Worst", "Slowest"])
    beaten = []
    for label, names, options in [
            ("51 to 100", small, ""), ("150 to 318", middling, ""),
            ("51 to 318", small + middling, "--effort 100 --limit 10s"),
            ("783", [LARGEST], "--limit 15s")]:
        runs = [solve(sim, name, m, *options.split()) for name in names for m in LONGEST[name]]
        excesses = [run["excess"] for run in runs]
        print_row(label, options and f"`{options}`", len(runs), percent(mean(excesses)),
                  percent(max(excesses)), duration(max(times(runs))))
        beaten += [run for run in runs
                   if run["longest_route"] < LONGEST[run["name"]][run["m"]] - 0.001]
    for run in beaten:
        print(f"\nBetter than the best known: {run['name']}, m = {run['m']}, "
              f"{run['longest_route']:.3f}, with the routes {run['routes']}")


def against_or_tools(sim: Sim) -> None:
    """The longest route above the best known: centr_b beside OR-Tools"""
    print_header(["File"], ["m", "`sim`, 0.1 s", "OR-Tools, 10 s"])
    for name in PEER_FILES:
        for m in [3, 5]:
            theirs = peers.or_tools(need(TSPLIB / name), m, 10).length / LONGEST[name][m] - 1
            ours = solve(sim, name, m, "--limit", 0.1)["excess"]
            print_row(name, m, percent(ours), percent(theirs))
