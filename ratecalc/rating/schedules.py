"""Each variant's cost sharing, benefit by benefit: packed into a few figures, and unpacked."""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ratecalc.core.cells import address, position
from ratecalc.core.figures import Figure, Figures, Source, asked_once
from ratecalc.core.labels import Label, fold
from ratecalc.core.memo import Memo
from ratecalc.rating.charges import Terms
from ratecalc.templates.benefits import PackedCharges

TIERS = ("in network", "tier 2", "out of network", "in and out of network")
TIER_1, TIER_2 = 0, 1
LIMIT, ESSENTIAL, BEYOND_EHB = range(3)
"""What a line is: a deductible or maximum, an essential health benefit, or another benefit."""

MAXIMUM_NAMES = (
    "Out-of-pocket maximum",
    "Medical out-of-pocket maximum",
    "Drug out-of-pocket maximum",
)
MAXIMUM_LINES = tuple(map(fold, MAXIMUM_NAMES))
PRIMARY_CARE = Label("Primary Care Visit...")
MAJOR_DRUGS = Label("Generic Drugs", "Preferred Brand Drugs", "Specialty Drugs")
MAJOR_MEDICAL = Label(
    *("Primary Care Visit...", "Specialist Visit"),
    *("Inpatient Hospital Services...", "Emergency Room Services"),
)
"""With MAJOR_DRUGS, the major services of 45 CFR 156.140(c)."""

LineId = tuple[str, int]
"""A line's folded name and its tier, which are the same in every year's template."""


class ScheduleLine(NamedTuple):
    """Two columns of the template: copay and coinsurance, or one person's and a family's."""

    name: str
    tier: int
    kind: int
    first: int | None
    second: int | None
    """How far each lies right of the variant's id."""

    @property
    def id(self) -> LineId:
        return fold(self.name), self.tier

    def label(self, part: int) -> str:
        """'Specialist Visit copay (tier 2)'."""
        words = ("individual", "family") if self.kind == LIMIT else ("copay", "coinsurance")
        name = f"{self.name}, {words[part]}" if self.kind == LIMIT else f"{self.name} {words[part]}"
        return name + (f" ({TIERS[self.tier]})" if self.tier else "")

    @property
    def is_major(self) -> bool:
        return self.tier == TIER_1 and any(
            each.matches(self.name) for each in (MAJOR_MEDICAL, MAJOR_DRUGS)
        )


class Schedule(NamedTuple):
    """One variant's row."""

    lines: dict[LineId, ScheduleLine]
    terms: dict[LineId, Terms]
    source: Source
    """The cell of the variant's id."""

    def cell(self, line: LineId, part: int) -> Source:
        row, column = position(self.source.cell)
        offsets = self.lines[line].first, self.lines[line].second
        return self.source._replace(cell=address(row, column + (offsets[part] or 0)))

    def differences(self, other: "Schedule") -> list[LineId]:
        """The lines of both that differ, in this one's order."""
        theirs = other.terms
        return [line for line, terms in self.terms.items() if theirs.get(line, terms) != terms]


class SchedulePacker:
    """Numbers each distinct wording and layout, so that a row is a short list of numbers."""

    def __init__(self) -> None:
        self.code: Memo[Terms, str] = Memo(lambda terms: str(len(self.code)))
        self._layouts: dict[str, tuple[str, Source]] = {}

    def layout(self, lines: Sequence[ScheduleLine], source: Source) -> str:
        return self._layouts.setdefault(_compact(lines), (str(len(self._layouts)), source))[0]

    def shared_figures(self) -> Iterator[Figure]:
        for lines, (number, source) in self._layouts.items():
            yield Figure(PackedCharges.layout.key(number), lines, source)
            if number == "0":
                yield Figure(PackedCharges.terms.key(), _compact(list(self.code)), source)


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def schedule(figures: Figures, plan: str, variant: str) -> Schedule | None:
    """None for a variant that was not filed, or was analysed before schedules were kept."""
    row = figures.get(PackedCharges.row.key(plan, variant))
    if row is None:
        return None
    lines, terms = _unpacker(figures)[str(row.value)]
    return Schedule(lines, terms, row.source)


@asked_once
def _unpacker(
    figures: Figures,
) -> Memo[str, tuple[dict[LineId, ScheduleLine], dict[LineId, Terms]]]:
    wordings = json.loads(figures.text(PackedCharges.terms.key()))
    terms = {str(code): (first, second) for code, (first, second) in enumerate(wordings)}
    layouts = {}
    for (number,) in figures.rows(PackedCharges.layout):
        lines = map(ScheduleLine._make, json.loads(figures.text(PackedCharges.layout.key(number))))
        layouts[number] = {line.id: line for line in lines}

    def unpack(row: str) -> tuple[dict[LineId, ScheduleLine], dict[LineId, Terms]]:
        number, *codes = row.split()
        lines = layouts[number]
        return lines, dict(zip(lines, map(terms.__getitem__, codes), strict=True))

    return Memo(unpack)
