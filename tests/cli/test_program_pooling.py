"""Programs that pool, drive on roads, or have too many cities for a table of distances."""
import re

import harness
from harness import ROOT
from programs import NEAREST, ProgramTest

FILES = ["--cities", "orders.csv", "--fleet", "fleet.csv", "--day", "file", "--clock", "work"]
LINE = [*FILES, "--pickups", "file", "--loading", "10s", "--service", "5s", "--travel-speed", 3600,
        "--ends", "anywhere"]
POOLED = [*LINE, "--pooling", "on"]
PLANNING = """
from mtsp_sim import deliver, fetch
fetch, deliver, cities = staticmethod(fetch), staticmethod(deliver), []
def on_order(self, order):
    self.cities.append(order.city)
    if len(self.cities) == 4: self.plan(self.fetch, self.deliver, *self.cities)
def plan(self, F, D, a, b, c, d): self.drive({})
def on_progress(self, what, orders):
    F, D, (a, b, c, d) = self.fetch, self.deliver, self.cities
    {}
"""


class Pooling(ProgramTest):
    """On a line, at 1 a second: a and b wait at 100, and c and d at 200."""

    def plan(self, first, then="pass", capacity=2, off=9000):
        self.write("orders.csv", "name,x,y,placed,pickup\nP,100,0,,\nQ,200,0,,\n"
                                 "a,300,0,0,P\nb,400,0,0,P\nc,500,0,0,Q\nd,350,0,0,Q\n")
        self.write("fleet.csv", f"name,x,y,capacity,off\nAnn,0,0,{capacity},{off}\n")
        return self.mechanism(PLANNING.format(first, then))

    def times(self):
        """When each order was taken and reached, in a run that also verifies."""
        self.sim("replay", "last", "--verify")
        return self.sql("SELECT taken_s, reached_s FROM visits ORDER BY city")

    def test_shared_loading_and_a_strike_for_lack_of_room(self):
        mine = self.plan("[F(a), F(b), F(c), D(a), F(d), D(c), D(d), D(b)]",
                         "if what == 'gone': note(self.now, orders == [c], self.load == [a, b], "
                         "self.stops == [D(a), F(d), D(d), D(b)], self.trips == [[a], [d], [b]])")
        self.assertEqual(self.notes(*POOLED, *mine), [[210, True, True, True, True]])
        self.assertEqual(self.times(), [(110, 310), (110, 630), (None, None), (425, 575)])

    def test_a_list_is_mended(self):
        mine = self.plan("[[a, b]]", "if (what, orders) == ('taken', [b]): "
                         "self.drive([F(a), [d]])", capacity=3)
        self.sim("run", *POOLED, *mine)
        self.assertEqual(self.times(), [(110, 425), (110, 530), (None, None), (220, 370)])

    def test_he_delivers_his_load_after_his_shift(self):
        self.sim("run", *POOLED, *self.plan("[F(a), F(b), [c], D(b), D(a)]", capacity=3, off=150))
        self.assertEqual(self.times(), [(110, 515), (110, 410), (None, None), (None, None)])

    def test_the_solver_pools_and_keeps_the_load(self):
        mine = self.plan("[F(a), [c], D(a)]", "if orders == [a] and what == 'taken': "
                         "self.drive(*self.solve_schedule([self.vehicle()], [c, d]))", capacity=3)
        self.sim("run", *POOLED, *mine)
        self.assertEqual(self.times(), [(110, 320), (None, None), (220, 530), (220, 375)])

    def test_impossible_lists(self):
        for stops, day, reason in (
                ("[D(a), F(a)]", POOLED, r'delivers order (\d) before fetching.*"deliver",\1'),
                ("[F(a), [b]]", POOLED, r"fetches order \d and never delivers it"),
                ("[F(a), [a]]", POOLED, r"fetches order \d twice"),
                ("[F(0)]", POOLED, "stop to fetch 0, though that is no order"),
                ("[D(99)]", POOLED, "no city"),
                ("[['get', a]]", POOLED, "impossible action.*get"),
                ("[F(a), D(a)]", LINE, "needs --pooling on"),
                ("self.stops", LINE, "no stops without --pooling on")):
            with self.subTest(stops):
                self.assertRegex(self.sim("run", *day, *self.plan(stops), status=1).stderr, reason)

    def test_the_authors_own_names_stay_his(self):
        self.plan("[]")
        self.write("own.py", "def fetch(): return 'his'\nfrom mtsp_sim import *\n"
                             "class Own(Salesman):\n"
                             "    def on_start(self): self.load = 0\n"
                             "    def on_order(self, order): self.load += 1\n"
                             "    def stops(self): return fetch(), self.load, deliver(1).kind\n"
                             "    def on_end(self): print(*self.stops())\nrun(Own)\n")
        self.assertIn("his 4 deliver", self.sim("run", *POOLED, "--mech", "./own.py").stderr)

    def test_programs_of_trips_and_the_manuals_pooler(self):
        _, patient, _, pooler, _ = re.findall(
            "```python\n(.*?)```", (ROOT / "docs/new-mechanism.md").read_text(), re.S)
        programs = [NEAREST, ROOT / "examples/batching.py", self.write("patient.py", patient),
                    self.write("pooler.py", pooler)]
        runs = self.runs("--day", "4h", "-n", 25, "-m", 4, "--pickups", 3, "--pooling", "on",
                         "--clock", "work", "--patience", "9h", "--param", "window=300",
                         "--mech", ",".join(map(str, programs)))
        self.assertEqual([run["missed"] for run in runs], [0] * 4)
        self.sim("replay", "all", "--verify")


class Distances(ProgramTest):
    def test_he_turns_at_a_node(self):
        nodes = {"w": "0,0", "n": "0,30", "e": "40,30", "s": "40,0"}
        self.write("roads.csv", "from,to,length,from_x,from_y,to_x,to_y\n" + "".join(
            f"{a},{b},{length},{nodes[a]},{nodes[b]}\n"
            for a, b, length in (("w", "n", 30), ("n", "e", 40), ("e", "s", 35))))
        self.write("orders.csv", "x,y,placed\n40,0,0\n0,0,10\n")
        self.write("fleet.csv", "x,y\n0,0\n")
        mine = self.mechanism("""
            def on_order(self, order):
                if order.placed == 0:
                    self.first = order.city
                    return self.drive([[order.city]])
                here = self.place
                note(self.xy(here), self.free_at, self.distance(here, self.first),
                     self.travel_time(order.city, here), self.position() is not None,
                     self.solve_route([here, self.first, order.city])[1])
                [trips] = self.solve_schedule([self.vehicle()], [self.first, order.city])
                self.drive([[here], *trips])
            """)
        self.assertEqual(self.notes(*FILES, "--roads", "roads.csv", "--travel-speed", 3600,
                                    "--service", "0s", *mine), [[[0, 30], 30, 75, 30, True, 210]])
        self.assertEqual(self.sql("SELECT reached_s FROM visits ORDER BY placed_s"),
                         [(165,), (60,)])
        (self.folder / "mine.py").unlink()
        self.sim("replay", "last", "--verify")

    def test_there_is_no_table_beyond_10000_cities(self):
        mine = self.mechanism("""
            import math
            def on_start(self):
                note(os.path.getsize("/dev/fd/3"), self.distance(7, 10000),
                     self.math.dist(self.xy(7), self.xy(10000)))
            """)
        [(size, asked, straight)] = self.notes("--generate", "uniform", "-n", 10001, "-m", 1,
                                               "--day", "1h", "--log", "summary", *mine)
        self.assertEqual(size, 0)
        self.assertAlmostEqual(asked, straight)


if __name__ == "__main__":
    harness.main()
