"""The peer for jobs in free order: least weighted waiting or passage on related machines, in OR-Tools CP-SAT.

    cp_sat_jobs.py CASES.json

Each case has the machines' `times`, whether the objective is `passage`, and `jobs`. A job is an arrival, a work, a
weight, and the machine and start of a valid plan to begin from. It prints for each case the best cost and a bound.
"""

import json
import sys
from pathlib import Path

from ortools.sat.python import cp_model

SECONDS = 10


def solve(times: list[int], passage: bool, jobs: list[list[int]]) -> dict[str, float]:
    model = cp_model.CpModel()
    horizon = max(job[0] for job in jobs) + sum(job[1] for job in jobs) * max(times)
    intervals: list[list[cp_model.IntervalVar]] = [[] for _ in times]
    costs: list[cp_model.LinearExprT] = []
    for arrival, work, weight, hinted_machine, hinted_start in jobs:
        start = model.new_int_var(arrival, horizon, "")
        model.add_hint(start, hinted_start)
        costs.append(weight * (start - arrival))
        takes = [model.new_bool_var("") for _ in times]
        model.add_exactly_one(takes)
        for machine, (time, is_taken) in enumerate(zip(times, takes, strict=True)):
            model.add_hint(is_taken, machine == hinted_machine)
            intervals[machine].append(model.new_optional_fixed_size_interval_var(start, work * time, is_taken, ""))
            if passage:
                costs.append(weight * work * time * is_taken)
    for of_machine in intervals:
        model.add_no_overlap(of_machine)
    model.minimize(sum(costs))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = SECONDS
    solver.parameters.num_workers = 2
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        sys.exit("CP-SAT found no plan, although it was given one")
    return {"cost": solver.objective_value, "bound": solver.best_objective_bound}


if __name__ == "__main__":
    print(json.dumps([solve(**case) for case in json.loads(Path(sys.argv[1]).read_text())]))
