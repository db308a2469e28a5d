"""`formula` and `tie`, which declare how figures relate, and the registries that they fill."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ratecalc.core.algebra.expressions import Expr, Pinned, Row, Where, always
from ratecalc.core.doubts import InDoubt
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figures
from ratecalc.core.keys import Key

ARITHMETIC = "arithmetic"
CORROBORATION = "witness"
"""In place of a rule id, for a tie that raises no finding because its figures may differ.

Where they do agree, root-cause analysis takes that as evidence that neither is mistyped.
"""


@dataclass(frozen=True, eq=False)
class Relation:
    """`subject` should equal `expr`, in every row of the subject's table that `where` admits."""

    subject: Field | Pinned
    expr: Expr
    rule: str = ARITHMETIC
    """The rule that reports a failure. All but `arithmetic` allow the tie tolerance."""
    where: Where = always
    cross_check: bool = False
    """The subject is measured, not derived: a recomputation starts from it where it is stated."""
    stands_alone: bool = False
    """A difference here is reported by itself, even where it follows from another."""
    matter: str = ""
    """A group name: failed ties of one group and table are reported with one cause."""

    @cached_property
    def field(self) -> Field:
        return next(self.subject.fields())

    @cached_property
    def involved(self) -> frozenset[Field]:
        """The fields on either side."""
        return frozenset((self.field, *self.expr.fields()))

    def applies(self, figures: Figures, row: Row) -> bool:
        for pin in self._pins:
            if row[pin.dimension] != pin.member:
                return False
        return self.where is always or self.where(figures, row)

    def guard(self, figures: Figures) -> None:
        """Raises InDoubt where a line that was not understood may be part of this relation."""
        for table in self._combined if figures.doubts.by_table else ():
            if doubt := figures.doubts.by_table.get(table):
                raise InDoubt(doubt)

    @cached_property
    def _combined(self) -> list[str]:
        """The tables whose lines it puts together."""
        counts = Counter(field.table.id for field in set(self.expr.fields()))
        own = [self.field.table.id] if self.rule == ARITHMETIC else []
        return own + [table for table, count in counts.items() if count > 1]

    def among(self, figures: Figures, rows: list[Row]) -> list[Row]:
        return [row for row in rows if self.applies(figures, row)]

    @cached_property
    def _pins(self) -> list[Pinned]:
        pins: list[Pinned] = []
        pin: Expr = self.subject
        while isinstance(pin, Pinned):
            pins.append(pin)
            pin = pin.expr
        return pins

    def subjects(self, figures: Figures) -> Iterator[Key]:
        return (key for key, _ in self.rows(figures))

    def rows(self, figures: Figures) -> Iterator[tuple[Key, Row]]:
        field = self.field
        for members in figures.rows(field):
            key = field.key(*members)
            if self.applies(figures, row := field.row(key)):
                yield key, row


FORMULAS: dict[str, list[Relation]] = defaultdict(list)
TIES: list[Relation] = []


def formula(
    result: Field | Pinned,
    expr: Expr,
    *,
    where: Where = always,
    rule: str = ARITHMETIC,
    cross_check: bool = False,
) -> None:
    """A step of the development. With a `rule`, it is a figure carried from another table."""
    relation = Relation(result, expr, rule, where, cross_check)
    FORMULAS[relation.field.id].append(relation)


def tie(
    rule: str,
    disputed: Field | Pinned,
    expected: Expr,
    *,
    where: Where = always,
    stands_alone: bool = False,
    matter: str = "",
) -> None:
    """Two statements of one fact, neither of which is computed from the other."""
    TIES.append(Relation(disputed, expected, rule, where, stands_alone=stands_alone, matter=matter))
