"""Tables and their fields: each line of each template, declared once."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import ClassVar

from ratecalc.core.algebra.expressions import Expr, FigureLookup, MissingInput, Row
from ratecalc.core.algebra.terms import Term
from ratecalc.core.keys import Index, Key, new
from ratecalc.core.labels import Label
from ratecalc.core.units import Unit

FIELDS: dict[str, Field] = {}
TABLES: dict[str, type[Table]] = {}


@dataclass(frozen=True, eq=False)
class Dimension:
    """What a field repeats over: plans, rating areas, months."""

    name: str
    plural: str
    show: Callable[[str], str] = str


class Table:
    """Subclass it and list Fields. `id` and the attribute names make up the stored keys."""

    id: ClassVar[str]
    name: ClassVar[str]
    title: ClassVar[str]
    manual_name: ClassVar[str]
    all: ClassVar[tuple[Field, ...]]

    def __init_subclass__(cls, *, id: str, name: str, title: str, manual_name: str = "") -> None:
        cls.id, cls.name, cls.title, cls.manual_name = id, name, title, manual_name
        fields = {attr: item for attr, item in vars(cls).items() if isinstance(item, Field)}
        for attr, field in fields.items():
            field.id, field.table = f"{id}.{attr}", cls
            FIELDS[field.id] = field
        cls.all = tuple(fields.values())
        TABLES[id] = cls


class Field(Expr):
    id: str
    table: type[Table]

    def __init__(
        self,
        label: str,
        unit: Unit,
        *dimensions: Dimension,
        spelled: tuple[str, ...] = (),
        blank: float | None = None,
        absent: float | None = None,
        may_be_na: bool = False,
    ) -> None:
        """
        label: the filers' words for it.
        spelled: other ways that templates print the label (see `Label`).
        blank: what an empty cell counts as. Without it, an empty cell is not stated.
        absent: what it counts as in a template that has no such row.
        may_be_na: "N/A" is a fair thing to type here, and means the same as an empty cell.
        """
        self.label, self.unit, self.dimensions = label, unit, dimensions
        self.spelled, self.absent, self.may_be_na = spelled, absent, may_be_na
        self.place: Callable[[Row], object] = itemgetter(*dimensions) if dimensions else _nowhere
        """A row's members, as `Figures.numbered` has them."""
        self.blank = absent if blank is None else blank

    def __repr__(self) -> str:
        return f"<Field {self.id}>"

    @cached_property
    def printed(self) -> Label:
        return Label(self.label, *self.spelled)

    def key(self, *members: str) -> Key:
        return new(Key, (self.id, members))

    def key_at(self, row: Row) -> Key:
        members: Index = ()
        for dimension in self.dimensions:
            members += (row[dimension],)
        return new(Key, (self.id, members))

    def row(self, key: Key) -> Row:
        # The usual shapes are spelled out, which is four times faster.
        match self.dimensions, key.members:
            case (first,), (a,):
                return {first: a}
            case (first, second), (a, b):
                return {first: a, second: b}
            case (first, second, third), (a, b, c):
                return {first: a, second: b, third: c}
        return dict(zip(self.dimensions, key.members, strict=True))

    def ground(self, scope: FigureLookup, row: Row) -> Term:
        if key := scope.figures.numbered[self].get(self.place(row)):
            return key
        key = self.key_at(row)
        if scope.has(key):
            return key
        figure = scope.figures.get(key)
        surely_absent = figure is None and not scope.figures.doubts.about(key)
        if surely_absent and self.absent is not None:
            return float(self.absent)
        raise MissingInput(key, unreadable=not surely_absent)

    def fields(self) -> Iterator[Field]:
        yield self


def _nowhere(row: Row) -> Index:
    return ()
