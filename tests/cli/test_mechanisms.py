"""The mechanisms against the paper's example and a second reading of the rules."""
import collections
import json
import random

import clockless
from harness import WORKED_EXAMPLE, SimTest, main


class WorkedExample(SimTest):
    def example(self, *arguments):
        runs = self.runs("--cities", self.write("example.csv", WORKED_EXAMPLE), "-m", 2, *arguments)
        return {run["mechanism"]: run for run in runs}

    def test_totals_with_either_family_of_models(self):
        expected = {"norealloc": 1108.31, "centr_s": 961.34}
        expected |= dict.fromkeys(["centr_b", "auction_b", "cnp_b", "p2p_b"], 910.55)
        expected |= dict.fromkeys(["auction_s", "cnp_s", "p2p_s"], 1017.49)
        for models in "tuned", "paper":
            runs = self.example("--mech", "all", "--models", models)
            self.assertEqual([run["status"] for run in runs.values()],
                             ["finished"] * len(self.planners()))
            for mechanism, total in expected.items():
                self.assertAlmostEqual(runs[mechanism]["total_length"], total, delta=0.01)
            for mechanism in "clusterr_b", "clusters_b":
                [(diameter,)] = self.sql("SELECT objective FROM solves WHERE run_id = ? AND "
                                         "model = 'cluster'", runs[mechanism]["run_id"])
                self.assertAlmostEqual(diameter, 141.42, delta=0.01)

    def test_six_prices_and_the_outcome(self):
        self.example("--mech", "auction_b")
        sent = [(agent, peer, json.loads(detail)) for agent, peer, detail in self.sql(
            "SELECT agent, peer, detail FROM events WHERE kind = 'send' ORDER BY seq")]
        bids = dict([(agent, detail) for agent, _, detail in sent if "prices" in detail][:2])
        self.assertEqual([bids[0]["city"], bids[1]["city"]], [5, 4])
        for salesman, bundle, price in [(1, [4], 268.47), (1, [5], 279.61), (1, [4, 5], 435.77),
                                        (0, [4], 43.84), (0, [5], 201.95), (0, [4, 5], 272.66)]:
            [found] = [p for cities, p in bids[salesman]["prices"] if cities == bundle]
            self.assertAlmostEqual(found, price, delta=0.01)
        outcomes = [(peer, detail.get("cities")) for _, peer, detail in sent
                    if detail["message"] == "outcome"]
        self.assertEqual(outcomes[:2], [(0, [4, 5]), (1, None)])


class SecondReading(SimTest):
    """Who ends with which cities, on random instances with every rule of memory and of bids."""

    def compare(self, protocol, play):
        generator = random.Random(protocol)
        compared = collections.Counter()
        for trial in range(48):
            m = generator.randint(2, 4)
            points = [(generator.uniform(-99, 99), generator.uniform(-99, 99))
                      for _ in range(generator.randint(2 * m, m + 6))]
            selfish, memory = trial % 3 == 0, generator.choice(["reset", "keep"])
            bids = generator.choice(["own", "listed", "3"])
            self.write("cities.csv", "".join(f"{x!r},{y!r}\n" for x, y in points))
            [run] = self.runs("--cities", "cities.csv", "-m", m, "--memory", memory, "--bids", bids,
                              "--mech", protocol + ("_s" if selfish else "_b"), "--clock", "work",
                              "--latency", generator.choice(["0", "20us", "1ms"]))
            model = clockless.Protocols(points, m, selfish, memory, bids)
            try:
                play(model, run["run_id"])
            except clockless.Tie:
                continue
            self.assertEqual([set(route) for route in run["routes"]], model.own, trial)
            self.assertAlmostEqual(run["total_length"], sum(map(model.length, model.own)))
            compared[selfish] += 1
        self.assertGreaterEqual(min(compared[False], compared[True]), 12)

    def test_auction(self):
        self.compare("auction", lambda model, _: model.auction())

    def test_contract_net(self):
        self.compare("cnp", lambda model, _: model.contract_net())

    def test_peer_to_peer(self):
        """Timing decides the order of meetings, so that alone is taken from the log."""
        def play(model, run_id):
            for host, guest in self.sql("SELECT peer, agent FROM events WHERE run_id = ? AND kind "
                                        "= 'receive' AND state = 'guest_choosing' ORDER BY seq",
                                        run_id):
                self.assertEqual(guest, model.guest_of(host))
                model.meet(host, guest)
            self.assertEqual([model.guest_of(s) for s in range(model.m)], [None] * model.m)
        self.compare("p2p", play)


class WorkClock(SimTest):
    OPTIONS = ("--mech", "all", "-n", 16, "-m", 3, "--clock", "work", "--latency", "10us")

    def test_reruns_have_one_fingerprint_on_a_loaded_machine_too(self):
        self.runs(*self.OPTIONS)
        self.sim("sweep", *self.OPTIONS, "--repeat", 4, "--jobs", 8, "--log", "summary")
        self.assertEqual(self.sql("SELECT count(*), count(DISTINCT fingerprint) FROM runs "
                                  "GROUP BY mechanism"), [(4, 1)] * len(self.planners()))

    def test_a_shorter_limit_gives_the_longer_runs_plan_at_that_time(self):
        for models, size in ("tuned", 25), ("paper", 8):
            options = (*self.OPTIONS[2:], "--models", models, "-n", size)
            for whole in self.runs("--mech", "norealloc,centr_b,centr_s,auction_b,cnp_s,p2p_b",
                                   *options):
                for share in 0.1, 0.4, 0.8:
                    limit = f"{whole['virtual_time_s'] * share:.9f}"
                    [cut] = self.runs("--mech", whole["mechanism"], "--limit", limit, *options)
                    self.assertEqual((cut["status"], cut["virtual_time_s"]),
                                     ("limit", float(limit)))
                    self.assertEqual(self.plans(cut, limit), self.plans(whole, limit))

    def plans(self, run, until):
        return self.sql("SELECT time_s, detail FROM events WHERE run_id = ? AND kind = 'plan' AND "
                        "time_s <= ? ORDER BY seq", run["run_id"], float(until))


class Limits(SimTest):
    def test_all_seven_finish_on_ch130(self):
        runs = self.runs("--cities", self.shared("data/tsplib/ch130.tsp"), "-n", 55, "-m", 9)
        self.assertEqual([run["status"] for run in runs], ["finished"] * 7)

    def test_any_limit_gives_a_valid_plan_in_time(self):
        for models in "tuned", "paper":
            for limit in 0, 1e-9, 1e-4, 0.003:
                for run in self.runs("--mech", "all", "-n", 25, "--models", models,
                                     "--limit", f"{limit:.9f}"):
                    self.assertLessEqual(run["virtual_time_s"], limit)
                    self.assertTrue(all(run["routes"]))
                    self.assertEqual(sorted(sum(run["routes"], [])), list(range(1, 25)))

    def test_too_many_bundles_or_rows_are_refused(self):
        self.assertIn("10000 bundles", self.sim("run", "-n", 60, "-m", 20, "--bids", 5,
                                                status=2).stderr)
        self.assertIn("rows", self.sim("run", "-n", 5000, "--models", "paper", status=2).stderr)
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    main()
