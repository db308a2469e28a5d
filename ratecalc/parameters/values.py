"""A parameter's value, and where it came from."""

from dataclasses import dataclass, field

HOME_STATE = "PA"


@dataclass(frozen=True)
class Setting:
    value: float
    source: str
    confirmed: bool = True
    """A rule that rests on an unconfirmed value raises a question, never an error."""
    overridden: bool = False
    since: int | None = field(default=None, compare=False)
    """The plan year from which it holds until changed. None for a value of one year."""


@dataclass(frozen=True)
class Override:
    """A value that a supervisor set or confirmed for a plan year."""

    year: int
    name: str
    value: float
    source: str = ""
    confirmed: bool = True
    issuer: str = ""
    """The HIOS issuer id, for a parameter that is set by issuer."""
    onward: bool = False
    """It also holds in later years, until changed. Never so for a yearly figure."""
