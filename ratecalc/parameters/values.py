"""A parameter's value, and where it came from."""

from dataclasses import dataclass

HOME_STATE = "PA"


@dataclass(frozen=True)
class Setting:
    value: float
    source: str
    confirmed: bool = True
    """A rule that rests on an unconfirmed value raises a question, never an error."""
    overridden: bool = False


@dataclass(frozen=True)
class Override:
    """A value that a supervisor set or confirmed for one plan year."""

    year: int
    name: str
    value: float
    source: str = ""
    confirmed: bool = True
    issuer: str = ""
    """The HIOS issuer id, for a parameter that is set by issuer."""
