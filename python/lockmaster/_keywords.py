"""The keywords that several functions share, and what their docstrings say of them."""

from collections.abc import Callable, Mapping, Sequence
from datetime import tzinfo
from typing import Any, TypedDict, TypeVar

from ._values import Duration

F = TypeVar("F", bound=Callable[..., object])


class Timing(TypedDict, total=False):
    """The keywords on time."""

    time_unit: str
    time_zone: str | tzinfo
    date_order: str


class Reading(Timing, total=False):
    """The keywords on reading the traffic. `column` maps fields to headings."""

    column: Mapping[str, str] | str | Sequence[str]
    ignore_direction: bool
    up: str | Sequence[str]
    sheet: str | int
    site: str | int
    encoding: str
    decimal: str
    midnight: str
    skip_bad_rows: bool


class Working(Reading, total=False):
    """Those, and the keywords on long work."""

    time_limit: Duration
    threads: int


_MEANINGS = {
    "time_unit": "What plain numbers count, where they meet times that have a unit: ms, s, m, h or d.",
    "time_zone": "The zone of clock times without an offset, like Europe/Berlin. By default it is the lock's.",
    "date_order": "The order of dates like 01/02/26, where the input does not settle it: dmy, mdy or ymd.",
    "column": "Which column holds each field, like {'arrival': 'ETA'}.",
    "ignore_direction": "Whether all ships are taken to go one way, so that chambers never turn.",
    "up": "The value of the direction that means up, like north. The other one means down.",
    "sheet": "The sheet of a workbook, by name or number.",
    "site": "The lock to take from an export that holds several, by name or number.",
    "encoding": "The encoding of a text file, like windows-1250.",
    "decimal": "The decimal mark, where the traffic does not settle it: point or comma.",
    "midnight": "What it means when times of day fall back from late to early: next-day or same-day.",
    "skip_bad_rows": "Whether to go on without rows that cannot be read. A notice lists them.",
    "time_limit": "After so many seconds, the search finishes with the best that it has found.",
    "threads": "How many threads to use. The result is the same.",
}


def documented(keywords: Any) -> Callable[[F], F]:
    """Adds a line for each of these shared `keywords` to a docstring, below its line on `others`."""

    def complete(function: F) -> F:
        lines = []
        # `python -OO` strips docstrings.
        for line in (function.__doc__ or "").split("\n"):
            lines.append(line)
            indent, is_on_others, _ = line.partition("others: ")
            if is_on_others:
                lines += [f"{indent}{name}: {_MEANINGS[name]}" for name in keywords.__annotations__]
        function.__doc__ = "\n".join(lines)
        return function

    return complete
