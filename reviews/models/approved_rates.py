"""Plans and rates as approved. They are copies, so no later analysis can change what is served."""

from datetime import date, datetime, timedelta
from typing import Any, Self

from django.db import models
from django.db.models import Exists, F, Max, OuterRef, Q

from filings.models.people import Carrier, User
from filings.models.plans import PREMIUM_FIELDS, PlanDescription, Premiums
from ratecalc.pennsylvania.counties import COUNTIES, County
from ratecalc.rating.designs import PlanVariant, standard_variant
from ratecalc.rating.rates import RateSet
from ratecalc.templates.benefits import SILVER_VARIANTS
from reviews.models.decisions import Disposition
from reviews.rates.snapshots import BEGINNING, Snapshot


class ApprovedPlanQuerySet(models.QuerySet["ApprovedPlan"]):
    def of(self, rates: "ApprovedRateQuerySet") -> Self:
        """The plans of these rates: each once a year, as the latest approval describes it."""
        by_plan = rates.order_by().values("plan_id", "approved_plan__plan_year")
        return self.filter(pk__in=by_plan.annotate(last=Max("approved_plan")).values("last"))

    def public(self) -> Self:
        return self.of(ApprovedRate.objects.public())

    def visible_to(self, user: User) -> Self:
        return self.of(ApprovedRate.objects.visible_to(user))

    def update(self, **values: Any) -> int:
        """A correction by hand moves the clock, under which each process holds its price lists."""
        count = super().update(**values)
        RateClock.objects.update(last_approval=F("last_approval") + timedelta(microseconds=1))
        return count


class ApprovedPlan(PlanDescription):
    """A plan as one approval describes it. Rates loaded without a filing leave the words blank."""

    disposition = models.ForeignKey(Disposition, models.PROTECT, related_name="plans")
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="+")
    market = models.CharField(max_length=20)
    plan_year = models.PositiveSmallIntegerField()
    rating_areas = models.JSONField(default=list)
    # Text, as SQLite cannot search a JSON array.
    service_area = models.TextField(
        blank=True, help_text="FIPS codes, parted by spaces. Empty where the filing does not say."
    )
    partial_counties = models.JSONField(
        default=dict, help_text="The ZIP codes served, by the FIPS code of a county served in part."
    )
    network_id = models.TextField(blank=True, default="")
    service_area_id = models.TextField(blank=True, default="")
    ehb_share = models.FloatField(null=True, help_text="Of the premium.")
    variant_data = models.JSONField(null=True, help_text="Null without Plans & Benefits.")
    limits_in_words = models.JSONField(
        null=True, help_text="`deductible` and `out_of_pocket`, as typed in the PA Rate Tables."
    )

    objects = ApprovedPlanQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["disposition", "hios_id"], name="approved_plan_once")
        ]

    def __str__(self) -> str:
        return self.name or self.hios_id

    @property
    def counties(self) -> list[County] | None:
        """None where the service area is not known."""
        codes = self.service_area.split()
        return [county for county in COUNTIES if county.fips in codes] or None

    @property
    def is_catastrophic(self) -> bool:
        return self.metal == "Catastrophic"

    @property
    def variants(self) -> list[PlanVariant] | None:
        return [PlanVariant(**each) for each in self.variant_data or ()] or None

    @property
    def standard(self) -> PlanVariant | None:
        return standard_variant({each.code: each for each in self.variants or ()})

    @property
    def reduced_variants(self) -> list[PlanVariant]:
        """The silver ones, for lower incomes."""
        return [each for each in self.variants or () if each.code in SILVER_VARIANTS]

    def is_sold_in(self, county: County, zip_code: str = "") -> bool:
        """Where it has rates. What is not known excludes no one."""
        codes = self.partial_counties.get(county.fips)
        if zip_code and codes:
            return zip_code in codes
        return not self.service_area or county.fips in self.service_area


class ApprovedRenewalQuerySet(models.QuerySet["ApprovedRenewal"]):
    def of(self, rates: "ApprovedRateQuerySet") -> Self:
        """As the approvals of these rates state them."""
        return self.filter(disposition__in=rates.values("disposition")).last_stated()

    def last_stated(self) -> Self:
        """For each of last year's plans, the rows of the last approval that maps it."""
        same = {name: OuterRef(name) for name in ("old_plan", "plan_year", "carrier", "market")}
        return self.exclude(Exists(self.filter(**same, disposition__gt=OuterRef("disposition"))))

    def visible_to(self, user: User) -> Self:
        return self.of(ApprovedRate.objects.visible_to(user))


class ApprovedRenewal(models.Model):
    """Where one approval sends the members of one of last year's plans. Never a presumption."""

    disposition = models.ForeignKey(Disposition, models.PROTECT, related_name="renewals")
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="+")
    market = models.CharField(max_length=20)
    plan_year = models.PositiveSmallIntegerField()
    old_plan = models.TextField(db_index=True)
    old_metal = models.CharField(max_length=20, blank=True)
    new_plan = models.TextField(blank=True, help_text="Empty where there is none to go to.")
    new_metal = models.CharField(max_length=20, blank=True)
    age_off_plan = models.TextField(blank=True)
    basis = models.CharField(max_length=20)
    reason = models.TextField(blank=True)
    counties = models.JSONField(
        default=dict, help_text="ZIP codes, if any, by FIPS code. Empty for the rest of the area."
    )

    objects = ApprovedRenewalQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.old_plan} to {self.new_plan or 'no plan'}"


class ApprovedRateQuerySet(models.QuerySet["ApprovedRate"]):
    def in_force(self) -> Self:
        """As the Department knows them, released or not."""
        return self.filter(superseded_at=None)

    def public(self) -> Self:
        """Those in force at their market's last final release."""
        return self.filter(Snapshot.of(None).in_force())

    def public_in(self, plan_year: int, market: str) -> Self:
        return self.filter(Snapshot.of(None).within(plan_year, market).in_force())

    def visible_to(self, user: User) -> Self:
        """In force, for pages. An API client's token, not its role, says what it sees early."""
        early = user.in_department or user.is_actuary
        return self.filter(Snapshot.of(user if early else None).in_force())

    def changed_since(self, since: datetime, snapshot: Snapshot) -> Self:
        """Those that the reader has since learnt to be in force, or to be superseded."""
        news = RateChange.objects.filter(snapshot.learnt_since(since, "approved_at"))
        changed = (
            # The first condition adds nothing but the use of an index.
            Q(**{f"{moment}__in": news.values("approved_at")})
            & snapshot.learnt_since(since, moment)
            for moment in ("approved_at", "superseded_at")
        )
        return self.filter(snapshot.ever_in_force(), Q(*changed, _connector=Q.OR))

    def on(self, day: date) -> Self:
        return self.filter(
            effective_date__year=day.year, effective_date__lte=day, expiration_date__gte=day
        )

    def in_county(self, county: County) -> Self:
        """A plan whose service area is not known counts for its whole rating area."""
        served = Q(approved_plan__service_area__contains=county.fips)
        unknown = Q(approved_plan__service_area="")
        return self.filter(served | unknown, rating_area=county.rating_area)


class ApprovedRate(Premiums):
    """Filed cents, for dates within one calendar year. Only `superseded_at` ever changes."""

    disposition = models.ForeignKey(Disposition, models.PROTECT, related_name="rates")
    approved_plan = models.ForeignKey(ApprovedPlan, models.PROTECT, related_name="rates")
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="+")
    market = models.CharField(max_length=20)
    is_remainder = models.BooleanField(
        default=False, help_text="The dates of a filed rate that no later filing covers."
    )
    approved_at = models.DateTimeField(db_index=True, help_text="When this row was put in force.")
    superseded_at = models.DateTimeField(null=True, db_index=True)

    objects = ApprovedRateQuerySet.as_manager()

    class Meta:
        indexes = [
            # Enough to choose a page's rates without reading their wide rows.
            models.Index(
                fields=[
                    *("effective_date", "market", "rating_area", "expiration_date"),
                    *("carrier", "approved_plan", "approved_at", "superseded_at"),
                ]
            ),
            models.Index(fields=["plan_id"]),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["plan_id", "rating_area", "effective_date"],
                condition=Q(superseded_at=None),
                name="one_rate_in_force",
            )
        ]

    @property
    def rate_set(self) -> RateSet:
        return RateSet._make(getattr(self, name) for name in PREMIUM_FIELDS)


class RateChange(models.Model):
    """That an approval changed one year's rates. It says what is new without a look at them."""

    # Named as a rate's fields are, so that a snapshot's conditions fit both.
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="+")
    market = models.CharField(max_length=20)
    effective_date = models.DateField(help_text="The first day of that year.")
    approved_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Rates for {self.effective_date.year} changed at {self.approved_at}"


class RateClock(models.Model):
    """One row. Approvals queue on it, so that their moments rise in the order they commit."""

    last_approval = models.DateTimeField(default=BEGINNING)

    def __str__(self) -> str:
        return f"Rates last approved at {self.last_approval}"
