"""`sim replay` in the terminal: the timeline, verifying, and traces."""
import json
import re
import shutil
import signal
import subprocess
import time

import awkward
import harness

LINE = re.compile(r"^ *(\d+\.\d{6}) +(\d+)  (CA|salesman \d+|) +(.*)$", re.MULTILINE)


class Replay(harness.SimTest):
    def store(self, mechanisms, *options):
        return self.runs("--mech", mechanisms, "-n", 14, "-m", 3, "--clock", "work", *options)[-1]

    def timeline(self, *options):
        return LINE.findall(self.sim("replay", "last", *options).stdout)

    def test_the_worked_example_reads_as_it_happens(self):
        self.write("example.csv", harness.WORKED_EXAMPLE)
        self.runs("--cities", "example.csv", "-m", 2, "--mech", "p2p_b")
        text = self.sim("replay", 1).stdout
        self.assertRegex(text, r"sends '\w+' to salesman \d.*prices.* \d+\.\d\d")
        self.assertRegex(text, r"total 1108.31 -> 910.55; city \d moves from salesman 1 to 0\n")
        self.assertRegex(text, r"solved allocate in .*: optimal, 272.67\n")
        self.assertTrue(text.endswith("the run ends: finished, total 910.55\n"))

    def test_there_is_a_line_for_each_event(self):
        self.store("auction_b", "--latency", "1ms")
        lines = self.timeline()
        events = self.sql("SELECT time_s, seq, agent FROM events ORDER BY seq")
        names = {None: "", -1: "CA", 0: "salesman 0", 1: "salesman 1", 2: "salesman 2"}
        self.assertEqual([line[:3] for line in lines],
                         [(f"{at:.6f}", str(seq), names[agent]) for at, seq, agent in events])
        self.assertEqual(self.timeline("--from", "3ms", "--until", "9ms"),
                         [line for line, event in zip(lines, events) if 3e-3 <= event[0] <= 9e-3])

    def test_agent_keeps_what_concerns_him(self):
        self.store("auction_b")
        for word, agent in ("1", 1), ("CA", -1), ("-1", -1):
            expected = self.sql("""SELECT seq FROM events WHERE agent = ?1 OR kind = 'end'
                OR kind = 'send' AND peer = ?1 OR json_type(nullif(detail, ''),
                '$.routes."' || ?1 || '"') IS NOT NULL ORDER BY seq""", agent)
            self.assertEqual([(int(line[1]),) for line in self.timeline("--agent", word)], expected)

    def test_until_shows_what_a_shorter_run_ends_with(self):
        limit = round(self.store("cnp_b")["virtual_time_s"] / 3, 6)
        short = self.store("cnp_b", "--limit", limit)
        standing = self.sim("replay", 1, "--until", limit).stdout.split("\nAt ")[1]
        self.assertIn(f"the total is {short['total_length']:.2f}.", standing)
        for salesman, route in enumerate(short["routes"]):
            (state,), = self.sql("SELECT state FROM events WHERE run_id = 2 AND agent = ? "
                                 "ORDER BY seq DESC LIMIT 1", salesman)
            self.assertRegex(standing, f"salesman {salesman} +{state} .* "
                                       f"{', '.join(map(str, route))}\n")
        cut = self.sql("SELECT agent, model FROM solves WHERE run_id = 2 AND status = 'limit'")
        self.assertTrue(cut)
        self.assertCountEqual(re.findall(r"salesman (\d) .* (\w+), for ", standing),
                              [(str(agent), model) for agent, model in cut])
        self.assertIn("when the run ends", self.sim("replay", 1, "--until", "1h").stdout)

    def test_pacing_takes_the_time_and_stops_on_ctrl_c(self):
        run = self.store("centr_b", "--latency", "1s")
        started = time.monotonic()
        self.assertEqual(self.timeline("--pace", 10), self.timeline())
        self.assertGreater(time.monotonic() - started, run["virtual_time_s"] / 10)
        with subprocess.Popen([harness.SIM, "replay", "1", "--pace", "0.0001"], cwd=self.folder,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as slow:
            slow.stdout.readline()
            slow.send_signal(signal.SIGINT)
            self.assertNotIn(b"the run ends", slow.communicate(timeout=60)[0])
            self.assertEqual(slow.returncode, 130)

    def test_bad_options_are_named(self):
        self.store("p2p_b")
        for options, cause in [("1 --agent 3", "salesmen 0 to 2"), ("1 --agent ca", "no central"),
                               ("1 --until soon", "--until: 'soon'"), ("1 --pace 0", "--pace"),
                               ("1 --from 2 --until 1", "later"), ("all", "--verify"), ("7", "7"),
                               ("1 --agent 1 --html a", "timeline"),
                               ("1 --html a --trace a", "same"),
                               ("1 --verify --trace -", "output")]:
            self.assertIn(cause, self.sim("replay", *options.split(), status=2).stderr)

    def test_a_summary_says_how_to_get_the_log(self):
        self.store("p2p_b", "--log", "summary")
        for options in [1], [1, "--verify"], [1, "--html", "a"], ["all", "--verify"]:
            self.assertIn("--log full", self.sim("replay", *options, status=2).stderr)
        self.sim("export", 1)

    def test_verifying_all_goes_on_past_a_difference(self):
        self.store("all")
        self.store("p2p_b", "--log", "summary")
        self.assertIn(f"{len(self.planners())} verified, 0 differing, 1 without a log",
                      self.sim("replay", "all", "--verify").stdout)
        self.sql("UPDATE event SET time_ns = time_ns + 1 WHERE run_id = 3 AND seq = 9")
        report = self.sim("replay", "all", "--verify", status=1).stdout
        self.assertRegex(report, r"run 3 does not verify: .*event 9\b")
        self.assertIn(f"{len(self.planners()) - 1} verified, 1 differing", report)
        self.assertRegex(self.sim("replay", 3, "--verify", status=1).stderr, r"event 9\b")
        self.assertIn("run 4 verified", self.sim("replay", 4, "--verify").stdout)

    def test_every_altered_figure_of_a_run_fails(self):
        self.store("centr_b")
        for column in ("total_length", "longest_route", "bound", "virtual_time_ns", "rounds",
                       "solver_time_ns", "solver_cpu_ns", "messages", "events"):
            [(sound,)] = self.sql(f"SELECT {column} FROM run")
            self.sql(f"UPDATE run SET {column} = ?", sound + 1)
            self.assertIn("does not verify", self.sim("replay", 1, "--verify", status=1).stderr)
            self.sql(f"UPDATE run SET {column} = ?", sound)
        self.sim("replay", 1, "--verify")

    def test_a_damaged_log_fails_and_writes_nothing(self):
        self.store("auction_b")
        shutil.copy(self.folder / "sim.db", self.folder / "sound.db")
        changes = ["agent = 40", "kind = 77", "cause_seq = 20", "detail = '{'", "state = x'ff1b'",
                   "time_ns = -5"]
        for damage in ["DELETE FROM event", "DELETE FROM event WHERE seq > 30",
                       "DELETE FROM event WHERE seq = 0",
                       *(f"UPDATE event SET {change} WHERE seq = 20" for change in changes)]:
            shutil.copy(self.folder / "sound.db", self.folder / "sim.db")
            self.sql(damage)
            for options in [], ["--until", "1h"], ["--verify"], ["--html", "a"], ["--trace", "a"]:
                self.assertRegex(self.sim("replay", 1, *options, status=1).stderr, "log|event")
            self.assertFalse((self.folder / "a").exists())

    def test_a_trace_has_a_track_per_agent_and_every_call(self):
        self.store("auction_b", "--latency", "1ms", "--limit", "7500us")
        events = json.loads(self.sim("replay", 1, "--trace", "-").stdout)["traceEvents"]
        tracks = {e["tid"]: e["args"]["name"] for e in events if e["name"] == "thread_name"}
        self.assertEqual(tracks, {1: "CA", 2: "salesman 0", 3: "salesman 1", 4: "salesman 2"})
        calls = [(e["tid"] - 2, e["name"], round(e["ts"] * 1e3), round(e["dur"] * 1e3))
                 for e in events if "solve" in e.get("cat", "").split(",")]
        self.assertEqual(calls, self.sql("SELECT agent, model, round(start_s * 1e9), "
                                         "round((end_s - start_s) * 1e9) FROM solves"))
        sent = {e["bind_id"]: e for e in events if e.get("flow_out")}
        received = [e for e in events if e.get("flow_in")]
        self.assertTrue(received)
        for event in received:
            send = sent.pop(event["bind_id"])
            self.assertEqual(send["name"].split()[1], event["name"].split()[1])
            self.assertGreater(event["ts"] - send["ts"], 999.999)

    def test_awkward_names_cannot_steer_a_terminal(self):
        awkward.store_run(self)
        text = self.sim("replay", "last", "--until", "1h").stdout
        self.assertIn(r"\x1b[2Jwipe", text)
        self.assertIn("Zürich 北京 🚚", text)
        self.assertNotRegex(text, "[\x00-\x09\x0b-\x1f\u202e]|two\nlines")
        trace = json.loads(self.sim("replay", "last", "--trace", "-").stdout)
        self.assertIn("<b>&'{{data}}", trace["traceEvents"][0]["args"]["name"])

    def test_a_large_file_is_announced_with_its_size(self):
        self.runs("--mech", "cnp_b", "-n", 121, "-m", 36, "--clock", "work")
        note = self.sim("replay", "last", "--trace", "large.json").stderr
        self.assertIn(f"about {(self.folder / 'large.json').stat().st_size / 1e6:.0f} MB,", note)
        self.sim("replay", "last", "--trace", "part.json", *note.split(" add ")[1].split())
        self.assertLess((self.folder / "part.json").stat().st_size, 8e6)

    def test_a_live_day_stands_as_its_views_say(self):
        self.runs("--mech", "grab", "--clock", "work", *harness.FAULTY_DAY)
        text = self.sim("replay", "last", "--until", "2h").stdout
        [(reached,)] = self.sql("SELECT count(*) FROM visits WHERE reached_s <= 7200 AND "
                                "NOT missed")
        self.assertIn(f" {reached} reached after", text)
        [(broken,)] = self.sql("SELECT count(*) FROM events WHERE kind = 'breakdown' AND "
                               "time_s <= 7200")
        self.assertGreater(broken, 0)
        self.assertEqual((text.count("breaks down"), text.count("broken down")), (broken, broken))
        self.sim("replay", "last", "--trace", "trace.json")
        slices = json.loads((self.folder / "trace.json").read_text())["traceEvents"]
        drives = {(round(one["ts"] / 1e6, 3), round((one["ts"] + one["dur"]) / 1e6, 3))
                  for one in slices if one["name"].startswith("drive to")}
        legs = self.sql("SELECT left_s, reached_s FROM legs WHERE carried > 0 AND reached_s > 0")
        self.assertTrue(legs)
        self.assertLessEqual({(round(a, 3), round(b, 3)) for a, b in legs}, drives)

    def test_an_outage_that_the_end_cuts_off_still_holds(self):
        self.write("sim.db", (harness.ROOT / "tests/fixtures/format-3.sqlite").read_bytes())
        [(run_id,)] = self.sql("SELECT min(run_id) FROM runs JOIN outages USING (run_id) WHERE "
                               "mechanism = 'dispatch' AND agent = -1 AND end_s = virtual_time_s")
        self.assertRegex(self.sim("replay", run_id, "--until", "99h").stdout, r"\nCA .* offline ")


if __name__ == "__main__":
    harness.main()
