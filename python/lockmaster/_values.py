"""Python's values as the engine's text, and its JSON as Python's values."""

import json
import numbers
from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from fractions import Fraction
from typing import Any

#: Text like "1h30m", a plain number, or a timedelta.
Duration = str | float | Decimal | timedelta
#: Text like "2026-09-10 08:00", a plain number, or a datetime.
Instant = str | float | Decimal | datetime

_INSTANTS = {"arrival", "start", "end", "from", "until"}
_DURATIONS = {
    "wait",
    "total_wait",
    "total_passage",
    "mean_wait",
    "p90_wait",
    "longest_wait",
    "p90_passage",
    "cost",
    "lower_bound",
    "extra_cost",
    "keeper_cost",
    "saving",
    "lookahead",
    "published_lookahead",
    "recommended_lookahead",
    "enough_lookahead",
    "hold",
    "eta_error",
    "mean_delay",
    "p90_delay",
    "low",
    "high",
}


def text(value: object) -> str:
    """As a file or a flag would have it. A float is the decimal that it prints as."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Fraction):
        return str(float(value))
    if isinstance(value, timedelta):
        return f"{Decimal(value // timedelta(microseconds=1)).scaleb(-6):f}s"
    return value.isoformat() if isinstance(value, date | time) else str(value)


def toml(value: object) -> str:
    """A key whose value is None is left out."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(toml_keys(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml, value)) + "]"
    return text(value) if isinstance(value, numbers.Real | Decimal) else json.dumps(text(value), ensure_ascii=False)


def toml_keys(table: Mapping[Any, object]) -> list[str]:
    return [f"{toml(str(key))} = {toml(value)}" for key, value in table.items() if value is not None]


class _Keys(list[Any]):
    """A live lockage's `keys`. `dict` and data frames call whatever has that name, so it also gives the members."""

    def __init__(self, keys: list[Any], record: Mapping[str, Any]) -> None:
        super().__init__(keys)
        self._members = list(record)

    def __call__(self) -> list[str]:
        return self._members


class Record(Mapping[str, Any]):
    """An object of the command's JSON. Its members are both attributes and items."""

    def __init__(self, members: dict[str, Any]) -> None:
        self._members = members

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and name in self:
            return self[name]
        raise AttributeError(f"{type(self).__name__} has no member {name!r}")

    @property
    def keys(self) -> Any:
        """The member of this name if there is one, and else the usual method."""
        return _Keys(self["keys"], self) if "keys" in self else super().keys

    def __getitem__(self, name: str) -> Any:
        return self._members[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{name}={value!r}' for name, value in self.items())})"


def native(value: Any, is_clock: bool, zone: tzinfo | None = None, member: str = "") -> Any:
    """With clock times, instants become datetimes and durations timedeltas."""
    if isinstance(value, dict):
        return Record({name: native(it, is_clock, zone, name) for name, it in value.items()})
    if isinstance(value, list):
        return [native(it, is_clock, zone) for it in value]
    if is_clock and member in _DURATIONS and isinstance(value, int | float):
        return timedelta(seconds=value)
    if member in _INSTANTS and isinstance(value, str):
        instant = datetime.fromisoformat(value)
        return instant.astimezone(zone) if zone and instant.tzinfo else instant
    return value
