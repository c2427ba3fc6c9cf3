"""The same traffic gives the same plan in every container, and with every type of column."""

import collections
import dataclasses
import random
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from zoneinfo import ZoneInfo

import dateutil.tz
import lockmaster
import numpy
import pandas
import polars
import pyarrow
import pytest
import pytz

BERLIN = ZoneInfo("Europe/Berlin")
CLASSES = [{"name": "ferry", "also": ["69"], "work": 2}, {"name": "yacht", "also": ["37"], "weight": 3}]
UNITS = ["s", "ms", "us", "ns"]
WIDTHS = ["8", "16", "32", "64"]
WHOLE = [f"{sign}int{width}" for sign in ("", "u") for width in WIDTHS]
ARROW_TEXT = [pyarrow.string(), pyarrow.large_string(), pyarrow.string_view(), pyarrow.binary()]


def decimals(cells):
    return [None if cell is None else Decimal(str(cell)).quantize(Decimal("0.001")) for cell in cells]


def arrow_types(sort, zone):
    if sort == "whole":
        return [*WHOLE, "float16", "float32", "float64"]
    if sort == "instant":
        return [pyarrow.timestamp(unit, zone) for unit in UNITS]
    return {
        "real": ["float32", "float64"],
        "text": ARROW_TEXT,
        "flag": ["bool"],
        "duration": [pyarrow.duration(unit) for unit in UNITS],
        "date": ["date32", "date64"],
        "time": [pyarrow.time32("s"), pyarrow.time32("ms"), pyarrow.time64("us"), pyarrow.time64("ns")],
    }[sort]


def in_arrow(draw, sort, cells, zone):
    if sort in ("whole", "real") and draw.random() < 0.2:
        return pyarrow.array(decimals(cells), draw.choice([pyarrow.decimal128, pyarrow.decimal256])(12, 3))
    # A slice does not begin where its memory does.
    column = pyarrow.array([None, *cells], pyarrow.string() if sort == "text" else None)
    dtype = draw.choice(arrow_types(sort, zone))
    column = column.cast(dtype)[1:]
    if draw.random() < 0.3 and dtype != "float16":
        column = column.dictionary_encode()
    cut = draw.randrange(len(cells))
    return draw.choice([column, pyarrow.chunked_array([column[:cut], column[cut:]])])


def in_polars(draw, sort, cells, zone):
    if sort in ("whole", "real") and draw.random() < 0.2:
        return polars.Series(decimals(cells), dtype=polars.Decimal(12, 3))
    floats = [polars.Float32, polars.Float64]
    whole = [getattr(polars, f"{sign}Int{width}") for sign in ("", "U") for width in [*WIDTHS, "128"]]
    dtypes = {
        "whole": whole + floats,
        "real": floats,
        "text": [polars.String, polars.Categorical, polars.Binary, polars.Enum(sorted({*map(str, cells)}))],
        "flag": [polars.Boolean],
        "instant": [polars.Datetime(unit, zone) for unit in UNITS[1:]],
        "duration": [polars.Duration(unit) for unit in UNITS[1:]],
        "date": [polars.Date, polars.Datetime("ms")],
        "time": [polars.Time],
    }[sort]
    if draw.random() < 0.1:
        return polars.Series(cells, dtype=polars.Object)
    return polars.Series(cells).cast(draw.choice(dtypes))


def in_pandas(draw, sort, cells, zone):
    if draw.random() < 0.25:
        return pandas.Series(pandas.arrays.ArrowExtensionArray(in_arrow(draw, sort, cells, zone)))
    floats = ["float32", "float64", "Float32", "Float64", "Sparse[float64]"]
    whole = [name.replace("uint", "UInt").replace("int", "Int") for name in WHOLE] + ([] if None in cells else WHOLE)
    zones = [BERLIN, pytz.timezone(zone), dateutil.tz.gettz(zone)] if zone else []
    dtypes = {
        "whole": [*whole, *floats, "float16"],
        "real": floats,
        "text": ["str", "string[python]", "string[pyarrow]"],
        "flag": ["boolean"] + ([] if None in cells else ["bool"]),
        "instant": [
            pandas.DatetimeTZDtype(unit, draw.choice(zones)) if zone else f"datetime64[{unit}]" for unit in UNITS
        ],
        "duration": [f"timedelta64[{unit}]" for unit in UNITS],
        "date": ["datetime64[s]"],
        "time": [],
    }[sort]
    dtype = draw.choice([*dtypes, object])
    series = pandas.Series(cells, dtype=dtype)
    can_be_coded = dtype not in ("float16", "Sparse[float64]")
    return series.astype("category") if can_be_coded and draw.random() < 0.3 else series


def in_numpy(draw, sort, cells, zone):
    dtypes = {
        "whole": ["float16", "float32", "float64"] + ([] if None in cells else WHOLE),
        "real": ["float32", "float64"],
        "text": [] if None in cells else ["U", "S"],
        "flag": [] if None in cells else ["bool"],
        "instant": [] if zone else [f"datetime64[{unit}]" for unit in ["m", "30s", *UNITS]],
        "duration": [f"timedelta64[{unit}]" for unit in ["m", *UNITS]],
        "date": ["datetime64[D]"],
        "time": [],
    }[sort]
    return numpy.array(cells, dtype=draw.choice([*dtypes, object]))


def in_list(draw, sort, cells, zone):
    gaps = [None, float("nan"), pandas.NA, pandas.NaT, numpy.float32("nan"), numpy.datetime64("NaT", "s")]
    of_library = list(draw.choice([in_numpy, in_arrow])(draw, sort, cells, zone))
    return draw.choice([of_library, [draw.choice(gaps) if cell is None else cell for cell in cells]])


def as_records(columns):
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


CONTAINERS = {
    "pandas": (in_pandas, pandas.DataFrame),
    "pandas series": (in_pandas, dict),
    "pandas to_dict": (in_pandas, lambda columns: {name: dict(series) for name, series in columns.items()}),
    "polars": (in_polars, polars.DataFrame),
    "polars lazy": (in_polars, polars.LazyFrame),
    "arrow": (in_arrow, pyarrow.table),
    "numpy": (in_numpy, dict),
    "lists": (in_list, dict),
    "records": (in_list, as_records),
}


def draw_traffic(draw):
    """Columns of Python's values, each with its sort, and the name of their zone. Some cross a clock change."""
    count = draw.choice([1, 4, 9, 120])
    steps = sorted(draw.randrange(1, 120) for _ in range(count))
    clock = draw.choice(["whole", "real", "naive", "zoned", "duration", "apart"])
    first = datetime(2026, *draw.choice([(3, 28), (10, 24)]), 12)
    instants = [first + timedelta(minutes=15 * step) for step in steps]
    columns = {
        "whole": {"arrival": ("whole", steps)},
        "real": {"arrival": ("real", [step / 10 for step in steps])},
        "naive": {"arrival": ("instant", instants)},
        "zoned": {"arrival": ("instant", [instant.replace(tzinfo=UTC).astimezone(BERLIN) for instant in instants])},
        "duration": {"arrival": ("duration", [instant - first for instant in instants])},
        "apart": {
            "date": ("date", [instant.date() for instant in instants]),
            "arrival": ("time", [instant.time() for instant in instants]),
        },
    }[clock]

    def some_of(choices):
        choices = [*choices, None] if draw.random() < 0.5 else choices
        return [draw.choice(choices[:-1]), *(draw.choice(choices) for _ in range(count - 1))]

    columns["name"] = "text", some_of(["Alba", "Brisa", "NA", "7"])
    columns["direction"] = "text", [draw.choice(["up", "down"]) for _ in steps]
    columns["work"] = "real", some_of([1.7, 1.0, 1.1, 2.5])
    columns["class"] = "whole", some_of([69, 37])
    columns["alone"] = "flag", some_of([True, False, False])
    return columns, "Europe/Berlin" if clock == "zoned" else None


def write_csv(columns, path):
    def cell(value):
        if isinstance(value, timedelta):
            return f"{value // timedelta(hours=1)}:{value.seconds // 60 % 60:02}"
        return "" if value is None else str(value)

    rows = zip(*(cells for _, cells in columns.values()), strict=True)
    path.write_text("\n".join(",".join(map(cell, row)) for row in [columns, *rows]) + "\n")


@pytest.mark.parametrize("container", CONTAINERS)
def test_any_container_gives_the_plan_of_the_file(container, tmp_path):
    make_column, make_traffic = CONTAINERS[container]
    for seed in range(60):
        draw = random.Random(seed)
        columns, zone = draw_traffic(draw)
        is_plain = columns["arrival"][0] in ("whole", "real")
        lock = {"class": CLASSES, "chamber": [{"lockage": 3 if is_plain else "20m", "max_ships": 2}]}
        lock |= {"opening_hours": "06:00-22:00"} if zone else {}
        settings = {"policy": "keeper", "column": {"alone": "alone"}, "midnight": "same-day"}
        write_csv(columns, tmp_path / "log.csv")
        expected = lockmaster.plan(tmp_path / "log.csv", lock, time_zone=zone, **settings)
        traffic = make_traffic({name: make_column(draw, *column, zone) for name, column in columns.items()})
        plan = lockmaster.plan(traffic, lock, **settings)
        assert plan == expected, seed
        starts = [str(start) for start in plan.ships["start"]]
        assert starts == [str(start) for start in expected.ships["start"]], seed


@pytest.mark.parametrize("container", CONTAINERS)
def test_a_missing_arrival_is_refused_by_its_row_in_any_container(container):
    make_column, make_traffic = CONTAINERS[container]
    for seed in range(40):
        draw = random.Random(seed)
        columns, zone = draw_traffic(draw)
        sort, cells = columns["arrival"]
        if len(cells) == 1:
            continue
        row = draw.randrange(len(cells))
        cells[row] = None
        traffic = make_traffic({name: make_column(draw, *column, zone) for name, column in columns.items()})
        with pytest.raises(lockmaster.InputError, match="is empty") as refused:
            lockmaster.plan(traffic, [3 if sort in ("whole", "real") else "20m"], policy="keeper")
        assert (refused.value.row, refused.value.column) == (row, "arrival"), seed


FAR = numpy.array([2**62, -(2**62)])
ODD_ARROW = [
    pyarrow.array([[1], None]),
    pyarrow.array([{"a": 1}, None]),
    pyarrow.array([[("a", 1)], None], pyarrow.map_(pyarrow.string(), pyarrow.int8())),
    pyarrow.array([b"\xff", None]),
    pyarrow.array([2**64 - 1, None], pyarrow.uint64()),
    pyarrow.array([1, None], pyarrow.time64("ns")),
    pyarrow.array([1, None], pyarrow.duration("ns")),
    pyarrow.array(FAR, pyarrow.timestamp("s", "+05:30")),
    pyarrow.array([2**30, None], pyarrow.date32()),
    pyarrow.array([(1, 2, 3), None], pyarrow.month_day_nano_interval()),
    pyarrow.array([b"0123456789abcdef", None], pyarrow.uuid()),
    pyarrow.RunEndEncodedArray.from_arrays([2], ["a"]),
    pyarrow.nulls(2),
]
ODD_PANDAS = [
    pandas.Series(values)
    for values in [
        [[1], {"a": 1}],
        [numpy.arange(3), object()],
        [1j, None],
        [10**40, None],
        [float("inf"), "a"],
        [Decimal("sNaN"), Decimal("Infinity")],
        [date.min, datetime.max.replace(tzinfo=BERLIN)],
        [timedelta.max, time(8, tzinfo=UTC)],
        FAR.view("datetime64[s]"),
        FAR.view("timedelta64[s]"),
        pandas.array([2**62, None]),
        pandas.period_range("2026-01", periods=2, freq="M"),
        pandas.interval_range(0, 2),
        pandas.cut([1, 5], 2),
        pandas.Categorical([None, None]),
        pandas.to_datetime([None, None], utc=True),
        *map(pandas.arrays.ArrowExtensionArray, ODD_ARROW),
    ]
]
ODD_POLARS = [
    polars.Series([[1], None]),
    polars.Series([[1], [2]], dtype=polars.Array(polars.Int8, 1)),
    polars.Series([{"a": 1}, None]),
    polars.Series([object(), None], dtype=polars.Object),
    polars.Series([b"\xff", None]),
    polars.Series([None, None]),
    polars.Series([float("nan"), None]),
    polars.Series([2**100, None], dtype=polars.Int128),
    polars.Series(FAR).cast(polars.Datetime("ms", "Asia/Tokyo")),
    polars.Series([1, None]).cast(polars.Time),
]
ODD = [(pyarrow.table, ODD_ARROW), (pandas.DataFrame, ODD_PANDAS), (polars.DataFrame, ODD_POLARS)]


@pytest.mark.parametrize(("make", "column"), [(make, column) for make, columns in ODD for column in columns])
def test_an_odd_column_does_no_harm_unless_it_is_read(make, column):
    plan = lockmaster.plan(make({"remark": column, "arrival": [0, 1]}), [5])
    assert plan.summary.total_wait == 4 and len(plan.ships["remark"]) == 2
    with pytest.raises(lockmaster.InputError):
        lockmaster.plan(make({"arrival": column}), [5])


Row = collections.namedtuple("Row", "arrival")
Ship = dataclasses.make_dataclass("Ship", ["arrival"])
LOG = pandas.DataFrame({"arrival": [10, 12, 90]}, index=[7, 8, 9])


@pytest.mark.parametrize(
    "make",
    [
        LOG.to_dict,
        LOG.itertuples,
        LOG.to_records,
        lambda: LOG.to_dict("series"),
        lambda: LOG.to_dict("records"),
        lambda: LOG.set_index("arrival"),
        lambda: (row for _, row in LOG.iterrows()),
        lambda: LOG["arrival"],
        lambda: LOG["arrival"].array,
        lambda: LOG["arrival"].to_numpy(),
        lambda: pandas.Index(LOG["arrival"]),
        lambda: [Row(arrival) for arrival in LOG["arrival"]],
        lambda: [Ship(arrival) for arrival in LOG["arrival"]],
        lambda: polars.Series([10, 12, 90]),
        lambda: pyarrow.array([10, 12, 90]),
        lambda: pyarrow.record_batch({"arrival": [10, 12, 90]}),
        lambda: pyarrow.table({"arrival": [10, 12, 90]}).to_reader(),
        lambda: {"arrival": iter([10, 12, 90])},
    ],
)
def test_further_shapes_of_traffic(make):
    assert list(lockmaster.plan(make(), [5]).ships["start"]) == [10, 15, 90]


@pytest.mark.parametrize(
    ("traffic", "words"),
    [
        ({"arrival": "123"}, "of the type str"),
        ({"arrival": 5}, "of the type int"),
        ({"arrival": {1, 2}}, "of the type set"),
        ({"arrival": [1, 2], "work": {0: 2, 1: 3}}, "of the type dict"),
        ({"arrival": pandas.Series([1, 2]), "work": pandas.Series([1, 2], index=[5, 6])}, "another index"),
        (LOG.to_dict("index"), "not for each ship"),
        (numpy.zeros((2, 2)), "one dimension"),
        (pyarrow.table([[1], [2]], names=["arrival", "arrival"]), "two columns"),
    ],
)
def test_doubtful_shapes_are_refused(traffic, words):
    with pytest.raises(lockmaster.InputError, match=words):
        lockmaster.plan(traffic, [5])


def test_the_columns_of_a_mapping_are_paired_by_their_keys():
    work = pandas.Series([3, 2], index=[9, 7])
    for traffic in ({"arrival": LOG["arrival"], "work": work}, {"arrival": dict(LOG["arrival"]), "work": dict(work)}):
        ships = lockmaster.plan(traffic, [5]).ships
        assert list(ships["work"]) == [2, 1, 3] and list(ships["index"]) == [7, 8, 9]
    with pytest.warns(lockmaster.Notice, match="'work' has 1 of 2 values") as notices:
        assert list(lockmaster.plan({"arrival": [0, 1], "work": [2]}, [5]).ships["end"]) == [10, 15]
    assert notices[0].filename == __file__


def test_arguments_may_be_values_of_numpy_and_pandas():
    chambers = pandas.DataFrame({"lockage": pandas.to_timedelta(["20m", "45m"]), "max_ships": [2, None]})
    lock = {"chamber": [{"lockage": "20m", "max_ships": 2}, {"lockage": "45m"}]}
    log = ["08:00", "08:00", "08:01", "08:10"]
    expected = lockmaster.plan(log, lock, lookahead="1h", explain=True)
    hour = numpy.timedelta64(1, "h")
    assert (
        lockmaster.plan(log, {"chamber": chambers.to_dict("records")}, lookahead=hour, explain=numpy.True_) == expected
    )
    times = numpy.array([20, 45], "timedelta64[m]").astype("timedelta64[ns]")
    assert lockmaster.plan(log, times, explain=numpy.False_) == lockmaster.plan(log, ["20m", "45m"])
    ferries = {"chamber": [{"lockage": numpy.float32(0.1)}], "class": [{"name": "ferry", "alone": numpy.True_}]}
    assert lockmaster.plan([0, 0], ferries).summary.total_wait == 0.1
    with pytest.raises(lockmaster.InputError, match="3 months"):
        lockmaster.plan(log, [numpy.timedelta64(3, "M")])


def test_nanoseconds_are_rounded_alike_everywhere():
    arrivals = pandas.Series(pandas.to_datetime(["2026-01-05 08:00:00.099999904", "2026-01-05 09:00:00.000000499"]))
    expected = [datetime(2026, 1, 5, 8, 0, 0, 100_000), datetime(2026, 1, 5, 9)]
    for traffic in (arrivals, list(arrivals), list(arrivals.to_numpy()), polars.Series(arrivals.to_numpy())):
        assert list(lockmaster.plan(traffic, ["20m"]).ships["arrival"]) == expected


DAYTIME = {"opening_hours": "08:00-18:00", "chamber": [{"lockage": "20m"}]}
PLACES = [BERLIN, pytz.timezone("Europe/Berlin"), dateutil.tz.gettz("Europe/Berlin")]
OFFSETS = [
    timezone(timedelta(hours=2), "CEST"),
    timezone(timedelta(hours=2), "CET"),
    timezone(timedelta(hours=-3, minutes=-30)),
    pytz.FixedOffset(120),
    pytz.utc,
    dateutil.tz.tzoffset("EST", 7200),
    dateutil.tz.tzutc(),
]


def mornings(zone):
    """When the lock opens, before and after the clocks change."""
    return pandas.to_datetime(["2026-03-28 08:00", "2026-03-30 08:00"]).tz_localize(zone)


@pytest.mark.parametrize("zone", PLACES + OFFSETS, ids=str)
@pytest.mark.parametrize(
    "make",
    [
        list,
        pandas.Index,
        pandas.Categorical,
        lambda at: list(at.to_pydatetime()),
        lambda at: pandas.DataFrame({"updated": at.tz_convert("Asia/Tokyo"), "arrival": at}),
        lambda at: pandas.DataFrame(index=at.rename("ETA")),
        lambda at: pandas.DataFrame({"date": at.normalize(), "arrival": at.time}),
    ],
)
def test_hours_and_results_follow_the_zone_of_the_arrivals(make, zone):
    plan = lockmaster.plan(make(mornings(zone)), DAYTIME)
    expected = [instant.isoformat() for instant in mornings(zone)]
    assert [start.isoformat() for start in plan.ships["start"]] == expected
    assert [start.isoformat() for start in plan.lockages["start"]] == expected


@pytest.mark.parametrize("zone", PLACES + OFFSETS, ids=str)
def test_a_zone_of_any_library_can_be_given(zone):
    by_keyword = lockmaster.plan(mornings(None), DAYTIME, time_zone=zone)
    assert by_keyword == lockmaster.plan(mornings(None), DAYTIME | {"time_zone": zone})
    assert by_keyword == lockmaster.plan(mornings(zone), DAYTIME)


def test_an_unread_column_gives_no_zone_and_the_lock_gives_its_own():
    log = pandas.DataFrame({"updated": mornings("Asia/Tokyo"), "arrival": mornings(None)})
    assert lockmaster.plan(log, DAYTIME).ships["start"].dt.tz is None
    plan = lockmaster.plan(log, DAYTIME | {"time_zone": "Europe/Berlin"})
    assert plan.ships["start"].dt.tz == plan.lockages["start"].dt.tz == BERLIN
    plan = lockmaster.plan(mornings(BERLIN).tz_convert(UTC), DAYTIME | {"time_zone": "Europe/Berlin"})
    assert plan.ships["start"].dt.tz == UTC and plan.summary.total_wait == timedelta(0)


@pytest.mark.parametrize("zoned", [["arrival"], ["start", "end"], ["arrival", "end"]])
def test_times_without_a_zone_are_on_the_clock_of_the_others(zoned):
    at = pandas.date_range("2026-01-12 06:00", periods=12, freq="h")
    log = pandas.DataFrame({"arrival": at, "start": at + timedelta(minutes=10), "end": at + timedelta(minutes=45)})
    log = log.assign(**{name: log[name].dt.tz_localize(BERLIN) for name in zoned})
    assert lockmaster.fit(log).recorded.mean_delay == timedelta(minutes=10)


def locked(dispatcher, arrivals):
    for key, arrival in enumerate(arrivals):
        dispatcher.announce(key, arrival, work=float("nan"), class_=pandas.NA)
    return [lockage.start.isoformat() for lockage in dispatcher.finish()]


@pytest.mark.parametrize("zone", PLACES + OFFSETS, ids=str)
def test_the_dispatcher_follows_the_zone_of_its_datetimes(zone):
    assert locked(lockmaster.Dispatcher(DAYTIME, "1h"), mornings(zone)) == [at.isoformat() for at in mornings(zone)]


def test_the_zone_of_the_lock_comes_before_that_of_a_datetime(tmp_path):
    path = tmp_path / "lock.toml"
    path.write_text('time_zone = "Europe/Berlin"\nopening_hours = "08:00-18:00"\n[[chamber]]\nlockage = "20m"\n')
    dispatchers = [lockmaster.Dispatcher(path, "1h"), lockmaster.Dispatcher(DAYTIME, "1h", time_zone=BERLIN)]
    path.unlink()
    arrivals = mornings(BERLIN).tz_convert("America/Chicago")
    for dispatcher in dispatchers:
        assert locked(dispatcher, arrivals) == [at.isoformat() for at in arrivals]


def test_the_first_zone_keeps_earlier_events_and_a_refused_one_changes_nothing():
    dispatcher = lockmaster.Dispatcher({"opening_hours": "08:00-18:00", "chamber": [{"lockage": "20m"}] * 2}, "1h")
    dispatcher.close(1)
    with pytest.raises(lockmaster.InputError):
        dispatcher.announce("Alba", mornings("Asia/Tokyo")[0], work=-1)
    dispatcher.announce("Alba", mornings(BERLIN)[1])
    assert [(lockage.chamber, lockage.start) for lockage in dispatcher.finish()] == [("2", mornings(BERLIN)[1])]


def test_the_dispatcher_tells_when_offsets_change_without_a_zone():
    arrivals = [datetime.fromisoformat(at.isoformat()) for at in mornings(BERLIN)]
    with pytest.warns(lockmaster.Notice, match="time_zone") as notices:
        locked(lockmaster.Dispatcher(DAYTIME, "1h"), arrivals)
    assert notices[0].filename == __file__
