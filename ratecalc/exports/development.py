"""The recomputed development as a workbook, with live formulas made from the graph."""

from collections import defaultdict
from collections.abc import Sequence

from ratecalc.comparison.pricing import live_term
from ratecalc.core.algebra import terms
from ratecalc.core.algebra.terms import Node, Term, evaluate, in_words, needs_brackets
from ratecalc.core.keys import Key
from ratecalc.development.graph import Development
from ratecalc.exports.workbook import Book, Column, Formula, Plain, Styled, reference
from ratecalc.measures.headlines import HEADLINES
from ratecalc.templates import FIELDS, describe, field_of, qualifier, table_name

_SYMBOLS = {
    terms.ADD: "+",
    terms.SUBTRACT: "-",
    terms.MULTIPLY: "*",
    terms.DIVIDE: "/",
    terms.POWER: "^",
}
_COLUMNS = (
    Column("Figure", 52),
    Column("For", 40),
    Column("Value", 18),
    Column("Filed", 18),
    Column("Difference"),
    Column("Filed in", 48),
    Column("Formula", 90),
)
_VALUE, _FILED = 2, 3
_WORKINGS = "Workings"
_MOST_ADDENDS = 25
"""A longer sum is split into parts, as Excel takes no formula over 8,192 characters."""
_NOTE = "Blue values are typed inputs: change one and the rest follow. The others are formulas."


def development_workbook(development: Development, title: str = "Rate development") -> bytes:
    """A sheet for each table, with a row for each number that is stated or can be computed."""
    return _Export(development).write(title)


class _Export:
    def __init__(self, development: Development) -> None:
        self._graph = development
        order = {field: at for at, field in enumerate(FIELDS)}
        keys = dict.fromkeys(
            [*(figure.key for figure in development.figures), *development.results]
        )
        self._sheets: dict[str, list[Key]] = defaultdict(list)
        self._places: dict[Key, tuple[str, int]] = {}
        for key in sorted(keys, key=lambda key: order[key.field]):
            if development.recomputed(key) is not None:
                sheet = table_name(key)
                self._places[key] = sheet, len(self._sheets[sheet])
                self._sheets[sheet].append(key)
        self._workings: list[tuple[str, Formula]] = []

    def write(self, title: str) -> bytes:
        book, graph = Book(), self._graph
        headlines = [
            (
                headline.label,
                Styled(Formula(self._cell(key, ""), graph.require(key)), headline.unit),
                Styled(headline.filed(graph), headline.unit),
                describe(key),
            )
            for headline in HEADLINES.values()
            if (key := headline.key(graph))
        ]
        columns = [Column("Figure", 32), Column("Recomputed"), Column("Filed"), Column("From", 70)]
        book.table("Summary", columns, headlines, title=title, note=_NOTE)
        for sheet, keys in self._sheets.items():
            book.table(sheet, _COLUMNS, map(self._row, keys), note=_NOTE)
        if self._workings:
            columns = [Column("Part of", 80), Column("Value", 18)]
            book.table(_WORKINGS, columns, self._workings, note="The parts of long sums.")
        return book.save()

    def _row(self, key: Key) -> Sequence[Plain | Styled]:
        graph, field, (sheet, entry) = self._graph, field_of(key), self._places[key]
        value, filed = graph.require(key), graph.figures.number(key)
        figure, term = graph.figures.get(key), live_term(graph, key)
        if term is None:
            cell, words = Styled(value, field.unit, "input"), None
        else:
            cell = Styled(Formula(self._formula(term, sheet, key), value), field.unit)
            words = in_words(term, lambda each: field_of(each).label)
        gap = f"{reference(_VALUE, entry)}-{reference(_FILED, entry)}"
        return (
            field.label,
            qualifier(key),
            cell,
            Styled(filed, field.unit),
            None if filed is None else Styled(Formula(gap, value - filed), field.unit),
            str(figure.source) if figure else None,
            words,
        )

    def _cell(self, key: Key, seen_from: str) -> str:
        sheet, entry = self._places[key]
        return reference(_VALUE, entry, "" if sheet == seen_from else sheet)

    def _formula(self, term: Term, sheet: str, subject: Key) -> str:
        if isinstance(term, Key):
            return self._cell(term, sheet)
        if not isinstance(term, Node):
            # Excel's minus sign binds tighter than its power.
            return f"({term:.15g})" if term < 0 else f"{term:.15g}"
        operands = term.operands
        if term.operator is terms.ADD and len(operands) > _MOST_ADDENDS:
            starts = range(0, len(operands), _MOST_ADDENDS)
            parts = (Node(terms.ADD, operands[at : at + _MOST_ADDENDS]) for at in starts)
            return "+".join(self._working(part, subject) for part in parts)
        texts = [self._formula(operand, sheet, subject) for operand in operands]
        if term.operator is terms.ROUND:
            return f"ROUND({','.join(texts)})"
        return _SYMBOLS[term.operator].join(
            f"({text})" if needs_brackets(term, at) else text for at, text in enumerate(texts)
        )

    def _working(self, part: Node, subject: Key) -> str:
        text = self._formula(part, _WORKINGS, subject)
        self._workings.append(
            (describe(subject), Formula(text, evaluate(part, self._graph.require)))
        )
        return reference(1, len(self._workings) - 1, _WORKINGS)
