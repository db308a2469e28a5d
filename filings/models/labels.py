from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from filings.models.filings import Filing
from filings.models.people import Carrier, User
from ratecalc.reading.label_file import LONGEST_LABEL, InvalidMapping, in_words, label_list
from ratecalc.reading.mappings import LabelMapping, LabelMappings


class Reach(models.TextChoices):
    """The widest first. Where two map one label, the narrower holds."""

    ALL = "all", "All filings"
    ISSUER = "issuer", "This issuer’s filings"
    FILING = "filing", "This filing"


class MappingQuerySet(models.QuerySet["Mapping"]):
    def visible_to(self, user: User) -> Self:
        if not user.reviews:
            return self.none()
        filings = Filing.objects.visible_to(user)
        wider = Q(carrier=None) | Q(carrier__in=filings.values("carrier"))
        return self.filter(
            Q(filing__in=filings) | Q(filing=None) & (Q() if user.in_department else wider)
        )

    def in_force(self) -> Self:
        return self.filter(undone_at=None)

    def reaching(self, filing: Filing | None) -> Self:
        """Those in force for a filing or, without one, for every filing."""
        wanted = Q(filing=None, carrier=None)
        if filing:
            wanted |= Q(filing=filing) | Q(carrier=filing.carrier_id)
        return self.in_force().filter(wanted)

    def with_people(self) -> Self:
        return self.select_related("made_by", "undone_by", "carrier", "filing__carrier")

    def as_file(self) -> bytes:
        return self.for_readers().to_json().encode()

    def for_readers(self, *more: LabelMapping, blank: bool = False) -> LabelMappings:
        ordered = sorted(self, key=lambda each: Reach.values.index(each.reach))
        return LabelMappings([*(each.for_reader for each in ordered), *more], blank=blank)


class Mapping(models.Model):
    """What the Department has said that a label means. One that is undone stays, as the log."""

    place = models.CharField(max_length=60, help_text="The list of labels that it stands in.")
    label = models.CharField(max_length=LONGEST_LABEL)
    meaning = models.CharField(max_length=80)
    filing = models.ForeignKey(Filing, models.PROTECT, null=True, related_name="+")
    carrier = models.ForeignKey(Carrier, models.PROTECT, null=True, related_name="+")
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    undone_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    undone_at = models.DateTimeField(null=True)

    objects = MappingQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(condition=Q(filing=None) | Q(carrier=None), name="one_reach")
        ]

    def __str__(self) -> str:
        return f"“{self.label}” in {self.table} as “{self.in_words}”, for {self.whose}"

    @property
    def for_reader(self) -> LabelMapping:
        return LabelMapping(self.place, self.label, self.meaning)

    @property
    def reach(self) -> Reach:
        return Reach.FILING if self.filing_id else Reach.ISSUER if self.carrier_id else Reach.ALL

    @property
    def whose(self) -> str:
        return str(self.filing or self.carrier or "all filings")

    @property
    def table(self) -> str:
        try:
            return label_list(self.place).table
        except InvalidMapping:
            return self.place

    @property
    def in_words(self) -> str:
        """Its stored name, where a later release no longer has the line."""
        try:
            return in_words(self.for_reader)
        except InvalidMapping:
            return self.meaning


class BlankTemplate(models.Model):
    """A coming year's URRT or exhibits, whose new labels can be settled before any filing."""

    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64, unique=True)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("blank-template", args=[self.pk])
