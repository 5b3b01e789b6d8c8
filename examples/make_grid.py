"""Write an imaginary power grid: its lines, its buses with their loads, and four generators.

Usage: python make_grid.py LINES.csv BUSES.csv GENERATORS.csv
"""

import sys
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree

BUSES, GENERATOR_SITES = 250, [(30, 20), (100, 15), (40, 80), (110, 70)]

lines_path, buses_path, generators_path = map(Path, sys.argv[1:])
rng = np.random.default_rng(0)
places, loads = rng.random((BUSES, 2)) * (130, 100), rng.exponential(40, BUSES).tolist()
distances = np.linalg.norm(places[:, None] - places, axis=2)
tree = zip(*minimum_spanning_tree(distances).nonzero(), strict=True)
loops = enumerate(np.argsort(distances)[:, 4])
lines = sorted({(min(line), max(line)) for line in (*tree, *loops)})
lines_path.write_text("bus0,bus1\n" + "".join(f"B{u},B{v}\n" for u, v in lines))
rows = (f"B{bus},{loads[bus]},{x:.2f},{y:.2f}\n" for bus, (x, y) in enumerate(places))
buses_path.write_text("name,load,x,y\n" + "".join(rows))
sites = (np.linalg.norm(places - site, axis=1).argmin() for site in GENERATOR_SITES)
generators_path.write_text("".join(f"B{bus},{island}\n" for island, bus in enumerate(sites)))
