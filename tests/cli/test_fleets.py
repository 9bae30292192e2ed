"""Objectives, starts and ends; the two later mechanisms; and what a dispatcher is shown."""
import csv
import itertools
import json
import math
import random

from harness import ROOT, WORKED_EXAMPLE, SimTest, main

ROUND = ROOT / "examples/delivery-round.csv"
RULES = list(itertools.product(["total", "longest"], ["depot", "own"], ["depot", "anywhere"]))


def options(objective, starts, ends):
    return "--objective", objective, "--starts", starts, "--ends", ends, "--clock", "work"


def sequential_greedy(points, m, objective, starts, ends):
    def length(route):
        stops = [0] * (starts == "depot") + route + [0] * (ends == "depot")
        return sum(math.dist(points[a], points[b]) for a, b in zip(stops, stops[1:]))

    fixed = int(starts == "own")
    routes = [[s + 1] * fixed for s in range(m)]
    unsold = list(range(1 + m * fixed, len(points)))
    while unsold:
        empty = [s for s in range(m) if not routes[s]]
        bids = []
        for s in empty if len(unsold) <= len(empty) else range(m):
            for city, at in itertools.product(unsold, range(fixed, len(routes[s]) + 1)):
                route = routes[s][:at] + [city] + routes[s][at:]
                price = length(route) - (length(routes[s]) if objective == "total" else 0)
                bids.append((round(price, 9), s, city, at, route))
        _, winner, city, _, routes[winner] = min(bids)
        unsold.remove(city)
    return [set(route) for route in routes]


class Fleets(SimTest):
    def random_cities(self, chance, n):
        points = [(chance.uniform(0, 99), chance.uniform(0, 99)) for _ in range(n)]
        self.write("cities.csv", "x,y\n" + "".join(f"{x!r},{y!r}\n" for x, y in points))
        return points

    def test_the_worked_examples_six_optima(self):
        self.write("example.csv", WORKED_EXAMPLE)
        for models in "tuned", "paper":
            scores = [self.runs("--cities", "example.csv", "-m", 2, "--mech", "centr_b", "--models",
                                models, *options(objective, *rules))[0]["score"]
                      for rules in [("depot", "depot"), ("own", "depot"), ("own", "anywhere")]
                      for objective in ("total", "longest")]
            self.assertEqual([round(score, 2) for score in scores],
                             [910.55, 503.22, 632.51, 391.42, 262.13, 141.42])

    def test_ssi_is_the_sequential_greedy_allocation(self):
        chance = random.Random(1)
        for rules in RULES * 4:
            m = chance.randint(1, 5)
            points = self.random_cities(chance, chance.randint(m + 1, 18))
            [run] = self.runs("--cities", "cities.csv", "-m", m, "--mech", "ssi_b",
                              "--latency", chance.choice(["0", "1ms"]), *options(*rules))
            self.assertEqual([set(route) for route in run["routes"]],
                             sequential_greedy(points, m, *rules), rules)

    def test_one_pair_reaches_the_centres_proven_optimum(self):
        chance = random.Random(2)
        for rules in RULES * 2:
            self.random_cities(chance, 30 if rules[0] == "total" else 12)
            centre, pair = self.runs("--cities", "cities.csv", "-m", 2, "--mech", "centr_b,pair_b",
                                     *options(*rules))
            self.assertEqual((centre["status"], pair["status"]), ("finished", "finished"))
            self.assertAlmostEqual(pair["score"], centre["score"], 7, rules)

    def test_only_all_holds_the_later_mechanisms(self):
        for group in "benevolent", "selfish", "all":
            names = {run["mechanism"] for run in self.runs("-n", 4, "-m", 2, "--mech", group)}
            self.assertEqual(len(names & {"pair_b", "ssi_b"}), 2 * (group == "all"))

    def test_a_search_settles_after_work_that_follows_the_effort_and_not_the_limit(self):
        grid = ("-n", 30, "-m", 3, "--generate", "uniform", "--mech", "centr_b",
                *options("longest", "depot", "depot"))
        usual, later, harder = (self.runs(*grid, *more)[0] for more in
                                [(), ("--limit", "1h"), ("--effort", 3)])
        self.assertEqual({usual["status"], harder["status"]}, {"settled"})
        self.assertEqual(usual["virtual_time_s"], later["virtual_time_s"])
        self.assertAlmostEqual(harder["virtual_time_s"] / usual["virtual_time_s"], 3, delta=0.3)
        self.assertLess(usual["bound"], usual["score"])

    def test_a_bound_is_a_bound_where_no_road_cannot_be_avoided(self):
        chance = random.Random(3)
        for _ in range(12):
            d = [[0 if a == b else 1e9 if b == 3 or chance.random() < 0.2 else chance.uniform(1, 9)
                  for b in range(6)] for a in range(6)]
            self.write("roads.csv", "".join(",".join(map(repr, row)) + "\n" for row in d))
            least = min(math.fsum(d[a][b] for a, b in zip((0, *order), (*order, 0)))
                        for order in itertools.permutations(range(1, 6)))
            for models in "tuned", "paper":
                [run] = self.runs("--cities", "roads.csv", "-m", 1, "--mech", "centr_b",
                                  "--models", models)
                self.assertTrue(least / 2 < run["bound"] <= least * (1 + 1e-15), run["bound"])


class Dispatcher(SimTest):
    def test_the_saving_and_the_stops_that_changed_hands(self):
        table = self.sim("run", "--cities", ROUND, "--objective", "longest",
                         "--mech", "norealloc,centr_b").stdout
        [(before,), (after,)] = self.sql("SELECT score FROM runs ORDER BY run_id")
        self.assertRegex(table, rf"centr_b .* {100 * (1 - after / before):.1f} ?%")
        shown = self.sim("show", "last").stdout
        self.assertIn(f"{after:.2f} km", shown)
        moved = self.sql("SELECT name FROM cities JOIN routes USING (run_id, city) "
                         "WHERE run_id = 2 AND salesman <> first_owner")
        self.assertTrue(moved)
        for (name,) in moved:
            self.assertIn(name, shown.partition("changed hands")[2])

    def test_exports_name_the_driver_and_the_routes_length(self):
        [run] = self.runs("--cities", ROUND, "--objective", "longest", "--mech", "centr_b")
        rows = list(csv.DictReader(self.sim("export", "last").stdout.splitlines()))
        lengths = {row["driver"]: float(row["route_length"]) for row in rows[1:]}
        self.assertEqual(set(lengths), {"Ana", "Ben", "Chloé"})
        self.assertAlmostEqual(sum(lengths.values()), run["total_length"])
        features = json.loads(self.sim("export", "last", "--format", "geojson").stdout)["features"]
        self.assertEqual({feature["properties"]["driver"] for feature in features
                          if feature["geometry"]["type"] == "LineString"}, set(lengths))
        self.assertIn(".gpx", self.sim("export", "last", "-o", "round.gpx").stderr)

    def test_a_lopsided_least_total_points_to_the_other_objective(self):
        for more, noted in ((), True), (("-m", 2), False), (("--objective", "longest"), False):
            done = self.sim("run", "-n", 20, "--mech", "centr_b", *more)
            self.assertEqual("--objective longest" in done.stderr, noted)


if __name__ == "__main__":
    main()
