"""For the Department, before a release: what is public of each filing, and what still waits."""

from typing import NamedTuple

from django.db.models import Count, Exists, OuterRef
from django.utils import timezone

from filings.fingerprints import Shown, unquoted
from filings.models.documents import Document
from filings.models.filings import Filing, Status, Submission
from reviews.dates import long_moment
from reviews.desk.clock import days_until
from reviews.models.public_record import PublicExplanation, PublicVersion
from reviews.models.publication import Release, Stage
from reviews.public.holds import carriers_to_hold
from reviews.public.listings import PROPOSED, Listing, filings_of, listed, releases_of

_TURNS = {PROPOSED: "The reopening", Status.WITHDRAWN: "The withdrawal"}


class Pending(NamedTuple):
    filing: Filing
    public: Listing | None
    next: Listing | None
    """After a release made now: of final rates, unless `pending` is told otherwise."""
    explanation: PublicExplanation | None
    versions: int
    released: int
    held: bool = False
    """A release of final rates would hold back the carrier's decisions and rates."""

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
        elif after.approval != (public.approval if public else None):
            found.append("A change to the rates in force")
        if public and public.as_of and public.as_of != after.as_of:
            if self.explanation and self.explanation.at > public.as_of:
                found.append("A new explanation")
            if public.submission.pk == after.submission.pk and public.summary != after.summary:
                found.append("Figures that a new analysis changed")
        return found

    @property
    def missed_comments(self) -> bool:
        """The period ran out before the public could see the filing."""
        ends = self.next.comment_ends if self.next and not self.public else None
        return ends is not None and days_until(ends) < 0


def pending(plan_year: int, market: str, stage: Stage = Stage.FINAL) -> list[Pending]:
    filings, releases = list(filings_of(plan_year, market)), releases_of(plan_year, market)
    supposed = Release(stage=stage, at=timezone.now(), held=carriers_to_hold(plan_year, market))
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
            f,
            public.get(f.pk),
            after.get(f.pk),
            explanations.get(f.pk),
            *counts.get(f.pk, (0, 0)),
            held=f.carrier_id in supposed.held,
        )
        for f in filings
    ]


def shown_before_release(rows: list[Pending]) -> Shown:
    """What a supervisor orders a release on, for its fingerprint."""
    shown = {}
    for row in rows:
        filing, after = row.filing, row.next
        name = f"{filing.carrier} (filing {filing.pk})"
        shown[name] = f"{row.latest}, {filing.get_status_display().lower()}"
        shown[f"What would be published of {name}"] = unquoted(
            after and (after.summary, after.approval and after.approval.pk),
            row.explanation and row.explanation.pk,
        )
    for filing in (row.filing for row in rows[:1]):
        ordered = Release.objects.filter(plan_year=filing.plan_year or 0, market=filing.market)
        for each in ordered.standing():
            name = f"The release of {each.get_stage_display().lower()} on {long_moment(each.at)}"
            shown[name] = unquoted(each.pk)
    return shown
