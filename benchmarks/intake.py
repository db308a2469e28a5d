"""Times intake on large and hostile files: `python -m benchmarks.intake`. Needs Linux."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from ratecalc.intake.uploads import Upload
from ratecalc.intake.window import open_book, window_on
from ratecalc.sandbox import Sandbox
from tests.support.hostile_files import HOSTILE, WORST
from tests.support.resaving import as_csv, as_xls, sheets_of


def rates(plans, save):
    """The sample's first plan and area, repeated for nine areas and this many plans."""
    sheet = sheets_of("khpc-2020/rates.xls")[0]
    ages = sheet.rows[13:64]
    sheet.rows[13:] = (
        [f"53789PA{plan:07}", f"Rating Area {area}", row[2], row[3], *premiums]
        for plan in range(plans)
        for area in range(1, 10)
        for row in ages
        if (premiums := [f"{float(rate) * (1 + plan / 5000 + area / 50):.2f}" for rate in row[4:6]])
    )
    return save(sheet)


def check(name, path):
    """The peak is that of the larger of the command and its reader."""
    begun = time.perf_counter()
    command = [sys.executable, "-m", "ratedesk", "check", "--json", path]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    print(
        f"check, {name}: exit {os.waitstatus_to_exitcode(status)}, "
        f"{time.perf_counter() - begun:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of CPU), "
        f"{usage.ru_maxrss / 1024:.0f} MB"
    )


def grid(name, path):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with Sandbox() as sandbox:
        book = sandbox.call(open_book, Upload(name, path.read_bytes()))
    after, opened = resource.getrusage(resource.RUSAGE_CHILDREN), time.process_time()
    window_on(book, cell="E45000")
    print(
        f"grid, {name}: {sum(after[:2]) - sum(before[:2]):.1f} s of CPU to open, "
        f"{(time.process_time() - opened) * 1000:.1f} ms a window"
    )


LARGE = {
    "45,900 rates as xls": lambda: rates(100, lambda sheet: as_xls([sheet])),
    "999,702 rates as csv": lambda: rates(2178, lambda sheet: as_csv(sheet.rows)),
}


def write(name, path):
    path.write_bytes((LARGE.get(name) or HOSTILE[name][0])())


def main():
    # Files are made elsewhere, since a child's peak memory starts at its parent's.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as maker:
        path = Path(folder) / "file"
        for name in (*WORST, *LARGE):
            maker.submit(write, name, path).result()
            check(name, path)
            if name in LARGE:
                grid(name, path)


if __name__ == "__main__":
    main()
