"""Compares the tuned models' optima with HiGHS's, on seeded instances too large for brute force.

usage: exact.py SIM [FIRST_SEED LAST_SEED]
"""
import itertools
import math
import random
import sys
from collections import Counter
from typing import Callable

import highs_models
from common import Run, Sim, print_header, print_row, scratch_sim
from highs_models import Matrix

SHAPES = ["uniform", "clusters", "lattice", "rounded", "manhattan", "remote depot", "one-way",
          "arbitrary"]
LIMIT_S = 20


def distances(shape: str, n: int, chance: random.Random) -> Matrix:
    if shape == "lattice":
        points = [(chance.randrange(7) * 10.0, chance.randrange(7) * 10.0) for _ in range(n)]
    elif shape == "clusters":
        centres = [(chance.uniform(0, 100), chance.uniform(0, 100)) for _ in range(5)]
        points = [(chance.gauss(x, 5), chance.gauss(y, 5)) for x, y in chance.choices(centres, k=n)]
    else:
        points = [(chance.uniform(0, 100), chance.uniform(0, 100)) for _ in range(n)]
    if shape == "remote depot":
        points[0] = (-300, 50)
    d = [[0.0] * n for _ in range(n)]
    for a, b in itertools.combinations(range(n), 2):
        d[a][b] = d[b][a] = {
            "rounded": round(math.dist(points[a], points[b]) / 3),
            "manhattan": sum(abs(p - q) for p, q in zip(points[a], points[b])),
            "arbitrary": chance.uniform(0, 100),
        }.get(shape, math.dist(points[a], points[b]))
        if shape == "one-way":
            d[a][b] *= chance.uniform(0.7, 1.4)
    return d


def run(sim: Sim, d: Matrix, mechanism: str, m: int, limit_s: float = LIMIT_S) -> Run:
    path = sim.folder / "matrix.tsp"
    path.write_text(f"TYPE: ATSP\nDIMENSION: {len(d)}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
                    "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
                    + "\n".join(" ".join(map(repr, row)) for row in d) + "\nEOF\n")
    return sim.run("--cities", path, "--mech", mechanism, "-m", m, "--clock", "work",
                   "--limit", limit_s)


def first_optimum(sim: Sim, stored: Run, model: str) -> float:
    """Of the central authority or salesman 0. NaN if the call was not proven in time."""
    rows = sim.sql("SELECT objective, status FROM solves WHERE run_id = ? AND model = ? AND "
                   "agent <= 0 ORDER BY call", stored["run_id"], model)
    return float(rows[0][0]) if rows and rows[0][1] == "optimal" else math.nan


def endowment_sizes(n: int, m: int) -> list[int]:
    return [len(range(1 + s, n, m)) for s in range(m)]


def verdict(ours: float, theirs: Callable[[], float]) -> str:
    if math.isnan(ours):
        return "unproven"
    # HiGHS stops within an absolute gap of 1e-6.
    return "equal" if abs(ours - theirs()) < 1e-5 else "different"


def check_mtsp(sim: Sim, shape: str, chance: random.Random) -> str:
    d = distances(shape, chance.randint(20, 45), chance)
    m = chance.choice([1, 2, 3, 5, 9])
    return verdict(first_optimum(sim, run(sim, d, "centr_b", m), "mtsp"),
                   lambda: highs_models.shortest_routes(d, range(1, len(d)), m))


def check_offer(sim: Sim, shape: str, chance: random.Random) -> str:
    d = distances(shape, chance.randint(30, 70), chance)
    return verdict(first_optimum(sim, run(sim, d, "auction_s", 2, 0.1), "offer"),
                   lambda: highs_models.shortest_routes(d, range(1, len(d), 2), 1, drop_one=True))


def check_mtsp_s(sim: Sim, shape: str, chance: random.Random) -> str:
    d = distances(shape, chance.randint(14, 20), chance)
    m = chance.randint(math.ceil((len(d) - 1) / 4), 7)
    return verdict(first_optimum(sim, run(sim, d, "centr_s", m), "mtsp_s"),
                   lambda: highs_models.shortest_sized_routes(d, endowment_sizes(len(d), m)))


def check_cluster(sim: Sim, shape: str, chance: random.Random) -> str:
    d = distances(shape, chance.randint(16, 30), chance)
    m = chance.randint(2, 4)
    sizes = chance.choice([None, endowment_sizes(len(d), m)])
    ours = first_optimum(sim, run(sim, d, "clusterr_s" if sizes else "clusterr_b", m), "cluster")
    return verdict(ours, lambda: -1 if highs_models.can_cluster_below(d, ours, m, sizes) else ours)


def main() -> None:
    if len(sys.argv) not in (2, 4):
        sys.exit(__doc__)
    first, last = map(int, sys.argv[2:] or ["0", "39"])
    checks = {"mtsp": check_mtsp, "offer": check_offer, "mtsp_s": check_mtsp_s,
              "cluster": check_cluster}
    wrong = []
    print_header(["Model"], ["Equal", "Different", "Not proven in time"])
    for model, check in checks.items():
        verdicts: Counter[str] = Counter()
        with scratch_sim(sys.argv[1]) as sim:
            for seed in range(first, last + 1):
                found = check(sim, SHAPES[seed % len(SHAPES)], random.Random(seed))
                verdicts[found] += 1
                wrong += [f"{model} at seed {seed}"] * (found == "different")
        print_row(f"`{model}`", verdicts["equal"], verdicts["different"], verdicts["unproven"])
        if not verdicts["equal"] + verdicts["different"]:
            sys.exit(f"No call of {model} was proven in time, so none was compared")
    if wrong:
        sys.exit("The optima differ for " + ", ".join(wrong))


if __name__ == "__main__":
    main()
