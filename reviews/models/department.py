from typing import Self, TypeVar

from django.db import models

from filings.models.people import User

M = TypeVar("M", bound=models.Model)


class DepartmentQuerySet(models.QuerySet[M]):
    """Rows that no issuer ever sees."""

    def visible_to(self, user: User) -> Self:
        return self if user.in_department else self.none()
