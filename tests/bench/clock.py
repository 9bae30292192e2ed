"""How well the work clock tracks CPU time, for each model of each family. Prints Markdown.

Usage: clock.py SIM
"""
import statistics
import sys

from common import Sim, duration, hardware, print_header, print_row, scratch_sim

CENTRAL = "centr_b,centr_s,clusterr_b,clusterr_s"
PROTOCOLS = "auction_b,auction_s,cnp_b,p2p_s,pair_b,ssi_b"
SEEDS = 4

# Family, mechanisms, n, m, the limit, and any other options.
WORKLOADS = [
    ("tuned", CENTRAL, 13, 3, "1s"),
    ("tuned", CENTRAL, 22, 9, "1s"),
    ("tuned", CENTRAL, 41, 2, "0.5s"),
    ("tuned", CENTRAL, 55, 9, "0.5s"),
    ("tuned", CENTRAL, 121, 9, "0.5s"),
    ("tuned", CENTRAL, 500, 20, "0.3s"),
    ("tuned", PROTOCOLS, 31, 2, "1s"),
    ("tuned", PROTOCOLS, 55, 9, "1s"),
    ("tuned", PROTOCOLS, 121, 9, "20ms"),
    ("tuned", "auction_b,auction_s", 121, 40, "20ms"),
    ("tuned", "centr_b,centr_s,pair_b", 31, 4, "1s", "--objective", "longest"),
    ("tuned", "centr_b,centr_s", 400, 9, "0.5s", "--objective", "longest"),
    ("tuned", "centr_b,pair_b", 61, 4, "1s", "--objective", "longest", "--day", "1h"),
    ("tuned", "live", 121, 6, "1s", "--day", "2h", "--service", "3m", "--pickups", "4"),
    ("paper", CENTRAL, 7, 2, "0.2s"),
    ("paper", CENTRAL, 12, 3, "0.2s"),
    ("paper", CENTRAL, 28, 9, "0.3s"),
    ("paper", CENTRAL, 55, 9, "0.4s"),
    ("paper", PROTOCOLS, 11, 2, "0.1s"),
    ("paper", PROTOCOLS, 21, 2, "0.1s"),
    ("paper", PROTOCOLS, 28, 9, "20ms"),
]
PLANNERS_MODELS = ["route", "offer", "mtsp", "mtsp_s", "cluster", "allocate", "assign", "insert"]
MODELS = {"tuned": [*PLANNERS_MODELS, "schedule"], "paper": PLANNERS_MODELS}


def run_workloads(sim: Sim) -> None:
    for family, mechanisms, n, m, limit, *more in WORKLOADS:
        for seed in range(SEEDS):
            sim.call("run", "--clock", "work", "--models", family, "--mech", mechanisms,
                     "--generate", ["polar", "uniform"][seed % 2], "--instance", seed,
                     "-n", n, "-m", m, "--limit", limit, *more)


def print_ratios(sim: Sim) -> None:
    print_header(["Family", "Model"], ["Calls", "Within a factor of 2", "First decile", "Median",
                                       "Ninth decile"])
    for family, models in MODELS.items():
        for model in models:
            # A call that the limit cuts is shown as ending there, so a short one tells nothing.
            ratios = [row[0] for row in sim.sql(
                "SELECT (end_s - start_s) / cpu_s FROM solves JOIN runs USING (run_id) "
                "WHERE models = ? AND model = ? AND cpu_s > 0 "
                "AND (solves.status <> 'limit' OR end_s - start_s > 0.1)", family, model)]
            deciles = statistics.quantiles(ratios, n=10, method="inclusive")
            within = sum(0.5 <= ratio <= 2 for ratio in ratios) / len(ratios)
            print_row(family, model, f"{len(ratios):,}", f"{100 * within:.1f} %",
                      *(f"{deciles[i]:.2f}" for i in (0, 4, 8)))


def print_overruns(sim: Sim) -> None:
    """The CPU time that the largest published models take past a limit on the CPU clock."""
    print_header(["`paper`, n = 121, limit 1 s"], ["Overrun, m = 9", "Overrun, m = 20"])
    for mechanism, limit in [("centr_b", 1), ("centr_s", 1), ("clusterr_s", 2)]:
        runs = [sim.run("--models", "paper", "--mech", mechanism, "-n", 121, "-m", m,
                        "--limit", limit) for m in (9, 20)]
        calls = [sim.sql("SELECT model, cpu_s FROM solves WHERE run_id = ? ORDER BY call",
                         run["run_id"])[0] for run in runs]
        print_row(calls[0][0], *(duration(cpu_s - 1) for _, cpu_s in calls))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(f"Counted work divided by CPU time, on {hardware()}.\n")
    with scratch_sim(sys.argv[1]) as sim:
        run_workloads(sim)
        print_ratios(sim)
        print()
        print_overruns(sim)


if __name__ == "__main__":
    main()
