"""The standard questions and the checklist that go with every filing."""

from django.db import models

from filings.models.filings import Submission
from reviews.models.versioned import Versioned


class YearLists(Versioned):
    """The Department's own lists, from this plan year until a later one has its own."""

    year = models.PositiveSmallIntegerField(unique=True)
    questions = models.JSONField(default=list)
    items = models.JSONField(default=list, help_text="The rows of the checklist.")

    def __str__(self) -> str:
        return f"Questions and checklist of {self.year}"


class TypedAnswers(Versioned):
    """What was typed in place of what the documents say. A revision starts from the last."""

    submission = models.OneToOneField(Submission, models.PROTECT, related_name="+")
    answers = models.JSONField(default=dict, help_text="By the question's key.")
    ticks = models.JSONField(default=dict, help_text="The checklist, by the item's key.")

    def __str__(self) -> str:
        return f"Typed answers {self.pk}"
