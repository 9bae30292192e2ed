"""Quantiles over the 130 shifts of ch130, against published figures."""
import csv

from harness import SimTest, main


class PublishedFigures(SimTest):
    def quantiles(self, m, n, mechanisms):
        self.sim("sweep", "--cities", self.shared("data/tsplib/ch130.tsp"), "-n", n, "-m", m,
                 "--instance", "0..129", "--mech", f"centr_b,{mechanisms}", "--limit", "30m",
                 "--clock", "work", "--log", "summary", timeout=1800)
        return {row[0]: row[1:] for row in self.sql(
            "SELECT mechanism, median, decile9 FROM quantiles WHERE m = ? AND n = ? AND "
            "instances = 130", m, n)}

    def assert_close(self, found, expected, tolerances):
        for value, figure, tolerance in zip(found, expected, tolerances):
            self.assertAlmostEqual(value, figure, delta=tolerance)

    def test_benevolent_ratios(self):
        """The protocols' figures are those of an independent reading of the rules."""
        found = self.quantiles(9, 55, "norealloc,auction_b,cnp_b,p2p_b")
        self.assert_close(found["norealloc"], (2.601, 2.777), (0.0005, 0.0005))
        self.assert_close(found["auction_b"], (1.24, 1.34), (0.04, 0.04))
        self.assert_close(found["p2p_b"], (1.21, 1.30), (0.04, 0.04))
        self.assert_close(found["cnp_b"], (1.20, 1.31), (0.04, 0.04))

    def test_selfish_ratios(self):
        with open(self.shared("data/published_curves.csv")) as file:
            curves = {tuple(row[:4]): float(row[4]) for row in list(csv.reader(file))[1:]}
        tolerances = {"auction_s": (0.01, 0.01), "cnp_s": (0.04, 0.08), "p2p_s": (0.04, 0.08)}
        for m, n in (9, 19), (9, 55), (5, 31):
            found = self.quantiles(m, n, ",".join(tolerances))
            for mechanism, tolerance in tolerances.items():
                with self.subTest(mechanism=mechanism, m=m, n=n):
                    published = [curves[mechanism, str(m), str(n), q] for q in ("0.5", "0.9")]
                    self.assert_close(found[mechanism], published, tolerance)


if __name__ == "__main__":
    main()
