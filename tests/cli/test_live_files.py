"""A live day's files: orders with pickups, a fleet, a matrix, and Grubhub's folders."""
import csv
import io
import json
import re

from harness import ROOT, SimTest, main

ORDERS = """name,lat,lon,placed,ready,pickup,pickup_lat,pickup_lon
A,45.77,4.83,12:00,12:10,Wok,45.76,4.84
B,45.75,4.85,12:05,12:20,Grill,45.755,4.86
C,45.74,4.82,12:30,12:35,Wok,45.76,4.84
"""
FLEET = "name,lat,lon,on,off\nAna,45.76,4.83,11:30,14:00\nBen,45.75,4.84,12:00,15:00\n"
VISITS = [("A", "Wok", 1800, 2400), ("B", "Grill", 2100, 3000), ("C", "Wok", 3600, 3900)]
SHIFTS = [("Ana", 0, 9000), ("Ben", 1800, 12600)]
DAY = ("--cities", "o.csv", "--fleet", "f.csv", "--day", "file", "--pickups", "file")
FOLDER = {
    "orders.txt": "order\tx\ty\tplacement_time\trestaurant\tready_time\no1\t0\t1000\t10\tr1\t20\n",
    "restaurants.txt": "restaurant\tx\ty\nr1\t0\t0\n",
    "couriers.txt": "courier\tx\ty\ton_time\toff_time\nc1\t450\t0\t5\t60\n",
    "instance_parameters.txt": "meters_per_minute\tpickup service minutes\tdropoff service minutes"
                               "\tmaximum click-to-door\n300\t4\t6\t90\n"}


def matrix(places, corner="minutes"):
    """Of places on a line, where the way back takes one more."""
    return ",".join([corner, *places]) + "\n" + "".join(
        ",".join([name, *(str(abs(a - b) + (b < a)) for b in places.values())]) + "\n"
        for name, a in places.items())


class DayTest(SimTest):
    def day(self, orders=ORDERS, fleet=FLEET, *more, **options):
        (self.folder / "sim.db").unlink(missing_ok=True)
        self.write("o.csv", orders)
        self.write("f.csv", fleet)
        return self.sim("run", *DAY, "--mech", "grab", "--clock", "work", *more, **options).stderr

    def visits(self):
        return self.sql("SELECT o.name, p.name, placed_s, ready_s FROM visits JOIN cities AS o "
                        "USING (city) JOIN cities AS p ON p.city = pickup ORDER BY 1")

    def shifts(self):
        return self.sql("SELECT name, on_s, off_s FROM fleet")

    def assert_refused(self, message, stderr):
        self.assertIn(message, stderr.splitlines()[-1])
        self.assertFalse((self.folder / "sim.db").exists())


class Spreadsheets(DayTest):
    def test_the_example_is_stored_as_it_is_written(self):
        orders, fleet = ((ROOT / "examples" / name).read_text()
                         for name in ("orders.csv", "couriers.csv"))
        self.assertEqual(self.day(orders, fleet), "")

        def seconds(clock):
            return 3600 * int(clock[:2]) + 60 * int(clock[3:]) - 11.5 * 3600
        self.assertEqual(self.visits(), sorted(
            (row["name"], row["pickup"], seconds(row["placed"]), seconds(row["ready"]))
            for row in csv.DictReader(io.StringIO(orders))))
        self.assertEqual(self.sql("SELECT name, on_s, off_s, speed, capacity FROM fleet"), [
            (name, seconds(on), seconds(off), int(speed), int(capacity))
            for name, _, _, on, off, speed, capacity in list(csv.reader(io.StringIO(fleet)))[1:]])
        self.assertEqual(self.sql("SELECT count(*) FROM cities WHERE role = 'pickup'"), [(5,)])

    def test_other_forms_give_the_same_day(self):
        heading = ("Customer,Delivery Latitude,Delivery Longitude,Order Time,Food Ready,"
                   "Restaurant,Restaurant Latitude,Restaurant Longitude")
        for form, orders, fleet in [
                ("plain", ORDERS, FLEET),
                ("headings", heading + ORDERS[ORDERS.index("\n"):],
                 FLEET.replace("name,lat,lon,on,off", "Courier,Lat,Lng,Shift Start,Shift End")),
                ("semicolons", *(text.replace(",", ";").replace(".", ",")
                                 for text in (ORDERS, FLEET))),
                ("dated orders", ORDERS.replace("12:", "2025-03-04 12:"),
                 FLEET.replace("14:00", "2:00 PM")),
                ("a place given once", ORDERS.replace("Wok,45.76,4.84", "Wok,,", 1), FLEET),
                ("rows of pickups", "name,lat,lon,placed,ready,pickup\nWok,45.76,4.84\n" +
                 "".join(row.rsplit(",", 2)[0] + "\n" for row in ORDERS.splitlines()[1:]) +
                 "Grill,45.755,4.86\n", FLEET)]:
            with self.subTest(form):
                self.day(orders, fleet)
                self.assertEqual((self.visits(), self.shifts()), (VISITS, SHIFTS))

    def test_a_speed_is_converted_from_its_unit(self):
        for heading, cell, km_an_hour in [
                ("speed", "18", 18), ("speed_kmh", "18", 18), ("SpeedKph", "18", 18),
                ("speed (km/min)", "0.3", 18), ("speed_ms", "5", 18), ("speed [m/min]", "300", 18),
                ("Speed (metres per second)", "5", 18), ("speed", "5m/s", 18),
                ("speed (miles per hour)", "10", 16.09344), ("mph", "10", 16.09344),
                ("speed (km/h)", "10 mph", 16.09344), ("speed", "10 ft/s", 10.9728)]:
            with self.subTest(heading=heading, cell=cell):
                self.day(ORDERS, f"lat,lon,{heading}\n45.76,4.83,{cell}\n")
                self.assertAlmostEqual(self.sql("SELECT speed FROM fleet")[0][0], km_an_hour)

    def test_a_night_gets_one_note_a_column(self):
        night = ORDERS.replace("12:00", "23:50").replace("12:", "0:")
        notes = self.day(night, "name,lat,lon,on,off\nAna,45.76,4.83,23:00,2:00\n")
        self.assertEqual([visit[2:] for visit in self.visits()],
                         [(3000, 4200), (3900, 4800), (5400, 5700)])
        self.assertEqual(self.shifts(), [("Ana", 0, 10800)])
        self.assertEqual(notes.count("taken to come after midnight"), 2)

    def test_bad_input_is_named_by_file_and_line_and_stores_nothing(self):
        for message, orders, fleet in [
                ("o.csv:3: the pickup 'Grill' names no row",
                 ORDERS.replace("45.755,4.86", ","), FLEET),
                ("o.csv:3: a coordinate of the pickup is ''", ORDERS.replace("4.86", ""), FLEET),
                ("o.csv:2: --pickups file needs a column", "lat,lon,placed\n1,1,12:00\n", FLEET),
                ("o.csv:4: 'soon' is not a time", ORDERS.replace("12:35", "soon"), FLEET),
                ("f.csv:3: the shift of 'Ben' ends before", ORDERS, FLEET.replace("15:", "11:")),
                ("f.csv:2: '11' cannot be compared", ORDERS, "lat,lon,on\n45.76,4.83,11\n"),
                ("f.csv:2: 'Ana' starts nowhere", ORDERS, "name,on\nAna,11:30\n"),
                ("f.csv:2: the place 'Inn' names no row", ORDERS, "name,place\nAna,Inn\n"),
                ("f.csv:2: the salesmen's places are x and y", ORDERS, "x,y\n1,1\n"),
                ("f.csv:2: the speed '0'", ORDERS, "lat,lon,speed\n45.76,4.83,0\n"),
                ("f.csv:2: the capacity '1.5'", ORDERS, "lat,lon,capacity\n45.76,4.83,1.5\n"),
                ("f.csv:2: the brackets of", ORDERS, "lat,lon,speed (min/km)\n45.76,4.83,3\n"),
                ("f.csv:2: the brackets of", ORDERS, "lat,lon,speed [knots]\n45.76,4.83,3\n"),
                ("f.csv:2: the brackets of", ORDERS, "lat,lon,speed (miles)\n45.76,4.83,3\n"),
                ("o.csv:2: '1.77262E+12' and the like are timestamps that have lost",
                 re.sub(r"12:..", "1.77262E+12", ORDERS), FLEET),
                ("f.csv:1: no salesmen", ORDERS, ""),
                ("f.csv:1: no salesmen", ORDERS, "name,lat,lon\n")]:
            with self.subTest(message):
                self.assert_refused(message, self.day(orders, fleet, status=2))

    def test_doubtful_rows_get_a_note(self):
        for note, orders, fleet in [
                ("o.csv:3: 'B': ready before being placed", ORDERS.replace("12:20", "12:01"),
                 FLEET),
                ("o.csv:4: 'C': no shift can serve", ORDERS.replace("12:3", "16:3"), FLEET),
                ("o.csv:3: 'Grill': at latitude 0", ORDERS.replace("45.755,4.86", "0,0"), FLEET),
                ("o.csv:3: 'Grill': far from", ORDERS.replace("45.755,4.86", "4.86,45.755"), FLEET),
                ("f.csv:3: 'Ben': at latitude 0", ORDERS, FLEET.replace("45.75,4.84", "0,0")),
                ("is read as a number of orders", ORDERS, "lat,lon,capacity (kg)\n45.76,4.83,9\n"),
                ("f.csv:2: 'Ana', 'Ben': far from", ORDERS, FLEET.replace("lat,lon", "lon,lat"))]:
            with self.subTest(note):
                self.assertNotIn(note, self.day())
                self.assertIn(note, self.day(orders, fleet))

    def test_an_option_that_the_whole_fleet_overrides_gets_a_note(self):
        fleet = "lat,lon,speed,capacity\n45.76,4.83,20,2\n"
        for option in "--travel-speed", "--capacity":
            self.assertIn(f"{option} has no effect", self.day(ORDERS, fleet, option, 9))
            self.assertNotIn("no effect", self.day(ORDERS, fleet + "45.75,4.84,,\n", option, 9))

    def test_a_forgotten_option_is_named(self):
        self.day()
        stderr = self.sim("run", *DAY[:4], status=2).stderr
        self.assertIn("only with --pickups file", stderr)
        self.assertIn("--day file", stderr)


class Matrices(DayTest):
    PLACES = {"C": 30, "Wok": 4, "Ben": 50, "A": 9, "Grill": 20, "Ana": 0, "B": 17}

    def test_legs_take_the_matrixs_times(self):
        self.write("m.csv", matrix(self.PLACES))
        for orders, fleet in [(ORDERS, FLEET), ("name,placed,pickup\nA,0,Wok\nB,60,Grill\n",
                                                "name,capacity\nAna,1\n")]:
            self.day(orders, fleet, "--matrix", "m.csv")
            legs = self.sql("SELECT a.name, b.name, reached_s - left_s FROM legs, cities AS a, "
                            "cities AS b WHERE a.city = from_city AND b.city = to_city")
            self.assertGreaterEqual(len(legs), 4)
            for start, end, seconds in legs:
                a, b = self.PLACES[start], self.PLACES[end]
                self.assertAlmostEqual(seconds, 60 * (abs(a - b) + (b < a)), 5)

    def test_a_missing_place_is_named(self):
        for name, line in ("B", "o.csv:3"), ("Wok", "o.csv:2"), ("Ben", "f.csv:3"):
            self.write("m.csv", matrix({k: v for k, v in self.PLACES.items() if k != name}))
            self.assert_refused(f"{line}: '{name}' is missing from the matrix m.csv",
                                self.day(ORDERS, FLEET, "--matrix", "m.csv", status=2))

    def test_planners_take_it_by_name_or_by_order(self):
        self.write("c.csv", "name,\nA,\nC,\nB,\n")
        only_headed = re.sub(r"\n\w+", "\n", matrix(self.PLACES))
        plan = ("--cities", "c.csv", "--matrix", "m.csv", "-m", 1, "--mech", "centr_b")
        for content, total in [(matrix(self.PLACES), 43), (only_headed, 43),
                               ("0,1,9\n9,0,2\n4,9,0\n", 7)]:
            self.write("m.csv", content)
            self.assertEqual(self.runs(*plan)[0]["total_length"], total)
        self.write("m.csv", "0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,1,0\n")
        self.assertIn("m.csv:1: the matrix has 4 places, but 3 are needed",
                      self.sim("run", *plan, status=2).stderr)


class Folders(DayTest):
    def write_folder(self, name, changes=()):
        (self.folder / name).mkdir()
        for file, content in {**FOLDER, **dict(changes)}.items():
            if content is not None:
                self.write(f"{name}/{file}", content)

    def test_their_rules_become_our_settings(self):
        self.write_folder("day")
        run, = self.runs("--cities", "day/", "--mech", "grab", "--clock", "work")
        self.assertEqual([run[key] for key in ("source", "travel_speed", "leg_rounding_s",
                                               "loading_s", "service_s", "patience_s", "ends")],
                         ["day", 18000, 60, 240, 360, 87 * 60, "anywhere"])
        self.assertEqual((self.visits(), self.shifts()),
                         ([("o1", "r1", 600, 22 * 60)], [("c1", 300, 62 * 60)]))
        # Taken at minute 22, and 1,000 m take 4 whole minutes.
        self.assertAlmostEqual(run["mean_wait_s"], 16 * 60, 2)

    def test_a_point_that_may_group_thousands_gets_a_note(self):
        self.write_folder("day", {"orders.txt": FOLDER["orders.txt"].replace("1000", "1.000")})
        self.assertIn("orders.txt:2: '1.000' is read with a decimal point",
                      self.sim("run", "--cities", "day", "--mech", "grab").stderr)

    def test_a_damaged_folder_stores_nothing(self):
        cases = [(f"it lacks {file}", {file: None}) for file in FOLDER] + [
            ("orders.txt:2: the pickup 'r1' names no row",
             {"restaurants.txt": FOLDER["restaurants.txt"].replace("r1", "r2")}),
            ("couriers.txt:1: a column is missing",
             {"couriers.txt": "courier\tx\ty\ton_time\nc1\t450\t0\t5\n"}),
            ("orders.txt:1: a column is missing",
             {"orders.txt": FOLDER["orders.txt"].replace("ready_time", "cooked")}),
            ("instance_parameters.txt:2: 'meters_per_minute' needs",
             {"instance_parameters.txt": FOLDER["instance_parameters.txt"].replace("300", "0")})]
        for number, (message, changes) in enumerate(cases):
            with self.subTest(message):
                self.write_folder(f"d{number}", changes)
                self.assert_refused(message,
                                    self.sim("run", "--cities", f"d{number}", status=2).stderr)

    def test_a_sweep_of_days_is_reported_as_one_group(self):
        for name, distance in ("a", "600"), ("b", "1500"), ("c", "3000"):
            self.write_folder(name, {"orders.txt": FOLDER["orders.txt"].replace("1000", distance)})
        self.sim("sweep", "--cities", "a,b", "--cities", "c", "--mech", "grab", "--clock", "work",
                 "-j", 1)
        listed = self.sim("list", "--source", "./b/", "--json").stdout
        self.assertEqual(json.loads(listed)["source"], "b")
        report = ("report", "--baseline", "none", "--json")
        self.assertEqual(len(self.sim(*report).stdout.splitlines()), 3)
        row = json.loads(self.sim(*report, "--over", "source").stdout)
        self.assertEqual(row["instances"], 3)
        self.assertAlmostEqual(row["median"], (12 + 5) * 60, 2)


if __name__ == "__main__":
    main()
