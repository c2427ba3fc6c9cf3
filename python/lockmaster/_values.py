"""Python's values as the engine's text, and the base of all objects in results."""

import sys
from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from fractions import Fraction
from math import isnan
from typing import TYPE_CHECKING, Any

from ._zones import name_of

#: Text like "1h30m", a plain number, or a timedelta.
Duration = str | float | Decimal | timedelta
#: Text like "2026-09-10 08:00", a plain number, or a datetime.
Instant = str | float | Decimal | datetime


def is_missing(value: object) -> bool:
    """None, or any library's NaN, NaT or NA."""
    if value is None or isinstance(value, str | int):
        return value is None
    if isinstance(value, Decimal):
        return value.is_nan()
    if isinstance(value, float):
        return isnan(value)
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if numpy and isinstance(value, numpy.floating | numpy.datetime64 | numpy.timedelta64):
        return bool(numpy.isnan(value))
    return pandas is not None and (value is pandas.NA or value is pandas.NaT)


def scalar(value: Any) -> Any:
    """A single value of numpy, pandas or pyarrow as Python's own. Times are rounded to microseconds."""
    library = type(value).__module__.partition(".")[0]
    if library == "numpy" and getattr(value, "ndim", None) == 0:
        return _numpy_scalar(value[()] if isinstance(value, sys.modules["numpy"].ndarray) else value)
    if library == "pyarrow" and hasattr(value, "as_py"):
        return scalar(value.as_py())
    if isinstance(value, datetime) and hasattr(value, "nanosecond") and value.nanosecond > 0:
        # On the wall clock, pandas cannot round in the hour that happens twice.
        return value + sys.modules["pandas"].Timedelta(_to_nearest_microsecond(value.nanosecond), "ns")
    if isinstance(value, timedelta) and hasattr(value, "nanoseconds") and value.nanoseconds > 0:
        return value + sys.modules["pandas"].Timedelta(_to_nearest_microsecond(value.nanoseconds), "ns")
    return value


def _to_nearest_microsecond(nanoseconds: int) -> int:
    return 1000 - nanoseconds if nanoseconds >= 500 else -nanoseconds


def _numpy_scalar(value: Any) -> Any:
    numpy = sys.modules["numpy"]
    if isinstance(value, numpy.floating):
        # A narrow float would gain digits if it were only widened.
        return float(str(value))
    if not isinstance(value, numpy.datetime64 | numpy.timedelta64):
        return value.item() if isinstance(value, numpy.generic) else value
    if numpy.datetime_data(value.dtype)[0] in ("ns", "ps", "fs", "as"):
        value = (value + numpy.timedelta64(500, "ns")).astype(f"{value.dtype.kind}8[us]")
    # What Python cannot hold, like a duration in months, would come as a bare count.
    return value.item() if isinstance(value.item(), date | timedelta) else str(value)


def plain(value: Any) -> Any:
    """An argument with only Python's own values in it, and zones by name. In a mapping, a missing value is None."""
    if isinstance(value, Mapping):
        return {scalar(key): None if is_missing(member) else plain(member) for key, member in value.items()}
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1:
        return [plain(item) for item in value]
    if isinstance(value, tzinfo):
        return name_of(value) or value
    return scalar(value)


def cell_text(value: object) -> str | None:
    """As a file's cell would have it. None is an empty cell."""
    if type(value) is str:
        return value
    value = scalar(value) if not is_missing(value) else None
    if isinstance(value, timedelta):
        # An arrival that is a duration is a time of day, whose hours may run on.
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        sign = "-" if value < timedelta(0) else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{rest.seconds:02}.{rest.microseconds:06}"
    if isinstance(value, float | Decimal):
        # The code 69 of a class becomes 69.0 in a column with gaps.
        whole, _, decimals = str(value).partition(".")
        return str(value) if decimals.strip("0") else whole
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return None if value is None else text(value)


def text(value: object) -> str:
    """As a file or a flag would have it. A float is the decimal that it prints as."""
    value = scalar(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Fraction):
        return str(float(value))
    if isinstance(value, timedelta):
        return f"{Decimal(value // timedelta(microseconds=1)).scaleb(-6):f}s"
    return value.isoformat() if isinstance(value, date | time) else str(value)


class _Keys(list[Any]):
    """A live lockage's `keys`. `dict` and data frames call whatever has that name, so it also gives the members."""

    def __init__(self, keys: list[Any], record: Mapping[str, Any]) -> None:
        super().__init__(keys)
        self._members = list(record)

    def __call__(self) -> list[str]:
        return self._members


class Record(Mapping[str, Any]):
    """An object of the command's JSON. Its members are both attributes and items.

    >>> summary = lockmaster.plan([0, 5], [20]).summary
    >>> summary.total_wait, summary["total_wait"], dict(summary)["total_wait"]
    (15, 15, 15)
    """

    def __init__(self, members: dict[str, Any]) -> None:
        self._members = members

    # A type checker that saw this would let every misspelt member pass.
    if not TYPE_CHECKING:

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
