"""Beat's scheduler: it keeps no file, and never waits for Redis."""

from datetime import timedelta
from typing import Any

from celery import beat

from filings.jobs.broker import publish
from ratedesk import pulse


class Scheduler(beat.Scheduler):
    # Celery's own producer connects, for as long as it takes, before anything is sent.
    producer = None  # type: ignore[assignment]

    def setup_schedule(self) -> None:
        self.merge_inplace(self.app.conf.beat_schedule)
        # All are due at the start, so that restarts cannot put a rare task off for ever.
        for entry in self.schedule.values():
            entry.last_run_at = self.app.now() - timedelta(days=366)

    def apply_entry(self, entry: Any, producer: Any = None) -> None:
        if publish(entry.task, **entry.options):
            pulse.touch("beat")
