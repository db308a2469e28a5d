"""What a newcomer waits for: `ratedesk check` on a real filing, and the demo."""

from collections.abc import Iterator

from benchmarks.measuring import Row, run_check, shown, timed
from benchmarks.workload import Workload
from tests.support.files.folders import OUTSIDE, SAMPLES
from tests.support.processes.site import Site

GEORGIA = "ga-2024-ind-aetna"


def measure(workload: Workload) -> Iterator[Row]:
    for folder in (OUTSIDE / GEORGIA, SAMPLES / "khpc-2020"):
        absent = "not measured: set RATEDESK_OUTSIDE"
        measured = str(run_check(folder, workload.runs)) if folder.is_dir() else absent
        yield Row(f"`ratedesk check` on {folder.name}", measured)
    for start in ("first", "second"):
        with Site(workload.folder / "demo") as site:
            seconds = timed(lambda: site.await_ready(site.serve("--demo")))
            yield Row(f"The demo's {start} start", shown(seconds))
