from typing import Self, TypeVar

from django.db import models

from filings.models.filings import Filing, Submission
from filings.models.people import User

M = TypeVar("M", bound=models.Model)


class DepartmentQuerySet(models.QuerySet[M]):
    """Rows that no issuer ever sees, and a consulting actuary only for an assigned filing."""

    def visible_to(self, user: User) -> Self:
        if not user.is_consultant:
            return self if user.in_department else self.none()
        assigned, fields = Filing.objects.visible_to(user), self.model._meta.fields
        for field in fields:
            if field.related_model is Filing:
                return self.filter(**{f"{field.name}__in": assigned})
            if field.related_model is Submission:
                return self.filter(**{f"{field.name}__filing__in": assigned})
        return self.none()
