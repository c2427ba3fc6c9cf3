"""The engine's columns and rows as frames of pandas or polars, or as lists of records."""

import importlib
import importlib.util
import json
from array import array
from collections.abc import Collection, Hashable, Mapping, Sequence
from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache
from itertools import count
from math import isnan
from typing import Any

from . import _native
from ._columns import EMPTY, TYPE_CODES, Column, is_instance, is_worth_numpy
from ._traffic import Given, Library, listed
from ._values import Record, is_missing, scalar
from ._zones import polars_name_of, zone_named


def usual_library() -> Library:
    libraries: list[Library] = ["pandas", "polars"]
    return next((name for name in libraries if importlib.util.find_spec(name)), "records")


def _are_numbered_names(column: Column) -> bool:
    """Ships without names go by their numbers, which the engine leaves to be made text here."""
    return column.heading == "name" and column.kind == "whole"


class _Pandas:
    def __init__(self) -> None:
        self._pandas = importlib.import_module("pandas")
        self._numpy = importlib.import_module("numpy")

    def own(self, column: Column, zone: tzinfo | None) -> Any:
        if column.kind == "text":
            return column.values
        if _are_numbered_names(column):
            return self._numerals(column.values)
        numbers = self._numpy.frombuffer(column.values, TYPE_CODES[column.kind])
        if column.kind == "real" and (gaps := self._numpy.isnan(numbers)).any() and (numbers[~gaps] % 1 == 0).all():
            return self._pandas.array(numbers, dtype="Int64")
        if column.kind == "coded":
            labels = self._pandas.Series(map(json.loads, column.labels), dtype=None if column.labels else object)
            return labels.array.take(numbers)
        if column.kind == "instants":
            instants = self._pandas.DatetimeIndex(numbers.view("datetime64[us]"))
            return instants if zone is None else instants.tz_localize("UTC").tz_convert(zone)
        return numbers.view("timedelta64[us]") if column.kind == "durations" else numbers

    def _numerals(self, numbers: bytearray) -> Any:
        """Where pandas keeps text in Arrow, no object needs to be made for each."""
        text_type = self._pandas.Series([""]).dtype if is_worth_numpy(numbers) else None
        if getattr(text_type, "storage", None) != "pyarrow":
            return _native.numerals(bytes(numbers))
        arrow = importlib.import_module("pyarrow")
        texts = arrow.array(self._numpy.frombuffer(numbers, "q")).cast(arrow.large_string())
        return self._pandas.array(texts, dtype=text_type)

    def further(self, values: Any, rows: Sequence[int] | None) -> Any:
        if is_instance(values, "pyarrow", "Array", "ChunkedArray"):
            values = self._of_arrow(values)
        elif not is_instance(values, "pandas", "Series", "Index"):
            is_flat_array = is_instance(values, "numpy", "ndarray") and values.ndim == 1
            values = values if is_flat_array else listed(values)
        series = self._pandas.Series(values)
        return (series if rows is None else series.take(rows)).reset_index(drop=True)

    def _of_arrow(self, values: Any) -> Any:
        try:
            return values.to_pandas()
        except (NotImplementedError, ValueError):
            return self._pandas.arrays.ArrowExtensionArray(values)

    def frame(self, columns: dict[Hashable, Any]) -> Any:
        return self._pandas.DataFrame(columns, copy=False)


@lru_cache(maxsize=64)
def _polars_labels(labels: tuple[str, ...]) -> Any:
    """A series of lists is slow to make, and a loop meets the same few."""
    polars = importlib.import_module("polars")
    is_list = any(label.startswith("[") for label in labels)
    return polars.Series(list(map(json.loads, labels)), dtype=polars.List(polars.String) if is_list else None)


class _Polars:
    def __init__(self) -> None:
        self._polars = importlib.import_module("polars")

    def own(self, column: Column, zone: tzinfo | None) -> Any:
        polars = self._polars
        if column.kind == "text":
            return polars.Series(column.values, dtype=polars.String)
        numbers = self._numbers(column)
        if _are_numbered_names(column):
            return numbers.cast(polars.String)
        if column.kind == "coded":
            return _polars_labels(tuple(column.labels)).gather(numbers)
        if column.kind == "instants":
            numbers = numbers.set(numbers == EMPTY, None) if numbers.min() == EMPTY else numbers
            return numbers.cast(polars.Datetime("us", None if zone is None else polars_name_of(zone)))
        if column.kind == "durations":
            return numbers.cast(polars.Duration("us"))
        if column.kind == "real":
            numbers = numbers.fill_nan(None)
            # Whole numbers came as floats for want of a way to leave some out.
            return numbers.cast(polars.Int64) if numbers.null_count() and (numbers % 1 == 0).all() else numbers
        return numbers

    def _numbers(self, column: Column) -> Any:
        polars = self._polars
        cells: Any = memoryview(column.values).cast(TYPE_CODES[column.kind])  # type: ignore[call-overload]
        cells = importlib.import_module("numpy").asarray(cells) if is_worth_numpy(cells) else cells.tolist()
        dtype = {"real": polars.Float64, "coded": polars.UInt32}.get(column.kind, polars.Int64)
        return polars.Series(cells, dtype=dtype)

    def further(self, values: Any, rows: Sequence[int] | None) -> Any:
        if not is_instance(values, "polars", "Series"):
            cells = [None if is_missing(cell) else scalar(cell) for cell in listed(values)]
            try:
                values = self._polars.Series(cells)
            except (TypeError, ValueError, OverflowError):
                values = self._polars.Series(cells, dtype=self._polars.Object)
        return values if rows is None else values.gather(rows)

    def frame(self, columns: dict[Hashable, Any]) -> Any:
        return self._polars.DataFrame({str(label): values for label, values in columns.items()})


class _Records:
    def own(self, column: Column, zone: tzinfo | None) -> list[Any]:
        cells = column.values if column.kind == "text" else array(TYPE_CODES[column.kind], column.values)
        if _are_numbered_names(column):
            return list(map(str, cells))
        if column.kind == "instants":
            return [None if ticks == EMPTY else self._instant(ticks, zone) for ticks in cells]
        if column.kind == "durations":
            return [timedelta(microseconds=ticks) for ticks in cells]
        if column.kind == "real":
            return [None if isnan(real) else int(real) if real.is_integer() else real for real in cells]
        return [json.loads(column.labels[code]) for code in cells] if column.kind == "coded" else list(cells)

    def _instant(self, microseconds: int, zone: tzinfo | None) -> datetime:
        instant = datetime(1970, 1, 1) + timedelta(microseconds=microseconds)
        return instant if zone is None else instant.replace(tzinfo=UTC).astimezone(zone)

    def further(self, values: Any, rows: Sequence[int] | None) -> list[Any]:
        cells = listed(values)
        return cells if rows is None else [cells[row] for row in rows]

    def frame(self, columns: dict[Hashable, Any]) -> list[Record]:
        names = list(map(str, columns))
        return [Record(dict(zip(names, row, strict=True))) for row in zip(*columns.values(), strict=True)]


_MAKERS: dict[Library, type[_Pandas | _Polars | _Records]] = {"pandas": _Pandas, "polars": _Polars, "records": _Records}


def of_columns(
    columns: list[Column],
    library: Library,
    zone: tzinfo | None = None,
    given: Given | None = None,
    rows: Sequence[int] | None = None,
) -> Any:
    """Instants that have a zone are shown in `zone`, if there is one.

    The caller's further columns follow. `rows` gives each ship's place in them, unless that is its own.
    """
    maker = _MAKERS[library]()
    made: dict[Hashable, Any] = {}
    for column in columns:
        shown_in = None if column.zone is None else zone or zone_named(column.zone)
        made[column.heading] = maker.own(column, shown_in)
    for label, values in _further_columns(given or Given(), made, rows is None).items():
        made[label] = maker.further(values, rows)
    return maker.frame(made)


def _further_columns(given: Given, taken: Collection[Hashable], has_same_rows: bool) -> dict[Hashable, Any]:
    """Those whose names the result does not use, and then the index."""
    further = {label: values for label, values in given.columns.items() if label not in taken}
    if has_same_rows and _only_counts_rows(given.index):
        return further
    if is_instance(given.index, "pandas", "Index"):
        levels = [given.index.get_level_values(level) for level in range(given.index.nlevels)]
    else:
        levels = [] if given.index is None else [given.index]
    for values in levels:
        # Without a free name of its own, the index gets one as in `reset_index`.
        wanted = [getattr(values, "name", None), "index" if len(levels) == 1 else None]
        free = [name for name in wanted if name is not None and name not in taken and name not in further]
        numbered = (name for level in count() if (name := f"level_{level}") not in further)
        further[free[0] if free else next(numbered)] = values
    return further


def _only_counts_rows(index: Any) -> bool:
    """Whether it is the default index of pandas, which the result has too."""
    return is_instance(index, "pandas", "RangeIndex") and index.name is None and (index.start, index.step) == (0, 1)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _plain(member) for name, member in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list) else value


def of_rows(rows: Sequence[Record], library: Library) -> Any:
    """The figures of a row's `summary` are columns of their own."""
    if library == "records":
        return list(rows)
    flat = []
    for row in map(_plain, rows):
        summary = row.pop("summary", None) or {}
        # A column has one type, so hindsight's lookahead is left empty.
        if row.get("lookahead") == "all":
            row["lookahead"] = None
        flat.append(row | {name: value for name, value in summary.items() if not isinstance(value, dict | list)})
    options = {"infer_schema_length": None} if library == "polars" else {}
    return importlib.import_module(library).DataFrame(flat, **options)
