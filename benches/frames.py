"""The Python package beside the command. It needs a release build of both, pandas and polars.

frames.py path/to/lockmaster
"""

import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import lockmaster
import pandas
import polars


def processor_time() -> float:
    """Of this process and its finished children. Unlike the clock, it leaves out other work on the machine."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def medians(rounds: int, jobs: list[Callable[[], object]]) -> list[float]:
    """The jobs take turns, so that a busy spell of the machine slows all alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, own in zip(jobs, times, strict=True):
            start = processor_time()
            result = job()
            own.append(processor_time() - start)
            del result
    return [statistics.median(own) for own in times]


@dataclass
class Case:
    ships: int
    rounds: int
    #: The member of the plan that is asked for.
    member: str
    has_names_and_dates: bool = False

    def __str__(self) -> str:
        return f"{self.ships}{' with names and dates' if self.has_names_and_dates else ''}, to `{self.member}`"

    @property
    def chambers(self) -> list[str]:
        return ["600s", "1500s"] if self.has_names_and_dates else ["600", "1500"]

    def write_log(self, command: str, log: Path) -> None:
        rate = "4/h" if self.has_names_and_dates else "1/900"
        line = [command, "generate", f"--ships={self.ships}", f"--rate={rate}", "--seed=101", "-o", str(log)]
        subprocess.run(line, check=True)
        if self.has_names_and_dates:
            name = polars.format("Ship {}", polars.int_range(polars.len()))
            polars.read_csv(log).with_columns(name=name).write_csv(log)

    def plan(self, traffic: Any) -> object:
        return lockmaster.plan(traffic, self.chambers)[self.member]


CASES = [
    Case(1_000_000, 15, "ships"),
    Case(1_000_000, 5, "ships", has_names_and_dates=True),
    Case(5, 301, "summary"),
    Case(5, 301, "ships"),
]


def main(command: str, log: Path) -> None:
    print("| Ships | The command | pandas | polars | Lists |\n|" + " --- |" * 5)
    for case in CASES:
        case.write_log(command, log)
        line = [command, "plan", str(log), f"--chambers={','.join(case.chambers)}", "--format=csv"]
        in_pandas = pandas.read_csv(log, parse_dates=["arrival"] if case.has_names_and_dates else None)
        in_polars = polars.read_csv(log, try_parse_dates=True)
        inputs = [in_pandas, in_polars, in_polars.to_dict(as_series=False)]
        whole = partial(subprocess.run, line, check=True, stdout=subprocess.DEVNULL)
        yardstick, *ours = medians(case.rounds, [whole, *(partial(case.plan, traffic) for traffic in inputs)])
        ratios = " | ".join(f"{own / yardstick:.2f}" for own in ours)
        print(f"| {case} | {1000 * yardstick:.1f} ms | {ratios} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder) / "log.csv")
