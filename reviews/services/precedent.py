"""Keeping the objections and answers that packets print."""

from typing import Any

from django.dispatch import receiver

from filings.jobs.results import analysis_adopted
from filings.models.filings import Submission
from ratecalc.development.bundle import Bundle
from reviews.models.precedent import PrintedExchange


@receiver(analysis_adopted)
def _keep(submission: Submission, bundle: Bundle, **signal: Any) -> None:
    """Once for each packet: with the submission that it came with, or the last that it prints."""
    for reading in bundle.documents:
        packet = reading.packet
        if packet is None or packet.reviewed != max(packet.submissions):
            continue
        own = submission.documents.current().filter(name=reading.file, carried_from=None)
        for pk in own.values_list("pk", flat=True):
            PrintedExchange.objects.filter(document=pk).delete()
            PrintedExchange.objects.bulk_create(
                PrintedExchange(
                    document_id=pk,
                    round=each.round,
                    number=each.number[:10],
                    question=each.question,
                    answer=each.answer,
                    place=each.place,
                )
                for each in packet.exchanges
                if each.question
            )
