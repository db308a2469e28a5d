"""A packet that prints several versions of a filing becomes as many submissions."""

from copy import copy

from django.db import transaction

from filings.jobs.checking import check
from filings.jobs.reading import Read
from filings.jobs.results import keep_results
from filings.models.analyses import JobStatus
from filings.models.documents import Document
from filings.models.filings import Submission
from filings.printed import as_checked
from filings.services.guards import lock


def number_by_packet(first: Submission, packet: Document, versions: int) -> bool:
    """Number a filing's first submission as its packet's last. False where nothing changes.

    Its next analysis adds those before it, so that none is ever on record without results.
    """
    if first.number > 1 or versions < 2:
        return False
    first.number = packet.packet_version = versions
    first.save(update_fields=["number"])
    packet.save(update_fields=["packet_version"])
    return True


def keep_earlier_versions(last: Submission, read: Read) -> None:
    """Each holds the packet alone, and counts as received with the last unless it is history."""
    for packet, reading in zip(read.documents, read.readings, strict=True):
        if not (reading.packet and packet.packet_version == last.number):
            continue
        others = Submission.objects.filter(filing=last.filing_id)
        taken = set(others.values_list("number", flat=True))
        for number in sorted(set(range(1, last.number)) - taken):
            earlier, document = copy(last), copy(packet)
            earlier.pk, earlier.number, earlier.analysis = None, number, None
            if last.submitted_by_id is None:
                earlier.received_on = reading.packet.submissions.get(number)
            document.pk, document.packet_version = None, number
            own = Read([document], [as_checked(document, reading)], [])
            result = check(earlier, own.readings)
            with transaction.atomic():
                lock(last.filing_id)
                if not others.filter(number=number).exists():
                    earlier.save()
                    document.submission = earlier
                    document.save()
                    job = earlier.analyses.create(status=JobStatus.RUNNING, attempts=1)
                    keep_results(job, own, result)
