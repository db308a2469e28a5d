"""Where each document stands between the issuer, the Department and the public."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from django.utils import timezone

from filings.models.documents import Document
from filings.models.filings import Submission
from reviews.models.public_record import PublicExplanation, PublicVersion, TradeSecretClaim


class Standing(NamedTuple):
    document: Document
    version: PublicVersion | None
    claim: TradeSecretClaim | None

    @property
    def released(self) -> bool:
        return bool(self.version and self.version.released_at)

    @property
    def needs_notice(self) -> bool:
        return bool(self.claim and self.version and not self.version.notice_ends)

    @property
    def notice_runs_to(self) -> datetime | None:
        ends = self.version.notice_ends if self.claim and self.version else None
        return ends if ends and ends > timezone.now() else None

    @property
    def may_be_released(self) -> bool:
        held = self.released or self.needs_notice or self.notice_runs_to
        return bool(self.version and not held)


def standings(submission: Submission, documents: Iterable[Document] = ()) -> list[Standing]:
    """Of these documents of the submission, or of all."""
    filing = submission.filing
    versions = {each.original: each for each in filing.public_versions.standing()}
    claims = list(filing.claims.filter(withdrawn_at=None))

    def standing(document: Document) -> Standing:
        version = versions.get(document.sha256)
        # A claimed file may also have been uploaded, by mistake, as another's public version.
        supplied = version.sha256 if version else ""
        claim = next((c for c in claims if c.covers(document) or c.sha256 == supplied), None)
        return Standing(document, version, claim)

    return list(map(standing, documents or submission.documents.current().defer("pages")))


def standing_of(document: Document) -> Standing:
    return standings(document.submission, [document])[0]


class Released(NamedTuple):
    version: PublicVersion
    kind_name: str
    number: int
    """Of the first submission that held the original."""


def released_documents(submission: Submission) -> list[Released]:
    """Of this submission and those before it, the newest first."""
    versions = {each.original: each for each in submission.filing.public_versions.released()}
    originals = Document.objects.current().filter(
        submission__filing=submission.filing_id,
        submission__number__lte=submission.number,
        sha256__in=versions,
    )
    found: dict[str, Released] = {}
    for each in (
        originals.select_related("submission").defer("pages").order_by("submission__number")
    ):
        released = Released(versions[each.sha256], each.kind_name, each.submission.number)
        found.setdefault(each.sha256, released)
    return sorted(found.values(), key=lambda each: (-each.number, each.version.name))


def public_explanation(submission: Submission, as_of: datetime | None = None) -> str:
    """A revision keeps the explanation of the submission before it, until it is given its own."""
    written = PublicExplanation.objects.filter(
        submission__filing=submission.filing_id, submission__number__lte=submission.number
    )
    last = (written.filter(at__lte=as_of) if as_of else written).last()
    return last.text if last else ""
