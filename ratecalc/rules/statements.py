"""A formula or a tie as a sentence, with the filing's numbers in it."""

from collections.abc import Iterator

from ratecalc.core.algebra.terms import Node, Term, in_words, inputs, without_zeros
from ratecalc.core.keys import Key
from ratecalc.core.units import COARSE_RATE_CHANGE, RATE_CHANGE, TYPED_RATE_CHANGE
from ratecalc.development.graph import Development
from ratecalc.development.judging import Check
from ratecalc.templates import describe, field_of, qualifier, table_name


def statement(development: Development, check: Check) -> str:
    """'X is 1, but A × B is 2 (1.5 × 1.333).'"""
    filed, expected = both_sides(development, check)
    term = without_zeros(check.term, development.is_zero)
    words, numbers = _words(term, check.key), _numbers(development, term)
    sentence = f"{describe(check.key)} is {filed}, but {words} is {expected}{numbers}."
    return " ".join([sentence, *_derivations(development, term)])


def working(development: Development, term: Term) -> str:
    """'Table 10, A × B (1.5 × 1.333)'."""
    term = without_zeros(term, development.is_zero)
    return _words(term) + _numbers(development, term)


def both_sides(development: Development, check: Check) -> tuple[str, str]:
    """A change that was filed as -8.0% is not quoted as -8.00%."""
    unit = field_of(check.key).unit
    shown = unit.show_apart(*check.judgement[:2])
    if unit not in (RATE_CHANGE, TYPED_RATE_CHANGE):
        return shown
    filed, expected = (
        COARSE_RATE_CHANGE.show(figure.value)
        if isinstance(side, Key)
        and (figure := development.figures.get(side))
        and figure.precision > 2 * unit.usual_precision
        else text
        for side, text in zip((check.key, check.term), shown, strict=True)
    )
    return filed, expected


def _words(term: Term, subject: Key | None = None) -> str:
    """Each figure by its label, with its table wherever that is not the one named last."""
    keys = [*filter(None, [subject]), *inputs(term)]
    last = subject and table_name(subject)

    def name(key: Key) -> str:
        nonlocal last
        table, last = last, table_name(key)
        if table != last or not isinstance(term, Node):
            return describe(key)
        has_twin = sum(other.field == key.field for other in keys) > 1
        return field_of(key).label + (f" ({qualifier(key)})" if has_twin else "")

    return in_words(term, name)


def _numbers(development: Development, term: Term) -> str:
    if not isinstance(term, Node) or any(_sums(term)):
        return ""
    numbers = in_words(term, lambda key: field_of(key).unit.show(development.value_of(key)))
    return f" ({numbers.replace(' + -', ' − ').replace(' − -', ' + ')})"


def _sums(term: Term) -> Iterator[Node]:
    if isinstance(term, Node):
        if term.caption:
            yield term
        else:
            for operand in term.operands:
                yield from _sums(operand)


def _derivations(development: Development, term: Term) -> list[str]:
    """A sum may rest on a column that the filing leaves empty. The reader must be told."""
    found: dict[str, str] = {}
    for key in (key for node in _sums(term) for key in inputs(node)):
        step = development.step(key) if development.figures.number(key) is None else None
        if step and key.field not in found:
            words = _words(without_zeros(step.term, development.is_zero), key)
            found[key.field] = f"Where it is not stated, {field_of(key).label} is taken as {words}."
    return list(found.values())
