"""The worker and the clock as threads of the web process, where there is no Redis."""

import threading
import time
from typing import Any

from celery.worker.worker import WorkController

from filings.jobs.broker import publish
from filings.jobs.queue import release_running, sweep
from ratedesk.celery import app


def start() -> None:
    # This process is the only worker, so whatever is marked as running died with the last one.
    release_running()
    worker: Any = WorkController(
        app=app,
        pool_cls="solo",
        concurrency=1,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    threading.Thread(target=worker.start, name="worker", daemon=True).start()
    for entry in app.conf.beat_schedule.values():
        threading.Thread(target=_repeat, args=(entry,), name="beat", daemon=True).start()
    sweep(patience=False)


def _repeat(entry: dict[str, Any]) -> None:
    while True:
        publish(entry["task"], **entry["options"])
        time.sleep(entry["schedule"])
