"""A policy with one weight, which training.py chooses."""
from mtsp_sim import Order, Salesman, run


class Chooser(Salesman):
    """When free, he claims the order that is nearest, with a bonus for how long it has waited."""

    def __init__(self) -> None:
        self.weight = self.params.get("weight", 0)
        self.open: dict[int, Order] = {}

    def on_order(self, order: Order) -> None:
        self.open[order.city] = order
        # So that the nearest salesman chooses first.
        self.after(self.travel_time(self.place, order.city) / 100, "choose")

    def on_message(self, sender: int, body: int) -> None:
        self.open.pop(body, None)

    def on_progress(self, what: str, orders: list[int]) -> None:
        self.on_timer("choose")

    def on_timer(self, name: str) -> None:
        costs = {city: way - self.weight * (self.now - order.placed)
                 for city, order in self.open.items()
                 if self.now + (way := self.travel_time(self.place, city)) <= order.deadline}
        if costs and not self.trips and self.free_at <= self.now:
            city = min(costs, key=costs.__getitem__)
            del self.open[city]
            self.drive([[city]])
            self.broadcast(city)


run(Chooser)
