"""Traffic in any container as named columns."""

import copy
import dataclasses
import importlib
import warnings
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Any, Literal

import narwhals

from ._columns import Column, column_of, is_instance
from ._errors import InputError, Notice

#: What frames are made with. Without either library, a frame is a list of records.
Library = Literal["pandas", "polars", "records"]

#: A warning from here is shown at the line that called the command's function.
_CALLER = 6


@dataclass
class Given:
    """What a result needs of the caller's traffic. Later changes to the traffic do not reach it."""

    library: Library | None = None
    #: Each is a series, an array or a list.
    columns: dict[Hashable, Any] = field(default_factory=dict)
    #: A pandas index, or the keys of a mapping of mappings.
    index: Any = None
    #: The zone of each column that the engine was given.
    zones: list[tzinfo | None] = field(default_factory=list)

    @property
    def height(self) -> int | None:
        """None for a file."""
        return max(map(len, self.columns.values()), default=None if self.index is None else len(self.index))


def read(traffic: Any) -> tuple[list[Column], Given]:
    """The columns for the engine, and what the result will need."""
    given = _given(traffic)
    named = _read_levels(given) | given.columns
    columns = [column_of(str(label), values) for label, values in named.items()]
    given.zones = [column.given_zone for column in columns]
    return columns, given


def _given(traffic: Any) -> Given:
    if isinstance(traffic, Mapping):
        return _of_mapping(traffic)
    if isinstance(traffic, list | tuple):
        return _of_ships(list(traffic))
    if is_instance(traffic, "pandas", "DataFrame"):
        _refuse_repeats(traffic.columns)
        traffic = _pandas_copy(traffic)
        return Given("pandas", dict(traffic.items()), traffic.index)
    if is_instance(traffic, "pandas", "Series"):
        return Given("pandas", {"arrival": _pandas_copy(traffic)}, traffic.index)
    if is_instance(traffic, "polars", "DataFrame", "LazyFrame"):
        frame = traffic.collect() if is_instance(traffic, "polars", "LazyFrame") else traffic
        return Given("polars", {series.name: series.clone() for series in frame.get_columns()})
    if is_instance(traffic, "polars", "Series"):
        return Given("polars", {"arrival": traffic.clone()})
    if is_instance(traffic, "pyarrow", "RecordBatchReader"):
        return _given(traffic.read_all())
    if is_instance(traffic, "pyarrow", "Table", "RecordBatch"):
        _refuse_repeats(traffic.column_names)
        return Given(columns=dict(zip(traffic.column_names, traffic.columns, strict=True)))
    if is_instance(traffic, "numpy", "ndarray") and traffic.dtype.names:
        return _of_mapping({name: traffic[name] for name in traffic.dtype.names})
    return _of_other(traffic)


def _of_other(traffic: Any) -> Given:
    """An array of arrivals, a frame of some further library, or ships that come one by one."""
    frame: Any = narwhals.from_native(traffic, pass_through=True)
    if isinstance(frame, narwhals.LazyFrame):
        return _given(frame.collect().to_native())
    if isinstance(frame, narwhals.DataFrame):
        native = frame.to_native()
        return _given(frame.to_arrow() if native is traffic else native)
    if not _is_column(traffic) and not isinstance(traffic, set | frozenset):
        raise InputError(f"traffic is a frame, a file's path or a list of arrivals, not {type(traffic).__name__}")
    values = _kept(traffic)
    if isinstance(values, list) or (is_instance(values, "numpy", "ndarray") and values.dtype == object):
        return _of_ships(list(values))
    if getattr(values, "ndim", 1) > 1:
        raise InputError("an array of arrivals has one dimension; give several columns as a frame, or as a dict")
    return Given(columns={"arrival": values})


def _is_column(values: object) -> bool:
    """Text and mappings can be iterated too, but give letters and keys. A set has no order."""
    if isinstance(values, str | bytes | bytearray | Mapping | set | frozenset):
        return False
    return isinstance(values, Iterable) and getattr(values, "ndim", 1) > 0


def _pandas_copy(data: Any) -> Any:
    """From release 3, pandas copies the values itself once either side changes them."""
    major_release = int(importlib.import_module("pandas").__version__.split(".")[0])
    return data.copy(deep=major_release < 3)


def _kept(values: Any) -> Any:
    """A copy of one column, in a form that `column_of` takes."""
    if is_instance(values, "pandas", "Series"):
        return _pandas_copy(values)
    if is_instance(values, "pandas", "Index") or is_instance(values, "pandas.api.extensions", "ExtensionArray"):
        return importlib.import_module("pandas").Series(values, copy=True)
    if is_instance(values, "polars", "Series") or is_instance(values, "numpy", "ndarray"):
        return copy.copy(values)
    return values if is_instance(values, "pyarrow", "Array", "ChunkedArray") else list(values)


def _refuse_repeats(labels: Iterable[Hashable]) -> None:
    seen = set()
    for label in labels:
        if label in seen:
            raise InputError(f"the frame has two columns called {str(label)!r}; rename or drop one", column=str(label))
        seen.add(label)


def _read_levels(given: Given) -> dict[Hashable, Any]:
    """An index with a name is read as a column like any other."""
    if not is_instance(given.index, "pandas", "Index"):
        return {}
    return {
        name: _kept(given.index.get_level_values(level))
        for level, name in enumerate(given.index.names)
        if name is not None and name not in given.columns
    }


def _of_mapping(columns: Mapping[Any, Any]) -> Given:
    if columns and all(isinstance(values, Mapping) for values in columns.values()):
        return _of_keyed_columns(columns)
    for label, values in columns.items():
        if not _is_column(values):
            raise InputError(
                f"the column {str(label)!r} is of the type {type(values).__name__}; give a list with a value for each "
                "ship, or give the ships as a list of dicts",
                column=str(label),
            )
    given = Given(columns={label: _kept(values) for label, values in columns.items()})
    given.index = _shared_index(given.columns)
    longest = given.height or 0
    for label, values in given.columns.items():
        if len(values) < longest:
            message = f"the column {str(label)!r} has {len(values)} of {longest} values, so its last cells are empty"
            warnings.warn(message, Notice, stacklevel=_CALLER)
            given.columns[label] = [*listed(values), *[None] * (longest - len(values))]
    return given


def _shared_index(columns: dict[Hashable, Any]) -> Any:
    """Pairs the values of pandas series by their labels, as pandas does, and changes `columns` to match."""
    series = {label: values for label, values in columns.items() if is_instance(values, "pandas", "Series")}
    if not series:
        return None
    index = next(iter(series.values())).index
    for label, values in series.items():
        if values.index.equals(index):
            continue
        if not (index.is_unique and values.index.is_unique and values.index.isin(index).all()):
            raise InputError(
                f"the series {str(label)!r} has another index than the first; join them in a frame, or give lists",
                column=str(label),
            )
        columns[label] = values.reindex(index)
    return index if all(len(values) == len(index) for values in columns.values()) else None


def _of_keyed_columns(columns: Mapping[Any, Mapping[Any, Any]]) -> Given:
    """As from pandas' `to_dict()`, each column maps the ships' keys to their values."""
    keys = list(dict.fromkeys(key for values in columns.values() for key in values))
    if "arrival" in keys and "arrival" not in columns:
        raise InputError("a dict of traffic has a key for each column, not for each ship; give `list(ships.values())`")
    return Given(columns={label: [values.get(key) for key in keys] for label, values in columns.items()}, index=keys)


def _of_ships(ships: list[Any]) -> Given:
    """Each is an arrival, or has named fields."""
    types = set(map(type, ships))
    if types & {list, tuple}:
        raise InputError(
            "a ship in a list is its arrival, or a dict like {'arrival': 0, 'work': 2}, not a tuple or list"
        )
    if not any(map(_has_fields, types)):
        return Given(columns={"arrival": ships})
    rows = [_fields(ship) for ship in ships]
    labels = dict.fromkeys(label for row in rows for label in row) or ["arrival"]
    return Given(columns={label: [row.get(label) for row in rows] for label in labels})


def _has_fields(ship_type: type) -> bool:
    """A mapping or a row of pandas has `items`, and a named tuple `_asdict`."""
    return hasattr(ship_type, "items") or hasattr(ship_type, "_asdict") or dataclasses.is_dataclass(ship_type)


def _fields(ship: Any) -> Mapping[Any, Any]:
    if isinstance(ship, Mapping):
        return ship
    if dataclasses.is_dataclass(ship):
        return {member.name: getattr(ship, member.name) for member in dataclasses.fields(ship)}
    if hasattr(ship, "items"):
        return dict(ship.items())
    return dict(ship._asdict()) if hasattr(ship, "_asdict") else {"arrival": ship}


def listed(values: Any) -> list[Any]:
    """Any column as Python's values."""
    return list(values.to_pylist() if is_instance(values, "pyarrow", "Array", "ChunkedArray") else values)
