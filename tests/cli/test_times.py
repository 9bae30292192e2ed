"""The times and units of a day, as people and programs save them."""
import json

from harness import SimTest, main

RIGHT = [0, 900, 3000, 5400]
MINUTES = [[0, 16, 12, 9], [13, 0, 19, 22], [9, 17, 0, 14], [11, 20, 15, 0]]


class Times(SimTest):
    def run_file(self, heading, cells, *more, **options):
        rows = "".join(f'{c},0,"{cell}"\n' for c, cell in enumerate(["", *cells]))
        self.write("day.csv", f"x,y,{heading}\n{rows}")
        return self.sim("run", "--cities", "day.csv", "-m", 1, "--day", "file", "--mech",
                        "norealloc", *more, **options)

    def test_times_as_people_save_them(self):
        for heading, cells, seconds, *more in [
                ("placed", ["15m", "90s", "", "7"], [900, 90, 0, 7]),
                ("time (min)", ["1.5", "0", "60"], [90, 0, 3600]),
                ("Release [h]", ["0.25", "2"], [900, 7200]),
                ("placed_at", ["9:15", "09:15:30", "1:05 PM", "9:00 AM"], [900, 930, 14700, 0]),
                ("placement_time", ["2026-02-28 23:30", "2026-03-01T00:15:00"], [0, 2700]),
                ("placed", ["13/01/2026 8:00", "12/01/2026 8:00"], [86400, 0]),
                ("Bestellt", ["5", "3"], [5, 3], "--columns", "placed=Bestellt")]:
            with self.subTest(heading=heading, cells=cells):
                self.run_file(heading, cells, *more)
                self.assertEqual(self.sql("SELECT placed_s FROM visits WHERE run_id = (SELECT "
                                          "max(run_id) FROM runs) ORDER BY city"),
                                 [(each,) for each in seconds])

    def test_doubtful_times_are_refused_with_their_line(self):
        for cells in (["01/02/2026 9:00", "02/03/2026 9:00"], ["9:00", "soon"], ["5", "-3"],
                      ["9:00", "25:61"], ["9:00", "90s"]):
            with self.subTest(cells):
                refusal = self.run_file("placed", cells, status=2).stderr
                self.assertRegex(refusal, r"day\.csv:[34]: ")
        self.assertIn("--columns", self.run_file("other", ["1"], status=2).stderr)

    def test_without_a_day_the_column_is_ignored(self):
        self.write("day.csv", "x,y,placed\n0,0,\n3,4,soon\n")
        self.assertEqual(self.runs("--cities", "day.csv", "-m", 1)[0]["score"], 10)


class Forms(SimTest):
    def read(self, heading, cells, *more, status=0):
        rows = "".join(f"45.7{c}\t4.8{c}\t{cell}\n" for c, cell in enumerate(["", *cells]))
        self.write("f", f"lat\tlon\t{heading}\n{rows}")
        return self.sim("run", "--cities", "f", "-m", 1, "--day", "file", "--mech", "norealloc",
                        "--travel-speed", 30, *more, status=status).stderr

    def placed(self):
        return [round(time, 3) for (time,) in self.sql(
            "SELECT placed_s FROM visits WHERE run_id = (SELECT max(run_id) FROM runs) "
            "ORDER BY city")]

    def assert_right(self, cases):
        for heading, cells, note in cases:
            with self.subTest(cells):
                notes = self.read(heading, cells.split("|"))
                self.assertEqual(self.placed(), RIGHT)
                self.assertRegex(notes, note or "^$")

    def test_clocks_that_pass_midnight_or_noon(self):
        self.assert_right([
            ("time", "23:30|23:45|0:20|1:00", "f:5: .*midnight"),
            ("time", "11:30 PM|11:45 PM|12:20 AM|1:00 AM", "midnight"),
            ("time", "11:30|11:45|12:20|1:00", "noon"),
            ("time", "2330|2345|0020|0100", "midnight"),
            ("time", "23:30|23:45|24:20|25:00", "")])
        self.read("time", ["0:20", "23:30", "1:00", "23:45"])
        self.assertEqual(self.placed(), [3000, 0, 5400, 900])
        self.read("time", ["10:00", "15:00", "20:00", "23:00", "2:00"])
        self.assertEqual(self.placed()[-1], 16 * 3600)
        self.read("time", ["10:00", "11:00", "9:00"])
        self.assertEqual(self.placed(), [3600, 7200, 0])

    def test_dates_in_a_column_of_their_own(self):
        times = ["23:30", "23:45", "00:20", "01:00"]
        self.assert_right(
            (f"{heading}\ttime", "|".join(f"{day}\t{time}" for day, time in
                                          zip([first, first, second, second], times)), note)
            for heading, first, second, note in [
                ("order_date", "2026-03-04", "2026-03-05", ""),
                ("Date", "2026-02-28 00:00:00", "2026-03-01 00:00:00", ""),
                ("date", "20260331", "20260401", ""), ("day", "1", "2", ""),
                ("Datum", "31.03.2026", "01.04.2026", "'Datum'")])

    def test_numbers_that_are_no_seconds(self):
        self.assert_right([
            ("placed", "46085.38542|46085.39583|46085.42014|46085.44792", "spreadsheet"),
            ("placed", "0.385416667|0.395833333|0.420138889|0.447916667", "spreadsheet"),
            ("placed", "1772615700|1772616600|1772618700|1772621100", "timestamps"),
            ("placed", "1772615700000|1772616600000|1772618700000|1772621100000", "timestamps"),
            ("placed", "20260304091500|20260304093000|20260304100500|20260304104500", "timestamps"),
            ("time", "0915|0930|1005|1045", "clock"),
            ("time", "091500|093000|100500|104500", "clock"),
            ("time", "09.15|09.30|10.05|10.45", "clock"),
            ("time (hhmm)", "915|930|1005|1045", ""),
            ("time", "0|900|3000|5400", "seconds"),
            ("time (s)", "0|900.0|3,000|5,400", "thousands")])

    def test_iso_forms_and_dates_that_agree(self):
        self.assert_right([
            ("placed", "20260304T091500Z|20260304T0930Z|20260304T110500+0100|2026-03-04T1045Z", ""),
            ("placed", "2026-W10-3T09:15|2026-063T09:30|2026W103T1005|2026-03-04 10:45", ""),
            ("placed", "PT0S|PT15M|P0DT0H50M0S|PT1.5H", ""),
            ("placed", "2026-03-04T09:15-05:00|2026-03-04T08:30-06:00|2026-03-04T10:05-05:00|"
                       "2026-03-04T16:45:00+01:00[Europe/Paris]", ""),
            ("placed", "03/04/2026 9:15|03/04/2026 9:30|03/04/2026 10:05|03/04/2026 10:45", "")])

    def test_windows_and_second_columns(self):
        self.assert_right([
            ("time", "2026-03-04 09:15-10:00|2026-03-04 09:30-11:00|2026-03-04 10:05-11:00|"
                     "2026-03-04 10:45-12:00", "window"),
            ("time", "2026-03-04 12:15-13:00|2026-03-04 12:30-14:00|2026-03-04 13:05-15:00|"
                     "2026-03-04 13:45-16:00", "window"),
            ("time", "9:15-10:00|9:30 - 11:00|10:05 to 11:00|10:45\u201312:00", "window"),
            ("time", "11:45-12:30 PM|12:00-1:00 PM|12:35-1:00 PM|1:15-2:00 PM", "window"),
            ("ready_time\tOrdered at", "9:40\t9:15|9:42\t9:30|10:30\t10:05|10:50\t10:45",
             "placed at 'Ordered at'"),
            ("ready", "9:15|9:30|10:05|10:45", "")])

    def test_doubtful_rows_are_named(self):
        day = "2026-03-04 "
        for cells, note in [
                ([day + "9:15", "NaN", day + "9:30"], "f:4: .*no time"),
                (["9:15", "9:30", ""], "f:5: .*no time"),
                ([day + "9:15", day + "9:30", "2026-04-03 9:45"], "f:5: .*hours after"),
                ([day + "9:15", "2026-03-03 9:00", day + "9:30"], "f:4: .*hours before"),
                (["2026-03-04", "2026-03-04"], "no time of day")]:
            with self.subTest(cells):
                self.assertRegex(self.read("placed", cells), note)

    def test_two_readings_are_refused_with_the_cure(self):
        for cells, cure in [
                (["915", "930", "1005"], r"seconds or clock times.*\(s\).*\(hhmm\)"),
                (["9.15", "9.30", "10.05"], "hhmm"),
                (["0", "900", "3,000"], "thousands"), (["900 s", "3,000 s"], "thousands"),
                (["0:20", "1:00", "23:30"], "midnight; add dates"),
                (["P1M", "P2M"], "not a time"),
                (["2026-03-04 9:15", "1970-01-01 0:00", "2026-03-04 9:30"], "f:4: ")]:
            with self.subTest(cells):
                self.assertRegex(self.read("placed", cells, status=2), cure)

    def test_vrplib(self):
        nodes = "NODE_COORD_SECTION\n" + "".join(f"{c} {c} 0\n" for c in range(1, 6))
        for section, end in [("RELEASE_TIME_SECTION", ""), ("TIME_WINDOW_SECTION", " 9999")]:
            self.write("f", f"{nodes}{section}\n" + "".join(
                f"{c} {time}{end}\n" for c, time in enumerate([0, *RIGHT], 1)))
            self.sim("run", "--cities", "f", "-m", 1, "--day", "file", "--mech", "norealloc")
            self.assertEqual(self.placed(), RIGHT)
            self.assertIn(f"{section} is ignored",
                          self.sim("run", "--cities", "f", "--mech", "norealloc").stderr)


def scaled(cell):
    return [[cell(minutes) for minutes in row] for row in MINUTES]


def table(rows, corner=""):
    return f"{corner},A,B,C,D\n" + "".join(
        f"{name},{','.join(map(str, row))}\n" for name, row in zip("ABCD", rows))


class Units(SimTest):
    def test_the_best_tour_takes_54_minutes_in_any_unit(self):
        routes = [{"originIndex": a, "destinationIndex": b, "duration": f"{60 * MINUTES[a][b]}s"}
                  for b in range(4) for a in range(4)]
        for content, *options in [
                (table(MINUTES, "minutes"),), (table(scaled(lambda t: t / 60), "Time (h)"),),
                (table(scaled(lambda t: f"{t / 2} km")),),
                ("Driving times in minutes\n" + table(MINUTES),),
                (table(MINUTES).replace("\n", "\nunit,min,min,min,min\n", 1),),
                ({"distances": scaled(lambda t: 500 * t)},),
                ({"times": scaled(lambda t: 60 * t)},),
                ({"sources_to_targets": scaled(lambda t: {"distance": t / 2, "time": 1})},),
                ({"sources_to_targets": scaled(lambda t: {"distance": 1, "time": 60 * t})},
                 "--columns", "distance=time"),
                ({"sources_to_targets": {"distances": scaled(lambda t: t / 3.218688)},
                  "units": "miles"},),
                ({"rows": [{"elements": row} for row in
                           scaled(lambda t: {"distance": {"text": "", "value": 500 * t}})]},),
                ([{key: value for key, value in leg.items() if value} for leg in routes],)]:
            with self.subTest(str(content)[:50]):
                self.write("f", content if isinstance(content, str) else json.dumps(content))
                done = self.sim("run", "--cities", "f", "-m", 1, "--day", 0, "--json",
                                "--mech", "centr_b", *options)
                run = json.loads(done.stdout)
                self.assertAlmostEqual(60 * run["total_length"] / run["travel_speed"], 54)
                self.assertIn("--travel-speed", done.stderr)


class IdleOptions(SimTest):
    def test_an_option_without_effect_gets_a_note(self):
        self.write("m", table(MINUTES))
        self.write("p", "lat,lon,t\n1,1,1\n2,2,2\n")
        for note, *options in [
                ("--service has no effect without --day", "--service", "5m"),
                ("--travel-speed has no effect", "--travel-speed", 9),
                ("--bids has no effect", "--bids", 2), ("--memory has no", "--memory", "keep"),
                ("--ca-speed has no effect", "--ca-speed", 2), ("--latency has no", "--latency", 1),
                ("--effort has no effect", "--effort", 2),
                ("--columns has no", "--columns", "id=1"),
                ("--limit 1s has no effect", "--limit", "1s", "--limit", "2s"),
                ("--distance has no effect", "--cities", "m", "--distance", "tsplib"),
                ("--columns is ignored", "--cities", "m", "--columns", "name=1"),
                ("only with --day file", "--cities", "p", "--columns", "placed=t"),
                ("--coordinates is ignored", "--cities", "p", "--coordinates", "plane")]:
            with self.subTest(note):
                self.assertIn(note, self.sim("run", "-n", 2, "-m", 1, "--mech", "norealloc",
                                             *options).stderr)

    def test_one_run_with_an_effect_is_enough(self):
        grid = ("sweep", "-n", 4, "-m", 2, "--dry-run", "--service", 5, "--ca-speed", 2)
        self.assertNotIn("no effect", self.sim(*grid, "--day", "none,1m").stderr)
        self.assertIn("--service has no effect", self.sim(*grid).stderr)

    def test_a_second_file_is_swept_or_refused(self):
        for name in ("a", "b,c", "d", "e"):
            self.write(name, f"x,y\n0,0\n1,{ord(name[0])}\n")
        files = ("--cities", "a", "--cities", "b,c", "-m", 1, "--mech", "norealloc")
        self.assertIn("sim sweep", self.sim("run", *files, status=2).stderr)
        self.sim("sweep", *files, "--cities", "d,e")
        self.assertEqual(self.sql("SELECT source FROM runs ORDER BY 1"),
                         [("a",), ("b,c",), ("d",), ("e",)])


if __name__ == "__main__":
    main()
