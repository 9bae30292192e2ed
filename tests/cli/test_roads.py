"""Runs on roads: against plain Dijkstra, from the database alone, and with bad places."""
import heapq
import random

from harness import SimTest, main

LIVE = "dispatch,batch,tender,grab,cbba,switch"
LINE = ("from,to,length (m),from_x,from_y,to_x,to_y\n"
        "1,2,1000,0,0,1000,0\n2,3,1000,1000,0,2000,0\n3,End,1000,2000,0,3000,0\n")


def shortest_ways(arcs, start):
    found, queue = {}, [(0, start)]
    while queue:
        length, node = heapq.heappop(queue)
        if node not in found:
            found[node] = length
            for (origin, goal), step in arcs.items():
                if origin == node:
                    heapq.heappush(queue, (length + step, goal))
    return found


class RoadsTest(SimTest):
    def network(self, seed=1, count=30):
        """Writes a one-way ring with chords, and gives all its distances. Lengths are eighths."""
        draw = random.Random(seed)
        pairs = [(k, (k + 1) % count) for k in range(count)]
        pairs += [draw.sample(range(count), 2) for _ in range(count)]
        arcs = {(f"n{a}", f"n{b}"): draw.randint(1, 12) / 8 for a, b in pairs}
        self.write("roads.csv", "from,to,length (km),oneway\n" + "".join(
            f"{a},{b},{length},yes\n" for (a, b), length in arcs.items()))
        return {f"n{k}": shortest_ways(arcs, f"n{k}") for k in range(count)}

    def day(self, *more):
        self.sim("run", "--roads", "roads.csv", "--day", "1h", "-n", 40, "-m", 3, "--pickups", 4,
                 "--pooling", "on", "--clock", "work", *more)

    def test_legs_are_shortest_ways_and_verify_without_the_file(self):
        ways = self.network()
        self.day("--mech", LIVE)
        (self.folder / "roads.csv").unlink()
        legs = self.sql("SELECT from_node, to_node, distance, reached_s - left_s FROM legs")
        for origin, goal, distance, seconds in legs:
            self.assertEqual(distance, ways[origin][goal])
            self.assertAlmostEqual(seconds, distance / 30 * 3600, 3)
        self.assertEqual(self.sql("SELECT count(DISTINCT run_id), max(to_city IS NULL) FROM legs"),
                         [(6, 1)])
        self.sim("merge", "sim.db", "--db", "all.db")
        self.assertEqual(self.sql("SELECT count(*) FROM network", database="all.db"), [(1,)])
        for run in range(1, 7):
            self.sim("replay", run, "--verify", "--db", "all.db")

    def test_planners_measure_their_routes_on_the_roads(self):
        ways = self.network(2)
        sites = [f"n{k}" for k in range(0, 30, 3)]
        self.write("sites.csv", "name,dropoff\n" + "".join(f"At {s},{s}\n" for s in sites))
        runs = self.runs("--roads", "roads.csv", "--cities", "sites.csv", "-m", 3, "--mech", "all",
                         "--clock", "work")
        for run in runs:
            total = 0
            for salesman in range(3):
                route = [0] + [city for city, in self.sql(
                    "SELECT city FROM routes WHERE run_id = ? AND salesman = ? ORDER BY position",
                    run["run_id"], salesman)] + [0]
                total += sum(ways[sites[a]][sites[b]] for a, b in zip(route, route[1:]))
            self.assertEqual(run["total_length"], total, run["mechanism"])
            self.sim("replay", run["run_id"], "--verify")

    def test_a_planned_day_drives_on_the_roads(self):
        self.network()
        self.sim("run", "--roads", "roads.csv", "--day", "1h", "-n", 12, "--mech", "centr_b")
        self.sim("replay", "last", "--verify")

    def test_a_study_tells_networks_apart_and_stores_each_once(self):
        self.write("study.ini", "roads = roads.csv\nsize = 6\ninstance = 0..1\nmech = norealloc\n")
        for seed, runs in (1, 2), (1, 2), (2, 4):
            self.network(seed)
            self.sim("sweep", "study.ini", "--db", "sim.db")
            self.assertEqual(self.sql("SELECT count(*), (SELECT count(*) FROM network) FROM runs"),
                             [(runs, seed)])

    def test_damaged_roads_do_not_verify(self):
        self.network()
        for damage, status in [("network SET packed = substr(packed, 1, 90)", 2),
                               ("network_node SET name = 'x'", 2), ("city SET node = 30", 2),
                               ("city SET node = 29 - node", 2), ("leg SET to_city = 70", 1)]:
            (self.folder / "sim.db").unlink(missing_ok=True)
            self.day("--mech", "grab")
            self.sql("UPDATE " + damage)
            said = self.sim("merge", "sim.db", "--db", "b.db", status=status).stderr
            self.assertIn("damaged", said)

    def places(self, cities, *more, roads=LINE, status=0):
        self.write("roads.csv", roads)
        self.write("cities.csv", cities)
        return self.sim("run", "--roads", "roads.csv", "--cities", "cities.csv", "-m", 1,
                        "--mech", "norealloc", *more, status=status).stderr

    def test_places_move_to_their_nodes(self):
        said = self.places("name,x,y\n3,10,150\nFarm,1900,250\nEnd,0,0\n", "--profile", "car",
                           "--columns", "roads.length=3")
        self.assertEqual(self.sql("SELECT x, y FROM cities"), [(0, 0), (2000, 0), (3000, 0)])
        self.assertIn("cities.csv:3: 'Farm': moved by over 200 m", said)
        self.assertIn("--profile has no effect", said)

    def test_bad_input_is_named_and_nothing_is_stored(self):
        near = "name,x,y\nYard,0,0\nFarm,900,0\n"
        for cities, roads, cause in [
                (near + "Isle,0,2100\n", LINE, "cities.csv:4: 'Isle' is 2.1 km from"),
                ("name,dropoff\nYard,1\nFarm,9\n", LINE, "cities.csv:3: '9' is no node"),
                ("name,lat,lon\nYard,48,11\nFarm,48.1,11\n", LINE, "placed by x and y"),
                (near, "from,to,length\n1,2,5\n", "the roads have no coordinates"),
                (near, LINE.replace("1,2,1000", "1,2,-5"), "roads.csv:2:")]:
            self.assertIn(cause, self.places(cities, roads=roads, status=2))
            self.assertFalse((self.folder / "sim.db").exists())

    def test_an_orders_number_is_not_taken_for_its_node(self):
        self.assertIn("nodes of the roads stand in 'goal'", self.places(
            "id,goal,placed\n1,3,5\n2,End,9\n", "--day", "file", status=2))

    def test_only_a_live_day_passes_the_planners_limits(self):
        for size in ["-n", 10001], ["-n", 1100, "-m", 1001]:
            self.assertIn("is a planner, whose limit",
                          self.sim("run", "--day", "1h", *size, status=2).stderr)
            self.sim("sweep", "--day", "1h", *size, "--mech", "grab", "--dry-run")


if __name__ == "__main__":
    main()
