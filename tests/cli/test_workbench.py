"""What a program has beyond its handlers: parameters, records, solvers, planning and simulate."""
import itertools
import json
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap

import harness
from harness import ROOT, SIM
from programs import DAY, NEAREST, ProgramTest

WORK = ["--clock", "work"]
FILES = ["--cities", "orders.csv", "--fleet", "fleet.csv", "--day", "file", *WORK]
MODULE = {**os.environ, "SIM": SIM, "PYTHONPATH": os.path.dirname(SIM) + "/python"}


class BenchTest(ProgramTest):
    def planner(self, *bodies):
        option = self.mechanism(*bodies)
        self.write("mine.py", (self.folder / "mine.py").read_text()[:-2] + ", planner=True)\n")
        return option

    def verify(self):
        verdicts = self.sim("replay", "all", "--verify", env={}).stdout
        self.assertEqual([(verdicts.count("events match"),)], self.sql("SELECT count(*) FROM runs"))

    def python(self, *arguments, python=sys.executable, env=MODULE, **options):
        done = subprocess.run([python, *arguments], cwd=self.folder, env=env, text=True,
                              capture_output=True, timeout=20, **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done


class Reading(BenchTest):
    def test_settings_places_and_the_other_columns(self):
        self.write("orders.csv", "x,y,placed,colour\n100,0,0,red\n0,7,50,blue\n")
        self.write("fleet.csv", "x,y,rides\n0,0,bike\n")
        notes = self.notes(*FILES, "--leg-rounding", "8s", "--patience", 900, *self.mechanism("""
            def __init__(self): note(self.settings, self.extra, self.position())
            def on_start(self): self.after(26, 0)
            def on_timer(self, name): note(self.position())
            def on_order(self, order):
                city, placed, pickup, ready, service = order
                if not placed: self.drive([[city]])
                note(self.xy(city), self.travel_time(self.place, city), order.extra,
                     order.promised, order.deadline, order.size)
        """))
        settings = notes[0].pop(0)
        self.assertEqual(notes, [[{"rides": "bike"}, [0, 0]],
                                 [[100, 0], 104, {"colour": "red"}, None, 900, 1], [[25, 0]],
                                 [[0, 7], 104, {"colour": "blue"}, None, 950, 1]])
        self.assertLess({"loss", "leg_rounding_s", "limit_s", "driving_weight"}, set(settings))
        columns = ", ".join(f'"{name}"' for name in settings)
        self.assertEqual(self.sql(f"SELECT {columns} FROM runs"), [tuple(settings.values())])

    def test_draws_depend_on_the_instance_the_repeat_and_the_agent_alone(self):
        mine = self.mechanism("""
            import random as module
            early = module.random()
            def on_start(self):
                self.record("own", self.random.random())
                if self.id: self.record("global", self.early)
        """)
        self.sim("sweep", "--day", 0, "-n", 4, "-m", 2, "--instance", "0,1", "--repeat", 2,
                 "--latency", "0,1", *mine)
        self.assertEqual(self.sql("SELECT count(*), count(DISTINCT latency_s) FROM records "
                                  "JOIN runs USING (run_id) GROUP BY value"), [(2, 2)] * 12)

    def test_the_new_names_stay_an_older_programs_own(self):
        self.write("mine.py", textwrap.dedent("""
            import random
            random.seed(1)
            from mtsp_sim import Salesman, run
            class Helper:
                def record(self, *values): print(*values)
            class Mine(Salesman, Helper):
                params = {"a": 1}
                @property
                def settings(self): return "mine"
                def random(self): return random.randrange(100)
                def on_end(self): print("ended")
                def on_send(self): pass
                def on_start(self):
                    if not hasattr(self, "position"): self.position = 5
                    self.xy = 6
                    self.record(self.params, self.settings, self.random(), self.position, self.xy)
                    self.on_end()
            run(Mine)
        """))
        said = self.sim("run", "--day", 0, "-m", 1, "--mech", "mine.py").stderr
        self.assertTrue(said.endswith("\n{'a': 1} mine 17 5 6\nended\n"), said)


class Records(BenchTest):
    def test_every_agent_ends_once_for_free_and_his_records_are_kept(self):
        self.write("orders.csv", "x,y,placed\n100,0,0\n")
        self.write("fleet.csv", "x,y,on,off\n0,0,0,900\n0,0,0,30\n0,0,500,900\n")
        end = """
            def on_start(self): self.half = self.id / 2
            def on_end(self):
                self.charge(5)
                self.record("it's", self.half)
        """
        mine = self.mechanism(end + """
            def on_order(self, order): self.id or self.drive([[order.city]])
        """, end)
        self.sim("run", *FILES, *mine)
        self.verify()
        self.sim("run", *FILES, *mine, "--log", "summary")
        self.sim("merge", "sim.db", "--db", "all.db")
        self.assertEqual(self.sql("SELECT * FROM records", database="all.db"), [
            (run, agent, time, "it's", agent / 2) for run in (1, 2)
            for agent, time in [(1, 30), (-1, 100), (0, 100), (2, 100)]])
        self.assertEqual(self.sql("SELECT sum(solver_time_s) FROM runs"), [(0,)])
        self.sql("UPDATE reading SET value = 9 WHERE reading = 0")
        self.assertIn("records differ", self.sim("replay", 1, "--verify", status=1).stderr)
        self.sql("UPDATE reading SET value = 9 WHERE run_id = 2", database="all.db")
        self.assertIn("checksum", self.sim("replay", 2, "--verify", "--db", "all.db",
                                           status=1).stderr)

    def test_mistakes(self):
        for mistake, cause in [
                ("self.record('a', float('nan'))", "'a' is nan, which is no finite number"),
                ("self.record('a', '1')", "no finite number"), ("self.record(1, 1)", "a text"),
                ("self.record('Score', 1)", "built-in measure's name"),
                ("self.params['k']", "give --param k=VALUE"),
                ("self.solve_route([0, 99])", "solve_route got 99, which is no city"),
                ("self.solve_route([0, 5])", "order 5, which is not placed yet"),
                ("self.solve_route([])", "at least the city"),
                ("self.solve_schedule([self.vehicle()], [5])", "not placed yet"),
                ("self.solve_schedule([self.vehicle()], [1])", "city 1, which is no order"),
                ("self.solve_schedule([self.vehicle()], [3], [[[5]]])", "not placed yet"),
                ("self.solve_schedule([self.vehicle()], [3], [])", "as many lists"),
                ("self.solve_schedule([{}], [3])", "unlike those of vehicle")]:
            mine = self.mechanism(f"def on_start(self): {mistake}")
            self.assertIn(cause, self.sim("run", *DAY, *mine, status=1).stderr)
        self.verify()

    def test_a_flood(self):
        self.write("flood.sh", """#!/bin/sh
            read -r line; echo '{"version":1}'
            many=$(yes '["record","a",1],' | head -n 99999 | tr -d '\\n')
            while read -r line; do echo '{"cpu":0,"ask":["position"],"do":['"$many"'["charge",0]]}'
            done\n""").chmod(0o755)
        said = self.sim("run", *DAY, "--log", "summary", "--mech", "./flood.sh", status=1).stderr
        self.assertIn("limit of 1000000 records", said)


class Solvers(BenchTest):
    def test_a_route_is_the_shortest_even_on_one_way_streets(self):
        lengths = [[(7 * a + 3 * b * b) % 11 + 1 if a != b else 0 for b in range(7)]
                   for a in range(7)]
        self.write("m.csv", "".join(",".join(map(str, row)) + "\n" for row in lengths))
        notes = self.notes("--cities", "m.csv", "-m", 1, *self.planner("""
            def on_start(self):
                for count in range(7): note(*self.solve_route([4, 4, *range(count)]))
        """))
        for count, (route, length) in enumerate(notes):
            def measure(tour): return sum(lengths[a][b] for a, b in zip(tour, [*tour[1:], tour[0]]))
            self.assertEqual((route[0], sorted(route)), (4, sorted({4, *range(count)})))
            self.assertEqual({length, measure(route)},
                             {min(map(measure, itertools.permutations(route)))})
        self.assertEqual(len(notes), 7)
        self.verify()

    def test_routing_his_endowment_costs_what_it_costs_norealloc(self):
        mine = self.planner("""
            def on_start(self):
                route, _ = self.solve_route([0] + [city for [city] in self.trips])
                self.drive([[city] for city in route[1:]])
        """)
        own, built_in = self.runs(*WORK, "--agent-speed", 3, "--mech", f"{mine[1]},norealloc")
        self.assertAlmostEqual(own["score"], built_in["score"])
        # The solver's work depends a little on how the cities are numbered.
        for column in "virtual_time_s", "solver_time_s":
            self.assertAlmostEqual(own[column] / built_in[column], 1, delta=0.02)
        calls = "SELECT agent, model, size, start_s, status FROM solves WHERE run_id = ?"
        self.assertEqual(self.sql(calls, 1), self.sql(calls, 2))
        [cut] = self.runs(*WORK, "-n", 400, "--limit", "1ms", *mine)
        self.assertEqual((cut["status"], cut["virtual_time_s"]), ("limit", 0.001))
        self.verify()

    def test_a_schedule_lies_between_the_handlers_own_thinking(self):
        self.write("orders.csv", "x,y,placed\n90,0,0\n10,0,0\n20,0,0\n")
        self.write("fleet.csv", "x,y\n0,0\n")
        notes = self.notes(*FILES, *self.mechanism("""
            at = {}
            def on_order(self, order):
                self.at[order.city] = self.xy(order.city)[0]
                if len(self.at) < 3: return
                self.charge(2)
                near = self.vehicle()
                far = {**near, "place": max(self.at, key=self.at.get)}
                lists = self.solve_schedule([far, near], self.at, [[[0]], [[c] for c in self.at]])
                note(*[[self.at[city] for [city] in trips] for trips in lists])
                self.charge(3)
                self.drive(lists[1] + lists[0])
        """))
        self.assertEqual(notes, [[[90], [10, 20]]])
        before, call, after = self.sql("SELECT model, start_s, end_s FROM solves ORDER BY call")
        self.assertEqual((before, call[:2], after[:2]),
                         (("reaction", 0, 2), ("schedule", 2), ("reaction", call[2])))
        self.assertTrue(call[2] > 2 and math.isclose(after[2], call[2] + 3))
        self.assertEqual(self.sql("SELECT min(left_s) FROM legs"), [after[2:]])
        self.verify()


class Planners(BenchTest):
    def test_proposals_take_effect_when_they_form_a_plan(self):
        mine = self.planner("""
            def on_start(self):
                note(self.trips)
                self.after(1 + self.id, 0)
            def on_timer(self, name):
                self.drive([[1], [2], [3]] if self.id else [[4]])
                self.broadcast(0)
            def on_end(self): note(self.now, self.trips)
        """)
        task = ["-n", 5, "-m", 2, *WORK, "--latency", "1s", "--objective", "longest"]
        self.assertEqual(self.notes(*task, "--mech", "mine.py,centr_b"), [
            [[[1], [3]]], [[[2], [4]]], [3, [[4]]], [3, [[1], [2], [3]]]])
        self.assertEqual(self.sql("SELECT time_s FROM progress WHERE run_id = 1"), [(0,), (2,)])
        self.assertEqual(self.sql("SELECT ratio >= 1, messages FROM ratios WHERE run_id = 1"),
                         [(1, 2)])
        said = self.sim("run", *task, "--limit", "1.5s", *mine).stderr
        self.assertRegex(said, "^[^\n]*never form a plan.*city 4 is visited twice\n$")
        self.assertEqual(self.sql("SELECT city FROM routes WHERE run_id = 3"),
                         [(1,), (3,), (2,), (4,)])
        self.verify()
        self.sim("replay", 1, "--html", "page.html")
        self.assertIn("timer", self.sim("replay", 1).stdout)

    def test_mistakes(self):
        for trips, cause in ("[[1, 2]]", "not one city"), ("[[0]]", "the depot"):
            mine = self.planner(f"def on_start(self): self.drive({trips})")
            self.assertIn(cause, self.sim("run", *mine, status=1).stderr)
        self.assertIn("leave out --day", self.sim("run", *DAY, *mine, status=1).stderr)
        mine = self.mechanism("'no planner'")
        self.assertIn("needs --day", self.sim("run", *mine, status=1).stderr)
        mine = self.planner("def on_end(self): 1 / 0")
        self.assertIn("in on_end", self.sim("run", *mine, status=1).stderr)


class Simulate(BenchTest):
    def test_it_gives_what_sim_run_gives_and_leaves_nothing(self):
        shutil.copy(NEAREST, self.folder)
        printed = self.python("-B", "-c", textwrap.dedent("""
            import json, random
            from mtsp_sim import Salesman, simulate
            from nearest import Nearest
            class Wrong(Salesman):
                def on_order(self, order): self.send(1 / self.id if self.loading else 9, 0)
            state = random.getstate()
            day = dict(day="1h", n=20, clock="work", travel_speed=900)
            for mechanism in Nearest, "grab":
                print(json.dumps(vars(simulate(mechanism, **day))))
            for wrong in {"loading": 1}, {}, {"no_such": 1}:
                try: simulate(Wrong, **day, **wrong)
                except Exception as error: print(json.dumps(repr(error)))
            assert state == random.getstate()
        """)).stdout
        self.assertEqual(sorted(os.listdir(self.folder)), ["day.csv", "nearest.py"])
        *results, own, refused, unknown = map(json.loads, printed.splitlines())
        runs = self.runs("--day", "1h", "-n", 20, *WORK, "--travel-speed", 900, "--mech",
                         "nearest.py,grab")
        for result, run in zip(results, runs, strict=True):
            self.assertEqual((result["fingerprint"], len(result["visits"]), len(result["fleet"])),
                             (run["fingerprint"], 19, 4))
        self.assertRegex(own + refused + unknown,
                         "^ZeroDivision.*RuntimeError.*unknown receiver.*ValueError.*no-such")

    def test_a_debugger_stops_in_a_handler_and_a_stored_run_verifies(self):
        self.write("try.py", textwrap.dedent("""
            from mtsp_sim import Salesman, simulate
            class Mine(Salesman):
                def on_start(self):
                    breakpoint()
                    self.record("length", self.solve_route(range(9))[1])
            print(simulate(Mine, planner=True, m=1, db="sim.db").records[0]["name"])
        """))
        self.assertRegex(self.python("try.py", input="p self.trips[:2]\nc\n").stdout,
                         r"(?s)\[\[1\], \[2\]\].*length")
        self.verify()

    def test_pip_installs_it_with_its_types(self):
        python = "/usr/bin/python3"
        has_pip = subprocess.run([python, "-c", "import setuptools, pip, wheel"]).returncode == 0
        self.require(has_pip, "no pip, setuptools or wheel")
        shutil.copytree(ROOT / "mech/program", self.folder / "tree/mech/program",
                        copy_function=shutil.copyfile)
        shutil.copy(ROOT / "pyproject.toml", self.folder / "tree")
        self.python("-m", "pip", "install", "--no-index", "--no-build-isolation", "--target", "lib",
                    "./tree", python=python)
        self.assertTrue((self.folder / "lib/mtsp_sim/py.typed").exists())
        printed = self.python("-c", "import mtsp_sim; print(mtsp_sim.simulate('norealloc')"
                              ".sim_version)", env={"PYTHONPATH": "lib",
                                                    "PATH": os.path.dirname(SIM)}).stdout
        self.assertTrue((self.folder / f"lib/mtsp_sim-{printed.strip()}.dist-info").exists())


class Examples(BenchTest):
    def follow(self, name):
        """Runs the commands at the top of an example, on fewer days."""
        for path in (ROOT / "examples").glob("*.*"):
            self.write(path.name, path.read_text().replace("0..9", "0..1").replace("110", "102")
                       .replace("range(5)", "range(1)"))
        text = (self.folder / name).read_text()
        commands = re.findall(r"^#? {4,}((?:sim|python3) .*)", text, re.M)
        self.assertTrue(commands)
        return "".join((self.sim if program == "sim" else self.python)(*arguments).stdout
                       for program, *arguments in map(shlex.split, commands))

    def test_the_planner_improves_on_the_endowment(self):
        self.follow("handover.py")
        [(own,), (alone,), (best,)] = self.sql("SELECT score FROM runs ORDER BY run_id")
        self.assertTrue(best <= own < alone)
        self.verify()

    def test_param_of_the_batching_centre(self):
        self.follow("batching.py")
        self.verify()
        self.follow("batching.ini")
        self.assertIn("window", (self.folder / "window.html").read_text())
        batches = self.sql("SELECT avg(value), max(missed) FROM records JOIN runs USING (run_id) "
                           "GROUP BY json_extract(params, '$.window') ORDER BY 1")
        self.assertEqual([missed for _, missed in batches], [0] * 5)
        self.assertGreater(batches[-1][0], 2 * batches[0][0])

    def test_param_of_the_trained_policy(self):
        self.assertRegex(self.follow("training.py"), "(?s)weight 1: .*my_chooser")

    def test_param_of_the_manual(self):
        manual = (ROOT / "docs/new-mechanism.md").read_text().replace("0..9", "0..1")
        _, patient, table, _, simulation = re.findall("```python\n(.*?)```", manual, re.S)
        self.write("patient.py", patient)
        for command in re.findall("^sim (.*tuning.db.*)", manual, re.M):
            self.sim(*command.split())
        self.assertTrue(list(self.folder.glob("figures/*window*.svg")))
        self.assertIn("'name': 'batch'", self.python("-c", simulation).stdout)
        query = "".join(re.findall('"(SELECT.*|WHERE.*\')"', table))
        self.assertEqual({row[0] for row in self.sql(query, database="tuning.db")}, {10, 300, 900})

    def test_param_that_is_never_read(self):
        mine = self.mechanism("def on_start(self): self.id and note(self.params.get('used'))")
        said = self.sim("sweep", *DAY, *mine, "--param", "used=1,2", "--param", "unused=x",
                        "--jobs", 1).stderr
        self.assertEqual(re.findall("parameter '(.*)' was never read", said), ["unused"])
        self.assertEqual((self.folder / "notes").read_text(), "[2]\n")


if __name__ == "__main__":
    harness.main()
