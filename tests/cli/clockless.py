"""The protocols read a second time, with brute force for every decision and no clock.

Nothing here shares code or structure with the simulator. Where two choices tie, either is right, so
the run cannot be predicted and `Tie` is raised.
"""
import functools
import itertools
import math

ALL = "all"


class Tie(Exception):
    pass


def best(options, cost):
    ranked = sorted(options, key=cost)
    if len(ranked) > 1 and cost(ranked[1]) - cost(ranked[0]) < 1e-7:
        raise Tie()
    return ranked[0]


def singles_and_pairs_with(pivot, cities):
    return [{city} for city in cities] + [{pivot, city} for city in cities if city != pivot]


def sets_up_to(most, cities):
    return [set(bundle) for size in range(1, most + 1)
            for bundle in itertools.combinations(cities, size)]


class Protocols:
    def __init__(self, points, m, selfish, memory="reset", bids="own"):
        self.points, self.m, self.selfish, self.bids = points, m, selfish, bids
        self.resets = memory == "reset"
        self.own = [frozenset(range(1 + s, len(points), m)) for s in range(m)]
        self.offered = [set() for _ in range(m)]
        self.length = functools.cache(self.shortest)

    def shortest(self, cities):
        return min(sum(math.dist(self.points[a], self.points[b])
                       for a, b in zip((0, *order), (*order, 0)))
                   for order in itertools.permutations(cities))

    def others(self, s):
        return [other for other in range(self.m) if other != s]

    def fresh(self, s, peer):
        peers = self.others(s) if peer == ALL else [peer]
        return {c for c in self.own[s] if any((c, p) not in self.offered[s] for p in peers)}

    def remember(self, s, city, peer):
        self.offered[s] |= {(city, p) for p in (self.others(s) if peer == ALL else [peer])}

    def offer(self, s, peer, incoming=None):
        extra = set() if incoming is None else {incoming}
        candidates = self.fresh(s, peer) | extra
        if not candidates:
            return None
        city = best(candidates, lambda c: self.length((self.own[s] | extra) - {c}))
        return None if city == incoming else city

    def apply(self, new):
        """Returns those whose cities change."""
        changed = [s for s in new if new[s] != self.own[s]]
        before = sum(self.length(self.own[s]) for s in changed)
        if before - sum(self.length(new[s]) for s in changed) <= 1e-9 * before:
            return []
        for s in changed:
            self.own[s] = new[s]
        return changed

    def allocate(self, offers, bundles):
        def outcomes():
            for winners in itertools.product(offers, repeat=len(offers)):
                won = {s: {c for c, w in zip(offers.values(), winners) if w == s} for s in offers}
                new = {s: self.own[s] - {offers[s]} | won[s] for s in offers}
                if all(allowed(s, won[s], new[s]) for s in offers):
                    yield new

        def allowed(s, won, new):
            if self.selfish:
                return len(won) == 1 and self.length(new) <= self.length(self.own[s])
            return new and (not won or won in bundles(s))

        def total(new):
            return sum(map(self.length, new.values()))

        options = list(outcomes())
        if min(map(total, options)) > total({s: self.own[s] for s in offers}) - 1e-7:
            return []
        return self.apply(best(options, total))

    def swap(self, decider, city, proposals):
        mine = self.own[decider] - {city}
        other = best(proposals, lambda s: self.length(mine | {proposals[s]}))
        new = mine | {proposals[other]}
        if self.length(new) > self.length(self.own[decider]):
            return []
        return self.apply({decider: new, other: self.own[other] - {proposals[other]} | {city}})

    def forget_everything(self, changed):
        for s in changed if self.resets else []:
            self.offered[s] = set()

    def auction(self):
        while True:
            offers = {s: self.offer(s, ALL) for s in range(self.m) if self.fresh(s, ALL)}
            if len(offers) < 2:
                return

            def bundles(s):
                if self.bids == "own":
                    return singles_and_pairs_with(offers[s], offers.values())
                if self.bids == "listed":
                    return [bundle for city in offers.values()
                            for bundle in singles_and_pairs_with(city, offers.values())]
                return sets_up_to(int(self.bids), offers.values())

            for s, city in offers.items():
                self.remember(s, city, ALL)
            self.forget_everything(self.allocate(offers, bundles))

    def host(self, host, c):
        answers = {g: self.offer(g, ALL, c) if self.selfish else self.offer(g, host)
                   for g in self.others(host)}
        answers = {g: x for g, x in answers.items() if x is not None}
        offers = {host: c, **answers}

        def bundles(s):
            if self.bids == "own" and s != host:
                return sets_up_to(2, [c, offers[s]])
            if self.bids in ("own", "listed"):
                return singles_and_pairs_with(c, offers.values())
            return sets_up_to(int(self.bids), offers.values())

        self.remember(host, c, ALL)
        for guest, x in answers.items():
            self.remember(guest, x, host)
        if answers:
            self.forget_everything(self.swap(host, c, answers) if self.selfish
                                   else self.allocate(offers, bundles))

    def contract_net(self):
        passes = 0
        for host in itertools.cycle(range(self.m)):
            c = self.offer(host, ALL)
            passes = passes + 1 if c is None else 0
            if passes == self.m:
                return
            if c is not None:
                self.host(host, c)

    def guest_of(self, host):
        guests = [g for g in self.others(host) if self.fresh(host, g)]
        return max(guests, key=lambda g: (len(self.fresh(host, g)), -g), default=None)

    def meet(self, host, guest):
        x = self.offer(guest, host)
        if x is None:
            for city in self.own[host]:
                self.remember(host, city, guest)
            return
        self.remember(guest, x, host)
        c = self.offer(host, guest, x if self.selfish else None)
        if c is None:
            return
        self.remember(host, c, guest)
        changed = (self.swap(guest, x, {host: c}) if self.selfish
                   else self.allocate({host: c, guest: x}, lambda s: sets_up_to(2, [c, x])))
        for s in changed if self.resets else []:
            self.offered[s] = {(city, peer) for city, peer in self.offered[s]
                               if city not in (c, x) and peer not in (host, guest)}
