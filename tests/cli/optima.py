"""Published totals for files of TSPLIB95 (G. Reinelt), with the first city as the depot."""

# Optimal tours (m = 1) under TSPLIB's distances, for the files of up to 200 cities.
TOURS = {
    "burma14.tsp": 3323, "gr17.tsp": 2085, "ulysses22.tsp": 7013, "fri26.tsp": 937,
    "bayg29.tsp": 1610, "bays29.tsp": 2020, "att48.tsp": 10628, "eil51.tsp": 426,
    "berlin52.tsp": 7542, "eil76.tsp": 538, "pr76.tsp": 108159, "rat99.tsp": 1211,
    "kroD100.tsp": 21294, "ch130.tsp": 6110, "ch150.tsp": 6528, "si175.tsp": 21407,
    "kroA200.tsp": 29368, "br17.atsp": 39, "ftv33.atsp": 1286, "ft53.atsp": 6905,
}
LARGER_TOURS = {"a280.tsp": 2579, "lin318.tsp": 42029}
THREE_ROUTES = {"br17.atsp": 42, "ftv33.atsp": 1328, "ft53.atsp": 7223}

# By file and m, with unrounded distances. Those of eil51, kroD100 and ch150, and all of BEST_KNOWN,
# are also the best solutions of He and Hao, Computers & Operations Research 142 (2022).
UNROUNDED = {
    ("eil51.tsp", 3): 445.99, ("eil51.tsp", 5): 471.69, ("eil51.tsp", 10): 579.70,
    ("berlin52.tsp", 3): 7737.02, ("berlin52.tsp", 5): 8125.98,
    ("kroD100.tsp", 3): 21797.62, ("kroD100.tsp", 5): 23174.90,
    ("kroD100.tsp", 10): 26926.63, ("kroD100.tsp", 20): 38245.06,
    ("ch150.tsp", 3): 6574.20, ("ch150.tsp", 5): 6655.11,
    ("ch150.tsp", 10): 7332.11, ("ch150.tsp", 20): 9512.23,
}
BEST_KNOWN = {
    ("kroA200.tsp", 3): 29539.46, ("kroA200.tsp", 10): 32613.36,
    ("lin318.tsp", 3): 42404.56, ("lin318.tsp", 10): 47325.47,
}
