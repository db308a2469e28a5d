from typing import Self

from django.db import models

from filings.models.documents import Document
from filings.models.people import User


class PrintedExchangeQuerySet(models.QuerySet["PrintedExchange"]):
    def visible_to(self, user: User) -> Self:
        filed = Document.objects.visible_to(user).current()
        filed = filed.filter(submission__submitted_at__isnull=False)
        # Given a list of documents, SQLite would read every one, though few are packets.
        return self.filter(models.Exists(filed.filter(pk=models.OuterRef("document"))))


class PrintedExchange(models.Model):
    """A question and its answer, as a packet prints them. Each analysis makes them anew."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="+")
    round = models.PositiveSmallIntegerField(help_text="0 for a standard question.")
    number = models.CharField(max_length=10)
    question = models.TextField()
    answer = models.TextField(blank=True)
    place = models.PositiveIntegerField(help_text="The question's page or line.")

    objects = PrintedExchangeQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        if self.round:
            return f"Objection {self.number} of letter {self.round}, as printed"
        return f"Standard question {self.number}, as printed"

    def get_absolute_url(self) -> str:
        page = self.document.submission.url("document-print", self.document_id)
        return f"{page}?place={self.place}#print"
