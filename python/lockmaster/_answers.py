"""The engine's answer to one call. Results reach the engine only through this file."""

import json
import zlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from . import _native
from ._columns import Column
from ._errors import InputError

#: Every format that some result has, with its other names.
_FORMATS = {"table": ["txt", "text"], "json": [], "csv": [], "xlsx": [], "html": ["htm"], "svg": [], "dot": ["gv"]}


@dataclass(frozen=True)
class Provenance:
    """How the ships of a result relate to the traffic that was given."""

    #: Each ship's row in the frame. None for a file, and if every row is a ship.
    rows: list[int] | None
    #: The position of the column whose zone is that of the arrivals.
    zoned_column: int | None
    #: The zone in which times were read.
    zone: str | None


class Answer:
    """It never changes, so copies share it. A pickle holds it written out, since the engine's memory cannot travel."""

    def __init__(self, response: _native.Response) -> None:
        self._response = response
        self.has_clock_times = response.has_clock_times()
        self.provenance = Provenance(**response.provenance())

    def outline(self) -> Any:
        """Its JSON, without the lists that grow with the traffic."""
        return json.loads(self._response.outline())

    def ships(self) -> list[Column]:
        return [Column(**members) for members in self._response.ships()]

    def write(self, format_name: str) -> bytes:
        return self._response.write(format_name)

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return object.__new__, (WrittenAnswer,), vars(self._written)

    @cached_property
    def _written(self) -> "WrittenAnswer":
        return WrittenAnswer(self)


class WrittenAnswer(Answer):
    """An answer in all its formats, as it comes out of a pickle."""

    def __init__(self, answer: Answer) -> None:
        self.has_clock_times = answer.has_clock_times
        self.provenance = answer.provenance
        self._outline = json.dumps(answer.outline())
        self._ships = answer.ships()
        self._contents: dict[str, bytes] = {}
        #: Why a format that it has could not be written, such as a workbook with too many rows.
        self._failures: dict[str, str] = {}
        for name in _FORMATS:
            try:
                self._contents[name] = zlib.compress(answer.write(name), level=1)
            except InputError:
                continue
            except RuntimeError as failure:
                self._failures[name] = str(failure)

    def outline(self) -> Any:
        return json.loads(self._outline)

    def ships(self) -> list[Column]:
        return [column.copy() for column in self._ships]

    def write(self, format_name: str) -> bytes:
        asked = format_name.lower()
        name = next((name for name, others in _FORMATS.items() if asked in others), asked)
        if name in self._failures:
            raise RuntimeError(self._failures[name])
        if name not in self._contents:
            choices = ", ".join(self._contents)
            raise InputError(f"{json.dumps(format_name)} is no format of this result; use one of {choices}")
        return zlib.decompress(self._contents[name])

    def __reduce__(self) -> tuple[Any, ...]:
        return object.__new__, (WrittenAnswer,), vars(self)
