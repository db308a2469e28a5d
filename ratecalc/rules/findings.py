"""Findings, their severities, and the result of running a rule."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.core.units import TEXT, Unit, Value
from ratecalc.reading.memoranda import MemoPassage

UNRECOGNIZED = "reading.unrecognized"
"""The rule whose findings are the Department's own. None is ever put to the issuer."""


class Severity(StrEnum):
    """The most severe first."""

    ERROR = "error"
    QUESTION = "question"
    NOTE = "note"

    @property
    def rank(self) -> int:
        return list(Severity).index(self)


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One thing that a rule found. `rule`, `severity` and `request` default to the rule's own."""

    subject: str
    """What it is about, in a form that stays the same from one revision to the next."""
    title: str
    message: str
    """What was filed, what was expected and why, in words fit for an objection letter."""
    cells: tuple[Source, ...] = ()
    """The disputed cell first, then those that it was computed from or compared with."""
    filed: Value | None = None
    expected: Value | None = None
    unit: Unit = TEXT
    key: Key | None = None
    """The disputed figure, where it is one."""
    effect: float | None = None
    """The share by which the average rate would move if the expected value were used."""
    cause: str = ""
    """Findings with the same cause are shown as one. By default, the subject."""
    rule: str = ""
    severity: Severity | None = None
    request: str = ""
    """What the issuer is asked to do."""
    basis: str = ""
    """How the sentence on `effect` or `at_stake` starts: "At 1.000", "The changes shift"."""
    at_stake: float | None = None
    """The share of premium in question, where no other value gives an `effect`."""
    clerical: bool = False
    """A small point to correct, which a letter leaves to its closing paragraph."""
    dollars: int | None = None
    """`share` of a year's premium. The analysis fills in this and `impact`."""
    impact: str = ""
    """The effect and the dollars, as a sentence for a letter."""
    passage: MemoPassage | None = None
    """What the memorandum says on its topic. The analysis fills this in."""
    omission: bool = False
    """It says that a plan, an area or a line is left out, which print cannot show."""

    @property
    def share(self) -> float | None:
        """Of premium, by which findings are ranked. None where it cannot be valued."""
        return self.at_stake if self.effect is None else abs(self.effect)


class NotRun(Exception):
    """An input is missing. Raise it for a whole rule; yield it for a part of one."""

    @property
    def reason(self) -> str:
        return str(self)


class RuleResult(NamedTuple):
    rule: str
    ran: bool
    findings: list[Finding]
    not_run: list[str]
    """Why the rule, or some part of it, was not run."""

    @property
    def status(self) -> str:
        if self.findings:
            return "findings"
        if not self.ran:
            return "not_run"
        return "partly_run" if self.not_run else "passed"
