"""Measure Ratedesk against its targets for speed. Exits 1 if one is missed. Needs Linux."""

import argparse
import os
import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Row, apart, machine
from benchmarks.parts import PARTS, measure
from benchmarks.workload import Workload


def _lines(rows: list[Row]) -> Iterator[str]:
    for row in rows:
        verdict = row.target and f"{'met' if row.met else 'MISSED'}: {row.target}"
        yield f"  {row.work:<47} {row.measured:<52} {verdict}".rstrip()


def _measured(name: str, workload: Workload, is_smoke: bool) -> list[Row]:
    """A part that fails misses its targets, and the others still run."""
    try:
        return apart(measure, name, workload)
    except Exception as error:
        if is_smoke:
            raise
        traceback.print_exc()
        return [Row.not_measured(name, f"it failed with {type(error).__name__}")]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of: {', '.join(PARTS)}")
    parser.add_argument("--smoke", action="store_true", help="tiny inputs, and no verdict")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    # An installation has its bytecode. Without it, each process would compile the project anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    print(machine())
    targets: list[Row] = []
    with tempfile.TemporaryDirectory(prefix="ratedesk-bench-") as folder:
        workload = (Workload.tiny if arguments.smoke else Workload)(Path(folder))
        for name in arguments.parts or PARTS:
            began = time.monotonic()
            rows = _measured(name, workload, arguments.smoke)
            heading = f"{name} ({time.monotonic() - began:.0f} s)"
            print("", heading, *_lines(rows), sep="\n", flush=True)
            targets += [row for row in rows if row.target]
    missed = [row for row in targets if not row.met]
    print(
        f"\n{len(targets) - len(missed)} of {len(targets)} targets met.", *_lines(missed), sep="\n"
    )
    return int(bool(missed) and not arguments.smoke)


if __name__ == "__main__":
    sys.exit(main())
