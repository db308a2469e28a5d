"""The stable name of a figure."""

from typing import NamedTuple, Self

Index = tuple[str, ...]

new = tuple.__new__
"""Makes a NamedTuple in half the time of its own constructor, for what is made by the 10,000."""


class Key(NamedTuple):
    """A field, and the plan, area or other members that pick one figure of it."""

    field: str
    members: Index = ()

    def __str__(self) -> str:
        return f"{self.field}[{','.join(self.members)}]" if self.members else self.field

    @classmethod
    def parse(cls, text: str) -> Self:
        field, _, members = text.partition("[")
        return cls(field, tuple(members[:-1].split(",")) if members else ())


def member(text: str) -> str:
    """An issuer's text, made safe to stand in a key."""
    return " ".join(text.replace(",", " ").replace("[", "(").replace("]", ")").split())[:80]
