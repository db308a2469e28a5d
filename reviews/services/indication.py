"""Adopting, editing and rejecting the lines of the indication."""

from django.db import transaction

from filings.errors import Refused
from filings.fingerprints import require_unchanged
from filings.models.events import Audience, EventKind
from filings.models.filings import Submission
from filings.models.people import User
from filings.services.events import record
from ratecalc.what_if.scenario import CannotCompute
from reviews.findings.indication import (
    RuledLine,
    StandingIndication,
    counting,
    figures_of,
    standing_indication,
)
from reviews.models.indication import Ruling, Stance
from reviews.models.rounds import ObjectionRound
from reviews.rounds.drafting import CLOSING_TITLE
from reviews.rounds.indicated import indicated_in, indicated_objections
from reviews.rounds.redrafting import renumber
from reviews.services.letters import lock_under_review
from reviews.services.reasons import given

_DONE = {Stance.ADOPTED: "Adopted", Stance.REJECTED: "Rejected", Stance.NONE: "Reopened"}


@transaction.atomic
def rule_on(
    user: User,
    submission: Submission,
    line: str,
    stance: Stance,
    value: float | None = None,
    text: str = "",
    seen: str | None = None,
) -> None:
    """`value` is the reviewer's own, in place of the supportable one. A draft letter follows."""
    filing = lock_under_review(user, submission.filing_id)
    if filing.latest_id != submission.pk:
        raise Refused("A newer submission has arrived. Work on its indication instead.")
    submission = filing.submissions.get(pk=submission.pk)
    standing = standing_indication(submission)
    if (entry := standing.line(line)) is None:
        raise Refused("The indication has no such line. It may have been analysed again.")
    value, text = _as_meant(entry, stance, value, text)
    if (entry.stance, entry.ruling and entry.ruling.value, entry.text) == (stance, value, text):
        return
    require_unchanged(seen, entry.shown)
    if value is not None:
        _require_a_rate(submission, standing, entry, value)
    Ruling.objects.create(
        submission=submission,
        line=line,
        figures=figures_of(entry.line),
        stance=stance,
        value=value,
        text=text,
        author=user,
    )
    said = f"{_DONE[stance]} the indication's line “{entry.line.assumption}”"
    said += "" if value is None else f" at {entry.line.unit.show(value)}"
    said += f": {text}" if text else ""
    record(filing, user, EventKind.INDICATION_RULED, said, audience=Audience.DEPARTMENT)
    if draft := filing.rounds.drafts().filter(submission=submission).first():
        _follow(draft)


def _as_meant(
    entry: RuledLine, stance: Stance, value: float | None, text: str
) -> tuple[float | None, str]:
    line = entry.line
    if stance != Stance.ADOPTED:
        return None, given(text, "the reason for rejecting it") if stance else ""
    if value is None or line.unit.show(value) == line.unit.show(line.supportable):
        return line.supportable, given(text, "the basis") if text.strip() else ""
    if line.unit.show(value) == line.unit.show(line.filed):
        raise Refused("That is the filed value. Reject the line instead.")
    return value, given(text, "the basis of your own value")


def _require_a_rate(
    submission: Submission, standing: StandingIndication, entry: RuledLine, value: float
) -> None:
    values = {each.line.id: each.valued.value for each in standing.lines if each.is_counted}
    try:
        counting(submission, values | {entry.line.id: value})
    except CannotCompute as why:
        raise Refused("That value is out of range: it gives no sound rate.") from why


def _follow(letter: ObjectionRound) -> None:
    """Words that a reviewer has edited in the letter are left as they are."""
    objections = list(letter.objections.all())
    old, new = indicated_in(objections), next(iter(indicated_objections(letter, objections)), None)
    if old and old.drafted != [old.title, old.text]:
        return
    if old and new:
        old.rewrite(old.version, text=new.text, drafted=new.drafted)
    elif old:
        objections.remove(old)
        old.delete()
        renumber(objections)
    elif new:
        closes = bool(objections) and objections[-1].title == CLOSING_TITLE
        objections.insert(len(objections) - closes, new)
        renumber(objections)
