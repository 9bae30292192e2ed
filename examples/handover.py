"""A planner for the paper's problem. The salesmen stand in a ring, and pass a turn round it.

Whose turn it is offers the next one each of his cities, at the length that he would save without
it. The next takes the one that gains most. They stop after a whole round without a gain.

    sim run -n 21 --mech ./handover.py,norealloc,centr_b
    sim replay 1 --html handover.html

It is for round trips from the depot, and the least total.
"""
from typing import Any

from mtsp_sim import Salesman, run


class Trader(Salesman):
    def on_start(self) -> None:
        self.adopt([city for [city] in self.trips])
        if self.id == 0:
            self.offer(quiet_turns=0)

    def adopt(self, cities: list[int]) -> None:
        route, self.length = self.solve_route([0, *cities])
        self.cities = route[1:]
        self.drive([[city] for city in self.cities])

    def offer(self, quiet_turns: int) -> None:
        tour = [0, *self.cities, 0]
        savings = [[b, self.distance(a, b) + self.distance(b, c) - self.distance(a, c)]
                   for a, b, c in zip(tour, tour[1:], tour[2:]) if len(self.cities) > 1]
        if quiet_turns < self.salesmen > 1:
            self.send((self.id + 1) % self.salesmen, {"savings": savings, "quiet": quiet_turns})

    def on_message(self, sender: int, body: Any) -> None:
        if "taken" in body:
            self.adopt([city for city in self.cities if city != body["taken"]])
            return
        gains = [(saving + self.length - self.solve_route([0, *self.cities, city])[1], city)
                 for city, saving in body["savings"]]
        gain, city = max(gains, default=(0, 0))
        if gain > 1e-6:
            self.record("gain", gain)
            self.adopt([*self.cities, city])
            self.send(sender, {"taken": city})
        self.offer(0 if gain > 1e-6 else body["quiet"] + 1)


run(Trader, planner=True)
