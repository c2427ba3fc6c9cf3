"""The peer for places: whether ships fit a chamber, in OR-Tools CP-SAT.

    cp_sat_places.py CASES.json

Each case has a `length`, a `width`, a `clearance` and `ships`, each a length and a beam. It prints for each whether
they fit, or null, and the solver's own time.
"""

import json
import sys
from itertools import permutations
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

SECONDS = 5


def solve(length: int, width: int, clearance: int, ships: list[list[int]]) -> dict[str, Any]:
    ships = sorted(ships, reverse=True)
    model = cp_model.CpModel()
    x = [model.new_int_var(0, length - own, "") for own, _ in ships]
    y = [model.new_int_var(0, width - beam, "") for _, beam in ships]
    along = [model.new_fixed_size_interval_var(at, it[0] + clearance, "") for at, it in zip(x, ships, strict=True)]
    across = [model.new_fixed_size_interval_var(at, it[1], "") for at, it in zip(y, ships, strict=True)]
    model.add_no_overlap_2d(along, across)
    model.add_cumulative(along, [beam for _, beam in ships], width)

    # A guest hangs on the same wall as its host, so no ships can hold each other up in a circle.
    on_left = [model.new_bool_var("") for _ in ships]
    moorings = [[model.new_bool_var("")] for _ in ships]
    for at, (_, beam) in enumerate(ships):
        model.add(y[at] == 0).only_enforce_if([moorings[at][0], on_left[at]])
        model.add(y[at] == width - beam).only_enforce_if([moorings[at][0], ~on_left[at]])
    for host, guest in permutations(range(len(ships)), 2):
        if ships[host][0] >= ships[guest][0] and ships[host][1] + ships[guest][1] <= width:
            holds = model.new_bool_var("")
            moorings[guest].append(holds)
            model.add(on_left[host] == on_left[guest]).only_enforce_if(holds)
            model.add(y[guest] == y[host] + ships[host][1]).only_enforce_if([holds, on_left[guest]])
            model.add(y[host] == y[guest] + ships[guest][1]).only_enforce_if([holds, ~on_left[guest]])
            model.add_linear_constraint(x[guest] - x[host], 0, ships[host][0] - ships[guest][0]).only_enforce_if(holds)
    for choices in moorings:
        model.add_exactly_one(choices)
    model.add(on_left[0] == 1)
    for at in range(1, len(ships)):
        if ships[at - 1] == ships[at]:
            model.add(x[at - 1] <= x[at])

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = SECONDS
    solver.parameters.num_workers = 2
    status = solver.solve(model)
    return {"fits": None if status == cp_model.UNKNOWN else status != cp_model.INFEASIBLE, "seconds": solver.wall_time}


if __name__ == "__main__":
    print(json.dumps([solve(**case) for case in json.loads(Path(sys.argv[1]).read_text())]))
