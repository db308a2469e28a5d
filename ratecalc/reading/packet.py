"""What a packet holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Literal, NamedTuple

from ratecalc.core.keys import Key
from ratecalc.core.units import Value
from ratecalc.reading import kinds
from ratecalc.templates.identity import Fact

if TYPE_CHECKING:
    from ratecalc.reading.result import Reading

OBJECTION_LETTER = "objection-letter"
RESPONSE = "response"
STANDARD_QUESTIONS = "standard-questions"
CHECKLIST = "checklist"
CORRESPONDENCE = (OBJECTION_LETTER, RESPONSE, STANDARD_QUESTIONS)
TEMPLATES = (kinds.URRT, kinds.PA_EXHIBITS, kinds.RATES, kinds.PA_RATE_TABLES)
"""The kinds whose printed tables are read."""
REDACTED = "Some or all of it is redacted."
"""The note on such a document."""
PART_NAMES = {
    **{kind: kinds.NAMES[kind] for kind in (*kinds.PROSE, *TEMPLATES)},
    STANDARD_QUESTIONS: "Standard questions",
    CHECKLIST: "Completeness checklist",
    OBJECTION_LETTER: "Objection letter",
    RESPONSE: "Response to objections",
    kinds.SUPPORTING: kinds.NAMES[kinds.SUPPORTING],
}


class Box(NamedTuple):
    """In shares of the page as it is shown, from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float


class PacketPart(NamedTuple):
    """One document. `first` and `last` are pages of a PDF or lines of a text, counted from 1."""

    kind: str
    """One of `PART_NAMES`."""
    first: int
    last: int
    submission: int = 1
    """The version of the filing that it came with, from 1 in date order."""
    dated: date | None = None
    title: str = ""
    """'Part III' for that memorandum, or a supporting document's heading."""
    redacted: bool = False
    """Some or all of it was withheld from publication."""
    skip: int = 0
    """Lines at the top of its first page that belong to the document before."""


class Exchange(NamedTuple):
    """A question that the Department asked, and the issuer's answer if the packet has it."""

    round: int
    """From 1, or 0 for a standard question."""
    number: str
    question: str
    answer: str
    place: int
    """The question's page or line."""
    dated: date | None = None


class Quoted(NamedTuple):
    """A figure that a sentence mentions. It is shown, and no rule uses it."""

    label: str
    printed: str
    place: int


@dataclass
class Packet:
    unit: Literal["page", "line"]
    parts: list[PacketPart]
    readings: dict[int, list[Reading]]
    """For each submission, the documents that came with it."""
    identity: dict[Fact, str] = field(default_factory=dict)
    exchanges: list[Exchange] = field(default_factory=list)
    quoted: list[Quoted] = field(default_factory=list)
    """Only of a packet that prints no template."""
    boxes: dict[str, Box] = field(default_factory=dict)
    """Where each figure of a PDF lies on its page, by its `Source.cell`."""
    chosen: int | None = None
    """The submission to review, where that is not the latest."""
    confirmed: Mapping[Key, Value | None] = field(default_factory=dict)
    """That submission's figures which a reviewer confirmed (None) or corrected."""
    rates_confirmed: bool = False
    """By a supervisor, against the pages."""

    @property
    def submissions(self) -> dict[int, date | None]:
        """Each with the date of its cover letter, or of the response that a revision came with."""
        dates: dict[int, date | None] = dict.fromkeys(sorted({p.submission for p in self.parts}))
        for part in self.parts:
            if part.kind == kinds.COVER_LETTER:
                dates[part.submission] = dates[part.submission] or part.dated
        for part in self.parts:
            if part.kind == RESPONSE and part.submission > 1:
                dates[part.submission] = dates[part.submission] or part.dated
        return dates

    @property
    def reviewed(self) -> int:
        return self.chosen or max(self.submissions)

    def documents(self) -> list[Reading]:
        """Those of the submission under review.

        Under a revision that prints only prose, the rest carries forward. One that prints tables
        stands alone, as what else was revised with them may not have been published.
        """
        current: list[Reading] = []
        for number in sorted(each for each in self.readings if each <= self.reviewed):
            new = {_place(reading) for reading in self.readings[number]}
            if any(reading.kind in TEMPLATES for reading in self.readings[number]):
                current = []
            current = [old for old in current if _place(old) not in new] + self.readings[number]
        return current

    def span(self, part: PacketPart) -> str:
        if part.first == part.last:
            return f"{self.unit} {part.first}"
        return f"{self.unit}s {part.first} to {part.last}"


def _place(reading: Reading) -> tuple[str, str]:
    return reading.kind, reading.version if reading.kind == kinds.MEMORANDUM else ""
