"""Whole runs of the decentralised mechanisms, and of days."""
from statistics import median

from common import Sim, duration, print_header, print_row


def pairs(sim: Sim) -> None:
    """pair_b on 10 uniform instances, m = 9"""
    print_header(["Objective"], ["n", "Meetings at once", "CPU time"])
    sim.call("sweep", "--jobs", 1, "--mech", "pair_b", "--generate", "uniform", "-m", 9,
             "-n", "55,121", "--instance", "0..9", "--objective", "total,longest")
    for objective in ["total", "longest"]:
        for n in [55, 121]:
            at_once, cpu_s = (median(column) for column in zip(*sim.sql(
                "SELECT solver_time_s / virtual_time_s, solver_cpu_s FROM runs "
                "WHERE mechanism = 'pair_b' AND objective = ? AND n = ?", objective, n)))
            print_row(objective, n, f"{at_once:.1f}", duration(cpu_s))


def large_auctions(sim: Sim) -> None:
    """auction_b with many salesmen, polar, limit 2 s"""
    print_header(["n"], ["m", "Rounds", "Slowest allocate", "Settled", "CPU time", "Peak memory"])
    for n, m in [(601, 200), (1210, 90)]:
        run = sim.run("--mech", "auction_b", "-n", n, "-m", m, "--limit", 2)
        [(slowest, settled)] = sim.sql("SELECT max(cpu_s), sum(status = 'settled') FROM solves "
                                       "WHERE run_id = ? AND model = 'allocate'", run["run_id"])
        print_row(f"{n:,}", m, run["rounds"], duration(slowest), settled,
                  duration(run["process"].cpu_s), f"{run['process'].peak_mb:.0f} MB")


def days(sim: Sim) -> None:
    """Days under `longest`: uniform, 10 salesmen, 10 minutes of service"""
    print_header(["Mechanism"], ["Orders", "Day", "Busy", "CPU time", "Events", "Peak memory"])
    speed, service_s = 3600, 600
    for mechanism in ["centr_b", "pair_b"]:
        for orders, hours in [(300, 8), (3000, 80)]:
            run = sim.run("--mech", mechanism, "--generate", "uniform", "-n", orders + 1, "-m", 10,
                          "--objective", "longest", "--day", f"{hours}h", "--ends", "anywhere",
                          "--service", service_s, "--travel-speed", speed)
            busy_s = orders * service_s + 3600 * run["total_length"] / speed
            print_row(mechanism, f"{orders:,}", f"{hours} h",
                      f"{10 * busy_s / run['virtual_time_s']:.0f} %",
                      duration(run["process"].cpu_s), f"{run['events']:,}",
                      f"{run['process'].peak_mb:.0f} MB")
