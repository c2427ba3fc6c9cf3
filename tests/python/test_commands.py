"""Each function gives the answers of its command."""

import json
from datetime import datetime, timedelta
from pathlib import Path

import lockmaster
import narwhals
import pytest

TOWS = "--lock examples/tows.toml"
CASES = [
    ("plan", "morning", ["20m", timedelta(minutes=45)], {"lookahead": "40m"}, "--chambers 20m,45m --lookahead 40m"),
    ("plan", "town-day", "examples/town.toml", {"explain": True}, "--lock examples/town.toml --explain"),
    ("check", "morning", ["20m", "45m"], {}, "--chambers 20m,45m"),
    ("check", "morning", ["30m"], {"all": True}, "--chambers 30m --all"),
    ("select", "bookings", ["20m", "45m"], {"column": {"weight": "fee"}}, "--chambers 20m,45m --column weight=fee"),
    (
        "compare",
        "morning",
        [["20m"], ["30m"]],
        {"lookahead": ["0", "1h"]},
        "--chambers 20m --chambers 30m --lookahead 0,1h",
    ),
    ("capacity", "tows", Path("examples/tows.toml"), {"growth": [1, 1.2]}, f"{TOWS} --growth 1,1.2"),
    ("fit", "river-log", None, {}, ""),
]


@pytest.mark.parametrize(("name", "log", "lock", "keywords", "flags"), CASES)
def test_a_frame_gets_the_answer_of_its_file(frames, command, name, log, lock, keywords, flags):
    result = getattr(lockmaster, name)(frames.read_csv(f"examples/{log}.csv"), lock, **keywords)
    ours, theirs = result.to_dict(), command(f"{name} examples/{log}.csv {flags}")
    if name == "fit":
        for it in (ours, theirs):
            it["lock"] = it["lock"].split("\n\n", 1)[1]
    assert json.dumps(ours).replace("the traffic", f"{log}.csv") == json.dumps(theirs).replace(
        "the traffic", f"{log}.csv"
    )
    assert len(dict(result)) > 1 and str(result) and repr(result) and "<svg" in result._repr_html_()


@pytest.mark.parametrize(("log", "lock"), [("town-day", "town"), ("ship-canal", "ship-canal")])
def test_the_frame_of_ships_has_the_members_of_the_json(frames, command, log, lock):
    plan = lockmaster.plan(frames.read_csv(f"examples/{log}.csv"), f"examples/{lock}.toml", policy="keeper")
    expected = command(f"plan examples/{log}.csv --lock examples/{lock}.toml --policy keeper")
    assert isinstance(plan.ships, frames.DataFrame) and len(plan.lockages) == len(expected["lockages"])
    assert plan.summary.total_wait == timedelta(seconds=expected["summary"]["total_wait"])
    for row, ship in zip(narwhals.from_native(plan.ships).rows(named=True), expected["ships"], strict=True):
        times = {name: datetime.fromisoformat(ship[name]) for name in ("arrival", "start", "end")}
        row = {name: None if str(it) == "nan" else it for name, it in row.items()}
        assert row == {"why": ""} | ship | times | {"wait": timedelta(seconds=ship["wait"])}


def test_verify_takes_a_plan_in_every_form(frames, command, tmp_path):
    log, lock = frames.read_csv("examples/ship-canal.csv"), "examples/ship-canal.toml"
    plan = lockmaster.plan(log, lock, policy="keeper")
    plan.save(tmp_path / "plan.json")
    expected = command(f"verify examples/ship-canal.csv --lock {lock} --plan {tmp_path}/plan.json")
    for form in (plan, tmp_path / "plan.json", plan.to_dict(), plan.lockages):
        assert lockmaster.verify(log, lock, form).to_dict() == expected
    verdict = lockmaster.verify([5], [20], [{"chamber": "1", "start": 0, "end": 20, "ships": [1]}])
    assert not verdict and verdict.violations[0].rule == "arrival"


def test_advise_and_generate(frames, command):
    advice = lockmaster.advise(["20m", "45m"])
    assert advice.to_dict() == command("advise --chambers 20m,45m") and isinstance(advice.lookahead, timedelta)
    ships = lockmaster.generate(ships=9, rate="1/60", up_share=0.5, size={2: 3, 15: 1}, library=frames.__name__)
    expected = command("generate --ships 9 --rate 1/60 --up-share 0.5 --size 2:3,15:1")
    assert narwhals.from_native(ships).rows(named=True) == expected


def test_the_dispatcher_starts_the_lockages_of_the_replay():
    arrivals = [0, 5, 10, 60, 62]
    dispatcher, started = lockmaster.Dispatcher([20, 45], lookahead=30), []
    for key, arrival in enumerate(arrivals, 1):
        started += dispatcher.advance(arrival - 30)
        dispatcher.announce(key, arrival)
        assert dispatcher.proposal.start >= arrival - 30
    with pytest.raises(lockmaster.InputError, match="never goes back"):
        dispatcher.advance(0)
    started += dispatcher.finish()
    replay = lockmaster.plan(arrivals, [20, 45], lookahead=30).to_dict()["lockages"]
    assert [(it.chamber, it.start, it.keys) for it in started] == [
        (it["chamber"], it["start"], it["ships"]) for it in replay
    ]
    assert dict(started[0])["keys"] == [1]


def test_a_reopening_ends_one_closure():
    dispatcher = lockmaster.Dispatcher([20], lookahead=60)
    dispatcher.advance(0)
    dispatcher.close(1)
    dispatcher.close(1, from_=45, until=150)
    dispatcher.advance(60)
    dispatcher.announce("A", 60)
    dispatcher.reopen(1)
    assert dispatcher.proposal.start == 150
    dispatcher.close(1, from_=50, until=100)
    with pytest.raises(lockmaster.InputError, match="from 45 until 150, and from 50 until 100"):
        dispatcher.reopen(1)
    dispatcher.reopen(1, from_=45)
    assert dispatcher.proposal.start == 100


@pytest.mark.parametrize("clock", [datetime(2026, 1, 5), None])
def test_a_selection_has_a_row_for_each_ship(frames, clock):
    unit, zero = (timedelta(minutes=1), clock) if clock else (1, 0)
    best = lockmaster.select(frames.DataFrame({"arrival": [zero, zero + unit, zero + 5 * unit]}), [5 * unit])
    ships = narwhals.from_native(best.ships)
    assert ships["accepted"].to_list() == [True, False, True] and best.rejected == [2]
    assert all(ships[name].is_null().to_list() == [False, True, False] for name in ("chamber", "start", "end"))
    assert ships["end"][2] == zero + 10 * unit


def test_saving_replaces_a_file_only_with_a_whole_one(tmp_path):
    fitted, path = lockmaster.fit("examples/river-log.csv"), tmp_path / "river.toml"
    fitted.save(path)
    with pytest.raises(lockmaster.InputError, match="no format"):
        lockmaster.plan("examples/river-log.csv", path, policy="keeper").save(path)
    assert path.read_text() == fitted.lock and list(tmp_path.iterdir()) == [path]
