from celery import shared_task

from filings.jobs.queue import sweep
from reviews.history import job
from reviews.models.history import HistoryLoad


@shared_task(name=HistoryLoad.task)
def load_history(load_id: int) -> None:
    job.run(load_id)


@shared_task(name="reviews.sweep_history")
def sweep_history() -> None:
    """Release 0.1.0 sends this task. `filings.sweep` covers every kind of job."""
    sweep()
