"""A column of any library as the engine takes it.

Numbers and times travel as bytes, which is quick. Whatever else a column holds becomes text, one cell at a time,
so no type is refused here. The engine refuses a cell only if it reads it.
"""

import contextlib
import copy
import importlib
import importlib.util
import sys
from array import array
from collections.abc import Sequence, Sized
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta, tzinfo
from math import nan
from typing import Any, Literal, Self

from ._values import cell_text, is_missing, scalar
from ._zones import name_of, zone_named

Kind = Literal["whole", "real", "instants", "durations", "coded", "text"]

#: An empty cell among instants or durations. It is also numpy's NaT.
EMPTY = -(2**63)
#: The type of each kind's values, as `array` and numpy call it.
TYPE_CODES = {"whole": "q", "real": "d", "instants": "q", "durations": "q", "coded": "I"}
#: A float holds every whole number up to here.
_LARGEST_EXACT = 2**53
_MICROSECOND = timedelta(microseconds=1)
_UNITS = ("s", "ms", "us", "ns")


@dataclass(frozen=True)
class Column:
    """A column on its way to the engine, or back."""

    heading: str
    kind: Kind
    #: For text a list, with None for an empty cell. Else the bytes of numbers; among reals, NaN is an empty cell.
    values: Any
    #: What instants and durations count: s, ms, us or ns.
    unit: str = "us"
    #: With a zone's name, instants count from 1970 in UTC. Without, they count on the wall clock.
    zone: str | None = None
    #: What codes stand for. A code past the last is an empty cell. In a result, each label is JSON.
    labels: Sequence[str] = ()
    #: The zone as the caller gave it, so that results can come in the same.
    given_zone: tzinfo | None = None

    def copy(self) -> Self:
        """Frames are built on the values' memory, so two frames must not share it."""
        return replace(self, values=copy.copy(self.values))


def is_instance(value: object, library: str, *classes: str) -> bool:
    """Does not import the library. If nobody has, no value is of its classes."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in classes))


def is_worth_numpy(cells: Sized) -> bool:
    """polars does not bring it along, and panics if it is asked for an array without."""
    return len(cells) > 100 and importlib.util.find_spec("numpy") is not None


def column_of(heading: str, values: Any) -> Column:
    """From a series or an array of pandas, polars, pyarrow or numpy, or from a list."""
    if is_instance(values, "pandas", "Series"):
        return _of_pandas(heading, values)
    if is_instance(values, "polars", "Series"):
        return _of_polars(heading, values)
    if is_instance(values, "pyarrow", "Array", "ChunkedArray"):
        return _of_arrow(heading, values)
    if is_instance(values, "numpy", "ndarray"):
        return _of_numpy(heading, values)
    return _of_list(heading, values)


def _of_list(heading: str, cells: list[Any]) -> Column:
    types = set(map(type, cells))
    if types <= {str, type(None)}:
        return Column(heading, "text", cells)
    if types == {int}:
        with contextlib.suppress(OverflowError):
            return Column(heading, "whole", array("q", cells).tobytes())
    if types == {float}:
        return Column(heading, "real", array("d", cells).tobytes())
    if not types <= {int, datetime, type(None)}:
        cells = [None if is_missing(cell) else scalar(cell) for cell in cells]
    given = [cell for cell in cells if cell is not None]
    if all(type(cell) in (int, float) and abs(cell) <= _LARGEST_EXACT for cell in given):
        return Column(heading, "real", array("d", [nan if cell is None else cell for cell in cells]).tobytes())
    if all(isinstance(cell, datetime) for cell in given) and (column := _of_datetimes(heading, cells)):
        return column
    return _as_text(heading, cells)


def _as_text(heading: str, cells: Sequence[Any]) -> Column:
    return Column(heading, "text", [cell_text(cell) for cell in cells])


def _of_datetimes(heading: str, cells: list[datetime | None]) -> Column | None:
    """None unless all have one zone that the engine can know, or none has any."""
    # dateutil's zones cannot be hashed.
    zones = list({id(cell.tzinfo): cell.tzinfo for cell in cells if cell is not None}.values())
    names = {None if zone is None else name_of(zone) for zone in zones}
    if len(names) > 1 or (names == {None} and zones != [None]):
        return None
    epoch = datetime(1970, 1, 1, tzinfo=None if zones[0] is None else UTC)
    ticks = array("q", [EMPTY if cell is None else (cell - epoch) // _MICROSECOND for cell in cells])
    return Column(heading, "instants", ticks.tobytes(), zone=names.pop(), given_zone=zones[0])


def _of_numpy(heading: str, values: Any) -> Column:
    numpy = importlib.import_module("numpy")
    kind, size = values.dtype.kind, values.dtype.itemsize
    if values.ndim > 1 or isinstance(values, numpy.ma.MaskedArray):
        return _of_list(heading, [None if cell is numpy.ma.masked else cell for cell in values])
    if kind == "i" or (kind == "u" and size < 8):
        return Column(heading, "whole", values.astype("q", copy=False).tobytes())
    if kind == "f":
        # A narrow float would gain digits if it were only widened.
        values = values.astype(str) if size < 8 else values
        return Column(heading, "real", values.astype("d", copy=False).tobytes())
    if kind in "Mm":
        unit, step = numpy.datetime_data(values.dtype)
        if unit not in _UNITS or step != 1:
            return _of_list(heading, list(values))
        return Column(heading, "instants" if kind == "M" else "durations", values.astype("q").tobytes(), unit)
    return _of_list(heading, values.tolist())


def _of_pandas(heading: str, series: Any) -> Column:
    pandas = importlib.import_module("pandas")
    dtype = series.dtype
    if is_instance(dtype, "numpy", "dtype"):
        return _of_numpy(heading, series.to_numpy())
    if isinstance(dtype, pandas.ArrowDtype):
        return _of_arrow(heading, importlib.import_module("pyarrow").array(series.array))
    if isinstance(dtype, pandas.SparseDtype):
        return _of_pandas(heading, series.sparse.to_dense())
    if isinstance(dtype, pandas.CategoricalDtype):
        return _of_categories(heading, dtype.categories, series.cat.codes.to_numpy())
    if isinstance(dtype, pandas.DatetimeTZDtype) and (zone := name_of(dtype.tz)):
        in_utc = _of_numpy(heading, series.dt.tz_convert(None).to_numpy())
        return replace(in_utc, zone=zone, given_zone=dtype.tz)
    if isinstance(series.array, pandas.arrays.FloatingArray):
        return _of_numpy(heading, series.to_numpy(dtype.numpy_dtype, na_value=nan))
    if isinstance(series.array, pandas.arrays.IntegerArray) and not series.hasnans:
        return _of_numpy(heading, series.to_numpy(dtype.numpy_dtype))
    if isinstance(dtype, pandas.StringDtype):
        return Column(heading, "text", series.to_numpy(object, na_value=None).tolist())
    return _of_list(heading, series.to_numpy(object).tolist())


def _of_categories(heading: str, categories: Any, codes: Any) -> Column:
    """The code of an empty cell is -1."""
    labels = list(categories.to_numpy())
    if all(isinstance(label, str) for label in labels):
        return Column(heading, "coded", codes.astype("I").tobytes(), labels=labels)
    labels = [*map(scalar, labels), None]
    return _of_list(heading, [labels[code] for code in codes.tolist()])


def _polars_bytes(series: Any, kind: Kind) -> bytes:
    if is_worth_numpy(series):
        return bytes(series.to_numpy().tobytes())
    return array(TYPE_CODES[kind], series.to_list()).tobytes()


def _of_polars(heading: str, series: Any) -> Column:
    polars = importlib.import_module("polars")
    dtype = series.dtype
    if isinstance(dtype, polars.Datetime | polars.Duration):
        ticks = _polars_bytes(series.to_physical().fill_null(EMPTY), "instants")
        if isinstance(dtype, polars.Duration):
            return Column(heading, "durations", ticks, dtype.time_unit)
        return Column(heading, "instants", ticks, dtype.time_unit, dtype.time_zone, (), zone_named(dtype.time_zone))
    if dtype.is_integer():
        whole = series.cast(polars.Int64, strict=False)
        if not whole.null_count():
            return Column(heading, "whole", _polars_bytes(whole, "whole"))
    elif dtype.is_float():
        # In polars only null is an empty cell. NaN is a sum gone wrong, so it goes as text, to be refused.
        if series.is_nan().any():
            return Column(heading, "text", series.cast(polars.String).to_list())
        if dtype != polars.Float64:
            series = series.cast(polars.String).cast(polars.Float64)
        return Column(heading, "real", _polars_bytes(series.fill_null(nan), "real"))
    elif isinstance(dtype, polars.String | polars.Date | polars.Categorical | polars.Enum):
        return Column(heading, "text", series.cast(polars.String).to_list())
    elif dtype.is_nested():
        return _without_text(heading, series.is_null().to_list(), str(dtype))
    return _of_list(heading, series.to_list())


def _arrow_bytes(values: Any) -> bytes:
    """Of 64-bit values with no nulls."""
    chunks = [chunk for chunk in getattr(values, "chunks", [values]) if len(chunk)]
    return b"".join(chunk.buffers()[1].slice(8 * chunk.offset, 8 * len(chunk)) for chunk in chunks)


def _of_arrow(heading: str, values: Any) -> Column:
    arrow = importlib.import_module("pyarrow")
    dtype, types = values.type, arrow.types
    if types.is_dictionary(dtype):
        is_view = types.is_string_view(dtype.value_type)
        return _of_list(heading, values.to_pylist()) if is_view else _of_arrow(heading, values.cast(dtype.value_type))
    if types.is_timestamp(dtype) or types.is_duration(dtype):
        ticks = _arrow_bytes(values.cast(arrow.int64()).fill_null(EMPTY))
        if types.is_duration(dtype):
            return Column(heading, "durations", ticks, dtype.unit)
        return Column(heading, "instants", ticks, dtype.unit, dtype.tz, (), zone_named(dtype.tz))
    if types.is_signed_integer(dtype) and not values.null_count:
        return Column(heading, "whole", _arrow_bytes(values.cast(arrow.int64())))
    if types.is_float16(dtype):
        return _of_numpy(heading, values.to_numpy(zero_copy_only=False))
    if types.is_floating(dtype):
        values = values if types.is_float64(dtype) else values.cast(arrow.string()).cast(arrow.float64())
        return Column(heading, "real", _arrow_bytes(values.fill_null(nan)))
    if types.is_date(dtype) or types.is_time(dtype):
        return Column(heading, "text", values.cast(arrow.string()).to_pylist())
    if types.is_nested(dtype) and not types.is_run_end_encoded(dtype):
        return _without_text(heading, values.is_null().to_pylist(), str(dtype))
    return _of_list(heading, values.to_pylist())


def _without_text(heading: str, is_empty: list[bool], type_name: str) -> Column:
    """Lists and structs are no field of a ship, and are slow to spell out. Each cell holds the name of its type."""
    return Column(heading, "coded", array("I", is_empty).tobytes(), labels=[type_name])
