"""A filing's whole record as one zip, as far as its reader may see it. No draft is part of it."""

import hashlib
import io
import json
import tempfile
import time
import zipfile
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

from django.db import transaction
from django.utils import timezone
from reportlab.platypus import Flowable

from filings.models.documents import Document
from filings.models.events import Audience, Event, EventKind
from filings.models.filings import Filing
from filings.models.people import User
from filings.services.events import record
from filings.stored import LostFile, bytes_of
from filings.web.downloads import safe_name
from reviews import pdf
from reviews.dates import long_date
from reviews.decisions.summary import summary_name, summary_pdf
from reviews.findings.workbook import findings_workbook
from reviews.models.public_record import Comment, PublicVersion
from reviews.models.rounds import Attachment
from reviews.rounds.letter_pdf import answers_pdf, letter_pdf

Entry = tuple[str, bytes]
"""A path in the zip, and its content."""
_PIECE_BYTES = 2**20


def zip_name(filing: Filing) -> str:
    return f"Record, {filing}.zip"


def record_zip(user: User, filing: Filing) -> IO[bytes]:
    """The same as an open temporary file."""
    output = tempfile.TemporaryFile()  # noqa: SIM115 (the caller closes it)
    output.writelines(streamed_record(user, filing))
    output.seek(0)
    return output


def streamed_record(user: User, filing: Filing, *, carried_once: bool = False) -> Iterator[bytes]:
    """The zip, as it is made. Only one document is in memory at a time.

    With `carried_once`, a file that several submissions hold lies only in the first.
    """
    # The Department's log of who read its files holds the issuer's downloads too.
    side = Audience.DEPARTMENT if user.reviews else Audience.BOTH
    with transaction.atomic():
        record(
            filing, user, EventKind.RECORD_DOWNLOADED, "Downloaded the whole record", audience=side
        )
    submissions = partial(_submissions, carried_once=carried_once)
    parts = (_timeline, submissions, _letters, _decisions, _public)
    return _zipped(entry for part in parts for entry in part(user, filing))


class _Pipe(io.RawIOBase):
    """Takes what ZipFile writes. It cannot seek, so ZipFile never goes back."""

    def __init__(self) -> None:
        self._chunks: list[bytes] = []

    def write(self, data: Any) -> int:
        self._chunks.append(bytes(data))
        return len(data)

    def drain(self) -> bytes:
        chunks, self._chunks = self._chunks, []
        return b"".join(chunks)


def _zipped(entries: Iterable[Entry]) -> Iterator[bytes]:
    pipe, sums, taken = _Pipe(), [], set[str]()
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for wanted, content in entries:
            path = _free(wanted, taken)
            with archive.open(_described(path), "w") as entry:
                for start in range(0, len(content), _PIECE_BYTES):
                    entry.write(content[start : start + _PIECE_BYTES])
                    yield pipe.drain()
            sums.append(f"{hashlib.sha256(content).hexdigest()}  {path}\n")
            yield pipe.drain()
        archive.writestr("SHA256SUMS", "".join(sums))
    yield pipe.drain()


def _described(path: str) -> zipfile.ZipInfo:
    """As `writestr` would."""
    info = zipfile.ZipInfo(path, time.localtime()[:6])
    info.compress_type, info.external_attr = zipfile.ZIP_DEFLATED, 0o600 << 16
    info._compresslevel = 1  # type: ignore[attr-defined]
    return info


def _timeline(user: User, filing: Filing) -> Iterator[Entry]:
    events = list(filing.events.visible_to(user).select_related("actor"))
    copy = "The Department's copy, with its notes" if user.reviews else "The issuer's copy"
    rows = [(f"{timezone.localtime(e.at):%Y-%m-%d %H:%M}", _actor(e), _told(e)) for e in events]
    story = [
        pdf.facts([("Filing", filing), ("Status", filing.get_status_display()), ("Copy", copy)]),
        pdf.table(["When", "Who", "What"], rows, widths=[3, 3, 10]),
    ]
    yield "Timeline.pdf", pdf.document("Timeline", story, footer=f"{filing}. {copy}")
    entries = [
        {"at": e.at.isoformat(), "actor": _actor(e), "kind": e.kind, "text": e.text}
        | {"audience": e.audience}
        for e in events
    ]
    yield "Timeline.json", json.dumps(entries, indent=1).encode()


def _actor(event: Event) -> str:
    return str(event.actor or "Ratedesk")


def _told(event: Event) -> str:
    only = "" if event.audience == Audience.BOTH else f"[{event.audience.title()} only] "
    return only + ("Note: " if event.kind == EventKind.NOTE else "") + event.text


def _submissions(user: User, filing: Filing, *, carried_once: bool) -> Iterator[Entry]:
    first_in: dict[str, str] = {}
    for submission in filing.submissions.sent():
        carried = []
        for document in submission.documents.current().defer("pages", "reading"):
            if carried_once and document.sha256 in first_in:
                carried.append(f"{document.name}: see {first_in[document.sha256]}\n")
                continue
            path, content = _stored(f"{submission}/Documents", document.name, document.sha256)
            first_in[document.sha256] = path
            yield path, content
        if carried:
            yield f"{submission}/Files carried over.txt", "".join(carried).encode()
        if submission.analysis_id:
            findings = findings_workbook(submission, department=user.reviews)
            yield f"{submission}/Findings.xlsx", findings


def _letters(user: User, filing: Filing) -> Iterator[Entry]:
    for letter in filing.rounds.sent():
        yield f"{letter}/Objections.pdf", letter_pdf(letter)
        if letter.answered_at:
            yield f"{letter}/Answers.pdf", answers_pdf(letter)
            sent = Attachment.objects.current().filter(response__objection__round=letter)
            for file in sent.select_related("response__objection"):
                folder = f"{letter}/Attachments to answer {file.response.objection.number}"
                yield _stored(folder, file.name, file.sha256)


def _decisions(user: User, filing: Filing) -> Iterator[Entry]:
    for disposition in filing.dispositions.all():
        yield summary_name(disposition), summary_pdf(disposition)


def _public(user: User, filing: Filing) -> Iterator[Entry]:
    filed = Document.objects.current().filter(submission__in=filing.submissions.sent())
    versions = PublicVersion.objects.standing().filter(filing=filing)
    for version in versions.filter(original__in=filed.values("sha256")):
        yield _stored("Public versions", version.name, version.sha256)
    story: list[Flowable] = []
    for comment in Comment.objects.visible_to(user).filter(filing=filing).reverse():
        about = (long_date(comment.at), comment.name, comment.county)
        story += [pdf.heading(", ".join(filter(None, about))), *pdf.paragraphs(comment.text)]
    if story:
        yield "Public comments.pdf", pdf.document(f"Public comments on {filing}", story)


def _stored(folder: str, name: str, sha256: str) -> Entry:
    try:
        return f"{folder}/{safe_name(name)}", bytes_of(sha256)
    except LostFile:
        note = f"The stored copy is missing or damaged. Restore {sha256} from a backup.\n"
        return f"{folder}/MISSING {safe_name(name)}.txt", note.encode()


def _free(wanted: str, taken: set[str]) -> str:
    path, found, copy = PurePosixPath(wanted), wanted, 1
    while found.casefold() in taken:
        copy += 1
        found = str(path.with_stem(f"{path.stem} ({copy})"))
    taken.add(found.casefold())
    return found
