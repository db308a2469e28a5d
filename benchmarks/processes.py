"""What other processes use, as Linux tells it. One that has ended counts for nothing."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event, Thread

_TICKS = os.sysconf("SC_CLK_TCK")


def children(pid: int) -> list[int]:
    found: list[int] = []
    with suppress(OSError):
        for thread in Path(f"/proc/{pid}/task").iterdir():
            with suppress(OSError):
                found += map(int, (thread / "children").read_text().split())
    return found


def descendants(pid: int) -> list[int]:
    return [each for child in children(pid) for each in (child, *descendants(child))]


def _stat(pid: int) -> list[int]:
    """From the parent's id on."""
    with suppress(OSError):
        return list(map(int, Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[1:]))
    return [0] * 14


def parent(pid: int) -> int:
    return _stat(pid)[0]


def own_seconds(pid: int) -> float:
    """Of the processor."""
    return sum(_stat(pid)[10:12]) / _TICKS


def family_seconds(pid: int) -> float:
    """With its descendants, living or waited for."""
    return sum(sum(_stat(each)[10:14]) for each in (pid, *descendants(pid))) / _TICKS


def _megabytes(pid: int, line: str) -> float:
    with suppress(OSError, IndexError):
        return int(Path(f"/proc/{pid}/status").read_text().split(line)[1].split()[0]) / 1024
    return 0


def highest_megabytes(pid: int) -> float:
    """Resident in the largest child, at any time since it started."""
    return max((_megabytes(child, "VmHWM:") for child in children(pid)), default=0)


@contextmanager
def watching_memory(pid: int) -> Iterator[list[float]]:
    """Megabytes resident in all its descendants together, noted 50 times a second."""
    seen, ended = [0.0], Event()

    def watch() -> None:
        while not ended.wait(0.02):
            together = sum(_megabytes(each, "VmRSS:") for each in descendants(pid))
            seen.append(max(together, highest_megabytes(pid)))

    Thread(target=watch, daemon=True).start()
    try:
        yield seen
    finally:
        ended.set()
