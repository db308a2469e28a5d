"""What was read from print, and what the Department has settled of it.

A split or a check belongs to a file's content within a filing, so it follows it into a revision.
"""

from datetime import date

from django.db import models
from django.utils import timezone

from filings.models.documents import Document
from filings.models.filings import Filing
from filings.models.people import User
from ratecalc.core.plain_json import Json
from ratecalc.reading.packet import PacketPart

RATES = "rates"
"""Stands for a figure's key in a check of the whole Rates Table."""


def part_from(stored: Json) -> PacketPart:
    return PacketPart(**stored | {"dated": stored["dated"] and date.fromisoformat(stored["dated"])})


class Printout(models.Model):
    """Of a packet or a scanned letter, as last analysed. It is large, so it is kept apart."""

    document = models.OneToOneField(
        Document, models.CASCADE, primary_key=True, related_name="printout"
    )
    figures = models.JSONField(default=list, help_text="Each a `filings.printed.PrintedFigure`.")
    rates = models.JSONField(
        null=True, help_text="Of a printed Rates Table: `digest`, `printed`, `first`, `confirmed`."
    )
    prose = models.JSONField(default=list, help_text="Its letters and memoranda, for comparing.")

    def __str__(self) -> str:
        return f"Print of document {self.pk}"


class Split(models.Model):
    """A reviewer's division of a packet, in place of the one that was found."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="splits")
    sha256 = models.CharField(max_length=64)
    parts = models.JSONField()
    found = models.JSONField(help_text="The parts before any correction.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["filing", "sha256"], name="one_split")]

    def __str__(self) -> str:
        return f"Split {self.pk}"


class PrintCheck(models.Model):
    """A person's word on what a page prints. It holds while the same is read at the same place."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="print_checks")
    sha256 = models.CharField(max_length=64)
    key = models.TextField()
    cell = models.TextField(blank=True)
    read = models.TextField(blank=True, help_text="The figure as read, or the rates' digest.")
    correction = models.TextField(blank=True, help_text="As typed. Empty if it was read rightly.")
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Check of {self.key}"
