"""Putting one earlier filing on record, as approved."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import NotRequired, TypedDict

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from filings.errors import Refused
from filings.jobs.checking import check
from filings.jobs.reading import Read, read_all
from filings.jobs.results import keep_results
from filings.jobs.versions import keep_earlier_versions, number_by_packet
from filings.models.analyses import JobStatus
from filings.models.documents import Document
from filings.models.events import EventKind
from filings.models.filings import STANDING, Filing, Submission
from filings.models.people import Carrier, Role, User
from filings.services.drafts import Stored, store_files
from filings.services.events import record
from filings.services.guards import lock_carrier, require_role
from filings.services.reanalysis import analyse_again, later_years
from filings.services.status import Transition, move
from ratecalc.core.wording import counted
from ratecalc.development.bundle import Bundle
from ratecalc.parameters import HOME_STATE
from ratecalc.reading import kinds
from ratecalc.reading.result import Reading
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.dates import long_date
from reviews.history.sources import Source
from reviews.models.decisions import Disposition, Outcome
from reviews.services.approved_rates import put_in_force
from reviews.services.decisions import approval_obstacles
from reviews.services.printed_history import printed_rates

NOTICE = "Loaded as history: it was reviewed and approved outside Ratedesk."
PACKET_SUFFIXES = (".pdf", ".txt", ".md", ".docx")


class Result(TypedDict):
    source: str
    loads: bool
    text: str
    identity: NotRequired[str]
    """Its carrier, market and effective date, in words."""
    filing: NotRequired[int]
    """Its id, once it is stored."""


def load_source(
    user: User,
    source: Source,
    *,
    trial: bool = False,
    keep: Callable[[Result], None] = lambda result: None,
    say: Callable[[str], None] = lambda progress: None,
) -> Result:
    """A trial does all that a load does and then undoes it, so that it cannot mislead.

    `keep` is given the result, inside the transaction of a filing that is stored.
    """
    require_role(user, Role.SUPERVISOR)
    try:
        if source.left_out:
            raise Refused(source.left_out)
        files, readings = store_files(source.files), list(read_all(source.files, say=say))
        filing = _identified(user, Bundle(readings), source)
        with transaction.atomic():
            text = _approve(user, _analysed(user, filing, files, readings))
            text = " ".join([text, *_cautions(readings), source.caution]).strip()
            result = Result(source=source.name, loads=True, text=text)
            start = long_date(filing.effective_date)
            result["identity"] = f"{filing} (HIOS {filing.carrier.issuer_id}), from {start}"
            if not trial:
                result["filing"] = filing.pk
                keep(result)
                return result
            transaction.set_rollback(True)
    except Refused as refusal:
        result = Result(source=source.name, loads=False, text=str(refusal))
    keep(result)
    return result


def apart(source: Source, say: Callable[[str], None]) -> list[Source]:
    """A folder that holds nothing but packets is as many filings."""
    is_print = all(file.name.lower().endswith(PACKET_SUFFIXES) for file in source.files)
    if len(source.files) > 1 and is_print:
        readings = [each for each in read_all(source.files, say=say) if not each.error]
        if len(readings) > 1 and all(each.packet for each in readings):
            return [Source(file.name, [file]) for file in source.files]
    return [source]


def _cautions(readings: list[Reading]) -> Iterator[str]:
    for reading in readings:
        if reading.packet and len(dates := reading.packet.submissions) > 1:
            day = dates[max(dates)]
            dated = f", dated {long_date(day)}," if day else ""
            yield f"Of its {len(dates)} submissions, the last{dated} is taken as the approved one."
        if reading.packet and reading.scanned:
            yield from reading.notes


def _identified(user: User, bundle: Bundle, source: Source) -> Filing:
    if unread := next((each for each in bundle.documents if each.error), None):
        raise Refused(f"{unread.file}: " * (unread.file != source.name) + unread.error)
    if len(bundle.packets) > 1 and len(bundle.packets) == len(source.files):
        raise Refused("It holds several packets. Send them as packets, or each in its own folder.")
    stated = bundle.identity
    market = stated.market or source.market
    first_rate: date | None = min((each.effective for each in bundle.rates.sets), default=None)
    effective = stated.effective_date or first_rate
    if not (stated.issuer_id and market in MARKET_NAMES and effective):
        of_scans = (note for each in bundle.documents if each.scanned for note in each.notes[-1:])
        lacking = "Its files do not give an issuer, a market and an effective date."
        raise Refused(" ".join([lacking, *dict.fromkeys(of_scans)]))
    if stated.state not in ("", HOME_STATE):
        raise Refused(f"It is a filing for {stated.state}.")
    if effective > timezone.localdate():
        raise Refused("Its rates have not taken effect yet, so it must be filed and reviewed.")
    carrier = Carrier.objects.filter(issuer_id=stated.issuer_id).first()
    if carrier is None:
        raise Refused(f"No carrier has issuer id {stated.issuer_id}. Add it under Carriers.")
    return Filing(
        carrier=carrier,
        market=market,
        effective_date=effective,
        serff_number=stated.serff_number[:40],
        notice=NOTICE,
        created_by=user,
    )


def _analysed(
    user: User, filing: Filing, files: list[Stored], readings: list[Reading]
) -> Submission:
    assert filing.effective_date is not None
    analyse_again(later_years(filing))
    lock_carrier(filing)
    # History never displaces a filing of its own date, or a later one of that year.
    rival = Filing.objects.filter(
        Q(status__in=STANDING) | Q(approved__isnull=False),
        carrier=filing.carrier,
        market=filing.market,
        effective_date__gte=filing.effective_date,
        effective_date__year=filing.effective_date.year,
    ).first()
    if rival:
        raise Refused(f"There is already a filing for {rival}.")
    move(filing, Transition.LOAD_AS_HISTORY)
    submission = filing.submissions.create(number=1, submitted_at=timezone.now())
    filing.latest = filing.approved = submission
    filing.save()
    documents = Document.objects.bulk_create(
        Document(submission=submission, uploaded_by=user, **file._asdict()) for file in files
    )
    for document, reading in zip(documents, readings, strict=True):
        if reading.packet and sum(bool(each.packet) for each in readings) == 1:
            submission.received_on = reading.packet.submissions[reading.packet.reviewed]
            submission.save(update_fields=["received_on"])
            number_by_packet(submission, document, len(reading.packet.submissions))
    read = Read(documents, readings, [])
    keep_earlier_versions(submission, read)
    job = submission.analyses.create(status=JobStatus.RUNNING, attempts=1)
    keep_results(job, read, check(submission, readings))
    return Submission.objects.get(pk=submission.pk)


def _approve(user: User, submission: Submission) -> str:
    filing, plans = submission.filing, submission.rates.values("plan_id").order_by().distinct()
    is_printed = bool(printed_rates(submission))
    rated = 0 if is_printed else plans.count()
    if rated and (found := approval_obstacles(submission)):
        raise Refused(" ".join(found))
    disposition = Disposition.objects.create(
        filing=filing,
        submission=submission,
        analysis=submission.analysis,
        outcome=Outcome.APPROVED,
        reasons=NOTICE,
        decided_by=user,
    )
    if rated:
        put_in_force(disposition)
    record(
        filing, user, EventKind.HISTORY_LOADED, "Loaded as an approved filing of an earlier year"
    )
    if is_printed:
        return (
            f"{filing}: its printed rates are not served until you confirm them, under Documents."
        )
    if not rated and submission.documents.filter(kind=kinds.PACKET).exists():
        return f"{filing}: no rates were read from its print."
    return f"{filing}: " + (f"rates of {counted(rated, 'plan')}." if rated else "no rates table.")
