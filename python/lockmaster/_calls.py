"""Arguments as the command's flags and inputs."""

import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import tzinfo
from typing import Any, Literal, TypedDict, TypeVar

from . import _native, _traffic
from ._answers import Answer
from ._columns import Column
from ._errors import InputError, Notice, with_keywords
from ._results import Fit, Result
from ._values import Duration, plain, text, toml_keys

#: A pandas or polars frame, a file's path, or a list of arrivals.
Traffic = Any
#: A file's path or its text, a dict with its keys, a list of lockage times, or a fit.
Lock = str | os.PathLike[str] | Mapping[str, Any] | Sequence[Duration] | Fit
#: True prints how far it has come. A function hears how much is done, and of how much.
Progress = bool | Callable[[int, int], object]
Policy = Literal["lookahead", "no-wait", "fcfs", "hold", "keeper"]
Objective = Literal["wait", "passage"]
R = TypeVar("R", bound=Result)


class Timing(TypedDict, total=False):
    """The flags on time."""

    time_unit: str
    time_zone: str | tzinfo
    date_order: str


class Reading(Timing, total=False):
    """The flags on reading the traffic. `column` maps fields to headings."""

    column: Mapping[str, str] | str | Sequence[str]
    ignore_direction: bool
    up: str | Sequence[str]
    sheet: str | int
    site: str | int
    encoding: str
    decimal: str
    midnight: str
    skip_bad_rows: bool


class Working(Reading, total=False):
    """Those, and the flags on long work."""

    time_limit: Duration
    threads: int


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _print_progress(done: int, total: int) -> None:
    print(f"\r{done:,} of {total:,}", end="", file=sys.stderr, flush=True)


class Call:
    """A command under construction. `others` are keywords that `known` must list."""

    def __init__(self, command: str, known: Any, others: Mapping[str, object], **flags: object) -> None:
        for name in others.keys() - known.__optional_keys__:
            raise TypeError(f"{command}() got an unexpected keyword argument {name!r}")
        self.arguments = [command]
        self.files: list[tuple[str, str]] = []
        self.frame: tuple[str, list[Column]] | None = None
        self.given = _traffic.Given()
        for name, value in (flags | dict(others)).items():
            if value is not None and plain(value) is not False:
                self._flag(name, plain(value))

    def _flag(self, name: str, value: Any) -> None:
        flag = "--" + name.replace("_", "-")
        if isinstance(value, Mapping):
            value = [f"{text(key)}{'=' if name == 'column' else ':'}{text(it)}" for key, it in value.items()]
        value = "all" if name == "lookahead" and isinstance(value, float) and value == math.inf else value
        values = value if _is_list(value) else [value]
        self.arguments += [flag if it is True else f"{flag}={text(it)}" for it in values]

    def file(self, flag: str, name: str, content: str) -> None:
        self.arguments.append(f"--{flag}={name}")
        self.files.append((name, content))

    def lock(self, lock: Any, name: str = "lock") -> "Call":
        if isinstance(lock, Fit):
            lock = lock.lock
        if isinstance(lock, Mapping):
            self.file("lock", name, "\n".join(toml_keys(plain(lock))))
        elif isinstance(lock, str) and "\n" in lock:
            self.file("lock", name, lock)
        elif isinstance(lock, str | os.PathLike):
            self.arguments.append(f"--lock={os.fspath(lock)}")
        elif _is_list(lock):
            self.arguments.append("--chambers=" + ",".join(map(text, lock)))
        else:
            raise InputError(f"a lock is a file's path, a dict or a list of lockage times like [20], not {lock!r}")
        return self

    def locks(self, locks: Any) -> "Call":
        """One lock, or a list of them."""

        def is_lock(it: object) -> bool:
            if isinstance(it, str):
                return it.endswith(".toml") or "\n" in it
            return _is_list(it) or isinstance(it, Mapping | os.PathLike)

        if not isinstance(locks, list | tuple) or not any(map(is_lock, locks)):
            return self.lock(locks)
        for number, lock in enumerate(locks, 1):
            self.lock(lock, f"lock {number}")
        return self

    def traffic(self, traffic: Traffic) -> "Call":
        """It comes last."""
        if isinstance(traffic, str | os.PathLike):
            self.arguments += ["--", os.fspath(traffic)]
        else:
            columns, self.given = _traffic.read(traffic)
            self.frame = ("the traffic", columns)
            self.arguments += ["--", self.frame[0]]
        return self

    def reply(self, progress: Progress = False, depth: int = 3) -> _native.Reply:
        try:
            watch = _print_progress if progress is True else progress or None
            reply = _native.run(self.arguments, self.files, self.frame, watch)
        except UnicodeEncodeError as error:
            raise InputError(f"{error.object!r} is not valid Unicode; decode it with the right encoding") from None
        finally:
            if progress is True:
                print(file=sys.stderr)
        for notice in reply.notices():
            warnings.warn(with_keywords(notice), Notice, stacklevel=depth)
        return reply

    def run(self, result: type[R], progress: Progress = False) -> R:
        return result(Answer(self.reply(progress, 4)), self.given)
