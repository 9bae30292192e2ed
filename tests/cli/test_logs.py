"""Logs of deliveries, rosters and routing answers: the right day, or a refusal whose cure works."""
import json
import math
import re
import shlex

from harness import SimTest, main

COURIER = "name,lat,lon\nIda,48,11\n"
SPOT = "pickup_lat,pickup_lon,lat,lon"
MINUTES = "minutes,1,2,3,4\n1,0,3,7,9\n2,3,0,5,6\n3,7,5,0,2\n4,9,6,2,0\n"
METRES = "metres,Yard,Farm,Pier\nYard,0,2000,4000\nFarm,2000,0,2500\nPier,4000,2500,0\n"


def orders(heading, *rows):
    """Each is fetched where the courier starts, and goes a little farther than the last."""
    return f"{heading},{SPOT}\n" + "".join(
        f"{row},48,11,48.0{i},11\n" for i, row in enumerate(rows, 1))


def cures(message):
    """Each value of --columns that a message offers."""
    return [shlex.split(word)[0]
            for word in re.findall(r"--columns ('[^']*'|[^\s;]+=[^\s;]*[^\s;,.])", message)]


class LogTest(SimTest):
    def day(self, cities, *more, fleet=COURIER, matrix=None, pickups="file", status=0):
        """Gives the notes, or the refusal."""
        (self.folder / "sim.db").unlink(missing_ok=True)
        for option, content in ("cities", cities), ("fleet", fleet), ("matrix", matrix):
            if content is not None:
                more = (f"--{option}", self.write(option, content).name, *more)
        said = self.sim("run", "--day", "file", "--pickups", pickups, "--mech", "dispatch",
                        "--clock", "work", *more, status=status).stderr
        return said.splitlines()[-1] if status else said

    def refusal(self, *arguments, **options):
        return self.day(*arguments, status=2, **options)

    def times(self, column="placed_s"):
        return [round(time) for time, in self.sql(f"SELECT {column} FROM visits ORDER BY city")]

    def rides(self):
        return [round(time) for time, in self.sql(
            "SELECT reached_s - left_s FROM legs JOIN cities ON city = to_city "
            "WHERE role = 'order' ORDER BY city")]

    def places(self, role):
        return self.sql("SELECT y, x FROM cities WHERE role = ? ORDER BY city", role)

    def shifts(self):
        return self.sql("SELECT on_s, off_s FROM fleet")

    def tour(self, content, *more, status=0):
        self.write("f", content if isinstance(content, str) else json.dumps(content))
        done = self.sim("run", "--cities", "f", "-m", 1, "--mech", "centr_b", "--json", *more,
                        status=status)
        return done.stderr if status else json.loads(done.stdout)["total_length"]


class Orders(LogTest):
    def test_an_order_on_several_rows_is_refused_by_its_id(self):
        for heading, later in ("order_id", "9:01"), ("Job No", "9:01"), ("id", "9:00"):
            said = self.refusal(orders(f"{heading},placed", "77,9:00", "78,9:00", f"77,{later}"))
            self.assertIn("cities:4: the order '77' also stands on line 2", said)
        self.day(orders("customer_id,placed", "77,9:00", "77,9:30"))
        self.assertEqual(self.times(), [0, 1800])
        self.day(orders("order_no,date,placed", "1,2026-05-04,9:00", "1,2026-05-05,9:00"))
        self.assertEqual(self.times(), [0, 86400])

    def test_a_named_pickup_may_move_by_metres_but_a_branch_is_another(self):
        notes = self.day(f"placed,restaurant,{SPOT}\n" + "".join(
            f"9:00,{name},{lat},11,48.1,11\n" for name, lat in
            [("Pho", 48), ("PHO", 48.0001), ("Pho", 48.02), ("Pho", 48.02004), ("Deli", 48.0002)]))
        self.assertEqual(self.places("pickup"), [(48, 11), (48.02, 11), (48.0002, 11)])
        self.assertIn("pickups of one name", notes)

    def test_a_preparation_counts_from_the_placing(self):
        for heading, rows in [("placed (min),prep (min)", ["0,8", "4,15"]),
                              ("placed,preparation", ["9:00,8m", "9:04,0:15:00"]),
                              ("placed (min),oven (min)", ["0,8", "4,15"])]:
            log = orders(heading, *rows)
            said = self.day(log, "--columns", "placed=1,ready=2", status=2 * ("oven" not in log))
            [cure] = cures(said)
            self.day(log, "--columns", cure)
            self.assertEqual(self.times("ready_s"), [480, 1140])
        self.day(orders("placed,ready,preparation", "9:00,9:20,1m", "9:04,,15m"))
        self.assertEqual(self.times("ready_s"), [1200, 1140])
        self.assertIn("'ready'", self.refusal(orders("placed,prep", "9:00,9:20")))
        self.assertIn("no preparation", self.day(orders("placed,prep", "9:00,n/a", "9:00,5m")))
        self.assertIn("'prep (min)'", self.refusal(orders("placed,prep", "9:00,12")))

    def test_an_id_is_not_taken_for_a_site(self):
        log = "order_id,when,pickup_id,bags,customer_node\n1,9:00,2,1,4\n2,10:00,2,2,4\n" \
              "3,11:00,2,1,1\n"
        files = {"fleet": "name,place\nIda,2\n", "matrix": MINUTES}
        [cure] = cures(self.refusal(log, "--columns", "placed=when", **files))
        self.day(log, "--columns", cure, **files)
        self.assertEqual(self.rides(), [360, 360, 180])
        self.day("placed,pickup,dropoff\n9:00,2,4\n10:00,2,3\n", **files)
        self.assertEqual(self.rides(), [360, 300])
        self.assertIn("'9' is missing from the matrix",
                      self.refusal("id,placed,pickup,dropoff\n1,9:00,2,9\n", **files))

    def test_without_a_fleet_the_first_order_stays_one(self):
        log = orders("name,placed", "A,9:00", "B,9:10", "C,9:45")
        for pickups in "file", "none":
            self.day(log, "-m", 2, fleet=None, pickups=pickups)
            self.assertEqual(self.times(), [0, 600, 2700])
        self.day(log.replace("A,", "Depot,"), "-m", 2, fleet=None, pickups="none")
        self.assertEqual(self.times(), [0, 2100])

    def test_n_counts_only_the_pickups_of_the_orders_that_it_takes(self):
        located = f"placed,{SPOT}\n" + "".join(f"9:0{i},48.{i},11,47,11\n" for i in range(1, 7))
        named = "name,placed,pickup,lat,lon\n" + "".join(
            f"o{i},9:0{i},p{i},47,11\n" for i in range(1, 7)) + "".join(
            f"p{i},,,48.{i},11\n" for i in range(1, 7))
        for log in located, named:
            self.day(log, "-n", 8)
            self.assertEqual(self.times(), [0, 60, 120])
            self.assertEqual(self.places("pickup"), [(48.1, 11), (48.2, 11), (48.3, 11)])

    def test_the_instance_does_not_shift_a_day_from_a_file(self):
        self.day(orders("placed", "9:00", "9:10"), "--instance", 1)
        self.assertEqual(self.places("order"), [(48.01, 11), (48.02, 11)])
        self.day("placed,pickup,dropoff\n9:00,2,4\n", "--instance", 3,
                 fleet="name,place\nIda,2\n", matrix=MINUTES)
        self.assertEqual(self.rides(), [360])


class Coordinates(LogTest):
    def test_both_ends_of_an_order_are_kept(self):
        log = "time,{0}_lat,{0}_lng,{1}_lat,{1}_lng\n9:00,48.5,11.5,48,11\n"
        self.day(log.format("user", "venue"))
        self.assertEqual(self.places("pickup"), [(48, 11)])
        ends = []
        for cure in cures(self.refusal(log.format("a", "b"))):
            self.day(log.format("a", "b"), "--columns", cure)
            ends.append(self.places("pickup") + self.places("order"))
        self.assertEqual(ends, [[(48, 11), (48.5, 11.5)], [(48.5, 11.5), (48, 11)]])

    def test_only_what_looks_like_degrees_is_offered_as_coordinates(self):
        said = self.tour("a,b,metres\n1,2,70\n2,3,40\n1,3,50\n2,1,70\n", status=2)
        self.assertNotRegex(said, r"\b[xy]=")
        self.assertIn("'a', 'b', 'metres'", said)
        table = "Nr,Hoch,Quer\n" + "".join(f"{i},60.0001,1{i // 4}.0001\n" for i in range(1, 5))
        said = self.tour(table, status=2)
        lengths = [self.tour(table, "--columns", cure) for cure in cures(said)]
        self.assertEqual([round(length) for length in lengths], [111, 222])

    def test_scaled_degrees_and_mixed_units_are_refused(self):
        for row in "48000000,11000000,48.1,11", "48,11,481000000,110000000":
            self.assertIn("millionths", self.refusal(f"placed,{SPOT}\n9:00,{row}\n"))
        for heading in "x (m),y (m),pickup_x (km),pickup_y (km)", "x (m),y (km),pickup_x,pickup_y":
            self.assertIn("in km, but other coordinates are in m",
                          self.refusal(f"placed,{heading}\n5m,900,0,3,0\n", fleet="x,y\n0,0\n"))


class Times(LogTest):
    def test_only_a_column_that_may_be_the_placing_is_offered(self):
        for log in [orders("due_time,app_order_time,ready", "9:50,9:00,9:10", "9:40,9:20,9:25"),
                    orders("eta_time,push_time", "1780003000,1780000000", "1780002400,1780001200")]:
            [cure] = cures(self.refusal(log))
            self.day(log, "--columns", cure)
            self.assertEqual(self.times(), [0, 1200])
        for heading in "t1,t2", "accepted,delivered":
            said = self.refusal(orders(heading, "9:50,9:00"))
            self.assertEqual(cures(said), ["placed=COLUMN"])
            self.assertIn(", ".join(map(repr, heading.split(","))), said)

    def test_times_beside_a_date_may_pass_midnight(self):
        self.day(orders("date,placed,ready", "20.05.2026,23:40,23:50", "20.05.2026,23:50,0:15",
                        "21.05.2026,0:01,23:59"),
                 fleet="lat,lon,date,on,off\n48,11,2026-05-20,23:40,1:40\n")
        self.assertEqual((self.times("ready_s"), self.shifts()), ([600, 2100, 1260], [(0, 7200)]))

    def test_several_days_are_not_folded_into_one(self):
        log = orders("Day of Month,time", "4,9:00", "5,9:10")
        [cure] = cures(self.refusal(log))
        self.day(log, "--columns", cure)
        self.assertEqual(self.times(), [0, 87000])
        for cause, *table in [("several days", "weekday,time", "Mon,9:00", "Tue,9:10"),
                              ("several days", "Tag,time", "4 May,9:00", "5 May,9:10"),
                              ("days differ", "day,time (min)", "1,540", "2,550"),
                              ("end of a month", "Day of Month,time", "30,9:00", "1,9:10"),
                              ("end of a month", "month,day,time", "5,14,9:00", "6,14,9:10")]:
            said = self.refusal(orders(*table))
            self.assertIn(cause, said)
            self.assertLessEqual(set(cures(said)), {"date=COLUMN"})
        self.day(orders("Day of Month,time", "4,9:00", "4,9:10"))
        self.assertEqual(self.times(), [0, 600])

    def test_clocks_that_change_are_no_windows(self):
        for joint in "T ":
            self.day(orders("placed", *(f"2026-11-01{joint}{time}" for time in
                                        ["01:40-05:00", "01:55-05:00", "01:05-06:00"])))
            self.assertEqual(self.times(), [0, 900, 1500])
        self.assertIn("zones or in windows", self.refusal(
            orders("placed", "2026-05-04 08:15-09:00", "2026-05-04 09:10-10:00")))

    def test_a_missing_year_is_named(self):
        for cell in "05-04 09:00:00", "4/5 9:00 AM", "May 4 9:00", "04.05. 09:00":
            self.assertIn("has no year", self.refusal(orders("placed", cell)))
        for cell in "05-04", "04.05":
            self.assertIn("has no year", self.refusal(orders("date,placed", f"{cell},9:00")))

    def test_serial_dates_may_span_months(self):
        self.day(orders("placed", "46100.375000", "46190.385417"))
        self.assertEqual(self.times(), [0, 90 * 86400 + 900])
        self.assertIn("'placed (days)'", self.refusal(orders("placed", "46100.5", "46190.25")))
        self.day(orders("placed (days)", "46100.5", "46190.25"))
        self.assertEqual(self.times(), [0, 89.75 * 86400])

    def test_iso_weeks_and_days_must_exist(self):
        for date in "2025-W53-1", "2026-W00-7", "2026-W54-1", "2025-366", "2025-000":
            self.assertIn("no such date", self.refusal(orders("placed", f"{date}T09:00")))
        self.day(orders("placed", "2026-W53-7T09:00", "2027-003T09:01", "2027-W01-1T09:00"))
        self.assertEqual(self.times(), [0, 60, 86400])


class Fleets(LogTest):
    LOG = orders("placed", "10:00", "10:30", "17:00")

    def test_a_night_shift_may_begin_before_the_first_orders_date(self):
        for date in "", "2026-05-04 ":
            self.day(orders("placed", f"{date}0:20", f"{date}2:00"),
                     fleet="lat,lon,on,off\n48,11,21:00,3:00\n48,11,1:00,5:00\n")
            self.assertEqual(self.times(), [12000, 18000])
            self.assertEqual(self.shifts(), [(0, 21600), (14400, 28800)])

    def test_a_local_roster_needs_its_zone_beside_utc(self):
        noon = 20000 * 86400 + 12 * 3600
        for hours, zone in (8, "UTC+8"), (-5, "UTC-5"), (-10, "UTC-10"):
            log = orders("placed", *(noon + (6 - hours) * 3600 + s for s in (0, 600)))
            fleet = "lat,lon,on,off\n48,11,17:00{0},20:00{0}\n"
            self.assertIn("as in 11:00 UTC+8", self.refusal(log, fleet=fleet.format("")))
            self.day(log, fleet=fleet.format(" " + zone))
            self.assertEqual((self.times(), self.shifts()), ([3600, 4200], [(0, 10800)]))

    def test_a_shift_in_one_cell(self):
        for heading, first, second in [("shift", "9:00-12:00", "16:00 - 1:00"),
                                       ("Working hours", "9 AM to 12 PM", "4 PM\u20131 AM"),
                                       ("on", "09:00-12:00", "16:00-25:00")]:
            self.day(self.LOG, fleet=f"lat,lon,{heading}\n48,11,{first}\n48,11,{second}\n")
            self.assertEqual(self.shifts(), [(0, 10800), (25200, 57600)])
        for cell in "9-12", "1:00-5:00 PM", "9:00-12:00 / 16:00-20:00":
            self.assertIn("is not one shift",
                          self.refusal(self.LOG, fleet=f"lat,lon,shift\n48,11,{cell}\n"))
        self.assertIn("ignored column", self.day(self.LOG, fleet="lat,lon,shift\n48,11,early\n"))

    def test_a_shift_of_no_length_is_left_out(self):
        fleet = "name,lat,lon,on,off\nJo,48,11,8:00,08:00:00\n"
        notes = self.day(self.LOG, fleet=fleet + "Ida,48,11,9:00,20:00\n")
        self.assertRegex(notes, "'Jo': .* does not work")
        self.assertEqual((self.times(), self.shifts()), ([3600, 5400, 28800], [(0, 39600)]))
        self.assertIn("every shift", self.refusal(self.LOG, fleet=fleet))

    def test_the_fleets_columns(self):
        fleet = "id,{0}_lat,{0}_lng,{1}_lat,{1}_lng\nIda,48.5,11.5,48,11\n"
        for ends in ("end", "start"), ("to", "from"):
            self.day(self.LOG, fleet=fleet.format(*ends))
            self.assertEqual(self.places("start"), [(48, 11)])
        log, fleet = self.LOG.replace("placed", "Uhr"), fleet.format("a", "b")
        starts = []
        for cure in cures(self.refusal(log, "--columns", "placed=Uhr", fleet=fleet)):
            self.day(log, "--columns", cure, fleet=fleet)
            starts += self.places("start")
        self.assertEqual(starts, [(48.5, 11.5), (48, 11)])
        self.day(self.LOG, "--columns", "fleet.name=3,fleet.lat=B,fleet.lon=L,fleet.on=Ab",
                 fleet="L,B,Wer,Ab\n11,48,Ida,9:00\n")
        self.assertEqual(self.sql("SELECT name FROM fleet") + self.places("start"),
                         [("Ida",), (48, 11)])
        self.assertEqual(self.times()[0], 3600)
        self.assertIn("no role 'fleet.ready'",
                      self.sim("run", "--columns", "fleet.ready=1", status=2).stderr)


class Speeds(LogTest):
    LOG = "name,placed,pickup\nFarm,9:00,Yard\nPier,10:00,Yard\n"
    FILES = {"fleet": "name,place\nIda,Yard\n", "matrix": METRES}

    def test_a_bare_speed_beside_metres_is_refused(self):
        said = self.refusal(self.LOG, "--travel-speed", 12, **self.FILES)
        for speed in said.split()[-1], "200 m/min", 12000:
            self.day(self.LOG, "--travel-speed", speed, **self.FILES)
            self.assertEqual(self.rides(), [600, 1200])
        fleet = "place,speed\nYard,{}\n"
        said = self.refusal(self.LOG, fleet=fleet.format(12), matrix=METRES)
        self.day(self.LOG, fleet=fleet.format(said.split()[-1]), matrix=METRES)
        self.assertEqual(self.rides(), [600, 1200])

    def test_a_unit_needs_distances_that_have_one(self):
        for corner, cause in ("", "have none"), ("minutes", "are travel times"):
            self.assertIn(cause, self.refusal(self.LOG, "--travel-speed", "12km/h", **{
                **self.FILES, "matrix": METRES.replace("metres", corner)}))

    def test_a_study_may_list_speeds_with_units(self):
        for name, content in {"cities": self.LOG, **self.FILES}.items():
            self.write(name, content)
        self.write("s.study", "cities = cities\nfleet = fleet\nmatrix = matrix\nday = file\n"
                   "pickups = file\nmech = grab\ntravel-speed = 5m/s, 7000, 10km/h..12km/h:2km/h\n")
        self.sim("sweep", "s.study", "-j", 1)
        self.assertEqual(self.sql("SELECT travel_speed FROM runs ORDER BY 1"),
                         [(7000,), (10000,), (12000,), (18000,)])
        self.assertIn("bare", self.sim("list", "--travel-speed", "7km/h", status=2).stderr)


class Matrices(LogTest):
    ROADS = [[0, 400, 900], [500, 0, 0], [700, 300, 0]]

    def test_rows_in_another_order_than_the_columns(self):
        for names in "ABC", "759":
            self.assertEqual(self.tour(f",{','.join(names)}\n" + "".join(
                f"{names[i]},{','.join(map(str, self.ROADS[i]))}\n" for i in (2, 0, 1))), 1100)

    def test_the_matrixs_columns(self):
        legs = "p,q,len,toll\nYard,Farm,5,1\nYard,Pier,7,1\nFarm,Pier,3,1\n"
        self.write("m", legs)
        plan = "name,\nYard,\nFarm,\nPier,\n", "--matrix", "m"
        self.assertIn("matrix.from", self.tour(*plan, status=2))
        said = self.tour(*plan, "--columns", "matrix.from=p,matrix.to=2", status=2)
        self.assertEqual([self.tour(*plan, "--columns", cure) for cure in cures(said)], [15, 3])

    def test_targets_that_are_not_the_sources_are_refused(self):
        turned = [row[1:] + row[:1] for row in self.ROADS]
        for answer in [{"distances": turned}, {"rows": [
                {"elements": [{"distance": {"value": d}} for d in row]} for row in turned]}]:
            self.assertIn("in the same order", self.tour(answer, status=2))

    def test_googles_omitted_zero_is_no_missing_road(self):
        legs = [{key: value for key, value in {
            "originIndex": a, "destinationIndex": b, "distanceMeters": d, "duration": f"{d}s",
            "condition": "ROUTE_EXISTS"}.items() if value}
            for a, row in enumerate(self.ROADS) for b, d in enumerate(row)]
        self.assertEqual(self.tour(legs), 1100)
        legs[5]["condition"] = "ROUTE_NOT_FOUND"
        self.assertIn("no road", self.tour(legs, status=2))

    def test_a_range_on_a_routing_answer_is_in_kilometres(self):
        places = [{"location": [11, 48 + math.degrees(8 * i / 6371)]} for i in range(3)]
        self.write("f", json.dumps({"distances": [[8000 * abs(a - b) for b in range(3)]
                                                  for a in range(3)],
                                    "sources": places, "destinations": places}))
        # The courier starts 8 km from the centre, and the order is 16 km from it.
        for km, loses in (7, True), (17, False):
            run, = self.runs("--cities", "f", "-m", 1, "--starts", "own", "--day", "1h", "--mech",
                             "dispatch", "--clock", "work", "--range", km)
            lost = self.sql("SELECT 1 FROM events WHERE kind = 'lost' AND run_id = ?",
                            run["run_id"])
            self.assertEqual(bool(lost), loses)


if __name__ == "__main__":
    main()
