"""Each kind of file gives its right total, or a note or a refusal that names the cause."""
import itertools
import json
import math

from harness import SimTest, main

NAMES = ["Yard", "Mill", "Quay", "Farm", "Inn", "Well"]
PLANE = [(40, 50), (45, 68), (10, 70), (42, 12), (88, 65), (71, 30)]
DEGREES = [(4.86, 45.73), (4.83, 45.77), (4.88, 45.76), (4.82, 45.70), (4.79, 45.75), (4.91, 45.74)]
ONE_WAY = [[0 if a == b else 3 + (7 * a + 4 * b * b) % 13 for b in range(6)] for a in range(6)]
BOTH_WAYS = [[ONE_WAY[max(a, b)][min(a, b)] for b in range(6)] for a in range(6)]


def least_total(distance):
    """Of two routes."""
    return min(sum(map(distance, (0, *order), (*order, 0)))
               for order in itertools.permutations(range(6)) if 0 not in (order[0], order[-1]))


def kilometres(a, b):
    (east_a, north_a), (east_b, north_b) = (map(math.radians, DEGREES[c]) for c in (a, b))
    return 6371 * math.acos(math.sin(north_a) * math.sin(north_b)
                            + math.cos(north_a) * math.cos(north_b) * math.cos(east_a - east_b))


def lines(form, points):
    return "".join(form.format(i=i, n=i + 1, name=NAMES[i], x=x, y=y) + "\n"
                   for i, (x, y) in enumerate(points))


def block(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def labelled(rows, *columns):
    return block([*labels, *row] for *labels, row in zip(*columns, rows))


def features(points):
    return [{"type": "Feature", "id": f"stop/{name[0]}", "properties": {"name": name},
             "geometry": {"type": "Point", "coordinates": point}}
            for name, point in zip(NAMES, points)]


SOLOMON = ("C1\n\nVEHICLE\nNUMBER     CAPACITY\n  25         200\n\nCUSTOMER\n"
           "CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME\n\n"
           + lines("    {i}      {x}     {y}      10     {i}0       967      90", PLANE))
GERMAN = "Kunde;Breite;Länge\n" + lines("{name};{y};{x}", DEGREES)


class Kinds(SimTest):
    def read(self, content, *options, status=0):
        self.write("file", content)
        return self.sim("run", "--cities", "file", "--mech", "centr_b", "--json", *options,
                        status=status)

    def assert_totals(self, distance, cases):
        for content, *options in cases:
            with self.subTest(content[:60]):
                run = json.loads(self.read(content, "-m", 2, *options).stdout)
                self.assertAlmostEqual(run["total_length"], least_total(distance), 5)

    def test_points_on_the_plane(self):
        self.assert_totals(lambda a, b: math.dist(PLANE[a], PLANE[b]), [
            (SOLOMON,), ("6\n" + lines("{x} {y}", PLANE),),
            ("six EUC_2D 2\n" + lines("{n} {x} {y}", PLANE),),
            (",0,1\n" + lines("{i},{x},{y}", PLANE),),
            ("东,北,名\n" + lines("{x},{y},{name}", PLANE), "--columns", "x=东,y=2,name=名"),
            ("EDGE_WEIGHT_TYPE: EXACT_2D\nNODE_COORD_SECTION\n" + lines("{n} {x} {y}", PLANE),)])

    def test_points_on_the_sphere(self):
        self.assert_totals(kilometres, [
            (GERMAN, "--columns", "name=Kunde,lat=Breite,lon=Länge"),
            ("stop_name,stop_lat,stop_lon\n" + lines("{name},{y},{x}", DEGREES),),
            ("WKT,name\n" + lines("POINT ({x} {y}),{name}", DEGREES), "--coordinates", "degrees"),
            ("X,Y\n" + lines("{x},{y}", DEGREES), "--coordinates", "degrees"),
            (json.dumps({"type": "FeatureCollection", "features": features(DEGREES)}),)])

    def test_one_way_distances(self):
        legs = [(NAMES[a], NAMES[b], ONE_WAY[a][b]) for a, b in itertools.permutations(range(6), 2)]
        self.assert_totals(lambda a, b: ONE_WAY[a][b], [
            ("6\n" + block(ONE_WAY, " "),), ("from,to,distance\n" + block(legs),),
            (block([f"{cell} km" for cell in row] for row in ONE_WAY),),
            (block([["", "Unnamed: 0", *range(6)]]) + labelled(ONE_WAY, range(6), range(6)),),
            (block([["", "Unnamed: 0.1", "Unnamed: 0", *NAMES]])
             + labelled(ONE_WAY, range(6), range(6), NAMES),),
            (block([['""', '"X"', *NAMES]]) + labelled(ONE_WAY, range(1, 7), range(1, 7)),),
            (block([["", "name", *NAMES]]) + labelled(ONE_WAY, range(6), NAMES),),
            (block([["from", *NAMES], ["", *["min"] * 6]]) + labelled(ONE_WAY, NAMES),),
            (json.dumps({"code": "Ok", "distances": ONE_WAY}),),
            (json.dumps({"durations": ONE_WAY, "metadata": {"service": "matrix"}}),)])

    def test_triangles(self):
        self.assert_totals(lambda a, b: BOTH_WAYS[a][b], [
            (block(row[:a + 1] for a, row in enumerate(BOTH_WAYS)),),
            (block([""] * a + row[a:] for a, row in enumerate(BOTH_WAYS)),)])

    def test_the_files_own_salesmen(self):
        for content in ("six EUC_2D 2\n" + lines("{n} {x} {y}", PLANE),
                        "SALESMEN: 2\nNODE_COORD_SECTION\n" + lines("{n} {x} {y}", PLANE),
                        "x,y,driver\n0,0,\n1,2,Zoe\u0308\n3,1,Zo\u00eb\n5,5,Max\n"):
            self.assertEqual(json.loads(self.read(content).stdout)["m"], 2)

    def test_a_solomon_files_ready_times_make_a_day(self):
        self.read(SOLOMON, "-m", 2, "--day", "file")
        self.assertEqual(self.sql("SELECT placed_s FROM visits ORDER BY city"),
                         [(10,), (20,), (30,), (40,), (50,)])

    def test_doubts_get_a_note_with_the_cure(self):
        for content, cure in [
                ("X,Y\n" + lines("{x}123,{y}456", DEGREES), "--coordinates degrees"),
                ("name,x,y\n" + lines("{name},{x},{y}", PLANE) + "Depot,1,1\n", "--depot"),
                ("lat,lon\n" + lines("{y},{x}", DEGREES) + "0,0\n", "file:8"),
                ("lat,lon\n" + lines("{y},{x}", DEGREES) + "4.8,45.7\n", "swapped"),
                (SOLOMON, "file:5: the file's 25 vehicles"),
                ("p,n\n" + lines("SRID=3857;POINT ({x}000 57{y}000),{name}", PLANE),
                 "EPSG:3857.* 1.43 "),
                (json.dumps({"crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}},
                             "features": features(PLANE)}), "EPSG:3857"),
                (json.dumps({"durations": ONE_WAY, "fallback_speed_cells": [[0, 2]]}),
                 "place 0 to place 2")]:
            with self.subTest(cure):
                self.assertRegex(self.read(content, "-m", 2).stderr, cure)

    def test_refusals_name_the_cause(self):
        for content, cause in [
                (GERMAN, r"file:1: .*--columns"),
                ("stop no x y size\n" + lines("{i} {x} {y} 5", PLANE), r"file:\d: .*--columns"),
                ('{"vehicles": [], "jobs": []}', "GeoJSON"),
                ('{"code": "Ok", "distances": [[0, null], [1, 0]]}', "file:1: "),
                ('{"durations": [[0, 1], [-1, 0]]}', "from place 1 to place 0 is negative"),
                ('<?xml version="1.0"?><gpx><wpt lat="1" lon="2"/></gpx>', "GPX.*ogr2ogr"),
                ("<kml><Placemark></Placemark></kml>", "KML.*ogr2ogr"),
                ("from,to,note\na,a,\n", r"file:\d: "),
                ("from,to,distance\na,b,1\nb,c,2\n", r"file:\d: .*'[ac]'")]:
            with self.subTest(content[:40]):
                self.assertRegex(self.read(content, "-m", 1, status=2).stderr, cause)

    def test_a_features_own_id_names_the_depot(self):
        run = self.read(json.dumps({"features": features(DEGREES)}), "--depot", "stop/Q").stdout
        self.assertEqual(json.loads(run)["depot"], "Quay")

    def test_the_table_says_what_was_read(self):
        self.write("file", "name,lat,lon\n" + lines("{name},{y},{x}", DEGREES))
        self.assertRegex(self.sim("run", "--cities", "file", "--mech", "norealloc").stdout,
                         "The depot is 'Yard'.*(sphere|great circle).*(km|kilometres)")


if __name__ == "__main__":
    main()
