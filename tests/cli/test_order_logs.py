"""A log of orders as it is: its other columns, promises, sizes, and many days in one file."""
import json

import harness

NEAREST = harness.ROOT / "examples/nearest.py"


class Extras(harness.SimTest):
    def extras(self):
        return [extra and json.loads(extra)
                for (extra,) in self.sql("SELECT extra FROM city ORDER BY instance_id, city")]

    def test_orders_and_starts_keep_the_columns_without_a_role(self):
        self.write("o.csv", 'x;y;placed;tip;zip;note\n1;1;9:00;2,5;00120;"a ""b"""\n2;2;9:05;3;7;\n')
        self.write("f.csv", "x,y,wheels\n0,0,2\n")
        self.runs("--cities", "o.csv", "--fleet", "f.csv", "--day", "file", "--mech", "dispatch")
        self.assertEqual(self.extras(), [None, {"wheels": 2},
                                         {"tip": 2.5, "zip": "00120", "note": 'a "b"'},
                                         {"tip": 3, "zip": 7, "note": ""}])
        self.sim("replay", 1, "--verify")
        self.sql("UPDATE city SET extra = '{}' WHERE city = 2")
        self.sim("replay", 1, "--verify", status=1)

    def test_only_a_day_keeps_them(self):
        self.write("o.csv", "x,y,tip\n0,0,1\n1,1,2\n")
        self.runs("--cities", "o.csv", "-m", 1, "--mech", "norealloc")
        self.assertEqual(self.extras(), [None, None])

    def test_a_change_makes_a_sweep_run_a_program_again_and_nothing_else(self):
        for tip, runs in (2, 2), (2, 2), (3, 3), (2, 4):
            self.write("o.csv", f"x,y,tip\n0,0,1\n1,1,{tip}\n")
            self.sim("sweep", "--cities", "o.csv", "-m", 1, "--day", "1m",
                     "--mech", f"dispatch,{NEAREST}")
            self.assertEqual(self.sql("SELECT count(*) FROM runs"), [(runs,)])
        self.assertEqual(self.sql("SELECT count(ratio) FROM ratios"), [(2,)])


if __name__ == "__main__":
    harness.main()
