"""Times the solvers and mechanisms beside their peers. Prints Markdown.

Usage: solvers.py SIM [PART...]

Optima that disagree end the benchmark with status 1.
"""
import sys
from typing import Callable

from common import Sim, Unavailable, hardware, scratch_sim
import live
import longest
import markets
import totals

PARTS: dict[str, Callable[[Sim], None]] = {
    "highs": totals.against_highs,
    "paper": totals.against_paper,
    "tsp": totals.against_glpk_example,
    "optima": totals.known_optima,
    "large": totals.large,
    "first": totals.first_plans,
    "others": totals.other_models,
    "longest": longest.against_best_known,
    "ortools": longest.against_or_tools,
    "pairs": markets.pairs,
    "auctions": markets.large_auctions,
    "days": markets.days,
    "grubhub": live.grubhub,
    "waits": live.waits,
    "long": live.long_days,
    "faults": live.faults,
}


def main() -> None:
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(PARTS):
        sys.exit(f"{__doc__}\nThe parts are: {' '.join(PARTS)}")
    print(f"CPU time on one core of {hardware()}.")
    for name in sys.argv[2:] or PARTS:
        print(f"\n### {PARTS[name].__doc__} (`{name}`)\n")
        with scratch_sim(sys.argv[1]) as sim:
            try:
                PARTS[name](sim)
            except Unavailable as reason:
                print(f"\nLeft out: {reason}.")


if __name__ == "__main__":
    main()
