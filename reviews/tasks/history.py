from celery import shared_task

from filings.jobs.broker import every, publish
from reviews.history import job
from reviews.models.history import HistoryLoad


@shared_task(name=job.TASK)
def load_history(load_id: int) -> None:
    job.run(load_id)


@every(30, "reviews.sweep_history")
def sweep_history() -> None:
    for load_id in HistoryLoad.objects.waiting().values_list("pk", flat=True):
        publish(job.TASK, load_id)
