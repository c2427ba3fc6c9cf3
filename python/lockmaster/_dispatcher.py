"""The dispatcher, for a simulation to drive."""

import json
import warnings
from collections.abc import Hashable
from datetime import datetime, tzinfo
from typing import Any, Literal, Unpack
from zoneinfo import ZoneInfo

from . import _native
from ._calls import Call, Lock, Objective, Policy, Timing
from ._errors import Notice
from ._values import Duration, Instant, Record, native, text


class Dispatcher:
    """Ships and time go in, lockages come out, as with `lockmaster dispatch`. What it refuses changes nothing.

    A lockage has a `chamber`, a `direction`, a `start`, an `end`, and its ships' `keys` and `names`.
    """

    #: The lockage that it intends to start next. There is none before the first `advance`.
    proposal: Record | None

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
        call = Call(
            "dispatch",
            Timing,
            others,
            lookahead=lookahead,
            policy=policy,
            hold=hold,
            objective=objective,
            explain=explain,
            standby=standby,
            effort=effort,
        ).lock(lock)
        self._conversation = _native.Conversation(call.arguments, call.files)
        self._keys: dict[str, Hashable] = {}
        self._zone: tzinfo | None = None
        self.proposal = None

    def announce(self, key: Hashable, arrival: Instant | None = None, **fields: Any) -> None:
        """Tells of a ship, or changes one that waits. `fields` are its other columns, with `class_` for its class."""
        self._send("announce", key=key, arrival=arrival, **{name.rstrip("_"): it for name, it in fields.items()})
        self._keys[text(key)] = key
        self._name_ships(self.proposal)

    def cancel(self, key: Hashable) -> None:
        """Forgets a ship that waits."""
        self._send("cancel", key=key)
        self._keys.pop(text(key), None)

    def advance(self, time: Instant) -> list[Record]:
        """Lets time pass, and returns the lockages that start before `time`."""
        return self._send("clock", time=time)

    def level(self, chamber: str | int, ready_for: Literal["up", "down"]) -> None:
        """Tells where a chamber's water stands, by the way that it goes next."""
        self._send("level", chamber=chamber, ready_for=ready_for)

    def close(self, chamber: str | int, *, from_: Instant | None = None, until: Instant | None = None) -> None:
        """Closes a chamber: by default from now, and until it is reopened.

        Without `from_`, it replaces a closure that was also made without `from_`, and no other.
        """
        self._send("close", chamber=chamber, until=until, **{"from": from_})

    def reopen(self, chamber: str | int, *, from_: Instant | None = None) -> None:
        """Ends one closure: the one that begins at `from_`.

        Without `from_`, it ends the one that was made without `from_`, or else the only one that is running.
        If several are running, it raises an `InputError` that names them.
        """
        self._send("reopen", chamber=chamber, **{"from": from_})

    def finish(self) -> list[Record]:
        """Returns the lockages for all ships still in hand. It takes nothing after that."""
        return self._hear(self._conversation.send(None))

    def _send(self, event: str, **members: object) -> list[Record]:
        for value in members.values():
            if isinstance(value, datetime) and isinstance(value.tzinfo, ZoneInfo):
                self._zone = value.tzinfo
        given = {name: text(it) for name, it in members.items() if it is not None}
        return self._hear(self._conversation.send(json.dumps({"event": event, **given})))

    def _name_ships(self, lockage: Record | None) -> None:
        """Gives it the caller's own keys."""
        if lockage:
            lockage["keys"][:] = [self._keys.get(text(key), key) for key in lockage["keys"]]

    def _hear(self, lines: list[str]) -> list[Record]:
        started = []
        for answer in map(json.loads, lines):
            kind = answer.pop("event")
            if kind == "stopped":
                warnings.warn(answer["message"], Notice, stacklevel=4)
                continue
            lockage = native(answer, isinstance(answer["start"], str), self._zone)
            self._name_ships(lockage)
            self.proposal = lockage if kind == "proposal" and answer["chamber"] is not None else None
            if kind == "lockage":
                started.append(lockage)
                for key in answer["keys"]:
                    self._keys.pop(key, None)
        return started
