from typing import Self

from django.contrib.auth.models import AbstractUser
from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower


class Role(models.TextChoices):
    ACTUARY = "actuary"
    REVIEWER = "reviewer"
    SUPERVISOR = "supervisor"
    CONSULTANT = "consultant", "Consulting actuary"
    API_CLIENT = "api_client", "API client"


DEPARTMENT = (Role.REVIEWER, Role.SUPERVISOR)
"""Its own staff, who see every filing."""
REVIEWERS = (*DEPARTMENT, Role.CONSULTANT)
"""For work on one filing. A consulting actuary sees only those assigned, and decides nothing."""
FILERS = (Role.ACTUARY, *DEPARTMENT)
"""The Department enters what an issuer sent it through SERFF."""


class CarrierQuerySet(models.QuerySet["Carrier"]):
    def visible_to(self, user: "User") -> Self:
        if user.in_department:
            return self
        return self.filter(actuaries=user) if user.is_actuary else self.none()


class Carrier(models.Model):
    issuer_id = models.CharField(
        "HIOS issuer id",
        max_length=5,
        unique=True,
        validators=[RegexValidator(r"\A[0-9]{5}\Z", "An issuer id has five digits.")],
    )
    name = models.CharField(max_length=200)

    objects = CarrierQuerySet.as_manager()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class User(AbstractUser):
    role = models.CharField(max_length=20, choices=Role)
    carriers = models.ManyToManyField(
        Carrier, blank=True, related_name="actuaries", help_text="Those that an actuary acts for."
    )

    class Meta:
        constraints = [
            # Password resets and single sign-on find an account by its address.
            models.UniqueConstraint(Lower("email"), condition=~models.Q(email=""), name="one_email")
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def is_actuary(self) -> bool:
        return self.role == Role.ACTUARY

    @property
    def is_supervisor(self) -> bool:
        return self.role == Role.SUPERVISOR

    @property
    def in_department(self) -> bool:
        return self.role in DEPARTMENT

    @property
    def is_consultant(self) -> bool:
        return self.role == Role.CONSULTANT

    @property
    def reviews(self) -> bool:
        return self.role in REVIEWERS
