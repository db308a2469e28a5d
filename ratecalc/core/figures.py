"""Figures: what a filing states, how precisely, and where."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from datetime import date
from functools import cached_property, wraps
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar, TypeVarTuple

from ratecalc.core.doubts import Doubt, Doubts
from ratecalc.core.fields import FIELDS
from ratecalc.core.keys import Index, Key
from ratecalc.core.memo import Memo
from ratecalc.core.units import Value

if TYPE_CHECKING:
    from ratecalc.core.algebra.expressions import Row
    from ratecalc.core.fields import Dimension, Field, Table

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

TYPED = "typed in by the actuary"
_PAGE = "page "


class Source(NamedTuple):
    file: str
    sheet: str = ""
    cell: str = ""
    """An address such as C63. With no sheet, a place in a text: 'page 2', 'line 40', or TYPED.

    In a printed table it is 'page 2, line 7, item 3', counted from the top and the left.
    """

    @property
    def typed(self) -> bool:
        """The actuary typed the figure in; it was not read from the file."""
        return self.cell == TYPED

    @property
    def page(self) -> int | None:
        match = re.fullmatch(rf"{_PAGE}([0-9]{{1,6}})(?:, line .*)?", self.cell)
        return int(match[1]) if match else None

    @classmethod
    def on_page(cls, file: str, page: int) -> Source:
        return cls(file, "", f"{_PAGE}{page}")

    def __str__(self) -> str:
        return ", ".join(part for part in self if part)


class Problem(NamedTuple):
    """Why a cell gave no value."""

    kind: Literal["error", "uncalculated", "text", "ambiguous"]
    found: str
    explanation: str
    """Completes a sentence about the cell: 'holds the error #REF!'."""


class Figure(NamedTuple):
    key: Key
    value: Value | None
    source: Source
    precision: float = 0.0
    """How far the issuer's unrounded value may lie from `value`."""
    blank: bool = False
    """The cell is empty, and `value` is what the template makes of that."""
    problem: Problem | None = None


class Figures:
    """All the figures of one submission, by key."""

    def __init__(
        self,
        figures: Iterable[Figure] = (),
        withheld: dict[Key, str] | None = None,
        disputed: dict[Key, str] | None = None,
        doubts: Iterable[Doubt] = (),
    ) -> None:
        self._by_key = {figure.key: figure for figure in figures}
        numbers: dict[Key, float] = {}
        self.numbers: Mapping[Key, float] = numbers
        self.get: Callable[[Key], Figure | None] = self._by_key.get
        self.number: Callable[[Key], float | None] = numbers.get
        self.withheld = withheld or {}
        """Results that must not be recomputed, each with the reason."""
        self.disputed = disputed or {}
        """Figures left out because the letters differ on them, each with a sentence on it."""
        self.doubts = Doubts(doubts)
        self._rows: dict[tuple[type[Table], tuple[Dimension, ...]], dict[Index, None]]
        self._rows = defaultdict(dict)
        self._members: dict[object, dict[Index, dict[str, None]]] = {}
        self.answers: dict[Hashable, Any] = {}
        """What `asked_once` has worked out from these figures."""
        self.numbered: dict[Field, dict[object, Key]] = defaultdict(dict)
        """Each field's keys that have a number, by their members, or by their only member."""
        places = Memo(self._places)
        for key, figure in self._by_key.items():
            (rows, numbered), members = places[key.field], key.members
            rows[members] = None
            if isinstance(figure.value, float):
                numbers[key] = figure.value
                numbered[members[0] if len(members) == 1 else members] = key

    def _places(self, name: str) -> tuple[dict[Index, None], dict[object, Key]]:
        field = FIELDS[name]
        return self._rows[field.table, field.dimensions], self.numbered[field]

    def __iter__(self) -> Iterator[Figure]:
        return iter(self._by_key.values())

    def __len__(self) -> int:
        return len(self._by_key)

    def guard(self, key: Key) -> None:
        """Where `GuardedFigures` stop a check. These let it go on."""

    def value(self, key: Key) -> Value | None:
        figure = self._by_key.get(key)
        return figure.value if figure else None

    def text(self, key: Key) -> str:
        value = self.value(key)
        return value if isinstance(value, str) else ""

    def date(self, key: Key) -> date | None:
        value = self.value(key)
        return value if isinstance(value, date) else None

    def sources(self, keys: Iterable[Key]) -> list[Source]:
        found = (self._by_key.get(key) for key in keys)
        return list(dict.fromkeys(figure.source for figure in found if figure))

    def has_table(self, table: type[Table]) -> bool:
        return table in self._tables

    @cached_property
    def _tables(self) -> set[type[Table]]:
        return {table for table, _ in self._rows}

    def rows(self, field: Field) -> list[Index]:
        """The rows of this field's table, whether or not the field itself is stated in each."""
        if not field.dimensions:
            return [()] if self.has_table(field.table) else []
        return list(self._rows.get((field.table, field.dimensions), ()))

    def has_row(self, field: Field, members: Index) -> bool:
        if not members:
            return self.has_table(field.table)
        return members in self._rows.get((field.table, field.dimensions), ())

    def members(self, field: Field, dimension: Dimension, row: Row | None = None) -> list[str]:
        """One dimension of those rows, among the rows that agree with `row` on the others."""
        dimensions = field.dimensions
        fixed = [other for other in dimensions if row and other in row and other is not dimension]
        shape = field.table, dimensions, dimension, tuple(fixed)
        if shape not in self._members:
            at, others = dimensions.index(dimension), list(map(dimensions.index, fixed))
            found: dict[Index, dict[str, None]] = defaultdict(dict)
            for index in self.rows(field):
                found[tuple(index[other] for other in others)][index[at]] = None
            self._members[shape] = found
        return list(self._members[shape].get(tuple(row[other] for other in fixed if row), ()))


def asked_once(ask: Callable[[Figures, *Arguments], T]) -> Callable[[Figures, *Arguments], T]:
    """For a question that every row puts to the same figures. The answer is kept with them."""

    @wraps(ask)
    def answer(figures: Figures, *arguments: *Arguments) -> T:
        try:
            found: T = figures.answers[ask, arguments]
        except KeyError:
            found = figures.answers[ask, arguments] = ask(figures, *arguments)
        return found

    return answer
