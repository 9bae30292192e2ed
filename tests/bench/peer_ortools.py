"""Prints the longest route that OR-Tools' routing solver reaches in a time, and its CPU time.

Usage: peer_ortools.py FILE M SECONDS

This is the set-up that its guide gives for the longest route: a span cost, and guided local search.
Distances go in as a matrix, so that the search never calls back into Python.
"""
import math
import sys
import time
from pathlib import Path

from ortools.constraint_solver import pywrapcp, routing_enums_pb2  # type: ignore

from common import coordinates

UNITS_PER_LENGTH = 1000
SPAN_WEIGHT = 100


def main() -> None:
    points = coordinates(Path(sys.argv[1]))
    m, seconds = map(int, sys.argv[2:])
    matrix = [[round(UNITS_PER_LENGTH * math.dist(a, b)) for b in points] for a in points]
    manager = pywrapcp.RoutingIndexManager(len(points), m, 0)
    model = pywrapcp.RoutingModel(manager)
    transit = model.RegisterTransitMatrix(matrix)
    model.SetArcCostEvaluatorOfAllVehicles(transit)
    model.AddDimension(transit, 0, sum(max(row) for row in matrix), True, "length")
    model.GetDimensionOrDie("length").SetGlobalSpanCostCoefficient(SPAN_WEIGHT)
    options = pywrapcp.DefaultRoutingSearchParameters()
    options.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    options.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH)
    options.time_limit.seconds = seconds
    started = time.process_time()
    solution = model.SolveWithParameters(options)

    def length_from(at: int) -> float:
        if model.IsEnd(at):
            return 0
        after = solution.Value(model.NextVar(at))
        leg = math.dist(points[manager.IndexToNode(at)], points[manager.IndexToNode(after)])
        return leg + length_from(after)

    print(max(length_from(model.Start(k)) for k in range(m)), time.process_time() - started)


if __name__ == "__main__":
    main()
