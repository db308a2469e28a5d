from typing import Any

from django.db import models

from filings.errors import Refused


class Overtaken(Refused):
    """Someone else saved first. It carries what they saved, so that nobody's text is lost."""

    def __init__(self, version: int, theirs: dict[str, Any]) -> None:
        super().__init__("Someone else has changed this since you opened it.")
        self.version, self.theirs = version, theirs


class Versioned(models.Model):
    """Text that several people may have open at once."""

    version = models.PositiveIntegerField(
        default=0, help_text="A save must name the version that it replaces."
    )

    class Meta:
        abstract = True

    def rewrite(self, version: int, **values: Any) -> None:
        """Save these over `version`. The caller holds a lock, and loaded the row under it."""
        values = {name: typed(v) if isinstance(v, str) else v for name, v in values.items()}
        stored = {name: getattr(self, name) for name in values}
        if stored == values:
            return  # As when a save is sent again because its reply was lost.
        if version != self.version:
            raise Overtaken(self.version, stored)
        for name, value in values.items():
            setattr(self, name, value)
        self.version += 1
        self.save()


def typed(text: str) -> str:
    """The same text, whichever line endings a browser or a script sent."""
    return text.replace("\r\n", "\n").strip()
