"""Results: their types, their copies, and the caller's columns in them."""

import copy
import inspect
import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

import lockmaster
import narwhals
import pandas
import polars
import pyarrow
import pytest
from lockmaster import _records

EXTENSIONS = ["txt", "TEXT", "table", "json", "csv", "xlsx", "html", "htm", "svg", "dot", "gv", "toml", "pdf"]


def log_with_a_standstill():
    arrivals = pandas.date_range("2026-01-12 06:00", periods=200, freq="h", tz="Europe/Berlin")
    starts = [max(at, arrivals[120] + timedelta(minutes=20 * (row - 100))) for row, at in enumerate(arrivals)]
    starts[:100] = arrivals[:100]
    log = pandas.DataFrame({"arrival": arrivals, "start": starts})
    return log.assign(end=log["start"] + timedelta(minutes=20))


@cache
def results():
    """Between them, they have every member that a result can have."""
    too_small = {"chamber": [{"lockage": 20, "max_size": 1}]}
    sized = [{"arrival": 0, "size": 5}, {"arrival": 9, "size": 1}]
    log = "examples/river-log.csv"
    fitted = lockmaster.fit(log)
    return [
        lockmaster.plan(polars.read_csv("examples/town-day.csv"), "examples/town.toml", policy="keeper"),
        lockmaster.plan(pandas.DataFrame({"arrival": [0, 5], "flag": ["NL", "DE"]}), [20]),
        lockmaster.plan([0, 1, 2], [20, 45], policy="no-wait", lookahead=0),
        lockmaster.check([0, 20], [20]),
        lockmaster.check([0, 20], [20]).plan,
        lockmaster.check([0, 5, 10], [20, 45], all=True),
        lockmaster.verify([5], [20], [{"chamber": "1", "start": 0, "end": 20, "ships": [1]}]),
        lockmaster.verify([5], [20], []),
        lockmaster.verify([5], [20], lockmaster.plan([5], [20])),
        lockmaster.advise(["20m", "45m"]),
        lockmaster.advise([20, 30, 45]),
        lockmaster.adversary(["20m", "30m"], "1h"),
        lockmaster.select([0, 5, 20], [20], explain=True),
        lockmaster.select([0, 5, 20], [20], lookahead=0),
        fitted,
        lockmaster.fit(log_with_a_standstill()),
        lockmaster.compare(pandas.read_csv(log).head(60), fitted, lookahead=["0"], effort=0.01),
        lockmaster.compare(sized, [[20], too_small], lookahead=[0]),
        lockmaster.capacity("examples/tows.csv", "examples/tows.toml", growth=[1], policy="keeper"),
    ]


def live_lockages():
    lock = {"chamber": [{"lockage": lockage, "length": 100, "width": 12, "max_ships": 2} for lockage in ("20m", "45m")]}
    dispatcher = lockmaster.Dispatcher(lock, "1h", explain=True)
    for key, arrival in enumerate(["08:00", "08:05", "08:10", "09:30"]):
        dispatcher.announce(key, arrival, length=60, beam=10, direction="up")
    return dispatcher.finish()


def declared_members(owner):
    """Annotations, and the properties that stand for members of the JSON."""
    members = {name: hint for name, hint in get_type_hints(owner, include_extras=True).items() if name[0] != "_"}
    if owner is _records.Gap:
        members["from"] = get_type_hints(owner.from_.fget)["return"]
    if owner is lockmaster.Check:
        members["conflict"] = _records.Sometimes[get_type_hints(owner.conflict.fget)["return"]]
        members["plan"] = _records.Sometimes[Any]
    if owner in (_records.Lockage, _records.Reason):
        members["keys"] = list[Any]
    return members


def has_type(value, hint, seen):
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return has_type(value, parts[0], seen)
    if origin in (Union, UnionType):
        return any(has_type(value, part, seen) for part in parts)
    if origin is Literal:
        return value in parts
    if origin is list:
        return isinstance(value, list) and all(has_type(item, parts[0], seen) for item in value)
    if hint in (bool, int, float, str, NoneType, datetime, timedelta):
        return type(value) is hint or (hint is float and type(value) is int)
    if hint is not Any and isinstance(value, hint):
        check_members(value, seen)
        return True
    return hint is Any


def check_members(record, seen):
    owner = type(record)
    is_by_name = owner is _records.MeasuresByName
    declared = dict.fromkeys(record, _records.Measures) if is_by_name else declared_members(owner)
    required = {name for name, hint in declared.items() if get_origin(hint) is not Annotated}
    assert required <= set(record) <= set(declared), owner
    for name, value in record.items():
        assert has_type(value, declared[name], seen), (owner, name, value)
        seen.add((owner, name))


def test_the_declared_types_are_those_of_the_json():
    seen = set()
    for record in results() + live_lockages():
        check_members(record, seen)
    classes = [owner for owner in vars(_records).values() if inspect.isclass(owner) and owner is not lockmaster.Record]
    classes = [owner for owner in classes if issubclass(owner, lockmaster.Record)]
    classes += {type(result) for result in results() if type(result).__name__ in lockmaster.__all__}
    assert {(owner, name) for owner in classes for name in declared_members(owner)} - seen == set()


def test_mypy_knows_every_member(tmp_path):
    right = [
        "plan.summary.total_wait",
        "plan.summary.chambers[0].busy_share + 1",
        "plan.summary.by_direction.up.ships + plan.summary.by_class['ferry'].ships",
        "plan['summary']['anything'], dict(plan.summary), plan.ships['start']",
        "lockmaster.fit('log.csv').held_out[0].model.mean_delay",
        "dict(lockmaster.Dispatcher([20], 0).finish()[0])",
    ]
    wrong = [
        "plan.summary.total_wiat",
        "plan.sumary",
        "plan.summary.by_class['ferry'].shps",
        "plan.summary.chambers[0].name + 1",
        "lockmaster.fit('log.csv').held_out[0].model.mean",
        "lockmaster.Dispatcher([20], 0).finish()[0].begin",
    ]
    lines = ["import lockmaster", "plan = lockmaster.plan([0], [20])", *right, *wrong]
    (tmp_path / "program.py").write_text("\n".join(lines))
    line = [sys.executable, "-m", "mypy", "--strict", "--no-site-packages", "--ignore-missing-imports", "program.py"]
    (tmp_path / "lockmaster").symlink_to(lockmaster.__path__[0])
    report = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    errors = [error for error in report.splitlines() if error.startswith("program.py") and ": error:" in error]
    assert [lines[int(error.split(":")[1]) - 1] for error in errors] == wrong, report


def test_a_member_is_still_a_record_and_a_mapping():
    plan = lockmaster.plan([0, 5], [20])
    summary = plan.summary
    assert isinstance(summary, lockmaster.Record) and summary is plan["summary"] is dict(plan)["summary"]
    assert summary == plan.to_dict()["summary"] == {**summary} == lockmaster.Record(dict(summary))
    assert list(summary.keys()) == list(summary) and "total_wait" in dir(summary)
    assert not hasattr(plan, "stopped") and plan.get("stopped") is None
    assert list(pandas.DataFrame(summary.chambers)["name"]) == ["1"]


def saved(result, path):
    try:
        result.save(path)
    except lockmaster.InputError as error:
        return str(error)
    # A workbook holds the time at which it was written.
    return path.read_bytes()[:2] if path.suffix == ".xlsx" else path.read_bytes()


def pickled(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickled, lambda value: pickled(pickled(value))])
def test_a_copy_can_do_all_that_the_result_can(duplicate, tmp_path):
    for result in results():
        twin = duplicate(result)
        assert type(twin) is type(result) and twin == result and bool(twin) == bool(result)
        assert (str(twin), repr(twin), twin._repr_html_()) == (str(result), repr(result), result._repr_html_())
        for name in [*result, "ships", "lockages", "plan"]:
            ours, theirs = getattr(twin, name, None), getattr(result, name, None)
            assert ours.equals(theirs) if hasattr(ours, "equals") else ours == theirs, name
        for extension in EXTENSIONS:
            assert saved(twin, tmp_path / f"twin.{extension}") == saved(result, tmp_path / f"own.{extension}")
    assert duplicate(live_lockages()) == live_lockages()


def test_a_deep_copy_has_its_own_frame():
    plan = pickled(lockmaster.plan([0, 5], [20]))
    twin = copy.deepcopy(plan)
    twin.ships.loc[0, "start"] = 99
    assert list(plan.ships["start"]) == [0, 20]


def test_results_errors_and_notices_cross_between_processes():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        plan, refusal = pool.submit(lockmaster.plan, [0, 5], [20]), pool.submit(lockmaster.plan, [0, "soon"], [20])
        assert list(plan.result().ships["wait"]) == [0, 15] and lockmaster.verify([0, 5], [20], plan.result())
        error = refusal.exception()
    assert (type(error), error.row, error.column) == (lockmaster.InputError, 1, "arrival") and "soon" in str(error)
    assert repr(pickled(lockmaster.Notice("a doubt"))) == "Notice('a doubt')"


def test_a_fit_is_true_if_it_fits():
    log = pandas.DataFrame({"arrival": range(0, 4000, 100)})
    delayed = log.assign(start=log["arrival"] + 60, end=log["arrival"] + 80)
    fits = [lockmaster.fit("examples/river-log.csv"), lockmaster.fit(delayed, {"approach": 0, "chamber": [{}]})]
    assert [(fit.fits, bool(fit)) for fit in fits] == [(True, True), (False, False)]


def column_of(frame, name):
    return narwhals.from_native(frame)[name].to_list()


@pytest.mark.parametrize("make", [pandas.DataFrame, polars.DataFrame, pyarrow.table, dict])
def test_ships_keep_the_further_columns_of_their_own_rows(make):
    flags = ["NL", "DE", "FR", "BE"]
    log = make({"ETA": ["2", "soon", "0", "1"], "flag": flags, "wait": flags})
    stopped = lockmaster.plan(log, [20, 45], skip_bad_rows=True, policy="no-wait", lookahead=0)
    assert stopped.status == "stopped" and column_of(stopped.ships, "flag") == ["FR", "BE"]
    for result in (lockmaster.plan(log, [1], skip_bad_rows=True), lockmaster.check(log, [1], skip_bad_rows=True).plan):
        assert column_of(result.ships, "flag") == ["NL", "FR", "BE"] and column_of(result.ships, "wait") == [0, 0, 0]
    assert column_of(lockmaster.select(log, [20], skip_bad_rows=True).ships, "ETA") == ["2", "0", "1"]


@pytest.mark.parametrize(
    ("index", "further", "expected"),
    [
        (pandas.Index([9, 9]), {}, {"index": [9, 9]}),
        (pandas.Index(["b", "a"], name="trip"), {}, {"trip": ["b", "a"]}),
        (pandas.Index([7, 3], name="number"), {}, {"number": [1, 2], "index": [7, 3]}),
        (pandas.Index([7, 3]), {"index": [1, 1]}, {"index": [1, 1], "level_0": [7, 3]}),
        (
            pandas.MultiIndex.from_arrays([[1, 2], [3, 4]], names=["trip", None]),
            {},
            {"trip": [1, 2], "level_0": [3, 4]},
        ),
    ],
)
def test_a_column_gives_the_callers_index(index, further, expected):
    ships = lockmaster.plan(pandas.DataFrame({"arrival": [5, 0], **further}, index=index), [20]).ships
    assert list(ships.index) == [0, 1] and {name: list(ships[name]) for name in expected} == expected


def test_the_default_index_becomes_a_column_only_if_rows_are_left_out():
    assert "index" not in lockmaster.plan(pandas.DataFrame({"arrival": [5, 0]}), [20]).ships
    assert list(lockmaster.plan(pandas.DataFrame({"arrival": [9, 5, 0]})[1:], [20]).ships["index"]) == [1, 2]
    with pytest.warns(lockmaster.Notice):
        plan = lockmaster.plan(pandas.DataFrame({"arrival": ["5", "?", "0"]}), [20], skip_bad_rows=True)
    assert list(plan.ships["index"]) == [0, 2]


def test_further_columns_keep_their_types_and_share_nothing_with_the_caller():
    log = pandas.DataFrame({"arrival": [0, 5], "flag": pandas.Categorical(["NL", "DE"]), 7: [1.5, 2.5]})
    plan = lockmaster.plan(log, [20])
    log.loc[0, 7] = 0
    assert plan.ships["flag"].dtype == log["flag"].dtype and list(plan.ships[7]) == [1.5, 2.5]
    plan.ships.loc[1, 7] = 9
    assert list(log[7]) == [0, 2.5]


def test_the_ships_of_a_plan_can_be_traffic_again():
    log = pandas.DataFrame({"ETA": range(0, 300, 15), "Start Time": range(5, 305, 15), "Vessel": "Alba"})
    plan = lockmaster.plan(log, [20])
    assert lockmaster.plan(plan.ships, [20]) == plan
    assert lockmaster.fit(plan.ships).recorded.mean_delay == plan.summary.mean_wait
