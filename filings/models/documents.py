from typing import Self

from django.db import models
from django.utils import timezone

from filings.models.filings import Submission
from filings.models.people import User
from ratecalc.reading import kinds


class DocumentQuerySet(models.QuerySet["Document"]):
    def visible_to(self, user: User) -> Self:
        visible = self.filter(submission__in=Submission.objects.visible_to(user))
        # What was taken out of a draft was never filed.
        own = Submission.objects.prepared_by_side_of(user)
        return visible.filter(models.Q(set_aside="") | models.Q(submission__in=own))

    def current(self) -> Self:
        return self.filter(set_aside="")


class Document(models.Model):
    """A file's place in a submission. Its bytes are stored once, by their hash."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="documents")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.PositiveBigIntegerField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)
    carried_from = models.PositiveSmallIntegerField(
        null=True, help_text="The number of the earlier submission that it came with."
    )
    set_aside = models.CharField(
        max_length=300, blank=True, help_text="Why it is no longer part of the submission."
    )
    kind = models.CharField(max_length=40, blank=True, help_text="Empty until it has been read.")
    chosen_kind = models.CharField(
        max_length=40, blank=True, help_text="The actuary's correction of the kind recognized."
    )
    typed = models.JSONField(
        default=dict, help_text="The figures of a cover letter that the actuary typed in, by name."
    )
    packet_version = models.PositiveSmallIntegerField(
        null=True, help_text="Which of a packet's submissions it stands for. Otherwise the latest."
    )
    reading = models.JSONField(default=dict, help_text="What was and was not found in it.")
    pages = models.JSONField(default=list, help_text="The text of a letter or memorandum.")

    objects = DocumentQuerySet.as_manager()

    class Meta:
        ordering = ["name", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["submission", "name"],
                condition=models.Q(set_aside=""),
                name="document_name",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.submission.url("document", self.pk)

    @property
    def kind_name(self) -> str:
        return kinds.NAMES.get(self.kind, "")

    @property
    def version(self) -> str:
        return self.reading.get("version") or ""

    @property
    def title(self) -> str:
        """Its kind with its version."""
        return kinds.title(self.kind, self.version) if self.kind in kinds.NAMES else ""

    @property
    def typed_figures(self) -> dict[str, str]:
        """Those that count: a file that is no longer a cover letter keeps its entries unused."""
        return self.typed if self.reading.get("letter") else {}

    @property
    def has_print(self) -> bool:
        """It is a packet or a scanned letter, whose figures can be seen on their pages."""
        return bool(self.reading.get("packet")) or hasattr(self, "printout")

    @property
    def was_read(self) -> bool:
        """As part of the rate filing, not merely kept."""
        return self.kind not in ("", kinds.SUPPORTING) and not self.error

    @property
    def error(self) -> str:
        return self.reading.get("error") or ""
