"""What the public may see, and since when.

A release shows a plan year's market as it stood at the release's moment, and nothing later. So a
revision, a decision, a withdrawal or a mid-year refiling that comes after one release waits for the
next, and a market may be released any number of times. It holds back the decisions and rates of a
carrier whose unpublished approval has been reopened: see `reviews.public.holds`.

`reviews.public.listings` applies this to filings, and `reviews.rates.snapshots` to rates.
"""

from datetime import datetime
from typing import Self

from django.db import models
from django.utils import timezone

from filings.models.people import User
from ratecalc.templates.vocabulary import MARKET_NAMES


class Stage(models.TextChoices):
    PROPOSED = "proposed", "Proposed rates"
    FINAL = "final", "Final rates"


class ReleaseQuerySet(models.QuerySet["Release"]):
    def visible_to(self, user: User) -> Self:
        return self if user.in_department else self.in_effect()

    def standing(self) -> Self:
        return self.filter(cancelled_at=None)

    def in_effect(self) -> Self:
        return self.standing().filter(at__lte=timezone.now())

    def scheduled(self) -> Self:
        return self.standing().filter(at__gt=timezone.now())

    def last_moment(self, plan_year: int, market: str, stage: Stage | None) -> datetime | None:
        """The moment at which the public sees this market; of either stage if none is given."""
        releases = self.in_effect().filter(plan_year=plan_year, market=market)
        releases = releases.filter(stage=stage) if stage else releases
        return releases.values_list("at", flat=True).last()


class Release(models.Model):
    """It takes effect by the clock alone, so a scheduled release needs no job."""

    plan_year = models.PositiveSmallIntegerField()
    market = models.CharField(max_length=20, choices=list(MARKET_NAMES.items()))
    stage = models.CharField(max_length=10, choices=Stage)
    at = models.DateTimeField(help_text="When it takes effect: never before it was ordered.")
    ordered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    ordered_at = models.DateTimeField(default=timezone.now)
    cancelled_at = models.DateTimeField(null=True)
    held = models.JSONField(
        default=list, help_text="Ids of the carriers whose decisions and rates it holds back."
    )

    objects = ReleaseQuerySet.as_manager()

    class Meta:
        ordering = ["at", "id"]
        indexes = [models.Index(fields=["plan_year", "market", "at"])]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(at__gte=models.F("ordered_at")), name="release_not_backdated"
            ),
            models.CheckConstraint(
                condition=models.Q(cancelled_at=None) | models.Q(cancelled_at__lt=models.F("at")),
                name="release_cancelled_in_time",
            ),
        ]

    def __str__(self) -> str:
        market = self.get_market_display().lower()
        return f"{self.get_stage_display()} of the {market} market, {self.plan_year}"

    def shows_decisions_of(self, carrier_id: int) -> bool:
        return self.stage == Stage.FINAL and carrier_id not in self.held

    @property
    def is_scheduled(self) -> bool:
        return self.cancelled_at is None and self.at > timezone.now()
