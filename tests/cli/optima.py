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

# The shortest longest routes known, by file and m, with unrounded distances. They were found by
# K. Helsgaun's LKH-3, by the solvers of P. He and J.-K. Hao, or in trials for this project.
LONGEST = {
    "eil51.tsp": {2: 222.733, 3: 159.572, 5: 118.134, 7: 112.071},
    "berlin52.tsp": {2: 4110.213, 3: 3069.586, 5: 2440.922, 7: 2440.922},
    "eil76.tsp": {2: 280.854, 3: 195.722, 5: 142.884, 7: 127.562},
    "rat99.tsp": {2: 665.991, 3: 517.723, 5: 451.691, 7: 437.257},
    "kroD100.tsp": {3: 8509.162, 5: 6765.734, 10: 6358.486, 20: 6358.486},
    "ch150.tsp": {3: 2401.634, 5: 1741.130, 10: 1554.636, 20: 1554.636, 30: 1554.636},
    "kroA200.tsp": {3: 10691.026, 5: 7412.123, 10: 6223.216, 20: 6223.216},
    "lin318.tsp": {3: 15663.534, 5: 11276.780, 10: 9731.166, 20: 9731.166},
    "rat783.tsp": {3: 3040.751, 5: 1941.896, 10: 1305.122, 20: 1231.695},
}
