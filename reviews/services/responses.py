"""The issuer's answers to a letter."""

from collections.abc import Iterable

from django.db import transaction
from django.utils import timezone

from filings.errors import Refused
from filings.fingerprints import Shown, require_unchanged, unquoted
from filings.models.events import Audience, EventKind
from filings.models.filings import Submission
from filings.models.people import Role, User
from filings.services.drafts import store_files
from filings.services.events import record
from filings.services.guards import lock_for, require_role
from filings.services.status import Transition, move
from filings.services.submitting import submit
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.uploads import Upload, free_name
from reviews.dates import long_date
from reviews.models.rounds import Attachment, Objection, ObjectionRound, Response
from reviews.rounds.wording import numbered


@transaction.atomic
def save_answer(user: User, objection: Objection, version: int, text: str) -> Response:
    response = _lock_response(user, objection)
    response.rewrite(version, text=text)
    return response


def attach(user: User, objection: Objection, uploads: Iterable[Upload]) -> Response:
    """Another file of the same name is kept beside it, and numbered."""
    require_role(user, Role.ACTUARY)
    files = store_files(uploads)
    with transaction.atomic():
        response = _lock_response(user, objection)
        held = list(response.attachments.current().values_list("name", "sha256"))
        for file in files:
            if (file.name, file.sha256) not in held:
                name = free_name(file.name, {name for name, _ in held})
                held.append((name, file.sha256))
                response.attachments.create(uploaded_by=user, **file._replace(name=name)._asdict())
        if response.attachments.current().count() > limits.FILES:
            raise Refused(f"Nothing was added. An answer holds at most {limits.FILES} files.")
    return response


@transaction.atomic
def remove_attachment(user: User, attachment: Attachment) -> None:
    response = _lock_response(user, attachment.response.objection)
    response.attachments.filter(pk=attachment.pk).update(set_aside=True)


def log_download(user: User, attachment: Attachment) -> None:
    objection = attachment.response.objection
    letter = objection.round
    is_sent = letter.answered_at and not attachment.set_aside
    record(
        letter.filing,
        user,
        EventKind.DOCUMENT_ACCESSED,
        f"Downloaded {attachment.name}, attached to the answer to {str(objection).lower()}",
        audience=Audience.DEPARTMENT if is_sent else Audience.ISSUER,
        attachment=attachment.pk,
    )


def unanswered(letter: ObjectionRound) -> list[Objection]:
    return list(letter.objections.exclude(response__text__gt=""))


def answer_as_shown(objection: Objection, response: Response | None) -> Shown:
    text = response.text if response else ""
    return {f"The answer to objection {objection.number}": unquoted(text)}


def attachments_as_shown(objection: Objection, files: Iterable[Attachment]) -> Shown:
    where = f"attached to answer {objection.number}"
    return {f"The file {file.name}, {where},": unquoted(file.sha256) for file in files}


def answers_as_shown(letter: ObjectionRound) -> Shown:
    shown: dict[str, str] = {}
    objections = letter.objections.select_related("response")
    for objection in objections.prefetch_related("response__attachments"):
        response = getattr(objection, "response", None)
        files = response.attachments.all() if response else []
        shown |= answer_as_shown(objection, response)
        shown |= attachments_as_shown(objection, (file for file in files if not file.set_aside))
    return shown


@transaction.atomic
def send_answers(
    user: User,
    letter: ObjectionRound,
    revision: Submission | None = None,
    *,
    seen: str | None = None,
    revision_seen: str | None = None,
    may_repeat: bool = True,
) -> ObjectionRound:
    """With `revision`, the draft submission goes too, or nothing does.

    `seen` is the fingerprint of `answers_as_shown`. The last two arguments are for `submit`.
    """
    letter = lock_open_letter(user, letter, Role.ACTUARY)
    require_unchanged(seen, answers_as_shown(letter))
    if blank := unanswered(letter):
        raise Refused(f"Answer {numbered(blank)} first.")
    if revision and revision.filing_id != letter.filing_id:
        raise Refused("That revision belongs to another filing.")
    letter.revision = (
        submit(user, revision, seen=revision_seen, may_repeat=may_repeat) if revision else None
    )
    return close_as_answered(user, letter)


def close_as_answered(user: User, letter: ObjectionRound) -> ObjectionRound:
    """The caller holds the filing's lock, and has stored the answers and any revision."""
    letter.answered_at, letter.answered_by = timezone.now(), user
    letter.save()
    filing = letter.filing
    filing.refresh_from_db()
    move(filing, Transition.ANSWER)
    along = f", with submission {letter.revision.number}" if letter.revision else ""
    text = f"Answered letter {letter.number}{along}"
    if day := letter.answers_received_on:
        text = (
            f"Recorded the answers to letter {letter.number}{along}, received on {long_date(day)}"
        )
    record(filing, user, EventKind.RESPONSES_SENT, text, round=letter.number)
    return letter


def lock_open_letter(user: User, letter: ObjectionRound, *roles: Role) -> ObjectionRound:
    filing = lock_for(user, letter.filing_id, *roles)
    found = filing.rounds.sent().filter(pk=letter.pk).first()
    if found is None:
        raise Refused("There is no such letter.")
    if found.answered_at:
        raise Refused(f"The answers to letter {found.number} have already been sent.")
    if found.closed_at or not filing.is_open:
        raise Refused(f"{found} was closed when the filing was decided or withdrawn.")
    return found


def _lock_response(user: User, objection: Objection) -> Response:
    lock_open_letter(user, objection.round, Role.ACTUARY)
    return Response.objects.get_or_create(objection=objection)[0]
