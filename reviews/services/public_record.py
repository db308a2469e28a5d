"""The issuer's explanation, public versions and claims; the Department's notices and releases."""

from datetime import timedelta

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from filings import storage
from filings.errors import Refused
from filings.models.documents import Document
from filings.models.events import Audience, EventKind
from filings.models.filings import Filing, Status, Submission
from filings.models.people import Role, User
from filings.services.access_log import log_access
from filings.services.events import record
from filings.services.guards import lock_as_issuer, lock_for, speaks_for_issuer
from ratecalc.reading.intake.uploads import Upload, printable
from reviews.dates import long_moment
from reviews.models.public_record import PublicExplanation, PublicVersion, TradeSecretClaim
from reviews.public.documents import Standing, public_explanation, standing_of
from reviews.services.notifications import actuaries, notify, reviewers

LONGEST_PUBLIC_TEXT = 5_000


@transaction.atomic
def explain_to_public(user: User, submission: Submission, text: str) -> None:
    filing = lock_as_issuer(user, submission.filing_id)
    submission = filing.submissions.visible_to(user).get(pk=submission.pk)
    if not submission.is_draft and submission.pk != filing.latest_id:
        raise Refused(f"{submission} has been revised. Explain the latest submission instead.")
    if text.strip() == public_explanation(submission):
        return
    PublicExplanation.objects.create(submission=submission, text=text.strip(), author=user)
    audience = Audience.preparing(submission) if submission.is_draft else Audience.BOTH
    record(
        filing,
        user,
        EventKind.PUBLIC_EXPLANATION,
        "Wrote the public explanation",
        audience=audience,
    )


def supply_version(user: User, document: Document, upload: Upload | None) -> PublicVersion:
    """With no upload, the document as it was filed is its own public version."""
    if not speaks_for_issuer(user, document.submission.filing):
        raise PermissionDenied
    if upload and not upload.data:
        raise Refused("That file is empty.")
    name, sha256, size = document.name, document.sha256, document.size
    if upload:
        name, sha256, size = printable(upload.name), storage.store(upload.data), len(upload.data)
    with transaction.atomic():
        filing, standing = _lock(user, document, Role.ACTUARY)
        if standing.version:
            _withdraw(user, filing, document, standing.version)
        _record(
            filing,
            user,
            document,
            EventKind.PUBLIC_VERSION_SUPPLIED,
            "Supplied a public version of",
        )
        return filing.public_versions.create(
            original=document.sha256, name=name, sha256=sha256, size=size, supplied_by=user
        )


@transaction.atomic
def withdraw_version(user: User, document: Document) -> None:
    filing, standing = _lock(user, document, Role.ACTUARY)
    _withdraw(user, filing, document, _version(standing))


@transaction.atomic
def claim_secret(user: User, document: Document, reason: str) -> TradeSecretClaim:
    """Whatever the claim covers is confidential again, until notice has been given."""
    filing, standing = _lock(user, document, Role.ACTUARY)
    if not reason.strip():
        raise Refused("Say what is secret in the document, and why.")
    if standing.claim:
        raise Refused(f"{standing.claim.name} is under a claim already.")
    claim = filing.claims.create(
        name=document.name,
        sha256=document.sha256,
        kind=document.kind,
        reason=reason.strip(),
        claimed_by=user,
    )
    _record(filing, user, document, EventKind.TRADE_SECRET_CLAIMED, "Claimed a trade secret in")
    documents = Document.objects.filter(submission__filing=filing).defer("pages", "reading")
    covered = {each.sha256 for each in documents if claim.covers(each)}
    for version in filing.public_versions.standing():
        if {version.original, version.sha256} & covered:
            if version.released_at:
                _taken_back(user, filing, version)
            version.released_at = version.notice_ends = None
            version.save()
    return claim


@transaction.atomic
def withdraw_claim(user: User, document: Document) -> None:
    filing, standing = _lock(user, document, Role.ACTUARY)
    if not standing.claim:
        raise Refused(f"{document} is under no claim.")
    standing.claim.withdrawn_at = timezone.now()
    standing.claim.save()
    _record(
        filing,
        user,
        document,
        EventKind.TRADE_SECRET_WITHDRAWN,
        "Withdrew the trade-secret claim on",
    )


@transaction.atomic
def give_notice(user: User, document: Document) -> None:
    """Tell the issuer that the public version of a document under its claim is to be released."""
    filing, standing = _lock(user, document, Role.SUPERVISOR)
    version = _version(standing)
    if not standing.needs_notice:
        raise Refused(f"{document} needs no notice: it is under no claim, or notice was given.")
    if not (told := actuaries(filing)) and not filing.by_department:
        raise Refused("The carrier has no active account, so nobody can be told. Add one first.")
    version.notice_ends = timezone.now() + timedelta(days=settings.TRADE_SECRET_NOTICE_DAYS)
    version.save()
    when = long_moment(version.notice_ends)
    text = f"Gave notice that, from {when}, it may release the public version of"
    _record(filing, user, document, EventKind.TRADE_SECRET_NOTICE, text)
    news = (
        f"The Department intends to release the public version of {document}, which is under your "
        f"trade-secret claim, on or after {when}. Until then you may replace or withdraw it."
    )
    notify(told, filing, news, f"{document.submission.url('public')}#document-{document.pk}")


@transaction.atomic
def release_document(
    user: User, document: Document, sha256: str, *, despite_withdrawal: bool = False
) -> None:
    """`sha256` names the version that the supervisor looked at, as the issuer may replace it."""
    filing, standing = _lock(user, document, Role.SUPERVISOR)
    version = _version(standing)
    if version.sha256 != sha256:
        raise Refused("The issuer has replaced that public version. Look at the new one first.")
    if version.released_at:
        raise Refused(f"{version} has been released already.")
    if filing.status == Status.WITHDRAWN and not despite_withdrawal:
        raise Refused(
            f"The filing has been withdrawn. Confirm that {version} is still to be released."
        )
    if standing.needs_notice:
        raise Refused(f"{document} is under a trade-secret claim. Give the issuer notice first.")
    if standing.notice_runs_to:
        raise Refused(f"The issuer's notice runs until {long_moment(standing.notice_runs_to)}.")
    version.released_at = timezone.now()
    version.save()
    _record(filing, user, document, EventKind.DOCUMENT_RELEASED, "Released the public version of")
    news = f"The Department has released the public version of {document}."
    notify(actuaries(filing), filing, news, document.submission.url("public"))


@transaction.atomic
def take_down(user: User, document: Document) -> None:
    filing, standing = _lock(user, document, Role.SUPERVISOR)
    version = _version(standing)
    if not version.released_at:
        raise Refused(f"{version} has not been released.")
    version.released_at = version.notice_ends = None
    version.save()
    _taken_back(user, filing, version)


def log_version_access(user: User, document: Document, version: PublicVersion) -> None:
    """Until it is released, a public version is as confidential as its original."""
    if not version.released_at:
        log_access(user, document, "Downloaded the public version of")


def _lock(user: User, document: Document, role: Role) -> tuple[Filing, Standing]:
    pk = document.submission.filing_id
    filing = lock_as_issuer(user, pk) if role == Role.ACTUARY else lock_for(user, pk, role)
    if not Document.objects.visible_to(user).current().filter(pk=document.pk).exists():
        raise Refused(f"{document} is no part of a submission.")
    return filing, standing_of(document)


def _version(standing: Standing) -> PublicVersion:
    if standing.version is None:
        raise Refused(f"The issuer has supplied no public version of {standing.document}.")
    return standing.version


def _withdraw(user: User, filing: Filing, document: Document, version: PublicVersion) -> None:
    version.withdrawn_at = timezone.now()
    version.save()
    _record(
        filing, user, document, EventKind.PUBLIC_VERSION_WITHDRAWN, "Withdrew the public version of"
    )
    if version.released_at:
        _taken_back(user, filing, version)


def _taken_back(user: User, filing: Filing, version: PublicVersion) -> None:
    record(filing, user, EventKind.DOCUMENT_TAKEN_DOWN, f"{version} is no longer released")
    if user.is_actuary and filing.latest:
        news = "The issuer has taken back a document that had been released."
        notify(reviewers(filing), filing, news, filing.latest.url("public"))


def _record(filing: Filing, user: User, document: Document, kind: EventKind, action: str) -> None:
    """What concerns only a draft's own file is its own side's affair."""
    filed = filing.submissions.sent().filter(documents__sha256=document.sha256).exists()
    audience = Audience.BOTH if filed else Audience.side_of(user)
    record(filing, user, kind, f"{action} {document}", audience=audience, document=document.pk)
