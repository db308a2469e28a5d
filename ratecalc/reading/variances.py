"""The "Cost Share Variances" sheets of Plans & Benefits: a row for each variant of each plan."""

from collections.abc import Iterator
from functools import partial
from math import inf
from operator import getitem, itemgetter
from typing import NamedTuple

from ratecalc.core.cells import Cell, as_text
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure
from ratecalc.core.keys import Index, Key, new
from ratecalc.core.labels import Label, fold
from ratecalc.core.memo import Memo
from ratecalc.rating.charges import is_none, parse_charge
from ratecalc.rating.schedules import (
    BEYOND_EHB,
    ESSENTIAL,
    LIMIT,
    MAXIMUM_NAMES,
    TIER_1,
    ScheduleLine,
    SchedulePacker,
)
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading, source_of
from ratecalc.templates import vocabulary
from ratecalc.templates.benefits import BenefitPlans, PackedCharges, Variants

_HEAD_ROWS = 40
_VARIANT_ID = Label("HIOS Plan ID (Standard Component + Variant)")
_AVS = Label("Issuer Actuarial Value"), Label("AV Calculator Output Number")
_PLAIN = Variants.csr_type, Variants.hsa, Variants.free_visits, Variants.copay_visits
_TIERS = {
    "innetwork": 0,
    "innetworktier1": 0,
    "innetworktier2": 1,
    "outofnetwork": 2,
    "combinedinoutnetwork": 3,
    "combinedinoutofnetwork": 3,
}
_SERVICE_PARTS = {"copay": 0, "copayment": 0, "coinsurance": 1}
_LIMIT_PARTS = {"individual": 0, "family": 1}
_LIMITS = {
    MAXIMUM_NAMES[0]: (
        Label("Maximum Out of Pocket for Medical and Drug EHB Benefits..."),
        (Variants.out_of_pocket, Variants.family_out_of_pocket),
    ),
    MAXIMUM_NAMES[1]: (
        Label("Maximum Out of Pocket for Medical EHB Benefits"),
        (Variants.medical_out_of_pocket, Variants.family_medical_out_of_pocket),
    ),
    MAXIMUM_NAMES[2]: (
        Label("Maximum Out of Pocket for Drug EHB Benefits"),
        (Variants.drug_out_of_pocket, Variants.family_drug_out_of_pocket),
    ),
    "Deductible": (
        Label("Combined Medical and Drug EHB Deductible"),
        (Variants.deductible, Variants.family_deductible),
    ),
    "Medical deductible": (
        Label("Medical EHB Deductible"),
        (Variants.medical_deductible, Variants.family_medical_deductible),
    ),
    "Drug deductible": (
        Label("Drug EHB Deductible"),
        (Variants.drug_deductible, Variants.family_drug_deductible),
    ),
}
_DEFAULTS = {
    "Deductible": "Default",
    "Medical deductible": "Default medical",
    "Drug deductible": "Default drug",
}


class _Heading(NamedTuple):
    name: str
    tier: int
    is_limit: bool
    part: int


class VarianceReader:
    """Reads every such sheet of one file. The same few wordings fill them, and are parsed once."""

    def __init__(self, reading: Reading, beyond_ehb: dict[str, set[str]]) -> None:
        self._reading, self._beyond_ehb = reading, beyond_ehb
        self._packer = SchedulePacker()
        self._taken: dict[tuple[Field, Cell], Figure | None] = {}
        self._unknown: set[Cell] = set()
        self._limit_codes = Memo(partial(self._code, False))
        self._service_codes = Memo(partial(self._code, True))

    def read(self, grid: Grid) -> bool:
        """Whether the sheet lists variants."""
        head = Region.of(grid, _HEAD_ROWS)
        ids = head.find(_VARIANT_ID)
        if not ids or not (rows := dict(self._rows(grid, ids))):
            return False
        headers = head.only_row(ids.row)
        columns = {field: spot.column for field, spot in headers.fields(_PLAIN).items()}
        avs = [spot.column for label in _AVS if (spot := headers.find(label))]
        lines = _lines(head, ids, self._beyond_ehb.get(next(iter(rows))[0], set()))
        for line in lines:
            if line.kind == LIMIT and line.tier == TIER_1:
                pairs = zip(_LIMITS[line.name][1], (line.first, line.second), strict=True)
                columns |= {field: ids.column + at for field, at in pairs if at is not None}
        # Most plans leave the separate medical and drug amounts empty, or else the combined ones.
        cells = grid.columns(columns.values(), list(rows.values()))
        filled = {field: at for field, at in columns.items() if set(cells[at]) != {""}}
        for members, row in rows.items():
            for field, column in filled.items():
                self._take(field, grid, row, column, members)
            self._take_av(grid, row, avs, members)
        self._pack(grid, ids, lines, rows)
        return True

    def finish(self) -> None:
        self._reading.figures |= {figure.key: figure for figure in self._packer.shared_figures()}

    def _rows(self, grid: Grid, ids: Spot) -> Iterator[tuple[Index, int]]:
        seen = set()
        for row in range(ids.row + 1, len(grid.rows)):
            if is_blank(cell := grid.cell(row, ids.column)):
                continue
            members = vocabulary.plan_id(cell), vocabulary.variant(cell)
            repeated = members in seen or PackedCharges.row.key(*members) in self._reading.figures
            if not members[1] or repeated:
                self._reading.puzzled_by(grid, row, ids.column)
            else:
                seen.add(members)
                yield members, row

    def _take_av(self, grid: Grid, row: int, columns: list[int], members: Index) -> None:
        """The calculator's governs, unless the design is one that it cannot value."""
        unique = self._reading.value(BenefitPlans.unique.key(members[0]))
        for column in columns[::-1] if fold(str(unique)) == "no" else columns:
            cell = grid.cell(row, column)
            if cell not in (0, "0") and not is_none(str(cell)):
                self._take(Variants.av, grid, row, column, members)
                return

    def _take(self, field: Field, grid: Grid, row: int, column: int, members: Index) -> None:
        cell, key = grid.cell(row, column), new(Key, (field.id, members))
        if (field, cell) not in self._taken:
            self._take_first(field, key, grid, row, column)
            self._taken[field, cell] = self._reading.figures.get(key)
        elif like := self._taken[field, cell]:
            source = source_of(grid, row, column)
            self._reading.figures[key] = new(Figure, (key, like.value, source, *like[3:]))

    def _take_first(self, field: Field, key: Key, grid: Grid, row: int, column: int) -> None:
        text = as_text(grid.cell(row, column))
        if is_none(text):
            return
        if field.unit.style != "money" or text.startswith(("#", "(formula)")):
            self._reading.take(field, grid, row, column, *key.members)
        elif (charge := parse_charge(text)) and charge.amount < inf:
            self._reading.state(key, field, charge.amount, source_of(grid, row, column))

    def _pack(
        self, grid: Grid, ids: Spot, lines: list[ScheduleLine], rows: dict[Index, int]
    ) -> None:
        layout = self._packer.layout(lines, source_of(grid, *ids))
        # A line that lacks one of its columns reads the empty cell put after the last.
        columns = [-1 if at is None else ids.column + at for line in lines for at in line[3:]]
        width, pick = max(columns, default=0) + 2, itemgetter(-1, -1, *columns)
        codes = [self._limit_codes if x.kind == LIMIT else self._service_codes for x in lines]
        for members, row in rows.items():
            cells = pick([*grid.rows[row], *[""] * max(1, width - len(grid.rows[row]))])[2:]
            pairs = zip(cells[::2], cells[1::2], strict=True)
            packed = " ".join([layout, *map(getitem, codes, pairs)])
            key = PackedCharges.row.key(*members)
            self._reading.figures[key] = Figure(key, packed, source_of(grid, row, ids.column))
            # Each strange wording is reported once, where it first stands.
            for cell in sorted(self._unknown, key=cells.index):
                self._reading.puzzled_by(grid, row, columns[cells.index(cell)])
            self._unknown.clear()

    def _code(self, shares: bool, cells: tuple[Cell, Cell]) -> str:
        return self._packer.code[self._wording(cells[0], False), self._wording(cells[1], shares)]

    def _wording(self, cell: Cell, coinsurance: bool) -> str:
        """One spelling of each charge, so that a file saved again says the same."""
        text = as_text(cell)
        if charge := parse_charge(text, coinsurance):
            return str(charge)
        if is_none(text):
            return ""
        self._unknown.add(cell)
        return text[:80]


def _lines(head: Region, ids: Spot, beyond_ehb: set[str]) -> list[ScheduleLine]:
    found: dict[tuple[str, int], ScheduleLine] = {}
    for column, (name, tier, is_limit, part) in _headings(head, ids):
        kind = LIMIT if is_limit else BEYOND_EHB if fold(name) in beyond_ehb else ESSENTIAL
        line = found.setdefault((fold(name), tier), ScheduleLine(name, tier, kind, None, None))
        if line.kind == kind and line[3 + part] is None:
            offset = column - ids.column
            found[fold(name), tier] = (
                line._replace(second=offset) if part else line._replace(first=offset)
            )
    return list(found.values())


def _headings(head: Region, ids: Spot) -> Iterator[tuple[int, _Heading]]:
    """Three rows of headers narrow down. The upper two hold until the next one in their row."""
    above = [row for row in range(ids.row) if any(head.filled(row, ids.column))][-2:]
    if len(above) < 2:
        return
    groups, middles = (dict(head.filled(row)) for row in above)
    group = middle = limit = ""
    for column in range(ids.column, head.right):
        if column in groups and as_text(groups[column]) != group:
            group, middle = as_text(groups[column]), ""
            limit = next((name for name, (label, _) in _LIMITS.items() if label.matches(group)), "")
        middle = fold(str(middles.get(column, middle)))
        leaf = fold(str(head.grid.cell(ids.row, column)))
        if middle in _SERVICE_PARTS and leaf in _TIERS:
            yield column, _Heading(group[:120], _TIERS[leaf], False, _SERVICE_PARTS[middle])
        elif limit and middle in _TIERS and leaf in _LIMIT_PARTS:
            yield column, _Heading(limit, _TIERS[middle], True, _LIMIT_PARTS[leaf])
        elif limit in _DEFAULTS and middle in _TIERS and leaf == "defaultcoinsurance":
            yield column, _Heading(_DEFAULTS[limit], _TIERS[middle], False, 1)
