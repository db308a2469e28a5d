from celery import shared_task

from filings.jobs.sorting import run_sorting
from filings.models.batches import Batch


@shared_task(name=Batch.task)
def sort_batch(batch_id: int) -> None:
    run_sorting(batch_id)
