from django.db import models

from filings.models.filings import Submission


class PlanDescription(models.Model):
    """What a plan is, as filed and as approved."""

    hios_id = models.TextField()
    name = models.TextField(blank=True)
    metal = models.CharField(max_length=20, blank=True)
    plan_type = models.TextField(blank=True)
    on_exchange = models.BooleanField(null=True)
    metal_av = models.FloatField(null=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.hios_id


class Plan(PlanDescription):
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="plans")
    lives = models.FloatField(null=True)
    calibrated_rate = models.FloatField(null=True, help_text="Recomputed.")
    filed_calibrated_rate = models.FloatField(null=True)
    rate_change = models.FloatField(null=True, help_text="Recomputed.")
    filed_rate_change = models.FloatField(null=True)

    class Meta:
        ordering = ["id"]


class Premiums(models.Model):
    """One plan's filed premiums in one area and period: cents, in arrays that follow `ages`."""

    plan_id = models.TextField()
    rating_area = models.PositiveSmallIntegerField()
    effective_date = models.DateField()
    expiration_date = models.DateField()
    ages = models.JSONField()
    non_tobacco = models.JSONField()
    tobacco = models.JSONField(null=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.plan_id}, Rating Area {self.rating_area}, from {self.effective_date}"


PREMIUM_FIELDS = tuple(field.name for field in Premiums._meta.fields)
"""In the order of the engine's RateSet."""


class FiledRate(Premiums):
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="rates")

    class Meta:
        ordering = ["id"]
