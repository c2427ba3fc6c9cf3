"""The Python package beside the command. It needs a release build of both, pandas and polars.

frames.py path/to/lockmaster
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import lockmaster
import pandas
import polars


def medians(rounds: int, jobs: list[Callable[[], object]]) -> list[float]:
    """The jobs take turns, so that a busy spell of the machine slows all alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, own in zip(jobs, times, strict=True):
            start = time.perf_counter()
            result = job()
            own.append(time.perf_counter() - start)
            del result
    return [statistics.median(own) for own in times]


def ships(traffic: Any) -> object:
    return lockmaster.plan(traffic, [600, 1500]).ships


def wait(traffic: Any) -> object:
    return lockmaster.plan(traffic, [600, 1500]).summary.total_wait


def main(command: str, log: Path) -> None:
    print("| Ships | The command | pandas | polars | A list |\n|" + " --- |" * 5)
    for count, rounds, job in [(1_000_000, 5, ships), (5, 301, wait), (5, 301, ships)]:
        subprocess.run([command, "generate", f"--ships={count}", "--rate=1/900", "--seed=101", "-o", log], check=True)
        line = [command, "plan", str(log), "--chambers=600,1500", "--format=csv"]
        inputs = [pandas.read_csv(log), polars.read_csv(log), polars.read_csv(log)["arrival"].to_list()]
        whole = partial(subprocess.run, line, check=True, stdout=subprocess.DEVNULL)
        yardstick, *ours = medians(rounds, [whole, *(partial(job, it) for it in inputs)])
        ratios = " | ".join(f"{it / yardstick:.2f}" for it in ours)
        print(f"| {count}, to `{'ships' if job is ships else 'summary'}` | {1000 * yardstick:.1f} ms | {ratios} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder) / "log.csv")
