"""The replay and report pages, used in Chromium and Firefox as a reader would."""
import atexit
import base64
import csv
import functools
import json
import xml.etree.ElementTree as ElementTree

import awkward
import browser
import harness
import programs

TOO_WIDE = "document.documentElement.scrollWidth > innerWidth"
# The texts of figures that stick out of their figure.
CLIPPED = """[...document.querySelectorAll("svg text")].filter(text => {
    const box = text.getBoundingClientRect(), frame = text.closest("svg").getBoundingClientRect();
    return box.left < frame.left || box.right > frame.right || box.bottom > frame.bottom;
}).map(text => text.textContent)"""
# In place of a download, calls `resolve` with the file's name and its content as a data URL.
CATCH_FILE = """URL.createObjectURL = blob => (window.blob = blob, "#");
HTMLAnchorElement.prototype.click = function () {
    const reader = new FileReader();
    reader.onload = () => resolve([this.download, reader.result]);
    reader.readAsDataURL(window.blob);
};"""
# For each column of the round's table: its heading, the cities that it gets, and its marked prices.
WINNERS = """(rows => rows.length === 0 ? [] : [...rows[0].cells].slice(1).map((head, i) => [
    head.title,
    rows.filter(row => row.cells[0].textContent === "gets").map(row => row.cells[i + 1].title)
        .join(""),
    rows.filter(row => row.cells[i + 1].className === "won").length,
]))([...document.getElementById("round").rows])"""
# The winning prices that one would have to scroll to.
HIDDEN_WINNERS = """[...document.querySelectorAll("#round .won")].filter(cell => {
    const box = cell.getBoundingClientRect(), pane = cell.closest(".scroll");
    const frame = pane.getBoundingClientRect();
    return box.right > frame.left + pane.clientWidth || box.bottom > frame.top + pane.clientHeight;
}).map(cell => cell.textContent)"""
# At every event: the round's number, and its table as above.
EVERY_TABLE = f"""JSON.parse(document.getElementById("data").text).events.map(() => {{
    const number = parseInt(document.getElementById("round-title").textContent.slice(6)) || 0;
    const table = {WINNERS};
    document.getElementById("next").click();
    return [number, table];
}})"""
NAMED_DAY = """name,x,y,courier,placed
Hub,0,0,,
Mill,50,200,Ana,0:00
Pier,100,50,Bo,0:02
Dock,50,150,Ana,0:03
Yard,0,200,Bo,0:03
Farm,200,150,Ana,0:09
"""


@functools.cache
def shared_browser(kind, program):
    tab = kind(program)
    atexit.register(tab.close)
    return tab


class Pages(harness.SimTest):
    KIND, PROGRAM = browser.Browser, browser.find_chromium()

    def setUp(self):
        super().setUp()
        self.require(self.PROGRAM, "the browser is not installed")
        self.tab = shared_browser(self.KIND, self.PROGRAM)

    def tearDown(self):
        self.tab.frames(1)
        self.assertEqual(self.tab.problems, [])
        if self.tab.requests is not None:
            self.assertEqual([url for url in self.tab.requests if not url.startswith("data:")],
                             [(self.folder / "page.html").resolve().as_uri()])

    def open(self, *command, **size):
        self.sim(*command, "--html", "page.html")
        self.tab.open(self.folder / "page.html", **size)
        self.assertFalse(self.tab.evaluate(TOO_WIDE))

    def open_replay(self, *options, **size):
        run = self.runs("--clock", "work", *options)[0]
        self.open("replay", "last", **size)
        return run

    def seq(self):
        return int(self.tab.text("#log .now td"))

    def picture(self, name):
        return self.tab.evaluate(f"document.getElementById('{name}').toDataURL()")

    def assert_at_end(self, run):
        self.assertEqual((self.tab.text("#total"), self.seq()),
                         (f"{run['total_length']:.2f}", run["events"] - 1))

    def test_the_mouse_scrubs_and_steps(self):
        run = self.open_replay("--mech", "auction_b", "-n", 20, "-m", 3)
        first_map = self.picture("map")
        self.tab.drag("#scrubber", 0.02, 0.999)
        self.assert_at_end(run)
        self.assertNotEqual(self.picture("map"), first_map)
        self.tab.click("#first")
        self.assertEqual(self.picture("map"), first_map)
        for button in "next", "next", "next", "previous":
            self.tab.click(f"#{button}")
        self.assertEqual(self.seq(), 2)
        self.tab.click("#log tr:nth-child(7)")
        self.assertEqual(self.seq(), 6)
        self.tab.drag("#charts", 0.3, 0.6)
        self.assertTrue(6 < self.seq() < run["events"] - 1)
        self.tab.drag("#charts", 0.6, 1.005)
        self.assert_at_end(run)

    def test_the_keys_step_through_what_the_database_holds(self):
        run = self.open_replay("--mech", "p2p_b", "-n", 20, "-m", 4, "--latency", "10us")
        seen = []
        for key in ["n", "n", "ArrowRight", "ArrowRight", "n", "p", "ArrowLeft"]:
            self.tab.press(key)
            seen.append(self.seq())
            (total,), = self.sql("SELECT json_extract(detail, '$.total') FROM events WHERE "
                                 "kind = 'plan' AND seq <= ? ORDER BY seq DESC LIMIT 1", seen[-1])
            self.assertEqual(self.tab.text("#total"), f"{total:.2f}")
            for agent, state, _ in self.sql("SELECT agent, state, max(seq) FROM events WHERE "
                                            "agent >= 0 AND seq <= ? GROUP BY agent", seen[-1]):
                self.assertEqual(self.tab.text(f"#agents tr:nth-child({agent + 1}) td + td"), state)
        self.assertEqual([seen[3], seen[6]], [seen[1] + 2, seen[5] - 1])
        self.assertTrue(0 < seen[0] < seen[1] <= seen[5] < seen[4])
        self.tab.press("Home")
        self.assertEqual(self.seq(), 0)
        for _ in range(51):
            self.tab.press("ArrowRight", browser.SHIFT)
        self.assert_at_end(run)

    def test_playing_pauses_and_stops_at_the_end(self):
        run = self.open_replay("--mech", "cnp_b", "-n", 14, "-m", 2)
        self.tab.evaluate("document.getElementById('pace').value = '900'")
        self.tab.press(" ")
        self.tab.frames(3)
        self.tab.click("#play")
        paused_at = self.tab.text("#time")
        self.tab.frames(3)
        self.assertEqual((self.tab.text("#time"), self.tab.text("#play")), (paused_at, "Play"))
        self.assertNotEqual(paused_at, "0 s")
        self.tab.evaluate("document.getElementById('pace').value = 'real'")
        self.tab.click("#play")
        self.tab.frames(3 + int(120 * run["virtual_time_s"]))
        self.assert_at_end(run)
        self.assertEqual(self.tab.text("#play"), "Play")

    def test_zooming_on_a_narrow_window_with_many_salesmen(self):
        run = self.open_replay("--mech", "cnp_b", "-n", 41, "-m", 20, width=360)
        whole = self.picture("lanes")
        self.assertIn("Zoom in", self.tab.text("#lanes-note"))
        for _ in range(6):
            self.tab.press("+")
        self.assertIn("Arrows", self.tab.text("#lanes-note"))
        self.tab.press("End")
        self.assert_at_end(run)
        self.tab.press("0")
        self.assertEqual(self.picture("lanes"), whole)

    def go_to(self, fragment):
        self.tab.evaluate(f"location.hash = '{fragment}'")
        self.tab.frames(3)

    def test_a_link_opens_the_worked_examples_round_and_lights_the_state(self):
        self.write("example.csv", harness.WORKED_EXAMPLE)
        self.open_replay("--cities", "example.csv", "-m", 2, "--mech", "auction_b")
        [(seq,)] = self.sql("SELECT min(seq) FROM events WHERE kind = 'send' AND "
                            "json_extract(detail, '$.message') = 'outcome'")
        self.go_to(f"event={seq + 1}")
        self.assertEqual(self.seq(), seq + 1)
        for price in "268.47", "279.62", "435.77", "43.84", "201.96", "272.67":
            self.assertIn(price, self.tab.text("#round"))
        [(state,)] = self.sql("SELECT state FROM events WHERE agent = -1 AND seq <= ? "
                              "ORDER BY seq DESC LIMIT 1", seq + 1)
        self.assertIn(state, self.tab.text("#chart .lit"))

    def test_vehicles_move_between_the_events_of_a_day(self):
        run = self.open_replay("--mech", "centr_b", "-n", 9, "-m", 2, "--day", "1h")
        [(left, reached)] = self.sql("SELECT left_s, reached_s FROM visits WHERE city = 8")
        maps = set()
        for share in 0.9, 0.95:
            self.go_to(f"time={left + share * (reached - left):.3f}")
            maps.add(self.picture("map"))
        self.assertEqual(len(maps), 2)
        self.assertEqual(self.tab.evaluate("document.querySelectorAll('#negotiation option')"
                                           ".length"), 1 + run["negotiations"])
        self.tab.press("End")
        self.assertEqual(self.seq(), run["events"] - 1)

    def winners(self, table=None):
        """The salesman who gets each city, by the round's table."""
        table = self.tab.evaluate(WINNERS) if table is None else table
        return {int(city): int(name.split()[1]) for name, gets, _ in table
                for city in filter(None, gets.split(" + "))}

    def check_winners(self, run):
        """Returns how many of the table's cities were compared with the plan."""
        owners, compared = {}, 0
        is_at_once = run["mechanism"].startswith(("centr", "ssi"))
        for seq, detail in self.sql("SELECT seq, detail FROM events WHERE run_id = ? AND "
                                    "kind = 'plan' ORDER BY seq", run["run_id"]):
            routes = json.loads(detail)["routes"]
            now = {city: int(salesman) for salesman in routes for city in routes[salesman]}
            moved = {city: to for city, to in now.items() if owners.get(city, to) != to}
            owners.update(now)
            if moved and not is_at_once:
                self.tab.press("n")
                self.assertEqual(self.seq(), seq)
                winners = self.winners()
                self.assertTrue(moved.items() <= winners.items() <= owners.items(),
                                f"{run['mechanism']}, event {seq}")
                compared += len(winners)
        for seq, in self.sql("SELECT seq FROM events WHERE run_id = ? AND kind = 'send' AND "
                             "json_extract(detail, '$.message') IN ('won', 'route')",
                             run["run_id"]):
            self.go_to(f"event={seq}")
            winners = self.winners()
            self.assertLessEqual(winners.items(), owners.items())
            self.assertEqual(sum(marks for _, _, marks in self.tab.evaluate(WINNERS)),
                             int(run["mechanism"] == "ssi_b"))
            compared += len(winners)
        return compared

    def test_the_tables_winners_are_those_of_the_plan(self):
        for mechanism in sorted(set(self.planners()) - {"norealloc"}):
            with self.subTest(mechanism):
                objective = "total" if mechanism.endswith("_s") else "longest"
                run = self.open_replay("--mech", mechanism, "-n", 13, "-m", 4, "--latency", "20us",
                                       "--objective", objective)
                self.assertGreater(self.check_winners(run), 0)

    def test_the_table_never_goes_back_to_a_finished_round(self):
        for mechanism in "p2p_b", "cnp_b", "ssi_b", "pair_b":
            run = self.open_replay("--mech", mechanism, "-n", 10, "-m", 4, "--latency", "20us")
            plans = dict(self.sql("SELECT seq, detail FROM events WHERE run_id = ? AND "
                                  "kind = 'plan'", run["run_id"]))
            owners, finished, before = {}, set(), 0
            for seq, (number, table) in enumerate(self.tab.evaluate(EVERY_TABLE)):
                where = f"{mechanism}, event {seq}"
                routes = json.loads(plans[seq])["routes"] if seq in plans else {}
                owners.update({city: int(one) for one in routes for city in routes[one]})
                winners = self.winners(table)
                is_on_map = winners and winners.items() <= owners.items()
                if number in finished:
                    self.assertEqual(number, before, where)
                    self.assertTrue(is_on_map or mechanism == "ssi_b", where)
                if is_on_map or (winners and mechanism == "ssi_b"):
                    finished.add(number)
                before = number
            self.assertGreater(len(finished), 3)

    def rows(self, table):
        return self.tab.evaluate(f"[...document.getElementById('{table}').rows].map("
                                 "row => [...row.cells].map(cell => cell.textContent))")

    def trades(self, run):
        """Goes to each trade, and gives the table's rows, and the cities that each one gains."""
        owners = {}
        for seq, detail in self.sql("SELECT seq, detail FROM events WHERE run_id = ? AND "
                                    "kind = 'plan' ORDER BY seq", run["run_id"]):
            routes = json.loads(detail)["routes"]
            gains = {one: {str(city) for city in route if owners.get(city, one) != one}
                     for one, route in routes.items()}
            owners.update({city: one for one in routes for city in routes[one]})
            if any(gains.values()):
                self.tab.press("n")
                self.assertEqual(self.seq(), seq)
                (_, *salesmen), *rows = self.rows("round")
                yield {row[0]: dict(zip(salesmen, row[1:])) for row in rows}, gains

    def test_the_table_names_every_city_that_a_pair_trades(self):
        trades = list(self.trades(self.open_replay("--mech", "pair_b", "-n", 25, "-m", 3)))
        self.assertTrue(any("more" in cell for rows, _ in trades for cell in rows["gets"].values()))
        for rows, gains in trades:
            for one, cell in rows["takes over"].items():
                self.assertEqual(set(filter(None, cell.split(" + "))), gains.get(one, set()))

    def test_a_swap_shows_what_it_saves_and_no_blank_price(self):
        for mechanism in "cnp_s", "p2p_s":
            run = self.open_replay("--mech", mechanism, "-n", 13, "-m", 3)
            savings = []
            for rows, gains in self.trades(run):
                [decider] = [one for one, cell in rows["saves without it"].items() if cell]
                [other] = [one for one in gains if gains[one] and one != decider]
                self.assertEqual(rows["saves by the swap"][decider], "")
                savings.append(float(rows["saves by the swap"][other]))
                before, after = self.lengths_around(other)
                self.assertAlmostEqual(savings[-1], before - after, delta=0.02)
                marks = self.tab.evaluate("[...document.querySelectorAll('#round .won')]"
                                          ".map(cell => cell.textContent !== '')")
                self.assertEqual(marks, [True, True])
            self.assertGreater(max(savings), 0)

    def lengths_around(self, salesman):
        """His route's length before the present event, and after it."""
        return [float(self.tab.press(key) or
                      self.tab.text(f"#agents tr:nth-child({int(salesman) + 1}) td:last-child"))
                for key in ("ArrowLeft", "ArrowRight")]

    def test_a_run_that_stored_no_declaration_has_its_table(self):
        self.write("sim.db", (harness.ROOT / "tests/fixtures/format-2.sqlite").read_bytes())
        for mechanism in "p2p_b", "ssi_b":
            [(run_id,)] = self.sql("SELECT min(run_id) FROM runs WHERE mechanism = ? AND log = "
                                   "'full' AND source = 'polar' AND status = 'finished'", mechanism)
            self.open("replay", run_id)
            self.assertGreater(self.check_winners({"run_id": run_id, "mechanism": mechanism}), 0)

    def test_the_note_says_what_a_price_is(self):
        for objective, meaning in ("longest", "route's length"), ("total", "would add"):
            self.open_replay("--mech", "ssi_b", "-n", 7, "-m", 2, "--objective", objective)
            self.tab.press("End")
            self.assertIn(meaning, self.tab.text("#round-note"))
            self.assertIn("only when every city is sold", self.tab.text("#round-note"))

    def test_a_negotiation_begins_with_no_table_and_playing_goes_on_after_it(self):
        self.open_replay("--mech", "auction_b", "-n", 9, "-m", 2, "--day", "1h", "--service", "20m")
        for _ in range(6):
            self.tab.press("n")
            self.assertEqual(self.tab.text("#round"), "")
        [(longest,)] = self.sql("SELECT negotiation FROM negotiations "
                                "ORDER BY end_s - start_s DESC LIMIT 1")
        self.go_to(f"negotiation={longest}")
        self.tab.press("ArrowRight", browser.SHIFT)
        self.assertRegex(self.link(), f"time=.*negotiation={longest}")
        link = self.link()
        self.go_to("time=0")
        self.go_to(link)
        self.assertEqual(self.value("negotiation"), str(longest))
        for _ in range(52):
            self.tab.press("ArrowRight", browser.SHIFT)
        self.assertEqual(self.value("negotiation"), "")

    def link(self):
        return self.tab.evaluate("document.getElementById('link').hash")[1:]

    def value(self, name):
        return self.tab.evaluate(f"document.getElementById('{name}').value")

    def test_the_order_that_waited_longest_and_a_link_to_it(self):
        self.write("day.csv", NAMED_DAY)
        self.open_replay("--mech", "auction_b", "--cities", "day.csv", "--day", "file",
                         "--travel-speed", 3600)
        [(name, city, salesman)] = self.sql("SELECT name, city, salesman FROM visits JOIN cities "
                                            "USING (run_id, city) ORDER BY wait_s DESC LIMIT 1")
        self.tab.click("#orders th:nth-child(3) button")
        self.assertEqual(self.tab.text("#orders td"), name)
        self.tab.click("#orders td button")
        self.assertEqual(self.tab.text("#event").strip(), f"order {name} is placed")
        link, picture = self.link(), self.picture("map")
        self.assertIn(f"agent={salesman}&order={city}", link)
        self.go_to("event=0")
        self.assertEqual(self.value("agent"), "All agents")
        self.go_to(link)
        self.assertEqual(self.picture("map"), picture)
        self.assertIn(["Ana", "Bo"][salesman], self.value("agent"))
        self.tab.press("ArrowRight")
        self.assertRegex(self.tab.text("#log"), "Ana|Bo")

    def test_long_names_stay_apart(self):
        self.write("day.csv", NAMED_DAY.replace("Ana", "Northern depot courier Ana")
                   .replace("Bo", "Northern depot courier Bo"))
        self.open_replay("--mech", "norealloc", "--cities", "day.csv", "--day", "file")
        self.tab.point("#agents")
        self.assertTrue(self.tab.evaluate("(cell => cell.scrollWidth <= cell.clientWidth)"
                                          "(document.querySelector('#agents td'))"))
        self.assertRegex(self.tab.text("#agents"), "courier Ana.*courier Bo")
        self.assertLessEqual({"0: No", "1: No"}, {row[2][:5] for row in self.rows("log")})

    def test_a_step_of_an_auction_fits_and_the_keyboard_reaches_it(self):
        self.open_replay("--mech", "auction_b", "-n", 55, "-m", 9)
        self.tab.press("n")
        for panel in "#round-panel", "#event":
            self.assertLessEqual(self.tab.evaluate(
                f"document.querySelector('{panel}').getBoundingClientRect().bottom"), 800)
        self.assertEqual(self.tab.evaluate(HIDDEN_WINNERS), [])
        seq = self.seq()
        self.tab.evaluate("document.getElementById('zoom-all').focus()")
        for key in "Tab", "ArrowDown", "ArrowDown", "Tab", "End":
            self.tab.press(key)
        self.tab.frames(20)
        self.assertEqual(self.seq(), seq + 2)
        self.assertGreater(self.tab.evaluate("document.activeElement.scrollTop"), 0)

    def test_a_live_day_tells_its_mishaps(self):
        # Mishaps are drawn at random, so the day is chosen for having every kind.
        self.sim("sweep", "--mech", "grab", "--clock", "work", "--log", "full", "--jobs", 1,
                 *harness.FAULTY_DAY, "--instance", "0..7")
        run_id, events, misses, wasted = self.sql(
            "SELECT run_id, events, missed, wasted_trips FROM runs WHERE missed AND wasted_trips "
            "AND 3 = (SELECT count(DISTINCT kind) FROM events WHERE run_id = runs.run_id "
            "AND kind IN ('lost', 'offline', 'breakdown')) ORDER BY instance")[0]
        self.open("replay", run_id)
        for sign in "pickup", "missed", "wasted", "offline", "broken down", "lost", "range":
            self.assertIn(sign, self.tab.text("#legend"))
        self.assertNotIn("market", self.tab.text("#legend"))
        told = []
        while self.tab.press("n") or self.seq() < events - 1:
            told.append(self.tab.text("#event"))
        for words in "wasted trip", "is missed|too long", "breaks down", "offline":
            self.assertRegex("\n".join(told), words)
        self.assertEqual([self.tab.text(name) for name in ("#waiting", "#missed", "#wasted")],
                         ["0", str(misses), str(wasted)])
        missed = self.tab.evaluate("[...document.querySelectorAll('#orders tbody tr')].filter("
                                   "row => row.cells[3].textContent).map(row => "
                                   "[row.cells[0].textContent])")
        self.assertCountEqual(map(tuple, missed),
                              self.sql("SELECT CAST(city AS TEXT) FROM visits WHERE missed AND "
                                       "run_id = ?", run_id))

    def test_following_a_salesman_keeps_his_events_and_his_mishaps(self):
        self.open_replay("--mech", "switch", "--ca-offline", 0.3, *harness.FAULTY_DAY)
        [(agent,)] = self.sql("SELECT agent FROM events WHERE kind = 'switch' LIMIT 1")
        self.go_to(f"agent={agent}")
        own = [seq for seq, in self.sql("SELECT seq FROM events WHERE agent = ?1 OR (peer = ?1 AND "
                                        "kind IN ('send', 'lost')) ORDER BY seq", agent)]
        for _ in range(5):
            self.tab.press("ArrowRight")
        at = own.index(self.seq())
        self.assertEqual([int(row[0]) for row in self.rows("log")], own[at - 3:at + 4])
        self.tab.press("Home")
        turns = self.sql("SELECT seq FROM events WHERE agent = ? AND kind IN ('offline', 'switch') "
                         "ORDER BY seq LIMIT 4", agent)
        stops = [self.tab.press("n") or self.seq() for _ in range(8)]
        self.assertLessEqual({seq for seq, in turns}, set(stops))

    def box(self, selector):
        return self.tab.evaluate(
            f"document.querySelector('{selector}').getBoundingClientRect().toJSON()")

    def test_the_mouse_leaves_the_keys_and_the_slider_alone_and_sorts_from_the_top(self):
        self.open_replay("--mech", "grab", *harness.FAULTY_DAY)
        slider = self.box("#scrubber")
        self.tab.press("End")
        self.assertEqual(self.box("#scrubber"), slider)
        pane = "document.getElementById('orders').parentElement"
        self.tab.point("#orders")
        self.tab.frames(3)
        self.assertGreater(self.tab.evaluate(f"({pane}.scrollTop = 200, {pane}.scrollTop)"), 0)
        self.tab.click("#orders th:nth-child(3) button")
        self.assertEqual(self.tab.evaluate(f"{pane}.scrollTop"), 0)
        self.tab.click("#orders td button")
        seq = self.seq()
        self.tab.press("ArrowRight")
        self.assertGreater(self.seq(), seq)
        self.tab.click("#salesmen td button")
        self.tab.press(" ")
        self.assertEqual(self.tab.text("#play"), "Pause")

    def test_a_phone_shows_the_buttons_the_map_and_the_round_together(self):
        self.open_replay("--mech", "auction_b", "-n", 20, "-m", 4, width=400)
        self.tab.press("n")
        self.tab.point("#round-panel")
        buttons, picture, panel = map(self.box, ("#controls", "#map", "#round-panel"))
        self.assertTrue(0 <= buttons["top"] < buttons["bottom"] <= picture["top"] < panel["top"])
        self.assertLessEqual(panel["bottom"], 801)
        self.assertLessEqual(self.box("#round")["right"], panel["right"])
        self.assertRegex(self.tab.text("#exits"), "→ [a-z]")

    def test_every_live_mechanisms_page_works_under_every_fault(self):
        runs = self.runs("--mech", f"live,{programs.NEAREST}", "--clock", "work",
                         "--ca-offline", 0.3, *harness.FAULTY_DAY)
        self.assertEqual(len(runs), 6)
        for run in runs:
            with self.subTest(run["mechanism"]):
                self.open("replay", run["run_id"])
                first_map = self.picture("map")
                for seq, in self.sql("SELECT min(seq) FROM events WHERE run_id = ? AND kind IN "
                                     "('offline', 'online', 'lost', 'breakdown') "
                                     "GROUP BY kind, agent < 0", run["run_id"]):
                    self.go_to(f"event={seq}")
                    self.assertEqual(self.seq(), seq)
                self.tab.press("End")
                self.assert_at_end(run)
                self.assertEqual(self.tab.text("#missed"), str(run["missed"]))
                self.assertNotEqual(self.picture("map"), first_map)
                self.assertEqual(self.tab.problems, [])

    def test_the_table_of_salesmen_agrees_with_the_views(self):
        self.write("sim.db", (harness.ROOT / "tests/fixtures/format-3.sqlite").read_bytes())
        self.runs("--mech", programs.NEAREST, "--generate", "uniform", "-n", 21, "-m", 3,
                  "--pickups", 2, "--day", "1h", "--patience", "10m")  # it delivers late
        for case in ("visits USING (run_id) WHERE visits.missed AND reached_s",
                     "legs USING (run_id) WHERE reached_s IS NULL AND mtbf_s",
                     "legs USING (run_id) WHERE reached_s > virtual_time_s",
                     "outages USING (run_id) WHERE agent >= 0 AND end_s = virtual_time_s"):
            with self.subTest(case):
                [(run_id,)] = self.sql(f"SELECT run_id FROM runs JOIN {case} AND log = 'full' "
                                       "AND unit IS NULL LIMIT 1")
                self.open("replay", run_id)
                self.check_salesmen(run_id)

    def test_a_day_with_a_wage_has_its_books(self):
        self.open_replay("-n", 12, "-m", 3, "--day", "1h", "--wage", 15, "--mech", "dispatch_s")
        for table, heading, view in ("salesmen", "pay", "fleet"), ("orders", "price", "visits"):
            head, *rows = self.rows(table)
            stored = self.sql(f"SELECT {heading} FROM {view}")
            self.assertCountEqual([row[head.index(heading)] for row in rows],
                                  [f"{one:.2f}" for one, in stored])

    def check_salesmen(self, run_id):
        head, *rows = self.rows("salesmen")
        fleet = self.sql("""WITH own AS (SELECT * FROM outages WHERE run_id = ?1)
            SELECT orders, driven, (
                SELECT total(ifnull(reached_s, (SELECT start_s FROM own WHERE kind = 'breakdown'
                    AND agent = salesman)) - left_s)
                FROM legs WHERE run_id = ?1 AND salesman = fleet.salesman
            ), (SELECT total(end_s - start_s) FROM own WHERE agent = salesman)
            FROM fleet WHERE run_id = ?1 ORDER BY salesman""", run_id)
        self.assertEqual(len(rows), len(fleet))
        for row, (orders, driven, driving, offline) in zip(rows, fleet):
            cells = dict(zip(head, row))
            self.assertEqual((cells["served"], cells["distance"]), (str(orders), f"{driven:.2f}"))
            for heading, seconds in ("driving", driving), ("offline", offline):
                hours, minutes, rest = map(float, (cells.get(heading) or "0:0:0").split(":"))
                self.assertAlmostEqual(3600 * hours + 60 * minutes + rest, seconds, delta=0.5)

    def test_a_long_live_day_leaves_out_events_but_not_its_story(self):
        run = self.open_replay("--mech", "tender", "-n", 2001, "-m", 40, "--day", "8h",
                               "--generate", "uniform")
        self.assertGreater(run["events"], 120000)
        self.assertIn("receive", self.tab.text("#left-out"))
        [(seq,)] = self.sql("SELECT max(seq) FROM events WHERE kind = 'take'")
        self.go_to(f"event={seq}")
        self.assertEqual(self.seq(), seq)
        self.assertIn("takes", self.tab.text("#event"))
        self.assertTrue(self.tab.evaluate("(cell => cell.scrollWidth <= cell.clientWidth)"
                                          "(document.querySelector('#log td'))"))
        self.tab.press("End")
        self.assert_at_end(run)
        self.tab.click("#orders caption button")
        self.assertEqual(self.tab.evaluate("document.getElementById('orders').rows.length"), 2001)

    def test_a_part_of_a_live_day_shows_what_the_whole_does(self):
        self.open_replay("--mech", "switch", "--ca-offline", 0.3, *harness.FAULTY_DAY)
        self.assertIn("market", self.tab.text("#legend"))
        self.go_to("time=5000")
        whole = [self.tab.text(name) for name in ("#agents", "#waiting", "#wait", "#missed")]
        self.open("replay", "last", "--from", "4000s", "--until", "6000s")
        self.go_to("time=5000")
        self.assertEqual([self.tab.text(name) for name in ("#agents", "#waiting", "#wait",
                                                           "#missed")], whole)

    def test_a_run_that_takes_no_time(self):
        run = self.open_replay("--mech", "centr_b", "-n", 5, "-m", 2, "--limit", 0)
        self.tab.drag("#scrubber", 0.02, 0.999)
        self.assert_at_end(run)

    def test_awkward_names_in_a_replay(self):
        run = awkward.store_run(self)
        self.open("replay", "last")
        self.assertIn("<b>&'{{data}}", self.tab.text("h1"))
        self.assertEqual(self.tab.evaluate("document.querySelectorAll('script, img').length"), 2)
        self.tab.press("n")
        self.assertTrue(any(name[-4:] in self.tab.text("#event") for name in awkward.NAMES))
        self.tab.press("End")
        self.assert_at_end(run)

    def test_awkward_names_in_the_report_of_one_run(self):
        run = awkward.store_run(self)
        self.open("report", width=360)
        self.assertIn("<b>&'{{data}}", self.tab.text("summary"))
        self.assertIn(f"total {run['total_length']:.2f}", self.tab.text(".plans"))
        self.assertIn(awkward.NAMES[0], self.tab.text(".plans"))
        self.assertEqual(self.tab.evaluate("document.querySelectorAll('script, img').length"), 1)
        self.assertEqual(self.tab.evaluate(CLIPPED), [])

    def save_by_keyboard(self, button):
        """The name and the bytes of the file that a figure's button offers."""
        self.tab.evaluate(f"(window.saved = new Promise(resolve => {{ {CATCH_FILE} }}), "
                          f"document.querySelector({json.dumps(button)}).focus())")
        self.tab.press("Enter")
        name, content = self.tab.evaluate("window.saved")
        return name, base64.b64decode(content.partition(",")[2])

    def test_a_figure_is_saved_with_its_numbers(self):
        self.sim("sweep", "-n", "7,10", "-m", 2, "--instance", "0..5", "--clock", "work",
                 "--mech", "centr_b,norealloc")
        self.open("report", "--x", "size", width=400)
        self.assertRegex(self.tab.text("body"), r"(?s)Wilcoxon.*p < 0\.05")
        (name, svg), (_, png), (_, numbers) = (
            self.save_by_keyboard(f"figcaption button:nth-of-type({at})") for at in (1, 2, 3))
        self.assertRegex(name, r"against-size\.svg$")
        width = int(ElementTree.fromstring(svg).get("width"))
        self.assertEqual((png[1:4], int.from_bytes(png[16:20], "big")), (b"PNG", 3 * width))
        self.assertGreater(len(png), 50000)  # a blank one is far smaller
        rows = list(csv.reader(numbers.decode("utf-8-sig").splitlines()))[1:]
        expected = self.sql("SELECT mechanism, n, median FROM quantiles ORDER BY 1, 2")
        self.assertEqual(sorted((row[0], int(row[1]), round(float(row[2]), 9)) for row in rows),
                         [(name, n, round(median, 9)) for name, n, median in expected])

    def test_a_saved_map_has_its_setting_and_its_warning(self):
        self.sim("sweep", "-n", "7,8", "-m", "2,3", "--latency", "0,1ms", "--instance", "0..2",
                 "--clock", "work", "--mech", "centr_b,cnp_b")
        self.open("report", "--x", "size", "--y", "latency")
        name, svg = self.save_by_keyboard("details:nth-of-type(2) figcaption button")
        self.assertRegex(name, r"against-size-and-latency-m-3\.svg$")
        self.assertIn(b"Too few instances: it takes 6", svg)

    def test_a_days_map_fits_a_phone_and_has_no_plot_of_quality(self):
        self.sim("sweep", "-n", 9, "-m", 2, "--day", "10m", "--mech", "live", "--clock", "work",
                 "--loss", "0..0.8:0.2", "--range", "none,300")
        self.open("report", "--x", "loss", "--y", "range", width=400)
        for words in ("Range of a message", "no limit", "Centre: dispatch.", "Neither: switch.",
                      "mean wait"):
            self.assertIn(words, self.tab.text(".wide").replace("\n", " "))
        self.assertEqual(self.tab.evaluate(CLIPPED), [])
        self.assertNotIn("Quality against time", self.tab.text("body"))
        self.tab.evaluate("document.querySelector('.wide').focus()")
        self.tab.press("ArrowRight")
        self.tab.frames(20)
        self.assertGreater(self.tab.evaluate("document.querySelector('.wide').scrollLeft"), 0)

    def test_the_report_of_a_study(self):
        self.sim("sweep", "-n", "7,10", "-m", 3, "--instance", "0..3", "--limit", "100us,1s",
                 "--clock", "work", "--jobs", 1)
        self.open("report")
        for heading in "against size", "against limit", "Provenance":
            self.assertIn(heading, self.tab.text("body"))
        self.tab.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
        self.assertEqual(self.tab.evaluate(CLIPPED), [])


class PagesInFirefox(Pages):
    KIND, PROGRAM = browser.Firefox, browser.find_firefox()


if __name__ == "__main__":
    harness.main()
