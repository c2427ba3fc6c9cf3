"""A function for each command. `lockmaster COMMAND --help` says more of each keyword."""

import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, Unpack

import narwhals as nw

from . import _frames
from ._answers import Answer
from ._calls import Call, Lock, Objective, Policy, Progress, Reading, Timing, Traffic, Working
from ._errors import InputError
from ._results import Advice, Capacity, Check, Comparison, Fit, Plan, Selection, Verification
from ._traffic import Library
from ._values import Duration, Instant, text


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
    """Which chamber does each ship take, and when? With no `lookahead`, it is the best plan in hindsight."""
    call = Call(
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
    return call.lock(lock).traffic(traffic).run(Plan, progress)


def verify(
    traffic: Traffic, lock: Lock, plan: Any, *, objective: Objective | None = None, **others: Unpack[Reading]
) -> Verification:
    """Is this plan valid, and what does it cost? It is a `Plan`, a file's path, its JSON, or its lockages."""
    call = Call("verify", Reading, others, objective=objective).lock(lock)
    if isinstance(plan, str | os.PathLike):
        call.arguments.append(f"--plan={os.fspath(plan)}")
    else:
        call.file("plan", "the plan", _plan_as_json(plan))
    return call.traffic(traffic).run(Verification)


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
        plan = [{name: it for name, it in row.items() if str(it) != "nan"} for row in frame.rows(named=True)]
    return json.dumps(plan if isinstance(plan, Mapping) else {"lockages": plan}, default=plain)


def check(traffic: Traffic, lock: Lock, *, all: bool = False, **others: Unpack[Reading]) -> Check:
    """Can every ship pass without waiting? With `all`, it lists `conflicts` through the whole log."""
    return Call("check", Reading, others, all=all).lock(lock).traffic(traffic).run(Check)


def advise(lock: Lock, *, max_work: float | Literal["unbounded"] | None = None, **others: Unpack[Timing]) -> Advice:
    """How much lookahead guarantees that no ship waits needlessly? With no `max_work`, ships are identical."""
    return Call("advise", Timing, others, max_work=max_work).lock(lock).run(Advice)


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
    """If no ship may wait and the rest are turned away, which should pass? Weights need `column={"weight": ...}`."""
    call = Call("select", Working, others, lookahead=lookahead, explain=explain, effort=effort)
    return call.lock(lock).traffic(traffic).run(Selection, progress)


def fit(log: Traffic, lock: Lock | None = None, *, progress: Progress = False, **others: Unpack[Working]) -> Fit:
    """What lock does this log of arrivals, starts and ends describe? The keys of `lock` are kept."""
    call = Call("fit", Working, others)
    if isinstance(lock, list | tuple):
        lock = {"chamber": [{"lockage": it} for it in lock]}
    return (call if lock is None else call.lock(lock)).traffic(log).run(Fit, progress)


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
    """What do more lookahead, or another lock, buy over the keeper? `lock` may be a list of locks."""
    call = Call(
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
    return call.locks(lock).traffic(traffic).run(Comparison, progress)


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
    """How much more traffic can this lock take? With a `norm`, it finds the growth at which the mean wait reaches it."""
    call = Call(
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
    return call.locks(lock).traffic(traffic).run(Capacity, progress)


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
    """A frame of seeded traffic, at a `rate` like "4/h" or at a `load` of the lock. A mix maps values to weights.

    The frame is of `library`: by default pandas if that is installed, and else polars.
    """
    call = Call(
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
        **{"class": class_},
    )
    reply = (call if lock is None else call.lock(lock)).reply()
    return _frames.of_columns(Answer(reply).ships(), library or _frames.usual_library())
