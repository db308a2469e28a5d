"""For the Department, before a release: what is public of each filing, and what still waits."""

from typing import NamedTuple

from django.db.models import Count, Exists, OuterRef
from django.utils import timezone

from filings.models.documents import Document
from filings.models.filings import Filing, Status, Submission
from reviews.desk.clock import days_until
from reviews.models.public_record import PublicExplanation, PublicVersion
from reviews.models.publication import Release, Stage
from reviews.public.listings import PROPOSED, Listing, filings_of, listed, releases_of

_TURNS = {PROPOSED: "The reopening", Status.WITHDRAWN: "The withdrawal"}


class Pending(NamedTuple):
    filing: Filing
    public: Listing | None
    next: Listing | None
    """After a release of final rates, made now."""
    explanation: PublicExplanation | None
    versions: int
    released: int

    @property
    def latest(self) -> Submission:
        return list(self.filing.submissions.all())[-1]

    @property
    def waiting(self) -> list[str]:
        public, after = self.public, self.next
        if after is None:
            return []
        found = []
        if public is None or public.submission.pk != after.submission.pk:
            found.append(str(after.submission))
        if after.state != (public.state if public else PROPOSED):
            found.append(_TURNS.get(after.state, "The decision"))
        written = self.explanation and self.explanation.at
        if public and public.as_of and written and written > public.as_of:
            found.append("A new explanation")
        return found

    @property
    def missed_comments(self) -> bool:
        """The period ran out before the public could see the filing."""
        ends = self.next.comment_ends if self.next and not self.public else None
        return ends is not None and days_until(ends) < 0


def pending(plan_year: int, market: str) -> list[Pending]:
    filings, releases = list(filings_of(plan_year, market)), releases_of(plan_year, market)
    supposed = Release(stage=Stage.FINAL, at=timezone.now())
    public = {each.filing.pk: each for each in listed(filings, releases)}
    after = {each.filing.pk: each for each in listed(filings, [*releases, supposed])}
    ids = [filing.pk for filing in filings]
    written = PublicExplanation.objects.filter(
        submission__filing__in=ids, submission__submitted_at__isnull=False
    )
    explanations = {e.submission.filing_id: e for e in written.select_related("submission")}
    sent = Document.objects.filter(
        submission__filing=OuterRef("filing"), submission__submitted_at__isnull=False
    )
    versions = (
        PublicVersion.objects.standing()
        .filter(Exists(sent.filter(sha256=OuterRef("original"))), filing__in=ids)
        .values_list("filing")
        .annotate(Count("pk"), Count("released_at"))
        .order_by()
    )
    counts = {pk: (supplied, released) for pk, supplied, released in versions}
    return [
        Pending(
            f, public.get(f.pk), after.get(f.pk), explanations.get(f.pk), *counts.get(f.pk, (0, 0))
        )
        for f in filings
    ]
