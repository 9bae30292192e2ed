"""Trains policy.py on some days, in this process, and then ranks it on others.

    python3 training.py
    sim report

It needs the module `mtsp_sim`, which `pip install .` takes from the source tree.
"""
from statistics import fmean
from typing import Any

from mtsp_sim import simulate
from policy import Chooser

DAY: dict[str, Any] = {"day": "4h", "size": 81, "salesmen": 3, "service": "2m", "clock": "work"}


def mean_score(weight: float) -> float:
    score = fmean(simulate(Chooser, params={"weight": weight}, instance=day, **DAY).score
                  for day in range(5))
    print(f"weight {weight}: {score:.0f} s")
    return score


best = min([-0.1, 0, 0.1, 0.3, 1], key=mean_score)
for day in range(100, 110):
    simulate(Chooser, params={"weight": best}, instance=day, db="sim.db", **DAY)
    for rival in "grab", "dispatch":
        simulate(rival, instance=day, db="sim.db", **DAY)
