"""What the functions return. Each has the members of its command's JSON, and works them out when they are asked for."""

import html
import json
import os
import shutil
import tempfile
from datetime import tzinfo
from functools import cached_property
from pathlib import Path
from typing import Any

from . import _frames, _native
from ._errors import InputError
from ._values import Duration, Record, native


class Result(Record):
    """A command's answer. It prints as the command's table, and a notebook shows its picture."""

    #: The members that are frames.
    _tables: tuple[str, ...] = ()

    def __init__(self, reply: _native.Reply, library: _frames.Library | None, zone: tzinfo | None) -> None:
        self._reply, self._given_library, self._zone = reply, library, zone

    @property
    def _library(self) -> _frames.Library:
        return self._given_library or _frames.usual_library()

    def _native(self, value: Any) -> Any:
        return native(value, self._reply.has_clock_times(), self._zone)

    def _outline(self) -> Any:
        return json.loads(self._reply.outline())

    @cached_property
    def _members(self) -> dict[str, Any]:  # type: ignore[override]
        return dict(self._native(self._outline()))

    def __getitem__(self, name: str) -> Any:
        if name in self._tables and isinstance(self._members[name], list):
            self._members[name] = _frames.of_rows(self._members[name], self._library)
        return self._members[name]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.to_dict() == other.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON as it stands: durations are numbers, and clock times text."""
        return dict(json.loads(self._reply.write("json")))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it in the format of the file's extension, like `.html`, `.svg`, `.csv`, `.json` or `.txt`."""
        content, path = self._content(Path(path).suffix[1:]), Path(path).resolve()
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".lockmaster-") as folder:
            draft = Path(folder, path.name)
            draft.write_bytes(content)
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)

    def _content(self, extension: str) -> bytes:
        return self._reply.write(extension)

    def __str__(self) -> str:
        return self._reply.write("table").decode().rstrip()

    def __repr__(self) -> str:
        simple = (f"{name}={it!r}" for name, it in self._members.items() if isinstance(it, int | float | str | None))
        return f"{type(self).__name__}({', '.join(it for it in simple if len(it) < 60)})"

    def _repr_html_(self) -> str:
        try:
            # The picture's colours must not spread to the notebook.
            return self._reply.write("svg").decode().replace(":root", ".picture")
        except InputError:
            return f"<pre>{html.escape(str(self))}</pre>"


class Plan(Result):
    """Which chamber each ship takes, and when."""

    #: "optimal", "bounded", "online" or "stopped".
    status: str
    #: `total_wait`, `mean_wait`, `cost`, `lower_bound` and the other measures.
    summary: Record

    @cached_property
    def ships(self) -> Any:
        """A frame with a row for each ship, in the order of the traffic."""
        return _frames.of_columns(self._reply.ships(), self._library, self._zone)

    @cached_property
    def lockages(self) -> Any:
        """A frame with a row for each lockage, empty ones included. It names ships by their `number`."""
        return _frames.of_rows(self._native(self.to_dict()["lockages"]), self._library)

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name) if name in ("ships", "lockages") else super().__getitem__(name)


class _PlanOfCheck(Plan):
    def _outline(self) -> Any:
        return super()._outline()["plan"]

    def to_dict(self) -> dict[str, Any]:
        return dict(super().to_dict()["plan"])


class Check(Result):
    """Whether every ship can pass without waiting."""

    no_wait: bool

    def __bool__(self) -> bool:
        return self.no_wait

    @property
    def plan(self) -> Plan | None:
        """One in which nobody waits, if there is one."""
        return _PlanOfCheck(self._reply, self._given_library, self._zone) if self.no_wait else None

    @property
    def conflict(self) -> Record | None:
        """Else the `ships` that are the reason, with an `explanation`."""
        return self._members.get("conflict")


class Verification(Result):
    """Whether a plan keeps every rule."""

    valid: bool
    #: Each has a `rule`, a `message`, a `lockage` and `ships`.
    violations: list[Record]
    summary: Record | None

    def __bool__(self) -> bool:
        return self.valid


class Advice(Result):
    """How much lookahead guarantees that no ship waits needlessly."""

    #: None where no theorem applies.
    guarantee: bool | None
    lookahead: Duration | None
    reason: str


class Selection(Result):
    """Which ships pass, when none may wait."""

    _tables = ("lockages",)
    status: str
    weight: int
    upper_bound: int | None
    #: Ships' numbers, from 1.
    accepted: list[int]
    rejected: list[int]
    #: A frame.
    lockages: Any

    @cached_property
    def ships(self) -> Any:
        """A frame with a row for each ship: whether it is `accepted`, and if so its `chamber`, `start` and `end`."""
        return _frames.of_columns(self._reply.ships(), self._library, self._zone)


class Fit(Result):
    """The lock that a log describes. It can be given wherever a lock is asked for, or saved as `.toml`."""

    fits: bool
    #: The lock file's text.
    lock: str
    lookahead: Duration
    #: Each has `ships`, `mean_delay` and `p90_delay`.
    recorded: Record
    model: Record

    def _content(self, extension: str) -> bytes:
        return self.lock.encode() if extension.lower() == "toml" else super()._content(extension)


class Comparison(Result):
    """What more lookahead, or another lock, buys."""

    _tables = ("runs", "savings")
    headline: str
    #: Frames.
    runs: Any
    savings: Any
    findings: list[Record]


class Capacity(Result):
    """How much more traffic a lock can take."""

    _tables = ("runs", "limits")
    #: Frames.
    runs: Any
    limits: Any
