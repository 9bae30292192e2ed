"""The tuned models' questions in their plainest formulations, solved by HiGHS through SciPy."""
import functools
import itertools
import math
import time
from collections import Counter
from typing import Hashable, Iterable, Optional, Sequence

from scipy.optimize import Bounds, LinearConstraint, milp  # type: ignore
from scipy.sparse import dok_matrix  # type: ignore

Matrix = Sequence[Sequence[float]]


class Program:
    """A minimisation over whole numbers from 0. Columns are known by any hashable name."""

    def __init__(self) -> None:
        self.columns: dict[Hashable, tuple[float, int]] = {}
        self.rows: list[tuple[Counter[Hashable], float, float]] = []
        self.cpu_s = 0.0  # inside HiGHS

    def add_column(self, name: Hashable, cost: float, most: int = 1) -> None:
        self.columns[name] = cost, most

    def add_row(self, names: Iterable[Hashable], least: float, most: float) -> None:
        self.rows.append((Counter(names), least, most))

    def solve(self) -> Optional[Counter[Hashable]]:
        """The columns that are not 0 in an optimum, or None if there is no solution."""
        number = {name: j for j, name in enumerate(self.columns)}
        matrix = dok_matrix((len(self.rows), len(number)))
        for i, (terms, _, _) in enumerate(self.rows):
            for name, count in terms.items():
                matrix[i, number[name]] = count
        costs, uppers = zip(*self.columns.values())
        _, least, most = zip(*self.rows)
        rows = LinearConstraint(matrix.tocsc(), least, most)
        started = time.process_time()
        found = milp(costs, integrality=1, bounds=Bounds(0, uppers), options={"mip_rel_gap": 0},
                     constraints=rows)
        self.cpu_s += time.process_time() - started
        if found.status == 2:
            return None
        return +Counter({name: round(found.x[j]) for name, j in number.items()})

    def cost(self, solution: Counter[Hashable]) -> float:
        return sum(self.columns[name][0] * count for name, count in solution.items())


def stray_cycles(nodes: Sequence[int], links: Iterable[tuple[int, int]]) -> list[set[int]]:
    part = {node: {node} for node in nodes}
    for a, b in links:
        joined = part[a] | part[b]
        part.update(dict.fromkeys(joined, joined))
    return [part[node] for node in nodes
            if node == min(part[node]) and 0 not in part[node] and len(part[node]) > 1]


def shortest_routes(d: Matrix, cities: Sequence[int], m: int, drop_one: bool = False,
                    program: Optional[Program] = None) -> float:
    """Route, offer and mtsp. A dropped city has a loop."""
    nodes = [0, *cities]
    directed = any(d[a][b] != d[b][a] for a in nodes for b in nodes)
    links = list((itertools.permutations if directed else itertools.combinations)(nodes, 2))
    loops = [(c, c) for c in cities] if drop_one else []
    program = program or Program()
    for a, b in links + loops:
        program.add_column((a, b), d[a][b], 2 if a == 0 and not directed else 1)
    for node in nodes:
        visits = m if node == 0 else 1
        leaving, entering = ([link for link in links + loops if link[end] == node]
                             for end in (0, 1))
        program.add_row(leaving + entering, 2 * visits, 2 * visits)
        if directed:
            program.add_row(leaving, visits, visits)
    program.add_row(loops, drop_one, drop_one)
    while True:
        solution = program.solve()
        assert solution is not None
        cycles = stray_cycles(nodes, (link for link in links if link in solution))
        if not cycles:
            return program.cost(solution)
        for cycle in cycles:
            program.add_row((link for link in links if set(link) <= cycle), 0, len(cycle) - 1)


def shortest_sized_routes(d: Matrix, sizes: Sequence[int]) -> float:
    """Mtsp_s, by choosing among all sets of those sizes."""
    @functools.cache
    def home(start: int, through: frozenset[int]) -> float:
        return min((d[start][c] + home(c, through - {c}) for c in through), default=d[start][0])

    cities = range(1, len(d))
    groups = [group for size in set(sizes) for group in itertools.combinations(cities, size)]
    program = Program()
    for group in groups:
        program.add_column(group, home(0, frozenset(group)))
    for city in cities:
        program.add_row((group for group in groups if city in group), 1, 1)
    for size, count in Counter(sizes).items():
        program.add_row((group for group in groups if len(group) == size), count, count)
    solution = program.solve()
    return math.inf if solution is None else program.cost(solution)


def can_cluster_below(d: Matrix, diameter: float, m: int, sizes: Optional[Sequence[int]]) -> bool:
    cities = range(1, len(d))
    program = Program()
    for city in cities:
        for group in range(m):
            program.add_column((city, group), 0)
        program.add_row(((city, group) for group in range(m)), 1, 1)
    for group in range(m):
        least, most = (sizes[group], sizes[group]) if sizes else (1, len(d))
        program.add_row(((city, group) for city in cities), least, most)
        for a, b in itertools.combinations(cities, 2):
            if max(d[a][b], d[b][a]) >= diameter:
                program.add_row([(a, group), (b, group)], 0, 1)
    return program.solve() is not None
