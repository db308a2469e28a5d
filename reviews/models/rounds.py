"""Objection letters and their answers. Each side's drafts are hidden from the other."""

from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from filings.models.filings import Filing, Submission
from filings.models.people import User
from ratecalc.development.drivers import Driver
from reviews.models.versioned import Versioned


class RoundQuerySet(models.QuerySet["ObjectionRound"]):
    def sent(self) -> Self:
        return self.filter(sent_at__isnull=False)

    def drafts(self) -> Self:
        return self.filter(sent_at=None)

    def open(self) -> Self:
        """Sent, and waiting for the issuer's answers."""
        return self.sent().filter(answered_at=None, closed_at=None)

    def visible_to(self, user: User) -> Self:
        visible = self.filter(filing__in=Filing.objects.visible_to(user))
        return visible if user.reviews else visible.sent()


class ObjectionRound(Versioned):
    """One letter. It is the Department's own draft until it is sent, and fixed from then on."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="rounds")
    number = models.PositiveSmallIntegerField()
    submission = models.ForeignKey(
        Submission, models.PROTECT, related_name="rounds", help_text="The one objected to."
    )
    introduction = models.TextField(blank=True)
    form = models.JSONField(
        default=dict, help_text="What was chosen in place of the usual wording."
    )
    only_drivers = models.JSONField(
        default=list, help_text="The only drivers that a revision may change. Empty allows any."
    )
    sent_at = models.DateTimeField(null=True)
    sent_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    due_date = models.DateField(null=True, help_text="With any extension.")
    wording = models.JSONField(
        default=dict, help_text="The letter's head, opening and closing, as they were sent."
    )
    answered_at = models.DateTimeField(null=True)
    answered_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    answers_received_on = models.DateField(
        null=True, help_text="Of answers that the Department recorded from a response letter."
    )
    revision = models.ForeignKey(
        Submission, models.PROTECT, null=True, related_name="+", help_text="Sent with the answers."
    )
    closed_at = models.DateTimeField(
        null=True, help_text="When the filing was decided or withdrawn with this letter unanswered."
    )

    objects = RoundQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "number"], name="round_number"),
            models.UniqueConstraint(
                fields=["filing"], condition=Q(sent_at=None), name="one_draft_letter"
            ),
            models.UniqueConstraint(
                fields=["filing"],
                condition=Q(sent_at__isnull=False, answered_at=None, closed_at=None),
                name="one_open_round",
            ),
        ]

    def __str__(self) -> str:
        return f"Letter {self.number}"

    def get_absolute_url(self) -> str:
        return self.url("letter")

    def url(self, route: str, *more: object) -> str:
        return reverse(route, args=[self.filing_id, self.number, *more])

    @property
    def is_draft(self) -> bool:
        return self.sent_at is None

    @property
    def is_open(self) -> bool:
        return not (self.is_draft or self.answered_at or self.closed_at)

    @property
    def state(self) -> str:
        if self.is_draft or self.is_open:
            return "draft" if self.is_draft else "awaiting answers"
        return "answered" if self.answered_at else "closed unanswered"

    @property
    def allowed_drivers(self) -> list[Driver]:
        return [driver for driver in Driver if driver in self.only_drivers]


class Resolution(models.TextChoices):
    OPEN = "", "Open"
    RESOLVED = "resolved"
    FOLLOWED_UP = "followed_up", "Followed up"


class ObjectionQuerySet(models.QuerySet["Objection"]):
    def sent(self) -> Self:
        return self.filter(round__sent_at__isnull=False)

    def visible_to(self, user: User) -> Self:
        return self.filter(round__in=ObjectionRound.objects.visible_to(user))


class Objection(Versioned):
    round = models.ForeignKey(ObjectionRound, models.CASCADE, related_name="objections")
    number = models.PositiveSmallIntegerField()
    title = models.CharField(max_length=300, blank=True)
    text = models.TextField(blank=True, help_text="A line that starts “a.” is a lettered part.")
    drafted = models.JSONField(default=list, help_text="The title and text as Ratedesk wrote them.")
    findings = models.JSONField(
        default=list, help_text="The `rule`, `subject`, `title` and `figures` of each, as raised."
    )
    figure = models.TextField(blank=True, help_text="The key of a figure that it points at.")
    cells = models.JSONField(default=list, help_text="In the round's submission.")
    follows = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="+", help_text="An earlier letter's."
    )
    resolution = models.CharField(max_length=20, choices=Resolution, blank=True)
    resolution_note = models.TextField(blank=True, help_text="The issuer sees it.")
    resolved_at = models.DateTimeField(null=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    settled = models.JSONField(
        default=list, help_text="Those of its findings that still stood when it was resolved."
    )

    objects = ObjectionQuerySet.as_manager()

    class Meta:
        ordering = ["round_id", "number"]

    def __str__(self) -> str:
        return f"Objection {self.number} of letter {self.round.number}"

    def get_absolute_url(self) -> str:
        return f"{self.round.get_absolute_url()}#objection-{self.number}"

    @property
    def is_as_drafted(self) -> bool:
        """Written from findings, and not edited since."""
        return bool(self.findings) and self.drafted == [self.title, self.text]

    @property
    def identities(self) -> list[tuple[str, str]]:
        return [(finding["rule"], finding["subject"]) for finding in self.findings]


class ResponseQuerySet(models.QuerySet["Response"]):
    def sent(self) -> Self:
        return self.filter(objection__round__answered_at__isnull=False)

    def visible_to(self, user: User) -> Self:
        visible = self.filter(objection__in=Objection.objects.visible_to(user))
        return visible if user.is_actuary else visible.sent()


class Response(Versioned):
    """The issuer's own draft until the round is answered, and fixed from then on."""

    objection = models.OneToOneField(Objection, models.PROTECT, related_name="response")
    text = models.TextField(blank=True)

    objects = ResponseQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Answer to {str(self.objection).lower()}"


class AttachmentQuerySet(models.QuerySet["Attachment"]):
    def visible_to(self, user: User) -> Self:
        visible = self.filter(response__in=Response.objects.visible_to(user))
        return visible if user.is_actuary else visible.current()

    def current(self) -> Self:
        return self.filter(set_aside=False)


class Attachment(models.Model):
    """A file sent with an answer. Its bytes are stored as a document's are."""

    response = models.ForeignKey(Response, models.PROTECT, related_name="attachments")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.PositiveBigIntegerField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)
    set_aside = models.BooleanField(default=False, help_text="Removed or replaced before sending.")

    objects = AttachmentQuerySet.as_manager()

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name
