"""Frames of pandas or polars as the engine's columns, and back."""

import contextlib
import importlib
import importlib.util
import json
from array import array
from collections.abc import Iterable, Mapping, Sequence, Sized
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from math import isnan
from typing import Any, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import narwhals as nw

from . import _native
from ._errors import InputError
from ._values import Record, text

#: What frames are made with. Without either library, a frame is a list of records.
Library = Literal["pandas", "polars", "records"]
#: A heading, a kind, the values, and a zone or what the codes stand for.
Column = tuple[str, str, Any, Any]

_EMPTY = -(2**63)
_CODES = {"whole": "q", "numerals": "q", "real": "d", "instants": "q", "durations": "q", "coded": "I"}


def usual_library() -> Library:
    libraries: list[Library] = ["pandas", "polars"]
    return next((it for it in libraries if importlib.util.find_spec(it)), "records")


def zone_named(name: str | None) -> tzinfo | None:
    """From a name, or an offset like +02 or UTC+05:30."""
    if name is None:
        return None
    offset = name.removeprefix("UTC")
    if offset[:1] in ("+", "-"):
        return datetime.fromisoformat(f"2000-01-01T00:00{offset}").tzinfo
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError):
        return UTC


def _is_worth_numpy(cells: Sized) -> bool:
    """polars does not bring it along, and panics if it is asked for an array without."""
    return len(cells) > 100 and importlib.util.find_spec("numpy") is not None


def _packed(series: nw.Series[Any], code: str) -> bytes:
    if _is_worth_numpy(series):
        return bytes(series.to_numpy().astype(code, copy=False).tobytes())
    return array(code, series.to_list()).tobytes()


def _cell(value: object) -> str | None:
    if isinstance(value, timedelta):
        minutes, rest = divmod(value, timedelta(minutes=1))
        return f"{minutes // 60}:{minutes % 60:02}:{rest.seconds:02}.{rest.microseconds:06}"
    return None if value is None else text(value)


def _column(heading: str, series: nw.Series[Any]) -> Column:
    dtype = series.dtype
    if isinstance(dtype, nw.Datetime):
        ticks = series.fill_null(series.drop_nulls()[0]) if 0 < series.null_count() < len(series) else series
        if not ticks.null_count():
            values = array("q", _packed(ticks.dt.timestamp("us"), "q"))
            for row in series.is_null().arg_true().to_list() if ticks is not series else []:
                values[row] = _EMPTY
            return heading, "instants", values.tobytes(), dtype.time_zone
    elif dtype == nw.Float64:
        if not series.implementation.is_polars() or not series.is_nan().any():
            return (
                heading,
                "real",
                _packed(series.fill_null(float("nan")) if series.null_count() else series, "d"),
                None,
            )
    elif dtype.is_integer() and dtype not in (nw.UInt64, nw.Int128, nw.UInt128) and not series.null_count():
        return heading, "whole", _packed(series, "q"), None
    # A narrow float would gain digits on its way through Python's.
    cells = (series.cast(nw.String) if dtype == nw.Float32 else series).to_list()
    if series.null_count():
        cells = [None if is_null else it for it, is_null in zip(cells, series.is_null().to_list(), strict=True)]
    return heading, "text", [it if type(it) is str else _cell(it) for it in cells], None


def _listed(heading: str, cells: list[Any]) -> Column:
    if set(map(type, cells)) == {int}:
        with contextlib.suppress(OverflowError):
            return heading, "whole", array("q", cells).tobytes(), None
    return heading, "text", [_cell(it) for it in cells], None


def _pandas_series(heading: str, series: Any) -> Column:
    """Plain numbers skip the wrapper, which takes longer than a small plan."""
    if kind := {"int64": "whole", "float64": "real"}.get(series.dtype.name):
        return heading, kind, series.to_numpy(_CODES[kind]).tobytes(), None
    return _column(heading, nw.from_native(series, series_only=True))


def read(traffic: Any) -> tuple[list[Column], Library | None]:
    """From a frame, a mapping of columns, or a list of arrivals or of ships. Also returns the frame's library."""
    if isinstance(traffic, Mapping):
        return [_listed(str(name), list(cells)) for name, cells in traffic.items()], None
    if not isinstance(traffic, list | tuple):
        if nw.dependencies.is_pandas_dataframe(traffic):
            return [_pandas_series(str(name), series) for name, series in _tidied(traffic).items()], "pandas"
        frame: Any = nw.from_native(traffic, allow_series=True, pass_through=True)
        frame = frame.collect() if isinstance(frame, nw.LazyFrame) else frame
        if isinstance(frame, nw.DataFrame | nw.Series):
            named = (
                {it.name: it for it in frame.iter_columns()} if isinstance(frame, nw.DataFrame) else {"arrival": frame}
            )
            library: Library | None = "polars" if frame.implementation.is_polars() else None
            library = "pandas" if frame.implementation.is_pandas() else library
            return [_column(str(name), series) for name, series in named.items()], library
        if not isinstance(traffic, Iterable) or isinstance(traffic, bytes):
            raise InputError(f"traffic is a frame, a file's path or a list of arrivals, not {type(traffic).__name__}")
    traffic = list(traffic)
    kinds = set(map(type, traffic))
    if kinds & {list, tuple}:
        raise InputError(
            "a ship in a list is its arrival, or a dict like {'arrival': 0, 'work': 2}, not a tuple or list"
        )
    if not any(issubclass(kind, Mapping) for kind in kinds):
        return [_listed("arrival", traffic)], None
    ships = [it if isinstance(it, Mapping) else {"arrival": it} for it in traffic]
    names = dict.fromkeys(name for ship in ships for name in ship) or ["arrival"]
    return read({name: [ship.get(name) for ship in ships] for name in names})


def _tidied(frame: Any) -> Any:
    """An index with a name is a column like any other."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    if not frame.columns.is_unique:
        twice = str(frame.columns[frame.columns.duplicated()][0])
        raise InputError(f"the frame has two columns called {twice!r}; rename or drop one", column=twice)
    return frame


def _pandas_column(kind: str, values: Any, more: Any) -> Any:
    import numpy
    import pandas

    if kind == "text":
        return values
    numbers = numpy.frombuffer(values, _CODES[kind])
    if kind == "real" and (gaps := numpy.isnan(numbers)).any() and (numbers[~gaps] % 1 == 0).all():
        return pandas.array(numbers, dtype="Int64")
    if kind == "numerals":
        return _native.numerals(bytes(values))
    if kind == "coded":
        return _pandas_values(more).take(numbers.astype("q"))
    if kind == "instants":
        instants = pandas.DatetimeIndex(numbers.view("datetime64[us]"))
        return instants.tz_localize("UTC").tz_convert(more) if more else instants
    return numbers.view("timedelta64[us]") if kind == "durations" else numbers


def _pandas_values(values: list[str]) -> Any:
    import pandas

    return pandas.Series(map(json.loads, values), dtype=None if values else object).array


@lru_cache(maxsize=64)
def _polars_values(values: tuple[str, ...]) -> Any:
    """A series of lists is slow to make, and a loop meets the same few."""
    import polars

    is_list = any(it.startswith("[") for it in values)
    return polars.Series(list(map(json.loads, values)), dtype=polars.List(polars.String) if is_list else None)


def _polars_column(kind: str, values: Any, more: Any) -> Any:
    import polars

    if kind == "text":
        return polars.Series(values, dtype=polars.String)
    cells: Any = memoryview(values).cast(_CODES[kind])  # type: ignore[call-overload]
    cells = importlib.import_module("numpy").asarray(cells) if _is_worth_numpy(cells) else cells.tolist()
    numbers = polars.Series(cells, dtype={"real": polars.Float64, "coded": polars.UInt32}.get(kind, polars.Int64))
    if kind == "numerals":
        return numbers.cast(polars.String)
    if kind == "coded":
        return _polars_values(tuple(more)).gather(numbers)
    if kind == "instants":
        numbers = numbers.set(numbers == _EMPTY, None) if numbers.min() == _EMPTY else numbers
        return numbers.cast(polars.Datetime("us", _polars_zone(more)))
    if kind == "durations":
        return numbers.cast(polars.Duration("us"))
    if kind == "real":
        numbers = numbers.fill_nan(None)
        # Whole numbers came as floats for want of a way to leave some out.
        return numbers.cast(polars.Int64) if numbers.null_count() and (numbers % 1 == 0).all() else numbers
    return numbers


def _polars_zone(zone: tzinfo | None) -> str | None:
    """It knows fixed offsets only by the hour."""
    if not isinstance(zone, timezone):
        return None if zone is None else str(zone)
    hours, rest = divmod(zone.utcoffset(None), timedelta(hours=1))
    return "UTC" if rest or not hours else f"Etc/GMT{-hours:+}"


def _list_column(kind: str, values: Any, more: Any) -> list[Any]:
    cells = values if kind == "text" else array(_CODES[kind], values)
    if kind == "instants":
        epoch = datetime(1970, 1, 1, tzinfo=more and UTC)
        instants = [None if it == _EMPTY else epoch + timedelta(microseconds=it) for it in cells]
        return [it and it.astimezone(more) for it in instants] if more else instants
    if kind == "durations":
        return [timedelta(microseconds=it) for it in cells]
    if kind == "numerals":
        return list(map(str, cells))
    if kind == "real":
        return [None if isnan(it) else int(it) if it.is_integer() else it for it in cells]
    return [json.loads(more[it]) for it in cells] if kind == "coded" else list(cells)


def of_columns(columns: list[Column], library: Library, zone: tzinfo | None) -> Any:
    """Instants that have a zone are shown in `zone`, if that is given."""
    make = {"pandas": _pandas_column, "polars": _polars_column, "records": _list_column}[library]
    made = {}
    for heading, kind, values, more in columns:
        kind = "numerals" if (heading, kind) == ("name", "whole") else kind
        made[heading] = make(kind, values, more if kind == "coded" else more and (zone or zone_named(more)))
    if library == "records":
        return [Record(dict(zip(made, row, strict=True))) for row in zip(*made.values(), strict=True)]
    return importlib.import_module(library).DataFrame(made, **({"copy": False} if library == "pandas" else {}))


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _plain(it) for name, it in value.items()}
    return [_plain(it) for it in value] if isinstance(value, list) else value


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
        flat.append(row | {name: it for name, it in summary.items() if not isinstance(it, dict | list)})
    options = {"infer_schema_length": None} if library == "polars" else {}
    return importlib.import_module(library).DataFrame(flat, **options)
