"""The rows of the frames in results. Each declares only the members that are times, or that hold some."""

from typing import Literal

from ._records import Moment, RunnerUp, Span, Summary
from ._values import Record


class LockageReason(Record):
    """Why a plan has a lockage."""

    runner_up: RunnerUp | None


class LockageRow(Record):
    """A lockage of a plan or a selection."""

    start: Moment
    end: Moment
    reason: LockageReason


class RunRow(Record):
    """One policy with one lookahead at one lock."""

    lookahead: Span | Literal["all"]
    hold: Span | None
    eta_error: Span | None
    summary: Summary


class SavingRow(Record):
    """The default policy beside the keeper."""

    lookahead: Span
    eta_error: Span | None
    keeper_cost: Span
    cost: Span
    saving: Span


class GrowthRow(Record):
    """The waiting at one growth, with its interval."""

    mean_wait: Span
    low: Span
    high: Span
