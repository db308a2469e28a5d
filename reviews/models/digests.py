from collections.abc import Iterable
from datetime import datetime
from functools import cached_property

from django.db import models

from filings.models.filings import Submission
from ratecalc.market.profile import Profile
from ratecalc.market.summary import RateSummary


class Digest(models.Model):
    """What the market view and the public pages need of a submission, kept at each analysis."""

    submission = models.OneToOneField(
        Submission, models.CASCADE, primary_key=True, related_name="digest"
    )
    first_request = models.FloatField(
        null=True, help_text="The average change first asked for, if this is submission 1."
    )
    profile_data = models.JSONField()
    summary_data = models.JSONField()
    counties = models.JSONField(
        help_text="By the FIPS code of each county served, the two lowest silver premiums there."
    )
    earlier = models.JSONField(
        default=list, help_text="Public figures that a later analysis replaced, the oldest first."
    )

    def __str__(self) -> str:
        return f"Digest of submission {self.pk}"

    @cached_property
    def profile(self) -> Profile:
        return Profile(**self.profile_data)

    @cached_property
    def summary(self) -> RateSummary:
        return RateSummary(**self.summary_data)

    def public_figures(self, as_of: datetime | None) -> tuple[float | None, RateSummary]:
        """The first request and the summary as they read then: a release outlasts an analysis."""
        for each in self.earlier if as_of else ():
            if as_of and as_of < datetime.fromisoformat(each["until"]):
                return each["first_request"], RateSummary(**each["summary_data"])
        return self.first_request, self.summary


def digest_of(submission: Submission) -> Digest:
    """An empty one until the submission has been analysed."""
    try:
        return submission.digest
    except Digest.DoesNotExist:
        return Digest(profile_data={}, summary_data={}, counties={})


def first_to_ask(submissions: Iterable[Submission]) -> Submission:
    """Of a filing's submissions in order, the first that states a rate change, or the first."""
    return min(submissions, key=lambda each: digest_of(each).first_request is None)


def first_request(submissions: Iterable[Submission]) -> float | None:
    return digest_of(first_to_ask(submissions)).first_request
