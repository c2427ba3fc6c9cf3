"""Values of every kind going in, bad ones included."""

import os
import signal
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import lockmaster
import narwhals as nw
import pytest


def test_a_zone_keeps_its_instants_across_a_clock_change(frames):
    instants = [datetime(2026, 10, 25, hour, 30, tzinfo=UTC) for hour in (0, 1)]
    log = nw.from_native(frames.DataFrame({"arrival": instants}))
    log = log.with_columns(nw.col("arrival").dt.convert_time_zone("Europe/Berlin")).to_native()
    plan = lockmaster.plan(log, {"chamber": [{"lockage": timedelta(minutes=70)}]})
    ships = nw.from_native(plan.ships)
    assert ships["start"].dtype.time_zone == "Europe/Berlin"
    assert [it.astimezone(UTC) for it in ships["arrival"].to_list()] == instants
    assert plan.summary.total_wait == timedelta(minutes=10)
    assert nw.from_native(plan.lockages)["end"][0].utcoffset() == ZoneInfo("Europe/Berlin").utcoffset(
        datetime(2026, 12, 1)
    )


@pytest.mark.parametrize("dtype", [nw.Float64, nw.Float32])
def test_floats_are_the_decimals_that_they_print_as(frames, dtype):
    log = nw.from_native(frames.DataFrame({"arrival": [100.1, 100.3]})).select(nw.all().cast(dtype)).to_native()
    assert list(lockmaster.check(log, [0.2]).plan.ships["end"]) == [100.3, 100.5]


def test_integers_stay_integers(frames):
    plan = lockmaster.plan(frames.DataFrame({"arrival": [0, 5]}), [20])
    assert all(nw.from_native(plan.ships)[name].dtype == nw.Int64 for name in ("arrival", "start", "wait"))
    assert type(plan.summary.total_wait) is int
    assert len(lockmaster.plan([], [20]).ships) == 0
    best = lockmaster.select(frames.DataFrame({"arrival": [0, 5]}), [20], lookahead=float("inf"))
    assert best.status == "optimal" and nw.from_native(best.ships)["start"].dtype == nw.Int64


@pytest.mark.parametrize("cells", [[0.0, float("nan")], [datetime(2026, 1, 5), None], ["0", "soon"], [0, None]])
def test_a_bad_cell_is_named_by_row_and_column(frames, cells):
    with pytest.raises(lockmaster.InputError) as refused:
        lockmaster.plan(frames.DataFrame({"ETA": cells}), ["20m"] if isinstance(cells[0], datetime) else [20])
    assert (refused.value.row, refused.value.column) == (1, "ETA")


@pytest.mark.parametrize(
    ("arguments", "keywords", "words"),
    [
        (([0], {"chamber": [{"lockage": 20, "max_shps": 2}]}), {}, "max_ships"),
        (([0], [20]), {"policy": "best"}, "`policy`"),
        (([0], [20]), {"hold": 5}, "policy='keeper'"),
        (([0], [20]), {"lookahead": float("nan")}, "lookahead"),
        (([0], 20), {}, "a lock is"),
        ((7, [20]), {}, "traffic is"),
        (([{"arrival": 0, "name": "\ud800"}], [20]), {}, "Unicode"),
        (([0], [20]), {"column": {"release": "arrival"}}, "for `column`"),
        (([(0, 2)], [20]), {}, "a dict like"),
        (([0], [0]), {}, "^the lock: "),
        (([10**30], [20]), {}, "limit"),
        (("no such.csv", [20]), {}, "cannot be read"),
    ],
)
def test_other_bad_input_is_refused_in_words(arguments, keywords, words):
    with pytest.raises(lockmaster.InputError, match=words):
        lockmaster.plan(*arguments, **keywords)


def test_notices_are_warnings_and_progress_is_heard(frames):
    heard = []
    with pytest.warns(lockmaster.Notice, match="arrival from") as notices:
        lockmaster.plan(frames.DataFrame({"ETA": [0, 1, 2]}), [9, 9, 9], progress=lambda *it: heard.append(it))
    assert notices[0].filename == __file__ and heard[-1] == (3, 3)
    with pytest.raises(TypeError, match="look_ahead"):
        lockmaster.plan([0], [20], look_ahead=5)


def test_ctrl_c_ends_long_work():
    program = """
import lockmaster, threading
lock = {"chamber": [{"lockage": 20 + at, "max_ships": 4} for at in range(6)]}
ships = lockmaster.generate(lock, ships=3000, load=0.8, up_share=0.5)
threading.Timer(0.5, print, ["another thread runs"], {"flush": True}).start()
lockmaster.plan(ships, lock, effort=1000)
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline() == b"another thread runs\n"
            os.kill(process.pid, signal.SIGINT)
            assert b"KeyboardInterrupt" in process.communicate(timeout=60)[1]
        finally:
            process.kill()


def test_it_needs_neither_frame_library():
    program = """
import sys
sys.modules.update(pandas=None, polars=None, numpy=None)
import lockmaster
assert [it.wait for it in lockmaster.plan([0, 5], [20]).ships] == [0, 15]
assert [it.end for it in lockmaster.select([0, 5], [20]).ships] == [20, None]
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_polars_needs_no_numpy():
    program = """
import sys
sys.modules.update(pandas=None, numpy=None)
import lockmaster
for rate, lock in [("1/h", ["20m"]), ("1/60", [20]), (0.1, [2.5])]:
    ships = lockmaster.generate(ships=200, rate=rate)
    assert lockmaster.plan(ships, lock).ships["arrival"].equals(ships["arrival"])
"""
    subprocess.run([sys.executable, "-c", program], check=True)
