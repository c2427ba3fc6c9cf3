"""A function for each command."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Unpack

import narwhals as nw

from . import _frames
from ._errors import InputError
from ._keywords import Reading, Timing, Working, documented
from ._requests import Input, Lock, Objective, Policy, Progress, Request, Traffic, is_list
from ._results import Adversary, Advice, Capacity, Check, Comparison, Fit, Plan, Selection, Verification
from ._traffic import Library
from ._values import Duration, Instant, text


@documented(Working)
def plan(
    traffic: Traffic,
    lock: Lock,
    *,
    lookahead: Duration | None = None,
    policy: Policy | None = None,
    hold: Duration | None = None,
    objective: Objective | None = None,
    explain: bool = False,
    standby: bool = False,
    effort: float | None = None,
    colour_by: Literal["direction", "class"] | None = None,
    progress: Progress = False,
    **others: Unpack[Working],
) -> Plan:
    """Which chamber does each ship take, and when?

    Args:
        traffic: The ships: a frame, a file's path, or a list of arrivals or of dicts.
        lock: A lock file's path or text, a dict with its keys, a list of lockage times, or a fit.
        lookahead: How far ahead arrivals are seen, like "90m". Without it, every ship is known.
        policy: How lockages are chosen. By default it plans for all ships in view.
        hold: The longest that the policies `hold` and `keeper` delay a lockage for a ship in sight.
        objective: The total to minimise. It is the wait by default.
        explain: Whether each choice and each wait gets its reason.
        standby: Whether an idle chamber may turn for ships that are not yet in view.
        effort: How much work a search may do, as a multiple of the default.
        colour_by: What the colours of its picture stand for.
        progress: True prints how far it has come. A function hears how much is done, and of how much.
        others: The keywords that several commands share.

    >>> plan = lockmaster.plan(["08:00", "08:05", "08:10"], ["20m", "45m"], lookahead="1h")
    >>> plan.status, str(plan.summary.total_wait)
    ('online', '0:10:00')
    """
    request = Request(
        "plan",
        Working,
        others,
        lookahead=lookahead,
        policy=policy,
        hold=hold,
        objective=objective,
        explain=explain,
        standby=standby,
        effort=effort,
        colour_by=colour_by,
    )
    return request.with_lock(lock).with_traffic(traffic).run(Plan, progress)


@documented(Reading)
def verify(
    traffic: Traffic, lock: Lock, plan: Any, *, objective: Objective | None = None, **others: Unpack[Reading]
) -> Verification:
    """Is this plan valid, and what does it cost?

    Args:
        traffic: The ships: a frame, a file's path, or a list of arrivals or of dicts.
        lock: A lock file's path or text, a dict with its keys, a list of lockage times, or a fit.
        plan: A `Plan`, a file's path, a plan's JSON as a dict, or its lockages.
        objective: The total that the cost is given for. By default it is the plan's own, or else the wait.
        others: The keywords that several commands share.

    >>> plan = lockmaster.plan([0, 5], [20])
    >>> lockmaster.verify([0, 5], [20], plan).valid, lockmaster.verify([0, 25], [20], plan).valid
    (True, False)
    """
    request = Request("verify", Reading, others, objective=objective).with_lock(lock)
    if isinstance(plan, str | os.PathLike):
        request.inputs["plan"] = Input("path", "the plan", plan)
    else:
        request.inputs["plan"] = Input("text", "the plan", _plan_as_json(plan))
    return request.with_traffic(traffic).run(Verification)


def _plan_as_json(plan: Any) -> str:
    def plain(value: Any) -> Any:
        return (
            dict(value) if isinstance(value, Mapping) else value.tolist() if hasattr(value, "tolist") else text(value)
        )

    if isinstance(plan, Selection):
        raise InputError("a selection leaves ships out, so it is no plan; `check` the accepted ships instead")
    if isinstance(plan, Plan):
        plan = plan.to_dict()
    elif isinstance(frame := nw.from_native(plan, eager_only=True, pass_through=True), nw.DataFrame):
        plan = [{name: cell for name, cell in row.items() if str(cell) != "nan"} for row in frame.rows(named=True)]
    return json.dumps(plan if isinstance(plan, Mapping) else {"lockages": plan}, default=plain)


@documented(Reading)
def check(traffic: Traffic, lock: Lock, *, all: bool = False, **others: Unpack[Reading]) -> Check:
    """Can every ship pass without waiting? If not, which ships are the reason?

    Args:
        traffic: The ships: a frame, a file's path, or a list of arrivals or of dicts.
        lock: A lock file's path or text, a dict with its keys, a list of lockage times, or a fit.
        all: Whether to list `conflicts` with no ship in common through the whole log.
        others: The keywords that several commands share.

    >>> [conflict.ships for conflict in lockmaster.check([0, 5, 100, 105], [20], all=True).conflicts]
    [[1, 2], [3, 4]]
    """
    return Request("check", Reading, others, all=all).with_lock(lock).with_traffic(traffic).run(Check)


@documented(Timing)
def advise(lock: Lock, *, max_work: float | Literal["unbounded"] | None = None, **others: Unpack[Timing]) -> Advice:
    """How much lookahead guarantees that no ship waits needlessly?

    Args:
        lock: A lock file's path or text, a dict with its keys, a list of lockage times, or a fit.
        max_work: The largest work of any ship. Without it, ships are identical.
        others: The keywords that several commands share.

    >>> str(lockmaster.advise(["20m", "45m"]).lookahead)
    '0:40:00'
    """
    return Request("advise", Timing, others, max_work=max_work).with_lock(lock).run(Advice)


@documented(Timing)
def adversary(
    lock: Lock,
    lookahead: Duration,
    *,
    max_work: float | Literal["unbounded"] | None = None,
    ratio: float | None = None,
    **others: Unpack[Timing],
) -> Adversary:
    """On what traffic is this lookahead not enough?

    It finds two traffics that look alike as far as the lookahead reaches, and need opposite first choices.

    Args:
        lock: A lock file's path or text, a dict with its keys, a list of lockage times, or a fit.
        lookahead: How far ahead arrivals are seen, like "90m".
        max_work: The largest work of any ship. Without it, ships are identical.
        ratio: Asks instead for one traffic on which the default policy waits at least so many times the optimum.
        others: The keywords that several commands share.

    >>> found = lockmaster.adversary([20, 30], 60)
    >>> bool(found), len(found.traffic)
    (True, 2)
    """
    request = Request("adversary", Timing, others, lookahead=lookahead, max_work=max_work, ratio=ratio)
    return request.with_lock(lock).run(Adversary)


@documented(Working)
def select(
    traffic: Traffic,
    lock: Lock,
    *,
    lookahead: Duration | None = None,
    explain: bool = False,
    effort: float | None = None,
    progress: Progress = False,
    **others: Unpack[Working],
) -> Selection:
    """If no ship may wait and the rest are turned away, which should pass?

    Ships have weights only if `column` names their heading.

    Args:
        traffic: The ships: a frame, a file's path, or a list of arrivals or of dicts.
        lock: A lock file's path or text, a dict with its keys, a list of lockage times, or a fit.
        lookahead: How far ahead arrivals are seen, like "90m". Without it, every ship is known.
        explain: Whether to name the ships in the way of each that is turned away.
        effort: How much work a search may do, as a multiple of the default.
        progress: True prints how far it has come. A function hears how much is done, and of how much.
        others: The keywords that several commands share.

    >>> bookings = {"arrival": [0, 5], "fee": [1, 3]}
    >>> lockmaster.select(bookings, [20], column={"weight": "fee"}).accepted
    [2]
    """
    request = Request("select", Working, others, lookahead=lookahead, explain=explain, effort=effort)
    return request.with_lock(lock).with_traffic(traffic).run(Selection, progress)


@documented(Working)
def fit(log: Traffic, lock: Lock | None = None, *, progress: Progress = False, **others: Unpack[Working]) -> Fit:
    """What lock does this log describe, and does that model reproduce its delays?

    Args:
        log: Each ship's arrival, start and end, and perhaps its chamber, as a frame or a file's path.
        lock: A lock whose keys are kept. It may leave out any, and with no chamber their number is fitted too.
        progress: True prints how far it has come. A function hears how much is done, and of how much.
        others: The keywords that several commands share.

    >>> fitted = lockmaster.fit("examples/river-log.csv")
    >>> fitted.fits, "[[chamber]]" in fitted.lock
    (True, True)
    """
    request = Request("fit", Working, others)
    if isinstance(lock, Iterable) and is_list(lock):
        lock = {"chamber": [{"lockage": lockage} for lockage in lock]}
    return (request if lock is None else request.with_lock(lock)).with_traffic(log).run(Fit, progress)


@documented(Working)
def compare(
    traffic: Traffic,
    lock: Lock | Sequence[Lock],
    *,
    lookahead: Duration | Sequence[Duration] | None = None,
    eta_error: Duration | None = None,
    seed: int | None = None,
    objective: Objective | None = None,
    standby: bool = False,
    effort: float | None = None,
    progress: Progress = False,
    **others: Unpack[Working],
) -> Comparison:
    """What do more lookahead, or another lock, buy over the keeper?

    Args:
        traffic: The ships: a frame, a file's path, or a list of arrivals or of dicts.
        lock: A lock as for `plan`, or a list of locks. The result has them in that order.
        lookahead: The lookaheads to try. By default they go from none to four of the slowest lockages.
        eta_error: Adds runs whose first estimates are off by up to this much, and improve as each ship nears.
        seed: The seed of those errors.
        objective: The total to minimise. It is the wait by default.
        standby: Whether an idle chamber may turn for ships that are not yet in view.
        effort: How much work a search may do, as a multiple of the default.
        progress: True prints how far it has come. A function hears how much is done, and of how much.
        others: The keywords that several commands share.

    >>> comparison = lockmaster.compare([0, 5, 10], [[20], [20, 45]], lookahead=[0, 40])
    >>> [finding.lock for finding in comparison.findings]
    ['20', '20,45']
    """
    request = Request(
        "compare",
        Working,
        others,
        lookahead=lookahead,
        eta_error=eta_error,
        seed=seed,
        objective=objective,
        standby=standby,
        effort=effort,
    )
    return request.with_locks(lock).with_traffic(traffic).run(Comparison, progress)


@documented(Working)
def capacity(
    traffic: Traffic,
    lock: Lock | Sequence[Lock],
    *,
    growth: float | Sequence[float] | None = None,
    norm: Duration | None = None,
    policy: Policy | Sequence[Policy] | None = None,
    hold: Duration | None = None,
    lookahead: Duration | None = None,
    seed: int | None = None,
    objective: Objective | None = None,
    standby: bool = False,
    effort: float | None = None,
    progress: Progress = False,
    **others: Unpack[Working],
) -> Capacity:
    """How much more traffic can this lock take?

    Args:
        traffic: The ships: a frame, a file's path, or a list of arrivals or of dicts.
        lock: A lock as for `plan`, or a list of locks. The result has them in that order.
        growth: Factors on the number of ships. By default they go from today's up to what the lock can pass.
        norm: Asks for the growth at which the mean wait reaches this, like "30m".
        policy: The policies to try. It is the keeper by default.
        hold: The longest that the policies `hold` and `keeper` delay a lockage for a ship in sight.
        lookahead: How far ahead arrivals are seen. It is 0 by default.
        seed: The same seed gives the same result.
        objective: The total to minimise. It is the wait by default.
        standby: Whether an idle chamber may turn for ships that are not yet in view.
        effort: How much work a search may do, as a multiple of the default.
        progress: True prints how far it has come. A function hears how much is done, and of how much.
        others: The keywords that several commands share.

    >>> outlook = lockmaster.capacity("examples/tows.csv", "examples/tows.toml", growth=[1, 1.5])
    >>> today, later = outlook.runs["mean_wait"]
    >>> today < later
    True
    """
    request = Request(
        "capacity",
        Working,
        others,
        growth=growth,
        norm=norm,
        policy=policy,
        hold=hold,
        lookahead=lookahead,
        seed=seed,
        objective=objective,
        standby=standby,
        effort=effort,
    )
    return request.with_locks(lock).with_traffic(traffic).run(Capacity, progress)


@documented(Timing)
def generate(
    lock: Lock | None = None,
    *,
    ships: int | None = None,
    seed: int | None = None,
    rate: str | float | None = None,
    load: float | None = None,
    up_share: float | None = None,
    rhythm: float | None = None,
    work: Mapping[float, int] | Sequence[float] | str | None = None,
    size: Mapping[float, int] | Sequence[float] | str | None = None,
    class_: Mapping[str, int] | Sequence[str] | str | None = None,
    start: Instant | None = None,
    step: Duration | None = None,
    library: Library | None = None,
    **others: Unpack[Timing],
) -> Any:
    """A frame of seeded traffic to experiment with.

    Args:
        lock: The lock that `load` and `class_` refer to, in any form that `plan` takes.
        ships: How many ships. It is 100 by default.
        seed: The same seed gives the same ships, on any machine and in later releases.
        rate: Ships per duration, like "4/h", or "1/600" for plain numbers. With no lock it is "3/h" by default.
        load: In place of a rate, a share of what the lock passes when every lockage is full. It is 0.6 by default.
        up_share: Gives ships directions, with this share going up.
        rhythm: By how much the rate is higher at noon, and lower at midnight.
        work: A mix of works, as a dict from each to its weight.
        size: A mix of sizes, likewise.
        class_: A mix of classes, likewise. The empty name is an ordinary ship.
        start: The first instant. It is "2026-01-05 00:00" by default, or 0 for plain numbers.
        step: Arrivals fall on multiples of this.
        library: What the frame is made with. By default it is pandas if that is installed, and else polars.
        others: The keywords that several commands share.

    >>> ships = lockmaster.generate(ships=5, rate="4/h", up_share=0.5, size={2: 3, 15: 1})
    >>> len(ships), list(ships.columns)
    (5, ['arrival', 'direction', 'size'])
    """
    request = Request(
        "generate",
        Timing,
        others,
        ships=ships,
        seed=seed,
        rate=rate,
        load=load,
        up_share=up_share,
        rhythm=rhythm,
        work=work,
        size=size,
        start=start,
        step=step,
        class_=class_,
    )
    answer = (request if lock is None else request.with_lock(lock)).answer()
    return _frames.of_columns(answer.ships(), library or _frames.usual_library())
