"""Timing things, and saying what came of it."""

import gc
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import NamedTuple, Self, TypeVar, TypeVarTuple

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")
Task = Callable[[], object]

MOST_GROWTH = 12


class Row(NamedTuple):
    work: str
    measured: str
    target: str = ""
    met: bool = False

    @classmethod
    def faster(cls, work: str, ours: float, theirs: float, times: float) -> Self:
        measured = f"{shown(ours)} against {shown(theirs)}: {theirs / ours:.1f} times faster"
        target = "faster" if times == 1 else f"{times:g} times faster"
        return cls(work, measured, target, theirs / ours >= times)

    @classmethod
    def within(cls, work: str, ours: float, theirs: float, times: float) -> Self:
        return cls(work, as_long(ours, theirs), f"at most {times:g} times", ours / theirs <= times)

    @classmethod
    def not_measured(cls, work: str, why: str) -> Self:
        return cls(work, f"not measured: {why}", "a measurement")


def shown(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.2f} s"


def as_long(ours: float, theirs: float) -> str:
    return f"{shown(ours)} against {shown(theirs)}: {ours / theirs:.1f} times as long"


def timed(task: Task) -> float:
    """Seconds by the clock, with the garbage of earlier tasks out of the way."""
    gc.collect()
    began = time.perf_counter()
    task()
    return time.perf_counter() - began


def in_turns(*tasks: Task, runs: int) -> list[tuple[float, ...]]:
    """Each task's times. They take turns, so that a busy spell falls on all of them."""
    rounds = [[timed(task) for task in tasks] for _ in range(runs)]
    return list(zip(*rounds, strict=True))


def side_by_side(*tasks: Task, runs: int) -> list[float]:
    """Each task's median."""
    return list(map(median, in_turns(*tasks, runs=runs)))


def apart(function: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
    """In a new process. A child's peak memory starts at its parent's, so parents stay small."""
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


class Checked(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the larger of the command and its reader."""

    def __str__(self) -> str:
        return f"{shown(self.seconds)}, {self.megabytes:.0f} MB"


def run_check(path: Path, runs: int = 1, *, readable: bool = True) -> Checked:
    """The median run of `ratedesk check`, as a whole process."""

    def once() -> Checked:
        began = time.perf_counter()
        command = [sys.executable, "-m", "ratedesk", "check", "--json", str(path)]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        assert child.returncode in ((0, 1) if readable else (2,)), (path, child.returncode)
        return Checked(time.perf_counter() - began, usage.ru_maxrss / 1024)

    return sorted((once() for _ in range(runs)), key=lambda each: each.seconds)[runs // 2]


def machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    model = next((line.partition(": ")[2] for line in lines if "model name" in line), "a processor")
    return (
        f"{len(os.sched_getaffinity(0))} cores of {model}, Python {platform.python_version()}, "
        f"load {os.getloadavg()[0]:.1f} at the start"
    )
