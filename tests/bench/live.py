"""Live days: Grubhub's beside published dispatchers, and generated ones beside the planners."""
import os
import statistics
from pathlib import Path
from typing import Sequence

from common import SHARED, Run, Sim, duration, need, print_header, print_row

GRUBHUB = Path(os.environ.get("MTSP_GRUBHUB", SHARED / "data/grubhub"))
FULL_DAYS = [f"{day}o100t100s1p100" for day in range(10)]
LARGEST_DAY = GRUBHUB / FULL_DAYS[7]
VARIANTS = [f"0{half}50t{travel}s{shifts}p{preparation}" for half in "or" for travel in (100, 75)
            for shifts in (1, 2) for preparation in (100, 125)]
CONTESTANTS = ["dispatch", "dispatch --idle stay", "dispatch --idle stay --period 5m", "tender",
               "tender --idle stay", "grab", "grab --idle stay"]
FAULTS = ["", "--latency 5s", "--loss 0.3", "--loss 0.8", "--offline 0.2",
          "--ca-offline 0.3 --spell 20m", "--range 300", "--range 150", "--mtbf 12h"]
PLANNERS = ["norealloc", "centr_b", "pair_b", "ssi_b", "auction_b"]


def click_to_door(runs: Sequence[Run]) -> str:
    """In minutes. It ends halfway through the stay at the door."""
    return f"{statistics.mean(run['mean_wait_s'] + run['service_s'] / 2 for run in runs) / 60:.2f}"


def run_days(sim: Sim, contestant: str, days: Sequence[str]) -> list[Run]:
    return [sim.run("--cities", need(GRUBHUB / day), "--mech", *contestant.split(),
                    "--clock", "work") for day in days]


def grubhub(sim: Sim) -> None:
    """Grubhub's ten days, and the 16 variants of the first"""
    print_header(["Dispatcher"], ["Minutes", "Missed", "km", "CPU time", "Peak memory",
                                  "Minutes, variants"])
    for contestant in CONTESTANTS:
        runs = run_days(sim, contestant, FULL_DAYS)
        print_row(f"`{contestant}`", click_to_door(runs), sum(run["missed"] for run in runs),
                  f"{sum(run['total_length'] for run in runs) / 1000:,.0f}",
                  duration(sum(run["process"].cpu_s for run in runs)),
                  f"{max(run['process'].peak_mb for run in runs):.0f} MB",
                  click_to_door(run_days(sim, contestant, VARIANTS)))
    print_row("FoodMatch (Joshi and others, 2021)", 32.81, 65, "61,915", "33 s", "", "")
    print_row("Reyes and others, 2018", *[""] * 5, 31.88)
    print_row("Yildiz and Savelsbergh, 2019, knowing all orders", *[""] * 5, 30.67)
    print_row("A courier always at the restaurant", 29.25, *[""] * 4, 29.99)


def plain_day(sim: Sim, mechanism: str, orders: int, hours: int, *options: object) -> Run:
    return sim.run("--mech", mechanism, "--generate", "uniform", "-n", orders + 1, "-m", 6,
                   "--day", f"{hours}h", "--service", "5m", "--ends", "anywhere",
                   "--clock", "work", *options)


def waits(sim: Sim) -> None:
    """Mean waits in seconds on 60 days like those of working-day.ini"""
    print_header(["Orders"], ["dispatch", *PLANNERS])
    for orders in [40, 80, 120, 140, 160]:
        row = [statistics.mean(plain_day(sim, mechanism, orders, 4, "--objective", "longest",
                                         "--instance", seed)["mean_wait_s"] for seed in range(60))
               for mechanism in ["dispatch", *PLANNERS]]
        print_row(orders, *(f"{wait:.1f}" for wait in row))


def long_days(sim: Sim) -> None:
    """Long and overloaded days of six salesmen under `dispatch`"""
    print_header(["Orders"], ["Day", "Most open orders", "CPU time", "Events", "Peak memory"])
    for orders, hours in [(600, 20), (6000, 200), (3000, 4)]:
        run = plain_day(sim, "dispatch", orders, hours)
        [(most,)] = sim.sql("SELECT max(size) FROM solves WHERE run_id = ?", run["run_id"])
        print_row(f"{orders:,}", f"{hours} h", f"{most:,}", duration(run["process"].cpu_s),
                  f"{run['events']:,}", f"{run['process'].peak_mb:.0f} MB")


def faults(sim: Sim) -> None:
    """The slowest day of bad-links.ini's first six, and `cbba` on large days"""
    print_header(["Mechanism", "Day"], ["CPU time", "Peak memory"])

    def print_slowest(mechanism: str, day: str, runs: Sequence[Run]) -> None:
        print_row(f"`{mechanism}`", day, duration(max(run["process"].cpu_s for run in runs)),
                  f"{max(run['process'].peak_mb for run in runs):.0f} MB")

    summary = ("--log", "summary", "--patience", "2h")
    for mechanism in ["dispatch", "tender", "grab", "cbba", "switch"]:
        print_slowest(mechanism, "120 orders, any fault",
                      [plain_day(sim, mechanism, 120, 4, *summary, "--instance", seed,
                                 *fault.split()) for fault in FAULTS for seed in range(6)])
    for day in ["4h", "0"]:
        print_slowest("cbba", f"1,000 orders, 50 salesmen, `--day {day}`",
                      [sim.run("--mech", "cbba", "--generate", "uniform", "-n", 1001, "-m", 50,
                               "--day", day, "--service", "5m", "--clock", "work", *summary)])
    print_slowest("cbba", "Grubhub's largest", run_days(sim, "cbba", [LARGEST_DAY.name]))
