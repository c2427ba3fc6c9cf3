"""The arguments of a call, as the engine's request takes them."""

import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple, Self, TypeVar

from . import _native, _traffic
from ._answers import Answer
from ._errors import InputError, Notice
from ._results import Fit, Result
from ._values import Duration, plain, text

#: A pandas or polars frame, a file's path, or a list of arrivals.
Traffic = Any
#: A file's path or its text, a dict with its keys, a list of lockage times, or a fit.
Lock = str | os.PathLike[str] | Mapping[str, Any] | Sequence[Duration] | Fit
#: True prints how far it has come. A function hears how much is done, and of how much.
Progress = bool | Callable[[int, int], object]
Policy = Literal["lookahead", "no-wait", "fcfs", "hold", "keeper"]
Objective = Literal["wait", "passage"]
R = TypeVar("R", bound=Result)


class Input(NamedTuple):
    """Traffic, a lock or a plan."""

    #: What `content` is: a file's path, its text, a dict with a lock's keys, a list of columns, or lockage times.
    kind: Literal["path", "text", "keys", "columns", "lockages"]
    #: What messages call it, unless it has a path.
    name: str
    content: Any


class Request:
    """A command with its arguments. `others` are the keywords that `known` must list.

    The engine reads its `settings`, `inputs` and `locks`. It parses each value as the type of the field that it fills.
    """

    def __init__(self, command: str, known: Any, others: Mapping[str, object], **settings: object) -> None:
        for name in others.keys() - known.__optional_keys__:
            raise TypeError(f"{command}() got an unexpected keyword argument {name!r}")
        self._command = command
        self._given = _traffic.Given()
        self.settings = {name: _items(name, plain(value)) for name, value in (settings | dict(others)).items()}
        self.inputs: dict[str, Input] = {}
        self.locks: list[Input] = []

    def with_lock(self, lock: Any, name: str = "lock") -> Self:
        if isinstance(lock, Fit):
            lock = lock.lock
        if isinstance(lock, Mapping):
            self.locks.append(Input("keys", name, plain(lock)))
        elif isinstance(lock, str) and "\n" in lock:
            self.locks.append(Input("text", name, lock))
        elif isinstance(lock, str | os.PathLike):
            self.locks.append(Input("path", name, lock))
        elif is_list(lock):
            self.locks.append(Input("lockages", name, [text(lockage) for lockage in lock]))
        else:
            raise InputError(f"a lock is a file's path, a dict or a list of lockage times like [20], not {lock!r}")
        return self

    def with_locks(self, locks: Any) -> Self:
        """One lock, or a list of them."""
        if not isinstance(locks, list | tuple) or not any(map(_is_whole_lock, locks)):
            return self.with_lock(locks)
        for number, lock in enumerate(locks, 1):
            self.with_lock(lock, f"lock {number}")
        return self

    def with_traffic(self, traffic: Traffic) -> Self:
        if isinstance(traffic, str | os.PathLike):
            self.inputs["traffic"] = Input("path", "the traffic", traffic)
        else:
            columns, self._given = _traffic.read(traffic)
            self.inputs["traffic"] = Input("columns", "the traffic", columns)
        return self

    def run(self, result: type[R], progress: Progress = False) -> R:
        return result(self.answer(progress, stacklevel=4), self._given)

    def answer(self, progress: Progress = False, stacklevel: int = 3) -> Answer:
        """Notices become warnings, at the line that called the command's function."""
        try:
            with _refusing_broken_text():
                response = _native.run(self._command, self, _print_progress if progress is True else progress or None)
        finally:
            if progress is True:
                print(file=sys.stderr)
        for notice in response.notices():
            warnings.warn(notice, Notice, stacklevel=stacklevel)
        return Answer(response)

    def converse(self) -> _native.Conversation:
        with _refusing_broken_text():
            return _native.Conversation(self)


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _is_whole_lock(value: object) -> bool:
    """Whether an item of a list is a lock, and not one chamber's lockage time."""
    if isinstance(value, str):
        return value.endswith(".toml") or "\n" in value
    return is_list(value) or isinstance(value, Mapping | os.PathLike)


def _items(name: str, value: Any) -> list[str] | list[tuple[str, str]]:
    """The values of a keyword as texts, or as pairs for a dict. With none, the setting keeps its default."""
    if value is None or value is False:
        return []
    if isinstance(value, Mapping):
        return [(_valid_text(key), _valid_text(member)) for key, member in value.items()]
    if name == "lookahead" and isinstance(value, float) and value == math.inf:
        return ["all"]
    return [_valid_text(item) for item in (value if is_list(value) else [value])]


def _valid_text(value: object) -> str:
    with _refusing_broken_text():
        return text(value).encode().decode()


@contextmanager
def _refusing_broken_text() -> Iterator[None]:
    try:
        yield
    except UnicodeEncodeError as error:
        raise InputError(f"{error.object!r} is not valid Unicode; decode it with the right encoding") from None


def _print_progress(done: int, total: int) -> None:
    print(f"\r{done:,} of {total:,}", end="", file=sys.stderr, flush=True)
