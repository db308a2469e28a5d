"""Putting files into a draft submission, and taking them out."""

from collections.abc import Iterable
from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from filings import storage
from filings.errors import Refused
from filings.jobs.queue import request_analysis
from filings.jobs.reading import place_of, replaced_by
from filings.models.documents import Document
from filings.models.events import Audience, EventKind
from filings.models.filings import Filing, Submission
from filings.models.people import FILERS, Role, User
from filings.services.events import record
from filings.services.guards import lock_for, require_role
from ratecalc.core.wording import listing
from ratecalc.reading import kinds
from ratecalc.reading.intake.uploads import (
    TooMuchInput,
    Upload,
    check_count,
    check_size,
    check_total,
    distinct_names,
    unpacked,
)

_REMOVED = "Removed"


class Stored(NamedTuple):
    name: str
    sha256: str
    size: int


def uploads_from(files: list[UploadedFile]) -> Iterable[Upload]:
    """A request's files. Their sizes are checked before any is loaded."""
    try:
        check_count(len(files))
        for file in files:
            check_size(str(file.name), file.size or 0)
        check_total(sum(file.size or 0 for file in files))
    except TooMuchInput as error:
        raise Refused(f"Nothing was uploaded. {error}") from error
    return (Upload(str(file.name), file.read()) for file in files)


def start_filing(user: User, uploads: Iterable[Upload]) -> Submission:
    """A draft filing, whose carrier, market and date will be proposed from these files."""
    require_role(user, Role.ACTUARY)
    carrier = user.carriers.first()
    if carrier is None:
        raise Refused("Your account acts for no carrier yet. Ask the Department to add one.")
    files = store_files(uploads)
    with transaction.atomic():
        return _attach(user, Filing.objects.create(carrier=carrier, created_by=user), files)


def add_files(user: User, filing: Filing, uploads: Iterable[Upload]) -> Submission:
    """Add to the filing's draft, which is begun as a revision if there is none."""
    require_role(user, *FILERS)
    return add_stored(user, filing, store_files(uploads))


@transaction.atomic
def add_stored(user: User, filing: Filing, files: list[Stored]) -> Submission:
    return _attach(user, lock_for(user, filing.pk, *FILERS), files)


@transaction.atomic
def remove_document(user: User, document: Document) -> None:
    draft = lock_draft(user, document.submission)
    if draft.documents.current().filter(pk=document.pk).update(set_aside=_REMOVED):
        text = f"Removed {document.name} from the draft"
        if returned := _bring_back_carried(draft):
            text += f", which has {listing(returned)} of the last submission again"
        draft_changed(user, draft, text)


def rival_documents(documents: Iterable[Document]) -> list[list[Document]]:
    """Workbooks of one kind, of which none is read until one is chosen."""
    by_kind: dict[str, list[Document]] = {}
    for document in documents:
        if document.error and document.kind not in (
            "",
            kinds.SUPPORTING,
            kinds.PACKET,
            *kinds.PROSE,
        ):
            by_kind.setdefault(document.kind, []).append(document)
    return [rivals for rivals in by_kind.values() if len(rivals) > 1]


@transaction.atomic
def choose_document(user: User, document: Document) -> None:
    """Of several workbooks of one kind, this one counts. The others are set aside."""
    draft = lock_draft(user, document.submission)
    current = list(draft.documents.current().defer("pages"))
    if document not in current:
        raise Refused(f"{document.name} is no longer in the draft.")
    for rivals in rival_documents(current):
        if document in rivals:
            others = draft.documents.filter(pk__in=[each.pk for each in rivals if each != document])
            others.update(set_aside=replaced_by(document))
            draft_changed(user, draft, f"Chose {document.name} as the one that counts")


@transaction.atomic
def restore_document(user: User, document: Document) -> None:
    draft = lock_draft(user, document.submission)
    if draft.documents.current().filter(pk=document.pk).exists():
        return  # The button was pressed twice.
    namesakes = draft.documents.current().filter(name=document.name)
    namesakes.update(set_aside="Replaced by an earlier file of the same name")
    draft.documents.filter(pk=document.pk).update(set_aside="")
    _require_within_limits(draft)
    draft_changed(user, draft, f"Put {document.name} back into the draft")


def lock_draft(user: User, submission: Submission) -> Submission:
    draft = lock_unsent(user, submission)
    _require_changeable(draft.filing)
    return draft


def lock_unsent(user: User, submission: Submission) -> Submission:
    """A draft of the user's side, even of a filing that has been closed since."""
    filing = lock_for(user, submission.filing_id, *FILERS)
    draft = filing.submissions.filter(pk=submission.pk).first()
    if draft is None:
        raise Refused("The draft has been discarded.")
    if draft.by_department != user.in_department:
        raise PermissionDenied
    if not draft.is_draft:
        raise Refused(f"{draft} has been sent and cannot change. Upload a revision instead.")
    return draft


def draft_changed(user: User, draft: Submission, text: str) -> None:
    record(draft.filing, user, EventKind.DRAFT_CHANGED, text, audience=Audience.preparing(draft))
    request_analysis(draft)


def store_files(uploads: Iterable[Upload]) -> list[Stored]:
    try:
        files = [Stored(f.name, storage.store(f.data), len(f.data)) for f in unpacked(uploads)]
    except TooMuchInput as error:
        raise Refused(f"Nothing was uploaded. {error}") from error
    if not files:
        raise Refused("Choose at least one file. Excel's lock files (~$…) do not count.")
    names = distinct_names([file.name for file in files])
    return [file._replace(name=name) for file, name in zip(files, names, strict=True)]


def _bring_back_carried(draft: Submission) -> list[str]:
    """Those that were replaced, and whose place no file takes any more. Returns their names."""
    documents = list(draft.documents.defer("pages"))
    current = [each for each in documents if not each.set_aside]
    names, places = {each.name for each in current}, {place_of(each) for each in current}
    returning = [
        each
        for each in documents
        if each.carried_from
        and each.set_aside not in ("", _REMOVED)
        and each.name not in names
        and (each.kind == kinds.SUPPORTING or place_of(each) not in places)
    ]
    draft.documents.filter(pk__in=[each.pk for each in returning]).update(set_aside="")
    _require_within_limits(draft)
    return [each.name for each in returning]


def _require_changeable(filing: Filing) -> None:
    if filing.is_closed:
        raise Refused(f"The filing is {filing.get_status_display().lower()} and cannot be revised.")


def _attach(user: User, filing: Filing, files: list[Stored]) -> Submission:
    _require_changeable(filing)
    draft = filing.submissions.drafts().first() or _begin_draft(user, filing)
    if draft.by_department != user.in_department:
        other = "The Department is entering" if draft.by_department else "The issuer is preparing"
        raise Refused(f"Nothing was added. {other} a revision, which must be sent first.")
    names = [file.name for file in files]
    namesakes = draft.documents.current().filter(name__in=names)
    namesakes.update(set_aside="Replaced by a newer file of the same name")
    Document.objects.bulk_create(
        Document(submission=draft, uploaded_by=user, **file._asdict()) for file in files
    )
    _require_within_limits(draft)
    draft_changed(user, draft, f"Uploaded {listing(names)}")
    return draft


def _begin_draft(user: User, filing: Filing) -> Submission:
    previous = filing.latest
    draft = filing.submissions.create(
        number=previous.number + 1 if previous else 1, by_department=user.in_department
    )
    if previous:
        carried = list(previous.documents.current())
        for document in carried:
            document.pk, document.submission = None, draft
            document.carried_from = document.carried_from or previous.number
        Document.objects.bulk_create(carried)
    return draft


def _require_within_limits(draft: Submission) -> None:
    try:
        sizes = draft.documents.current().values_list("size", flat=True)
        check_count(len(sizes))
        check_total(sum(sizes))
    except TooMuchInput as error:
        raise Refused(f"Nothing was added. {error}") from error
