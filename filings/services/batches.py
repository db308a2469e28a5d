"""Entering many filings at once: they are sorted, confirmed, analysed and then entered."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, NamedTuple

from django.db import transaction
from django.dispatch import receiver

from filings import storage
from filings.errors import Refused
from filings.jobs import queue
from filings.jobs.results import analysis_adopted
from filings.models.batches import Batch, BatchFile, BatchFiling
from filings.models.filings import STANDING, Filing, Status, Submission
from filings.models.jobs import JobStatus
from filings.models.people import DEPARTMENT, Carrier, User
from filings.services.details import checked_receipt, create_filing
from filings.services.drafts import Stored, add_stored
from filings.services.entry import carrier_for_entry
from filings.services.guards import require_role
from filings.services.submitting import submit
from ratecalc.reading.intake.uploads import Upload


class Prospect(NamedTuple):
    """What would become of a sorted filing, or has."""

    state: str
    """new, revision or blocked; then analysing, held or entered."""
    note: str = ""
    filing: Filing | None = None

    @property
    def can_be_entered(self) -> bool:
        return self.state in ("new", "revision")


def begin_batch(user: User, uploads: Iterable[Upload], received_on: date | None = None) -> Batch:
    """A file's name may be a path."""
    require_role(user, *DEPARTMENT)
    batch = Batch(created_by=user, received_on=checked_receipt(received_on))
    files = [BatchFile(name=n, sha256=storage.store(data), size=len(data)) for n, data in uploads]
    if not files:
        raise Refused("Choose a folder, or at least one file.")
    with transaction.atomic():
        queue.enqueue(batch)
        batch.files.set(files, bulk=False)
    return batch


@transaction.atomic
def sort_again(user: User, batch: Batch) -> None:
    require_role(user, *DEPARTMENT)
    batch = Batch.objects.select_for_update().get(pk=batch.pk)
    if batch.status == JobStatus.FAILED:
        queue.enqueue(batch)


def prospect_of(row: BatchFiling) -> Prospect:
    if draft := row.submission:
        if not draft.is_draft:
            return Prospect("entered", filing=draft.filing)
        job = draft.last_job()
        if row.waiting and job and job.is_pending:
            return Prospect("analysing", filing=draft.filing)
        return Prospect("held", row.refusal or (job.failure if job else ""), draft.filing)
    same = Filing.objects.filter(
        carrier__issuer_id=row.issuer_id, market=row.market, effective_date=row.effective_date
    )
    if begun := same.filter(status=Status.DRAFT, by_department=True, discarded_at=None).first():
        return Prospect("blocked", "The Department has a draft of this filing already.", begun)
    filing = same.filter(status__in=STANDING).first()
    if filing is None:
        is_known = Carrier.objects.filter(issuer_id=row.issuer_id).exists()
        return Prospect("new", row.refusal or ("" if is_known else "Adds this carrier."))
    filed = filing.submissions.sent().values("documents__sha256")
    if not row.files.exclude(sha256__in=filed).exists():
        return Prospect("blocked", "These files have been entered already.", filing)
    if filing.is_closed:
        return Prospect("blocked", "The filing for this date is approved.", filing)
    return Prospect("revision", row.refusal or "It would revise the filing on record.", filing)


def enter_batch(user: User, batch: Batch, chosen: Mapping[int, Mapping[str, Any]]) -> None:
    """`chosen` gives, by the id of each filing, any `serff_number` and `received_on` to use.

    One that is refused says why, and does not hold up the others.
    """
    require_role(user, *DEPARTMENT)
    if not chosen or batch.filings.filter(pk__in=chosen).count() != len(chosen):
        raise Refused("Choose one or more of this upload's filings.")
    for details in chosen.values():
        checked_receipt(details.get("received_on"))
    for pk, details in sorted(chosen.items()):
        try:
            _begin(user, pk, **details)
        except Refused as refusal:
            batch.filings.filter(pk=pk).update(refusal=str(refusal))


@transaction.atomic
def _begin(
    user: User, pk: int, serff_number: str | None = None, received_on: date | None = None
) -> None:
    row = BatchFiling.objects.select_for_update().get(pk=pk)
    prospect, received_on = prospect_of(row), received_on or row.batch.received_on
    if not prospect.can_be_entered:
        return  # The button was pressed twice, or the page says why.
    if prospect.filing and prospect.filing.submissions.drafts().exists():
        raise Refused("A revision of this filing is being prepared already.")
    row.serff_number = row.serff_number if serff_number is None else serff_number
    name = row.carrier_name or f"Issuer {row.issuer_id}"
    filing = prospect.filing or create_filing(
        user,
        carrier=carrier_for_entry(user, row.issuer_id, name),
        market=row.market,
        effective_date=row.effective_date,
        serff_number=row.serff_number,
        received_on=received_on,
    )
    files = [Stored(file.name, file.sha256, file.size) for file in row.files.all()]
    row.submission = add_stored(user, filing, files)
    Submission.objects.filter(pk=row.submission.pk).update(received_on=received_on)
    row.waiting, row.refusal, row.confirmed_by = True, "", user
    row.save()


@receiver(analysis_adopted)
def _enter_when_analysed(submission: Submission, **signal: Any) -> None:
    row = BatchFiling.objects.filter(submission=submission, waiting=True).first()
    if row is None or row.confirmed_by is None:
        return
    try:
        if unread := [each for each in submission.documents.current() if each.error]:
            raise Refused(f"{unread[0]} could not be read. {unread[0].error}")
        if not (row.confirmed_by.is_active and row.confirmed_by.in_department):
            raise Refused(f"{row.confirmed_by} can no longer enter filings.")
        submit(row.confirmed_by, submission, submission.received_on)
    except Refused as refusal:
        row.refusal = str(refusal)
    row.waiting = False
    row.save()
