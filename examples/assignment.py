"""A centre that matches idle salesmen to waiting orders, so that they are fetched soonest.

    sim run --day 4h --pickups 3 --mech ./assignment.py,dispatch

It needs SciPy. Each trip holds one order, and no message is repeated, so a lost one loses an order
or a salesman. Both are good places to start improving it.
"""
from typing import Any

from scipy.optimize import linear_sum_assignment  # type: ignore

from mtsp_sim import CA, Authority, Order, Salesman, run

ROUND = 20  # Seconds for which she gathers news, so that there is a choice to make.


class Courier(Salesman):
    """Tells her when he is idle, and drives as he is told."""

    def on_start(self) -> None:
        self.report()

    def on_progress(self, what: str, orders: list[int]) -> None:
        if what == "idle":
            self.report()

    def on_message(self, sender: int, body: int) -> None:
        self.drive([[body]])

    def report(self) -> None:
        # JSON has no infinity, but the module lets it through, for a shift without an end.
        self.send(CA, {"place": self.place, "speed": self.speed, "off": self.off})


class Centre(Authority):
    def __init__(self) -> None:
        self.waiting: list[Order] = []
        self.idle: dict[int, Any] = {}  # each salesman's report

    def on_start(self) -> None:
        self.after(ROUND, "round")

    def on_order(self, order: Order) -> None:
        self.waiting.append(order)

    def on_message(self, sender: int, body: Any) -> None:
        self.idle[sender] = body

    def on_timer(self, name: str) -> None:
        self.waiting = [order for order in self.waiting if self.now < order.placed + self.patience]
        self.idle = {s: report for s, report in self.idle.items() if self.now < report["off"]}
        if self.waiting and self.idle:
            self.assign()
        self.after(ROUND, "round")

    def time_to_take(self, report: Any, order: Order) -> float:
        """How long from now until he would take it; very long if he would come too late."""
        origin = order.city if order.pickup is None else order.pickup
        loading = 0 if order.pickup is None else self.loading
        drive: float = 3600 * self.distance(report["place"], origin) / report["speed"]
        taken = max(self.now + drive + loading, order.ready)
        is_late = taken > min(report["off"], order.placed + self.patience)
        return 2 * self.patience if is_late else taken - self.now

    def assign(self) -> None:
        salesmen, orders = list(self.idle), list(self.waiting)
        costs = [[self.time_to_take(self.idle[s], order) for order in orders] for s in salesmen]
        for row, column in zip(*linear_sum_assignment(costs)):
            if costs[row][column] <= self.patience:
                self.send(salesmen[row], orders[column].city)
                self.waiting.remove(orders[column])
                del self.idle[salesmen[row]]


run(Courier, Centre)
