"""Work without a break while things are broken, then see that nothing was lost or done twice.

python -m tests.drill [--short] [--only production|embedded]
"""

import argparse
import itertools
import os
import random
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from tests.drill import kinds, small_disk
from tests.drill.audit import audit
from tests.drill.errand_audit import audit_errands, audit_the_audit
from tests.drill.errands import Office
from tests.drill.faults import EmbeddedFaults, ProductionFaults
from tests.drill.installations import Embedded, Production
from tests.drill.uploader import Uploader
from tests.support.processes.servers import Postgres, Redis, wait_for

SECONDS_WITHOUT_REDIS = 2
SECONDS_TO_RESUME = 30

NAMED = [
    ProductionFaults.kill_a_workers_child_in_mid_job,
    ProductionFaults.kill_a_whole_worker_in_mid_job,
    ProductionFaults.stop_redis,
    ProductionFaults.freeze_redis,
    ProductionFaults.flush_redis,
    ProductionFaults.crash_postgres,
    ProductionFaults.kill_web_in_mid_upload,
    ProductionFaults.deliver_tasks_twice,
    ProductionFaults.fill_the_disk,
]
FURTHER = [
    ProductionFaults.restart_postgres,
    ProductionFaults.freeze_a_worker_until_its_job_is_taken,
    ProductionFaults.kill_beat,
]
EMBEDDED = [
    EmbeddedFaults.kill_in_mid_job,
    EmbeddedFaults.kill_web_in_mid_upload,
    EmbeddedFaults.fill_the_disk,
]


class Plan(NamedTuple):
    installation: type
    faults: type
    kinds: list
    least_faults: int
    least_uploads: int
    stale_seconds: int
    aim_seconds: int = 0
    """How long a fault waits for a kind of job that few have met. With 0, errands run once."""
    poison: bool = True


FULL = [
    Plan(Production, ProductionFaults, NAMED + FURTHER, 60, 200, 30, 8),
    Plan(Embedded, EmbeddedFaults, EMBEDDED, 12, 30, 30, 8),
]
SHORT = [
    Plan(Production, ProductionFaults, NAMED, len(NAMED), 10, 4),
    Plan(Embedded, EmbeddedFaults, EMBEDDED, len(EMBEDDED), 4, 4, poison=False),
]


def main():
    parser = argparse.ArgumentParser(prog="make drill", description=__doc__)
    parser.add_argument("--short", action="store_true", help="each fault once, as CI runs it")
    parser.add_argument("--only", choices=[Production.name, Embedded.name])
    parser.add_argument("--seed", type=int, default=1, help="for the order of the faults")
    parser.add_argument("--inside", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not arguments.inside:
        return start_on_a_small_disk()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that our servers are stopped
    problems = []
    for plan in SHORT if arguments.short else FULL:
        if arguments.only in (None, plan.installation.name):
            problems += drill(plan, arguments)
    print("\n".join(problems) or "Nothing was lost.")
    return 1 if problems else 0


def start_on_a_small_disk():
    if missing := Postgres.missing or Redis.missing or small_disk.missing():
        sys.exit(f"The drill cannot run: {missing}.")
    folder = Path(tempfile.mkdtemp(prefix="ratedesk-drill-"))
    (folder / "disk").mkdir()
    command = [sys.executable, "-u", "-m", "tests.drill", *sys.argv[1:], "--inside", folder]
    with subprocess.Popen(small_disk.with_small_disk(folder / "disk", command)) as inside:
        signal.signal(signal.SIGTERM, lambda *details: inside.terminate())
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # it gets its own, and cleans up
    if inside.returncode:
        print(f"The logs are in {folder}.")
    else:
        shutil.rmtree(folder)
    return inside.returncode


def drill(plan, arguments):
    began, order = time.monotonic(), random.Random(arguments.seed)
    disk = arguments.inside / "disk"
    with plan.installation(disk, arguments.inside, plan.stale_seconds) as installation:
        uploader = Uploader(installation.site, pause=1)
        undisturbed, office = uploader.send(), Office(installation.site)
        uploader.pipeline.analysed(undisturbed.filing)
        if plan.aim_seconds:
            office.begin()  # Undisturbed too.
            office.finish()
        faults, done = (
            plan.faults(installation, uploader, office, order, plan.aim_seconds),
            Counter(),
        )
        rounds = (order.sample(plan.kinds, len(plan.kinds)) for _ in itertools.count())
        first = [plan.faults.upload_a_file_that_kills_its_worker] if plan.poison else []
        first.append(plan.faults.kill_in_the_middle_of_each_kind_of_job)
        with uploader:
            for fault in itertools.chain(first, itertools.chain.from_iterable(rounds)):
                enough_faults = done.total() >= len(first) + plan.least_faults
                if enough_faults and len(uploader.acknowledged) >= plan.least_uploads:
                    break
                # Uploads never stop, but slow down where the machine cannot keep up with them.
                waiting = len(installation.pending())
                uploader.pause = 3 if fault in first else 1 + waiting / 5
                words = fault.__name__.replace("_", " ")
                print(f"{time.monotonic() - began:5.0f} s  {waiting:3} jobs pending  {words}")
                if plan.aim_seconds:
                    office.begin()
                fault(faults)
                done[words] += 1
            faults.see_every_worker_work()
        calm = time.monotonic()
        office.finish()
        wait_for(lambda: not installation.pending(), "the jobs to end", seconds=900)
        print(f"The last job ended {time.monotonic() - calm:.0f} s after the last fault.")
        problems = list(audit(installation, uploader.sent, undisturbed, faults.poisoned))
        problems += audit_errands(installation, office, patient=not arguments.short)
        problems = problems or list(audit_the_audit(installation, office))
        print(installation.site.run("verify").strip())
        report(installation, uploader, done, time.monotonic() - began)
        problems += report_tries(installation, office, faults.killed, timed=not arguments.short)
    return problems + without_redis(faults.without_redis, timed=not arguments.short)


def report(installation, uploader, done, seconds):
    answers = Counter(sent.status or "no answer" for sent in uploader.sent)
    tries = Counter((job.status, job.attempts) for job in installation.jobs())
    print(f"\n{installation.name}: {seconds:.0f} s, load average {os.getloadavg()[1]:.1f}")
    print(f"  faults: {done.total()} ({', '.join(f'{n} x {kind}' for kind, n in done.items())})")
    print(f"  uploads: {', '.join(f'{n} x {answer}' for answer, n in answers.items())}")
    print(f"  jobs: {', '.join(f'{n} {end} on try {at}' for (end, at), n in tries.items())}")


def report_tries(installation, office, killed, timed):
    """A kind of job that no fault met has shown nothing."""
    errands = Counter(type(errand).__name__ for errand in office.errands)
    print(f"  errands: {', '.join(f'{n} x {kind}' for kind, n in errands.items())}")
    started, finished = kinds.tries(installation)
    problems = [f"Job {job} was finished {n} times." for job, n in finished.items() if n > 1]
    for kind in (kinds.WORKBOOKS, *kinds.ERRAND_OF, kinds.OTHER):
        starts = [len(times) for job, times in started.items() if job[-1] == kind]
        again = sum(n > 1 for n in starts)
        print(f"  {kind}: {len(starts)} jobs, {again} cut short and taken up again")
        if kind in kinds.ERRAND_OF and not again:
            problems.append(f"No fault met a job of this kind: {kind}.")
    for kind, (job, moment) in killed.items():
        seconds = next((at - moment for at in started[job.task, job.id, kind] if at > moment), 0)
        print(f"  killed in the middle, and resumed after {seconds:.0f} s: {kind}")
        if timed and kind == kinds.LOADING and seconds > SECONDS_TO_RESUME:
            problems.append(f"A history load waited {seconds:.0f} s after its worker was killed.")
    return problems


def without_redis(uploads, timed):
    """The short form shares its cores with other tests, so it does not judge the time."""
    if not uploads:
        return []
    seconds = [upload.seconds for upload in uploads]
    median, slowest = statistics.median(seconds), max(seconds)
    print(f"  without Redis: {len(uploads)} uploads, median {median:.2f} s, most {slowest:.2f} s\n")
    problems = [f"Refused without Redis: {u.text}" for u in uploads if not u.is_acknowledged]
    if timed and slowest > SECONDS_WITHOUT_REDIS:
        problems.append(f"An upload took {slowest:.1f} s while Redis was down.")
    return problems


if __name__ == "__main__":
    sys.exit(main())
