"""A free salesman sets out for the nearest order that he has not heard claimed, and claims it.

    sim run --day 4h --mech ./nearest.py,grab
"""
from mtsp_sim import Order, Salesman, run


class Nearest(Salesman):
    def __init__(self) -> None:
        self.orders: set[int] = set()
        self.claimed: set[int] = set()

    def on_order(self, order: Order) -> None:
        self.orders.add(order.city)
        self.choose()

    def on_message(self, sender: int, body: int) -> None:
        self.claimed.add(body)

    def on_progress(self, what: str, orders: list[int]) -> None:
        self.choose()

    def choose(self) -> None:
        if not self.trips and self.free_at <= self.now and (free := self.orders - self.claimed):
            city = min(sorted(free), key=lambda city: self.distance(self.place, city))
            self.claimed.add(city)
            self.drive([[city]])
            self.broadcast(city)


run(Nearest)
