"""Users' programs as mechanisms: the module's promises, time, faults, and what is stored."""
import gzip
import json
import math
import os
import re
import resource
import shutil
import subprocess
import textwrap

import harness
from harness import ROOT, SIM
from programs import DAY, NEAREST, ProgramTest

WORK = ["--clock", "work"]
FILES = ["--cities", "orders.csv", "--fleet", "fleet.csv", "--day", "file", "--pickups", "file"]
VISITS = "SELECT city, salesman, reached_s FROM visits WHERE run_id = ? ORDER BY city"
CHATTER = """
    def on_start(self): self.on_timer(0)
    def on_timer(self, tick):
        self.broadcast(tick)
        self.after(1, tick + 1)
    def on_message(self, sender, tick): note(self.id, sender, tick)
"""


class Examples(ProgramTest):
    def test_the_worked_example_in_python_and_in_perl(self):
        rows = [(0, [50, 150.71, 261.80], 1, 144.17, 382.51),
                (1, [50, 150.71, 386.87], 2, 185.86, 715.54)]
        for program in NEAREST, ROOT / "tests/cli/nearest.pl":
            for loss, reached, wasted, score, driven in rows:
                [run] = self.runs(*DAY, *WORK, "--loss", loss, "--announce", "everywhere",
                                  "--mech", program)
                visits = self.sql(VISITS, run["run_id"])
                self.assertEqual([round(visit[2], 2) for visit in visits], reached)
                self.assertEqual((run["mechanism"], run["status"], run["wasted_trips"],
                                  round(run["score"], 2), round(run["total_length"], 2)),
                                 ("nearest", "finished", wasted, score, driven))
        self.assertIn("4 verified", self.sim("replay", "all", "--verify").stdout)

    def test_the_manuals_first_steps(self):
        manual = (ROOT / "docs/new-mechanism.md").read_text()
        code, commands = re.search("```python\n(.*?)```\n\n```sh\n(.*?)```", manual, re.S).groups()
        self.write("eager.py", code)
        for command in commands.replace("0..9", "0..1").splitlines():
            self.sim(*command.split()[1:])
        self.assertEqual(self.sql("SELECT DISTINCT missed FROM runs WHERE mechanism = 'eager'"),
                         [(0,)])
        for page in "eager.html", "report.html":
            self.assertIn("eager", (self.folder / page).read_text())

    def test_the_assigning_centre_finds_the_best_matching(self):
        python = os.environ.get("SCIPY_PYTHON", "/usr/bin/python3")
        self.require(subprocess.run([python, "-c", "import scipy"]).returncode == 0, "no SciPy")
        # Ann is nearest to the first shop, but Bob is too far from the second.
        self.write("orders.csv", "name,x,y,placed,pickup\nfirst,10,0,,\nsecond,-20,0,,\n"
                                 "a,10,5,0,first\nb,-20,5,0,second\n")
        self.write("fleet.csv", "name,x,y\nAnn,0,0\nBob,25,0\n")
        self.sim("run", *FILES, *WORK, "--mech", ROOT / "examples/assignment.py",
                 env={**os.environ, "PYTHON": python})
        self.assertEqual([visit[1:] for visit in self.sql(VISITS, 1)], [(1, 40), (0, 45)])


class Module(ProgramTest):
    def test_what_agents_can_read(self):
        self.write("orders.csv", "name,x,y,placed,pickup,ready,service\n"
                                 "shop,0,30,,,,\nhome,40,30,5,shop,65,7\n")
        self.write("fleet.csv", "name,x,y,on,off,speed,capacity\nAnn,0,0,2,900,7200,3\n")
        both = """
            def on_order(self, o):
                note(self.id, self.now, self.salesmen, self.latency, self.loading, self.patience,
                     self.heartbeat, self.distance(o.pickup, o.city), o.placed, o.ready, o.service)
        """
        mine = self.mechanism(both + """
                self.drive([[o.city]])
                note(self.trips, self.speed, self.capacity, self.off)
            def on_progress(self, what, orders):
                note(what, len(orders), self.now, self.free_at, len(self.trips))
        """, both)
        notes = self.notes(*FILES, "--columns", "service=service", "--latency", "1s", "--loading",
                           "10s", "--patience", "10m", "--mtbf", "9000h", "--heartbeat", "20s",
                           *WORK, *mine)
        self.assertEqual(notes, [[agent, 6, 1, 1, 10, 600, 20, 40, 5, 65, 7] for agent in (-1, 0)]
                         + [[[], 7200, 3, 900], ["left", 1, 6, 21, 1], ["taken", 1, 65, 92, 0]])

    def test_progress_and_what_is_unlimited(self):
        notes = self.notes(*DAY, *WORK, *self.mechanism("""
            def __init__(self): self.name = f"no. {self.id}"
            def on_start(self):
                if self.id: note(self.name, self.heartbeat, self.capacity, self.off, self.place)
            def on_order(self, order):
                if order.city == 3: self.drive([[3]])
            def on_progress(self, what, orders): note(self.id, what, orders, round(self.free_at))
        """))
        self.assertEqual(notes, [
            ["no. 1", None, math.inf, math.inf, 2], [0, "left", [3], 50], [1, "left", [3], 112],
            [0, "taken", [3], 80], [0, "idle", [], 80], [1, "gone", [3], 112],
            [1, "idle", [], 112]])

    def test_a_body_arrives_as_it_was_when_sent_and_a_timer_keeps_its_name(self):
        body = [None, True, 0.1, 2 ** 70, math.inf, "é\n\0\"\ud800", {"": [[]]}, "x" * 300_000]
        notes = self.notes(*DAY, *WORK, *self.mechanism("""
            def on_message(self, sender, body):
                note(self.id, sender, body)
                body.clear()
        """, f"""
            def on_start(self):
                inf = float("inf")
                self.after(1, ("a", 1))
                self.after(inf, "never")
                self.drive = self.trips = self.body = {ascii(body)}
            def on_timer(self, name):
                assert name == ("a", 1)
                self.broadcast(self.body)
                self.body.clear()
                self.send(1, self.body)
        """))
        self.assertEqual(notes, [[0, -1, body], [1, -1, body], [1, -1, []]])
        self.sim("replay", "last", "--verify")
        [(logged,)] = self.sql("SELECT json_extract(detail, '$.body') FROM events "
                               "WHERE kind = 'send' ORDER BY seq LIMIT 1")
        self.assertEqual(json.loads(logged), body)

    def test_each_agent_has_his_own_copy_of_the_containers_in_a_classs_body(self):
        self.write("mine.py", textwrap.dedent("""
            import sys
            from mtsp_sim import Salesman, run
            class Base(Salesman):
                seen = same = []
                nested = {"in": ([set()],)}
            class Mine(Base):
                files = [sys.stderr]
                def on_start(self):
                    self.seen.append(self.id)
                    self.nested["in"][0][0].add(self.id)
                    self.files.append(self.id)
                    print(self.same, self.nested["in"], self.files[1:])
            run(Mine)
        """))
        self.assertIn("[0] ([{0}],) [0]\n[1] ([{1}],) [1]\n",
                      self.sim("run", *DAY, "--mech", "mine.py").stderr)

    def test_every_taken_trip_is_told_once_even_to_one_who_thinks_until_the_end(self):
        self.write("orders.csv", "name,x,y,placed,pickup\nshop,0,30,,\n"
                   + "".join(f"{x},{x},30,0,shop\n" for x in range(1, 5)))
        self.write("fleet.csv", "name,x,y\nAnn,0,0\n")
        for thought in 0, 9999:
            notes = self.notes(*FILES, *WORK, *self.mechanism(f"""
                cities = []
                def on_order(self, order):
                    self.cities.insert(0, order.city)
                    if len(self.cities) == 4:
                        note(self.cities[:1], self.cities[1:])
                        self.drive([self.cities[:1], self.cities[1:]])
                def on_progress(self, what, orders):
                    self.charge({thought})
                    if what == "taken": note(orders)
            """))
            self.assertEqual(notes[1:], [[trip] for trip in notes[0]])
        self.assertIn("2 verified", self.sim("replay", "all", "--verify").stdout)

    def test_the_timeline_shows_a_body_as_json(self):
        self.sim("run", *DAY, *self.mechanism("def on_start(self): self.broadcast({'a': ['b']})"))
        self.assertIn(' to all: body {"a":["b"]}\n', self.sim("replay", "last").stdout)

    def test_a_file_may_have_the_name_of_a_standard_module_and_import_its_neighbours(self):
        self.write("neighbour.py", "")
        for name in "token.py", "resource.py", "json.py":
            self.write(name, NEAREST.read_text().replace("run(N", "import neighbour\nrun(N"))
            self.sim("run", *DAY, "--mech", name)

    def test_prints_go_to_standard_error_whenever_they_are_made(self):
        loud = NEAREST.read_text().replace("self.choose()", "print('x' * 99999); self.choose()")
        self.write("loud.py", "import os\nprint('early', flush=True)\nos.write(1, b'raw')\n"
                              f"{loud}print('late')\n")
        done = self.sim("run", *DAY, "--json", "--mech", "loud.py")
        self.assertEqual(len(done.stdout.splitlines()), 1)
        self.assertRegex(done.stderr, "(?s)early\n.*raw\n.*late\n")
        self.assertGreater(done.stderr.count("x"), 9 * 99999)

    def test_it_is_found_from_a_prefix_that_has_been_moved(self):
        (self.folder / "moved/bin").mkdir(parents=True)
        shutil.copy(SIM, self.folder / "moved/bin")
        shutil.copytree(os.path.dirname(SIM) + "/python",
                        self.folder / "moved/share/mtsp-sim/python")
        mine = self.mechanism("def on_start(self): print(sys.modules['mtsp_sim'].__file__)")
        done = subprocess.run(["moved/bin/sim", "run", "--day", "0", *mine], cwd=self.folder,
                              capture_output=True, text=True, check=True)
        self.assertIn("share/mtsp-sim/python/mtsp_sim/__init__.py", done.stderr)


class Time(ProgramTest):
    def thought(self, work, *options):
        """The virtual seconds between the start of the CA's handler and its effect."""
        [[now]] = self.notes(*DAY, *options, *self.mechanism(None, f"""
            burn(0.3)
            def __init__(self): burn(0.3)
            def on_start(self):
                self.after(0, "done")
                {work}
            def on_timer(self, name): note(self.now)
        """))
        return now

    def test_the_cpu_clock_charges_handlers_with_their_threads_and_children_and_nothing_else(self):
        child = "import time\\nwhile time.process_time() < 0.1: pass"
        for work, least in [
                ("burn(0.1)", 0.1), ("time.sleep(0.3)", 0), ("burn(0.1); self.charge(2)", 2.1),
                ("t = threading.Thread(target=burn, args=[0.1]); t.start(); t.join()", 0.1),
                (f"subprocess.run([sys.executable, '-c', '{child}'])", 0.1)]:
            self.assertTrue(least < self.thought(work) < least + 0.15, work)
        self.assertTrue(1 < self.thought("burn(0.1)", "--ca-speed", 0.1, "--limit", "1ms") < 2.5)

    def test_pools_are_charged_while_their_workers_live_and_under_a_limit_on_cpu_time(self):
        self.write("mine.py", textwrap.dedent("""
            import multiprocessing, os, time
            from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
            from mtsp_sim import Authority, Salesman, run
            def burn(seconds):
                end = time.thread_time() + seconds
                while time.thread_time() < end: pass
            class Centre(Authority):
                def __init__(self):
                    self.map = eval(os.environ["MAP"])
                    list(self.map(burn, [0.2]))
                def on_timer(self, left=500):
                    list(self.map(burn, [0.0004]))
                    if left > 1: self.after(0, left - 1)
                on_start = on_timer
            if __name__ == "__main__": run(Salesman, Centre)
        """))
        for pool in ("map", "ThreadPoolExecutor(1).map", "multiprocessing.Pool(2).map",
                     "ProcessPoolExecutor(1, multiprocessing.get_context('forkserver')).map"):
            self.sim("run", *DAY, "--mech", "mine.py", env={**os.environ, "MAP": pool},
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (600, 600)))
            [(charged,)] = self.sql("SELECT solver_time_s FROM agents WHERE agent = -1")[-1:]
            self.assertGreater(charged, 0.2, pool)
            self.assertLess(charged, 0.39 if pool == "map" else 2, pool)

    def test_the_work_clock_takes_only_charges_and_notes_their_lack(self):
        self.assertEqual(self.thought("burn(0.1); self.charge(2); self.charge(1)", *WORK,
                                      "--ca-speed", 4, "--agent-speed", 100), 0.75)
        for work, is_noted in [("burn(0.1)", True), ("burn(0.1); self.charge(1)", False),
                               ("pass", False)]:
            done = self.sim("run", *DAY, *WORK, *self.mechanism(f"def on_start(self): {work}"))
            self.assertEqual("charged nothing" in done.stderr, is_noted, work)

    def test_a_thinker_is_busy_and_acts_when_he_has_finished(self):
        notes = self.notes(*DAY, *WORK, "--agent-speed", 2, "--latency", "1s", *self.mechanism("""
            def on_order(self, order):
                if self.id == 0:
                    note(order.city, self.now, self.trips)
                    self.drive(self.trips + [[order.city]])
                    self.send(1, order.city)
                    self.charge(30)
            def on_message(self, sender, city): note(city, self.now)
        """))
        self.assertEqual(notes, [[3, 1, []], [4, 16, [[3]]], [3, 17], [5, 31, [[3], [4]]], [4, 32],
                                 [5, 47]])
        self.assertEqual(self.sql(VISITS, 1)[0], (3, 0, 66))
        self.assertEqual(self.sql("SELECT model, start_s, end_s FROM solves"),
                         [("reaction", 1, 16), ("reaction", 16, 31), ("reaction", 31, 46)])
        self.assertEqual(self.sql("SELECT solver_time_s, messages FROM runs"), [(45, 3)])

    def test_thinking_that_outlasts_the_day_is_cut_off(self):
        [run] = self.runs(*DAY, "--patience", "100s", *self.mechanism("""
            def on_order(self, order):
                self.charge(1e300)
                self.drive([[order.city]])
        """))
        self.assertEqual((run["missed"], round(run["solver_time_s"])), (3, 240))
        self.sim("replay", "last", "--verify")


class Faults(ProgramTest):
    def heard(self, *faults):
        return self.notes(*DAY, *WORK, "--patience", "1980s", *faults, *self.mechanism(CHATTER))

    def test_the_share_of_messages_lost_is_that_asked_for(self):
        sent = 2 * 2001
        self.assertEqual(len(self.heard()), sent)
        self.assertEqual(self.heard("--loss", 1), [])
        lost = 1 - len(self.heard("--loss", 0.3)) / sent
        self.assertAlmostEqual(lost, 0.3, delta=4 * math.sqrt(0.3 * 0.7 / sent))

    def test_nothing_is_heard_out_of_range_offline_or_after_a_breakdown(self):
        self.assertEqual(self.heard("--range", 158), [])
        self.assertEqual(len(self.heard("--range", 159)), 2 * 2001)
        for fault in ["--offline", 0.3, "--spell", "1m"], ["--mtbf", "10m"]:
            ticks = {tick for _, _, tick in self.heard(*fault)}
            outages = self.sql("SELECT start_s, ifnull(end_s, 1e9) FROM outages "
                               "WHERE run_id = (SELECT max(run_id) FROM runs)")
            self.assertTrue(outages)
            self.assertEqual(ticks, {tick for tick in range(2001) if not any(
                start <= tick < end for start, end in outages)})


class Storing(ProgramTest):
    def test_a_study_resumes_until_its_program_is_edited_and_a_report_keeps_the_last(self):
        (self.folder / "lab").mkdir()
        program = self.write("lab/my way.py", NEAREST.read_text())
        self.write("lab/s.ini", "day = 1h\nsize = 9\ninstance = 0..2\nmech = my way.py, grab\n")
        sweep = ["sweep", "lab/s.ini", "--jobs", 2]
        self.assertIn("0 already stored", self.sim(*sweep).stdout)
        self.assertIn("6 already stored", self.sim(*sweep).stdout)
        program.write_text(NEAREST.read_text().replace("min(", "max("))
        self.assertIn("1 already stored", self.sim(*sweep, "--instance", 0).stdout)
        report = ["report", "--mech", "lab/my way.py,grab", "--baseline", "my way"]
        self.assertRegex(self.sim(*report).stderr, "of my way .* left out: 2")
        self.assertIn("4 already stored", self.sim(*sweep).stdout)
        # The runs of the first text no longer count, so going back to it makes them again.
        program.write_text(NEAREST.read_text())
        self.assertIn("3 already stored", self.sim(*sweep).stdout)
        self.assertEqual(self.sql("SELECT count(*) FROM runs WHERE mechanism = 'my way' "
                                  "GROUP BY revision ORDER BY 1"), [(3,), (6,)])
        self.assertNotIn("left out", self.sim(*report).stderr)

    def test_a_clusters_shards_merge_and_verify_without_the_file_or_python(self):
        self.write("near.py", NEAREST.read_text() + "open('ran', 'w')\n")
        grid = ["sweep", "--day", "1h", "-n", "8..11", "--loss", 0.2, "--mech", "./near.py"]
        script = self.write("job.sh", self.sim(*grid, "--print-script", "--tasks", 2).stdout)
        tasks = [subprocess.Popen(["sh", script], stdout=subprocess.DEVNULL, env={
            **os.environ, "SLURM_ARRAY_JOB_ID": "9", "SLURM_ARRAY_TASK_ID": task}) for task in "01"]
        self.assertEqual([task.wait() for task in tasks], [0, 0])
        (self.folder / "ran").unlink()
        self.sim("merge", *self.folder.glob("sim.db.shards/*"))
        self.assertIn("4 already stored", self.sim(*grid).stdout)
        self.sim("replay", "all", "--verify")
        self.assertFalse((self.folder / "ran").exists())
        (self.folder / "near.py").unlink()
        verdicts = self.sim("replay", "all", "--verify", env={}).stdout
        self.assertEqual(verdicts.count("events match"), 4)
        self.sim("replay", "last", "--html", "page.html", env={})

    def test_changed_replies_do_not_verify(self):
        self.sim("run", *DAY, *WORK, "--mech", NEAREST)
        [(packed,)] = self.sql("SELECT content FROM attachment WHERE name = 'replies'")
        for content in (gzip.compress(gzip.decompress(packed).replace(b"[[3]]", b"[[0]]")),
                        packed[:len(packed) // 2], b"junk"):
            self.sql("UPDATE attachment SET content = ? WHERE name = 'replies'", content)
            self.assertIn("differs", self.sim("replay", 1, "--verify", status=1).stderr)

    def test_empty_reactions_take_little_room_and_a_summary_none(self):
        day = ["--day", "1h", "-n", 201, "-m", 50, *self.mechanism("def on_order(self, o): pass")]
        [run] = self.runs(*day)
        [(size,)] = self.sql("SELECT length(content) FROM attachment WHERE name = 'replies'")
        self.assertEqual(self.sql("SELECT sum(solves) FROM agents"), [(50 * 201,)])
        self.assertLess(size, 8 * 50 * 201)
        self.assertLess(run["events"], 1500)
        self.runs(*day, "--log", "summary")
        self.assertEqual(self.sql("SELECT run_id FROM attachment WHERE name = 'replies'"), [(1,)])


if __name__ == "__main__":
    harness.main()
