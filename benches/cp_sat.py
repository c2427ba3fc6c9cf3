"""The peer of the benchmark: a lock in OR-Tools CP-SAT, for identical ships that keep their order.

    cp_sat.py LOCK.toml HINT.json PLAN.json

HINT is a valid plan, which also lists the ships in order of arrival. The best plan found goes to PLAN, with
the solver's own time in seconds, its bound, and whether it was proven.
"""

import json
import sys
import tomllib
from dataclasses import dataclass
from itertools import pairwise, product
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

SECONDS = 30
#: One for each core. The linear relaxation is too weak here to repay its time.
SUBSOLVERS = ["no_lp", "quick_restart_no_lp"]

Json = dict[str, Any]


@dataclass(frozen=True)
class Chamber:
    lockage: int
    turnback: int
    max_ships: int
    extra_per_ship: int

    def longest(self) -> int:
        return self.lockage + self.extra_per_ship * (self.max_ships - 1)


@dataclass
class Ship:
    number: int
    arrival: int
    latest: int
    hinted_start: int
    direction: str | None
    start: cp_model.IntVar
    #: For each chamber: the ship takes it; and it is the first of its lockage there.
    takes: list[cp_model.IntVar]
    leads: list[cp_model.IntVar]
    #: How many ships of its lockage are ahead of it, where that lengthens a lockage.
    ahead: cp_model.IntVar | int = 0

    def through(self, chamber: Chamber) -> cp_model.LinearExprT:
        """Its lockage ends no sooner, and just then if it is the last aboard."""
        return self.start + chamber.lockage + chamber.extra_per_ship * self.ahead


def latest_start(arrivals: list[int], most_wait: int) -> int:
    """The first ship holds up all behind it, and together they wait no more than the whole hint does."""
    bounds = []
    arrived = 0
    for count, arrival in enumerate(arrivals, 1):
        arrived += arrival
        bounds.append((most_wait + arrived) // count)
    return min(bounds)


def add_queue(model: cp_model.CpModel, chambers: dict[str, Chamber], hinted: list[Json], most_wait: int) -> list[Ship]:
    """The ships of one direction. They keep their order, so each lockage is a run of neighbours."""
    queue: list[Ship] = []
    most_ahead = max(it.max_ships - 1 if it.extra_per_ship else 0 for it in chambers.values())
    hinted_ahead = 0
    for at, hint in enumerate(hinted):
        latest = latest_start([it["arrival"] for it in hinted[at:]], most_wait)
        start = model.new_int_var(hint["arrival"], latest, "")
        model.add_hint(start, hint["start"])
        ship = Ship(hint["number"], hint["arrival"], latest, hint["start"], hint.get("direction"), start, [], [])
        follows = at > 0 and all(hinted[at - 1][key] == hint[key] for key in ("chamber", "start"))
        hinted_ahead = hinted_ahead + 1 if follows else 0
        if most_ahead:
            ship.ahead = model.new_int_var(0, most_ahead, "")
            model.add_hint(ship.ahead, hinted_ahead)
        for place, (name, chamber) in enumerate(chambers.items()):
            takes = leads = model.new_bool_var("")
            model.add_hint(takes, hint["chamber"] == name)
            if chamber.max_ships > 1 and queue:
                leads = model.new_bool_var("")
                model.add_hint(leads, hint["chamber"] == name and not follows)
                model.add_implication(leads, takes)
                model.add_bool_or([~takes, leads, queue[-1].takes[place]])
                model.add(start == queue[-1].start).only_enforce_if([takes, ~leads])
                ahead = queue[1 - chamber.max_ships :]
                model.add_bool_or([~takes, leads, *(it.leads[place] for it in ahead)])
                if most_ahead:
                    model.add(ship.ahead == queue[-1].ahead + 1).only_enforce_if([takes, ~leads])
            if most_ahead:
                model.add(ship.ahead == 0).only_enforce_if(leads)
            turn = chamber.turnback if ship.direction else 0
            for other in (it for it in queue if it.latest + chamber.longest() + turn > ship.arrival):
                model.add(start >= other.through(chamber) + turn).only_enforce_if([other.takes[place], leads])
            ship.takes.append(takes)
            ship.leads.append(leads)
        model.add_exactly_one(ship.takes)
        queue.append(ship)

    for ahead_of_it, ship in pairwise(queue):
        model.add(ahead_of_it.start <= ship.start)
    # Redundant, and good for the bound: of one ship more than all chambers hold, two go one after the other.
    room = sum(it.max_ships for it in chambers.values())
    quickest = min(it.lockage + (it.turnback if queue[0].direction else 0) for it in chambers.values())
    for ahead_of_it, ship in zip(queue, queue[room:], strict=False):
        model.add(ship.start >= ahead_of_it.start + quickest)
    return queue


def keep_apart(model: cp_model.CpModel, chambers: list[Chamber], one_way: list[Ship], other_way: list[Ship]) -> None:
    """Opposite ships in one chamber go one after the other. Pairs prove far sooner than `add_no_overlap` does."""
    longest = max(chamber.longest() for chamber in chambers)
    for one, other in product(one_way, other_way):
        if one.latest + longest > other.arrival and other.latest + longest > one.arrival:
            is_first = model.new_bool_var("")
            model.add_hint(is_first, one.hinted_start < other.hinted_start)
            for chamber, *both in zip(chambers, one.takes, other.takes, strict=True):
                model.add(other.start >= one.through(chamber)).only_enforce_if([is_first, *both])
                model.add(one.start >= other.through(chamber)).only_enforce_if([~is_first, *both])


def break_symmetry(model: cp_model.CpModel, chambers: dict[str, Chamber], first: Ship, hinted: str) -> None:
    """Among equal chambers, the first ship may as well take the one that the hint gives it."""
    for takes, (name, chamber) in zip(first.takes, chambers.items(), strict=True):
        if name != hinted and chamber == chambers[hinted]:
            model.add(takes == 0)


def lockages(solver: cp_model.CpSolver, chambers: dict[str, Chamber], ships: list[Ship]) -> list[Json]:
    """The solution in lockmaster's format, with the empty lockages that it implies."""
    listed: list[Json] = []
    for place, (name, chamber) in enumerate(chambers.items()):
        last: Json | None = None
        taken = [ship for ship in ships if solver.value(ship.takes[place])]
        for ship in sorted(taken, key=lambda it: (solver.value(it.start), it.number)):
            start = solver.value(ship.start)
            if last and last["start"] == start:
                last["ships"].append(ship.number)
                last["end"] += chamber.extra_per_ship
                continue
            if last and ship.direction and last["direction"] == ship.direction:
                back = "up" if ship.direction == "down" else "down"
                turn = {"start": last["end"], "end": last["end"] + chamber.turnback, "ships": []}
                listed.append({"chamber": name, "direction": back, **turn})
            loaded = {"start": start, "end": start + chamber.lockage, "ships": [ship.number]}
            last = {"chamber": name, "direction": ship.direction, **loaded}
            listed.append(last)
    return sorted(listed, key=lambda it: (it["start"], it["ships"]))


def main(lock: Path, hint: Path, result: Path) -> None:
    chambers = {
        it.get("name", str(number)): Chamber(
            it["lockage"], it.get("turnback", it["lockage"]), it.get("max_ships", 1), it.get("extra_per_ship", 0)
        )
        for number, it in enumerate(tomllib.loads(lock.read_text())["chamber"], 1)
    }
    hinted = json.loads(hint.read_text())
    most_wait = hinted["summary"]["total_wait"]
    model = cp_model.CpModel()
    queues = [
        add_queue(model, chambers, [it for it in hinted["ships"] if it.get("direction") == direction], most_wait)
        for direction in dict.fromkeys(it.get("direction") for it in hinted["ships"])
    ]
    if len(queues) == 2:
        keep_apart(model, list(chambers.values()), *queues)
    break_symmetry(model, chambers, queues[0][0], hinted["ships"][0]["chamber"])
    ships = [ship for queue in queues for ship in queue]
    total_wait = sum(ship.start - ship.arrival for ship in ships)
    model.add(total_wait <= most_wait)
    model.minimize(total_wait)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = SECONDS
    solver.parameters.num_workers = solver.parameters.num_full_subsolvers = len(SUBSOLVERS)
    solver.parameters.subsolvers.extend(SUBSOLVERS)
    solver.parameters.linearization_level = 0
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        sys.exit(f"CP-SAT found no plan, although it was given one: {solver.status_name(status)}")
    outcome = {"proven": status == cp_model.OPTIMAL, "seconds": solver.wall_time, "bound": solver.best_objective_bound}
    result.write_text(json.dumps({**outcome, "lockages": lockages(solver, chambers, ships)}))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
