"""A development laid out table by table, each figure as filed beside recomputed."""

from collections import defaultdict
from typing import NamedTuple

from ratecalc.core.fields import Dimension, Field, Table
from ratecalc.core.figures import Figure
from ratecalc.core.keys import Index, Key
from ratecalc.core.units import Value
from ratecalc.development.graph import Development
from ratecalc.development.judging import judge_figure
from ratecalc.templates import TABLES, field_of

# Past this many plans, months or ages, a table reads better as a matrix than as a list.
_MOST_LISTED = 2


class Entry(NamedTuple):
    key: Key
    label: str
    figure: Figure | None
    """None for a result that the filing does not state."""
    recomputed: float | None
    """None for a typed input."""
    follows: bool
    """Whether it follows from the cells one step back, within rounding."""

    @property
    def filed(self) -> Value | None:
        return self.figure.value if self.figure else None

    @property
    def gap(self) -> float | None:
        """Recomputed over filed, less one."""
        if isinstance(self.filed, float) and self.filed and self.recomputed is not None:
            return self.recomputed / self.filed - 1
        return None


class Matrix(NamedTuple):
    heading: str
    columns: list[str]
    rows: list[tuple[str, list[Entry | None]]]


class Worksheet(NamedTuple):
    table: type[Table]
    lines: list[Entry]
    matrices: list[Matrix]


def tables_in(development: Development) -> list[type[Table]]:
    return [table for table in TABLES.values() if development.figures.has_table(table)]


def worksheet(development: Development, table: type[Table]) -> Worksheet:
    lines: list[Entry] = []
    wide: dict[tuple[Dimension, ...], dict[Field, dict[Index, Entry]]] = defaultdict(dict)
    for field in table.all:
        rows = development.figures.rows(field)
        found = (_entry(development, field.key(*members)) for members in rows)
        entries = {entry.key.members: entry for entry in found if entry}
        if len(rows) <= _MOST_LISTED:
            lines += entries.values()
        elif entries:
            wide[field.dimensions][field] = entries
    return Worksheet(table, lines, [_matrix(development, columns) for columns in wide.values()])


def _entry(development: Development, key: Key) -> Entry | None:
    figure, step = development.figures.get(key), development.step(key)
    if figure is None and step is None:
        return None
    judgement = figure and not figure.blank and step and judge_figure(development, key, step.term)
    label = field_of(key).label + (f" ({which})" if (which := _which(key)) else "")
    recomputed = None if development.source_term(key) is None else development.recomputed(key)
    return Entry(key, label, figure, recomputed, judgement.holds if judgement else True)


def _which(key: Key) -> str:
    field = field_of(key)
    return ", ".join(dimension.show(member) for dimension, member in field.row(key).items())


def _matrix(development: Development, columns: dict[Field, dict[Index, Entry]]) -> Matrix:
    first = next(iter(columns))
    rows = [
        (_which(first.key(*members)), [entries.get(members) for entries in columns.values()])
        for members in development.figures.rows(first)
    ]
    heading = ", ".join(dimension.name.replace("_", " ") for dimension in first.dimensions)
    return Matrix(heading, [field.label for field in columns], rows)
