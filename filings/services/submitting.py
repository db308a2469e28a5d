"""Sending a draft to the Department."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from filings.errors import Refused
from filings.fingerprints import Shown, require_unchanged, unquoted
from filings.jobs.queue import analysis_obstacle, request_analysis
from filings.jobs.versions import number_by_packet
from filings.kept import prepare_later
from filings.models.events import EventKind
from filings.models.filings import STANDING, Filing, Submission
from filings.models.people import User
from filings.services.details import checked_receipt, mismatches
from filings.services.drafts import lock_draft
from filings.services.events import record
from filings.services.guards import lock_carrier
from filings.services.status import Transition, move
from ratecalc.core.wording import counted
from ratecalc.reading import kinds


def obstacles(draft: Submission) -> list[str]:
    """What keeps a draft from being sent. Findings never do."""
    filing = draft.filing
    if waiting := analysis_obstacle(draft):
        return [waiting]
    assert draft.analysis is not None
    documents = draft.documents.current().defer("pages")
    if not any(document.was_read for document in documents):
        return ["None of the files could be read as part of a rate filing."]
    if found := mismatches(filing, draft.analysis.report["filing"]):
        return found
    if not (filing.market and filing.effective_date):
        return ["The files do not give the market and effective date. Fill them in."]
    if filing.is_draft and (rival := standing_rival(filing)):
        return [f"There is already a filing for {rival}. Upload these files there, as a revision."]
    return []


def standing_rival(filing: Filing) -> Filing | None:
    same = Filing.objects.filter(
        carrier=filing.carrier, market=filing.market, effective_date=filing.effective_date
    )
    return same.filter(status__in=STANDING).exclude(pk=filing.pk).first()


def draft_as_shown(draft: Submission) -> Shown:
    filing = draft.filing
    shown = {f"The file {name}": state for name, state in _contents(draft).items()}
    if filing.is_draft:
        shown["The carrier"], shown["The market"] = str(filing.carrier), filing.get_market_display()
        shown["The effective date"] = str(filing.effective_date or "")
        shown["The SERFF number"] = filing.serff_number
    if analysis := draft.analysis:
        found = counted(analysis.errors, "error"), counted(analysis.questions, "question")
        shown["The result of the checks"] = " and ".join(found)
    return shown


def repeats_latest(draft: Submission) -> bool:
    """Whether a revision holds the very files of the last submission, under whatever names."""
    latest = draft.filing.latest
    return latest is not None and {*_contents(draft).values()} == {*_contents(latest).values()}


def _contents(submission: Submission) -> dict[str, str]:
    files = submission.documents.current().values_list("name", "sha256", "chosen_kind", "typed")
    return {name: unquoted(sha, kind, sorted(typed.items())) for name, sha, kind, typed in files}


@transaction.atomic
def submit(
    user: User,
    submission: Submission,
    received_on: date | None = None,
    *,
    seen: str | None = None,
    may_repeat: bool = True,
) -> Submission:
    """`received_on` counts only for what the Department enters.

    `seen` is the fingerprint of `draft_as_shown`.
    """
    draft = lock_draft(user, submission)
    filing = draft.filing
    lock_carrier(filing)
    require_unchanged(seen, draft_as_shown(draft))
    if not may_repeat and repeats_latest(draft):
        same = f"Its files are the same as those of {str(filing.latest).lower()}."
        raise Refused(f"Nothing was sent. {same} To send it all the same, say so.")
    if found := obstacles(draft):
        raise Refused(" ".join(found))
    draft.submitted_at, draft.submitted_by = timezone.now(), user
    _make_room_for_versions(draft)
    text = f"Sent submission {draft.number}"
    if draft.by_department:
        day = draft.received_on = _day_received(filing, received_on)
        filing.received_on = day if filing.is_draft else filing.received_on
        text = f"Entered submission {draft.number}, received on {day:%B} {day.day}, {day.year}"
    draft.save()
    filing.latest = draft
    filing.save()
    if filing.is_draft:
        move(filing, Transition.SUBMIT)
    record(filing, user, EventKind.SUBMITTED, text, number=draft.number)
    prepare_later(draft)
    return draft


def _make_room_for_versions(draft: Submission) -> None:
    """A packet among an issuer's own workbooks is an enclosure, and no history of this filing."""
    read = [each for each in draft.documents.current().defer("pages") if each.was_read]
    packets = [each for each in read if each.kind == kinds.PACKET]
    if len(packets) == 1 and (draft.by_department or read == packets):
        versions = len(packets[0].reading["packet"]["submissions"])
        if number_by_packet(draft, packets[0], versions):
            request_analysis(draft)


def _day_received(filing: Filing, given: date | None) -> date:
    if filing.latest:
        return checked_receipt(given, filing.latest.day_received)
    return checked_receipt(given or filing.received_on)
