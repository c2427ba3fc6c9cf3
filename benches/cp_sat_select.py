"""The peer for `select`: the heaviest jobs that need not wait, in OR-Tools CP-SAT.

    cp_sat_select.py CASES.json

Each case has the machines' `times`, and `jobs` in order, each an arrival, a work and a weight. It prints for each the
best weight, a bound, and the solver's own time.
"""

import json
import sys
from pathlib import Path

from ortools.sat.python import cp_model

SECONDS = 20


def solve(times: list[int], jobs: list[list[int]]) -> dict[str, float]:
    model = cp_model.CpModel()
    takes = [[model.new_bool_var("") for _ in times] for _ in jobs]
    for choices in takes:
        model.add_at_most_one(choices)
    # The maximal cliques of each machine's interval graph describe its choices exactly, even as a linear program.
    for machine, time in enumerate(times):
        running: list[tuple[int, cp_model.IntVar]] = []
        for (arrival, work, _), choices in zip(jobs, takes, strict=True):
            if any(end <= arrival for end, _ in running):
                model.add_at_most_one(it for _, it in running)
                running = [it for it in running if it[0] > arrival]
            running.append((arrival + work * time, choices[machine]))
        model.add_at_most_one(it for _, it in running)
    model.maximize(sum(job[2] * it for job, choices in zip(jobs, takes, strict=True) for it in choices))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = SECONDS
    # The linear relaxation is nearly exact, so one core goes by it, and presolving only loses time.
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.cp_model_presolve = False
    solver.solve(model)
    return {"weight": solver.objective_value, "bound": solver.best_objective_bound, "seconds": solver.wall_time}


if __name__ == "__main__":
    print(json.dumps([solve(**case) for case in json.loads(Path(sys.argv[1]).read_text())]))
