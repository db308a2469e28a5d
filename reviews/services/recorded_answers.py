"""The Department recording answers that an issuer sent through SERFF."""

from collections.abc import Iterable, Mapping
from datetime import date

from django.db import transaction
from django.utils import timezone

from filings import storage
from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.filings import Submission
from filings.models.people import DEPARTMENT, User
from filings.services.details import checked_receipt
from filings.services.drafts import store_files
from filings.services.events import record
from filings.services.guards import require_role
from filings.services.submitting import submit
from ratecalc.reading import kinds
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.prose.responses import split_answers
from ratecalc.reading.sandbox import Sandbox
from reviews.models.correspondence import ResponseFile
from reviews.models.rounds import Attachment, Objection, ObjectionRound, Response
from reviews.rounds.letter_pdf import references_of
from reviews.rounds.letter_text import plain_objection
from reviews.rounds.wording import numbered
from reviews.services.responses import close_as_answered, lock_open_letter

LONGEST_ANSWER = 50_000


def read_response(user: User, letter: ObjectionRound, uploads: Iterable[Upload]) -> dict[int, str]:
    """Keep these files, in place of any before, and propose the answers that they hold."""
    require_role(user, *DEPARTMENT)
    stored = store_files(uploads)
    asked = {
        each.number: f"{each.title}\n{each.text}\n{references_of(each)}\n{plain_objection(each)}"
        for each in letter.objections.all()
    }
    loaded = ((Upload(file.name, storage.load(file.sha256)), kinds.SUPPORTING) for file in stored)
    files = []
    with Sandbox() as sandbox:
        for file, read in zip(stored, sandbox.read_each(loaded), strict=True):
            text = "\n".join(read.pages)
            answers = {n: said[:LONGEST_ANSWER] for n, said in split_answers(text, asked).items()}
            fault = "" if text.strip() else "No text could be taken from it."
            files.append(
                ResponseFile(
                    round=letter, answers=answers, fault=fault, uploaded_by=user, **file._asdict()
                )
            )
    with transaction.atomic():
        lock_open_letter(user, letter, *DEPARTMENT).response_files.update(set_aside=True)
        ResponseFile.objects.bulk_create(files)
    return proposed_answers(letter)


def proposed_answers(letter: ObjectionRound) -> dict[int, str]:
    """Those of the file that answers the most. The others are its exhibits."""
    read = letter.response_files.filter(set_aside=False).values_list("answers", flat=True)
    return {int(number): text for number, text in max(read, key=len, default={}).items()}


@transaction.atomic
def record_answers(
    user: User,
    letter: ObjectionRound,
    answers: Mapping[int, str],
    received_on: date | None = None,
    revision: Submission | None = None,
) -> ObjectionRound:
    """`answers` go by the objection's number. With `revision`, that draft is entered too."""
    letter = lock_open_letter(user, letter, *DEPARTMENT)
    objections = list(letter.objections.all())
    if unknown := set(answers) - {each.number for each in objections}:
        raise Refused(f"{letter} has no objection {min(unknown)}.")
    if blank := [each for each in objections if not answers.get(each.number, "").strip()]:
        raise Refused(f"Fill in {numbered(blank)}. If the issuer gave no answer, say so.")
    if revision and revision.filing_id != letter.filing_id:
        raise Refused("That revision belongs to another filing.")
    day = checked_receipt(received_on, timezone.localdate(letter.sent_at))
    first, *_ = [_replace(user, each, answers[each.number]) for each in objections]
    Attachment.objects.bulk_create(
        Attachment(response=first, name=f.name, sha256=f.sha256, size=f.size, uploaded_by=user)
        for f in letter.response_files.filter(set_aside=False)
    )
    letter.answers_received_on = day
    letter.revision = submit(user, revision, day) if revision else None
    return close_as_answered(user, letter)


def _replace(user: User, objection: Objection, text: str) -> Response:
    """What the issuer had begun here was never sent. It stays theirs, and is not lost."""
    response, _ = Response.objects.get_or_create(objection=objection)
    response.attachments.update(set_aside=True)
    if response.text:
        kept = f"Your unsent answer to {str(objection).lower()} gave way to the one from SERFF. "
        said, filing = f"{kept}It read: {response.text}", objection.round.filing
        record(filing, user, EventKind.DRAFT_CHANGED, said, audience=Audience.ISSUER)
    response.rewrite(response.version, text=text)
    return response
