"""A centre that gathers orders for a window of time, and then has the solver plan all lists anew.

    sim run --day 4h -n 81 --pickups 3 --mech ./batching.py,dispatch --param window=120

batching.ini tunes the window. No message is repeated, so it is not made for faults.
"""
from typing import Any

from mtsp_sim import CA, Authority, Order, Salesman, run


class Courier(Salesman):
    """Tells her how he stands, and drives as he is told."""

    def on_start(self) -> None:
        self.on_progress("idle", [])

    def on_progress(self, what: str, orders: list[int]) -> None:
        done = orders if what in ("taken", "gone") else []
        self.send(CA, {"vehicle": self.vehicle(), "trips": self.trips, "done": done})

    def on_message(self, sender: int, body: Any) -> None:
        self.drive(body)


class Centre(Authority):
    def __init__(self) -> None:
        self.window = self.params.get("window", 60)
        self.waiting: dict[int, Order] = {}
        self.reports: dict[int, Any] = {}

    def on_start(self) -> None:
        self.after(self.window, "plan")

    def on_order(self, order: Order) -> None:
        self.waiting[order.city] = order

    def on_message(self, sender: int, body: Any) -> None:
        self.reports[sender] = body
        for city in body["done"]:
            self.waiting.pop(city, None)

    def on_timer(self, name: str) -> None:
        cities = [city for city, order in self.waiting.items() if order.deadline > self.now]
        if cities:
            self.record("batch", len(cities))
            lists = self.solve_schedule([report["vehicle"] for report in self.reports.values()],
                                        cities,
                                        [report["trips"] for report in self.reports.values()])
            for (salesman, report), trips in zip(self.reports.items(), lists):
                if trips != report["trips"]:
                    report["trips"] = trips
                    self.send(salesman, trips)
        self.after(self.window, "plan")


run(Courier, Centre)
