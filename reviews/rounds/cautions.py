"""Where a draft letter and the review have come apart in ways that only its writer can settle."""

from collections.abc import Iterator
from typing import NamedTuple

from filings.models.analyses import Identity
from ratecalc.core.wording import listing
from reviews.findings.triage import Triaged, triaged
from reviews.models.rounds import Objection, ObjectionRound, Resolution
from reviews.models.triage import Verdict
from reviews.rounds.drafting import left_out
from reviews.rounds.redrafting import stale_figures


class Caution(NamedTuple):
    text: str
    objection: int | None = None
    """The number of the one that is stale."""


def cautions(letter: ObjectionRound) -> list[Caution]:
    """They do not keep a draft from being sent. A sent letter has none."""
    if not letter.is_draft:
        return []
    objections = list(letter.objections.all())
    entries = {entry.finding.identity: entry for entry in triaged(letter.submission)}
    found = [
        Caution(f"Objection {objection.number} {fault}.", objection.number)
        for objection in objections
        # Updating the draft rewrites those that nobody has edited.
        if objection.findings and not objection.is_as_drafted
        for fault in _faults(objection, entries)
    ]
    sent = Objection.objects.sent().filter(round__filing=letter.filing_id)
    unsettled = sent.filter(resolution=Resolution.OPEN).select_related("round")
    earlier = {identity: each for each in unsettled for identity in each.identities}
    for cause in left_out(letter, objections):
        for finding in cause:
            if first := earlier.get(finding.identity):
                found.append(Caution(f"{first} still stands, and is not followed up."))
            elif entries[finding.identity].verdict == Verdict.ACCEPTED:
                found.append(Caution(f"“{finding.title}” is accepted, but is not in the letter."))
    return list(dict.fromkeys(found))


def _faults(objection: Objection, entries: dict[Identity, Triaged]) -> Iterator[str]:
    live = []
    for raised in objection.findings:
        entry, title = entries.get((raised["rule"], raised["subject"])), raised["title"]
        if entry is None:
            yield f"is about “{title}”, which the checks no longer raise"
        elif entry.verdict == Verdict.DISMISSED:
            yield f"is about “{title}”, which has been dismissed"
        if entry:
            live.append(entry.finding)
    if len(live) == len(objection.findings) and (stale := stale_figures(objection, live)):
        yield f"gives {listing(stale)}, which its findings no longer do"
