"""Figures for a check to use. Asking for one that is in doubt stops the check."""

from ratecalc.core.algebra.expressions import Row
from ratecalc.core.doubts import InDoubt
from ratecalc.core.fields import FIELDS, Dimension, Field, Table
from ratecalc.core.figures import Figure, Figures
from ratecalc.core.keys import Index, Key
from ratecalc.core.units import Value


class GuardedFigures(Figures):
    """Raises InDoubt where `Figures` would give such a figure, or say that there is none.

    So no rule has to know of doubts, and none can take a doubted figure for an absent one.
    """

    def __init__(self, figures: Figures, *, trust_read: bool = False) -> None:
        """trust_read: stop only at the doubted figures that have not been read at all."""
        about = figures.doubts.about
        sure = (figure for figure in figures if trust_read or not about(figure.key))
        super().__init__(sure, figures.withheld, figures.disputed, figures.doubts)
        self.get, self.number = self._get, self._number
        self._rows = figures._rows.copy()
        for key in (key for doubt in self.doubts for key in doubt.figures):
            field = FIELDS[key.field]
            if len(key.members) == len(field.dimensions):
                shape = field.table, field.dimensions
                self._rows[shape] = self._rows[shape] | {key.members: None}
        self._trusts_read = trust_read

    def guard(self, key: Key) -> None:
        if key not in self._by_key and (doubt := self.doubts.about(key)):
            raise InDoubt(doubt)

    def _get(self, key: Key) -> Figure | None:
        self.guard(key)
        return self._by_key.get(key)

    def _number(self, key: Key) -> float | None:
        self.guard(key)
        return self.numbers.get(key)

    def value(self, key: Key) -> Value | None:
        self.guard(key)
        return super().value(key)

    def has_table(self, table: type[Table]) -> bool:
        if found := super().has_table(table):
            return found
        for field in table.all:
            self._guard_rows(field)
        return False

    def rows(self, field: Field) -> list[Index]:
        self._guard_rows(field)
        return super().rows(field)

    def members(self, field: Field, dimension: Dimension, row: Row | None = None) -> list[str]:
        self._guard_rows(field)
        return super().members(field, dimension, row)

    def _guard_rows(self, field: Field) -> None:
        """Where a whole column is in doubt, so is the list of its rows."""
        if self._trusts_read and self.numbered[field]:
            return
        for members, doubt in self.doubts.within(field.id).items():
            if len(members) < len(field.dimensions):
                raise InDoubt(doubt)
