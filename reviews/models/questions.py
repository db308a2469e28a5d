from typing import Self

from django.db import models

from reviews.models.department import DepartmentQuerySet
from reviews.models.versioned import Versioned


class StandardQuestionQuerySet(DepartmentQuerySet["StandardQuestion"]):
    def in_use(self) -> Self:
        return self.filter(retired=False)


class StandardQuestion(Versioned):
    """A letter takes a copy, so a later edit changes no letter."""

    topic = models.CharField(max_length=60, help_text="Questions are listed by topic.")
    title = models.CharField(max_length=300)
    text = models.TextField(help_text="A line that starts “a.” is a lettered part.")
    retired = models.BooleanField(default=False, help_text="No longer offered for letters.")

    objects = StandardQuestionQuerySet.as_manager()

    class Meta:
        ordering = ["topic", "id"]

    def __str__(self) -> str:
        return self.title
