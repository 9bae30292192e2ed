"""Each mistake in a user's program fails one run, says why, and leaves no process behind."""
import os
import signal

import harness
from processes import status_fields
from programs import DAY, NEAREST, ProgramTest

GREETING = """read -r line; echo '{"version":1}'; read -r line\n"""
# It and its child ignore the signals that can be ignored.
STUBBORN = """
    def on_order(self, order):
        if (self.id, order.city) == (1, 4):
            import signal
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            child = os.fork()
            if child == 0: time.sleep(600)
            with open("pids.part", "w") as file: print(os.getpid(), child, file=file)
            os.rename("pids.part", "pids")
            {}
"""


class FaultTest(ProgramTest):
    def reason(self, *options, **more):
        done = self.sim("run", *DAY, *options, status=1, **more)
        [(status, reason)] = self.sql("SELECT status, reason FROM runs ORDER BY run_id")[-1:]
        self.assertEqual(status, "failed")
        self.assertIn(reason, done.stderr)
        return reason

    def script(self, text):
        self.write("mine.sh", f"#!/bin/sh\n{text}\n").chmod(0o755)
        return ["--mech", "./mine.sh"]


class Mistakes(FaultTest):
    def test_a_handlers_mistake_is_told_with_its_agent_and_time(self):
        for mistake, cause in [
                ("1 / 0", r'Traceback .*mine.py", line \d+, in on_order 1 / 0 .*ZeroDivision'),
                ("raise ValueError('é' * 5000)", "Traceback .* ValueError: éé"),
                ("sys.exit(3)", "exited with status 3"), ("os._exit(0)", "exited with status 0"),
                ("os.kill(os.getpid(), 9)", "killed by signal 9"), ("input()", "EOFError"),
                ("self.drive([[3, 4]])", r"impossible list of trips.*\[\[3,4\]\]"),
                ("self.drive([[99]])", r"impossible list of trips.*\[\[99\]\]"),
                ("self.drive([[]])", "empty trip"), ("self.drive([[5]])", "not placed yet"),
                ("self.drive([3])", r"list of lists of cities.*\[3\]"),
                ("self.drive([[-1]])", "list of lists of cities"),
                ("self.drive([[2 ** 32 + 3]])", "list of lists of cities"),
                ("self.send(2, 0)", "unknown receiver, 2"), ("self.send('0', 0)", "agent's id"),
                ("self.send(CA, 0)", "unknown receiver, -1.*no central authority"),
                ("self.send(-3, 0)", "unknown receiver, -3"),
                ("self.broadcast({1})", r"broadcast\(\{1\}\)[ ~^]*TypeError: a set is no JSON"),
                ("self.after(-1, 0)", "ValueError: -1"), ("self.charge(float('nan'))", "nan"),
                ("self.distance(CA, 0)", "no distance from -1 to 0"),
                ("self.broadcast('x' * 17_000_000)", "over 16 MiB")]:
            mine = self.mechanism(f"""
                def on_order(self, order):
                    if (self.id, order.city) == (1, 4):
                        {mistake}
            """)
            self.assertRegex(self.reason(*mine), f"^salesman 1 at 10 s, in on_order: .*{cause}")
        self.assertIn(" 0 differing", self.sim("replay", "all", "--verify").stdout)

    def test_a_program_that_cannot_start(self):
        for text, cause in [("def (", "mine.py.*SyntaxError"), ("import absent", "No module named"),
                            ("print('hello')", "never called mtsp_sim.run.*hello"),
                            ("from mtsp_sim import *\nrun(Salesman())", "a subclass of Salesman")]:
            self.write("mine.py", text)
            self.assertRegex(self.reason("--mech", "mine.py"), cause)
        self.assertIn("his own handlers",
                      self.reason(*self.mechanism("def __init__(self): self.after(1, 1)")))
        self.assertRegex(self.reason("--mech", NEAREST, env={"PYTHON": "absent"}),
                         "cannot run absent.*PYTHON")

    def test_a_mistake_after_the_day(self):
        for ending, cause in [
                ("1 / 0", "status 1.*ZeroDivision"), ("raise SystemExit(3)", "status 3"),
                ("import atexit; atexit.register(lambda: 1 / 0)", "ZeroDivision"),
                ("import threading; threading.Timer(0, lambda: 1 / 0).start()", "ZeroDivision"),
                ("import time; time.sleep(600)", "did not exit within 2s.*--watchdog")]:
            self.write("mine.py", f"{NEAREST.read_text()}{ending}\n")
            self.assertRegex(self.reason("--mech", "mine.py", "--watchdog", "2s"),
                             f"after the day's end: .*{cause}")
        self.assertRegex(self.reason(*self.mechanism("""
            def on_order(self, order):
                if self.id: self.drive(self.trips + [[order.city]])
            def on_progress(self, what, orders): assert (what, orders) != ("taken", [5])
        """)), "^salesman 1 .* in on_progress: .*AssertionError")
        self.assertIn("6 verified", self.sim("replay", "all", "--verify").stdout)

    def test_it_gets_time_to_save_its_results(self):
        self.write("mine.py", NEAREST.read_text() + "import time\ntime.sleep(6)\nprint('saved')\n")
        self.assertIn("saved", self.sim("run", *DAY, "--mech", "mine.py").stderr)

    def test_a_misspelt_handler_but_no_helper_of_a_similar_name(self):
        for wrong, right in [("on_progres", "on_progress"), ("onOrder", "on_order"),
                             ("on_messages", "on_message")]:
            self.assertRegex(self.reason(*self.mechanism(f"def {wrong}(self, *a): pass")),
                             f"Mine.{wrong} is no handler.*did you mean {right}")
        self.assertIn("Mine.on_idle is no handler",
                      self.sim("run", *DAY, *self.mechanism("def on_idle(self): pass")).stderr)
        for helpers in ("def on_order(self, order): self.on_time()\ndef on_time(self): pass",
                        "def on_start(self): getattr(self, 'on_' + 'go')()\ndef on_go(self): pass"):
            self.assertNotIn("no handler", self.sim("run", *DAY, *self.mechanism(helpers)).stderr)

    def test_a_line_that_is_no_reply(self):
        for script, cause in [
                ("echo hello; sleep 600", "no reply to the greeting.*hello"),
                ("""echo '{"version":2}'""", 'speaks "version": 1'),
                (GREETING + r"printf 'a\377\033\0b\n'", r"0 at 0 s.*no reply.*a\\xff\\x1b b"),
                (GREETING + "echo '{}'", 'needs "cpu"'),
                (GREETING + """echo '{"cpu":0,"drive":[]}'""", 'only have "do"'),
                (GREETING + """echo '{"cpu":0,"do":[["fly",1]]}'""", "no action.*fly"),
                (GREETING + r"""printf '{"cpu":0}\n{"cpu":0}\n'""", "more than one line"),
                (GREETING + "printf '{\"cpu\"'", 'exited with status 0.*{"cpu"'),
                (GREETING + r"head -c 999999 /dev/zero | tr '\0' '['; echo", "no reply.*depth"),
                (GREETING + "cat /dev/zero", "over 16 MiB")]:
            self.assertRegex(self.reason(*self.script(script)), cause)

    def test_silence_even_of_a_program_that_prints_or_never_reads(self):
        for script in "sleep 600", GREETING + "while sleep 0.01; do echo busy >&2; done":
            self.assertRegex(self.reason("--watchdog", "1s", *self.script(script)),
                             "at 0 s.*silent for 1s")

    def test_endless_reactions_on_either_clock(self):
        for clock, loop in [
                ("cpu", "def on_message(self, sender, body): self.send(sender, body)\n"
                        "def on_start(self): self.broadcast(0)"),
                ("work", "def on_timer(self, name=0): self.after(0, 0); self.after(1e-9, 0)\n"
                         "on_start = on_timer"),
                ("work", "def on_progress(self, *what): self.drive([[self.place]])\n"
                         "on_start = on_progress")]:
            reason = self.reason("--clock", clock, "--log", "summary", *self.mechanism(loop))
            self.assertRegex(reason, r"^salesman \d at .* s, .*endless reactions at one instant")

    def test_many_reactions_are_not_endless_if_time_passes(self):
        self.sim("run", *DAY, "--log", "summary", *self.mechanism(None, """
            def on_timer(self, left=25000):
                if left: self.after(0.0005, left - 1)
            on_start = on_timer
        """))

    def test_nor_are_those_to_many_orders_at_once(self):
        self.sim("run", "--day", 0, "-n", 1500, "-m", 1, "--clock", "work", *self.mechanism("""
            def on_order(self, order):
                for _ in range(15): self.after(0, 0)
        """))

    def test_a_sweep_goes_on_and_an_edit_meanwhile_is_no_old_revision(self):
        mine = self.mechanism("""
            def on_start(self):
                if self.salesmen == 2: raise KeyError
                if self.salesmen == 3: open(__file__, "a").write("# edited\\n")
        """)
        self.sim("sweep", "--day", "1h", "-m", "1..4", "--jobs", 1, *mine, status=1)
        runs = self.sql("SELECT status, reason FROM runs ORDER BY m")
        self.assertEqual([run[0] for run in runs], ["finished", "failed", "finished", "failed"])
        self.assertIn("has changed", runs[3][1])

    def test_what_is_refused_before_any_run(self):
        (self.folder / "other").mkdir()
        for name in "mine.py", "other/mine.py", "Grab.py", "all.py", "plain", "x" * 64 + ".py":
            self.write(name, name)
        for mech, message in [("absent.py", "cannot read absent.py"), ("./other", "no ordinary"),
                              ("Grab.py", "built-in"), ("./all.py", "built-in"),
                              ("./plain", "chmod"), ("x" * 64 + ".py", "63 bytes"),
                              ("mine.py,other/mine.py", "both be called 'mine'")]:
            self.assertIn(message, self.sim("run", *DAY, "--mech", mech, status=2).stderr)
        self.assertRegex(self.sim("run", "--mech", NEAREST, status=2).stderr,
                         "needs --day.*another problem.*at least one city each.*scores the wait")
        self.assertFalse((self.folder / "sim.db").exists())


class Processes(FaultTest):
    def pids(self):
        path = self.folder / "pids"
        self.until(path.exists, "the program")
        pids = path.read_text().split()
        path.unlink()
        return pids

    def test_none_outlives_its_run(self):
        for ending, status in ("pass", 0), ("sys.exit(1)", 1), ("time.sleep(600)", 1):
            self.sim("run", *DAY, "--watchdog", "3s", *self.mechanism(STUBBORN.format(ending)),
                     status=status)
            self.assertEqual([status_fields(pid) for pid in self.pids()], [None, None])

    def test_ctrl_c_stores_the_day_so_far_which_verifies(self):
        process = self.start("run", *DAY, *self.mechanism(STUBBORN.format("burn(600)")))
        pids = self.pids()
        os.killpg(process.pid, signal.SIGINT)
        self.finish(process, 130)
        self.assertEqual([status_fields(pid) for pid in pids], [None, None])
        self.assertEqual(self.sql("SELECT status, virtual_time_s FROM runs"), [("interrupted", 10)])
        self.assertIn("events match", self.sim("replay", "last", "--verify").stdout)

    def test_ctrl_c_before_the_greeting(self):
        process = self.start("run", *DAY, *self.script("echo $$ >part; mv part pids; sleep 600"))
        [pid] = self.pids()
        os.killpg(process.pid, signal.SIGINT)
        self.finish(process, 130)
        self.assertIsNone(status_fields(pid))
        self.assertIn("events match", self.sim("replay", "last", "--verify").stdout)

    def test_none_outlives_a_sim_that_is_killed(self):
        process = self.start("sweep", *DAY, *self.mechanism(STUBBORN.format("burn(600)")))
        pids = self.pids()
        process.kill()
        self.finish(process, -signal.SIGKILL)
        self.until(lambda: not any(map(status_fields, pids)), "the program's end")


if __name__ == "__main__":
    harness.main()
