"""Prints the least total of a shifted file, and the CPU time that HiGHS itself took to prove it.

Usage: peer_highs.py FILE N M SHIFT
"""
import math
import sys
from pathlib import Path

import highs_models
from common import coordinates


def main() -> None:
    points = coordinates(Path(sys.argv[1]))
    n, m, shift = map(int, sys.argv[2:])
    cities = [(points[c][0], points[(c + shift) % len(points)][1]) for c in range(n)]
    program = highs_models.Program()
    total = highs_models.shortest_routes([[math.dist(a, b) for b in cities] for a in cities],
                                         range(1, n), m, program=program)
    print(total, program.cpu_s)


if __name__ == "__main__":
    main()
