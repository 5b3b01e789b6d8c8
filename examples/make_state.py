"""Write an imaginary state of 80 counties, in the adjacency JSON that GerryChain uses.

Usage: python make_state.py STATE.json
"""

import json
import sys
from pathlib import Path

import numpy as np
from scipy.spatial import Delaunay

ROWS, COLUMNS, LONGEST_BORDER = 8, 10, 1.6

rng = np.random.default_rng(0)
seats = np.argwhere(np.ones((COLUMNS, ROWS))) + rng.uniform(-0.3, 0.3, (ROWS * COLUMNS, 2))
people = rng.lognormal(10, 0.9, len(seats)).astype(int).tolist()
first, neighbours = Delaunay(seats).vertex_neighbor_vertices
nodes, adjacency = [], []
for county, (x, y) in enumerate(seats.round(2).tolist()):
    nodes.append({"id": county, "TOTPOP": people[county], "x": x, "y": y})
    near = neighbours[first[county] : first[county + 1]]
    near = near[np.linalg.norm(seats[near] - seats[county], axis=1) < LONGEST_BORDER]
    adjacency.append([{"id": other} for other in sorted(near.tolist())])
state = {"directed": False, "multigraph": False, "graph": [], "nodes": nodes}
Path(sys.argv[1]).write_text(json.dumps(state | {"adjacency": adjacency}))
