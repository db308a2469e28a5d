"""Writing the objections of a draft letter, and settling those that were answered."""

from django.db import transaction
from django.utils import timezone

from filings.comparisons import side_of
from filings.errors import Refused
from filings.models.events import EventKind
from filings.models.filings import Submission
from filings.models.people import User
from filings.services.events import record
from ratecalc.core.keys import Key
from ratecalc.templates import FIELDS, describe
from reviews.models.rounds import Objection, ObjectionRound, Resolution
from reviews.models.versioned import Overtaken, typed
from reviews.rounds.drafting import LONGEST_TITLE, left_out, objection_to
from reviews.rounds.recheck import Recheck, as_raised
from reviews.rounds.redrafting import cells_at, renumber
from reviews.services.letters import begin_letter, lock_draft_letter, lock_under_review

MOST_OBJECTIONS = 500


@transaction.atomic
def add_objection(
    user: User, submission: Submission, text: str, title: str = "", figure: str = ""
) -> Objection:
    """To the draft letter, which is begun if need be. The same words are not added twice."""
    letter = _letter_on(user, submission)
    text, title = typed(text), " ".join(title.split())
    if figure:
        label = _describe(letter.submission, figure)
        title = title or label[:LONGEST_TITLE]
    if same := letter.objections.filter(title=title, text=text, figure=figure).first():
        return same
    cells = cells_at(letter.submission, figure)
    return _append(Objection(round=letter, title=title, text=text, figure=figure, cells=cells))


@transaction.atomic
def add_finding(user: User, submission: Submission, finding: int) -> Objection:
    """With the others of its cause that the letter lacks."""
    letter = _letter_on(user, submission)
    for cause in left_out(letter, letter.objections.all()):
        if finding in [each.pk for each in cause]:
            return _append(objection_to(cause, letter))
    raise Refused("That finding is already in a letter, is dismissed, or has been analysed again.")


@transaction.atomic
def edit_objection(
    user: User, objection: Objection, version: int, title: str, text: str
) -> Objection:
    objection = _lock_drafted(user, objection)
    objection.rewrite(version, title=" ".join(title.split()), text=text)
    return objection


@transaction.atomic
def move_objection(user: User, objection: Objection, number: int) -> Objection:
    objection = _lock_drafted(user, objection)
    others = list(objection.round.objections.exclude(pk=objection.pk))
    others.insert(min(max(number - 1, 0), len(others)), objection)
    renumber(others)
    return objection


@transaction.atomic
def remove_objection(user: User, objection: Objection, version: int) -> None:
    objection = _lock_drafted(user, objection)
    if version != objection.version:
        raise Overtaken(objection.version, {"title": objection.title, "text": objection.text})
    _remove(objection)


@transaction.atomic
def resolve(user: User, objection: Objection, note: str = "") -> Objection:
    objection = _lock_unsettled(user, objection)
    filing = objection.round.filing
    for pending in Objection.objects.filter(follows=objection, round__sent_at=None):
        if not pending.is_as_drafted:
            raise Refused(f"The draft letter follows it up. Remove {str(pending).lower()} first.")
        _remove(pending)
    assert filing.latest
    objection.settled = [as_raised(each) for each in Recheck(filing.latest).remaining(objection)]
    objection.resolution, objection.resolution_note = Resolution.RESOLVED, typed(note)
    objection.resolved_at, objection.resolved_by = timezone.now(), user
    objection.save()
    _record(user, objection, EventKind.OBJECTION_RESOLVED, "Resolved")
    return objection


@transaction.atomic
def reopen(user: User, objection: Objection) -> Objection:
    objection = _lock(user, objection)
    if objection.resolution != Resolution.RESOLVED:
        raise Refused(f"{objection} is not resolved.")
    objection.resolution, objection.resolution_note, objection.settled = Resolution.OPEN, "", []
    objection.resolved_at = objection.resolved_by = None
    objection.save()
    _record(user, objection, EventKind.OBJECTION_REOPENED, "Reopened")
    return objection


@transaction.atomic
def follow_up(user: User, objection: Objection, note: str = "") -> Objection:
    """Its follow-up in the draft letter, ending in `note`. It counts once that is sent."""
    objection = _lock_unsettled(user, objection)
    latest = objection.round.filing.latest
    assert latest
    letter = _letter_on(user, latest, follow_ups=False)
    sequel = letter.objections.filter(follows=objection).first() or _sequel(objection, letter)
    if typed(note) not in sequel.text:
        sequel.rewrite(sequel.version, text=f"{sequel.text}\n\n{typed(note)}")
    return sequel


def _sequel(objection: Objection, letter: ObjectionRound) -> Objection:
    latest = letter.submission
    if remaining := Recheck(latest).remaining(objection):
        sequel = objection_to(remaining, letter)
    else:
        cells = cells_at(latest, objection.figure)
        sequel = Objection(
            round=letter, title=objection.title, figure=objection.figure, cells=cells
        )
    sequel.follows = objection
    return _append(sequel)


def _letter_on(user: User, submission: Submission, *, follow_ups: bool = True) -> ObjectionRound:
    letter = begin_letter(user, submission, follow_ups=follow_ups)
    if letter.submission_id != submission.pk:
        raise Refused(
            f"The draft letter is about {str(letter.submission).lower()}. Update it first."
        )
    return letter


def _describe(submission: Submission, figure: str) -> str:
    key = Key.parse(figure)
    field = FIELDS.get(key.field)
    if field is None or str(key) != figure or len(key.members) != len(field.dimensions):
        raise Refused("The filing has no such figure.")
    side = side_of(submission)
    if side.figures.get(key) is None and side.development.step(key) is None:
        raise Refused("The filing has no such figure.")
    return describe(key)


def _append(objection: Objection) -> Objection:
    objection.number = objection.round.objections.count() + 1
    if objection.number > MOST_OBJECTIONS:
        raise Refused(f"A letter holds at most {MOST_OBJECTIONS} objections.")
    objection.save()
    return objection


def _remove(objection: Objection) -> None:
    objection.delete()
    renumber(objection.round.objections.all())


def _lock_drafted(user: User, objection: Objection) -> Objection:
    found = lock_draft_letter(user, objection.round).objections.filter(pk=objection.pk).first()
    if found is None:
        raise Refused("That objection has been removed from the letter.")
    return found


def _lock(user: User, objection: Objection) -> Objection:
    filing = lock_under_review(user, objection.round.filing_id)
    letter = filing.rounds.sent().filter(pk=objection.round_id).first()
    if letter is None:
        raise Refused("The letter has not been sent.")
    return letter.objections.get(pk=objection.pk)


def _lock_unsettled(user: User, objection: Objection) -> Objection:
    objection = _lock(user, objection)
    if objection.round.is_open:
        raise Refused(f"{objection.round} has not been answered yet.")
    if objection.resolution:
        raise Refused(f"{objection} is already {objection.get_resolution_display().lower()}.")
    return objection


def _record(user: User, objection: Objection, kind: EventKind, verb: str) -> None:
    letter, text = objection.round, f"{verb} {str(objection).lower()}"
    if objection.resolution_note:
        text += f": {objection.resolution_note}"
    record(letter.filing, user, kind, text, round=letter.number, objection=objection.number)
