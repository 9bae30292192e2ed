"""Days with --wage: the books, their audit, the errors, and users' programs."""
import csv
import json
import shutil

import harness
from programs import DAY, ProgramTest

BUSY = ["--generate", "uniform", "-n", 25, "-m", 4, "--pickups", 2, "--day", "1h", "--loading",
        "1m", "--service", "2m", "--clock", "work"]
PAID = [*BUSY, "--wage", 15]
SELFISH = ["dispatch", "dispatch_s", "grab_s", "tender_s"]
WORKER = """
def on_order(self, order):
    if order.city % 2 == self.id:
        self.drive([*self.trips, [order.city]])
        note(self.id, self.wage, self.dislike(order.city))
        if self.id == 0: self.earn(order.city, order.city + 0.5)
def on_progress(self, what, orders):
    if what == "taken" and self.id == 1: self.earn(orders[0], orders[0] + 0.5)
"""


class Books(harness.SimTest):
    def test_they_add_up_and_all_meet_the_same_wages(self):
        runs = self.runs(*PAID)
        self.assertEqual(sorted(run["mechanism"] for run in runs), SELFISH)
        for run in runs:
            fleet = self.sql("""
                SELECT pay, cost, (SELECT total(price) FROM visits WHERE run_id = f.run_id
                                   AND salesman = f.salesman),
                    wage / 3600 * (180 * orders + (SELECT total(reached_s - left_s) FROM legs
                        WHERE run_id = f.run_id AND salesman = f.salesman)), offers, refusals
                FROM fleet AS f WHERE run_id = ?""", run["run_id"])
            for pay, cost, prices, work, _, _ in fleet:
                self.assertAlmostEqual(cost, work)
                self.assertAlmostEqual(pay, work if run["mechanism"] == "dispatch" else prices)
            pay, cost, _, _, offers, refusals = map(sum, zip(*fleet))
            (orders, wait), = self.sql("SELECT count(*), avg(wait_s) FROM visits WHERE run_id = ?",
                                       run["run_id"])
            self.assertGreater(pay, 0)
            self.assertAlmostEqual(run["pay"], pay / orders)
            self.assertAlmostEqual(run["score"], wait + 60 * pay / orders)
            self.assertAlmostEqual(run["social_cost_s"], wait + 60 * cost / orders)
            self.assertEqual(run["refused"], refusals / offers if offers else None)
            gaps = sum(abs(a[0] - b[0]) for a in fleet for b in fleet)
            self.assertAlmostEqual(run["gini"], gaps / (2 * len(fleet) * pay))
            self.sim("replay", run["run_id"], "--verify")
        self.assertEqual(self.sql("SELECT count(*) FROM fleet GROUP BY wage"), [(4,)] * 4)
        self.assertEqual(self.sql("SELECT ratio FROM ratios ORDER BY run_id"),
                         [(run["score"] / runs[0]["score"],) for run in runs])
        for measure, column in ("score", "score"), ("social", "social_cost_s"), ("pay", "pay"):
            ratio = runs[1][column] / runs[0][column]
            self.assertIn(f"{ratio:.3f}", self.sim("report", "--measure", measure).stdout)
        self.assertIn(f"{runs[1]['gini']:.6g}", self.sim("report", "--measure", "gini").stdout)
        listed = self.sim("list", "--mech", "selfish", "--json").stdout
        self.assertEqual(len(listed.splitlines()), 4)

    def test_they_are_shown_and_exported(self):
        self.runs(*PAID, "--mech", "dispatch_s")
        shown = self.sim("show", "last").stdout
        for row in self.sql("SELECT wage, pay, cost, offers, refusals FROM fleet"):
            self.assertRegex(shown, "{:.2f} +{:.2f} +{:.2f} +{} +{}\n".format(*row))
        rows = csv.DictReader(self.sim("export", "last").stdout.splitlines())
        exported = {int(row["city"]): float(row["price"]) for row in rows if row["price"]}
        for city, price in self.sql("SELECT city, price FROM visits"):
            self.assertAlmostEqual(exported[city], price)
            self.assertIn(f" {price:.2f}\n", shown)

    def test_the_audit_needs_no_log(self):
        self.runs(*PAID, "--dislike", 1, "--mech", "tender_s", "--log", "summary")
        self.sim("merge", "sim.db", "--db", "sound.db")
        for table, column, word in (("visit", "price", "pay"), ("agent_total", "his_pay", "pay"),
                                    ("agent_total", "his_cost", "cost"), ("run", "cost", "cost")):
            shutil.copy(self.folder / "sim.db", self.folder / "bad.db")
            self.sql(f"UPDATE {table} SET {column} = {column} + 1", database="bad.db")
            self.assertIn(f"stored {word} is",
                          self.sim("merge", "bad.db", "--db", "all.db", status=2).stderr)

    def test_without_a_wage_its_options_and_column_change_nothing(self):
        runs = []
        for wage, options in ("", []), (",wage", ["--dislike", 3, "--wage-spread", 1]):
            self.write("fleet.csv", f"x,y{wage}\n0,0{wage and ',0'}\n9,9{wage and ',7'}\n")
            done = self.sim("run", "--json", "-n", 9, "--day", "1h", "--fleet", "fleet.csv",
                            "--mech", "dispatch", "--clock", "work", *options)
            runs.append(json.loads(done.stdout))
        self.assertIn("--dislike has no effect without --wage", done.stderr)
        for column in "fingerprint", "score", "instance_hash":
            self.assertEqual(runs[0][column], runs[1][column])
        self.assertEqual(self.sql("SELECT DISTINCT wage, pay, social_cost_s FROM runs UNION "
                                  "SELECT wage, pay, cost FROM fleet"), [(None,) * 3])

    def test_a_fleet_has_its_own_wages(self):
        day = ["-n", 9, "--day", "1h", "--fleet", "fleet.csv", "--wage", 15, "--wage-spread", 0]
        self.write("fleet.csv", "x,y,wage\n0,0,12.5\n9,9,\n")
        self.runs(*day, "--mech", "dispatch_s")
        self.assertEqual(self.sql("SELECT wage FROM fleet"), [(12.5,), (15,)])
        self.sim("replay", "last", "--verify")
        self.write("fleet.csv", "x,y,wage\n0,0,12.5\n9,9,0\n")
        self.assertIn("fleet.csv:3: the wage '0'", self.sim("run", *day, status=2).stderr)

    def test_errors(self):
        for options, words in (([*BUSY, "--wage", 0], "--wage"), ([*BUSY, "--wage", -3], "--wage"),
                               ([*PAID, "--driving-weight", 0], "--driving-weight above 0"),
                               (["--wage", 15, "--mech", "cnp_s"], "cannot run with --wage"),
                               ([*BUSY, "--mech", "grab_s"], "needs --wage")):
            self.assertIn(words, self.sim("run", *options, status=2).stderr)


class Programs(ProgramTest):
    def test_they_know_their_costs_and_earn_their_prices(self):
        notes = self.notes(*DAY, "--wage", 15, "--dislike", 2, *self.mechanism(WORKER))
        self.sim("replay", "last", "--verify")
        self.assertEqual(self.sql("SELECT DISTINCT price - city FROM visits"), [(0.5,)])
        fleet = self.sql("SELECT salesman, wage, cost, busy_s FROM fleet")
        for salesman, wage, cost, busy in fleet:
            own = [note for note in notes if note[0] == salesman]
            self.assertEqual({note[1] for note in own}, {wage})
            self.assertAlmostEqual(cost, wage * busy / 3600 + sum(note[2] for note in own))

    def test_misuse(self):
        for wage, call, words in (("none", "earn(order.city, 1)", "earn needs --wage"),
                                  ("none", "dislike(order.city)", "dislike needs --wage"),
                                  (9, "earn(order.city, float('nan'))", "no finite number"),
                                  (9, "earn(order.city, -1)", "a price from 0"),
                                  (9, "earn(99, 1)", "city 99, which is no order"),
                                  (9, "dislike(5)", "city 5, which is no order")):
            mine = self.mechanism(f"def on_order(self, order): self.{call}")
            self.assertIn(words, self.sim("run", *DAY, "--wage", wage, *mine, status=1).stderr)
        earns = "def on_order(self, o): self._mtsp.act(self, 'earn', o.city, 1)"
        done = self.sim("run", *DAY, "--wage", 9, *self.mechanism(None, earns), status=1)
        self.assertIn("needs a salesman", done.stderr)


if __name__ == "__main__":
    harness.main()
