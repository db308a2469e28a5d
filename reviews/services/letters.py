"""A letter from its first draft to its sending, and what closes it unanswered."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.dispatch import receiver
from django.utils import timezone

from filings import fingerprints
from filings.errors import Refused
from filings.fingerprints import Shown, require_unchanged, unquoted
from filings.models.events import Audience, Event, EventKind
from filings.models.filings import Filing, Submission
from filings.models.people import DEPARTMENT, REVIEWERS, User
from filings.services.events import event_recorded, record
from filings.services.guards import lock_for, require_analysed, require_role
from filings.services.status import Transition, move
from ratecalc.core.wording import counted
from ratecalc.development.drivers import Driver
from reviews.dates import long_date
from reviews.models.rounds import Objection, ObjectionRound, Resolution
from reviews.rounds.cautions import cautions
from reviews.rounds.drafting import next_letter, proposed
from reviews.rounds.redrafting import outdated, redraft
from reviews.rounds.wording import compose, form_of, numbered, usual_due_date
from reviews.services.reasons import require_open

LONGEST_WAIT = timedelta(days=370)


def lock_under_review(user: User, filing_id: int) -> Filing:
    filing = lock_for(user, filing_id, *REVIEWERS)
    require_open(filing)
    return filing


def lock_draft_letter(user: User, letter: ObjectionRound) -> ObjectionRound:
    draft = lock_under_review(user, letter.filing_id).rounds.filter(pk=letter.pk).first()
    if draft is None:
        raise Refused("The draft letter has been discarded.")
    if not draft.is_draft:
        raise Refused(f"{draft} has already been sent, and cannot change.")
    return draft


@transaction.atomic
def begin_letter(user: User, submission: Submission, *, follow_ups: bool = True) -> ObjectionRound:
    """The filing's draft letter. If there is none, it is drafted from the findings.

    Without `follow_ups`, what earlier letters raised is left for the reviewer to settle.
    """
    filing = lock_under_review(user, submission.filing_id)
    if filing.latest_id != submission.pk:
        raise Refused(f"{submission} is not the latest. Object to {str(filing.latest).lower()}.")
    if begun := filing.rounds.drafts().first():
        return begun
    latest = filing.submissions.get(pk=submission.pk)
    # After a failed analysis a letter can still be written by hand.
    if (job := latest.last_job()) and job.is_pending:
        raise Refused("The analysis has not finished.")
    letter = next_letter(latest)
    letter.save()
    objections = [each for each in proposed(letter) if follow_ups or not each.follows]
    for number, objection in enumerate(objections, 1):
        objection.number = number
    Objection.objects.bulk_create(objections)
    text = f"Began a draft of letter {letter.number}"
    record(
        filing,
        user,
        EventKind.ROUND_DRAFTED,
        text,
        audience=Audience.DEPARTMENT,
        round=letter.number,
    )
    return letter


@transaction.atomic
def edit_letter(
    user: User, letter: ObjectionRound, version: int, introduction: str, only_drivers: Iterable[str]
) -> ObjectionRound:
    draft, named = lock_draft_letter(user, letter), set(only_drivers)
    drivers = [driver.value for driver in Driver if driver in named]
    draft.rewrite(version, introduction=introduction, only_drivers=drivers)
    return draft


@transaction.atomic
def update_letter(user: User, letter: ObjectionRound) -> ObjectionRound:
    """Bring a draft up to the latest submission and its findings. Edited text is kept."""
    draft = lock_draft_letter(user, letter)
    latest = draft.filing.latest
    assert latest
    require_analysed(latest)
    redraft(draft, latest)
    return draft


@transaction.atomic
def discard_letter(user: User, letter: ObjectionRound) -> None:
    draft = lock_draft_letter(user, letter)
    text, audience = f"Discarded the draft of letter {draft.number}", Audience.DEPARTMENT
    record(
        draft.filing, user, EventKind.ROUND_DISCARDED, text, audience=audience, round=draft.number
    )
    draft.delete()


def fingerprint(letter: ObjectionRound) -> str:
    """Of all that a sender reads, so that nothing goes out that they have not seen."""
    return fingerprints.fingerprint(_as_shown(letter))


def _as_shown(letter: ObjectionRound) -> Shown:
    objections = letter.objections.values_list("number", "title", "text")
    return {
        "The submission": str(letter.submission),
        "The opening remark": unquoted(letter.introduction),
        "The limit on the revision": unquoted(letter.only_drivers),
        "The address or wording": unquoted(*form_of(letter)),
        **{f"Objection {number}": unquoted(title, text) for number, title, text in objections},
        **{f"The warning ({each.text})": "" for each in cautions(letter)},
    }


def sending_obstacles(letter: ObjectionRound) -> list[str]:
    filing, objections = letter.filing, list(letter.objections.all())
    if not filing.is_open:
        return [f"The filing is {filing.get_status_display().lower()}."]
    found = []
    if waiting := filing.rounds.open().first():
        found.append(f"{waiting} has not been answered yet.")
    if letter.submission_id != filing.latest_id:
        found.append(f"{filing.latest} has arrived since this was drafted. Update the draft.")
    elif stale := outdated(letter, objections):
        found.append(f"The findings behind {numbered(stale)} have changed. Update the draft.")
    if not objections:
        found.append("The letter has no objections.")
    if blank := [objection for objection in objections if not objection.text]:
        found.append(f"Write or remove {numbered(blank)}.")
    return found


@transaction.atomic
def send_letter(
    user: User, letter: ObjectionRound, due_date: date | None = None, seen: str = ""
) -> ObjectionRound:
    """`seen` is the fingerprint of the letter as the sender read it."""
    require_role(user, *DEPARTMENT)
    letter = lock_draft_letter(user, letter)
    filing, today = letter.filing, timezone.localdate()
    due_date = due_date or usual_due_date(filing)
    if found := sending_obstacles(letter):
        raise Refused(" ".join(found))
    if seen:
        require_unchanged(seen, _as_shown(letter))
    if not today < due_date <= today + LONGEST_WAIT:
        raise Refused("The due date must be after today, and within a year.")
    letter.sent_at, letter.sent_by, letter.due_date = timezone.now(), user, due_date
    letter.wording = compose(letter, due_date, user)._asdict()
    letter.save()
    followed = Objection.objects.filter(pk__in=letter.objections.values("follows"))
    followed.update(resolution=Resolution.FOLLOWED_UP)
    move(filing, Transition.SEND_LETTER)
    objections = counted(letter.objections.count(), "objection")
    text = f"Sent letter {letter.number}, with {objections}, due {long_date(due_date)}"
    record(filing, user, EventKind.ROUND_SENT, text, round=letter.number)
    return letter


@receiver(event_recorded)
def close_open_round(event: Event, **signal: Any) -> None:
    """A decision or a withdrawal ends the wait for answers. Reopening does not resume it."""
    if event.filing and event.filing.is_closed:
        event.filing.rounds.open().update(closed_at=event.at)
