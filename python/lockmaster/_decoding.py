"""The engine's JSON as Python's values. The declared type of each member says what it becomes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from functools import cache
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from ._records import Measures, MeasuresByName
from ._values import Record


@dataclass(frozen=True)
class Decoder:
    """With clock times, instants become datetimes and durations timedeltas."""

    is_clock: bool
    zone: tzinfo | None

    def members(self, members: Mapping[str, Any], owner: type[Record]) -> dict[str, Any]:
        """The `members` of an object whose class is `owner`."""
        declared = dict.fromkeys(members, Measures) if owner is MeasuresByName else _declared_types(owner)
        return {name: self.value(member, declared.get(name, Record)) for name, member in members.items()}

    def value(self, value: Any, declared: type) -> Any:
        """For a list, `declared` is the type of its items."""
        if isinstance(value, list):
            return [self.value(item, declared) for item in value]
        if isinstance(value, dict) and issubclass(declared, Record):
            # A result cannot be made from its members, so one within another is a plain record.
            is_made_of_members = declared.__init__ is Record.__init__
            return (declared if is_made_of_members else Record)(self.members(value, declared))
        if declared is timedelta and self.is_clock and isinstance(value, int | float):
            return timedelta(seconds=value)
        if declared is datetime and isinstance(value, str):
            instant = datetime.fromisoformat(value)
            return instant.astimezone(self.zone) if self.zone and instant.tzinfo else instant
        return value


@cache
def _declared_types(owner: type[Record]) -> dict[str, type]:
    """For each member that is a time or an object, or a list of them."""
    hints = get_type_hints(owner)
    # A property can stand for a member too, as `conflict` does.
    for name, member in vars(owner).items():
        if isinstance(member, property):
            hints[name.rstrip("_")] = get_type_hints(member.fget).get("return")
    return {name: declared for name, hint in hints.items() for declared in _types_in(hint)}


def _types_in(hint: object) -> Iterator[type]:
    if get_origin(hint) in (list, Union, UnionType):
        for part in get_args(hint):
            yield from _types_in(part)
    elif isinstance(hint, type) and issubclass(hint, Record | timedelta | datetime):
        yield hint
