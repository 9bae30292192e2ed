"""Whole runs of the decentralised mechanisms, and of days."""
from statistics import median

import peers
from common import Sim, duration, percent, print_header, print_row, scratch_sim


def against_other_build(sim: Sim) -> None:
    """Sweeps of 10 polar instances with the full log, m = 9, beside another build of `sim`"""
    print_header(["Mechanism"], ["n", "A run here", "A run there", "Ratio", "Equal totals"])
    with scratch_sim(peers.other_sim()) as other:
        for mechanism, n in [("auction_b", 55), ("cnp_b", 55), ("auction_b", 121), ("cnp_b", 121)]:
            ours, theirs = (each.call("sweep", "--jobs", 1, "--log", "full", "--mech", mechanism,
                                      "-n", n, "-m", 9, "--instance", "0..9").cpu_s / 10
                            for each in (sim, other))
            totals = (each.sql("SELECT total_length FROM runs WHERE mechanism = ? AND n = ? "
                               "ORDER BY instance", mechanism, n) for each in (sim, other))
            equal = sum(abs(here - there) < 1e-6 for (here,), (there,) in zip(*totals))
            print_row(mechanism, n, duration(ours), duration(theirs), f"{theirs / ours:.1f}",
                      f"{equal} of 10")


def pairs(sim: Sim) -> None:
    """pair_b beside centr_b, 10 uniform instances, m = 9"""
    print_header(["Objective"], ["n", "Above the centre, median", "Meetings at once", "CPU time"])
    sim.call("sweep", "--jobs", 1, "--mech", "centr_b,pair_b", "--generate", "uniform", "-m", 9,
             "-n", "55,121", "--instance", "0..9", "--objective", "total,longest")
    for objective in ["total", "longest"]:
        for n in [55, 121]:
            ratio, at_once, cpu_s = (median(column) for column in zip(*sim.sql(
                "SELECT ratio, solver_time_s / virtual_time_s, solver_cpu_s FROM ratios "
                "WHERE mechanism = 'pair_b' AND objective = ? AND n = ?", objective, n)))
            print_row(objective, n, percent(ratio - 1), f"{at_once:.1f}", duration(cpu_s))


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
