"""A formula as it applies to one figure of one filing: a tree of keys and constants."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from ratecalc.core.keys import Key

N = TypeVar("N")


@dataclass(frozen=True, slots=True)
class Operator:
    symbol: str
    precedence: int
    apply: Callable[[Any, Any], Any]
    identity: float | None = None
    """A right operand that changes nothing, and can be left out."""


def _power(base: Any, exponent: Any) -> Any:
    result = base**exponent
    if isinstance(result, complex):
        raise ArithmeticError("a negative base has no real power")
    return result


def _round_half_up(value: Any, decimals: Any) -> Any:
    # The nudge keeps 1.005 x 100 = 100.49999... from rounding down.
    return (value * 10**decimals + (0.5 + 1e-7)) // 1 / 10**decimals


ADD = Operator("+", 1, operator.add, 0)
SUBTRACT = Operator("−", 1, operator.sub, 0)
MULTIPLY = Operator("×", 2, operator.mul, 1)
DIVIDE = Operator("÷", 2, operator.truediv, 1)
POWER = Operator("^", 3, _power, 1)
ROUND = Operator("round", 4, _round_half_up)


# Never changed, yet not `frozen`: that takes three times as long to make.
@dataclass(slots=True, unsafe_hash=True)
class Node:
    """An operator applied from left to right over its operands."""

    operator: Operator
    operands: tuple[Term, ...]
    caption: str = ""
    """Words for a sum over many rows, which would be too long to spell out."""


Term = float | Key | Node


def evaluate(term: Term, lookup: Callable[[Key], N]) -> N:
    """Compute a term over floats, intervals or arrays. Raises ArithmeticError on 0/0."""
    if type(term) is not Node:
        return lookup(term) if type(term) is Key else term  # type: ignore[return-value]
    apply, result = term.operator.apply, None
    for operand in term.operands:
        value = lookup(operand) if type(operand) is Key else evaluate(operand, lookup)
        result = value if result is None else apply(result, value)
    return result  # type: ignore[return-value]


def inputs(term: Term) -> list[Key]:
    found: dict[Key, None] = {}
    _gather((term,), found)
    return list(found)


def _gather(operands: tuple[Term, ...], found: dict[Key, None]) -> None:
    for operand in operands:
        if isinstance(operand, Key):
            found[operand] = None
        elif isinstance(operand, Node):
            _gather(operand.operands, found)


def without_zeros(term: Term, is_zero: Callable[[Term], bool]) -> Term:
    """The same value, less whatever adds or takes off nothing."""
    if not isinstance(term, Node) or term.caption:
        return term
    first, *rest = (without_zeros(operand, is_zero) for operand in term.operands)
    if term.operator in (ADD, SUBTRACT):
        rest = [operand for operand in rest if not is_zero(operand)]
        if term.operator is ADD and rest and is_zero(first):
            first, *rest = rest
    return Node(term.operator, (first, *rest)) if rest else first


def in_words(term: Term, name: Callable[[Key], str]) -> str:
    """A term as a person would write it, with `name` standing in for each figure."""
    if isinstance(term, Key):
        return name(term)
    if not isinstance(term, Node):
        return f"{term:,g}"
    if term.caption:
        return term.caption
    if term.operator is ROUND:
        return f"{in_words(term.operands[0], name)}, rounded to the cent"
    parts = [
        f"({in_words(operand, name)})" if needs_brackets(term, at) else in_words(operand, name)
        for at, operand in enumerate(term.operands)
    ]
    return f" {term.operator.symbol} ".join(parts)


def needs_brackets(node: Node, position: int) -> bool:
    operand = node.operands[position]
    if not isinstance(operand, Node):
        return False
    inner, outer = operand.operator.precedence, node.operator.precedence
    if inner != outer:
        return inner < outer
    return node.operator is POWER or (position > 0 and node.operator in (SUBTRACT, DIVIDE))
