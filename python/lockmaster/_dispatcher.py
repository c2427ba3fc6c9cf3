"""The dispatcher, for a simulation to drive."""

import codecs
import json
import os
import warnings
from collections.abc import Hashable, Iterator, Mapping
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any, Unpack

from . import _native
from ._decoding import Decoder
from ._errors import InputError, Notice
from ._keywords import Timing
from ._records import Direction, Lockage
from ._requests import Lock, Objective, Policy, Request
from ._results import Fit
from ._values import Duration, Instant, cell_text, is_missing, plain, scalar, text
from ._zones import place_of

#: The members of events that are instants.
_INSTANTS = ("arrival", "time", "from", "until")


class Dispatcher:
    """Ships and time go in, lockages come out, as with `lockmaster dispatch`. What it refuses changes nothing.

    A lockage has a `chamber`, a `direction`, a `start`, an `end`, and its ships' `keys` and `names`.

    Args:
        lock: A lock file's path or text, a dict with its keys, a list of lockage times, or a fit.
        lookahead: How far ahead it may use what was announced.
        policy: How it decides. By default it plans for the ships in view.
        hold: How long the policies `hold` and `keeper` may keep a lockage back for company.
        objective: Whether it spares waiting, which is the default, or the whole passage.
        explain: Whether each lockage gives its `reason`.
        standby: Whether an idle chamber may turn for ships that are not yet in view.
        effort: A factor on the work that it may spend on each decision.
        time_unit: What plain numbers count, where they meet times that have a unit: ms, s, m, h or d.
        time_zone: The zone of the lock's hours, and of times without an offset. By default it is the lock's,
            or else that of the first datetime.
        date_order: The order of dates like 01/02/26: dmy, mdy or ymd.

    Attributes:
        proposal: The lockage that it intends to start next. There is none before the first `advance`.

    >>> dispatcher = lockmaster.Dispatcher([20], lookahead=30)
    >>> dispatcher.announce("Alba", 10)
    >>> dispatcher.advance(0), dispatcher.proposal.start
    ([], 10)
    """

    proposal: Lockage | None

    def __init__(
        self,
        lock: Lock,
        lookahead: Duration,
        *,
        policy: Policy | None = None,
        hold: Duration | None = None,
        objective: Objective | None = None,
        explain: bool = False,
        standby: bool = False,
        effort: float | None = None,
        **others: Unpack[Timing],
    ) -> None:
        self._timing = others
        self._settings = {
            "lookahead": lookahead,
            "policy": policy,
            "hold": hold,
            "objective": objective,
            "explain": explain,
            "standby": standby,
            "effort": effort,
        }
        lock = list(lock) if isinstance(lock, Iterator) else lock
        self._conversation = self._open(lock, others)
        self._lock = _as_it_is_now(lock)
        #: The events so far, while none has had an instant. They are told again if the first instant brings a zone.
        self._timeless: list[str] | None = []
        #: The first datetime, if the engine keeps its offset for want of a zone.
        self._first_without_zone: datetime | None = None
        self._keys: dict[str, Hashable] = {}
        self._zone: tzinfo | None = None
        self.proposal = None

    def announce(self, key: Hashable, arrival: Instant | None = None, **fields: Any) -> None:
        """Tells of a ship, or changes one that waits.

        Args:
            key: What tells the ship from others. Lockages give it back in `keys`.
            arrival: When it will be at the lock. A change needs none.
            fields: Its other columns, like `direction` or `size`, with `class_` for its class.
                A missing value, like None or NaN, changes nothing.

        >>> dispatcher = lockmaster.Dispatcher([20], lookahead=30)
        >>> dispatcher.announce("Alba", 10, work=2)
        >>> dispatcher.finish()[0].end
        50
        """
        cells = {name.rstrip("_"): cell_text(value) for name, value in fields.items()}
        self._send("announce", key=key, arrival=None if is_missing(arrival) else arrival, **cells)
        self._keys[text(key)] = key
        self._name_ships(self.proposal)

    def cancel(self, key: Hashable) -> None:
        """Forgets a ship that waits.

        Args:
            key: The key by which it was announced.

        >>> dispatcher = lockmaster.Dispatcher([20], lookahead=30)
        >>> dispatcher.announce("Alba", 10)
        >>> dispatcher.cancel("Alba")
        >>> dispatcher.finish()
        []
        """
        self._send("cancel", key=key)
        self._keys.pop(text(key), None)

    def advance(self, time: Instant) -> list[Lockage]:
        """Lets time pass, and returns the lockages that start before `time`.

        Args:
            time: The new time, which never goes back.

        >>> dispatcher = lockmaster.Dispatcher([20], lookahead=30)
        >>> dispatcher.announce("Alba", 10)
        >>> dispatcher.advance(0)
        []
        >>> [lockage.keys for lockage in dispatcher.advance(15)]
        [['Alba']]
        """
        return self._send("clock", time=time)

    def level(self, chamber: str | int, ready_for: Direction) -> None:
        """Tells where a chamber's water stands.

        Args:
            chamber: Its name.
            ready_for: The way that it goes next.

        >>> dispatcher = lockmaster.Dispatcher([20], lookahead=30)
        >>> dispatcher.level(1, "down")
        >>> dispatcher.announce("Alba", 10, direction="up")
        >>> [lockage.direction for lockage in dispatcher.finish()]
        ['down', 'up']
        """
        self._send("level", chamber=chamber, ready_for=ready_for)

    def close(self, chamber: str | int, *, from_: Instant | None = None, until: Instant | None = None) -> None:
        """Closes a chamber.

        Args:
            chamber: Its name.
            from_: When the closure begins. Without it, the closure begins now. It then replaces a closure that was
                also made without `from_`, and no other.
            until: When the chamber opens again. Without it, the closure lasts until `reopen`.

        >>> dispatcher = lockmaster.Dispatcher([20], lookahead=30)
        >>> dispatcher.close(1, from_=0, until=60)
        >>> dispatcher.announce("Alba", 10)
        >>> dispatcher.finish()[0].start
        60
        """
        self._send("close", chamber=chamber, until=until, **{"from": from_})

    def reopen(self, chamber: str | int, *, from_: Instant | None = None) -> None:
        """Ends one closure.

        Args:
            chamber: Its name.
            from_: When that closure begins. Without it, the closure that was made without `from_` ends, or else the
                only one that is running. If several are running, an `InputError` names them.

        >>> dispatcher = lockmaster.Dispatcher([20], lookahead=30)
        >>> dispatcher.close(1, from_=5, until=60)
        >>> dispatcher.reopen(1, from_=5)
        >>> dispatcher.announce("Alba", 10)
        >>> dispatcher.finish()[0].start
        10
        """
        self._send("reopen", chamber=chamber, **{"from": from_})

    def finish(self) -> list[Lockage]:
        """Returns the lockages for all ships still in hand. It takes nothing after that.

        >>> dispatcher = lockmaster.Dispatcher([20], lookahead=30)
        >>> dispatcher.announce("Alba", 10)
        >>> [(lockage.start, lockage.end) for lockage in dispatcher.finish()]
        [(10, 30)]
        """
        self._timeless = None
        return self._hear(self._conversation.send(None))

    def _open(self, lock: Lock, timing: Timing) -> _native.Conversation:
        return Request("dispatch", Timing, timing, **self._settings).with_lock(lock).converse()

    def _send(self, event: str, **members: object) -> list[Lockage]:
        given = {name: value for name, value in members.items() if value is not None}
        line = json.dumps({"event": event} | {name: text(value) for name, value in given.items()})
        instants = [scalar(given[name]) for name in _INSTANTS if name in given]
        if self._timeless is not None and instants:
            answers = self._send_first_instant(line, instants[0], self._timeless)
        else:
            answers = self._conversation.send(line)
            if self._timeless is not None:
                self._timeless.append(line)
        for instant in instants:
            if isinstance(instant, datetime):
                self._note_zone_of(instant)
        return self._hear(answers)

    def _send_first_instant(self, line: str, instant: object, earlier: list[str]) -> list[str]:
        """Where nothing else names a zone, that of a datetime serves, as it does for the traffic of a plan."""
        conversation, first_without_zone = self._conversation, None
        if isinstance(instant, datetime) and instant.tzinfo is not None and not self._has_zone():
            if place := place_of(instant.tzinfo):
                conversation = self._open(self._lock, {**self._timing, "time_zone": place})
                for earlier_line in earlier:
                    conversation.send(earlier_line)
            else:
                first_without_zone = instant
        answers = conversation.send(line)
        self._conversation, self._first_without_zone, self._timeless = conversation, first_without_zone, None
        return answers

    def _has_zone(self) -> bool:
        """Whether the lock or a keyword names one. Only then may times with and without an offset be mixed."""
        trial = self._open(self._lock, self._timing)
        try:
            for time in ("2000-01-01T12:00Z", "2000-01-03T12:00"):
                trial.send(json.dumps({"event": "clock", "time": time}))
        except InputError:
            return False
        return True

    def _note_zone_of(self, instant: datetime) -> None:
        if place_of(instant.tzinfo):
            self._zone = instant.tzinfo
        first = self._first_without_zone
        if first is not None and instant.utcoffset() != first.utcoffset():
            self._first_without_zone = None
            message = f"{instant} has another offset than {first}, in which all times are kept; give `time_zone`"
            warnings.warn(message, Notice, stacklevel=4)

    def _name_ships(self, lockage: Lockage | None) -> None:
        """Gives it the caller's own keys."""
        if lockage:
            lockage["keys"][:] = [self._keys.get(text(key), key) for key in lockage["keys"]]

    def _hear(self, lines: list[str]) -> list[Lockage]:
        started = []
        for answer in map(json.loads, lines):
            kind = answer.pop("event")
            if kind == "stopped":
                warnings.warn(answer["message"], Notice, stacklevel=4)
                continue
            lockage = Decoder(isinstance(answer["start"], str), self._zone).value(answer, Lockage)
            self._name_ships(lockage)
            self.proposal = lockage if kind == "proposal" and answer["chamber"] is not None else None
            if kind == "lockage":
                started.append(lockage)
                for key in answer["keys"]:
                    self._keys.pop(key, None)
        return started


def _as_it_is_now(lock: Any) -> Any:
    """A lock that can be opened again later, whatever has become of its file or its dict by then."""
    if isinstance(lock, Fit) or (isinstance(lock, str) and "\n" in lock):
        return lock
    if isinstance(lock, str | os.PathLike):
        if not os.path.isfile(lock):
            return lock
        content = Path(lock).read_bytes()
        is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return content.decode("utf-16" if is_wide else "utf-8-sig", errors="replace") + "\n"
    return plain(lock if isinstance(lock, Mapping) else list(lock))
