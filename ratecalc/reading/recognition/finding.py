"""Finds a list's labels on a sheet, and records whatever is inferred or left in doubt."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from ratecalc.core.cells import Cell, address, as_text
from ratecalc.core.fields import FIELDS, Field
from ratecalc.core.keys import member
from ratecalc.reading.mappings import LabelMapping
from ratecalc.reading.recognition.lists import IGNORE, LabelList
from ratecalc.reading.recognition.matching import RELATED, SheetLabel, pair_up
from ratecalc.reading.recognition.recording import Recorder
from ratecalc.reading.region import Region, Spot, is_figure, is_margin_note
from ratecalc.reading.result import Reading

_TITLE = re.compile(r"\s*table\s*[0-9]", re.IGNORECASE)
_HEADER_ROWS = 20
_MOST_LABELS = 400


@dataclass
class Located:
    """Where a list's lines are."""

    fields: dict[Field, Spot] = field(default_factory=dict)
    named: dict[str, Spot] = field(default_factory=dict)
    added: list[tuple[Field, str, Spot]] = field(default_factory=list)
    """New lines: the step that the Department put each at, and its name."""
    strays: list[Spot] = field(default_factory=list)

    @property
    def spots(self) -> list[Spot]:
        return [*self.fields.values(), *self.named.values()]

    @property
    def columns(self) -> list[int]:
        return [spot.column for spot in self.fields.values() or self.named.values()]


@dataclass(frozen=True)
class Search:
    """One list, in one table of one file."""

    reading: Reading
    labels: LabelList
    members: tuple[str, ...] = ()
    """The basis or period of the table, where several tables share the list."""
    usual: Collection[str] = ()
    """Optional lines that this plan year's template has."""

    def rows(self, margin: Region, columns: Iterable[int], skip: Collection[int] = ()) -> Located:
        """Labels down the side, with their figures in these columns."""
        grid, wanted = margin.grid, list(columns)
        found = []
        for row in range(margin.top, margin.bottom):
            if row not in skip:
                cells = partial(_cells_in_row, margin, row, wanted)
                texts = [each for each in grid.texts(row) if margin.left <= each[0] < margin.right]
                found.append((row, texts, cells))
        usual = Counter(c for _, texts, _ in found for c, t in texts if self.labels.spelled_as(t))
        printed = []
        for row, texts, cells in found:
            # A known wording, else the text where the known ones stand, else the nearest.
            ranked = [
                (bool(self.labels.spelled_as(text)), usual[column], column, text)
                for column, text in texts
                if text.strip() and (usual[column] or not is_figure(text))
            ]
            if ranked:
                *_, column, text = max(ranked)
                printed.append(SheetLabel(Spot(row, column), text, cells))
            elif at := [column for column in wanted if is_figure(grid.cell(row, column))]:
                printed.append(_unlabelled(Spot(row, at[0]), cells))
        return self._locate(margin, printed)

    def headers(self, table: Region) -> tuple[Located, Region]:
        """The labels of a table's header row, and the rows below it."""
        if (row := self.header_row(table)) is None:
            return Located(), table
        return self.columns(table.only_row(row), table.below(row)), table.below(row)

    def columns(
        self,
        header: Region,
        body: Region,
        skip: Collection[int] = (),
        known: Mapping[int, str] | None = None,
    ) -> Located:
        """Labels across one row, with their figures below. `known` names some by their column."""
        row, rows = header.top, range(body.top, min(body.bottom, body.top + 200))
        filled = dict(header.filled(row))
        printed = []
        for column in range(min(filled, default=0), max(filled, default=-1) + 1):
            if column not in skip:
                spot, cells = Spot(row, column), partial(header.grid.column, column, rows)
                if known and column in known:
                    at = self.labels.position(known[column])
                    printed.append(SheetLabel(spot, _text(filled[column]), cells, (at,)))
                elif column in filled:
                    printed.append(SheetLabel(spot, _text(filled[column]), cells))
                elif (blank := _unlabelled(spot, cells)).has_figures:
                    printed.append(blank)
        return self._locate(header, printed)

    def pairs(self, region: Region) -> Located:
        """Labels that each have their value beside them. Reads the values too."""
        labels = self.labels
        texts = list(region.texts(str.strip))
        known = {s for s, text in texts if labels.spelled_as(text) or labels.is_heading(text)}
        margins = {spot.column for spot in known} or {min((s.column for s, _ in texts), default=0)}
        values = {region.beside(spot) for spot in known}
        printed = [
            SheetLabel(spot, text, partial(_cell_beside, region, spot))
            for spot, text in sorted(texts, key=lambda each: each[0][::-1])
            if spot in known
            or (spot not in values and (spot.column in margins or text.rstrip().endswith(":")))
        ]
        found = self._locate(region, printed)
        taken = set(found.spots)
        for each, spot in found.fields.items():
            value = region.beside(spot)
            if value is None or value in taken:
                value = Spot(spot.row, spot.column + 1)
                if region.cell(value) != "":
                    continue
            self.reading.take(each, region.grid, *value, *self.members)
        return found

    def header_row(self, table: Region) -> int | None:
        """The row with the most of the list's labels, or failing that with the likest."""
        labels = self.labels
        rows = range(table.top, min(table.bottom, table.top + _HEADER_ROWS))
        texts: dict[int, list[str]] = {}
        for row in rows:
            texts[row] = [text for _, text in table.only_row(row).texts()]
            spelled = {labels.spelled_as(text) for text in texts[row]}
            if 3 * len({line for lines in spelled for line in lines}) >= 2 * len(labels.lines):
                return row
        # A title has the words of its headers too.
        scores = {
            row: sum(self._best_likeness(t) for t in texts[row][:80] if not _TITLE.match(t))
            for row in rows
        }
        best = max(scores, key=scores.__getitem__, default=None)
        is_enough = best is not None and scores[best] >= min(RELATED * len(labels.lines), 2)
        if is_enough or len(labels.lines) < 2 or not self.reading.infers:
            return best if is_enough else None
        # In wholly other words, it is still the last row of text above the first figures.
        numbers = (row for row in rows if sum(is_figure(c) for _, c in table.filled(row)) > 1)
        above = range(table.top, next(numbers, table.top))
        return max((row for row in above if len(texts[row]) > 1), default=None)

    def mapping(self, text: str) -> LabelMapping | None:
        """What the Department has said that this label means. Notes that it was used."""
        mapping = self.reading.mappings.get(self.labels.place, text)
        if not mapping or mapping.meaning not in self.labels.meanings:
            return None
        if mapping not in self.reading.mapped:
            self.reading.mapped.append(mapping)
        return mapping

    def recorder(self, region: Region) -> Recorder:
        return Recorder(self.reading, self.labels, region, self.members, self.usual)

    def lack(self, region: Region, field: Field) -> None:
        self.recorder(region).lack(self.labels.lines[self.labels.position(field.id)])

    def _best_likeness(self, text: str) -> float:
        labels = self.labels
        if labels.spelled_as(text) or self.reading.mappings.get(labels.place, text):
            return 1.0
        if not self.reading.infers:
            return 0.0
        lines = range(len(labels.lines))
        return 0.8 * max(labels.vocabulary.likeness(text, line) for line in lines)

    def _locate(self, region: Region, everything: list[SheetLabel]) -> Located:
        found = Located()
        printed = list(self._to_pair(everything[:_MOST_LABELS], found))
        paired = pair_up(self.labels, printed, self.usual, self.reading.infers)
        for at, pairing in sorted(paired.items(), key=lambda each: each[1].printed):
            expected, spot = self.labels.lines[at], printed[pairing.printed].spot
            if expected.field:
                found.fields[expected.field] = spot
            else:
                found.named[expected.name] = spot
        found.strays = self.recorder(region).record([*printed, *everything[_MOST_LABELS:]], paired)
        return found

    def _to_pair(self, everything: Sequence[SheetLabel], found: Located) -> Iterator[SheetLabel]:
        """Those that are left once headings, and the Department's mappings, have been taken."""
        labels = self.labels
        for label in everything:
            label.options = label.options or labels.spelled_as(label.text)
            if not (mapping := self.mapping(label.text)):
                is_note = is_margin_note(label.text) and not label.has_figures
                if label.options or not (is_note or labels.is_heading(label.text)):
                    yield label
            elif any(each.name == mapping.meaning for each in labels.lines):
                label.options = (labels.position(mapping.meaning),)
                yield label
            elif mapping.meaning != IGNORE:
                name = member(label.text)
                if any(name == other for _, other, _ in found.added):
                    name = f"{name} ({address(*label.spot)})"
                found.added.append((FIELDS[mapping.meaning], name, label.spot))


def take_added(reading: Reading, region: Region, found: Located, places: Mapping[str, int]) -> None:
    """The figures of new rows. `places` are the columns, by plan or basis."""
    for step, name, spot in found.added:
        if len(step.dimensions) > 1:
            for which, column in places.items():
                reading.take(step, region.grid, spot.row, column, which, name)
        else:
            columns = list(places.values())
            value = region.beside(spot, among=columns) or Spot(spot.row, columns[0])
            reading.take(step, region.grid, *value, name)


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else as_text(cell)


def _unlabelled(spot: Spot, cells: "partial[list[Cell]]") -> SheetLabel:
    return SheetLabel(spot, f"(no label, at {address(*spot)})", cells)


def _cells_in_row(region: Region, row: int, columns: Sequence[int]) -> list[Cell]:
    return [region.grid.cell(row, column) for column in columns]


def _cell_beside(region: Region, label: Spot) -> list[Cell]:
    return [region.cell(value)] if (value := region.beside(label)) else []
