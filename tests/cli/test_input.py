"""Users' files through `sim run`: the examples, gzip, stdin, notes and refusals."""
import csv
import gzip
import math
import resource

from harness import ROOT, SimTest, main

ROUND = ROOT / "examples/delivery-round.csv"
STREETS = ROOT / "examples/one-way-streets.csv"
QUICK = ("--mech", "norealloc", "--clock", "work")


def kilometres(a, b):
    """By the spherical law of cosines, which the product does not use."""
    north_a, north_b = (math.radians(float(stop["latitude"])) for stop in (a, b))
    east = math.radians(float(a["longitude"]) - float(b["longitude"]))
    return 6371 * math.acos(math.sin(north_a) * math.sin(north_b)
                            + math.cos(north_a) * math.cos(north_b) * math.cos(east))


class Examples(SimTest):
    def check_all(self, runs, distance):
        self.assertEqual(len(runs), len(self.planners()))
        best = next(run["total_length"] for run in runs if run["mechanism"] == "centr_b")
        for run in runs:
            total = sum(distance(a, b) for route in run["routes"]
                        for a, b in zip([0, *route], [*route, 0]))
            self.assertEqual(run["status"], "finished", run["mechanism"])
            self.assertAlmostEqual(run["total_length"], total, places=5)
            self.assertGreaterEqual(total, best - 1e-5)

    def test_the_delivery_round(self):
        stops = list(csv.DictReader(ROUND.read_text(encoding="utf-8").splitlines()))
        runs = self.runs("--cities", ROUND, "--mech", "all")
        self.check_all(runs, lambda a, b: kilometres(stops[a], stops[b]))
        for run in runs:
            if run["mechanism"] == "norealloc":
                self.assertEqual([{stops[city]["salesman"] for city in route}
                                  for route in run["routes"]], [{"Ana"}, {"Ben"}, {"Chloé"}])
            if run["mechanism"].endswith("_s"):
                self.assertEqual([len(route) for route in run["routes"]], [8, 6, 4])
        self.assertEqual(self.sql("SELECT name FROM cities WHERE run_id = 1 ORDER BY city"),
                         [(stop["name"],) for stop in stops])

    def test_salesmen_keep_their_names(self):
        [named] = self.runs("--cities", ROUND, *QUICK)
        self.write(ROUND.name, ROUND.read_text(encoding="utf-8").replace("Ben", "Bo"))
        [renamed] = self.runs("--cities", ROUND.name, *QUICK)
        self.runs("-n", 3, "-m", 1, *QUICK)
        for field in ("instance_hash", "fingerprint"):
            self.assertEqual(named[field], renamed[field])
        self.sim("merge", "sim.db", "--db", "all.db")
        names = self.sql("SELECT name FROM agents ORDER BY run_id, agent", database="all.db")
        self.assertEqual([name for (name,) in names],
                         [None, "Ana", "Ben", "Chloé", None, "Ana", "Bo", "Chloé", None, None])
        for command in (["show"], ["export", "--format=svg"], ["replay", "--html=-"]):
            self.assertIn("salesman 2 (Chloé)", self.sim(*command, 1).stdout)
            self.assertNotIn("salesman 0 (", self.sim(*command, 3).stdout)
        self.sim("report", "--html", "page.html", "--svg", ".", "--source", ROUND.name)
        for name in ("page.html", "plans-1.svg"):
            self.assertIn("salesman 2 (Chloé)", (self.folder / name).read_text(encoding="utf-8"))

    def test_names_follow_the_salesmen_who_remain(self):
        self.write("f.csv", "x,y,salesman\n0,0,\n1,0,30\n2,0,7\n3,0,12\n")
        self.runs("--cities", "f.csv", "-n", 3, *QUICK)
        self.assertEqual(self.sql("SELECT agent, name, city FROM agents JOIN routes USING (run_id) "
                                  "WHERE agent = salesman ORDER BY 1"), [(0, "7", 2), (1, "30", 1)])

    def test_the_one_way_streets(self):
        rows = list(csv.reader(STREETS.read_text().splitlines()))[1:]
        runs = self.runs("--cities", STREETS, "-m", 2, "--mech", "all")
        self.check_all(runs, lambda a, b: int(rows[a][b + 1]))


class Files(SimTest):
    def refused(self, content, message, **options):
        self.write("bad.csv", content)
        done = self.sim("run", "--cities", "bad.csv", status=2, **options)
        self.assertRegex(done.stderr, message)
        self.assertEqual(done.stdout, "")
        self.assertFalse((self.folder / "sim.db").exists())

    def test_packed_encoded_and_piped_files_give_the_same_run(self):
        text = ROUND.read_text(encoding="utf-8")
        plain = text.encode()
        expected = self.runs("--cities", ROUND, *QUICK)[0]["fingerprint"]
        for content in (gzip.compress(plain),
                        gzip.compress(plain[:100]) + gzip.compress(plain[100:]) + bytes(50),
                        gzip.compress(text.replace("\n", "\r\n").encode("utf-16")),
                        text.encode("cp1252")):
            path = self.write("round", content)
            self.assertEqual(self.runs("--cities", path, *QUICK)[0]["fingerprint"], expected)
            with open(path, "rb") as stream:
                done = self.sim("run", "--json", "--cities", "-", *QUICK, stdin=stream)
            self.assertIn(expected, done.stdout)

    def test_notes_go_to_stderr(self):
        self.write("a.vrp", "NODE_COORD_SECTION\n1 0 0\n2 3 4\nDEMAND_SECTION\n1 0\n2 5\n")
        done = self.sim("run", "--cities", "a.vrp", "-m", 1, *QUICK)
        self.assertIn("a.vrp:4: demands and capacity are ignored", done.stderr)
        self.assertNotIn("demands", done.stdout)

    def test_damage_stores_nothing(self):
        packed = gzip.compress(ROUND.read_bytes())
        self.refused("x,y\n0,0\n1,nan\n", r"bad\.csv:3: y is 'nan'")
        self.refused(packed[:200], r"bad\.csv:\d+: the gzip stream is cut short")
        self.refused(packed[:-1], r"bad\.csv:\d+: the gzip stream is cut short")
        self.refused(packed[:-8] + bytes(4) + packed[-4:], r"bad\.csv:\d+: the gzip stream is dam")

    def test_what_cannot_be_read_is_named(self):
        self.assertIn("nowhere: No such", self.sim("run", "--cities", "nowhere", status=2).stderr)
        self.assertIn("Is a directory", self.sim("run", "--cities", ".", status=2).stderr)

    def test_a_file_past_the_limit_is_refused_without_being_stored(self):
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
        self.refused(gzip.compress(b"0,0\n" * 2**18) * 513, "over the limit of 512 MiB")
        self.assertLessEqual(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss,
                             max(before, 200_000))


if __name__ == "__main__":
    main()
