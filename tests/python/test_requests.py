"""Keywords going into the engine's requests, and what comes back in their words."""

import doctest
import importlib.metadata
import inspect
import subprocess
import sys
import tomllib
from collections.abc import Mapping
from datetime import timedelta
from decimal import Decimal
from pathlib import Path
from typing import get_args

import lockmaster
import pytest

FUNCTIONS = [function for name in lockmaster.__all__ if inspect.isfunction(function := getattr(lockmaster, name))]
MORNING = "examples/morning.csv"


def keywords_of(function):
    parameters = inspect.signature(function).parameters
    shared = get_args(parameters["others"].annotation)[0]
    return [name for name in parameters if name != "others"] + list(shared.__annotations__)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_function_describes_each_parameter_and_its_example_runs(function):
    assert [name for name in keywords_of(function) if f" {name}: " not in function.__doc__] == []
    examples = doctest.DocTestParser().get_doctest(function.__doc__, {"lockmaster": lockmaster}, "", None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert failed == 0 and tried > 0


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_keyword_reaches_the_request_and_is_named_if_its_value_is_bad(function):
    given = {"traffic": [0], "log": [0], "lock": [20], "plan": [], "lookahead": 5}
    given = {name: value for name, value in given.items() if name in keywords_of(function)}
    for name in set(keywords_of(function)) - {"traffic", "log", "lock", "plan", "progress", "library"}:
        # Any one text is a name of something, but two are too many, and no weight is a word.
        value = {"up": "\ud800", "class_": "tow:heavy"}.get(name, ["?", "!"])
        with pytest.raises(lockmaster.InputError, match="Unicode" if name == "up" else f"for `{name}`"):
            function(**given | {name: value})


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lockmaster.plan([0], ["20m"]), "`time_unit=`"),
        (lambda: lockmaster.plan(["0", "`--x`"], [20]), '`skip_bad_rows=True` would leave out.*\n.*"`--x`"'),
        (lambda: lockmaster.plan({"Bob's": ["08:00"]}, ["20m"]), r"`column=\{'arrival': 'Bob\\'s'\}`"),
        (lambda: lockmaster.plan(MORNING, ["20m"], lookahead=5), '^lookahead: "5"'),
        (lambda: lockmaster.plan([0], [20], policy="hold"), "`policy='hold'` needs a time; give `hold='5m'`"),
        (lambda: lockmaster.fit([0]), r"`column=\{'start': 'NAME', 'end': 'NAME'\}`"),
        (lambda: lockmaster.generate("examples/town.toml", class_="raft"), '^class_: "raft"'),
        (lambda: lockmaster.generate([20], rate=1, load=1), "`rate=` and `load=`"),
        (lambda: lockmaster.Dispatcher([20], None), "`lookahead` needs a value"),
    ],
)
def test_errors_spell_settings_as_keywords(call, words):
    with pytest.raises(lockmaster.InputError, match=words):
        call()


def test_notices_spell_settings_as_keywords():
    with pytest.warns(lockmaster.Notice, match="`standby=True` does nothing.*`lookahead='30m'`"):
        lockmaster.plan([0], [20], standby=True)
    with pytest.warns(lockmaster.Notice, match="`policy='lookahead'` carries on"):
        lockmaster.plan([0, 0, 0], [20, 45], policy="no-wait")


def test_a_dict_is_a_lock_whatever_its_texts_hold():
    for name in ['a "b" \\ c', "'''", "line\nbreak", "\x7f", "5", "é🚢"]:
        lock = {"name": name, "approach": None, "chamber": ({"lockage": Decimal("123456789012.000001")},)}
        assert lockmaster.compare([0], lock, lookahead=0).to_dict()["runs"][0]["lock"] == name
    assert ",123456789012.000001," in lockmaster.plan([0], lock)._content("csv").decode()
    log = [{"arrival": 100 * ship, "start": 100 * ship, "end": 100 * ship + 20} for ship in range(12)]
    fitted = lockmaster.fit(log, {"overtakes": 2, "chamber": [{"lockage": 20.5}]})
    keys = tomllib.loads(fitted.lock)
    assert (keys["overtakes"], keys["chamber"][0]["lockage"]) == (2, 20.5)


def test_locks_keep_their_order():
    locks = [["25m"], {"name": "B", "chamber": [{"lockage": "20m"}]}, ["30m"], Path("examples/canal.toml")]
    canal = tomllib.loads(locks[-1].read_text())["name"]
    findings = lockmaster.compare(MORNING, locks, lookahead="0").findings
    assert [finding.lock for finding in findings] == ["25m", "B", "30m", canal]
    assert list(lockmaster.capacity(MORNING, locks, growth=1).runs["lock"]) == ["25m", "B", "30m", canal]


def test_adversary_is_its_command(command):
    found = lockmaster.adversary(["20m", "30m"], "1h")
    assert found and found.to_dict() == command("adversary --chambers 20m,30m --lookahead 1h")
    waits = [lockmaster.plan(ships, ["20m", "30m"], lookahead="1h").summary.total_wait for ships in found.traffic]
    assert max(waits) > timedelta(0) and "<svg" in found._repr_html_()
    trap = lockmaster.adversary([20, 45], 10, ratio=2.5)
    assert trap.to_dict() == command("adversary --chambers 20,45 --lookahead 10 --ratio 3")
    with pytest.warns(lockmaster.Notice, match="no such traffic"):
        none = lockmaster.adversary([20, 45], 40)
    assert not none and none.traffic == [] and "is enough" in str(none)


def test_the_version_is_that_of_the_package():
    assert lockmaster.__version__ == importlib.metadata.version("lockmaster")


def leaves(value, path=""):
    if hasattr(value, "to_dict") and not isinstance(value, Mapping):
        value = value.to_dict("records")
    if isinstance(value, Mapping):
        return [leaf for name, member in value.items() for leaf in leaves(member, f"{path}.{name}")]
    if isinstance(value, list):
        return [leaf for item in value for leaf in leaves(item, path)]
    return [(path, value)]


def test_whatever_grows_with_the_times_is_no_bare_number():
    def results(minute):
        ships = [f"2026-01-05 00:{arrival * minute:02}" for arrival in (0, 1, 2, 2, 9)]
        lock, slow = [timedelta(minutes=4 * minute), timedelta(minutes=9 * minute)], [timedelta(minutes=3 * minute)]
        plan = lockmaster.plan(ships, lock, lookahead=lock[0], explain=True)
        return {
            "plan": [plan, plan.lockages],
            "verify": lockmaster.verify(ships, lock, plan),
            "check": lockmaster.check(ships[:2], lock),
            "select": lockmaster.select(ships, lock),
            "advise": lockmaster.advise(lock),
            "compare": lockmaster.compare(
                ships, {"chamber": [{"lockage": slow[0], "max_ships": 2}]}, eta_error=lock[0]
            ),
            "capacity": lockmaster.capacity(ships, lock, growth=1, norm=lock[0]),
        }

    def totals(minute):
        sums = {}
        for path, value in leaves(results(minute)):
            if isinstance(value, int | float) and value > 0:
                sums[path] = sums.get(path, 0) + value
        return sums

    quick, slow = totals(1), totals(6)
    assert len(quick) > 30 and [path for path in quick if slow[path] > 3 * quick[path]] == []


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="it looks for the working thread in /proc")
@pytest.mark.parametrize(
    "call",
    [
        "plan(ships, lock, effort=10000)",
        "plan(ships, lock, lookahead=200, explain=True)",
        "select(ships.drop(columns='direction'), [90, 97, 101, 103, 107, 109, 113, 127], effort=10000)",
        "compare(ships, lock, effort=10000)",
        "capacity(ships, lock, growth=range(1, 100), policy='lookahead', lookahead=2000)",
    ],
)
def test_after_ctrl_c_the_work_stops(call):
    """Each call is long work. The tests of the Rust library cancel the quicker commands too."""
    program = f"""
import contextlib, os, signal, threading, time
from pathlib import Path
from lockmaster import *

def is_working():
    for thread in os.listdir("/proc/self/task"):
        with contextlib.suppress(OSError):
            if Path("/proc/self/task", thread, "comm").read_text() == "lockmaster\\n":
                return True
    return False

def wait_until(condition):
    while not condition():
        time.sleep(0.01)

def interrupt():
    wait_until(is_working)
    time.sleep(0.2)
    os.kill(os.getpid(), signal.SIGINT)

lock = {{"chamber": [{{"lockage": 20 + at, "max_ships": 4}} for at in range(6)]}}
ships = generate(lock, ships=20000, load=0.9, up_share=0.5, work=[1, 2, 3])
wait_until(lambda: not is_working())
threading.Thread(target=interrupt).start()
try:
    {call}
except KeyboardInterrupt:
    wait_until(lambda: not is_working())
    print("stopped")
"""
    done = subprocess.run([sys.executable, "-W", "ignore", "-c", program], capture_output=True, timeout=300, check=True)
    assert (done.stdout, done.stderr) == (b"stopped\n", b"")
