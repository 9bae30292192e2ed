"""A day read a second time, with brute force for every decision and no time for thinking.

Salesman s starts at city s + 1, and drives one unit a second.
"""
import itertools
import math


class Day:
    def __init__(self, points, placed, m, service, objective, ends):
        self.points, self.placed, self.m = points, placed, m
        self.service, self.objective, self.ends = service, objective, ends
        self.place = list(range(1, m + 1))
        self.free_at = [0.0] * m
        self.ahead = [[] for _ in range(m)]
        self.visits = {}

    def length(self, s, route, now):
        stops = [self.place[s], *route] + [0] * (self.ends == "depot")
        driven = sum(math.dist(self.points[a], self.points[b]) for a, b in zip(stops, stops[1:]))
        return max(0, self.free_at[s] - now) + driven + self.service * len(route)

    def best_route(self, s, orders, now):
        return list(min(itertools.permutations(orders), key=lambda r: self.length(s, r, now)))

    def alone(self, endowment, now):
        return [self.best_route(s, orders, now) for s, orders in enumerate(endowment)]

    def central(self, endowment, now):
        def cost(plan):
            lengths = [self.length(s, route, now) for s, route in enumerate(plan)]
            return round(max(lengths), 7) * (self.objective == "longest"), sum(lengths)

        orders = sum(endowment, [])
        return min((self.alone([[c for c, owner in zip(orders, owners) if owner == s]
                                for s in range(self.m)], now)
                    for owners in itertools.product(range(self.m), repeat=len(orders))), key=cost)

    def leave(self, now):
        for s in range(self.m):
            if self.ahead[s] and self.free_at[s] <= now:
                city = self.ahead[s].pop(0)
                reached = now + math.dist(self.points[self.place[s]], self.points[city])
                self.visits[city] = s, now, reached
                self.place[s], self.free_at[s] = city, reached + self.service

    def play(self, decide, duration):
        """Gives each order's salesman, and when he left for it and reached it."""
        unseen = sorted(self.placed, key=self.placed.get)
        now, plan, plan_at = 0, None, math.inf
        while len(self.visits) < len(self.placed):
            if plan_at <= now:
                self.ahead = [[c for c in route if c not in self.visits] for route in plan]
                plan, plan_at = None, math.inf
            self.leave(now)
            new = [c for c in unseen if self.placed[c] <= now]
            if new and plan is None:
                unseen = unseen[len(new):]
                plan = decide([self.ahead[s] + [c for c in new if (c - 1) % self.m == s]
                               for s in range(self.m)], now)
                plan_at = now + duration
            now = min([plan_at] + [self.placed[c] for c in unseen if self.placed[c] > now]
                      + [self.free_at[s] for s in range(self.m) if self.ahead[s]])
        return self.visits
