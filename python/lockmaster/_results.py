"""What the functions return. Each has the members of its command's JSON, and works them out when they are asked for."""

import html
import json
import os
import shutil
import tempfile
from collections.abc import Sequence
from datetime import tzinfo
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Literal

from . import _frames
from ._answers import Answer
from ._columns import Column
from ._decoding import Decoder
from ._errors import InputError
from ._records import (
    Agreement,
    Arrival,
    Conflict,
    Delays,
    Failure,
    Finding,
    Gap,
    Rejection,
    Reproduction,
    Sometimes,
    Span,
    Stop,
    Summary,
    Violation,
)
from ._rows import GrowthRow, LockageRow, RunRow, SavingRow
from ._traffic import Given, Library
from ._values import Record
from ._zones import zone_named

#: A frame of pandas or polars, or a list of records if neither is installed.
Frame = Any
Status = Literal["optimal", "bounded", "online", "stopped"]


class Result(Record):
    """A command's answer. It prints as the command's table, and a notebook shows its picture.

    Its members are both attributes and items. It can be copied and pickled, and keeps all its formats.

    >>> import pickle
    >>> plan = lockmaster.plan([0, 5], [20])
    >>> pickle.loads(pickle.dumps(plan)) == plan
    True
    """

    #: The members that are frames, each with the class of its rows.
    _tables: ClassVar[dict[str, type[Record]]] = {}

    def __init__(self, answer: Answer, given: Given | None = None) -> None:
        self._answer = answer
        self._given = given or Given()

    @property
    def _library(self) -> Library:
        return self._given.library or _frames.usual_library()

    @property
    def _zone(self) -> tzinfo | None:
        """That of the caller's arrivals, or else the one in which they were read."""
        provenance = self._answer.provenance
        if provenance.zoned_column is None:
            return zone_named(provenance.zone)
        return self._given.zones[provenance.zoned_column]

    @property
    def _decoder(self) -> Decoder:
        return Decoder(self._answer.has_clock_times, self._zone)

    def _outline(self) -> Any:
        return self._answer.outline()

    @cached_property
    def _members(self) -> dict[str, Any]:  # type: ignore[override]
        outline, decoder = self._outline(), self._decoder
        tables = {name: decoder.value(outline[name], row) for name, row in self._tables.items()}
        return decoder.members(outline | dict.fromkeys(tables), type(self)) | tables

    def _ships(self) -> Frame:
        columns = self._answer.ships()
        return _frames.of_columns(columns, self._library, self._zone, self._given, self._rows_of(columns))

    def _rows_of(self, columns: list[Column]) -> Sequence[int] | None:
        """Each ship's row in the caller's traffic, unless that is its own."""
        rows = self._answer.provenance.rows
        numbers = memoryview(next(column.values for column in columns if column.heading == "number")).cast("q")
        if self._given.height in (None, len(numbers)):
            return None
        # Bad rows may have been skipped, and a plan that stopped lacks its last ships.
        return [number - 1 if rows is None else rows[number - 1] for number in numbers]

    def __getitem__(self, name: str) -> Any:
        if name in self._tables and isinstance(self._members[name], list):
            self._members[name] = _frames.of_rows(self._members[name], self._library)
        return self._members[name]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.to_dict() == other.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON as it stands: durations are numbers, and clock times text.

        >>> lockmaster.plan(["08:00", "08:05"], ["20m"]).to_dict()["summary"]["total_wait"]
        900
        """
        return dict(json.loads(self._answer.write("json")))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it to a file, which is replaced only once the new one is whole.

        Args:
            path: The file. Its extension gives the format, like `.html`, `.svg`, `.csv`, `.json` or `.txt`.

        >>> lockmaster.plan([0, 5], [20]).save("plan.html")
        """
        content, path = self._content(Path(path).suffix[1:]), Path(path).resolve()
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".lockmaster-") as folder:
            draft = Path(folder, path.name)
            draft.write_bytes(content)
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)

    def _content(self, extension: str) -> bytes:
        return self._answer.write(extension)

    def __str__(self) -> str:
        return self._answer.write("table").decode().rstrip()

    def __repr__(self) -> str:
        members = self._members.items()
        simple = (f"{name}={value!r}" for name, value in members if isinstance(value, int | float | str | None))
        return f"{type(self).__name__}({', '.join(member for member in simple if len(member) < 60)})"

    def _repr_html_(self) -> str:
        try:
            # The picture's colours must not spread to the notebook.
            return self._answer.write("svg").decode().replace(":root", ".picture")
        except InputError:
            return f"<pre>{html.escape(str(self))}</pre>"


class Plan(Result):
    """Which chamber each ship takes, and when.

    Attributes:
        status: "optimal" if no plan costs less, "bounded" if the search could not prove that, "online" if it was
            made with a lookahead or by a policy, and "stopped" if the policy `no-wait` gave up.
        summary: `total_wait`, `mean_wait`, `cost`, `lower_bound` and the other measures.
        objective: What the cost counts.
        cut_short: Whether a time limit hurried the planning.
        stopped: The ship at which it stopped. Other plans do not have this member.
        format: The version of its JSON.

    >>> plan = lockmaster.plan([0, 5, 10], [20, 45])
    >>> plan.status, plan.summary.total_wait, list(plan.ships["start"])
    ('optimal', 10, [0, 5, 20])
    """

    format: int
    status: Status
    cut_short: bool
    objective: Literal["wait", "passage"]
    summary: Summary
    stopped: Sometimes[Stop]

    @cached_property
    def ships(self) -> Frame:
        """A frame with a row for each ship, in the order of the traffic.

        The traffic's further columns follow the plan's own, and a pandas index becomes a column too.
        """
        return self._ships()

    @cached_property
    def lockages(self) -> Frame:
        """A frame with a row for each lockage, empty ones included. It names ships by their `number`."""
        return _frames.of_rows(self._decoder.value(self.to_dict()["lockages"], LockageRow), self._library)

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name) if name in ("ships", "lockages") else super().__getitem__(name)


class _PlanOfCheck(Plan):
    def _outline(self) -> Any:
        return super()._outline()["plan"]

    def to_dict(self) -> dict[str, Any]:
        return dict(super().to_dict()["plan"])


class Check(Result):
    """Whether every ship can pass without waiting. It is true if they can.

    Attributes:
        no_wait: The answer.
        conflicts: The conflicts through the whole log. It has this member only with `all`, and if the answer is no.

    >>> check = lockmaster.check([0, 5], [20])
    >>> bool(check), check.conflict.ships
    (False, [1, 2])
    """

    no_wait: bool
    conflicts: Sometimes[list[Conflict]]

    def __bool__(self) -> bool:
        return self.no_wait

    @property
    def plan(self) -> Plan | None:
        """A plan in which nobody waits, if there is one."""
        return _PlanOfCheck(self._answer, self._given) if self.no_wait else None

    @property
    def conflict(self) -> Conflict | None:
        """The ships that cannot all pass without waiting, if there are any."""
        return self._members.get("conflict")


class Verification(Result):
    """Whether a plan keeps every rule. It is true if the plan does.

    Attributes:
        valid: The answer.
        violations: Each has a `rule`, a `message`, a `lockage` and `ships`.
        summary: The measures of a valid plan, and else None.

    >>> verdict = lockmaster.verify([5], [20], [{"chamber": "1", "start": 0, "end": 20, "ships": [1]}])
    >>> verdict.valid, verdict.violations[0].rule
    (False, 'arrival')
    """

    valid: bool
    violations: list[Violation]
    summary: Summary | None

    def __bool__(self) -> bool:
        return self.valid


class Advice(Result):
    """How much lookahead guarantees that no ship waits needlessly.

    Attributes:
        guarantee: Whether some lookahead does. It is None where no theorem applies.
        lookahead: That lookahead, if there is one.
        published_lookahead: The figure that the paper gives, if it gives one.
        theorem: The paper's theorem on such locks.
        reason: The answer in words.

    >>> advice = lockmaster.advise([20, 45])
    >>> advice.guarantee, advice.lookahead
    (True, 40)
    """

    guarantee: bool | None
    lookahead: Span | None
    published_lookahead: Span | None
    theorem: str | None
    reason: str


class Adversary(Result):
    """Traffic on which a lookahead is not enough. It is true if there is any.

    Attributes:
        traffic: Two lists of ships, or one for a `ratio`, or none if the lookahead is enough. Each can be planned.
        reason: What they show, in words.

    >>> found = lockmaster.adversary([20, 30], 60)
    >>> [bool(lockmaster.check(ships, [20, 30])) for ships in found.traffic]
    [True, True]
    """

    reason: str
    traffic: list[list[Arrival]]

    def __bool__(self) -> bool:
        return bool(self.traffic)


class Selection(Result):
    """Which ships pass, when none may wait.

    Attributes:
        status: As for a plan.
        weight: The total weight of the ships that pass.
        upper_bound: No selection has more weight. It is None with a lookahead.
        accepted: The numbers of the ships that pass, from 1.
        rejected: The numbers of the others.
        lockages: A frame with a row for each lockage.
        reasons: Why each ship was turned away. It has this member only with `explain`.
        cut_short: Whether a time limit hurried the search.

    >>> best = lockmaster.select([0, 5, 20], [20])
    >>> best.accepted, best.rejected
    ([1, 3], [2])
    """

    _tables: ClassVar = {"lockages": LockageRow}
    status: Status
    cut_short: bool
    weight: int
    upper_bound: int | None
    accepted: list[int]
    rejected: list[int]
    lockages: Frame
    reasons: Sometimes[list[Rejection]]

    @cached_property
    def ships(self) -> Frame:
        """A frame with a row for each ship: whether it is `accepted`, and if so its `chamber`, `start` and `end`.

        The traffic's further columns follow, as for a plan.
        """
        return self._ships()


class Fit(Result):
    """The lock that a log describes. It can be given wherever a lock is asked for, or saved as `.toml`.

    It is true if it `fits`.

    Attributes:
        fits: Whether the model reproduces the delays in the log.
        reason: The answer in words.
        lock: The lock file's text.
        policy: The policy by which the model works the lock.
        lookahead: How far ahead that policy sees.
        recorded: The delays in the log.
        model: The delays in the model.
        held_out: Those two for each half of the log.
        gaps: The times in which the lock stood still while ships waited.
        assumptions: What the model takes for granted, in words.
        cut_short: Whether a time limit hurried the fitting.

    >>> fitted = lockmaster.fit("examples/river-log.csv")
    >>> bool(fitted), fitted.policy
    (True, 'keeper')
    """

    fits: bool
    lock: str
    policy: str
    lookahead: Span
    recorded: Delays
    model: Delays
    held_out: list[Agreement]
    reason: str
    gaps: list[Gap]
    assumptions: list[str]
    cut_short: bool

    def __bool__(self) -> bool:
        return self.fits

    def _content(self, extension: str) -> bytes:
        return self.lock.encode() if extension.lower() == "toml" else super()._content(extension)


class Comparison(Result):
    """What more lookahead, or another lock, buys.

    Attributes:
        headline: The main finding in words.
        runs: A frame with a row for each lock, policy and lookahead, and its measures.
        savings: A frame of what each lookahead saves over the keeper.
        findings: For each lock, how much lookahead is worth having.
        record: Whether the keeper reproduces the delays in the log. It is None if the log has no starts.
        failed: The locks that could not take the traffic.
        objective: What the costs count.
        assumptions: What the model takes for granted, in words.
        cut_short: Whether a time limit hurried the planning.

    >>> comparison = lockmaster.compare([0, 5, 10], [20, 45], lookahead=[0, 40])
    >>> len(comparison.findings), int(comparison.runs["total_wait"].min())
    (1, 10)
    """

    _tables: ClassVar = {"runs": RunRow, "savings": SavingRow}
    objective: Literal["wait", "passage"]
    cut_short: bool
    runs: Frame
    findings: list[Finding]
    failed: list[Failure]
    headline: str
    record: Reproduction | None
    savings: Frame
    assumptions: list[str]


class Capacity(Result):
    """How much more traffic a lock can take.

    Attributes:
        runs: A frame with the mean wait for each lock, policy and growth.
        limits: A frame with the growth at which the mean wait reaches the `norm`. It is empty without one.
        failed: The locks that could not take the traffic.
        assumptions: What the model takes for granted, in words.
        cut_short: Whether a time limit hurried the planning.

    >>> outlook = lockmaster.capacity("examples/tows.csv", "examples/tows.toml", growth=[1, 1.2], policy="keeper")
    >>> list(outlook.runs["growth"])
    [1.0, 1.2]
    """

    _tables: ClassVar = {"runs": GrowthRow, "limits": Record}
    runs: Frame
    limits: Frame
    failed: list[Failure]
    assumptions: list[str]
    cut_short: bool
