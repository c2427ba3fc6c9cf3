"""The objects inside results, each with the types of its members."""

from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Annotated, Literal, TypeVar

from ._values import Record

T = TypeVar("T")

#: A duration in a result: a timedelta with clock times, and else a number.
Span = timedelta | float
#: An instant in a result: a datetime with clock times, and else a number.
Moment = datetime | float
#: A member that only some results have. Where it may be missing, read it with `get`.
Sometimes = Annotated[T, "sometimes"]
Direction = Literal["up", "down"]


class Measures(Record):
    """How a group of ships was served."""

    ships: int
    total_wait: Span
    total_passage: Span
    ships_waited: int
    share_waited: float
    mean_wait: Span
    p90_wait: Span
    longest_wait: Span
    p90_passage: Span
    loaded_lockages: int
    empty_lockages: int


class MeasuresByName(Record):
    """The measures of each direction, or of each class. Ordinary ships are under the empty name."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Measures: ...
        def __getitem__(self, name: str) -> Measures: ...


class ChamberUse(Record):
    """How much a chamber worked."""

    name: str
    loaded_lockages: int
    empty_lockages: int
    busy_share: float


class Summary(Measures):
    """The measures of all ships, and the cost of the plan."""

    cost: Span
    lower_bound: Span | None
    by_direction: MeasuresByName
    by_class: MeasuresByName
    chambers: list[ChamberUse]


class Stop(Record):
    """The ship at which the policy `no-wait` gave up."""

    ship: int
    name: str
    avoidable: bool


class Conflict(Record):
    """Ships that cannot all pass without waiting."""

    ships: list[int]
    pattern: str | None
    explanation: str


class Arrival(Record):
    """A ship of an adversary's traffic."""

    arrival: Moment
    work: float


class Violation(Record):
    """A rule that a plan breaks. Lockages and ships count from 1."""

    rule: str
    message: str
    lockage: int | None
    ships: list[int]


class Rejection(Record):
    """Why a ship was turned away."""

    ship: int
    in_the_way: list[int]
    text: str


class Delays(Record):
    """The times from arrival to start, in a log or in its model."""

    ships: int
    mean_delay: Span
    p90_delay: Span


class Agreement(Record):
    """The delays of one half of a log, beside those of a model that was fitted to the other half."""

    recorded: Delays
    model: Delays


class Gap(Record):
    """A time in which the log shows no lockage, though ships were waiting."""

    until: Moment
    waiting: int

    @property
    def from_(self) -> Moment:
        """The member `from`, which Python does not allow as an attribute."""
        beginning: Moment = self["from"]
        return beginning


class Finding(Record):
    """How much lookahead is worth having at one lock."""

    lock: str
    enough_lookahead: Span | None
    recommended_lookahead: Span | None
    text: str


class Failure(Record):
    """A lock that could not take the traffic."""

    lock: str
    message: str


class KeeperModel(Record):
    """The keeper at one lock, as a model of what the log records."""

    lock: str
    lookahead: Span
    model: Delays
    agrees: bool


class Reproduction(Record):
    """Whether any lock's keeper reproduces the delays in the log."""

    recorded: Delays
    agrees: bool
    models: list[KeeperModel]


class RunnerUp(Record):
    """The next best choice."""

    chamber: str
    start: Moment
    extra_cost: Span


class Reason(Record):
    """Why the dispatcher chose a lockage. Its `keys` are the ships that it speaks of."""

    kind: str
    certain: bool
    text: str
    runner_up: RunnerUp | None


class Place(Record):
    """Where a ship lies: `x` from the gate ahead, and `y` from the left wall."""

    key: str
    x: float
    y: float


class Lockage(Record):
    """A lockage of the dispatcher. Its `keys` are those by which its ships were announced."""

    chamber: str
    direction: Direction | None
    start: Moment
    end: Moment
    names: list[str]
    #: In a chamber with places.
    places: Sometimes[list[Place]]
    #: With `explain`.
    reason: Sometimes[Reason]
