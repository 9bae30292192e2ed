"""The centre must not lose for want of a good solver."""
import itertools
import random

from harness import SimTest, main

NO_ROAD = 10 ** 9
RULES = [("depot", "depot"), ("depot", "anywhere"), ("own", "depot"), ("own", "anywhere")]
# Each centre, with mechanisms whose plans it could have chosen too.
RIVALS = {"centr_b": "clusterr_b,auction_b,cnp_b,p2p_b,pair_b,ssi_b",
          "centr_s": "clusterr_s,auction_s,cnp_s,p2p_s"}


def planted_roads(chance, n, m, symmetric):
    """A matrix with m routes and two more roads from each city, and the longest of those routes."""
    matrix = [[NO_ROAD * (a != b) for b in range(n)] for a in range(n)]
    cities = chance.sample(range(1, n), n - 1)
    routes = [list(itertools.pairwise([0, *cities[k::m], 0])) for k in range(m)]
    others = [(a, chance.randrange(n)) for a in range(n) for _ in range(2)]
    for a, b in sum(routes, others):
        if matrix[a][b] == NO_ROAD:
            matrix[a][b] = chance.randint(10, 100)
            matrix[b][a] = matrix[a][b] if symmetric else matrix[b][a]
    return matrix, max(sum(matrix[a][b] for a, b in route) for route in routes)


class Centre(SimTest):
    def solve(self, mechanisms, *options):
        return self.runs("--mech", mechanisms, "--clock", "work", "--log", "summary", *options)

    def check_against_rivals(self, centre, rivals, *options):
        [ours] = self.solve(centre, *options)
        self.assertIn(ours["status"], ["finished", "settled"])
        runs = self.solve(rivals, "--effort", 0.1, "--limit", "100ms", *options)
        self.assertEqual(len(runs), len(rivals.split(",")))
        for run in runs:
            self.assertLessEqual(ours["score"], 1.01 * run["score"], (run["mechanism"], options))

    def test_a_settled_centre_is_within_a_hundredth_of_every_other_mechanism(self):
        chance = random.Random(1)
        shapes = itertools.product(RULES, RIVALS.items(), [3, 10])
        for (starts, ends), (centre, rivals), m in shapes:
            self.check_against_rivals(
                centre, rivals, "--generate", chance.choice(["uniform", "polar"]), "-m", m,
                "-n", chance.randint(31, 37), "--instance", chance.randrange(1000),
                "--starts", starts, "--ends", ends, "--objective", "longest")

    def test_many_own_starts_do_not_blunt_the_centre(self):
        [run] = self.solve("centr_b", "--generate", "uniform", "-n", 91, "-m", 30, "--instance", 7,
                           "--starts", "own", "--ends", "anywhere", "--objective", "longest")
        self.assertLessEqual(run["score"], 1.01 * 171.01)  # what pair_b finds

    def test_missing_roads_do_not_defeat_the_longest_route(self):
        chance = random.Random(1)
        shapes = [("centr_b", 20, 3), ("centr_b", 30, 2), ("centr_b", 40, 5), ("centr_b", 60, 3),
                  ("centr_s", 21, 4)]
        for (centre, n, m), symmetric in itertools.product(shapes, [False, True]):
            matrix, planted = planted_roads(chance, n, m, symmetric)
            self.write("roads.csv", "".join(",".join(map(str, row)) + "\n" for row in matrix))
            longest, total = [self.solve(centre, "--cities", "roads.csv", "-m", m, "--objective",
                                         objective)[0] for objective in ("longest", "total")]
            self.assertLessEqual(longest["score"], min(planted, total["longest_route"]),
                                 (centre, n, m, symmetric))

    def test_the_reference_matrix_with_missing_roads(self):
        [run] = self.solve("centr_b", "--cities", self.shared("inputs/no-road.csv"), "-m", 3,
                           "--objective", "longest")
        self.assertLessEqual(run["score"], 486)


if __name__ == "__main__":
    main()
